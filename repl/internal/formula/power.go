package formula

import (
	"go/ast"
	"go/constant"
	"go/token"
	"reflect"
)

func (c *compiler) power(t *tree) *step {
	base := c.step(t.x)
	if base.number && c.isReal(t.y) {
		return &step{pos: t.pos, typ: polyType, number: true, function: reflect.ValueOf(realPower), operands: []*step{base, c.step(t.y)}}
	}
	if c.isReal(t.y) && !c.isWhole(t.y) || c.hasFraction(t.y) {
		advice := "write sqrt(p) for a square root; for another, take a new variable s with on(s^3 == p)"
		if base.number {
			advice = "write sqrt(2) for a square root, or 2^(1.0/3) for another power"
		}
		given := "a fraction"
		if t.y.operand != nil {
			given = c.Describe(t.y.operand)
		}
		return c.fail(t.y.pos, "an exponent must be an integer, not %s: %s", given, advice)
	}
	var exponent *step
	e := c.integer(t.y, "an exponent")
	if n, isConstant := c.constantInt(t.y); isConstant {
		exponent = &step{typ: intType, constant: reflect.ValueOf(n)}
	} else {
		exponent = c.input(e, t.y.pos, intType)
	}
	if base.number {
		return &step{pos: t.pos, typ: polyType, number: true, function: reflect.ValueOf(numberPower), operands: []*step{base, exponent}}
	}
	return c.apply(t, base, exponent)
}

func (c *compiler) constantInt(t *tree) (int, bool) {
	if t.operand == nil || c.Operand(t.operand).Constant == nil {
		return 0, false
	}
	value := constant.ToInt(c.Operand(t.operand).Constant)
	if value.Kind() != constant.Int {
		return 0, false
	}
	n, fits := constant.Int64Val(value)
	return int(n), fits
}

// isWhole reports whether t is a constant such as 2.0.
func (c *compiler) isWhole(t *tree) bool {
	if t.operand == nil {
		return (t.x == nil || c.isWhole(t.x)) && c.isWhole(t.y)
	}
	_, integral := c.constantInt(t)
	return integral || isInteger(c.Operand(t.operand).Type)
}

// hasFraction reports whether t has a quotient such as 3/2 or 1/n, which nobody means
// to be rounded, as they may n/2.
func (c *compiler) hasFraction(t *tree) bool {
	if t == nil || t.operand != nil {
		return false
	}
	if top, isLiteral := c.literal(t.x); isLiteral && t.op == token.QUO {
		if bottom, isLiteral := c.literal(t.y); isLiteral && bottom != 0 && top%bottom != 0 || !isLiteral && top*top == 1 {
			return true
		}
	}
	return c.hasFraction(t.x) || c.hasFraction(t.y)
}

// literal gives the size of an integer that is written out, perhaps with a sign.
func (c *compiler) literal(t *tree) (int, bool) {
	if t == nil {
		return 0, false
	} else if t.operand == nil && t.x == nil {
		return c.literal(t.y)
	}
	if _, written := t.operand.(*ast.BasicLit); !written {
		return 0, false
	}
	return c.constantInt(t)
}

// isReal reports whether t is made of numbers, not all of them integers.
func (c *compiler) isReal(t *tree) bool {
	numbers, integers := true, true
	t.eachOperand(func(e ast.Expr) {
		typ := c.Operand(e).Type
		numbers, integers = numbers && IsNumber(typ), integers && isInteger(typ)
	})
	return numbers && !integers
}

// integer gives t as an expression in Go's integer arithmetic.
func (c *compiler) integer(t *tree, role string) ast.Expr {
	switch {
	case t.operand != nil:
		if _, integral := c.constantInt(t); !integral && !isInteger(c.Operand(t.operand).Type) {
			c.fail(t.pos, "%s must be an integer, not %s", role, c.Describe(t.operand))
		}
		return t.operand
	case t.x == nil:
		return &ast.UnaryExpr{OpPos: t.pos, Op: t.op, X: c.integer(t.y, role)}
	case t.op == token.XOR:
		return c.Power(t.pos, c.integer(t.x, role), c.integer(t.y, role))
	case t.op.Precedence() <= token.EQL.Precedence():
		c.fail(t.pos, "%s must be an integer, not a condition", role)
	}
	return &ast.BinaryExpr{X: c.integer(t.x, role), OpPos: t.pos, Op: t.op, Y: c.integer(t.y, role)}
}
