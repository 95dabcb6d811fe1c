package decode

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gopacket/gopacket/layers"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/transport/mtp3"
)

// The messages here are put together from RFC 3331, RFC 3868, RFC 4165, Q.703,
// Q.704, Q.713 and Q.763. The interop tests have tshark read them too.

func parameter(tag int, value ...string) string {
	all := strings.Join(value, "")
	n := len(all) / 2
	return fmt.Sprintf("%04x%04x", tag, 4+n) + all + strings.Repeat("00", -n&3)
}

func sigtran(messageType int, body ...string) string {
	all := strings.Join(body, "")
	return fmt.Sprintf("0100%04x%08x", messageType, 8+len(all)/2) + all
}

func m2paData(msu string) string { return sigtran(0x0b01, "00000007", "00000008", "00", msu) }

func m2uaMSU(msu string) string {
	return sigtran(0x0601, parameter(0x0001, "00000033"), parameter(0x0300, msu))
}

func cldt(more ...string) string {
	return sigtran(0x0701, parameter(0x0006, "00000001"), parameter(0x0115, "00000081"),
		parameter(0x0102, "00020003", parameter(0x8002, "00000001"), parameter(0x8003, "000000f1")),
		parameter(0x0103, "00010005", parameter(0x8001, "00000004", "07000104", "18133204"), parameter(0x8003, "000000f1")),
		parameter(0x0116, "00000005"), strings.Join(more, ""))
}

func udtBetween(called, calling, data string) string {
	return fmt.Sprintf("090103%02x%02x", 3+len(called)/2, 3+len(called+calling)/2) + tlv("", called) + tlv("", calling) + tlv("", data)
}

func signalUnitOf(contents string) string {
	return fmt.Sprintf("8506%02x", min(len(contents)/2, 63)) + contents
}

// Labels from point code 1 to 2, and from 6-5-4 to 3-2-1. The SLS is 5.
const (
	ituLabel   = "02400050"
	japanLabel = "0200010005"
	wideLabel  = "010203" + "040506" + "05"

	iam = "0e00" + "01" + "11" + "2001" + "0a" + "03" + "0209" + "0703901002214365" + "0a0703133021436587" + "3d011f" + "00"
	rel = "0e00" + "0c" + "0200" + "028391"
	// checkedANM is a whole signal unit, with its check bits.
	checkedANM = "850609" + "85" + ituLabel + "0e000900" + "da88"
)

var (
	queryMSU = "83" + ituLabel + udt(query)
	ansiUDT  = udtBetween("c3f1010203", "c3f1040506", query)
	chinaUDT = udtBetween("43010203f1", "43040506f1", query)
)

func decodeAs(t *testing.T, options Options, in string) (all []*Message, summary Summary) {
	t.Helper()
	summary, err := Read(strings.NewReader(in), options, func(m *Message) error {
		all = append(all, m)
		return nil
	})
	require.NoError(t, err, in)
	return all, summary
}

// sound returns the text of the one message in the input, which has to be read
// without a fault or a doubt.
func sound(t *testing.T, options Options, in string) string {
	t.Helper()
	all, _ := decodeAs(t, options, in)
	require.Len(t, all, 1, in)
	assert.Empty(t, all[0].Faults, in)
	assert.Empty(t, all[0].Warnings, in)
	return all[0].String()
}

// samples are hex, and part of what is shown of it.
var samples = map[string]string{
	m2paData(queryMSU):                                  "M2PA User Data: bsn 7, fsn 8\n  MTP3 ITU: opc 1, dpc 2, si 3 (SCCP), ni 2, sls 5\n  SCCP UDT",
	sigtran(0x0b01, "00000007", "00000008"):             "M2PA User Data: bsn 7, fsn 8, data none (an acknowledgement)",
	sigtran(0x0b02, "00ffffff", "00ffffff", "00000004"): "M2PA Link Status: bsn 16777215, fsn 16777215, state ready",

	m2uaMSU(queryMSU): "M2UA DATA: Interface Identifier 51\n  MTP3 ITU: opc 1, dpc 2",
	sigtran(0x0601, parameter(0x0301, "80", "03", japanLabel, udt(query))):        "M2UA DATA: priority 2\n  MTP3 Japan: opc 1, dpc 2",
	sigtran(0x0607, parameter(0x0302, "00000002")):                                "M2UA State Request: State emergency alignment",
	sigtran(0x0401, parameter(0x000b, "00000001"), parameter(0x0001, "00000033")): "M2UA ASPAC: Traffic Mode Type Override, Interface Identifier 51",

	cldt(parameter(0x010b, query)): "SUA CLDT: Routing Context 1, class 1, return on error, calling pc=1 ssn=241 route=ssn, " +
		"called gt=8131234 tt=0 np=1 nai=4 ssn=241 route=gt, Sequence Control 5\n  TCAP Begin",
	sigtran(0x0702, parameter(0x0106, "00000103"), parameter(0x010b, query[:20])): "SUA CLDR: cause 3 (subsystem failure)",
	sigtran(0x0808, parameter(0x0105, "00000009"), parameter(0x010b, "0102")):     "SUA CODT: Destination Reference Number 9, data 0102 (connection-oriented",
	sigtran(0x0201, parameter(0x0012, "00000002"), parameter(0x8003, "000000f1")): "SUA DUNA: Affected Point Code 2, ssn 241",

	sigtran(0x0101, parameter(0x0002, "85", ituLabel, rel)):                                "M3UA DATA: version draft (before RFC 3332)\n  MTP3 ITU",
	sigtran(0x0101, parameter(0x0210, "0000000100000002", "05020005", rel)):                "sls 5\n  ISUP REL: cic 14\n    causeIndicators: 17 (user busy)  [location transitNetwork",
	sigtran(0x0101, parameter(0x0210, "0000000100000002", "0d020005", "0e000100", "0900")): "BICC ANM: cic 65550",
	sigtran(0x0101, parameter(0x0210, "0000000100000002", "04020005", "0102")):             "si 4 (TUP), ni 2, sls 5, data 0102 (not decoded)",

	signalUnitOf(queryMSU):                 "MTP2 MSU: bsn 5, bib 1, fsn 6, fib 0, li 63\n  MTP3 ITU",
	checkedANM:                             "li 9\n  MTP3 ITU: opc 1, dpc 2, si 5 (ISUP), ni 2, sls 5\n  ISUP ANM: cic 14",
	"058106010d00" + "85" + ituLabel + rel: "MTP2 MSU: bsn 261, bib 1, fsn 262, fib 0, li 13",

	"83" + japanLabel + udt(query): "MTP3 Japan: opc 1, dpc 2, si 3 (SCCP), ni 2, sls 5",
	"a3" + wideLabel + ansiUDT: "MTP3 24-bit: opc 394500, dpc 197121, si 3 (SCCP), ni 2, priority 2, sls 5\n" +
		"  SCCP UDT: called pc=197121 ssn=241, calling pc=394500 ssn=241, class 1, format ANSI\n",
	"83" + wideLabel + chinaUDT:                                      "called pc=197121 ssn=241, calling pc=394500 ssn=241, class 1, format China\n",
	"83" + wideLabel + udtBetween("c3f1010203", "43f1040506", query): "calling pc=394500 ssn=241, class 1, format ANSI (without its national bit)",
	"83" + wideLabel + udtBetween("4201", "4201", "02f104050600"):    "SCMG SSP: pc 394500, ssn 241",
	"83" + ituLabel + udtBetween("4208", "4206", "e206c70400000001"): "(not ITU TCAP: ANSI's query with permission)",

	data(0x060504, 0x030201, ansiUDT):                                                  "called pc=197121 ssn=241, calling pc=394500 ssn=241",
	data(0x060504, 0x030201, chinaUDT):                                                 "called pc=197121 ssn=241, calling pc=394500 ssn=241",
	data(4, 1, udtBetween("43010000f1", "43040000f1", query)):                          "called pc=1 ssn=241, calling pc=4 ssn=241",
	data(0x060504, 0x090807, udtBetween("13010203f1"+"00110418133204", "42f1", query)): "called gt=8131234 tt=0 np=1 nai=4 pc=197121 ssn=241",
	udtBetween("130102f1"+"00110418133204", "42f1", query):                             "called gt=8131234 tt=0 np=1 nai=4 pc=513 ssn=241",
	data(0x060504, 0x030201, udtBetween("89f1"+"0a1032547698", "c1f1", query)):         "called gt=0123456789 tt=10 ssn=241, calling ssn=241",

	"80" + ituLabel + "143412":                "MTP3 TFP: meaning transfer prohibited, destination 4660",
	"80" + japanLabel + "0054" + "0134120000": "MTP3 TFA: meaning transfer allowed, destination 4660",
	"b0" + wideLabel + "1a0a0b0c15":           "destination 789258, user 5 (ISUP), cause unequipped",
	"01" + ituLabel + "11200102":              "MTP3 SLTM: meaning signalling link test, pattern 0102",

	"85" + ituLabel + iam: `ISUP IAM: cic 14
    natureOfConnectionIndicators: 11  [satellites 1, continuityCheck notRequired, echoControl true]
    forwardCallIndicators: 2001  [endToEndMethod none, isupAllTheWay true, isupPreference preferred, isdnAccess true]
    callingPartysCategory: ordinary
    transmissionMediumRequirement: audio
    calledPartyNumber: 0120123456  [nature national, plan isdn, internalNetworkNumberBarred true]
    callingPartyNumber: 0312345678  [nature national, plan isdn, presentation allowed, screening networkProvided]
    hopCounter: 31
`,
	"85" + japanLabel + "0e002c0101" + "f50101" + "00":                              "eventInformation: alerting\n    causeOfNoID: 01\n",
	"85" + ituLabel + "0e0018" + "01" + "01" + "020705":                             "ISUP CGB: cic 14\n    supervisionType: hardwareFailure\n    rangeAndStatus: 7 (8 circuits; status 05)",
	"85" + wideLabel + "0e00" + "010020010a" + "030600" + "038090a2" + "0403101032": "userServiceInformation: 8090a2\n    calledPartyNumber: 0123 ",

	releaseCall:                       "line 1\n  INAP ttc (the best fit; --profile chooses another)\n    invoke releaseCall",
	tlv("6c", initialDP, releaseCall): "analysedInformation\n    invoke releaseCall",
	tlv("a3", "020101", "020106"):     "returnError missingCustomerRecord",
}

func TestEachLayerIsRecognised(t *testing.T) {
	for in, want := range samples {
		assert.Contains(t, sound(t, Options{}, in), want, in)
		assert.Contains(t, sound(t, Options{}, hex.Dump(octets(in))), want, in)
	}
}

func TestSamplesOneToALine(t *testing.T) {
	var lines, want []string
	for _, in := range slices.Sorted(maps.Keys(samples)) {
		lines, want = append(lines, in), append(want, story(decodeAll(t, in)))
	}
	assert.Equal(t, strings.Join(want, " "), story(decodeAll(t, strings.Join(lines, "\n"))))
}

func TestNoCutSamplePassesUnremarked(t *testing.T) {
	for in := range samples {
		whole := decodeAll(t, in)[0]
		for n := 2; n < len(in); n += 2 {
			// Padding and check bits are optional.
			if cut := in[n:]; strings.Trim(cut, "0") == "" && len(cut) <= 6 || in == checkedANM && len(cut) == 4 {
				continue
			}
			m := decodeAll(t, in[:n])[0]
			// A few cuts leave a sound message of another layer or format, which nothing can tell.
			other := (m.MTP2 == nil) != (whole.MTP2 == nil) || m.ISUP != nil && m.MTP3 != nil && m.MTP3.Type != whole.MTP3.Type
			assert.True(t, other || len(m.Faults)+len(m.Warnings) > 0, "%s\n%v\nwas\n%v", in[:n], m, whole)
		}
	}
}

func TestFiles(t *testing.T) {
	for _, name := range []string{"ansi-addresses.hex", "m2pa.pcap", "m2ua.pcap", "one-component.hex", "whole-msu.hex"} {
		file, err := os.ReadFile(filepath.Join("testdata", name))
		require.NoError(t, err)
		assert.Regexp(t, `(?s)invoke connect.*0355550000`, sound(t, Options{}, string(file)), name)
	}
	file, err := os.ReadFile("testdata/mistyped-field.hex")
	require.NoError(t, err)
	assert.Contains(t, decodeAll(t, string(file))[0].String(), "offset 20 (0x14): INAP: resetTimer.timervalue")
}

func TestCapturesOfEachLayer(t *testing.T) {
	syslog := hex.EncodeToString([]byte("<135> March 21 11:48 itp:1,msu=" + queryMSU))
	for _, c := range []struct {
		link        layers.LinkType
		frame, want string
	}{
		{layers.LinkTypeRaw, overSCTP(chunk(3, 1, 5, m2paData(queryMSU))), "M2PA"},
		{layers.LinkTypeRaw, overSCTP(chunk(3, 1, 0, m2paData(queryMSU))), "M2PA"},
		{layers.LinkTypeRaw, overSCTP(chunk(3, 1, 2<<24, m2uaMSU(queryMSU))), "M2UA"},
		{layers.LinkTypeRaw, overSCTP(chunk(3, 1, 4, cldt(parameter(0x010b, query)))), "SUA"},
		{layers.LinkTypeRaw, overTCP(1, cldt(parameter(0x010b, query))), "SUA"},
		{layers.LinkTypeRaw, ipv4(17, fmt.Sprintf("27101ed2%04x0000", 8+len(syslog)/2)+syslog), "MTP3"},
		{linkMTP2, signalUnitOf(queryMSU), "MTP2"},
		{linkMTP2WithHeader, "01000009" + signalUnitOf(queryMSU), "li 63, link 9, direction sent"},
		{linkMTP2WithHeader, "00010009" + fmt.Sprintf("05810601%02x00", len(queryMSU)/2) + queryMSU, "bsn 261"},
		{linkExportedPDU, "000c0004" + hex.EncodeToString([]byte("m2pa")) + "00000000" + m2paData(queryMSU), "M2PA"},
		{linkUser0, queryMSU, "MTP3"},
	} {
		assert.Regexp(t, "(?s)"+c.want+".*invoke initialDP", sound(t, Options{}, pcap(t, c.link, c.frame)))
	}
	assert.Contains(t, sound(t, Options{}, pcap(t, layers.LinkTypeRaw, overSCTP(chunk(3, 1, 4, aspUp)))), "SUA ASPUP")
}

func TestIdleLinkIsSummarised(t *testing.T) {
	all, summary := decodeAs(t, Options{}, pcap(t, linkMTP2, "850600", "850600"))
	assert.Empty(t, all)
	assert.Equal(t, "Skipped 2: MTP2 fill-in signal unit\n", summary.String())
}

func TestSUASegments(t *testing.T) {
	first := cldt(parameter(0x0117, "81000007"), parameter(0x010b, query[:40]))
	second := cldt(parameter(0x0117, "00000007"), parameter(0x010b, query[40:]))
	assert.Equal(t, "CLDT initialDP", story(decodeAll(t, first+second)))
}

func TestDamageToEachLayer(t *testing.T) {
	for _, c := range []struct {
		as       Protocol
		in, want string
	}{
		{"", strings.Replace(m2uaMSU(queryMSU), "00010008", "00010002", 1), "offset 10 (0xa): M2UA: parameter 0x0001 has length 2"},
		{"", sigtran(0x0601), "M2UA: DATA has no Protocol Data"},
		{"", sigtran(0x0b02, "00000007", "00000008"), "M2PA: the message is too short"},
		{"", sigtran(0x0b03), "M2PA: class 11 type 3"},
		{"", strings.Replace(cldt(parameter(0x010b, query)), "07000104", "09000104", 1), "SUA: the global title ends"},
		{"", strings.Replace(releaseCall, "0402", "0403", 1), "offset 8 (0x8): INAP: releaseCall"},
		{"", queryMSU[:len(queryMSU)-2], "offset 20 (0x14): SCCP: the data claims"},
		{protocolMTP2, checkedANM[:len(checkedANM)-4] + "0101", "offset 12 (0xc): MTP2: the check bits are wrong"},
		{protocolMTP2, "850620" + "85" + ituLabel + rel, "MTP2: the length indicator is 32, but 13 octets follow"},
		{protocolISUP, rel[:len(rel)-2], "ISUP: REL: the pointer or the length of parameter 0x12 is out of bounds"},
		{protocolISUP, "0e00170107", "ISUP: GRS: the pointer or the length of parameter 0x16"},
	} {
		all, _ := decodeAs(t, Options{As: c.as}, c.in)
		require.Len(t, all, 1, c.in)
		require.Len(t, all[0].Faults, 1, all[0].String())
		assert.Contains(t, all[0].Faults[0].String(), c.want)
	}
}

func TestDoubtIsToldAndSettled(t *testing.T) {
	for _, c := range []struct {
		in, warning string
		options     Options
		want        string
	}{
		{ansiUDT, "read as ANSI's, but may be China's (called pc=131569 ssn=3", Options{Format: new(mtp3.China)}, "called pc=131569 ssn=3"},
		{udtBetween("43070809f1", "43040506f1", query), "read as China's, but may be ANSI's", Options{Format: new(mtp3.China)}, "called pc=591879 ssn=241"},
		{m2paData("84" + japanLabel + "010203"), "read as ITU, but may be Japan or 24-bit", Options{Format: new(mtp3.Japan)}, "opc 1, dpc 2, si 4"},
		{rel, "read as isup, whose layout is loose", Options{As: protocolISUP}, "ISUP REL: cic 14\n"},
		{signalUnitOf("03"), "read as mtp2, whose layout is loose", Options{As: protocolMTP2}, "LSSU: bsn 5, bib 1, fsn 6, fib 0, li 1, status out of service"},
		{"0100" + rel[4:], "read as m3ua, but also fit isup; --as chooses", Options{As: protocolISUP}, "ISUP REL: cic 1\n"},
	} {
		m := decodeAll(t, c.in)[0]
		require.Len(t, m.Warnings, 1, m.String())
		assert.Contains(t, m.Warnings[0].Reason, c.warning)
		assert.Contains(t, sound(t, c.options, c.in), c.want)
	}
	all, _ := decodeAs(t, Options{Format: new(mtp3.ITU)}, chinaUDT)
	assert.Contains(t, all[0].String(), "the address is too long for 14 or 16 bits")
}

func TestEarlierLabelsSettleLaterOnes(t *testing.T) {
	m := decodeAll(t, pcap(t, layers.LinkTypeMTP3, "83"+japanLabel+udt(query), "84"+japanLabel+"010203"))[1]
	assert.Empty(t, m.Warnings)
	assert.Contains(t, m.String(), "MTP3 Japan: opc 1, dpc 2, si 4 (TUP)")

	m = decodeAll(t, pcap(t, layers.LinkTypeMTP3, queryMSU, "85"+ituLabel+iam[:8]))[1]
	assert.Contains(t, m.String(), "the routing label is read as Japan, but earlier ones were ITU")
}

func TestMAPWithoutAContextIsNotINAP(t *testing.T) {
	assert.Contains(t, sound(t, Options{}, udtBetween("4206", "4208", begin("01", "", invoke("16", "3003800101")))), "invoke unknown (code 22")
	assert.Contains(t, sound(t, Options{}, udtBetween("4206", "4208", end("01", releaseCall))), "invoke releaseCall")
}

func TestSeveralFramesAsHex(t *testing.T) {
	frame := func(tsn int, payload string) string { return ethernet + "0800" + overSCTP(chunk(3, tsn, 3, payload)) }
	ping := ethernet + "0800" + ipv4(1, "0800000000000000") + strings.Repeat("00", 18)
	frames := []string{frame(1, queryM3UA), ping, frame(2, aspUp) + "0badf00d", frame(3, releaseM3UA)}
	assert.Equal(t, "initialDP ASPUP releaseCall", story(decodeAll(t, strings.Join(frames, "\n"))))

	var listing string
	for i, f := range frames {
		listing += fmt.Sprintf("%5d   0.000000  1 → 2  M3UA 90 DATA\n\nFrame (90 bytes):\n%sBitstring tvb (1 byte):\n0000  80\n\n", i+1, hex.Dump(octets(f)))
	}
	all, summary := decodeAs(t, Options{}, listing)
	assert.Equal(t, "initialDP ASPUP releaseCall", story(all))
	assert.Equal(t, "Skipped 4: dump of a part of a frame\n", summary.String())
}

func TestJSONKeepsAUserPartsOctets(t *testing.T) {
	m := decodeAll(t, sigtran(0x0101, parameter(0x0210, "0000000100000002", "05020005", rel)))[0]
	assert.Equal(t, rel, field(m.M3UA, "data"))
}

// field returns the value at a path such as "calledPartyNumber.nature". A flag
// that is not shown is false.
func field(l *Layer, path string) string {
	if l == nil {
		return ""
	}
	name, inner, nested := strings.Cut(path, ".")
	for _, f := range l.Fields {
		switch {
		case f.Name != name:
		case nested:
			return cmp.Or(field(&Layer{Fields: f.Fields}, inner), "false")
		default:
			return f.Value
		}
	}
	return ""
}
