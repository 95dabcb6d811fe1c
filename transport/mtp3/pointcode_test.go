package mtp3_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/transport/mtp3"
)

func ExamplePointCodeFormat() {
	pc, err := mtp3.ITU.Parse("2-100-5")
	fmt.Println(pc, err)
	fmt.Println(mtp3.Japan.Format(pc))
	_, err = mtp3.Japan.Parse("32-0-0")
	fmt.Println(err)
	// Output:
	// 4901 <nil>
	// 5-9-9
	// point code "32-0-0": the Japan main area is a number from 0 to 31
}

var notations = []struct {
	format mtp3.PointCodeFormat
	text   string
	pc     mtp3.PointCode
}{
	{mtp3.ITU, "0-0-1", 1},
	{mtp3.ITU, "4-129-6", 0b100_10000001_110},
	{mtp3.ITU, "7-255-7", 1<<14 - 1},
	{mtp3.Japan, "1-0-0", 1},
	{mtp3.Japan, "17-9-66", 0b1000010_1001_10001},
	{mtp3.Japan, "31-15-127", 1<<16 - 1},
}

func TestNotations(t *testing.T) {
	for _, c := range notations {
		require.Equal(t, c.text, c.format.Format(c.pc))
		for _, text := range []string{c.text, fmt.Sprint(c.pc)} {
			pc, err := c.format.Parse(text)
			require.NoError(t, err)
			require.Equal(t, c.pc, pc, text)
		}
	}
	pc, err := mtp3.ITU.Parse("0.1.0")
	require.NoError(t, err)
	require.EqualValues(t, 8, pc)
}

func TestOutOfRange(t *testing.T) {
	for format, texts := range map[mtp3.PointCodeFormat][]string{
		mtp3.ITU:   {"", "16384", "8-0-0", "0-256-0", "0-0-8", "1-2", "1-2-3-4", "-1", "+1", "0x10", "1--2"},
		mtp3.Japan: {"65536", "0-16-0", "0-0-128"},
		9:          {"1"},
	} {
		for _, text := range texts {
			_, err := format.Parse(text)
			require.Error(t, err, "%v %q", format, text)
		}
	}
	require.False(t, mtp3.ITU.Valid(1<<14))
	require.False(t, mtp3.Japan.Valid(1<<16))
	require.False(t, mtp3.PointCodeFormat(9).Valid(0))
	require.Equal(t, "16384", mtp3.ITU.Format(1<<14))
}

func FuzzParse(f *testing.F) {
	for _, c := range notations {
		f.Add(uint8(c.format), c.text)
	}
	f.Fuzz(func(t *testing.T, n uint8, text string) {
		format := mtp3.PointCodeFormat(n)
		if pc, err := format.Parse(text); err == nil {
			require.True(t, format.Valid(pc))
			again, err := format.Parse(format.Format(pc))
			require.NoError(t, err)
			require.Equal(t, pc, again)
		}
	})
}

func TestFormatsOf24Bits(t *testing.T) {
	for format, name := range map[mtp3.PointCodeFormat]string{mtp3.China: "China", mtp3.ANSI: "ANSI"} {
		require.Equal(t, name, format.String())
		for text, want := range map[string]mtp3.PointCode{"0-0-1": 1, "229-18-3": 0xe51203, "255-255-255": 1<<24 - 1} {
			pc, err := format.Parse(text)
			require.NoError(t, err)
			require.Equal(t, want, pc)
			require.Equal(t, text, format.Format(pc))
		}
		for _, text := range []string{"16777216", "256-0-0", "0-256-0", "0-0-256"} {
			_, err := format.Parse(text)
			require.Error(t, err, text)
		}
	}
}
