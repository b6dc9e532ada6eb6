package lower

import (
	"go/ast"
	"go/token"
	"go/types"
)

// A destination is the left side of an assignment. The zero value is the blank name.
type destination struct {
	typ      types.Type
	place    value      // a place in memory, or the map
	key      *value     // of an entry in that map
	declares *types.Var // a variable that does not exist yet
	pos      token.Pos
}

// destination evaluates the operands of a left side.
func (f *function) destination(e ast.Expr) destination {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if isBlank(e) {
			return destination{}
		}
		if v, ok := f.code.Defs[e].(*types.Var); ok {
			return destination{typ: f.concrete(v.Type()), declares: v}
		}
	case *ast.IndexExpr:
		if t, ok := f.typeOf(e.X).Underlying().(*types.Map); ok {
			table, key := f.expr(e.X), f.exprAs(e.Index, t.Key())
			return destination{typ: t.Elem(), place: table, key: &key, pos: e.Lbrack}
		}
	}
	place := f.expr(e)
	return destination{typ: place.typ, place: place}
}

// isBlank reports whether a left side is absent or the blank name.
func isBlank(e ast.Expr) bool {
	id, ok := e.(*ast.Ident)
	return e == nil || ok && id.Name == "_"
}

// pin reads the operands of a left side now, so that it stays the same place
// whatever is assigned before it.
func (f *function) pin(e ast.Expr) {
	keep := func(e ast.Expr) { f.evaluated[ast.Unparen(e)] = []value{f.snapshot(f.expr(e))} }
	switch e := ast.Unparen(e).(type) {
	case *ast.StarExpr:
		keep(e.X)
	case *ast.IndexExpr:
		if is[*types.Array](f.typeOf(e.X)) {
			f.pin(e.X)
		} else {
			keep(e.X)
		}
		keep(e.Index)
	case *ast.SelectorExpr:
		switch selection := f.code.Selections[e]; {
		case selection == nil:
		case len(selection.Index()) > 1: // perhaps through an embedded pointer
			f.evaluated[e] = []value{f.deref(f.addressOf(f.expr(e)))}
		case is[*types.Pointer](f.typeOf(e.X)):
			keep(e.X)
		default:
			f.pin(e.X)
		}
	}
}

// put stores a value in a destination.
func (f *function) put(d destination, v value) {
	switch {
	case d.typ == nil:
		if !v.isSlot() && !v.constant {
			f.copy(v) // it may follow a nil pointer
		}
	case d.declares != nil:
		v = f.convert(v, d.typ)
		f.store(f.define(d.declares), v)
	case d.key != nil:
		v = f.convert(v, d.typ)
		f.at(d.pos)
		f.setEntry(d.place, *d.key, v)
	default:
		f.store(d.place, f.convert(v, d.typ))
	}
}

// assignment is left = right, or left := right.
func (f *function) assignment(left, right []ast.Expr) {
	f.effects(left...)
	values := f.evaluate(right...)
	if len(right) > 1 {
		for i, v := range values {
			values[i] = f.snapshot(v)
		}
	}
	f.putAll(left, values)
}

// putAll stores values, which the stores do not change, in the left sides that are not nil.
func (f *function) putAll(left []ast.Expr, values []value) {
	f.effects(left...)
	if len(left) > 1 {
		for _, e := range left {
			f.pin(e)
		}
	}
	for i, e := range left {
		if e != nil {
			f.put(f.destination(e), values[i])
		}
	}
}

// modify is left op= right, or an increment if right is nil.
func (f *function) modify(left ast.Expr, op token.Token, right ast.Expr, pos token.Pos) {
	f.effects(left, right)
	d := f.destination(left)
	old := d.place
	if d.key != nil {
		f.at(d.pos)
		old = f.lookup(d.place, *d.key)[0]
	}
	if right == nil {
		f.put(d, f.arithmetic(op, old, f.integer(1, d.typ), pos))
	} else {
		f.put(d, f.arithmetic(op, old, f.expr(right), pos))
	}
}

func (f *function) declaration(d *ast.GenDecl) {
	if d.Tok != token.VAR {
		return
	}
	for _, spec := range d.Specs {
		spec := spec.(*ast.ValueSpec)
		names := make([]ast.Expr, len(spec.Names))
		for i, id := range spec.Names {
			names[i] = id
		}
		if len(spec.Values) > 0 {
			f.assignment(names, spec.Values)
			continue
		}
		for _, id := range names {
			f.put(f.destination(id), f.zero(f.typeOf(spec.Type)))
		}
	}
}

func (f *function) returnStmt(s *ast.ReturnStmt) {
	values := f.evaluate(s.Results...)
	for i, v := range values {
		if values[i] = f.convert(v, f.concrete(f.results[i].Type())); len(s.Results) > 1 {
			values[i] = f.snapshot(values[i])
		}
	}
	for i, v := range values {
		f.store(f.variable(f.results[i]), v)
	}
	f.leave()
}

// leave returns from the function of the cell, whose results have been set.
func (f *function) leave() {
	if f.loop != nil {
		f.exitLoop((*function).leave)
		return
	}
	for i, v := range f.results {
		if f.shared[v] {
			f.store(f.resultSlot(i, v), f.variable(v))
		}
	}
	f.emit("return")
}
