//go:build interop

package decode

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gopacket/gopacket/layers"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/internal/fixtures/tshark"
	"github.com/gossf/gossf/interwork/isup"
)

func pipe(t *testing.T, in, name string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Stdin = strings.NewReader(in)
	out, err := cmd.Output()
	require.NoError(t, err, name)
	return string(out)
}

func TestInteropWiresharksFiles(t *testing.T) {
	for options, message := range map[string]string{
		"": queryM3UA, "-S 2905,2905,3": queryM3UA, "-F pcap -S 2905,2905,3": queryM3UA, "-T 2905,2905": queryM3UA,
		"-6 2001:db8::1,2001:db8::2 -S 2905,2905,3": queryM3UA, "-l 101 -S 2905,2905,3": queryM3UA,
		"-P m3ua": queryM3UA, "-P sccp": udt(query), "-P tcap": query, "-l 142": udt(query), "-l 147": query,
	} {
		dump := strings.Repeat(fmt.Sprintf("0000 % x\n", octets(message)), 2)
		file := pipe(t, dump, "text2pcap", append(strings.Fields(options), "-q", "-", "-")...)
		assert.Equal(t, "initialDP initialDP", story(decodeAll(t, file)), options)
	}
}

func TestInteropDumps(t *testing.T) {
	capture := pcap(t, layers.LinkTypeEthernet, ethernet+"0800"+overSCTP(chunk(3, 1, 3, queryM3UA)))
	assert.Equal(t, "initialDP", story(decodeAll(t, pipe(t, capture, "tshark", "-n", "-r", "-", "-x"))))
	for _, options := range []string{"-tx1", "-Ax -tx1z", "-Ad -tx1", "-An -v -tx1"} {
		assert.Equal(t, "initialDP", story(decodeAll(t, pipe(t, string(octets(queryM3UA)), "od", strings.Fields(options)...))), options)
	}
}

// The other tests rest on these hand-made octets meaning what they are meant to.
func TestInteropFixtures(t *testing.T) {
	path := filepath.Join(t.TempDir(), "fixtures.pcap")
	require.NoError(t, os.WriteFile(path, []byte(pcap(t, layers.LinkTypeRaw,
		overSCTP(chunk(2, 1, 3, queryM3UA[:42])), overSCTP(chunk(1, 2, 3, queryM3UA[42:])),
		overSCTP(chunk(3, 3, 3, data(1, 2, xudt("81010000", query[:40])))),
		overSCTP(chunk(3, 4, 3, data(1, 2, xudt("00010000", query[40:])))),
	)), 0o600))
	packets := tshark.Read(t, path, []string{"inap.serviceKey", "e164.called_party_number.digits"}, "sctp.reassembly:TRUE")
	want := tshark.Fields{"inap.serviceKey": "42", "e164.called_party_number.digits": "0120123456"}
	require.Len(t, packets, 4)
	assert.Equal(t, []tshark.Fields{want, want}, []tshark.Fields{packets[1], packets[3]})
}

// theirFields has our value for each of tshark's fields.
var theirFields = map[string]func(m *Message) string{
	"m2pa.bsn":                      func(m *Message) string { return field(m.M2PA, "bsn") },
	"m2pa.fsn":                      func(m *Message) string { return field(m.M2PA, "fsn") },
	"m2ua.interface_identifier_int": func(m *Message) string { return field(m.M2UA, "Interface Identifier") },
	"mtp2.bsn":                      func(m *Message) string { return field(m.MTP2, "bsn") },
	"mtp2.fsn":                      func(m *Message) string { return field(m.MTP2, "fsn") },
	"mtp2.bib":                      func(m *Message) string { return field(m.MTP2, "bib") },
	"mtp2.li":                       func(m *Message) string { return field(m.MTP2, "li") },
	"mtp3.opc":                      func(m *Message) string { return cmp.Or(field(m.MTP3, "opc"), field(m.M3UA, "opc")) },
	"mtp3.dpc":                      func(m *Message) string { return cmp.Or(field(m.MTP3, "dpc"), field(m.M3UA, "dpc")) },
	"sccp.called.ssn":               func(m *Message) string { return part(field(m.SCCP, "called"), "ssn") },
	"sccp.calling.ssn":              func(m *Message) string { return part(field(m.SCCP, "calling"), "ssn") },
	"sccp.called.digits":            func(m *Message) string { return part(field(m.SCCP, "called"), "gt") },
	"sua.source.point_code":         func(m *Message) string { return part(field(m.SUA, "calling"), "pc") },
	"sua.destination.ssn":           func(m *Message) string { return part(field(m.SUA, "called"), "ssn") },
	"sua.protocol_class_class":      func(m *Message) string { return field(m.SUA, "class") },
	"isup.cic":                      func(m *Message) string { return field(m.ISUP, "cic") },
	"isup.called":                   func(m *Message) string { return field(m.ISUP, "calledPartyNumber") },
	"isup.calling":                  func(m *Message) string { return field(m.ISUP, "callingPartyNumber") },
	"isup.cause_indicator":          func(m *Message) string { return field(m.ISUP, "causeIndicators") },

	"sua.destination.global_title_digits": func(m *Message) string { return part(field(m.SUA, "called"), "gt") },
}

func part(address, name string) string {
	_, rest, _ := strings.Cut(address, name+"=")
	value, _, _ := strings.Cut(rest, " ")
	return value
}

// inDecimal rewrites what tshark prints in hex.
func inDecimal(value string) string {
	if n, err := strconv.ParseUint(value, 0, 32); err == nil && strings.HasPrefix(value, "0x") {
		return strconv.FormatUint(n, 10)
	}
	return value
}

func saved(t *testing.T, file string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "frames.pcap")
	require.NoError(t, os.WriteFile(path, []byte(file), 0o600))
	return path
}

// tshark has to be told the standard. We have to find it, in the capture and in
// tshark's listing of it.
func TestInteropLayers(t *testing.T) {
	const ansi, china = "mtp3.standard:ANSI", "mtp3.standard:Chinese ITU"
	for _, c := range []struct {
		preference string
		link       layers.LinkType
		frames     []string
	}{
		{"mtp3.standard:ITU", layers.LinkTypeRaw, []string{
			overSCTP(chunk(3, 1, 5, m2paData(queryMSU))), overSCTP(chunk(3, 2, 2, m2uaMSU(queryMSU))),
			overSCTP(chunk(3, 3, 4, cldt(parameter(0x010b, query)))), overSCTP(chunk(3, 4, 2, m2uaMSU("85"+ituLabel+iam))),
			overSCTP(chunk(3, 5, 5, sigtran(0x0b02, "00000001", "00000002", "00000004"))),
		}},
		{"m3ua.version:Internet Draft version 6", layers.LinkTypeRaw, []string{
			overSCTP(chunk(3, 1, 3, sigtran(0x0101, parameter(0x0002, "85", ituLabel, rel)))),
		}},
		{"mtp3.standard:ITU", linkMTP2, []string{signalUnitOf(queryMSU), signalUnitOf("85" + ituLabel + rel), signalUnitOf("03")}},
		{"mtp2.capture_contains_frame_check_sequence:TRUE", linkMTP2, []string{checkedANM}},
		{"mtp3.standard:ITU", linkMTP2WithHeader, []string{"01000009" + signalUnitOf(queryMSU), "00010009" + "058106010d00" + "85" + ituLabel + rel}},
		{"mtp3.standard:Japan", layers.LinkTypeMTP3, []string{"83" + japanLabel + udt(query), "85" + japanLabel + iam}},
		{ansi, layers.LinkTypeMTP3, []string{
			"83" + wideLabel + ansiUDT, "83" + wideLabel + udtBetween("89f1"+"0a1032547698", "c3f1040506", query),
			"85" + wideLabel + "0e00" + "010020010a" + "030600" + "038090a2" + "0403101032",
		}},
		{china, layers.LinkTypeMTP3, []string{"83" + wideLabel + chinaUDT, "83" + wideLabel + udtBetween("13010203f1"+"00110418133204", "42f1", query)}},
	} {
		file := pcap(t, c.link, c.frames...)
		packets := tshark.Read(t, saved(t, file), append(slices.Collect(maps.Keys(theirFields)), "mtp2.fcs_16.status"), c.preference)
		ours := decodeAll(t, file)
		require.Len(t, ours, len(c.frames))
		for i, m := range ours {
			assert.Empty(t, m.Faults)
			assert.NotEqual(t, "0", packets[i]["mtp2.fcs_16.status"], "bad check bits")
			for name, value := range theirFields {
				// tshark also files INAP's numbers under ISUP.
				if m.TCAP == nil || !strings.HasPrefix(name, "isup.") {
					assert.Equal(t, inDecimal(packets[i][name]), value(m), "%s of %s", name, c.frames[i])
				}
			}
		}
		assert.Equal(t, story(ours), story(decodeAll(t, pipe(t, file, "tshark", "-n", "-r", "-", "-P", "-x"))), c.frames)
	}
}

func TestInteropISUPIndicators(t *testing.T) {
	type bit struct{ ours, theirs string }
	for _, c := range []struct {
		code       isup.Code
		size       int
		indicators []bit
	}{
		{isup.NatureOfConnectionIndicators, 1, []bit{
			{"satellites", "satellite_indicator"}, {"continuityCheck", "continuity_check_indicator"}, {"echoControl", "echo_control_device_indicator"},
		}},
		{isup.ForwardCallIndicators, 2, []bit{
			{"international", "forw_call_natnl_inatnl_call_indicator"}, {"endToEndMethod", "forw_call_end_to_end_method_indicator"},
			{"interworking", "forw_call_interworking_indicator"}, {"endToEndInformation", "forw_call_end_to_end_information_indicator"},
			{"isupAllTheWay", "forw_call_isdn_user_part_indicator"}, {"isupPreference", "forw_call_preferences_indicator"},
			{"isdnAccess", "forw_call_isdn_access_indicator"},
		}},
		{isup.BackwardCallIndicators, 2, []bit{
			{"charge", "charge_indicator"}, {"calledStatus", "called_partys_status_indicator"}, {"calledCategory", "called_partys_category_indicator"},
			{"endToEndMethod", "backw_call_end_to_end_method_indicator"}, {"interworking", "backw_call_interworking_indicator"},
			{"endToEndInformation", "backw_call_end_to_end_information_indicator"}, {"isupAllTheWay", "backw_call_isdn_user_part_indicator"},
			{"holding", "backw_call_holding_indicator"}, {"isdnAccess", "backw_call_isdn_access_indicator"},
			{"echoControl", "backw_call_echo_control_device_indicator"},
		}},
		{isup.OptionalForwardCallIndicators, 1, []bit{
			{"closedUserGroup", "clg_call_ind"}, {"segmented", "simple_segmentation_ind"}, {"connectedLineRequested", "connected_line_identity_request_ind"},
		}},
		{isup.OptionalBackwardCallIndicators, 1, []bit{
			{"inBandInformation", "inband_information_ind"}, {"diversionMayOccur", "call_diversion_may_occur_ind"}, {"mlppUser", "mlpp_user"},
		}},
		{isup.RedirectionInformation, 2, []bit{
			{"redirecting", "redirecting_ind"}, {"originalReason", "original_redirection_reason"}, {"counter", "redirection_counter"}, {"reason", "redirection_reason"},
		}},
		{isup.CallingPartyNumber, 4, []bit{
			{"nature", "calling_party_nature_of_address_indicator"}, {"plan", "numbering_plan_indicator"}, {"incomplete", "ni_indicator"},
			{"presentation", "address_presentation_restricted_indicator"}, {"screening", "screening_indicator"},
		}},
	} {
		var values, messages [][]byte
		for i := range 8 * min(c.size, 2) {
			value := make([]byte, c.size)
			value[i/8] = 1 << (i % 8)
			values = append(values, value)
			messages = append(messages, octets(fmt.Sprintf("85%s0e000901%02x%02x%x00", ituLabel, uint8(c.code), c.size, value)))
		}
		var fields []string
		for _, b := range c.indicators {
			fields = append(fields, "isup."+b.theirs)
		}
		all := isupParameters[c.code].indicators
		for i, packet := range tshark.Dissect(t, "mtp3", messages, fields) {
			for _, b := range c.indicators {
				ours := all[slices.IndexFunc(all, func(i indicator) bool { return i.name == b.ours })]
				assert.Equal(t, inDecimal(packet["isup."+b.theirs]), decimal(ours.of(values[i])), "%s in %x", b.ours, values[i])
			}
		}
	}
}

func TestInteropNetworkMessages(t *testing.T) {
	var messages [][]byte
	var want []string
	for heading, f := range networkFormats {
		size := f.size
		if f.destination {
			size += 2
		}
		messages = append(messages, octets(fmt.Sprintf("80%s%02x%s", ituLabel, heading, "341215"[:2*size])))
	}
	for _, packet := range tshark.Dissect(t, "mtp3", messages, []string{"_ws.col.Info", "_ws.malformed", "mtp3mg.apc"}) {
		assert.Empty(t, packet["_ws.malformed"], packet)
		want = append(want, strings.Fields(packet["_ws.col.Info"])[0]+packet["mtp3mg.apc"])
	}
	for i, message := range messages {
		m := decodeAll(t, fmt.Sprintf("%x", message))[0]
		require.NotNil(t, m.Network, m.String())
		assert.Equal(t, want[i], m.Network.Type+field(m.Network, "destination"))
	}
}
