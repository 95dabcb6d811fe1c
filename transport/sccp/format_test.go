package sccp

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/transport/mtp3"
)

// The point codes 229-18-1 and 229-18-3.
const wideSSF, wideSCF mtp3.PointCode = 0xe51201, 0xe51203

func newWideRig(t testing.TB, f mtp3.PointCodeFormat) *rig {
	return newRig(t, Config{Format: f, Local: Address{PointCode: wideSSF, SSN: 241}})
}

func TestAddressIsNoLargerThanItsFieldsNeed(t *testing.T) {
	assert.LessOrEqual(t, unsafe.Sizeof(Address{}), 16+unsafe.Sizeof(GlobalTitle{}))
	assert.LessOrEqual(t, unsafe.Sizeof(GlobalTitle{}), 8+unsafe.Sizeof(""))
}

var (
	typeTitle = GlobalTitle{Indicator: TitleType, TranslationType: 14, Digits: "8005"}
	planTitle = GlobalTitle{Indicator: TitleTypePlan, TranslationType: 9, NumberingPlan: E164, Digits: "123"}
)

// wideAddresses are checked against tshark too.
var wideAddresses = []struct {
	format  mtp3.PointCodeFormat
	address Address
	coded   string
}{
	{mtp3.China, Address{PointCode: wideSCF, SSN: 241}, "43 0312e5 f1"},
	{mtp3.China, Address{PointCode: wideSCF, SSN: 241, GlobalTitle: title}, "53 0312e5 f1 00 11 04 181302"},
	{mtp3.China, onTitle(planTitle), "0e f1 09 11 2103"},
	{mtp3.ANSI, Address{PointCode: wideSCF, SSN: 241}, "c3 f1 0312e5"},
	{mtp3.ANSI, Address{PointCode: wideSCF}, "c2 0312e5"},
	{mtp3.ANSI, Address{PointCode: wideSCF, SSN: 241, GlobalTitle: typeTitle}, "cb f1 0312e5 0e 0850"},
	{mtp3.ANSI, onTitle(typeTitle), "89 f1 0e 0850"},
	{mtp3.ANSI, onTitle(planTitle), "85 f1 09 11 2103"},
	{mtp3.ANSI, onTitle(title), "12 f1 00 11 04 181302"},
}

// rewritten is a's octets in format f, without their length.
func rewritten(a Address, f mtp3.PointCodeFormat) []byte {
	m := Message{Called: a}
	m.layOut(f)
	return m.Called.append(nil)[1:]
}

func withLength(coded string) string { return fmt.Sprintf("%02x %s", len(unhex(coded)), coded) }

func TestWideAddressCoding(t *testing.T) {
	for _, c := range wideAddresses {
		assert.Equal(t, unhex(c.coded), rewritten(c.address, c.format), c.coded)
		got, err := parseAddress(parameter{value: unhex(c.coded)}, c.format)
		require.NoError(t, err)
		assert.Equal(t, c.address, got)
	}
}

// foreignAddresses are ANSI addresses from the unit tests of other stacks, with
// the values that those tests expect. otc drops the filler of a type 2 title.
var foreignAddresses = []struct{ source, coded, text, digits string }{
	{"jSS7", "85 92 00 11 972073009209", "gt=79023700299 tt=0 np=1 ssn=146", "79023700299"},
	{"jSS7", "87 92 00127a 00 11 972073009209", "gt=79023700299 tt=0 np=1 pc=8000000 ssn=146", "79023700299"},
	{"otc", "89 07 0e 113254769800", "gt=112345678900 tt=14 ssn=7", "11234567890"},
	{"otc", "89 06 0e 513412896705", "gt=154321987650 tt=14 ssn=6", "15432198765"},
}

func TestANSIAddressesOfOtherStacks(t *testing.T) {
	for _, c := range foreignAddresses {
		got, err := parseAddress(parameter{value: unhex(c.coded)}, mtp3.ANSI)
		require.NoError(t, err, c.source)
		assert.Equal(t, c.text, got.String())
		assert.True(t, GlobalTitle{Digits: c.digits}.Matches(got.GlobalTitle), c.digits)
		assert.Equal(t, unhex(c.coded), rewritten(got, mtp3.ANSI))
	}
}

func TestReplyInAnANSINetwork(t *testing.T) {
	const opc, local = 0xe50007, "05 c3 f1 0112e5"
	for name, c := range map[string]struct {
		calling string
		dpc     mtp3.PointCode
		text    string
	}{
		"relayed":                       {"c3 f1 0312e5", wideSCF, "pc=15012355 ssn=241"},
		"no point code":                 {"c1 0c", opc, "pc=15007751 ssn=12"},
		"a title and a point code":      {"8b f1 0312e5 0e 0850", opc, "gt=8005 tt=14 pc=15012355 ssn=241 via=15007751"},
		"international":                 {"43 3412 f1", opc, "pc=4660 ssn=241 via=15007751"},
		"international, no point code":  {"42 f1", opc, "pc=15007751 ssn=241"},
		"international, a type 2 title": {"0a f1 0e 0850", opc, "gt=8005 tt=14 ssn=241 via=15007751"},
		"international, everything":     {"53 3412 f1 00 11 04 01", opc, "pc=4660 ssn=241 gt=1 tt=0 np=1 nai=4 via=15007751"},
		"international, on the title":   {"13 3412 f1 00 11 04 01", opc, "gt=1 tt=0 np=1 nai=4 pc=4660 ssn=241 via=15007751"},
	} {
		t.Run(name, func(t *testing.T) {
			r, calling := newWideRig(t, mtp3.ANSI), withLength(c.calling)
			r.arriveFrom(opc, unhex(udt(local, calling, "aa")))
			require.Len(t, r.got, 1)
			assert.Equal(t, c.text, r.got[0].Calling.String())
			require.NoError(t, r.Send(Unitdata{Called: r.got[0].Calling, ReturnOnError: true, Data: []byte{0xbb}}))
			r.expect(c.dpc, udt(calling, local, "bb"))
		})
	}
}

func TestAddressInAnotherFormatIsRefused(t *testing.T) {
	for f, addresses := range map[mtp3.PointCodeFormat][]string{
		mtp3.ITU:   {"c3 f1 020000", "c3 f1 0312e5", "c1 f1", "c2 020000", "c9 f1 0e 0850", "cb f1 020000 0e 0850", "43 0312e5 f1"},
		mtp3.Japan: {"c3 f1 020000", "c5 f1 09 11 2103"},
		mtp3.China: {"c3 f1 020000", "c1 f1", "cb f1 020000 0e 0850", "43 0200 f1"},
		mtp3.ANSI:  {"43 020000 f1", "c3 0200 f1", "92 f1 00 11 04 181302", "8d f1 09 11 2103"},
	} {
		for _, calling := range addresses {
			r := newRig(t, Config{Format: f})
			r.arrive(udt("02 42 f1", withLength(calling), "aa"))
			assert.Equal(t, Stats{Malformed: 1}, r.Stats(), "%v %s", f, calling)
			r.expectNothing()
		}
	}
}

func TestDoubtfulAddressIsBelievedIfItNamesTheOPC(t *testing.T) {
	for f, addresses := range map[mtp3.PointCodeFormat][]string{
		mtp3.ITU:   {"cb 0200 f1 0e 0850", "43 0200 f1 00"},
		mtp3.China: {"c3 020000 f1"},
	} {
		for _, calling := range addresses {
			r := newRig(t, Config{Format: f})
			r.arrive(udt("02 42 f1", withLength(calling), "aa"))
			require.Len(t, r.got, 1, calling)
			assert.Equal(t, scf.PointCode, r.got[0].Calling.PointCode)
		}
	}
}

// Whatever our format, a reply to an ANSI address goes where ANSI says, and
// repeats its octets. Otherwise there is no reply.
func TestANSIAddressIsNeverMisrouted(t *testing.T) {
	const opc = 7
	random := rand.New(rand.NewPCG(1, 112))
	for range 3000 {
		coded := []byte{nationalBit | byte(random.IntN(2))<<6 | byte(random.IntN(3))<<titleShift | byte(random.IntN(4))}
		for range 1 + random.IntN(9) {
			coded = append(coded, byte(2+random.IntN(254)))
		}
		truth, err := parseAddress(parameter{value: coded}, mtp3.ANSI)
		usable := truth.RouteOnGT && truth.GlobalTitle.Digits != "" || !truth.RouteOnGT && truth.SSN != 0
		if err != nil || !usable {
			continue
		}
		truth.complete(opc)
		for _, f := range []mtp3.PointCodeFormat{mtp3.ITU, mtp3.Japan, mtp3.China} {
			r := newRig(t, Config{Format: f})
			r.arriveFrom(opc, unhex(udt("02 42 f1", withLength(fmt.Sprintf("%x", coded)), "aa")))
			for _, u := range r.got {
				require.NoError(t, r.Send(Unitdata{Called: u.Calling, Data: []byte{1}}))
				reply := r.take()[0]
				require.Equal(t, truth.PointCode, reply.DPC, "%v %x", f, coded)
				require.True(t, bytes.Contains(reply.Data, coded), "%v %x", f, coded)
			}
		}
	}
}

func TestCheckWideAddress(t *testing.T) {
	ansi := Config{Format: mtp3.ANSI}
	require.NoError(t, ansi.CheckAddress(Address{PointCode: 1<<24 - 1, SSN: 241}))
	require.NoError(t, ansi.CheckAddress(onTitle(title)))
	require.ErrorContains(t, ansi.CheckAddress(Address{PointCode: 1 << 24, SSN: 241}), "PointCode: 16777216")
	require.ErrorContains(t, ansi.CheckAddress(Address{PointCode: 2, SSN: 241, GlobalTitle: title}), "GlobalTitle.Indicator")

	received, err := parseAddress(parameter{value: unhex("8b f1 0312e5 0e 0850")}, mtp3.ANSI)
	require.NoError(t, err)
	received.PointCode = 2
	require.ErrorContains(t, Config{}.CheckAddress(received), "24 bits")
}

func TestWideManagement(t *testing.T) {
	for f, at := range map[mtp3.PointCodeFormat]struct{ ssf, scf string }{
		mtp3.China: {"05 43 0112e5 01", "05 43 0312e5 01"},
		mtp3.ANSI:  {"05 c3 01 0112e5", "05 c3 01 0312e5"},
	} {
		r, peer := newWideRig(t, f), Address{PointCode: wideSCF, SSN: 241}
		arrive := func(data string) { r.arriveFrom(wideSCF, unhex(udt(at.ssf, at.scf, data))) }
		toPeer := "09 00 03080d" + at.scf + at.ssf + "06"
		arrive("03 f1 0112e5 00")
		r.expect(wideSCF, toPeer+"01 f1 0112e5 00")
		arrive("02 f1 0312e5 01")
		assert.False(t, r.Status(peer).Available)
		r.time.Advance(statInfo)
		r.expect(wideSCF, toPeer+"03 f1 0312e5 00")
		arrive("01 f1 0312e5 01")
		arrive("06 01 0312e5 00 08")
		assert.Equal(t, mtp3.Status{Available: true, Congestion: 3}, r.Status(peer))
		arrive("02 f1 0312 00")
		assert.Equal(t, Stats{Management: 4, Malformed: 1}, r.Stats())
	}
}

func TestANSITrafficMixMessagesAreKnown(t *testing.T) {
	for code, name := range map[string]string{"fd": "SBR", "fe": "SNR", "ff": "SRT"} {
		m, err := ParseManagement(unhex(code+"f1 0312e5 02"), mtp3.ANSI)
		require.NoError(t, err)
		assert.Equal(t, name, m.Type.String())
		assert.Equal(t, wideSCF, m.PointCode)
		_, err = ParseManagement(unhex(code+"f1 0312e5 02"), mtp3.China)
		require.Error(t, err)
	}
}

func TestWideMessagesFitANarrowbandLink(t *testing.T) {
	for _, f := range []mtp3.PointCodeFormat{mtp3.China, mtp3.ANSI} {
		r := newWideRig(t, f)
		self := r.cfg.Local
		require.NoError(t, r.Send(Unitdata{Called: self, Data: counting(247)}))
		assert.Len(t, r.take()[0].Data, 272-7)
		require.NoError(t, r.Send(Unitdata{Called: self, Data: counting(714)}))
		for _, p := range r.take() {
			assert.Len(t, p.Data, 272-7)
			r.arriveFrom(wideSSF, p.Data)
		}
		require.Len(t, r.got, 1)
		assert.Equal(t, Unitdata{Called: self, Calling: self, SLS: 5, Priority: 1, Data: counting(714)}, r.got[0])
	}
}

// FuzzWideAddress checks that what was read can be written and read again.
func FuzzWideAddress(f *testing.F) {
	for _, c := range wideAddresses {
		f.Add(unhex(c.coded), c.format == mtp3.ANSI)
	}
	f.Fuzz(func(t *testing.T, b []byte, ansi bool) {
		format := map[bool]mtp3.PointCodeFormat{false: mtp3.China, true: mtp3.ANSI}[ansi]
		a, err := parseAddress(parameter{value: b}, format)
		if err != nil {
			return
		}
		require.NoError(t, a.checkCoding(format))
		again, err := parseAddress(parameter{value: rewritten(a, format)}, format)
		require.NoError(t, err)
		require.Equal(t, a.String(), again.String())
		require.Equal(t, rewritten(a, format), rewritten(again, format))
	})
}
