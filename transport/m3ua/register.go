package m3ua

import (
	"encoding/binary"
	"errors"
	"fmt"
	"log/slog"
	"slices"

	"github.com/gossf/gossf/transport/mtp3"
)

// Registration is a routing key for an ASP to register (RFC 4666 §4.4.1). That
// is done after every ASP Up, and tried again every AckTimeout if it is refused.
// The key is deregistered when the link is closed or the endpoint removed.
type Registration struct {
	// PointCode is this end's own, the DPC of the traffic that it asks for.
	PointCode mtp3.PointCode
	// Context is the routing context to propose. Zero leaves it to the peer.
	Context RoutingContext
	// Services limits the key to some user parts. If it is empty, it is for all.
	Services []mtp3.ServiceIndicator
}

// maxService is the greatest service indicator, which has 4 bits in MTP3.
const maxService = 15

func checkRegistrations(registrations []Registration, keys []RoutingKey) error {
	if len(registrations)+len(keys) > maxContexts {
		return fmt.Errorf("with the RoutingKeys, there are more than %d", maxContexts)
	}
	keys = slices.Clone(keys)
	for _, r := range registrations {
		switch {
		case r.PointCode == 0 || r.PointCode > pointCodeBits:
			return fmt.Errorf("point code %d is not from 1 to %d", r.PointCode, pointCodeBits)
		case slices.ContainsFunc(keys, func(k RoutingKey) bool { return k.PointCode == r.PointCode }):
			return fmt.Errorf("point code %d is given twice", r.PointCode)
		case r.Context != 0 && slices.ContainsFunc(keys, func(k RoutingKey) bool { return k.Context == r.Context }):
			return fmt.Errorf("context %d is given twice", r.Context)
		case len(r.Services) > maxService || slices.ContainsFunc(r.Services, func(s mtp3.ServiceIndicator) bool { return s == 0 || s > maxService }):
			return fmt.Errorf("%v are not the service indicators of user parts, from 1 to %d", r.Services, maxService)
		}
		keys = append(keys, RoutingKey{r.Context, r.PointCode})
	}
	return nil
}

// register sends REG REQ for the keys that need it, and reports whether there
// were any (§3.6.1). A key's local identifier is its place in the list, from 1.
func (a *association) register() (sent bool) {
	request := newMessage(msgREGREQ)
	for i, s := range a.own.servers {
		if s.activity != unregistered {
			continue
		}
		var services []byte
		for _, service := range s.registration.Services {
			services = append(services, byte(service))
		}
		key := newGroup().word(tagLocalKey, some(uint32(i+1))).word(tagRoutingContext, unlessZero(s.registration.Context)).
			word(tagTrafficMode, unlessZero(a.link.config.TrafficMode)).word(tagDestination, some(s.pointCode)).
			word(tagNetworkAppearance, a.endpoint.appearance).octets(tagServiceIndicators, services)
		request, sent = request.octets(tagRoutingKey, key.b), true
	}
	if sent {
		a.send(request)
	}
	return sent
}

// registered handles REG RSP (§3.6.2).
func (a *association) registered(m Message) {
	results, ok := a.groups(m, tagRegistrationResult, tagLocalKey, tagRegistrationStatus, tagRoutingContext)
	if !ok {
		return
	}
	var progress bool
	var refusals []error
	for _, result := range results {
		i := result.word(tagLocalKey).value - 1
		if i >= uint32(len(a.own.servers)) || a.own.servers[i].registration == nil {
			a.refuse(m, invalidParameterValue)
			continue
		}
		s, context := &a.own.servers[i], result.word(tagRoutingContext)
		switch status := registrationStatus(result.word(tagRegistrationStatus).value); {
		case s.activity != unregistered: // the answer to a repeated request
		case status == successfullyRegistered, status == keyAlreadyRegistered && context.value != 0:
			s.context, s.activity, progress = context, wanted, true
			a.log(slog.LevelInfo, "routing key registered", slog.Any("pointCode", s.pointCode), slog.Any("context", context.value))
		default:
			refusals = append(refusals, fmt.Errorf("the peer refused to register point code %d: %v", s.pointCode, status))
		}
	}
	if err := errors.Join(refusals...); err != nil {
		if last := a.trouble.refusal; last == nil || last.Error() != err.Error() {
			a.log(slog.LevelWarn, "registration refused", slog.Any("error", err))
		}
		a.refused(err)
	}
	if progress {
		a.ask()
	}
}

// unregister forgets the listed contexts of registered keys, or all of them.
func (o *ownState) unregister(contexts []byte) {
	for i := range o.servers {
		if s := &o.servers[i]; s.registration != nil && s.activity == wanted && s.listedIn(contexts) {
			s.context, s.activity = optional{}, unregistered
		}
	}
}

// deregister gives the keys up, which only an inactive ASP may do (§4.4.2). The
// peer handles the messages in order, so there is no need to wait in between.
func (a *association) deregister() {
	var contexts []byte
	for _, s := range a.own.servers {
		if s.registration != nil {
			contexts = appendContext(contexts, s.context)
		}
	}
	if contexts != nil {
		a.send(newMessage(msgASPIA).octets(tagRoutingContext, contexts))
		a.send(newMessage(msgDEREGREQ).octets(tagRoutingContext, contexts))
	}
}

// deregistered handles DEREG RSP (§3.6.4).
func (a *association) deregistered(m Message) {
	results, _ := a.groups(m, tagDeregistrationResult, tagRoutingContext, tagDeregistrationStatus)
	for _, result := range results {
		context := slog.Any("context", result.word(tagRoutingContext).value)
		if status := deregistrationStatus(result.word(tagDeregistrationStatus).value); status == successfullyDeregistered {
			a.log(slog.LevelInfo, "routing key deregistered", context)
		} else {
			a.log(slog.LevelWarn, "deregistration refused", context, slog.String("reason", status.String()))
		}
	}
}

// keyManagement handles the RKM messages (§4.4).
func (a *association) keyManagement(m Message) {
	registers := len(a.endpoint.registrations) > 0
	serves := a.answers && (a.peer.up || a.singleExchange() && a.own.up)
	switch {
	case !registers && !a.answers:
		a.refuse(m, unsupportedMessageClass)
	case m.Type == msgREGRSP && registers && a.own.up:
		a.registered(m)
	case m.Type == msgREGREQ && serves:
		a.peerRegisters(m)
	case m.Type == msgDEREGREQ && serves:
		a.peerDeregisters(m)
	default:
		a.refuse(m, unexpectedMessage)
	}
}

// newGroup encodes parameters that are the value of another.
func newGroup() encoder { return encoder{} }

// groups returns each parameter with the tag as if it were a message, so that
// those within it can be found. It refuses m if one is wrong.
func (a *association) groups(m Message, tag Tag, mandatory ...Tag) (groups []Message, ok bool) {
	for p := range m.Parameters() {
		if p.Tag != tag {
			continue
		}
		g := Message{Type: m.Type, raw: slices.Concat(m.raw[:headerLength], p.Value)}
		var code errorCode
		switch {
		case g.checkParameters() != nil:
			code = parameterFieldError
		case slices.ContainsFunc(mandatory, func(t Tag) bool { return g.find(t) == nil }):
			code = missingParameter
		case len(groups) == maxContexts:
			code = invalidParameterValue
		default:
			groups = append(groups, g)
			continue
		}
		a.refuse(m, code)
		return nil, false
	}
	return groups, true
}

// registrationStatus is the outcome of REG REQ for one key (§3.6.2).
type registrationStatus uint32

const (
	successfullyRegistered registrationStatus = iota
	registrationUnknownError
	invalidDPC
	invalidKeyAppearance
	invalidRoutingKey
	registrationDenied
	noUniqueRouting
	keyNotProvisioned
	noResourcesForKey
	unsupportedKeyField
	unsupportedKeyMode
	keyChangeRefused
	keyAlreadyRegistered
)

var registrationNames = []string{
	successfullyRegistered:   "Successfully Registered",
	registrationUnknownError: "Unknown",
	invalidDPC:               "Invalid DPC",
	invalidKeyAppearance:     "Invalid Network Appearance",
	invalidRoutingKey:        "Invalid Routing Key",
	registrationDenied:       "Permission Denied",
	noUniqueRouting:          "Cannot Support Unique Routing",
	keyNotProvisioned:        "Routing Key not Currently Provisioned",
	noResourcesForKey:        "Insufficient Resources",
	unsupportedKeyField:      "Unsupported RK parameter Field",
	unsupportedKeyMode:       "Unsupported/Invalid Traffic Handling Mode",
	keyChangeRefused:         "Routing Key Change Refused",
	keyAlreadyRegistered:     "Routing Key Already Registered",
}

func (s registrationStatus) String() string { return statusName(registrationNames, uint32(s)) }

// deregistrationStatus is the outcome of DEREG REQ for one context (§3.6.4).
type deregistrationStatus uint32

const (
	successfullyDeregistered deregistrationStatus = iota
	deregistrationUnknownError
	unknownContext
	deregistrationDenied
	notRegistered
	stillActive
)

var deregistrationNames = []string{
	successfullyDeregistered:   "Successfully Deregistered",
	deregistrationUnknownError: "Unknown",
	unknownContext:             "Invalid Routing Context",
	deregistrationDenied:       "Permission Denied",
	notRegistered:              "Not Registered",
	stillActive:                "ASP Currently Active for Routing Context",
}

func (s deregistrationStatus) String() string { return statusName(deregistrationNames, uint32(s)) }

func statusName(names []string, status uint32) string {
	if status < uint32(len(names)) {
		return names[status]
	}
	return "status " + decimal(status)
}

func appendContext(contexts []byte, context optional) []byte {
	if !context.set {
		return contexts
	}
	return binary.BigEndian.AppendUint32(contexts, context.value)
}
