package contract

import (
	"go/ast"
	"go/doc"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// go doc shows no fields for an alias, so the comment of each alias of a struct
// in package ssf lists them, in indented lines of name, type and meaning. The
// list must have every exported field with its type, promoted ones included,
// and no other.
func TestAliasesListTheirFields(t *testing.T) {
	exports, fileSet := map[string]string{}, token.NewFileSet()
	for _, p := range packages(t) {
		exports[p.ImportPath] = p.Export
	}
	ssf, err := importer.ForCompiler(fileSet, "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) }).Import(module + "ssf")
	require.NoError(t, err)

	var checked []string
	for _, documented := range packageDoc(t, fileSet, "ssf").Types {
		alias, ok := ssf.Scope().Lookup(documented.Name).Type().(*types.Alias)
		if !ok {
			continue
		}
		if s, ok := alias.Underlying().(*types.Struct); ok {
			checked = append(checked, documented.Name)
			want, embedded := hostFields(ssf, s)
			assert.Equal(t, want, listedFields(documented.Doc), "the fields in the comment of ssf.%s", documented.Name)
			for _, name := range embedded {
				assert.Contains(t, documented.Doc, "."+name+"]", "the comment of ssf.%s must link to what it embeds", documented.Name)
			}
		}
	}
	assert.Subset(t, checked, []string{"Route", "Trigger", "Snapshot"})
}

func packageDoc(t *testing.T, fileSet *token.FileSet, path string) *doc.Package {
	t.Helper()
	names, err := filepath.Glob(root + path + "/*.go")
	require.NoError(t, err)
	var files []*ast.File
	for _, name := range names {
		file, err := parser.ParseFile(fileSet, name, nil, parser.ParseComments)
		require.NoError(t, err)
		files = append(files, file)
	}
	documented, err := doc.NewFromFiles(fileSet, files, module+path)
	require.NoError(t, err)
	return documented
}

// listedFields returns the type of each field that a comment lists. A line that
// is indented further goes on with the meaning of the one before.
func listedFields(comment string) map[string]string {
	fields := map[string]string{}
	for line := range strings.Lines(comment) {
		if words := strings.Fields(line); len(words) >= 2 && strings.HasPrefix(line, "\t"+words[0]) {
			fields[words[0]] = words[1]
		}
	}
	return fields
}

// hostFields returns the type of each field that a host can select in s, and the
// names of the structs that s embeds.
func hostFields(ssf *types.Package, s *types.Struct) (fields map[string]string, embedded []string) {
	fields = map[string]string{}
	for queue := []*types.Struct{s}; len(queue) > 0; queue = queue[1:] {
		for field := range queue[0].Fields() {
			target := field.Type()
			if pointer, ok := target.(*types.Pointer); ok {
				target = pointer.Elem()
			}
			inner, isStruct := target.Underlying().(*types.Struct)
			switch {
			case field.Embedded() && isStruct:
				queue = append(queue, inner)
				if field.Exported() {
					embedded = append(embedded, field.Name())
				}
			case field.Exported() && fields[field.Name()] == "":
				fields[field.Name()] = hostName(ssf, field.Type())
			}
		}
	}
	return fields, embedded
}

// hostName writes a type as package ssf would: by its alias, if it has one.
func hostName(ssf *types.Package, t types.Type) string {
	switch t := t.(type) {
	case *types.Pointer:
		return "*" + hostName(ssf, t.Elem())
	case *types.Slice:
		return "[]" + hostName(ssf, t.Elem())
	case *types.Named:
		if alias := ssf.Scope().Lookup(t.Obj().Name()); alias != nil && isAliasOf(alias.Type(), t) {
			return strings.TrimPrefix(types.TypeString(t, (*types.Package).Name), t.Obj().Pkg().Name()+".")
		}
	}
	return types.TypeString(t, (*types.Package).Name)
}

// isAliasOf disregards type arguments.
func isAliasOf(alias types.Type, t *types.Named) bool {
	target, ok := types.Unalias(alias).(*types.Named)
	return ok && target.Obj() == t.Obj()
}
