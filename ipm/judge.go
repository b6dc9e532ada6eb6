package ipm

import (
	"fmt"

	"github.com/gosos-lab/gosos/ipm/internal/conic"
	"github.com/gosos-lab/gosos/ipm/internal/hsd"
	"github.com/gosos-lab/gosos/moi"
)

const (
	// stallTolerance is the error up to which a point is optimal once progress stops.
	stallTolerance = 1e-6
	// rayTolerance is the largest error of a ray, whatever the settings say.
	rayTolerance = 1e-8
	// coneSlack is the relative rounding that a test of membership allows.
	coneSlack = 1e-11
)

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
}

// accept is [hsd.Settings.Accept].
func (j *judge) accept(s *conic.Solution) bool {
	if s.Meaning == conic.Point {
		j.accepted = j.point(s, j.settings.Tolerance)
	} else {
		j.accepted = j.ray(s)
	}
	return j.accepted.status.Definite()
}

func (j *judge) point(s *conic.Solution, tolerance float64) verdict {
	s = j.restore(s)
	v := verdict{status: moi.Inaccurate, solution: s, errors: j.problem.Measure(s)}
	if v.errors.Max() <= tolerance && j.problem.InCones(j.team, s, coneSlack) {
		v.status = moi.Optimal
	}
	return v
}

func (j *judge) ray(s *conic.Solution) verdict {
	s = j.restore(s)
	v := verdict{status: moi.Unbounded, solution: s, rayError: j.problem.RayError(s)}
	if !(v.rayError <= rayTolerance && j.problem.InCones(j.team, s, coneSlack)) {
		return verdict{status: moi.Inaccurate}
	}
	if j.form.ProvesInfeasible(s) {
		v.status = moi.Infeasible
	}
	return v
}

// afterStall makes the most of an iteration that could go no further.
func (j *judge) afterStall(o hsd.Outcome) verdict {
	tolerance := max(stallTolerance, j.settings.Tolerance)
	if o.PointError <= tolerance {
		if v := j.point(o.Point, tolerance); v.status == moi.Optimal {
			v.message = fmt.Sprintf("progress stopped at an error of %.1e", max(v.errors.Max(), o.PointError))
			return v
		}
	} else if o.RayError <= rayTolerance {
		if v := j.ray(o.Ray); v.status.Definite() {
			return v
		}
	}
	v := j.unfinished(o, moi.Inaccurate, "")
	v.message = fmt.Sprintf("progress stopped at an error of %.1e; the model may be badly scaled, or have no strictly feasible point",
		max(v.errors.Max(), o.PointError))
	return v
}

// unfinished gives the best point, with no claim about it.
func (j *judge) unfinished(o hsd.Outcome, status moi.Status, message string) verdict {
	v := verdict{status: status, message: message}
	if o.Point != nil {
		v.solution = j.restore(o.Point)
		v.errors = j.problem.Measure(v.solution)
	}
	return v
}
