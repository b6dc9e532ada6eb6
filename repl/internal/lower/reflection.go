package lower

import (
	"go/types"
	"strings"
)

// inspectsArguments reports whether a library function looks into the values in
// its empty interfaces by reflection, and does not keep them.
func inspectsArguments(obj types.Object) bool {
	if _, isFunction := obj.(*types.Func); !isFunction || obj.Pkg() == nil {
		return false
	}
	path := obj.Pkg().Path()
	return path == "sort" || strings.HasPrefix(path, "encoding/") || path == "fmt" && strings.Contains(strings.ToLower(obj.Name()), "scan")
}

// requirePlain refuses a type that an encoder would get wrong, because reflection
// cannot see the methods of a cell.
func (u *unit) requirePlain(t types.Type, seen map[types.Type]bool) {
	if t = types.Unalias(t); seen[t] || u.mirror.Exact(t) {
		return
	}
	seen[t] = true
	for _, name := range []string{"MarshalJSON", "UnmarshalJSON", "MarshalText", "UnmarshalText"} {
		if m, _, _ := types.LookupFieldOrMethod(t, true, nil, name); m != nil && !types.IsInterface(t) {
			u.refuse("an encoder cannot see the method %s of %s, because that type is declared in a cell: call the method yourself", name, u.runtimeName(t))
		}
	}
	switch t := t.Underlying().(type) {
	case *types.Map:
		u.requirePlain(t.Key(), seen)
		u.requirePlain(t.Elem(), seen)
	case interface{ Elem() types.Type }:
		u.requirePlain(t.Elem(), seen)
	case *types.Struct:
		for i := range t.NumFields() {
			field := t.Field(i)
			if field.Embedded() && is[*types.Struct](baseOf(field.Type())) && !u.mirror.Erase(t).Field(i).Anonymous {
				u.refuse("an encoder cannot see the fields of the embedded %s: give that field a name", field.Name())
			}
			if field.Exported() {
				u.requirePlain(field.Type(), seen)
			}
		}
	}
}
