package basis

import (
	"context"
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/poly"
)

type set map[poly.Monomial]struct{}

func setOf(monomials []poly.Monomial) set {
	s := make(set, len(monomials))
	for _, m := range monomials {
		s.add(m)
	}
	return s
}

func (s set) add(m poly.Monomial) { s[m] = struct{}{} }

func (s set) has(m poly.Monomial) bool {
	_, ok := s[m]
	return ok
}

func (s set) sorted() []poly.Monomial { return sorted(slices.Collect(maps.Keys(s))) }

// sorted puts monomials in the order in which a basis is written: 1, x, y, x², xy.
func sorted(monomials []poly.Monomial) []poly.Monomial {
	slices.SortFunc(monomials, poly.Monomial.Compare)
	return monomials
}

// degree does not count the linear variables.
func (c *chooser) degree(m poly.Monomial) int {
	if len(c.linear) == 0 {
		return m.Degree()
	}
	degree := 0
	for v, e := range powers(m) {
		if !c.linear[v] {
			degree += e
		}
	}
	return degree
}

func (c *chooser) maxDegree(monomials []poly.Monomial) int {
	degree := 0
	for _, m := range monomials {
		degree = max(degree, c.degree(m))
	}
	return degree
}

// variables lists, in order, those in the monomials that are not linear.
func (c *chooser) variables(monomials []poly.Monomial) []poly.Var {
	seen := map[poly.Var]bool{}
	var vars []poly.Var
	for _, m := range monomials {
		for v := range powers(m) {
			if !seen[v] && !c.linear[v] {
				seen[v] = true
				vars = append(vars, v)
			}
		}
	}
	slices.SortFunc(vars, poly.Var.Compare)
	return vars
}

// upTo lists the monomials of at most the given degree that no leading monomial
// divides.
func (c *chooser) upTo(ctx context.Context, vars []poly.Var, degree int) ([]poly.Monomial, error) {
	if degree < 0 {
		return nil, nil
	}
	if count := Count(len(vars), degree); count > maxMonomials && len(c.Leading) == 0 {
		side := Count(len(vars), c.plan.Order)
		return nil, c.tooLarge(side, side == math.MaxInt32)
	}
	leading := map[poly.Var][]poly.Monomial{}
	for _, m := range c.Leading {
		if m.Degree() == 0 {
			return nil, nil
		}
		for v := range powers(m) {
			leading[v] = append(leading[v], m)
		}
	}
	out := []poly.Monomial{{}}
	first := []int{0} // out[i] is extended by the variables from first[i] on
	for i := 0; i < len(out) && out[i].Degree() < degree; i++ {
		for k := first[i]; k < len(vars); k++ {
			m := out[i].Mul(vars[k].Pow(1))
			if !slices.ContainsFunc(leading[vars[k]], func(l poly.Monomial) bool { return divides(l, m) }) {
				out, first = append(out, m), append(first, k)
			}
		}
		if len(out) > maxMonomials {
			return nil, c.tooLarge(len(out), true)
		}
	}
	return out, ctx.Err()
}

func divides(d, m poly.Monomial) bool {
	_, ok := m.Div(d)
	return ok
}

// timesLinear multiplies the monomials by each product of count linear
// variables, if there are any.
func (c *chooser) timesLinear(monomials []poly.Monomial, count int) []poly.Monomial {
	if len(c.Linear) == 0 || count == 0 {
		return monomials
	}
	products := set{}
	for _, m := range c.timesLinear(monomials, count-1) {
		for _, y := range c.Linear {
			products.add(m.Mul(y.Pow(1)))
		}
	}
	return products.sorted()
}

// An index finds the members of a list of monomials.
type index struct {
	monomials []poly.Monomial
	position  map[poly.Monomial]int
}

func newIndex(monomials []poly.Monomial) index {
	position := make(map[poly.Monomial]int, len(monomials))
	for i, m := range monomials {
		position[m] = i
	}
	return index{monomials, position}
}

// pairs visits the positions i ≤ j of the members whose product is m.
func (x index) pairs(m poly.Monomial) iter.Seq2[int, int] {
	return func(yield func(i, j int) bool) {
		factors, ok := divisors(m, len(x.monomials))
		if !ok {
			factors = x.monomials
		}
		for _, a := range factors {
			i, member := x.position[a]
			if !member {
				continue
			}
			if b, ok := m.Div(a); ok {
				if j, member := x.position[b]; member && i <= j && !yield(i, j) {
					return
				}
			}
		}
	}
}

// divisors lists the divisors of m, unless there are more than limit.
func divisors(m poly.Monomial, limit int) ([]poly.Monomial, bool) {
	count := 1
	for _, e := range powers(m) {
		if count *= e + 1; count > limit {
			return nil, false
		}
	}
	out := make([]poly.Monomial, 1, count)
	for v, e := range powers(m) {
		factor, previous := v.Pow(1), len(out)
		for i := range e * previous {
			out = append(out, out[i].Mul(factor))
		}
	}
	return out, true
}

// powers visits each variable of m with its exponent.
func powers(m poly.Monomial) iter.Seq2[poly.Var, int] {
	return func(yield func(poly.Var, int) bool) {
		for _, f := range m.Factors() {
			if !yield(f.Var, f.Exp) {
				return
			}
		}
	}
}
