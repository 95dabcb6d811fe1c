package contract

import (
	"encoding"
	"encoding/json"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/sctp"
	"github.com/gossf/gossf/transport/tcap"
)

// enumerations are the types that are written by name, sets included.
var enumerations = []any{
	inap.AuthenticationCategory(0), inap.BCUSMEventType(0), inap.Category(0), inap.Cause(0), inap.ChargeEvents(0),
	inap.ComponentType(0), inap.ComponentTypes(0), inap.DP(0), inap.DPAssignment(0), inap.DPSet(0), inap.DSS1Message(0),
	inap.Entity(0), inap.ErrorCode(0), inap.ErrorTreatment(0), inap.GapControl(0), inap.InformationType(0), inap.MonitorMode(0),
	inap.Nature(0), inap.Operation(0), inap.OperationSet(0), inap.Plan(0), inap.Presentation(0), inap.Qualifier(0),
	inap.Reason(0), inap.ReleaseReason(0), inap.Screening(0), inap.SubscriberClass(0), inap.TerminalType(0),
	inap.TransmissionMedium(0), inap.UserKind(0),
	bcsm.PIC(0), bcsm.Side(0),
	dp.Barrier(0), dp.NumberForm(0), dp.Relationship(0), dp.TreatmentKind(0),
	cpb.AssociationState(0), cpb.Capabilities(0), cpb.ComponentKind(0), cpb.Fault(0), cpb.MessageKind(0), cpb.NoteKind(0),
	cpb.SegmentState(0), cpb.Timer(0), cpb.View(0),
	ssf.EventKind(0),
	mtp3.EventKind(0), mtp3.NetworkIndicator(0), mtp3.PointCodeFormat(0),
	sccp.NatureOfAddress(0), sccp.NumberingPlan(0), sccp.ReturnCause(0), sccp.TitleIndicator(0),
	m3ua.Role(0), m3ua.State(0), m3ua.TrafficMode(0),
	sctp.PathState(0),
	tcap.ComponentType(0), tcap.MessageType(0),
}

// numeric are the integer types that have constants, yet are written as numbers.
var numeric = []string{
	"inap.LegID", "inap.SegmentID", "sccp.SSN", "mtp3.ServiceIndicator", // known by their numbers
	"inap.Problem", "tcap.Diagnostic", // a value's name depends on another field
	// Only the codecs and their state machines have these.
	"sccp.ManagementType", "sccp.MessageType", "tcap.Class", "tcap.DialogueKind", "tcap.PAbortCause", "tcap.Problem", "tcap.State",
}

var actions = []ssf.Action{
	ssf.ApplyCharging{}, ssf.Authorize{}, ssf.Charge{}, ssf.CollectDigits{}, ssf.ConnectResource{}, ssf.DisconnectResource{},
	ssf.Done{}, ssf.Join{}, ssf.JoinTemporary{}, ssf.Part{}, ssf.Play{}, ssf.Record{}, ssf.Release{}, ssf.ReleaseTemporary{},
	ssf.ReportCharging{}, ssf.Route{}, ssf.SendFacility{}, ssf.ServiceLost{}, ssf.StopPlaying{}, ssf.Temporary{},
	ssf.Unreported{}, ssf.WatchCharging{},
}

var arguments = []inap.Argument{
	&inap.ActivateServiceFiltering{}, &inap.ActivationReceivedAndAuthorized{}, &inap.ActivityTest{}, &inap.ApplyCharging{},
	&inap.ApplyChargingReport{}, &inap.AssistRequestInstructions{}, &inap.AuthorizeOrigination{}, &inap.CallGap{},
	&inap.CallInformationReport{}, &inap.CallInformationRequest{}, &inap.CallSegmentCleared{}, &inap.Cancel{},
	&inap.CollectInformation{}, &inap.ComponentReceived{}, &inap.Connect{}, &inap.ConnectToResource{}, &inap.Continue{},
	&inap.DisconnectForwardConnection{}, &inap.DisconnectForwardConnectionWithArgument{},
	&inap.DisconnectForwardConnectionWithParameter{}, &inap.EntityReleased{}, &inap.EstablishTemporaryConnection{},
	&inap.EventNotificationCharging{}, &inap.EventReportBCSM{}, &inap.EventReportFacility{}, &inap.FurnishChargingInformation{},
	&inap.InitialDP{}, &inap.InitiateCallAttempt{}, &inap.InitiateTemporaryConnections{}, &inap.MergeCallSegments{},
	&inap.MoveLeg{}, &inap.PlayAnnouncement{}, &inap.PromptAndCollectUserInformation{}, &inap.ReleaseAssociation{},
	&inap.ReleaseCall{}, &inap.RequestNotificationChargingEvent{}, &inap.RequestReportBCSMEvent{},
	&inap.RequestReportBCUSMEvent{}, &inap.RequestReportFacilityEvent{}, &inap.ResetTimer{}, &inap.SendChargingInformation{},
	&inap.SendComponent{}, &inap.SendFacilityInformation{}, &inap.ServiceFilteringResponse{}, &inap.SpecializedResourceReport{},
}

// declared returns the exported types of the packages whose values a host keeps,
// by names such as "inap.DP", and the constants of each.
func declared(t *testing.T) (named map[string]*types.Named, constants map[string][]*types.Const) {
	t.Helper()
	all, exports := packages(t), map[string]string{}
	for _, p := range all {
		exports[p.ImportPath] = p.Export
	}
	from := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	named, constants = map[string]*types.Named{}, map[string][]*types.Const{}
	for _, p := range all {
		if !p.public() || !slices.Contains([]string{"inap", "bcsm", "dp", "cpb", "ssf", "transport"}, tree(p.path())) {
			continue
		}
		checked, err := from.Import(p.ImportPath)
		require.NoError(t, err)
		for _, name := range checked.Scope().Names() {
			o := checked.Scope().Lookup(name)
			of, ok := o.Type().(*types.Named)
			if !ok || !o.Exported() || of.Obj().Pkg() != checked {
				continue
			}
			key := p.Name + "." + of.Obj().Name()
			named[key] = of
			if c, ok := o.(*types.Const); ok {
				constants[key] = append(constants[key], c)
			}
		}
	}
	return named, constants
}

func typeNames[T any](values []T) (names []string) {
	for _, v := range values {
		names = append(names, strings.TrimPrefix(fmt.Sprintf("%T", v), "*"))
	}
	return names
}

// The lists above feed the other tests, so nothing may be missing from them.
func TestEveryEnumerationAndActionIsListed(t *testing.T) {
	named, constants := declared(t)
	action := named["cpb.Action"].Underlying().(*types.Interface)
	argument := named["inap.Argument"].Underlying().(*types.Interface)
	var enums, acts, args []string
	for name, of := range named {
		basic, _ := of.Underlying().(*types.Basic)
		has, _, _ := types.LookupFieldOrMethod(of, false, nil, "Has")
		switch {
		case basic != nil && basic.Info()&types.IsInteger != 0 && (constants[name] != nil || has != nil):
			enums = append(enums, name)
		case types.IsInterface(of) || of.TypeParams() != nil:
		case types.Implements(of, action):
			acts = append(acts, name)
		case types.Implements(types.NewPointer(of), argument):
			args = append(args, name)
		}
	}
	assert.Empty(t, missing(enums, append(typeNames(enumerations), numeric...)),
		"give these the methods in their package's marshal.go, and add them to enumerations")
	assert.Empty(t, missing(acts, typeNames(actions)), "add these to cpb/describe.go, to ssf/json.go and to actions")
	assert.Empty(t, missing(args, typeNames(arguments)), "add these to cpb/json.go and to arguments")
}

func valueOf(of reflect.Type, number uint64) any {
	return reflect.ValueOf(number).Convert(of).Interface()
}

func textOf(t *testing.T, v any) string {
	t.Helper()
	require.Implements(t, (*encoding.TextMarshaler)(nil), v)
	text, err := v.(encoding.TextMarshaler).MarshalText()
	require.NoError(t, err)
	return string(text)
}

func fromText(of reflect.Type, text string) (any, error) {
	v := reflect.New(of)
	err := v.Interface().(encoding.TextUnmarshaler).UnmarshalText([]byte(text))
	return v.Elem().Interface(), err
}

func fromJSON(of reflect.Type, data string) (any, error) {
	v := reflect.New(of)
	err := json.Unmarshal([]byte(data), v.Interface())
	return v.Elem().Interface(), err
}

func TestEveryConstantIsWrittenByTheNameThatItPrints(t *testing.T) {
	_, constants := declared(t)
	for _, e := range enumerations {
		of := reflect.TypeOf(e)
		for _, c := range constants[of.String()] {
			number, err := strconv.ParseUint(c.Val().ExactString(), 10, 64)
			require.NoError(t, err)
			v := valueOf(of, number)
			text := textOf(t, v)
			_, err = strconv.ParseUint(text, 0, 64)
			require.Error(t, err, "%v has no name", c)
			assert.Equal(t, fmt.Sprint(v), text, c)
		}
	}
}

func TestEnumerationsReadNamesAndNumbers(t *testing.T) {
	var numbers []uint64
	for n := range uint64(256) {
		numbers = append(numbers, n, 1<<(n%64), ^n)
	}
	for _, e := range enumerations {
		of := reflect.TypeOf(e)
		for _, number := range numbers {
			v := valueOf(of, number)
			require.NotPanics(t, func() { _ = v.(fmt.Stringer).String() }, "%v %d", of, v)
			text, decimal := textOf(t, v), fmt.Sprintf("%d", v)
			for _, form := range []string{text, strings.ToUpper(text), strings.ToLower(text), decimal} {
				got, err := fromText(of, form)
				require.NoError(t, err)
				require.Equal(t, v, got, form)
			}
			for _, form := range []string{strconv.Quote(text), decimal} {
				got, err := fromJSON(of, form)
				require.NoError(t, err)
				require.Equal(t, v, got, form)
			}
		}
		for _, bad := range []string{`"nonsense"`, "-1", "1.5", "18446744073709551616", "true", "{}", "[1]"} {
			_, err := fromJSON(of, bad)
			require.ErrorContains(t, err, "("+of.String()+")", bad)
		}
	}
}
