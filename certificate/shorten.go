package certificate

import (
	"context"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/poly"
)

// Shorten gives an argument with fewer steps: those that are not needed are left out, and an
// identity is put into the later ones where that adds no terms. The result still has to be verified.
func (a *Argument) Shorten(ctx context.Context) *Argument {
	a = &Argument{a.Statement, tidySteps(a.Steps)}
	const mostWork = maxWork / 50 // after which it is left as it is
	c := &checker{multiplier: multiplier{ctx: ctx, work: maxWork - mostWork}, takeAsGiven: true}
	known, err := c.start(a.Statement)
	if err != nil {
		return a
	}
	return &Argument{a.Statement, c.shorten(known, a.Steps)}
}

// tidySteps leaves alone a step that is not well formed, for the verifier to refuse.
func tidySteps(steps []Step) []Step {
	steps = slices.Clone(steps)
	for i, step := range steps {
		switch s := step.(type) {
		case Identity:
			if s.Certificate != nil && s.checkIndexes(len(s.Inequalities)) == nil {
				steps[i] = Identity{s.tidy()}
			}
		case Case:
			steps[i] = Case{s.If, tidySteps(s.Steps)}
		}
	}
	return steps
}

func (c *checker) shorten(known facts, steps []Step) []Step {
	before := make([]facts, len(steps))
	for i, step := range steps {
		var err error
		before[i] = slices.Clip(known)
		if known, err = step.apply(c, before[i]); err != nil {
			return steps
		}
	}
	var later []Step
	for i, step := range slices.Backward(steps) {
		valid := func(rest []Step) bool { return c.err == nil && c.refute(before[i], rest) == nil }
		switch s, isCase := step.(Case); {
		case valid(later):
		case isCase && valid(s.Steps): // its condition is not needed
			later = c.shorten(before[i], s.Steps)
		case isCase && len(later) > 0 && valid(slices.Concat(s.Steps, later)):
			later = c.shorten(before[i], slices.Concat(s.Steps, later))
		case isCase:
			later = slices.Insert(later, 0, Step(Case{s.If, c.shorten(c.learn(before[i], s.If...), s.Steps)}))
		default:
			if s, isIdentity := step.(Identity); isIdentity && c.err == nil {
				if merged := s.putInto(later); valid(merged) {
					later = merged
					continue
				}
			}
			later = slices.Insert(later, 0, step)
		}
	}
	return later
}

// putInto gives the steps with each use of the polynomial of s replaced by its proof.
func (s Identity) putInto(steps []Step) []Step {
	steps = slices.Clone(steps)
	for i, step := range steps {
		switch step := step.(type) {
		case Case:
			steps[i] = Case{step.If, s.putInto(step.Steps)}
		case Identity:
			if k := slices.IndexFunc(step.Inequalities, s.Polynomial.Equal); k >= 0 {
				steps[i] = s.replace(step, k)
			}
		}
	}
	return steps
}

// replace gives the identity without its inequality k, which s proves, unless that would lengthen it.
func (s Identity) replace(in Identity, k int) Identity {
	uses := func(t Term) bool { return slices.Contains(t.Times, k) }
	m := multiplier{ctx: context.Background()}
	d := m.sum(s.Denominator, s.Inequalities)
	sole := len(in.Terms) == 1 && slices.Equal(in.Terms[0].Times, []int{k}) && in.Terms[0].Square.IsConst() && !slices.ContainsFunc(in.Denominator, uses)
	if !sole && (len(s.Terms) != 1 || !d.IsConst() || d.IsZero() || !s.Terms[0].Square.IsConst()) {
		return in
	}
	out := &Certificate{
		Polynomial: in.Polynomial, Inequalities: slices.Concat(in.Inequalities, s.Inequalities), Equalities: slices.Concat(in.Equalities, s.Equalities),
		Multipliers: append(slices.Clone(in.Multipliers), make([]poly.Poly, len(s.Multipliers))...),
	}
	times := func(a, b Term) Term { // b is a term of s
		product := Term{new(big.Rat).Mul(a.Weight, b.Weight), a.Square.Mul(b.Square), slices.Clone(a.Times)}
		for _, j := range b.Times {
			product.Times = append(product.Times, len(in.Inequalities)+j)
		}
		return product
	}
	addMultiples := func(factor poly.Poly) {
		for j, lambda := range s.Multipliers {
			at := &out.Multipliers[len(in.Multipliers)+j]
			*at = at.Add(factor.Mul(lambda))
		}
	}
	if sole { // multiply through by the denominator of s
		rest := Term{Weight: in.Terms[0].Weight, Square: in.Terms[0].Square}
		for _, b := range s.Terms {
			out.Terms = append(out.Terms, times(rest, b))
		}
		for _, a := range in.Denominator {
			for _, b := range s.Denominator {
				out.Denominator = append(out.Denominator, times(a, b))
			}
		}
		for j := range in.Multipliers {
			out.Multipliers[j] = out.Multipliers[j].Mul(d)
		}
		addMultiples(m.sum([]Term{rest}, nil))
		return Identity{out.tidy()}
	}
	rewrite := func(terms []Term, side poly.Poly) []Term {
		terms = slices.Clone(terms)
		for i, t := range terms {
			for at := slices.Index(t.Times, k); at >= 0; at = slices.Index(t.Times, k) {
				t = Term{new(big.Rat).Quo(t.Weight, d.Coef(poly.Monomial{}).Rat()), t.Square, slices.Delete(slices.Clone(t.Times), at, at+1)}
				if len(s.Multipliers) > 0 {
					addMultiples(m.sum([]Term{t}, out.Inequalities).Mul(side))
				}
				t = times(t, s.Terms[0])
			}
			terms[i] = t
		}
		return terms
	}
	out.Terms, out.Denominator = rewrite(in.Terms, poly.Int(1)), rewrite(in.Denominator, in.Polynomial.Neg())
	return Identity{out.tidy()}
}

// tidy gives the same identity with each constraint that it uses listed once, and no others.
func (c *Certificate) tidy() *Certificate {
	out := &Certificate{Polynomial: c.Polynomial}
	place := func(list *[]poly.Poly, p poly.Poly) int {
		if !slices.ContainsFunc(*list, p.Equal) {
			*list = append(*list, p)
		}
		return slices.IndexFunc(*list, p.Equal)
	}
	renumber := func(terms []Term) (renumbered []Term) {
		for _, t := range terms {
			times := make([]int, len(t.Times))
			for i, k := range t.Times {
				times[i] = place(&out.Inequalities, c.Inequalities[k])
			}
			slices.Sort(times)
			renumbered = append(renumbered, Term{t.Weight, t.Square, times})
		}
		return renumbered
	}
	out.Denominator, out.Terms = renumber(c.Denominator), renumber(c.Terms)
	for k, h := range c.Equalities {
		if lambda := c.Multipliers[k]; !lambda.IsZero() && !h.IsZero() {
			at := place(&out.Equalities, h)
			out.Multipliers = append(out.Multipliers, poly.Poly{})[:len(out.Equalities)]
			out.Multipliers[at] = out.Multipliers[at].Add(lambda)
		}
	}
	return out
}
