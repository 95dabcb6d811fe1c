package scenario

import (
	"encoding/hex"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
)

// The functions of this file read the values of keys.

type integer interface {
	~int | ~int8 | ~int32 | ~uint8 | ~uint32
}

func between[T integer](lowest, highest int64) func(string) (T, error) {
	return func(s string) (T, error) {
		v, err := strconv.ParseInt(s, 10, 64)
		if err != nil || v < lowest || v > highest {
			return 0, fmt.Errorf("%q is not a whole number from %d to %d", s, lowest, highest)
		}
		return T(v), nil
	}
}

var (
	legID     = between[inap.LegID](1, 255)
	segmentID = between[inap.SegmentID](1, 255)
	requestID = between[ssf.RequestID](1, 1<<31-1)
	invokeID  = between[inap.InvokeID](-128, 127)
	cause     = between[inap.Cause](1, 127)
	code      = between[inap.Code](-1<<31, 1<<31-1)
	count     = between[int](0, 1<<31-1)
	truth     = oneOf(map[string]bool{"true": true, "yes": true, "false": false, "no": false})
	fault     = oneOf(namesUpTo(ssf.FaultFiltered))
)

func text(s string) (string, error) { return s, nil }

func name(s string) (string, error) { return strings.ToLower(s), nil }

func duration(s string) (time.Duration, error) {
	d, err := time.ParseDuration(strings.ToLower(s))
	if err != nil || d < 0 || d > 1000*time.Hour {
		return 0, fmt.Errorf("%q is not a time such as 500ms, 2s or 1h30m, of at most 1000h", s)
	}
	return d, nil
}

// timer is a duration that cannot be mistaken for "the default".
func timer(s string) (time.Duration, error) {
	d, err := duration(s)
	if err == nil && d < time.Millisecond {
		err = fmt.Errorf("%q is less than 1ms", s)
	}
	return d, err
}

func digits(s string) (string, error) {
	n, err := inap.ParseWritten(s)
	return n.Digits, err
}

// keys reads what a party presses. The node judges it.
func keys(s string) (string, error) { return strings.ToUpper(s), nil }

func octets(s string) (inap.Octets, error) {
	b, err := hex.DecodeString(strings.NewReplacer(" ", "", ":", "").Replace(strings.TrimPrefix(strings.ToLower(s), "0x")))
	if err != nil {
		return "", fmt.Errorf("%q is not octets in hexadecimal", s)
	}
	return inap.Octets(b), nil
}

// optional is parse for a field that may be absent.
func optional[T comparable](parse func(string) (T, error)) func(string) (inap.Optional[T], error) {
	return func(s string) (inap.Optional[T], error) {
		v, err := parse(s)
		return inap.Some(v), err
	}
}

// oneOf reads a name, whatever its letter case and punctuation.
func oneOf[T any](values map[string]T) func(string) (T, error) {
	return func(s string) (none T, _ error) {
		wanted := plain(s)
		for name, v := range values {
			if plain(name) == wanted {
				return v, nil
			}
		}
		return none, fmt.Errorf("%q is not one of %s", s, strings.Join(slices.Sorted(maps.Keys(values)), ", "))
	}
}

func plain(name string) string {
	return strings.Map(func(r rune) rune {
		if r == '-' || r == '_' || r == ' ' {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

// namesUpTo returns the values from zero to last, by their names.
func namesUpTo[T interface {
	~uint8
	fmt.Stringer
}](last T) map[string]T {
	names := map[string]T{}
	for v := T(0); v <= last; v++ {
		names[strings.ReplaceAll(v.String(), " ", "-")] = v
	}
	return names
}

// listOf reads values that are separated by commas.
func listOf[T any](parse func(string) (T, error)) func(string) ([]T, error) {
	return func(s string) (all []T, _ error) {
		for item := range strings.SplitSeq(s, ",") {
			v, err := parse(strings.TrimSpace(item))
			if err != nil {
				return nil, err
			}
			all = append(all, v)
		}
		return all, nil
	}
}
