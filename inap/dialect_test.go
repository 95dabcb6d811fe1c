package inap

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAMistakeInADialectIsNamed(t *testing.T) {
	good := operationRow{operation: OpContinue, code: 31, invoker: SCF, class: noReport, timer: shortTimer, argument: noArgument[Continue]()}
	changed := func(change func(*operationRow)) operationRow {
		r := good
		change(&r)
		return r
	}
	const (
		incomplete = "continue: a row needs its operation, invoker, class and timer"
		mismatched = "continue: the argument or the result is not this operation's"
	)
	for _, c := range []struct {
		table operationTable
		want  string
	}{
		{operationTable{good, good}, "continue: it has two rows"},
		{operationTable{changed(func(r *operationRow) { r.invoker = 0 })}, incomplete},
		{operationTable{changed(func(r *operationRow) { r.class = 0 })}, incomplete},
		{operationTable{changed(func(r *operationRow) { r.timer = 0 })}, incomplete},
		{operationTable{changed(func(r *operationRow) { r.argument = Syntax[Argument]{} })}, mismatched},
		{operationTable{changed(func(r *operationRow) { r.argument = noArgument[ActivityTest]() })}, mismatched},
		{operationTable{changed(func(r *operationRow) { r.result = noResult(OpConnect) })}, mismatched},
		{
			operationTable{good, changed(func(r *operationRow) { r.operation, r.argument = OpActivityTest, noArgument[ActivityTest]() })},
			"activityTest and continue would both have the code 31",
		},
	} {
		assert.PanicsWithValue(t, "inap: dialect x: "+c.want, func() { newProfile(dialect{name: "x", context: "1.2", operations: c.table}) })
	}
	assert.PanicsWithValue(t, "inap: the table has no row for activityTest", func() {
		operationTable{good}.withArguments(noArgument[ActivityTest]())
	})
}

// A dialect that Profiles leaves out cannot be chosen by name, and escapes the
// tests that run on every profile.
func TestEveryDialectIsListed(t *testing.T) {
	files, err := filepath.Glob("dialect_*.go")
	require.NoError(t, err)
	var written, listed []string
	for _, name := range slices.DeleteFunc(files, func(name string) bool { return strings.HasSuffix(name, "_test.go") }) {
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ParseComments)
		require.NoError(t, err)
		for _, declaration := range file.Decls {
			if d, ok := declaration.(*ast.GenDecl); ok && d.Tok == token.VAR {
				if variable := d.Specs[0].(*ast.ValueSpec).Names[0]; variable.IsExported() {
					match := regexp.MustCompile(`^\w+ is the profile "(.+?)"`).FindStringSubmatch(d.Doc.Text())
					require.NotNil(t, match, "the comment of %v must begin with the profile's name", variable)
					written = append(written, match[1])
				}
			}
		}
	}
	for _, p := range Profiles() {
		listed = append(listed, p.String())
	}
	assert.ElementsMatch(t, written, listed)
}
