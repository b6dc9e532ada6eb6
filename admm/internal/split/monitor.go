package split

import (
	"math"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/internal/standard/conic"
)

// An Ending says why the iteration ended.
type Ending int

// The endings.
const (
	running   Ending = iota
	Converged        // the errors of the point are within the tolerance
	Diverged         // the solution is a ray
	Stalled          // the errors have all but stopped falling
	Stopped          // by the context or the limit on iterations
)

// An Outcome is an ending with its evidence: a ray, or else the best point, or nil.
type Outcome struct {
	Ending   Ending
	Solution *conic.Solution
	// Error is that of a point on the scaled data.
	Error float64
}

const (
	// A solve has stalled if the latter half of it has not divided the error by leastGain. It is first
	// asked after patientWork, within the two limits on the iterations.
	leastGain, leastPatience, mostPatience, patientWork = 2.5, 1000, 20_000, 5e10
)

type monitor struct {
	point, restored *conic.Solution // the iterate on the scaled data, and on the source
	best            *conic.Solution // a point or a ray of the source
	bestError       float64
	scaledError     float64 // of the best point
	slackX, slackS  float64 // how far outside its cones that may be
	reported        int
	past            []float64 // the best error at each measurement
	rayWatch
	patience int
}

func newMonitor(p *conic.Problem) monitor {
	return monitor{point: p.NewSolution(conic.Point), restored: p.NewSolution(conic.Point), best: p.NewSolution(conic.Point), bestError: math.Inf(1)}
}

// resolve splits g into its two parts, and sets the point to the iterate with the y that fits s best.
// It leaves in the correction the y of the primal part.
func (s *solver) resolve() {
	s.towardsEquations(s.x)
	part := s.point.X
	clear(part)
	s.A.AddMulT(part, 1, s.correction)
	s.primalStep = norm(part)
	dense.Axpy(-1, s.g, part)
	s.dualStep = norm(part)

	s.point.Meaning = conic.Point
	copy(s.point.X, s.x)
	copy(s.point.S, s.s)
	difference(s.point.Y, s.y, s.correction)
	dense.Scale(1/s.sigma, s.point.S)
	dense.Scale(1/s.sigma, s.point.Y)
}

// report gives the largest error of a point of the source, and passes on the news.
func (s *solver) report(p *conic.Solution) float64 {
	errors := s.source.Measure(p)
	primal, dual := s.source.Objectives(p)
	if s.iterations > s.reported {
		s.Progress(Report{Iterations: s.iterations - s.reported, Primal: primal, Dual: dual, Errors: errors})
	}
	s.reported = s.iterations
	return errors.Max()
}

func (s *solver) assess() Ending {
	s.resolve()
	scaledError := s.Measure(s.point).Max()
	if err := max(s.report(s.restore(s.restored, s.point)), scaledError); err < s.bestError {
		s.best, s.restored, s.bestError, s.scaledError = s.restored, s.best, err, scaledError
		s.slackX, s.slackS = s.accuracy, s.accuracy/s.sigma
	}
	s.past = append(s.past, s.bestError)
	switch {
	case s.bestError <= s.Tolerance && s.settle():
		return Converged
	case s.findRay():
		return Diverged
	case s.iterations >= s.patience && leastGain*s.bestError > s.past[len(s.past)/2]:
		return Stalled
	}
	return running
}

// patience gives the iterations before a solve can stall, from the work of one.
func patience(work float64) int {
	return int(max(leastPatience, min(mostPatience, patientWork/work)))
}

// settle projects the best point on the cones once more, as each part is only within a share of g of
// its cone. It reports whether the errors are still within the tolerance.
func (s *solver) settle() bool {
	p := s.point
	s.scale(p, s.best)
	v := s.restored.X
	copy(v, p.X)
	dense.Axpy(-s.sigma, p.S, v)
	if !s.cones.Split(v, p.X, p.S, 0) {
		return false
	}
	dense.Scale(1/s.sigma, p.S)
	p.Meaning = conic.Point
	s.slackX, s.slackS = 0, 0
	s.bestError = max(s.scaledError, s.source.Measure(s.restore(s.best, p)).Max())
	return s.bestError <= s.Tolerance
}

func (s *solver) outcome(ending Ending) Outcome {
	switch {
	case ending == Diverged:
		return Outcome{Ending: ending, Solution: s.best}
	case math.IsInf(s.bestError, 1):
		return Outcome{Ending: ending}
	case ending == Converged && s.Interior:
		s.moveInside()
	case ending != Converged:
		if s.team.Err() == nil {
			s.settle()
		}
		s.pad()
	}
	s.report(s.best)
	return Outcome{Ending: ending, Solution: s.best, Error: s.scaledError}
}
