package machine

import (
	"cmp"
	"reflect"
)

// Extreme is the built-in min, or max.
func Extreme(args []reflect.Value, largest bool) reflect.Value {
	out := reflect.New(args[0].Type()).Elem()
	switch {
	case out.CanInt():
		out.SetInt(extreme(args, largest, reflect.Value.Int))
	case out.CanUint():
		out.SetUint(extreme(args, largest, reflect.Value.Uint))
	case out.CanFloat():
		out.SetFloat(extreme(args, largest, reflect.Value.Float))
	default:
		out.SetString(extreme(args, largest, reflect.Value.String))
	}
	return out
}

func extreme[T cmp.Ordered](args []reflect.Value, largest bool, read func(reflect.Value) T) T {
	best := read(args[0])
	for _, arg := range args[1:] {
		if largest {
			best = max(best, read(arg))
		} else {
			best = min(best, read(arg))
		}
	}
	return best
}
