package lower

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"runtime"
	"strconv"
	"strings"

	"github.com/gosos-lab/gosos/internal/preempt"
)

// A value is an operand of lowered code: a slot, a constant, or a path to a place
// in memory. It is read when an instruction uses it.
type value struct {
	text     string
	typ      types.Type // nil if the cell never sees it
	rep      reflect.Type
	constant bool
}

// isSlot reports whether v is a plain name.
func (v value) isSlot() bool { return !strings.ContainsAny(v.text, "*.[") }

// stem gives the text of v in a form that can take a selector or an index.
func (v value) stem() string {
	if v.text[0] == '*' {
		return "(" + v.text + ")"
	}
	return v.text
}

var (
	anyType    = types.Universe.Lookup("any").Type()
	boolType   = types.Typ[types.Bool]
	intType    = types.Typ[types.Int]
	stringType = types.Typ[types.String]
)

// is reports whether the underlying type of t is a T.
func is[T types.Type](t types.Type) bool {
	_, ok := t.Underlying().(T)
	return ok
}

func hasInfo(t types.Type, info types.BasicInfo) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&info != 0
}

func elementOf(t types.Type) types.Type {
	return t.Underlying().(interface{ Elem() types.Type }).Elem()
}

// An emitter collects the slots and instructions of a function.
type emitter struct {
	slots, instructions strings.Builder
	slotCount           int
	labelCount          int
	busy                []value // the temporaries in use, oldest first
	free                map[reflect.Type][]string
	at                  token.Pos // what the frame is known to hold here
}

// String gives the body of the function. yaegi makes the slots when it makes the
// frame, so their declarations, which would make them again, are jumped over.
func (e *emitter) String() string {
	slots := e.slots.String()
	if preempt.Needed {
		slots += "var ticks int\n"
	}
	return "goto L0\n" + slots + "L0: {}\n" + e.instructions.String()
}

func (f *function) emit(format string, args ...any) {
	fmt.Fprintf(&f.out.instructions, format+"\n", args...)
}

func (f *function) newLabel() string {
	f.out.labelCount++
	return "L" + strconv.Itoa(f.out.labelCount)
}

func (f *function) place(label string) {
	f.emit("%s: {}", label)
	f.out.at = token.NoPos
}

// at records the position that a panic from here on will report.
func (f *function) at(pos token.Pos) {
	if !f.silent && pos.IsValid() && pos != f.out.at {
		f.emit("fr.At = %d", pos)
		f.out.at, f.pos = pos, pos
	}
}

// checkStop ends the goroutine if the cell has been stopped.
func (f *function) checkStop() {
	if preempt.Needed { // a call of compiled code costs as much as a dozen instructions
		f.emit("ticks++\nif ticks > 15 { ticks = 0; %s() }", f.runtime("Preempt", preempt.Point))
	}
	f.emit("if len(stop) != 0 { %s() }", f.runtime("Goexit", runtime.Goexit))
}

// runtime gives the name of a compiled function that is used often.
func (u *unit) runtime(name string, function any) string {
	u.symbols[name] = reflect.ValueOf(function)
	return "h." + name
}

func (u *unit) typed(text string, t types.Type) value {
	return value{text: text, typ: t, rep: u.mirror.Erase(t)}
}

// slot gives a new slot that lasts as long as the function.
func (f *function) slot(t types.Type) value {
	v := f.typed("v"+strconv.Itoa(f.out.slotCount), t)
	f.out.slotCount++
	fmt.Fprintf(&f.out.slots, "var %s %s\n", v.text, f.typeName(v.rep))
	return v
}

// temp gives a slot that lasts until the enclosing scratch ends.
func (f *function) temp(t types.Type) value {
	v := f.typed("", t)
	if free := f.out.free[v.rep]; len(free) > 0 {
		v.text, f.out.free[v.rep] = free[len(free)-1], free[:len(free)-1]
	} else {
		v = f.slot(t)
	}
	f.out.busy = append(f.out.busy, v)
	return v
}

// scratch starts a stretch of code whose temporaries are freed by calling end.
func (f *function) scratch() (end func()) {
	mark := len(f.out.busy)
	return func() {
		if f.out.free == nil {
			f.out.free = map[reflect.Type][]string{}
		}
		for _, v := range f.out.busy[mark:] {
			f.out.free[v.rep] = append(f.out.free[v.rep], v.text)
		}
		f.out.busy = f.out.busy[:mark]
	}
}

// assign evaluates one operation into a new temporary.
func (f *function) assign(t types.Type, format string, args ...any) value {
	v := f.temp(t)
	f.emit("%s = %s", v.text, fmt.Sprintf(format, args...))
	return v
}

// copy reads v now.
func (f *function) copy(v value) value { return f.assign(v.typ, "%s", v.text) }

// snapshot gives a value that later assignments will not change.
func (f *function) snapshot(v value) value {
	if v.constant {
		return v
	}
	return f.copy(v)
}

// inSlot gives v as a plain name.
func (f *function) inSlot(v value) value {
	if v.isSlot() {
		return v
	}
	return f.copy(v)
}

func (f *function) store(place, v value) { f.emit("%s = %s", place.text, v.text) }

func (f *function) deref(pointer value) value {
	return f.typed("*"+f.inSlot(pointer).text, elementOf(pointer.typ))
}

func (f *function) addressOf(place value) value {
	t := types.NewPointer(place.typ)
	if pointer, ok := strings.CutPrefix(place.text, "*"); ok {
		return f.assign(t, "%s", pointer)
	}
	return f.assign(t, "&%s", place.text)
}

// newVariable is new(t).
func (f *function) newVariable(t types.Type) value {
	return f.assign(types.NewPointer(t), "new(%s)", f.typeName(f.mirror.Erase(t)))
}

// typeOf gives the type of an expression in this instance of its function.
func (s *source) typeOf(e ast.Expr) types.Type {
	t := s.code.TypeOf(e)
	if tuple, ok := t.(*types.Tuple); ok && tuple.Len() > 0 {
		t = tuple.At(0).Type() // the value of a comma-ok form
	}
	return s.concrete(t)
}

func (s *source) concrete(t types.Type) types.Type { return s.subst.apply(t) }
