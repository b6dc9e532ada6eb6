// Package assist helps with a cell that is still being typed: it completes names,
// documents them, and says whether the cell is whole. It runs none of the cell.
package assist

import (
	"context"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"
	"time"
	"unicode"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/gosos-lab/gosos/repl/internal/cell"
	"github.com/gosos-lab/gosos/repl/internal/check"
	"github.com/gosos-lab/gosos/repl/internal/vocab"
)

// An Assistant answers from the state of a session. Positions are byte offsets.
type Assistant struct {
	Book       *cell.Book
	Env        *check.Env
	Vocabulary *vocab.Vocabulary
	// Value gives a short text for a variable of the session, or "".
	Value func(*types.Var) string
}

// A view is what the type checker sees at one point of a cell.
type view struct {
	locals   map[string]types.Object // what the cell has declared by then
	topLevel map[types.Object]bool
	// The operand that was asked about is a package, or has a type, or is unknown.
	pkg *types.Package
	typ types.Type
}

// patience bounds the checking of a draft.
const patience = 2 * time.Second

// probe names the variable, and the member of the operand, that look inserts.
const probe = "probe_of_the_cursor"

// look finds what an operand means at the start of the statement that holds
// lexeme i. It checks the cell up to there, then the operand, then closing brackets.
func (a *Assistant) look(r *reading, i int, operand string) view {
	const attempts = 8 // a brace or a colon may be part of a literal, and start no statement
	question := "\n" + probe + " := " + operand + "." + probe
	tried := 0
	for i--; i >= 0 && tried < attempts; i-- {
		if tok := r.at(i); tok == token.SEMICOLON || tok == token.LBRACE || tok == token.COLON {
			before := r.code[:r.lexemes[i].end]
			if v, ok := a.ask(before + question + read(before).closers()); ok {
				return v
			}
			tried++
		}
	}
	v, _ := a.ask(question)
	return v
}

func (a *Assistant) ask(code string) (v view, ok bool) {
	draft, err := a.Book.Parse(code)
	if err != nil {
		return v, false
	}
	draft.Draft = true
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	unit, err := a.Env.Check(ctx, draft)
	if err != nil {
		return v, false
	}
	defer unit.Abandon()
	v.locals, v.topLevel = map[string]types.Object{}, map[types.Object]bool{}
	for _, d := range unit.Declared {
		v.locals[d.Object.Name()], v.topLevel[d.Object] = d.Object, true
	}
	v.observe(&ast.BlockStmt{List: unit.Stmts}, unit.Code)
	for _, f := range unit.Funcs {
		v.observe(f.Body, f.Code)
	}
	delete(v.locals, probe)
	return v, true
}

// observe records what surrounds the probe, if it is in body.
func (v *view) observe(body *ast.BlockStmt, code *check.Code) {
	for n := range ast.Preorder(body) {
		switch n := n.(type) {
		case *ast.Ident:
			if n.Name == probe && code.Defs[n] != nil {
				v.addLocals(code.Defs[n].Parent())
			}
		case *ast.SelectorExpr:
			if n.Sel.Name != probe {
				continue
			}
			id, _ := n.X.(*ast.Ident)
			if name, ok := code.Uses[id].(*types.PkgName); ok {
				v.pkg = name.Imported()
			} else {
				v.typ = code.TypeOf(n.X)
			}
		}
	}
}

// addLocals adds the names of a scope and of those around it, short of the package.
func (v *view) addLocals(scope *types.Scope) {
	if scope == nil || scope.Parent() == types.Universe {
		return
	}
	v.addLocals(scope.Parent())
	for _, name := range scope.Names() {
		v.locals[name] = scope.Lookup(name)
	}
}

// members gives what a cell may select from the operand of a view.
func (a *Assistant) members(v view) map[string]types.Object {
	found := map[string]types.Object{}
	if v.pkg != nil {
		scope := a.Env.Members(v.pkg)
		for _, name := range scope.Names() {
			if token.IsExported(name) {
				found[name] = scope.Lookup(name)
			}
		}
	}
	if v.typ != nil {
		cells := types.NewPackage("main", "main")
		for _, name := range selectable(v.typ, map[types.Type]bool{}) {
			if obj, _, _ := types.LookupFieldOrMethod(v.typ, true, cells, name); obj != nil {
				found[name] = obj
			}
		}
	}
	return found
}

// selectable lists the names of the fields and methods of t and of all it embeds.
func selectable(t types.Type, seen map[types.Type]bool) (names []string) {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	if seen[t] {
		return nil
	}
	seen[t] = true
	for _, method := range typeutil.IntuitiveMethodSet(t, nil) {
		names = append(names, method.Obj().Name())
	}
	if structure, ok := t.Underlying().(*types.Struct); ok {
		for field := range structure.Fields() {
			if names = append(names, field.Name()); field.Embedded() {
				names = append(names, selectable(field.Type(), seen)...)
			}
		}
	}
	return names
}

// Members lists what may follow an operand and a dot, at the end of code.
func (a *Assistant) Members(code, operand string) []string {
	r := read(code)
	return slices.Sorted(maps.Keys(a.members(a.look(r, len(r.lexemes), operand))))
}

// Names lists what the session and the vocabulary declare.
func (a *Assistant) Names() []string {
	return slices.AppendSeq(a.Env.Names(), maps.Keys(a.manual()))
}

// manual gives the documentation of the vocabulary, by name.
func (a *Assistant) manual() map[string]vocab.Doc {
	docs := map[string]vocab.Doc{}
	for _, h := range a.Vocabulary.Helpers {
		docs[h.Name] = h.Doc
	}
	for _, v := range a.Vocabulary.Values {
		docs[v.Name] = v.Doc
	}
	for _, t := range a.Vocabulary.Types {
		docs[t.Name] = t.Doc
	}
	return docs
}

func inWord(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

func wordStart(code string, cursor int) int { return len(strings.TrimRightFunc(code[:cursor], inWord)) }
