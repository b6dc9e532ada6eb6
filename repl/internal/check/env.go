// Package check type-checks a cell against the names of its session, and rewrites
// what is not Go (mathematics, helpers) into calls of compiled functions.
package check

import (
	"context"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"reflect"
	"slices"

	"github.com/gosos-lab/gosos/repl/internal/cell"
	"github.com/gosos-lab/gosos/repl/internal/library"
	"github.com/gosos-lab/gosos/repl/internal/symbols"
	"github.com/gosos-lab/gosos/repl/internal/vocab"
)

// An Env holds the names that a cell can use.
type Env struct {
	book       *cell.Book
	library    *library.Library
	vocabulary *vocab.Vocabulary
	context    func() context.Context // of the code that is running

	home      *types.Package          // of every cell
	declared  map[string]types.Object // by cells
	builtin   map[string]types.Object // the vocabulary, as far as it has been used
	helpers   map[types.Object]*vocab.Helper
	functions map[*types.Func]*Func
	// truncations has, by the position of a name, the constant division that was
	// rounded on the way to its value.
	truncations map[token.Pos]*ast.BinaryExpr
}

// NewEnv gives an environment in which nothing has been declared. Helpers are
// called with the context that running gives at the time.
func NewEnv(book *cell.Book, lib *library.Library, vocabulary *vocab.Vocabulary, running func() context.Context) *Env {
	return &Env{
		book: book, library: lib, vocabulary: vocabulary, context: running,
		home:        types.NewPackage("main", "main"),
		declared:    map[string]types.Object{},
		builtin:     map[string]types.Object{},
		helpers:     map[types.Object]*vocab.Helper{},
		functions:   map[*types.Func]*Func{},
		truncations: map[token.Pos]*ast.BinaryExpr{},
	}
}

// Names lists what the cells have declared or imported, in order.
func (e *Env) Names() []string { return slices.Sorted(maps.Keys(e.declared)) }

// Lookup gives what a name means at the top of a cell, apart from Go's own
// predeclared names. A helper is a variable of invalid type.
func (e *Env) Lookup(name string) types.Object { return e.resolve(e.declared[name], name, false) }

// Members gives the scope of an imported package, complete.
func (e *Env) Members(pkg *types.Package) *types.Scope {
	e.library.LoadAll(pkg)
	return pkg.Scope()
}

// resolve gives the meaning of a name that cells have declared as obj, or not at
// all. Where a helper and a package share a name, selected prefers the package.
func (e *Env) resolve(obj types.Object, name string, selected bool) types.Object {
	if obj != nil {
		return obj
	}
	predeclared := e.predeclared(name)
	if predeclared != nil && !(selected && e.helpers[predeclared] != nil) {
		return predeclared
	}
	if path, ok := symbols.AutoImport(name); ok && types.Universe.Lookup(name) == nil {
		if pkg, err := e.library.Import(path); err == nil {
			return types.NewPkgName(token.NoPos, e.home, name, pkg)
		}
	}
	return predeclared
}

func (e *Env) predeclared(name string) types.Object {
	obj := e.builtin[name]
	if obj != nil {
		return obj
	}
	v := e.vocabulary
	if i := slices.IndexFunc(v.Helpers, func(h vocab.Helper) bool { return h.Name == name }); i >= 0 {
		// Its type depends on its use. Until that is settled go/types must say nothing.
		obj = types.NewVar(token.NoPos, e.home, name, types.Typ[types.Invalid])
		e.helpers[obj] = &v.Helpers[i]
	} else if i := slices.IndexFunc(v.Values, func(c vocab.Value) bool { return c.Name == name }); i >= 0 {
		obj = e.library.Object(e.home, name, reflect.ValueOf(v.Values[i].Value))
	} else if i := slices.IndexFunc(v.Types, func(t vocab.Type) bool { return t.Name == name }); i >= 0 {
		obj = types.NewTypeName(token.NoPos, e.home, name, e.library.Mirror.Import(v.Types[i].Type))
	} else {
		return nil
	}
	e.builtin[name] = obj
	return obj
}

// Commit binds the names that a cell declared before it stopped, having completed
// this many of its statements.
func (e *Env) Commit(u *Unit, completed int) {
	for _, d := range u.Declared {
		if d.Needs <= completed {
			e.declared[d.Object.Name()] = d.Object
			if old, ok := d.Replaces.(*types.Func); ok {
				delete(e.functions, old)
			}
		}
	}
	for _, f := range u.Funcs {
		e.functions[f.Object] = f
	}
}
