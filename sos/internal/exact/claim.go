// Package exact finds certificates in rational numbers, and counterexamples.
//
// A semidefinite program gives the Gram matrices whose least eigenvalue is
// largest. If that is positive, they are rounded, corrected so that the identity
// holds exactly, and factored. If it is zero, as it is for a sharp inequality,
// every certificate lies on a face of the cone: the rational part of that face is
// recovered, and the search starts again inside it.
package exact

import (
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/rational"
)

// A Claim says that P ≥ 0 wherever each inequality is ≥ 0 and each equality is 0.
// All its coefficients are exact.
type Claim struct {
	P                        poly.Poly
	Inequalities, Equalities []poly.Poly
}

func (c Claim) all() []poly.Poly {
	return slices.Concat([]poly.Poly{c.P}, c.Inequalities, c.Equalities)
}

// Vars lists the indeterminates of the claim.
func (c Claim) Vars() []poly.Var { return poly.Vars(c.all()...) }

func (c Claim) constrained() bool { return len(c.Inequalities)+len(c.Equalities) > 0 }

// Map gives the claim with f applied to each polynomial.
func (c Claim) Map(f func(poly.Poly) poly.Poly) Claim {
	all := c.all()
	for i, p := range all {
		all[i] = f(p)
	}
	n := 1 + len(c.Inequalities)
	return Claim{all[0], all[1:n:n], all[n:]}
}

// leastOrder is the lowest order of a certificate that can use every constraint.
func (c Claim) leastOrder() int {
	order := 1
	for _, p := range c.all() {
		order = max(order, (p.Degree()+1)/2)
	}
	return order
}

func constant(r *big.Rat) poly.Poly { return poly.Const(poly.RatCoef(r)) }

// primitive writes p as a positive content times a polynomial whose coefficients
// are integers with no common factor.
func primitive(p poly.Poly) (whole poly.Poly, content *big.Rat) {
	var values []*big.Rat
	for _, t := range p.Terms() {
		values = append(values, t.Coef.Rat())
	}
	content = rational.Content(values)
	return p.Div(constant(content)), content
}

func support(p poly.Poly) []poly.Monomial {
	var monomials []poly.Monomial
	for _, t := range p.Terms() {
		monomials = append(monomials, t.Monomial)
	}
	return monomials
}
