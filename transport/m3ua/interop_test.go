//go:build interop

package m3ua

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/internal/fixtures/tshark"
	"github.com/gossf/gossf/transport/mtp3"
)

// all reads whatever the link has sent, and returns all that it ever has.
func (p *peer) all() [][]byte {
	for {
		if _, err := p.read(time.Millisecond); err != nil {
			return p.seen
		}
	}
}

// dissected compares, for each message, every field that tshark finds among those listed.
func dissected(t *testing.T, messages [][]byte, want []tshark.Fields) {
	names := []string{
		"message_class", "message_type", "asp_identifier", "traffic_mode_type", "routing_context", "network_appearance",
		"status_type", "status_info", "error_code", "diagnostic_information", "heartbeat_data", "affected_point_code_mask",
		"affected_point_code_pc", "protocol_data_opc", "protocol_data_dpc", "protocol_data_si", "protocol_data_ni",
		"protocol_data_mp", "protocol_data_sls",
	}
	fields := []string{"_ws.expert"}
	for _, name := range names {
		fields = append(fields, "m3ua."+name)
	}
	var got []tshark.Fields
	for _, packet := range tshark.Dissect(t, "m3ua", messages, fields) {
		require.Empty(t, packet["_ws.expert"])
		found := tshark.Fields{"type": packet["m3ua.message_class"] + "/" + packet["m3ua.message_type"]}
		for _, name := range names[2:] {
			if value := packet["m3ua."+name]; value != "" {
				found[name] = value
			}
		}
		got = append(got, found)
	}
	require.Equal(t, want, got)
}

func TestInteropTsharkReadsTheASP(t *testing.T) {
	var messages [][]byte
	synctest.Test(t, func(t *testing.T) {
		r := dialled(t, Config{
			Endpoints:   []Endpoint{{RoutingKeys: []RoutingKey{{11, 0}, {12, 40000}}, NetworkAppearance: new(NetworkAppearance(7))}},
			TrafficMode: Override, ASPIdentifier: new(ASPIdentifier(5)), AuditInterval: time.Second,
		})
		p := r.connect(0)
		p.send(aspUpAck, aspActiveAck, beat+" 00090007 01020300", duna+apc(5, 0x03000010), data(1, 2, 0, na(8), rc(11)))
		r.sends(mtp3.Packet{OPC: 40000, DPC: 2, Service: 15, Network: mtp3.National, Priority: 1, SLS: 31, Data: []byte{1}})
		p.all() // or DAUD would overtake it
		pass(time.Second)
		p.send(dava + apc(0xff000000))
		pass(4 * time.Second)
		go func() { _ = r.Close() }()
		messages = p.all()
	})
	dissected(t, messages, []tshark.Fields{
		{"type": "3/1", "asp_identifier": "5"},
		{"type": "4/1", "traffic_mode_type": "1", "routing_context": "11,12"},
		{"type": "3/6", "heartbeat_data": "010203"},
		{
			"type": "0/0", "error_code": "21", "routing_context": "11", "network_appearance": "8",
			"diagnostic_information": "010001010000002c0200000800000008000600080000000b02100011000000010000000203020000",
		},
		{
			"type": "1/1", "network_appearance": "7", "routing_context": "12", "protocol_data_opc": "40000", "protocol_data_dpc": "2",
			"protocol_data_si": "15", "protocol_data_ni": "2", "protocol_data_mp": "1", "protocol_data_sls": "31",
		},
		{"type": "2/3", "network_appearance": "7", "routing_context": "11", "affected_point_code_mask": "0,3", "affected_point_code_pc": "5,16"},
		{"type": "3/3"},
		{"type": "3/2"},
	})
}

func TestInteropTsharkReadsTheSGP(t *testing.T) {
	var messages [][]byte
	synctest.Test(t, func(t *testing.T) {
		r := listening(t, Config{Endpoints: keyed(RoutingKey{Context: 4})})
		p, other := r.connect(0), r.connect(0)
		p.send(aspUp, aspActive+override+rc(4), daud+apc(2))
		other.send(aspUp+aspID(9), aspActive)
		other.hangUp()
		p.send(aspInactive+rc(4), aspDown)
		messages = p.all()
	})
	dissected(t, messages, []tshark.Fields{
		{"type": "3/4"},
		{"type": "0/1", "status_type": "1", "status_info": "2", "routing_context": "4"},
		{"type": "4/3", "traffic_mode_type": "1", "routing_context": "4"},
		{"type": "0/1", "status_type": "1", "status_info": "3", "routing_context": "4"},
		{"type": "2/2", "affected_point_code_mask": "0", "affected_point_code_pc": "2"},
		{"type": "0/1", "status_type": "2", "status_info": "2", "routing_context": "4", "asp_identifier": "9"},
		{"type": "0/1", "status_type": "2", "status_info": "3", "routing_context": "4", "asp_identifier": "9"},
		{"type": "0/1", "status_type": "1", "status_info": "4", "routing_context": "4"},
		{"type": "4/4", "routing_context": "4"},
		{"type": "3/5"},
	})
}

func TestInteropTsharkReadsRegistration(t *testing.T) {
	var messages [][]byte
	synctest.Test(t, func(t *testing.T) {
		c := registering(Registration{PointCode: 0xabcdef, Context: 9, Services: []mtp3.ServiceIndicator{mtp3.SCCP, mtp3.ISUP}})
		c.TrafficMode = Loadshare
		asp := dialled(t, c).connect(0)
		asp.send(aspUpAck)
		request := asp.all()[1]
		sgp := listening(t, noBeat).connect(0).up("")
		sgp.write(request)
		sgp.send(deregReq + rc(9))
		answers := sgp.all()
		messages = [][]byte{request, answers[2], answers[4]}
	})
	fields := []string{"_ws.expert"}
	for _, name := range []string{"message_type", "local_rk_identifier", "routing_context", "traffic_mode_type", "dpc_mask", "dpc_pc", "si", "registration_status", "deregistration_status"} {
		fields = append(fields, "m3ua."+name)
	}
	var got []string
	for _, packet := range tshark.Dissect(t, "m3ua", messages, fields) {
		var row string
		for _, field := range fields {
			row += packet[field] + "|"
		}
		got = append(got, row)
	}
	require.Equal(t, []string{"|1|1|9|2|0|11259375|3,5|||", "|2|1|9|||||0||", "|4||9||||||0|"}, got)
}
