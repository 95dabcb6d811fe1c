package scenario

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
)

// sight is an action as a file sees it.
type sight struct {
	name   string
	fields []field
	// operation, if set, lends the action its fields too. argument has their
	// values, or is nil.
	operation inap.Operation
	argument  inap.Argument
}

// actions has one of each type that see knows.
var actions = []ssf.Action{
	ssf.Route{}, ssf.Release{}, ssf.Join{}, ssf.Part{}, ssf.Temporary{}, ssf.JoinTemporary{}, ssf.ReleaseTemporary{},
	ssf.Charge{}, ssf.WatchCharging{}, ssf.Record{}, ssf.ApplyCharging{}, ssf.ReportCharging{},
	ssf.ConnectResource{}, ssf.DisconnectResource{}, ssf.Play{}, ssf.StopPlaying{}, ssf.CollectDigits{},
	ssf.SendFacility{}, ssf.Authorize{}, ssf.ServiceLost{}, ssf.Unreported{}, ssf.Done{},
}

// see is the table of actions. Types that share a name differ in their fields.
func see(action ssf.Action) sight {
	switch a := action.(type) {
	case ssf.Route:
		return seeRoute(a)
	case ssf.Release:
		return seeRelease(a)
	case ssf.Join:
		return seen("join", is("caller", legID, a.Caller), is("called", legID, a.Called))
	case ssf.Part:
		return seen("part", is("caller", legID, a.Caller), is("called", legID, a.Called))
	case ssf.Temporary:
		return seen("temporary", segment(a.Segment), number("to", a.Address), leg(a.Leg), hexadecimal("correlationID", a.CorrelationID),
			hexadecimal("scfID", a.SCFID), hexadecimal("carrierInformationTransfer", a.CarrierInformationTransfer))
	case ssf.JoinTemporary:
		return seen("join", segment(a.Segment), leg(a.Leg))
	case ssf.ReleaseTemporary:
		return seen("release", segment(a.Segment), causeField(a.Cause))
	case ssf.Charge:
		s := seen("charge", leg(a.Leg), flag("free", a.NoCharge.Value), hexadecimal("octets", a.Operator))
		return lend(s, inap.OpSendChargingInformation, &inap.SendChargingInformation{Characteristics: a.ChargingCharacteristics, PartyToCharge: a.Leg})
	case ssf.WatchCharging:
		return seen("watch", leg(a.Leg), hexadecimal("type", a.Type), is("mode", inap.ParseMonitorMode, a.Mode))
	case ssf.Record:
		return lend(seen("record", hexadecimal("octets", a.Characteristics)), inap.OpFurnishChargingInformation, &a.FurnishChargingInformation)
	case ssf.ApplyCharging:
		return seen("apply-charging", leg(a.Leg), request(a.Request), hexadecimal("octets", a.Characteristics))
	case ssf.ReportCharging:
		return seen("report-charging", request(a.Request))
	case ssf.ServiceLost:
		return seen("lost", is("key", serviceKey, a.Key), is("fault", fault, a.Fault), reason(a.Reason))
	case ssf.Unreported:
		return seeUnreported(a)
	case ssf.ConnectResource:
		return seen("connect-resource", leg(a.Leg), number("to", a.Address), hexadecimal("indicators", a.Indicators))
	case ssf.DisconnectResource:
		return seen("disconnect-resource", leg(a.Leg))
	case ssf.Play:
		return announcing(seen("play", leg(a.Leg), request(a.Request), is("times", count, a.Times),
			flag("collecting", a.Collecting), flag("help", a.Help), flag("may-answer", a.AnswerAllowed)), a.Information)
	case ssf.StopPlaying:
		return seen("stop", leg(a.Leg), request(a.Request))
	case ssf.CollectDigits:
		return seen("collect", is("have", digits, a.Have), is("total", count, a.Total))
	case ssf.SendFacility:
		return seen("facility", append(componentFields(a.Component), leg(a.Leg), is("message", dss1Message, a.Message))...)
	case ssf.Authorize:
		return lend(seen("authorize"), inap.OpAuthorizeOrigination, a.AuthorizeOrigination)
	case ssf.Done:
		return seen(done)
	}
	return seen(fmt.Sprintf("%T", action))
}

func seeRoute(a ssf.Route) sight {
	s := seen("route", leg(a.Leg), number("to", a.To), number("from", a.From),
		flag("served", a.Served), flag("supervised", a.Supervised), is("fault", fault, a.Fault), reason(a.Reason))
	if a.Connect != nil && len(a.Connect.DestinationRoutingAddress) == 0 { // it cannot be coded without one
		whole := *a.Connect
		whole.DestinationRoutingAddress, a.Connect = []inap.Number{a.To}, &whole
	}
	return lend(s, inap.OpConnect, a.Connect)
}

func seeRelease(a ssf.Release) sight {
	farewell := cmp.Or(a.Farewell, new(ssf.Farewell))
	s := seen("release", leg(a.Leg), causeField(a.Cause), is("fault", fault, a.Fault), reason(a.Reason),
		hexadecimal("indicators", inap.Octets(a.Indicators)), hexadecimal("charging", farewell.Charging))
	s.fields = append(s.fields, componentFields(farewell.Component)...)
	return announcing(s, farewell.Information)
}

func seeUnreported(a ssf.Unreported) sight {
	var report string
	var result inap.Octets
	if a.Report != nil {
		report = a.Report.Operation().String()
	}
	if op, ok := a.Report.(*inap.ApplyChargingReport); ok {
		result = op.CallResult
	}
	return seen("unreported", is("key", serviceKey, a.Key), request(a.Request), wordField("report", report),
		hexadecimal("result", result), is("fault", fault, a.Fault), reason(a.Reason))
}

func reason(r ssf.Reason) field { return wordField("reason", r.Code) }

// wordField compares a name, whatever its letter case.
func wordField(key, value string) field {
	f := is(key, name, strings.ToLower(value))
	f.value = value
	return f
}

// announcing lends an action the fields of what it is to play.
func announcing(s sight, information inap.InformationToSend) sight {
	var op *inap.PlayAnnouncement
	if !information.IsZero() {
		op = &inap.PlayAnnouncement{Interaction: inap.Interaction{Information: information}}
	}
	return lend(s, inap.OpPlayAnnouncement, op)
}

var dss1Message = oneOf(map[string]inap.DSS1Message{
	"alerting": inap.MessageAlerting, "setup": inap.MessageSetup, "connect": inap.MessageConnect,
	"disconnect": inap.MessageDisconnect, "release": inap.MessageRelease, "release-complete": inap.MessageReleaseComplete,
	"facility": inap.MessageFacility,
})

func componentFields(c inap.Component) []field {
	id := is("correlation", correlation, c.CorrelationID)
	id.value = fmt.Sprint(c.CorrelationID.Value)
	return []field{is("type", componentType, c.Type), id, hexadecimal("info", c.Info), hexadecimal("relayed", c.Relayed)}
}

const done = "done"

func seen(name string, fields ...field) sight { return sight{name: name, fields: fields} }

func lend[T any, A interface {
	*T
	inap.Argument
}](s sight, op inap.Operation, arg A) sight {
	if s.operation = op; arg != nil {
		s.argument = arg
	}
	return s
}

func (s sight) String() string {
	words := []string{s.name}
	for _, f := range s.fields {
		if !f.zero {
			words = append(words, f.key+"="+f.value)
		}
	}
	return strings.Join(words, " ")
}

// field is one of an action's, with the way to compare it with what a file says.
type field struct {
	key, value string
	zero       bool
	equals     func(text string) (bool, error)
}

func is[T comparable](key string, parse func(string) (T, error), value T) field {
	var zero T
	return field{key: key, value: fmt.Sprint(value), zero: value == zero, equals: func(text string) (bool, error) {
		if strings.EqualFold(text, absent) {
			return value == zero, nil
		}
		want, err := parse(text)
		return want == value, err
	}}
}

func leg(id inap.LegID) field                     { return is("leg", legID, id) }
func request(id ssf.RequestID) field              { return is("request", requestID, id) }
func segment(id inap.SegmentID) field             { return is("cs", segmentID, id) }
func flag(key string, value bool) field           { return is(key, truth, value) }
func hexadecimal(key string, o inap.Octets) field { return is(key, octets, o) }

// causeField shows the cause by its number, which is how a file gives it.
func causeField(c inap.Cause) field {
	f := is("cause", cause, c)
	f.value = strconv.Itoa(int(c))
	return f
}

// number compares the digits and, if the file writes a +, the nature too.
func number(key string, n inap.Number) field {
	f := is(key, digits, n.Digits)
	sameDigits := f.equals
	f.equals = func(text string) (bool, error) {
		want, _ := inap.ParseWritten(text)
		same, err := sameDigits(text)
		return same && (want.Nature != inap.NatureInternational || n.Nature == want.Nature), err
	}
	return f
}

// isNotice reports whether an action only informs the host. A file need not name
// those, so it stays valid when the node learns to say more.
func isNotice(action ssf.Action) bool {
	switch a := action.(type) {
	case ssf.ServiceLost, ssf.Unreported:
		return true
	case ssf.WatchCharging:
		return a.Mode == inap.Transparent
	}
	return false
}
