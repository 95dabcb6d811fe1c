package sccp

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/transport/mtp3"
)

func TestTitleMatches(t *testing.T) {
	for _, c := range []struct {
		configured, coded string
		want              bool
	}{
		{"123", "08 05 2103", true},
		{"123", "08 05 21f3", true},
		{"1230", "08 05 2103", true},
		{"123", "10 00 11 04 2103", true},
		{"123", "10 00 10 04 2103", true},  // the encoding scheme is unknown
		{"123", "10 00 12 04 2103", false}, // it says that there are four digits
		{"123", "08 05 2143", false},
		{"123", "08 05 210300", false},
		{"12", "08 05 2100", false},
		{"1230", "10 00 11 04 2103", false},
		{"", "42 f1", false},
	} {
		received, err := parseAddress(parameter{value: unhex(c.coded)}, mtp3.ITU)
		require.NoError(t, err)
		assert.Equal(t, c.want, GlobalTitle{Indicator: TitleType, Digits: c.configured}.Matches(received.GlobalTitle), c)
	}
}

func TestOwnTitleOfOddLengthIsRecognised(t *testing.T) {
	r := newRig(t, Config{Local: onTitle(GlobalTitle{Indicator: TitleType, TranslationType: 5, Digits: "123"})})
	r.arrive(udt("05 0a 06 05 2103", scfCoded, "aa"), udt("05 0a 06 05 2143", scfCoded, "bb"))
	require.Len(t, r.got, 1)
	assert.Equal(t, []byte{0xaa}, r.got[0].Data)
}
