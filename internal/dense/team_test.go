package dense

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
)

func expectSameBits(t *testing.T, what string, got, want []float64) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Fatalf("%s differ", what)
	}
}

// workout runs every threaded routine, leaving the results in its fields.
type workout struct {
	a, b, c Matrix
	values  []float64
}

func newWorkout(n int) *workout {
	return &workout{random(rand.New(rand.NewPCG(3, 4)), n, n), New(n, n), New(n, n), make([]float64, n)}
}

func (w *workout) run(team *Team) {
	w.b.SetIdentity()
	team.Syrk(Trans, 1, w.a, 1, w.b)
	team.Cholesky(w.b)
	team.CholeskyInverse(w.c, w.b)
	team.Trmm(Right, Trans, w.b, w.c)
	team.Trsm(Left, Trans, w.b, w.c)
	team.Gemm(NoTrans, NoTrans, 1, w.a, w.a, 1, w.c)
	w.c.Symmetrize()
	w.c.Data[0] += team.MinEigenvalue(w.b, w.c, 0.01)
	team.Eigen(w.c, w.values, w.c)
	team.Solve(w.b, nil, w.c.Row(0))
}

func TestResultsDoNotDependOnThreads(t *testing.T) {
	eachKernel(t, func(t *testing.T, _ *Team, _ *rand.Rand) {
		want := newWorkout(277)
		want.run(newTeam(t, 1))
		for _, threads := range []int{2, 7} {
			got := newWorkout(277)
			got.run(newTeam(t, threads))
			expectSameBits(t, "results", got.c.Data, want.c.Data)
		}
	})
}

func TestSteadyStateDoesNotAllocate(t *testing.T) {
	for _, n := range []int{5, 150} {
		w, team := newWorkout(n), newTeam(t, 1)
		if allocations := testing.AllocsPerRun(2, func() { w.run(team) }); allocations > 0 {
			t.Errorf("side %d: %g allocations", n, allocations)
		}
	}
}

func TestForVisitsEachIndexOnce(t *testing.T) {
	team := newTeam(t, 4)
	for n := range 300 {
		visits := make([]int, n)
		team.For(n, func(w *Team, i int) { visits[i] += 1 + w.ID()/team.Size() })
		if slices.ContainsFunc(visits, func(v int) bool { return v != 1 }) {
			t.Fatalf("visits: %v", visits)
		}
	}
}

func TestForRaisesPanicsOnTheCaller(t *testing.T) {
	defer func() {
		if r := recover(); r != "broken" {
			t.Errorf("recovered %v", r)
		}
	}()
	newTeam(t, 3).For(100, func(*Team, int) { panic("broken") })
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	team := NewTeam(ctx, 2)
	defer team.Close()
	visits := make([]int, team.Size())
	team.For(1000, func(w *Team, _ int) {
		visits[w.ID()]++
		cancel()
	})
	if slices.Max(visits) > 1 || team.Err() == nil {
		t.Errorf("after cancellation: visits %v, error %v", visits, team.Err())
	}
	a := New(500, 500)
	a.SetIdentity()
	if team.Cholesky(a) {
		t.Error("a cancelled factorisation reports success")
	}
}
