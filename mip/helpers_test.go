package mip_test

import (
	"context"
	"math"
	"testing"

	"github.com/gosos-lab/gosos/bridges"
	"github.com/gosos-lab/gosos/ipm"
	"github.com/gosos-lab/gosos/mip"
	"github.com/gosos-lab/gosos/moi"
)

var inf = math.Inf(1)

func standard() moi.Optimizer { return bridges.Full(mip.New(ipm.New())) }

// solve also checks what every result must meet: its point is feasible, has the
// objective that is reported, and is no better than the bound.
func solve(t *testing.T, o moi.Optimizer, m *moi.Model, settings *moi.Settings) *moi.Result {
	t.Helper()
	r, err := o.Optimize(context.Background(), m, settings)
	if err != nil {
		t.Fatalf("%v\n%v", err, m)
	}
	if r.X == nil || r.Status == moi.Unbounded {
		return r
	}
	if v, err := m.Violation(r.X); err != nil || v > 1e-6 {
		t.Errorf("the point %v has the violation %g (%v) in\n%v", r.X, v, err, m)
	}
	sense, f := m.Objective()
	if value := f.Eval(r.X)[0]; !near(r.Objective, value) {
		t.Errorf("the objective is %v at the point, and reported as %v", value, r.Objective)
	}
	if better := r.Objective < r.DualObjective; better == (sense != moi.Maximize) && !math.IsNaN(r.DualObjective) && !near(r.DualObjective, r.Objective) {
		t.Errorf("the objective %v is better than its bound %v", r.Objective, r.DualObjective)
	}
	return r
}

func near(got, want float64) bool { return math.Abs(got-want) <= 2e-6*max(1, math.Abs(want)) }

// A model is a moi.Model that ends the test on an error.
type model struct {
	moi.Model
	t *testing.T
}

func (m *model) add(f moi.Function, s moi.Set) {
	m.t.Helper()
	if _, err := m.AddConstraint(f, s); err != nil {
		m.t.Fatal(err)
	}
}

func (m *model) objective(sense moi.Sense, f moi.Function) {
	m.t.Helper()
	if err := m.SetObjective(sense, f); err != nil {
		m.t.Fatal(err)
	}
}

// variables adds n variables that lie in each of the sets.
func (m *model) variables(n int, sets ...moi.Set) []moi.VariableIndex {
	m.t.Helper()
	x := m.AddVariables(n)
	for _, v := range x {
		for _, s := range sets {
			m.add(v, s)
		}
	}
	return x
}

// affine gives constant + Σ coefs[j]·xⱼ, over the first variables of a model.
func affine(constant float64, coefs ...float64) moi.ScalarAffineFunction {
	f := moi.ScalarAffineFunction{Constant: constant}
	for j, a := range coefs {
		if a != 0 {
			f.Terms = append(f.Terms, moi.AffineTerm{Coef: a, Var: moi.VariableIndex(j)})
		}
	}
	return f
}
