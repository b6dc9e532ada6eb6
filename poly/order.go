package poly

import (
	"cmp"
	"slices"
)

// Terms lists the terms as they are written: the highest degree in the
// indeterminates first, and x before y. The order depends on names alone, not on
// which indeterminate was made first. The slice is the caller's.
func (p Poly) Terms() []Term {
	terms := p.terms()
	if len(terms) < 2 {
		return slices.Clone(terms)
	}
	p.body.ordering.Do(func() { p.body.written = p.writtenOrder() })
	out := make([]Term, len(terms))
	for i, k := range p.body.written {
		out[i] = terms[k]
	}
	return out
}

// writtenOrder gives the index in p.terms() of each term as it is written.
func (p Poly) writtenOrder() []int32 {
	terms := p.terms()
	rank := map[Var]uint32{}
	for i, v := range slices.DeleteFunc(Vars(p), Var.IsDecision) {
		rank[v] = uint32(i)
	}
	keys := make([]writtenKey, len(terms))
	for i, t := range terms {
		if i > 0 && sameIndeterminates(t, terms[i-1]) {
			keys[i] = keys[i-1]
		} else {
			keys[i] = newWrittenKey(t.Monomial, rank)
		}
		keys[i].index = i
		_, keys[i].decisions = t.Monomial.Split()
	}
	slices.SortFunc(keys, writtenKey.compare)
	order := make([]int32, len(terms))
	for i, k := range keys {
		order[i] = int32(k.index)
	}
	return order
}

func sameIndeterminates(a, b Term) bool {
	m, _ := a.Monomial.Split()
	n, _ := b.Monomial.Split()
	return m == n
}

// A writtenKey sorts a term without looking up names.
type writtenKey struct {
	index, degree int
	factors       []uint64 // rank, then the complement of the exponent
	decisions     Monomial
}

func newWrittenKey(m Monomial, rank map[Var]uint32) writtenKey {
	m, _ = m.Split()
	factors := make([]uint64, m.size())
	for i := range factors {
		f := m.at(i)
		factors[i] = uint64(rank[f.Var])<<32 | uint64(^uint32(f.Exp))
	}
	slices.Sort(factors)
	return writtenKey{degree: m.indeterminateDegree(), factors: factors}
}

func (a writtenKey) compare(b writtenKey) int {
	if a.degree != b.degree {
		return cmp.Compare(b.degree, a.degree)
	}
	if c := slices.Compare(a.factors, b.factors); c != 0 {
		return c
	}
	m, n := a.decisions, b.decisions
	if c := cmp.Compare(n.Degree(), m.Degree()); c != 0 {
		return c
	}
	for i := range min(m.size(), n.size()) {
		if f, g := m.at(i), n.at(i); f != g {
			return cmp.Or(cmp.Compare(f.Var.id, g.Var.id), cmp.Compare(g.Exp, f.Exp))
		}
	}
	return 0
}

// A Group is the terms that share one Monomial in the indeterminates. Their Coef
// is a polynomial in decision variables alone.
type Group struct {
	Monomial Monomial
	Coef     Poly
}

// Collect reads p as a polynomial in its indeterminates, in the order of [Poly.Terms].
func (p Poly) Collect() []Group {
	var groups []Group
	terms := p.Terms()
	for len(terms) > 0 {
		n := groupLength(terms)
		var shared Monomial
		for i := range n {
			shared, terms[i].Monomial = terms[i].Monomial.Split()
		}
		groups = append(groups, Group{shared, sortedPoly(normalise(terms[:n:n]))})
		terms = terms[n:]
	}
	return groups
}

// groupLength counts the leading terms that have the indeterminates of the first.
func groupLength(terms []Term) int {
	n := 1
	for n < len(terms) && sameIndeterminates(terms[0], terms[n]) {
		n++
	}
	return n
}
