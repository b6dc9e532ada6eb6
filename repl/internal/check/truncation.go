package check

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"github.com/gosos-lab/gosos/repl/internal/cell"
)

// noteTruncations remembers the names whose values come from a division like 1/3,
// which Go rounds to an integer.
func (r *rewriter) noteTruncations(names, values []ast.Expr) {
	if len(names) != len(values) {
		return
	}
	for i, name := range names {
		id, ok := name.(*ast.Ident)
		if !ok || r.info.ObjectOf(id) == nil {
			continue
		}
		if division := r.truncation(values[i]); division != nil {
			r.truncations[r.info.ObjectOf(id).Pos()] = division
		} else {
			delete(r.truncations, r.info.ObjectOf(id).Pos())
		}
	}
}

// truncation finds a truncated constant division on which the value of e depends.
func (r *rewriter) truncation(e ast.Expr) (found *ast.BinaryExpr) {
	ast.Inspect(e, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			if obj := r.info.Uses[n]; obj != nil && found == nil {
				found = r.truncations[obj.Pos()]
			}
		case *ast.BinaryExpr:
			if found == nil && r.truncates(n) {
				found = n
			}
		case *ast.IndexExpr:
			if found == nil {
				found = r.truncation(n.X)
			}
			return false
		case *ast.CallExpr:
			return r.syntheticOf(n) == nil && r.isNumber(r.typeOf(n))
		case *ast.FuncLit, *ast.SliceExpr:
			return false
		}
		return found == nil
	})
	return found
}

func (r *rewriter) truncates(e *ast.BinaryExpr) bool {
	if e.Op != token.QUO {
		return false
	}
	integer := func(e ast.Expr) constant.Value {
		value, t := r.constantOf(e)
		if basic, ok := underlying(t).(*types.Basic); !ok || value == nil || basic.Info()&types.IsInteger == 0 || value.Kind() != constant.Int {
			return nil
		}
		return value
	}
	x, y := integer(e.X), integer(e.Y)
	return x != nil && y != nil && constant.Sign(y) != 0 && constant.Sign(constant.BinaryOp(x, token.REM, y)) != 0
}

// Coefficient warns if a truncated division reaches a polynomial.
func (r *rewriter) Coefficient(e ast.Expr) {
	if division := r.truncation(e); division != nil {
		r.warn(e.Pos(), "%s was rounded to an integer by Go's rules before it reached this polynomial; Poly(%[1]s) is the exact fraction", r.book.Quote(division))
	}
}

// Exponent warns of an exponent like 1/2.
func (r *rewriter) Exponent(e ast.Expr) {
	if division, ok := e.(*ast.BinaryExpr); ok && isLiteral(division.X) && r.truncates(division) {
		r.warn(e.Pos(), "the exponent %s is rounded to an integer by Go's rules", r.book.Quote(division))
	}
}

func (c *checker) warn(pos token.Pos, format string, args ...any) {
	w := cell.Errorf(cell.Warning, pos, format, args...)
	if !slices.ContainsFunc(c.unit.Warnings, func(old *cell.Error) bool { return old.Message == w.Message }) {
		c.unit.Warnings = append(c.unit.Warnings, w)
	}
}
