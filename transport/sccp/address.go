package sccp

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gossf/gossf/transport/mtp3"
)

// SSN is a subsystem number (Q.713 §3.4.2.2). Zero means that it is not known.
type SSN uint8

// ManagementSSN is the subsystem number of SCCP management.
const ManagementSSN SSN = 1

// Address is a called or calling party address (Q.713 §3.4).
//
// An address that routes on its subsystem number is sent with its point code,
// and one that routes on its global title without. A received address
// remembers how the peer wrote it and is written back that way, so it may not
// equal a literal that has the same fields.
type Address struct {
	// PointCode is where MTP delivers the message. With RouteOnGT, that is the
	// node that translates the title.
	PointCode mtp3.PointCode
	SSN       SSN
	RouteOnGT bool

	form        addressForm
	GlobalTitle GlobalTitle
}

// addressForm is how a received address differs from one that we would write.
// It fits in what would be padding, since every dialogue holds an Address.
type addressForm struct {
	noPointCode    bool    // it routes on the SSN, yet has no point code
	extraPointCode bool    // it has pointCode, which need not be the next hop
	zeroSSN        bool    // it spells out "not known"
	national       bool    // it sets the bit reserved for national use
	international  bool    // it clears that bit in an ANSI network
	filler         byte    // the half-octet after an odd count of digits
	pointCode      [3]byte // the least significant first

	layout addressLayout // set by Message.layOut, for writing
}

// The part of the address indicator that all layouts share (Q.713 §3.4.1).
const (
	titleShift    = 2
	routeOnSSNBit = 0x40
	nationalBit   = 0x80
)

// String gives the address in a form such as "pc=2 ssn=241" or
// "gt=8131234 tt=0 np=1 nai=4 ssn=241 via=7". Point codes are in decimal.
func (a Address) String() string {
	var parts []string
	pc, sent := a.codedPointCode()
	if !sent && !a.RouteOnGT {
		pc = a.PointCode
	}
	if a.RouteOnGT && a.GlobalTitle.Indicator != NoTitle {
		parts = append(parts, a.GlobalTitle.String())
	}
	if sent || !a.RouteOnGT && pc != 0 {
		parts = append(parts, fmt.Sprintf("pc=%d", pc))
	}
	if a.hasSSN() {
		parts = append(parts, fmt.Sprintf("ssn=%d", a.SSN))
	}
	if !a.RouteOnGT && a.GlobalTitle.Indicator != NoTitle {
		parts = append(parts, a.GlobalTitle.String())
	}
	if a.PointCode != pc {
		parts = append(parts, fmt.Sprintf("via=%d", a.PointCode))
	}
	if parts == nil {
		return "none"
	}
	return strings.Join(parts, " ")
}

// codedPointCode returns the address's own point code, and whether it is sent.
func (a *Address) codedPointCode() (pc mtp3.PointCode, sent bool) {
	if a.RouteOnGT || a.form.international {
		return readPointCode(a.form.pointCode[:]), a.form.extraPointCode
	}
	return a.PointCode, !a.form.noPointCode
}

func (a *Address) hasSSN() bool { return a.SSN != 0 || a.form.zeroSSN }

// complete gives a received address the point code that the routing label
// has for it. A title leads back through the node that it came from, which
// is the only one known to translate it. So does an international address in an
// ANSI network, where its own point code means nothing.
func (a *Address) complete(label mtp3.PointCode) {
	if a.RouteOnGT && a.GlobalTitle.Indicator == NoTitle {
		a.RouteOnGT = false
		if !a.form.international {
			a.form = addressForm{noPointCode: !a.form.extraPointCode, national: a.form.national}
		}
	}
	if a.RouteOnGT || a.form.noPointCode || a.form.international {
		a.PointCode = label
	}
}

// checkCoding reports an address that cannot be written.
func (a *Address) checkCoding(f mtp3.PointCodeFormat) error {
	if limit := maxPointCode(f); a.PointCode > limit {
		return fmt.Errorf("PointCode: %d is above %d, the highest in this format", a.PointCode, limit)
	}
	if err := a.GlobalTitle.checkCoding(); err != nil {
		return fmt.Errorf("GlobalTitle.%w", err)
	}
	if f == mtp3.ANSI && a.GlobalTitle.Indicator.hasNature() && !a.RouteOnGT && !a.form.international {
		return errors.New("GlobalTitle.Indicator: an ANSI point code can go only with TitleType or TitleTypePlan")
	}
	if a.form.pointCode[2] != 0 && addressLayouts[a.layoutIn(f)].pointCodeSize < 3 {
		return errors.New("PointCode: the address was received with one of 24 bits")
	}
	return nil
}

// size is the length of the address, without its length indicator.
func (a *Address) size() int {
	n := 1 + a.GlobalTitle.size()
	if _, sent := a.codedPointCode(); sent {
		n += addressLayouts[a.form.layout].pointCodeSize
	}
	if a.hasSSN() {
		n++
	}
	return n
}

// append writes the length indicator and the address.
func (a *Address) append(b []byte) []byte {
	l := &addressLayouts[a.form.layout]
	pc, hasPointCode := a.codedPointCode()
	indicator := byte(slices.Index(l.titles, a.GlobalTitle.Indicator))<<titleShift |
		bitIf(a.form.national, nationalBit) | bitIf(!a.RouteOnGT, routeOnSSNBit) |
		bitIf(hasPointCode, l.pointCodeBit) | bitIf(a.hasSSN(), l.ssnBit)
	b = append(b, byte(a.size()), indicator)
	if a.hasSSN() && a.form.layout == ansiLayout {
		b = append(b, byte(a.SSN))
	}
	if hasPointCode {
		b = appendNumber(b, int(pc), l.pointCodeSize)
	}
	if a.hasSSN() && a.form.layout != ansiLayout {
		b = append(b, byte(a.SSN))
	}
	b = a.GlobalTitle.append(b)
	if len(a.GlobalTitle.Digits)%2 == 1 {
		b[len(b)-1] |= a.form.filler
	}
	return b
}
