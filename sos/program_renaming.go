package sos

import (
	"cmp"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/ring"
)

// A renaming is an exact affine change of some decision variables. Each new one
// keeps the symbol of an old one.
type renaming map[poly.Var]poly.Poly

func (r renaming) apply(p poly.Poly) poly.Poly {
	if len(r) == 0 {
		return p
	}
	var vars, values []poly.Poly
	for _, v := range p.Decisions() {
		if value, renamed := r[v]; renamed {
			vars, values = append(vars, v.Poly()), append(values, value)
		}
	}
	if len(vars) == 0 {
		return p
	}
	return p.Rational().Subs(vars, values)
}

// rename changes the decision variables whose meaning makes for bad conditioning.
func (p *program) rename(g framing) {
	fixed := map[poly.Var]bool{}
	for _, c := range p.conditions {
		switch c.(type) {
		case *forAll, *comparison:
		default:
			for _, v := range poly.Vars(c.polys()...) {
				fixed[v] = true
			}
		}
	}
	p.renaming = renaming{}
	// An unknown takes the Chebyshev basis of its widest domain, which is small on the others.
	widestFirst := func(e, f *forAll) int { return cmp.Compare(g[f].logVolume(), g[e].logVolume()) }
	for _, f := range slices.SortedStableFunc(slices.Values(p.forAlls), widestFirst) {
		switch {
		case f.linear != nil || !f.margin.IsZero():
		case f.settings.basis == Chebyshev:
			p.renaming.toChebyshev(f, g[f], fixed)
		case !g[f].shifted():
			p.renaming.absorb(f, g[f], fixed)
		}
	}
	p.objective.f = p.renaming.apply(p.objective.f)
	for _, c := range p.conditions {
		switch c := c.(type) {
		case *forAll:
			c.entries = slices.Clone(c.entries)
			for i := range c.entries {
				c.entries[i].p = p.renaming.apply(c.entries[i].p)
			}
		case *comparison:
			c.Left, c.Right = p.renaming.apply(c.Left), p.renaming.apply(c.Right)
		}
	}
}

// An owner is a decision variable that occurs in one term: coef·unknown·monomial.
type owner struct {
	unknown  poly.Var
	monomial poly.Monomial
	coef     poly.Coef // exact
}

// owners lists at most one for each monomial of p, among the variables that are
// not fixed and not in the matrix of an unknown sum of squares.
func owners(p poly.Poly, fixed map[poly.Var]bool) (list []owner) {
	terms := p.Terms()
	uses := map[poly.Monomial]int{}
	for _, t := range terms {
		_, unknown := t.Monomial.Split()
		uses[unknown]++
	}
	var owned ring.Index
	for _, t := range terms {
		m, unknown := t.Monomial.Split()
		if unknown.Degree() == 0 || uses[unknown] > 1 || !t.Coef.Finite() {
			continue
		}
		v := unknown.Factors()[0].Var
		if _, inGram := v.Gram(); !inGram && !fixed[v] && owned.Add(m) == len(list) {
			list = append(list, owner{v, m, poly.RatCoef(t.Coef.Rat())})
		}
	}
	return list
}

// toChebyshev turns the unknown coefficients of powers in f into unknown
// coefficients of Chebyshev polynomials. The change is triangular: a power becomes a
// Chebyshev polynomial if each of that one's terms has an unknown.
func (r renaming) toChebyshev(f *forAll, fr frame, fixed map[poly.Var]bool) {
	list := owners(f.entries[0].p, fixed)
	byMonomial := map[poly.Monomial]owner{}
	for _, o := range list {
		byMonomial[o.monomial], fixed[o.unknown] = o, true
	}
	unowned := func(t poly.Term) bool { return byMonomial[t.Monomial].coef.IsZero() }
	for _, o := range list {
		column := fr.undo(o.monomial.Poly().FromChebyshev()).Terms()
		if slices.ContainsFunc(column, unowned) {
			column = o.monomial.Poly().Terms()
		}
		for _, t := range column {
			old := byMonomial[t.Monomial]
			r[old.unknown] = r[old.unknown].Add(o.unknown.Poly().Scale(t.Coef.Div(old.coef)))
		}
	}
}

// absorb shifts each decision variable that alone multiplies a monomial of f by that
// monomial's given coefficient, if that dwarfs the others. In p + 10⁹ >= t, the rest
// of p would be lost beside it.
func (r renaming) absorb(f *forAll, fr frame, fixed map[poly.Var]bool) {
	const dwarfs = 1024
	p, rest := f.entries[0].p, 0.0
	for _, t := range f.columns()[0] {
		rest = max(rest, math.Abs(t.Coef)*fr.stretch(t.Monomial))
	}
	for _, o := range owners(p, fixed) {
		if given := p.Coef(o.monomial); rest > 0 && math.Abs(given.Float())*fr.stretch(o.monomial) > dwarfs*rest && given.Finite() {
			r[o.unknown], fixed[o.unknown] = o.unknown.Poly().Sub(poly.Const(poly.RatCoef(given.Rat()).Div(o.coef))), true
		}
	}
}
