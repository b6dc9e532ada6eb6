package split

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/internal/standard/conic"
)

// wedge is "maximise x subject to x - y = 0 and (1 + ε)y - x + z = 1", with the optimum 1/ε. On the way
// there the step is a ray but for an error near ε. The solver has taken 40 steps.
func wedge(t *testing.T, epsilon float64) *solver {
	p := &conic.Problem{A: conic.NewMatrix(3), B: []float64{0, 1}, C: []float64{-1, 0, 0}, Cones: []conic.Cone{{Kind: conic.Nonnegative, Dim: 3}}}
	for _, row := range [][]float64{{1, -1}, {-1, 1 + epsilon, 1}} {
		for j, value := range row {
			p.A.Append(j, value)
		}
		p.A.EndRow()
	}
	team := dense.NewTeam(t.Context(), 1)
	t.Cleanup(team.Close)
	s, err := newSolver(t.Context(), team, p, Settings{IterationLimit: 5000, Reserve: func(float64) error { return nil }, Progress: func(Report) {}})
	if err != nil {
		t.Fatal(err)
	}
	s.iterate(40, func() Ending { s.resolve(); return running })
	s.evaluate()
	s.resolve()
	return s
}

// A look costs two full eigendecompositions, and a refinement a hundred iterations or more.
func TestRaysAreSoughtSparingly(t *testing.T) {
	for name, c := range map[string]struct {
		epsilon, shrinking float64 // the last look's step, over this one's
		nextLook           int
		looks, refines     bool
	}{
		"first":       {epsilon: 1e-5},
		"not due":     {epsilon: 1e-5, shrinking: 1, nextLook: 41},
		"converging":  {epsilon: 1e-5, shrinking: 2},
		"unpromising": {epsilon: 1e-2, shrinking: 1, looks: true},
		"promising":   {epsilon: 1e-5, shrinking: 1, looks: true, refines: true},
	} {
		s := wedge(t, c.epsilon)
		s.nextLook, s.lastStep = c.nextLook, c.shrinking*(s.primalStep+s.dualStep/s.sigma)
		found := s.findRay()
		spent := s.iterations - 40
		if looked := s.point.Meaning != conic.Point || spent > 0; found || looked != c.looks || spent > 0 != c.refines {
			t.Errorf("%s: found %v, looked %v, and refined for %d iterations", name, found, looked, spent)
		}
		if s.nextLook < s.iterations+3*spent {
			t.Errorf("%s: %d iterations were lost, and the next look is at %d", name, spent, s.nextLook)
		}
	}
}

func TestFailedRefinementLeavesTheIterate(t *testing.T) {
	for _, epsilon := range []float64{1e-4, 1e-5, 1e-7, 1e-9} {
		s, want := wedge(t, epsilon), wedge(t, epsilon)
		s.anderson.steps = memory
		s.Progress = func(Report) {
			if s.anderson.steps > s.iterations-want.iterations {
				t.Errorf("ε = %g: the refinement is accelerated by the steps before it", epsilon)
			}
		}
		err := s.tryRay(conic.PrimalRay).error()
		if math.IsInf(err, 1) || s.refineRay(conic.PrimalRay, err) {
			t.Fatalf("ε = %g: a ray with the error %g was not tried, or was accepted", epsilon, err)
		}
		for _, pair := range [][2][]float64{{s.v, want.v}, {s.x, want.x}, {s.g, want.g}, {s.point.X, want.point.X}} {
			if !floats.EqualApprox(pair[0], pair[1], 1e-6) {
				t.Errorf("ε = %g: got %v, want %v", epsilon, pair[0], pair[1])
			}
		}
		if s.iterations > 500 || s.reported != s.iterations || s.anderson.steps != 0 {
			t.Errorf("ε = %g: of %d iterations, %d were reported and %d are remembered", epsilon, s.iterations, s.reported, s.anderson.steps)
		}
	}
}

func TestWhichFitsProve(t *testing.T) {
	for fit, want := range map[rayFit]bool{
		{residual: 1e-13, gain: 1}:    true, // as the rounding of a large block may leave it
		{residual: 1e-11, gain: 1}:    false,
		{residual: 1e-15, gain: 1e-6}: true,
		{residual: 0, gain: 1e-9}:     false,
		{residual: 0, gain: -1}:       false,
	} {
		if fit.proves() != want {
			t.Errorf("%+v: got %v", fit, !want)
		}
	}
}
