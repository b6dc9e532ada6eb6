package check

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/repl/internal/formula"
)

var polyType = reflect.TypeFor[poly.Poly]()

// numberArgument reads an argument of a helper as mathematics, where a number is
// wanted and Go would refuse it or mean something else: -3/2, 10^-6, an int for a
// float64, or a constant polynomial. Division between ints for an int stays Go's.
func (r *rewriter) numberArgument(slot *ast.Expr, want types.Type) {
	if basic, ok := underlying(want).(*types.Basic); !ok || r.compiledType(basic) == nil || r.convertPolynomial(slot, want) {
		return
	}
	for _, operand := range formula.Operands(slot) {
		if t := r.operandType(*operand); t == nil || !r.isNumber(t) {
			return
		}
	}
	misread, condition := false, false
	ast.Inspect(*slot, func(n ast.Node) bool {
		e, _ := n.(ast.Expr)
		if b, ok := e.(*ast.BinaryExpr); ok {
			misread = misread || b.Op == token.XOR || isFloat(want) && r.truncates(b)
			if !isFloat(want) && isSignedLiteral(b.X) && isLiteral(b.Y) && r.truncates(b) && !r.warned[b] {
				r.warned[b] = true
				r.warn(b.Pos(), "%s is rounded to an integer by Go's rules, since an integer is wanted here", r.book.Quote(b))
			}
			condition = condition || b.Op.Precedence() <= token.EQL.Precedence()
		}
		return formula.IsOperation(e)
	})
	if t := r.typeOf(*slot); !condition && (misread || isFloat(want) && (t == nil || !types.AssignableTo(t, want))) {
		r.compile(slot, polyType)
		r.convertPolynomial(slot, want)
	}
}

func isFloat(t types.Type) bool {
	basic, ok := underlying(t).(*types.Basic)
	return ok && basic.Info()&(types.IsFloat|types.IsComplex) != 0
}

// convertPolynomial turns a polynomial into the Go number that is wanted, and reports
// whether it has. One that is no such number fails the cell when it is reached.
func (r *rewriter) convertPolynomial(slot *ast.Expr, want types.Type) bool {
	basic, ok := underlying(want).(*types.Basic)
	if !ok || r.compiledType(basic) == nil || r.typeOf(*slot) == nil || r.compiledType(r.typeOf(*slot)) != polyType {
		return false
	}
	var convert any = floatValue
	if basic.Info()&types.IsInteger != 0 {
		convert = wholeValue
	} else if basic.Info()&types.IsComplex != 0 {
		convert = poly.Poly.Complex
	}
	*slot = r.callOf(r.introduce("", r.adapt(convert)), *slot, *slot)
	return true
}

func floatValue(p poly.Poly) (float64, error) {
	if p.Err() == nil && !p.IsNumber() {
		return 0, fmt.Errorf("%.60s is not a number: subs gives the value at a point, and r.Float(t) the solved value of t", p.String())
	}
	return p.Float()
}

func wholeValue(p poly.Poly) (int, error) {
	c := p.Coef(poly.Monomial{}).Rat()
	if p.Err() != nil {
		return 0, p.Err()
	} else if !p.IsConst() || !c.IsInt() || !c.Num().IsInt64() {
		return 0, fmt.Errorf("%.60s is not an int", p.String())
	}
	return int(c.Num().Int64()), nil
}
