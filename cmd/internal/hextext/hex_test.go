package hextext

import (
	"encoding/hex"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/internal/fixtures/scaling"
	"github.com/gossf/gossf/internal/input"
)

func collect(text string) (all []Block, _ error) {
	for item, err := range Blocks(text) {
		if err != nil {
			return nil, err
		}
		all = append(all, item)
	}
	return all, nil
}

func TestHexForms(t *testing.T) {
	const want = "6412490400000001" + "6c0aa10802010102" + "6162"
	for name, text := range map[string]string{
		"bare":    want,
		"upper":   "6412 49040000 0001 6C0A\nA108020101026162 # End",
		"colons":  "64:12:49:04:00:00:00:01:6c:0a:a1:08:02:01:01:02:61:62",
		"C":       "{0x64, 0x12, 0x49, 0x4, 0x0, 0x0, 0x0, 0x1, // id\n0X6C,0x0a,0xa1,0x08,0x02,0x01,0x01,0x02,0x61,0x62};",
		"escapes": `"\x64\x12\x49\x04\x00\x00\x00\x01\x6c\x0a\xa1\x08\x02\x01\x01\x02\x61\x62"`,
		"C array": "/* Frame (18 bytes) */\nstatic const unsigned char pkt1[18] = {\n0x64, 0x12, 0x49, 0x04, 0x00, 0x00, 0x00, 0x01, /* d.I.}#// */\n\n" +
			"/* two\n lines */ 0x6c, 0x0a, 0xa1, 0x08, 0x02, 0x01, 0x01, 0x02,\n0x61, 0x62 /* ab */\n};",
		"xxd -i":     "unsigned char m[] =\n{\n  0x64, 0x12, 0x49, 0x04, 0x00, 0x00, 0x00, 0x01, 0x6c, 0x0a, 0xa1, 0x08,\n  0x02, 0x01, 0x01, 0x02, 0x61, 0x62\n};\nunsigned int m_len = 18;",
		"C string":   `const char *m = "\x64\x12\x49\x04\x00\x00\x00\x01"` + "\n" + `"\x6c\x0a\xa1\x08\x02\x01\x01\x02\x61\x62";`,
		"Java":       "byte[] m = new byte[] { 100, 18, 73, 4, 0, 0, 0, 1, 108, 10, -95, (byte) 0x08, 2, 1, 1, 2, 97, 98 };",
		"Go":         "[]byte{0x64, 18, 0x49, 4, 0, 0, 0, 1, 0x6c, 10, 0xa1, 8, 2, 1, 1, 2, 0x61, 0x62},",
		"Python":     `m = b'd\x12I\x04\x00\x00\x00\x01l\n\xa1\x08\x02\x01\x01\x02ab'`,
		"hexlify":    "b'" + want + "'",
		"ASN.1":      "'6412490400000001\n 6C0AA108020101026162'H",
		"curled":     "‘" + want + "’H",
		"TTCN-3":     "'" + want + "'O",
		"printout":   "H'6412 H'4904 00h 00H 0001 6c0aa108020101026162",
		"fenced":     "```\n" + want + "\n```",
		"tshark -P":  " 1000   0.000000    1 → 2    TCAP 18 End dtid(00000001) \n\n0000  64 12 49 04 00 00 00 01 6c 0a a1 08 02 01 01 02   d.I.....l.......\n0010  61 62   ab\n",
		"export":     "No.     Time    Source\n 1 2026-01-02 03:04:05.678901 1 2 TCAP\n\n0000  64 12 49 04 00 00 00 01 6c 0a a1 08 02 01 01 02 61 62",
		"tcpdump -X": "03:04:05.678901 IP a.2905 > b.2905: sctp\n\t0x0000:  6412 4904 0000 0001 6c0a a108 0201 0102\n\t0x0010:  6162",
		"text2pcap":  "0000 64 12 49 04 00 00 00 01 6c 0a\n000a a1 08 02 01 01 02 61 62",
		"Wireshark":  "Frame (18 bytes):\n0000   64 12 49 04 00 00 00 01 6c 0a a1 08 02 01 01 02   d.I.....l.......\n0010   61 62                                             ab",
		"excerpt":    "0100  64 12 49 04 00 00 00 01  6c 0a a1 08 02 01 01 02   d·I····· l·······\n0110  61 62   ab",
		"hexdump":    "00000000  64 12 49 04 00 00 00 01  6c 0a a1 08 02 01 01 02  |d.I.....l.......|\n00000010  61 62  |ab|\n00000012",
		"xxd":        "00000000: 6412 4904 0000 0001 6c0a a108 0201 0102  d.I.....l.......\n00000010: 6162                                     ab",
		"tcpdump":    "\t0x0000:  6412 4904 0000 0001 6c0a a108 0201 0102\n\t0x0010:  6162",
		"od":         "0000000 64 12 49 04 00 00 00 01 6c 0a a1 08 02 01 01 02\n0000020 61 62\n0000022",
		"od -Ad":     "0000000 64 12 49 04 00 00 00 01 6c 0a a1 08 02 01 01 02  >d.I.....l.......<\n0000016 61 62  >ab<\n0000018",
	} {
		blocks, err := collect(text)
		require.NoError(t, err, name)
		require.Len(t, blocks, 1, name)
		assert.Equal(t, want, hex.EncodeToString(blocks[0].Octets), name)
	}
}

func TestHexBlocks(t *testing.T) {
	blocks, err := collect("0102\n03\n\n04\n# dumps\n0000 05 05\n*\n0006 06\n0000 07\n")
	require.NoError(t, err)
	var got []string
	for _, b := range blocks {
		got = append(got, hex.EncodeToString(b.Octets))
	}
	assert.Equal(t, []string{"010203", "04", "05050505050506", "07"}, got)
	assert.Equal(t, []Row{{Line: 1}, {Line: 2, Offset: 2}}, blocks[0].Rows)
}

func TestHexRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"64 12\n49 0g":                        `line 2: 'g' in "0g" is not a hex digit`,
		"{0x64, 18, 0x49}":                    "line 1: 18 could be decimal or hex",
		`"\x04\x0212"`:                        "could be hex or characters",
		"char m[] = {64, 0a};":                `line 1: "0a" is not an octet`,
		"char m[] = {0x64,\n010};":            `line 2: "010" is not an octet`,
		"short m[] = {0x6412};":               `"0x6412" is not an octet`,
		"char m[1] = {0x64, 0x12};":           "declared with 1 octets, and has 2",
		"char m[] = {0x64,\n0x12":             "line 1: the array is never closed",
		"char m[] = {0x64}; 0x12":             "follows the array",
		"6412 /* id\n4904":                    "line 1: the comment is never closed",
		"a113=0201":                           "'=' in",
		"'01100100'B":                         `"B" has an odd number`,
		`b'd\x12`:                             "the literal is never closed",
		"0000 64\n*\n7fffffff":                "line 2: the * lines stand for more than the 16 MiB allowed",
		"64 1 49":                             `line 1: "1" has an odd number`,
		"0000 64 12\n0004 00 01":              "line 2: offset 0004 does not follow the 2",
		"0000 64 12\n49 04":                   "line 2: \"49 04\" does not start with an offset",
		"0000 64 12\n*":                       "line 2: * needs an offset",
		"0000000 1264 0449\n0000004":          "line 1: this dump shows words",
		"0000 00 01 02 03 04 05 06 07  0g 09": "line 1: 'g'",
	} {
		_, err := collect(text)
		assert.ErrorContains(t, err, want, text)
	}
}

func TestOffsetsAreToldFromOctets(t *testing.T) {
	for text, want := range map[string][]string{
		"6412\n0000  64 14 49":          {"6412", "641449"},
		"0011 095c 255d":                {"0011095c255d"},
		"0100 0301\n0000 0008":          {"0100030100000008"},
		"0102\nchar m[] = {3};\n04\n05": {"0102", "03", "0405"},
	} {
		blocks, err := collect(text)
		require.NoError(t, err, text)
		var got []string
		for _, b := range blocks {
			got = append(got, hex.EncodeToString(b.Octets))
		}
		assert.Equal(t, want, got, text)
	}
}

func TestCostIsLinear(t *testing.T) {
	scaling.LinearTexts(t, 3000, map[string]scaling.Text{
		"lines":           {Unit: "6412\n"},
		"blocks":          {Unit: "6412\n\n"},
		"one line":        {Unit: "0x64, "},
		"one row":         {Head: "0000", Unit: " 33"},
		"one spaced row":  {Head: "0000", Unit: "  33"},
		"dumps":           {Unit: "0000  64 12  d.\n"},
		"repeats":         {Unit: "0000  64\n*\n0040\n"},
		"array":           {Head: "char m[] = {", Unit: "0x64, /* d */\n", Tail: "};"},
		"comments":        {Head: "64", Unit: " /* d */"},
		"a long comment":  {Head: "64 /*", Unit: "d\n", Tail: "*/"},
		"a bytes literal": {Head: "b'", Unit: `\x01`, Tail: "'"},
	}, Check)
}

func FuzzBlocks(f *testing.F) {
	f.Add([]byte("0000 05 05  ..\n*\n0006 06\n"))
	f.Add([]byte("char m[2] = {0x1, /* a */ 2};\nb'\\x01'\n'0a'H"))
	f.Fuzz(func(t *testing.T, data []byte) {
		text, _ := input.Text(data)
		blocks, _ := collect(text)
		for _, b := range blocks {
			assert.NotEmpty(t, b.Rows)
		}
	})
}
