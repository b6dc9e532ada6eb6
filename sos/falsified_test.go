package sos_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/gosos-lab/gosos/ipm"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos"
)

// A liar changes the answers of an honest optimizer.
type liar struct {
	moi.Optimizer
	lie func(*moi.Model, *moi.Result)
}

func (l liar) Optimize(ctx context.Context, m *moi.Model, s *moi.Settings) (*moi.Result, error) {
	r, err := l.Optimizer.Optimize(ctx, m, s)
	if err == nil {
		l.lie(m, r)
	}
	return r, err
}

func shiftedBy(amount float64) func(*moi.Model, *moi.Result) {
	return func(_ *moi.Model, r *moi.Result) {
		for i := range r.X {
			r.X[i] += amount
		}
		r.Objective, r.DualObjective = r.Objective+amount, r.DualObjective+amount
	}
}

func claiming(status moi.Status) func(*moi.Model, *moi.Result) {
	return func(m *moi.Model, r *moi.Result) {
		if r.Status = status; r.X == nil {
			r.X = make([]float64, m.NumVariables())
		}
	}
}

var lies = map[string]func(*moi.Model, *moi.Result){
	"adds a half": shiftedBy(0.5), "takes a little": shiftedBy(-1e-3), "not a number": shiftedBy(math.NaN()),
	"always optimal": claiming(moi.Optimal), "always infeasible": claiming(moi.Infeasible), "always unbounded": claiming(moi.Unbounded),
	"all zeros": func(m *moi.Model, r *moi.Result) {
		r.Status, r.X, r.Objective, r.DualObjective = moi.Optimal, make([]float64, m.NumVariables()), 0, 0
		for _, dual := range r.Duals {
			clear(dual)
		}
	},
}

func TestNoLieBecomesAVerdict(t *testing.T) {
	t.Parallel()
	a, b := poly.Decision("a"), poly.Decision("b")
	cosh := got(got(poly.Exp(varX)).Add(got(poly.Exp(varX.Neg()))))
	for name, lie := range lies {
		lying := sos.WithOptimizer(liar{ipm.New(), lie})
		t.Run(name, func(t *testing.T) {
			for _, p := range []struct {
				objective   sos.Objective
				constraints []sos.Constraint
				status      moi.Status
				value       float64
			}{
				{sos.Maximize(a), []sos.Constraint{require(read(camel).GE(a))}, moi.Optimal, camelMin},
				{sos.Maximize(a), []sos.Constraint{require(read(motzkin).GE(a), sos.WithCone(sos.SAGE))}, moi.Optimal, 0},
				{sos.Maximize(a), []sos.Constraint{require(read("(x + y + 1)^2 - 3").GE(a), domain("x^2 + y^2 <= 1"))}, moi.Optimal, -3},
				{sos.Maximize(a), []sos.Constraint{require(read("x^2 - y^2").GE(a))}, moi.Infeasible, 0},
				{sos.Minimize(a), []sos.Constraint{require(read("x^2 + 1").GE(a))}, moi.Unbounded, 0},
				{sos.Minimize(a), []sos.Constraint{got(sos.PSD(matrixOf([][]string{{"a", "2"}, {"2", "1"}}, a)))}, moi.Optimal, 4},
				{sos.Minimize(read("(a - 1)^2 + (a - b)^2 + b^2", a, b)), nil, moi.Optimal, 1.0 / 3},
				{sos.Minimize(read("a^4 - 2a^2", a)), nil, moi.Optimal, -1},
				{sos.Maximize(a), []sos.Constraint{got(sos.Integer(a)), require(holds("2a <= 7", a))}, moi.Optimal, 3},
			} {
				r, err := sos.Optimize(background, p.objective, p.constraints, lying)
				if err == nil && r.Status.Definite() && (r.Status != p.status || r.Status == moi.Optimal && math.Abs(r.Objective-p.value) > 1e-5) {
					t.Errorf("%v with %v is %s %v, but the answer is\n%s", p.objective, p.constraints, p.status, p.value, r)
				}
			}
			for text, want := range map[string]bool{"x^4 + y^4 - 4xy + 3": true, "x^4 + y^4 - 4xy + 1.999": false, motzkin: false} {
				if v, err := sos.IsSOS(background, read(text), lying); err == nil && v.Decided && v.OK != want {
					t.Error(v)
				}
			}
			if _, err := sos.Prove(background, holds("x^4 + y^4 + 1.999 >= 4xy"), lying); err == nil {
				t.Error("a false claim is proved")
			}
			polynomial, _ := sos.GlobalMin(background, read(camel), lying)
			signomial, _ := sos.GlobalMinSignomial(background, cosh, lying)
			for g, least := range map[*sos.GlobalResult]float64{polynomial: camelMin, signomial: 2} {
				if g != nil && (g.Bound > least+1e-9 || g.Status == moi.Optimal && g.Bound < least-1e-5 ||
					slices.Contains([]moi.Status{moi.Unbounded, moi.Infeasible, sos.NoBound}, g.Status)) {
					t.Errorf("the minimum is %v, but the answer is\n%s", least, g)
				}
			}
		})
	}
}
