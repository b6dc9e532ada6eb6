package hsd

import (
	"fmt"
	"math"

	"github.com/gosos-lab/gosos/ipm/internal/conic"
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

// An Outcome is what a solve that was not Accepted has to show. Its errors are
// those of the equilibrated problem.
type Outcome struct {
	Ending Ending
	// Point is the best point, if the iteration began.
	Point      *conic.Solution
	PointError float64
	// Ray is the best ray, if the iterates were heading for one.
	Ray      *conic.Solution
	RayError float64
}

const (
	// rayTolerance is the error at which a ray ends the solve. A ray with error ε
	// only shows that every solution is longer than 1/ε, so it is far below the
	// tolerance for a point, and does not follow it.
	rayTolerance = 1e-12
	// roughRay is the error below which a ray is worth keeping in case of a stall.
	roughRay = 1e-7
	// patience is the number of iterations without progress that make a stall.
	patience = 5
)

// A monitor follows the progress of the iteration.
type monitor struct {
	best         *point
	bestError    float64
	bestRay      *conic.Solution
	bestRayError float64

	// marks holds the point error, the ray error and μ at their last marked fall.
	marks [3]float64
	idle  int
}

// assess reports the iterate, remembers it if it is the best, and decides whether
// to stop.
func (s *solver) assess(iteration int, step float64) Ending {
	report := s.report(step)
	if iteration > 0 {
		s.Progress(report)
	}
	pointError := report.Errors.Max()
	meaning, rayError := s.ray()
	if debug {
		fmt.Printf("%3d %.9e %.9e p %.1e d %.1e g %.1e ray %.1e", iteration, report.Primal, report.Dual, report.Errors.Primal, report.Errors.Dual, report.Errors.Gap, rayError)
	}
	if pointError < s.bestError {
		s.best.set(s.z)
		s.bestError = pointError
		if pointError <= s.Tolerance && s.Accept(s.restore(s.cones, s.z, conic.Point)) {
			return Accepted
		}
	}
	if rayError < min(roughRay, s.bestRayError) {
		s.bestRay, s.bestRayError = s.restore(s.cones, s.z, meaning), rayError
		if rayError <= rayTolerance && s.Accept(s.bestRay) {
			return Accepted
		}
	}
	switch {
	case s.team.Err() != nil:
		return Cancelled
	case s.stalled(iteration, pointError, rayError):
		return Stalled
	case iteration >= s.IterationLimit:
		return OutOfIterations
	}
	return running
}

// report measures the iterate as [conic.Problem.Measure] would. Residuals are those
// of the equilibrated problem; the gap is relative to the smaller of its unit of
// cost and the source's.
func (s *solver) report(step float64) Report {
	z, unit := s.z, s.unitB*s.unitC
	primal, dual := dot(s.c, z.x)/z.tau, dot(s.b, z.y)/z.tau
	moved := max(math.Abs(dot(s.primalResidual, z.y)), math.Abs(dot(s.dualResidual, z.x))) / (z.tau * z.tau)
	r := Report{Primal: unit*primal + s.source.Offset, Dual: unit*dual + s.source.Offset, Step: step}
	size := min(max(1, math.Abs(primal)), max(1, min(math.Abs(r.Primal), math.Abs(r.Dual)))/unit)
	r.Errors = conic.Errors{
		Primal: conic.MaxNorm(s.primalResidual) / z.tau,
		Dual:   conic.MaxNorm(s.dualResidual) / z.tau,
		Gap:    max(math.Abs(primal-dual), moved) / size,
	}
	return r
}

// ray gives the better reading of the iterate as a ray, and its error: ‖Ax‖∞/|cᵀx|
// or ‖Aᵀy + s‖∞/bᵀy.
func (s *solver) ray() (conic.Meaning, float64) {
	z := s.z
	rayError := func(gain float64, data, residual []float64) float64 {
		if !(gain > 0) {
			return math.Inf(1)
		}
		worst := 0.0
		for i, r := range residual {
			worst = max(worst, math.Abs(z.tau*data[i]-r))
		}
		return worst / gain
	}
	primal := rayError(-dot(s.c, z.x), s.b, s.primalResidual)
	dual := rayError(dot(s.b, z.y), s.c, s.dualResidual)
	if primal < dual {
		return conic.PrimalRay, primal
	}
	return conic.DualRay, dual
}

// stalled reports whether the iteration has stopped getting anywhere. Far from a
// solution the errors may rise for a long time, and a fall in μ counts as progress.
func (s *solver) stalled(iteration int, pointError, rayError float64) bool {
	s.idle++
	for k, value := range [3]float64{pointError, rayError, s.mu} {
		if iteration == 0 || value < 0.9*s.marks[k] {
			s.marks[k] = value
			if k < 2 || s.bestError > 1e-6 && s.mu > 1e-20 {
				s.idle = 0
			}
		}
	}
	return s.idle >= patience || !(s.mu > 1e-100)
}

func (s *solver) outcome(ending Ending) Outcome {
	out := Outcome{Ending: ending, PointError: s.bestError, Ray: s.bestRay, RayError: s.bestRayError}
	if ending != Accepted && s.best.tau > 0 {
		out.Point = s.restore(s.cones, s.best, conic.Point)
	}
	return out
}
