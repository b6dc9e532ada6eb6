package box

import (
	"errors"
	"reflect"
)

// An errorValue is the box of a type that has an Error method.
type errorValue struct{ Value }

func (e errorValue) Error() string { return Forward[func() string](e.Value, "Error")() }

func (e errorValue) Unwrap() error {
	if unwrap, ok := Bound[func() error](e.Value, "Unwrap"); ok {
		return unwrap()
	}
	return nil
}

// Is is errors.Is for errors that may be in boxes.
func Is(err, target error) bool {
	if err == nil || target == nil {
		return err == target
	}
	canCompare := reflect.TypeOf(Raw(target)).Comparable()
	return anyCause(err, func(err error) bool {
		if canCompare && err == target {
			return true
		}
		is, ok := methodOf[func(error) bool](err, "Is")
		return ok && is(target)
	})
}

// As is errors.As for errors and targets that may be in boxes.
func As(err error, target any) bool {
	pointer := reflect.ValueOf(Raw(target))
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		return errors.As(err, Raw(target))
	}
	want := &Type{Rep: pointer.Type().Elem(), Native: true}
	if t := TypeOf(target); t != nil {
		want = t.Elem
	} else if want.Rep.Kind() == reflect.Interface {
		return errors.As(err, target)
	}
	return anyCause(err, func(err error) bool {
		if v, ok := Assert(err, want); ok {
			pointer.Elem().Set(v)
			return true
		}
		as, ok := methodOf[func(any) bool](err, "As")
		return ok && as(target)
	})
}

// anyCause searches the tree of wrapped errors, depth first.
func anyCause(err error, match func(error) bool) bool {
	for ; err != nil; err = errors.Unwrap(err) {
		if match(err) {
			return true
		}
		if unwrap, ok := methodOf[func() []error](err, "Unwrap"); ok {
			for _, cause := range unwrap() {
				if anyCause(cause, match) {
					return true
				}
			}
		}
	}
	return false
}

func methodOf[F any](x any, name string) (f F, ok bool) {
	if b, isBox := open(x); isBox {
		return Bound[F](b, name)
	}
	if m := reflect.ValueOf(x).MethodByName(name); m.IsValid() {
		f, ok = m.Interface().(F)
	}
	return f, ok
}
