package sccp

import (
	"fmt"

	"github.com/gossf/gossf/transport/mtp3"
)

// ManagementType is the SCMG format identifier (Q.713 §5).
type ManagementType uint8

// The SCCP management messages.
const (
	SSA ManagementType = iota + 1 // subsystem allowed
	SSP                           // subsystem prohibited
	SST                           // subsystem status test
	SOR                           // subsystem out-of-service request
	SOG                           // subsystem out-of-service grant
	SSC                           // SCCP or subsystem congested
)

// ANSI's messages for the traffic mix of replicated subsystems (T1.112.3 §5).
const (
	sbr ManagementType = 0xfd + iota // subsystem backup routing
	snr                              // subsystem normal routing
	srt                              // subsystem routing status test
)

var managementNames = map[ManagementType]string{
	SSA: "SSA", SSP: "SSP", SST: "SST", SOR: "SOR", SOG: "SOG", SSC: "SSC", sbr: "SBR", snr: "SNR", srt: "SRT",
}

func (t ManagementType) knownIn(f mtp3.PointCodeFormat) bool {
	return SSA <= t && t <= SSC || f == mtp3.ANSI && t >= sbr
}

// String gives the message's abbreviation.
func (t ManagementType) String() string {
	if name, known := managementNames[t]; known {
		return name
	}
	return fmt.Sprintf("management type 0x%02x", uint8(t))
}

// Management is an SCCP management message (Q.713 §5): the data of a [Message]
// for [ManagementSSN].
type Management struct {
	Type ManagementType
	// SSN and PointCode name the affected subsystem.
	SSN       SSN
	PointCode mtp3.PointCode
	// Congestion is the level in an SSC, from 1 to 8.
	Congestion uint8
}

const maxCongestion = 8

// ParseManagement reads a management message. An error is a [*SyntaxError].
func ParseManagement(b []byte, format mtp3.PointCodeFormat) (Management, error) {
	if len(b) == 0 {
		return Management{}, &SyntaxError{0, "the management message is empty"}
	}
	t := ManagementType(b[0])
	if !t.knownIn(format) {
		return Management{}, &SyntaxError{0, fmt.Sprintf("management type 0x%02x is unknown", b[0])}
	}
	multiplicity := 2 + pointCodeSize(format) // its offset; an SSC has the level after it
	if len(b) <= multiplicity || t == SSC && len(b) == multiplicity+1 {
		return Management{}, &SyntaxError{len(b), "the " + t.String() + " is cut short"}
	}
	m := Management{Type: t, SSN: SSN(b[1]), PointCode: readPointCode(b[2:multiplicity]) & maxPointCode(format)}
	if t == SSC {
		m.Congestion = b[multiplicity+1] & 0x0f
	}
	return m, nil
}

// encode writes any message but an SSC, which we never send.
func (m Management) encode(f mtp3.PointCodeFormat) []byte {
	const multiplicityUnknown = 0
	return append(appendNumber(m.append(nil), int(m.PointCode), pointCodeSize(f)), multiplicityUnknown)
}

// append writes the fields before the point code, which no format changes.
func (m Management) append(b []byte) []byte { return append(b, byte(m.Type), byte(m.SSN)) }
