package contract

import (
	"encoding/json"
	"os"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.yaml.in/yaml/v3"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport/m3ua"
)

func TestReleasedJSONLoads(t *testing.T) {
	data, err := os.ReadFile("testdata/released.json")
	require.NoError(t, err)
	var released map[string]json.RawMessage
	require.NoError(t, json.Unmarshal(data, &released))
	require.Len(t, samples(), len(released))
	for name, want := range samples() {
		got, err := fromJSON(reflect.TypeOf(want), string(released[name]))
		require.NoError(t, err, name)
		assert.Equal(t, want, got, name)
		requireSameFromJSON(t, want)
	}
}

func TestReleasedYAMLLoads(t *testing.T) {
	data, err := os.ReadFile("testdata/released.yaml")
	require.NoError(t, err)
	var released map[string]yaml.Node
	require.NoError(t, yaml.Unmarshal(data, &released))
	require.Len(t, samples(), len(released))
	for name, want := range samples() {
		node, got := released[name], reflect.New(reflect.TypeOf(want))
		require.NoError(t, node.Decode(got.Interface()), name)
		// YAML does not tell a nil slice from an empty one.
		wantText, err := yaml.Marshal(want)
		require.NoError(t, err, name)
		gotText, err := yaml.Marshal(got.Elem().Interface())
		require.NoError(t, err, name)
		assert.Equal(t, string(wantText), string(gotText), name)
	}
}

// The JSON here is what commit 68829cf wrote for values that it could not hold.
func TestWhatReleasedJSONHadLost(t *testing.T) {
	var release ssf.Release
	require.NoError(t, json.Unmarshal([]byte(`{"Leg":1,"Cause":16,"Indicators":"\ufffd\ufffd","Fault":0,"Farewell":null}`), &release))
	assert.Equal(t, ssf.Release{Leg: 1, Cause: 16, Indicators: "\xef\xbf\xbd\xef\xbf\xbd"}, release, "was 8290")

	var number inap.Number
	require.NoError(t, json.Unmarshal([]byte(`{"Digits":"1","Nature":3,"Plan":1,"Presentation":0,"Screening":0,"Indicator":false,"Qualifier":0}`), &number))
	assert.Equal(t, inap.National("1"), number, "had the filler f")

	for _, lost := range []string{`{}`, `111`, `{"Op":"dial","Net":"tcp","Source":null,"Addr":null,"Err":111}`} {
		var stats m3ua.AssociationStats
		require.NoError(t, json.Unmarshal([]byte(`{"Peer":"","State":0,"Queued":0,"Congestion":0,"LastError":`+lost+`}`), &stats))
		assert.EqualError(t, stats.LastError, "m3ua: the reason was not recorded")
	}
}
