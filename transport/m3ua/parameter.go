package m3ua

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"iter"
	"strconv"
	"strings"
)

// Tag says which parameter a [Parameter] is.
type Tag uint16

// RFC 4666 §3.2.
const (
	tagInfoString           Tag = 0x0004
	tagRoutingContext       Tag = 0x0006
	tagDiagnostic           Tag = 0x0007
	tagHeartbeatData        Tag = 0x0009
	tagTrafficMode          Tag = 0x000b
	tagErrorCode            Tag = 0x000c
	tagStatus               Tag = 0x000d
	tagASPIdentifier        Tag = 0x0011
	tagAffectedPointCode    Tag = 0x0012
	tagCorrelationID        Tag = 0x0013
	tagNetworkAppearance    Tag = 0x0200
	tagUserCause            Tag = 0x0204
	tagCongestion           Tag = 0x0205
	tagConcernedDestination Tag = 0x0206
	tagRoutingKey           Tag = 0x0207
	tagRegistrationResult   Tag = 0x0208
	tagDeregistrationResult Tag = 0x0209
	tagLocalKey             Tag = 0x020a
	tagDestination          Tag = 0x020b
	tagServiceIndicators    Tag = 0x020c
	tagOrigins              Tag = 0x020e
	tagProtocolData         Tag = 0x0210
	tagRegistrationStatus   Tag = 0x0212
	tagDeregistrationStatus Tag = 0x0213
)

// shape is the form of a parameter's value.
type shape uint8

const (
	octets shape = iota
	text
	oneWord
	wordList
	labelled
)

type parameterType struct {
	name  string
	shape shape
	print func(word uint32) string
}

var parameterTypes = [...]parameterType{
	tagInfoString:           {"INFO String", text, nil},
	tagRoutingContext:       {"Routing Context", wordList, decimal},
	tagDiagnostic:           {"Diagnostic Information", octets, nil},
	tagHeartbeatData:        {"Heartbeat Data", octets, nil},
	tagTrafficMode:          {"Traffic Mode Type", oneWord, func(w uint32) string { return TrafficMode(w).String() }},
	tagErrorCode:            {"Error Code", oneWord, func(w uint32) string { return errorCode(w).String() }},
	tagStatus:               {"Status", oneWord, func(w uint32) string { return status(w).String() }},
	tagASPIdentifier:        {"ASP Identifier", oneWord, decimal},
	tagAffectedPointCode:    {"Affected Point Code", wordList, printAffected},
	tagCorrelationID:        {"Correlation Id", oneWord, decimal},
	tagNetworkAppearance:    {"Network Appearance", oneWord, decimal},
	tagUserCause:            {"User/Cause", oneWord, func(w uint32) string { return fmt.Sprintf("user %d, cause %d", w&0xffff, w>>16) }},
	tagCongestion:           {"Congestion Indications", oneWord, func(w uint32) string { return decimal(w & 0xff) }},
	tagConcernedDestination: {"Concerned Destination", oneWord, func(w uint32) string { return decimal(w & pointCodeBits) }},
	tagRoutingKey:           {"Routing Key", octets, nil},
	tagRegistrationResult:   {"Registration Result", octets, nil},
	tagDeregistrationResult: {"Deregistration Result", octets, nil},
	tagProtocolData:         {"Protocol Data", labelled, nil},
	tagLocalKey:             {"Local Routing Key Identifier", oneWord, decimal},
	tagDestination:          {"Destination Point Code", oneWord, printAffected},
	tagServiceIndicators:    {"Service Indicators", octets, nil},
	tagOrigins:              {"Originating Point Code List", wordList, printAffected},
	tagRegistrationStatus:   {"Registration Status", oneWord, func(w uint32) string { return registrationStatus(w).String() }},
	tagDeregistrationStatus: {"Deregistration Status", oneWord, func(w uint32) string { return deregistrationStatus(w).String() }},
}

func (t Tag) describe() parameterType {
	if int(t) < len(parameterTypes) {
		return parameterTypes[t]
	}
	return parameterType{}
}

// String returns the RFC's name for the parameter.
func (t Tag) String() string {
	if name := t.describe().name; name != "" {
		return name
	}
	return fmt.Sprintf("parameter 0x%04x", uint16(t))
}

// fits reports whether a value may have n octets.
func (t Tag) fits(n int) bool {
	switch t.describe().shape {
	case oneWord:
		return n == 4
	case wordList:
		return n > 0 && n%4 == 0
	case labelled:
		return n >= labelLength
	default:
		return true
	}
}

// Parameter is one parameter of a [Message].
type Parameter struct {
	Tag Tag
	// Offset is where its tag is in the message. Value begins 4 octets later.
	Offset int
	Value  []byte
}

// Text returns the value for a person to read. Of Protocol Data it gives only
// the routing label.
func (p Parameter) Text() string {
	t := p.Tag.describe()
	switch {
	case t.shape == octets || !p.Tag.fits(len(p.Value)):
		return hex.EncodeToString(p.Value)
	case t.shape == text:
		return strconv.Quote(string(p.Value))
	case t.shape == labelled:
		d := packetOf(p.Value)
		return fmt.Sprintf("OPC %d, DPC %d, SI %d, NI %d, MP %d, SLS %d", d.OPC, d.DPC, d.Service, d.Network, d.Priority, d.SLS)
	}
	var parts []string
	for w := range words(p.Value) {
		parts = append(parts, t.print(w))
	}
	return strings.Join(parts, ", ")
}

func decimal(w uint32) string { return strconv.FormatUint(uint64(w), 10) }

func printAffected(w uint32) string {
	if mask := w >> 24; mask != 0 {
		return fmt.Sprintf("%d (mask %d)", w&pointCodeBits, mask)
	}
	return decimal(w)
}

func words(value []byte) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for len(value) >= 4 && yield(binary.BigEndian.Uint32(value)) {
			value = value[4:]
		}
	}
}

// optional is a 32-bit parameter that may be absent.
type optional struct {
	value uint32
	set   bool
}

func some[T ~uint32](value T) optional { return optional{uint32(value), true} }

func unlessZero[T ~uint32](value T) optional { return optional{uint32(value), value != 0} }

func optionalOf[T ~uint32](p *T) optional {
	if p == nil {
		return optional{}
	}
	return some(*p)
}

// errorCode is the Error Code of ERR (RFC 4666 §3.8.1).
type errorCode uint32

const (
	invalidVersion           errorCode = 0x01
	unsupportedMessageClass  errorCode = 0x03
	unsupportedMessageType   errorCode = 0x04
	unsupportedTrafficMode   errorCode = 0x05
	unexpectedMessage        errorCode = 0x06
	protocolError            errorCode = 0x07
	invalidStreamIdentifier  errorCode = 0x09
	managementBlocking       errorCode = 0x0d
	aspIdentifierRequired    errorCode = 0x0e
	invalidASPIdentifier     errorCode = 0x0f
	invalidParameterValue    errorCode = 0x11
	parameterFieldError      errorCode = 0x12
	unexpectedParameter      errorCode = 0x13
	destinationStatusUnknown errorCode = 0x14
	invalidNetworkAppearance errorCode = 0x15
	missingParameter         errorCode = 0x16
	invalidRoutingContext    errorCode = 0x19
	noConfiguredAS           errorCode = 0x1a
)

var errorNames = map[errorCode]string{
	invalidVersion:           "Invalid Version",
	unsupportedMessageClass:  "Unsupported Message Class",
	unsupportedMessageType:   "Unsupported Message Type",
	unsupportedTrafficMode:   "Unsupported Traffic Mode Type",
	unexpectedMessage:        "Unexpected Message",
	protocolError:            "Protocol Error",
	invalidStreamIdentifier:  "Invalid Stream Identifier",
	managementBlocking:       "Refused - Management Blocking",
	aspIdentifierRequired:    "ASP Identifier Required",
	invalidASPIdentifier:     "Invalid ASP Identifier",
	invalidParameterValue:    "Invalid Parameter Value",
	parameterFieldError:      "Parameter Field Error",
	unexpectedParameter:      "Unexpected Parameter",
	destinationStatusUnknown: "Destination Status Unknown",
	invalidNetworkAppearance: "Invalid Network Appearance",
	missingParameter:         "Missing Parameter",
	invalidRoutingContext:    "Invalid Routing Context",
	noConfiguredAS:           "No Configured AS for ASP",
}

func (c errorCode) String() string {
	if name, ok := errorNames[c]; ok {
		return name
	}
	return fmt.Sprintf("error 0x%02x", uint32(c))
}

// status is the Status Type and Status Information of NTFY (RFC 4666 §3.8.2).
type status uint32

const (
	asInactive            status = 1<<16 | 2
	asActive              status = 1<<16 | 3
	asPending             status = 1<<16 | 4
	insufficientResources status = 2<<16 | 1
	alternateASPActive    status = 2<<16 | 2
	aspFailure            status = 2<<16 | 3
)

var statusNames = map[status]string{
	asInactive:            "AS-INACTIVE",
	asActive:              "AS-ACTIVE",
	asPending:             "AS-PENDING",
	insufficientResources: "Insufficient ASP Resources Active in AS",
	alternateASPActive:    "Alternate ASP Active",
	aspFailure:            "ASP Failure",
}

func (s status) String() string {
	if name, ok := statusNames[s]; ok {
		return name
	}
	return fmt.Sprintf("type %d, information %d", uint32(s>>16), uint16(s))
}
