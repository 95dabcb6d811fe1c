package cpb

import (
	"cmp"
	"slices"

	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// facts describes the call to the triggers at the DP of the BCSM in slot model.
func (c *Call) facts(model slot) dp.Facts {
	f := dp.Facts{Line: inap.Number{Digits: c.setup.Line, Nature: c.lineNature}, To: c.setup.To, Forwarded: c.forwarded}
	if d := c.setup.Details; d != nil {
		f.Category, f.Bearer = d.CallingPartysCategory, bearerOf(d)
		f.Forwarded = f.Forwarded || redirects(d.RedirectionInformation, &d.RedirectingPartyID, &d.OriginalCalledPartyID)
	}
	if ch := c.changes; ch != nil {
		f.Forwarded = f.Forwarded || redirects(ch.RedirectionInformation, &ch.RedirectingPartyID, &ch.OriginalCalledPartyID)
		if ch.CS1 != nil {
			f.Category = cmp.Or(ch.CS1.CallingPartysCategory, f.Category)
		}
	}
	for _, i := range [...]slot{model, caller} { // the caller's release comes later than a failure
		if l := &c.legs[i]; l.status == released && l.cause != "" {
			f.Cause = inap.Some(l.cause.Cause())
		}
	}
	return f
}

func redirects(information inap.Octets, redirecting, original *inap.Number) bool {
	return information != "" || !redirecting.IsZero() || !original.IsZero()
}

// media has the transmission medium for each information transfer capability
// of a bearer capability (Q.931 §4.5.5).
var media = [32]inap.Optional[inap.TransmissionMedium]{
	0x00: inap.Some(inap.MediumSpeech),
	0x08: inap.Some(inap.Medium64kUnrestricted),
	0x10: inap.Some(inap.MediumAudio),
	0x11: inap.Some(inap.Medium64kPreferred), // unrestricted, with tones and announcements
}

func bearerOf(d *inap.Details) inap.Optional[inap.TransmissionMedium] {
	if d.TransmissionMedium.Present || d.BearerCapability == "" {
		return d.TransmissionMedium
	}
	return media[d.BearerCapability[0]&0x1f]
}

// formatFor returns n in the form that the association's SCF wants.
func (c *Call) formatFor(a *Association, n inap.Number) inap.Number {
	return c.env.Numbering.Format(n, c.options(a).Numbers)
}

// formatNumbers gives each number of op the form. What op shares with the host's
// details is copied first.
func (c *Call) formatNumbers(op *inap.InitialDP, form dp.NumberForm) {
	if form == dp.AsGiven {
		return
	}
	format := func(numbers ...*inap.Number) {
		for _, n := range numbers {
			*n = c.env.Numbering.Format(*n, form)
		}
	}
	format(&op.DialledDigits, &op.CalledPartyNumber, &op.CallingPartyNumber,
		&op.OriginalCalledPartyID, &op.RedirectingPartyID, &op.CalledINNumber)
	op.GenericNumbers = slices.Clone(op.GenericNumbers)
	for i := range op.GenericNumbers {
		format(&op.GenericNumbers[i])
	}
	if op.CS1 != nil && op.CS1.LocationNumber.Digits != "" {
		op.CS1 = new(*op.CS1)
		format(&op.CS1.LocationNumber)
	}
	if op.NTT != nil {
		op.NTT = new(*op.NTT)
		format(&op.NTT.CallingUserPartyNumber, &op.NTT.CalledUserPartyNumber,
			&op.NTT.RedirectingUserPartyNumber, &op.NTT.OriginalCalledUserPartyNumber)
	}
}
