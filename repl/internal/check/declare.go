package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"github.com/gosos-lab/gosos/repl/internal/cell"
	"github.com/gosos-lab/gosos/repl/internal/library"
)

// declarations checks constants, types and the signatures of functions.
func (c *checker) declarations() error {
	if len(c.cell.Decls) == 0 {
		return nil
	}
	decls := c.withoutForeignMethods()
	c.parenthesiseForeignTypes()
	found := c.run(append(c.measuredVariables(), decls...), true)
	if err := c.firstError(found.errors, nil); err != nil {
		return err
	}
	for i, d := range c.cell.Decls {
		needs := c.statementsBefore(d.Pos())
		for _, id := range declaredBy(d) {
			c.declare(found.info.Defs[id], needs)
		}
		switch d := d.(type) {
		case *ast.GenDecl:
			newRewriter(c, found.info).declaration(d)
		case *ast.FuncDecl:
			if d.Body == nil {
				return cell.Errorf(cell.SyntaxError, d.Name.Pos(), "the function %s has no body; its { must be on the same line", d.Name.Name)
			}
			f := &Func{Object: found.info.Defs[decls[i].(*ast.FuncDecl).Name].(*types.Func), Body: d.Body, decl: d}
			if blank := f.Object; decls[i] != d {
				f.Object = types.NewFunc(blank.Pos(), blank.Pkg(), d.Name.Name, blank.Signature())
			}
			c.unit.Funcs = append(c.unit.Funcs, f)
			if d.Recv != nil {
				if err := c.attach(f); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// parenthesiseForeignTypes turns type B A into type B (A) if A is from elsewhere.
// go/types would look for its declaration among those of the cell.
func (c *checker) parenthesiseForeignTypes() {
	specs := c.typeSpecs()
	for _, spec := range specs {
		if id, ok := spec.Type.(*ast.Ident); ok && specs[id.Name] == nil {
			spec.Type = &ast.ParenExpr{Lparen: id.Pos(), X: id, Rparen: id.End() - 1}
		}
	}
}

// typeSpecs gives the cell's top-level types by name.
func (c *checker) typeSpecs() map[string]*ast.TypeSpec {
	specs := map[string]*ast.TypeSpec{}
	for _, d := range c.cell.Decls {
		if d, ok := d.(*ast.GenDecl); ok && d.Tok == token.TYPE {
			for _, spec := range d.Specs {
				specs[spec.(*ast.TypeSpec).Name.Name] = spec.(*ast.TypeSpec)
			}
		}
	}
	return specs
}

// measuredVariables gives the declarations of the arrays whose lengths the cell's
// constants and types use.
func (c *checker) measuredVariables() (decls []ast.Decl) {
	var measured []ast.Expr
	for _, d := range c.cell.Decls {
		if d, ok := d.(*ast.GenDecl); ok {
			for n := range ast.Preorder(d) {
				if call, ok := n.(*ast.CallExpr); ok && slices.Contains([]string{"len", "cap"}, types.ExprString(call.Fun)) {
					measured = append(measured, call.Args...)
				}
			}
		}
	}
	names := library.Selections(measured...)
	for _, s := range c.cell.Stmts {
		if s, ok := s.(*ast.DeclStmt); ok && slices.ContainsFunc(declaredBy(s.Decl), func(id *ast.Ident) bool {
			_, isMeasured := names[id.Name]
			return isMeasured
		}) {
			decls = append(decls, s.Decl)
		}
	}
	return decls
}

// withoutForeignMethods gives the declarations with a blank name for each method
// of a type from elsewhere, which go/types cannot attach.
func (c *checker) withoutForeignMethods() []ast.Decl {
	specs, decls := c.typeSpecs(), slices.Clone(c.cell.Decls)
	for i, d := range decls {
		if f, ok := d.(*ast.FuncDecl); ok && f.Recv != nil {
			if spec := specs[receiverName(f.Recv)]; spec == nil || spec.Assign.IsValid() {
				decls[i] = unnamed(f)
			}
		}
	}
	return decls
}

// receiverName gives the name of the type in a receiver.
func receiverName(receiver *ast.FieldList) string {
	for _, field := range receiver.List {
		for n := range ast.Preorder(field.Type) {
			if id, ok := n.(*ast.Ident); ok {
				return id.Name
			}
		}
	}
	return ""
}

func unnamed(f *ast.FuncDecl) *ast.FuncDecl {
	return &ast.FuncDecl{Recv: f.Recv, Name: &ast.Ident{NamePos: f.Name.Pos(), Name: "_"}, Type: f.Type, Body: f.Body}
}

func (c *checker) statementsBefore(pos token.Pos) int {
	home, offset := c.book.Locate(pos)
	if home != c.cell {
		return 0
	}
	i := slices.IndexFunc(c.cell.Stmts, func(s ast.Stmt) bool {
		_, start := c.book.Locate(s.Pos())
		return start >= offset
	})
	if i < 0 {
		return len(c.cell.Stmts)
	}
	return i
}

// attach adds a method to a type of an earlier cell, or replaces one of its methods.
func (c *checker) attach(f *Func) error {
	method := f.Object
	named := receiverType(method.Signature().Recv())
	refuse := func(format string) error {
		return cell.Errorf(cell.TypeError, method.Pos(), format, method.Name(), named.Obj().Name())
	}
	switch {
	case method.Name() == "_" || slices.Contains(slices.Collect(named.Methods()), method):
		return nil
	case named.TypeParams() != nil:
		return refuse("declare the method %s in the same cell as the generic type %s")
	}
	switch old, path, _ := types.LookupFieldOrMethod(named, true, method.Pkg(), method.Name()); {
	case old == nil || len(path) > 1:
		c.addMethod(named, method)
	case !sameMethod(old, method):
		return refuse("%s is already another kind of member of %s: to change it, declare the type again with its methods")
	default:
		f.Object = old.(*types.Func)
	}
	return nil
}

func receiverType(receiver *types.Var) *types.Named {
	base := types.Unalias(receiver.Type())
	if pointer, ok := base.(*types.Pointer); ok {
		base = types.Unalias(pointer.Elem())
	}
	return base.(*types.Named).Origin()
}

func sameMethod(old types.Object, method *types.Func) bool {
	f, ok := old.(*types.Func)
	return ok && types.Identical(f.Type(), method.Type()) && types.Identical(f.Signature().Recv().Type(), method.Signature().Recv().Type())
}

func (c *checker) addMethod(named *types.Named, method *types.Func) {
	// go/types cannot remove a method, so the type is restored from a copy.
	current := reflect.ValueOf(named).Elem()
	saved := reflect.New(current.Type()).Elem()
	saved.Set(current)
	c.unit.undo = append(c.unit.undo, func() { current.Set(saved) })
	c.unit.Extends = true
	named.AddMethod(method)
}

// bodies checks the functions again under the blank name, now that the variables
// of the cell are known.
func (c *checker) bodies() error {
	if len(c.unit.Funcs) == 0 {
		return nil
	}
	var decls []ast.Decl
	for _, d := range c.cell.Decls {
		if f, ok := d.(*ast.FuncDecl); ok {
			decls = append(decls, unnamed(f))
		}
	}
	code, err := c.toFixedPoint(func() []ast.Decl { return decls }, func(r *rewriter) {
		for i, f := range c.unit.Funcs {
			f.Signature = r.info.Defs[decls[i].(*ast.FuncDecl).Name].(*types.Func).Signature()
			r.function(f.Signature, f.Body)
		}
	})
	if err != nil {
		return err
	}
	for _, f := range c.unit.Funcs {
		f.Code = code
		c.noteUses(f)
	}
	return nil
}
