package hint

import (
	"go/ast"
	"go/token"
)

// NotAPower is the warning for each place that Powers finds.
const NotAPower = "between integers ^ is Go's exclusive or, not a power: write n*n, 1<<k, 1e6 or math.Pow(a, b)"

// Powers finds the exclusive ors that look like powers: 2^k, 10^k and n^2. The
// powers of mathematics must already have been rewritten.
func Powers(node ast.Node) (operators []token.Pos) {
	for n := range ast.Preorder(node) {
		if e, ok := n.(*ast.BinaryExpr); ok && e.Op == token.XOR {
			base, exponent := literalBeside(e.X, true), literalBeside(e.Y, false)
			if base == "2" || base == "10" || exponent == "2" {
				operators = append(operators, e.OpPos)
			}
		}
	}
	return operators
}

// literalBeside gives the literal with which e ends or starts, if it has one there.
func literalBeside(e ast.Expr, atEnd bool) string {
	for {
		switch x := e.(type) {
		case *ast.BasicLit:
			return x.Value
		case *ast.BinaryExpr:
			if e = x.X; atEnd {
				e = x.Y
			}
		default:
			return ""
		}
	}
}
