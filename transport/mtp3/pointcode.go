package mtp3

import (
	"fmt"
	"strconv"
	"strings"
)

// PointCodeFormat is the width and the notation of a network's point codes.
type PointCodeFormat uint8

// The formats.
const (
	// ITU point codes have 14 bits and are written zone-area-point, with 3, 8
	// and 3 bits. The zone is the most significant (Q.708).
	ITU PointCodeFormat = iota
	// Japan point codes have 16 bits and are written main-sub-unit, with 5, 4
	// and 7 bits. The main area is the least significant, so Wireshark's
	// "7-4-5" shows the same three numbers from right to left.
	Japan
)

// The formats of 24 bits. Both are written as three numbers of 8 bits, the most
// significant first. They differ in the layout of SCCP addresses.
const (
	// China point codes are written main-sub-point. Addresses are in ITU's
	// order.
	China PointCodeFormat = 24 + iota
	// ANSI point codes are written network-cluster-member. Addresses are those
	// of T1.112.
	ANSI
)

// field is one number of a notation.
type field struct {
	name        string
	shift, bits uint8
}

var formats = [...]struct {
	name   string
	bits   int
	fields [3]field
}{
	ITU:   {"ITU", 14, [3]field{{"zone", 11, 3}, {"area", 3, 8}, {"point", 0, 3}}},
	Japan: {"Japan", 16, [3]field{{"main area", 0, 5}, {"sub area", 5, 4}, {"unit", 9, 7}}},
	China: {"China", 24, [3]field{{"main area", 16, 8}, {"sub area", 8, 8}, {"point", 0, 8}}},
	ANSI:  {"ANSI", 24, [3]field{{"network", 16, 8}, {"cluster", 8, 8}, {"member", 0, 8}}},
}

func (f PointCodeFormat) known() bool { return int(f) < len(formats) && formats[f].bits > 0 }

// String returns "ITU", "Japan", "China" or "ANSI".
func (f PointCodeFormat) String() string {
	if !f.known() {
		return fmt.Sprintf("PointCodeFormat(%d)", uint8(f))
	}
	return formats[f].name
}

// Valid reports whether pc fits the format. Nothing fits an unknown format.
func (f PointCodeFormat) Valid(pc PointCode) bool {
	return f.known() && pc>>formats[f].bits == 0
}

// Format writes pc as three numbers, or in decimal if it does not fit.
func (f PointCodeFormat) Format(pc PointCode) string {
	if !f.Valid(pc) {
		return strconv.FormatUint(uint64(pc), 10)
	}
	var parts [3]string
	for i, field := range formats[f].fields {
		parts[i] = strconv.Itoa(int(pc>>field.shift) & (1<<field.bits - 1))
	}
	return strings.Join(parts[:], "-")
}

// Parse reads a decimal point code, or three numbers joined by dashes or dots.
func (f PointCodeFormat) Parse(s string) (PointCode, error) {
	if !f.known() {
		return 0, fmt.Errorf("point code %q: unknown %v", s, f)
	}
	fields := formats[f].fields[:]
	parts := strings.Split(strings.ReplaceAll(s, ".", "-"), "-")
	if len(parts) == 1 {
		fields = []field{{"value", 0, uint8(formats[f].bits)}}
	}
	if len(parts) != len(fields) {
		return 0, fmt.Errorf("point code %q: want one number, or three joined by dashes", s)
	}
	var pc PointCode
	for i, field := range fields {
		n, err := strconv.ParseUint(parts[i], 10, int(field.bits))
		if err != nil {
			return 0, fmt.Errorf("point code %q: the %v %s is a number from 0 to %d", s, f, field.name, 1<<field.bits-1)
		}
		pc |= PointCode(n) << field.shift
	}
	return pc, nil
}
