package m3ua

import (
	"errors"
	"fmt"
	"log/slog"
)

// diagnosticLength is how much of an offending message ERR quotes (RFC 4666 §3.8.1).
const diagnosticLength = 40

// receive, without the lock, handles one message.
func (a *association) receive(raw []byte) {
	m, err := parse(raw)
	if err == nil && m.Type == msgDATA {
		a.receiveData(m)
		return
	}
	l := a.link
	l.mu.Lock()
	a.pace.heard = true
	switch {
	case a.err != nil:
	case a.queue.sealed:
		if err == nil && m.Type == msgASPDNAck {
			a.left()
		} else if err == nil && m.Type == msgDEREGRSP {
			a.deregistered(m)
		}
	case err != nil:
		l.stats.Malformed++
		a.reject(raw, newError(err.code), err.Error())
	default:
		a.dispatch(m)
	}
	l.mu.Unlock()
	l.report()
}

// unreadable, without the lock, handles a message that could not be read whole.
func (a *association) unreadable(start []byte, err error) {
	l := a.link
	l.mu.Lock()
	defer l.mu.Unlock()
	a.reject(start, newError(protocolError), err.Error())
	if errors.Is(err, errFraming) {
		l.stats.Malformed++
		a.seal()
	} else {
		l.stats.Oversized++
	}
}

func (a *association) dispatch(m Message) {
	switch m.Type {
	case msgERR:
		a.peerError(m)
	case msgBEAT:
		a.send(newMessage(msgBEATAck).value(m.raw[headerLength:])) // §3.5.6
	case msgBEATAck:
		a.beatAnswered()
	case msgNTFY:
		a.notified(m)
	case msgASPUPAck, msgASPDNAck, msgASPACAck, msgASPIAAck:
		a.acknowledged(m)
	case msgASPUP, msgASPDN, msgASPAC, msgASPIA:
		a.requested(m)
	case msgDUNA, msgDAVA, msgDRST, msgSCON, msgDUPU, msgDAUD:
		a.networkManagement(m)
	default:
		a.keyManagement(m)
	}
}

// receiveData runs without the lock.
func (a *association) receiveData(m Message) {
	l := a.link
	p, _ := m.Packet()
	l.mu.Lock()
	a.pace.heard, a.pace.sentData = true, true
	if l.closed || a.err != nil || !a.admitData(m) {
		l.mu.Unlock()
		return
	}
	l.stats.Received++
	shared, via := l.learn(a, m, p)
	hasNews := l.news.any()
	l.mu.Unlock()

	if hasNews {
		l.report() // a Resume comes before the packets that follow from it
	}
	if shared != nil {
		shared.enter(via)
		defer shared.leave()
	}
	l.user.Receive(p)
}

func (a *association) admitData(m Message) bool {
	if !a.checkAppearance(m) {
		return false
	}
	context := m.word(tagRoutingContext)
	served := a.answers && a.link.config.Role != IPSPDoubleExchange
	switch {
	case a.asks && a.own.receives(context), served && a.peer.activeIn(context) != nil:
		return true
	case served && a.blocked && a.peer.up:
		return true // it was on its way before the peer knew
	case a.asks && !a.own.knows(context), !a.asks && a.state == ASPActive && a.peer.memberOf(context) == nil:
		a.refuse(m, invalidRoutingContext)
	case a.answers:
		a.refuse(m, unexpectedMessage)
	default:
		a.link.stats.Unexpected++ // an inactive ASP discards silently (§3.8.1)
	}
	return false
}

func (a *association) checkAppearance(m Message) bool {
	want, got := a.endpoint.appearance, m.word(tagNetworkAppearance)
	if want.set && got.set && got != want {
		a.refuse(m, invalidNetworkAppearance)
		return false
	}
	return true
}

func newError(code errorCode) encoder { return newMessage(msgERR).word(tagErrorCode, some(code)) }

// refuse answers a well-formed message with ERR.
func (a *association) refuse(m Message, code errorCode) {
	a.refuseContexts(m, code, m.find(tagRoutingContext))
}

// refuseContexts is refuse, for some of the message's routing contexts.
func (a *association) refuseContexts(m Message, code errorCode, contexts []byte) {
	e := newError(code).octets(tagRoutingContext, contexts[:min(len(contexts), 4*maxContexts)])
	if code == invalidNetworkAppearance {
		e = e.echo(m, tagNetworkAppearance)
	}
	a.link.stats.Unexpected++
	a.reject(m.raw, e, fmt.Sprintf("%v: %v", m.Type, code))
}

// reject never answers an ERR, or two ends could exchange them for ever. The log
// leaves out the octets, which may hold a subscriber's number.
func (a *association) reject(raw []byte, e encoder, reason string) {
	a.link.log(&a.link.journal.input, slog.LevelWarn, "message refused", a.name, slog.String("reason", reason))
	if len(raw) < 4 || typeOf(raw) != msgERR {
		a.send(e.octets(tagDiagnostic, raw[:min(len(raw), diagnosticLength)]))
	}
}
