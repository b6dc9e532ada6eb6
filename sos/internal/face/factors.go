package face

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/sos/internal/rational"
	"github.com/gosos-lab/gosos/sos/internal/standard"
)

// factors are those of a nearly semidefinite matrix for each cone. Their pivots reveal the ranks.
type factors struct {
	each   []rational.Factor
	sides  []int
	digits int
}

func factorAll(ctx context.Context, p *standard.Program, digits int, entries func(standard.Cone) []*big.Rat) factors {
	f := factors{digits: digits}
	for _, k := range p.Cones {
		m := k.Matrix(entries(k))
		f.each, f.sides = append(f.each, m.Pivoted(ctx, standard.Bits(digits))), append(f.sides, len(m))
	}
	return f
}

// A gap lies between two pivots.
type gap struct{ above, below float64 }

func (g gap) floor() float64 { return math.Sqrt(g.above) * math.Sqrt(g.below) }

// gaps lists those wider than a ratio among all the pivots and some others, the widest first.
func (f factors) gaps(leastRatio float64, pivots ...float64) (found []gap) {
	const most = 4
	noise := 0.0
	for _, one := range f.each {
		noise = max(noise, one.Rest)
		for _, pivot := range one.Pivots {
			size, _ := pivot.Float64()
			pivots = append(pivots, size)
		}
	}
	noise = max(noise, math.Pow10(-f.digits)*slices.Max(append(pivots, 0)))
	pivots = append(slices.DeleteFunc(pivots, func(v float64) bool { return !(v > noise) }), noise)
	slices.Sort(pivots)
	for i := 1; i < len(pivots); i++ {
		if pivots[i] > leastRatio*pivots[i-1] && pivots[i-1] > 0 {
			found = append(found, gap{pivots[i], pivots[i-1]})
		}
	}
	slices.SortStableFunc(found, func(g, h gap) int { return cmp.Compare(g.below/g.above, h.below/h.above) })
	return found[:min(len(found), most)]
}

// rank counts the pivots of one matrix that are above a floor.
func (f factors) rank(n int, floor float64) (rank int) {
	for pivots := f.each[n].Pivots; rank < len(pivots) && pivots[rank].Cmp(big.NewFloat(floor)) > 0; {
		rank++
	}
	return rank
}

// places lists the rows of one matrix that have no pivot above a floor.
func (f factors) places(n int, floor float64) []int {
	return standard.Subspace{Places: f.each[n].Order[:f.rank(n, floor)]}.Others(f.sides[n])
}

// ranges gives, for each matrix, the columns whose pivots are above a floor.
func (f factors) ranges(floor float64) (vectors [][][]*big.Float) {
	for n, one := range f.each {
		vectors = append(vectors, one.Columns[:f.rank(n, floor)])
	}
	return vectors
}

// nullSpaces gives, for each matrix, the vectors that are orthogonal to those columns. Each is 1
// at one of the other places, and 0 at the rest of them.
func (f factors) nullSpaces(floor float64) [][][]*big.Float {
	vectors, bits := make([][][]*big.Float, len(f.each)), standard.Bits(f.digits)
	for n, one := range f.each {
		for _, place := range f.places(n, floor) {
			v := slices.Repeat([]*big.Float{new(big.Float).SetPrec(bits)}, f.sides[n])
			v[place] = big.NewFloat(1).SetPrec(bits)
			for k := f.rank(n, floor) - 1; k >= 0; k-- {
				sum := new(big.Float).SetPrec(bits)
				for i, l := range one.Columns[k] {
					sum.Sub(sum, new(big.Float).Mul(l, v[i]))
				}
				v[one.Order[k]] = sum
			}
			vectors[n] = append(vectors[n], v)
		}
	}
	return vectors
}
