package face

import (
	"cmp"
	"context"
	"iter"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/sos/internal/rational"
	"github.com/gosos-lab/gosos/sos/internal/standard"
)

// A Range is spanned by vectors of whole numbers.
type Range [][]float64

// RationalRanges guesses, for each cone of p, a subspace that holds the range of its matrix at every
// rational point, the likeliest first. Those points can lie on a smaller face than the others: a
// square that vanishes at √2 also vanishes at -√2. So the guesses cannot be checked as faces, and serve
// only a search for a point. They are for the matrices with row and column i divided by scales[i].
func RationalRanges(ctx context.Context, p *standard.Program, c *standard.Centre, scales [][]float64) iter.Seq[[]Range] {
	// Each degree of singularity halves the digits of the pivots, so in float64 the true gap can be narrow.
	const leastRatio = 30
	primal := factorAll(ctx, p, c.Digits, func(k standard.Cone) []*big.Rat { return k.Of(c.X) })
	slacks := rational.Values(p.Slacks(true), c.Y)
	dual := factorAll(ctx, p, c.Digits, func(k standard.Cone) []*big.Rat { return k.Dual(slacks) })
	// The null space of X is the whole kernel, but may be blurred. The range of the dual
	// matrix is sharp, but may be only a part of it, and then the next round finds more.
	var kernels [][][][]*big.Float
	for i, below, above := 0, primal.gaps(leastRatio), dual.gaps(leastRatio); i < max(len(below), len(above)); i++ {
		if i < len(below) {
			kernels = append(kernels, primal.nullSpaces(below[i].floor()))
		}
		if i < len(above) {
			kernels = append(kernels, dual.ranges(above[i].floor()))
		}
	}
	return func(yield func([]Range) bool) {
		for _, kernel := range kernels {
			var clearest, largest []Range
			for n, vectors := range kernel {
				found := orthogonal(ctx, vectors, scales[n])
				clearest = append(clearest, slices.MaxFunc(found, func(a, b rational.Lattice) int { return cmp.Compare(a.Gap, b.Gap) }).Basis)
				largest = append(largest, found[0].Basis)
			}
			if !yield(clearest) || !yield(largest) {
				return
			}
		}
	}
}

// orthogonal guesses the lattice that is orthogonal to a kernel, the largest guess first. Failing
// that it gives the whole space.
func orthogonal(ctx context.Context, kernel [][]*big.Float, scales []float64) []rational.Lattice {
	side, top := len(scales), slices.Max(scales)
	if len(kernel) == side {
		return []rational.Lattice{{}}
	}
	unscaled := make([][]*big.Float, len(kernel))
	for i, v := range kernel {
		for j, scale := range scales {
			unscaled[i] = append(unscaled[i], new(big.Float).Mul(v[j], big.NewFloat(scale/top)))
		}
	}
	if len(kernel) > 0 {
		if found := rational.Relations(ctx, unscaled); len(found) > 0 {
			return found
		}
	}
	var whole rational.Lattice
	for i := range side {
		whole.Basis = append(whole.Basis, make([]float64, side))
		whole.Basis[i][i] = 1
	}
	return []rational.Lattice{whole}
}
