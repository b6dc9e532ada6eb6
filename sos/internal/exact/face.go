package exact

import (
	"cmp"
	"context"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/rational"
)

// A kernel lists, for each block, vectors on which its Gram matrix vanishes.
type kernel [][][]*big.Float

// faces guesses smaller shapes that hold the rational certificates of s, the
// likeliest first. A wrong guess costs time and nothing else.
func (s *system) faces(ctx context.Context, team *dense.Team, c *centre) iter.Seq[shape] {
	x, y, converged := s.polish(team, c)
	grams, ok1 := spectra(team, s.grams(x))
	moments, ok2 := spectra(team, s.moments(y))
	if !ok1 || !ok2 {
		return slices.Values([]shape(nil))
	}
	// The null space of Q is the whole kernel, but may be blurred. The range of Y
	// is sharp, but may be only a part of it, and then the next round finds more.
	var kernels []kernel
	if converged {
		if k := s.refine(team, x, y); k != nil {
			kernels = append(kernels, k)
		}
	}
	for i, floor := range gaps(grams) {
		kernels = append(kernels, vectorsOf(grams, func(v float64) bool { return v < floor }))
		if floors := gaps(moments); i < len(floors) {
			kernels = append(kernels, vectorsOf(moments, func(v float64) bool { return v > floors[i] }))
		}
	}
	return func(yield func(shape) bool) {
		seen := []shape{s.shape}
		for _, k := range kernels {
			for _, face := range s.restrict(ctx, k) {
				if !slices.ContainsFunc(seen, face.sameBases) && !yield(face) {
					return
				}
				seen = append(seen, face)
			}
		}
	}
}

// gaps gives thresholds in the widest gaps of all the eigenvalues together.
func gaps(spectra []spectrum) []float64 {
	const most, leastRatio, noise = 3, 30, 1e-13
	var values []float64
	for _, sp := range spectra {
		values = append(values, sp.values...)
	}
	if len(values) == 0 {
		return nil
	}
	top := slices.Max(values)
	for i, v := range values {
		values[i] = max(math.Abs(v), noise*top)
	}
	values = append(values, noise*top) // so that a definite matrix has a gap below it
	slices.Sort(values)
	var cuts []int
	for i := 1; i < len(values); i++ {
		if values[i] > leastRatio*values[i-1] {
			cuts = append(cuts, i)
		}
	}
	slices.SortStableFunc(cuts, func(i, j int) int { return cmp.Compare(values[j]/values[j-1], values[i]/values[i-1]) })
	var floors []float64
	for _, i := range cuts[:min(len(cuts), most)] {
		floors = append(floors, math.Sqrt(values[i]*values[i-1]))
	}
	return floors
}

func vectorsOf(spectra []spectrum, chosen func(eigenvalue float64) bool) kernel {
	k := make(kernel, len(spectra))
	for b, sp := range spectra {
		for i, v := range sp.values {
			if chosen(v) {
				k[b] = append(k[b], bigFloats(sp.vectors.Row(i), 53))
			}
		}
	}
	return k
}

// restrict keeps, of each basis, the whole combinations that are orthogonal to
// the kernel. It gives the shape with the clearest such sets, and the one with
// the largest.
func (s *system) restrict(ctx context.Context, k kernel) []shape {
	clearest, largest := s.shape, s.shape
	clearest.blocks, largest.blocks = nil, nil
	for n, b := range s.blocks {
		if len(k[n]) == len(b.basis) {
			continue
		}
		first, second := b, b
		if len(k[n]) > 0 {
			if found := rational.Relations(ctx, unscaled(k[n], s.scales[n])); len(found) > 0 {
				first.basis = combine(b.basis, slices.MaxFunc(found, func(a, b rational.Lattice) int { return cmp.Compare(a.Gap, b.Gap) }))
				second.basis = combine(b.basis, found[0])
			}
		}
		clearest.blocks, largest.blocks = append(clearest.blocks, first), append(largest.blocks, second)
	}
	return []shape{clearest, largest}
}

// unscaled rewrites vectors for the exact basis.
func unscaled(vectors [][]*big.Float, scales []float64) [][]*big.Float {
	top := slices.Max(scales)
	out := make([][]*big.Float, len(vectors))
	for i, v := range vectors {
		for j, scale := range scales {
			out[i] = append(out[i], new(big.Float).Mul(v[j], big.NewFloat(scale/top)))
		}
	}
	return out
}

func combine(basis []poly.Poly, l rational.Lattice) []poly.Poly {
	out := make([]poly.Poly, len(l.Basis))
	for i, w := range l.Basis {
		for j, p := range basis {
			out[i] = out[i].Add(p.Scale(poly.IntCoef(int64(w[j]))))
		}
	}
	return out
}

func (s shape) sameBases(t shape) bool {
	return slices.EqualFunc(s.blocks, t.blocks, func(a, b block) bool {
		return slices.Equal(a.times, b.times) && slices.EqualFunc(a.basis, b.basis, poly.Poly.Equal)
	})
}
