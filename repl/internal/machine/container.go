package machine

import (
	"reflect"
	"unicode/utf8"
)

// MakeSlice is make(t, length, capacity).
func MakeSlice(t reflect.Type, length, capacity int) reflect.Value {
	if length < 0 {
		fault("makeslice: len out of range")
	}
	if capacity < length {
		fault("makeslice: cap out of range")
	}
	Reserve(capacity, t.Elem().Size())
	return reflect.MakeSlice(t, length, capacity)
}

// IndexFault is the panic of an index that is out of range.
func IndexFault(fr *Frame, pos, index, length int) {
	fr.At = pos
	if index < 0 {
		fault("index out of range [%d]", index)
	}
	fault("index out of range [%d] with length %d", index, length)
}

// Slice is x[low:high:limit]. A bound that is left out is an invalid Value.
func Slice(x, low, high, limit reflect.Value) reflect.Value {
	measure := "capacity"
	if x.Kind() == reflect.Pointer {
		if x, measure = x.Elem(), "length"; !x.IsValid() {
			panic(nilDereference)
		}
	}
	size := x.Len()
	if x.Kind() == reflect.String {
		measure = "length"
	} else {
		size = x.Cap()
	}
	bound := func(v reflect.Value, absent int) int {
		if !v.IsValid() {
			return absent
		}
		return Int(v)
	}
	const outOfRange = "slice bounds out of range "
	i, j, k := bound(low, 0), bound(high, x.Len()), bound(limit, size)
	switch {
	case k < 0:
		fault(outOfRange+"[::%d]", k)
	case k > size:
		fault(outOfRange+"[::%d] with %s %d", k, measure, size)
	case limit.IsValid() && j < 0:
		fault(outOfRange+"[:%d:]", j)
	case limit.IsValid() && j > k:
		fault(outOfRange+"[:%d:%d]", j, k)
	case limit.IsValid() && i < 0:
		fault(outOfRange+"[%d::]", i)
	case limit.IsValid() && i > j:
		fault(outOfRange+"[%d:%d:]", i, j)
	case j < 0:
		fault(outOfRange+"[:%d]", j)
	case j > size:
		fault(outOfRange+"[:%d] with %s %d", j, measure, size)
	case i < 0:
		fault(outOfRange+"[%d:]", i)
	case i > j:
		fault(outOfRange+"[%d:%d]", i, j)
	case limit.IsValid():
		return x.Slice3(i, j, k)
	}
	return x.Slice(i, j)
}

// Int gives an integer of any type as an int.
func Int(v reflect.Value) int {
	if v.CanUint() {
		return int(v.Uint())
	}
	return int(v.Int())
}

// Lookup is m[key], and whether the key is present.
func (m *Machine) Lookup(table, key reflect.Value) (reflect.Value, bool) {
	m.maps.Lock()
	defer m.maps.Unlock()
	if value := table.MapIndex(key); value.IsValid() {
		return value, true
	}
	return reflect.Zero(table.Type().Elem()), false
}

// Update is m[key] = value, or delete(m, key) if the value is invalid.
func (m *Machine) Update(table, key, value reflect.Value) {
	m.maps.Lock()
	defer m.maps.Unlock()
	table.SetMapIndex(key, value)
}

// Clear is the built-in clear.
func (m *Machine) Clear(v reflect.Value) {
	m.maps.Lock()
	defer m.maps.Unlock()
	v.Clear()
}

// An Iterator gives the steps of a range over a string or a map.
type Iterator func() (ok bool, key, value reflect.Value)

// Range starts a range over a string or a map.
func (m *Machine) Range(x reflect.Value) Iterator {
	if x.Kind() == reflect.String {
		text, next := x.String(), 0
		return func() (bool, reflect.Value, reflect.Value) {
			r, size := utf8.DecodeRuneInString(text[next:])
			next += size
			return size > 0, reflect.ValueOf(next - size), reflect.ValueOf(r)
		}
	}
	entries := x.MapRange()
	return func() (ok bool, key, value reflect.Value) {
		m.maps.Lock()
		defer m.maps.Unlock()
		if !entries.Next() {
			return false, key, value
		}
		return true, entries.Key(), entries.Value()
	}
}
