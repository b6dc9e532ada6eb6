package certificate

import (
	"slices"

	"github.com/gosos-lab/gosos/internal/logic"
	"github.com/gosos-lab/gosos/poly"
)

// A signSet has the signs that a polynomial may still have.
type signSet int

const (
	negative signSet = 1 << iota
	null
	positive
)

var allowed = map[poly.Op]signSet{poly.GE: null | positive, poly.GT: positive, poly.EQ: null, poly.NE: negative | positive}

// A fact compares p with 0, or else says that some polynomials are not all zero.
type fact struct {
	id         int
	p          poly.Poly
	op         poly.Op
	monic      poly.Poly // p over its first coefficient
	sign       int       // of that coefficient
	notAllZero []poly.Poly
}

type facts []fact

func (c *checker) monic(p poly.Poly) (_ poly.Poly, sign int) {
	if p.IsZero() {
		return p, 1
	}
	const overhead = 50 // in products
	c.spend(overhead + 4*p.Len())
	lead := p.Terms()[0].Coef
	return c.mul(p, poly.Const(poly.IntCoef(1).Div(lead))), lead.Sign()
}

func (c *checker) learn(known facts, conditions ...poly.Condition) facts {
	for _, condition := range conditions {
		c.count++
		normal := logic.Normal(condition)
		f := fact{id: c.count, p: normal.Left, op: normal.Op}
		f.monic, f.sign = c.monic(f.p)
		known = append(known, f)
	}
	return known
}

// signs gives those that p may have, and the facts that say so: the ones about its multiples.
func (c *checker) signs(known facts, p poly.Poly) (signs signSet, support facts) {
	monic, sign := c.monic(p)
	return c.signsOf(known, fact{p: p, monic: monic, sign: sign})
}

func (c *checker) signsOf(known facts, about fact) (signs signSet, support facts) {
	p, monic, sign := about.p, about.monic, about.sign
	signs = negative | null | positive
	if p.IsConst() {
		signs = negative << (1 + p.Coef(poly.Monomial{}).Sign())
	}
	if c.spend(len(known) * (1 + p.Len()/8)); c.err != nil {
		return signs, nil
	}
	for _, f := range known {
		if f.notAllZero != nil || f.monic.Len() != monic.Len() || !f.monic.Equal(monic) {
			continue
		}
		mask := allowed[f.op]
		if f.sign != sign {
			mask = mask&null | mask&negative<<2 | mask&positive>>2
		}
		if signs&mask != signs {
			signs, support = signs&mask, append(support, f)
		}
	}
	return signs, support
}

// contradiction gives facts that cannot all hold, or nil.
func (c *checker) contradiction(known facts) facts {
	for _, f := range slices.Backward(known) {
		if signs, support := c.signsOf(known, f); f.notAllZero == nil && signs == 0 {
			return support
		}
	}
	return nil
}

// nonzero reports whether p is known not to be zero, or is one term whose symbols all are.
func (c *checker) nonzero(known facts, p poly.Poly) bool {
	said := func(p poly.Poly) bool {
		signs, _ := c.signs(known, p)
		return signs&null == 0
	}
	return said(p) || p.Len() == 1 && !slices.ContainsFunc(poly.Vars(p), func(v poly.Var) bool { return !said(v.Poly()) })
}

// A reason says why a sum of terms is positive.
type reason struct {
	// cases, if it is set, is a fact that one of several polynomials is not zero.
	cases *fact
	// terms has the index of a positive term: one for each of those, or else just one.
	terms []int
}

// positive gives a reason if some term has a positive weight and no factor that may be zero.
func (c *checker) positive(known facts, terms []Term, inequalities []poly.Poly) *reason {
	find := func(known facts) int {
		return slices.IndexFunc(terms, func(t Term) bool {
			return t.Weight.Sign() > 0 && c.err == nil && c.nonzero(known, t.Square) &&
				!slices.ContainsFunc(t.Times, func(k int) bool { return !c.nonzero(known, inequalities[k]) })
		})
	}
	if i := find(known); i >= 0 {
		return &reason{terms: []int{i}}
	}
	for _, f := range known {
		r := &reason{cases: &f}
		for _, p := range f.notAllZero {
			r.terms = append(r.terms, find(c.learn(slices.Clip(known), poly.Condition{Left: p, Op: poly.NE})))
		}
		if len(r.terms) > 0 && !slices.Contains(r.terms, -1) {
			return r
		}
	}
	return nil
}
