package sos

import (
	"slices"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/gram"
)

// implied gives the inequalities that f stands for, if it is a certificate written by
// hand: with unknown sums of squares sₖ, p ≥ Σ sₖgₖ says that p ≥ 0 where each gₖ ≥ 0.
// An identity is read both ways. Any other inequality stands for itself.
func (f *forAll) implied() (all []*forAll) {
	if f.linear != nil {
		return []*forAll{f}
	}
	p, gs := splitSquares(f.entries[0].p)
	switch {
	case len(gs) == 0 && f.identity:
		return nil
	case len(gs) == 0:
		return []*forAll{f}
	}
	sides := []poly.Coef{poly.IntCoef(1)}
	if f.identity {
		sides = append(sides, poly.IntCoef(-1))
	}
	for _, side := range sides {
		g := &forAll{statement: f.statement, entries: []entry{{p: p.Scale(side)}}}
		g.settings.domain = slices.Clone(f.settings.domain)
		empty := false
		for _, factor := range gs {
			if factor = factor.Scale(side); factor.IsConst() {
				empty = empty || factor.Coef(poly.Monomial{}).Sign() < 0
			} else {
				g.settings.domain = append(g.settings.domain, poly.Condition{Left: factor, Op: poly.GE})
			}
		}
		if !empty {
			all = append(all, g)
		}
	}
	return all
}

// splitSquares writes q as p - Σ sₖgₖ, with as many unknown sums of squares sₖ as
// occur in it that way.
func splitSquares(q poly.Poly) (p poly.Poly, gs []poly.Poly) {
	for _, v := range q.Decisions() {
		unknown, inGram := v.Gram()
		if !inGram || unknown.Entries()[0] != v {
			continue
		}
		basis, entries := unknown.Basis(), unknown.Entries()
		g, divides := cofactor(q, v, basis[0])
		if !divides {
			continue
		}
		rest := q
		for j := range basis {
			for i := range j + 1 {
				count := poly.Int(int(gram.Count(i, j)))
				rest = rest.Sub(poly.Product(count, entries[moi.TriangleIndex(i, j)].Poly(), basis[i], basis[j], g))
			}
		}
		if !slices.ContainsFunc(rest.Decisions(), func(w poly.Var) bool { return slices.Contains(entries, w) }) {
			q, gs = rest, append(gs, g.Neg())
		}
	}
	return q, gs
}

// cofactor gives the g for which the terms of q in v are v·b²·g, if b is a monomial.
func cofactor(q poly.Poly, v poly.Var, b poly.Poly) (g poly.Poly, found bool) {
	m, err := b.Monomial()
	if err != nil {
		return g, false
	}
	var terms []poly.Term
	for _, t := range q.Terms() {
		if rest, divides := t.Monomial.Div(m.Mul(m).Mul(v.Pow(1))); divides {
			terms = append(terms, poly.Term{Coef: t.Coef, Monomial: rest})
		}
	}
	return poly.FromTerms(terms), len(terms) > 0
}
