package input

import (
	"encoding/hex"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
)

func TestTextEncodings(t *testing.T) {
	for name, data := range map[string]string{
		"UTF-8":              "# 東\nto 03\n",
		"mark and CRLF":      "\xef\xbb\xbf# 東\r\nto 03\r\n",
		"CR":                 "# 東\rto 03\r",
		"Ctrl-Z":             "# 東\r\nto 03\r\n\x1a",
		"full width":         "＃　東\nｔｏ\u00a0０\u200b３\n",
		"Shift_JIS":          "# \x93\x8c\r\nto\x81\x40\x82\x4f\x82\x52\r\n",
		"UTF-16LE":           "\xff\xfe#\x00 \x00\x71\x67\n\x00t\x00o\x00 \x000\x003\x00\n\x00",
		"UTF-16LE, unmarked": "#\x00\x00\x30\x71\x67\n\x00t\x00o\x00\x00\x30\x10\xff\x13\xff\n\x00",
		"UTF-16BE":           "\xfe\xff\x00#\x00 \x67\x71\x00\n\x00t\x00o\x00 \x000\x003\x00\n",
		"UTF-16BE, unmarked": "\x00#\x00 \x67\x71\x00\n\x00t\x00o\x00 \x000\x003\x00\n",
	} {
		text, err := Text([]byte(data))
		require.NoError(t, err, name)
		assert.Equal(t, "# 東\nto 03\n", text, name)
	}
}

func TestReadFileNamesFileAndLine(t *testing.T) {
	for data, want := range map[string]string{
		"a\nb\ncaf\xe9\n": "line 3: not UTF-8, UTF-16 or Shift_JIS text; save the file as UTF-8",
		"a\r\nPK\x03\x04": "line 2: not text: it holds the control character U+0003",
	} {
		path := filepath.Join(t.TempDir(), "f")
		require.NoError(t, os.WriteFile(path, []byte(data), 0o600))
		_, err := ReadFile(path)
		assert.EqualError(t, err, path+": "+want)
	}
}

func TestLines(t *testing.T) {
	assert.Equal(t, []Line{{2, "dial to=#7119"}, {4, "wait\t1s"}}, Lines("# a\n dial to=#7119 # b\n\nwait\t1s\t#c"))
}

func TestHexForms(t *testing.T) {
	const want = "6412490400000001" + "6c0aa10802010102" + "6162"
	for name, text := range map[string]string{
		"bare":      want,
		"upper":     "6412 49040000 0001 6C0A\nA108020101026162 # End",
		"colons":    "64:12:49:04:00:00:00:01:6c:0a:a1:08:02:01:01:02:61:62",
		"C":         "{0x64, 0x12, 0x49, 0x4, 0x0, 0x0, 0x0, 0x1, // id\n0X6C,0x0a,0xa1,0x08,0x02,0x01,0x01,0x02,0x61,0x62};",
		"escapes":   `"\x64\x12\x49\x04\x00\x00\x00\x01\x6c\x0a\xa1\x08\x02\x01\x01\x02\x61\x62"`,
		"text2pcap": "0000 64 12 49 04 00 00 00 01 6c 0a\n000a a1 08 02 01 01 02 61 62",
		"Wireshark": "Frame (18 bytes):\n0000   64 12 49 04 00 00 00 01 6c 0a a1 08 02 01 01 02   d.I.....l.......\n0010   61 62                                             ab",
		"excerpt":   "0100  64 12 49 04 00 00 00 01  6c 0a a1 08 02 01 01 02   d·I····· l·······\n0110  61 62   ab",
		"hexdump":   "00000000  64 12 49 04 00 00 00 01  6c 0a a1 08 02 01 01 02  |d.I.....l.......|\n00000010  61 62  |ab|\n00000012",
		"xxd":       "00000000: 6412 4904 0000 0001 6c0a a108 0201 0102  d.I.....l.......\n00000010: 6162                                     ab",
		"tcpdump":   "\t0x0000:  6412 4904 0000 0001 6c0a a108 0201 0102\n\t0x0010:  6162",
		"od":        "0000000 64 12 49 04 00 00 00 01 6c 0a a1 08 02 01 01 02\n0000020 61 62\n0000022",
		"od -Ad":    "0000000 64 12 49 04 00 00 00 01 6c 0a a1 08 02 01 01 02  >d.I.....l.......<\n0000016 61 62  >ab<\n0000018",
	} {
		blocks, err := Hex(text)
		require.NoError(t, err, name)
		require.Len(t, blocks, 1, name)
		assert.Equal(t, want, hex.EncodeToString(blocks[0].Octets), name)
	}
}

func TestHexBlocks(t *testing.T) {
	blocks, err := Hex("0102\n03\n\n04\n# dumps\n0000 05 05\n*\n0006 06\n0000 07\n")
	require.NoError(t, err)
	var got []string
	for _, b := range blocks {
		got = append(got, hex.EncodeToString(b.Octets))
	}
	assert.Equal(t, []string{"010203", "04", "05050505050506", "07"}, got)
	assert.Equal(t, []HexRow{{Line: 1}, {Line: 2, Offset: 2}}, blocks[0].Rows)
}

func TestHexRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"64 12\n49 0g":                        `line 2: 'g' in "0g" is not a hex digit`,
		"64 1 49":                             `line 1: "1" has an odd number`,
		"0000 64 12\n0004 00 01":              "line 2: offset 0004 does not follow the 2",
		"0000 64 12\n49 04":                   "line 2: \"49 04\" does not start with an offset",
		"0000 64 12\n*":                       "line 2: * needs an offset",
		"0000000 1264 0449\n0000004":          "line 1: this dump shows words",
		"0000 00 01 02 03 04 05 06 07  0g 09": "line 1: 'g'",
	} {
		_, err := Hex(text)
		assert.ErrorContains(t, err, want, text)
	}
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
		"| from | to |\n| 0120123456 | 0355550000 |",
	} {
		rows, err := Table(text, columns...)
		require.NoError(t, err, text)
		require.Len(t, rows, 1, text)
		assert.Equal(t, want, rows[0].Numbers, text)
	}
	rows, err := Table("\n\"#7119\",0355550000", columns...)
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
		_, err := Table(text, columns...)
		assert.ErrorContains(t, err, want, text)
	}
}

func FuzzInput(f *testing.F) {
	f.Add([]byte("0000 05 05  ..\n*\n0006 06\n"))
	f.Add([]byte("from,to\n\"03-1\",+81 (0)3\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		text, err := Text(data)
		if err != nil {
			return
		}
		blocks, _ := Hex(text)
		for _, b := range blocks {
			assert.NotEmpty(t, b.Rows)
		}
		rows, _ := Table(text, columns...)
		for _, row := range rows {
			assert.NoError(t, inap.CheckDigits(row.Numbers[0].Digits))
		}
	})
}
