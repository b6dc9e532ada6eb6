package solver_test

import (
	"math/rand/v2"
	"testing"

	"github.com/gosos-lab/gosos/internal/testkit/planted"
	"github.com/gosos-lab/gosos/internal/testkit/testenv"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/solver"
)

// theta is Lovász's program for a graph that is a union of cliques, whose number is its optimum.
func theta(t *testing.T, cliques, size int) *moi.Model {
	m, set := &moi.Model{}, moi.PositiveSemidefiniteConeTriangle{Side: cliques * size}
	x, order := m.AddVariables(set.Dimension()), rand.New(rand.NewPCG(1, 2)).Perm(set.Side)
	var sum, trace moi.ScalarAffineFunction
	for j := range set.Side {
		for i := range j + 1 {
			entry := moi.AffineTerm{Coef: 1, Var: x[moi.TriangleIndex(i, j)]}
			if i == j {
				trace.Terms = append(trace.Terms, entry)
			} else if entry.Coef = 2; order[i]/size == order[j]/size {
				planted.Constrain(t, m, entry.Var, moi.EqualTo{})
			}
			sum.Terms = append(sum.Terms, entry)
		}
	}
	planted.Constrain(t, m, x, set)
	planted.Constrain(t, m, trace, moi.EqualTo{Value: 1})
	planted.SetObjective(t, m, moi.Maximize, sum)
	return m
}

// A first-order solve reports only every tenth iteration, which tells the methods apart.
func firstOrder(r *moi.Result) bool { return len(r.History) < r.Iterations }

func TestTheMethodIsChosenByCost(t *testing.T) {
	for _, c := range []struct {
		method solver.Method
		size   int
		want   bool
	}{{solver.Automatic, 4, false}, {solver.FirstOrder, 4, true}, {solver.Automatic, 42, true}} {
		m := theta(t, 2, c.size)
		r := planted.Solve(t, solver.With(c.method), m, nil)
		planted.Verify(t, m, r, moi.Optimal)
		planted.Near(t, "theta", r.Objective, 2, 1e-7)
		if firstOrder(r) != c.want {
			t.Errorf("%v on cliques of %d: %d iterations and %d reports", c.method, c.size, r.Iterations, len(r.History))
		}
	}
}

func TestTheInteriorPointMethodFollowsAFailure(t *testing.T) {
	testenv.Long(t)
	m := theta(t, 2, 42)
	r := planted.Solve(t, solver.Default(), m, &moi.Settings{Tolerance: 1e-20})
	planted.Verify(t, m, r, moi.Optimal)
	last := len(r.History) - 1
	if !firstOrder(r) || r.History[last].Number != r.Iterations || r.History[last-1].Number != r.Iterations-1 {
		t.Errorf("%d iterations, ending with %+v", r.Iterations, r.History[last-1:])
	}
}
