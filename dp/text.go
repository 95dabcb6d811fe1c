package dp

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gossf/gossf/inap"
)

// Trigger has no MarshalText. A host's struct that embeds a Trigger would
// inherit it, and lose its own fields from JSON and YAML.

// String returns the trigger as one line, which [ParseTrigger] reads back: its
// DP, its key, and each other field that is set.
//
//	analysedInformation key=101 digits=0120 unless-category=payphone,test on-failure=route to=0312345678
func (t Trigger) String() string {
	var criteria Criteria
	if t.Criteria != nil {
		criteria = *t.Criteria
	}
	line := fmt.Sprintf("%v key=%d", t.DP, t.Key)
	for _, w := range t.words(&criteria) {
		if w.name != keyWord && w.values != nil {
			line += " " + w.name + "=" + strings.Join(w.values, ",")
		}
	}
	return line
}

// ParseTrigger reads the line that [Trigger.String] writes, with the words after
// the DP in any order. Whether the trigger makes sense is for its table to check.
func ParseTrigger(text string) (Trigger, error) {
	var t Trigger
	if err := t.parse(text); err != nil {
		return Trigger{}, fmt.Errorf("trigger %q: %w", text, err)
	}
	return t, nil
}

const (
	keyWord = "key"
	blanks  = " \t\r\n"
)

func (t *Trigger) parse(text string) error {
	point, rest := cutBefore(strings.Trim(text, blanks), blanks)
	if err := t.DP.UnmarshalText([]byte(point)); err != nil {
		return err
	}
	var criteria Criteria
	words, seen := t.words(&criteria), map[string]bool{}
	for rest != "" {
		name, after := cutBefore(strings.TrimLeft(rest, blanks), blanks+"=")
		i := slices.IndexFunc(words, func(w word) bool { return strings.EqualFold(w.name, name) })
		switch {
		case i < 0:
			return fmt.Errorf("%q is not one of %s", name, wordNames(words))
		case seen[words[i].name]:
			return fmt.Errorf("%s: given twice", name)
		}
		seen[words[i].name] = true
		var err error
		if rest, err = words[i].parse(after); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	if !seen[keyWord] {
		return errors.New("key: missing")
	}
	t.Criteria = criteria.clone()
	return nil
}

// words ties each word of the line to a field of t or of its criteria c.
func (t *Trigger) words(c *Criteria) []word {
	forwarded := codec[inap.Optional[bool]]{
		func(v inap.Optional[bool]) string { return strconv.FormatBool(v.Value) },
		func(v *inap.Optional[bool], text []byte) error {
			v.Present = true
			return either("false", "true").read(&v.Value, text)
		},
	}
	if !c.Forwarded.Present {
		c.Forwarded.Value = false
	}
	return slices.Concat(
		integer[inap.ServiceKey]().one(keyWord, &t.Key),
		verbatim.one("digits", &t.Digits),
		verbatim.one("line", &t.Line),
		verbatim.one("scf", &t.SCF),
		verbatim.criterion("prefix", &c.Prefix),
		marshalled[inap.Nature]().criterion("nature", &c.Nature),
		integer[int]().criterion("length", &c.Length),
		marshalled[inap.Category]().criterion("category", &c.Category),
		marshalled[inap.TransmissionMedium]().criterion("bearer", &c.Bearer),
		hyphenated.criterion("cause", &c.Cause),
		forwarded.one("if-forwarded", &c.Forwarded),
		marshalled[TreatmentKind]().one("on-failure", &t.OnFailure.Kind),
		hyphenated.one("cause", &t.OnFailure.Cause),
		marshalled[inap.Number]().one("to", &t.OnFailure.To),
		either("continue", "release").one("on-loss", &t.ReleaseOnLoss),
	)
}
