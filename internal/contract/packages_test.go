package contract

import (
	"bytes"
	"encoding/json"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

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

// layout has the top-level folders. Each may import only those after it.
var layout = []string{"cmd", "examples", "interwork", "ssf", "scf", "cpb", "dp", "bcsm", "inap", "transport", "clock", "internal"}

// barred has what a folder must not import although it comes later.
var barred = map[string][]string{
	"interwork": {"scf", "cpb", "dp", "bcsm"}, // it uses what any host can
	"cpb":       {"transport", "clock"},       // the core is pure
	"dp":        {"transport", "clock"},
	"bcsm":      {"transport", "clock"},
	"inap":      {"transport", "clock"},
}

const fixtures = "internal/fixtures"

func tree(path string) string { return strings.Split(path, "/")[0] }

func within(path, folder string) bool { return strings.HasPrefix(path+"/", folder+"/") }

// importFault says why the package from must not import the package to.
func importFault(from, to string) string {
	switch {
	case within(to, fixtures):
		return "only tests may import a fixture"
	case slices.Index(layout, tree(to)) < slices.Index(layout, tree(from)):
		return "imports must run down the layout"
	case slices.Contains(barred[tree(from)], tree(to)):
		return "that folder is barred to it"
	case tree(from) == "ssf" && tree(to) == "scf" && from != "ssf/ssftest":
		return "a host must not link the lab's SCF"
	case tree(from) == "examples" && tree(to) == "internal" && !within(from, "examples/sipswitch"):
		return "an example must be fit to copy"
	}
	return ""
}

// importFaults reads the sources, and so also sees those for other systems and
// build tags. Tests and fixtures may import anything.
func importFaults(t *testing.T, sources fs.FS) (faults []string) {
	t.Helper()
	require.NoError(t, fs.WalkDir(sources, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (name == fixtures || name == ".git" || entry.Name() == "testdata"):
			return fs.SkipDir
		case !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go"):
			return nil
		case !slices.Contains(layout, tree(name)):
			faults = append(faults, name+" has no place in the layout")
			return nil
		}
		text, err := fs.ReadFile(sources, name)
		require.NoError(t, err)
		file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly)
		require.NoError(t, err)
		for _, spec := range file.Imports {
			to, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, "\"`"), module)
			if fault := importFault(path.Dir(name), to); ours && fault != "" {
				faults = append(faults, name+" imports "+to+": "+fault)
			}
		}
		return nil
	}))
	return faults
}

func TestImportsRunOneWay(t *testing.T) {
	for _, folder := range layout {
		require.DirExists(t, root+folder)
	}
	assert.Empty(t, importFaults(t, os.DirFS(root)))
}

func TestAPlantedImportIsFound(t *testing.T) {
	for _, c := range []struct{ file, imported, want string }{
		{"internal/ber/x.go", "clock", "down the layout"},
		{"transport/x_windows.go", "inap", "down the layout"},
		{"scf/x.go", "ssf", "down the layout"},
		{"examples/prepaid/x.go", "cmd/ssfsim", "down the layout"},
		{"examples/prepaid/x.go", "internal/ber", "fit to copy"},
		{"cmd/ssfsim/x.go", "internal/fixtures/tshark", "only tests"},
		{"internal/input/x.go", "internal/fixtures/tshark", "only tests"},
		{"cpb/x.go", "clock", "barred"},
		{"ssf/x.go", "scf", "the lab's SCF"},
		{"tools/x.go", "inap", "no place"},
	} {
		source := &fstest.MapFile{Data: []byte(`package x; import _ "` + module + c.imported + `"`)}
		faults := importFaults(t, fstest.MapFS{c.file: source, "clock/x_test.go": source, fixtures + "/x/x.go": source})
		require.Len(t, faults, 1, c.file)
		assert.Contains(t, faults[0], c.want)
	}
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
