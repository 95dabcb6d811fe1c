package m3ua

import (
	"encoding/json"
	"errors"
)

// associationFields is AssociationStats without its JSON methods.
type associationFields AssociationStats

// errNotRecorded stands for an error that was stored without its message, as
// encoding/json does by itself.
var errNotRecorded = errors.New("m3ua: the reason was not recorded")

// MarshalJSON writes the fields, with LastError as its message or null.
func (s AssociationStats) MarshalJSON() ([]byte, error) {
	form := struct {
		associationFields
		LastError *string
	}{associationFields: associationFields(s)}
	if s.LastError != nil {
		form.LastError = new(s.LastError.Error())
	}
	return json.Marshal(form)
}

// UnmarshalJSON reads what [AssociationStats.MarshalJSON] writes. LastError gets
// its message back, but not its type.
func (s *AssociationStats) UnmarshalJSON(data []byte) error {
	form := struct {
		*associationFields
		LastError json.RawMessage
	}{associationFields: (*associationFields)(s)}
	if err := json.Unmarshal(data, &form); err != nil || form.LastError == nil {
		return err
	}
	var message *string
	switch err := json.Unmarshal(form.LastError, &message); {
	case err != nil:
		s.LastError = errNotRecorded
	case message == nil:
		s.LastError = nil
	default:
		s.LastError = errors.New(*message)
	}
	return nil
}
