package argue

import (
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/exact"
)

// refuteNegation is the Positivstellensatz. If the goal fails, some product m of the strict facts is
// positive; an identity for -m ≥ 0 refutes that.
func (s *search) refuteNegation(g goal, _ func(goal) *proof) *proof {
	settings := []*coordinates{nil}
	if in := g.coordinates(); in != nil {
		settings = append(settings, in)
	}
	for _, in := range settings {
		facts := g.facts
		if in != nil {
			facts = slices.Concat(in.generators, in.rest)
		}
		for _, m := range products(g, facts) {
			if g.denseTerms(max(m.degree(), g.p.Degree())) > float64(2*s.pass.unknowns) || s.pass.work <= 0 {
				continue
			}
			c := newClaim(m.value().Neg(), append(slices.Clip(facts), g.negation()))
			if in != nil {
				c = in.claim(m.value().Neg(), append(slices.Clip(in.rest), g.negation()))
			}
			attempts := slices.DeleteFunc(s.prover.Attempts(c), func(a exact.Attempt) bool { return a.Power > 0 })
			for e := range s.identities(in, c, attempts) {
				return rearrange(g, m, e)
			}
		}
	}
	return nil
}

// products lists the m to try: some products of the strict facts, times powers of the negation if that is strict.
func products(g goal, facts []fact) []term {
	const mostAlone = 4
	var strict []term
	all := product()
	for _, f := range facts {
		t := product(f.p)
		if f.op == poly.NE {
			t = term{one, f.p, nil}
		}
		if f.op == poly.GT || f.op == poly.NE && !f.redundant && (all.square.IsConst() || all.square.Len()+f.p.Len() == 2) {
			strict, all = append(strict, t), all.mul(t)
		}
	}
	if !g.strict && !g.p.IsConst() {
		n := g.p.Neg()
		list := []term{product(n), product(n, n), product(n, n, n)}
		if len(strict) > 0 {
			list = append(list, all.mul(list[0]))
		}
		return list
	}
	list := []term{product()}
	if len(strict) > 1 && len(strict) <= mostAlone {
		list = append(list, strict...)
	}
	if len(strict) > 0 {
		power := all.mul(all)
		for all.degree() > 0 && power.degree() < g.p.Degree() {
			power = power.mul(all)
		}
		list = append(list, all, power)
	}
	return list
}

// rearrange turns -m = σ₀ + σ₁·(-p) into σ₁·p = m + σ₀ where that proves the goal, and otherwise
// into the contradiction 0 = m + σ₀ + σ₁·(-p).
func rearrange(g goal, m term, e equation) *proof {
	negation := g.p.Neg()
	direct := equation{p: g.p, denominator: []term{}, multiples: e.multiples}
	for _, t := range append([]term{m}, e.terms...) {
		if at := slices.IndexFunc(t.times, negation.Equal); at >= 0 {
			t.times = slices.Delete(slices.Clone(t.times), at, at+1)
			direct.denominator = append(direct.denominator, t)
		} else {
			direct.terms = append(direct.terms, t)
		}
	}
	if len(direct.denominator) > 0 && (g.strict || len(m.times) > 0 && !slices.ContainsFunc(direct.denominator[0].times, negation.Equal) && !g.p.IsConst()) {
		return direct.proof()
	}
	return suppose(g.negation(), identity(poly.Poly{}, nil, append([]term{m}, e.terms...), e.multiples...))
}
