package lower

import (
	"cmp"
	"errors"
	"fmt"
	"go/types"
	"reflect"
	"strings"

	"github.com/gosos-lab/gosos/repl/internal/box"
	"github.com/gosos-lab/gosos/repl/internal/machine"
)

// inspected gives the conversion of arguments for a function. Some functions of the
// library look into their empty interfaces by reflection, and so must get no box.
func (f *function) inspected(callee types.Object) func(value, types.Type) value {
	if _, isFunction := callee.(*types.Func); !isFunction || callee.Pkg() == nil {
		return f.convert
	}
	path, name := callee.Pkg().Path(), strings.ToLower(callee.Name())
	decodes := path == "encoding/json" && (name == "unmarshal" || name == "decode")
	if !decodes && path != "sort" && path != "encoding/binary" && !(path == "fmt" && strings.Contains(name, "scan")) {
		return f.convert
	}
	return func(v value, to types.Type) value {
		if v = f.convert(v, to); !types.Identical(to, anyType) {
			return v
		}
		return f.compute(anyType, func(args []reflect.Value) reflect.Value {
			x := args[0].Interface()
			if t := box.TypeOf(x); decodes && t != nil && t.Opaque != "" {
				panic(machine.Failure{Err: errors.New(t.Opaque)})
			}
			x = box.Raw(x)
			return reflect.ValueOf(&x).Elem()
		}, v)
	}
}

// opaque says why package json would get a type wrong, if it would: reflection
// cannot see the methods of a cell.
func (u *unit) opaque(t types.Type, seen map[types.Type]bool) string {
	if t = types.Unalias(t); seen[t] || u.mirror.Exact(t) || types.IsInterface(t) {
		return ""
	}
	seen[t] = true
	for _, name := range []string{"MarshalJSON", "UnmarshalJSON", "MarshalText", "UnmarshalText"} {
		if m, _, _ := types.LookupFieldOrMethod(t, true, nil, name); m != nil {
			return fmt.Sprintf("package json cannot see the method %s of %s, which is declared in a cell: call the method yourself", name, u.runtimeName(t))
		}
	}
	why := ""
	switch t := t.Underlying().(type) {
	case *types.Map:
		why = cmp.Or(u.opaque(t.Key(), seen), u.opaque(t.Elem(), seen))
	case interface{ Elem() types.Type }:
		why = u.opaque(t.Elem(), seen)
	case *types.Struct:
		for i := range t.NumFields() {
			field := t.Field(i)
			if field.Embedded() && is[*types.Struct](baseOf(field.Type())) && !u.mirror.Erase(t).Field(i).Anonymous {
				return fmt.Sprintf("package json cannot see the fields of the embedded %s: give that field a name", field.Name())
			}
			if field.Exported() || field.Embedded() {
				why = cmp.Or(why, u.opaque(field.Type(), seen))
			}
		}
	}
	return why
}
