package decode

import (
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/isup"
)

const (
	isupHeader = 3 // the CIC and the type
	// widerCIC is how many more octets BICC's call instance code has (Q.1902.3).
	widerCIC = 2
)

// supervision has the mandatory parameters of the circuit supervision messages
// (Q.763 §4), whose bodies the gateway's codec leaves to its host.
var supervision = map[string]struct{ fixed, variable []isup.Code }{
	"CCR": {}, "RSC": {}, "BLO": {}, "UBL": {}, "BLA": {}, "UBA": {}, "LPA": {}, "UCIC": {}, "OLM": {},
	"GRS":  {variable: []isup.Code{rangeAndStatus}},
	"GRA":  {variable: []isup.Code{rangeAndStatus}},
	"CQM":  {variable: []isup.Code{rangeAndStatus}},
	"CQR":  {variable: []isup.Code{rangeAndStatus, circuitState}},
	"CGB":  {[]isup.Code{supervisionType}, []isup.Code{rangeAndStatus}},
	"CGU":  {[]isup.Code{supervisionType}, []isup.Code{rangeAndStatus}},
	"CGBA": {[]isup.Code{supervisionType}, []isup.Code{rangeAndStatus}},
	"CGUA": {[]isup.Code{supervisionType}, []isup.Code{rangeAndStatus}},
}

var errUnknownFormat = errors.New("the message has a national or unknown format")

// parseISUP returns the parameters of the message that begins b, and its size.
// wide allows what differs in ANSI's ISUP.
func parseISUP(b []byte, wide bool) (_ []isup.Parameter, size int, _ error) {
	if len(b) < isupHeader {
		return nil, 0, errors.New("the message ends before its type")
	}
	t := isup.Type(b[2])
	if f, ok := supervision[t.String()]; ok {
		return parseSupervision(b, f.fixed, f.variable)
	}
	switch name := t.String(); {
	case t == isup.RLC && wide && len(b) == isupHeader:
		return nil, isupHeader, nil
	case name == "UPT" || name == "UPA":
		b = slices.Concat(b[:2], []byte{byte(isup.ANM)}, b[isupHeader:]) // which has the same format
	case name == "PAM" || name == "CRG" || strings.HasPrefix(name, "message"):
		return nil, 0, errUnknownFormat
	}
	m, err := isup.Parse(b)
	if err != nil {
		text := err.Error()
		return nil, 0, errors.New(t.String() + text[strings.LastIndex(text, ": "):])
	}
	// The codec ignores what follows a message, so the shortest part that it
	// accepts is the message.
	size = sort.Search(len(b), func(n int) bool {
		_, err := isup.Parse(b[:n])
		return err == nil
	})
	if t == isup.IAM {
		// ANSI's IAM has a pointer to user service information where ITU's has
		// the transmission medium, and that parameter before the called number.
		const medium, called, service = 7, 8, 10
		if end := service + 1 + int(b[service]); medium+int(b[medium]) == service && called+int(b[called]) == end {
			m.Parameters[3] = isup.Parameter{Code: isup.UserServiceInformation, Value: inap.Octets(b[service+1 : end])}
		}
	}
	return m.Parameters, size, nil
}

func parseSupervision(b []byte, fixed, variable []isup.Code) (all []isup.Parameter, size int, _ error) {
	pointers := isupHeader + len(fixed)
	if size = pointers + len(variable); len(b) < size {
		return nil, 0, fmt.Errorf("%v: it ends before its parameters", isup.Type(b[2]))
	}
	for i, code := range fixed {
		all = append(all, isup.Parameter{Code: code, Value: inap.Octets(b[isupHeader+i:][:1])})
	}
	for i, code := range variable {
		at := pointers + i + int(b[pointers+i])
		end := at + 1 + littleEndian(b, at, 1)
		if at < size || end > len(b) {
			return all, 0, fmt.Errorf("%v: the pointer or the length of parameter %#02x is out of bounds", isup.Type(b[2]), uint8(code))
		}
		all, size = append(all, isup.Parameter{Code: code, Value: inap.Octets(b[at+1 : end])}), end
	}
	return all, size, nil
}

func isupExtent(b []byte, ends ending, wide bool) (int, bool) {
	const longest = 272 // the signalling information field
	_, n, err := parseISUP(b[:min(len(b), longest)], wide)
	return n, err == nil && ends(n)
}

// isup reads a message of ISUP, or of BICC, which has the same formats.
func (d *decoder) isup(m *Message, layer string, s span, l label) *Layer {
	cicSize := 2
	if layer == "BICC" {
		cicSize += widerCIC
	}
	if len(s.b) <= cicSize {
		m.fault(layer, s, len(s.b), "the message ends before its type")
		return nil
	}
	out := &Layer{Type: isup.Type(s.b[cicSize]).String()}
	out.add("cic", littleEndian(s.b, 0, cicSize))
	s = s.from(cicSize - 2)
	if d.Format != nil {
		l.width = widthOf(*d.Format)
	}
	// A label in M3UA may be ANSI's however small its point codes are.
	all, size, err := parseISUP(s.b, l.width == wideWidth || l.width == unknownWidth)
	for _, p := range all {
		out.Fields = append(out.Fields, describeISUP(p, l.width == japanWidth))
	}
	switch {
	case err != nil:
		if !errors.Is(err, errUnknownFormat) {
			m.fault(layer, s, isupHeader, err.Error())
		}
		if body := s.b[isupHeader:]; len(body) > 0 {
			out.note("data", hex.EncodeToString(body), "not decoded")
		}
	case size+padding(s.b[size:]) < len(s.b):
		m.warn(layer, s, size, fmt.Sprintf("%d octets follow the message", len(s.b)-size))
	}
	return out
}
