package ssf

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/transport/tcap"
)

// encode codes m's components into w.components, and lists its reports in
// w.reports. It leaves out the components that fail.
func (d *dialogue) encode(w *work, m cpb.Message) (err error) {
	w.components, w.parameters, w.reports = w.components[:0], w.parameters[:0], w.reports[:0]
	for _, c := range m.Components {
		coded, failure := d.encodeComponent(w, c)
		if shorter := c; failure != nil {
			if shorter.Argument = trimmed(d.profile(), c.Argument); shorter.Argument != nil {
				d.call.remark(w, d, "an optional part of the call's data does not fit the profile, and was left out", failure)
				coded, failure = d.encodeComponent(w, shorter)
			}
		}
		report := sentReport{argument: c.Argument, key: d.key, request: c.Request, invokeID: coded.InvokeID}
		if failure != nil {
			if c.IsReport() && m.Kind != cpb.Begin {
				d.call.giveBack(w, []sentReport{report}, FaultCallData, Reason{Code: "uncodable", Detail: failure.Error()})
			}
			err = errors.Join(err, failure)
			continue
		}
		if c.IsReport() {
			w.reports = append(w.reports, report)
		}
		w.components = append(w.components, coded)
	}
	return err
}

func (d *dialogue) encodeComponent(w *work, c cpb.Component) (tcap.Component, error) {
	switch c.Kind {
	case cpb.Result:
		return d.resultComponent(w, c)
	case cpb.Error:
		return w.errorComponent(d.profile(), tcap.InvokeID(c.InvokeID), c.Error)
	}
	op, ok := d.profile().Define(c.Argument.Operation())
	if !ok {
		return tcap.Component{}, fmt.Errorf("profile %v has no %v", d.profile(), c.Argument.Operation())
	}
	b, err := d.profile().AppendArgument(w.parameters, c.Argument)
	if err != nil {
		return tcap.Component{}, err
	}
	invoke, err := d.Invoke(tcap.Code(op.Code), tcap.Class(op.Class), w.keep(b), w.elapsed(), op.Timer)
	invoke.Linked, invoke.LinkedID = c.Linked.Present, tcap.InvokeID(c.Linked.Value)
	return invoke, err
}

func (d *dialogue) resultComponent(w *work, c cpb.Component) (tcap.Component, error) {
	result := tcap.Component{Type: tcap.ReturnResultLast, InvokeID: tcap.InvokeID(c.InvokeID)}
	if c.Result == nil {
		return result, nil
	}
	b, err := d.profile().AppendResult(w.parameters, c.Result)
	if err == nil {
		op, _ := d.profile().Define(c.Operation)
		result.Code, result.Parameter = tcap.Code(op.Code), w.keep(b)
	}
	return result, err
}

func (w *work) errorComponent(profile *inap.Profile, id tcap.InvokeID, e inap.Error) (tcap.Component, error) {
	code, b, err := profile.AppendError(w.parameters, e)
	if err != nil {
		return tcap.Component{}, err
	}
	return tcap.Component{Type: tcap.ReturnError, InvokeID: id, Code: tcap.Code(code), Parameter: w.keep(b)}, nil
}

// keep takes b, which is w.parameters with one more appended, and returns that
// one.
func (w *work) keep(b []byte) []byte {
	parameter := b[len(w.parameters):]
	w.parameters = b
	return parameter
}

// trimmed returns arg without the optional parts that profile cannot code, or
// nil if that does not help. Signalling allows longer values than INAP does,
// and a host cannot know a call's profile; one such value must not cost the SCF
// the call or the event.
func trimmed(profile *inap.Profile, arg inap.Argument) inap.Argument {
	var rest inap.Argument
	fits := func() bool {
		_, err := profile.AppendArgument(nil, rest)
		return err == nil
	}
	switch arg := arg.(type) {
	case *inap.InitialDP:
		op := *arg
		rest = &op
		// The service cannot do without the called number. Of the other two, one
		// that is not made of digits is the host's mistake, and not merely long.
		op.Details, op.DialledDigits, op.CallingPartyNumber = inap.Details{}, inap.Number{}, inap.Number{}
		for number, value := range map[*inap.Number]inap.Number{&op.DialledDigits: arg.DialledDigits, &op.CallingPartyNumber: arg.CallingPartyNumber} {
			if *number = value; !fits() && inap.CheckDigits(value.Digits) == nil {
				*number = inap.Number{}
			}
		}
		keepFitting(reflect.ValueOf(&op.Details).Elem(), reflect.ValueOf(arg.Details), fits)
	case *inap.EventReportBCSM:
		op := *arg
		rest, op.Cause = &op, withoutDiagnostic(op.Cause)
	case *inap.EntityReleased:
		op := *arg
		rest, op.Cause = &op, withoutDiagnostic(op.Cause)
	case *inap.CallSegmentCleared:
		op := *arg
		rest, op.Cause = &op, withoutDiagnostic(op.Cause)
	case *inap.CallInformationReport:
		items := slices.Clone(arg.Items)
		for i := range items {
			items[i].ReleaseCause = withoutDiagnostic(items[i].ReleaseCause)
		}
		rest = &inap.CallInformationReport{Items: items}
	}
	if rest == nil || !fits() {
		return nil
	}
	return rest
}

// withoutDiagnostic keeps the location and the value of a cause (Q.850 §2.1).
func withoutDiagnostic(cause inap.CauseIndicators) inap.CauseIndicators {
	if cause == "" {
		return ""
	}
	const last = 0x80
	return inap.CauseIndicators([]byte{last | cause[0], last | byte(cause.Cause())})
}

// keepFitting empties the struct dst, and gives it back each part of src with
// which it still fits.
func keepFitting(dst, src reflect.Value, fits func() bool) {
	dst.SetZero()
	for i := range dst.NumField() {
		field, value := dst.Field(i), src.Field(i)
		if field.Set(value); value.IsZero() || fits() {
			continue
		}
		switch field.SetZero(); value.Kind() {
		case reflect.Pointer:
			field.Set(reflect.New(value.Type().Elem()))
			keepFitting(field.Elem(), value.Elem(), fits)
		case reflect.Slice:
			for _, item := range value.Seq2() {
				if field.Set(reflect.Append(field, item)); !fits() {
					field.SetLen(field.Len() - 1)
				}
			}
		default:
		}
	}
}
