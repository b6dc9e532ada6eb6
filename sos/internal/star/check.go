// Package star admits problems in complex variables, angles and operators: it checks that they have
// a meaning, writes arcs as inequalities, and gives the real form of those that commute.
package star

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
	"github.com/gosos-lab/gosos/sos/internal/problem"
)

// HasOperators reports whether any of the polynomials has one.
func HasOperators(ps ...poly.Poly) bool {
	return slices.ContainsFunc(ps, func(p poly.Poly) bool { return p.HasSort(poly.WordSort, poly.TraceSort) })
}

// SelfAdjoint gives p if it is its own conjugate, and otherwise an error. Inexact coefficients may
// differ by rounding, which is then taken out.
func SelfAdjoint(p poly.Poly) (poly.Poly, error) {
	const rounding = 1e-12
	switch skew := p.Im(); {
	case p.IsReal() || skew.IsZero() || !skew.Exact() && algebra.Norm(skew) <= rounding*algebra.Norm(p):
		return p.Re(), p.Err()
	case HasOperators(p):
		return p, fmt.Errorf("%s is not self-adjoint: its adjoint is %s. re(…) gives the mean of the two", p.Text(problem.Brief), p.Conj().Text(problem.Brief))
	default:
		return p, fmt.Errorf("%s is not real-valued: its imaginary part is %s. Compare re(…) or abs2(…)", p.Text(problem.Brief), skew.Text(problem.Brief))
	}
}

// inequality gives c with self-adjoint sides, or an error if their difference is not.
func inequality(c poly.Condition) (poly.Condition, error) {
	_, err := SelfAdjoint(c.Poly())
	return poly.Condition{Left: c.Left.Re(), Op: c.Op, Right: c.Right.Re()}, err
}

// Conditions gives some that say the same as c, and have self-adjoint sides. An equation has a real
// and an imaginary part.
func Conditions(c poly.Condition) ([]poly.Condition, error) {
	real, err := inequality(c)
	if err != nil && c.Op == poly.EQ {
		return []poly.Condition{real, {Left: c.Left.Im(), Op: c.Op, Right: c.Right.Im()}}, nil
	}
	return []poly.Condition{real}, err
}

// Domain checks the inequalities of a domain, and replaces the two ends of each arc lo ≤ a ≤ hi by
// cos(a - middle) ≥ cos(half the length).
func Domain(given problem.Domain) (d problem.Domain, err error) {
	var ends []poly.Poly
	for _, c := range given {
		if g := c.Poly().Approximate(); g.HasSort(poly.AngleSort) {
			ends = append(ends, g)
			if len(poly.Vars(g)) > 1 || g.Degree() > 1 {
				return nil, fmt.Errorf("%s: outside a sine or a cosine, an angle can only be compared with a number", poly.NewRelation(c).Text(problem.Brief))
			}
			continue
		}
		if c.Op != poly.EQ {
			if c, err = inequality(c); err != nil {
				return nil, err
			}
		}
		d = append(d, c)
	}
	for _, a := range poly.Vars(ends...) {
		switch lo, hi := arc(given, a); {
		case math.IsInf(hi-lo, 0):
			return nil, fmt.Errorf("an arc needs both its ends, as in on(0 <= %s <= math.Pi)", a)
		case lo > hi:
			return nil, fmt.Errorf("the arc of %s is empty: it starts at %.7g and ends at %.7g", a, lo, hi)
		case hi-lo < shortestArc:
			return nil, fmt.Errorf("the arc of %s is shorter than %g, which rounding would blur: put a number in its place with subs", a, shortestArc)
		case hi-lo < 2*math.Pi:
			d = append(d, poly.Condition{Left: a.Poly().Sub(poly.Float((lo + hi) / 2)).Cos(), Op: poly.GE, Right: poly.Float((hi - lo) / 2).Cos()})
		}
	}
	return d, nil
}

// arc gives the ends that a domain sets for an angle, which may be infinite.
func arc(d problem.Domain, a poly.Var) (lo, hi float64) {
	lo, hi = math.Inf(-1), math.Inf(1)
	for _, c := range d {
		g := c.Poly().Approximate()
		slope := g.Coef(a.Pow(1)).Float()
		end := -g.Coef(poly.Monomial{}).Float() / slope
		if slope > 0 || slope < 0 && c.Op == poly.EQ {
			lo = max(lo, end)
		}
		if slope < 0 || slope > 0 && c.Op == poly.EQ {
			hi = min(hi, end)
		}
	}
	return lo, hi
}

// shortestArc keeps the error in the ends of an arc, which is 2⁻⁵² over its length, below 1e-10.
const shortestArc = 1e-5

// Check refuses a condition that no certificate can be sought for.
func Check(f *problem.ForAll) error {
	domain := f.Domain.Polys()
	all := slices.Concat(domain, f.Words, []poly.Poly{f.P})
	has := func(ps []poly.Poly, sorts ...poly.Sort) bool {
		return slices.ContainsFunc(ps, func(p poly.Poly) bool { return p.HasSort(sorts...) })
	}
	switch operators := HasOperators(all...); {
	case poly.Defined(all...) != nil:
		return fmt.Errorf("%s is not a polynomial, so it cannot be used with complex variables, angles or operators", poly.Defined(all...)[0])
	case has(all, poly.AngleSort):
		return errors.New("an angle can only be in a sine or a cosine, or between the ends of an arc")
	case f.Linear != nil:
		return errors.New("a matrix inequality with indeterminates must be real, and so must its domain")
	case operators && has(all, poly.ComplexSort, poly.ConjugateSort):
		return errors.New("operators cannot be mixed with complex variables or angles")
	case operators && (f.Products || f.Matrices != nil):
		return errors.New("products() and matrix domains do not apply to operators, whose products need not be positive")
	case has(slices.Concat(domain, f.Words), poly.TraceSort):
		return errors.New("a trace cannot be in a domain or among the words")
	case has(f.Words, poly.ConjugateSort):
		return errors.New("the words of a basis have no conjugates")
	case !f.P.HasSort(poly.TraceSort):
		return nil
	}
	for _, m := range algebra.Support(f.P) {
		traces, _ := algebra.Split(m, func(v poly.Var) bool { return v.Sort() == poly.TraceSort })
		if traces.Degree() > 1 || m.Poly().HasSort(poly.WordSort) {
			return fmt.Errorf("a claim on traces must be linear in them, with no operator outside one, and this has the term %s", m)
		}
	}
	return nil
}
