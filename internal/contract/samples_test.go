package contract

import (
	"time"

	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// A host's own types that embed ours. A marshalling method on ours would be
// promoted, and take the host's fields away.
type (
	hostTrigger struct {
		ssf.Trigger `yaml:",inline"`
		Comment     string
	}
	hostRelease struct {
		Call ssf.CallID
		ssf.Release
	}
	hostStats struct {
		ssf.Stats
		Node string
	}
)

// samples are the values that commit 68829cf wrote to testdata/released.json and
// testdata/released.yaml, so they use only its API. Their octets are ASCII: its
// JSON lost most others.
func samples() map[string]any {
	caller := inap.Number{
		Digits: "312345678", Nature: inap.NatureNational, Plan: inap.PlanISDN, Presentation: inap.PresentationRestricted,
		Screening: inap.NetworkProvided, Indicator: true, Qualifier: inap.AdditionalCallingPartyNumber,
	}
	called := inap.International("81120123456")
	treatment := ssf.Treatment{Kind: ssf.RouteCall, Cause: inap.CauseCongestion, To: inap.National("0312345678")}
	trigger := ssf.Trigger{DP: inap.AnalysedInformation, Line: "0311112222", Digits: "0120", Key: 101, SCF: "freephone", OnFailure: treatment}
	details := inap.Details{
		CallingPartysCategory: inap.Some(inap.CategoryPayphone), TransmissionMedium: inap.Some(inap.MediumAudio),
		TerminalType: inap.Some(inap.TerminalDTMF), ForwardCallIndicators: "\x60\x01", ChargeAreaInformation: "12",
		GenericNumbers: []inap.Number{caller}, RedirectingPartyID: called,
		CS1: &inap.DetailsCS1{LocationNumber: inap.Number{Digits: "3"}},
		NTT: &inap.DetailsNTT{AdditionalTypeOfUser: []inap.TypeOfUser{{Kind: inap.MobileTypeTwo, Value: 4}}},
	}
	address := sccp.Address{PointCode: 7, SSN: 241, RouteOnGT: true, GlobalTitle: sccp.GlobalTitle{
		Digits: "8131234", Indicator: sccp.TitleFull, TranslationType: 9, NumberingPlan: sccp.E164, Nature: sccp.InternationalNumber,
	}}
	information := inap.InformationToSend{Inband: &inap.InbandInfo{
		Messages: []inap.Message{{ID: 5, Parts: []inap.VariablePart{{Integer: inap.Some[int32](0)}}}}, Duration: inap.Some[inap.Seconds](30),
	}}
	component := inap.Component{Type: inap.InvokeComponent, CorrelationID: inap.Some[int8](-1), Info: "\x02\x01\x05"}
	return map[string]any{
		"Trigger": trigger, "zero Trigger": ssf.Trigger{}, "Treatment": treatment,
		"Number": caller, "zero Number": inap.Number{}, "unchecked Number": inap.Number{Digits: "090-1111 0000", Nature: 126},
		"Details": details, "Address": address, "Server": ssf.Server{Address: sccp.Address{PointCode: 2, SSN: 241}, Priority: 1, Weight: 3},
		"Setup":     cpb.Setup{From: caller, To: called, Line: "a", Details: &details, Priority: true, Unavailable: "\x02\x11"},
		"Optionals": []inap.Optional[inap.Category]{{}, inap.Some(inap.CategoryUnknown), inap.Some[inap.Category](0xf1)},
		"Octets":    []inap.Octets{"", "8290", "12", "0x12", `{"Hex":"12"}`, "\x00\x7f"},
		"Causes":    map[inap.Cause]inap.CauseIndicators{inap.CauseUserBusy: "8291", 126: ""},
		"DPs":       []inap.DP{inap.OAnswer, inap.TBusy}, "DPSet": inap.DPs(inap.CollectedInfo, inap.OAnswer),
		"Capabilities": ssf.CanPlay | ssf.CanCharge, "ChargeEvents": inap.ChargeAreaInformationEvent | inap.CarrierInformationTransferEvent,
		"PointCodeFormat": mtp3.Japan, "Network": inap.Some(mtp3.National),
		"Timers": ssf.Timers{Tssf: 5 * time.Second, Audit: time.Hour}, "Limits": ssf.Limits{Dialogues: 1000, DialogueRate: 2.5, Triggers: 4},
		"Report": inap.CallInformationRequest{Types: []inap.InformationType{inap.InfoStopTime, inap.InfoReleaseCause}},
		"Event":  ssf.Event{Kind: ssf.SentEvent, At: time.Unix(1e9, 0).UTC(), Call: 1, Text: "Abort", Message: &ssf.Message{Type: tcap.Abort, Octets: []byte{0x67}}},

		"Route": ssf.Route{Leg: 2, To: called, From: caller, Served: true, Fault: ssf.FaultTimeout, Connect: &inap.Connect{
			DestinationRoutingAddress: []inap.Number{called}, CorrelationID: "8290",
			CS1: &inap.ConnectCS1{RouteList: []inap.Octets{"1", "ab"}, CallingPartysCategory: inap.Some(inap.CategoryPriority)},
		}},
		"Release": ssf.Release{Leg: 1, Cause: inap.CauseNormalClearing, Indicators: "8290", Fault: ssf.FaultFiltered,
			Farewell: &ssf.Farewell{Information: information, Charging: "12", Component: component}},
		"Join": ssf.Join{Caller: 1, Called: 2}, "Part": ssf.Part{Caller: 1, Called: 3},
		"Temporary":     ssf.Temporary{Segment: 2, Leg: 1, TemporaryConnection: inap.TemporaryConnection{Address: called, SCFID: "\x01"}},
		"JoinTemporary": ssf.JoinTemporary{Segment: 2, Leg: 1}, "ReleaseTemporary": ssf.ReleaseTemporary{Segment: 2, Cause: 31},
		"Charge":        ssf.Charge{Leg: 1, ChargingCharacteristics: inap.ChargingCharacteristics{NoCharge: inap.Some(false), Operator: "12"}},
		"WatchCharging": ssf.WatchCharging{Leg: 2, Type: "\x01", Mode: inap.Transparent},
		"Record":        ssf.Record{FurnishChargingInformation: inap.FurnishChargingInformation{Characteristics: "ab", NTT: &inap.CallRecordNTT{MBI: 3}}},
		"ApplyCharging": ssf.ApplyCharging{Request: 4, Leg: 1, Characteristics: "60"}, "ReportCharging": ssf.ReportCharging{Request: 4},
		"ConnectResource": ssf.ConnectResource{Leg: 1, Address: called, Indicators: "\x10"}, "DisconnectResource": ssf.DisconnectResource{Leg: 1},
		"Play": ssf.Play{Request: 5, Leg: 1, Information: information, Times: 2, Collecting: true}, "StopPlaying": ssf.StopPlaying{Request: 5, Leg: 1},
		"CollectDigits": ssf.CollectDigits{Have: "0120", Total: 10},
		"SendFacility":  ssf.SendFacility{Leg: 1, Component: component, Message: inap.MessageFacility},
		"Authorize": ssf.Authorize{AuthorizeOrigination: &inap.AuthorizeOrigination{Terminal: inap.PHSTerminal{
			Authentication: inap.AuthenticationNTT, EncipherKey: "1234", Subscriber: inap.Some(inap.PHSSubscriber{Class: inap.ClassPriority}),
		}}},
		"Done": ssf.Done{},

		"Stats": ssf.Stats{
			Calls: 1<<63 + 1, Outcomes: map[ssf.Fault]uint64{ssf.NoFault: 7, ssf.FaultCallData: 1}, TimerExpiries: map[string]uint64{"Tssf": 2},
			SCFs: []ssf.SCFStats{{
				Name: "freephone", Servers: []ssf.ServerStats{{Address: address, Status: mtp3.Status{Available: true, Congestion: 1}, Shed: 0.25}},
				Latency: ssf.Histogram{Count: 3, Sum: time.Second, AtMost: map[time.Duration]uint64{time.Millisecond: 1, time.Second: 3}},
			}},
			SCCP: sccp.Stats{Sent: 9},
			M3UA: m3ua.Stats{Sent: 9, Associations: []m3ua.AssociationStats{{Peer: "sctp://127.0.0.1:2905", State: m3ua.ASPActive, Queued: 80}}},
		},
		"Snapshot": ssf.Snapshot{
			Side: bcsm.Terminating, From: caller, To: called, Legs: []cpb.LegSnapshot{{ID: 2, Live: true, Point: "T_Active"}},
			Associations: []cpb.AssociationSnapshot{{
				Trigger: trigger, State: cpb.CSAActive, Relationship: dp.Control,
				Segments: []cpb.SegmentSnapshot{{ID: 1, State: cpb.Monitoring, View: cpb.Stable2Party, Legs: []inap.LegID{1, 2}}},
				Events:   []inap.BCSMEvent{{EventType: inap.TDisconnect, MonitorMode: inap.NotifyAndContinue, Leg: 2}},
			}},
			Timers: []cpb.TimerSnapshot{{Timer: cpb.NoAnswerTimer, Remaining: time.Minute}},
		},
		"host's Trigger": hostTrigger{trigger, "freephone"},
		"host's Release": hostRelease{7, ssf.Release{Leg: 1, Cause: inap.CauseUserBusy}},
		"host's Stats":   hostStats{ssf.Stats{Calls: 1}, "tokyo"},
	}
}
