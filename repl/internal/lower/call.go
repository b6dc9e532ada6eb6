package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"strconv"

	"github.com/gosos-lab/gosos/repl/internal/box"
	"github.com/gosos-lab/gosos/repl/internal/check"
	"github.com/gosos-lab/gosos/repl/internal/machine"
	"github.com/gosos-lab/gosos/repl/internal/mirror"
)

// A prepared call has its function and arguments evaluated. It can be made now,
// deferred, or given to a goroutine.
type prepared struct {
	function value
	args     []value // a receiver first, and variadic ones as one slice
	listed   bool    // unless they are left for yaegi to put in one
	results  []types.Type
}

// mostListed bounds the slots that the arguments of one variadic call take up.
const mostListed = 8

func (f *function) call(e *ast.CallExpr) []value {
	if f.code.Types[e.Fun].IsType() {
		if c := f.code.Types[e.Args[0]].Value; c != nil && hasInfo(f.typeOf(e), types.IsComplex) {
			return []value{f.constant(c, f.typeOf(e))} // to a type parameter
		}
		x := f.expr(e.Args[0])
		if is[*types.Slice](x.typ) {
			f.at(e.Pos())
		}
		return []value{f.convert(x, f.typeOf(e.Fun))}
	}
	if v, ok := f.inlineBuiltin(e); ok {
		return []value{v}
	}
	p := f.prepare(e, true)
	f.at(callPos(e))
	results := f.invoke(p)
	if p.function.constant && f.builtinName(e) == "" {
		f.checkStop() // compiled code may return long after a stop
	}
	return results
}

// callPos is where a failure of a call is shown.
func callPos(e *ast.CallExpr) token.Pos {
	if selector, ok := e.Fun.(*ast.SelectorExpr); ok {
		return selector.Sel.Pos()
	}
	return e.Pos()
}

// prepare evaluates the operands of a call that is made at once, or later.
func (f *function) prepare(e *ast.CallExpr, atOnce bool) prepared {
	if name := f.builtinName(e); name != "" {
		return f.builtin(name, e)
	}
	f.effects(e.Fun)
	f.effects(e.Args...)
	signature := f.typeOf(e.Fun).Underlying().(*types.Signature)
	p := prepared{results: mirror.TypesOf(signature.Results())}
	selector, _ := ast.Unparen(e.Fun).(*ast.SelectorExpr)
	if selection := f.code.Selections[selector]; selection != nil && selection.Kind() == types.MethodVal {
		function, receiver := f.method(f.expr(selector.X), selection.Obj().(*types.Func), selector.Sel.Pos())
		p.function, p.args = function, []value{receiver}
		if !atOnce && types.IsInterface(receiver.typ) {
			f.at(selector.Sel.Pos())
			f.requireNotNil(receiver)
		}
	} else {
		p.function = f.expr(e.Fun)
	}
	convert := f.convert
	if selector != nil {
		convert = f.inspected(f.code.Uses[selector.Sel])
	}
	args, params := f.evaluate(e.Args...), mirror.TypesOf(signature.Params())
	for i, t := range params {
		switch {
		case !signature.Variadic() || i < len(params)-1 || e.Ellipsis.IsValid():
			p.args = append(p.args, convert(args[i], t))
		case atOnce && i < len(args) && len(args) <= mostListed:
			for _, arg := range args[i:] {
				p.args, p.listed = append(p.args, convert(arg, elementOf(t))), true
			}
		default:
			p.args = append(p.args, f.pack(args[i:], t, convert))
		}
	}
	return p
}

// pack makes the slice of a variadic call.
func (f *function) pack(args []value, t types.Type, convert func(value, types.Type) value) value {
	if len(args) == 0 {
		return f.zero(t)
	}
	slice := f.makeSlice(t, len(args))
	for i, arg := range args {
		end := f.scratch()
		f.store(f.element(slice, strconv.Itoa(i)), convert(arg, elementOf(t)))
		end()
	}
	return slice
}

// method finds the method of x that has the name of m. It gives a function that
// takes the receiver first, and that receiver.
func (f *function) method(x value, m *types.Func, pos token.Pos) (function, receiver value) {
	obj, path, _ := types.LookupFieldOrMethod(x.typ, true, m.Pkg(), m.Name())
	m = obj.(*types.Func)
	for _, i := range path[:len(path)-1] {
		if _, native := f.mirror.Native(baseOf(x.typ)); native {
			break // reflection promotes the method
		}
		x = f.field(x, i, pos)
	}
	base := baseOf(x.typ)
	if types.IsInterface(base) {
		return f.dynamicMethod(x, m), x
	}
	rep, native := f.mirror.Native(base)
	byPointer := is[*types.Pointer](m.Signature().Recv().Type())
	if native {
		_, byValue := rep.MethodByName(m.Name())
		byPointer = !byValue
	}
	switch isPointer := is[*types.Pointer](x.typ); {
	case byPointer && !isPointer:
		x = f.addressOf(x)
	case isPointer && !byPointer:
		f.at(pos)
		x = f.deref(x)
	}
	if native {
		compiled, _ := x.rep.MethodByName(m.Name())
		return f.compiled(f.host.Function(rep.PkgPath(), rep.Name()+"."+m.Name(), compiled.Func)), x
	}
	arguments := slices.Collect(base.(*types.Named).TypeArgs().Types())
	return f.typed("*"+f.symbol(f.stored(m.Origin(), arguments)), methodType(x.typ, m)), x
}

func baseOf(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	return types.Unalias(t)
}

// methodType is the type of m as a function of a receiver of some type.
func methodType(receiver types.Type, m *types.Func) *types.Signature {
	s := m.Signature()
	params := slices.Insert(slices.Collect(s.Params().Variables()), 0, types.NewParam(token.NoPos, nil, "", receiver))
	return types.NewSignatureType(nil, nil, nil, types.NewTuple(params...), s.Results(), s.Variadic())
}

func (f *function) dynamicMethod(x value, m *types.Func) value {
	name := m.Name()
	return f.compiled(reflect.MakeFunc(f.mirror.Erase(methodType(x.typ, m)), func(args []reflect.Value) []reflect.Value {
		machine.NotNil(args[0])
		return box.Invoke(args[0].Interface(), name, args[1:])
	}))
}

// methodValue is x.m without a call.
func (f *function) methodValue(e *ast.SelectorExpr, m *types.Func) value {
	function, receiver := f.method(f.expr(e.X), m, e.Sel.Pos())
	if types.IsInterface(receiver.typ) {
		f.at(e.Sel.Pos())
		f.requireNotNil(receiver)
	}
	t := f.typeOf(e)
	rep := f.mirror.Erase(t)
	return f.compute(t, func(bound []reflect.Value) reflect.Value {
		function, receiver := bound[0], bound[1]
		return reflect.MakeFunc(rep, func(args []reflect.Value) []reflect.Value {
			return box.Call(function, append([]reflect.Value{receiver}, args...))
		})
	}, function, receiver)
}

// wrapper gives the method of type t with the name of m, as a function that takes a t first.
func (u *unit) wrapper(t types.Type, m *types.Func) reflect.Value {
	obj, _, _ := types.LookupFieldOrMethod(t, false, m.Pkg(), m.Name())
	m = obj.(*types.Func)
	signature := methodType(t, m)
	code := &machine.Function{Machine: u.machine, Type: u.mirror.Erase(signature), Wrapper: true}
	u.later(func() {
		f := (&source{unit: u, code: &check.Code{}, silent: true}).newFunction(nil)
		var args []value
		for _, t := range mirror.TypesOf(signature.Params()) {
			args = append(args, f.parameter(t))
		}
		var function value
		function, args[0] = f.method(args[0], m, token.NoPos)
		for i, result := range f.invoke(prepared{function: function, args: args, results: mirror.TypesOf(signature.Results())}) {
			f.store(f.resultSlot(i, signature.Results().At(i)), result)
		}
		f.finish(signature)
		u.functions[len(u.functions)-1].function = code
	})
	return code.Closure(nil)
}

// postpone is a go or defer statement.
func (f *function) postpone(e *ast.CallExpr, how func(*machine.Frame, reflect.Value, []reflect.Value), frame value) {
	p := f.prepare(e, false)
	f.at(callPos(e))
	f.native(nil, func(args []reflect.Value) []reflect.Value {
		how(frameOf(args[0]), args[1], slices.Clone(args[2:]))
		return nil
	}, append([]value{frame, p.function}, p.args...)...)
}
