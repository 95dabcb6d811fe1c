package ssftest_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf/ssftest"
	"github.com/gossf/gossf/transport/tcap"
)

func TestAReplyToARawInvokeIsDelivered(t *testing.T) {
	// An invoke is [1] with its id and its operation code (Q.773). The id 1 is also
	// that of the RequestReportBCSMEvent, which has no result.
	for _, id := range []byte{1, 77} {
		lab := ssftest.New(t, freephone)
		lab.Originate(setup)
		query := lab.SCF.Next()
		query.Continue(ssftest.Arm(ssftest.Notify(inap.OAnswer, 2)))

		query.Raw(tcap.Continue, []byte{0xa1, 6, 2, 1, id, 2, 1, 55})
		assert.Equal(t, []inap.Operation{inap.OpActivityTest}, lab.SCF.Next().Results)

		query.Raw(tcap.Continue, []byte{0xa1, 6, 2, 1, id + 1, 2, 1, 18}) // disconnectForwardConnection
		assert.Equal(t, []inap.Error{{Code: inap.UnexpectedComponentSequence}}, lab.SCF.Next().Errors)
	}
}
