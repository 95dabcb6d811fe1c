package tcap_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/transport/tcap"
)

const external = "2809 0602 2a03 a003 0a0101"

var portions = map[string]tcap.DialoguePortion{
	aarq:       {Kind: tcap.AARQ, Context: cs1},
	aare:       {Kind: tcap.AARE, Context: cs1},
	audt:       {Kind: tcap.AUDT, Context: cs1},
	badContext: {Kind: tcap.AARE, Context: cs1, Rejected: true, Diagnostic: tcap.ContextNotSupported},
	noCommon:   {Kind: tcap.AARE, Context: cs1, Rejected: true, FromProvider: true, Diagnostic: tcap.NoCommonDialoguePortion},
	userAbort:  {Kind: tcap.ABRT},
	tcapAbort:  {Kind: tcap.ABRT, FromProvider: true},

	portion(tlv("60", version, context, tlv("be", external))): {Kind: tcap.AARQ, Context: cs1, UserInformation: unhex(external)},
	portion(tlv("64", "800100", tlv("be", external))):         {Kind: tcap.ABRT, UserInformation: unhex(external)},
	tlv("6b", external): {Kind: tcap.UserDialogue, UserInformation: unhex(external)},
}

func TestDialoguePortionCoding(t *testing.T) {
	for coded, p := range portions {
		assert.Equal(t, abort(coded), sent(tcap.Message{Type: tcap.Abort, DTID: ours, Dialogue: p}, true))
		assert.Equal(t, p, decode(t, abort(coded)).Dialogue, coded)
	}
}

func TestDialoguePortionVariants(t *testing.T) {
	request := tlv("60", context)
	for name, c := range map[string]struct{ coded, same string }{
		"AARQ without a version":  {portion(request), aarq},
		"AARE without a version":  {portion(tlv("61", context, accepted)), aare},
		"AARE without diagnostic": {portion(tlv("61", context, "a203 020100")), aare},
		"versions 1 and 2":        {portion(tlv("60", "800206c0", context)), aarq},
		"a version in pieces":     {portion(tlv("60", "a004 03020780", context)), aarq},
		"an unknown field":        {portion(tlv("60", context, "9f7f0100")), aarq},
		"a result in an AARQ":     {portion(tlv("60", context, "a203 020101")), aarq},
		"an indirect reference":   {tlv("6b", tlv("28", structured, "020101", tlv("a0", request))), aarq},
		"octet-aligned":           {tlv("6b", tlv("28", structured, tlv("81", request))), aarq},
		"octet-aligned in pieces": {tlv("6b", tlv("28", structured, tlv("a1", tlv("04", request[:6]), tlv("04", request[6:])))), aarq},
	} {
		assert.Equal(t, portions[c.same], decode(t, begin(c.coded)).Dialogue, name)
	}
	for _, versions := range []string{"80020640", "800100", "a000"} {
		assert.True(t, decode(t, begin(portion(tlv("60", versions, context)))).Dialogue.UnknownVersion, versions)
	}
}

var malformedPortions = map[string]string{
	"empty":                   "6b00",
	"no EXTERNAL":             tlv("6b", tlv("30", structured, tlv("a0", "6403 800100"))),
	"an empty EXTERNAL":       "6b02 2800",
	"no value":                tlv("6b", tlv("28", structured)),
	"an unknown encoding":     tlv("6b", tlv("28", structured, tlv("a5", "6403 800100"))),
	"ABRT tagged as RLRQ":     portion("6203 800100"),
	"a primitive APDU":        portion("4403 800100"),
	"ABRT, no source":         portion("6400"),
	"ABRT, unstructured":      tlv("6b", tlv("28", unstructured, tlv("a0", "6403 800100"))),
	"AARQ, no context":        portion(tlv("60", version)),
	"AARQ, an empty context":  portion(tlv("60", "a102 0600")),
	"AARQ, not an identifier": portion(tlv("60", "a103 020101")),
	"AARQ, cut short":         portion(tlv("60", context, "be05")),
	"AARE, no result":         portion(tlv("61", context)),
	"AARE, unknown source":    portion(tlv("61", context, "a203 020100 a305 a303 020100")),
	"AARE, huge diagnostic":   portion(tlv("61", context, "a203 020101 a306 a104 02020102")),
}

func TestMalformedDialoguePortion(t *testing.T) {
	for name, coded := range malformedPortions {
		assert.Equal(t, tcap.DialoguePortion{Kind: tcap.MalformedDialogue}, decode(t, proceed(coded)).Dialogue, name)
	}
}

func TestProtocolVersionCanBeLeftOut(t *testing.T) {
	var ssf, scf tcap.Dialogue
	request := ssf.Begin(ours, cs1, nil)
	require.NoError(t, scf.Accept(ours, nil, &request, 0))
	response, _ := scf.End(nil)
	for coded, p := range map[string]tcap.DialoguePortion{
		portion(tlv("60", context)):           request.Dialogue,
		portion(tlv("61", context, accepted)): response.Dialogue,
		userAbort:                             {Kind: tcap.ABRT},
	} {
		p.NoVersion = true
		assert.Equal(t, abort(coded), sent(tcap.Message{Type: tcap.Abort, DTID: ours, Dialogue: p}, true))
	}
}
