package sctpvm

import (
	"cmp"
	"fmt"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sctp"
)

// STPPointCode is the STP's own point code, unless its [Config] has another.
const STPPointCode mtp3.PointCode = 1<<14 - 1

// AS is an application server behind the STP. Its routing context is the same
// number as its point code, which is an ITU one.
type AS struct {
	PointCode mtp3.PointCode
	// ASPs is how many ASPs serve it. Zero means one.
	ASPs int
	// Mode defaults to override.
	Mode m3ua.TrafficMode
	// Aliases are more point codes that are routed to it.
	Aliases []mtp3.PointCode
	// ListensOn, if set, is the loopback port of an ASP that listens. The STP opens
	// that association, and tries again every 5 s.
	ListensOn uint16
}

// Config describes an STP. Several can run at once, each on ports of its own.
type Config struct {
	PointCode mtp3.PointCode
	Servers   []AS
	// Registration lets any ASP connect to [STP.Address] and register a new key.
	Registration bool
}

// STP is Osmocom's osmo-stp, on loopback. It routes on the DPC alone, and
// discards a message for its own point code. See [STP.Translate].
type STP struct {
	t           *testing.T
	addr        sctp.Addr
	urls        map[mtp3.PointCode][]string
	config, log string
	process     *os.Process
	exited      chan struct{}
	translators []transport.Link
}

var loopback = sctp.Addr{IPs: []netip.Addr{netip.MustParseAddr("127.0.0.1")}}

// StartSTP starts an STP that lasts until the test ends, and whose log is shown
// if the test fails. Call it within [Run], with "osmo-stp" among the programs.
func StartSTP(t *testing.T, servers ...AS) *STP {
	t.Helper()
	return Config{Servers: servers}.Start(t)
}

// Start is [StartSTP], for any Config.
func (c Config) Start(t *testing.T) *STP {
	t.Helper()
	dir := t.TempDir()
	s := &STP{t: t, urls: map[mtp3.PointCode][]string{}, config: filepath.Join(dir, "stp.cfg"), log: filepath.Join(dir, "stp.log")}
	if err := os.WriteFile(s.config, []byte(s.configure(c)), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		s.Stop()
		if t.Failed() {
			log := s.Log()
			t.Logf("the end of osmo-stp's log:\n%s", log[max(len(log)-8192, 0):])
		}
	})
	s.Start()
	return s
}

// URL is what an ASP dials. The ASPs of each server count from 0. The STP knows
// each by its local port, so only one link at a time can use a URL.
//
// The URL turns DAUD off, since osmo-stp 1.6 answers it with DAVA for any
// destination that it has a route to, even one that is down.
func (s *STP) URL(pc mtp3.PointCode, asp int) string { return s.urls[pc][asp] }

// Address is the URL that the STP listens on, with no parameters but a local one.
func (s *STP) Address() string { return fmt.Sprintf("sctp://%v?local=127.0.0.1:0", s.addr) }

// Log returns what osmo-stp has logged.
func (s *STP) Log() string {
	log, _ := os.ReadFile(s.log) // there is none before the first start
	return string(log)
}

// configure chooses the ports, and returns the configuration file.
func (s *STP) configure(c Config) string {
	var reserved []*sctp.Listener
	defer func() {
		for _, l := range reserved {
			_ = l.Close()
		}
	}()
	freeAddr := func() sctp.Addr {
		l, err := sctp.Listen(loopback, 1)
		if err != nil {
			s.t.Fatal(err)
		}
		reserved = append(reserved, l)
		return l.Addr().(sctp.Addr)
	}
	s.addr = freeAddr()

	var asps, groups, routes strings.Builder
	for _, as := range c.Servers {
		pc, mode := as.PointCode, "override"
		if as.Mode == m3ua.Loadshare {
			mode = "loadshare"
		}
		fmt.Fprintf(&groups, " as as%d m3ua\n  traffic-mode %s\n  routing-key %d %s\n", pc, mode, pc, dotted(pc))
		for _, routed := range append([]mtp3.PointCode{pc}, as.Aliases...) {
			fmt.Fprintf(&routes, "  update route %s 7.255.7 linkset as%d\n", dotted(routed), pc)
		}
		if as.ListensOn != 0 {
			fmt.Fprintf(&asps, " asp asp%d %[1]d %d m3ua\n  local-ip 127.0.0.1\n  remote-ip 127.0.0.1\n  role sg\n  sctp-role client\n",
				as.ListensOn, freeAddr().Port)
			fmt.Fprintf(&groups, "  asp asp%d\n", as.ListensOn)
			continue
		}
		for range max(as.ASPs, 1) {
			local := freeAddr()
			fmt.Fprintf(&asps, " asp asp%d %[1]d %d m3ua\n  local-ip 127.0.0.1\n  remote-ip 127.0.0.1\n", local.Port, s.addr.Port)
			fmt.Fprintf(&groups, "  asp asp%d\n", local.Port)
			s.urls[pc] = append(s.urls[pc], fmt.Sprintf("sctp://%v?local=%v&rc=%d&mode=%s&audit=off", s.addr, local, pc, mode))
		}
	}
	keys, peers := "static-only", "pre-configured"
	if c.Registration {
		keys, peers = "dynamic-permitted", "dynamic-permitted"
	}
	// The console's port is fixed, so each STP takes a loopback address of its own for it.
	return fmt.Sprintf(`log stderr
 logging filter all 1
 logging color 0
 logging level set-all notice
line vty
 bind 127.1.%d.%d
cs7 instance 0
 point-code %s
 xua rkm routing-key-allocation %s
%s%s route-table system
%s listen m3ua %d
  local-ip 127.0.0.1
  accept-asp-connections %s
`, s.addr.Port>>8, s.addr.Port&0xff, dotted(cmp.Or(c.PointCode, STPPointCode)), keys, &asps, &groups, &routes, s.addr.Port, peers)
}

func dotted(pc mtp3.PointCode) string { return strings.ReplaceAll(mtp3.ITU.Format(pc), "-", ".") }

// Start starts a stopped STP on the same port, and waits until it listens.
func (s *STP) Start() {
	s.t.Helper()
	log, err := os.OpenFile(s.log, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		s.t.Fatal(err)
	}
	defer func() { _ = log.Close() }()
	cmd := exec.Command("osmo-stp", "-c", s.config)
	cmd.Stdout, cmd.Stderr = log, log
	if err := cmd.Start(); err != nil {
		s.t.Fatal(err)
	}
	exited := make(chan struct{})
	s.process, s.exited = cmd.Process, exited
	go func() {
		_ = cmd.Wait() // it never ends by itself with success
		close(exited)
	}()
	for deadline := time.Now().Add(time.Minute); !s.listening(); {
		select {
		case <-exited:
			s.t.Fatal("osmo-stp exited:", cmd.ProcessState)
		case now := <-time.After(50 * time.Millisecond):
			if now.After(deadline) {
				s.t.Fatal("osmo-stp is not listening")
			}
		}
	}
}

func (s *STP) listening() bool {
	c, err := sctp.Dial(s.t.Context(), loopback, s.addr, 1)
	if err == nil {
		_ = c.Close()
	}
	return err == nil
}

// Freeze makes the STP hang until it is stopped. Its kernel goes on taking what
// its sockets have room for.
func (s *STP) Freeze() {
	s.t.Helper()
	// The signal has no name in package syscall on Windows.
	output(s.t, "sh", "-c", fmt.Sprint("kill -STOP ", s.process.Pid))
}

// Stop kills this STP by its process id. It has no chance to say goodbye in M3UA.
func (s *STP) Stop() {
	if s.process != nil {
		_ = s.process.Kill() // it may have crashed already
		<-s.exited
		s.process = nil
	}
}
