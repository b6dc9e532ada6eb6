package sos_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos"
)

// seeded runs a property on several random inputs.
func seeded(t *testing.T, count int, property func(*testing.T, *rand.Rand)) {
	for seed := range uint64(count) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { property(t, rand.New(rand.NewPCG(seed, 1))) })
	}
}

// randomPoly has whole coefficients from -5 to 5.
func randomPoly(rng *rand.Rand, names string, degree int) (p poly.Poly) {
	for _, m := range monomialsIn(names, 0, degree) {
		p = p.Add(m.Mul(poly.Int(rng.IntN(11) - 5)))
	}
	return p
}

// randomCoercive is a quartic in x and y that has a minimum.
func randomCoercive(rng *rand.Rand) poly.Poly {
	return randomPoly(rng, "x y", 3).Add(read("6x^4 + 9x^2y^2 + 6y^4"))
}

func randomSOS(rng *rand.Rand, squares int) (p poly.Poly) {
	names, degree := []string{"x", "x y", "x y z"}[rng.IntN(3)], 2+rng.IntN(2)
	for range squares {
		p = p.Add(randomPoly(rng, names, degree).Pow(2))
	}
	return p
}

func TestRandomSumOfSquaresIsAccepted(t *testing.T) {
	seeded(t, 15, func(t *testing.T, rng *rand.Rand) { wantYes(t, randomSOS(rng, 1+rng.IntN(8))) })
}

func TestNegativeSomewhereIsRefused(t *testing.T) {
	seeded(t, 12, func(t *testing.T, rng *rand.Rand) {
		p := randomSOS(rng, 1+rng.IntN(8))
		point := []poly.Poly{poly.Frac(rng.IntN(9)-4, 3), poly.Frac(rng.IntN(9)-4, 3), poly.Frac(rng.IntN(9)-4, 3)}
		wantNo(t, p.Sub(p.Subs([]poly.Poly{varX, varY, varZ}, point)).Sub(read("0.001")))
	})
}

// bound is -Inf if there is none.
func bound(t *testing.T, p poly.Poly, opts ...sos.Option) float64 {
	t.Helper()
	r, c := lowerBound(p, opts...)
	if r.Status == moi.Infeasible {
		return math.Inf(-1)
	}
	wantStatus(t, r, moi.Optimal)
	wantCertificate(t, r, c, 1e-5)
	return r.Objective
}

func wantRising(t *testing.T, values ...float64) {
	t.Helper()
	for i := 1; i < len(values); i++ {
		if values[i-1] > values[i]+1e-6*(1+math.Abs(values[i])) {
			t.Errorf("%v should not fall", values)
		}
	}
}

// leastSample gives the least value of p at random points of the unit disc.
func leastSample(rng *rand.Rand, p poly.Poly) float64 {
	f, least := got(p.Func([]poly.Poly{varX, varY})), math.Inf(1)
	for range 2000 {
		sin, cos := math.Sincos(2 * math.Pi * rng.Float64())
		radius := min(1, 1.2*rng.Float64())
		least = min(least, f([]float64{radius * cos, radius * sin}))
	}
	return least
}

func TestConesAreNested(t *testing.T) {
	seeded(t, 4, func(t *testing.T, rng *rand.Rand) {
		p := randomCoercive(rng)
		for _, on := range []sos.Option{domain(), domain("x^2 + y^2 <= 1")} {
			wantRising(t, bound(t, p, on, sos.WithCone(sos.DSOS)), bound(t, p, on, sos.WithCone(sos.SDSOS)), bound(t, p, on), leastSample(rng, p))
		}
	})
}

func TestBoundsRiseWithTheOrder(t *testing.T) {
	seeded(t, 2, func(t *testing.T, rng *rand.Rand) {
		p, on := randomPoly(rng, "x y", 4), domain("x^2 + y^2 <= 1", "x^2 + y^2 + 2xy <= 3")
		wantRising(t, bound(t, p, on, sos.Order(2)), bound(t, p, on, sos.Order(3)), bound(t, p, on, sos.Order(4)), leastSample(rng, p))
	})
}

func TestRenamingAndRescalingChangeNothing(t *testing.T) {
	seeded(t, 6, func(t *testing.T, rng *rand.Rand) {
		size := func() poly.Poly { return read(fmt.Sprintf("%de%d", 1+rng.IntN(9), rng.IntN(13)-6)) }
		old, renamed := []poly.Poly{varX, varY}, []poly.Poly{read("w10").Mul(size()), read("w2").Mul(size()).Neg()}
		p, g, factor := randomCoercive(rng), read("1 - x^2 - xy - y^2"), size()
		moved := p.Subs(old, renamed).Mul(factor)
		wantNear(t, "the free bound", bound(t, moved)/got(factor.Float()), bound(t, p), 1e-6)
		wantNear(t, "the bound on an ellipse",
			bound(t, moved, sos.On(g.Subs(old, renamed).Mul(size()).GE(poly.Poly{})))/got(factor.Float()),
			bound(t, p, sos.On(g.GE(poly.Poly{}))), 1e-6)
		wantYes(t, randomPoly(rng, "x y", 2).Pow(2).Subs(old, renamed).Mul(factor))
		wantNo(t, read(robinson).Subs(old, renamed).Mul(factor))
	})
}

func TestFormsAndBasesAgree(t *testing.T) {
	seeded(t, 2, func(t *testing.T, rng *rand.Rand) {
		p := randomCoercive(rng)
		for _, on := range []sos.Option{domain(), domain("x^2 + y^2 <= 1", "x >= y"), domain("x^2 + 2y^2 == 1"), domain("1 <= x <= 3", "y^2 <= 4")} {
			kernel, c := lowerBound(p, on, sos.WithForm(sos.Kernel))
			wantStatus(t, kernel, moi.Optimal)
			for _, opts := range [][]sos.Option{
				{sos.WithForm(sos.Image)},
				{sos.WithBasis(sos.Scaled)},
				{sos.WithBasis(sos.Chebyshev)},
				{sos.WithBasis(sos.Chebyshev), sos.WithForm(sos.Image)},
			} {
				r, d := lowerBound(p, append(opts, on)...)
				wantOptimum(t, r, kernel.Objective, 1e-6)
				wantCertificate(t, r, d, 1e-5)
				wantNear(t, "L(p)", got(got(r.Moments(d)).Of(p)), kernel.Objective, 1e-5)
				for _, m := range monomialsIn("x y", 0, 1) {
					wantNear(t, "the moment of "+m.String(), got(got(r.Moments(d)).Of(m)), got(got(kernel.Moments(c)).Of(m)), 1e-3)
				}
			}
		}
	})
}

func TestFormsAgreeOnAUniqueGramMatrix(t *testing.T) {
	// The bound is met at -1 and 3, so the only square is (x + 1)(x - 3).
	for _, form := range bothForms {
		r, c := lowerBound(read("x^4 - 4x^3 - 2x^2 + 12x + 3"), sos.WithForm(form))
		g, root := got(r.Gram(c)), []float64{-3, -2, 1}
		for i := range root {
			for j := range root {
				wantNear(t, "a Gram entry", g.At(i, j), root[i]*root[j], 1e-6)
			}
		}
		if gramRank, momentRank := g.Rank(), got(r.Moments(c)).Matrix.Rank(); gramRank != 1 || momentRank != 2 {
			t.Errorf("the ranks are %d and %d, want 1 and 2", gramRank, momentRank)
		}
		if values := g.Eigenvalues(); math.Abs(values[0]-14) > 1e-5 || values[1] != 0 || values[2] != 0 {
			t.Errorf("the eigenvalues are %v, want 14, 0, 0", values)
		}
	}
}
