//go:build interop

package conformance_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/internal/fixtures/tshark"
)

// readings has, for each kind of message that the SSF sends, a scenario and what
// tshark must read in some of its packets, in order. A field with no protocol
// is INAP's.
var readings = []struct {
	file    string
	packets []string
}{
	{"ttc/initial-dp-fields", []string{
		`tcap.begin_element=1 m3ua.protocol_data_dpc=2 m3ua.protocol_data_mp=1 sccp.called.ssn=241
		tcap.application_context_name=0.2.440.102.3.5.3.4 code.local=0,-2 serviceKey=100 eventTypeBCSM=3
		messageType=0 dpAssignment=2 calledPartyNumber=03101002214365 isup.calling=0312345678 callingPartysCategory=15
		terminalType=3 bearerCap=8090a2 forwardCallIndicators=2001 callingPartySubaddress=a0501234
		isup.original_called_number=0311110000 isup.redirecting=0311110001 GenericNumber=0603103021430000`,
	}},
	{"ttc/monitored-call", []string{
		"tcap.continue_element=1 m3ua.protocol_data_mp=2 code.local=24 eventTypeBCSM=7 receivingSideID=02 messageType=1",
		"tcap.continue_element=1 code.local=24 eventTypeBCSM=9 receivingSideID=01 cause_indicator=16 connectTime=615",
	}},
	{"ttc/busy-reroute", []string{
		"tcap.continue_element=1 code.local=24 eventTypeBCSM=5 busyCause=8291 messageType=",
		"tcap.end_element=1 code.local=24 eventTypeBCSM=7",
	}},
	{"ttc/no-answer-reroute", []string{"code.local=24 eventTypeBCSM=6 receivingSideID=02"}},
	{"ttc/abandon", []string{"tcap.end_element=1 eventTypeBCSM=10 receivingSideID=01 abandonCause=8290"}},
	{"ttc/terminating-call", []string{
		"code.local=0 serviceKey=200 eventTypeBCSM=12 dpAssignment=0",
		"code.local=24 eventTypeBCSM=26", "code.local=24 eventTypeBCSM=15", "code.local=24 eventTypeBCSM=17 connectTime=100",
	}},
	{"ttc/charging-events", []string{
		"code.local=26 eventTypeCharging=af07a005a0030a0102 eventSpecificInformationCharging=af08a006a00482021614 receivingSideID=02",
	}},
	{"ttc/release-case-2-called-side-fails", []string{
		"tcap.end_element=1 code.local=96,96,96 callSegmentID=1,2,3 cause=8291 reason=03,03",
	}},
	{"ttc/annex-c", []string{"tcap.continue_element=1 returnResult_element=1 present=4"}},
	{"ttc/activity-test", []string{"returnResult_element=1 present=3", "tcap.abort_element=1 tcap.p_abortCause=1"}},
	{"ttc/temporary-connection-fails", []string{"returnError_element=1 code.local=3 present=1"}},
	{"ttc/connect-in-the-wrong-view", []string{"returnError_element=1 code.local=12 PAR_taskRefused=0"}},
	{"ttc/unknown-operation", []string{"reject_element=1 present=1 invoke=1", "tcap.end_element=1 tcap.components="}},
	{"ttc/mistyped-argument", []string{"reject_element=1 present=1 invoke=2"}},
	{"ttc/faulty-component", []string{"reject_element=1 general=0", "reject_element=1 present=5 general=1"}},
	{"ttc/faulty-transaction-portion", []string{"tcap.abort_element=1 tcap.p_abortCause=2"}},
	{"ttc/tack-aborts", []string{"eventTypeBCSM=9", "eventTypeBCSM=9", "tcap.abort_element=1 tcap.abort_source=0"}},
	{"ttc/audit-finds-a-lost-dialogue", []string{"tcap.continue_element=1 tcap.components="}},
	{"ttc/scf-opens-a-dialogue", []string{"tcap.abort_element=1 tcap.result=1 tcap.dialogue_service_user=2"}},

	{"etsi-cs1/initial-dp", []string{
		`tcap.application_context_name=0.4.0.1.1.1.0.0 code.local=0 serviceKey=100 e164.called_party_number.digits=0800123456
		iPAvailable=01 iPSSPCapabilities=02 highLayerCompatibility=9181 locationNumber=0310309099`,
	}},
	{"etsi-cs1/collect-information", []string{"code.local=24 eventTypeBCSM=2 calledPartynumber=031080002143"}},
	{"etsi-cs1/assist", []string{
		"tcap.application_context_name=0.4.0.1.1.1.1.0 code.local=16 correlationID=0003102143",
		"code.local=49 linkedId=0 present=2,3",
	}},
	{"etsi-cs1/prompt-and-collect", []string{"returnResult_element=1 code.local=48 digitsResponse=002143"}},
	{"etsi-cs1/cancel", []string{"returnError_element=1 code.local=0", "returnError_element=1 code.local=1 problem=1 operation=4"}},
	{"etsi-cs1/apply-charging", []string{"tcap.end_element=1 code.local=36 ApplyChargingReportArg=80020140"}},
	{"etsi-cs1/charging-events", []string{"code.local=26 eventTypeCharging=05 eventSpecificInformationCharging=0a0b"}},
	{"etsi-cs1/call-information", []string{
		`code.local=44 requestedInformationType=0,1,2,3,30 callAttemptElapsedTimeValue=7 callStopTimeValue=621010901073
		callConnectedElapsedTimeValue=900 calledAddressValue=0003104050550000 releaseCauseValue=8290`,
	}},
	{"etsi-cs1/call-gap", []string{"code.local=0 cGEncountered=1"}},
	{"etsi-cs1/service-filtering", []string{
		"tcap.end_element=1 tcap.application_context_name=0.4.0.1.1.1.5.0 tcap.result=0 returnResult_element=1",
		"tcap.begin_element=1 tcap.application_context_name=0.4.0.1.1.1.6.0 code.local=43 counterID=0,1 counterValue=1,2",
	}},

	// tshark knows only the codes of NTT's private operations.
	{"ntt/1998-call-segment-cleared", []string{
		"tcap.application_context_name=0.3.4401.1007.0.0.0.0 code.local=0 serviceKey=5 terminalType=0 dpAssignment=2",
		"tcap.end_element=1 code.local=-1",
	}},
	{"ntt/1998-facility", []string{"code.local=104 componentType=2 componentCorrelationID=4 componentInfo=0500"}},
	{"ntt/cusf-dialogue", []string{"tcap.application_context_name=0.3.4401.1007.0.0.0.1 code.local=-8", "code.local=-28"}},
}

func fieldsOf(text string) tshark.Fields {
	fields := tshark.Fields{"m3ua.protocol_data_opc": "1"}
	for pair := range strings.FieldsSeq(text) {
		name, value, _ := strings.Cut(pair, "=")
		if protocol, _, _ := strings.Cut(name, "."); !slices.Contains([]string{"m3ua", "sccp", "tcap", "isup", "e164"}, protocol) {
			name = "inap." + name
		}
		fields[name] = value
	}
	return fields
}

func TestInteropTsharkReadsWhatTheSSFSends(t *testing.T) {
	var files, names []string
	for _, r := range readings {
		files = append(files, filepath.Join(scenarios, r.file+".scn"))
		for name := range fieldsOf(strings.Join(r.packets, " ")) {
			names = append(names, name)
		}
	}
	capture, err := os.Create(filepath.Join(t.TempDir(), "flows.pcap"))
	require.NoError(t, err)
	play(t, files, capture)
	require.NoError(t, capture.Close())
	slices.Sort(names)
	packets := tshark.Read(t, capture.Name(), slices.Compact(names))

	for _, r := range readings {
		for _, text := range r.packets {
			want := fieldsOf(text)
			i := slices.IndexFunc(packets, func(got tshark.Fields) bool { return has(got, want) })
			if i < 0 {
				t.Errorf("%s: tshark finds no packet with %v", r.file, want)
			}
			packets = packets[i+1:]
		}
	}
}

func has(got, want tshark.Fields) bool {
	for name, value := range want {
		if got[name] != value {
			return false
		}
	}
	return true
}
