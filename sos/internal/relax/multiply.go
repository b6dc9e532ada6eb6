package relax

import (
	"context"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/cost"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/gram"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// Multiply works out the linear map from the matrices and the multipliers to the coefficients.
// Its rows begin with the given ones. If split is set, each block of a diagonally dominant cone
// becomes the semidefinite blocks of side 1 or 2 that generate it.
func (c *Certificate) Multiply(ctx context.Context, rows []poly.Monomial, split bool) error {
	c.Map, c.Spans, c.coefs = &gram.Map{Algebra: c.Algebra}, nil, nil
	for _, m := range rows {
		c.Map.Rows.Add(m)
	}
	c.coefs = make([]poly.Poly, len(rows))
	for _, g := range c.Target.Collect() {
		for _, t := range c.rowsOf(g.Monomial) {
			row := c.Map.Rows.Add(t.Monomial)
			if row == len(c.coefs) {
				c.coefs = append(c.coefs, poly.Poly{})
			}
			c.coefs[row] = c.coefs[row].Add(g.Coef.Scale(t.Coef))
		}
	}
	if c.Reduction != nil {
		return c.multiplyReduced(ctx)
	}
	for _, b := range c.Plan.Blocks {
		elements := make([]poly.Poly, len(b.Monomials))
		for i, m := range b.Monomials {
			elements[i] = m.Poly().Scale(scale.Exactly(c.Factor(m)))
		}
		elements = c.overReals(elements)
		first, bases := len(c.Map.Blocks), [][]poly.Poly{elements}
		if split {
			bases = generators(c.Source.Cone, elements)
		}
		for _, elements := range bases {
			if err := c.Map.AddBlock(ctx, b.Weight, c.Weight(b.Weight).Scaled, elements); err != nil {
				return err
			}
		}
		c.Spans = append(c.Spans, [2]int{first, len(c.Map.Blocks)})
	}
	for k, monomials := range c.Plan.Multipliers {
		h := c.Equalities[k].Scaled.Terms()
		for i := 0; i < len(monomials) && !c.Algebra.Quotient.Has(k); i++ {
			c.Map.AddMultiple(k, h, monomials[i])
		}
	}
	err := c.addTwoSidedMultiples(ctx)
	c.chooseForm()
	return err
}

// generators gives the bases of the squares that a cone allows: of binomials for SDSOS, and
// bᵢ and bᵢ ± bⱼ for DSOS.
func generators(cone problem.Cone, b []poly.Poly) (bases [][]poly.Poly) {
	if cone == problem.SOS || len(b) == 1 {
		return [][]poly.Poly{b}
	}
	for j := range b {
		for i := range j {
			if cone == problem.SDSOS {
				bases = append(bases, []poly.Poly{b[i], b[j]})
			} else {
				bases = append(bases, []poly.Poly{b[i].Add(b[j])}, []poly.Poly{b[i].Sub(b[j])})
			}
		}
		if cone == problem.DSOS {
			bases = append(bases, b[j:j+1])
		}
	}
	return bases
}

// Factor is √(|α|!/α!) in the scaled basis, and 1 in the others.
func (c *Certificate) Factor(m poly.Monomial) float64 {
	multinomial, degree := 1.0, 0
	if c.Source.Basis == problem.Scaled {
		for _, x := range m.Factors() {
			for k := 1; k <= x.Exp && !c.Source.IsLinear(x.Var); k++ {
				degree++
				multinomial *= float64(degree) / float64(k)
			}
		}
	}
	return math.Sqrt(multinomial)
}

// Unknowns counts the equations of the kernel form and the free variables of the image form.
// The solver's work is cubic in whichever is used.
func (c *Certificate) Unknowns() (kernel, image int) {
	kernel = c.Map.Rows.Len()
	return kernel, max(c.Map.Size()+len(c.Map.Multiples)-kernel, 0)
}

// chooseForm takes the form that was asked for, or else the one with far fewer unknowns. Sparse
// blocks have many dependent rows, which makes the count for their image far too low.
func (c *Certificate) chooseForm() {
	const small = 100
	f, side := c.Source, 0
	for _, b := range c.Map.Blocks {
		side = max(side, b.Side())
	}
	unknowns, image := c.Unknowns()
	c.Form = f.Form
	if f.Form == problem.AnyForm {
		c.Form = problem.Kernel
		if f.Cone == problem.SOS && f.Dense() && unknowns > small && 2*image < unknowns && side > 0 {
			c.Form = problem.Image
		}
	}
}

// ModelSize corrects the size of the program for the certificates that reach the solver in the image
// form, which has fewer rows.
func (r *Relaxation) ModelSize(size cost.Size) cost.Size {
	for _, c := range r.Certificates {
		if kernel, image := c.Unknowns(); c.Form == problem.Image {
			size.Rows += image - kernel
		}
	}
	size.Blocks = slices.Clone(size.Blocks)
	for k, b := range size.Blocks {
		size.Blocks[k].Rows = min(b.Rows, size.Rows)
	}
	return size
}
