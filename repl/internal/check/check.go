package check

import (
	"context"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"strconv"

	"github.com/gosos-lab/gosos/repl/internal/cell"
	"github.com/gosos-lab/gosos/repl/internal/library"
)

// A Unit is a checked cell. It is plain Go, with calls of compiled functions.
type Unit struct {
	Code     *Code // describes Stmts
	Stmts    []ast.Stmt
	Final    ast.Expr // of the last statement, if that is an expression
	Funcs    []*Func
	Declared []Declaration
	// Extends says that a type of an earlier cell has a new method.
	Extends  bool
	Warnings []*cell.Error

	undo []func()
}

// Code is what is known about some checked syntax.
type Code struct {
	*types.Info
	Compiled map[types.Object]reflect.Value // the functions that rewriting introduced
}

// A Func is a function or method.
type Func struct {
	Object    *types.Func      // as callers see it
	Signature *types.Signature // as its body sees it
	Body      *ast.BlockStmt
	Code      *Code

	decl *ast.FuncDecl
	uses map[string]bool
}

// A Declaration is a top-level name.
type Declaration struct {
	Object   types.Object
	Replaces types.Object // the earlier meaning of the name, or nil
	Needs    int          // how many statements must be completed for it to hold
}

// Abandon takes back the methods that a unit added to earlier types.
func (u *Unit) Abandon() {
	for _, undo := range slices.Backward(u.undo) {
		undo()
	}
}

// A checker checks one cell, in three stages that each see what the earlier ones
// declared: constants, types and signatures; statements; bodies of functions.
type checker struct {
	*Env
	ctx       context.Context
	cell      *cell.Cell
	unit      *Unit
	mentioned map[string][]string     // each name in the cell, with what is selected from it
	own       map[string]types.Object // declared by this cell so far
	made      []*synthetic
	compiled  map[types.Object]reflect.Value
	warned    map[*ast.BinaryExpr]bool // the divisions that have a warning
}

// Check checks a cell, and rewrites its syntax. The error is a *cell.Error, or
// that of ctx.
func (e *Env) Check(ctx context.Context, source *cell.Cell) (_ *Unit, err error) {
	c := &checker{
		Env: e, ctx: ctx, cell: source, unit: &Unit{Stmts: source.Stmts},
		own: map[string]types.Object{}, compiled: map[types.Object]reflect.Value{}, warned: map[*ast.BinaryExpr]bool{},
	}
	defer func() {
		if problem := recover(); problem != nil {
			err = cell.Errorf(cell.Unsupported, token.NoPos, "gosos cannot check this cell (%v)", problem)
		}
		if err != nil {
			c.unit.Abandon()
		}
	}()
	var nodes []ast.Node
	for _, d := range source.Decls {
		nodes = append(nodes, d)
	}
	c.mentioned = library.Selections(append(nodes, &ast.BlockStmt{List: source.Stmts})...)
	for _, stage := range []func() error{c.imports, c.declarations, c.statements, c.bodies, c.warnOfStaleUsers, c.warnOfEarlyCalls} {
		if err := stage(); err != nil {
			return nil, err
		}
	}
	return c.unit, nil
}

func (c *checker) lookup(name string) types.Object {
	if obj := c.own[name]; obj != nil {
		return obj
	}
	return c.declared[name]
}

func (c *checker) declare(obj types.Object, needs int) {
	if obj.Name() != "_" {
		c.unit.Declared = append(c.unit.Declared, Declaration{Object: obj, Replaces: c.lookup(obj.Name()), Needs: needs})
		c.own[obj.Name()] = obj
	}
}

func (c *checker) imports() error {
	for _, spec := range c.cell.Imports {
		path, _ := strconv.Unquote(spec.Path.Value)
		pkg, err := c.library.Import(path)
		if err != nil {
			return cell.Errorf(cell.Unsupported, spec.Path.Pos(), "%v", err)
		}
		name := pkg.Name()
		if spec.Name != nil {
			name = spec.Name.Name
		}
		if name != "." {
			c.declare(types.NewPkgName(spec.Pos(), c.home, name, pkg), 0)
			continue
		}
		for _, member := range c.Members(pkg).Names() {
			if token.IsExported(member) {
				c.declare(pkg.Scope().Lookup(member), 0)
			}
		}
	}
	return nil
}

// A result is what one run of go/types found.
type result struct {
	info   *types.Info
	errors []types.Error
}

// run checks declarations as a package that has, of all the session's names, only
// those that the cell mentions. So its cost does not grow with the session.
func (c *checker) run(decls []ast.Decl, signaturesOnly bool) result {
	pkg := c.home
	*pkg.Scope() = *types.NewScope(types.Universe, token.NoPos, token.NoPos, "") // the same scope, emptied
	redeclared := map[string]bool{}
	for _, d := range decls {
		for _, id := range declaredBy(d) {
			redeclared[id.Name] = true
		}
	}
	for name, selected := range c.mentioned {
		obj := c.resolve(c.lookup(name), name, selected != nil)
		if obj == nil || redeclared[name] {
			continue
		}
		if imported, ok := obj.(*types.PkgName); ok {
			for _, member := range selected {
				c.library.Load(imported.Imported(), member)
			}
		}
		pkg.Scope().Insert(obj)
	}
	for _, s := range c.made {
		pkg.Scope().Insert(s.object)
	}
	r := result{info: library.NewInfo()}
	config := types.Config{IgnoreFuncBodies: signaturesOnly, Error: func(err error) {
		if err := err.(types.Error); !c.tolerates(err) {
			r.errors = append(r.errors, err)
		}
	}}
	file := &ast.File{Name: ast.NewIdent("main"), Decls: decls}
	_ = types.NewChecker(&config, c.book.Files, pkg, r.info).Files([]*ast.File{file}) // the errors are in r
	return r
}

// declaredBy lists the names that a declaration adds to its scope.
func declaredBy(d ast.Decl) (names []*ast.Ident) {
	switch d := d.(type) {
	case *ast.FuncDecl:
		if d.Recv == nil {
			names = append(names, d.Name)
		}
	case *ast.GenDecl:
		for _, spec := range d.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				names = append(names, spec.Name)
			case *ast.ValueSpec:
				names = append(names, spec.Names...)
			}
		}
	}
	return names
}

// toFixedPoint checks and rewrites in turn until nothing is left to rewrite. Each
// rewriting gives types to names that later expressions were waiting for.
func (c *checker) toFixedPoint(decls func() []ast.Decl, rewrite func(*rewriter)) (*Code, error) {
	for first := true; ; first = false {
		if err := c.ctx.Err(); err != nil {
			return nil, err
		}
		var found result
		run := func() { found = c.run(decls(), false) }
		incomplete := false
		if first && len(c.cell.Text) > 2*longExpression {
			incomplete = withoutLongExpressions(decls(), run)
		} else {
			run()
		}
		r := newRewriter(c, found.info)
		rewrite(r)
		if r.err != nil {
			return nil, r.err
		}
		if !r.changed && !incomplete {
			r.warnOfTruncations(decls())
			return &Code{found.info, c.compiled}, c.firstError(found.errors, r.waiting)
		}
	}
}

func (c *checker) statements() error {
	stmts := c.unit.Stmts
	if len(stmts) == 0 {
		return nil
	}
	code, err := c.toFixedPoint(func() []ast.Decl {
		return []ast.Decl{&ast.FuncDecl{Name: ast.NewIdent("_"), Type: &ast.FuncType{Params: &ast.FieldList{}}, Body: nest(stmts)}}
	}, func(r *rewriter) { r.cellBody(stmts) })
	if err != nil {
		return err
	}
	c.unit.Code = code
	if last, ok := stmts[len(stmts)-1].(*ast.ExprStmt); ok {
		c.unit.Final = last.X
	}
	for i, s := range stmts {
		for _, id := range variablesOf(s) {
			if obj := code.Defs[id]; obj != nil {
				c.declare(obj, i+1)
			}
		}
	}
	return nil
}

// variablesOf lists the names that a statement declares, or assigns with :=.
func variablesOf(s ast.Stmt) (names []*ast.Ident) {
	switch s := s.(type) {
	case *ast.DeclStmt:
		return declaredBy(s.Decl)
	case *ast.LabeledStmt:
		return variablesOf(s.Stmt)
	case *ast.AssignStmt:
		for _, e := range s.Lhs {
			if id, ok := e.(*ast.Ident); ok && s.Tok == token.DEFINE && id.Name != "_" {
				names = append(names, id)
			}
		}
	}
	return names
}

// nest opens a block wherever Go would refuse to declare a name again.
func nest(stmts []ast.Stmt) *ast.BlockStmt {
	outer := &ast.BlockStmt{Lbrace: stmts[0].Pos(), Rbrace: stmts[0].Pos()}
	block, seen := outer, map[string]bool{}
	for _, s := range stmts {
		names := variablesOf(s)
		again := 0
		for _, id := range names {
			if seen[id.Name] {
				again++
			}
		}
		if _, isVar := s.(*ast.DeclStmt); again > 0 && (isVar || again == len(names)) {
			inner := &ast.BlockStmt{Lbrace: s.Pos(), Rbrace: s.Pos()}
			block.List = append(block.List, inner)
			block, seen = inner, map[string]bool{}
		}
		for _, id := range names {
			seen[id.Name] = true
		}
		block.List = append(block.List, s)
	}
	return outer
}
