//go:build interop

package contract

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/internal/fixtures/gitmodule"
)

// TestInteropExamplesRunInAnotherModule copies each example's folder into a
// module that gets gossf from a git URL.
func TestInteropExamplesRunInAnotherModule(t *testing.T) {
	lastWords := map[string]string{
		"freephone":   "route leg=2 to=0355559999",
		"isupgateway": "IAM to=0355550002",
		"localcall":   "terminating half for 0355550001: routed to 0355550001",
		"prepaid":     "The switch's own record",
	}
	user := gitmodule.NewUser(t)
	user.Run("go", "mod", "init", "example.com/myswitch")
	user.Run("go", "get", gitmodule.Path+"@"+user.Version)
	examples, err := os.ReadDir(root + "examples")
	require.NoError(t, err)
	for _, example := range examples {
		name := example.Name()
		if !example.IsDir() || name == "sipswitch" { // a program to run, not to copy
			continue
		}
		require.Contains(t, lastWords, name)
		require.NoError(t, os.CopyFS(filepath.Join(user.Dir, name), os.DirFS(root+"examples/"+name)))
		assert.Contains(t, user.Run("go", "run", "-mod=mod", "./"+name), lastWords[name])
	}
}
