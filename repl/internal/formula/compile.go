package formula

import (
	"context"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"reflect"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/repl/internal/cell"
	"github.com/gosos-lab/gosos/repl/internal/vocab"
)

// An Operand is what the type checker knows about an operand.
type Operand struct {
	Type     reflect.Type
	Constant constant.Value // nil if it is not a constant
	Exact    bool           // whether the constant is meant exactly
}

// A Checker answers the questions of the compiler about the cell.
type Checker interface {
	Operand(e ast.Expr) Operand
	// Describe gives an operand for a message, with its type.
	Describe(e ast.Expr) string
	// Power gives a Go expression that calls IntegerPower.
	Power(pos token.Pos, base, exponent ast.Expr) ast.Expr
	// Coefficient is told each operand that is used as one.
	Coefficient(e ast.Expr)
}

type compiler struct {
	Checker
	operators []vocab.Operator
	formula   Formula
	inputs    map[string]int
	err       *cell.Error // the first
}

// Compile reads e as mathematics. Its value is converted to the type want, if it
// Lifts to it. The error is a *cell.Error.
func Compile(e ast.Expr, want reflect.Type, operators []vocab.Operator, checker Checker) (*Formula, error) {
	c := compiler{Checker: checker, operators: operators, inputs: map[string]int{}}
	root := c.step(parse(e))
	if c.err != nil {
		return nil, c.err
	}
	if want != nil && Lifts(root.typ, want) {
		root = &step{pos: root.pos, typ: want, operands: []*step{root}}
	}
	c.formula.root = root
	return &c.formula, nil
}

func (c *compiler) fail(pos token.Pos, format string, args ...any) *step {
	if c.err == nil {
		c.err = cell.Errorf(cell.TypeError, pos, format, args...)
	}
	return &step{typ: polyType}
}

func (c *compiler) step(t *tree) *step {
	switch t.op {
	case token.ILLEGAL:
		return c.operand(t)
	case token.XOR:
		return c.power(t)
	case token.REM, token.SHL, token.SHR, token.AND, token.OR, token.AND_NOT:
		s := c.input(c.integer(t, "an operand of "+t.op.String()), t.pos, polyType)
		s.number = true
		return s
	case token.QUO:
		return c.divide(t, c.step(t.x), t.y)
	}
	if t.x == nil {
		return c.apply(t, c.step(t.y))
	}
	if t.op.Precedence() == token.EQL.Precedence() {
		return c.compare(t, c.step(t.x), c.step(t.y))
	}
	return c.apply(t, c.step(t.x), c.step(t.y))
}

// divide keeps the factors of a denominator apart, as they were typed: p/(q*r^2) is p/q*(1/r)^2.
// Multiplied out, they would no longer show their signs, or what they share with another denominator.
func (c *compiler) divide(t *tree, above *step, below *tree) *step {
	if above.typ != polyType || !c.isPolynomial(below) || below.x == nil {
		return c.apply(t, above, c.step(below))
	}
	switch below.op {
	case token.MUL:
		return c.divide(t, c.divide(t, above, below.x), below.y)
	case token.XOR:
		if n, isLiteral := c.constantInt(below.y); isLiteral && n > 0 && c.isPolynomial(below.x) {
			inverse := c.divide(t, &step{pos: t.pos, typ: polyType, number: true, constant: reflect.ValueOf(poly.Int(1))}, below.x)
			product := *t
			product.op = token.MUL
			return c.apply(&product, above, c.apply(below, inverse, &step{typ: intType, constant: reflect.ValueOf(n)}))
		}
	}
	return c.apply(t, above, c.step(below))
}

// isPolynomial reports whether t is made of polynomials and numbers, and not of numbers alone.
func (c *compiler) isPolynomial(t *tree) bool {
	some, all := false, true
	t.eachOperand(func(e ast.Expr) {
		typ := c.Operand(e).Type
		some, all = some || typ == polyType, all && (typ == polyType || IsNumber(typ))
	})
	return some && all
}

// compare reads a <= v <= b as a <= v && v <= b where v or b has entries. A Relation
// continues a chain itself, but only from its last entry.
func (c *compiler) compare(t *tree, left, right *step) (s *step) {
	if middle := left.compared; middle != nil && (middle.typ.Kind() == reflect.Slice || right.typ.Kind() == reflect.Slice) {
		both := *t
		both.op = token.LAND
		s = c.apply(&both, left, c.apply(t, middle, right))
	} else {
		s = c.apply(t, left, right)
	}
	s.compared = right
	return s
}

func (c *compiler) operand(t *tree) *step {
	o := c.Operand(t.operand)
	real := IsNumber(o.Type)
	if !real && !IsComplex(o.Type) {
		return c.input(t.operand, t.pos, o.Type)
	}
	c.Coefficient(t.operand)
	if o.Constant == nil {
		s := c.input(t.operand, t.pos, polyType)
		s.number = real
		return s
	}
	p, err := constantPoly(o.Constant, o.Exact)
	if err != nil {
		return c.fail(t.pos, "%v", err)
	}
	return &step{pos: t.pos, typ: polyType, number: real, constant: reflect.ValueOf(p)}
}

// input gives the step that reads a Go expression. Those like x and x[3] are read
// once however often they are written, which keeps a long polynomial cheap.
func (c *compiler) input(e ast.Expr, pos token.Pos, typ reflect.Type) *step {
	key := ""
	if isPlain(e) {
		key = types.ExprString(e)
	}
	i, seen := c.inputs[key]
	if !seen || key == "" {
		i = len(c.formula.Inputs)
		c.inputs[key] = i
		c.formula.Inputs = append(c.formula.Inputs, e)
	}
	return &step{pos: pos, typ: typ, input: i}
}

func isPlain(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.Ident, *ast.BasicLit:
		return true
	case *ast.IndexExpr:
		return isPlain(e.X) && isPlain(e.Index)
	}
	return false
}

// apply chooses the form of an operator.
func (c *compiler) apply(t *tree, operands ...*step) *step {
	for _, converted := range []bool{false, true} {
		for _, operator := range c.operators {
			if operator.Token != t.op {
				continue
			}
			for _, form := range operator.Forms {
				if f := reflect.ValueOf(form); accepts(f.Type(), operands, converted) {
					number := f.Type().Out(0) == polyType && operands[0].number && operands[len(operands)-1].number
					return &step{pos: t.pos, typ: f.Type().Out(0), number: number, function: f, operands: operands}
				}
			}
		}
	}
	if len(operands) == 1 {
		return c.fail(t.pos, "the operator %s is not defined on %s", t.op, c.describe(t.y, operands[0]))
	}
	return c.fail(t.pos, "the operator %s is not defined on %s and %s", t.op, c.describe(t.x, operands[0]), c.describe(t.y, operands[1]))
}

func accepts(form reflect.Type, operands []*step, converted bool) bool {
	first := 0
	if form.In(0) == reflect.TypeFor[context.Context]() {
		first = 1
	}
	if form.NumIn()-first != len(operands) {
		return false
	}
	for i, operand := range operands {
		want := form.In(first + i)
		if !operand.typ.AssignableTo(want) && !(converted && want.Kind() == reflect.Slice && Lifts(operand.typ, want)) {
			return false
		}
	}
	return true
}

func (c *compiler) describe(t *tree, s *step) string {
	switch {
	case t.operand != nil:
		return c.Describe(t.operand)
	case s.number:
		return "a number"
	case s.typ.Name() == "":
		return "a slice"
	}
	return "a " + s.typ.Name()
}
