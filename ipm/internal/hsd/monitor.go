package hsd

import (
	"math"

	"github.com/gosos-lab/gosos/internal/standard/conic"
	"github.com/gosos-lab/gosos/ipm/internal/cone"
)

// Ending says why the iteration stopped.
type Ending int

// The endings.
const (
	running  Ending = iota
	Accepted        // Settings.Accept took a point or a ray
	Stalled
	OutOfIterations
	Cancelled
)

// A Candidate is a point or a ray, with its error on the equilibrated problem.
type Candidate struct {
	*conic.Solution
	Error float64
	// Stalled says that the attempt could do no better.
	Stalled bool
}

// An Outcome is the end of a solve.
type Outcome struct {
	Ending Ending
	// Best is the best point of a solve that began and was not Accepted.
	Best Candidate
	// Diverged says that the iterates grew without bound, yet gave no ray.
	Diverged bool
}

const (
	// StallTolerance is the error up to which a point or a ray is offered, when rounding
	// keeps it from getting better.
	StallTolerance = 1e-6
	// A point that is refused with refusedShare of the tolerance is not worth improving.
	refusedShare = 1e-4
	// Below smallTau, the iterate stands for a point too large to compute with.
	smallTau = 1e-9
)

// A monitor follows the progress of the solve.
type monitor struct {
	iterations int
	best       *point
	bestError  float64
	trend      trend
	rayWatch

	rowScale, columnScale conic.ResidualScale
	rowTerms, columnTerms []float64
}

func newMonitor(l *problem, k *cone.Product) monitor {
	return monitor{
		best:        newPoint(k, len(l.b)),
		bestError:   math.Inf(1),
		rowScale:    conic.NewResidualScale(l.source.B),
		columnScale: conic.NewResidualScale(l.source.C),
		rowTerms:    make([]float64, len(l.b)),
		columnTerms: make([]float64, len(l.c)),
	}
}

// assess reports the iterate that steps led to, remembers it if it is the best, and
// decides whether to stop.
func (s *solver) assess(steps cone.Steps) Ending {
	if s.team.Err() != nil {
		return Cancelled
	}
	report := s.report(steps.Min())
	if steps != (cone.Steps{}) {
		s.iterations++
		s.Progress(report)
	}
	pointError := report.Errors.Max()
	meaning, rayError := s.ray()
	if pointError < s.bestError {
		s.best.set(s.z)
		s.bestError = pointError
	}
	if pointError <= s.Tolerance && s.Accept(s.candidate(s.z, conic.Point, pointError)) {
		s.polish()
		return Accepted
	}
	switch {
	case s.provesRay(meaning, rayError) && s.Accept(s.candidate(s.z, meaning, rayError)):
		return Accepted
	case s.trend.stalled(report, rayError, s.mu, s.pinned), pointError <= refusedShare*s.Tolerance:
		return Stalled
	case s.iterations >= s.IterationLimit:
		return OutOfIterations
	}
	return running
}

// settle offers the best that has been found, if it is good enough after a stall.
func (s *solver) settle() Ending {
	c := s.roughRay
	if s.bestError <= max(StallTolerance, s.Tolerance) {
		c = s.candidate(s.best, conic.Point, s.bestError)
	}
	if c.Stalled = true; c.Solution != nil && s.Accept(c) {
		return Accepted
	}
	return s.failure()
}

func (s *solver) candidate(z *point, meaning conic.Meaning, relativeError float64) Candidate {
	return Candidate{Solution: s.restore(s.cones, z, meaning), Error: relativeError}
}

// report measures the iterate as [conic.Problem.Measure] would, on both the source
// and the equilibrated problem, and gives the worse of the two. Either alone can be
// fooled by its units.
func (s *solver) report(step float64) Report {
	z, unit := s.z, s.unitB*s.unitC
	primal, dual := dot(s.c, z.x)/z.tau, dot(s.b, z.y)/z.tau
	moved := max(math.Abs(dot(s.primalResidual, z.y)), math.Abs(dot(s.dualResidual, z.x))) / (z.tau * z.tau)
	r := Report{Primal: unit*primal + s.source.Offset, Dual: unit*dual + s.source.Offset, Step: step}
	size := min(max(1, math.Abs(primal)), max(1, min(math.Abs(r.Primal), math.Abs(r.Dual)))/unit)
	clear(s.columnTerms)
	s.a.TermSizes(s.rowTerms, s.columnTerms, z.x, z.y)
	r.Errors = conic.Errors{
		Primal: s.residualError(s.primalResidual, s.b, s.rowTerms, s.row, s.unitB, s.rowScale),
		Dual:   s.residualError(s.dualResidual, s.c, s.columnTerms, s.column, s.unitC, s.columnScale),
		Gap:    max(math.Abs(primal-dual), moved) / size,
	}
	return r
}

// residualError measures equations that were multiplied by scale/unit.
func (s *solver) residualError(residuals, data, terms, scale []float64, unit float64, y conic.ResidualScale) float64 {
	tau := s.z.tau
	worst := conic.MaxNorm(residuals) / tau
	for i, r := range residuals {
		// A scale is at least 1, so most residuals need no division.
		if math.Abs(r)*unit > worst*tau*scale[i] {
			undo := unit / (scale[i] * tau)
			worst = max(worst, y.Relative(r*undo, (tau*math.Abs(data[i])+terms[i])*undo))
		}
	}
	return worst
}

func (s *solver) diverged() bool { return s.z.tau < smallTau }

func (s *solver) outcome(ending Ending) Outcome {
	out := Outcome{Ending: ending, Diverged: s.diverged()}
	if ending != Accepted && s.best.tau > 0 {
		out.Best = s.candidate(s.best, conic.Point, s.bestError)
	}
	return out
}
