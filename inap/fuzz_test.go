package inap_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
)

func profileAt(i uint8) *inap.Profile { return suites[int(i)%len(suites)].profile }

// Any octets give a value or a DecodeError that the operation can answer with.
// A value that can be sent on comes back from the wire unchanged from then on.
func FuzzParseArgument(f *testing.F) {
	for i, suite := range suites {
		for _, v := range slices.Concat(suite.sent, suite.accepted) {
			f.Add(uint8(i), uint8(v.value.Operation()), wire(v.ber))
		}
	}
	f.Fuzz(func(t *testing.T, profile, operation uint8, parameter []byte) {
		p, op := profileAt(profile), inap.Operation(operation)
		arg, err := p.ParseArgument(op, parameter)
		if syntax, undefined := p.ArgumentSyntax(op); undefined == nil {
			_, described := syntax.Describe(parameter)
			require.Equal(t, err == nil, described == nil)
		}
		read, omitted, unread := p.ReadArgument(op, parameter)
		require.Equal(t, err == nil, unread == nil && omitted == nil)
		require.Equal(t, unread == nil, read != nil)
		if err != nil {
			refused := refusal(t, err)
			require.True(t, refused.Code == 0 || p.Allows(op, refused.Code), err)
			require.True(t, 0 <= refused.Offset && refused.Offset <= len(parameter), err)
			return
		}
		first, err := p.AppendArgument(nil, arg)
		if err != nil {
			// Only what held nothing but unknown parts is left with too little.
			require.ErrorContains(t, err, "it is missing")
			return
		}
		again, err := p.ParseArgument(op, first)
		require.NoError(t, err)
		require.Equal(t, first, must(p.AppendArgument(nil, again)))
	})
}

func FuzzParseResultAndError(f *testing.F) {
	f.Add(int32(48), wire(`80:20b00c`))
	for _, v := range errorVectors {
		f.Add(int32(v.code), wire(v.ber))
	}
	f.Fuzz(func(t *testing.T, code int32, parameter []byte) {
		p := inap.ETSICS1
		d, _ := p.Lookup(inap.Code(code))
		if result, err := p.ParseResult(d.Operation, parameter); err == nil {
			if b, err := p.AppendResult(nil, result); err == nil {
				require.Equal(t, result, must(p.ParseResult(d.Operation, b)))
			} else {
				require.ErrorContains(t, err, "the size is")
			}
		}
		if e, err := p.ParseError(inap.Code(code), parameter); err == nil {
			again, b, err := p.AppendError(nil, e)
			require.NoError(t, err)
			require.Equal(t, e, must(p.ParseError(again, b)))
		}
	})
}

// Any text gives an error, or octets whose fields match a pair that built them.
func FuzzBuild(f *testing.F) {
	for i, suite := range suites {
		for _, v := range suite.sent {
			var words []string
			for _, field := range inap.Flatten(suite.profile.Fields(v.value)) {
				words = append(words, field.Name+"="+field.Value)
			}
			f.Add(uint8(i), uint8(v.value.Operation()), strings.Join(words[:min(len(words), 6)], " "))
		}
	}
	f.Fuzz(func(t *testing.T, profile, operation uint8, text string) {
		syntax, err := profileAt(profile).ArgumentSyntax(inap.Operation(operation))
		if err != nil {
			return
		}
		given := pairs(text)
		_, _ = syntax.Match(nil, given...)
		parameter, err := syntax.Encode(given...)
		if err != nil {
			return
		}
		if fields, _ := syntax.Describe(parameter); len(given) == 1 {
			require.True(t, must(syntax.Match(fields, given...)))
		}
	})
}
