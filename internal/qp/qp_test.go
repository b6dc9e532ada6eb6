package qp

import (
	"context"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/internal/testkit/planted"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/moi/format"
)

// plant builds a program round a point that meets the conditions for an optimum, and gives its value.
// The Hessian is a sum of a few sparse squares, and so is singular.
func plant(t *testing.T, rng *rand.Rand, n int, sense moi.Sense, unit float64) (*moi.Model, float64) {
	m := &moi.Model{}
	vars, x, slope := m.AddVariables(n), make([]float64, n), make([]float64, n)
	for j := range x {
		x[j] = 10 * rng.NormFloat64()
		switch force := rng.Float64(); j % 4 {
		case 0:
			planted.Constrain(t, m, vars[j], moi.Interval{Lower: x[j], Upper: x[j] + 3})
			slope[j] = force
		case 1:
			planted.Constrain(t, m, vars[j], moi.LessThan{Upper: x[j]})
			slope[j] = -force
		case 2:
			planted.Constrain(t, m, vars[j], moi.GreaterThan{Lower: x[j] - 1})
		}
	}
	draw := func() (f moi.ScalarAffineFunction) {
		for _, j := range rng.Perm(n)[:3] {
			f.Terms = append(f.Terms, moi.AffineTerm{Coef: rng.NormFloat64(), Var: vars[j]})
		}
		return f
	}
	var objective moi.ScalarQuadraticFunction
	if sense == moi.Maximize {
		unit = -unit
	}
	for i := range n / 2 {
		row, square, dual := draw(), draw(), rng.Float64()
		planted.Constrain(t, m, row, []moi.Set{moi.EqualTo{Value: row.Value(x)}, moi.GreaterThan{Lower: row.Value(x)}}[i%2])
		for k, u := range square.Terms {
			slope[row.Terms[k].Var] += dual * row.Terms[k].Coef
			slope[u.Var] -= u.Coef * square.Value(x)
			for _, v := range square.Terms[:k+1] {
				objective.Quadratic = append(objective.Quadratic, moi.QuadraticTerm{Coef: unit * u.Coef * v.Coef, Var1: u.Var, Var2: v.Var})
			}
		}
	}
	for j, c := range slope {
		objective.Terms = append(objective.Terms, moi.AffineTerm{Coef: unit * c, Var: vars[j]})
	}
	planted.SetObjective(t, m, sense, objective)
	return m, objective.Eval(x)[0]
}

func TestPlanted(t *testing.T) {
	for seed := range 24 {
		unit := []float64{1, 1e-9, 1e6}[seed%3]
		m, want := plant(t, rand.New(rand.NewPCG(uint64(seed), 1)), 4+5*seed, []moi.Sense{moi.Minimize, moi.Maximize}[seed%2], unit)
		r := Optimize(t.Context(), m, nil)
		if r == nil {
			t.Fatalf("seed %d was left to the conic method", seed)
		}
		planted.Verify(t, m, r, moi.Optimal)
		planted.Near(t, "the objective", r.Objective/unit, want/unit, 1e-7)
	}
}

func read(t *testing.T, text string) *moi.Model {
	m, err := format.Read(t.Context(), strings.NewReader(text+"\nEnd"), format.LP)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestWhatIsLeftToTheConicMethod(t *testing.T) {
	for name, text := range map[string]string{
		"linear":      "Minimize x",
		"concave":     "Minimize [ - x ^ 2 ] / 2\nBounds\n x <= 1",
		"saddle":      "Minimize [ x ^ 2 + y ^ 2 - 2.0001 x * y ] / 2\nBounds\n x <= 1\n y <= 1",
		"no diagonal": "Minimize [ x ^ 2 - x * y ] / 2\nBounds\n x <= 1\n y <= 1",
		"infeasible":  "Minimize [ x ^ 2 ] / 2\nSubject To\n x + y <= -1",
		"unbounded":   "Minimize - y + [ x ^ 2 ] / 2\nSubject To\n x + y >= 1",
		"falling μ":   "Minimize - 2000 x + [ 0.0004 y ^ 2 ] / 2\nBounds\n x free\n -300 <= y <= 0",
		"integer":     "Minimize [ x ^ 2 ] / 2\nSubject To\n x >= 0.5\nGenerals\n x",
		"curved":      "Minimize [ x ^ 2 ] / 2\nSubject To\n [ x ^ 2 + y ^ 2 ] <= 1",
	} {
		if r := Optimize(t.Context(), read(t, text), nil); r != nil {
			t.Errorf("%s: %s at %v", name, r.Status, r.X)
		}
	}
}

func TestStopping(t *testing.T) {
	m, _ := plant(t, rand.New(rand.NewPCG(1, 1)), 20, moi.Minimize, 1)
	if r := Optimize(t.Context(), m, &moi.Settings{IterationLimit: 2}); r.Status != moi.Limit || r.Iterations != 2 || r.X == nil {
		t.Errorf("got %+v", r)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if r := Optimize(ctx, m, nil); r.Status != moi.Interrupted {
		t.Errorf("got %+v", r)
	}
}
