package decode

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
)

func TestBrokenBERInAParameterIsItsOperationsFault(t *testing.T) {
	result := func(parameter string) string { return tlv("a2", "020101", tlv("30", "020130", parameter)) }
	cancelFailed := func(parameter string) string { return tlv("a3", "020101", "020101", parameter) }
	for _, c := range []struct{ message, at, want string }{
		{end("01", invoke("21", "3003a1011e")), "a1011e", "INAP: resetTimer.timervalue: the element should be primitive"},
		{end("01", invoke("21", "300381051e")), "81051e", "INAP: resetTimer.timervalue: the element with tag 81 claims 5 octets, and 1 are left"},
		{end("01", releaseCall, invoke("21", "300381051e"), releaseCall), "81051e", "INAP: resetTimer.timervalue: "},
		{end("01", invoke("21", "300581011e"), releaseCall), "300581", "INAP: resetTimer: the element with tag 30 claims 5"},
		{end("01", invoke("21", "308081801e0000")), "81801e", "INAP: resetTimer.timervalue: the length is malformed"},
		{"64804901016c80a180020101020121" + "308081301e" + "0000000000000000", "81301e", "INAP: resetTimer.timervalue: "},
		{end("01", invoke("16", "04058091"), releaseCall), "04058091", "INAP: releaseCall.cause: "},
		{end("01", invoke("21", tlv("30", "81011e", "e5028007"))), "8007", "INAP: resetTimer.[PRIVATE 5]: "},
		{end("01", invoke("1f", "e102a007")), "a007", "INAP: continue.[PRIVATE 1]: "},
		{
			end("01", invoke("17", tlv("30", tlv("a0", "3006800107810100", "3006800107810700")))), "810700",
			"INAP: requestReportBCSMEvent.bcsmEvents.2.monitorMode: ",
		},
		{end("01", result("80050021")), "80050021", "INAP: promptAndCollectUserInformation.digitsResponse: "},
		{end("01", cancelFailed("3006800101810905")), "810905", "INAP: cancelFailed.operation: "},
		{end("01", invoke("7e", "30028107")), "8107", "TCAP: the parameter of component 1: "},

		// Damage outside a parameter stays TCAP's.
		{end("01", invoke("1f", ""), "a17f020102"), "a17f", "TCAP: the element with tag a1"},
		{end("01", invoke("16", "04028091"+"0507")), "0507", "TCAP: the element with tag 05"},
		{end("01", tlv("a1", "020101", "020716")), "020716", "TCAP: the element with tag 02"},
		{strings.TrimSuffix(end("01", releaseCall), "91"), "040280", "TCAP: the element with tag 04"},
	} {
		m := decodeWith(t, inap.ETSICS1, c.message)[0]
		require.Len(t, m.Faults, 1, m.String())
		assert.Contains(t, m.Faults[0].String(), c.want)
		assert.Equal(t, strings.Index(c.message, c.at)/2, m.Faults[0].Offset, c.want)
	}
}

func TestWhatANodeLeavesOutIsAWarning(t *testing.T) {
	const to, eleven = "a009040703103055550000", "860b0310214365870921436587"
	connect := end("01", invoke("14", tlv("30", to, eleven)))
	m := decodeWith(t, inap.TTC, connect)[0]
	assert.Empty(t, m.Faults)
	assert.Contains(t, m.String(), "WARNING at line 1, offset 28 (0x1c): INAP: connect.originalCalledPartyID: the size is 11, not 2 to 10")

	m = decodeAll(t, connect)[0]
	assert.Equal(t, "etsi-cs1", m.Profile, "it fits there")
	assert.Empty(t, m.Warnings)

	m = decodeWith(t, inap.TTC, end("01", invoke("14", tlv("30", eleven))))[0]
	require.Len(t, m.Faults, 1)
	assert.Contains(t, m.Faults[0].Reason, "connect.destinationRoutingAddress: it is missing")

	m = decodeWith(t, inap.TTC, begin("01", "", invoke("00", tlv("30", "8c"+eleven[2:]))))[0]
	assert.Len(t, m.Faults, 1, "no node reads an InitialDP")

	assert.Equal(t, "continue", story(decodeWith(t, inap.TTC, end("01", invoke("1f", "e105a003800101")))))
}
