package tcap

import "github.com/gossf/gossf/internal/ber"

// DialogueKind is the APDU that a dialogue portion holds (Q.773 §4.2.3).
type DialogueKind uint8

// The kinds of dialogue portion.
const (
	NoDialogue        DialogueKind = iota
	AARQ                           // dialogue request
	AARE                           // dialogue response
	ABRT                           // dialogue abort
	AUDT                           // unidirectional dialogue
	UserDialogue                   // data in a syntax of the TC-user's own
	MalformedDialogue              // none of these
)

// String returns the kind's name.
func (k DialogueKind) String() string {
	return name(k, "none", "AARQ", "AARE", "ABRT", "AUDT", "user data", "malformed")
}

// Diagnostic is the reason in an AARE. Its meaning depends on who gave it.
type Diagnostic uint8

// The diagnostics.
const (
	NoDiagnostic            Diagnostic = 0
	NoReasonGiven           Diagnostic = 1
	ContextNotSupported     Diagnostic = 2 // from the user
	NoCommonDialoguePortion Diagnostic = 2 // from the provider
)

// DialoguePortion is the dialogue control information of a message.
type DialoguePortion struct {
	Kind DialogueKind
	// Context is the application context name: an object identifier's contents.
	Context []byte
	// UnknownVersion tells that a protocol version came, without version 1.
	UnknownVersion bool
	// NoVersion leaves the protocol version out of an AARQ, AARE or AUDT, for a
	// peer that wants it so. Version 1 is the default (Q.773 §4.2.3), so the
	// meaning is the same, and decoding never sets this.
	NoVersion bool
	// Rejected and Diagnostic are an AARE's result.
	Rejected   bool
	Diagnostic Diagnostic
	// FromProvider tells that TCAP, not its user, is the source of an AARE's
	// diagnostic or of an ABRT.
	FromProvider bool
	// UserInformation is the contents of user-information: EXTERNAL values. For
	// UserDialogue, it is the portion's one EXTERNAL.
	UserInformation []byte
}

// The abstract syntaxes, 0.0.17.773.1.1.1 and 0.0.17.773.1.2.1.
const (
	dialogueSyntax       = "\x00\x11\x86\x05\x01\x01\x01"
	unidirectionalSyntax = "\x00\x11\x86\x05\x01\x02\x01"
)

const (
	tagSingleType      = ber.Context // [0]
	tagOctetAligned    = ber.Context | 1
	tagVersion         = ber.Context // [0]
	tagAbortSource     = ber.Context // [0]
	tagContext         = ber.Context | 1
	tagResult          = ber.Context | 2
	tagDiagnostic      = ber.Context | 3
	tagUserInformation = ber.Context | 30
	tagFromUser        = ber.Context | 1
	tagFromProvider    = ber.Context | 2

	version1 = "\x07\x80"
)

// apduNumbers are the APDUs' application tags.
var apduNumbers = [...]ber.Tag{AARQ: 0, AARE: 1, ABRT: 4, AUDT: 0}

// requiredFields has a bit for the tag number of each field without which an
// APDU means nothing.
var requiredFields = [...]uint32{AARQ: 1 << 1, AARE: 1<<1 | 1<<2, ABRT: 1 << 0, AUDT: 1 << 1}

func (p *DialoguePortion) decode(b []byte) {
	if !p.readExternal(b) {
		*p = DialoguePortion{Kind: MalformedDialogue}
	}
}

// readExternal unwraps the EXTERNAL (X.690 §8.18).
func (p *DialoguePortion) readExternal(b []byte) bool {
	external, whole := ber.Next(b)
	if external.Tag != ber.External || !external.Constructed {
		return false
	}
	syntax, size := ber.Next(external.Contents)
	if size == 0 {
		return false
	}
	unidirectional := string(syntax.Contents) == unidirectionalSyntax
	if syntax.Tag != ber.ObjectIdentifier || !unidirectional && string(syntax.Contents) != dialogueSyntax {
		p.Kind, p.UserInformation = UserDialogue, b[:whole]
		return true
	}
	apdu, _ := ber.Next(encodedValue(external.Contents[size:]))
	if !apdu.Constructed {
		return false
	}
	for kind := AARQ; kind <= AUDT; kind++ {
		if apdu.Tag == ber.Application|apduNumbers[kind] && (kind == AUDT) == unidirectional {
			p.Kind = kind
			return p.readFields(apdu.Contents)
		}
	}
	return false
}

// encodedValue finds the value among an EXTERNAL's remaining fields.
func encodedValue(b []byte) []byte {
	for {
		e, size := ber.Next(b)
		switch {
		case size == 0:
			return nil
		case e.Tag == tagSingleType:
			return e.Contents
		case e.Tag == tagOctetAligned:
			value, _ := e.Octets()
			return value
		}
		b = b[size:]
	}
}

func (p *DialoguePortion) readFields(b []byte) bool {
	missing := requiredFields[p.Kind]
	for len(b) > 0 {
		e, size := ber.Next(b)
		if size == 0 || !p.readField(e) {
			return false
		}
		missing &^= 1 << (e.Tag ^ ber.Context)
		b = b[size:]
	}
	return missing == 0
}

// readField skips a field that p's kind does not have.
func (p *DialoguePortion) readField(e ber.Value) bool {
	var inner ber.Value // of an explicit tag; after an error it has no tag
	if e.Tag != tagVersion {
		inner, _ = ber.Next(e.Contents)
	}
	switch {
	case e.Tag == tagUserInformation:
		p.UserInformation = e.Contents
	case p.Kind == ABRT:
		if e.Tag == tagAbortSource {
			source, ok := readCode(e)
			p.FromProvider = source == 1
			return ok
		}
	case e.Tag == tagVersion:
		p.UnknownVersion = !firstBit(e)
	case e.Tag == tagContext:
		p.Context = inner.Contents
		return inner.Tag == ber.ObjectIdentifier && len(p.Context) > 0
	case e.Tag == tagResult && p.Kind == AARE:
		result, ok := readCode(inner)
		p.Rejected = result != 0
		return ok
	case e.Tag == tagDiagnostic && p.Kind == AARE:
		value, _ := ber.Next(inner.Contents)
		diagnostic, ok := readCode(value)
		p.FromProvider, p.Diagnostic = inner.Tag == tagFromProvider, Diagnostic(diagnostic)
		return ok && (p.FromProvider || inner.Tag == tagFromUser)
	}
	return true
}

// firstBit reports whether bit 0 of a BIT STRING is set. The string may come in
// pieces (X.690 §8.6.4).
func firstBit(e ber.Value) bool {
	for depth := 0; e.Constructed && depth < ber.MaxDepth; depth++ {
		e, _ = ber.Next(e.Contents)
	}
	return !e.Constructed && len(e.Contents) >= 2 && e.Contents[1]&0x80 != 0
}

func (p *DialoguePortion) append(b []byte) []byte {
	if p.Kind == UserDialogue {
		b, portion := ber.Open(b, tagDialogue)
		return ber.Close(append(b, p.UserInformation...), portion)
	}
	if p.Kind < AARQ || p.Kind > AUDT {
		return b
	}
	syntax := dialogueSyntax
	if p.Kind == AUDT {
		syntax = unidirectionalSyntax
	}
	b, portion := ber.Open(b, tagDialogue)
	b, external := ber.Open(b, ber.External)
	b = ber.Append(b, ber.ObjectIdentifier, syntax)
	b, encoding := ber.Open(b, tagSingleType)
	b, apdu := ber.Open(b, ber.Application|apduNumbers[p.Kind])
	b = p.appendFields(b)
	return ber.Close(ber.Close(ber.Close(ber.Close(b, apdu), encoding), external), portion)
}

func (p *DialoguePortion) appendFields(b []byte) []byte {
	var outer, inner ber.Mark
	if p.Kind == ABRT {
		b = ber.AppendInt(b, tagAbortSource, oneIf(p.FromProvider))
	} else {
		if !p.NoVersion {
			b = ber.Append(b, tagVersion, version1)
		}
		b, outer = ber.Open(b, tagContext)
		b = ber.Close(ber.Append(b, ber.ObjectIdentifier, p.Context), outer)
	}
	if p.Kind == AARE {
		b, outer = ber.Open(b, tagResult)
		b = ber.Close(ber.AppendInt(b, ber.Integer, oneIf(p.Rejected)), outer)
		source := tagFromUser
		if p.FromProvider {
			source = tagFromProvider
		}
		b, outer = ber.Open(b, tagDiagnostic)
		b, inner = ber.Open(b, source)
		b = ber.Close(ber.Close(ber.AppendInt(b, ber.Integer, int64(p.Diagnostic)), inner), outer)
	}
	if len(p.UserInformation) > 0 {
		b, outer = ber.Open(b, tagUserInformation)
		b = ber.Close(append(b, p.UserInformation...), outer)
	}
	return b
}

func oneIf(set bool) int64 {
	if set {
		return 1
	}
	return 0
}
