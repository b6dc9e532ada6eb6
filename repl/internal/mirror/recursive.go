package mirror

import (
	"fmt"
	"go/types"
	"reflect"
	"sync/atomic"
	"unsafe"
)

// Package reflect cannot build a type that refers to itself. So the reference
// starts as a stand-in with the same layout in memory, and the description of the
// type that holds it is patched once the true type exists.

// standIns numbers the stand-ins of all sessions.
var standIns atomic.Int64

// standIn gives a new type that is laid out like t. Being new, it keeps reflect
// from sharing whatever is built from it with anyone else.
func (m *Mirror) standIn(t types.Type) reflect.Type {
	unique := reflect.StructOf([]reflect.StructField{{Name: fmt.Sprint("Recursive", standIns.Add(1)), Type: reflect.TypeFor[byte]()}})
	switch u := t.Underlying().(type) {
	case *types.Struct:
		return m.erase(u)
	case *types.Array:
		return arrayOf(u.Len(), m.standIn(u.Elem()))
	case *types.Slice:
		return reflect.SliceOf(unique)
	case *types.Map, *types.Signature:
		return reflect.FuncOf([]reflect.Type{unique}, nil, false)
	}
	return reflect.PointerTo(unique)
}

// reaches reports whether the representation of t mentions the struct target.
func (m *Mirror) reaches(t types.Type, target *types.Struct, seen map[types.Type]bool) bool {
	if _, native := m.Native(t); native || seen[t] {
		return false
	}
	seen[t] = true
	if types.Identical(t.Underlying(), target) {
		return true
	}
	for _, part := range Parts(t.Underlying()) {
		if m.reaches(part, target, seen) {
			return true
		}
	}
	return false
}

// typeHeader has the layout of the start of the runtime's description of a type.
type typeHeader struct {
	_ [2]uintptr
	_ [8]byte
	_ [2]unsafe.Pointer
	_ [2]int32
}

// setPart replaces part i of a type, counted as by Parts.
func setPart(t reflect.Type, i int, part reflect.Type) {
	rest := unsafe.Add(reflect.ValueOf(t).UnsafePointer(), unsafe.Sizeof(typeHeader{}))
	const word = int(unsafe.Sizeof(rest))
	switch t.Kind() {
	case reflect.Struct:
		fields := *(*[][3]unsafe.Pointer)(unsafe.Add(rest, word)) // after the package's path
		rest, i = unsafe.Pointer(&fields[i]), 1                   // after the field's name
	case reflect.Func:
		i++ // after the counts of parameters and results
	}
	*(*unsafe.Pointer)(unsafe.Add(rest, i*word)) = reflect.ValueOf(part).UnsafePointer()
}
