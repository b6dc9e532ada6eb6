package sos_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos"
)

func globalMin(p poly.Poly, opts ...sos.Option) *sos.GlobalResult {
	return got(sos.GlobalMin(background, p, opts...))
}

func nearPoint(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(u, v float64) bool { return math.Abs(u-v) <= 1e-6*math.Abs(v)+1e-9 })
}

func wantPoints(t *testing.T, g *sos.GlobalResult, want [][]float64) {
	t.Helper()
	missing := func(x []float64) bool {
		return !slices.ContainsFunc(g.Points, func(found []float64) bool { return nearPoint(found, x) })
	}
	if len(g.Points) != len(want) || slices.ContainsFunc(want, missing) {
		t.Errorf("want the points %v, got %v", want, g)
	}
}

// valueAt evaluates p exactly.
func valueAt(p poly.Poly, vars []poly.Poly, x []float64) float64 {
	values := make([]poly.Poly, len(x))
	for i, v := range x {
		values[i] = poly.Float(v).Rational()
	}
	return got(p.Rational().Subs(vars, values).Float())
}

// wantHonest checks what the status of a minimisation promises about its points.
func wantHonest(t *testing.T, g *sos.GlobalResult) {
	t.Helper()
	if (g.Status == moi.Optimal) != (len(g.Points) > 0) {
		t.Errorf("the status and the points disagree: %v", g)
	}
	for _, x := range g.Points {
		value := valueAt(g.Polynomial, g.Vars, x)
		if size := max(1, math.Abs(value)); value < g.Bound-1e-14*size || value > g.Bound+1e-4*size {
			t.Errorf("the value at %v is %v, and the bound %v", x, value, g.Bound)
		}
		for _, c := range g.Domain {
			if slack := valueAt(c.Poly(), g.Vars, x); slack < -1e-8 || c.Op == poly.EQ && slack > 1e-8 {
				t.Errorf("%v misses a constraint by %v", x, slack)
			}
		}
	}
}

func (m minimisation) check(t *testing.T) {
	opts := slices.Clip(m.options)
	if m.on != nil {
		opts = append(opts, domain(m.on...))
	}
	if m.order > 0 {
		opts = append(opts, sos.Order(m.order))
	}
	g := globalMin(read(m.f), opts...)
	t.Log(g)
	if g.Status != m.status {
		t.Fatalf("want the status %s", m.status)
	}
	wantHonest(t, g)
	if m.points != nil {
		wantPoints(t, g, m.points)
	}
	switch m.status {
	case moi.Optimal, sos.Bounded:
		if m.tolerance == 0 {
			m.tolerance = 1e-6
		}
		wantNear(t, "the bound", g.Bound, m.bound, m.tolerance)
	default:
		if !math.IsInf(g.Bound, 0) || g.Bound > 0 != (m.status == moi.Infeasible) {
			t.Errorf("the bound is %v", g.Bound)
		}
	}
}

func TestGlobalMin(t *testing.T) {
	t.Parallel()
	for _, m := range slices.Concat(knownOrders, knownMinima, awkwardMinima, hiddenMinima) {
		t.Run(m.name, m.check)
	}
}

// The deepest of several wells, at very different distances, has the value 0.
func TestNoBoundIsAboveAPlantedZero(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(15, 16))
	number := func(power int) float64 { return float64((1+rng.IntN(9))*(1-2*rng.IntN(2))) * math.Pow10(power) }
	well := func(floor float64) string {
		power := rng.IntN(4)
		return fmt.Sprintf("((x - (%v))^2 + (y - (%v))^2 + %v)", number(power), number(power), floor)
	}
	texts := []string{"(x^2 + y^2 + 1)*((x - 300)^2 + (y + 700)^2)*((x - 1)^2 + y^2 + 0.001)", "(y - x^2)^2 + (x^2 + 0.001)*(1 - x/3000)^2",
		"(y - (x + 2*y)^2)^2 + ((x + 2*y)^2 + 0.001)*(1 - (x + 2*y)/3000)^2"}
	texts = append(texts, well(0)+"*"+well(0.01), fmt.Sprintf("(y - x^2 + x)^2 + (x^2 + 0.01)*(1 - x/(%v))^2", number(1+rng.IntN(3))))
	for _, text := range texts {
		g := globalMin(read(text))
		if wantHonest(t, g); g.Bound > 0 || g.Status == moi.Optimal && g.Value > 1e-9 {
			t.Errorf("%s: %v", text, g)
		}
		if g.Bound < -1e-3 && strings.Contains(g.String(), "at least 0") {
			t.Errorf("the bound %v is shown as 0", g.Bound)
		}
	}
}

func TestRunawayPointsAreNoSolutions(t *testing.T) {
	if g := globalMin(read("x^2 + (x*y - 1)^2")); g.Best != nil || !strings.Contains(g.Message, "not be attained") {
		t.Errorf("the origin is only a saddle: %v", g)
	}
	if g := globalMin(read("x*y"), domain("x >= 0", "y >= 0"), sos.Order(1)); g.Value != 0 {
		t.Errorf("the axes attain 0: %v", g)
	}
	if g := globalMin(read("x^2 + y^2 + z^2"), domain("x^2 + y^2 + z^2 >= 1")); len(g.Points) != 1 || !strings.Contains(g.Message, "not isolated") {
		t.Errorf("one point stands for the sphere: %v", g)
	}
}

// The infimum c is not attained, and no bound that is printed may pass it.
func TestAPrintedBoundIsABound(t *testing.T) {
	for text, c := range map[string]float64{"2/3": 2.0 / 3, "-1/10000000000": -1e-10, "1000 - 1/100000": 1000 - 1e-5} {
		p := read("x^2 + (x*y - 1)^2 + " + text)
		var least, most float64
		lower, upper := got(sos.GlobalMin(background, p, sos.Order(2))), got(sos.GlobalMax(background, p.Neg(), sos.Order(2)))
		got(fmt.Sscanf(lower.String(), "bound, minimum at least %g", &least))
		got(fmt.Sscanf(upper.String(), "bound, maximum at most %g", &most))
		if least > c || most < -c || least < lower.Bound-1e-6*math.Abs(lower.Bound) {
			t.Errorf("for c = %s:\n%v\n%v", text, lower, upper)
		}
	}
}

func TestGlobalMaxAndItsCertificate(t *testing.T) {
	g := got(sos.GlobalMax(background, read("x10 + 2*x2"), domain("x2^2 + x10^2 <= 5")))
	wantNear(t, "the bound", g.Bound, 5, 1e-6)
	if g.Bound < 5 || g.Value != 5 || fmt.Sprint(g.Vars) != "[x2 x10]" {
		t.Errorf("the bound %v, the value %v and the variables %v", g.Bound, g.Value, g.Vars)
	}
	wantPoints(t, g, [][]float64{{2, 1}})
	wantPoly(t, "the certificate", got(g.Decomposition()).Sum(), read("5 - x10 - 2*x2"), 1e-6)
	wantPoly(t, "the multiplier", got(g.Multipliers())[0].Value, read("1/2"), 1e-4)
	wantNear(t, "the mean", got(got(g.Moments()).Of(read("x2"))), 2, 1e-4)
	if e := g.Explain(); len(e.Relaxations) != 1 || len(got(g.Gram()).Basis) != 3 {
		t.Errorf("the explanation is %v", e)
	}
	if g = got(sos.GlobalMax(background, read("x^2"))); g.Status != moi.Unbounded || !math.IsInf(g.Bound, 1) {
		t.Errorf("x^2 has no maximum: %v", g)
	}
	_, err := g.Gram()
	wantError(t, err, "no certificate")
}

func TestTheHierarchyShowsEachOrder(t *testing.T) {
	g := globalMin(read("-2*x1 + x2 - x3"), domain(outsideEllipsoid...))
	if g.Order != 4 || len(g.Orders) != 4 || !g.Orders[3].Flat {
		t.Fatal(g)
	}
	wantHonest(t, g)
	wantPoints(t, g, [][]float64{{2, 0, 0}, {0.5, 0, 3}})
	for k, want := range []float64{-6, -74.0 / 13, -4.06848, -4} {
		wantNear(t, fmt.Sprint("order ", k+1), g.Orders[k].Bound, want, 1e-5)
	}
	if g = globalMin(read("x^4 + x^2 + z^6 - 3*x^2*z^2")); len(g.Orders) != 1 || g.Value != 0 {
		t.Errorf("without a domain there is one relaxation, and the best value is 0: %v", g)
	}
}

func TestRobinsonBoundIsAccurate(t *testing.T) {
	g := globalMin(read("x^6 + y^6 - x^4*y^2 - x^2*y^4 - x^4 - y^4 - x^2 - y^2 + 3*x^2*y^2 + 1"))
	wantNear(t, "the bound", g.Bound, -3825.0/4096, 1e-6)
	if g.Status != sos.Bounded {
		t.Error(g)
	}
}

func TestChebyshevPolynomialHasTwentyMinimisers(t *testing.T) {
	g := globalMin(poly.Chebyshev(read("x"), 40), sos.WithBasis(sos.Chebyshev))
	wantNear(t, "the bound", g.Bound, -1, 1e-6)
	var want [][]float64
	for k := range 20 {
		want = append(want, []float64{math.Cos(float64(2*k+1) * math.Pi / 40)})
	}
	wantPoints(t, g, want)
}

func rosenbrock(n int) (f poly.Poly, xs []poly.Poly) {
	xs, f = got(poly.Indeterminates("x", n)), poly.Int(1)
	for i := 1; i < n; i++ {
		f = f.Add(read("100*(b - a^2)^2 + (1 - b)^2").Subs([]poly.Poly{read("a"), read("b")}, xs[i-1:i+1]))
	}
	return f, xs
}

func TestSparseRosenbrock(t *testing.T) {
	f, _ := rosenbrock(30)
	g := globalMin(f, sos.WithSparsity(sos.Correlative))
	wantNear(t, "the bound", g.Bound, 1, 1e-5)
	ones := slices.Repeat([]float64{1}, 29)
	wantPoints(t, g, [][]float64{append([]float64{1}, ones...), append([]float64{-1}, ones...)})

	f, xs := rosenbrock(100)
	var balls []poly.Relation
	for run := range slices.Chunk(xs, 20) {
		balls = append(balls, poly.Dot(run, run).LE(poly.Int(1)))
	}
	g = globalMin(f, sos.On(balls...), sos.Order(2), sos.WithSparsity(sos.Combined))
	if wantNear(t, "the best value", g.Value, 97.4453, 1e-6); g.Bound < 97.436 || g.Bound > g.Value {
		t.Error(g)
	}
	if sides := g.Explain().Relaxations[0].MultiplierSides; slices.Max(sides) != 1 {
		t.Errorf("nothing can cancel a term xᵢ·xⱼ², so the multipliers are diagonal, but they have the blocks %v", sides)
	}
	_, err := sos.GlobalMin(background, f, sos.On(balls...), sos.Order(2))
	wantError(t, err, "sparsity(Combined)")
}

func TestGlobalMinRefuses(t *testing.T) {
	p := read("x^4 - x")
	for words, opts := range map[string][]sos.Option{
		"at least order(2)":             {sos.Order(1)},
		"level(1) does not apply":       {sos.Level(1)},
		"products() does not apply":     {sos.Products()},
		"order(2) does not apply":       {sos.WithCone(sos.SAGE), sos.Order(2)},
		"sparsity(Term) does not apply": {sos.WithCone(sos.SAGE), sos.WithSparsity(sos.Term)},
	} {
		_, err := sos.GlobalMin(background, p, opts...)
		wantError(t, err, words)
	}
	_, err := sos.GlobalMin(background, p.Mul(poly.Decision("a")))
	wantError(t, err, "a is a decision variable")
	_, err = sos.GlobalMin(background, p.Div(poly.Poly{}))
	wantError(t, err, "zero")
}

func TestGlobalMinStops(t *testing.T) {
	p, on := read("-2*x1 + x2 - x3"), domain(outsideEllipsoid...)
	if g := globalMin(p, on, sos.TimeLimit(time.Nanosecond)); g.Status != moi.Limit || g.Points != nil {
		t.Errorf("with no time: %v", g)
	}
	for _, solves := range []int{0, 2} {
		ctx, cancel := context.WithCancel(background)
		seen, last := 0, math.MaxInt
		if solves == 0 {
			cancel()
		}
		ctx = sos.WithProgress(ctx, func(it moi.Iteration) {
			if it.Number < last {
				seen++
			}
			if last = it.Number; seen == solves {
				cancel()
			}
		})
		g := got(sos.GlobalMin(ctx, p, on))
		if cancel(); g.Status != moi.Interrupted || !strings.HasPrefix(g.String(), "interrupted") {
			t.Errorf("cancelled in solve %d: %v", solves, g)
		}
		if solves > 0 {
			wantNear(t, "the bound so far", g.Bound, -6, 1e-5)
		}
	}
}

func TestAtoms(t *testing.T) {
	points, weights := [][]float64{{1, 2}, {2, 2}, {2, 3}}, []float64{0.4132, 0.3391, 0.2477}
	basis := monomialsIn("x y", 0, 2)
	matrix := mat.NewSymDense(len(basis), nil)
	for k, x := range points {
		v := mat.NewVecDense(len(basis), nil)
		for i, b := range basis {
			v.SetVec(i, valueAt(b, basis[1:3], x))
		}
		matrix.SymRankOne(matrix, weights[k], v)
	}
	m := got(sos.ExtractAtoms(background, basis, matrix))
	if !slices.EqualFunc(m.Points, points, nearPoint) || !nearPoint(m.Weights, weights) || !slices.Equal(m.Ranks, []int{1, 3, 3}) {
		t.Errorf("%v with the ranks %v", m, m.Ranks)
	}
	_, err := sos.ExtractAtoms(background, basis[:3], matrix.SliceSym(0, 3))
	wantError(t, err, "not flat")
	_, err = sos.ExtractAtoms(background, basis[:3], matrix)
	wantError(t, err, "6 by 6")

	r, c := lowerBound(read("-(x - 1)^2 - (x - y)^2 - (y - 3)^2"), domain(threeStrips...), sos.Order(2))
	m = got(got(r.Moments(c)).Atoms(background))
	wantNear(t, "the mass", floats.Sum(m.Weights), 1, 1e-6)
	if !slices.EqualFunc(m.Points, points, func(a, b []float64) bool { return floats.EqualApprox(a, b, 1e-4) }) {
		t.Error(m)
	}
}

func TestPolynomialPrograms(t *testing.T) {
	a, b := poly.Decision("a"), poly.Decision("b")
	in := func(text string) sos.Constraint { return require(holds(text, a, b)) }
	for _, test := range []struct {
		objective   sos.Objective
		constraints []sos.Constraint
		status      moi.Status
		want        float64
	}{
		{sos.Minimize(read("a^4 - a*b", a, b)), []sos.Constraint{in("a^2 + b^2 <= 1")}, moi.Optimal, -0.37110883},
		{sos.Maximize(read("a*b", a, b)), []sos.Constraint{in("a + 2*b == 4")}, moi.Optimal, 2},
		{sos.Minimize(read("a^4 - 2*a^2", a, b)), nil, moi.Optimal, -1},
		{sos.Minimize(read("a + b", a, b)), []sos.Constraint{in("a^2 + b^2 == 2")}, moi.Optimal, -2},
		{sos.Maximize(read("a^2 + b^2", a, b)), []sos.Constraint{in("-1 <= a <= 2"), in("-3 <= b <= 1")}, moi.Optimal, 13},
		{sos.Minimize(read("a^3 - 3*a*b", a, b)), []sos.Constraint{got(sos.Binary(a)), got(sos.Integer(b)), in("0 <= b <= 2.5")}, moi.Optimal, -5},
		{sos.Minimize(read("a*b", a, b)), []sos.Constraint{got(sos.In(moi.SecondOrderCone{Dim: 3}, poly.Int(2), a, b))}, moi.Optimal, -2},
		{sos.Minimize(read("a*b", a, b)), []sos.Constraint{got(sos.PSD(matrixOf([][]string{{"1", "a", "b"}, {"a", "1", "0"}, {"b", "0", "1"}}, a, b)))}, moi.Optimal, -0.5},
		{sos.Objective{}, []sos.Constraint{in("a*b == 6"), in("a + b == 5")}, moi.Optimal, 0},
		{sos.Minimize(a), []sos.Constraint{in("a*b >= 1"), in("a^2 + b^2 <= 1")}, moi.Infeasible, 0},
		{sos.Minimize(read("a^3", a, b)), nil, moi.Unbounded, 0},
		{sos.Minimize(read("a^4*b^2 + a^2*b^4 - 3*a^2*b^2", a, b)), nil, moi.Limit, 0},
	} {
		r := optimum(test.objective, test.constraints...)
		if wantStatus(t, r, test.status); test.status == moi.Optimal {
			wantNear(t, test.objective.String(), r.Objective, test.want, 1e-7)
		}
	}
	r := optimum(sos.Maximize(read("a*b", a, b)), in("a + 2*b == 4"))
	if x := got(r.Floats([]poly.Poly{a, b})); !nearPoint(x, []float64{2, 1}) || !strings.Contains(sos.Explain(r).String(), "-a*b >= t") {
		t.Errorf("the point %v, by\n%v", x, sos.Explain(r))
	}
	_, err := sos.Optimize(background, sos.Minimize(read("a^3", a)), []sos.Constraint{got(sos.Integer(a))})
	wantError(t, err, "needs bounds")
}

func TestBoundsRiseAndStayBelowSamples(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 12))
	vars := monomialsIn("x y z", 1, 1)
	for range 2 {
		f, cut := randomPoly(rng, "x y z", 3).Div(poly.Frac(5, 2)), randomPoly(rng, "x y z", 2).Div(poly.Frac(5, 2))
		cut = cut.Sub(poly.Const(cut.Coef(poly.Monomial{})))
		on := []sos.Option{domain(box("x y z", "-1", "1")...), domain("x^2 + y^2 + z^2 <= 3"), sos.On(cut.GE(poly.Poly{}))}
		least, value, inside := math.Inf(1), got(f.Func(vars)), got(cut.Func(vars))
		for range 3000 {
			x := make([]float64, 3)
			for i := range x {
				x[i] = max(-1, min(1.3*(2*rng.Float64()-1), 1))
			}
			if inside(x) >= 0 {
				least = min(least, value(x))
			}
		}
		var bounds []float64
		for _, opts := range [][]sos.Option{{sos.Order(2), sos.WithCone(sos.DSOS)}, {sos.Order(2), sos.WithCone(sos.SDSOS)}, {sos.Order(2)}, {sos.Order(3)}} {
			g := globalMin(f, slices.Concat(on, opts)...)
			wantHonest(t, g)
			if g.Bound > least || len(bounds) > 0 && g.Bound < bounds[len(bounds)-1]-1e-5 {
				t.Errorf("%v: the bound %v after %v, with a sample of %v", opts, g.Bound, bounds, least)
			}
			bounds = append(bounds, g.Bound)
		}
	}
}

func TestRenamingRescalingAndShiftingChangeNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 14))
	for range 5 {
		f := randomPoly(rng, "x y", 3).Div(poly.Frac(5, 2)).Add(read("x^4 + y^4"))
		want := globalMin(f)
		factors := []poly.Poly{poly.Int(10).Pow(rng.IntN(6)), poly.Frac(1, 7).Pow(rng.IntN(6))}
		shift := poly.Int(100 * rng.IntN(2))
		g := globalMin(f.Subs(want.Vars, []poly.Poly{read("q").Mul(factors[0]), read("p").Mul(factors[1]).Add(shift)}))
		if g.Status != moi.Optimal || want.Status != moi.Optimal {
			t.Fatalf("%v\nbecame\n%v", want, g)
		}
		wantNear(t, "the bound", g.Bound, want.Bound, 2e-6)
		x := want.Points[0]
		wantPoints(t, g, [][]float64{{(x[1] - got(shift.Float())) / got(factors[1].Float()), x[0] / got(factors[0].Float())}})
	}
}
