package box

import (
	"cmp"
	"fmt"
	"go/token"
	"io"
	"reflect"
	"slices"
	"strings"
)

// Format prints the value as fmt would if its type were compiled.
func (b Value) Format(state fmt.State, verb rune) {
	switch verb {
	case typeVerb:
		fmt.Fprintf(state, fmt.FormatString(state, 's'), b.typ.Name)
		return
	case pointerVerb:
		fmt.Fprintf(state, fmt.FormatString(state, 'p'), b.rep)
		return
	}
	p := printer{State: state, verb: verb, format: fmt.FormatString(state, verb), goSyntax: verb == 'v' && state.Flag('#')}
	p.print(b.typ, reflect.ValueOf(b.rep), place{})
}

type printer struct {
	fmt.State
	verb     rune
	format   string
	goSyntax bool
}

// A place is where a value lies in the operand. Below an unexported field, fmt
// calls no methods.
type place struct {
	depth  int
	hidden bool
}

func (at place) inner() place { return place{at.depth + 1, at.hidden} }

func (p printer) text(s string) { io.WriteString(p.State, s) }

func (p printer) print(t *Type, v reflect.Value, at place) {
	switch {
	case v.Kind() == reflect.Interface:
		p.dynamic(t, v.Interface(), at)
	case t.Native:
		p.native(v, at)
	case !at.hidden && p.byMethod(Value{t, v.Interface()}):
	default:
		p.byKind(t, v, at)
	}
}

func (p printer) dynamic(static *Type, x any, at place) {
	switch b, isBox := open(x); {
	case isBox:
		p.print(b.typ, reflect.ValueOf(b.rep), at.inner())
	case x != nil:
		p.native(reflect.ValueOf(x), at.inner())
	case p.goSyntax:
		p.text(static.Name + "(nil)")
	default:
		p.text("<nil>")
	}
}

func (p printer) native(v reflect.Value, at place) {
	x := v.Interface()
	if isMathematics(v.Type()) {
		// The insides of a polynomial tell nobody anything.
		at.hidden = false
	}
	var hasMethod bool
	switch x.(type) {
	case fmt.Formatter, fmt.Stringer, error:
		hasMethod = !at.hidden
	}
	switch {
	case v.Kind() == reflect.Pointer && at.depth > 0 && !hasMethod:
		p.address(v.Type().String(), v)
	case at.hidden && holdsInterfaces(v.Type()):
		p.byKind(nativeType(v.Type()), v, at) // fmt would show the insides of any box
	case at.hidden:
		fmt.Fprintf(p.State, p.format, reflect.ValueOf(struct{ hidden any }{x}).Field(0).Elem())
	default:
		fmt.Fprintf(p.State, p.format, x)
	}
}

func isContainer(t reflect.Type) bool {
	return t.Name() == "" && t.Kind() != reflect.Struct && isComposite(t.Kind())
}

func holdsInterfaces(t reflect.Type) bool {
	return isContainer(t) && (t.Elem().Kind() == reflect.Interface || holdsInterfaces(t.Elem()) || t.Kind() == reflect.Map && t.Key().Kind() == reflect.Interface)
}

func nativeType(rep reflect.Type) *Type {
	t := &Type{Name: rep.String(), Rep: rep, Native: true}
	if isContainer(rep) {
		t.Elem = nativeType(rep.Elem())
	}
	if rep.Kind() == reflect.Map {
		t.Key = nativeType(rep.Key())
	}
	return t
}

// isMathematics reports whether t is a polynomial or the like, or a container of them.
func isMathematics(t reflect.Type) bool {
	for isContainer(t) {
		t = t.Elem()
	}
	return t.Implements(reflect.TypeFor[interface{ LaTeX() string }]())
}

// byMethod prints b with its own method, if it has one that suits the verb.
func (p printer) byMethod(b Value) (done bool) {
	name := "Format"
	defer func() {
		problem := recover()
		if problem == nil {
			return
		}
		if v := reflect.ValueOf(b.rep); v.Kind() == reflect.Pointer && v.IsNil() {
			p.text("<nil>")
		} else {
			fmt.Fprintf(p.State, "%%!%c(PANIC=%s method: %v)", p.verb, name, problem)
		}
		done = true
	}()
	if format, ok := Bound[func(fmt.State, rune)](b, "Format"); ok {
		format(p.State, p.verb)
		return true
	}
	if p.goSyntax {
		name = "GoString"
		goString, ok := Bound[func() string](b, name)
		if ok {
			p.text(goString())
		}
		return ok
	}
	if !strings.ContainsRune("vsxXq", p.verb) {
		return false
	}
	for _, name = range []string{"Error", "String"} {
		if text, ok := Bound[func() string](b, name); ok {
			fmt.Fprintf(p.State, p.format, text())
			return true
		}
	}
	return false
}

func (p printer) byKind(t *Type, v reflect.Value, at place) {
	switch kind := v.Kind(); {
	case p.goSyntax && (kind == reflect.Slice || kind == reflect.Map) && v.IsNil():
		p.text(t.Name + "(nil)")
	case kind == reflect.Struct && t.Fields != nil:
		p.fields(t, v, at)
	case kind == reflect.Map:
		p.entries(t, v, at)
	case kind == reflect.Slice || kind == reflect.Array:
		if t.Elem.Rep.Kind() == reflect.Uint8 && strings.ContainsRune("sqxX", p.verb) {
			fmt.Fprintf(p.State, p.format, v.Interface())
			return
		}
		p.list(t, "[", "]", v.Len(), func(i int) { p.print(t.Elem, v.Index(i), at.inner()) })
	case kind == reflect.Pointer && at.depth == 0 && !v.IsNil() && isComposite(v.Elem().Kind()):
		p.text("&")
		p.print(t.Elem, v.Elem(), at.inner())
	case kind == reflect.Pointer || kind == reflect.Func || kind == reflect.Chan:
		p.address(t.Name, v)
	default:
		// A wrong verb is reported with the name of the type.
		text := fmt.Sprintf(p.format, v.Interface())
		if rest, wrong := strings.CutPrefix(text, "%!"+string(p.verb)+"("+t.Rep.String()+"="); wrong {
			text = "%!" + string(p.verb) + "(" + t.Name + "=" + rest
		}
		p.text(text)
	}
}

func isComposite(k reflect.Kind) bool {
	return k == reflect.Struct || k == reflect.Slice || k == reflect.Array || k == reflect.Map
}

func (p printer) address(name string, v reflect.Value) {
	switch {
	case p.goSyntax && v.IsNil():
		p.text("(" + name + ")(nil)")
	case p.goSyntax:
		fmt.Fprintf(p.State, "(%s)(%#x)", name, v.Pointer())
	default:
		fmt.Fprintf(p.State, p.format, v.UnsafePointer())
	}
}

func (p printer) list(t *Type, left, right string, n int, item func(i int)) {
	separator := " "
	if p.goSyntax {
		left, separator, right = t.Name+"{", ", ", "}"
	}
	p.text(left)
	for i := range n {
		if i > 0 {
			p.text(separator)
		}
		item(i)
	}
	p.text(right)
}

func (p printer) fields(t *Type, v reflect.Value, at place) {
	p.list(t, "{", "}", len(t.Fields), func(i int) {
		field := t.Fields[i]
		if p.goSyntax || p.verb == 'v' && p.Flag('+') {
			p.text(field.Name + ":")
		}
		p.print(field.Type, v.Field(i), place{at.depth + 1, at.hidden || !token.IsExported(field.Name)})
	})
}

func (p printer) entries(t *Type, v reflect.Value, at place) {
	var entries [][2]reflect.Value
	for key, value := range v.Seq2() {
		entries = append(entries, [2]reflect.Value{key, value})
	}
	slices.SortStableFunc(entries, func(a, b [2]reflect.Value) int { return compareKeys(a[0], b[0]) })
	p.list(t, "map[", "]", len(entries), func(i int) {
		p.print(t.Key, entries[i][0], at.inner())
		p.text(":")
		p.print(t.Elem, entries[i][1], at.inner())
	})
}

// compareKeys is the order in which the keys of a map are printed.
func compareKeys(a, b reflect.Value) int {
	switch kind := a.Kind(); {
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanUint():
		return cmp.Compare(a.Uint(), b.Uint())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	case kind == reflect.String:
		return cmp.Compare(a.String(), b.String())
	case kind == reflect.Pointer || kind == reflect.Chan:
		return cmp.Compare(a.Pointer(), b.Pointer())
	case kind == reflect.Struct:
		return compareParts(a, b, a.NumField(), reflect.Value.Field)
	case kind == reflect.Array:
		return compareParts(a, b, a.Len(), reflect.Value.Index)
	case kind == reflect.Interface && !a.IsNil() && !b.IsNil() && a.Elem().Type() == b.Elem().Type():
		return compareKeys(a.Elem(), b.Elem())
	}
	return cmp.Compare(fmt.Sprint(a), fmt.Sprint(b))
}

func compareParts(a, b reflect.Value, n int, part func(reflect.Value, int) reflect.Value) int {
	for i := range n {
		if order := compareKeys(part(a, i), part(b, i)); order != 0 {
			return order
		}
	}
	return 0
}
