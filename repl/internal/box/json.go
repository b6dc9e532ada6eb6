package box

import (
	"encoding/json"
	"errors"
	"reflect"
)

// MarshalJSON encodes the value in the box.
func (b Value) MarshalJSON() ([]byte, error) {
	if v := reflect.ValueOf(b.rep); v.Kind() == reflect.Pointer && v.IsNil() {
		return json.Marshal(nil)
	}
	if marshal, ok := Bound[func() ([]byte, error)](b, "MarshalJSON"); ok {
		return marshal()
	}
	if b.typ.Opaque != "" {
		return nil, errors.New(b.typ.Opaque)
	}
	return json.Marshal(b.rep)
}
