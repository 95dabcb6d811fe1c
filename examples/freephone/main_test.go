package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestThreeCalls(t *testing.T) {
	var printed strings.Builder
	require.NoError(t, run(&printed))
	out := printed.String()
	assert.Equal(t, []string{
		"route leg=2 to=0355550000",
		"route leg=2 to=0355550001",
		"route leg=2 to=0355550002",
		"route leg=2 to=0355559999",
	}, regexp.MustCompile(`route leg=\d to=\d+`).FindAllString(out, -1), out)
	assert.Equal(t, 3, strings.Count(out, " done\n"), out)
}
