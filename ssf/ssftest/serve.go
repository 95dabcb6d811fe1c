package ssftest

import (
	"io"
	"maps"
	"slices"
	"time"

	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/transport"
)

// Translation is a ready-made service: it connects each call to the destination
// that its table has for the called number. If that is busy or does not answer,
// it tries the next. Any other number gets the error missingCustomerRecord.
type Translation struct {
	// Numbers has the destinations by prefix of the called number. The longest
	// prefix wins. All are written as for [inap.ParseWritten], and a prefix with a
	// + matches no national number.
	Numbers map[string][]string
	// NoAnswer is how long a destination may ring while there is another to
	// try. Zero leaves that to the switch.
	NoAnswer time.Duration
	// Monitor also follows each call to its end.
	Monitor bool
	// Ignore lists prefixes of the numbers that get no reply at all.
	Ignore []string
}

func (t Translation) logic() scf.Service {
	service := &scf.Translation{Numbers: scf.Numbers{}, NoAnswer: t.NoAnswer, Monitor: t.Monitor}
	for _, prefix := range slices.Sorted(maps.Keys(t.Numbers)) {
		key := number(prefix).Written()
		service.Numbers[key] = append(service.Numbers[key], t.Numbers[prefix]...)
	}
	for _, prefix := range t.Ignore {
		service.Ignore = append(service.Ignore, number(prefix).Written())
	}
	return service
}

// Serve runs an SCF in real time on a link, such as transport.Listen returns,
// where a node expects one by default: at point code 2, SSN 241. It speaks the
// profile that a dialogue's application context names. Closing it closes the
// link.
func Serve(link transport.Link, service Translation) (io.Closer, error) {
	server, err := scf.New(scf.Config{Link: link, Service: service.logic()})
	if err != nil {
		return nil, err
	}
	return server, nil
}
