package sos

import (
	"context"
	"fmt"
	"slices"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
)

// A comparison is a relation between polynomials in the decision variables alone.
type comparison struct{ poly.Condition }

func (c *comparison) Text(s poly.Style) string { return relationOf(c.Condition).Text(s) }
func (c *comparison) polys() []poly.Poly       { return []poly.Poly{c.Left, c.Right} }

// add writes Left - Right in a scalar set. A bound on one variable stays a bound,
// which some bridges need.
func (c *comparison) add(_ context.Context, b *builder) (placed, error) {
	difference := c.Left.Sub(c.Right)
	constant := difference.Coef(poly.Monomial{})
	varying := difference.Sub(poly.Const(constant))
	divisor, op := b.rowUnit(varying), c.Op
	if terms := varying.Terms(); len(terms) == 1 && terms[0].Monomial.Degree() == 1 {
		if divisor = b.scaled(terms[0]).Coef; divisor < 0 && op != poly.EQ {
			op = map[poly.Op]poly.Op{poly.GE: poly.LE, poly.LE: poly.GE}[op]
		}
	}
	bound := -constant.Float() / divisor
	var set moi.Set = moi.EqualTo{Value: bound}
	switch op {
	case poly.GE:
		set = moi.GreaterThan{Lower: bound}
	case poly.LE:
		set = moi.LessThan{Upper: bound}
	}
	return b.place(c, b.function(varying, divisor), set, divisor)
}

// A membership is a vector of expressions in a set.
type membership struct {
	set   moi.Set
	exprs []poly.Poly
}

func (m *membership) polys() []poly.Poly { return m.exprs }

func (m *membership) Text(s poly.Style) string {
	exprs := list(m.exprs, 8, s)
	if len(m.exprs) != 1 {
		exprs = "(" + exprs + ")"
	}
	return fmt.Sprintf(choose(s, "%s in %s", `%s \in \texttt{%s}`), exprs, m.set.Kind())
}

func (m *membership) add(_ context.Context, b *builder) (placed, error) {
	if m.set.Kind().IsScalar() {
		return b.place(m, b.function(m.exprs[0], 1), m.set, 1)
	}
	f, err := b.vector(m.exprs)
	if err != nil {
		return nil, err
	}
	return b.place(m, f, m.set, 1)
}

// A row is a condition that became one constraint of the model, after division.
type row struct {
	index   moi.ConstraintIndex
	divisor float64
}

func (r row) dual(duals [][]float64) []float64 {
	y := slices.Clone(duals[r.index])
	for i := range y {
		y[i] /= r.divisor
	}
	return y
}
