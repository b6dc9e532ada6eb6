package algebra

import "github.com/gosos-lab/gosos/poly"

// Orbits are those of a group on the monomials.
type Orbits interface {
	// Representative takes a term to the one that stands for its orbit, with the sign that relates
	// them. It has the coefficient zero if the orbit holds the term's own negative.
	Representative(poly.Term) poly.Term
}

// Representative gives the term that stands for all those which have the moment of t: its adjoint,
// its rotations under a trace, and its images under a group. An identity between representatives
// says that the means over those classes are equal.
func (a Algebra) Representative(t poly.Term) poly.Term {
	if a.Tracial {
		t = t.Trace()
	}
	if a.Star && !t.Coef.IsZero() {
		switch conj := t.Conj(); {
		case conj.Monomial == t.Monomial && conj.Coef.Sign() != t.Coef.Sign():
			return poly.Term{}
		case conj.Monomial.Compare(t.Monomial) < 0:
			t = conj
		}
	}
	if a.Orbits != nil && !t.Coef.IsZero() {
		return a.Orbits.Representative(t)
	}
	return t
}

// Adjoint gives the terms of the conjugate of p.
func (a Algebra) Adjoint(p []poly.Term) []poly.Term {
	if !a.Star {
		return p
	}
	conj := make([]poly.Term, len(p))
	for i, t := range p {
		conj[i] = t.Conj()
	}
	return conj
}

// HalfDegree is the least order at which m is a product conj(u)·v of elements of the basis, which
// have no conjugates.
func HalfDegree(m poly.Monomial) int {
	var plain, conjugated int
	for _, f := range m.Factors() {
		switch f.Var.Sort() {
		case poly.ComplexSort:
			plain += f.Exp
		case poly.ConjugateSort:
			conjugated += f.Exp
		}
	}
	return max(plain, conjugated, (m.Poly().Degree()+1)/2)
}

// Order is the greatest [HalfDegree] in the polynomials.
func Order(ps ...poly.Poly) (order int) {
	for _, p := range ps {
		order = max(order, (p.Degree()+1)/2)
		if p.HasSort(poly.ComplexSort, poly.ConjugateSort) {
			for _, t := range p.Terms() {
				order = max(order, HalfDegree(t.Monomial))
			}
		}
	}
	return order
}
