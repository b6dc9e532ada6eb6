package check

import (
	"go/ast"
	"go/types"
	"reflect"

	"github.com/gosos-lab/gosos/poly"
)

// transposition reads A.T as the transpose, unless it is wanted as a method.
func (r *rewriter) transposition(slot *ast.Expr, e *ast.SelectorExpr, want types.Type) {
	t := r.typeOf(e.X)
	if _, asMethod := underlying(want).(*types.Signature); asMethod || e.Sel.Name != "T" || t == nil || r.info.Types[e.X].IsType() || !r.isMathematical(t) && !r.isArrayArithmetic(e, t) {
		return
	}
	if own := r.member(e); own != nil && !isOwn(own.Pkg()) { // a method of the cell's own type
		return
	}
	if form := r.match(r.helpers[r.predeclared("transpose")].Forms, []types.Type{t}, false); form != nil {
		*slot = r.callOf(r.introduce("", r.adapt(form)), e, e.X)
	}
}

// keptMethod lets f() stand for f := A.T in a cell that could not know that f would be
// called, and so made it the transpose itself.
func (r *rewriter) keptMethod(call *ast.CallExpr) {
	id, isName := ast.Unparen(call.Fun).(*ast.Ident)
	if !isName || len(call.Args) > 0 || r.info.Types[call.Fun].IsType() || r.typeOf(id) == nil || r.compiledType(r.typeOf(id)) != reflect.TypeFor[poly.Matrix]() {
		return
	}
	r.warn(id.Pos(), "%s is a matrix, not a method: A.T is the transpose of A as it was then, and needs no ( )", id.Name)
	method := func(m poly.Matrix) func() (poly.Matrix, error) {
		return func() (poly.Matrix, error) { return poly.NewMatrix(m) }
	}
	call.Fun = r.callOf(r.introduce("", r.adapt(method)), id, id)
}

// anyFunction is what the place of a function that is called wants.
var anyFunction = types.NewSignatureType(nil, nil, nil, nil, nil, false)

// isCalled reports whether the cell calls a name, as after f := A.T.
func (r *rewriter) isCalled(name string) bool {
	for n := range ast.Preorder(&ast.BlockStmt{List: r.unit.Stmts}) {
		if call, ok := n.(*ast.CallExpr); ok {
			if id, ok := call.Fun.(*ast.Ident); ok && id.Name == name {
				return true
			}
		}
	}
	return false
}
