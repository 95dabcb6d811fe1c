package scf

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/transport/tcap"
)

// validIn has the SCF's precondition of each operation that §9.4.3 models.
// ReleaseCall has none, since §11.49.1 allows it in every phase of a call.
var validIn = map[inap.Operation]state{
	inap.OpConnect:                                 preparing,
	inap.OpContinue:                                preparing,
	inap.OpRequestReportBCSMEvent:                  preparing,
	inap.OpRequestNotificationChargingEvent:        preparing,
	inap.OpSendChargingInformation:                 preparing,
	inap.OpEstablishTemporaryConnection:            preparing,
	inap.OpInitiateTemporaryConnections:            preparing,
	inap.OpMoveLeg:                                 preparing,
	inap.OpMergeCallSegments:                       preparing,
	inap.OpDisconnectForwardConnection:             interacting,
	inap.OpDisconnectForwardConnectionWithArgument: interacting,
}

// check says why §9 does not let the SCF send an operation now.
func (m *model) check(profile *inap.Profile, arg inap.Argument) error {
	op, id := arg.Operation(), m.subject(arg)
	if _, modelled := profile.Define(inap.OpEntityReleased); !modelled {
		return m.checkResumption(op, id)
	}
	if want, ok := validIn[op]; ok && m.state(id) != want {
		return fmt.Errorf("%v needs the state %q, and CS %d is in %q (§9.4.3)", op, want, id, m.state(id))
	}
	switch op := arg.(type) {
	case *inap.Continue, *inap.DisconnectForwardConnection:
		rest := *m
		if rest.enter(id, controlIdle); !rest.idle() {
			return fmt.Errorf("%v is for a call with one segment (table 8-3)", arg.Operation())
		}
	case *inap.MoveLeg:
		return m.checkTarget(op.Target, reserving)
	case *inap.MergeCallSegments:
		return m.checkTarget(op.Target, reserving, preparing)
	case *inap.InitiateTemporaryConnections:
		if slices.ContainsFunc(op.Connections, func(c inap.ITCParameters) bool { return m.state(c.NewSegment) != controlIdle }) {
			return errors.New("a new segment needs an id that is not in use (annex B)")
		}
	}
	return nil
}

// checkResumption is the one rule of §9.4 that also holds for the profiles that
// do not rest on JT-Q1238.2-b.
func (m *model) checkResumption(op inap.Operation, id inap.SegmentID) error {
	resumes := op == inap.OpConnect || op == inap.OpContinue || op == inap.OpCollectInformation || op == inap.OpAuthorizeOrigination
	if s := m.state(id); resumes && s != preparing && s != interacting {
		return fmt.Errorf("%v needs a call that waits for instructions (§9.4)", op)
	}
	return nil
}

func (m *model) checkTarget(id inap.SegmentID, valid ...state) error {
	if id = cmp.Or(id, inap.InitialSegment); !slices.Contains(valid, m.state(id)) {
		return fmt.Errorf("CS %d cannot take a leg in the state %q (§9.4.3)", id, m.state(id))
	}
	return nil
}

// checkComponent finds what is wrong with c in any state.
func checkComponent(profile *inap.Profile, c *Component) error {
	switch c.Type {
	case tcap.Invoke:
		op, ok := profile.Define(c.Operation)
		if !ok || op.From != inap.SCF {
			return fmt.Errorf("in profile %v it has no %v", profile, c)
		}
		if c.Argument == nil {
			_, err := profile.ParseArgument(c.Operation, c.Parameter)
			return fmt.Errorf("%v: %w", c, err)
		}
	case tcap.ReturnError, tcap.Reject:
	case tcap.Invalid:
		return errors.New("raw octets are not checked")
	default:
		return errors.New("no operation of an SSF has a result")
	}
	return nil
}

func hasRefusal(components []Component) bool {
	return slices.ContainsFunc(components, func(c Component) bool { return c.Refusal() })
}

func (d *Dialogue) checkPrimitive(kind tcap.MessageType, components []Component) error {
	switch {
	case kind == tcap.Abort && len(components) > 0:
		return errors.New("an abort carries no component")
	case kind == tcap.Continue && hasRefusal(components):
		return errors.New("errors and rejects go in TC-END (§15.1.1.2.1)")
	case kind == tcap.Continue && d.tc.State() == tcap.InitiationSent:
		return errors.New("the SSF has not replied to the TC-BEGIN yet")
	}
	return nil
}
