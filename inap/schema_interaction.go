package inap

import (
	"slices"

	"github.com/gossf/gossf/internal/asn"
)

// The parts of user interaction that CS-1 and NTT's Part I have in common.

var (
	messageID    = integer4[MessageID]()
	digitCount   = asn.Integer[uint8](1, 127)
	digitTimeOut = asn.Integer[Seconds](1, 127)
	toneDuration = optional(integer4[Seconds]())
	toneID       = asn.Required("toneID", 0, integer4[ToneID](), func(t *Tone) *ToneID { return &t.ID })

	specializedResourceReport = asn.Null[SpecializedResourceReport]().Omissible().Replaceable()
)

// variablePart is VariablePart, with the profile's Digits and further
// alternatives. What is spoken may be a balance or a number, so it is private.
func variablePart(digits asn.Type[string], more ...asn.Field[VariablePart]) asn.Type[VariablePart] {
	return asn.Choice(append([]asn.Field[VariablePart]{
		asn.Alternative("integer", 0, optional(integer4[int32]()).Private(), func(p *VariablePart) *Optional[int32] { return &p.Integer }),
		asn.Alternative("number", 1, digits, func(p *VariablePart) *string { return &p.Number }),
		asn.Alternative("time", 2, bcd[string](2), func(p *VariablePart) *string { return &p.Time }),
		asn.Alternative("date", 3, bcd[string](3), func(p *VariablePart) *string { return &p.Date }),
		asn.Alternative("price", 4, bcd[string](4).Private(), func(p *VariablePart) *string { return &p.Price }),
	}, more...)...)
}

// inbandInfo is InbandInfo, with the profile's MessageID.
func inbandInfo(name string, message asn.Type[InbandInfo]) asn.Field[InformationToSend] {
	seconds := optional(asn.Integer[Seconds](0, 32767))
	return asn.Alternative(name, 0, asn.Pointer(asn.Sequence(
		asn.Required("messageID", 0, message, asn.Self),
		asn.Optional("numberOfRepetitions", 1, asn.Integer[uint8](1, 127), func(i *InbandInfo) *uint8 { return &i.Repetitions }),
		asn.Optional("duration", 2, seconds, func(i *InbandInfo) *Optional[Seconds] { return &i.Duration }),
		asn.Optional("interval", 3, seconds, func(i *InbandInfo) *Optional[Seconds] { return &i.Interval }),
	)), func(i *InformationToSend) **InbandInfo { return &i.Inband })
}

func messages(i *InbandInfo) *[]Message { return &i.Messages }

func messageParts(m *Message) *[]VariablePart { return &m.Parts }

var elementaryMessageID = asn.At(messageID, func(m *Message) *MessageID { return &m.ID })

// tone is Tone, with the profile's duration.
func tone(duration asn.Field[Tone]) asn.Field[InformationToSend] {
	return asn.Alternative("tone", 1, asn.Pointer(asn.Sequence(toneID, duration)), func(i *InformationToSend) **Tone { return &i.Tone })
}

// playAnnouncement is PlayAnnouncementArg.
func playAnnouncement(information asn.Type[InformationToSend], extensions asn.Field[pa]) asn.Type[pa] {
	return asn.Sequence(
		asn.Required("informationToSend", 0, information, func(a *pa) *InformationToSend { return &a.Information }),
		asn.Default("disconnectFromIPForbidden", 1, asn.Negated, func(a *pa) *bool { return &a.DisconnectAllowed }, false),
		asn.Default("requestAnnouncementComplete", 2, asn.Negated, func(a *pa) *bool { return &a.NoReport }, false),
		extensions,
	)
}

// promptAndCollect is PromptAndCollectUserInformationArg. The fields of
// CollectedDigits from [5] on are the profile's.
func promptAndCollect(information asn.Type[InformationToSend], extensions asn.Field[pc], more ...asn.Field[CollectedDigits]) asn.Type[pc] {
	collectedDigits := asn.Sequence(slices.Concat([]asn.Field[CollectedDigits]{
		asn.Default("minimumNbOfDigits", 0, digitCount, func(c *CollectedDigits) *uint8 { return &c.Minimum }, 1),
		asn.Required("maximumNbOfDigits", 1, digitCount, func(c *CollectedDigits) *uint8 { return &c.Maximum }),
		asn.Optional("endOfReplyDigit", 2, keys(2), func(c *CollectedDigits) *string { return &c.EndOfReply }),
		asn.Optional("cancelDigit", 3, keys(2), func(c *CollectedDigits) *string { return &c.Cancel }),
		asn.Optional("startDigit", 4, keys(2), func(c *CollectedDigits) *string { return &c.Start }),
	}, more)...)
	return asn.Sequence(
		asn.Required("collectedInfo", 0, asn.Choice(
			asn.Alternative("collectedDigits", 0, collectedDigits, func(a *pc) *CollectedDigits { return &a.Collect }),
		), asn.Self),
		asn.Default("disconnectFromIPForbidden", 1, asn.Negated, func(a *pc) *bool { return &a.DisconnectAllowed }, false),
		asn.Optional("informationToSend", 2, information, func(a *pc) *InformationToSend { return &a.Information }),
		extensions,
	)
}

func firstDigitTimeOut(c *CollectedDigits) *Seconds { return &c.FirstDigitTimeOut }

func interDigitTimeOut(c *CollectedDigits) *Seconds { return &c.InterDigitTimeOut }

func errorTreatment(names ...string) asn.Field[CollectedDigits] {
	return asn.Default("errorTreatment", 7, asn.Enumerated[ErrorTreatment](names),
		func(c *CollectedDigits) *ErrorTreatment { return &c.ErrorTreatment }, ReportErrorToSCF)
}

var interruptableAnnInd = asn.Default("interruptableAnnInd", 8, asn.Negated, func(c *CollectedDigits) *bool { return &c.Uninterruptible }, false)

// receivedInformation is ReceivedInformationArg.
func receivedInformation(digits asn.Type[string]) Syntax[Result] {
	t := asn.Choice(
		asn.Alternative("digitsResponse", 0, digits, func(r *ReceivedInformation) *string { return &r.Digits }).When(always),
	)
	return pointerSyntax(OpPromptAndCollectUserInformation, t, func(r *ReceivedInformation) Result { return r })
}

func always[S any](*S) bool { return true }

// The alternatives of CancelArg.
var (
	cancelInvokeID    = asn.Alternative("invokeID", 0, optional(invokeID), cancelledInvoke)
	cancelAllRequests = asn.Alternative("allRequests", 1, flag(asn.Null[Cancel](), func(a *Cancel) *bool { return &a.AllRequests }), asn.Self)
)

func cancelledInvoke(a *Cancel) *Optional[InvokeID] { return &a.Invoke }

// noResource is the alternative "none" of a resourceAddress.
var noResource = asn.Alternative("none", 3, asn.Null[ConnectToResource](), asn.Self).When(always)

var resourceLeg = asn.Alternative("legID", 1, sendingLeg, func(a *ConnectToResource) *LegID { return &a.Leg })
