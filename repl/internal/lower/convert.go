package lower

import (
	"go/ast"
	"go/types"
	"reflect"

	"github.com/gosos-lab/gosos/repl/internal/box"
	"github.com/gosos-lab/gosos/repl/internal/machine"
)

var untypedNil = types.Typ[types.UntypedNil]

// convert gives v as a type that it can be assigned or converted to.
func (f *function) convert(v value, to types.Type) value {
	out := f.typed(v.text, to)
	switch {
	case v.typ == untypedNil:
		return f.zero(to)
	case types.IsInterface(to):
		return f.toInterface(v, to)
	case v.rep == out.rep:
		out.constant = v.constant
		return out
	case hasInfo(v.typ, types.IsNumeric) && hasInfo(to, types.IsNumeric):
		return f.assign(to, "%s(%s)", f.typeName(out.rep), f.inSlot(v).text)
	case is[*types.Slice](v.typ) && is[*types.Pointer](to):
		return f.compute(to, func(args []reflect.Value) reflect.Value { return machine.ToArrayPointer(args[0], out.rep) }, v)
	case is[*types.Slice](v.typ) && is[*types.Array](to):
		return f.compute(to, func(args []reflect.Value) reflect.Value {
			machine.ToArrayPointer(args[0], reflect.PointerTo(out.rep))
			return args[0].Convert(out.rep)
		}, v)
	}
	return f.compute(to, func(args []reflect.Value) reflect.Value { return args[0].Convert(out.rep) }, v)
}

func (f *function) toInterface(v value, to types.Type) value {
	out := f.typed(v.text, to)
	fromInterface := types.IsInterface(v.typ)
	switch {
	case fromInterface && v.rep == out.rep:
		return out
	case !fromInterface && f.mirror.Exact(v.typ) && v.rep.Implements(out.rep):
		return f.assign(to, "%s", v.text)
	}
	want, wrap := f.describe(to), f.boxer(v.typ)
	if !fromInterface && want.Proxy == nil && out.rep.NumMethod() > 0 && out.rep != reflect.TypeFor[error]() {
		f.refuse("a type that is declared in a cell cannot be used as a %s", want.Name)
	}
	return f.compute(to, func(args []reflect.Value) reflect.Value { return box.Convert(wrap(args[0]), want) }, v)
}

// assertion is x.(T), which panics if it fails.
func (f *function) assertion(e *ast.TypeAssertExpr) value {
	x, t := f.expr(e.X), f.typeOf(e.Type)
	want, static := f.describe(t), f.runtimeName(x.typ)
	f.at(e.Lparen)
	return f.compute(t, func(args []reflect.Value) reflect.Value { return machine.Assert(args[0].Interface(), static, want) }, x)
}

// tryAssertion is v, ok := x.(t).
func (f *function) tryAssertion(x value, t types.Type) []value {
	want := f.describe(t)
	return f.native([]types.Type{t, boolType}, func(args []reflect.Value) []reflect.Value {
		v, ok := box.Assert(args[0].Interface(), want)
		return []reflect.Value{v, reflect.ValueOf(ok)}
	}, x)
}
