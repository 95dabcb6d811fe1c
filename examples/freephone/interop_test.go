//go:build interop

package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/internal/fixtures/gitmodule"
)

// TestInteropAnotherModule copies the example into a module that gets gossf
// from a git URL.
func TestInteropAnotherModule(t *testing.T) {
	user := gitmodule.NewUser(t)
	source, err := os.ReadFile("main.go")
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(user.Dir, "main.go"), source, 0o600))

	user.Run("go", "mod", "init", "example.com/myswitch")
	user.Run("go", "get", gitmodule.Path+"@"+user.Version)
	checkOutput(t, user.Run("go", "run", "-mod=mod", ".")+"\n")
}
