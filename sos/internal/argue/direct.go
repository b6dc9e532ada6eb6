package argue

import (
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/exact"
	"github.com/gosos-lab/gosos/sos/internal/falsify"
)

// The rows that end in one identity.

// evident proves what needs no solver: a goal that is a fact, or has only nonnegative terms.
func (s *search) evident(g goal, _ func(goal) *proof) *proof {
	for _, f := range g.facts {
		if holds, err := (poly.Condition{Left: f.p, Op: f.op}).Holds(); f.p.IsConst() && err == nil && !holds {
			return suppose(g.negation(), newProof())
		}
	}
	if terms := termwise(g.p, g.facts); terms != nil {
		if found := s.conclude(g, equation{p: g.p, terms: terms}); found != nil {
			return found
		}
	}
	if c := g.coordinates(); c != nil {
		if terms := termwise(c.express(g.p), nil); terms != nil {
			return s.conclude(g, equation{p: g.p, terms: c.restoreTerms(terms)})
		}
	}
	return nil
}

// termwise writes p as a multiple of one fact, or as terms whose odd powers are all of nonnegative
// variables. It gives nil if it cannot.
func termwise(p poly.Poly, facts []fact) []term {
	sign := func(q poly.Poly) (found *term) {
		for _, f := range facts {
			if !f.inequality() {
				continue
			}
			if r, ok := ratio(q, f.p); ok && r.Sign() > 0 && (found == nil || f.op == poly.GT) {
				found = &term{r.Rat(), poly.Int(1), []poly.Poly{f.p}}
			}
		}
		return found
	}
	if t := sign(p); t != nil {
		return []term{*t}
	}
	terms := []term{}
	for _, t := range p.Terms() {
		if t.Coef.Sign() < 0 {
			return nil
		}
		next := term{t.Coef.Rat(), poly.Int(1), nil}
		for _, f := range t.Monomial.Factors() {
			if next.square = next.square.Mul(f.Var.Pow(f.Exp / 2).Poly()); f.Exp%2 == 0 {
				continue
			}
			odd := sign(f.Var.Poly())
			if odd == nil {
				return nil
			}
			next = next.mul(*odd)
		}
		terms = append(terms, next)
	}
	return terms
}

// conclude gives the proof of a goal from an identity, if that is strict enough. Where its
// denominator may vanish, that case comes first.
func (s *search) conclude(g goal, e equation) *proof {
	switch {
	case g.strict && !positive(e.terms, g.facts):
		return s.unlessZero(g, e.terms, e.proof())
	case g.strict, e.denominator == nil, positive(e.denominator, g.facts):
		return e.proof()
	case len(s.lifting.Vars)+len(e.multiples) == 0 && !slices.ContainsFunc(slices.Concat(e.denominator, e.terms), func(t term) bool { return len(t.times) > 0 }):
		return e.proof() // by continuity
	}
	return s.unlessZero(g, e.denominator, e.proof())
}

// unlessZero puts before a proof the case in which each pure power in a sum is zero.
func (s *search) unlessZero(g goal, sum []term, otherwise *proof) *proof {
	var zeros []poly.Condition
	inCase := g.given()
	for _, t := range sum {
		factors := slices.Clone(t.times)
		if t.square.Len() > 1 {
			factors = append(factors, t.square)
		} else {
			factors = append(factors, poly.AsPolys(poly.Vars(t.square))...)
		}
		factors = slices.CompactFunc(slices.DeleteFunc(factors, func(p poly.Poly) bool { return nonzero(p, g.facts) }), poly.Poly.Equal)
		if len(factors) == 1 && factors[0].Degree() == 1 && !slices.ContainsFunc(inCase.facts, func(f fact) bool { return f.op == poly.EQ && f.p.Equal(factors[0]) }) {
			zeros, inCase = append(zeros, poly.Condition{Left: factors[0], Op: poly.EQ}), inCase.given(fact{p: factors[0], op: poly.EQ})
		}
	}
	if len(zeros) == 0 {
		return nil
	}
	slices.SortFunc(zeros, func(a, b poly.Condition) int { return strings.Compare(a.Left.String(), b.Left.String()) })
	inner := s.substitute(inCase, len(zeros))
	if inner == nil {
		return nil
	}
	// The case shows the goal, so it is absurd only beside the goal's negation.
	return suppose(g.negation(), join(newProof(certificate.Case{If: zeros, Steps: inner.steps}), otherwise))
}

// asStated looks for an identity in the variables of the goal.
func (s *search) asStated(g goal, _ func(goal) *proof) *proof {
	if g.stated {
		return nil
	}
	c := newClaim(g.p, g.facts)
	attempts := s.prover.Attempts(c)
	if in := g.coordinates(); in != nil && len(in.rest) == 0 { // the next row has all the larger forms
		attempts = attempts[:1]
	}
	return s.firstOf(g, nil, c, attempts)
}

// inSquares takes linear inequalities as coordinates, and puts squares in their place. Then each
// of their products has a multiplier, and their sum can be a denominator.
func (s *search) inSquares(g goal, _ func(goal) *proof) *proof {
	in := g.coordinates()
	if in == nil {
		return nil
	}
	c := in.claim(g.p, in.rest)
	return s.firstOf(g, in, c, s.prover.Attempts(c))
}

// partialDenominators multiplies by the sum of the squares of all the variables but one. That
// vanishes on an axis, as every denominator must if the claim has a bad point there.
func (s *search) partialDenominators(g goal, _ func(goal) *proof) *proof {
	const fewest, most = 3, 6
	in := g.coordinates()
	c := newClaim(g.p, g.facts)
	if in != nil {
		c = in.claim(g.p, in.rest)
	}
	vars := poly.Vars(c.P)
	if len(vars) < fewest || len(vars) > most || len(c.Inequalities)+len(c.Equalities) > 0 || s.prover.Order > 0 {
		return nil
	}
	var attempts []exact.Attempt
	for _, x := range vars {
		attempts = append(attempts, exact.Attempt{Order: (c.P.Degree()+1)/2 + 1, Power: 1, Without: x})
	}
	return s.firstOf(g, in, c, attempts)
}

// firstOf gives the proof from the first attempt that succeeds.
func (s *search) firstOf(g goal, in *coordinates, c falsify.Claim, attempts []exact.Attempt) *proof {
	for e := range s.identities(in, c, attempts) {
		e.p = g.p
		if found := s.conclude(g, e); found != nil || g.strict {
			return found // a larger identity is no more likely to be plainly positive
		}
	}
	return nil
}
