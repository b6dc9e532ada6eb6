// Package ring is the floating-point polynomial arithmetic under a certificate:
// in powers or in Chebyshev polynomials, and possibly modulo binomial equalities.
package ring

import (
	"math"

	"github.com/gosos-lab/gosos/poly"
)

// A Term is Coef times the basis element that Monomial stands for.
type Term struct {
	Coef     float64
	Monomial poly.Monomial
}

// A Poly is a sum of terms, in no particular order.
type Poly []Term

// One gives the constant 1.
func One() Poly { return Poly{{Coef: 1}} }

// FromPoly rounds the coefficients of p.
func FromPoly(p poly.Poly) Poly {
	terms := p.Terms()
	out := make(Poly, len(terms))
	for i, t := range terms {
		out[i] = Term{t.Coef.Float(), t.Monomial}
	}
	return out
}

// Poly gives the polynomial with the terms of p, each monomial read as a power.
func (p Poly) Poly() poly.Poly {
	terms := make([]poly.Term, len(p))
	for i, t := range p {
		terms[i] = poly.Term{Coef: poly.FloatCoef(t.Coef), Monomial: t.Monomial}
	}
	return poly.FromTerms(terms)
}

// Norm is the largest absolute coefficient.
func (p Poly) Norm() float64 {
	norm := 0.0
	for _, t := range p {
		norm = max(norm, math.Abs(t.Coef))
	}
	return norm
}

// Scale is c·p.
func (p Poly) Scale(c float64) Poly {
	out := make(Poly, len(p))
	for i, t := range p {
		out[i] = Term{c * t.Coef, t.Monomial}
	}
	return out
}

// Support lists the monomials of p.
func (p Poly) Support() []poly.Monomial {
	support := make([]poly.Monomial, len(p))
	for i, t := range p {
		support[i] = t.Monomial
	}
	return support
}

// Merge adds up the terms that share a monomial and drops zeros, in place.
func (p Poly) Merge() Poly {
	if len(p) == 1 && p[0].Coef != 0 {
		return p
	}
	var index Index
	merged := p[:0]
	for _, t := range p {
		if i := index.Add(t.Monomial); i < len(merged) {
			merged[i].Coef += t.Coef
		} else {
			merged = append(merged, t)
		}
	}
	kept := merged[:0]
	for _, t := range merged {
		if t.Coef != 0 {
			kept = append(kept, t)
		}
	}
	return kept
}

// A Ring says how basis elements multiply. The zero value multiplies powers.
type Ring struct {
	// Chebyshev holds the variables for which xⁿ stands for Tₙ(x).
	Chebyshev map[poly.Var]bool
	// Quotient, if not nil, reduces every product.
	Quotient *Quotient
}

// AppendProduct appends the terms of a·b to dst, without merging them.
func (r Ring) AppendProduct(dst, a, b Poly) Poly {
	for _, s := range a {
		for _, t := range b {
			if len(r.Chebyshev) > 0 {
				dst = r.appendChebyshev(dst, s, t)
			} else if u := r.Quotient.Reduce(Term{s.Coef * t.Coef, s.Monomial.Mul(t.Monomial)}); u.Coef != 0 {
				dst = append(dst, u)
			}
		}
	}
	return dst
}

// Mul is a·b.
func (r Ring) Mul(a, b Poly) Poly { return r.AppendProduct(nil, a, b).Merge() }

// appendChebyshev uses 2·Tᵢ·Tⱼ = Tᵢ₊ⱼ + T|ᵢ₋ⱼ| in each variable that s and t share.
func (r Ring) appendChebyshev(dst Poly, s, t Term) Poly {
	first := len(dst)
	dst = append(dst, Term{s.Coef * t.Coef, s.Monomial.Mul(t.Monomial)})
	for _, f := range s.Monomial.Factors() {
		shared := min(f.Exp, t.Monomial.Exponent(f.Var))
		if shared == 0 || !r.Chebyshev[f.Var] {
			continue
		}
		drop := f.Var.Pow(2 * shared)
		for k, end := first, len(dst); k < end; k++ {
			dst[k].Coef /= 2
			lower, _ := dst[k].Monomial.Div(drop)
			dst = append(dst, Term{dst[k].Coef, lower})
		}
	}
	return dst
}

// An Index numbers monomials in the order in which they are added. The zero
// value is empty.
type Index struct {
	Monomials []poly.Monomial
	position  map[poly.Monomial]int
}

// shortIndex is the length up to which a scan is faster than a map.
const shortIndex = 12

// Add gives the number of m, which is the next one if m is new.
func (x *Index) Add(m poly.Monomial) int {
	if i, known := x.Find(m); known {
		return i
	}
	x.Monomials = append(x.Monomials, m)
	if n := len(x.Monomials); n > shortIndex {
		if x.position == nil {
			x.position = map[poly.Monomial]int{}
		}
		for i := len(x.position); i < n; i++ {
			x.position[x.Monomials[i]] = i
		}
	}
	return len(x.Monomials) - 1
}

// Find gives the number of m, if it has one.
func (x *Index) Find(m poly.Monomial) (int, bool) {
	if x.position != nil {
		i, known := x.position[m]
		return i, known
	}
	for i, n := range x.Monomials {
		if n == m {
			return i, true
		}
	}
	return 0, false
}

// Len counts the monomials.
func (x *Index) Len() int { return len(x.Monomials) }
