package relax

import (
	"context"
	"iter"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/gram"
	"github.com/gosos-lab/gosos/sos/internal/symmetry"
)

// A Reduction is what a group makes of a certificate, whose identity then holds in the mean.
// The plan stays unreduced. The exact program has these blocks, which lose nothing, and the model has
// their parts. So the verifier never meets a rounded basis.
type Reduction struct {
	Blocks []symmetry.Block // one for each of the map's

	modelled *gram.Map
	orbits   *symmetry.Orbits
	weights  *symmetry.Constraints
	mean     func(symmetry.Multiple) map[symmetry.Multiple]poly.Coef
}

// Reduced reports whether a group has reduced any certificate.
func (r *Relaxation) Reduced() bool {
	return slices.ContainsFunc(r.Certificates, func(c *Certificate) bool { return c.Reduction != nil })
}

func (c *Certificate) reduceByGroup(ctx context.Context) (err error) {
	constraints := func(list []Weight, equalities bool) *symmetry.Constraints {
		var scaled []poly.Poly
		for _, w := range list {
			scaled = append(scaled, w.Scaled)
		}
		return symmetry.NewConstraints(scaled, equalities)
	}
	group := c.Source.Group()
	r := &Reduction{orbits: group.Orbits(), weights: constraints(c.Weights, false), mean: group.Multiples(constraints(c.Equalities, true))}
	if c.Plan.Blocks, r.Blocks, err = symmetry.Reduce(ctx, group, r.weights, c.Plan.Blocks); err != nil {
		return err
	}
	c.Reduction, c.Algebra.Orbits = r, r.orbits
	c.recordParts("symmetry")
	return nil
}

// Sides gives those of the Gram matrices, after any reduction by a group.
func (c *Certificate) Sides() (sides []int) {
	if c.Reduction == nil {
		for _, b := range c.Plan.Blocks {
			sides = append(sides, len(b.Monomials))
		}
		return sides
	}
	for _, b := range c.Reduction.Blocks {
		for _, part := range b.Parts {
			sides = append(sides, b.Side(part))
		}
	}
	return sides
}

func (c *Certificate) recordParts(name string) {
	stage := basis.Stage{Name: name}
	for _, side := range c.Sides() {
		stage.Add(side)
	}
	if c.Plan.Stages != nil {
		c.Plan.Stages = append(c.Plan.Stages, stage)
	}
}

// rewrites reports whether an equality may be a rule of the quotient. Under a group its leading
// monomial must be the only one of its degree, or the normal monomials would not be permuted.
func (c *Certificate) rewrites(h poly.Poly) bool {
	lower := func(m poly.Monomial) bool { return m.Degree() < h.Degree() }
	return c.Source.Group() == nil || len(slices.DeleteFunc(algebra.Support(h), lower)) == 1
}

// multiplyReduced adds the blocks to the map, and one multiple of each orbit.
func (c *Certificate) multiplyReduced(ctx context.Context) error {
	r := c.Reduction
	for _, b := range r.Blocks {
		w := c.Plan.Blocks[b.Source].Weight
		if err := c.Map.AddShortBlock(ctx, w, c.Weight(w).Scaled, b.Basis, b.Short); err != nil {
			return err
		}
	}
	met := map[symmetry.Multiple]bool{}
	for k, monomials := range c.Plan.Multipliers {
		for i := 0; i < len(monomials) && !c.Algebra.Quotient.Has(k) && ctx.Err() == nil; i++ {
			if m := (symmetry.Multiple{Equality: k, Monomial: monomials[i]}); !met[m] {
				c.Map.AddMultiple(k, c.Equalities[k].Scaled.Terms(), m.Monomial)
				for image := range r.mean(m) {
					met[image] = true
				}
			}
		}
	}
	r.orbits.Seal()
	r.modelled = &gram.Map{Algebra: c.Algebra, Rows: c.Map.Rows, Multiples: c.Map.Multiples}
	for k, b := range r.Blocks {
		for _, part := range b.Parts {
			block := c.Map.Blocks[k]
			if part.Copies != nil && ctx.Err() == nil {
				block = c.Map.Combine(block, part.Copies[0])
			}
			r.modelled.Blocks = append(r.modelled.Blocks, block)
		}
	}
	c.chooseForm()
	return ctx.Err()
}

// pruneReduced drops some elements of the bases, and reports whether there were any.
func (c *Certificate) pruneReduced(name string, drop func(block, i int) bool) (dropped bool) {
	var kept []symmetry.Block
	for k, b := range c.Reduction.Blocks {
		less := b.Without(func(i int) bool { return drop(k, i) })
		dropped = dropped || len(less.Basis) < len(b.Basis)
		if less.Basis != nil {
			kept = append(kept, less)
		}
	}
	c.Reduction.Blocks = kept
	if dropped {
		c.recordParts(name)
	}
	return dropped
}

// Modelled gives the map as the model has it.
func (c *Certificate) Modelled() *gram.Map {
	if c.Reduction == nil {
		return c.Map
	}
	return c.Reduction.modelled
}

// lift takes the matrices and the multipliers of the model to those of the program.
func (c *Certificate) lift(witness []float64) (lifted []float64) {
	if c.Reduction == nil {
		return witness
	}
	team := dense.NewTeam(context.Background(), 1)
	defer team.Close()
	for _, b := range c.Reduction.Blocks {
		x := dense.New(len(b.Basis), len(b.Basis))
		for _, part := range b.Parts {
			part.Lift(team, gram.Unpack(b.Side(part), witness), x)
			witness = witness[moi.TriangleIndex(0, b.Side(part)):]
		}
		for j := range x.Rows {
			lifted = append(lifted, x.Row(j)[:j+1]...)
		}
	}
	return append(lifted, witness...)
}

// Images writes the mean of a root's square, times the weight of its block of the map, as
// Σ Share·Root²·weight. Without a group that is one term.
func (c *Certificate) Images(block int, root poly.Poly) iter.Seq2[Weight, symmetry.Image] {
	return func(yield func(Weight, symmetry.Image) bool) {
		r, from := c.Reduction, c.Map.Blocks[block].Source
		if r == nil {
			yield(c.Weight(from), symmetry.Image{Root: root, Share: one})
			return
		}
		for _, image := range r.Blocks[block].Images(root) {
			to := c.Plan.Blocks[image.Block].Weight
			if to != from {
				image.Share = image.Share.Mul(r.weights.Sizes[from]).Div(r.weights.Sizes[to])
			}
			if !yield(c.Weight(to), image) {
				return
			}
		}
	}
}

// MeanMultipliers gives those of the equalities in the mean of an identity that has these.
func (c *Certificate) MeanMultipliers(multipliers []poly.Poly) []poly.Poly {
	if c.Reduction == nil {
		return multipliers
	}
	terms := make([][]poly.Term, len(multipliers))
	for k, lambda := range multipliers {
		for _, t := range lambda.Terms() {
			for m, share := range c.Reduction.mean(symmetry.Multiple{Equality: k, Monomial: t.Monomial}) {
				terms[m.Equality] = append(terms[m.Equality], poly.Term{Coef: t.Coef.Mul(share), Monomial: m.Monomial})
			}
		}
	}
	means := make([]poly.Poly, len(terms))
	for k := range means {
		means[k] = poly.FromTerms(terms[k])
	}
	return means
}
