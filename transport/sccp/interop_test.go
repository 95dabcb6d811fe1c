//go:build interop

package sccp

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/internal/fixtures/tshark"
	"github.com/gossf/gossf/transport/mtp3"
)

// script collects what an endpoint sends, and the fields that tshark must find.
type script struct {
	*rig
	packets [][]byte
	want    []tshark.Fields
}

// sends takes one "name=value ..." for each packet just sent. Names lose the
// prefix "sccp".
func (s *script) sends(packets ...string) {
	s.t.Helper()
	sent := s.take()
	require.Len(s.t, sent, len(packets))
	for i, p := range sent {
		want := tshark.Fields{}
		for pair := range strings.FieldsSeq(packets[i]) {
			name, value, _ := strings.Cut(pair, "=")
			want["sccp"+name] = value
		}
		s.packets, s.want = append(s.packets, p.Data), append(s.want, want)
	}
}

func (s *script) send(u Unitdata, packets ...string) {
	s.t.Helper()
	require.NoError(s.t, s.Send(u))
	s.sends(packets...)
}

func (s *script) check() { s.checkAs(s.cfg.Format.String()) }

// checkAs takes the name that tshark has for the format.
func (s *script) checkAs(standard string) {
	all := tshark.Fields{}
	for _, want := range s.want {
		maps.Copy(all, want)
	}
	got := tshark.Dissect(s.t, "sccp", s.packets, slices.Collect(maps.Keys(all)), "mtp3.standard:"+standard)
	for i, want := range s.want {
		for name, value := range want {
			assert.Equal(s.t, value, got[i][name], "%s of %x", name, s.packets[i])
		}
	}
}

func TestInteropTshark(t *testing.T) {
	for format, pc := range map[mtp3.PointCodeFormat]mtp3.PointCode{mtp3.ITU: 0x3a5c, mtp3.Japan: 0xfa5c} {
		t.Run(format.String(), func(t *testing.T) {
			s := &script{rig: newRig(t, Config{Format: format, Local: Address{PointCode: pc - 1, SSN: 191}})}
			peer := Address{PointCode: pc, SSN: 190}
			s.unitdata(peer)
			s.titles()
			s.returns(peer)
			s.management(peer)
			s.check()
		})
	}
}

func (s *script) unitdata(peer Address) {
	addresses := fmt.Sprintf(" .called.ri=0x01 .called.pc=%d .called.ssn=190 .calling.ri=0x01 .calling.pc=%d .calling.ssn=191",
		peer.PointCode, peer.PointCode-1)
	s.send(Unitdata{Called: peer, Data: counting(10)}, ".message_type=0x09 .class=0x01 .handling=0x00 .parameter_length=4,4,10"+addresses)
	s.send(Unitdata{Called: peer, ReturnOnError: true, Data: counting(10)}, ".handling=0x08")

	xudt := ".message_type=0x11 .class=0x01 .hops=0x0f .segmentation.class=0x01 .segmentation.slr=0x000001" + addresses
	s.send(Unitdata{Called: peer, ReturnOnError: true, Data: counting(700)},
		xudt+" .handling=0x08 .segmentation.first=0x01 .segmentation.remaining=0x02",
		xudt+" .handling=0x00 .segmentation.first=0x00 .segmentation.remaining=0x01",
		xudt+" .segmentation.remaining=0x00 .msg.reassembled.length=700",
	)
}

func (s *script) titles() {
	for want, g := range map[string]GlobalTitle{
		".called.gti=0x01 .called.nai=0x03 .called.oe=0x01": {Indicator: TitleNature, Nature: 3, Digits: "312"},
		".called.gti=0x01 .called.nai=0x04 .called.oe=0x00": {Indicator: TitleNature, Nature: 4, Digits: "3120"},
		".called.gti=0x02 .called.tt=0xe9":                  {Indicator: TitleType, TranslationType: 233, Digits: "012034"},

		".called.gti=0x03 .called.tt=0x05 .called.np=0x07 .called.es=0x02": {Indicator: TitleTypePlan, TranslationType: 5, NumberingPlan: 7, Digits: "98"},

		".called.gti=0x04 .called.tt=0x00 .called.np=0x01 .called.es=0x01 .called.nai=0x04": title,
	} {
		s.send(Unitdata{Called: Address{PointCode: 7, SSN: 190, RouteOnGT: true, GlobalTitle: g}, Data: counting(3)},
			want+" .called.ri=0x00 .called.pc= .called.ssn=190 .calling.ssn=191 .called.digits="+g.Digits)
	}
}

func (s *script) returns(peer Address) {
	const other, caller = "02 42 bd", "02 42 be"
	for service, in := range map[MessageType]string{
		UDTS:  "09 81 030507" + other + caller + "01 aa",
		XUDTS: "11 81 0f 04060800" + other + caller + "01 aa",
		LUDTS: "13 81 0f 0700 0800 0900 0000" + other + caller + "0100 aa",
	} {
		s.arriveFrom(peer.PointCode, unhex(in))
		s.sends(fmt.Sprintf(".message_type=0x%02x .return_cause=0x04 .called.ssn=190 .calling.ssn=189 .parameter_length=2,2,1", uint8(service)))
	}
	s.arriveFrom(peer.PointCode, unhex("11 81 0f 04060809 02 42 bf"+caller+"01 aa 1004 c3 090000 00"))
	s.time.Advance(s.cfg.ReassemblyTimeout)
	s.sends(".message_type=0x12 .return_cause=0x08 .segmentation.remaining=0x03 .segmentation.slr=0x000009")
}

func (s *script) management(peer Address) {
	pc := peer.PointCode
	arrive := func(data string) { s.arriveFrom(pc, unhex(udt("02 42 01", "02 42 01", data))) }
	common := fmt.Sprintf(".message_type=0x09 .class=0x00 .called.ssn=1 .called.pc=%d .calling.ssn=1 mg.smi=0", pc)

	arrive(fmt.Sprintf("03 bf 5b%02x 00", pc>>8))
	s.sends(fmt.Sprintf("%s mg.message_type=0x01 mg.ssn=191 mg.pc=%d", common, pc-1))
	arrive(fmt.Sprintf("02 be 5c%02x 00", pc>>8))
	s.time.Advance(s.cfg.TestInterval)
	s.sends(fmt.Sprintf("%s mg.message_type=0x03 mg.ssn=190 mg.pc=%d", common, pc))
}
