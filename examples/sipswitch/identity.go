package main

import (
	"net/netip"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/emiago/sipgo/sip"

	"github.com/gossf/gossf/inap"
)

// Nothing that a user or an SCF wrote reaches another party's headers but
// through this file, and then only as digits, a token or a quoted name.

var (
	dialable   = regexp.MustCompile(`^\+?[0-9*#]{1,32}$`)
	signalled  = regexp.MustCompile(`^[0-9*#ADE]+$`)
	token      = regexp.MustCompile(`[\w.!%*+~-]+`)
	quoted     = regexp.MustCompile(`"(\\.|[^"\\])*"`)
	addrSpec   = regexp.MustCompile(`(?i)(sips?|tel):[^\s<>,]+`)
	separators = strings.NewReplacer("-", "", ".", "", "(", "", ")", "") // RFC 3966 §5.1.1
)

// numberIn returns the telephone number in a sip or tel URI.
func numberIn(uri sip.Uri) (inap.Number, bool) {
	user := uri.User
	if uri.Scheme == "tel" {
		user = uri.Raw()
	}
	user, _, _ = strings.Cut(user, ";")
	user, err := url.PathUnescape(user)
	if user = separators.Replace(user); err != nil || !dialable.MatchString(user) {
		return inap.Number{}, false
	}
	number, err := inap.ParseWritten(user)
	return number, err == nil
}

// userOf returns a number as the user part of a URI, or "" if it cannot be one.
func userOf(n inap.Number) string {
	if n.Digits = strings.TrimSuffix(n.Digits, "F"); !signalled.MatchString(n.Digits) {
		return ""
	}
	return strings.ReplaceAll(n.Written(), "#", "%23")
}

// identity is who a caller is, and whether that may be shown.
type identity struct {
	number inap.Number
	name   string
}

// withholds reports whether the calling number from must be hidden. An SCF may
// withhold a number, but cannot reveal one.
func (id identity) withholds(from inap.Number) bool {
	return id.number.Presentation == inap.PresentationRestricted || from.Presentation == inap.PresentationRestricted
}

// identify reads an INVITE by RFC 3323 and RFC 3325. Only a trusted hop may
// assert an identity, but anyone may withhold one.
func identify(req *sip.Request, trusted bool) identity {
	from := req.From()
	number, known := numberIn(from.Address)
	if asserted, ok := assertedIn(req); ok && trusted {
		number, known = asserted, true
		number.Screening = inap.NetworkProvided
	}
	switch {
	case asksPrivacy(req), strings.EqualFold(from.Address.User, "anonymous"), strings.EqualFold(from.Address.Host, "anonymous.invalid"):
		number.Presentation = inap.PresentationRestricted
	case !known:
		number.Presentation = inap.AddressNotAvailable
	}
	return identity{number, displayName(from.DisplayName)}
}

func asksPrivacy(m sip.Message) bool {
	return slices.ContainsFunc(tokens(m, "Privacy"), func(value string) bool {
		return value == "id" || value == "user" || value == "header"
	})
}

// assertedIn returns the first number in P-Asserted-Identity, which may list two URIs.
func assertedIn(req *sip.Request) (inap.Number, bool) {
	for _, h := range req.GetHeaders("P-Asserted-Identity") {
		for _, text := range addrSpec.FindAllString(quoted.ReplaceAllString(h.Value(), ""), -1) {
			var uri sip.Uri
			if sip.ParseUri(text, &uri) != nil {
				continue
			}
			if number, ok := numberIn(uri); ok {
				return number, true
			}
		}
	}
	return inap.Number{}, false
}

// present returns the From and the further headers of an INVITE that has from
// as its calling number.
func (id identity) present(from inap.Number, self netip.AddrPort, trusted bool) (endpoint, []sip.Header) {
	var headers []sip.Header
	user := userOf(from)
	uri := uriAt(user, self)
	if user != "" && trusted && from.Screening != inap.UserProvided {
		headers = append(headers, sip.NewHeader("P-Asserted-Identity", "<"+uri.String()+">"))
	}
	switch {
	case id.withholds(from):
		anonymous := sip.Uri{Scheme: "sip", User: "anonymous", Host: "anonymous.invalid"}
		return endpoint{name: "Anonymous", uri: anonymous}, append(headers, sip.NewHeader("Privacy", "id"))
	case user == "":
		uri.User = "unavailable"
	}
	if from.Digits != id.number.Digits {
		return endpoint{uri: uri}, headers // the name went with the number that the SCF replaced
	}
	return endpoint{name: id.name, uri: uri}, headers
}

// displayName keeps what is safe between quotes, up to 64 characters.
func displayName(name string) string {
	kept := slices.DeleteFunc([]rune(name), func(r rune) bool {
		return !unicode.IsGraphic(r) || strings.ContainsRune(`"\<>`, r)
	})
	return string(kept[:min(len(kept), 64)])
}

// tokens returns the words of a list header, in lower case.
func tokens(m sip.Message, name string) (words []string) {
	for _, h := range m.GetHeaders(name) {
		words = append(words, token.FindAllString(strings.ToLower(h.Value()), -1)...)
	}
	return words
}
