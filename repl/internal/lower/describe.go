package lower

import (
	"fmt"
	"go/types"
	"reflect"
	"strconv"
	"strings"

	"github.com/gosos-lab/gosos/repl/internal/box"
	"github.com/gosos-lab/gosos/repl/internal/symbols"
)

// describe gives the run-time description of a type.
func (u *unit) describe(t types.Type) *box.Type {
	t = types.Default(types.Unalias(t))
	if d, ok := u.descriptors.At(t).(*box.Type); ok {
		return d
	}
	d := &box.Type{Name: u.runtimeName(t), Rep: u.mirror.Erase(t), Native: u.mirror.Exact(t)}
	u.descriptors.Set(t, d)
	u.undo = append(u.undo, func() { u.descriptors.Delete(t) })
	if types.IsInterface(t) {
		d.Proxy = symbols.Proxy(d.Rep)
	} else if d.Native {
		return d
	}
	switch shape := t.Underlying().(type) {
	case *types.Map:
		d.Key, d.Elem = u.describe(shape.Key()), u.describe(shape.Elem())
	case interface{ Elem() types.Type }:
		d.Elem = u.describe(shape.Elem())
	case *types.Struct:
		if _, native := u.mirror.Native(shape); !native {
			for field := range shape.Fields() {
				d.Fields = append(d.Fields, box.Field{Name: field.Name(), Type: u.describe(field.Type())})
			}
		}
	}
	d.Methods, d.Opaque = u.methodSet(t), u.opaque(t, map[types.Type]bool{})
	return d
}

func (u *unit) methodSet(t types.Type) map[string]box.Method {
	methods := map[string]box.Method{}
	for selection := range types.NewMethodSet(t).Methods() {
		m := selection.Obj().(*types.Func)
		if !m.Exported() && m.Pkg().Path() != "main" && !types.IsInterface(t) {
			continue // reflection cannot call it
		}
		s := m.Signature()
		entry := box.Method{Signature: u.describe(types.NewSignatureType(nil, nil, nil, s.Params(), s.Results(), s.Variadic()))}
		if !types.IsInterface(t) {
			entry.Func = u.wrapper(t, m)
		}
		methods[m.Name()] = entry
	}
	return methods
}

// refreshMethodSets adds the methods that a cell gave to earlier types.
func (u *unit) refreshMethodSets() {
	for _, t := range u.descriptors.Keys() {
		d := u.describe(t)
		if !d.Native && !types.IsInterface(t) {
			old := *d
			u.undo = append(u.undo, func() { *d = old })
			d.Methods, d.Opaque = u.methodSet(t), u.opaque(t, map[types.Type]bool{})
		}
	}
}

// boxer gives the conversion of values of type t to the empty interface.
func (u *unit) boxer(t types.Type) func(reflect.Value) any {
	d := u.describe(t)
	return func(v reflect.Value) any { return box.Wrap(d, v) }
}

// runtimeName writes a type as %T does.
func (u *unit) runtimeName(t types.Type) string {
	if t = types.Unalias(t); u.mirror.Exact(t) {
		return u.mirror.Erase(t).String()
	}
	switch t := t.(type) {
	case *types.Named:
		name := t.Obj().Pkg().Name() + "." + t.Obj().Name()
		var arguments []string
		for argument := range t.TypeArgs().Types() {
			arguments = append(arguments, u.runtimeName(argument))
		}
		if arguments != nil {
			name += "[" + strings.Join(arguments, ",") + "]"
		}
		return name
	case *types.Pointer:
		return "*" + u.runtimeName(t.Elem())
	case *types.Slice:
		return "[]" + u.runtimeName(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), u.runtimeName(t.Elem()))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", u.runtimeName(t.Key()), u.runtimeName(t.Elem()))
	case *types.Chan:
		return map[types.ChanDir]string{types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan "}[t.Dir()] + u.runtimeName(t.Elem())
	case *types.Signature:
		return "func" + u.signatureName(t)
	case *types.Struct:
		return u.structName(t)
	}
	var methods []string
	for m := range t.(*types.Interface).Methods() {
		methods = append(methods, m.Name()+u.signatureName(m.Signature()))
	}
	return "interface { " + strings.Join(methods, "; ") + " }"
}

func (u *unit) structName(t *types.Struct) string {
	fields := make([]string, t.NumFields())
	for i := range fields {
		if fields[i] = u.runtimeName(t.Field(i).Type()); !t.Field(i).Embedded() {
			fields[i] = t.Field(i).Name() + " " + fields[i]
		}
		if t.Tag(i) != "" {
			fields[i] += " " + strconv.Quote(t.Tag(i))
		}
	}
	return "struct { " + strings.Join(fields, "; ") + " }"
}

func (u *unit) signatureName(s *types.Signature) string {
	names := func(tuple *types.Tuple) (list []string) {
		for v := range tuple.Variables() {
			list = append(list, u.runtimeName(v.Type()))
		}
		return list
	}
	params, results := names(s.Params()), names(s.Results())
	if last := len(params) - 1; s.Variadic() {
		params[last] = "..." + strings.TrimPrefix(params[last], "[]")
	}
	text := "(" + strings.Join(params, ", ") + ")"
	switch len(results) {
	case 0:
		return text
	case 1:
		return text + " " + results[0]
	}
	return text + " (" + strings.Join(results, ", ") + ")"
}
