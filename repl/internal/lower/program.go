// Package lower turns a checked cell into a small subset of Go that yaegi runs
// faithfully, and has yaegi compile it.
//
// Each function, closure and instance of a generic becomes one flat function of
// simple assignments, comparisons, calls and gotos. It declares no types: all are
// compiled types, made by package mirror. Whatever has subtle rules (interfaces,
// maps, channels, defer, panics) is a call into packages box and machine.
package lower

import (
	"fmt"
	"go/types"
	"reflect"
	"slices"
	"sync/atomic"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/gosos-lab/gosos/repl/internal/cell"
	"github.com/gosos-lab/gosos/repl/internal/check"
	"github.com/gosos-lab/gosos/repl/internal/library"
	"github.com/gosos-lab/gosos/repl/internal/machine"
	"github.com/gosos-lab/gosos/repl/internal/mirror"
)

// A Host is the session, as running code sees it.
type Host interface {
	// Function gives what a cell gets for the function or variable path.name, or for
	// a method, named as in sync.Mutex.Lock. Usually that is the original.
	Function(path, name string, original reflect.Value) reflect.Value
	// Print is the built-in print and println.
	Print(args []any, line bool)
	// Result shows the values of the final expression.
	Result(values []any)
}

// A Program holds the variables and functions of a session.
type Program struct {
	library *library.Library
	mirror  *mirror.Mirror
	machine *machine.Machine
	host    Host

	// storage points to each top-level variable. A function is kept in a variable
	// too, so that older code calls its newest definition.
	storage     map[types.Object]reflect.Value
	generics    map[*types.Func]*check.Func
	instances   map[*types.Func][]instance
	descriptors typeutil.Map
}

// An instance is a generic function, or a method of a generic type, at some types.
type instance struct {
	arguments []types.Type
	storage   reflect.Value
}

// NewProgram gives an empty program.
func NewProgram(lib *library.Library, m *machine.Machine, host Host) *Program {
	return &Program{
		library: lib, mirror: lib.Mirror, machine: m, host: host,
		storage:   map[types.Object]reflect.Value{},
		generics:  map[*types.Func]*check.Func{},
		instances: map[*types.Func][]instance{},
	}
}

// An Executable is a compiled cell.
type Executable struct {
	body      reflect.Value
	completed atomic.Int64
	updates   []update
}

// An update gives a stored function a new value, if the cell gets far enough.
type update struct {
	variable, value, old reflect.Value
	needs                int
}

// Run runs the statements. It must be called by the machine.
func (x *Executable) Run() {
	if x.body.IsValid() {
		x.body.Call(nil)
	}
}

// Finish takes back the functions that are declared after the statement at which
// the cell stopped. It gives the number of statements that were completed.
func (x *Executable) Finish() (completed int) {
	completed = int(x.completed.Load())
	for _, u := range slices.Backward(x.updates) {
		if u.needs > completed {
			u.variable.Set(u.old)
		}
	}
	x.updates = nil // the new functions refer to x, and must not keep the old ones alive
	return completed
}

// Compile compiles a cell and puts its functions in place. The error is a *cell.Error.
func (p *Program) Compile(checked *check.Unit) (x *Executable, err error) {
	u := newUnit(p)
	defer func() {
		if problem := recover(); problem != nil {
			u.abandon()
			x, err = nil, u.refusal(problem)
		}
	}()
	needs := map[types.Object]int{}
	for _, d := range checked.Declared {
		u.pos, needs[d.Object] = d.Object.Pos(), d.Needs
		u.allocate(d)
	}
	u.declareFunctions(checked.Funcs, needs)
	if checked.Extends {
		u.refreshMethodSets()
	}
	if len(checked.Stmts) > 0 {
		u.executable.body = u.cellBody(checked).Closure(nil)
	}
	u.finish()
	for i := range u.executable.updates {
		update := &u.executable.updates[i]
		update.old = reflect.ValueOf(update.variable.Interface())
		update.variable.Set(update.value)
	}
	return u.executable, nil
}

// allocate finds room for a top-level name. One that is declared again with the
// same type keeps its place, so functions that use it see the new value.
func (u *unit) allocate(d check.Declaration) {
	_, isVariable := d.Object.(*types.Var)
	f, isFunction := d.Object.(*types.Func)
	if _, imported := u.library.Value(d.Object); imported || !isVariable && !(isFunction && !isGeneric(f)) {
		return
	}
	old, stored := u.storage[d.Replaces]
	if stored && check.Continues(d.Object, d.Replaces) {
		u.storage[d.Object] = old
		return
	}
	u.storage[d.Object] = reflect.New(u.mirror.Erase(d.Object.Type()))
	if _, wasFunction := d.Replaces.(*types.Func); stored && wasFunction && isFunction {
		stale := machine.Failure{Err: fmt.Errorf("%s has been declared again with another signature: run the cell with this call again", f.Name())}
		u.update(old, reflect.MakeFunc(old.Type().Elem(), func([]reflect.Value) []reflect.Value { panic(stale) }), d.Needs)
	}
}

func (u *unit) update(storage, value reflect.Value, needs int) {
	u.executable.updates = append(u.executable.updates, update{variable: storage.Elem(), value: value, needs: needs})
}

func isGeneric(f *types.Func) bool {
	return f.Signature().TypeParams() != nil || f.Signature().RecvTypeParams() != nil
}

func (u *unit) declareFunctions(funcs []*check.Func, needs map[types.Object]int) {
	for _, f := range funcs {
		u.pos = f.Object.Pos()
		if isGeneric(f.Object) {
			u.generics[f.Object] = f
			continue
		}
		if _, stored := u.storage[f.Object]; !stored {
			u.storage[f.Object] = reflect.New(u.mirror.Erase(withReceiver(f.Signature)))
		}
		u.later(func() { u.update(u.storage[f.Object], u.declared(f, nil).Closure(nil), needs[f.Object]) })
	}
}

// withReceiver gives the type of a method as a function whose first parameter is the receiver.
func withReceiver(s *types.Signature) *types.Signature {
	params := slices.Collect(s.Params().Variables())
	if s.Recv() != nil {
		params = slices.Insert(params, 0, s.Recv())
	}
	return types.NewSignatureType(nil, nil, nil, types.NewTuple(params...), s.Results(), s.Variadic())
}

// maxInstances bounds the instances of generic functions that one cell can need.
const maxInstances = 1000

// stored gives a pointer to a function that is not compiled into gosos, at some
// type arguments. An instance is lowered when it is first wanted.
func (u *unit) stored(f *types.Func, arguments []types.Type) reflect.Value {
	if storage, ok := u.storage[f]; ok {
		return storage
	}
	known := u.instances[f]
	for _, in := range known {
		if slices.EqualFunc(in.arguments, arguments, types.Identical) {
			return in.storage
		}
	}
	source := u.generics[f]
	if s, ok := u.library.Source(f); ok {
		source = &check.Func{Object: f, Signature: f.Signature(), Body: s.Decl.Body, Code: &check.Code{Info: s.Info}}
	}
	subst := newSubstitution(source, arguments)
	if u.instantiated++; u.instantiated > maxInstances || subst.tooDeep() {
		u.refuse("%s is instantiated with ever larger types", f.Name())
	}
	storage := reflect.New(u.mirror.Erase(subst.apply(withReceiver(source.Signature))))
	u.instances[f] = append(known, instance{arguments, storage})
	u.undo = append(u.undo, func() { u.instances[f] = known })
	u.later(func() { storage.Elem().Set(u.declared(source, subst).Closure(nil)) })
	return storage
}

// Value gives a top-level variable as it would be passed to fmt.Print.
func (p *Program) Value(v *types.Var) (value any, err error) {
	u := newUnit(p)
	defer func() {
		if problem := recover(); problem != nil {
			u.abandon()
			err = u.refusal(problem)
		}
	}()
	value = u.boxer(v.Type())(u.pointerTo(v).Elem())
	u.finish()
	return value, nil
}

// pointerTo gives the address of a top-level variable, if v is one.
func (u *unit) pointerTo(v *types.Var) reflect.Value {
	if pointer, ok := u.library.Value(v); ok {
		return u.host.Function(v.Pkg().Path(), v.Name(), pointer)
	}
	return u.storage[v]
}

func (u *unit) refusal(problem any) *cell.Error {
	if refusal, ok := problem.(mirror.Refusal); ok {
		return cell.Errorf(cell.Unsupported, u.pos, "%s", refusal)
	}
	return cell.Errorf(cell.Unsupported, u.pos, "gosos cannot run this code (%v)", problem)
}
