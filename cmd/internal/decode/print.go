package decode

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/gossf/gossf/inap"
)

// String returns the message as lines for a person to read. Nothing in them
// can act on a terminal.
func (m *Message) String() string {
	var p printer
	p.line(0, m.heading())
	p.layer("M3UA", m.M3UA)
	p.layer("M2PA", m.M2PA)
	p.layer("M2UA", m.M2UA)
	p.layer("SUA", m.SUA)
	p.layer("MTP2", m.MTP2)
	p.layer("MTP3", m.MTP3)
	p.layer("MTP3", m.Network)
	p.circuit("ISUP", m.ISUP)
	p.circuit("BICC", m.BICC)
	p.layer("SCCP", m.SCCP)
	p.layer("SCMG", m.SCMG)
	p.layer("TCAP", m.TCAP)
	if m.Profile != "" && len(m.Components) > 0 {
		p.line(1, "INAP "+m.Profile+" "+profileReasons[m.ProfileBy])
	}
	for _, c := range m.Components {
		p.line(2, c.heading())
		p.fields(3, c.Fields)
	}
	for _, f := range m.Warnings {
		p.line(1, "WARNING at "+f.String())
	}
	for _, f := range m.Faults {
		p.line(1, "ERROR at "+f.String())
	}
	return p.String()
}

var profileReasons = map[string]string{
	"context": "(by application context)",
	"option":  "(by --profile)",
	"guess":   "(the best fit; --profile chooses another)",
}

func (m *Message) heading() string {
	parts := []string{fmt.Sprint("Message ", m.Number)}
	if m.Frame > 0 {
		parts = append(parts, fmt.Sprint("frame ", m.Frame))
	}
	if m.Line > 0 {
		parts = append(parts, fmt.Sprint("line ", m.Line))
	}
	if !m.Time.IsZero() {
		parts = append(parts, m.Time.Format("2006-01-02 15:04:05.000000 MST"))
	}
	if m.From != "" {
		parts = append(parts, m.From+" -> "+m.To)
	}
	return strings.Join(parts, ", ")
}

func (c Component) heading() string {
	var details []string
	if c.Code != "" {
		details = append(details, "code "+c.Code)
	}
	if c.InvokeID != nil {
		details = append(details, fmt.Sprint("id ", *c.InvokeID))
	}
	if c.LinkedID != nil {
		details = append(details, fmt.Sprint("linked to ", *c.LinkedID))
	}
	text := c.Type
	if c.Name != "" || c.Code != "" {
		text += " " + cmp.Or(c.Name, "unknown")
	}
	if details == nil {
		return text
	}
	return text + " (" + strings.Join(details, ", ") + ")"
}

type printer struct{ strings.Builder }

func (p *printer) line(depth int, text string) {
	p.WriteString(strings.Repeat("  ", depth) + printable(text) + "\n")
}

func (p *printer) layer(name string, l *Layer) {
	if l == nil {
		return
	}
	text := name + " " + l.Type
	if len(l.Fields) > 0 {
		text += ": " + inline(l.Fields)
	}
	p.line(1, text)
}

// circuit puts the CIC beside the type, and each parameter on a line.
func (p *printer) circuit(name string, l *Layer) {
	if l != nil {
		p.layer(name, &Layer{Type: l.Type, Fields: l.Fields[:1]})
		p.fields(2, l.Fields[1:])
	}
}

// fields puts the indicators of a number or a cause on its own line.
func (p *printer) fields(depth int, fields []inap.Field) {
	for _, f := range fields {
		switch {
		case f.Value == "":
			p.line(depth, f.Name+remark(f))
			p.fields(depth+1, f.Fields)
		case len(f.Fields) > 0:
			p.line(depth, f.Name+": "+f.Value+remark(f)+"  ["+inline(f.Fields)+"]")
		default:
			p.line(depth, f.Name+": "+f.Value+remark(f))
		}
	}
}

func inline(fields []inap.Field) string {
	var parts []string
	for _, f := range fields {
		if f.Note != decodedBelow {
			parts = append(parts, f.Name+" "+f.Value+remark(f))
		}
	}
	return strings.Join(parts, ", ")
}

func remark(f inap.Field) (text string) {
	if f.Note != "" {
		text = " (" + f.Note + ")"
	}
	if f.Default {
		text += " (default)"
	}
	return text
}

// printable escapes control characters, and those that reorder text.
func printable(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' }) {
		return s
	}
	var b strings.Builder
	for _, r := range s {
		if unicode.IsPrint(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return b.String()
}

// String lists what was skipped, or is empty.
func (s Summary) String() string {
	var b strings.Builder
	for _, kind := range slices.Sorted(maps.Keys(s.Skipped)) {
		fmt.Fprintf(&b, "Skipped %d: %s\n", s.Skipped[kind], kind)
	}
	return b.String()
}
