package lower

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"reflect"

	"github.com/gosos-lab/gosos/repl/internal/machine"
)

// effects makes, from left to right, the calls and receives in some expressions.
// Variables are read only afterwards, which is the order of the Go compiler.
func (f *function) effects(exprs ...ast.Expr) {
	for _, root := range exprs {
		if root == nil {
			continue
		}
		ast.Inspect(root, func(n ast.Node) bool {
			e, ok := n.(ast.Expr)
			if !ok || f.code.Types[e].Value != nil || f.code.Types[e].IsType() {
				return false
			}
			if f.hasEffect(e) {
				f.values(e)
				return false
			}
			_, isFunction := e.(*ast.FuncLit)
			return !isFunction
		})
	}
}

func (f *function) hasEffect(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.CallExpr:
		return !f.code.Types[e.Fun].IsType()
	case *ast.UnaryExpr:
		return e.Op == token.ARROW
	case *ast.BinaryExpr:
		return e.Op == token.LAND || e.Op == token.LOR
	}
	return false
}

// values evaluates an expression that may have any number of values.
func (f *function) values(e ast.Expr) []value {
	e = ast.Unparen(e)
	if tv := f.code.Types[e]; tv.Value != nil {
		return []value{f.constant(tv.Value, f.concrete(tv.Type))}
	}
	if done, ok := f.evaluated[e]; ok {
		return done
	}
	var out []value
	_, commaOK := f.code.Types[e].Type.(*types.Tuple)
	switch e := e.(type) {
	case *ast.CallExpr:
		out = f.call(e)
	case *ast.UnaryExpr:
		if e.Op != token.ARROW {
			out = []value{f.unary(e)}
		} else if out = f.receive(e); !commaOK {
			out = out[:1]
		}
	case *ast.IndexExpr:
		if out = f.index(e); !commaOK {
			out = out[:1]
		}
	case *ast.TypeAssertExpr:
		if commaOK {
			return f.tryAssertion(f.expr(e.X), f.typeOf(e.Type))
		}
		out = []value{f.assertion(e)}
	default:
		out = []value{f.simple(e)}
	}
	if f.hasEffect(e) {
		f.evaluated[e] = out
	}
	return out
}

// expr evaluates an expression with one value. If it is addressable, the result is its place.
func (f *function) expr(e ast.Expr) value { return f.values(e)[0] }

// exprAs evaluates an expression for a place of some type.
func (f *function) exprAs(e ast.Expr, t types.Type) value { return f.convert(f.expr(e), t) }

// evaluate evaluates a list of expressions, or one with several values.
func (f *function) evaluate(exprs ...ast.Expr) (values []value) {
	f.effects(exprs...)
	for _, e := range exprs {
		values = append(values, f.values(e)...)
	}
	return values
}

func (f *function) simple(e ast.Expr) value {
	switch e := e.(type) {
	case *ast.Ident:
		return f.name(e)
	case *ast.SelectorExpr:
		return f.selector(e)
	case *ast.IndexListExpr:
		return f.expr(e.X)
	case *ast.StarExpr:
		pointer := f.expr(e.X)
		f.at(e.Pos())
		return f.deref(pointer)
	case *ast.SliceExpr:
		return f.slice(e)
	case *ast.BinaryExpr:
		return f.binary(e)
	case *ast.CompositeLit:
		return f.literal(e)
	case *ast.FuncLit:
		signature, inner := f.code.TypeOf(e).(*types.Signature), f.newFunction(f)
		return f.closure(inner, inner.lower(signature, e.Body), f.concrete(signature))
	}
	panic(fmt.Sprintf("unexpected %T", e))
}

func (f *function) name(id *ast.Ident) value {
	switch obj := f.code.Uses[id].(type) {
	case *types.Var:
		return f.variable(obj)
	case *types.Func:
		t := obj.Type()
		instance, generic := f.code.Instances[id]
		if generic {
			t = f.concrete(instance.Type)
		}
		if compiled, ok := f.code.Compiled[obj]; ok {
			return f.compiledAs(compiled, t)
		}
		if compiled, ok := f.library.Value(obj); ok {
			return f.compiledAs(f.host.Function(obj.Pkg().Path(), obj.Name(), compiled), t)
		}
		return f.typed("*"+f.symbol(f.stored(obj, f.subst.list(instance.TypeArgs))), t)
	}
	return f.zero(untypedNil)
}

func (f *function) compiledAs(function reflect.Value, t types.Type) value {
	v := f.compiled(function)
	v.typ = t
	return v
}

func (f *function) selector(e *ast.SelectorExpr) value {
	selection := f.code.Selections[e]
	if selection == nil {
		return f.name(e.Sel)
	}
	method, _ := selection.Obj().(*types.Func)
	switch selection.Kind() {
	case types.MethodExpr:
		return f.compiledAs(f.wrapper(f.typeOf(e.X), method), f.typeOf(e))
	case types.MethodVal:
		return f.methodValue(e, method)
	}
	v := f.expr(e.X)
	for _, i := range selection.Index() {
		v = f.field(v, i, e.Sel.Pos())
	}
	return v
}

// field gives field i of a struct, or of the one that v points to.
func (f *function) field(v value, i int, pos token.Pos) value {
	t, rep := v.typ, v.rep
	if is[*types.Pointer](t) {
		f.at(pos)
		t, rep = elementOf(t), rep.Elem()
	}
	return f.typed(v.stem()+"."+rep.Field(i).Name, t.Underlying().(*types.Struct).Field(i).Type())
}

// index is x[i]. For a map it also gives whether the key is present.
func (f *function) index(e *ast.IndexExpr) []value {
	if is[*types.Signature](f.typeOf(e.X)) {
		return f.values(e.X)
	}
	x := f.expr(e.X)
	if table, ok := x.typ.Underlying().(*types.Map); ok {
		key := f.exprAs(e.Index, table.Key())
		f.at(e.Lbrack)
		return f.lookup(x, key)
	}
	if is[*types.Pointer](x.typ) {
		f.at(e.Lbrack)
		x = f.deref(x)
	}
	if x.constant {
		x = f.copy(x)
	}
	i := f.exprAs(e.Index, intType)
	if !i.constant {
		i = f.inSlot(i)
	}
	if !i.constant || !is[*types.Array](x.typ) {
		pos := e.Lbrack
		if f.silent {
			pos = token.NoPos
		}
		test := fmt.Sprintf("%s >= len(%s)", i.text, x.text)
		if !i.constant {
			test = i.text + " < 0 || " + test
		}
		f.emit("if %s { %s(fr, %d, %s, len(%s)) }", test, f.runtime("IndexFault", machine.IndexFault), pos, i.text, x.text)
	}
	return []value{f.element(x, i.text)}
}

// element is x[i] for an index that is known to be in range.
func (f *function) element(x value, i string) value {
	t := types.Type(types.Typ[types.Byte])
	if !hasInfo(x.typ, types.IsString) {
		t = elementOf(x.typ)
	}
	return f.typed(x.stem()+"["+i+"]", t)
}

func (f *function) lookup(table, key value) []value {
	m := f.machine
	return f.native([]types.Type{elementOf(table.typ), boolType}, func(args []reflect.Value) []reflect.Value {
		v, ok := m.Lookup(args[0], args[1])
		return []reflect.Value{v, reflect.ValueOf(ok)}
	}, table, key)
}

func (f *function) slice(e *ast.SliceExpr) value {
	args := []value{f.expr(e.X)}
	if is[*types.Array](args[0].typ) {
		args[0] = f.addressOf(args[0])
	}
	var given [3]int // where each bound is among the arguments, or 0
	for i, bound := range []ast.Expr{e.Low, e.High, e.Max} {
		if bound != nil {
			given[i] = len(args)
			args = append(args, f.expr(bound))
		}
	}
	f.at(e.Lbrack)
	return f.compute(types.Default(f.typeOf(e)), func(args []reflect.Value) reflect.Value {
		var bounds [3]reflect.Value
		for i, at := range given {
			if at > 0 {
				bounds[i] = args[at]
			}
		}
		return machine.Slice(args[0], bounds[0], bounds[1], bounds[2])
	}, args...)
}

// literal evaluates a composite literal, which may stand for its own address.
func (f *function) literal(e *ast.CompositeLit) value {
	t := f.typeOf(e)
	if is[*types.Pointer](t) {
		return f.convert(f.literalAddress(e, elementOf(t)), t)
	}
	out := f.temp(t)
	f.store(out, f.zero(t))
	f.fill(out, e)
	return out
}

func (f *function) literalAddress(e *ast.CompositeLit, t types.Type) value {
	pointer := f.newVariable(t)
	f.fill(f.deref(pointer), e)
	return pointer
}

// fill stores the elements of a literal in a place that is zero.
func (f *function) fill(out value, e *ast.CompositeLit) {
	if len(e.Elts) <= mostListed {
		f.effects(e.Elts...) // in a long literal, that would take a slot for each call
	}
	indexes, length := f.indexes(e, out.typ)
	switch out.typ.Underlying().(type) {
	case *types.Slice:
		f.store(out, f.makeSlice(out.typ, length))
	case *types.Map:
		f.store(out, f.compute(out.typ, func([]reflect.Value) reflect.Value { return reflect.MakeMap(out.rep) }))
	}
	for n, element := range e.Elts {
		end := f.scratch()
		f.effects(element)
		var key ast.Expr
		if pair, keyed := element.(*ast.KeyValueExpr); keyed {
			key, element = pair.Key, pair.Value
		}
		switch t := out.typ.Underlying().(type) {
		case *types.Map:
			f.setEntry(out, f.exprAs(key, t.Key()), f.exprAs(element, t.Elem()))
		case *types.Struct:
			if field := t.Field(indexes[n]); field.Name() != "_" {
				f.store(f.field(out, indexes[n], token.NoPos), f.exprAs(element, field.Type()))
			}
		default:
			f.store(f.element(out, fmt.Sprint(indexes[n])), f.exprAs(element, elementOf(t)))
		}
		end()
	}
}

// indexes gives the index or field of each element of a literal, and the length
// that they need.
func (f *function) indexes(e *ast.CompositeLit, t types.Type) (indexes []int, length int) {
	next := 0
	for _, element := range e.Elts {
		if pair, keyed := element.(*ast.KeyValueExpr); keyed {
			switch t := t.Underlying().(type) {
			case *types.Map:
			case *types.Struct:
				for next = 0; t.Field(next).Name() != pair.Key.(*ast.Ident).Name; next++ {
				}
			default:
				i, _ := constant.Int64Val(constant.ToInt(f.code.Types[pair.Key].Value))
				next = int(i)
			}
		}
		indexes = append(indexes, next)
		next++
		length = max(length, next)
	}
	return indexes, length
}

// makeSlice makes a slice whose length is written in the cell.
func (f *function) makeSlice(t types.Type, length int) value {
	rep := f.mirror.Erase(t)
	if float64(length)*float64(rep.Elem().Size()) > machine.MaxAllocation {
		f.refuse("a slice of %d elements is too large", length)
	}
	return f.assign(t, "make(%s, %d)", f.typeName(rep), length)
}

func (f *function) setEntry(table, key, v value) {
	m := f.machine
	f.native(nil, func(args []reflect.Value) []reflect.Value {
		m.Update(args[0], args[1], args[2])
		return nil
	}, table, key, v)
}
