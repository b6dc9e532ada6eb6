package argue

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/exact"
	"github.com/gosos-lab/gosos/sos/internal/falsify"
)

// identities lists what the attempts find, of those that this pass can afford.
func (s *search) identities(in *coordinates, c falsify.Claim, attempts []exact.Attempt) iter.Seq[equation] {
	return func(yield func(equation) bool) {
		name := fmt.Sprint(c.P, c.Inequalities, c.Equalities)
		var tooLarge []exact.Attempt
		least, cone := c.ForAll().LeastOrder(), isCone(c)
		s.affords(goal{p: c.P})
		for _, a := range attempts {
			if slices.ContainsFunc(tooLarge, a.Covers) || a.Order < least || s.ctx.Err() != nil {
				continue
			}
			if cone && a.Power == 0 && a.Order > max(least, attempts[0].Order) {
				continue // the terms of least degree in such a certificate would be one too
			}
			// To find the true size of a large program takes long. Sparsity seldom gains more than a factor.
			const sparsityGain, largest = 20, 60_000
			if denseSize(c, a.Order, cone && len(c.Inequalities) == 0) > float64(min(sparsityGain*s.pass.unknowns, largest)) {
				continue
			}
			key := fmt.Sprint(a, name)
			if s.attempts[key] == nil {
				s.attempts[key] = new(exact.Outcome)
			}
			o := s.attempts[key]
			if s.attempt(o, c, a); o.Made {
				s.note(s.row)
			} else {
				tooLarge = append(tooLarge, a)
			}
			if o.Certificate != nil && !yield(in.restore(o.Certificate)) {
				return
			}
		}
	}
}

// attempt makes one, or goes on with it in more digits, unless this pass cannot afford that. An error
// means only that this reformulation is out of range, or that the context has ended.
func (s *search) attempt(o *exact.Outcome, c falsify.Claim, a exact.Attempt) {
	const overhead = 60 // of the smallest program, as a size
	switch {
	case !o.Made:
		limits := exact.Limits{Side: exact.MaxSide, Unknowns: min(s.pass.unknowns, int(math.Sqrt(max(s.pass.work, 0))))}
		if err := s.prover.Try(s.ctx, c, a, limits, o); err != nil || o.Made {
			o.Made = true
			s.pass.work -= math.Pow(float64(o.Unknowns+overhead), 2)
		}
	case s.pass.resumed > 0 && o.Resumable(s.pass.seconds):
		s.pass.resumed--
		_ = s.prover.Try(s.ctx, c, a, exact.Limits{Side: math.MaxInt, Unknowns: math.MaxInt, Seconds: s.pass.seconds}, o)
	}
}

// newClaim gives the claim p ≥ 0, with the facts that get multipliers as its constraints.
func newClaim(p poly.Poly, facts []fact) falsify.Claim {
	c := falsify.Claim{P: p}
	for _, f := range facts {
		switch {
		case f.redundant || f.p.IsConst() && (f.p.IsZero() || f.inequality() && f.p.Coef(poly.Monomial{}).Sign() > 0):
		case f.op == poly.EQ:
			c.Equalities = append(c.Equalities, f.p)
		case f.inequality():
			c.Inequalities = append(c.Inequalities, f.p)
		}
	}
	return c
}

// isCone reports whether a claim is about a form, on a set given by inequalities between forms.
func isCone(c falsify.Claim) bool {
	return len(c.Equalities) == 0 && !slices.ContainsFunc(c.Polys(), func(p poly.Poly) bool { return len(gather(p, poly.Monomial.Degree)) > 1 })
}

// denseSize is about the number of unknowns at an order, if no monomial were left out.
func denseSize(c falsify.Claim, order int, cone bool) float64 {
	vars := c.Vars()
	n := len(vars)
	if cone && n > 0 {
		n--
	}
	side := combin.GeneralizedBinomial(float64(n+order), float64(order))
	size := side * side / 2 * float64(1+len(c.Inequalities))
	for _, x := range vars {
		if !slices.ContainsFunc(c.Polys(), func(p poly.Poly) bool {
			return gather(p, func(m poly.Monomial) int { return m.Exponent(x) % 2 })[1].Len() > 0
		}) {
			size /= 2
		}
	}
	return size
}
