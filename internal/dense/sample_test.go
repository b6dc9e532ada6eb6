package dense

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestCombine(t *testing.T) {
	eachKernel(t, func(t *testing.T, _ *Team, rng *rand.Rand) {
		for _, n := range awkward {
			for count := range 4 {
				m, weights := random(rng, 5, n), mat.NewDense(1, 5, nil)
				var v []Element
				for _, i := range rng.Perm(5)[:count] {
					v = append(v, Element{rng.NormFloat64(), int32(i)})
					weights.Set(0, i, v[len(v)-1].Value)
				}
				got, base, want := random(rng, 1, n), random(rng, 1, n), times(weights, toGonum(m))
				Combine(got.Row(0), nil, m, v)
				expect(t, "Combine", got, fromGonum(want))
				want.Add(want, toGonum(base))
				Combine(got.Row(0), base.Row(0), m, v)
				expect(t, "Combine with a base", got, fromGonum(want))
			}
		}
	})
}

func TestSamples(t *testing.T) {
	eachKernel(t, func(t *testing.T, _ *Team, rng *rand.Rand) {
		const functionals = 9
		for _, n := range awkward[:16] {
			var s Samples
			for _, target := range rng.Perm(functionals) {
				for range 1 + rng.IntN(5) {
					s.Entries = append(s.Entries, Entry{rng.NormFloat64(), int32(rng.IntN(n)), int32(rng.IntN(n))})
				}
				s.Ends, s.Targets = append(s.Ends, int32(len(s.Entries))), append(s.Targets, int32(target))
			}
			lanes, count := uint8(rng.UintN(256)), rng.IntN(functionals+1)
			vectors, got := random(rng, n, 4*Lanes).Clone(), random(rng, functionals, Lanes).Clone()
			want, oneByOne := got.Clone(), got.Clone()
			for lane := range Lanes {
				if lanes>>lane&1 == 0 {
					vectors.Set(0, lane, math.NaN())
					continue
				}
				all := toGonum(vectors)
				vector := func(k int) mat.Matrix { return all.ColView(lane + k*Lanes) }
				var half, g mat.Dense
				half.Add(times(vector(0), vector(2).T()), times(vector(1), vector(3).T()))
				g.Add(&half, half.T())
				s.AddMatrix(oneByOne, count, fromGonum(&g), lane)
				for k, e := 0, int32(0); k < count; k++ {
					for ; e < s.Ends[k]; e++ {
						want.Row(int(s.Targets[k]))[lane] += s.Entries[e].Weight * g.At(int(s.Entries[e].Row), int(s.Entries[e].Col))
					}
				}
			}
			s.Add(got, count, vectors, lanes)
			expect(t, "Add", got, want)
			expect(t, "AddMatrix", oneByOne, want)
		}
	})
}
