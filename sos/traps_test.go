package sos_test

import (
	"context"
	"errors"
	"math"
	"testing"
	"time"

	"github.com/gosos-lab/gosos/internal/testkit/testenv"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos"
)

func TestBadlyScaledBounds(t *testing.T) {
	for _, c := range []struct {
		p      string
		domain []string
		want   float64
	}{
		{"(xy)^2", nil, 0},
		{"x^2 + (xy - 1)^2", nil, 0},
		{"(x + y)^2", []string{"1.5 <= x <= 2.3", "0 <= y <= 0.5"}, 2.25},
		{"4*(0.001x)^2 + xy - 4*(1000y)^2 - 2.1*(0.001x)^4 + 4*(1000y)^4 + 1/3*(0.001x)^6", nil, camelMin},
		{camel, []string{"x^2 + y^2 <= 1e6"}, camelMin},
		{camel, []string{"-100 <= x <= 100", "-100 <= y <= 100"}, camelMin},
		{goldsteinPrice, nil, 3},
		{goldsteinPrice, []string{"x^2 + y^2 <= 8"}, 3},
		{"(x - 1000)^4", nil, 0},
		{"(x - 1000)^2 + (y + 5000)^2 + 1", nil, 1},
		{"(x - 100)^2*(x - 101)^2 + 3", nil, 3},
		{"(x - 1000)^3 - (x - 1000)", []string{"999 <= x <= 1001"}, -2 / math.Sqrt(27)},
		{"x^4 + x^3 + 1e-12*x", nil, -27.0 / 256},
		{"1e-12*x^4 + x^2 - x", nil, -0.25},
		{"1e7*(x - y)^2 + x^2 - 2x", nil, -1},
		{"x", []string{"1 <= x <= 1"}, 1},
		{"x^2", []string{"0 >= 0", "0 == 0"}, 0},
		{"5", []string{"x >= 0"}, 5},
	} {
		t.Run(c.p, func(t *testing.T) {
			r, _ := lowerBound(read(c.p), domain(c.domain...))
			wantOptimum(t, r, c.want, 1e-6)
		})
	}
	r, _ := lowerBound(read("1e-12*(x^4 - x^2)"))
	wantNear(t, "a tiny bound", r.Objective*1e12, -0.25, 1e-6)
	r, _ = lowerBound(read("x^4 - x^2 + 1e9"))
	wantNear(t, "a bound beside a huge constant", r.Objective-1e9, -0.25, 1e-5)
}

func TestNoBoundIsNeverOptimal(t *testing.T) {
	for order := 3; order <= 6; order++ {
		r, _ := lowerBound(read(motzkin), sos.Order(order))
		wantStatus(t, r, moi.Infeasible)
	}
	// None of these is far from having a bound, so a solver alone drifts off to one.
	for _, p := range []string{
		"(x + y)^4*(x - y)^2 + (x + y)^2*(x - y)^4 - 3*(x + y)^2*(x - y)^2 + 1",
		"(x - y)^2 + x", "(x - y)^4 + x", "(y - x^2)^2 + x", "(x^2 - 2y^2)^2 + x", "x^2 - x - 1e-12*x^4",
	} {
		if r, _ := lowerBound(read(p)); r.Status != moi.Infeasible {
			t.Errorf("%s: %s", p, r)
		}
	}
}

// The origin of this system is globally stable, but no polynomial shows it (Ahmadi,
// Krstic and Parrilo). Polynomials of high degree come within any tolerance.
func TestNoPolynomialLyapunovFunction(t *testing.T) {
	for degree := 2; degree <= 12; degree += 2 {
		v := got(poly.Unknown("V", monomialsIn("x y", 0, degree)))
		wantStatus(t, optimum(sos.Objective{}, require(v.GE(read("x^2 + y^2"))), atLeastZero(lieDerivative(v, "xy - x", "-y").Neg())), moi.Infeasible)
	}
}

func TestNarrowValleyIsNeverInfeasible(t *testing.T) {
	for _, steepness := range []string{"1e9", "1e10", "1e12"} {
		if r, _ := lowerBound(read(steepness + "*(x - y)^2 + x^2 - 2x")); r.Status != moi.Inaccurate {
			wantOptimum(t, r, -1, 1e-5)
		}
	}
}

// The leading coefficient of a polynomial within ±1 on [-1, 1] is at most that of Chebyshev's.
func TestPowersOfHighDegree(t *testing.T) {
	t.Parallel()
	testenv.Long(t)
	p := got(poly.Unknown("p", monomialsIn("x", 0, 34)))
	c := require(poly.Int(-1).LE(p).LE(poly.Int(1)), domain("x^2 <= 1"), sos.WithBasis(sos.Monomial))
	wantOptimum(t, optimum(sos.Maximize(p.Collect()[0].Coef), c), 1<<33, 1e-6)
}

func TestEmptyBasis(t *testing.T) {
	a, b := poly.Decision("a"), poly.Decision("b")
	r := optimum(sos.Maximize(a), atLeastZero(read("a*x", a)))
	wantOptimum(t, r, 0, 1e-8)

	c := got(sos.PSD(matrixOf([][]string{{"a + b*y"}}, a, b)))
	wantOptimum(t, optimum(sos.Minimize(a.Add(b)), c), 0, 1e-7)
	wantOptimum(t, optimum(sos.Maximize(b), c), 0, 1e-7)
	wantStatus(t, optimum(sos.Maximize(a), c), moi.Unbounded)
}

func TestDegeneratePrograms(t *testing.T) {
	a, b := poly.Decision("a"), poly.Decision("b")
	rows := func(texts ...string) (cs []sos.Constraint) {
		for _, text := range texts {
			cs = append(cs, require(holds(text, a, b)))
		}
		return cs
	}
	wantStatus(t, optimum(sos.Objective{}), moi.Optimal)
	wantOptimum(t, optimum(sos.Minimize(poly.Int(3))), 3, 0)
	wantStatus(t, optimum(sos.Minimize(a)), moi.Unbounded)
	wantStatus(t, optimum(sos.Objective{}, rows("0 >= 1")...), moi.Infeasible)
	wantStatus(t, optimum(sos.Objective{}, rows("1 >= 0", "x == x", "x >= x")...), moi.Optimal)
	wantStatus(t, optimum(sos.Objective{}, rows("x == x + 1e-20*x^2")...), moi.Infeasible)
	wantStatus(t, optimum(sos.Objective{}, rows("a + b == 1", "a + b == 2")...), moi.Infeasible)
	wantOptimum(t, optimum(sos.Minimize(a), rows("a + b == 1", "2a + 2b == 2", "b <= 3")...), -2, 1e-7)
	wantStatus(t, optimum(sos.Objective{}, got(sos.PSD(nil))), moi.Optimal)
}

func TestMistakesAreNamed(t *testing.T) {
	a, b := poly.Decision("a"), poly.Decision("b")
	constraint := func(text string, opts ...sos.Option) error {
		_, err := sos.NewConstraint(holds(text, a, b), opts...)
		return err
	}
	solve := func(o sos.Objective, c sos.Constraint, opts ...sos.Option) error {
		_, err := sos.Optimize(background, o, []sos.Constraint{c}, opts...)
		return err
	}
	failure := func(_ any, err error) error { return err }
	bound := require(holds("a <= 1", a))
	for words, err := range map[string]error{
		"not affine in a: it has the product of unknowns a^2": constraint("(a + d^2)^2 >= 0"),
		"product of unknowns a*b":                             constraint("a*b*x^2 >= 0"),
		"at least order(2)":                                   constraint("x^4 >= a", sos.Order(1)),
		"order(0)":                                            constraint("x^4 >= a", sos.Order(0)),
		"repeats":                                             constraint("x^4 >= a", sos.Order(2), sos.Order(3)),
		"order(2) does not apply to a constraint without": constraint("a >= 1", sos.Order(2)),
		"tolerance(0.001) does not apply":                 constraint("x^2 >= a", sos.Tolerance(1e-3)),
		"cone(DSOS) does not apply to an identity":        constraint("a*x == x", sos.WithCone(sos.DSOS)),
		"cone(9)":          constraint("x^2 >= a", sos.WithCone(9)),
		"has not been set": constraint("x^2 >= a", sos.Option{}),
		"domain cannot depend on the decision variable a": constraint("x >= 0", sos.On(holds("x >= a", a))),
		"products() does not apply":                       solve(sos.Objective{}, require(holds("x^2 >= 0")), sos.Products()),
		"level(1) does not apply":                         solve(sos.Objective{}, require(holds("x^2 >= 0")), sos.Level(1)),
		"order(2) does not apply to any constraint":       solve(sos.Maximize(a), bound, sos.Order(2)),
		"order(3) does not apply to a convex program":     solve(sos.Minimize(a.Pow(2)), bound, sos.Order(3)),
		"use globalmin":                                   solve(sos.Minimize(varX), bound),
		"constraint has not been set":                     solve(sos.Objective{}, sos.Constraint{}),
		"nosuch":                                          solve(sos.Maximize(a), bound, sos.WithSolver("nosuch")),
		"must be convex":                                  solve(sos.Maximize(a.Pow(2)), require(holds("x^2 >= a", a))),
		"beyond the range":                                failure(sos.IsSOS(background, varX.Pow(2).Mul(poly.Int(10).Pow(400)))),
		"decision variable a":                             failure(sos.IsSOS(background, a)),
		"not symmetric":                                   failure(sos.PSD(matrixOf([][]string{{"1", "x"}, {"y", "1"}}))),
		"must be square":                                  failure(sos.Copositive(matrixOf([][]string{{"1", "x"}}))),
		"needs 3 expressions":                             failure(sos.In(moi.ExponentialCone{}, a, b)),
		"indeterminate x":                                 failure(sos.Integer(varX)),
	} {
		wantError(t, err, words)
	}
}

func TestTooLargeSaysWhatToTry(t *testing.T) {
	for _, n := range []int{100, 200} {
		var p, norm poly.Poly
		xs := got(poly.Indeterminates("x", n))
		for i, x := range xs {
			p, norm = p.Add(x.Pow(4)).Add(x.Mul(xs[(i+1)%n])).Add(x), norm.Add(x.Pow(2))
		}
		_, err := sos.IsSOS(background, p, sos.On(norm.LE(poly.Int(1))))
		wantError(t, err, "Gram matrix of side")
		wantError(t, err, "sparsity(Correlative)")
		if !errors.Is(err, poly.ErrTooLarge) {
			t.Errorf("%v does not wrap ErrTooLarge", err)
		}
	}
}

func TestStopping(t *testing.T) {
	g := poly.Decision("g")
	constraints := []sos.Constraint{require(read(camel).GE(g))}
	stopped := func(ctx context.Context, want moi.Status, opts ...sos.Option) {
		r := got(sos.Optimize(ctx, sos.Maximize(g), constraints, opts...))
		wantStatus(t, r, want)
		_, err := r.Gram(constraints[0])
		wantError(t, err, "the status is "+string(want))
		if !math.IsNaN(r.Objective) {
			t.Errorf("%s has an objective", r)
		}
	}
	stopped(background, moi.Limit, sos.TimeLimit(time.Nanosecond))
	ctx, cancel := context.WithCancel(background)
	stopped(sos.WithProgress(ctx, func(moi.Iteration) { cancel() }), moi.Interrupted)
	stopped(ctx, moi.Interrupted)
	if _, err := sos.IsSOS(ctx, read(camel)); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled verdict gives %v", err)
	}
}
