package inap_test

import (
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
)

// These tests hold the tables of docs/profiles.md to the profiles' data.

// manualTable returns the cells of the table whose heading begins with corner,
// without their backquotes. The heading is the first row.
func manualTable(t *testing.T, corner string) (rows [][]string) {
	t.Helper()
	page, err := os.ReadFile("../docs/profiles.md")
	require.NoError(t, err)
	start := strings.Index(string(page), "\n| "+corner+" |")
	require.GreaterOrEqual(t, start, 0, "no table begins with %q", corner)
	for line := range strings.Lines(string(page[start+1:])) {
		if !strings.HasPrefix(line, "|") {
			break
		}
		cells := strings.Split(strings.ReplaceAll(line, "`", ""), "|")
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		rows = append(rows, cells[1:len(cells)-1])
	}
	return slices.Delete(rows, 1, 2) // the rule under the heading
}

// eachColumn checks a table that has two columns of words and then one for each
// profile. Given a profile and a row, want returns what the cell must say.
func eachColumn(t *testing.T, corner string, want func(p *inap.Profile, row []string) string) {
	t.Helper()
	table := manualTable(t, corner)
	require.ElementsMatch(t, profileNames(), table[0][2:], "the columns of %q", corner)
	for _, row := range table[1:] {
		require.Len(t, row, len(table[0]), row[0])
		for i, name := range table[0][2:] {
			assert.Equal(t, want(must(inap.ProfileByName(name)), row), row[2+i], "%s, in %s", row[0], name)
		}
	}
}

func profileNames() (names []string) {
	for _, p := range inap.Profiles() {
		names = append(names, p.String())
	}
	return names
}

func yesIf(holds bool) string {
	if holds {
		return "yes"
	}
	return ""
}

func TestManualListsTheProfiles(t *testing.T) {
	var names []string
	for _, row := range manualTable(t, "profile")[1:] {
		names = append(names, row[0])
	}
	assert.ElementsMatch(t, profileNames(), names)
}

// A row needs each of the operations that commas part, and one of those that
// "or" parts.
func TestManualOnOperations(t *testing.T) {
	operations, shown := map[string]inap.Operation{}, map[*inap.Profile][]inap.Operation{}
	for _, p := range inap.Profiles() {
		for d := range p.Definitions() {
			operations[strings.ToLower(d.Operation.String())] = d.Operation
		}
	}
	eachColumn(t, "the SCF can", func(p *inap.Profile, row []string) string {
		var used []inap.Operation
		for needed := range strings.SplitSeq(row[1], ", ") {
			before := len(used)
			for name := range strings.SplitSeq(needed, " or ") {
				op, known := operations[strings.ToLower(name)]
				require.True(t, known, "no profile has %s", name)
				if _, ok := p.Define(op); ok {
					used = append(used, op)
				}
			}
			if len(used) == before {
				return ""
			}
		}
		shown[p] = append(shown[p], used...)
		return "yes"
	})
	for _, p := range inap.Profiles() {
		for d := range p.Definitions() {
			assert.True(t, slices.Contains(shown[p], d.Operation), "no row shows that %v has %v", p, d.Operation)
		}
	}
}

func TestManualOnDetectionPoints(t *testing.T) {
	var shown inap.DPSet
	eachColumn(t, "detection point", func(p *inap.Profile, row []string) string {
		point, err := inap.ParseDP(row[0])
		require.NoError(t, err)
		shown |= inap.DPs(point)
		var uses []string
		rules := p.Procedures()
		for i, set := range []inap.DPSet{rules.Triggers, rules.Requests, rules.Notifications} {
			if set.Has(point) {
				uses = append(uses, "TRN"[i:i+1])
			}
		}
		return strings.Join(uses, " ")
	})
	for _, p := range inap.Profiles() {
		rules := p.Procedures()
		all := rules.Triggers | rules.Requests | rules.Notifications
		assert.Empty(t, slices.Collect((all &^ shown).All()), "%v has detection points with no row", p)
	}
}

// An option is a field or a method of Procedures.
func TestManualOnProcedures(t *testing.T) {
	eachColumn(t, "rule", func(p *inap.Profile, row []string) string {
		rules := reflect.ValueOf(new(p.Procedures()))
		if method := rules.MethodByName(row[1]); method.IsValid() {
			return yesIf(method.Call(nil)[0].Bool())
		}
		field := rules.Elem().FieldByName(row[1])
		require.True(t, field.IsValid(), "Procedures has no %s", row[1])
		return yesIf(field.Bool())
	})
}
