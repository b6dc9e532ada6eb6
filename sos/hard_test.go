package sos_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/gosos-lab/gosos/internal/testkit/testenv"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos"
)

func TestMovingTheOriginChangesNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	xy := []poly.Poly{varX, varY}
	for text, want := range map[string]float64{camel: camelMin, "(3xy + 4y + 2x)^2 - 1": -1, "x^4 + y^4 - 4xy": -2, "(y - x^2)^2 + x^2 + 5": 5} {
		for range 2 {
			moved := []poly.Poly{varX.Sub(poly.Int(rng.IntN(2001) - 1000)), varY.Sub(poly.Frac(rng.IntN(2001)-1000, 3))}
			p := read(text).Subs(xy, moved)
			t.Run(fmt.Sprint(text, moved), func(t *testing.T) {
				r, _ := lowerBound(p)
				wantOptimum(t, r, want, 1e-6)
				a := poly.Decision("a")
				wantStatus(t, optimum(sos.Objective{}, require(p.GE(a)), require(a.GE(poly.Float(want+0.01)))), moi.Infeasible)
			})
		}
	}
	r, _ := lowerBound(read(motzkin).Subs(xy, []poly.Poly{read("x - 300"), read("y + 70")}))
	wantStatus(t, r, moi.Infeasible)
}

// The zeros of this square reach infinity, along a face that no short fractions describe.
func TestRoughFaceRefutesNothing(t *testing.T) {
	for _, factor := range []float64{1, 1.1, 0.3} {
		r, _ := lowerBound(read("(3(x + 418)(y + 917) + 4(y + 917) + 2(x + 418))^2").Mul(poly.Float(factor)))
		if r.Status != moi.Inaccurate {
			wantOptimum(t, r, 0, 1e-2)
		}
	}
}

// Each is negative far along a curve, and within any tolerance of feasible if b is large.
func TestWeaklyInfeasiblePrograms(t *testing.T) {
	a, b := poly.Decision("a"), poly.Decision("b")
	for _, text := range []string{"a*(x - y)^2 + x + b", "(x - y)^2 + x + b", "a*(x - 2y)^4 + x + b", "a*(y - x^2)^2 + x + b"} {
		c := atLeastZero(read(text, a, b))
		for _, r := range []*sos.Result{optimum(sos.Objective{}, c), optimum(sos.Maximize(a), c, require(holds("a <= 1", a)))} {
			if r.Status != moi.Infeasible {
				t.Errorf("%s: %s", text, r)
			}
		}
	}
}

// In skew coordinates no reduction sees the valley, and the solver accepts a large b.
func TestSkewValleys(t *testing.T) {
	a, b := poly.Decision("a"), poly.Decision("b")
	solve := func(text string, l poly.Poly) *sos.Result {
		p := read(text, a, b).Subs([]poly.Poly{read("L"), read("M")}, []poly.Poly{l, read("6x - 5y - 9")})
		return optimum(sos.Objective{}, atLeastZero(p), atLeastZero(a))
	}
	exact, rounded := read("7x + 2y - 1"), read("7x + 2y - 1").Mul(poly.Float(0.37)).Add(varX.Mul(poly.Float(math.Sqrt2)))
	for _, text := range []string{
		"L^4 + 30x + b", "L^6 + M + b", "a*L^4 + M + b", "L^2*M^2 + M + b", "L^4 + (1 + a)*M + b", "(L - M^2)^2 + M + b", "(L^2 - 2M^2)^2 + M + b",
	} {
		wantStatus(t, solve(text, exact), moi.Infeasible)
	}
	for _, l := range []poly.Poly{exact, rounded} {
		for _, text := range []string{"L^4 + L + b", "L^4 + (1 - a)*M + b", "(L - M^2)^2 + L - M^2 + b", "(L*M - 1)^2 + L^2 - a"} {
			wantStatus(t, solve(text, l), moi.Optimal)
		}
	}
}

func TestCertificatesWrittenByHandAreProbed(t *testing.T) {
	b := poly.Decision("b")
	square := func(degree int) poly.Poly { return got(poly.UnknownSOS("s", monomialsIn("x y", 0, degree))) }
	for _, test := range []struct {
		rel  poly.Relation
		want moi.Status
	}{
		{read("(x - y)^2 + x + b", b).EQ(square(1)), moi.Infeasible},
		{square(2).EQ(read("(7x + 2y - 1)^4 + 30x + b", b)), moi.Infeasible},
		{read("(x - y)^2 + x + b", b).EQ(square(1).Sub(square(0).Mul(varY))), moi.Infeasible},
		{read("(x - y)^2 + x + b", b).EQ(square(1).Add(square(0).Mul(varY))), moi.Optimal},
		{read("(x - y)^2 + x + b", b).GE(square(0).Mul(varY)), moi.Optimal},
		{read("(x - y)^2 + x + b", b).EQ(square(1).Sub(square(1))), moi.Optimal},
	} {
		wantStatus(t, optimum(sos.Objective{}, require(test.rel)), test.want)
	}
}

// In powers a solver converges to 0.74 or 0.89, blind to the coefficients of size 2³⁶
// that do better. The unknown must take the Chebyshev basis of the wider interval.
func TestVolumeBoundOfHighDegree(t *testing.T) {
	t.Parallel()
	testenv.Long(t)
	w := got(poly.Unknown("w", monomialsIn("x", 0, 36)))
	area := sos.Minimize(w.Integrate(varX, poly.Int(-1), poly.Int(1)))
	inner, outer := require(w.GE(poly.Int(1)), domain("x(0.5 - x) >= 0")), atLeastZero(w, domain("x^2 <= 1"))
	wantOptimum(t, optimum(area, inner, outer), 0.6, 0.1) // above the length, which is 0.5
}

func TestFallingBackOnChebyshevKeepsOtherCones(t *testing.T) {
	p, a := got(poly.Unknown("p", monomialsIn("x", 0, 24))), poly.Decision("a")
	bounded := require(p.LE(poly.Int(1)).And(p.GE(poly.Int(-1))), domain("x^2 <= 1"))
	for _, cone := range []sos.Cone{sos.DSOS, sos.SAGE} {
		other := require(holds("3x^4 - 2x^3 + 2x^2 - x >= a", a), sos.WithCone(cone))
		alone := optimum(sos.Maximize(a), other)
		wantOptimum(t, optimum(sos.Maximize(a.Add(p.Subs([]poly.Poly{varX}, []poly.Poly{{}}))), bounded, other), alone.Objective+1, 1e-6)
	}
}

// The system is stable for V = (x + sy)² + y², whose derivative has terms that cancel.
func TestLyapunovFunctionOnAFaceWithoutShortFractions(t *testing.T) {
	s, xy := poly.Float(-0.7585795134952529), []poly.Poly{varX, varY}
	sheared := func(text string) poly.Poly { return read(text).Subs(xy, []poly.Poly{varX.Add(varY.Mul(s)), varY}) }
	dy := sheared("-2y - y*x^2 - (3 + 4y - 3xy)x")
	dx := sheared("(3 + 4y - 3xy)y").Sub(dy.Mul(s))
	v := got(poly.Unknown("V", monomialsIn("x y", 2, 2)))
	rate := v.Diff(varX).Mul(dx).Add(v.Diff(varY).Mul(dy))
	wantStatus(t, optimum(sos.Objective{}, require(v.GE(read("x^2 + y^2"))), atLeastZero(rate.Neg())), moi.Optimal)
}

func TestRoundedDataThatPlainlyFail(t *testing.T) {
	wantStatus(t, optimum(sos.Objective{}, require(varX.Sub(poly.Float(300.1)).Pow(4).GE(poly.Int(1)))), moi.Infeasible)
	wantStatus(t, optimum(sos.Objective{}, atLeastZero(varX.Sub(poly.Float(300.1)).Pow(4))), moi.Optimal)
}

// A residual in a high power of x - 5 is a much larger one in the powers of x.
func TestCertificatesOnFarBoxesMultiplyOut(t *testing.T) {
	for _, opts := range [][]sos.Option{{}, {sos.WithBasis(sos.Chebyshev)}, {sos.WithBasis(sos.Chebyshev), sos.WithCone(sos.DSOS)}} {
		r, c := lowerBound(read("-6xy^2 - 2y^3 - 3y"), append(opts, sos.Order(3), domain("(x - 4)(6 - x) >= 0", "(y - 3)(4 - y) >= 0"))...)
		wantCertificate(t, r, c, 1e-7)
	}
}

func TestWhatOnlyNearlyHoldsIsInfeasible(t *testing.T) {
	for _, text := range []string{"(x - 1)^2 - 1e-11", "(x - 1000)^4 - 1", "(x^2 - 10000)^2 - 1"} {
		c := atLeastZero(read(text))
		r := optimum(sos.Objective{}, c)
		wantStatus(t, r, moi.Infeasible)
		_, err := r.Gram(c)
		wantError(t, err, "the status is infeasible")
	}
	for _, text := range []string{"x^2 + y^2 - 2.00000000001xy", "x^4 + y^4 - 2.0000001x^2y^2 + x^2 + y^2"} {
		r, _ := lowerBound(read(text))
		wantStatus(t, r, moi.Infeasible)
	}
	wantStatus(t, optimum(sos.Objective{}, atLeastZero(read("(x^2 - 10000)^2"))), moi.Optimal)
	wantStatus(t, optimum(sos.Objective{}, require(varX.Sub(poly.Float(500)).Pow(4).GE(poly.Float(0.5)))), moi.Infeasible)
	for _, root := range []float64{0.1, 123.4, 1.0 / 3} { // rounding may leave these just below zero
		wantStatus(t, optimum(sos.Objective{}, atLeastZero(varX.Sub(poly.Float(root)).Pow(2))), moi.Optimal)
	}
}

// Every trajectory ends in the unsafe disc, so no barrier exists.
func TestNoBarrierAroundATinyDisc(t *testing.T) {
	for _, degree := range []int{4, 6} {
		b := got(poly.Unknown("B", monomialsIn("x y", 0, degree)))
		r := optimum(sos.Objective{},
			require(b.GE(read("0.001")), domain("x^2 + y^2 <= 0.0001")),
			atLeastZero(b.Neg(), domain("(x - 1.5)^2 + y^2 <= 0.25")),
			atLeastZero(lieDerivative(b, "-x^3", "-y").Neg()))
		if r.Status == moi.Optimal || degree == 4 && r.Status != moi.Infeasible {
			t.Errorf("degree %d: %s", degree, r)
		}
	}
}

func TestUnknownSquaresLoseTheirForcedZeros(t *testing.T) {
	a := poly.Decision("a")
	for _, degree := range []int{3, 5} {
		s := got(poly.UnknownSOS("s", monomialsIn("x y", 0, degree)))
		wantStatus(t, optimum(sos.Maximize(a), require(read(motzkin).Sub(a).EQ(s))), moi.Infeasible)
		r := optimum(sos.Maximize(a), require(read(camel).Sub(a).EQ(s)))
		wantOptimum(t, r, camelMin, 1e-6)
		wantPoly(t, "the sum of squares", got(r.Value(s)), read(camel).Sub(poly.Float(camelMin)), 1e-6)
	}
}

func TestSmallDifferenceOfLargeTerms(t *testing.T) {
	r, _ := lowerBound(read("16x^4y^2 - 1"), domain("x^2 + y^2 <= 300"))
	wantOptimum(t, r, -1, 1e-5)
}

// The best uniform approximation of xⁿ by lower powers misses by 2¹⁻ⁿ.
func TestSmallObjectivesKeepTheirDigits(t *testing.T) {
	e, miss := poly.Decision("e"), varX.Pow(18).Sub(got(poly.Unknown("p", monomialsIn("x", 0, 17))))
	r := optimum(sos.Minimize(e), require(miss.LE(e).And(miss.GE(e.Neg())), domain("x^2 <= 1")))
	wantNear(t, "2¹⁷ times the objective", math.Ldexp(r.Objective, 17), 1, 1e-4)
}

func TestNoConstantMakesMotzkinASumOfSquares(t *testing.T) {
	for constant, axes := range map[string][2]string{"1e6": {"x + y", "x - y"}, "1e8": {"2x + y - 1", "x - 3y"}} {
		turned := read(motzkin).Subs([]poly.Poly{varX, varY}, []poly.Poly{read(axes[0]), read(axes[1])})
		if v := got(sos.IsSOS(background, turned.Add(read(constant)))); v.OK {
			t.Errorf("with %s: %s", constant, v)
		}
		if v := got(sos.IsSOS(background, read("(x^2 - y^2)^2 + x - y + (x - y)^2 + "+constant))); !v.OK {
			t.Errorf("with %s: %s", constant, v)
		}
	}
}
