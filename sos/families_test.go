package sos_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/internal/testkit/testenv"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos"
)

// family runs seeded cases whose answers are known by construction: a few, or many in a long run.
func family(t *testing.T, check func(*testing.T, *rand.Rand)) {
	cases := 2
	if testenv.IsLong() {
		cases = 6
	}
	for seed := range cases {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { check(t, rand.New(rand.NewPCG(uint64(seed), 11))) })
	}
}

// skew gives a function that reads text in A and B, which are independent affine forms in x and y
// with a far origin and uneven units.
func skew(rng *rand.Rand) func(text string, vars ...poly.Poly) poly.Poly {
	axis := func(name string) string { return fmt.Sprintf("(%s/1e%d - (%d))", name, rng.IntN(5)-2, rng.IntN(61)-30) }
	u, v, shear := axis("x"), axis("y"), 1+rng.IntN(3)
	forms := strings.NewReplacer("A", fmt.Sprintf("(%s + %d*%s)", u, shear, v), "B", fmt.Sprintf("(%s - 2*%s)", u, v))
	return func(text string, vars ...poly.Poly) poly.Poly { return read(forms.Replace(text), vars...) }
}

func TestSquaresWithACommonZero(t *testing.T) {
	family(t, func(t *testing.T, rng *rand.Rand) {
		p := skew(rng)(fmt.Sprintf("(A^2 + %d*B)^2 + (A*B - %d*A)^2 + B^4", 1+rng.IntN(3), 1+rng.IntN(3)))
		if v := got(sos.IsSOS(background, p)); !v.OK {
			t.Error(v)
		}
		if v := got(sos.IsSOS(background, p.Sub(read(fmt.Sprintf("1e-%d", 3+rng.IntN(12)))))); v.OK || v.Evidence != sos.Proved {
			t.Error(v)
		}
	})
}

func TestMotzkinInAnyAxesIsNoSumOfSquares(t *testing.T) {
	family(t, func(t *testing.T, rng *rand.Rand) {
		p := skew(rng)(fmt.Sprintf("A^4*B^2 + A^2*B^4 - 3*A^2*B^2 + 1e%d", rng.IntN(9)))
		if v := got(sos.IsSOS(background, p)); v.OK || !v.Decided {
			t.Error(v)
		}
	})
}

func TestTiltedValleysHaveNoBound(t *testing.T) {
	family(t, func(t *testing.T, rng *rand.Rand) {
		p := skew(rng)(fmt.Sprintf("(B - A^2)^2 + 1e-%d*A", rng.IntN(7)))
		r, _ := lowerBound(p)
		wantStatus(t, r, moi.Infeasible)
		if g := globalMin(p); g.Status != moi.Unbounded || g.Evidence != sos.Proved {
			t.Error(g)
		}
	})
}

// The least value of xⁿ/c - xⁿ⁻¹ is at x = c(n - 1)/n, where it is -xⁿ⁻¹/n. A term in x² hides
// that well from a solver that looks near the origin.
func TestDeepWellsFarAway(t *testing.T) {
	family(t, func(t *testing.T, rng *rand.Rand) {
		n, c := 8+2*rng.IntN(4), math.Pow10(2+rng.IntN(2))
		r, _ := lowerBound(read(fmt.Sprintf("x^%d/%v - x^%d + x^2", n, c, n-1)))
		wantOptimum(t, r, -math.Pow(c*float64(n-1)/float64(n), float64(n-1))/float64(n), 1e-6)
	})
}

// The system x' = εx - y - x³, y' = x + εy - y³ spirals in if ε < 0, and out if ε > 0.
func TestLyapunovFunctionsOfSlowSpirals(t *testing.T) {
	family(t, func(t *testing.T, rng *rand.Rand) {
		size := fmt.Sprintf("1e-%d", 3+rng.IntN(10))
		for rate, want := range map[string]moi.Status{"-" + size: moi.Optimal, size: moi.Infeasible} {
			v := got(poly.Unknown("V", monomialsIn("x y", 2, 4)))
			change := lieDerivative(v, rate+"*x - y - x^3", "x + ("+rate+")*y - y^3")
			wantStatus(t, optimum(sos.Objective{}, require(v.GE(read("x^2 + y^2"))), atLeastZero(change.Neg())), want)
		}
	})
}

// Every point drifts along x, and so from the first disc into the second unless that is out of the way.
func TestBarriersAgainstADrift(t *testing.T) {
	family(t, func(t *testing.T, rng *rand.Rand) {
		far := 10 * (1 + rng.IntN(50))
		for aside, want := range map[int]moi.Status{0: moi.Infeasible, 5: moi.Optimal} {
			b := got(poly.Unknown("B", monomialsIn("x y", 0, 4)))
			wantStatus(t, optimum(sos.Objective{},
				atLeastZero(b.Neg(), domain("x^2 + y^2 <= 1")),
				require(b.GE(poly.Int(1)), domain(fmt.Sprintf("(x - %d)^2 + (y - %d)^2 <= 1", far, aside))),
				atLeastZero(b.Diff(varX).Neg())), want)
		}
	})
}

// The residuals 1, -3, 3, -1 at four equal steps are orthogonal to every parabola.
func TestLeastSquaresInTheUsersUnits(t *testing.T) {
	family(t, func(t *testing.T, rng *rand.Rand) {
		k := got(poly.Decisions("k", 3))
		start, step := []int{2020, 1_700_000_000}[rng.IntN(2)]+rng.IntN(10), 1+rng.IntN(60)
		var misfit poly.Poly
		for i, residual := range []int{1, -3, 3, -1} {
			misfit = misfit.Add(read(fmt.Sprintf("k0 + k1*%[1]d + k2*%[1]d^2 - (%d)", start+i*step, 5+2*i+i*i+residual), k...).Pow(2))
		}
		wantOptimum(t, optimum(sos.Minimize(misfit)), 20, 1e-6)
	})
}
