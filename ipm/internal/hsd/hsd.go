// Package hsd is the interior-point iteration. It embeds a conic pair in the
// homogeneous self-dual system
//
//	Ax = bτ,    Aᵀy + s = cτ,    bᵀy - cᵀx = κ,    x ∈ K, s ∈ K*, τ ≥ 0, κ ≥ 0,
//
// and follows its central path by Mehrotra's predictor-corrector steps. In the
// limit either τ > 0 and (x, y, s)/τ is optimal, or κ > 0 and x or y is a ray.
//
// The embedding pays for that guarantee: the primal and the dual must take the same
// step, and the residuals can fall no faster than μ. Pinning τ at 1 and dropping κ
// lifts both limits, and gives the infeasible path-following method. That needs a start
// larger than the solution, and often fails to find a ray. It saves a third of the
// iterations on large matrix inequalities, whose solutions tend to be large, and loses
// as many on Gram matrices. So a solve has up to two attempts, one of each kind.
package hsd

import (
	"context"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/internal/standard/conic"
	"github.com/gosos-lab/gosos/ipm/internal/cone"
	"github.com/gosos-lab/gosos/ipm/internal/schur"
)

// A problem is small up to this many rows, and entries of x and of its matrices.
const smallRows, smallSize = 150, 3000

// An attempt starts at multiples of the centre of the cones, while the equilibrated b
// and c have norms near 1.
const (
	// With τ pinned the start should be larger than the solution.
	pinnedPrimal, pinnedDual = 100, 300
	// The S of large blocks tends to be large, and starts this much further out.
	largeDual = 10
)

// Settings control one solve. Every field must be set.
type Settings struct {
	Tolerance      float64
	IterationLimit int
	// Inequalities says that the model is the dual, so that its PSD cones hold matrix
	// inequalities and not matrix variables.
	Inequalities bool
	// Interior asks for a last iterate whose residuals are far below μ.
	Interior bool
	// Reserve is told how much memory the solve needs before it is allocated, and
	// may refuse.
	Reserve func(Size) error
	// Progress is called after each iteration.
	Progress func(Report)
	// Accept has the last word on a point or a ray that meets the tolerance here, or
	// that is the best of an attempt that stalled. While it says no, the solve goes on.
	// After a yes it may be offered better points.
	Accept func(Candidate) bool
}

// A Report describes an iterate.
type Report struct {
	Primal, Dual float64 // the objectives
	Errors       conic.Errors
	Step         float64
}

type solver struct {
	*problem
	Settings
	team   *dense.Team
	cones  *cone.Product
	newton *newton

	pinned bool   // τ = 1 and κ = 0
	z, d   *point // the iterate and the direction
	// The residuals are bτ - Ax and cτ - Aᵀy - s, the gap is xᵀs + τκ, and μ is the
	// gap over the degree.
	primalResidual, dualResidual []float64
	gap, mu                      float64
	// correctors is the number of further correctors that an iteration may try, and
	// spare holds the direction meanwhile.
	correctors int
	spare      *point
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
	s.start(settings.Inequalities && s.largeSemidefinite())
	ending := s.attempt()
	// A small problem can afford the second attempt before it settles for less.
	if ending == Stalled && (!s.small() || s.diverged()) {
		ending = s.settle()
	}
	if ending == Stalled && s.worthRetrying() {
		s.start(!s.pinned)
		if ending = s.attempt(); ending == OutOfIterations {
			ending = Stalled // as the first attempt did, within the limit
		}
	}
	if ending == Stalled {
		ending = s.settle()
	}
	return s.outcome(ending), nil
}

func (s *solver) semidefinite() bool { return s.cones.Size > s.cones.Dim }

func (s *solver) largeSemidefinite() bool { return s.semidefinite() && !s.small() }

// small reports whether an iteration takes well under a millisecond.
func (s *solver) small() bool { return len(s.b) <= smallRows && s.cones.Size <= smallSize }

// attempt is the main loop.
func (s *solver) attempt() Ending {
	var steps cone.Steps
	for {
		s.updateResiduals()
		if ending := s.assess(steps); ending != running {
			return ending
		}
		if !s.newton.factor() {
			return s.failure()
		}

		// The predictor aims straight at the solution, with σ = 0.
		s.newton.predictor(s.d)
		sigma := s.centring()

		// The corrector aims at the point of the path with σμ, and allows for the
		// curvature that the predictor revealed.
		s.newton.corrector(s.d, sigma)
		steps = s.stepLengths()

		// A dear factor is worth further correctors.
		steps = s.correctAgain(sigma, steps)

		// Short steps mean that the iterate has strayed and the prediction was bad.
		if max(steps.Primal, steps.Dual) < shortStep {
			s.newton.firstOrderDirection(s.d, max(sigma, recentring))
			steps = s.stepLengths()
		}
		if !s.advance(&steps) {
			return s.failure()
		}
	}
}

// failure says why an attempt can go no further.
func (s *solver) failure() Ending {
	if s.team.Err() != nil {
		return Cancelled
	}
	return Stalled
}

func newSolver(ctx context.Context, team *dense.Team, p *conic.Problem, settings Settings) (*solver, error) {
	size := minimumSize(p)
	if err := settings.Reserve(size); err != nil {
		return nil, err
	}
	s := &solver{problem: newProblem(p), Settings: settings, team: team}
	s.cones = cone.NewProduct(team, s.free, s.problem.cones())
	system, err := schur.New(ctx, team, &s.a, s.cones)
	if err != nil {
		return nil, err
	}
	size.Bytes += system.Bytes()
	if err := settings.Reserve(size); err != nil {
		return nil, err
	}
	if err := system.Allocate(ctx); err != nil {
		return nil, err
	}
	rows := len(s.b)
	s.z, s.d = newPoint(s.cones, rows), newPoint(s.cones, rows)
	s.primalResidual, s.dualResidual = make([]float64, rows), make([]float64, s.cones.Dim)
	s.monitor = newMonitor(s.problem, s.cones)
	s.newton = newNewton(s, system)
	if s.correctors = s.affordableCorrections(system); s.correctors > 0 {
		s.spare = newPoint(s.cones, rows)
	}
	return s, nil
}

// start puts the iterate on the central path.
func (s *solver) start(pinned bool) {
	z := s.z
	s.pinned, s.trend, s.rayWatch = pinned, trend{}, rayWatch{}
	s.newton.system.Reset()
	s.cones.SetCareful(false)
	clear(z.x[:s.free])
	clear(z.y)
	s.cones.Center(z.x, z.s)
	z.tau, z.kappa = 1, 1
	if pinned {
		dense.Scale(pinnedPrimal, z.x)
		dense.Scale(pinnedDual, z.s)
		z.kappa = 0
	}
	if s.largeSemidefinite() {
		dense.Scale(largeDual, z.s)
		z.kappa *= largeDual
	}
	s.cones.Scale(z.x, z.s)
}

// worthRetrying reports whether the other kind of attempt may do better. It cannot if
// this one converged and was refused. Nor can τ be pinned if the solution is huge, or
// if there is none.
func (s *solver) worthRetrying() bool {
	return s.bestError > s.Tolerance && s.cones.Degree > 0 && !s.diverged()
}

func (s *solver) updateResiduals() {
	z := s.z
	setScaled(s.primalResidual, z.tau, s.b)
	s.a.AddMul(s.primalResidual, -1, z.x)
	setScaled(s.dualResidual, z.tau, s.c)
	s.a.AddMulT(s.dualResidual, -1, z.y)
	dense.Axpy(-1, z.s, s.dualResidual)
	s.gap = dot(z.s, z.x) + z.tau*z.kappa
	s.mu = s.gap / s.degree()
}

// degree counts the complementary pairs, τ and κ among them.
func (s *solver) degree() float64 {
	if s.pinned {
		return float64(s.cones.Degree)
	}
	return float64(s.cones.Degree + 1)
}
