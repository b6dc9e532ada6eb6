package ipm

import (
	"fmt"

	"github.com/gosos-lab/gosos/ipm/internal/conic"
	"github.com/gosos-lab/gosos/ipm/internal/hsd"
	"github.com/gosos-lab/gosos/moi"
)

// coneSlack is the relative rounding that a test of membership allows.
const coneSlack = 1e-11

// A verdict is a status with its evidence, in terms of the standard form.
type verdict struct {
	status   moi.Status
	solution *conic.Solution
	errors   conic.Errors // of a point
	rayError float64
	message  string
}

// A judge decides what the iteration has shown. It trusts nothing that was
// computed on presolved or scaled data, and measures again on the problem as given.
type judge struct {
	*run
	problem  *conic.Problem
	restore  func(*conic.Solution) *conic.Solution
	accepted verdict
	// closest is the best point that was refused. Undoing the presolve can make it
	// better than the one that the iteration thinks best.
	closest verdict
}

// accept is [hsd.Settings.Accept].
func (j *judge) accept(c hsd.Candidate) bool {
	var v verdict
	if c.Meaning == conic.Point {
		v = j.point(c)
	} else {
		v = j.ray(c.Solution)
	}
	if v.status.Definite() {
		j.accepted = v
	}
	return v.status.Definite()
}

func (j *judge) point(c hsd.Candidate) verdict {
	v := j.unfinished(c, moi.Inaccurate)
	tolerance := j.settings.Tolerance
	if j.closest.solution == nil || v.errors.Max() < j.closest.errors.Max() {
		j.closest = v
	}
	if c.Stalled {
		v, tolerance = j.closest, max(tolerance, hsd.StallTolerance)
		v.message = stallMessage(v, c)
	}
	if v.errors.Max() <= tolerance && j.problem.InCones(j.team, v.solution, coneSlack) {
		v.status = moi.Optimal
	}
	return v
}

func stallMessage(v verdict, c hsd.Candidate) string {
	return fmt.Sprintf("progress stopped at an error of %.1e", max(v.errors.Max(), c.Error))
}

func (j *judge) ray(s *conic.Solution) verdict {
	s = j.restore(s)
	v := verdict{status: moi.Unbounded, solution: s, rayError: j.problem.RayError(s)}
	if !(v.rayError <= hsd.StallTolerance && j.problem.InCones(j.team, s, coneSlack)) {
		return verdict{status: moi.Inaccurate}
	}
	if j.form.ProvesInfeasible(s) {
		v.status = moi.Infeasible
	}
	return v
}

// unfinished gives the best point, if there is one, with no claim about it.
func (j *judge) unfinished(c hsd.Candidate, status moi.Status) verdict {
	v := verdict{status: status}
	if c.Solution != nil {
		v.solution = j.restore(c.Solution)
		v.errors = j.problem.Measure(v.solution)
	}
	return v
}
