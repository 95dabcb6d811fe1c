package input

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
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
		_, err := ReadFile(path, Scenario)
		assert.EqualError(t, err, path+": "+want)
	}
}

func TestLines(t *testing.T) {
	assert.Equal(t, []Line{{2, "dial to=#7119"}, {4, "wait\t1s"}}, Lines("# a\n dial to=#7119 # b\n\nwait\t1s\t#c"))
}

func TestFileSizeIsLimited(t *testing.T) {
	limit, path := Limit{kind: "a list", mebibytes: 1}, filepath.Join(t.TempDir(), "f")
	require.NoError(t, os.WriteFile(path, bytes.Repeat([]byte("a"), 1<<20), 0o600))
	text, err := ReadFile(path, limit)
	require.NoError(t, err)
	assert.Len(t, text, 1<<20)

	require.NoError(t, os.Truncate(path, 1<<20+1))
	_, err = ReadFile(path, limit)
	assert.EqualError(t, err, path+": larger than the 1 MiB allowed for a list")
}

func TestItemsAreLimited(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	require.NoError(t, os.WriteFile(path, []byte("a: [1, 2]\n"), 0o600))
	_, err := ReadFile(path, Limit{"a list", 1, 3})
	require.NoError(t, err)
	_, err = ReadFile(path, Limit{"a list", 1, 2})
	assert.EqualError(t, err, path+": more than the 2 lines and list items allowed for a list")
}

// endless counts what has been read from it.
type endless int64

func (e *endless) Read(b []byte) (int, error) {
	*e += endless(len(b))
	return len(b), nil
}

func TestEndlessInputIsReadOnlyToItsLimit(t *testing.T) {
	var pipe endless
	_, err := Limit{kind: "a list", mebibytes: 1}.ReadAll(&pipe)
	require.EqualError(t, err, "larger than the 1 MiB allowed for a list")
	assert.EqualValues(t, 1<<20+1, pipe)
}
