package local

import (
	"math"
	"slices"
	"testing"

	"github.com/gosos-lab/gosos/poly"
)

func places(vars []poly.Var) map[poly.Var]int {
	place := map[poly.Var]int{}
	for i, v := range vars {
		place[v] = i
	}
	return place
}

func refine(t *testing.T, f poly.Poly, inequalities, equalities []poly.Poly, start []float64) Point {
	t.Helper()
	place := places(poly.Vars(slices.Concat([]poly.Poly{f}, inequalities, equalities)...))
	p := Problem{Variables: len(place), Objective: Polynomial(f, place)}
	for _, g := range inequalities {
		p.Inequalities = append(p.Inequalities, Polynomial(g, place))
	}
	for _, h := range equalities {
		p.Equalities = append(p.Equalities, Polynomial(h, place))
	}
	s, err := NewSolver(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return s.Refine(t.Context(), start, slices.Repeat([]float64{1}, len(start)))
}

func parse(texts ...string) (ps []poly.Poly) {
	for _, text := range texts {
		ps = append(ps, poly.MustParse(text))
	}
	return ps
}

func TestRefineFindsTheMinimiser(t *testing.T) {
	for name, test := range map[string]struct {
		f                        string
		inequalities, equalities []poly.Poly
		start, want              []float64
		strict                   bool
	}{
		"Rosenbrock":  {"100*(y - x^2)^2 + (1 - x)^2", nil, nil, []float64{-1.2, 1}, []float64{1, 1}, true},
		"irrational":  {"(x^2 - 2)^2", nil, nil, []float64{0.1}, []float64{math.Sqrt2}, true},
		"flat":        {"(x - y)^2 + (x + y - 2)^8", nil, nil, []float64{0.7, 1.1}, []float64{1, 1}, false},
		"cancelling":  {"(x - 1000)^4*((x - 1000)^2 + 1)", nil, nil, []float64{1000.4}, []float64{1000}, false},
		"disc":        {"x + y", parse("1 - x^2 - y^2"), nil, []float64{0, 0}, []float64{-math.Sqrt(0.5), -math.Sqrt(0.5)}, true},
		"vertex":      {"-x - 2*y", parse("x", "y", "1 - x - y", "1 - y"), nil, []float64{0.2, 0.2}, []float64{0, 1}, true},
		"cubic":       {"-x^3", parse("2 - x", "x"), nil, []float64{1}, []float64{2}, true},
		"repeated":    {"x", nil, parse("x^2 + y^2 - 1", "2*x^2 + 2*y^2 - 2"), []float64{0.3, 1}, []float64{-1, 0}, true},
		"no gradient": {"x", parse("-x^2"), nil, []float64{0.3}, []float64{0}, true},
	} {
		got := refine(t, poly.MustParse(test.f), test.inequalities, test.equalities, test.start)
		near := slices.EqualFunc(got.X, test.want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-11 })
		if !near || !got.Feasible || !got.Settled || got.Strict != test.strict {
			t.Errorf("%s: %+v, want %v", name, got, test.want)
		}
	}
}

func TestRefineAdmitsFailure(t *testing.T) {
	if got := refine(t, poly.MustParse("x^2 + (x*y - 1)^2"), nil, nil, []float64{0.01, 100}); got.Settled {
		t.Errorf("settled at %v, but the infimum is not attained", got.X)
	}
	if got := refine(t, poly.MustParse("x^3 + y^2"), nil, nil, []float64{-1, 1}); got.Settled {
		t.Errorf("settled at %v, but the function is unbounded", got.X)
	}
	if got := refine(t, poly.MustParse("x"), nil, parse("x^2 + 1e-14"), []float64{1}); got.Feasible {
		t.Errorf("%v is taken for a point of an empty set", got.X)
	}
	if got := refine(t, poly.MustParse("(x^2 + y^2 - 2)^2"), nil, nil, []float64{1, 0.3}); !got.Settled || got.Strict || got.Value > 1e-25 {
		t.Errorf("a circle of minimisers gave %+v", got)
	}
}

func TestThousandVariables(t *testing.T) {
	xs, _ := poly.Indeterminates("x", 1000)
	one := poly.Int(1)
	f := one
	for i := 1; i < len(xs); i++ {
		f = f.Add(xs[i].Sub(xs[i-1].Pow(2)).Pow(2).Mul(poly.Int(100))).Add(one.Sub(xs[i]).Pow(2))
	}
	var balls []poly.Poly
	for run := range slices.Chunk(xs, 20) {
		balls = append(balls, one.Sub(poly.Dot(run, run)))
	}
	start := slices.Repeat([]float64{0.01}, len(xs))
	start[0], start[1], start[2] = 0.75, 0.55, 0.3
	if got := refine(t, f, balls, nil, start); !got.Feasible || !got.Strict || math.Abs(got.Value-988.3525) > 1e-4 {
		t.Errorf("value %v, feasible %v, strict %v; want 988.3525", got.Value, got.Feasible, got.Strict)
	}
}

func TestJetMatchesSymbolicDerivatives(t *testing.T) {
	p := poly.MustParse("3*x^3*y*z^2 - x*y/7 + z^5 + 2")
	vars := poly.AsPolys(poly.Vars(p))
	f, x := Polynomial(p, places(poly.Vars(p))), []float64{0.5, -1.5, 0.75}
	check := func(q poly.Poly, got doubleDouble) {
		if want, _ := q.Eval(vars, x); math.Abs(got.hi-want) > 1e-13 {
			t.Errorf("%v is %v, want %v", q, got.hi, want)
		}
	}
	at := f.jet(x)
	check(p, at.value)
	for k, i := range f.vars {
		check(p.Diff(vars[i]), at.gradient[k])
	}
	for k, pair := range f.pairs {
		check(p.Diff(vars[f.vars[pair[0]]]).Diff(vars[f.vars[pair[1]]]), at.hessian[k])
	}
}
