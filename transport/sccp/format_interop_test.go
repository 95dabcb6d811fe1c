//go:build interop

package sccp

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/internal/fixtures/tshark"
	"github.com/gossf/gossf/transport/mtp3"
)

var tsharkStandards = map[mtp3.PointCodeFormat]string{mtp3.ITU: "ITU", mtp3.China: "Chinese ITU", mtp3.ANSI: "ANSI"}

func TestInteropTsharkReadsWideMessages(t *testing.T) {
	for f, c := range map[mtp3.PointCodeFormat]struct{ national, management, stranger string }{
		mtp3.China: {".called.reserved=0x00", "02 42 01", "05 43 0112e5 bd"},
		mtp3.ANSI:  {".called.ni=0x01", "02 c1 01", "05 c3 bd 0112e5"},
	} {
		t.Run(f.String(), func(t *testing.T) {
			s := &script{rig: newRig(t, Config{Format: f, Local: Address{PointCode: wideSSF, SSN: 191}})}
			peer := Address{PointCode: wideSCF, SSN: 190}
			route := " .called.network=229 .called.cluster=18 .called.member=3 .calling.network=229 .calling.cluster=18 .calling.member=1 " + c.national
			ssns := " .called.ssn=190 .calling.ssn=191"
			s.send(Unitdata{Called: peer, Data: counting(10)}, ".message_type=0x09 .called.ri=0x01 .parameter_length=5,5,10"+route+ssns)
			s.send(Unitdata{Called: peer, Data: counting(300)},
				".message_type=0x11 .segmentation.remaining=0x01"+route+ssns, ".msg.reassembled.length=300"+route+ssns)

			s.arriveFrom(wideSCF, unhex(udt(c.stranger, withLength(fmt.Sprintf("%x", rewritten(peer, f))), "aa")))
			s.sends(".message_type=0x0a .return_cause=0x04 .called.ssn=190 .calling.ssn=189" + route)

			route += " .called.ssn=1 .calling.ssn=1 mg.network=229 mg.cluster=18 mg.smi=0"
			s.arriveFrom(wideSCF, unhex(udt(c.management, c.management, "03 bf 0112e5 00")))
			s.sends("mg.message_type=0x01 mg.ssn=191 mg.member=1" + route)
			s.arriveFrom(wideSCF, unhex(udt(c.management, c.management, "02 be 0312e5 00")))
			s.time.Advance(s.cfg.TestInterval)
			s.sends("mg.message_type=0x03 mg.ssn=190 mg.member=3" + route)
			s.checkAs(tsharkStandards[f])
		})
	}
}

// Each address is one that we write, or one that another stack does. tshark
// must find in it what we do.
func TestInteropTsharkReadsWideAddressesAsWeDo(t *testing.T) {
	coded := map[mtp3.PointCodeFormat][]string{mtp3.ANSI: {"43 3412 f1", "0a f1 0e 0850", "c1 0c"}}
	for _, c := range wideAddresses {
		readAs := c.format
		if c.format == mtp3.ANSI && c.address.GlobalTitle.Indicator.hasNature() {
			// Set to ANSI, tshark knows no title of type 4, whatever the national bit.
			readAs = mtp3.ITU
		}
		coded[readAs] = append(coded[readAs], fmt.Sprintf("%x", rewritten(c.address, c.format)))
	}
	for _, c := range foreignAddresses {
		coded[mtp3.ANSI] = append(coded[mtp3.ANSI], c.coded)
	}
	var fields []string
	for name := range strings.FieldsSeq("ri ssn pc network cluster member tt np nai digits") {
		fields = append(fields, "sccp.called."+name)
	}
	for f, addresses := range coded {
		var packets [][]byte
		for _, a := range addresses {
			packets = append(packets, unhex(udt(withLength(a), "02 42 be", "aa")))
		}
		for i, theirs := range tshark.Dissect(t, "sccp", packets, fields, "mtp3.standard:"+tsharkStandards[f]) {
			number := func(name string) uint64 {
				n, _ := strconv.ParseUint(theirs["sccp.called."+name], 0, 32) // an absent field is 0
				return n
			}
			m, err := Parse(packets[i], f)
			require.NoError(t, err)
			ours, g := m.Called, m.Called.GlobalTitle
			assert.Equal(t,
				fmt.Sprintln(number("ri") == 0, number("ssn"), number("pc")|number("network")<<16|number("cluster")<<8|number("member"),
					number("tt"), number("np"), number("nai"), theirs["sccp.called.digits"]),
				fmt.Sprintln(ours.RouteOnGT, ours.SSN, ours.PointCode, g.TranslationType, uint8(g.NumberingPlan), uint8(g.Nature), g.Digits),
				"%v %s", f, addresses[i])
		}
	}
}

func TestInteropTsharkReadsAChineseSSCAsWeDo(t *testing.T) {
	const ssc = "06 01 0312e5 00 07"
	m, err := ParseManagement(unhex(ssc), mtp3.China)
	require.NoError(t, err)
	theirs := tshark.Dissect(t, "sccp", [][]byte{unhex(udt("02 42 01", "02 42 01", ssc))},
		[]string{"sccpmg.network", "sccpmg.cluster", "sccpmg.member", "sccpmg.congestion"}, "mtp3.standard:Chinese ITU")[0]
	assert.Equal(t, theirs["sccpmg.network"]+"-"+theirs["sccpmg.cluster"]+"-"+theirs["sccpmg.member"], mtp3.China.Format(m.PointCode))
	assert.Equal(t, theirs["sccpmg.congestion"], fmt.Sprint(m.Congestion))
}
