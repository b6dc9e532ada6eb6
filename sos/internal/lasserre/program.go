package lasserre

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/bridges"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/relax"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// A translation writes a program that is not convex as a polynomial on a domain.
type translation struct {
	names    map[string]bool
	vars     []poly.Poly // the decision variables
	images   []poly.Poly // an indeterminate for each
	domain   problem.Domain
	integers []poly.Poly
}

// Translate gives the question that a program without for-all conditions asks, with its
// objective negated for a maximum, and the indeterminate of each decision variable.
func Translate(ctx context.Context, p *problem.Problem, shape problem.Shape) (Question, map[poly.Var]poly.Var, error) {
	t := &translation{names: map[string]bool{}}
	unknowns, grams := p.Unknowns()
	images := map[poly.Var]poly.Var{}
	for _, v := range unknowns {
		x := t.fresh(v.String())
		t.vars, t.images, images[v] = append(t.vars, v.Poly()), append(t.images, x), x.Indeterminates()[0]
	}
	var err error
	for _, g := range grams {
		err = errors.Join(err, t.member(ctx, moi.PositiveSemidefiniteConeTriangle{Side: len(g.Basis())}, t.all(poly.AsPolys(g.Entries())...)))
	}
	for _, c := range p.Conditions {
		switch sides := t.all(c.Polys()...); c := c.(type) {
		case *problem.Comparison:
			t.domain = append(t.domain, poly.Condition{Left: sides[0], Op: c.Op, Right: sides[1]})
		case *problem.Membership:
			err = errors.Join(err, t.member(ctx, c.Set, sides))
		}
	}
	if err == nil {
		err = t.listIntegers()
	}
	q := Question{F: t.all(p.Objective)[0], Domain: t.domain, Shape: shape}
	if p.Sense == moi.Maximize {
		q.F = q.F.Neg()
	}
	return q, images, err
}

// fresh gives a new indeterminate, with this name if that can be.
func (t *translation) fresh(name string) poly.Poly {
	for k := len(t.names); t.names[name] || poly.Indeterminate(name).Err() != nil; k++ {
		name = fmt.Sprintf("v%d", k)
	}
	t.names[name] = true
	return poly.Indeterminate(name)
}

func (t *translation) all(ps ...poly.Poly) []poly.Poly {
	images := make([]poly.Poly, len(ps))
	for i, p := range ps {
		images[i] = p.Subs(t.vars, t.images)
	}
	return images
}

func (t *translation) atLeastZero(ps ...poly.Poly) {
	for _, p := range ps {
		t.domain = append(t.domain, poly.Condition{Left: p, Op: poly.GE})
	}
}

// member adds the conditions under which e lies in a set.
func (t *translation) member(ctx context.Context, set moi.Set, e []poly.Poly) error {
	if box, is := moi.Box(set); is {
		for i := range e {
			t.domain = append(t.domain, relax.Bounds(e[i], box.Lower[i], box.Upper[i])...)
		}
		return nil
	}
	switch set := set.(type) {
	case moi.Integer, moi.ZeroOne:
		x := e[0]
		if _, err := x.Var(); err != nil {
			x = t.fresh("")
			t.domain = append(t.domain, poly.Condition{Left: x, Op: poly.EQ, Right: e[0]})
		}
		t.integers = append(t.integers, x)
		if set == moi.Set(moi.ZeroOne{}) {
			t.domain = append(t.domain, relax.Bounds(x, 0, 1)...)
		}
	case moi.SecondOrderCone:
		t.atLeastZero(e[0], e[0].Pow(2).Sub(poly.Dot(e[1:], e[1:])))
	case moi.RotatedSecondOrderCone:
		t.atLeastZero(e[0], e[1], poly.Product(poly.Int(2), e[0], e[1]).Sub(poly.Dot(e[2:], e[2:])))
	case moi.PositiveSemidefiniteConeTriangle:
		return t.minors(ctx, set.Side, e)
	default:
		return t.bridge(ctx, set, e)
	}
	return nil
}

// minors asks that every principal minor of a symmetric matrix be nonnegative.
func (t *translation) minors(ctx context.Context, side int, triangle []poly.Poly) error {
	const largest = 4
	if side > largest {
		return fmt.Errorf("the program is not convex, so a matrix inequality may have at most %d rows, and one has %d", largest, side)
	}
	for subset := 1; subset < 1<<side; subset++ {
		var part poly.Matrix
		for i := range side {
			var row []poly.Poly
			for j := range side {
				if (subset>>i)&(subset>>j)&1 == 1 {
					row = append(row, triangle[moi.TriangleIndex(i, j)])
				}
			}
			if row != nil {
				part = append(part, row)
			}
		}
		det, err := part.Det(ctx)
		if err != nil {
			return err
		}
		t.atLeastZero(det)
	}
	return nil
}

// bridge has the bridges rewrite any other set in those above.
func (t *translation) bridge(ctx context.Context, set moi.Set, e []poly.Poly) error {
	var m moi.Model
	rows, _ := moi.Rows(m.AddVariables(len(e)))
	var f moi.Function = rows
	if set.Kind().IsScalar() {
		f = rows[0]
	}
	if _, err := m.AddConstraint(f, set); err != nil {
		return err
	}
	bridged, err := bridges.Full(polynomialSets{}).Reformulate(ctx, &m)
	if err != nil {
		return fmt.Errorf("the program is not convex, so it needs polynomial constraints alone: %w", err)
	}
	for len(e) < bridged.Model.NumVariables() {
		e = append(e[:len(e):len(e)], t.fresh(""))
	}
	for _, c := range bridged.Model.Constraints() {
		rows, _ := moi.Rows(c.Function)
		images := make([]poly.Poly, len(rows))
		for i, row := range rows {
			images[i] = poly.Float(row.Constant)
			for _, term := range row.Terms {
				images[i] = images[i].Add(e[term.Var].Scale(poly.FloatCoef(term.Coef)))
			}
		}
		if err := t.member(ctx, c.Set, images); err != nil {
			return err
		}
	}
	return nil
}

// listIntegers makes each integer a root of a product.
func (t *translation) listIntegers() error {
	const mostValues = 12
	for k, c := range t.domain { // 0.1·a ≤ 0.3 is meant to allow 3
		g := problem.Slack(c)
		continuous := func(v poly.Var) bool { return !slices.ContainsFunc(t.integers, v.Poly().Equal) }
		if c.Op != poly.EQ && problem.Rounded(c.Left, c.Right) && !slices.ContainsFunc(g.Indeterminates(), continuous) {
			t.domain[k] = poly.Condition{Left: g, Op: poly.GE, Right: poly.Const(g.Coef(poly.Monomial{}).Abs().Mul(scale.Exactly(-problem.RoundingError)))}
		}
	}
	box := scale.Enclose(t.domain)
	for _, x := range t.integers {
		limits := box.Of(x.Indeterminates()[0])
		if !(limits.Hi-limits.Lo < mostValues) {
			return fmt.Errorf("the program is not convex, so the integer %s needs bounds that leave it at most %d values", x, mostValues)
		}
		product := poly.Int(1)
		for k := range max(0, int(math.Floor(limits.Hi)-math.Ceil(limits.Lo))+1) {
			product = product.Mul(x.Sub(poly.Const(scale.Exactly(math.Ceil(limits.Lo) + float64(k)))))
		}
		t.domain = append(t.domain, poly.Condition{Left: product, Op: poly.EQ})
	}
	return nil
}

// polynomialSets stands for a solver that takes the sets that polynomials describe.
type polynomialSets struct{ moi.Optimizer }

func (polynomialSets) Name() string { return "the moment hierarchy" }

func (polynomialSets) Supports(n moi.Node) bool {
	switch n.Set {
	case "Reals", "":
		return true
	case "Zeros", "Nonnegatives", "EqualTo", "GreaterThan", "LessThan", "Integer", "ZeroOne",
		"SecondOrderCone", "RotatedSecondOrderCone", "PositiveSemidefiniteConeTriangle":
		return n.Function == moi.KindScalarAffine || n.Function == moi.KindVectorAffine
	}
	return false
}
