// Package variant writes the value of an interface as a JSON object that names
// its type, so that it can be read back.
package variant

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// Types is the types that the interface I may hold. Each is a struct, or a
// pointer to one, and has no field called Key.
type Types[I any] struct {
	// Key is the member that names the type.
	Key string
	// Name gives a type's name.
	Name func(I) string
	// All has one value of each type.
	All []I
}

// Marshal writes v's fields after its name, or null if there is no value.
func (t *Types[I]) Marshal(v I) ([]byte, error) {
	fields, err := json.Marshal(v)
	if err != nil || string(fields) == "null" {
		return fields, err
	}
	i := slices.IndexFunc(t.All, func(known I) bool { return structOf(known) == structOf(v) })
	if i < 0 {
		return nil, fmt.Errorf("%s: %T is not one of the library's", t.Key, v)
	}
	data := fmt.Appendf(nil, "{%q:%q", t.Key, t.Name(t.All[i]))
	if string(fields) != "{}" {
		data = append(data, ',')
	}
	return append(data, fields[1:]...), nil
}

func structOf(v any) reflect.Type {
	t := reflect.TypeOf(v)
	if t.Kind() == reflect.Pointer {
		return t.Elem()
	}
	return t
}

// Unmarshal sets v to a new value of the type that data names, in any letter
// case. An error leaves v as it was.
func (t *Types[I]) Unmarshal(v *I, data []byte) error {
	var members map[string]json.RawMessage
	if err := json.Unmarshal(data, &members); err != nil {
		return fmt.Errorf("%s: %s is not a JSON object", t.Key, data)
	}
	if members == nil {
		*v = *new(I)
		return nil
	}
	var name string
	for key, value := range members {
		if strings.EqualFold(key, t.Key) && json.Unmarshal(value, &name) != nil {
			name = string(value)
		}
	}
	if name == "" {
		return fmt.Errorf("the member %q, which names the type, is missing", t.Key)
	}
	i := slices.IndexFunc(t.All, func(known I) bool { return strings.EqualFold(t.Name(known), name) })
	if i < 0 {
		return fmt.Errorf("%s: %q is not known", t.Key, name)
	}
	value := reflect.New(reflect.TypeOf(t.All[i]))
	if err := json.Unmarshal(data, value.Interface()); err != nil {
		return fmt.Errorf("%s %s: %w", t.Key, name, err)
	}
	*v = value.Elem().Interface().(I)
	return nil
}

// MarshalFields is json.Marshal, for the core, which imports no encoder itself.
func MarshalFields(fields any) ([]byte, error) { return json.Marshal(fields) }

// UnmarshalFields is json.Unmarshal, likewise.
func UnmarshalFields(data []byte, fields any) error { return json.Unmarshal(data, fields) }
