package lower

import (
	"fmt"
	"go/token"
	"io"
	"reflect"
	"slices"
	"strconv"

	"github.com/traefik/yaegi/interp"

	"github.com/gosos-lab/gosos/repl/internal/machine"
	"github.com/gosos-lab/gosos/repl/internal/mirror"
)

// A unit is the code that one cell adds to the program. It gets an interpreter of
// its own, so nothing in yaegi outlives the functions that need it.
type unit struct {
	*Program
	executable *Executable
	pos        token.Pos // of what is being lowered, for a refusal

	// symbols is the package h, through which the code names types and compiled values.
	symbols   map[string]reflect.Value
	typeNames map[reflect.Type]string
	constants map[any]string

	instantiated int
	functions    []lowered
	pending      []func()
	undo         []func()
}

// A lowered function waits for the interpreter to compile its source.
type lowered struct {
	name, source string
	function     *machine.Function
}

func newUnit(p *Program) *unit {
	return &unit{
		Program: p, executable: &Executable{},
		symbols: map[string]reflect.Value{}, typeNames: map[reflect.Type]string{}, constants: map[any]string{},
	}
}

func (u *unit) refuse(format string, args ...any) {
	panic(mirror.Refusal(fmt.Sprintf(format, args...)))
}

func (u *unit) later(work func()) { u.pending = append(u.pending, work) }

// abandon forgets what was promised for a unit that is not going to be compiled.
func (u *unit) abandon() {
	for _, undo := range slices.Backward(u.undo) {
		undo()
	}
}

func (u *unit) export(prefix string, v reflect.Value) string {
	name := prefix + strconv.Itoa(len(u.symbols))
	u.symbols[name] = v
	return "h." + name
}

// typeName gives the name of a type in lowered code.
func (u *unit) typeName(t reflect.Type) string {
	if t.PkgPath() == "" && t.Name() != "" && t.Kind() != reflect.Interface {
		return t.Name()
	}
	if _, ok := u.typeNames[t]; !ok {
		u.typeNames[t] = u.export("T", reflect.Zero(reflect.PointerTo(t)))
	}
	return u.typeNames[t]
}

// symbol gives the name of a number, a string, a truth value or a pointer that is not nil.
func (u *unit) symbol(v reflect.Value) string {
	key := v.Interface()
	if _, ok := u.constants[key]; !ok {
		u.constants[key] = u.export("V", reflect.ValueOf(key))
	}
	return u.constants[key]
}

// finish lowers what has been put off, and has yaegi compile everything. Each
// function is a file of its own, because yaegi searches the file at every panic.
func (u *unit) finish() {
	for i := 0; i < len(u.pending); i++ {
		u.pending[i]()
	}
	if len(u.functions) == 0 {
		return
	}
	yaegi := interp.New(interp.Options{Stderr: io.Discard})
	must(yaegi.Use(interp.Exports{"h/h": u.symbols}))
	yaegi.ImportUsed()
	for _, f := range u.functions {
		_, err := yaegi.Eval(f.source)
		must(err)
	}
	compiled := yaegi.Symbols("main")["main"]
	for _, f := range u.functions {
		f.function.Code = compiled[f.name]
	}
}

func must(err error) {
	if err != nil {
		panic(err)
	}
}
