// Package split is the first-order iteration: Douglas and Rachford's splitting of a conic pair into
// its cones and its equations, which is the alternating direction method of multipliers on either side.
//
// The state is one vector v, and σ > 0 is the penalty:
//
//	x = the projection of v on K, and σs = x - v,
//	w = x + σ(s - c + Aᵀy), for the y that makes Aw = b,
//	v ← v + w - x.
//
// So x and s are always in their cones and complementary, and the step g = w - x measures the rest.
// Its part in the range of Aᵀ is the primal residual, and its part in the kernel of A is σ times the
// dual residual. If there is no solution, g tends to a limit whose parts are the rays (Banjac,
// Goulart, Stellato and Boyd).
package split

import (
	"context"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/admm/internal/project"
	"github.com/gosos-lab/gosos/internal/cost"
	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/internal/standard/conic"
)

// checkEvery is the number of iterations between two measurements of the errors.
const checkEvery = 10

// Settings control one solve.
type Settings struct {
	Tolerance      float64
	IterationLimit int
	// Start, unless nil, is a point near the solution.
	Start *conic.Solution
	// Interior asks for a point strictly inside its cones that meets its equations to rounding error.
	// Inequalities says that the model is the dual.
	Interior, Inequalities bool
	// Reserve is told how much memory the solve needs before it is allocated, and may refuse.
	Reserve func(bytes float64) error
	// Progress is called after each measurement.
	Progress func(Report)
}

// A Report describes an iterate.
type Report struct {
	Iterations   int     // since the last report
	Primal, Dual float64 // the objectives
	Errors       conic.Errors
}

type solver struct {
	Settings
	*scaled
	source   *conic.Problem
	team     *dense.Team
	cones    *project.Product
	normal   *normal
	anderson *anderson

	b, c  []float64 // those of scaled, but for the margin
	sigma float64
	// s and y are kept multiplied by σ.
	v, x, s, y, g []float64
	step          float64   // the norm of g
	accuracy      float64   // of the projection
	correction    []float64 // has a place for each row
	iterations    int
	penalty
	monitor
}

// Solve runs the iteration on p. The team must have the same context.
func Solve(ctx context.Context, team *dense.Team, p *conic.Problem, settings Settings) (Outcome, error) {
	s, err := newSolver(ctx, team, p, settings)
	if ctx.Err() != nil {
		return Outcome{Ending: Stopped}, nil
	}
	if err != nil {
		return Outcome{}, err
	}
	ending := s.iterate(s.IterationLimit, s.assess)
	return s.outcome(ending), nil
}

// iterate is the main loop. It asks assess for an ending after every few iterations.
func (s *solver) iterate(limit int, assess func() Ending) Ending {
	accelerated := false
	for due := s.iterations + 1; s.iterations < limit; {
		before := s.step
		s.iterations++
		ok := s.evaluate()
		if s.team.Err() != nil {
			return Stopped
		}
		// A plain step never lengthens g.
		if accelerated && !(ok && s.step <= before) && s.iterations < limit {
			s.anderson.retreat(s.v)
			s.step, accelerated = before, false
			continue
		}
		if !ok {
			return Stalled
		}
		if s.iterations >= due || s.iterations == limit {
			if ending := assess(); ending != running {
				return ending
			}
			if due = (s.iterations/checkEvery + 1) * checkEvery; s.adapt() {
				accelerated = false
				continue
			}
		}
		accelerated = s.anderson.advance(s.v, s.g)
	}
	return Stopped
}

// evaluate finds x, s, y and g from v, and reports whether they are finite.
func (s *solver) evaluate() bool {
	const inexact = 1e-3 // the share of the last g by which a projection may be off
	if s.accuracy = inexact * s.step; !s.cones.Split(s.v, s.x, s.s, max(s.accuracy, math.SmallestNonzeroFloat64)) {
		return false
	}
	// The y before is corrected, which refines the solve as the iteration settles.
	copy(s.g, s.s)
	dense.Axpy(-s.sigma, s.c, s.g)
	dense.Axpy(1, s.x, s.g)
	s.A.AddMulT(s.g, 1, s.y)
	s.towardsEquations(s.g)
	dense.Axpy(1, s.correction, s.y)
	s.A.AddMulT(s.g, 1, s.correction)
	dense.Axpy(-1, s.x, s.g)
	s.step = norm(s.g)
	return s.step < math.MaxFloat64
}

// towardsEquations sets the correction to the y for which u + Aᵀy meets the equations.
func (s *solver) towardsEquations(u []float64) {
	copy(s.correction, s.b)
	s.A.AddMul(s.correction, -1, u)
	s.normal.solve(s.correction)
}

func newSolver(ctx context.Context, team *dense.Team, p *conic.Problem, settings Settings) (_ *solver, err error) {
	size := sizeOf(p).FirstOrder()
	if err := settings.Reserve(size.Bytes); err != nil {
		return nil, err
	}
	s := &solver{Settings: settings, scaled: newScaled(p), source: p, team: team, cones: project.New(team, p.Cones), sigma: firstPenalty}
	if s.normal, err = analyseNormal(ctx, &s.A); err != nil {
		return nil, err
	}
	if err := s.Reserve(size.Bytes + float64(s.normal.symbolic.Bytes())); err != nil {
		return nil, err
	}
	if err := s.normal.factorise(team); err != nil {
		return nil, err
	}
	n, m := len(p.C), len(p.B)
	s.b, s.c, s.anderson = slices.Clone(s.B), slices.Clone(s.C), newAnderson(team, n)
	s.v, s.x, s.s, s.g = make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	s.y, s.correction, s.monitor = make([]float64, m), make([]float64, m), newMonitor(p)
	s.patience = patience(size.Work + project.VectorWork(p.Cones) + perFactorEntry*float64(s.normal.symbolic.Nonzeros()))
	if s.Start != nil {
		s.scale(s.point, s.Start)
		copy(s.x, s.point.X)
		copy(s.s, s.point.S)
		copy(s.y, s.point.Y)
		s.sigma = 1
		s.setPenalty(firstPenalty)
	}
	return s, nil
}

// perFactorEntry is the work of a solve for each entry of the factor.
const perFactorEntry = 100

func sizeOf(p *conic.Problem) cost.Size {
	size := cost.Size{Rows: len(p.B), Nonzeros: len(p.A.Value)}
	for _, c := range p.Cones {
		if c.Kind == conic.PSD {
			size.Blocks = append(size.Blocks, cost.Block{Side: c.Side()})
		} else {
			size.Vectors += c.Dim
		}
	}
	return size
}
