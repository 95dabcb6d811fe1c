package inap_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
)

func TestParseWritten(t *testing.T) {
	tokyo, abroad := inap.National("0312345678"), inap.International("81312345678")
	for typed, want := range map[string]inap.Number{
		"0312345678": tokyo, "03-1234-5678": tokyo, " (03) 1234 5678 ": tokyo, "03.1234.5678": tokyo,
		"０３ー１２３４−５６７８": tokyo, "（０３）１２３４－５６７８": tokyo, "\u202a03–1234ｰ5678\u202c": tokyo,
		"+81312345678": abroad, "＋81 3-1234-5678": abroad, "+81 (0)3 1234 5678": abroad, "(+81) 3 1234 5678": abroad,
		"#7119": inap.National("#7119"), "*67": inap.National("*67"), "0120f": inap.National("0120F"),
	} {
		got, err := inap.ParseWritten(typed)
		require.NoError(t, err, typed)
		assert.Equal(t, want, got, typed)
	}
}

func TestParseWrittenRefusals(t *testing.T) {
	for typed, want := range map[string]string{
		"1.2E+08": "spreadsheet", "1,2E+08": "spreadsheet", "1e8": "spreadsheet", "12E-3": "spreadsheet",
		"312345678.0": "decimal", "O312345678": "'O' is not a digit", "0120-FAD": "'F' is not a digit",
		"": "no digits", "+": "no digits", "face": "not a digit", "dead": "no digits", "-312": "dash",
		"(03 1234": "brackets", "312,345": "',' is not a digit", "03+1": "'+' is not a digit", "03\n1": "not a digit",
	} {
		_, err := inap.ParseWritten(typed)
		assert.ErrorContains(t, err, want, typed)
	}
}

func TestWritten(t *testing.T) {
	for want, n := range map[string]inap.Number{
		"0312345678": inap.National("0312345678"), "+81312345678": inap.International("81312345678"), "#7119": inap.National("#7119"),
	} {
		assert.Equal(t, want, n.Written())
		back, err := inap.ParseWritten(want)
		require.NoError(t, err)
		assert.Equal(t, n, back)
	}
	assert.Empty(t, inap.International("").Written())
}
