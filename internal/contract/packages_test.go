package contract

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	module = "github.com/gossf/gossf/"
	root   = "../../"
)

// pkg is a package as go list describes it.
type pkg struct {
	ImportPath, Name, Export string
	Standard                 bool
	Imports, Deps            []string
}

// path is the import path within the module, or "" for a dependency.
func (p pkg) path() string {
	if path, ok := strings.CutPrefix(p.ImportPath, module); ok {
		return path
	}
	return ""
}

func (p pkg) public() bool {
	return p.path() != "" && p.Name != "main" && !slices.Contains(strings.Split(p.path(), "/"), "internal")
}

var list = sync.OnceValues(func() ([]byte, error) {
	cmd := exec.Command("go", "list", "-deps", "-export", "-json=ImportPath,Name,Export,Standard,Imports,Deps", "./...")
	cmd.Dir = root
	return cmd.Output()
})

func packages(t *testing.T) (all []pkg) {
	t.Helper()
	out, err := list()
	require.NoError(t, err)
	for in := json.NewDecoder(bytes.NewReader(out)); in.More(); {
		var p pkg
		require.NoError(t, in.Decode(&p))
		all = append(all, p)
	}
	return all
}

// mayImport has the public trees that each tree may import, besides itself.
var mayImport = map[string][]string{
	"clock":     {},
	"inap":      {},
	"bcsm":      {"inap"},
	"dp":        {"inap", "bcsm"},
	"cpb":       {"inap", "bcsm", "dp"},
	"transport": {"clock"},
	"scf":       {"inap", "clock", "dp", "transport"},
	"ssf":       {"inap", "clock", "bcsm", "dp", "cpb", "transport", "scf"},
	"interwork": {"inap", "clock", "ssf", "transport"}, // the last for point codes
}

func tree(path string) string { return strings.Split(path, "/")[0] }

func TestImportsRunOneWay(t *testing.T) {
	checked := map[string]bool{}
	for _, p := range packages(t) {
		from := tree(p.path())
		allowed, ok := mayImport[from]
		if !ok {
			assert.False(t, p.public(), "%s has no place in the layout", p.ImportPath)
			continue
		}
		checked[from] = true
		for _, imported := range p.Imports {
			if path, ours := strings.CutPrefix(imported, module); ours && tree(path) != from && tree(path) != "internal" {
				assert.Contains(t, allowed, tree(path), "%s imports %s", p.path(), path)
			}
		}
	}
	require.Len(t, checked, len(mayImport))
}

func TestCoreHasNoLockClockOrIO(t *testing.T) {
	pure := []string{"cmp", "errors", "fmt", "iter", "maps", "math", "math/bits", "reflect", "slices", "strconv", "strings", "time"}
	for _, p := range packages(t) {
		if slices.Contains([]string{"bcsm", "dp", "cpb"}, p.path()) {
			foreign := slices.DeleteFunc(p.Imports, func(path string) bool { return strings.HasPrefix(path, module) })
			assert.Subset(t, pure, foreign, p.path())
		}
	}
}

func TestHostLinksFewDependencies(t *testing.T) {
	all, standard := packages(t), map[string]bool{}
	for _, p := range all {
		standard[p.ImportPath] = p.Standard
	}
	for _, p := range all {
		if !p.public() || p.path() == "ssf/ssfprom" {
			continue
		}
		for _, dep := range p.Deps {
			allowed := standard[dep] || strings.HasPrefix(dep, module) || strings.HasPrefix(dep, "golang.org/x/") ||
				dep == "github.com/ishidawataru/sctp"
			assert.True(t, allowed, "%s links %s", p.path(), dep)
		}
	}
}
