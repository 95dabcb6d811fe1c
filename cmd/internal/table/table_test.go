package table

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/fixtures/scaling"
	"github.com/gossf/gossf/internal/input"
)

func collect(text string, columns ...Column) (all []Row, _ error) {
	for item, err := range Rows(text, columns...) {
		if err != nil {
			return nil, err
		}
		all = append(all, item)
	}
	return all, nil
}

var columns = []Column{{"dialled", "from"}, {"destination", "to"}}

func TestTableForms(t *testing.T) {
	want := []inap.Number{inap.National("0120123456"), inap.National("0355550000")}
	for _, text := range []string{
		"0120123456,0355550000",
		"# freephone\n\n  0120-123-456   03-5555-0000  # Tokyo\n",
		"0120123456\t\t0355550000\tTokyo, 2nd floor",
		"sep=;\nNumbers for 2026\n;\nfree;real\n0120 123456 ;\t(03) 5555 0000;\n;\n",
		`"0120123456", "03 5555 0000"`,
		`="0120123456",'0355550000`,
		`"=""0120123456""","=""0355550000"""`,
		"id,To,Dialled_Number\n7,0355550000,0120123456",
		"note\tfrom\tto\n\t0120123456\t0355550000",
		"note,from,to\n\"floor #2\n0800,0666\",0120123456,0355550000",
		"0120123456,0355550000,a 5\" desk in office #2",
		"0120123456,0355550000,\"the \"\"old\"\" one\n0800,0666\"",
		"| from | to |\n| 0120123456 | 0355550000 |",
	} {
		rows, err := collect(text, columns...)
		require.NoError(t, err, text)
		require.Len(t, rows, 1, text)
		assert.Equal(t, want, rows[0].Numbers, text)
	}
	rows, err := collect("\n\"#7119\",0355550000", columns...)
	require.NoError(t, err)
	assert.Equal(t, []Row{{2, []inap.Number{inap.National("#7119"), want[1]}}}, rows)
}

func TestTableRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"from,to\n":                "no numbers",
		"0120,0355\n1.2E+08,035":   `line 2: dialled: "1.2E+08" is not a telephone number`,
		"O120123,O355550":          "line 1: dialled:",
		"0120,0355\nfrom,to":       "line 2: dialled:",
		"0120 123456 0355550000":   "line 1: more numbers than the columns",
		"0120,0355,\"a\n0800,0666": "line 1: a quotation mark is never closed",
		"0120 #7119":               "line 1: #7119 could be",
		"0120,":                    "line 1: destination is missing",
		"#7119,0355550000":         "line 1: #7119 could be a number or a comment",
		"to,free\n0355,0120":       `line 1: "to" is not where it is expected`,
	} {
		_, err := collect(text, columns...)
		assert.ErrorContains(t, err, want, text)
	}
}

func TestRowSizeIsLimited(t *testing.T) {
	_, err := collect("0120,0355\n0800,0666"+strings.Repeat(",", maxRow), columns...)
	assert.EqualError(t, err, "line 2: the row is longer than the 1 MiB allowed")
}

func TestRowCountIsLimited(t *testing.T) {
	var errs []error
	for _, err := range rows("from,to\n1,2\n3,4\n5,6\n7,8", columns, 2) {
		errs = append(errs, err)
	}
	require.Len(t, errs, 3)
	require.NoError(t, errs[1])
	assert.EqualError(t, errs[2], "line 4: the table has more than the 2 rows allowed")
}

func TestLinesAreCountedThroughCells(t *testing.T) {
	rows, err := collect("0120,0355,\"a\n\"\"b\"\"\nc\",\"d\ne\"\n0800,0666", columns...)
	require.NoError(t, err)
	require.Len(t, rows, 2)
	assert.Equal(t, 5, rows[1].Line)
}

func TestCostIsLinear(t *testing.T) {
	scaling.LinearTexts(t, 1000, map[string]scaling.Text{
		"rows":           {Unit: "0120,0355\n"},
		"titles":         {Unit: "numbers\n", Tail: "0120,0355"},
		"cells":          {Head: "0120,0355", Unit: ",a"},
		"lines of cells": {Head: "0120,0355", Unit: ",\"a\nb\""},
		"one tall cell":  {Head: "0120,0355,\"", Unit: "a\n", Tail: "\""},
		"quotes in it":   {Head: "0120,0355,\"", Unit: "a \"\"b\"\"\n", Tail: "\""},
	}, func(text string) error {
		_, err := collect(text, columns...)
		return err
	})
}

func FuzzRows(f *testing.F) {
	f.Add([]byte("from,to\n\"03-1\",+81 (0)3\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		text, _ := input.Text(data)
		rows, _ := collect(text, columns...)
		for _, row := range rows {
			assert.NoError(t, inap.CheckDigits(row.Numbers[0].Digits))
		}
	})
}
