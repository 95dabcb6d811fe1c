package decode

import (
	"encoding/hex"

	"github.com/gossf/gossf/transport/mtp3"
)

// MTP3's own messages: network management (Q.704 §15) and link tests (Q.707 §5).

type networkFormat struct {
	name, meaning string
	// destination says that a point code comes first, and size counts the
	// octets after that, in ITU's form.
	destination bool
	size        int
}

// networkFormats has them by the heading: H1 in the high half, and H0 in the low.
var networkFormats = map[byte]networkFormat{
	0x11: {name: "COO", meaning: "changeover order", size: 1},
	0x21: {name: "COA", meaning: "changeover acknowledgement", size: 1},
	0x31: {name: "XCO", meaning: "extended changeover order", size: 3},
	0x41: {name: "XCA", meaning: "extended changeover acknowledgement", size: 3},
	0x51: {name: "CBD", meaning: "changeback declaration", size: 1},
	0x61: {name: "CBA", meaning: "changeback acknowledgement", size: 1},
	0x12: {name: "ECO", meaning: "emergency changeover order"},
	0x22: {name: "ECA", meaning: "emergency changeover acknowledgement"},
	0x13: {name: "RCT", meaning: "route set congestion test"},
	0x23: {name: "TFC", meaning: "transfer controlled", destination: true},
	0x14: {name: "TFP", meaning: "transfer prohibited", destination: true},
	0x34: {name: "TFR", meaning: "transfer restricted", destination: true},
	0x54: {name: "TFA", meaning: "transfer allowed", destination: true},
	0x15: {name: "RST", meaning: "route set test for a prohibited destination", destination: true},
	0x25: {name: "RSR", meaning: "route set test for a restricted destination", destination: true},
	0x16: {name: "LIN", meaning: "link inhibit"},
	0x26: {name: "LUN", meaning: "link uninhibit"},
	0x36: {name: "LIA", meaning: "link inhibit acknowledgement"},
	0x46: {name: "LUA", meaning: "link uninhibit acknowledgement"},
	0x56: {name: "LID", meaning: "link inhibit denied"},
	0x66: {name: "LFU", meaning: "link forced uninhibit"},
	0x76: {name: "LLT", meaning: "link local inhibit test"},
	0x86: {name: "LRT", meaning: "link remote inhibit test"},
	0x17: {name: "TRA", meaning: "traffic restart allowed"},
	0x18: {name: "DLC", meaning: "data link connection order", size: 2},
	0x28: {name: "CSS", meaning: "connection successful"},
	0x38: {name: "CNS", meaning: "connection not successful"},
	0x48: {name: "CNP", meaning: "connection not possible"},
	0x1a: {name: "UPU", meaning: "user part unavailable", destination: true, size: 1},
}

var (
	testFormats = map[byte]networkFormat{
		0x11: {name: "SLTM", meaning: "signalling link test"},
		0x21: {name: "SLTA", meaning: "signalling link test acknowledgement"},
	}
	japaneseTestFormats = map[byte]networkFormat{
		0x23: {name: "SRT", meaning: "signalling route test", size: 3},
		0x84: {name: "SRA", meaning: "signalling route test acknowledgement", size: 3},
	}
)

// networkBody finds a message's format, and returns what follows its heading.
func networkBody(service mtp3.ServiceIndicator, w width, b []byte) (f networkFormat, body []byte, ok bool) {
	formats, heading := networkFormats, 0
	if w == japanWidth {
		heading = 1 // after a spare octet
	}
	switch {
	case service != serviceManagement && w == japanWidth:
		formats = japaneseTestFormats
	case service != serviceManagement:
		formats = testFormats
	}
	if len(b) <= heading {
		return f, nil, false
	}
	f, ok = formats[b[heading]]
	return f, b[heading+1:], ok
}

// listsDestinations is true of Japan's messages that have a count, and then four
// octets for each destination.
func (f networkFormat) listsDestinations(w width) bool {
	return w == japanWidth && f.destination && f.name != "TFC" && f.name != "UPU"
}

func pointCodeSize(w width) int { return (int(w) + 7) / 8 }

func networkExtent(service mtp3.ServiceIndicator, w width, b []byte, ends ending) (int, bool) {
	f, body, ok := networkBody(service, w, b)
	// National forms add a link code, a status or spare octets.
	size, extra := f.size, 0
	switch {
	case !ok, w == japanWidth && b[0] != 0:
		return 0, false
	case service != serviceManagement && w != japanWidth:
		size = 1 + littleEndian(body, 0, 1)>>4
	case f.listsDestinations(w):
		size = 1 + 4*littleEndian(body, 0, 1)
	case service == serviceManagement && w == japanWidth:
		extra = 2
	case w == wideWidth:
		extra = 1
	}
	if f.destination && !f.listsDestinations(w) {
		size += pointCodeSize(w)
	}
	for n := size; n <= min(size+extra, len(body)); n++ {
		if end := len(b) - len(body) + n; ends(end) {
			return end, true
		}
	}
	return 0, false
}

// networkMessage returns nil for a message that it does not know.
func networkMessage(service mtp3.ServiceIndicator, w width, b []byte) *Layer {
	f, body, ok := networkBody(service, w, b)
	if !ok {
		return nil
	}
	l := &Layer{Type: f.name}
	l.add("meaning", f.meaning)
	rest := "data"
	switch {
	case service != serviceManagement && len(body) > 0:
		rest, body = "pattern", body[1:]
	case f.listsDestinations(w) && len(body) > 0:
		for body = body[1:]; len(body) >= 4; body = body[4:] {
			l.add("destination", littleEndian(body, 0, 2))
		}
	case f.destination && w != japanWidth && len(body) >= pointCodeSize(w):
		l.add("destination", littleEndian(body, 0, pointCodeSize(w))&(1<<w-1))
		if body = body[pointCodeSize(w):]; f.name == "UPU" && len(body) == 1 {
			l.note("user", body[0]&0x0f, userParts[serviceOf(body[0])])
			l.add("cause", names{"unknown", "unequipped", "inaccessible"}.of(uint32(body[0]>>4)))
			body = nil
		}
	}
	if len(body) > 0 {
		l.add(rest, hex.EncodeToString(body))
	}
	return l
}
