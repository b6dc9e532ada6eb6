package argue

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/lift"
)

// A term is weight·square² times some polynomials that are known to be nonnegative.
type term struct {
	weight *big.Rat
	square poly.Poly
	times  []poly.Poly
}

func product(factors ...poly.Poly) term { return term{one, poly.Int(1), factors} }

func (t term) mul(u term) term {
	return term{new(big.Rat).Mul(t.weight, u.weight), t.square.Mul(u.square), slices.Concat(t.times, u.times)}
}

func (t term) value() poly.Poly {
	return poly.Product(t.times...).Mul(t.square.Pow(2)).Scale(poly.RatCoef(t.weight))
}

func (t term) degree() int {
	degree := 2 * t.square.Degree()
	for _, g := range t.times {
		degree += g.Degree()
	}
	return degree
}

func number(n int) term { return term{big.NewRat(int64(n), 1), poly.Int(1), nil} }

// A multiple is lambda·h, for an h that is known to be zero.
type multiple struct{ lambda, h poly.Poly }

// An equation is denominator·p = terms + multiples. A nil denominator is 1.
type equation struct {
	p                  poly.Poly
	denominator, terms []term
	multiples          []multiple
}

// identity gives the proof of one step.
func identity(p poly.Poly, denominator, terms []term, multiples ...multiple) *proof {
	return equation{p, denominator, terms, multiples}.proof()
}

// collect writes terms as a person would: a square of one of the factors becomes a power of it,
// the first coefficient in a square is positive, and like terms are added.
func collect(terms []term) (collected []term) {
	place := map[string]int{}
	for _, t := range terms {
		if t.square.IsZero() {
			continue
		}
		if t.square.Terms()[0].Coef.Sign() < 0 {
			t.square = t.square.Neg()
		}
		for _, g := range t.times {
			if r, multiple := ratio(t.square, g); multiple && !g.IsConst() {
				t = term{t.weight, poly.Int(1), t.times}.mul(term{r.Mul(r).Rat(), poly.Int(1), []poly.Poly{g, g}})
			}
		}
		t.times = slices.Clone(t.times)
		slices.SortStableFunc(t.times, func(a, b poly.Poly) int { return cmp.Or(a.Len()-b.Len(), strings.Compare(a.String(), b.String())) })
		key := fmt.Sprint(t.square, t.times)
		if i, seen := place[key]; seen {
			collected[i].weight = new(big.Rat).Add(collected[i].weight, t.weight)
		} else {
			place[key], collected = len(collected), append(collected, t)
		}
	}
	return collected
}

func (e equation) proof() *proof {
	c := &certificate.Certificate{Polynomial: e.p, Denominator: certificate.One()}
	convert := func(terms []term) (converted []certificate.Term) {
		for _, t := range collect(terms) {
			next := certificate.Term{Weight: t.weight, Square: t.square}
			for _, g := range t.times {
				if g.IsConst() && g.Coef(poly.Monomial{}).Sign() >= 0 { // a negative one is a fact only where the facts are absurd
					next.Weight = new(big.Rat).Mul(next.Weight, g.Coef(poly.Monomial{}).Rat())
				} else {
					next.Times, c.Inequalities = append(next.Times, len(c.Inequalities)), append(c.Inequalities, g)
				}
			}
			if next.Weight.Sign() != 0 {
				converted = append(converted, next)
			}
		}
		return converted
	}
	if c.Terms = convert(e.terms); e.denominator != nil {
		c.Denominator = convert(e.denominator)
	}
	for _, m := range e.multiples {
		if !m.lambda.IsZero() {
			c.Equalities, c.Multipliers = append(c.Equalities, m.h), append(c.Multipliers, m.lambda)
		}
	}
	return newProof(certificate.Identity{Certificate: c})
}

// mapSteps applies f to every polynomial.
func mapSteps(steps []certificate.Step, f func(poly.Poly) poly.Poly) []certificate.Step {
	polys := func(ps []poly.Poly) []poly.Poly {
		ps = slices.Clone(ps)
		for i, p := range ps {
			ps[i] = f(p)
		}
		return ps
	}
	terms := func(ts []certificate.Term) []certificate.Term {
		ts = slices.Clone(ts)
		for i, t := range ts {
			ts[i].Square = f(t.Square)
		}
		return ts
	}
	steps = slices.Clone(steps)
	for i, step := range steps {
		switch s := step.(type) {
		case certificate.Identity:
			steps[i] = certificate.Identity{Certificate: &certificate.Certificate{
				Polynomial: f(s.Polynomial), Inequalities: polys(s.Inequalities), Equalities: polys(s.Equalities),
				Denominator: terms(s.Denominator), Terms: terms(s.Terms), Multipliers: polys(s.Multipliers),
			}}
		case certificate.Case:
			steps[i] = certificate.Case{If: lift.Map(s.If, f), Steps: mapSteps(s.Steps, f)}
		}
	}
	return steps
}

// mayUse reports whether the steps may rest on a fact about p.
func mayUse(steps []certificate.Step, p poly.Poly) bool {
	return slices.ContainsFunc(steps, func(step certificate.Step) bool {
		switch s := step.(type) {
		case certificate.Identity:
			return slices.ContainsFunc(slices.Concat(s.Inequalities, s.Equalities), p.Equal)
		case certificate.Case:
			return mayUse(s.Steps, p)
		}
		return true // a symmetry needs the images of the facts too
	})
}

var one = big.NewRat(1, 1)

// A proof is steps after which a goal is a known fact.
type proof struct{ steps []certificate.Step }

func newProof(steps ...certificate.Step) *proof { return &proof{steps} }

// join gives the steps of each in turn, or nil if any is nil.
func join(proofs ...*proof) *proof {
	all := new(proof)
	for _, p := range proofs {
		if p == nil {
			return nil
		}
		all.steps = append(all.steps, p.steps...)
	}
	return all
}

// suppose gives the step that f cannot hold, because the inner steps lead from it to a contradiction.
func suppose(f fact, inner *proof) *proof {
	if inner == nil {
		return nil
	}
	return newProof(certificate.Case{If: []poly.Condition{{Left: f.p, Op: f.op}}, Steps: inner.steps})
}
