package decode

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
)

// The messages here are put together from Q.773, Q.713 and RFC 4666, without
// our encoders.

// tlv wraps hex in a tag and a short length.
func tlv(tag string, contents ...string) string {
	all := strings.Join(contents, "")
	return fmt.Sprintf("%s%02x%s", tag, len(all)/2, all)
}

func invoke(code, parameter string) string { return tlv("a1", "020101", tlv("02", code), parameter) }

func begin(id, dialogue string, components ...string) string {
	return tlv("62", tlv("48", id), dialogue, tlv("6c", components...))
}

func end(id string, components ...string) string {
	return tlv("64", tlv("49", id), tlv("6c", components...))
}

func aarq(context string) string {
	return tlv("6b", tlv("28", "060700118605010101", tlv("a0", tlv("60", tlv("a1", tlv("06", context))))))
}

const (
	cs1Context = "04000101010000"
	addresses  = "04430200f1" + "04430100f1" // called 2, calling 1, both SSN 241
)

func udt(data string) string { return "098103070b" + addresses + tlv("", data) }

func xudt(segmentation, data string) string {
	return fmt.Sprintf("11810f04080c%02x", 12+len(data)/2) + addresses + tlv("", data) + tlv("10", segmentation) + "00"
}

func data(opc, dpc int, sccp string) string {
	n := 16 + len(sccp)/2
	padded := (n + 3) &^ 3
	return fmt.Sprintf("01000101%08x0210%04x%08x%08x03020005", 8+padded, n, opc, dpc) + sccp + strings.Repeat("00", padded-n)
}

var (
	initialDP   = invoke("00", tlv("30", "80012a", tlv("82", "03101002214365"), "9c0103"))
	releaseCall = invoke("16", "04028091")
	query       = begin("0a0b0c0d", aarq(cs1Context), initialDP)
	queryM3UA   = data(1, 2, udt(query))
	releaseM3UA = data(2, 1, udt(end("0a0b0c0d", releaseCall)))
)

const aspUp = "0100030100000008"

func octets(s string) []byte {
	b, err := hex.DecodeString(s)
	if err != nil {
		panic(err)
	}
	return b
}

func decodeWith(t *testing.T, profile *inap.Profile, in string) (all []*Message) {
	t.Helper()
	_, err := Read(strings.NewReader(in), Options{Profile: profile}, func(m *Message) error {
		all = append(all, m)
		return nil
	})
	require.NoError(t, err)
	return all
}

func decodeAll(t *testing.T, in string) []*Message {
	t.Helper()
	return decodeWith(t, nil, in)
}

// story names each message by its operations, or else its innermost type, and
// marks a fault with "!".
func story(messages []*Message) string {
	var words []string
	for _, m := range messages {
		var word string
		for _, l := range []*Layer{m.M3UA, m.M2PA, m.M2UA, m.SUA, m.MTP2, m.MTP3, m.Network, m.ISUP, m.BICC, m.SCCP, m.SCMG, m.TCAP} {
			if l != nil {
				word = l.Type
			}
		}
		var names []string
		for _, c := range m.Components {
			names = append(names, c.Name)
		}
		if names != nil {
			word = strings.Join(names, "+")
		}
		words = append(words, word+strings.Repeat("!", len(m.Faults)))
	}
	return strings.Join(words, " ")
}

func TestEveryLayerIsPrinted(t *testing.T) {
	text := decodeAll(t, queryM3UA)[0].String()
	assert.Equal(t, `Message 1, line 1
  M3UA DATA: opc 1, dpc 2, si 3 (SCCP), ni 2, sls 5
  SCCP UDT: called pc=2 ssn=241, calling pc=1 ssn=241, class 1, return on error
  TCAP Begin: otid 0a0b0c0d, dialogue AARQ, context 0.4.0.1.1.1.0.0
  INAP etsi-cs1 (by application context)
    invoke initialDP (code 0, id 1)
      serviceKey: 42
      calledPartyNumber: 0120123456  [nature national, plan isdn, internalNetworkNumberBarred false]
      eventTypeBCSM: analysedInformation
`, text)
}

func TestMessages(t *testing.T) {
	for in, want := range map[string]string{
		end("01", releaseCall):                             "17 (user busy)",
		end("01", tlv("a3", "020101", "02010c", "0a0102")): "returnError taskRefused (code 12, id 1)",
		end("01", tlv("a4", "020101", "810101")):           "reject invoke unrecognizedOperation (id 1)",
		end("01", tlv("a2", "020107")):                     "returnResultLast (id 7)",
		end("01", invoke("7e", tlv("30", "8101ff"))):       "invoke unknown (code 126, id 1)\n      [UNIVERSAL 16]\n        [1]: ff",
		"6706" + "490101" + "4a0101":                       "Abort: dtid 01, p-abort unrecognizedTransactionID",
		"0a0103070b" + addresses + tlv("", query[:20]):     "no translation for this specific address",
		"0900030507" + "024201024201" + "0502f1341200":     "SCMG SSP: pc 4660, ssn 241",
		"0100000100000010" + "000d000800010003":            "NTFY: Status AS-ACTIVE",
	} {
		messages := decodeAll(t, in)
		require.Len(t, messages, 1, in)
		assert.Empty(t, messages[0].Faults, in)
		assert.Contains(t, messages[0].String(), want)
	}
}

func TestSeveralMessages(t *testing.T) {
	all := []string{aspUp, queryM3UA, udt(query), xudt("80000000", query), query, releaseM3UA}
	const want = "ASPUP initialDP initialDP initialDP initialDP releaseCall"
	joined := strings.Join(all, "")
	var wrapped string
	for i := 0; i < len(joined); i += 60 {
		wrapped += joined[i:min(i+60, len(joined))] + "\n"
	}
	for _, in := range []string{
		joined, wrapped, strings.Join(all, "\n"), strings.Join(all, "\r\n\r\n"), hex.Dump(octets(joined)), string(octets(joined)),
	} {
		assert.Equal(t, want, story(decodeAll(t, in)), in)
	}
}

func TestShortLineDoesNotSwallowTheNext(t *testing.T) {
	messages := decodeAll(t, releaseM3UA+"\n"+query[:len(query)-4]+"\n"+releaseM3UA)
	require.Equal(t, "releaseCall initialDP! releaseCall", story(messages))
	assert.Equal(t, Place{Line: 2, Offset: len(query)/2 - 3}, messages[1].Faults[0].Place)
}

func TestFaultsArePlacedInTheInput(t *testing.T) {
	for _, c := range []struct{ sound, damaged, layer, reason, readable string }{
		{"098103", "098403", "SCCP", "protocol class 4", "M3UA DATA"},
		{"8207", "827f", "INAP", "initialDP.calledPartyNumber: the element with tag 82 claims 127 octets, and 10 are left", "serviceKey: 42"},
		{"a117", "a917", "TCAP", "component 1: unrecognizedComponent", "otid 0a0b0c0d"},
		{"9c0103", "9c017f", "INAP", "initialDP.eventTypeBCSM: the value 127 is not defined", "0120123456"},
		{"6b1a2818", "6b1a3018", "TCAP", "the dialogue portion is malformed", "serviceKey: 42"},
	} {
		at := strings.Index(queryM3UA, c.sound) / 2
		require.Positive(t, at, c.sound)
		if c.layer == "SCCP" {
			at++
		}
		m := decodeAll(t, strings.Replace(queryM3UA, c.sound, c.damaged, 1))[0]
		require.Len(t, m.Faults, 1, m.String())
		assert.Equal(t, c.layer, m.Faults[0].Layer)
		assert.Equal(t, at, m.Faults[0].Offset, c.reason)
		assert.Contains(t, m.Faults[0].Reason, c.reason)
		assert.Contains(t, m.String(), c.readable)
	}
}

func TestEveryTruncationIsOneFault(t *testing.T) {
	indefinite := "6280" + "48010a" + "6c80" + initialDP + "0000" + "0000"
	for _, whole := range []string{queryM3UA, udt(query), query, indefinite} {
		key := strings.Index(whole, "80012a") + len("80012a")
		for n := 2; n < len(whole); n += 2 {
			messages := decodeAll(t, whole[:n])
			require.Len(t, messages, 1, whole[:n])
			require.Len(t, messages[0].Faults, 1, whole[:n])
			assert.LessOrEqual(t, messages[0].Faults[0].Offset, n/2)
			assert.Equal(t, n >= key, strings.Contains(messages[0].String(), "serviceKey: 42"), whole[:n])
		}
	}
}

func TestProfileChoice(t *testing.T) {
	profiles := func(option *inap.Profile, in ...string) (got []string) {
		for _, m := range decodeWith(t, option, strings.Join(in, "\n")) {
			got = append(got, m.Profile+" "+m.ProfileBy)
		}
		return got
	}
	other := data(2, 1, udt(end("77", releaseCall)))
	reused := data(1, 2, udt(begin("0a0b0c0d", "", initialDP)))
	assert.Equal(t, []string{"etsi-cs1 context", "ntt-local option", "etsi-cs1 context", "ntt-local option", "ntt-local option"},
		profiles(inap.NTTLocal, queryM3UA, other, releaseM3UA, reused, releaseM3UA))

	callInformationRequest := invoke("2d", tlv("30", tlv("a0", "0a0100")))
	assert.Equal(t, []string{"ttc guess", "etsi-cs1 guess"}, profiles(nil, other, end("01", callInformationRequest)))

	const locationUpdate = "04000001000103"
	assert.Equal(t, []string{" "}, profiles(nil, begin("01", aarq(locationUpdate), invoke("16", "3000"))), "MAP is not INAP")
}

func TestSegments(t *testing.T) {
	first, second, third := xudt("82010000", query[:40]), xudt("01010000", query[40:80]), xudt("00010000", query[80:])
	assert.Equal(t, "XUDT XUDT initialDP", story(decodeAll(t, first+"\n"+second+"\n"+third)))
	assert.Equal(t, "XUDT XUDT initialDP", story(decodeAll(t, third+"\n"+first+"\n"+second)))
	assert.Equal(t, "XUDT XUDT Begin", story(decodeAll(t, first+"\n"+third)))

	damaged := strings.Replace(third, "9c0103", "9c017f", 1)
	last := decodeAll(t, first+"\n"+second+"\n"+damaged)[2]
	require.Len(t, last.Faults, 1)
	assert.Equal(t, Place{Line: 3, Offset: strings.Index(damaged, "9c017f") / 2}, last.Faults[0].Place)
}

func TestNothingToDecode(t *testing.T) {
	for in, want := range map[string]string{
		"":                 "there is nothing to decode",
		"# only this":      "there is nothing to decode",
		"6203\n48 01 zz":   "line 2:",
		"\x89PNG\x00\x01z": "neither a capture",
	} {
		_, err := Read(strings.NewReader(in), Options{}, func(*Message) error { return nil })
		require.ErrorContains(t, err, want, in)
	}
	assert.Equal(t, "!", story(decodeAll(t, "deadbeef")))
}

func isHarmless(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r != '\n' && !unicode.IsPrint(r) })
}

func TestWireTextCannotActOnATerminal(t *testing.T) {
	const hostile = "\x1b[2J\u009b\u202e\n\a"
	text := decodeAll(t, "0100030100000018"+"0004000f"+hex.EncodeToString([]byte(hostile))+"00")[0].String()
	assert.Contains(t, text, `\x1b[2J`)
	assert.True(t, isHarmless(text))

	text = (&Message{Components: []Component{{Fields: []inap.Field{{Name: "a", Value: hostile}}}}}).String()
	assert.Contains(t, text, `a: \x1b[2J\u009b\u202e\n\a`)
}

func FuzzRead(f *testing.F) {
	for _, s := range []string{queryM3UA + releaseM3UA, xudt("81010000", query[:40]) + xudt("00010000", query[40:]), query} {
		f.Add(octets(s))
	}
	for s := range samples {
		f.Add(octets(s))
		f.Add([]byte(s))
	}
	f.Add([]byte(hex.Dump(octets(query))))
	for _, file := range fuzzCaptures(f) {
		f.Add([]byte(file))
	}
	f.Fuzz(func(t *testing.T, in []byte) {
		_, _ = Read(bytes.NewReader(in), Options{}, func(m *Message) error {
			assert.True(t, isHarmless(m.String()))
			for _, fault := range m.Faults {
				assert.GreaterOrEqual(t, fault.Offset, 0)
			}
			return nil
		})
	})
}
