// Package algebra says how the elements of a basis multiply: as powers or as Chebyshev
// polynomials, possibly modulo equalities, or with an adjoint.
//
// A polynomial in a basis is a [poly.Poly] whose monomials stand for the elements. The
// arithmetic is exact on exact coefficients.
package algebra

import (
	"math"
	"slices"

	"github.com/gosos-lab/gosos/poly"
)

// An Algebra is a rule of multiplication. The zero value multiplies powers.
type Algebra struct {
	// Chebyshev holds the variables for which xⁿ stands for Tₙ(x).
	Chebyshev map[poly.Var]bool
	// Quotient, if not nil, reduces every product.
	Quotient *Quotient
	// Star says that there are complex numbers or operators, and Tracial that only traces count.
	Star, Tracial bool
	// Orbits, if not nil, are those of a group that fixes the problem.
	Orbits  Orbits
	Pairing Pairing
}

// Element gives the terms of the element that m stands for.
func Element(m poly.Monomial) []poly.Term { return []poly.Term{{Coef: poly.IntCoef(1), Monomial: m}} }

// AppendProduct appends the terms of p·q to dst, without merging them.
func (a Algebra) AppendProduct(dst, p, q []poly.Term) []poly.Term {
	for _, s := range p {
		for _, t := range q {
			if a.Pairing != nil {
				var paired bool
				if dst, paired = a.appendPaired(dst, s, t); paired {
					continue
				}
			}
			var product poly.Term
			if a.Star {
				product = s.Mul(t)
			} else {
				product = poly.Term{Coef: s.Coef.Mul(t.Coef), Monomial: s.Monomial.Mul(t.Monomial)}
			}
			if len(a.Chebyshev) > 0 {
				dst = a.appendChebyshev(dst, product, s.Monomial, t.Monomial)
			} else {
				dst = a.Quotient.appendReduced(dst, product)
			}
		}
	}
	return dst
}

// Mul is p·q.
func (a Algebra) Mul(p, q poly.Poly) poly.Poly {
	return poly.FromTerms(a.AppendProduct(nil, p.Terms(), q.Terms()))
}

// appendChebyshev uses 2·Tᵢ·Tⱼ = Tᵢ₊ⱼ + T|ᵢ₋ⱼ| in each variable that m and n share.
func (a Algebra) appendChebyshev(dst []poly.Term, product poly.Term, m, n poly.Monomial) []poly.Term {
	first := len(dst)
	dst = append(dst, product)
	for _, f := range m.Factors() {
		shared := min(f.Exp, n.Exponent(f.Var))
		if shared == 0 || !a.Chebyshev[f.Var] {
			continue
		}
		for k, end := first, len(dst); k < end; k++ {
			dst[k].Coef = dst[k].Coef.Div(poly.IntCoef(2))
			lower, _ := dst[k].Monomial.Div(f.Var.Pow(2 * shared))
			dst = append(dst, poly.Term{Coef: dst[k].Coef, Monomial: lower})
		}
	}
	return dst
}

// FromPowers writes p in the basis. It does not reduce it.
func (a Algebra) FromPowers(p poly.Poly) poly.Poly { return a.convert(p, poly.Poly.ToChebyshev) }

// ToPowers undoes [Algebra.FromPowers].
func (a Algebra) ToPowers(p poly.Poly) poly.Poly { return a.convert(p, poly.Poly.FromChebyshev) }

// convert applies a change of basis to the Chebyshev variables of p alone.
func (a Algebra) convert(p poly.Poly, change func(poly.Poly) poly.Poly) poly.Poly {
	if len(a.Chebyshev) == 0 || p.Err() != nil {
		return p
	}
	var cofactors Index
	var parts [][]poly.Term
	for _, t := range p.Terms() {
		own, rest := Split(t.Monomial, func(x poly.Var) bool { return a.Chebyshev[x] })
		k := cofactors.Add(rest)
		if k == len(parts) {
			parts = append(parts, nil)
		}
		parts[k] = append(parts[k], poly.Term{Coef: t.Coef, Monomial: own})
	}
	var sum poly.Poly
	for k, part := range parts {
		sum = sum.Add(change(poly.FromTerms(part)).Mul(cofactors.Monomials[k].Poly()))
	}
	return sum
}

// Split gives the factors of m whose variables are chosen, and the others.
func Split(m poly.Monomial, chosen func(poly.Var) bool) (own, rest poly.Monomial) {
	for _, f := range m.Factors() {
		if chosen(f.Var) {
			own = own.Mul(f.Var.Pow(f.Exp))
		} else {
			rest = rest.Mul(f.Var.Pow(f.Exp))
		}
	}
	return own, rest
}

// Norm is the largest absolute coefficient of p.
func Norm(p poly.Poly) float64 {
	norm := 0.0
	for _, t := range p.Terms() {
		norm = max(norm, math.Abs(t.Coef.Float()))
	}
	return norm
}

// Support lists the monomials of p.
func Support(p poly.Poly) []poly.Monomial {
	var support []poly.Monomial
	for _, t := range p.Terms() {
		support = append(support, t.Monomial)
	}
	return support
}

// Magnitude adds up the absolute values of some terms at a point.
func Magnitude(terms []poly.Term, at func(poly.Var) float64) (sum float64) {
	for _, t := range terms {
		term := t.Coef.Float()
		for _, f := range t.Monomial.Factors() {
			term *= math.Pow(at(f.Var), float64(f.Exp))
		}
		sum += math.Abs(term)
	}
	return sum
}

// Odd reports whether m changes its sign when some variables do.
func Odd(m poly.Monomial, negated []poly.Var) bool {
	part, _ := Split(m, func(x poly.Var) bool { return slices.Contains(negated, x) })
	return part.Degree()%2 == 1
}
