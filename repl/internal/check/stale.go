package check

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// Continues reports whether a declaration takes over from an earlier one of its
// name, so that the code that uses the earlier one is right as it stands.
func Continues(obj, earlier types.Object) bool {
	switch obj := obj.(type) {
	case *types.Var:
		_, same := earlier.(*types.Var)
		return same && types.Identical(obj.Type(), earlier.Type())
	case *types.Func:
		_, same := earlier.(*types.Func)
		return same && obj.Signature().TypeParams() == nil && types.Identical(obj.Type(), earlier.Type())
	case *types.Const:
		old, same := earlier.(*types.Const)
		return same && types.Identical(obj.Type(), old.Type()) && constant.Compare(obj.Val(), token.EQL, old.Val())
	}
	return false
}

// noteUses records the top-level names that a function uses.
func (c *checker) noteUses(f *Func) {
	f.uses = map[string]bool{}
	for n := range ast.Preorder(f.decl) {
		if id, ok := n.(*ast.Ident); ok && c.lookup(id.Name) != nil && f.Code.Uses[id] == c.lookup(id.Name) {
			f.uses[id.Name] = true
		}
	}
}

// users lists the functions of earlier cells that use a name, and that are still
// what their own names mean once the unit has run.
func (e *Env) users(name string, u *Unit) (list []*Func) {
	for _, f := range e.functions {
		owner := types.Object(f.Object)
		if recv := f.Object.Signature().Recv(); recv != nil {
			owner = receiverType(recv).Obj()
		}
		if f.uses[name] && e.declared[owner.Name()] == owner &&
			!slices.ContainsFunc(u.Declared, func(d Declaration) bool { return d.Replaces == owner }) &&
			!slices.ContainsFunc(u.Funcs, func(g *Func) bool { return g.Object == f.Object }) {
			list = append(list, f)
		}
	}
	slices.SortFunc(list, func(f, g *Func) int { return cmp.Compare(f.decl.Pos(), g.decl.Pos()) })
	return list
}

// changes reports whether d gives a variable, constant or function another meaning.
func (d Declaration) changes() bool {
	switch d.Replaces.(type) {
	case *types.Var, *types.Const, *types.Func:
		return !Continues(d.Object, d.Replaces)
	}
	return false
}

// Stale lists the functions of earlier cells that must be compiled again with a
// unit, to see the constants and functions that it changes.
func (e *Env) Stale(u *Unit) (decls []*ast.FuncDecl) {
	var names []string
	for _, d := range u.Declared {
		if _, isVariable := d.Object.(*types.Var); d.changes() && !isVariable {
			names = append(names, d.Object.Name())
		}
	}
	for ; len(names) > 0; names = names[1:] {
		for _, f := range e.users(names[0], u) {
			if !slices.Contains(decls, f.decl) {
				decls, names = append(decls, f.decl), append(names, f.Object.Name())
			}
		}
	}
	return decls
}

// warnOfStaleUsers warns of the functions that go on using what a cell replaces.
func (c *checker) warnOfStaleUsers() error {
	for _, d := range c.unit.Declared {
		if !d.changes() {
			continue
		}
		var names []string
		for _, f := range c.users(d.Object.Name(), c.unit) {
			names = append(names, f.Object.Name())
		}
		if names != nil {
			c.warn(d.Object.Pos(), "the earlier %s, of type %s, is used by %s: run that declaration again to use this one",
				d.Object.Name(), c.TypeString(types.Default(d.Replaces.Type())), strings.Join(names, ", "))
		}
	}
	return nil
}

// warnOfEarlyCalls warns of a statement that uses a function, which in turn uses a
// variable that only a later statement sets. The function would find it zero.
func (c *checker) warnOfEarlyCalls() error {
	setBy := map[string]int{}
	for _, d := range slices.Backward(c.unit.Declared) {
		if _, isVariable := d.Object.(*types.Var); isVariable && !Continues(d.Object, d.Replaces) && setBy[d.Object.Name()] == 0 {
			setBy[d.Object.Name()] = d.Needs - 1
		}
	}
	for _, f := range c.unit.Funcs {
		for name := range c.usesOf(f, map[string]bool{}) {
			for _, s := range c.unit.Stmts[:max(0, setBy[name])] {
				if id := c.callIn(s, f.Object); id != nil {
					c.warn(id.Pos(), "%s uses %s, which is not set until later in the cell", id.Name, name)
				}
			}
		}
	}
	return nil
}

// usesOf adds the names that a function uses, itself or through the cell's other functions.
func (c *checker) usesOf(f *Func, names map[string]bool) map[string]bool {
	for name := range f.uses {
		if !names[name] {
			names[name] = true
			if i := slices.IndexFunc(c.unit.Funcs, func(g *Func) bool { return g.Object == c.own[name] }); i >= 0 {
				c.usesOf(c.unit.Funcs[i], names)
			}
		}
	}
	return names
}

// callIn finds a call of a function that a statement makes outside any closure.
func (c *checker) callIn(s ast.Stmt, f *types.Func) (found *ast.Ident) {
	ast.Inspect(s, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit, *ast.DeferStmt:
			return false
		case *ast.CallExpr:
			if id, ok := n.Fun.(*ast.Ident); ok && c.unit.Code.Uses[id] == f {
				found = id
			}
		}
		return found == nil
	})
	return found
}
