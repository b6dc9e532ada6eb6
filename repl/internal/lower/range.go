package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"

	"github.com/gosos-lab/gosos/repl/internal/machine"
	"github.com/gosos-lab/gosos/repl/internal/mirror"
)

func (f *function) rangeStmt(s *ast.RangeStmt, t target) {
	x := f.evaluate(s.X)[0]
	if is[*types.Signature](x.typ) {
		f.rangeFunction(s, x, t)
		return
	}
	var next func() []value // gives the values of an iteration, or leaves the loop
	switch {
	case is[*types.Chan](x.typ):
		x = f.copy(x)
		next = func() []value {
			received := f.receiveFrom(x, s.For)
			f.branch(received[1].text, false, t.done)
			return received[:1]
		}
	case is[*types.Map](x.typ) || hasInfo(x.typ, types.IsString):
		next = f.iterator(x, t.done)
	default:
		next = f.counter(s, x, t.done)
	}
	f.place(t.next)
	f.checkStop()
	f.bindRange(s, next())
	f.block(s.Body.List)
	f.emit("goto %s", t.next)
}

func (f *function) bindRange(s *ast.RangeStmt, values []value) {
	switch {
	case !isBlank(s.Value):
		f.putAll([]ast.Expr{s.Key, s.Value}, values)
	case s.Key != nil:
		f.putAll([]ast.Expr{s.Key}, values)
	}
}

// counter starts a range over an integer, a slice or an array.
func (f *function) counter(s *ast.RangeStmt, x value, done string) func() []value {
	var limit value
	switch array, isArray := baseOf(x.typ).Underlying().(*types.Array); {
	case isArray:
		if limit = f.integer(array.Len(), intType); !isBlank(s.Value) {
			x = f.copy(x)
		}
	case is[*types.Slice](x.typ):
		x = f.copy(x)
		limit = f.assign(intType, "len(%s)", x.text)
	default:
		limit = f.copy(x)
	}
	count := f.copy(f.zero(limit.typ))
	return func() []value {
		f.branch(count.text+" >= "+limit.text, true, done)
		values := []value{f.copy(count)}
		f.emit("%s++", count.text)
		if !isBlank(s.Value) {
			if is[*types.Pointer](x.typ) {
				f.at(s.X.Pos())
				x = f.deref(x)
			}
			element := f.element(x, values[0].text)
			if s.Tok == token.ASSIGN {
				element = f.copy(element)
			}
			values = append(values, element)
		}
		return values
	}
}

// iterator starts a range over a string or a map.
func (f *function) iterator(x value, done string) func() []value {
	m := f.machine
	state := f.compute(anyType, func(args []reflect.Value) reflect.Value { return reflect.ValueOf(m.Range(args[0])) }, x)
	results := []types.Type{boolType, intType, types.Typ[types.Rune]}
	if table, ok := x.typ.Underlying().(*types.Map); ok {
		results = []types.Type{boolType, table.Key(), table.Elem()}
	}
	noKey, noValue := reflect.Zero(f.mirror.Erase(results[1])), reflect.Zero(f.mirror.Erase(results[2]))
	return func() []value {
		step := f.native(results, func(args []reflect.Value) []reflect.Value {
			ok, key, value := args[0].Interface().(machine.Iterator)()
			if !ok {
				key, value = noKey, noValue
			}
			return []reflect.Value{reflect.ValueOf(ok), key, value}
		}, state)
		f.branch(step[0].text, false, done)
		return step[1:]
	}
}

// A loopBody is the body of a range over a function. It is a closure, so it leaves
// the loop by setting a state, on which the enclosing function acts afterwards.
type loopBody struct {
	stmt  *ast.RangeStmt
	state *types.Var              // 0 while the loop runs, then the number of an exit
	exits []func(outer *function) // numbered from 1
}

// exitLoop ends the loop whose body f is, and has the enclosing function go on with then.
func (f *function) exitLoop(then func(outer *function)) {
	f.loop.exits = append(f.loop.exits, then)
	f.store(f.variable(f.loop.state), f.integer(int64(len(f.loop.exits)), intType))
	f.emit("return")
}

func (f *function) rangeFunction(s *ast.RangeStmt, iterate value, t target) {
	yieldType := iterate.typ.Underlying().(*types.Signature).Params().At(0).Type()
	signature := yieldType.Underlying().(*types.Signature)
	loop := &loopBody{stmt: s, state: f.hidden(intType)}
	state := f.define(loop.state)

	body := f.newFunction(f)
	body.loop, body.results, body.frame = loop, f.results, f.frame
	body.targets = []target{{label: t.label, done: body.newLabel(), next: body.newLabel()}}
	var values []value
	for _, t := range mirror.TypesOf(signature.Params()) {
		values = append(values, body.parameter(t))
	}
	body.emit("if %s != 0 { %s() }", body.variable(loop.state).text, f.runtime("YieldFault", machine.YieldFault))
	body.bindRange(s, values)
	body.block(s.Body.List)
	body.place(body.targets[0].next)
	body.emit("r0 = true\nreturn")
	body.place(body.targets[0].done)
	body.exitLoop(func(*function) {})

	yield := f.closure(body, body.finish(signature), signature)
	f.at(s.X.Pos())
	f.invoke(prepared{function: iterate, args: []value{f.convert(yield, yieldType)}})
	for i, then := range loop.exits {
		other := f.newLabel()
		f.branch(f.comparison(token.NEQ, state, f.integer(int64(i+1), intType), token.NoPos), true, other)
		then(f)
		f.place(other)
	}
	f.store(state, f.integer(-1, intType))
}
