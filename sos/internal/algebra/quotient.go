package algebra

import (
	"context"
	"slices"

	"github.com/gosos-lab/gosos/poly"
)

// A Quotient rewrites monomials by exact equalities of one or two terms, such as
// x² = 1, x² = x and xy = 0. They form a Gröbner basis for a graded order, so
// rewriting allows exactly the certificates that multipliers of bounded degree do.
// One from [NewGroebnerQuotient] takes equalities of any length. A nil *Quotient rewrites nothing.
type Quotient struct {
	rules   []rule
	byVar   map[poly.Var][]int // the rules whose lead starts with this variable
	general *groebner
}

// A rule says lead = ratio·tail. Its equality is scale·(lead - ratio·tail).
type rule struct {
	equality     int
	lead, tail   poly.Monomial
	ratio, scale poly.Coef
}

// maxOverlaps bounds the pairs of rules that Buchberger's criterion may examine.
const maxOverlaps = 200_000

// NewQuotient takes those of the equalities h = 0 that are exact binomials. It
// gives nil if there are none, or if they are not plainly a Gröbner basis.
func NewQuotient(equalities []poly.Poly) *Quotient {
	q := &Quotient{byVar: map[poly.Var][]int{}}
	for k, h := range equalities {
		if h.Len() > 2 || h.IsConst() || !h.Exact() {
			continue
		}
		terms := h.Terms()
		slices.SortFunc(terms, func(a, b poly.Term) int { return b.Monomial.Compare(a.Monomial) })
		r := rule{equality: k, lead: terms[0].Monomial, scale: terms[0].Coef}
		if len(terms) == 2 {
			r.tail, r.ratio = terms[1].Monomial, terms[1].Coef.Div(r.scale).Neg()
		}
		first := r.lead.Factors()[0].Var
		q.byVar[first] = append(q.byVar[first], len(q.rules))
		q.rules = append(q.rules, r)
	}
	if len(q.rules) == 0 || !q.confluent() {
		return nil
	}
	return q
}

// NewGroebnerQuotient takes all the equalities h = 0, for polynomials up to a degree. It gives nil
// unless that is cheap, and allows the same certificates as their multipliers.
func NewGroebnerQuotient(ctx context.Context, equalities []poly.Poly, degree int) *Quotient {
	if g := newGroebner(ctx, equalities, degree); g != nil {
		return &Quotient{general: g}
	}
	return nil
}

// confluent is Buchberger's criterion: where two leads overlap, rewriting their
// least common multiple by either must end in the same place.
func (q *Quotient) confluent() bool {
	earlier := map[poly.Var][]rule{}
	overlaps := 0
	for _, r := range q.rules {
		for _, f := range r.lead.Factors() {
			for _, s := range earlier[f.Var] {
				if overlaps++; overlaps > maxOverlaps {
					return false
				}
				common := lcm(r.lead, s.lead)
				c, m := q.normalAfter(r, common)
				d, n := q.normalAfter(s, common)
				if c.Cmp(d) != 0 || (m != n && !c.IsZero()) {
					return false
				}
			}
			earlier[f.Var] = append(earlier[f.Var], r)
		}
	}
	return true
}

func lcm(m, n poly.Monomial) poly.Monomial {
	for _, f := range n.Factors() {
		m = m.Mul(f.Var.Pow(f.Exp - m.Exponent(f.Var)))
	}
	return m
}

// normalAfter gives the exact normal form of m, reached by applying r first.
func (q *Quotient) normalAfter(r rule, m poly.Monomial) (poly.Coef, poly.Monomial) {
	c := poly.IntCoef(1)
	rest, found := m.Div(r.lead)
	for found && !c.IsZero() {
		c, m = c.Mul(r.ratio), rest.Mul(r.tail)
		r, rest, found = q.match(m)
	}
	return c, m
}

// match finds a rule whose lead divides m, and the cofactor.
func (q *Quotient) match(m poly.Monomial) (r rule, rest poly.Monomial, found bool) {
	if q == nil {
		return r, rest, false
	}
	for _, f := range m.Factors() {
		for _, i := range q.byVar[f.Var] {
			if rest, found = m.Div(q.rules[i].lead); found {
				return q.rules[i], rest, true
			}
		}
	}
	return r, rest, false
}

// Has reports whether the equality with this index is one of the rules.
func (q *Quotient) Has(equality int) bool {
	if q == nil || q.general != nil {
		return q != nil
	}
	_, found := slices.BinarySearchFunc(q.rules, equality, func(r rule, k int) int { return r.equality - k })
	return found
}

// Leads lists the leading monomials of the Gröbner basis.
func (q *Quotient) Leads() (leads []poly.Monomial) {
	if q == nil {
		return nil
	}
	for _, r := range q.rules {
		leads = append(leads, r.lead)
	}
	for i := 0; q.general != nil && i < len(q.general.elements); i++ {
		leads = append(leads, q.general.elements[i].lead)
	}
	return leads
}

// appendReduced appends the terms of the normal form of t, none of which is zero.
func (q *Quotient) appendReduced(dst []poly.Term, t poly.Term) []poly.Term {
	switch t = q.rewrite(t, nil); {
	case t.Coef.IsZero():
		return dst
	case q != nil && q.general != nil:
		return q.general.appendNormal(dst, t)
	}
	return append(dst, t)
}

// Normal gives the normal form of a monomial.
func (q *Quotient) Normal(m poly.Monomial) []poly.Term { return q.appendReduced(nil, Element(m)[0]) }

// Divide tells visit multiples of the equalities whose sum is p less its normal form.
func (q *Quotient) Divide(p poly.Poly, visit func(equality int, multiplier poly.Poly)) {
	if q.general != nil {
		q.general.cofactors(p, visit)
		return
	}
	for _, t := range p.Terms() {
		q.rewrite(t, visit)
	}
}

// rewrite applies the rules, and tells visit, if not nil, each multiple of an equality that it takes
// away from t. The coefficient may become zero.
func (q *Quotient) rewrite(t poly.Term, visit func(equality int, multiplier poly.Poly)) poly.Term {
	for !t.Coef.IsZero() {
		r, rest, found := q.match(t.Monomial)
		if !found {
			break
		}
		if visit != nil {
			visit(r.equality, rest.Poly().Scale(t.Coef.Div(r.scale)))
		}
		t = poly.Term{Coef: t.Coef.Mul(r.ratio), Monomial: rest.Mul(r.tail)}
	}
	return t
}
