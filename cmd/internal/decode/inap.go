package decode

import (
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/ber"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// byContext lists the profiles that use each application context.
var byContext = sync.OnceValue(func() map[string][]*inap.Profile {
	all := map[string][]*inap.Profile{}
	for _, p := range inap.Profiles() {
		for d := range p.Definitions() {
			if context := string(p.ContextFor(d.Operation)); !slices.Contains(all[context], p) {
				all[context] = append(all[context], p)
			}
		}
	}
	return all
})

// The mobile networks' contexts begin with 0.4.0.0.1.
const mobileContexts = "\x04\x00\x00\x01"

// isMAP tells MAP's contexts from CAMEL's. MAP gives INAP's codes to other
// operations, while CAMEL is a dialect of INAP.
func isMAP(context string) bool {
	const firstCAMEL = 50
	arcs, ok := strings.CutPrefix(context, mobileContexts+"\x00")
	return ok && arcs != "" && arcs[0] < firstCAMEL
}

// mapSSNs are MAP's (3GPP TS 23.003 §8). Its first version has no context, so
// there a message is taken for INAP only if that shows no fault.
var mapSSNs = []sccp.SSN{5, 6, 7, 8, 9, 10, 145, 147, 148, 149, 150}

// candidates returns the profiles that a dialogue may have, and the reason.
func (d *decoder) candidates(context string) (_ []*inap.Profile, by string) {
	named := byContext()[context]
	switch {
	case d.Profile != nil && (named == nil || slices.Contains(named, d.Profile)):
		return []*inap.Profile{d.Profile}, "option"
	case named != nil:
		return named, "context"
	case isMAP(context):
		return nil, ""
	}
	return inap.Profiles(), "guess"
}

// reading is a message's components as one profile sees them.
type reading struct {
	components []Component
	faults     []Fault
	warnings   []Fault
	misfit     int
}

// What counts against a profile.
const (
	misfitField     = 1
	misfitFault     = 1 << 8
	misfitOperation = 1 << 16
)

// components describes the components in the profile that fits best, and returns
// that profile, or nil.
func (d *decoder) components(m *Message, s span, components []tcap.Component, context string, called sccp.SSN) (chosen *inap.Profile) {
	profiles, by := d.candidates(context)
	offsets := componentOffsets(s.b, len(components))
	unnamed := read(nil, s, components, offsets)
	best := unnamed
	for _, p := range profiles {
		r := read(p, s, components, offsets)
		if m.Profile == "" && by != "guess" || r.misfit < best.misfit {
			best, chosen, m.Profile, m.ProfileBy = r, p, p.String(), by
		}
		if best.misfit == 0 {
			break
		}
	}
	if by == "guess" && context == "" && best.misfit >= misfitFault && slices.Contains(mapSSNs, called) {
		best, chosen, m.Profile, m.ProfileBy = unnamed, nil, "", ""
	}
	m.Components = best.components
	// No profile here can judge CAMEL's parameters.
	foreign := by == "guess" && strings.HasPrefix(context, mobileContexts)
	for _, f := range best.faults {
		if !s.short && (!foreign || f.Layer != "INAP") {
			m.Faults = append(m.Faults, f)
		}
	}
	if !foreign {
		m.Warnings = append(m.Warnings, best.warnings...)
	}
	return chosen
}

// read describes the components. A nil profile names nothing.
func read(p *inap.Profile, s span, components []tcap.Component, offsets []int) (r reading) {
	for i := range components {
		c := &components[i]
		if c.Type == tcap.Invalid {
			r.faults = append(r.faults, faultAt("TCAP", s, offsets[i], fmt.Sprintf("component %d: %v", i+1, c.Problem)))
			continue
		}
		out := outline(c)
		if out.Code != "" {
			r.name(&out, p, c, s, offsets[i])
		}
		r.components = append(r.components, out)
	}
	return r
}

// outline is what TCAP alone says of a component.
func outline(c *tcap.Component) Component {
	out := Component{Type: c.Type.String()}
	if !c.NoInvokeID {
		out.InvokeID = new(int(c.InvokeID))
	}
	if c.Linked {
		out.LinkedID = new(int(c.LinkedID))
	}
	switch {
	case c.Type == tcap.Reject:
		out.Name = [...]string{"general", "invoke", "returnResult", "returnError"}[c.Problem>>8&3] + " " + c.Problem.String()
	case c.GlobalCode != nil:
		out.Code = ber.FormatOID(c.GlobalCode)
	case c.Type == tcap.Invoke || c.Type == tcap.ReturnError || len(c.Parameter) > 0:
		out.Code = fmt.Sprint(c.Code)
	}
	return out
}

// name fills in the name and fields of the component at an offset.
func (r *reading) name(out *Component, p *inap.Profile, c *tcap.Component, s span, offset int) {
	name, syntax, err := lookup(p, c)
	if err != nil {
		out.Fields = rawFields(c.Parameter, 0)
		r.misfit += misfitOperation
		return
	}
	fields, err := syntax.Describe(c.Parameter)
	out.Name, out.Fields = name, fields
	for _, f := range inap.Flatten(fields) {
		if strings.HasPrefix(f.Note, "unknown") {
			r.misfit += misfitField
		}
	}
	if err == nil {
		return
	}
	// A profile in which everything fits is a better guess than one that warns.
	r.misfit += misfitFault
	var omitted []error
	if c.Type == tcap.Invoke {
		d, _ := p.Lookup(inap.Code(c.Code))
		_, omitted, err = p.ReadArgument(d.Operation, c.Parameter)
	}
	add := func(to *[]Fault, err error) {
		if e, ok := errors.AsType[*inap.DecodeError](err); ok {
			at := offset
			if start := indexIn(s.b, c.Parameter); start >= 0 {
				at = start + e.Offset
			}
			*to = append(*to, faultAt("INAP", s, at, inField(name, e.Field, e.Detail)))
		}
	}
	add(&r.faults, err)
	for _, warning := range omitted {
		add(&r.warnings, warning)
	}
}

// syntax is an inap.Syntax of any kind.
type syntax interface {
	Describe(parameter []byte) ([]inap.Field, error)
}

var errUndefined = errors.New("no profile defines the component")

func lookup(p *inap.Profile, c *tcap.Component) (name string, s syntax, err error) {
	if p == nil || c.GlobalCode != nil {
		return "", nil, errUndefined
	}
	if c.Type == tcap.ReturnError {
		code, _ := p.LookupError(inap.Code(c.Code))
		s, err = p.ErrorSyntax(code)
		return code.String(), s, err
	}
	d, _ := p.Lookup(inap.Code(c.Code))
	if c.Type == tcap.Invoke {
		s, err = p.ArgumentSyntax(d.Operation)
	} else {
		s, err = p.ResultSyntax(d.Operation)
	}
	return d.Operation.String(), s, err
}

// rawFields shows the BER structure of a parameter whose type is unknown.
func rawFields(b []byte, depth int) (fields []inap.Field) {
	for len(b) > 0 {
		e, rest, err := ber.Read(b)
		if err != nil {
			return append(fields, inap.Field{Name: "unreadable", Value: hex.EncodeToString(b)})
		}
		f := inap.Field{Name: e.Tag.String()}
		if e.Constructed && depth < ber.MaxDepth {
			f.Fields = rawFields(e.Contents, depth+1)
		} else {
			f.Value = hex.EncodeToString(e.Contents)
		}
		fields, b = append(fields, f), rest
	}
	return fields
}
