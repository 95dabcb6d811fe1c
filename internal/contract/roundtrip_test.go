package contract

import (
	"encoding"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/netip"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"go.yaml.in/yaml/v3"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// stored are the types that a host keeps, beside the enumerations, actions and
// arguments. The types of their fields come with them.
var stored = []any{
	inap.Number{}, inap.Octets(""), inap.CauseIndicators(""), inap.Details{}, inap.Error{}, inap.Settings{},
	inap.Optional[inap.Category]{}, inap.Optional[inap.Octets]{}, inap.ReceivedInformation{}, []inap.LegID{}, map[inap.Number]inap.DPSet{},
	dp.Verdict{}, dp.Numbering{}, cpb.Setup{}, sccp.Address{}, sccp.GlobalTitle{}, tcap.IDRange{}, m3ua.Stats{},
	ssf.Trigger{}, ssf.Treatment{}, ssf.Setup{}, ssf.Registration{}, ssf.Server{}, ssf.Timers{}, ssf.Limits{},
	ssf.Stats{}, ssf.Snapshot{}, ssf.CallRecord{}, ssf.ActionJSON{},
}

// filler sets every field of a value, unexported ones included.
type filler struct{ *rand.Rand }

func (f filler) value(of reflect.Type) any {
	v := reflect.New(of).Elem()
	f.fill(v)
	return v.Interface()
}

func (f filler) fill(v reflect.Value) {
	if f.IntN(5) == 0 {
		return
	}
	switch p := v.Addr().Interface().(type) {
	case *inap.Octets, *inap.CauseIndicators:
		octets := make([]byte, f.IntN(5))
		f.fill(reflect.ValueOf(&octets).Elem())
		v.SetString(string(octets))
	case *inap.Argument:
		of := reflect.TypeOf(arguments[f.IntN(len(arguments))]).Elem()
		v.Set(reflect.New(of))
		f.fill(v.Elem().Elem())
	case *ssf.Action:
		*p = f.value(reflect.TypeOf(actions[f.IntN(len(actions))])).(ssf.Action)
	case *error:
		*p = errors.New(f.text())
	case *time.Time:
		*p = time.Unix(f.Int64N(1<<32), f.Int64N(1e9)).UTC()
	case *netip.Addr:
		*p = netip.AddrFrom4([4]byte{127, 0, 0, byte(f.Uint32())})
	case *ssf.Tracer: // is not data
	case **dp.Subscription: // is the core's own copy of ssf.Setup's Triggers
	default:
		f.fillKind(v)
	}
}

func (f filler) fillKind(v reflect.Value) {
	number := f.Uint64() >> []int{0, 56, 59, 62}[f.IntN(4)] // small ones have names
	switch kind := v.Kind(); {
	case v.CanInt():
		v.SetInt(int64(number))
	case v.CanUint():
		v.SetUint(number)
	case v.CanFloat():
		v.SetFloat(f.NormFloat64())
	case kind == reflect.Bool:
		v.SetBool(true)
	case kind == reflect.String:
		v.SetString(f.text())
	case kind == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		f.fill(v.Elem())
	case kind == reflect.Slice, kind == reflect.Array:
		if kind == reflect.Slice {
			n := 1 + f.IntN(3)
			v.Set(reflect.MakeSlice(v.Type(), n, n))
		}
		for i := range v.Len() {
			f.fill(v.Index(i))
		}
	case kind == reflect.Map:
		v.Set(reflect.MakeMap(v.Type()))
		for range 3 {
			v.SetMapIndex(reflect.ValueOf(f.value(v.Type().Key())), reflect.ValueOf(f.value(v.Type().Elem())))
		}
	case kind == reflect.Struct:
		f.fillStruct(v)
	default:
		panic(fmt.Sprintf("%v cannot be stored", v.Type()))
	}
}

func (f filler) fillStruct(v reflect.Value) {
	for field, value := range v.Fields() {
		value = reflect.NewAt(field.Type, value.Addr().UnsafePointer()).Elem()
		switch v.Type().String() + "." + field.Name {
		case "sccp.addressForm.layout": // is set only in the copy that is being sent
		case "sccp.addressForm.filler":
			value.SetUint(f.Uint64N(16))
		case "sccp.GlobalTitle.scheme":
			if v.FieldByName("opaque").Bool() {
				value.SetUint(f.Uint64N(16))
			}
		default:
			f.fill(value)
		}
	}
}

// text is digits, or else all that could upset a text form.
func (f filler) text() string {
	pieces := strings.Split("0123456789012345678901234567890123456789*#AEF", "")
	if f.IntN(2) == 0 {
		pieces = append(strings.Split("01+-.() ;=|,!\"'`\\\n\t\x00aé０\u200b", ""), "none", "key=1", ";plan=2")
	}
	var text string
	for range f.IntN(7) {
		text += pieces[f.IntN(len(pieces))]
	}
	return text
}

// eachValue gives test the same random values of each stored type on every run.
func eachValue(t *testing.T, each int, test func(t *testing.T, of reflect.Type, v any)) {
	t.Helper()
	all := slices.Concat(stored, enumerations)
	for _, a := range actions {
		all = append(all, a)
	}
	for _, a := range arguments {
		all = append(all, a)
	}
	for _, example := range all {
		of := reflect.TypeOf(example)
		t.Run(of.String(), func(t *testing.T) {
			f := filler{rand.New(rand.NewPCG(1, 2))}
			for range each {
				test(t, of, f.value(of))
			}
		})
	}
}

func requireSameFromJSON(t *testing.T, v any) {
	t.Helper()
	data, err := json.Marshal(v)
	require.NoError(t, err)
	got, err := fromJSON(reflect.TypeOf(v), string(data))
	require.NoError(t, err, "%s", data)
	require.Equal(t, v, got, "%s", data)
}

func TestJSONLosesNothing(t *testing.T) {
	eachValue(t, 100, func(t *testing.T, _ reflect.Type, v any) {
		requireSameFromJSON(t, v)
		switch v := v.(type) {
		case ssf.Action:
			requireSameFromJSON(t, ssf.ActionJSON{Action: v})
		case inap.Argument:
			if !reflect.ValueOf(v).IsNil() {
				requireSameFromJSON(t, ssf.ActionJSON{Action: ssf.Unreported{Report: v}})
			}
		}
	})
}

func TestTextLosesNothing(t *testing.T) {
	eachValue(t, 1000, func(t *testing.T, of reflect.Type, v any) {
		if _, ok := v.(encoding.TextMarshaler); ok {
			got, err := fromText(of, textOf(t, v))
			require.NoError(t, err)
			require.Equal(t, v, got, textOf(t, v))
		}
	})
}

func TestYAMLLosesNothingOfSettings(t *testing.T) {
	f := filler{rand.New(rand.NewPCG(1, 2))}
	for _, example := range append([]any{inap.Number{}, inap.Octets(""), ssf.Treatment{}, ssf.Timers{}, ssf.Limits{}}, enumerations...) {
		for range 50 {
			v := f.value(reflect.TypeOf(example))
			var node yaml.Node
			require.NoError(t, node.Encode(v))
			got := reflect.New(reflect.TypeOf(v))
			require.NoError(t, node.Decode(got.Interface()))
			require.Equal(t, v, got.Elem().Interface())
		}
	}
	// An absent list of criteria comes back empty, which the text does not show.
	for range 50 {
		want := f.value(reflect.TypeFor[ssf.Trigger]()).(ssf.Trigger)
		var node yaml.Node
		require.NoError(t, node.Encode(want))
		var got ssf.Trigger
		require.NoError(t, node.Decode(&got))
		require.Equal(t, want.String(), got.String())
	}
}

// A field that is added to Trigger or Criteria fails here until it has a word.
func TestTriggerTextLosesNothing(t *testing.T) {
	f := filler{rand.New(rand.NewPCG(1, 2))}
	for range 2000 {
		want := f.value(reflect.TypeFor[ssf.Trigger]()).(ssf.Trigger)
		text := want.String()
		require.NotContains(t, text, "\n")
		// These two mean nothing, so the text does not have them.
		if c := want.Criteria; c != nil && !c.Forwarded.Present {
			c.Forwarded.Value = false
			if reflect.ValueOf(*c).IsZero() {
				want.Criteria = nil
			}
		}
		got, err := ssf.ParseTrigger(text)
		require.NoError(t, err, text)
		require.Equal(t, want, got, text)
	}
}

func TestActionsPrintOneLine(t *testing.T) {
	f := filler{rand.New(rand.NewPCG(1, 2))}
	for _, example := range actions {
		require.Implements(t, (*fmt.Stringer)(nil), example)
		for range 100 {
			require.Regexp(t, "^[a-z]{4}", f.value(reflect.TypeOf(example)).(fmt.Stringer).String())
		}
	}
}
