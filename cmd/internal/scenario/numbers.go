package scenario

import (
	"strings"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
)

// readPlan reads the keys of set that make the numbering plan.
func readPlan(a *arguments, plan *ssf.Numbering) {
	read(a, "country", digits, &plan.Country)
	read(a, "trunk-prefix", dialled, &plan.TrunkPrefix)
	read(a, "international-prefix", dialled, &plan.InternationalPrefix)
	read(a, "short-code-length", count, &plan.ShortCodeLength)
	read(a, "emergency", listOf(dialled), &plan.Emergency)
	read(a, "exempt", listOf(prefix), &plan.Exempt)
}

var numberForm = oneOf(namesUpTo(ssf.DialledForm))

// dialled reads a number, and keeps its + for the node to judge.
func dialled(s string) (string, error) {
	n, err := inap.ParseWritten(s)
	return n.Written(), err
}

// prefix also takes a lone +, for every international number.
func prefix(s string) (string, error) {
	if s == "+" {
		return s, nil
	}
	return dialled(s)
}

// triggerDigits reads a trigger's prefix. In a file with no country, a + before
// digits plays no part.
func (p *parser) triggerDigits(s string) (string, error) {
	if p.config.Numbering.Country == "" && s != "+" {
		return digits(s)
	}
	return prefix(s)
}

// line reads the name of a line. One that is a number is normalised as numbers
// are, since a call's line defaults to its number.
func (p *parser) line(s string) (string, error) {
	if number, err := p.triggerDigits(s); err == nil && strings.ContainsAny(s, "0123456789") {
		return number, nil
	}
	return s, nil
}

var (
	nature = oneOf(map[string]inap.Nature{
		"subscriber": inap.NatureSubscriber, "unknown": inap.NatureUnknown,
		"national": inap.NatureNational, "international": inap.NatureInternational,
	})
	bearer = oneOf(map[string]inap.TransmissionMedium{
		"speech": inap.MediumSpeech, "audio": inap.MediumAudio,
		"unrestricted": inap.Medium64kUnrestricted, "preferred": inap.Medium64kPreferred,
	})
)

func readCriteria(a *arguments) *ssf.Criteria {
	return &ssf.Criteria{
		Prefix:    criterion(a, "prefix", prefix),
		Nature:    criterion(a, "nature", nature),
		Length:    criterion(a, "length", count),
		Category:  criterion(a, "category", category),
		Bearer:    criterion(a, "bearer", bearer),
		Cause:     criterion(a, "release-cause", cause),
		Forwarded: get(a, "forwarded", optional(truth), inap.Optional[bool]{}),
	}
}

// criterion reads the values that enable a trigger, and after "not-" those that
// inhibit it.
func criterion[T comparable](a *arguments, key string, parse func(string) (T, error)) ssf.Criterion[T] {
	return ssf.Criterion[T]{Only: get(a, key, listOf(parse), nil), Except: get(a, "not-"+key, listOf(parse), nil)}
}
