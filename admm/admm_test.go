package admm

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/internal/standard"
	"github.com/gosos-lab/gosos/internal/testkit/planted"
	"github.com/gosos-lab/gosos/internal/testkit/testenv"
	"github.com/gosos-lab/gosos/moi"
	"gonum.org/v1/gonum/mat"
)

func onSide(side standard.Side) moi.Optimizer { return &Optimizer{side: side} }

var sides = []standard.Side{standard.Primal, standard.Dual}

func TestPlanted(t *testing.T) {
	seeds := uint64(1)
	if testenv.IsLong() {
		seeds = 4
	}
	planted.Test(t, onSide, 1, seeds, moi.Optimal, moi.Infeasible, moi.Unbounded)
}

// leastEigenvalue is the model "minimise ⟨C, X⟩ with trace 1 and X PSD", whose solution has rank 1,
// for a random C plus a multiple of another. It also gives the optimum.
func leastEigenvalue(t *testing.T, side int, change float64) (*moi.Model, float64) {
	rng, m, c := rand.New(rand.NewPCG(1, 2)), &moi.Model{}, mat.NewSymDense(side, nil)
	set := moi.PositiveSemidefiniteConeTriangle{Side: side}
	x := m.AddVariables(set.Dimension())
	var objective, trace moi.ScalarAffineFunction
	for j := range side {
		for i := range j + 1 {
			k, entry := moi.TriangleIndex(i, j), rng.NormFloat64()+change*rng.NormFloat64()
			if c.SetSym(i, j, entry); i == j {
				trace.Terms = append(trace.Terms, moi.AffineTerm{Coef: 1, Var: x[k]})
			} else {
				entry *= 2
			}
			objective.Terms = append(objective.Terms, moi.AffineTerm{Coef: entry, Var: x[k]})
		}
	}
	planted.Constrain(t, m, x, set)
	planted.Constrain(t, m, trace, moi.EqualTo{Value: 1})
	planted.SetObjective(t, m, moi.Minimize, objective)
	var e mat.EigenSym
	e.Factorize(c, false)
	return m, e.Values(nil)[0]
}

func TestLowRankOnAnyNumberOfThreads(t *testing.T) {
	m, want := leastEigenvalue(t, 90, 0)
	one, three := planted.Solve(t, New(), m, &moi.Settings{Threads: 1}), planted.Solve(t, New(), m, &moi.Settings{Threads: 3})
	planted.Verify(t, m, one, moi.Optimal)
	planted.Near(t, "the objective", one.Objective, want, 1e-7)
	if !slices.Equal(one.X, three.X) {
		t.Error("the points differ")
	}
	if one.Iterations > 400 {
		t.Errorf("%d iterations", one.Iterations)
	}
}

func TestWarmStart(t *testing.T) {
	for _, side := range sides {
		o := &Optimizer{side: side}
		m, _ := leastEigenvalue(t, 20, 0)
		cold := planted.Solve(t, o, m, nil)
		if again := planted.Solve(t, o.From(cold), m, &moi.Settings{Tolerance: 1e-6}); again.Status != moi.Optimal || again.Iterations != 1 {
			t.Errorf("side %d: from the solution, %s after %d iterations", side, again.Status, again.Iterations)
		}
		moved, want := leastEigenvalue(t, 20, 1e-5)
		warm := planted.Solve(t, o.From(cold), moved, nil)
		planted.Verify(t, moved, warm, moi.Optimal)
		planted.Near(t, "the objective", warm.Objective, want, 1e-7)
		if warm.Iterations >= cold.Iterations {
			t.Errorf("side %d: %d iterations warm, and %d cold", side, warm.Iterations, cold.Iterations)
		}
	}
}

func TestStartMustSuitTheModel(t *testing.T) {
	m, _ := leastEigenvalue(t, 2, 0)
	for want, start := range map[string]*moi.Result{
		"0 variables":  {},
		"constraint 0": {X: make([]float64, 3), Duals: [][]float64{{0}, {0}}},
		"not finite":   {X: make([]float64, 3), Duals: [][]float64{{0, 0, 0}, {math.NaN()}}},
	} {
		if _, err := New().From(start).Optimize(t.Context(), m, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestInterior(t *testing.T) {
	const side = 12
	m, want := leastEigenvalue(t, side, 0)
	for _, s := range sides {
		r := planted.Solve(t, onSide(s), m, &moi.Settings{Interior: true})
		planted.Verify(t, m, r, moi.Optimal)
		planted.Near(t, "the objective", r.Objective, want, 1e-7)
		x := mat.NewSymDense(side, nil)
		for j := range side {
			for i := range j + 1 {
				x.SetSym(i, j, r.X[moi.TriangleIndex(i, j)])
			}
		}
		var e mat.EigenSym
		e.Factorize(x, false)
		if least, miss := e.Values(nil)[0], math.Abs(mat.Trace(x)-1); !(least > 1e-13 && miss < least) {
			t.Errorf("side %d: the least eigenvalue is %g, and the trace is off by %g", s, least, miss)
		}
	}
}

func TestEndingsKeepTheBestIterate(t *testing.T) {
	m, _ := leastEigenvalue(t, 20, 0)
	limited := planted.Solve(t, New(), m, &moi.Settings{IterationLimit: 15})
	if limited.Status != moi.Limit || limited.Iterations != 15 || limited.X == nil || !strings.Contains(limited.Message, "15 iterations") {
		t.Errorf("%s after %d iterations: %s", limited.Status, limited.Iterations, limited.Message)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stopped, err := New().Optimize(ctx, m, &moi.Settings{Progress: func(it moi.Iteration) {
		if it.Number >= 10 {
			cancel()
		}
	}})
	if err != nil || stopped.Status != moi.Interrupted || stopped.Iterations > 12 || stopped.X == nil {
		t.Errorf("got %+v, %v", stopped, err)
	}
}

// A weakly infeasible model has no point and no ray: X₁₁ = 0 and X₁₂ = 1.
func TestWeaklyInfeasibleIsNotOptimal(t *testing.T) {
	m := &moi.Model{}
	x := m.AddVariables(3)
	planted.Constrain(t, m, x, moi.PositiveSemidefiniteConeTriangle{Side: 2})
	planted.Constrain(t, m, x[0], moi.EqualTo{})
	planted.Constrain(t, m, x[1], moi.EqualTo{Value: 1})
	if r := planted.Solve(t, New(), m, &moi.Settings{IterationLimit: 3000}); r.Status == moi.Optimal {
		t.Errorf("optimal at %v", r.X)
	}
}

// The lines x - y = 1 and x = (1 + ε)y meet at y = 1/ε, and the way there is a ray but for an error of ε.
func TestHugeSolutionIsNoRay(t *testing.T) {
	for _, side := range sides {
		for sense, sets := range map[moi.Sense][2]moi.Set{
			moi.Minimize: {moi.GreaterThan{Lower: 1}, moi.GreaterThan{}},
			moi.Maximize: {moi.LessThan{Upper: 1}, moi.LessThan{}},
		} {
			m := &moi.Model{}
			x := m.AddVariables(2)
			row := func(a, b float64) moi.ScalarAffineFunction {
				return moi.ScalarAffineFunction{Terms: []moi.AffineTerm{{Coef: a, Var: x[0]}, {Coef: b, Var: x[1]}}}
			}
			planted.Constrain(t, m, x, moi.Nonnegatives{Dim: 2})
			planted.Constrain(t, m, row(1, -1), sets[0])
			planted.Constrain(t, m, row(-1, 1+1e-10), sets[1])
			planted.SetObjective(t, m, sense, x[0])
			// It also ends by itself, before the limit on iterations.
			if r := planted.Solve(t, onSide(side), m, nil); r.Status != moi.Inaccurate {
				t.Errorf("side %d, %v: %s after %d iterations", side, sense, r.Status, r.Iterations)
			}
		}
	}
}

func TestDependentAndEmptyEquations(t *testing.T) {
	for rhs, want := range map[float64]moi.Status{2: moi.Optimal, 3: moi.Infeasible} {
		for _, side := range sides {
			m := &moi.Model{}
			x := m.AddVariables(3) // the last is unused
			sum := func(k float64) moi.ScalarAffineFunction {
				return moi.ScalarAffineFunction{Terms: []moi.AffineTerm{{Coef: k, Var: x[0]}, {Coef: k, Var: x[1]}}}
			}
			planted.Constrain(t, m, x[:2], moi.Nonnegatives{Dim: 2})
			planted.Constrain(t, m, sum(1), moi.EqualTo{Value: 1})
			planted.Constrain(t, m, sum(2), moi.EqualTo{Value: rhs})
			planted.Constrain(t, m, moi.ScalarAffineFunction{}, moi.EqualTo{})
			planted.SetObjective(t, m, moi.Maximize, x[0])
			planted.Verify(t, m, planted.Solve(t, onSide(side), m, nil), want)
		}
	}
	planted.Verify(t, &moi.Model{}, planted.Solve(t, New(), &moi.Model{}, nil), moi.Optimal)
}

func TestTooLargeIsRefused(t *testing.T) {
	m := &moi.Model{}
	set := moi.PositiveSemidefiniteConeTriangle{Side: 700}
	planted.Constrain(t, m, m.AddVariables(set.Dimension()), set)
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(100 << 20))
	if _, err := New().Optimize(t.Context(), m, nil); err == nil || !strings.Contains(err.Error(), "GB of memory") {
		t.Errorf("got %v", err)
	}
}
