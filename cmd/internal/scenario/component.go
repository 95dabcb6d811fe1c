package scenario

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/transport/tcap"
)

// problems has the reasons for a Reject by name. Where Q.773 gives several the
// same one, those about results and errors say so.
var problems = map[string]tcap.Problem{
	"unrecognizedComponent":     tcap.UnrecognizedComponent,
	"mistypedComponent":         tcap.MistypedComponent,
	"badlyStructuredComponent":  tcap.BadlyStructuredComponent,
	"duplicateInvokeID":         tcap.DuplicateInvokeID,
	"unrecognizedOperation":     tcap.UnrecognizedOperation,
	"mistypedParameter":         tcap.MistypedArgument,
	"resourceLimitation":        tcap.InvokeResourceLimitation,
	"initiatingRelease":         tcap.InitiatingRelease,
	"unrecognizedLinkedID":      tcap.UnrecognizedLinkedID,
	"linkedResponseUnexpected":  tcap.LinkedResponseUnexpected,
	"unexpectedLinkedOperation": tcap.UnexpectedLinkedOperation,
	"unrecognizedResultID":      tcap.UnrecognizedResultID,
	"returnResultUnexpected":    tcap.ReturnResultUnexpected,
	"mistypedResult":            tcap.MistypedResult,
	"unrecognizedErrorID":       tcap.UnrecognizedErrorID,
	"returnErrorUnexpected":     tcap.ReturnErrorUnexpected,
	"unrecognizedError":         tcap.UnrecognizedError,
	"unexpectedError":           tcap.UnexpectedError,
	"mistypedErrorParameter":    tcap.MistypedErrorParameter,
}

// operationIn reads the name of one of a profile's operations.
func operationIn(profile *inap.Profile) func(string) (inap.Operation, error) {
	names := map[string]inap.Operation{}
	for d := range profile.Definitions() {
		names[d.Operation.String()] = d.Operation
	}
	return oneOf(names)
}

// takePairs takes what is left of a component: its fields and events.
func takePairs(a *arguments, op inap.Operation) (pairs []inap.Pair) {
	events := 0
	for _, w := range a.words {
		if w.pair {
			pairs = append(pairs, pairOf(w))
			continue
		}
		e, err := parseEvent(w.key)
		if events++; err == nil {
			var more []inap.Pair
			more, err = e.pairs(op, events)
			pairs = append(pairs, more...)
		}
		a.failAt(w.line, err)
	}
	a.words = nil
	return pairs
}

// expectComponent reads a component that the SSF is to send.
func expectComponent(a *arguments, profile *inap.Profile) func(scf.Component) bool {
	var want scf.Component
	var fields func(parameter []byte) bool
	id, linked := get(a, "id", optional(invokeID), want.LinkedID), get(a, "linked", optional(invokeID), want.LinkedID)
	parameter := get(a, "parameter", optional(octets), inap.Optional[inap.Octets]{})
	switch keyword := a.next("the component"); strings.ToLower(keyword) {
	case "reject":
		want.Type, want.Problem = tcap.Reject, nextAs(a, "the problem", oneOf(problems))
		read(a, "of", operationIn(profile), &want.Operation)
	case "error":
		want.Type, want.Error.Code = tcap.ReturnError, nextAs(a, "the error", inap.ParseErrorCode)
		read(a, "of", operationIn(profile), &want.Operation)
		fields = expectFields(a, 0, want.Error.Code, profile.ErrorSyntax)
	case "result":
		want.Type, want.Operation = tcap.ReturnResultLast, nextAs(a, "the operation", operationIn(profile))
		fields = expectFields(a, 0, want.Operation, profile.ResultSyntax)
	default:
		op, err := operationIn(profile)(keyword)
		a.fail(err)
		want.Type, want.Operation = tcap.Invoke, op
		fields = expectFields(a, op, op, profile.ArgumentSyntax)
	}
	return func(c scf.Component) bool {
		return c.Type == want.Type && c.Error.Code == want.Error.Code && c.Problem == want.Problem &&
			(want.Operation == 0 || c.Operation == want.Operation) &&
			c.InvokeID == id.Or(c.InvokeID) && (!linked.Present || c.LinkedID == linked) &&
			(!parameter.Present || parameter.Value == inap.Octets(c.Parameter)) && (fields == nil || fields(c.Parameter))
	}
}

func expectFields[Name, T any](a *arguments, op inap.Operation, name Name, syntaxOf func(Name) (inap.Syntax[T], error)) func([]byte) bool {
	syntax, err := syntaxOf(name)
	if a.fail(err); a.err != nil {
		return nil
	}
	matches, err := newMatcher(syntax, takePairs(a, op))
	a.fail(err)
	return func(parameter []byte) bool {
		fields, err := syntax.Describe(parameter)
		return err == nil && matches(fields)
	}
}

// buildComponent reads a component that the SCF is to send.
func buildComponent(a *arguments, profile *inap.Profile, misbehave bool) func(*conversation) scf.Component {
	var c scf.Component
	switch keyword := a.next("the component"); strings.ToLower(keyword) {
	case "raw":
		c = scf.Raw([]byte(nextAs(a, "the octets", octets)))
	case "invoke":
		c = scf.InvokeCoded(need(a, "code", code), []byte(get(a, "parameter", octets, "")))
	case "result":
		c = scf.ReturnResult(0)
	case "reject":
		c = scf.Reject(0, nextAs(a, "the problem", oneOf(problems)))
	case "error":
		c = scf.ReturnError(0, inap.Error{Code: nextAs(a, "the error", inap.ParseErrorCode)})
	default:
		c = buildInvocation(a, profile, keyword, misbehave)
	}
	if c.Type == tcap.Invoke || c.Type == tcap.Invalid {
		return func(*conversation) scf.Component { return c }
	}
	id := get(a, "id", optional(invokeID), inap.Optional[inap.InvokeID]{})
	if c.Type == tcap.ReturnError && a.err == nil {
		syntax, err := profile.ErrorSyntax(c.Error.Code)
		if err == nil {
			c.Error, err = syntax.Build(takePairs(a, 0)...)
		}
		a.fail(err)
	}
	return func(in *conversation) scf.Component {
		answer := c
		answer.InvokeID = id.Or(in.lastInvoke)
		return answer
	}
}

func buildInvocation(a *arguments, profile *inap.Profile, name string, misbehave bool) (c scf.Component) {
	op, err := operationIn(profile)(name)
	if a.fail(err); err != nil {
		return c
	}
	definition, _ := profile.Define(op)
	c = scf.InvokeCoded(definition.Code, nil)
	read(a, "linked", optional(invokeID), &c.LinkedID)
	if given := get(a, "parameter", optional(octets), inap.Optional[inap.Octets]{}); given.Present {
		c.Parameter = []byte(given.Value)
	} else {
		syntax, _ := profile.ArgumentSyntax(op)
		c.Parameter, err = syntax.Encode(takePairs(a, op)...)
	}
	if _, invalid := profile.ParseArgument(op, c.Parameter); err == nil && invalid != nil && !misbehave {
		err = fmt.Errorf("%v: %w; write scf! to send it all the same", op, invalid)
	}
	a.fail(err)
	return c
}

// describeMessage writes a message from the SSF as a statement would.
func describeMessage(m *scf.Message, profile *inap.Profile) string {
	var b strings.Builder
	fmt.Fprintf(&b, "ssf %s pc=%d priority=%d", strings.ToLower(m.Type.String()), m.Called.PointCode, m.Priority)
	if m.PAbortCause.Present {
		fmt.Fprintf(&b, " cause=%v", m.PAbortCause.Value)
	}
	if m.Dialogue != nil {
		profile = m.Dialogue.Profile()
	}
	for c := range slices.Values(m.Components) {
		b.WriteString("; " + c.String())
		if c.Refusal() && c.Operation != 0 {
			fmt.Fprintf(&b, " of=%v", c.Operation)
		}
		b.WriteString(describeFields(fieldsIn(c, profile), ""))
	}
	return b.String()
}

func fieldsIn(c scf.Component, profile *inap.Profile) (fields []inap.Field) {
	switch {
	case c.Argument != nil:
		return profile.Fields(c.Argument)
	case c.Result != nil:
		syntax, _ := profile.ResultSyntax(c.Operation)
		return syntax.Fields(c.Result)
	case c.Type == tcap.ReturnError:
		syntax, _ := profile.ErrorSyntax(c.Error.Code)
		return syntax.Fields(c.Error)
	}
	return nil
}
