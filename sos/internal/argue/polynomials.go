package argue

import (
	"maps"
	"slices"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/internal/logic"
	"github.com/gosos-lab/gosos/poly"
)

func degreeIn(p poly.Poly, x poly.Var) (degree int) {
	for _, t := range p.Terms() {
		degree = max(degree, t.Monomial.Exponent(x))
	}
	return degree
}

// gather splits p by a whole-numbered property of its monomials.
func gather(p poly.Poly, class func(poly.Monomial) int) map[int]poly.Poly {
	terms, parts := map[int][]poly.Term{}, map[int]poly.Poly{}
	for _, t := range p.Terms() {
		k := class(t.Monomial)
		terms[k] = append(terms[k], t)
	}
	for k, list := range terms {
		parts[k] = poly.FromTerms(list)
	}
	return parts
}

// coefficient gives that of xⁿ in p.
func coefficient(p poly.Poly, x poly.Var, n int) poly.Poly {
	var terms []poly.Term
	for _, t := range p.Terms() {
		if t.Monomial.Exponent(x) == n {
			t.Monomial, _ = t.Monomial.Div(x.Pow(n))
			terms = append(terms, t)
		}
	}
	return poly.FromTerms(terms)
}

// pseudoDivide gives bᵏ·p = rest + lambda·h, where b is the leading coefficient of h in x and rest is
// of lower degree in x than h. If b is a number, k is 0.
func pseudoDivide(p, h poly.Poly, x poly.Var) (rest, lambda poly.Poly, k int) {
	n := degreeIn(h, x)
	b := coefficient(h, x, n)
	for d := degreeIn(p, x); d >= n && p.Err() == nil; d = degreeIn(p, x) {
		lead := coefficient(p, x, d).Mul(x.Pow(d - n).Poly())
		if quotient, divides := divide(lead, b); divides {
			lead = quotient
		} else {
			p, lambda, k = p.Mul(b), lambda.Mul(b), k+1
		}
		p, lambda = p.Sub(lead.Mul(h)), lambda.Add(lead)
	}
	return p, lambda, k
}

// divide gives p/q, if that is a polynomial.
func divide(p, q poly.Poly) (quotient poly.Poly, divides bool) {
	if q.IsConst() {
		return p.Div(q), true
	}
	divisor := q.Terms()
	for p.Err() == nil && !p.IsZero() {
		terms := p.Terms()
		m, first := terms[0].Monomial.Div(divisor[0].Monomial)
		if _, last := terms[len(terms)-1].Monomial.Div(divisor[len(divisor)-1].Monomial); !first || !last {
			return quotient, false
		}
		next := m.Poly().Scale(terms[0].Coef.Div(divisor[0].Coef))
		p, quotient = p.Sub(next.Mul(q)), quotient.Add(next)
	}
	return quotient, p.Err() == nil
}

// ratio gives the number r with p = r·q, if there is one.
func ratio(p, q poly.Poly) (r poly.Coef, ok bool) {
	if p.Len() != q.Len() || p.IsZero() {
		return r, false
	}
	lead := q.Terms()[0]
	r = p.Coef(lead.Monomial).Div(lead.Coef)
	return r, p.Equal(q.Scale(r))
}

func sortedKeys(parts map[int]poly.Poly) []int { return slices.Sorted(maps.Keys(parts)) }

// sides lists both sides of the claim, and of each condition of the domain.
func sides(st certificate.Statement) []poly.Poly {
	return append(logic.Sides(st.Claim), logic.Sides(st.Domain...)...)
}
