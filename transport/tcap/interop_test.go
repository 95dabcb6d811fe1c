//go:build interop

package tcap_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/internal/fixtures/tshark"
	"github.com/gossf/gossf/transport/tcap"
)

// script collects messages, and the fields that tshark must find in them.
type script struct {
	t       *testing.T
	packets [][]byte
	want    []tshark.Fields
}

// expect takes "name=value ...". A name without a dot is one of TCAP's.
func (s *script) expect(fields string) func(tcap.Message, bool) {
	want := tshark.Fields{}
	for pair := range strings.FieldsSeq(fields) {
		name, value, _ := strings.Cut(pair, "=")
		if !strings.Contains(name, ".") {
			name = "tcap." + name
		}
		want[name] = value
	}
	return func(m tcap.Message, ok bool) {
		require.True(s.t, ok, fields)
		// A LUDT between INAP's subsystems has room for any of them.
		b := m.Append(nil)
		header := fmt.Sprintf("13 01 0f 0700 0800 0900 0000 0242f1 0242f1 %02x%02x", byte(len(b)), len(b)>>8)
		s.packets, s.want = append(s.packets, append(unhex(header), b...)), append(s.want, want)
	}
}

func TestInteropTshark(t *testing.T) {
	s := &script{t: t}
	s.transactions()
	s.aborts()
	s.components()

	all := tshark.Fields{}
	for _, want := range s.want {
		maps.Copy(all, want)
	}
	got := tshark.Dissect(t, "sccp", s.packets, slices.Collect(maps.Keys(all)))
	for i, want := range s.want {
		for name, value := range want {
			assert.Equal(t, value, got[i][name], "%s of %x", name, s.packets[i])
		}
	}
}

const cs1Field = " application_context_name=0.4.0.1.1.1.0.0 "

func (s *script) transactions() {
	const acceptance = cs1Field + "dialogueResponse_element=1 result=0 dialogue_service_user=0 tcap.AARE.protocol.version.version1=1 "
	var d tcap.Dialogue
	s.expect("begin_element=1 otid=0a0b0c0d oid=0.0.17.773.1.1.1 tcap.AARQ.protocol.version.version1=1 inap.code.local=55"+cs1Field)(
		d.Begin(ours, cs1, test), true)
	s.expect("begin_element=1 otid=0a0b0c0d oid= inap.code.local=55")(d.Begin(ours, nil, test), true)
	s.expect("continue_element=1 otid=0a0b0c0d dtid=51525354" + acceptance)(inState(s.t, tcap.InitiationReceived).Continue(nil))
	s.expect("end_element=1 dtid=51525354" + acceptance)(inState(s.t, tcap.InitiationReceived).End(nil))
	s.expect("continue_element=1 dtid=51525354 oid= inap.code.local=55")(inState(s.t, tcap.Active).Continue(test))
	s.expect("end_element=1 dtid=51525354 oid= components=")(inState(s.t, tcap.Active).End(nil))
	s.expect("end_element=1 dtid=07")(tcap.Message{Type: tcap.End, DTID: decode(s.t, "6203 480107").OTID}, true)
	s.expect("unidirectional_element=1 oid=0.0.17.773.1.2.1 inap.code.local=55"+cs1Field)(messages["Unidirectional"].message, true)
}

func (s *script) aborts() {
	const head = "abort_element=1 dtid=51525354 "
	aborted := func(portion string) (tcap.Message, bool) {
		var d tcap.Dialogue
		_ = d.Accept(ours, nil, decode(s.t, begin(portion)), 0)
		return d.Abort()
	}
	s.expect(head + "reason=")(aborted(""))
	s.expect(head + "dialogueAbort_element=1 abort_source=0")(aborted(aarq))
	s.expect(head + "dialogueAbort_element=1 abort_source=1")(aborted(aare))
	s.expect(head + "result=1 dialogue_service_provider=2" + cs1Field)(aborted(portion(tlv("60", "80020640", context))))
	s.expect(head+"result=1 dialogue_service_user=2"+cs1Field)(inState(s.t, tcap.InitiationReceived).Refuse(cs1), true)
	for code, cause := range []tcap.PAbortCause{unknownType, tcap.UnrecognizedTransactionID, badly, incorrect, tcap.ResourceLimitation} {
		s.expect(fmt.Sprint(head, "p_abortCause=", code))(decode(s.t, proceed()).Refusal(&tcap.Error{Cause: cause}))
	}
}

func (s *script) components() {
	carry := func(fields string, c ...tcap.Component) {
		s.expect(fields)(inState(s.t, tcap.Active).Continue(c))
	}
	carry("inap.invoke_element=1 inap.present=-3 inap.code.local=22 inap.cause_indicator=17",
		tcap.Component{Type: tcap.Invoke, InvokeID: -3, Code: 22, Parameter: unhex("04028091")})
	carry("inap.linkedId=0 inap.present=2,-1 inap.code.local=49",
		tcap.Component{Type: tcap.Invoke, InvokeID: 2, Linked: true, LinkedID: -1, Code: 49, Parameter: unhex("0500")})
	carry("inap.global=1.2.300", tcap.Component{Type: tcap.Invoke, GlobalCode: unhex("2a822c")})
	carry("inap.returnResult_element=1 inap.present=7 inap.code.local=", tcap.Component{Type: tcap.ReturnResultLast, InvokeID: 7})
	carry("inap.returnResult_element=1 inap.code.local=48 inap.digitsResponse=0021",
		tcap.Component{Type: tcap.ReturnResultLast, Code: 48, Parameter: unhex("80020021")})
	carry("inap.returnError_element=1 inap.present=8 inap.code.local=11 inap.UnavailableNetworkResource=3",
		tcap.Component{Type: tcap.ReturnError, InvokeID: 8, Code: 11, Parameter: unhex("0a0103")})
	carry("inap.reject_element=1 inap.absent_element=1 inap.general=2",
		tcap.Component{Type: tcap.Reject, NoInvokeID: true, Problem: tcap.BadlyStructuredComponent})
	for kind, field := range []string{"general", "invoke", "returnResult", "returnError"} {
		for code, problem := range problems[kind] {
			carry(fmt.Sprintf("inap.reject_element=1 inap.present=9 inap.%s=%d", field, code),
				tcap.Component{Type: tcap.Reject, InvokeID: 9, Problem: problem})
		}
	}
	for _, n := range []int{20, 32} { // lengths of one octet and of two
		carry(fmt.Sprintf("components=%d inap.code.local=55%s", n, strings.Repeat(",55", n-1)), slices.Repeat(test, n)...)
	}
}
