package main

import (
	"fmt"
	"strings"
	"time"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/transport/tcap"
)

// prepaid is the service logic for one account, which makes one call at a time.
type prepaid struct {
	pin     string
	credit  time.Duration
	records chan string
}

const enterPIN inap.MessageID = 1

func (p *prepaid) Receive(d *scf.Dialogue, m *scf.Message) {
	for _, c := range m.Components {
		if reply, ok := c.Result.(*inap.ReceivedInformation); ok {
			check(d.Send(p.authorize(reply.Digits)...))
		}
		switch op := c.Argument.(type) {
		case *inap.InitialDP:
			check(d.Send(&inap.ConnectToResource{}, &inap.PromptAndCollectUserInformation{
				Interaction: inap.Interaction{Information: inap.InformationToSend{
					Inband: &inap.InbandInfo{Messages: []inap.Message{{ID: enterPIN}}},
				}},
				Collect: inap.CollectedDigits{Minimum: 5, Maximum: 9, EndOfReply: "#"},
			}))
		case *inap.ApplyChargingReport:
			// A report that comes alone says that the granted time has run out.
			if p.credit -= decodeTime(op.CallResult); len(m.Components) == 1 && m.Type == tcap.Continue {
				check(d.Send(&inap.ReleaseCall{Cause: inap.CauseNormalUnspecified.Indicators()}))
			}
		case *inap.CallInformationReport:
			p.records <- p.record(op)
		case *inap.EventReportBCSM: // a party has hung up, and both reports have come
			check(d.Send(&inap.ReleaseCall{Cause: inap.CauseNormalClearing.Indicators()}))
		}
	}
}

// authorize answers the PIN.
func (p *prepaid) authorize(keyed string) []inap.Argument {
	if strings.TrimSuffix(keyed, "#") != p.pin {
		return []inap.Argument{&inap.ReleaseCall{Cause: inap.CauseCallRejected.Indicators()}}
	}
	return []inap.Argument{
		&inap.DisconnectForwardConnection{},
		&inap.RequestReportBCSMEvent{Events: []inap.BCSMEvent{
			{EventType: inap.ODisconnect, MonitorMode: inap.Interrupted, Leg: inap.Leg1},
			{EventType: inap.ODisconnect, MonitorMode: inap.Interrupted, Leg: inap.Leg2},
		}},
		&inap.ApplyCharging{Characteristics: encodeTime(p.credit), SendCalculation: true},
		&inap.CallInformationRequest{Types: []inap.InformationType{
			inap.InfoCalledAddress, inap.InfoConnectedElapsedTime, inap.InfoStopTime, inap.InfoReleaseCause,
		}},
		&inap.Continue{},
	}
}

func (p *prepaid) record(report *inap.CallInformationReport) string {
	text := "Call record\n"
	for _, item := range report.Items {
		switch item.Type {
		case inap.InfoCalledAddress:
			text += fmt.Sprintf("  called       %v\n", item.CalledAddress)
		case inap.InfoConnectedElapsedTime:
			text += fmt.Sprintf("  connected    %v\n", item.ConnectedElapsed.Duration())
		case inap.InfoStopTime:
			ended, _ := item.StopTime.In(time.Local)
			text += fmt.Sprintf("  ended        %v\n", ended.Format(time.DateTime))
		case inap.InfoReleaseCause:
			text += fmt.Sprintf("  cause        %d\n", item.ReleaseCause.Cause())
		}
	}
	return text + fmt.Sprintf("  credit left  %v\n", p.credit)
}
