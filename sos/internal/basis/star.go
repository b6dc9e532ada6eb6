package basis

import (
	"context"
	"fmt"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
)

// A StarProblem asks for a certificate in complex variables or operators,
//
//	p = Σ conj(q)·q + Σ conj(q)·g·q + Σ re(conj(u)·h·v).
type StarProblem struct {
	P poly.Poly
	// Each inequality is the entries of its matrix, or one polynomial.
	Inequalities [][]poly.Poly
	Equalities   []poly.Poly
	Order        int
	// Words are added to the basis of σ₀.
	Words   []poly.Monomial
	MaxSide int
}

// Cofactors are the u and the v of a two-sided multiple conj(u)·h·v.
type Cofactors struct{ Left, Right poly.Monomial }

// ChooseStar plans a certificate whose bases are the products of variables without conjugates. It
// gives the multiples of each equality beside the plan.
func ChooseStar(ctx context.Context, p StarProblem) (*Plan, [][]Cofactors, error) {
	all := slices.Concat([]poly.Poly{p.P}, slices.Concat(p.Inequalities...), p.Equalities)
	for _, m := range p.Words {
		all = append(all, m.Poly())
	}
	vars := generators(all)
	c := &chooser{vars: vars, plan: Plan{Order: p.Order, Cliques: [][]poly.Var{vars}}}
	for w := Main; w < len(p.Inequalities); w++ {
		degree := p.Order
		if w != Main {
			degree -= algebra.Order(p.Inequalities[w]...)
		}
		monomials, err := c.words(ctx, degree)
		if w == Main {
			monomials = setOf(append(monomials, p.Words...)).sorted()
			slices.SortStableFunc(monomials, func(a, b poly.Monomial) int { return a.Poly().Degree() - b.Poly().Degree() })
		}
		if err != nil {
			return nil, nil, err
		}
		c.plan.Blocks = append(c.plan.Blocks, Block{w, monomials})
	}
	c.record("full basis")
	if c.plan.phases = newPhases(p); len(c.plan.phases.place) > 0 {
		c.splitBy(c.plan.phases.class)
		c.record("phase symmetry")
	}
	if side := c.plan.Stages[len(c.plan.Stages)-1].Largest; side > p.MaxSide {
		return nil, nil, c.tooLarge(side, false)
	}
	multiples := make([][]Cofactors, len(p.Equalities))
	for k, h := range p.Equalities {
		var err error
		if multiples[k], err = c.cofactors(ctx, h); err != nil {
			return nil, nil, err
		}
	}
	return &c.plan, multiples, nil
}

// generators lists the symbols whose products are a basis. A spin brings the others of its site.
func generators(ps []poly.Poly) []poly.Var {
	var found, letters []poly.Poly
	for _, v := range poly.Vars(ps...) {
		switch v.Sort() {
		case poly.ConjugateSort:
			found = append(found, v.Poly().Conj())
		case poly.WordSort, poly.TraceSort:
			letters = append(letters, poly.AsPolys(v.Letters())...)
		default:
			found = append(found, v.Poly())
		}
	}
	for _, v := range poly.Vars(letters...) {
		found = append(found, poly.AsPolys(v.Site())...)
	}
	return slices.DeleteFunc(poly.Vars(append(found, letters...)...), func(v poly.Var) bool { return v.IsDecision() || v.Sort() == poly.ImaginarySort })
}

// words lists the products of the generators, up to a degree.
func (c *chooser) words(ctx context.Context, degree int) (monomials []poly.Monomial, _ error) {
	if degree < 0 {
		return nil, nil
	}
	vars := poly.AsPolys(c.vars)
	if count := Count(len(vars), degree); count > maxMonomials && !poly.Sum(vars...).HasSort(poly.WordSort) {
		return nil, c.tooLarge(count, true)
	}
	list, err := poly.Monomials(vars, 0, degree)
	for _, p := range list {
		monomials = append(monomials, algebra.Support(p)...)
	}
	if err != nil || len(list) > maxMonomials {
		return nil, c.tooLarge(maxMonomials, true)
	}
	return monomials, ctx.Err()
}

// cofactors lists the multiples of h that are within the order, and that no phase changes. Of
// two that are equal or each other's adjoint it lists one.
func (c *chooser) cofactors(ctx context.Context, h poly.Poly) (list []Cofactors, _ error) {
	operators, longest := poly.Sum(poly.AsPolys(c.vars)...).HasSort(poly.WordSort), c.plan.Order
	if operators {
		longest = 2*c.plan.Order - h.Degree()
	}
	sides, err := c.words(ctx, longest)
	if err != nil || h.IsZero() {
		return nil, err
	}
	seen, selfAdjoint, support := map[Cofactors]bool{}, h.Equal(h.Conj()), algebra.Support(h)
	for _, u := range sides {
		for _, v := range sides {
			if operators && u.Poly().Degree()+v.Poly().Degree() > longest {
				break
			}
			key, adjoint := Cofactors{u, v}, Cofactors{v, u}
			if !operators {
				m := algebra.Element(u)[0].Conj().Mul(algebra.Element(v)[0])
				key, adjoint = Cofactors{Right: m.Monomial}, Cofactors{Right: m.Conj().Monomial}
				beyond := func(t poly.Monomial) bool {
					return algebra.HalfDegree(m.Mul(algebra.Element(t)[0]).Monomial) > c.plan.Order
				}
				if c.plan.Averages(m.Monomial.Mul(support[0])) || slices.ContainsFunc(support, beyond) {
					continue
				}
			}
			if !seen[key] && !(selfAdjoint && seen[adjoint]) {
				list, seen[key] = append(list, Cofactors{u, v}), true
			}
		}
		if len(list) > maxMonomials {
			return nil, fmt.Errorf("%w: an equality has more than %d multiples at order %d", poly.ErrTooLarge, maxMonomials, c.plan.Order)
		} else if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return list, nil
}
