package ssf_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
)

func TestAnEventShowsItsArguments(t *testing.T) {
	fields := []inap.Field{
		{Name: "to", Fields: []inap.Field{{Name: "1", Value: "441", Fields: []inap.Field{{Name: "nature", Value: "international"}}}}},
		{Name: "leg", Value: "2", Default: true},
		{Name: "text", Value: "a b\n\x1b[2J"},
	}
	e := ssf.Event{Kind: ssf.ReceivedEvent, Text: "End: connect; continue", Message: &ssf.Message{
		Components: []ssf.Component{{Name: "connect", Fields: fields}, {Name: "continue"}},
	}}
	assert.Equal(t, `          SSF <- SCF  End: connect; continue | connect: to={+441} text="a b\n\x1b[2J"`, e.String())
}
