// Package face guesses the face of the cones that holds every point of a program without
// an interior. A guess counts for nothing until package verify has checked it exactly.
package face

import (
	"context"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/sos/internal/rational"
	"github.com/gosos-lab/gosos/sos/internal/standard"
)

// Guesses gives faces that the ray y may expose, the likeliest first. With each it says
// whether the gain -bᵀy is to stay positive, which would show that the program is infeasible.
//
// The matrices of -Aᵀy are nearly semidefinite, and their kernel is the face. So each
// guess cuts their pivots at a wide gap, and writes the kernel in short fractions.
func Guesses(ctx context.Context, p *standard.Program, y []*big.Rat, digits int) iter.Seq2[standard.Face, bool] {
	const leastRatio = 1e3
	values := rational.Values(p.Slacks(true), y)
	gain := rational.Float(rational.Value(p.Gain(), y))
	f := factorAll(ctx, p, digits, func(k standard.Cone) []*big.Rat { return k.Dual(values) })
	return func(yield func(standard.Face, bool) bool) {
		for _, g := range f.gaps(leastRatio, gain) {
			// A matrix this near one of lower rank has its range to the root of that distance,
			// and to that distance itself if the solution is strictly complementary.
			var last standard.Face
			for _, power := range []float64{0.45, 0.8} {
				face := f.cut(g.floor(), math.Pow(g.below/g.above, power))
				if face != nil && (last == nil || !same(face, last)) && !yield(face, gain > g.floor()) || ctx.Err() != nil {
					return
				}
				last = face
			}
		}
	}
}

// cut gives the kernel of the pivots above a floor, or nil if some entry is not within
// tolerance of a fraction that is shorter than chance would give.
func (f factors) cut(floor, tolerance float64) standard.Face {
	face := make(standard.Face, len(f.each))
	for n, kernel := range f.nullSpaces(floor) {
		face[n].Places = f.places(n, floor)
		for _, rough := range kernel {
			vector := make([]*big.Rat, len(rough))
			for i, v := range rough {
				exact, _ := v.Rat(nil)
				vector[i] = rational.Near(exact, tolerance)
				if den, _ := vector[i].Denom().Float64(); den > 1 && den*den*tolerance > 0.1 {
					return nil
				}
			}
			face[n].Vectors = append(face[n].Vectors, vector)
		}
	}
	return face
}

func same(f, g standard.Face) bool {
	return slices.EqualFunc(f, g, func(s, t standard.Subspace) bool {
		return slices.EqualFunc(slices.Concat(s.Vectors...), slices.Concat(t.Vectors...), func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })
	})
}
