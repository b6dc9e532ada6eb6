package relax

import (
	"context"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// addMatrices gives each matrix G of the domain a weight, whose terms are vᵀGv for vectors v of
// polynomials (Scherer, Hol; Kojima). The algebra's pairing multiplies those out.
func (c *Certificate) addMatrices(ctx context.Context) error {
	taken := poly.Vars(append(c.Source.Domain.Polys(), c.Source.P)...)
	for _, d := range c.Source.Matrices {
		w, largest := Weight{Scaled: poly.Int(1), Matrix: d.Matrix, Markers: problem.FreshVariables("v", len(d.Matrix), taken)}, 0.0
		for _, entry := range slices.Concat(d.Matrix...) {
			expressed, err := c.Express(ctx, entry)
			if err != nil {
				return err
			}
			w.expressed, largest = append(w.expressed, expressed), max(largest, algebra.Norm(expressed))
		}
		w.Unit = scale.PowerOfTwo(largest)
		if c.Algebra.Pairing == nil {
			c.Algebra.Pairing = algebra.Pairing{}
		}
		for i, u := range w.Markers {
			c.Algebra.Pairing[u] = map[poly.Var][]poly.Term{}
			for j, v := range w.Markers {
				c.Algebra.Pairing[u][v] = w.expressed[i*len(w.Markers)+j].Scale(scale.Exactly(1 / w.Unit)).Terms()
			}
		}
		c.Weights, taken = append(c.Weights, w), append(taken, w.Markers...)
	}
	return nil
}

// entries lists those of the weight's matrix, or else the weight itself.
func (w Weight) entries() []poly.Poly {
	if w.Matrix != nil {
		return w.expressed
	}
	return []poly.Poly{w.Scaled}
}

// support gives the monomials of the weight, with their signs if it is a scalar.
func (w Weight) support() basis.Weight {
	if w.Matrix == nil {
		return basis.WeightOf(w.Scaled)
	}
	var index algebra.Index
	for _, entry := range w.expressed {
		for _, m := range algebra.Support(entry) {
			index.Add(m)
		}
	}
	return basis.Weight{Support: index.Monomials}
}

// spreadOverRows makes the basis of each matrix weight one of vectors.
func (c *Certificate) spreadOverRows() {
	for k := 0; c.Plan != nil && k < len(c.Plan.Blocks); k++ {
		b := c.Plan.Blocks[k]
		var vectors []poly.Monomial
		for _, marker := range c.Weight(b.Weight).Markers {
			for _, m := range b.Monomials {
				vectors = append(vectors, m.Mul(marker.Pow(1)))
			}
		}
		if vectors != nil {
			c.Plan.Blocks[k].Monomials = vectors
		}
	}
}
