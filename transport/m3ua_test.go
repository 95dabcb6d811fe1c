package transport_test

import (
	"fmt"
	"io"
	"log"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/mtp3"
)

// A link gets a second STP, and the first is taken out of service.
func ExampleM3UA() {
	link, err := transport.Dial("tcp://127.0.0.1:2905?rc=1&name=east")
	if err != nil {
		log.Fatal(err)
	}
	associations, _ := transport.M3UA(link)
	west, err := m3ua.ParseURL("tcp://127.0.0.2:2905?rc=1&name=west")
	if err == nil {
		err = associations.Add(west.Endpoints[0])
	}
	if err == nil {
		err = associations.Block("east")
	}
	if err != nil {
		log.Fatal(err)
	}
	for _, a := range associations.Stats().Associations {
		fmt.Println(a.Name, a.Peer, a.Blocked)
	}
	_ = link.Close()
	// Output:
	// east tcp://127.0.0.1:2905 true
	// west tcp://127.0.0.2:2905 false
}

func TestDialOfAListeningASPListens(t *testing.T) {
	link, err := transport.Dial("tcp://127.0.0.1:0?role=listening-asp")
	require.NoError(t, err)
	defer func() { require.NoError(t, link.Close()) }()
	url := link.(*transport.Listener).URL()
	inner, ok := transport.M3UA(transport.Share(transport.Capture(link, io.Discard, nil), transport.ShareConfig{}).UserPart(mtp3.ISUP))
	require.True(t, ok)
	require.Equal(t, url, inner.Stats().Associations[0].Peer)

	again, err := transport.Dial(url + "?role=listening-asp")
	require.Error(t, err, "the port is taken")
	_, ok = transport.M3UA(again)
	require.False(t, ok)
}
