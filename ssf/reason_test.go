package ssf_test

import (
	"bytes"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/tcap"
)

// tlv codes one BER element with a short length, in hexadecimal.
func tlv(tag string, contents ...string) string {
	all := strings.Join(contents, "")
	return fmt.Sprintf("%s%02x%s", tag, len(all)/2, all)
}

// The replies are written from Q.773, not by our encoder.
func TestAFailureSaysWhyEverywhere(t *testing.T) {
	const dtid = "49040000002a"
	portion := func(apdu string) string { return tlv("6b", tlv("28", "060700118605010101", tlv("a0", apdu))) }
	refusal := func(context, diagnostic string) string {
		return portion(tlv("61", tlv("a1", tlv("06", context)), "a203020101", tlv("a3", diagnostic)))
	}
	end := func(component string) string { return tlv("64", dtid, tlv("6c", component)) }
	const cs1, cap2 = "04000101010000", "04000001003201"
	for _, tc := range []struct {
		reply        string
		fault        ssf.Fault
		code, detail string
	}{
		{tlv("67", dtid, "4a0102"), ssf.FaultAborted, "p-abort-badlyFormattedTransactionPortion", "P-Abort with the cause badlyFormattedTransactionPortion"},
		{tlv("67", dtid), ssf.FaultAborted, "u-abort", "U-Abort with no cause"},
		{tlv("67", dtid, portion(tlv("64", "800100", "be0428020105"))), ssf.FaultAborted, "u-abort", "user information 28020105"},
		{tlv("67", dtid, portion("6403800101")), ssf.FaultAborted, "provider-abort", "cannot accept our dialogue portion"},
		{
			tlv("67", dtid, refusal(cap2, "a103020102")), ssf.FaultAborted, "context-refused",
			"refused the application context 0.4.0.1.1.1.0.0, and offers 0.4.0.0.1.0.50.1",
		},
		{tlv("64", dtid, refusal(cap2, "a103020102")), ssf.FaultProtocol, "context-refused", "offers 0.4.0.0.1.0.50.1"},
		{tlv("67", dtid, refusal(cs1, "a103020101")), ssf.FaultAborted, "dialogue-refused", "gave no reason"},
		{tlv("67", dtid, refusal(cs1, "a203020102")), ssf.FaultAborted, "no-common-dialogue-portion", "no protocol version in common"},
		{end("a306020101020106"), ssf.FaultRefused, "missingCustomerRecord", "the error missingCustomerRecord"},
		{end("a30902010102010c0a0102"), ssf.FaultRefused, "taskRefused", "the error taskRefused (congestion)"},
		{end("a306020101020163"), ssf.FaultRefused, "unknown-error", "error 99"},
		{end("a406020101810102"), ssf.FaultRefused, "reject-mistypedParameter", "rejected a component of ours: mistypedParameter"},
		{end("a203020101"), ssf.FaultProtocol, "unexpected-result", "sent a result"},
		{tlv("64", dtid), ssf.FaultAborted, "no-instruction", "ended the dialogue"},
		{end("a10b0201010201213003a1011e"), ssf.FaultAborted, "refused-resetTimer.timervalue", "resetTimer: timervalue"},
		{
			tlv("65", "480101", dtid, tlv("6c", "a10b0201010201213003a1011e")), ssf.FaultAborted,
			"refused-resetTimer.timervalue", "; then P-Abort",
		},
		{end("a106020101020163"), ssf.FaultAborted, "refused-component", "operation 99"},
		{end("a106020101020112"), ssf.FaultAborted, "refused-disconnectForwardConnection", "unexpectedComponentSequence"},
		{tlv("64", dtid, "0500"), ssf.FaultProtocol, "faulty-message", "incorrectTransactionPortion"},
	} {
		t.Run(tc.code, func(t *testing.T) {
			var log bytes.Buffer
			virtual := clock.NewVirtual(time.Unix(0, 0))
			near, far := transport.Pipe(virtual)
			node, err := ssf.New(ssf.Config{
				Link: near, Clock: virtual, Profile: inap.ETSICS1, Triggers: freephone, TransactionIDs: oneID, Logger: logTo(&log, slog.LevelInfo),
			})
			require.NoError(t, err)
			reply, err := hex.DecodeString(tc.reply)
			require.NoError(t, err)
			server, err := scf.New(scf.Config{Link: far, Clock: virtual, Manual: true, Service: scf.ServiceFunc(func(d *scf.Dialogue, _ *scf.Message) {
				assert.NoError(t, d.SendOctets(reply))
			})})
			require.NoError(t, err)
			t.Cleanup(func() { assert.NoError(t, errors.Join(node.Close(), server.Close())) })

			var flow strings.Builder
			var actions []ssf.Action
			setup := freeCall
			setup.Tracer = func(e ssf.Event) { fmt.Fprintln(&flow, e) }
			node.Originate(setup, func(_ *ssf.Call, a ssf.Action) { actions = append(actions, a) })
			virtual.Advance(5 * time.Second)

			release, _ := actions[0].(ssf.Release)
			assert.Equal(t, tc.fault, release.Fault)
			assert.Equal(t, tc.code, release.Reason.Code)
			assert.Contains(t, release.Reason.Detail, tc.detail)
			assert.Contains(t, log.String(), tc.detail)
			assert.Contains(t, flow.String(), "service failed: "+tc.fault.String()+" ("+release.Reason.Detail)
			assert.Contains(t, flow.String(), "release leg=1 cause=41 (fault: "+tc.fault.String()+": "+release.Reason.Detail)
			stats := node.Stats().SCFs[0]
			assert.Equal(t, []ssf.FailureCount{{Fault: tc.fault, Reason: tc.code, Count: 1}}, stats.Failures)
			if strings.HasPrefix(tc.code, "refused-") {
				assert.Equal(t, map[string]uint64{tc.code: 1}, stats.Refusals)
			}
		})
	}
}

func TestAnUnknownNumberIsNoOutage(t *testing.T) {
	var log bytes.Buffer
	lab := newLab(t, ssf.Config{Logger: logTo(&log, slog.LevelWarn)})
	fail := func(code inap.ErrorCode) ssf.Release {
		call := lab.Originate(freeCall)
		lab.SCF.Next().Refuse(code)
		return ssftest.Action[ssf.Release](call)
	}
	assert.Equal(t, inap.MissingCustomerRecord, fail(inap.MissingCustomerRecord).Reason.Refusal)
	assert.Empty(t, log.String())
	assert.Equal(t, inap.SystemFailure, fail(inap.SystemFailure).Reason.Refusal)
	assert.Contains(t, log.String(), "systemFailure")
}

func TestARefusalThatTheSCFHasMendedIsNoReason(t *testing.T) {
	lab := newLab(t, ssf.Config{})
	call := lab.Originate(freeCall)
	query := lab.SCF.Next()
	query.Misbehave().Continue(&inap.DisconnectForwardConnection{})
	query.Continue(ssftest.Arm(ssftest.Notify(inap.OAnswer, 2)), ssftest.Connect(office))
	assert.Zero(t, ssftest.Action[ssf.Route](call).Reason)
	query.Abort()
	assert.Equal(t, "u-abort", ssftest.Action[ssf.ServiceLost](call).Reason.Code)
}

func TestWhatIsLeftOutIsWarnedOf(t *testing.T) {
	var log bytes.Buffer
	lab := newLab(t, ssf.Config{Logger: logTo(&log, slog.LevelWarn)})
	call := lab.Originate(ssftest.Setup(strings.Repeat("1", 30), freeNumber))
	query := lab.SCF.Next()
	assert.Zero(t, ssftest.Operation[*inap.InitialDP](query).CallingPartyNumber)
	assert.Contains(t, log.String(), "callingPartyNumber")

	connect, err := hex.DecodeString(tlv("a1", "020101020114", tlv("30", tlv("a0", "0403031021"), "860b0310111111111111111111")))
	require.NoError(t, err)
	query.Raw(tcap.End, connect)
	assert.Equal(t, "12", ssftest.Action[ssf.Route](call).To.Digits)
	assert.Contains(t, log.String(), "originalCalledPartyID")
	assert.Contains(t, lab.Flow(), "originalCalledPartyID")
}

func TestWaitReadyNamesTheSCFAndTheCause(t *testing.T) {
	closed, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	require.NoError(t, closed.Close())
	link, err := transport.Dial("tcp://" + closed.Addr().String())
	require.NoError(t, err)
	logged := make(chan string, 1)
	node, err := ssf.New(ssf.Config{
		Link: link, SCFs: map[string]ssf.SCF{"prepaid": {Servers: []ssf.Server{{Address: at(7)}}}},
		Logger: slog.New(slog.NewTextHandler(firstLine(logged), nil)),
	})
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, node.Close()) })
	assert.Contains(t, receive(t, logged), "refused", "the link logs to the node's logger")

	over, cancel := context.WithCancel(t.Context())
	cancel()
	err = node.WaitReady(over)
	require.ErrorIs(t, err, context.Canceled)
	assert.Regexp(t, `the SCF "prepaid" \(pc=7 ssn=241\) is still unreachable: tcp://127.0.0.1:.*refused`, err)

	lab := newLab(t, ssf.Config{})
	lab.Link.Inject(mtp3.Event{Kind: mtp3.Pause, Destination: 2})
	assert.ErrorContains(t, lab.Node.WaitReady(over), "the default SCF (pc=2 ssn=241) is still unreachable")
}

// firstLine passes on what is written, while there is room.
type firstLine chan<- string

func (f firstLine) Write(b []byte) (int, error) {
	select {
	case f <- string(b):
	default:
	}
	return len(b), nil
}
