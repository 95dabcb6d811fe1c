package m3ua

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/transport/sctp"
)

const fullURL = "sctp://a.example,[2001:db8::1]:2905?local=127.0.0.1,127.0.0.2:3001&rc=0,2@200&na=7&asp-id=5&role=ipsp&mode=override&heartbeat=2s"

func TestParseURL(t *testing.T) {
	c, err := ParseURL(fullURL)
	require.NoError(t, err)
	require.Equal(t, Config{
		Endpoints: []Endpoint{{
			Transport: SCTP, Address: "a.example,[2001:db8::1]:2905", Local: "127.0.0.1,127.0.0.2:3001",
			RoutingKeys: []RoutingKey{{0, 0}, {2, 200}}, NetworkAppearance: new(NetworkAppearance(7)),
		}},
		ASPIdentifier: new(ASPIdentifier(5)), Role: IPSP, TrafficMode: Override, Heartbeat: 2 * time.Second,
	}, c)

	c, err = ParseURL("TCP://localhost:1/?heartbeat=off&audit=1m")
	require.NoError(t, err)
	require.Equal(t, Config{Endpoints: []Endpoint{{Transport: TCP, Address: "localhost:1"}}, Heartbeat: -1, AuditInterval: time.Minute}, c)
}

var badURLs = map[string]string{
	"":                           "want sctp://",
	"localhost:2905":             "want sctp://",
	"udp://localhost:2905":       "want sctp://",
	"tcp://localhost":            "does not end in a port",
	"tcp://2905":                 "does not end in a port",
	"tcp://localhost:65536":      "does not end in a port",
	"tcp://localhost:1/path":     "does not end in a port",
	"tcp://a,b:1":                "only SCTP",
	"sctp://a,,b:1":              `"" is not a host`,
	"sctp://::1:2905":            "in brackets",
	"tcp://user@a:1":             "is not a host",
	"tcp://a:1?rc=-1":            `"rc": "-1" is not`,
	"tcp://a:1?rc=1@x":           `"rc": "x" is not`,
	"tcp://a:1?rc=1&rc=2":        "given twice",
	"tcp://a:1?local=a":          `"local": "a" does not end in a port`,
	"tcp://a:1?mode=loud":        "loadshare, override",
	"tcp://a:1?heartbeat=5":      `"heartbeat"`,
	"tcp://a:1?routingctx=1":     `"routingctx": want local, rc`,
	"tcp://a:1?register=x@1":     `"register": "x" is not`,
	"tcp://a:1?si=3":             "needs register",
	"tcp://a:1?register=1&si=16": "not a service indicator",
	"tcp://a:1?na=4294967296":    "32-bit",
}

func TestBadURLs(t *testing.T) {
	for url, want := range badURLs {
		_, err := ParseURL(url)
		require.ErrorContains(t, err, want, url)
	}
}

func TestConfigErrorsNameTheField(t *testing.T) {
	for want, spoil := range map[string]func(*Config, *Endpoint){
		"Endpoints: ":                       func(c *Config, _ *Endpoint) { c.Endpoints = nil },
		"Role: ":                            func(c *Config, _ *Endpoint) { c.Role = 9 },
		"TrafficMode: Broadcast":            func(c *Config, _ *Endpoint) { c.TrafficMode = 3 },
		"Heartbeat: 5ns":                    func(c *Config, _ *Endpoint) { c.Heartbeat = 5 },
		"AckTimeout: ":                      func(c *Config, _ *Endpoint) { c.AckTimeout = -time.Second },
		"AuditInterval: ":                   func(c *Config, _ *Endpoint) { c.AuditInterval = 10 },
		"WriteTimeout: ":                    func(c *Config, _ *Endpoint) { c.WriteTimeout = -time.Second },
		"MaxBackoff: ":                      func(c *Config, _ *Endpoint) { c.MaxBackoff = 1 },
		"QueueLimit: ":                      func(c *Config, _ *Endpoint) { c.QueueLimit = 1000 },
		"MaxAssociations: ":                 func(c *Config, _ *Endpoint) { c.MaxAssociations = -1 },
		"Endpoints[0].Transport: ":          func(_ *Config, e *Endpoint) { e.Transport = "" },
		`Endpoints[0].Address: ":1" has no`: func(_ *Config, e *Endpoint) { e.Address = ":1" },
		"Endpoints[0].Local: ":              func(_ *Config, e *Endpoint) { e.Local = "x" },
		"RoutingKeys: context 1":            func(_ *Config, e *Endpoint) { e.RoutingKeys = []RoutingKey{{1, 0}, {1, 0}} },
		"RoutingKeys: point code 5":         func(_ *Config, e *Endpoint) { e.RoutingKeys = []RoutingKey{{1, 5}, {2, 5}} },
	} {
		c := Config{Endpoints: []Endpoint{{Transport: TCP, Address: "127.0.0.1:1"}}}
		spoil(&c, &c.Endpoints[0])
		_, err := Dial(c)
		require.ErrorContains(t, err, want)
		_, err = Listen(c)
		require.ErrorContains(t, err, want)
	}
	anyPort := Endpoint{Transport: TCP, Address: "127.0.0.1:0"}
	_, err := Dial(Config{Endpoints: []Endpoint{anyPort}})
	require.ErrorContains(t, err, "port 0")
	_, err = Listen(Config{Endpoints: []Endpoint{anyPort, anyPort}})
	require.ErrorContains(t, err, "only one")
}

func TestDialSaysAtOnceIfThereIsNoSCTP(t *testing.T) {
	_, err := Dial(Config{Endpoints: []Endpoint{{Transport: SCTP, Address: "127.0.0.1:2905"}}})
	require.ErrorIs(t, err, sctp.Supported())
}

func TestSCTPParameters(t *testing.T) {
	c, err := ParseURL("sctp://a:1?rto-initial=300ms&rto-min=100ms&rto-max=1s&sctp-heartbeat=2s&path-max-retrans=2&assoc-max-retrans=4")
	require.NoError(t, err)
	require.Equal(t, sctp.Parameters{
		RTOInitial: 300 * time.Millisecond, RTOMin: 100 * time.Millisecond, RTOMax: time.Second,
		HeartbeatInterval: 2 * time.Second, PathMaxRetrans: 2, AssociationMaxRetrans: 4,
	}, c.Endpoints[0].SCTP)

	for url, want := range map[string]string{
		"tcp://127.0.0.1:1?rto-min=1s":                 "Endpoints[0].SCTP: the transport is tcp",
		"sctp://127.0.0.1:1?rto-min=2s&rto-max=1s":     "Endpoints[0].SCTP.RTOMax: 1s is less",
		"sctp://127.0.0.1:1?rto-min=2s&rto-initial=1s": "SCTP.RTOInitial: 1s is less",
		"sctp://127.0.0.1:1?sctp-heartbeat=5ns":        "SCTP.HeartbeatInterval: 5ns is not between",
		"sctp://127.0.0.1:1?path-max-retrans=0":        "from 1 to 65535",
	} {
		c, err := ParseURL(url)
		if err == nil {
			_, err = Dial(c)
		}
		require.ErrorContains(t, err, want)
	}
}
