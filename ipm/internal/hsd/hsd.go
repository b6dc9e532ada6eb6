// Package hsd is the interior-point iteration. It embeds a conic pair in the
// homogeneous self-dual system
//
//	Ax = bτ,    Aᵀy + s = cτ,    bᵀy - cᵀx = κ,    x ∈ K, s ∈ K*, τ ≥ 0, κ ≥ 0,
//
// and follows its central path by Mehrotra's predictor-corrector steps. In the
// limit either τ > 0 and (x, y, s)/τ is optimal, or κ > 0 and x or y is a ray.
package hsd

import (
	"context"
	"fmt"
	"math"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/ipm/internal/cone"
	"github.com/gosos-lab/gosos/ipm/internal/conic"
	"github.com/gosos-lab/gosos/ipm/internal/schur"
)

// Settings control one solve. Every field must be set.
type Settings struct {
	Tolerance      float64
	IterationLimit int
	// Reserve is told how much memory the solve needs before it is allocated, and
	// may refuse.
	Reserve func(Size) error
	// Progress is called after each iteration.
	Progress func(Report)
	// Accept has the last word on a point or a ray that meets the tolerance here.
	// While it says no, the iteration goes on.
	Accept func(*conic.Solution) bool
}

// A Report describes an iterate.
type Report struct {
	Primal, Dual float64 // the objectives
	Errors       conic.Errors
	Step         float64
}

type solver struct {
	*layout
	Settings
	team   *dense.Team
	cones  *cone.Product
	newton *newton

	z, d *point // the iterate and the direction
	// The residuals are bτ - Ax and cτ - Aᵀy - s, and μ = (xᵀs + τκ)/(ν + 1).
	primalResidual, dualResidual []float64
	mu                           float64
	monitor
}

// Solve runs the iteration on p. The team must have the same context.
func Solve(ctx context.Context, team *dense.Team, p *conic.Problem, settings Settings) (Outcome, error) {
	s, err := newSolver(ctx, team, p, settings)
	if ctx.Err() != nil {
		return Outcome{Ending: Cancelled}, nil
	}
	if err != nil {
		return Outcome{}, err
	}
	return s.outcome(s.iterate()), nil
}

// iterate is the main loop.
func (s *solver) iterate() Ending {
	step := 0.0
	for iteration := 0; ; iteration++ {
		s.updateResiduals()
		if ending := s.assess(iteration, step); ending != running {
			return ending
		}
		if !s.newton.factor() {
			return s.failure()
		}

		// The predictor aims straight at the solution, with σ = 0.
		s.newton.predictor(s.d)
		sigma := centring(s.maxStep(1))

		// The corrector aims at the point of the path with σμ, and allows for the
		// curvature that the predictor revealed.
		s.newton.corrector(s.d, sigma)
		step = s.stepLength(sigma)

		// A short step means that the iterate has strayed and the prediction was bad.
		if step < shortStep {
			sigma = max(sigma, recentring)
			s.newton.centrer(s.d, sigma)
			step = s.stepLength(sigma)
		}
		if step = s.advance(step); step == 0 {
			return s.failure()
		}
		if debug {
			fmt.Printf("   sigma %.1e step %.3f mu %.1e tau %.1e kappa %.1e refine %d err %.1e>%.1e shift %.0e\n", sigma, step, s.mu, s.z.tau, s.z.kappa, s.newton.count, s.newton.e0, s.newton.e1, s.newton.system.Shift())
			s.newton.count = 0
		}
	}
}

var debug = Tune("debug", 0) > 0
var startP, startD = Tune("x0", 1), Tune("s0", 1)

func newSolver(ctx context.Context, team *dense.Team, p *conic.Problem, settings Settings) (*solver, error) {
	size := minimumSize(p)
	if err := settings.Reserve(size); err != nil {
		return nil, err
	}
	s := &solver{layout: newLayout(p), Settings: settings, team: team}
	s.cones = cone.NewProduct(team, s.free, s.layout.cones())
	system, err := schur.New(ctx, team, &s.a, s.cones)
	if err != nil {
		return nil, err
	}
	size.Bytes += system.Bytes()
	if err := settings.Reserve(size); err != nil {
		return nil, err
	}
	rows := len(s.b)
	s.z, s.d, s.best = newPoint(s.cones, rows), newPoint(s.cones, rows), newPoint(s.cones, rows)
	s.primalResidual, s.dualResidual = make([]float64, rows), make([]float64, s.cones.Dim)
	s.bestError, s.bestRayError = math.Inf(1), math.Inf(1)
	s.newton = newNewton(s, system)
	s.start()
	return s, nil
}

// start puts the iterate on the central path.
func (s *solver) start() {
	s.cones.Center(s.z.x, s.z.s)
	dense.Scale(startP, s.z.x)
	dense.Scale(startD, s.z.s)
	s.z.tau, s.z.kappa = 1, startP*startD
	s.cones.Scale(s.z.x, s.z.s)
}

func (s *solver) updateResiduals() {
	z := s.z
	setScaled(s.primalResidual, z.tau, s.b)
	s.a.AddMul(s.primalResidual, -1, z.x)
	setScaled(s.dualResidual, z.tau, s.c)
	s.a.AddMulT(s.dualResidual, -1, z.y)
	dense.Axpy(-1, z.s, s.dualResidual)
	s.mu = (dot(z.s, z.x) + z.tau*z.kappa) / float64(s.cones.Degree+1)
}

// failure says why an iteration could not be completed.
func (s *solver) failure() Ending {
	if s.team.Err() != nil {
		return Cancelled
	}
	return Stalled
}
