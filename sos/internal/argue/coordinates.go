package argue

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/falsify"
)

// coordinates replace as many variables as there are generators: linear inequalities, each of
// which becomes the square of a new variable. For a ≥ b ≥ c ≥ 0 they are a - b, b - c and c, and
// for the sides of a triangle they are Ravi's.
type coordinates struct {
	generators []fact
	roots      []poly.Var  // one for each generator
	replaced   []poly.Poly // variables
	values     []poly.Poly // of those, in the squares of the roots and the other variables
	rest       []fact      // that the generators do not plainly imply
}

// chooseCoordinates takes the generators that imply the most of the other linear inequalities. It
// gives nil if there are none, or if they would make the goal too long.
func chooseCoordinates(g goal) (best *coordinates) {
	const mostChoices, mostInequalities = 130, 20
	var linear, others []fact
	for _, f := range g.facts {
		if f.inequality() && !f.redundant && f.p.Degree() == 1 {
			linear = append(linear, f)
		} else if !f.redundant {
			others = append(others, f)
		}
	}
	if len(linear) == 0 || len(linear) > mostInequalities {
		return nil
	}
	// The latest come first, as an order does after the signs of its variables; and of two alike, the strict.
	slices.Reverse(linear)
	slices.SortStableFunc(linear, func(a, b fact) int { return len(a.op) - len(b.op) })
	best = newCoordinates(linear)
	choices := combin.NewCombinationGenerator(len(linear), len(best.generators))
	for n := 0; n < mostChoices && len(best.rest) > 0 && choices.Next(); n++ {
		var order []fact
		for _, i := range choices.Combination(nil) {
			order = append(order, linear[i])
		}
		if c := newCoordinates(append(order, linear...)); len(c.rest) < len(best.rest) {
			best = c
		}
	}
	degree := g.p.Degree()
	for _, f := range others {
		degree = max(degree, f.p.Degree())
	}
	if slices.ContainsFunc(best.values, func(p poly.Poly) bool { return p.Len() > 1 }) && !g.expandable(degree) {
		return nil
	}
	best.keep(others)
	return best
}

// newCoordinates takes as generators the first of the linear inequalities that are independent.
func newCoordinates(linear []fact) *coordinates {
	c := new(coordinates)
	for _, f := range linear {
		p := c.express(f.p)
		at := slices.IndexFunc(p.Terms(), func(t poly.Term) bool { return t.Monomial.Degree() == 1 })
		if at < 0 {
			continue
		}
		t := p.Terms()[at]
		x, root := t.Monomial.Poly(), poly.Indeterminate(fmt.Sprintf("\x00%d", len(c.roots)))
		value := x.Add(root.Pow(2).Sub(p).Div(poly.Const(t.Coef)))
		for i, v := range c.values {
			c.values[i] = v.Subs([]poly.Poly{x}, []poly.Poly{value})
		}
		c.generators, c.roots = append(c.generators, f), append(c.roots, root.Indeterminates()...)
		c.replaced, c.values = append(c.replaced, x), append(c.values, value)
	}
	c.keep(linear)
	return c
}

// keep adds to the rest those facts that say more than the generators.
func (c *coordinates) keep(facts []fact) {
	for _, f := range facts {
		if (!f.inequality() || termwise(c.express(f.p), nil) == nil) && !slices.ContainsFunc(c.rest, func(r fact) bool { return r.op == f.op && r.p.Equal(f.p) }) {
			c.rest = append(c.rest, f)
		}
	}
}

func (c *coordinates) express(p poly.Poly) poly.Poly { return p.Subs(c.replaced, c.values) }

func (c *coordinates) claim(p poly.Poly, facts []fact) falsify.Claim {
	facts = slices.Clone(facts)
	for i := range facts {
		facts[i].p = c.express(facts[i].p)
	}
	return newClaim(c.express(p), facts)
}

// byParity splits p into parts whose exponents of the roots have the same parities. Averaging an
// identity over the signs of the roots leaves the sum of the squares of the parts.
func (c *coordinates) byParity(p poly.Poly) map[int]poly.Poly {
	return gather(p, func(m poly.Monomial) (parities int) {
		for i, r := range c.roots {
			parities |= m.Exponent(r) % 2 << i
		}
		return parities
	})
}

// back undoes express, for a polynomial that is even in each root.
func (c *coordinates) back(p poly.Poly) poly.Poly {
	terms := p.Terms()
	for i, t := range terms {
		factors := t.Monomial.Factors()
		for j, f := range factors {
			if slices.Contains(c.roots, f.Var) {
				factors[j].Exp /= 2
			}
		}
		terms[i].Monomial = poly.NewMonomial(factors...)
	}
	var generators []poly.Poly
	for _, f := range c.generators {
		generators = append(generators, f.p)
	}
	return poly.FromTerms(terms).Subs(poly.AsPolys(c.roots), generators)
}

// restoreTerms returns to the variables of the goal. What a square has of each root becomes a power
// of its generator.
func (c *coordinates) restoreTerms(terms []term) (restored []term) {
	for _, t := range terms {
		var times []poly.Poly
		for _, g := range t.times {
			times = append(times, c.back(g))
		}
		parts := c.byParity(t.square)
		for _, parities := range sortedKeys(parts) {
			square, times := parts[parities], slices.Clone(times)
			for i, r := range c.roots {
				least := slices.MinFunc(square.Terms(), func(a, b poly.Term) int { return a.Monomial.Exponent(r) - b.Monomial.Exponent(r) }).Monomial.Exponent(r)
				square, _ = divide(square, r.Pow(least).Poly())
				times = append(times, slices.Repeat([]poly.Poly{c.generators[i].p}, least)...)
			}
			restored = append(restored, term{t.weight, c.back(square), times})
		}
	}
	return restored
}

// restore gives a certificate as an equation in the variables of the goal. A nil c changes nothing.
func (c *coordinates) restore(cert *certificate.Certificate) (e equation) {
	convert := func(terms []certificate.Term) (converted []term) {
		for _, t := range terms {
			next := term{t.Weight, t.Square, nil}
			for _, k := range t.Times {
				next.times = append(next.times, cert.Inequalities[k])
			}
			converted = append(converted, next)
		}
		if c != nil {
			return c.restoreTerms(converted)
		}
		return converted
	}
	e.denominator, e.terms = convert(cert.Denominator), convert(cert.Terms)
	for k, h := range cert.Equalities {
		m := multiple{cert.Multipliers[k], h}
		if c != nil {
			m = multiple{c.back(c.byParity(m.lambda)[0]), c.back(h)}
		}
		e.multiples = append(e.multiples, m)
	}
	return e
}
