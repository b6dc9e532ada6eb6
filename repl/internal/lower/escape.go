package lower

import (
	"go/ast"
	"go/token"
	"go/types"
)

// findShared finds the variables that must live on the heap. The node lies in a
// closure, or in none if that is nil.
func (s *source) findShared(node, closure ast.Node) {
	ast.Inspect(node, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			if v, ok := s.code.Uses[n].(*types.Var); ok && closure != nil && !contains(closure, v.Pos()) {
				s.shared[v] = true
			}
		case *ast.FuncLit:
			s.findShared(n.Body, n)
			return false
		case *ast.RangeStmt:
			if s.rangesOverFunction(n) {
				s.findShared(n.X, closure)
				for _, part := range []ast.Node{n.Key, n.Value, n.Body} {
					if part != nil {
						s.findShared(part, n)
					}
				}
				return false
			}
		case *ast.UnaryExpr:
			if n.Op == token.AND {
				s.addressTaken(n.X)
			}
		case *ast.SliceExpr:
			if is[*types.Array](s.typeOf(n.X)) {
				s.addressTaken(n.X)
			}
		case *ast.SelectorExpr:
			if selection := s.code.Selections[n]; selection != nil && selection.Kind() == types.MethodVal {
				if is[*types.Pointer](selection.Obj().(*types.Func).Signature().Recv().Type()) && !is[*types.Pointer](s.typeOf(n.X)) {
					s.addressTaken(n.X)
				}
			}
		}
		return true
	})
}

func contains(n ast.Node, pos token.Pos) bool { return n.Pos() <= pos && pos < n.End() }

// addressTaken shares the variable of which e is a part, if there is one.
func (s *source) addressTaken(e ast.Expr) {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if v, ok := s.code.Uses[e].(*types.Var); ok {
			s.shared[v] = true
		}
	case *ast.SelectorExpr:
		if s.code.Selections[e] != nil && !is[*types.Pointer](s.typeOf(e.X)) {
			s.addressTaken(e.X)
		}
	case *ast.IndexExpr:
		if is[*types.Array](s.typeOf(e.X)) {
			s.addressTaken(e.X)
		}
	}
}

func (s *source) rangesOverFunction(r *ast.RangeStmt) bool {
	return is[*types.Signature](s.typeOf(r.X))
}

// findDefersAndYields reports whether a function defers calls and whether it ranges over functions.
func (s *source) findDefersAndYields(body *ast.BlockStmt) (defers, yields bool) {
	ast.Inspect(body, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.DeferStmt:
			defers = true
		case *ast.RangeStmt:
			yields = yields || s.rangesOverFunction(n)
		case ast.Expr:
			return false
		}
		return true
	})
	return defers, yields
}
