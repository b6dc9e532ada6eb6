package machine

import (
	"fmt"
	"reflect"
	"runtime"

	"github.com/gosos-lab/gosos/repl/internal/box"
)

// Assert is x.(want), where the static type of x has the given name.
func Assert(x any, static string, want *box.Type) reflect.Value {
	v, ok := box.Assert(x, want)
	if ok {
		return v
	}
	var why string
	switch toInterface := want.Rep.Kind() == reflect.Interface; {
	case x == nil && toInterface:
		why = "interface is nil, not " + want.Name
	case x == nil:
		why = fmt.Sprintf("%s is nil, not %s", static, want.Name)
	case toInterface:
		why = fmt.Sprintf("%s is not %s: missing method %s", box.TypeName(x), want.Name, box.Missing(x, want))
	default:
		why = fmt.Sprintf("%s is %s, not %s", static, box.TypeName(x), want.Name)
	}
	panic(runtimeError("interface conversion: " + why))
}

// NotNil panics as following the nil pointer or interface v would.
func NotNil(v reflect.Value) {
	if v.IsNil() {
		panic(nilDereference)
	}
}

// Throw is the built-in panic.
func Throw(value any) {
	if value == nil {
		value = new(runtime.PanicNilError)
	}
	panic(&Panic{Value: value})
}

// ShiftFault is the panic of a shift by a negative count.
func ShiftFault() { fault("negative shift amount") }

// YieldFault is the panic of an iterator that goes on after its loop has ended.
func YieldFault() {
	fault("range function continued iteration after function for loop body returned false")
}

// ToArrayPointer converts a slice to the type t, a pointer to an array.
func ToArrayPointer(slice reflect.Value, t reflect.Type) reflect.Value {
	if n := t.Elem().Len(); slice.Len() < n {
		fault("cannot convert slice with length %d to array or pointer to array with length %d", slice.Len(), n)
	}
	return slice.Convert(t)
}
