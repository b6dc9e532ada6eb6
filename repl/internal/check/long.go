package check

import (
	"go/ast"

	"golang.org/x/tools/go/ast/astutil"

	"github.com/gosos-lab/gosos/repl/internal/formula"
)

// longExpression is the number of operands from which the operators of an
// expression are hidden from the first run of go/types.
const longExpression = 200

// withoutLongExpressions calls f while each long expression is a mere list of its
// operands, and reports whether there was any. It is probably a pasted polynomial,
// in which go/types would recurse once, and write an error, for each term.
func withoutLongExpressions(decls []ast.Decl, f func()) bool {
	originals := map[ast.Node]ast.Node{}
	replace := func(substitute func(ast.Node) (replacement ast.Node, descend bool)) {
		for _, d := range decls {
			astutil.Apply(d, func(c *astutil.Cursor) bool {
				replacement, descend := substitute(c.Node())
				if replacement != nil {
					c.Replace(replacement)
				}
				return descend
			}, nil)
		}
	}
	replace(func(n ast.Node) (ast.Node, bool) {
		e, ok := n.(ast.Expr)
		if !ok || !formula.IsOperation(e) {
			return nil, true
		}
		operands := formula.Operands(&e)
		if len(operands) < longExpression {
			return nil, true
		}
		list := &ast.CallExpr{Fun: &ast.BadExpr{From: e.Pos()}, Rparen: e.End() - 1}
		for _, operand := range operands {
			list.Args = append(list.Args, *operand)
		}
		originals[list] = e
		return list, false
	})
	f()
	if len(originals) > 0 {
		replace(func(n ast.Node) (ast.Node, bool) { return originals[n], originals[n] == nil })
	}
	return len(originals) > 0
}
