package ssf

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/ber"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// These put a failure into words. A Code becomes a metric's label, so it takes
// from the peer only what has few values.

var dialogueEnded = Reason{Code: "ended", Detail: "the SCF has ended the dialogue"}

// maxShown bounds the peer's octets in a reason.
const maxShown = 32

// endOf explains the SCF's End or Abort to a report that it has cut off.
func (d *dialogue) endOf(m *tcap.Message) (Fault, Reason) {
	if m.Type == tcap.Abort {
		return FaultAborted, d.abortReason(m)
	}
	return NoFault, dialogueEnded
}

// abortReason explains an Abort from the SCF.
func (d *dialogue) abortReason(m *tcap.Message) Reason {
	switch p := &m.Dialogue; {
	case m.ProviderAbort:
		return Reason{Code: "p-abort-" + m.PAbortCause.String(), Detail: "P-Abort with the cause " + m.PAbortCause.String()}
	case p.Kind == tcap.AARE:
		return d.portionReason(p)
	case p.Kind == tcap.ABRT && p.FromProvider:
		return Reason{Code: "provider-abort", Detail: "the SCF's TCAP cannot accept our dialogue portion"}
	case len(p.UserInformation) > 0:
		shown := p.UserInformation[:min(len(p.UserInformation), maxShown)]
		return Reason{Code: "u-abort", Detail: fmt.Sprintf("U-Abort with the user information %x", shown)}
	}
	return Reason{Code: "u-abort", Detail: "U-Abort with no cause"}
}

// portionReason explains a dialogue portion that ends its dialogue.
func (d *dialogue) portionReason(p *tcap.DialoguePortion) Reason {
	ours := ber.FormatOID(d.server.scf.context(d.opening))
	theirs := ber.FormatOID(p.Context[:min(len(p.Context), maxShown)])
	switch {
	case p.Kind != tcap.AARE || !p.Rejected && !p.UnknownVersion:
		return Reason{Code: "faulty-dialogue-portion", Detail: fmt.Sprintf("the dialogue portion (%v) is faulty or out of place", p.Kind)}
	case p.UnknownVersion, p.FromProvider && p.Diagnostic == tcap.NoCommonDialoguePortion:
		return Reason{Code: "no-common-dialogue-portion", Detail: "the SCF's TCAP has no protocol version in common with ours"}
	case p.Diagnostic == tcap.ContextNotSupported || theirs != ours:
		return Reason{Code: "context-refused", Detail: "the SCF refused the application context " + ours + ", and offers " + theirs}
	}
	return Reason{Code: "dialogue-refused", Detail: "the SCF refused a dialogue in the application context " + ours + ", and gave no reason"}
}

// answerReason explains an error, a reject or a result that ends a dialogue.
func (d *dialogue) answerReason(c *tcap.Component) Reason {
	switch c.SentAs() {
	case tcap.ReturnError:
		// An error that TCAP finds out of place still tells what the SCF thinks.
		code, known := d.profile().LookupError(inap.Code(c.Code))
		if !known || c.GlobalCode != nil || c.Type == tcap.Invalid && c.Problem < tcap.UnrecognizedErrorID {
			return Reason{Code: "unknown-error", Detail: fmt.Sprintf("the SCF answered with error %d, which profile %v lacks", c.Code, d.profile())}
		}
		detail := "the SCF answered with the error " + code.String()
		if syntax, err := d.profile().ErrorSyntax(code); err == nil {
			fields, _ := syntax.Describe(c.Parameter)
			for _, f := range fields {
				detail += " (" + f.Value + ")"
			}
		}
		return Reason{Code: code.String(), Refusal: code, Detail: detail}
	case tcap.Reject:
		return Reason{Code: "reject-" + c.Problem.String(), Detail: "the SCF rejected a component of ours: " + c.Problem.String()}
	}
	return Reason{Code: "unexpected-result", Detail: "the SCF sent a result, which no operation of ours has"}
}

// refusalReason explains why we refuse a component. op is zero if it names no
// operation that an SCF has.
func refusalReason(op inap.Operation, err error) Reason {
	code := "refused-component"
	if op != 0 {
		code = "refused-" + op.String()
	}
	if fault, ok := errors.AsType[*inap.DecodeError](err); ok {
		// The path's names are the schema's. Its numbers are the peer's.
		for name := range strings.SplitSeq(fault.Field, ".") {
			if name != "" && !strings.ContainsAny(name[:1], "0123456789-[") {
				code += "." + name
			}
		}
	}
	return Reason{Code: code, Detail: "we refused " + err.Error()}
}

func returnReason(cause sccp.ReturnCause) Reason {
	return Reason{
		Code:   "returned-" + strings.ReplaceAll(cause.String(), " ", "-"),
		Detail: "the network returned our message: " + cause.String(),
	}
}

func sendReason(err error) Reason {
	if errors.Is(err, mtp3.ErrQueueFull) {
		return Reason{Code: "queue-full", Detail: err.Error()}
	}
	return Reason{Code: "no-route", Detail: err.Error()}
}

// whyUnready names the SCFs that have no reachable server, and the cause.
func (n *Node) whyUnready() error {
	var names []string
	for _, name := range slices.Sorted(maps.Keys(n.scfs)) {
		s := n.scfs[name]
		if s.reachable(n.endpoint) {
			continue
		}
		var addresses []string
		for _, v := range s.servers() {
			addresses = append(addresses, v.Address.String())
		}
		names = append(names, fmt.Sprintf("%v (%s)", s, strings.Join(addresses, "; ")))
	}
	if names == nil {
		return errors.New("the SCFs became reachable too late")
	}
	return fmt.Errorf("%s is still unreachable: %w", strings.Join(names, " and "), linkTrouble(n.config.Link))
}

// linkTrouble says what a link knows of why it has no way to a server.
func linkTrouble(link mtp3.Link) (trouble error) {
	stats, ok := transport.Stats(link)
	if !ok {
		return errors.New("the link has no way there")
	}
	for _, a := range stats.Associations {
		err := fmt.Errorf("%s is %v", a.Peer, a.State)
		switch {
		case a.State == m3ua.ASPActive:
			err = fmt.Errorf("%s is active, but the network reports the point code or its subsystem unavailable", a.Peer)
		case a.LastError != nil:
			err = fmt.Errorf("%s: %w", a.Peer, a.LastError)
		}
		if trouble != nil {
			err = fmt.Errorf("%w; %w", trouble, err)
		}
		trouble = err
	}
	return cmp.Or(trouble, errors.New("the link has no association"))
}
