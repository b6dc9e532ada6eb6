package mirror

import (
	"fmt"
	"go/types"
	"reflect"
	"strconv"
	"unsafe"
)

// maxArrayBytes bounds the size of an array type.
const maxArrayBytes = 1 << 30

// A Refusal says why a type cannot be represented. Erase panics with one, and
// the code generator turns it into the failure of the cell.
type Refusal string

var basicReps = map[types.BasicKind]any{
	types.Bool: false, types.String: "", types.UnsafePointer: unsafe.Pointer(nil),
	types.Int: 0, types.Int8: int8(0), types.Int16: int16(0), types.Int32: int32(0), types.Int64: int64(0),
	types.Uint: uint(0), types.Uint8: uint8(0), types.Uint16: uint16(0), types.Uint32: uint32(0), types.Uint64: uint64(0),
	types.Uintptr: uintptr(0), types.Float32: float32(0), types.Float64: 0.0,
	types.Complex64: complex64(0), types.Complex128: 0i,
}

// Erase gives the compiled type that stores values of type t. A type declared
// in a cell is stored as its underlying type, and its interfaces as any.
func (m *Mirror) Erase(t types.Type) reflect.Type {
	r := m.erase(t)
	for len(m.patches) > 0 {
		patch := m.patches[0]
		m.patches = m.patches[1:]
		patch()
	}
	return r
}

func (m *Mirror) erase(t types.Type) reflect.Type {
	t = types.Unalias(t)
	if r, ok := m.natives[t]; ok {
		return r
	}
	if basic, ok := t.(*types.Basic); ok {
		if basic.Kind() == types.UntypedNil {
			return reflect.TypeFor[any]()
		}
		return reflect.TypeOf(basicReps[types.Default(basic).(*types.Basic).Kind()])
	}
	if r, ok := m.reps.At(t).(reflect.Type); ok {
		return r
	}
	if named, ok := t.(*types.Named); ok {
		return m.eraseNamed(named)
	}
	r := m.build(t)
	if built, ok := m.reps.At(t).(reflect.Type); ok {
		return built // on the way, as a part of itself
	}
	m.reps.Set(t, r)
	for i, part := range Parts(t) {
		if r.Kind() != reflect.Struct && m.erasing.At(part) != nil {
			m.patches = append(m.patches, func() { setPart(r, i, m.erase(part)) })
		}
	}
	return r
}

func (m *Mirror) eraseNamed(t *types.Named) reflect.Type {
	if m.erasing.At(t) != nil {
		return m.standIn(t)
	}
	m.erasing.Set(t, true)
	defer m.erasing.Delete(t)
	r := m.erase(t.Underlying())
	m.reps.Set(t, r)
	return r
}

func (m *Mirror) build(t types.Type) reflect.Type {
	switch t := t.(type) {
	case *types.Pointer:
		return reflect.PointerTo(m.erase(t.Elem()))
	case *types.Slice:
		return reflect.SliceOf(m.erase(t.Elem()))
	case *types.Array:
		return arrayOf(t.Len(), m.erase(t.Elem()))
	case *types.Map:
		return reflect.MapOf(m.erase(t.Key()), m.erase(t.Elem()))
	case *types.Chan:
		return chanOf(t.Dir(), m.erase(t.Elem()))
	case *types.Signature:
		return reflect.FuncOf(m.eraseAll(t.Params()), m.eraseAll(t.Results()), t.Variadic())
	case *types.Struct:
		return m.structOf(t)
	}
	return reflect.TypeFor[any]()
}

func (m *Mirror) eraseAll(tuple *types.Tuple) (reps []reflect.Type) {
	for v := range tuple.Variables() {
		reps = append(reps, m.erase(v.Type()))
	}
	return reps
}

func arrayOf(n int64, elem reflect.Type) reflect.Type {
	if float64(n)*float64(max(elem.Size(), 1)) > maxArrayBytes {
		panic(Refusal(fmt.Sprintf("an array of %d elements is too large: the limit is 1 GiB", n)))
	}
	return reflect.ArrayOf(int(n), elem)
}

func chanOf(dir types.ChanDir, elem reflect.Type) reflect.Type {
	for rep, d := range chanDirs {
		if d == dir {
			return reflect.ChanOf(rep, elem)
		}
	}
	return nil
}

// structOf builds a struct whose fields are all exported.
func (m *Mirror) structOf(t *types.Struct) reflect.Type {
	fields := make([]reflect.StructField, t.NumFields())
	var recursive []int
	for i := range fields {
		field := t.Field(i)
		fields[i] = reflect.StructField{Name: field.Name(), Tag: reflect.StructTag(t.Tag(i))}
		if !field.Exported() {
			fields[i] = reflect.StructField{Name: "X" + strconv.Itoa(i) + "_", Tag: `json:"-"`}
		}
		if m.reaches(field.Type(), t, map[types.Type]bool{}) {
			// The tag keeps reflect from sharing the struct with anyone else.
			fields[i].Tag += reflect.StructTag(fmt.Sprintf(` recursive:"%d"`, standIns.Add(1)))
			fields[i].Type = m.standIn(field.Type())
			recursive = append(recursive, i)
		} else {
			fields[i].Type = m.erase(field.Type())
			// An encoder flattens an embedded struct. reflect can embed one without methods.
			if rep := fields[i].Type; field.Embedded() && rep.Kind() == reflect.Struct && rep.Name() == "" {
				fields[i].Anonymous, fields[i].Tag = true, reflect.StructTag(t.Tag(i))
			}
		}
	}
	r := reflect.StructOf(fields)
	for _, i := range recursive {
		m.patches = append(m.patches, func() { setPart(r, i, m.erase(t.Field(i).Type())) })
	}
	return r
}

// Parts lists the types from which the representation of t is built.
func Parts(t types.Type) (list []types.Type) {
	switch t := t.(type) {
	case *types.Map:
		return []types.Type{t.Key(), t.Elem()}
	case interface{ Elem() types.Type }:
		return []types.Type{t.Elem()}
	case *types.Struct:
		for field := range t.Fields() {
			list = append(list, field.Type())
		}
	case *types.Signature:
		return append(TypesOf(t.Params()), TypesOf(t.Results())...)
	}
	return list
}

// TypesOf lists the types of some parameters or results.
func TypesOf(tuple *types.Tuple) (list []types.Type) {
	for v := range tuple.Variables() {
		list = append(list, v.Type())
	}
	return list
}

// Exact reports whether erasing t loses nothing.
func (m *Mirror) Exact(t types.Type) bool {
	if _, native := m.Native(t); native {
		return true
	}
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return false
	case *types.Struct:
		return t.NumFields() == 0
	case *types.Interface:
		return t.Empty()
	}
	for _, part := range Parts(t.Underlying()) {
		if !m.Exact(part) {
			return false
		}
	}
	return true
}
