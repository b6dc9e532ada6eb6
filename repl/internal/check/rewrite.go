package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"strings"

	"github.com/gosos-lab/gosos/repl/internal/cell"
	"github.com/gosos-lab/gosos/repl/internal/formula"
	"github.com/gosos-lab/gosos/repl/internal/mirror"
)

// A rewriter makes one pass over syntax that go/types has just seen. It hands each
// expression the type that its place wants.
type rewriter struct {
	*checker
	info *types.Info
	// The types that this pass has settled, which info does not have yet.
	exprTypes   map[ast.Expr]types.Type
	objectTypes map[types.Object]types.Type

	results *types.Tuple // of the enclosing function
	waiting []pendingExpr
	changed bool
	err     error // the first
}

func newRewriter(c *checker, info *types.Info) *rewriter {
	return &rewriter{checker: c, info: info, exprTypes: map[ast.Expr]types.Type{}, objectTypes: map[types.Object]types.Type{}}
}

func (r *rewriter) fail(pos token.Pos, format string, args ...any) {
	if r.err == nil {
		r.err = cell.Errorf(cell.TypeError, pos, format, args...)
	}
}

// typeOf gives the type of an expression, or nil if it is not known yet.
func (r *rewriter) typeOf(e ast.Expr) types.Type {
	if t, ok := r.exprTypes[e]; ok {
		return t
	}
	t := r.info.TypeOf(e)
	if t != nil && t != types.Typ[types.Invalid] {
		return t
	}
	switch e := e.(type) {
	case *ast.Ident:
		return r.objectTypes[r.info.ObjectOf(e)]
	case *ast.IndexExpr:
		if slice, ok := underlying(r.typeOf(e.X)).(*types.Slice); ok {
			return slice.Elem()
		}
	case *ast.SelectorExpr:
		if member := r.member(e); member != nil {
			return member.Type()
		}
	case *ast.CallExpr:
		if signature, ok := r.typeOf(e.Fun).(*types.Signature); ok && signature.TypeParams() == nil {
			return resultOf(signature)
		}
	}
	return nil
}

// member gives what a selector selects, if that is known.
func (r *rewriter) member(e *ast.SelectorExpr) types.Object {
	if obj := r.info.Uses[e.Sel]; obj != nil {
		return obj
	}
	if t := r.typeOf(e.X); t != nil && token.IsExported(e.Sel.Name) {
		obj, _, _ := types.LookupFieldOrMethod(t, true, nil, e.Sel.Name)
		return obj
	}
	return nil
}

func resultOf(signature *types.Signature) types.Type {
	if signature.Results().Len() == 1 {
		return signature.Results().At(0).Type()
	}
	return signature.Results()
}

func underlying(t types.Type) types.Type {
	if t == nil {
		return nil
	}
	return t.Underlying()
}

func (r *rewriter) cellBody(stmts []ast.Stmt) {
	last := len(stmts) - 1
	r.list(stmts[:last])
	final, ok := stmts[last].(*ast.ExprStmt)
	if !ok {
		r.stmt(&stmts[last])
		return
	}
	if h := r.helper(final.X); h != nil && !h.Bare {
		final.X = r.callOf(r.introduce("", reflect.ValueOf(h.Doc.Display)), final.X)
	}
	r.values(&final.X, nil)
	if text := r.book.Quote(final); last > 0 && r.isFormula(final.X) && (strings.HasPrefix(text, "+") || strings.HasPrefix(text, "- ")) {
		r.unused(final.X)
	}
}

func (r *rewriter) unused(e ast.Expr) {
	text := r.book.Quote(e)
	if strings.HasPrefix(text, "+") || strings.HasPrefix(text, "-") {
		r.fail(e.Pos(), "%s is a statement of its own: to continue a line, end that line with the operator", text)
	}
	r.fail(e.Pos(), "%s is not used: only the last expression of a cell is shown, and display(...) shows others", text)
}

func (r *rewriter) function(signature *types.Signature, body *ast.BlockStmt) {
	outer := r.results
	r.results = signature.Results()
	r.list(body.List)
	r.results = outer
}

func (r *rewriter) list(stmts []ast.Stmt) {
	for i := range stmts {
		r.stmt(&stmts[i])
	}
}

func (r *rewriter) stmt(slot *ast.Stmt) {
	switch s := (*slot).(type) {
	case *ast.ExprStmt:
		if r.values(&s.X, nil); r.isFormula(s.X) {
			r.unused(s.X)
		}
	case *ast.AssignStmt:
		r.assignment(s)
	case *ast.IncDecStmt:
		if r.expr(&s.X, nil); r.isMathematical(r.typeOf(s.X)) {
			op := map[token.Token]token.Token{token.INC: token.ADD_ASSIGN, token.DEC: token.SUB_ASSIGN}[s.Tok]
			one := &ast.BasicLit{ValuePos: s.TokPos, Kind: token.INT, Value: "1"}
			*slot, r.changed = &ast.AssignStmt{Lhs: []ast.Expr{s.X}, TokPos: s.TokPos, Tok: op, Rhs: []ast.Expr{one}}, true
		}
	case *ast.DeclStmt:
		r.declaration(s.Decl.(*ast.GenDecl))
	case *ast.ReturnStmt:
		r.assigned(s.Results, mirror.TypesOf(r.results))
	case *ast.SendStmt:
		r.expr(&s.Chan, nil)
		r.expr(&s.Value, elementOf(r.typeOf(s.Chan)))
	case *ast.GoStmt:
		r.arguments(s.Call)
	case *ast.DeferStmt:
		r.arguments(s.Call)
	case *ast.LabeledStmt:
		r.stmt(&s.Stmt)
	case *ast.BlockStmt:
		r.list(s.List)
	default:
		r.control(s)
	}
}

func (r *rewriter) control(s ast.Stmt) {
	switch s := s.(type) {
	case *ast.IfStmt:
		r.stmt(&s.Init)
		r.condition(&s.Cond)
		r.list(s.Body.List)
		r.stmt(&s.Else)
	case *ast.ForStmt:
		r.stmt(&s.Init)
		r.condition(&s.Cond)
		r.stmt(&s.Post)
		r.list(s.Body.List)
	case *ast.RangeStmt:
		r.expr(&s.Key, nil)
		r.expr(&s.Value, nil)
		r.expr(&s.X, nil)
		r.list(s.Body.List)
	case *ast.SwitchStmt:
		r.stmt(&s.Init)
		r.expr(&s.Tag, nil)
		r.list(s.Body.List)
	case *ast.TypeSwitchStmt:
		r.stmt(&s.Init)
		r.stmt(&s.Assign)
		r.list(s.Body.List)
	case *ast.CaseClause:
		for i := range s.List {
			r.condition(&s.List[i])
		}
		r.list(s.Body)
	case *ast.SelectStmt:
		r.list(s.Body.List)
	case *ast.CommClause:
		r.stmt(&s.Comm)
		r.list(s.Body)
	}
}

func (r *rewriter) condition(slot *ast.Expr) {
	if r.expr(slot, nil); r.isFormula(*slot) {
		r.fail((*slot).Pos(), "%s is mathematics, not true or false: p.Equal(q) compares polynomials", r.book.Quote(*slot))
	}
}

func elementOf(t types.Type) types.Type {
	if container, ok := underlying(t).(interface{ Elem() types.Type }); ok {
		return container.Elem()
	}
	return nil
}

func (r *rewriter) declaration(d *ast.GenDecl) {
	for _, spec := range d.Specs {
		spec, ok := spec.(*ast.ValueSpec)
		if !ok {
			continue
		}
		names := make([]ast.Expr, len(spec.Names))
		for i, id := range spec.Names {
			names[i] = id
		}
		if d.Tok == token.CONST {
			r.noteTruncations(names, spec.Values)
		} else {
			r.bind(names, spec.Values, spec.Type == nil)
		}
	}
}

func (r *rewriter) assignment(s *ast.AssignStmt) {
	for i := range s.Lhs {
		if _, isName := s.Lhs[i].(*ast.Ident); !isName {
			r.expr(&s.Lhs[i], nil)
		} else if h := r.helper(s.Lhs[i]); h != nil {
			r.fail(s.Lhs[i].Pos(), "%s is a helper: to use its name for a variable, declare it with :=", h.Name)
		}
	}
	if s.Tok != token.DEFINE && s.Tok != token.ASSIGN && len(s.Lhs) == 1 && len(s.Rhs) == 1 {
		if !r.isMathematical(r.typeOf(s.Lhs[0])) {
			r.expr(&s.Rhs[0], nil)
			return
		}
		// Both sides share one node, so the calls in it are made once.
		right := &ast.ParenExpr{Lparen: s.Rhs[0].Pos(), X: s.Rhs[0], Rparen: s.Rhs[0].End() - 1}
		s.Rhs[0] = &ast.BinaryExpr{X: s.Lhs[0], OpPos: s.TokPos, Op: s.Tok - token.ADD_ASSIGN + token.ADD, Y: right}
		s.Tok, r.changed = token.ASSIGN, true
	}
	r.bind(s.Lhs, s.Rhs, s.Tok == token.DEFINE)
}

// bind rewrites the right side of an assignment. If infer is set, new names take
// their types from it.
func (r *rewriter) bind(left, right []ast.Expr, infer bool) {
	if len(right) == 0 {
		return
	}
	wants := make([]types.Type, len(left))
	for i, e := range left {
		if id, isName := e.(*ast.Ident); !isName || id.Name != "_" && !(infer && r.info.Defs[id] != nil) {
			wants[i] = r.typeOf(e)
		} else if _, selects := right[min(i, len(right)-1)].(*ast.SelectorExpr); selects && r.isCalled(id.Name) {
			wants[i] = anyFunction
		}
	}
	r.assigned(right, wants)
	r.noteTruncations(left, right)
	var given []types.Type
	for _, e := range right {
		if tuple, ok := r.typeOf(e).(*types.Tuple); ok {
			given = append(given, mirror.TypesOf(tuple)...)
		} else {
			given = append(given, r.typeOf(e))
		}
	}
	for i, e := range left {
		if id, isName := e.(*ast.Ident); isName && infer && len(given) == len(left) && r.info.Defs[id] != nil && given[i] != nil {
			r.objectTypes[r.info.Defs[id]] = types.Default(given[i])
		}
	}
}

// assigned rewrites expressions whose values go to places of these types.
func (r *rewriter) assigned(exprs []ast.Expr, wants []types.Type) {
	if len(exprs) == 1 && len(wants) > 1 {
		r.values(&exprs[0], wants)
		return
	}
	for i := range exprs {
		var want types.Type
		if len(exprs) == len(wants) {
			want = wants[i]
		}
		r.expr(&exprs[i], want)
	}
}

// values rewrites an expression in a place that takes several values, or none.
func (r *rewriter) values(slot *ast.Expr, wants []types.Type) {
	if _, isCall := (*slot).(*ast.CallExpr); isCall {
		r.call(slot, len(wants))
	} else {
		r.expr(slot, nil)
	}
}

// expr rewrites an expression in a place that wants one value, of a type that
// may be nil.
func (r *rewriter) expr(slot *ast.Expr, want types.Type) {
	if *slot == nil {
		return
	}
	operands := formula.Operands(slot)
	for _, operand := range operands {
		r.operand(operand, want)
		if _, isName := (*operand).(*ast.Ident); !isName {
			r.exprTypes[*operand] = r.typeOf(*operand) // or each link of a chain would work out all before it
		}
	}
	r.mathematics(slot, operands, want)
}

func (r *rewriter) operand(slot *ast.Expr, want types.Type) {
	switch e := (*slot).(type) {
	case *ast.Ident:
		r.helperValue(slot, want)
	case *ast.CallExpr:
		r.call(slot, 1)
	case *ast.CompositeLit:
		r.literal(e)
	case *ast.FuncLit:
		if signature, ok := r.typeOf(e).(*types.Signature); ok {
			r.function(signature, e.Body)
		}
	case *ast.SelectorExpr:
		if id, ok := e.X.(*ast.Ident); !ok || !isPackage(r.info.Uses[id]) {
			r.expr(&e.X, nil)
			r.transposition(slot, e, want)
		}
	case *ast.IndexExpr:
		r.expr(&e.X, nil)
		r.expr(&e.Index, nil)
	case *ast.SliceExpr:
		for _, part := range []*ast.Expr{&e.X, &e.Low, &e.High, &e.Max} {
			r.expr(part, nil)
		}
	case *ast.TypeAssertExpr:
		r.expr(&e.X, nil)
	case *ast.StarExpr:
		r.expr(&e.X, nil)
	case *ast.UnaryExpr:
		r.expr(&e.X, nil)
	}
}

func isPackage(obj types.Object) bool {
	_, ok := obj.(*types.PkgName)
	return ok
}

func (r *rewriter) literal(lit *ast.CompositeLit) {
	t := underlying(r.typeOf(lit))
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem().Underlying()
	}
	structure, isStruct := t.(*types.Struct)
	for i := range lit.Elts {
		slot, want := &lit.Elts[i], elementOf(t)
		if isStruct && i < structure.NumFields() {
			want = structure.Field(i).Type()
		}
		if pair, keyed := (*slot).(*ast.KeyValueExpr); keyed {
			slot = &pair.Value
			if isStruct {
				want = r.typeOf(pair.Key)
			} else if t != nil {
				r.expr(&pair.Key, nil)
			}
		}
		r.expr(slot, want)
	}
}
