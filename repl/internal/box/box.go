// Package box gives the types that cells declare their identity at run time.
//
// A running program cannot make new named types, so a value of such a type is
// stored as its underlying type. When it enters an interface it is paired with
// a Type, which knows its name and its methods.
package box

import (
	"fmt"
	"reflect"
)

// A Type describes a type of a cell. Identical types share one *Type.
type Type struct {
	Name string       // as %T prints it
	Rep  reflect.Type // how values are stored
	// Native says that Rep is the type itself, so that its values need no box.
	Native    bool
	Key, Elem *Type
	Fields    []Field
	// Methods are those of a concrete type, or those that an interface demands.
	Methods map[string]Method
	// Opaque says why package json would get Rep wrong, if it would.
	Opaque string
	// Proxy makes a box implement Rep, if that is an interface of a library.
	Proxy func(Value) any
}

// A Field is a field of a struct, under the name that the user gave it.
type Field struct {
	Name string
	Type *Type
}

// A Method is a member of a method set.
type Method struct {
	Signature *Type
	Func      reflect.Value // takes the receiver first; not set in an interface
}

// A Value is a value in an interface whose dynamic type is not native. Values
// compare with == exactly as the interfaces that they stand for.
type Value struct {
	typ *Type
	rep any
}

func (b Value) boxed() Value { return b }

// Wrap puts v, whose static type is t, in an empty interface.
func Wrap(t *Type, v reflect.Value) any {
	if t.Native || t.Rep.Kind() == reflect.Interface {
		return canonical(v.Interface())
	}
	return canonical(Value{t, v.Interface()})
}

// canonical takes off any proxy, so that equal values are stored alike.
func canonical(x any) any {
	b, ok := open(x)
	if !ok {
		return x
	}
	if m, ok := b.typ.Methods["Error"]; ok && m.Signature.Rep == reflect.TypeFor[func() string]() {
		return errorValue{b}
	}
	return b
}

func open(x any) (Value, bool) {
	if b, ok := x.(interface{ boxed() Value }); ok {
		return b.boxed(), true
	}
	return Value{}, false
}

// Raw gives what is stored for x, without its box.
func Raw(x any) any {
	if b, ok := open(x); ok {
		return b.rep
	}
	return x
}

// TypeOf gives the dynamic type of x, or nil if x is not in a box.
func TypeOf(x any) *Type {
	b, _ := open(x)
	return b.typ
}

// TypeName gives what %T prints for x.
func TypeName(x any) string {
	if b, ok := open(x); ok {
		return b.typ.Name
	}
	return fmt.Sprintf("%T", x)
}

// Assert is the type assertion x.(t).
func Assert(x any, t *Type) (reflect.Value, bool) {
	b, isBox := open(x)
	switch {
	case x == nil:
	case t.Rep.Kind() == reflect.Interface:
		if Missing(x, t) == "" {
			return Convert(x, t), true
		}
	case isBox && b.typ == t:
		return reflect.ValueOf(b.rep), true
	case t.Native && reflect.TypeOf(x) == t.Rep:
		return reflect.ValueOf(x), true
	}
	return reflect.Zero(t.Rep), false
}

// Convert stores x in the interface t, which it must implement.
func Convert(x any, t *Type) reflect.Value {
	if x == nil {
		return reflect.Zero(t.Rep)
	}
	if b, ok := open(x); ok && t.Proxy != nil {
		return reflect.ValueOf(t.Proxy(b))
	}
	return reflect.ValueOf(canonical(x))
}

// Missing names the first method of the interface t that x lacks, if any.
func Missing(x any, t *Type) string {
	b, isBox := open(x)
	if !isBox && t.Native && reflect.TypeOf(x).Implements(t.Rep) {
		return ""
	}
	missing := ""
	for name, want := range t.Methods {
		var has bool
		if isBox {
			has = b.typ.Methods[name].Signature == want.Signature
		} else if m := reflect.ValueOf(x).MethodByName(name); m.IsValid() {
			has = want.Signature.Native && m.Type() == want.Signature.Rep
		}
		if !has && (missing == "" || name < missing) {
			missing = name
		}
	}
	return missing
}

// Invoke calls a method of the dynamic type of x. Variadic arguments come as one slice.
func Invoke(x any, name string, args []reflect.Value) []reflect.Value {
	if b, ok := open(x); ok {
		return Call(b.typ.Methods[name].Func, append([]reflect.Value{reflect.ValueOf(b.rep)}, args...))
	}
	return Call(reflect.ValueOf(x).MethodByName(name), args)
}

// Call calls f. Variadic arguments come as one slice.
func Call(f reflect.Value, args []reflect.Value) []reflect.Value {
	if f.Type().IsVariadic() {
		return f.CallSlice(args)
	}
	return f.Call(args)
}

// Bound gives the method value b.name, if there is one of type F.
func Bound[F any](b Value, name string) (F, bool) {
	m, ok := b.typ.Methods[name]
	if !ok || m.Signature.Rep != reflect.TypeFor[F]() {
		var none F
		return none, false
	}
	return reflect.MakeFunc(m.Signature.Rep, func(args []reflect.Value) []reflect.Value {
		return Invoke(b, name, args)
	}).Interface().(F), true
}

// Forward gives a proxy the method value b.name, which is known to exist.
func Forward[F any](b Value, name string) F {
	f, _ := Bound[F](b, name)
	return f
}
