package assist

import (
	"cmp"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/internal/session"
	"github.com/gosos-lab/gosos/repl/internal/symbols"
	"github.com/gosos-lab/gosos/repl/internal/vocab"
)

// Inspect documents the name at the cursor, or else the innermost call around it
// that has documentation.
func (a *Assistant) Inspect(code string, cursor int) (session.Display, bool) {
	end := len(code) - len(strings.TrimLeftFunc(code[cursor:], inWord))
	r := read(code[:end])
	places := []int{len(r.lexemes) - 1}
	for _, bracket := range slices.Backward(r.open) {
		if r.at(bracket) == token.LPAREN {
			places = append(places, bracket-1)
		}
	}
	if last := places[0]; r.at(last) == token.RPAREN {
		places[0] = r.opener(last) - 1
	}
	const most = 8 // each costs a check of the cell
	for _, i := range places[:min(most, len(places))] {
		if r.at(i) != token.IDENT {
			continue
		}
		if doc := a.document(r, i); doc.Signature != "" {
			return doc.Display(), true
		}
	}
	return session.Display{}, false
}

// document describes the name that is lexeme i. It gives no signature if that is unknown.
func (a *Assistant) document(r *reading, i int) vocab.Doc {
	name := r.text(i, i)
	if r.at(i-1) == token.PERIOD {
		v := a.lookBefore(r, i-1)
		if member := a.members(v)[name]; member != nil {
			return a.describe(member, v.typ)
		}
		return vocab.Doc{}
	}
	v, known := a.look(r, i, "nil"), a.Env.Lookup(name)
	// A cell that has run declares the same variable as the session, which has its value.
	if local := v.locals[name]; local != nil && (known == nil || !v.topLevel[local] || !types.Identical(known.Type(), local.Type())) {
		return a.describe(local, nil)
	}
	if doc, ok := a.manual()[name]; ok && !slices.Contains(a.Env.Names(), name) {
		return doc
	}
	if known != nil {
		return a.describe(known, nil)
	}
	return builtins[name]
}

// describe documents an object, which is a member of the type owner if that is not nil.
func (a *Assistant) describe(obj types.Object, owner types.Type) vocab.Doc {
	name, key, pkg := obj.Name(), obj.Name(), obj.Pkg()
	if named := namedIn(owner); named != nil {
		name, key, pkg = a.Env.TypeString(named)+"."+name, named.Obj().Name()+"."+name, named.Obj().Pkg()
	} else if pkg != nil && owner == nil {
		name = a.Env.Plain(pkg.Name() + "." + name)
	}
	var ref symbols.Reference
	if pkg != nil {
		ref, _ = symbols.Describe(pkg.Path(), key)
	}
	doc, typ := vocab.Doc{Text: ref.Text}, a.Env.TypeString(obj.Type())
	switch obj := obj.(type) {
	case *types.PkgName:
		path := obj.Imported().Path()
		ref, _ = symbols.Describe(path, "")
		return vocab.Doc{Signature: "import \"" + path + "\"", Text: paragraphs(ref.Text, a.listMembers(view{pkg: obj.Imported()}))}
	case *types.Func:
		doc.Signature = "func " + name + cmp.Or(a.Env.Plain(ref.Signature), strings.TrimPrefix(typ, "func"))
		if ref.Text != "" {
			doc.Text = paragraphs(doc.Text, conveniences(ref.Signature))
		}
	case *types.Const:
		doc.Signature = "const " + name + " " + typ + " = " + obj.Val().String()
	case *types.TypeName:
		doc.Signature = "type " + name + " " + a.shape(obj.Type())
		doc.Text = paragraphs(doc.Text, a.listMembers(view{typ: obj.Type()}))
	case *types.Var:
		doc.Signature = name + " " + typ
		if a.Env.Lookup(obj.Name()) == obj {
			if value := a.Value(obj); value != "" {
				doc.Signature += " = " + value
			}
		}
		doc.Text = paragraphs(doc.Text, a.manual()[typ].Text, a.listMembers(view{typ: obj.Type()}))
	}
	return doc
}

// namedIn gives the named type that t is or points to, or nil.
func namedIn(t types.Type) *types.Named {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, _ := types.Unalias(t).(*types.Named)
	return named
}

// shape writes the underlying type of t, without the fields that a cell cannot reach.
func (a *Assistant) shape(t types.Type) string {
	structure, ok := t.Underlying().(*types.Struct)
	if !ok {
		return a.Env.TypeString(t.Underlying())
	}
	reachable := a.members(view{typ: t})
	fields := slices.DeleteFunc(slices.Collect(structure.Fields()), func(f *types.Var) bool { return reachable[f.Name()] == nil })
	return a.Env.TypeString(types.NewStruct(fields, nil))
}

func (a *Assistant) listMembers(v view) string {
	names := slices.Sorted(maps.Keys(a.members(v)))
	if len(names) == 0 {
		return ""
	}
	return "Members: `" + strings.Join(names, "`, `") + "`."
}

// conveniences says how a cell may shorten a call of a function of gosos.
func conveniences(signature string) string {
	var notes []string
	if strings.HasPrefix(signature, "(ctx context.Context") {
		notes = append(notes, "A cell may leave out the context.")
	}
	if strings.HasSuffix(signature, " error") || strings.HasSuffix(signature, " error)") && strings.Contains(signature, ") (") {
		notes = append(notes, "An error that the cell does not take ends the cell.")
	}
	return strings.Join(notes, " ")
}

func paragraphs(texts ...string) string {
	return strings.Join(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), "\n\n")
}

// builtins documents the functions of Go that a newcomer meets first.
var builtins = map[string]vocab.Doc{
	"append": {Signature: "append(s []T, values ...T) []T", Text: "Gives s with the values at its end.", Example: "s := []int{1}\ns = append(s, 2, 3)"},
	"cap":    {Signature: "cap(s) int", Text: "The length to which a slice can grow in place, or the buffer size of a channel."},
	"clear":  {Signature: "clear(m)", Text: "Empties a map, or sets each element of a slice to zero."},
	"copy":   {Signature: "copy(to, from []T) int", Text: "Copies as many elements as both slices have, and gives that number."},
	"delete": {Signature: "delete(m map[K]V, key K)", Text: "Removes the key from the map, if it is there."},
	"len":    {Signature: "len(v) int", Text: "The number of elements of a slice, array, map or channel, or of bytes of a string."},
	"make":   {Signature: "make(T, size int) T", Text: "A new slice of zeros, map or channel.", Example: "make([]Poly, 3)"},
	"max":    {Signature: "max(values ...T) T", Text: "The greatest of some numbers or strings. For an objective, use `maximize`."},
	"min":    {Signature: "min(values ...T) T", Text: "The least of some numbers or strings. For an objective, use `minimize`."},
	"new":    {Signature: "new(T) *T", Text: "A pointer to a new variable."},
	"panic":  {Signature: "panic(v any)", Text: "Ends the cell with v as its error, unless a deferred function calls `recover`."},
}
