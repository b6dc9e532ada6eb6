// Package problem is the statement of a program, with the user's own data and with
// every option resolved. Nothing in it changes once it has been made.
package problem

import (
	"math"
	"slices"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
)

// A Problem is to optimise a polynomial in the decision variables under conditions.
type Problem struct {
	Sense      moi.Sense
	Objective  poly.Poly
	Conditions []Condition
}

// A Condition is a [*Comparison], a [*Membership], a [*ForAll] or a [*Signomial]. Its
// identity is its pointer.
type Condition interface {
	Writable
	// Polys lists the expressions in which its decision variables occur.
	Polys() []poly.Poly
}

// A Comparison is a relation between polynomials in the decision variables alone.
type Comparison struct {
	poly.Condition
	// Rounded says that it was derived from rounded data, though its own coefficients may not show that.
	Rounded bool
}

// A Membership puts a vector of expressions in the decision variables in a set.
type Membership struct {
	Statement Writable
	Set       moi.Set
	Exprs     []poly.Poly
}

// A Signomial says that F is nonnegative everywhere, by a SAGE certificate of a level.
type Signomial struct {
	Statement Writable
	F         poly.Signomial
	Level     int
}

// Text writes the relation.
func (c *Comparison) Text(s poly.Style) string { return poly.NewRelation(c.Condition).Text(s) }

// Text writes the statement.
func (m *Membership) Text(s poly.Style) string { return m.Statement.Text(s) }

// Text writes the statement.
func (f *Signomial) Text(s poly.Style) string { return f.Statement.Text(s) }

// Polys gives the two sides.
func (c *Comparison) Polys() []poly.Poly { return []poly.Poly{c.Left, c.Right} }

// Polys gives the expressions.
func (m *Membership) Polys() []poly.Poly { return m.Exprs }

// Polys gives the coefficients.
func (f *Signomial) Polys() (coefs []poly.Poly) {
	for _, t := range f.F.Terms() {
		coefs = append(coefs, t.Coef)
	}
	return coefs
}

// Polys lists the objective and the expressions of every condition.
func (p *Problem) Polys() []poly.Poly {
	all := []poly.Poly{p.Objective}
	for _, c := range p.Conditions {
		all = append(all, c.Polys()...)
	}
	return all
}

// Unknowns lists the decision variables, with the whole matrix of each unknown sum of
// squares that has an entry among them, and then those matrices.
func (p *Problem) Unknowns() (vars []poly.Var, grams []poly.UnknownGram) {
	seen := map[poly.UnknownGram]bool{}
	for _, v := range poly.Vars(p.Polys()...) {
		switch g, inGram := v.Gram(); {
		case inGram && !seen[g]:
			seen[g], grams, vars = true, append(grams, g), append(vars, g.Entries()...)
		case !inGram && v.IsDecision():
			vars = append(vars, v)
		}
	}
	return vars, grams
}

// ForAlls lists the conditions that quantify over indeterminates by polynomials.
func (p *Problem) ForAlls() (all []*ForAll) {
	for _, c := range p.Conditions {
		if f, is := c.(*ForAll); is {
			all = append(all, f)
		}
	}
	return all
}

// Degree is the highest degree in the decision variables.
func (p *Problem) Degree() (degree int) {
	for _, e := range p.Polys() {
		degree = max(degree, e.DecisionDegree())
	}
	return degree
}

// Slack gives the g of g ≥ 0, or the h of h = 0. Each side is taken at its binary value
// first, so that the difference is not rounded.
func Slack(c poly.Condition) poly.Poly {
	return poly.Condition{Left: c.Left.Rational(), Op: c.Op, Right: c.Right.Rational()}.Poly()
}

// RoundingError is the relative error that a rounded coefficient is taken to have: that of a
// few dozen operations in float64.
const RoundingError = 0x1p-46

// Noise is the relative error of a sum of rounded terms, most of whose errors cancel.
const Noise = 0x1p-51

// Rounded reports whether any of the polynomials has [RoundedTerms].
func Rounded(ps ...poly.Poly) bool {
	return slices.ContainsFunc(ps, func(p poly.Poly) bool { return len(RoundedTerms(p)) > 0 })
}

// RoundedTerms lists those whose coefficient is a float64 that has probably been rounded. A whole
// number, or one as short as 0.5, is taken to be meant exactly, unless it is lost beside the others.
func RoundedTerms(p poly.Poly) []poly.Term {
	const shortBits, wholeBelow = 40, 0x1p50
	if p.Exact() {
		return nil
	}
	noise := RoundingError * algebra.Norm(p)
	return slices.DeleteFunc(p.Terms(), func(t poly.Term) bool {
		size := math.Abs(t.Coef.Float())
		fraction, _ := math.Frexp(size)
		_, rest := math.Modf(math.Ldexp(fraction, shortBits))
		return t.Coef.Exact() || size == math.Trunc(size) && size < wholeBelow || rest == 0 && size > noise && size < wholeBelow
	})
}

// Quantified reports whether some condition holds for all values of its indeterminates.
func (p *Problem) Quantified() bool {
	return slices.ContainsFunc(p.Conditions, func(c Condition) bool {
		_, isForAll := c.(*ForAll)
		_, isSignomial := c.(*Signomial)
		return isForAll || isSignomial
	})
}
