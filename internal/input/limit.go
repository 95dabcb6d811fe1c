package input

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
)

// Limit is the most that an input of one kind may hold. It keeps a file that
// was named by mistake, or a pipe that never ends, from taking all the memory.
type Limit struct {
	kind      string
	mebibytes int64
	// items, unless 0, bounds the lines and list items of a format whose parser
	// takes a hundred times the memory of a short one.
	items int
}

// The limits, as docs/ssfsim.md states them. They count a file's own bytes,
// whatever its encoding.
var (
	Scenario      = Limit{kind: "a scenario", mebibytes: 4}
	NumberTable   = Limit{kind: "a number table", mebibytes: 128}
	Messages      = Limit{kind: "hex or raw messages", mebibytes: 64}
	Configuration = Limit{kind: "a configuration", mebibytes: 32, items: 4_000_000}
)

// Bytes returns the size of the largest input that is allowed.
func (l Limit) Bytes() int64 { return l.mebibytes << 20 }

func (l Limit) exceeded() error {
	return fmt.Errorf("larger than the %d MiB allowed for %s", l.mebibytes, l.kind)
}

// ReadAll reads r to its end, or fails as soon as it has passed the limit.
func (l Limit) ReadAll(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, l.Bytes()+1))
	if int64(len(data)) > l.Bytes() {
		return nil, l.exceeded()
	}
	return data, err
}

// ReadFile returns the Text of a file. One that is known to be too large is not
// read at all.
func ReadFile(path string, limit Limit) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close() //nolint:errcheck // it is only read
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > limit.Bytes() {
		return "", InFile(path, limit.exceeded())
	}
	data, err := limit.ReadAll(file)
	if _, namesFile := errors.AsType[*fs.PathError](err); namesFile {
		return "", err
	} else if err != nil {
		return "", InFile(path, err)
	}
	text, err := Text(data)
	if limit.items > 0 && countItems(text) > limit.items {
		return "", fmt.Errorf("%s: more than the %d lines and list items allowed for %s", path, limit.items, limit.kind)
	}
	return text, InFile(path, err)
}

// countItems counts what may begin a value in YAML, without parsing it.
func countItems(text string) (n int) {
	for _, mark := range []string{"\n", ",", "[", "{", "- ", "? "} {
		n += strings.Count(text, mark)
	}
	return n
}
