package conformance_test

import (
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/cmd/internal/scenario"
	"github.com/gossf/gossf/inap"
)

const scenarios = "../../../scenarios"

// play runs files as subtests, and returns their flows. No step may wait longer
// than it says, so a timer cannot stand in for a missing reaction.
func play(t *testing.T, files []string, capture io.Writer) (flows []*scenario.Flow) {
	t.Helper()
	var out strings.Builder
	player, err := scenario.NewPlayer(scenario.Options{Output: &out, Capture: capture, Prompt: true})
	require.NoError(t, err)
	for _, file := range files {
		t.Run(strings.TrimSuffix(filepath.Base(file), ".scn"), func(t *testing.T) {
			s, err := scenario.Load(file)
			require.NoError(t, err)
			out.Reset()
			flow := player.Play(t.Context(), s)
			if flows = append(flows, flow); flow.Err != nil {
				t.Fatalf("%v\n%s", flow.Err, &out)
			}
		})
	}
	require.NoError(t, player.Close())
	return flows
}

func TestScenarios(t *testing.T) {
	for folder, profile := range map[string]*inap.Profile{"ttc": inap.TTC, "etsi-cs1": inap.ETSICS1, "ntt": inap.NTT1998} {
		t.Run(folder, func(t *testing.T) {
			files, err := filepath.Glob(filepath.Join(scenarios, folder, "*.scn"))
			require.NoError(t, err)
			require.NotEmpty(t, files)
			if flows := play(t, files, nil); len(flows) == len(files) { // unless -run has picked some
				assert.Empty(t, unused(profile, flows), "every operation needs a scenario")
			}
		})
	}
}

// unused returns the profile's operations that no flow invokes.
func unused(profile *inap.Profile, flows []*scenario.Flow) (names []string) {
	used := map[inap.Operation]bool{}
	for _, flow := range flows {
		for _, e := range flow.Events {
			if e.Message == nil {
				continue
			}
			for _, c := range e.Message.Components {
				if c.Argument != nil {
					used[c.Argument.Operation()] = true
				}
			}
		}
	}
	for d := range profile.Definitions() {
		if !used[d.Operation] {
			names = append(names, d.Operation.String())
		}
	}
	return names
}
