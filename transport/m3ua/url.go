package m3ua

import (
	"errors"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gossf/gossf/transport/mtp3"
)

// ParseURL returns the Config that sctp://host[,host]:port or tcp://host:port
// stands for. These query parameters set its other fields:
//
//	local=127.0.0.1:3001          Endpoint.Local
//	rc=1  or  rc=1@100,2@200      Endpoint.RoutingKeys, as context@pointcode
//	register=100  or  1@100,200   Endpoint.Registrations, as context@pointcode
//	si=3,5                        the Services of each of those
//	dpc=11,2                      Endpoint.Destinations
//	name=stp-a                    Endpoint.Name
//	na=7                          Endpoint.NetworkAppearance
//	asp-id=5                      ASPIdentifier
//	role=asp|ipsp|ipsp-double     Role, or role=listening-asp
//	mode=override|loadshare       TrafficMode
//	heartbeat=2s  or  off         Heartbeat
//	audit=30s  or  off            AuditInterval
//	rto-initial=300ms             Endpoint.SCTP.RTOInitial
//	rto-min=100ms                 Endpoint.SCTP.RTOMin
//	rto-max=500ms                 Endpoint.SCTP.RTOMax
//	sctp-heartbeat=1s  or  off    Endpoint.SCTP.HeartbeatInterval
//	path-max-retrans=2            Endpoint.SCTP.PathMaxRetrans
//	assoc-max-retrans=4           Endpoint.SCTP.AssociationMaxRetrans
func ParseURL(s string) (Config, error) {
	c, err := parseURL(s)
	if err != nil {
		return Config{}, fmt.Errorf("m3ua: URL %q: %w", s, err)
	}
	return c, nil
}

// parseURL does without [url.Parse], which refuses a list of hosts.
func parseURL(s string) (Config, error) {
	scheme, rest, _ := strings.Cut(s, "://")
	hostPort, query, _ := strings.Cut(rest, "?")
	e := Endpoint{Transport: Transport(strings.ToLower(scheme)), Address: strings.TrimSuffix(hostPort, "/")}
	if e.Transport != SCTP && e.Transport != TCP {
		return Config{}, errors.New("want sctp://host[,host]:port or tcp://host:port")
	}
	if _, err := parseAddress(e.Address, e.Transport); err != nil {
		return Config{}, err
	}
	values, err := url.ParseQuery(query)
	if err != nil {
		return Config{}, err
	}
	c := Config{Endpoints: []Endpoint{e}}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if len(values[name]) > 1 {
			return Config{}, fmt.Errorf("%q is given twice", name)
		}
		if err := c.set(name, values.Get(name)); err != nil {
			return Config{}, fmt.Errorf("%q: %w", name, err)
		}
	}
	return c, nil
}

func (c *Config) set(name, value string) (err error) {
	e := &c.Endpoints[0]
	switch name {
	case "local":
		e.Local = value
		_, err = parseAddress(value, e.Transport)
	case "rc":
		e.RoutingKeys, err = parseKeys(value)
	case "register":
		e.Registrations, err = parseRegistrations(value)
	case "si": // the names are sorted, so it comes after "register"
		err = setServices(e.Registrations, value)
	case "dpc":
		e.Destinations, err = parsePointCodes(value)
	case "name":
		e.Name = value
	case "na":
		e.NetworkAppearance = new(NetworkAppearance)
		*e.NetworkAppearance, err = number[NetworkAppearance](value)
	case "asp-id":
		c.ASPIdentifier = new(ASPIdentifier)
		*c.ASPIdentifier, err = number[ASPIdentifier](value)
	case "role":
		c.Role, err = choose(value, map[string]Role{"asp": ASP, "ipsp": IPSP, "ipsp-double": IPSPDoubleExchange, "listening-asp": ListeningASP})
	case "mode":
		c.TrafficMode, err = choose(value, map[string]TrafficMode{"override": Override, "loadshare": Loadshare})
	case "heartbeat":
		c.Heartbeat, err = interval(value)
	case "audit":
		c.AuditInterval, err = interval(value)
	case "rto-initial":
		e.SCTP.RTOInitial, err = time.ParseDuration(value)
	case "rto-min":
		e.SCTP.RTOMin, err = time.ParseDuration(value)
	case "rto-max":
		e.SCTP.RTOMax, err = time.ParseDuration(value)
	case "sctp-heartbeat":
		e.SCTP.HeartbeatInterval, err = interval(value)
	case "path-max-retrans":
		e.SCTP.PathMaxRetrans, err = retransmissions(value)
	case "assoc-max-retrans":
		e.SCTP.AssociationMaxRetrans, err = retransmissions(value)
	default:
		err = errors.New("want local, rc, register, si, dpc, name, na, asp-id, role, mode, heartbeat, audit, " +
			"rto-initial, rto-min, rto-max, sctp-heartbeat, path-max-retrans or assoc-max-retrans")
	}
	return err
}

func interval(s string) (time.Duration, error) {
	if s == "off" {
		return -1, nil
	}
	return time.ParseDuration(s)
}

// retransmissions refuses zero, which the kernel would take for its own default.
func retransmissions(s string) (int, error) {
	n, err := strconv.ParseUint(s, 10, 16)
	if err != nil || n == 0 {
		return 0, fmt.Errorf("%q is not a number from 1 to 65535", s)
	}
	return int(n), nil
}

func parseKeys(list string) (keys []RoutingKey, err error) {
	for entry := range strings.SplitSeq(list, ",") {
		var key RoutingKey
		context, pc, hasPC := strings.Cut(entry, "@")
		if key.Context, err = number[RoutingContext](context); err == nil && hasPC {
			key.PointCode, err = number[mtp3.PointCode](pc)
		}
		if err != nil {
			return nil, err
		}
		keys = append(keys, key)
	}
	return keys, nil
}

func parseRegistrations(list string) (registrations []Registration, err error) {
	for entry := range strings.SplitSeq(list, ",") {
		var r Registration
		if context, pc, hasContext := strings.Cut(entry, "@"); hasContext {
			r.Context, err = number[RoutingContext](context)
			entry = pc
		}
		if err == nil {
			r.PointCode, err = number[mtp3.PointCode](entry)
		}
		if err != nil {
			return nil, err
		}
		registrations = append(registrations, r)
	}
	return registrations, nil
}

func parsePointCodes(list string) (pointCodes []mtp3.PointCode, err error) {
	for entry := range strings.SplitSeq(list, ",") {
		pc, err := number[mtp3.PointCode](entry)
		if err != nil {
			return nil, err
		}
		pointCodes = append(pointCodes, pc)
	}
	return pointCodes, nil
}

func setServices(registrations []Registration, list string) error {
	if len(registrations) == 0 {
		return errors.New("it needs register")
	}
	for entry := range strings.SplitSeq(list, ",") {
		n, err := strconv.ParseUint(entry, 10, 4)
		if err != nil {
			return fmt.Errorf("%q is not a service indicator, such as 3 for SCCP or 5 for ISUP", entry)
		}
		for i := range registrations {
			registrations[i].Services = append(registrations[i].Services, mtp3.ServiceIndicator(n))
		}
	}
	return nil
}

func number[T ~uint32](s string) (T, error) {
	n, err := strconv.ParseUint(s, 10, 32)
	if err != nil {
		return 0, fmt.Errorf("%q is not a 32-bit decimal number", s)
	}
	return T(n), nil
}

func choose[T Role | TrafficMode](s string, choices map[string]T) (T, error) {
	choice, ok := choices[s]
	if !ok {
		return 0, fmt.Errorf("%q is not one of %s", s, strings.Join(slices.Sorted(maps.Keys(choices)), ", "))
	}
	return choice, nil
}
