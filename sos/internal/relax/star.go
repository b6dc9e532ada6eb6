package relax

import (
	"context"
	"errors"
	"slices"

	"github.com/gosos-lab/gosos/internal/cost"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
	"github.com/gosos-lab/gosos/sos/internal/basis"
)

// planStar chooses the bases of a certificate in complex variables or operators.
//
// A Hermitian Gram matrix on a basis b is a real one on b and i·b. Where no coefficient has an i,
// the real part of a certificate is a certificate, and b is enough.
func (c *Certificate) planStar(ctx context.Context) (err error) {
	f := c.Source
	p := basis.StarProblem{P: c.Target, Order: f.RelaxationOrder(), MaxSide: cost.LargestSide()}
	for _, g := range c.Weights {
		p.Inequalities = append(p.Inequalities, g.entries())
	}
	for _, h := range c.Equalities {
		p.Equalities = append(p.Equalities, h.Scaled)
	}
	for _, w := range f.Words {
		for _, m := range algebra.Support(w) {
			m, _ = algebra.Split(m, func(v poly.Var) bool { return v.Sort() != poly.ImaginarySort })
			p.Words = append(p.Words, m)
		}
	}
	if c.Plan, c.cofactors, err = basis.ChooseStar(ctx, p); errors.As(err, new(*basis.TooLargeError)) {
		return errors.Join(poly.ErrTooLarge, err)
	} else if err != nil {
		return err
	}
	c.Hermitian = slices.ContainsFunc(slices.Concat(slices.Concat(p.Inequalities...), p.Equalities, []poly.Poly{p.P}), hasImaginary) ||
		slices.ContainsFunc(c.Plan.Cliques[0], func(v poly.Var) bool { return v.Site() != nil }) // as XY = iZ
	if f.Identity {
		c.Plan.Blocks, c.Plan.Stages = nil, nil
	}
	return nil
}

// Starred reports whether some certificate is in complex variables or operators.
func (r *Relaxation) Starred() bool {
	return slices.ContainsFunc(r.Certificates, func(c *Certificate) bool { return c.Algebra.Star })
}

func hasImaginary(p poly.Poly) bool { return p.HasSort(poly.ImaginarySort) }

// overReals gives a basis over the real numbers of the span of some elements.
func (c *Certificate) overReals(elements []poly.Poly) []poly.Poly {
	for i, n := 0, len(elements); i < n && c.Hermitian; i++ {
		elements = append(elements, elements[i].Mul(poly.I()))
	}
	return elements
}

// addTwoSidedMultiples adds the multiples re(conj(u)·h·v) of the equalities.
func (c *Certificate) addTwoSidedMultiples(ctx context.Context) error {
	for k, list := range c.cofactors {
		for _, s := range list {
			for _, left := range c.overReals([]poly.Poly{s.Left.Poly().Conj()}) {
				m, _ := left.Mul(s.Right.Poly()).Monomial() // it has a meaning only where they commute
				c.Map.AddProduct(k, m, poly.Product(left, c.Equalities[k].Scaled, s.Right.Poly()).Terms())
			}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}
