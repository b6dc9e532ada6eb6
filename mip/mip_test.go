package mip_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/gosos-lab/gosos/ipm"
	"github.com/gosos-lab/gosos/mip"
	"github.com/gosos-lab/gosos/moi"
)

type rows = moi.VectorAffineFunction

var (
	integer     = moi.Integer{}
	binary      = moi.ZeroOne{}
	nonnegative = moi.GreaterThan{}
)

// knapsack has the best value 21, from the last three items.
func knapsack(m *model, unit, constant float64) {
	m.variables(4, binary)
	m.add(affine(0, 5, 7, 4, 3), moi.LessThan{Upper: 14})
	m.objective(moi.Maximize, scaled(affine(constant, 8, 11, 6, 4), unit))
}

func TestKnownOptima(t *testing.T) {
	for name, c := range map[string]struct {
		build func(m *model)
		point []float64 // the first entries of the only solution
	}{
		"knapsack":       {func(m *model) { knapsack(m, 1, 0) }, []float64{0, 1, 1, 1}},
		"tiny objective": {func(m *model) { knapsack(m, 1e-9, 0) }, []float64{0, 1, 1, 1}},
		"huge objective": {func(m *model) { knapsack(m, 1e12, 0) }, []float64{0, 1, 1, 1}},
		"huge constant":  {func(m *model) { knapsack(m, 1, 1e10) }, []float64{0, 1, 1, 1}},
		"tiny conic objective": {func(m *model) {
			knapsack(m, 1e-9, 0)
			m.add(rows{affine(1.9), affine(0, 1), affine(0, 0, 1)}, moi.SecondOrderCone{Dim: 3})
		}, []float64{0, 1, 1, 1}},
		"bound of 2.999…": {func(m *model) {
			m.variables(1, integer)
			m.add(affine(0, 0.1), moi.LessThan{Upper: 0.3})
			m.objective(moi.Maximize, affine(0, 1))
		}, []float64{3}},
		"large integer": {func(m *model) {
			m.variables(1, integer)
			m.add(affine(0, 2), moi.LessThan{Upper: 2e12 + 1})
			m.objective(moi.Maximize, affine(0, 1))
		}, []float64{1e12}},
		"repeated in an SOS1": {func(m *model) {
			m.variables(2, moi.Interval{Upper: 1})
			m.add(moi.VectorOfVariables{0, 0, 1}, moi.SOS1{Weights: []float64{1, 2, 3}})
			m.objective(moi.Maximize, affine(0, 5, 1))
		}, []float64{0, 1}},
		"big M": {func(m *model) {
			m.variables(1, binary)
			m.variables(2, nonnegative)
			m.add(affine(0, -1e9, 1), moi.LessThan{})
			m.add(affine(0, 0, 1, 1), moi.GreaterThan{Lower: 1})
			m.objective(moi.Minimize, affine(0, 10, 1, 20))
		}, []float64{1, 1, 0}},
		"large weights": {func(m *model) {
			m.variables(3, binary)
			m.add(affine(0, 1e10+1, 1e10+2, 1e10-2), moi.LessThan{Upper: 2e10 + 2})
			m.objective(moi.Maximize, affine(0, 5, 4, 1))
		}, []float64{1, 0, 1}},
		"free integers on a line": {func(m *model) {
			m.variables(2, integer)
			m.add(affine(0, 1234, 567), moi.EqualTo{Value: 1})
			m.add(affine(0, 1), nonnegative)
			m.objective(moi.Minimize, affine(0, 1))
		}, []float64{550, -1197}},
		"deleted variable": {func(m *model) {
			knapsack(m, 1, 0)
			if err := m.DeleteVariables(1); err != nil {
				m.t.Fatal(err)
			}
		}, []float64{1, 0, 1, 1}},
		"disc": {func(m *model) {
			m.variables(2, integer)
			m.add(rows{affine(10), affine(0, 1), affine(0, 0, 1)}, moi.SecondOrderCone{Dim: 3})
			m.objective(moi.Maximize, affine(0, 3, 4.1))
		}, []float64{6, 8}},
		"disc that is one point": {func(m *model) {
			m.variables(2, integer)
			m.add(rows{affine(0), affine(-3, 1), affine(2, 0, 1)}, moi.SecondOrderCone{Dim: 3})
			m.objective(moi.Maximize, affine(0, 1, 1))
		}, []float64{3, -2}},
		"exponential": {func(m *model) { // eˣ - 10x is least at log 10 = 2.30
			m.variables(1, integer)
			m.variables(1)
			m.add(rows{affine(0, 1), affine(1), affine(0, 0, 1)}, moi.ExponentialCone{})
			m.objective(moi.Minimize, affine(0, -10, 1))
		}, []float64{2, math.Exp(2)}},
		"semidefinite": {func(m *model) { // xy ≥ 12.25
			m.variables(2, integer)
			m.add(rows{affine(0, 1), affine(3.5), affine(0, 0, 1)}, moi.PositiveSemidefiniteConeTriangle{Side: 2})
			m.objective(moi.Minimize, affine(0, 2, 3))
		}, []float64{5, 3}},
		"perspective at zero": {func(m *model) { // x² ≤ tz
			m.variables(1, binary)
			m.variables(2)
			m.add(rows{affine(0, 0.5), affine(0, 0, 0, 1), affine(0, 0, 1)}, moi.RotatedSecondOrderCone{Dim: 3})
			m.objective(moi.Minimize, affine(0, 2, -2, 1))
		}, []float64{0}},
		"far parabola": {func(m *model) { // (x - 1000.4)², without its constant
			m.variables(1, integer)
			m.objective(moi.Minimize, moi.ScalarQuadraticFunction{Quadratic: []moi.QuadraticTerm{{Coef: 2}}, Terms: affine(0, -2000.8).Terms, Constant: 1000.4 * 1000.4})
		}, []float64{1000}},
		"SOS1 bounds an unbounded relaxation": {func(m *model) {
			m.add(moi.VectorOfVariables(m.variables(2, nonnegative)), moi.SOS1{Weights: []float64{1, 2}})
			m.add(affine(0, 1, -1), moi.Interval{Lower: -2, Upper: 1})
			m.objective(moi.Maximize, affine(0, 1, 1))
		}, []float64{0, 2}},
		"SOS2 interpolates": {func(m *model) { // the broken line through (k, k²), at 1.5
			m.add(moi.VectorOfVariables(m.variables(4, nonnegative)), moi.SOS2{Weights: []float64{0, 1, 2, 3}})
			m.add(affine(0, 1, 1, 1, 1), moi.EqualTo{Value: 1})
			m.add(affine(0, 0, 1, 2, 3), moi.EqualTo{Value: 1.5})
			m.objective(moi.Maximize, affine(0, 0, 1, 4, 9))
		}, []float64{0, 0.5, 0.5, 0}},
	} {
		t.Run(name, func(t *testing.T) {
			m := &model{t: t}
			c.build(m)
			r := solve(t, standard(), &m.Model, &moi.Settings{IterationLimit: 20_000})
			if r.Status != moi.Optimal || !slices.EqualFunc(r.X[:len(c.point)], c.point, near) {
				t.Errorf("got %s at %v (%s), want %v", r.Status, r.X, r.Message, c.point)
			}
		})
	}
}

func TestNoOptimum(t *testing.T) {
	for name, c := range map[string]struct {
		want  moi.Status
		build func(m *model)
	}{
		"no whole number between the bounds": {moi.Infeasible, func(m *model) { m.variables(1, integer, moi.Interval{Lower: 0.2, Upper: 0.8}) }},
		"constant row":                       {moi.Infeasible, func(m *model) { m.variables(1, integer); m.add(affine(1), moi.LessThan{}) }},
		"endless strip": {moi.Infeasible, func(m *model) {
			m.variables(2, integer)
			m.add(affine(0, 3, -3), moi.Interval{Lower: 1, Upper: 2})
			m.objective(moi.Maximize, affine(0, 1))
		}},
		"endless strip in two rows": {moi.Infeasible, func(m *model) {
			m.variables(2, integer)
			m.add(affine(0, 3, -3), moi.GreaterThan{Lower: 1})
			m.add(affine(0, 3, -3), moi.LessThan{Upper: 2})
			m.objective(moi.Maximize, affine(0, 1))
		}},
		"even and odd": {moi.Infeasible, func(m *model) {
			m.variables(3, integer)
			m.add(affine(0, 1, -2), moi.EqualTo{})
			m.add(affine(0, 1, 0, -2), moi.EqualTo{Value: 1})
		}},
		"even and odd, through a continuous variable": {moi.Infeasible, func(m *model) {
			m.variables(1, nonnegative)
			m.variables(2, integer)
			m.add(affine(0, 1, -2), moi.EqualTo{})
			m.add(affine(0, 1, 0, -2), moi.EqualTo{Value: 1})
			m.objective(moi.Minimize, affine(0, 1))
		}},
		"ball between the points": {moi.Infeasible, func(m *model) {
			m.variables(2, integer)
			m.add(rows{affine(0.7), affine(-0.5, 1), affine(-0.5, 0, 1)}, moi.SecondOrderCone{Dim: 3})
		}},
		"unbounded relaxation with no integer point": {moi.Infeasible, func(m *model) {
			m.variables(3, binary)
			m.variables(1)
			m.add(affine(0, 3, 5, 7), moi.EqualTo{Value: 9})
			m.objective(moi.Minimize, affine(0, 0, 0, 0, 1))
		}},
		"line": {moi.Unbounded, func(m *model) {
			m.variables(2, integer)
			m.add(affine(0, 3, -5), moi.EqualTo{Value: 1})
			m.objective(moi.Maximize, affine(0, 1))
		}},
		"cone": {moi.Unbounded, func(m *model) {
			m.add(moi.VectorOfVariables(m.variables(3, integer)), moi.SecondOrderCone{Dim: 3})
			m.objective(moi.Maximize, affine(0, -1, 1, 1))
		}},
	} {
		t.Run(name, func(t *testing.T) {
			m := &model{t: t}
			c.build(m)
			r := solve(t, standard(), &m.Model, &moi.Settings{IterationLimit: 20_000})
			if r.Status != c.want || !math.IsNaN(r.Objective) {
				t.Fatalf("got %s %v (%s), want %s", r.Status, r.Objective, r.Message, c.want)
			}
			if _, f := m.Objective(); c.want == moi.Unbounded && !(f.Eval(r.X)[0] > 0) {
				t.Errorf("the objective does not rise along %v", r.X)
			}
		})
	}
}

// marketSplit shares items evenly by several measures at once, as nearly as it
// can. Its relaxation has the value 0, and branch and bound finds it very hard.
func marketSplit(t *testing.T, measures, items int) *moi.Model {
	rng, m := rand.New(rand.NewPCG(1, 2)), &model{t: t}
	m.variables(items, binary)
	m.variables(2*measures, nonnegative)
	for i := range measures {
		coefs, total := make([]float64, items+2*measures), 0.0
		for j := range items {
			coefs[j] = float64(rng.IntN(100))
			total += coefs[j]
		}
		coefs[items+2*i], coefs[items+2*i+1] = 1, -1
		m.add(affine(0, coefs...), moi.EqualTo{Value: math.Floor(total / 2)})
	}
	m.objective(moi.Minimize, affine(0, append(make([]float64, items), slices.Repeat([]float64{1}, 2*measures)...)...))
	return &m.Model
}

func TestEveryNodeLimitGivesValidBounds(t *testing.T) {
	m := marketSplit(t, 3, 10)
	full := solve(t, standard(), m, nil)
	if full.Status != moi.Optimal || full.Iterations < 20 {
		t.Fatalf("got %s after %d nodes", full.Status, full.Iterations)
	}
	for limit := 1; limit < full.Iterations/2; limit *= 2 {
		r := solve(t, standard(), m, &moi.Settings{IterationLimit: limit})
		if r.Status != moi.Limit || r.Iterations != limit || r.Objective < full.Objective-1e-6 || !(r.DualObjective <= full.Objective) {
			t.Errorf("limit %d: %s after %d nodes, with %v between %v and %v", limit, r.Status, r.Iterations, full.Objective, r.DualObjective, r.Objective)
		}
		if gap := (r.Objective - r.DualObjective) / max(1, r.Objective); r.X != nil && !near(r.Errors.Gap, gap) {
			t.Errorf("limit %d: the gap is %v, and reported as %v", limit, gap, r.Errors.Gap)
		}
	}
}

func TestLooseToleranceStopsSooner(t *testing.T) {
	m := marketSplit(t, 3, 10)
	full, loose := solve(t, standard(), m, nil), solve(t, standard(), m, &moi.Settings{Tolerance: 0.9})
	if loose.Status != moi.Optimal || loose.Iterations >= full.Iterations || loose.DualObjective > full.Objective || loose.Errors.Gap > 0.9+1e-9 {
		t.Errorf("got %+v, where the optimum is %v after %d nodes", loose, full.Objective, full.Iterations)
	}
}

func TestTimeLimit(t *testing.T) {
	if r := solve(t, standard(), marketSplit(t, 6, 50), &moi.Settings{TimeLimit: 20 * time.Millisecond}); r.Status != moi.Limit {
		t.Errorf("got %s", r.Status)
	}
}

func TestCancellationKeepsTheIncumbent(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	m, seen := marketSplit(t, 6, 50), math.NaN()
	r, err := standard().Optimize(ctx, m, &moi.Settings{Progress: func(it moi.Iteration) {
		if seen = it.Objective; !math.IsNaN(seen) {
			cancel()
		}
	}})
	if err != nil || r.Status != moi.Interrupted || r.X == nil || !near(r.Objective, seen) || !(r.DualObjective < r.Objective) {
		t.Errorf("got %+v, %v, after seeing %v", r, err, seen)
	}
	if r, err = mip.New(ipm.New()).Optimize(ctx, m, nil); err != nil || r.Status != moi.Interrupted || r.X != nil {
		t.Errorf("cancelled from the start: got %+v, %v", r, err)
	}
}

// An unreliable optimizer gives its own answer in place of the true one.
type unreliable struct {
	moi.Optimizer
	answer func(truth *moi.Result) (*moi.Result, error)
}

func (u unreliable) Optimize(ctx context.Context, m *moi.Model, s *moi.Settings) (*moi.Result, error) {
	r, err := u.Optimizer.Optimize(ctx, m, s)
	if err != nil {
		return nil, err
	}
	return u.answer(r)
}

func TestFailedRelaxationsProveNothing(t *testing.T) {
	m := &model{t: t}
	m.variables(1, integer, moi.Interval{Upper: 4})
	m.variables(1)
	m.add(rows{affine(0, 0, 1), affine(-1.3, 1), affine(1)}, moi.SecondOrderCone{Dim: 3})
	m.objective(moi.Minimize, affine(0, 0, 1))
	for _, keepPoint := range []bool{false, true} {
		o := mip.New(unreliable{ipm.New(), func(r *moi.Result) (*moi.Result, error) {
			if r.Status = moi.Inaccurate; !keepPoint {
				r.X = nil
			}
			return r, nil
		}})
		r := solve(t, o, &m.Model, nil)
		if r.Status != moi.Inaccurate || !math.IsNaN(r.DualObjective) || keepPoint && !near(r.Objective, math.Hypot(0.3, 1)) {
			t.Errorf("got %+v", r)
		}
	}
	failure := errors.New("out of order")
	o := mip.New(unreliable{ipm.New(), func(*moi.Result) (*moi.Result, error) { return nil, failure }})
	if _, err := o.Optimize(t.Context(), &m.Model, nil); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
}

func TestContinuousModelKeepsItsDuals(t *testing.T) {
	m := &model{t: t}
	m.objective(moi.Minimize, m.variables(1, moi.GreaterThan{Lower: 0.5})[0])
	if r := solve(t, standard(), &m.Model, nil); r.Duals == nil || !near(r.Duals[0][0], 1) {
		t.Errorf("got %+v", r)
	}
}

func TestBadArguments(t *testing.T) {
	m := &model{t: t}
	knapsack(m, 1, 0)
	o := mip.New(ipm.New())
	if _, err := o.Optimize(t.Context(), nil, nil); err == nil {
		t.Error("no error for a nil model")
	}
	for _, s := range []moi.Settings{{Tolerance: -1}, {Tolerance: math.NaN()}, {TimeLimit: -1}, {IterationLimit: -1}} {
		if _, err := o.Optimize(t.Context(), &m.Model, &s); err == nil {
			t.Errorf("no error for %+v", s)
		}
	}
}
