package decode

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/ber"
	"github.com/gossf/gossf/transport/tcap"
)

// damage is the first place where a message that arrived whole stops being BER.
type damage struct {
	berFault
	// message is the octets as they came, before they were mended.
	message []byte
}

// blame returns the damage as the fault of an operation and its field, if it
// lies in a parameter. s is the mended message, which the components are from.
func (d *damage) blame(p *inap.Profile, s span, components []tcap.Component) (Fault, bool) {
	offsets := componentOffsets(s.b, len(components))
	for i := range components {
		c := &components[i]
		start, parameter := d.parameter(s, c, offsets[i])
		if parameter == nil {
			continue
		}
		name, syntax, err := lookup(p, c)
		if err != nil {
			return faultAt("TCAP", s, d.offset, fmt.Sprintf("the parameter of component %d: %s", i+1, d.reason)), true
		}
		at, reason := d.offset-start, d.reason
		fields, _ := syntax.Describe(parameter[:at+1])
		path := openPath(fields)
		// The schema may know better: a constructed INTEGER is not made of elements.
		_, err = syntax.Describe(parameter)
		if e, ok := errors.AsType[*inap.DecodeError](err); ok && e.Reason == inap.Mistyped && e.Field != "" && e.Offset <= at {
			if path = e.Field; e.Offset < at {
				at, reason = e.Offset, e.Detail
			}
		}
		return faultAt("INAP", s, start+at, inField(name, path, reason)), true
	}
	return Fault{}, false
}

// parameter returns the parameter of the component at an offset as it came, and
// where it begins. It is nil unless the damage lies in it.
func (d *damage) parameter(s span, c *tcap.Component, offset int) (start int, _ []byte) {
	if start = indexIn(s.b, c.Parameter); start < 0 {
		// Mending drops a broken parameter that is primitive. The code is then
		// the last thing read, and in a result it is never 0.
		if c.Type == tcap.Invalid || c.Type == tcap.Reject || c.Type != tcap.Invoke && c.Type != tcap.ReturnError && c.Code == 0 {
			return 0, nil
		}
		start = d.offset
	}
	end := elementEnd(d.message, offset)
	if d.offset < start || d.offset >= end {
		return 0, nil
	}
	if end = elementEnd(d.message[:end], start); d.offset >= end {
		return 0, nil
	}
	return start, d.message[start:end]
}

// elementEnd returns where the element at start ends. One that cannot be read
// takes the rest of b.
func elementEnd(b []byte, start int) int {
	if e, _, err := ber.Read(b[start:]); err == nil {
		return start + len(e.Raw)
	}
	return len(b)
}

// openPath names the field in which the description of a cut parameter ends.
func openPath(fields []inap.Field) string {
	var names []string
	for {
		fields = slices.DeleteFunc(fields, func(f inap.Field) bool { return f.Default })
		if len(fields) == 0 || fields[len(fields)-1].Name == "unreadable" {
			break
		}
		last := fields[len(fields)-1]
		if names, fields = append(names, last.Name), last.Fields; last.Value != "" {
			break
		}
	}
	return strings.Join(names, ".")
}

func inField(operation, path, reason string) string {
	return strings.TrimSuffix(operation+"."+path, ".") + ": " + reason
}
