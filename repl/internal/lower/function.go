package lower

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/gosos-lab/gosos/repl/internal/check"
	"github.com/gosos-lab/gosos/repl/internal/machine"
)

// A source is the syntax from which a function and its closures are lowered.
type source struct {
	*unit
	code  *check.Code
	subst *substitution // nil unless it is generic
	// shared has the variables that live on the heap: those whose address is taken
	// or that a closure uses.
	shared map[*types.Var]bool
	// silent marks the code of a library, whose lines mean nothing to the user.
	silent bool
}

// A function is one function of lowered code, while it is being written.
type function struct {
	*source
	parent *function // of a closure

	params    []string
	captured  []*types.Var
	variables map[*types.Var]value // for a shared one, the pointer to it
	results   []*types.Var         // of the function in the cell, which a loop body shares
	frame     *types.Var           // holds its *machine.Frame, if a loop body defers a call

	out     emitter
	targets []target
	labels  map[types.Object]string
	loop    *loopBody // set if this is the body of a range over a function
	// evaluated has the calls of the current statement that have been made.
	evaluated map[ast.Expr][]value
}

func (s *source) newFunction(parent *function) *function {
	return &function{
		source: s, parent: parent,
		variables: map[*types.Var]value{}, labels: map[types.Object]string{}, evaluated: map[ast.Expr][]value{},
	}
}

func (u *unit) newSource(code *check.Code, subst *substitution, body ast.Node) *source {
	s := &source{unit: u, code: code, subst: subst, shared: map[*types.Var]bool{}, silent: code.Compiled == nil}
	s.findShared(body, nil)
	return s
}

// declared lowers a function or method.
func (u *unit) declared(d *check.Func, subst *substitution) *machine.Function {
	return u.newSource(d.Code, subst, d.Body).newFunction(nil).lower(withReceiver(d.Signature), d.Body)
}

// cellBody lowers the statements of a cell.
func (u *unit) cellBody(checked *check.Unit) *machine.Function {
	body := &ast.BlockStmt{List: checked.Stmts}
	f := u.newSource(checked.Code, nil, body).newFunction(nil)
	signature := types.NewSignatureType(nil, nil, nil, nil, nil, false)
	f.enter(signature, body)
	declaring := map[int]bool{len(checked.Stmts): true}
	for _, d := range checked.Declared {
		declaring[d.Needs] = true
	}
	progress := f.compiled(reflect.ValueOf(u.executable.completed.Store))
	for i, s := range checked.Stmts {
		if checked.Final != nil && i == len(checked.Stmts)-1 {
			f.show(checked.Final)
		} else {
			f.stmt(s)
		}
		if declaring[i+1] {
			f.emit("%s(%d)", progress.text, i+1)
		}
	}
	return f.finish(signature)
}

func (f *function) lower(signature *types.Signature, body *ast.BlockStmt) *machine.Function {
	f.enter(signature, body)
	f.block(body.List)
	code := f.finish(signature)
	code.Pos = body.Pos()
	return code
}

// enter sets up the parameters and results.
func (f *function) enter(signature *types.Signature, body *ast.BlockStmt) {
	for v := range signature.Params().Variables() {
		arg := f.parameter(f.concrete(v.Type()))
		if f.variables[v] = arg; f.shared[v] {
			delete(f.variables, v)
			f.store(f.define(v), arg)
		}
	}
	defers, yields := f.findDefersAndYields(body)
	for i, v := range slices.Collect(signature.Results().Variables()) {
		f.results = append(f.results, v)
		f.shared[v] = f.shared[v] || defers || yields
		if !f.shared[v] {
			f.variables[v] = f.resultSlot(i, v)
			continue
		}
		f.define(v)
		if defers {
			f.native(nil, func(args []reflect.Value) []reflect.Value {
				frameOf(args[0]).KeepResult(i, args[1])
				return nil
			}, ownFrame, f.variables[v])
		}
	}
	if defers && yields {
		f.frame = f.hidden(anyType)
		f.store(f.define(f.frame), ownFrame)
	}
}

func (f *function) parameter(t types.Type) value {
	v := f.typed("p"+strconv.Itoa(len(f.params)), t)
	f.params = append(f.params, v.text+" "+f.typeName(v.rep))
	return v
}

func (f *function) resultSlot(i int, v *types.Var) value {
	return f.typed("r"+strconv.Itoa(i), f.concrete(v.Type()))
}

// hidden gives a variable that the cell did not declare, for closures to share.
func (f *function) hidden(t types.Type) *types.Var {
	v := types.NewVar(token.NoPos, nil, "", t)
	f.shared[v] = true
	return v
}

var ownFrame = value{text: "fr", rep: reflect.TypeFor[*machine.Frame]()}

func frameOf(v reflect.Value) *machine.Frame { return v.Interface().(*machine.Frame) }

// finish writes the function out.
func (f *function) finish(signature *types.Signature) *machine.Function {
	params := []string{"fr " + f.typeName(ownFrame.rep), "stop " + f.typeName(reflect.TypeFor[chan struct{}]())}
	for _, v := range f.captured {
		params = append(params, f.variables[v].text+" "+f.typeName(f.variables[v].rep))
	}
	var results []string
	for i, v := range slices.Collect(signature.Results().Variables()) {
		slot := f.resultSlot(i, v)
		results = append(results, slot.text+" "+f.typeName(slot.rep))
	}
	name := "F" + strconv.Itoa(len(f.functions))
	text := fmt.Sprintf("package main\nfunc %s(%s) (%s) {\n%sreturn\n}\n",
		name, strings.Join(append(params, f.params...), ", "), strings.Join(results, ", "), f.out.String())
	code := &machine.Function{Machine: f.machine, Type: f.mirror.Erase(f.concrete(signature))}
	f.functions = append(f.functions, lowered{name, text, code})
	return code
}

// closure gives a finished closure as a value, with the variables that it uses.
func (f *function) closure(inner *function, code *machine.Function, t types.Type) value {
	if len(inner.captured) == 0 {
		return f.compiledAs(code.Closure(nil), t)
	}
	pointers := make([]value, len(inner.captured))
	for i, v := range inner.captured {
		pointers[i] = f.slotOf(v)
	}
	return f.compute(t, func(args []reflect.Value) reflect.Value { return code.Closure(slices.Clone(args)) }, pointers...)
}

// slotOf gives the slot of a local variable, capturing it if it is the parent's.
func (f *function) slotOf(v *types.Var) value {
	if _, ok := f.variables[v]; !ok {
		f.variables[v] = f.typed("c"+strconv.Itoa(len(f.captured)), f.parent.slotOf(v).typ)
		f.captured = append(f.captured, v)
	}
	return f.variables[v]
}

// variable gives the place of any variable.
func (f *function) variable(v *types.Var) value {
	if pointer := f.pointerTo(v); pointer.IsValid() {
		return f.typed("*"+f.symbol(pointer), v.Type())
	}
	if f.shared[v] {
		return f.deref(f.slotOf(v))
	}
	return f.slotOf(v)
}

// define makes a new variable, whose value is not yet set unless it is shared.
func (f *function) define(v *types.Var) value {
	t := f.concrete(v.Type())
	switch {
	case f.pointerTo(v).IsValid():
	case f.shared[v]:
		f.variables[v] = f.slot(types.NewPointer(t))
		f.emit("%s = new(%s)", f.variables[v].text, f.typeName(f.mirror.Erase(t)))
	default:
		f.variables[v] = f.slot(t)
	}
	return f.variable(v)
}

// renew gives a shared loop variable a fresh copy for the next iteration.
func (f *function) renew(v *types.Var) {
	if f.shared[v] {
		old := f.variable(v)
		fresh := f.newVariable(old.typ)
		f.store(f.deref(fresh), old)
		f.store(f.variables[v], fresh)
	}
}
