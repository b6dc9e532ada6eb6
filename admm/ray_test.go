package admm

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/internal/testkit/planted"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/moi/format"
)

func sdpa(t *testing.T, lines string) *moi.Model {
	m, err := format.Read(t.Context(), strings.NewReader(strings.ReplaceAll(lines, ";", "\n")+"\n"), format.SDPA)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// Maximise y subject to [x 0 y; 0 1+y 0; y 0 0] ⪰ 0, which forces y = 0. The dual is weakly infeasible,
// so there are all but rays, with a gain of δ and a residual of δ².
func TestNoRayOnTheEdgeOfFeasibility(t *testing.T) {
	m := sdpa(t, "2;1;3;0 -1;0 1 2 2 -1;1 1 1 1 1;2 1 2 2 1;2 1 1 3 1")
	for _, side := range sides {
		if r := planted.Solve(t, onSide(side), m, &moi.Settings{IterationLimit: 1500}); r.Status != moi.Limit {
			t.Errorf("side %d: %s after %d iterations", side, r.Status, r.Iterations)
		}
	}
}

// The last equation is the sum of the others, but for a margin.
func TestEquationsThatBarelyContradict(t *testing.T) {
	const variables, equations = 30, 20
	for _, set := range []moi.Set{moi.Reals{Dim: variables}, moi.Nonnegatives{Dim: variables}} {
		for _, margin := range []float64{1e-1, 1e-4} {
			rng, m := rand.New(rand.NewPCG(1, 2)), &moi.Model{}
			x := m.AddVariables(variables)
			planted.Constrain(t, m, x, set)
			var last moi.ScalarAffineFunction
			total := margin
			for range equations {
				var row moi.ScalarAffineFunction
				atOnes := 0.0
				for _, v := range x {
					coef := float64(rng.IntN(11) - 5)
					row.Terms, atOnes = append(row.Terms, moi.AffineTerm{Coef: coef, Var: v}), atOnes+coef
				}
				planted.Constrain(t, m, row, moi.EqualTo{Value: atOnes})
				last.Terms, total = append(last.Terms, row.Terms...), total+atOnes
			}
			planted.Constrain(t, m, last, moi.EqualTo{Value: total})
			planted.SetObjective(t, m, moi.Minimize, x[0])
			for _, side := range sides {
				t.Run(fmt.Sprint(set.Kind(), margin, side), func(t *testing.T) {
					planted.Verify(t, m, planted.Solve(t, onSide(side), m, &moi.Settings{IterationLimit: 1000}), moi.Infeasible)
				})
			}
		}
	}
}

// The last entry of the matrix is -1 whatever the variables are. The only ray is on the edge of its
// cone, where the limit of the step is reached too slowly.
const slowRay = "2;1;3;1 1;0 1 3 3 1;0 1 2 3 -2;0 1 1 2 -1;1 1 1 1 1;2 1 2 2 1;2 1 1 2 -1"

// The same in two dimensions, where the step is far from the norm 1 that the acceleration expects.
func TestRayOnTheEdgeOfItsCone(t *testing.T) {
	m := sdpa(t, "1;1;2;1;0 1 2 2 1;0 1 1 2 -1;1 1 1 1 1")
	planted.Verify(t, m, planted.Solve(t, New(), m, &moi.Settings{IterationLimit: 400}), moi.Infeasible)
}

func TestRefinementCanBeStoppedAnywhere(t *testing.T) {
	m := sdpa(t, slowRay)
	whole := planted.Solve(t, New(), m, &moi.Settings{IterationLimit: 400})
	planted.Verify(t, m, whole, moi.Infeasible)
	for limit := 3; limit < whole.Iterations-10; limit += 13 {
		r := planted.Solve(t, New(), m, &moi.Settings{IterationLimit: limit})
		if r.Status != moi.Infeasible && r.Status != moi.Limit || r.Iterations != limit {
			t.Errorf("with a limit of %d: %s after %d iterations", limit, r.Status, r.Iterations)
		}
		ctx, cancel := context.WithCancel(t.Context())
		r, err := New().Optimize(ctx, m, &moi.Settings{Progress: func(it moi.Iteration) {
			if it.Number >= limit {
				cancel()
			}
		}})
		if cancel(); err != nil || r.Status != moi.Interrupted || r.Iterations > limit+12 {
			t.Errorf("cancelled at %d: %+v, %v", limit, r, err)
		}
	}
}

func TestWarmStartDoesNotHideARay(t *testing.T) {
	feasible := sdpa(t, strings.Replace(slowRay, "3 3 1", "3 3 -1", 1))
	start := planted.Solve(t, New(), feasible, nil)
	planted.Verify(t, feasible, start, moi.Optimal)
	m := sdpa(t, slowRay)
	planted.Verify(t, m, planted.Solve(t, New().From(start), m, nil), moi.Infeasible)
}
