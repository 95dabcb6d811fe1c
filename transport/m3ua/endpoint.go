package m3ua

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sctp"
)

// maxContexts bounds the application servers of one association.
const maxContexts = 64

// endpoint is an Endpoint that has been checked.
type endpoint struct {
	name           string
	transport      Transport
	address, local address
	keys           []RoutingKey
	registrations  []Registration
	destinations   []mtp3.PointCode
	appearance     optional
	parameters     sctp.Parameters

	// binding is set if the endpoint is listened on.
	binding *binding
	// ctx ends when the endpoint is removed, or the link closed.
	ctx    context.Context
	cancel context.CancelFunc

	// These are guarded by Link.mu.
	lastError error
	blocked   bool
}

// check returns errors that begin with the name of the field.
func (s *settings) check(e Endpoint) (*endpoint, error) {
	if e.Transport != SCTP && e.Transport != TCP {
		return nil, fmt.Errorf("Transport: %q is neither sctp nor tcp", e.Transport)
	}
	checked := &endpoint{
		name: e.Name, transport: e.Transport, keys: slices.Clone(e.RoutingKeys),
		appearance: optionalOf(e.NetworkAppearance), parameters: e.SCTP, destinations: slices.Clone(e.Destinations),
	}
	var err error
	switch checked.address, err = parseAddress(e.Address, e.Transport); {
	case err != nil:
		return nil, fmt.Errorf("Address: %w", err)
	case len(checked.address.hosts) == 0:
		return nil, fmt.Errorf("Address: %q has no host", e.Address)
	case checked.address.port == 0 && !s.accepts:
		return nil, fmt.Errorf("Address: %q has port 0", e.Address)
	case e.Local != "" && s.accepts:
		return nil, errors.New("Local: a listener binds its Address")
	case len(e.Registrations) > 0 && !s.asks():
		return nil, errors.New("Registrations: only the end that sends ASP Up can register")
	case len(e.Destinations) > 0 && s.serves:
		return nil, errors.New("Destinations: a listener reaches the point codes of its RoutingKeys, and those that it hears from")
	case len(e.Destinations) > 0 && slices.Max(e.Destinations) > pointCodeBits:
		return nil, fmt.Errorf("Destinations: point code %d has more than 24 bits", slices.Max(e.Destinations))
	case e.Transport != SCTP && e.SCTP != sctp.Parameters{}:
		return nil, errors.New("SCTP: the transport is tcp")
	}
	if err := e.SCTP.Validate(); err != nil {
		return nil, fmt.Errorf("SCTP.%w", err)
	}
	if e.Local != "" {
		if checked.local, err = parseAddress(e.Local, e.Transport); err != nil {
			return nil, fmt.Errorf("Local: %w", err)
		}
	}
	if err := checkKeys(e.RoutingKeys); err != nil {
		return nil, fmt.Errorf("RoutingKeys: %w", err)
	}
	if err := checkRegistrations(e.Registrations, e.RoutingKeys); err != nil {
		return nil, fmt.Errorf("Registrations: %w", err)
	}
	for _, r := range e.Registrations {
		r.Services = slices.Clone(r.Services)
		checked.registrations = append(checked.registrations, r)
	}
	return checked, nil
}

// leadsTo reports whether the endpoint may be used for a destination. A range
// passes, since it stands for the link as a whole.
func (e *endpoint) leadsTo(to prefix) bool {
	return len(e.destinations) == 0 || to.wildcard > 0 || slices.Contains(e.destinations, to.base)
}

func (e *endpoint) checkName(others []*endpoint) error {
	if e.name != "" && slices.ContainsFunc(others, func(other *endpoint) bool { return other.name == e.name }) {
		return fmt.Errorf("Name: %q is given twice", e.name)
	}
	return nil
}

// prepare does what can be done for an endpoint before the link starts.
func (s *settings) prepare(e *endpoint) (err error) {
	if s.accepts {
		if e.binding, err = bind(e); err != nil {
			return fmt.Errorf("Address: %w", err)
		}
	} else if e.transport == SCTP {
		if err := sctp.Supported(); err != nil {
			return fmt.Errorf("Transport: %w", err)
		}
	}
	return nil
}

// prepareAll leaves nothing bound if it fails.
func (s *settings) prepareAll() error {
	for i, e := range s.endpoints {
		if err := s.prepare(e); err != nil {
			for _, earlier := range s.endpoints[:i] {
				earlier.unbind()
			}
			return fmt.Errorf("m3ua: Endpoints[%d].%w", i, err)
		}
	}
	return nil
}

func (e *endpoint) unbind() {
	if e.binding != nil {
		_ = e.binding.socket.Close() // it fails only if it is already closed
	}
}

// adopt makes e one of the link's endpoints.
func (l *Link) adopt(e *endpoint) {
	e.ctx, e.cancel = context.WithCancel(l.ctx)
	l.endpoints = append(l.endpoints, e)
	if l.config.accepts {
		e.lastError = fmt.Errorf("no peer has connected to %v", e)
		return
	}
	l.slots = append(l.slots, nil)
	l.reshare()
}

// String is the URL that is dialled, or that is bound.
func (e *endpoint) String() string {
	if e.binding != nil {
		return e.binding.url()
	}
	return string(e.transport) + "://" + e.address.String()
}

func checkKeys(keys []RoutingKey) error {
	if len(keys) > maxContexts {
		return fmt.Errorf("there are more than %d", maxContexts)
	}
	for i, key := range keys {
		if key.PointCode > pointCodeBits {
			return fmt.Errorf("point code %d has more than 24 bits", key.PointCode)
		}
		for _, earlier := range keys[:i] {
			if earlier.Context == key.Context {
				return fmt.Errorf("context %d is given twice", key.Context)
			}
			if key.PointCode != 0 && earlier.PointCode == key.PointCode {
				return fmt.Errorf("point code %d is given twice", key.PointCode)
			}
		}
	}
	return nil
}
