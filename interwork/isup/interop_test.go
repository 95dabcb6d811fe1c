//go:build interop

package isup_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/fixtures/tshark"
	"github.com/gossf/gossf/interwork/isup"
	"github.com/gossf/gossf/ssf/ssftest"
)

var tsharkVariants = map[isup.Variant]string{isup.TTC: "Japan National Standard (TTC)", isup.ITU: "ITU Standard"}

// dissect checks what tshark reads in each message that was sent. A line of want
// is fields of the isup dissector, as name=value.
func (x *exchange) dissect(variant isup.Variant, want ...string) {
	x.t.Helper()
	x.take()
	require.Len(x.t, x.sent, len(want))
	fields := map[string]bool{"_ws.malformed": true}
	for _, pair := range strings.Fields(strings.Join(want, " ")) {
		name, _, _ := strings.Cut(pair, "=")
		fields["isup."+name] = true
	}
	packets := tshark.Dissect(x.t, "isup", x.sent, slices.Sorted(maps.Keys(fields)), "isup.variant:"+tsharkVariants[variant])
	for i, line := range want {
		assert.Empty(x.t, packets[i]["_ws.malformed"])
		for _, pair := range strings.Fields(line) {
			name, value, _ := strings.Cut(pair, "=")
			assert.Equal(x.t, value, packets[i]["isup."+name], "%s in %x", name, x.sent[i])
		}
	}
}

func inBothVariants(t *testing.T, test func(t *testing.T, v isup.Variant, variant option)) {
	for v, name := range tsharkVariants {
		t.Run(name, func(t *testing.T) { test(t, v, gatewayWith(func(g *isup.Config) { g.Variant = v })) })
	}
}

func TestInteropReroutedCall(t *testing.T) {
	inBothVariants(t, func(t *testing.T, v isup.Variant, variant option) {
		x := newExchange(t, variant, admitting(isup.Admission{EchoControl: true}), gatewayWith(func(g *isup.Config) { g.Charge = isup.Charge }))
		op := ssftest.Connect("035555000")
		op.AdditionalCallingPartyNumber, op.RedirectingPartyID, op.OriginalCalledPartyID = inap.National("555"), inap.National("22"), inap.National("11")
		x.ask(callingLine, "2001 41 2a01 50").Send(ssftest.Arm(onBusy, onAbandon), op)
		x.take()
		_ = x.try(b, relBusy)
		x.SCF.Next().Send(ssftest.Connect("0366660000"))
		x.take()
		_ = x.try(b, acmFree)
		_ = x.try(b, anm)
		_ = x.try(a, "1f 02 00")
		_ = x.try(a, "e0 01 38018c 00")
		x.call.Clear(inap.CauseCongestion)
		x.dissect(v,
			`cic=1 message_type=6 charge_indicator=0x0002 called_partys_status_indicator=0x0000 called_partys_category_indicator=0x0000
			backw_call_end_to_end_method_indicator=0x0000 backw_call_interworking_indicator=0 backw_call_end_to_end_information_indicator=0
			backw_call_isdn_user_part_indicator=1 backw_call_holding_indicator=0 backw_call_isdn_access_indicator=1
			backw_call_echo_control_device_indicator=1 backw_call_sccp_method_indicator=0x0000
			UUI_type=1,1 UUI_res_service1=0 UUI_res_service2=1 UUI_res_service3=1 UUI_network_discard_ind=1`,
			`message_type=1 called=035555000 calling=0312345678 called_in_number=0120123456 generic_number=555 number_qualifier_indicator=0x06
			redirecting=22 original_called_number=11 address_presentation_restricted_indicator=0,0,0,0,1 user_to_user_info=
			upgraded_parameter=111 Release_call_ind=0 Discard_parameter_ind=0 Pass_on_not_possible_ind=0x02`,
			"message_type=16",
			"message_type=1 called=0366660000 called_in_number=0120123456",
			"message_type=44 event_ind=1 called_partys_status_indicator=0x0001",
			"message_type=9",
			"message_type=33 cause_indicator=29 UUI_type=1,1 UUI_res_service3=1",
			"message_type=47 cause_indicator=97",
			"message_type=12 cause_indicator=42 cause_indicators=83aa",
			"message_type=12 cause_indicator=42",
		)
	})
}

func TestInteropTemporaryConnection(t *testing.T) {
	inBothVariants(t, func(t *testing.T, v isup.Variant, variant option) {
		x := newExchange(t, variant)
		x.ask().Continue(temporary())
		x.dissect(v, "message_type=6",
			`message_type=1 called=0399990000 forw_call_natnl_inatnl_call_indicator=0 forw_call_end_to_end_method_indicator=0x0000
			forw_call_interworking_indicator=0 forw_call_isdn_user_part_indicator=1 forw_call_preferences_indicator=0x0002
			forw_call_isdn_access_indicator=0 calling_partys_category=0x0a transmission_medium_requirement=3 propagation_delay_counter=0
			correlation_id=002143 scf_id=07 upgraded_parameter=101,102 Release_call_ind=1,1 Pass_on_not_possible_ind=0x00,0x00`)
	})
}

func TestInteropInformation(t *testing.T) {
	inBothVariants(t, func(t *testing.T, v isup.Variant, variant option) {
		x := newExchange(t, variant)
		x.ask(callingLine).Send(ssftest.Connect("0355550000"))
		x.take()
		_ = x.try(b, "03 0900 00")
		x.dissect(v, "message_type=6", "message_type=1",
			`message_type=4 calling_party_address_response_indicator=0x0003 calling_partys_category_response_indicator=1
			hold_provided_indicator=0 solicited_indicator=0 calling=0312345678 calling_partys_category=0x0a`)
	})
}

func TestInteropResource(t *testing.T) {
	inBothVariants(t, func(t *testing.T, v isup.Variant, variant option) {
		x := newExchange(t, cs1, variant, gatewayWith(func(g *isup.Config) { g.Timers.T9 = 1 << 40 }))
		x.from(a, iamWith("00 2001 0a 06", freephone, "750181", "080180", "3e0103"))
		x.SCF.Next().Continue(&inap.ConnectToResource{})
		x.dissect(v,
			`message_type=6 inband_information_ind=1 uid_action_indicators=0x81 transmission_medium_requirement_prime=3
			upgraded_parameter=116 Discard_parameter_ind=1 Pass_on_not_possible_ind=0x02`,
			"message_type=9 connected_number=0120123456 address_presentation_restricted_indicator=0 screening_indicator=3")
	})
}

func TestInteropSegmentsHoldAndDisplay(t *testing.T) {
	for v := range tsharkVariants {
		x := newExchange(t)
		x.ask("20 f0" + strings.Repeat("55", 240)).Send(ssftest.Connect("0355550000"))
		x.dissect(v, "message_type=6", "message_type=1 simple_segmentation_ind=1",
			"message_type=56 Release_call_ind=0 Pass_on_not_possible_val=1 user_to_user_info="+strings.Repeat("55", 240))

		x = followOn(t, "2c 02 01 2c01f9 00")
		x.take()
		x.sent = x.sent[3:6]
		x.dissect(v, "notification_indicator=121", "message_type=16", "message_type=44 event_ind=2 notification_indicator=122")

		x = gapped(t, inap.Treatment{Information: display})
		_ = x.try(a, iam(freephone))
		x.dissect(v, "message_type=12 cause_indicator=31 display_information=42555359")
	}
}

// tshark names TTC's parameters by their codes, which checks ours.
func TestInteropTTCParameters(t *testing.T) {
	m := msg(isup.ACM, p(isup.BackwardCallIndicators, "1614"),
		p(isup.ContractorNumber, "0310 3021430000"), p(isup.ChargeAreaInformation, "80 214305"), p(isup.ChargeInformationDelay, "fd"),
		p(isup.AdditionalPartysCategory, "fd01"), p(isup.EmergencyCallIndicator, "01"))
	wire, err := m.AppendBinary(nil)
	require.NoError(t, err)

	x := newExchange(t)
	op := ssftest.Connect("0355550000")
	op.CarrierInformationTransfer, op.CauseOfNoID = octets("00 fb05 fe03 00 0021"), octets("81")
	x.ask().Send(op)
	x.take()
	x.sent[0] = wire
	x.dissect(isup.TTC,
		`jpn.contractor_number=0312340000 charg_area_info.nc_odd_digit=1,3 charg_area_info.maca_odd_digit=5 japan.charge_delay_type=253
		jpn.add_user_cat_type=253 jpn.emerg_call_type=1`,
		"carrier_info.cid_odd_digit=0,1 carrier_info.cid_even_digit=0,2 jpn.reason_for_clip_fail=129")
}
