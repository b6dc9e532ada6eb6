// Package admm is a first-order conic optimizer: the alternating direction method of multipliers,
// with an adaptive penalty and Anderson's acceleration.
//
// An iteration costs a projection on the cones and a solve with a factor that is made once. No matrix
// has a row and a column for each equation of a sum of squares, so far larger programs fit than in
// package ipm. The price is hundreds or thousands of iterations, and on a degenerate or badly scaled
// model they may never reach the tolerance.
//
// It takes the same models as ipm. Its endings are judged on the caller's data in the same way, but one
// that stalls is optimal only within 1e-8. Results do not depend on the number of threads.
package admm

import (
	"cmp"
	"context"
	"fmt"

	"github.com/gosos-lab/gosos/admm/internal/split"
	"github.com/gosos-lab/gosos/internal/cost"
	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/internal/standard"
	"github.com/gosos-lab/gosos/internal/standard/conic"
	"github.com/gosos-lab/gosos/internal/sysmem"
	"github.com/gosos-lab/gosos/moi"
)

const (
	defaultIterations = 100_000
	// rayTolerance is the error of a ray on the caller's data, and stallTolerance that of an optimum
	// if progress stopped short of a finer tolerance.
	rayTolerance, stallTolerance = 1e-6, 1e-8
)

// An Optimizer is the first-order method as a [moi.Optimizer].
type Optimizer struct {
	side  standard.Side
	start *moi.Result
}

// New gives the optimizer.
func New() *Optimizer { return &Optimizer{} }

// From gives an optimizer that starts at the point and the duals of an earlier result, which
// is of use if the data have changed little. Its models must have the same variables and constraints:
// under bridges, those of the bridged model.
func (o *Optimizer) From(start *moi.Result) *Optimizer { return &Optimizer{side: o.side, start: start} }

// Name gives "gosos, first order".
func (*Optimizer) Name() string { return "gosos, first order" }

// Supports reports true for the parts that package ipm supports.
func (*Optimizer) Supports(n moi.Node) bool { return standard.Supports(n) }

// Optimize solves m. Nil settings mean a tolerance of 1e-8 and 100,000 iterations. The errors are
// measured after every tenth iteration, and only those reach Progress and History.
//
// It returns an error if the model has a part that is not supported, a number that is not finite,
// or a size that cannot fit in memory, or if the start does not suit it.
func (o *Optimizer) Optimize(ctx context.Context, m *moi.Model, settings *moi.Settings) (*moi.Result, error) {
	return standard.Method{Side: o.side, Iterations: defaultIterations, Solve: o.solve}.Optimize(ctx, m, settings)
}

func (o *Optimizer) solve(ctx context.Context, r *standard.Run, p *conic.Problem) (v standard.Verdict, err error) {
	settings := split.Settings{
		Tolerance:      r.Settings.Tolerance,
		IterationLimit: r.Settings.IterationLimit - r.Iterations(),
		Interior:       r.Settings.Interior,
		Inequalities:   r.Form.Side == standard.Dual,
		Reserve:        reserve,
		Progress:       func(at split.Report) { r.Record(at.Iterations, at.Primal, at.Dual, at.Errors, 1) },
	}
	if o.start != nil && p == r.Form.Problem {
		if settings.Start, err = r.Form.Solution(o.start.X, o.start.Duals); err != nil {
			return v, err
		}
	}
	outcome, err := split.Solve(ctx, r.Team, p, settings)
	if err != nil {
		return v, err
	}
	return judge(ctx, r, p, outcome), nil
}

func reserve(bytes float64) error {
	if (cost.Estimate{Bytes: bytes}).Fits() {
		return nil
	}
	return fmt.Errorf("the first-order method needs about %.1f GB of memory where %.1f GB is available: "+
		"split the blocks by sparsity or symmetry, lower the degree, or use fewer constraints%s", bytes/1e9, float64(sysmem.Limit())/1e9, sysmem.Advice)
}

// inCones cannot be cancelled, as a solve that met the tolerance may have been stopped while it went on
// towards the interior.
func inCones(r *standard.Run, p *conic.Problem, s *conic.Solution) bool {
	team := dense.NewTeam(context.Background(), r.Settings.Threads)
	defer team.Close()
	return p.InCones(team, s, standard.ConeSlack)
}

// judge decides what the iteration has shown, from the problem as it was given.
func judge(ctx context.Context, r *standard.Run, p *conic.Problem, outcome split.Outcome) standard.Verdict {
	v := standard.Verdict{Status: moi.Inaccurate, Solution: outcome.Solution, Message: "the iterates overflowed; the model may be badly scaled"}
	if outcome.Ending == split.Diverged {
		if v = r.JudgeRay(p, outcome.Solution, rayTolerance); !v.Status.Definite() {
			v.Message = "the iterates follow a ray that fails its check: the model is on the edge of infeasible or unbounded, or badly scaled"
		}
	} else if v.Solution != nil {
		v.Errors = p.Measure(v.Solution)
		worst, tolerance := max(v.Errors.Max(), outcome.Error), r.Settings.Tolerance
		if v.Message = ""; worst > tolerance {
			v.Message, tolerance = fmt.Sprintf("progress stopped at an error of %.1e", worst), max(tolerance, stallTolerance)
		}
		if outcome.Ending != split.Stopped && worst <= tolerance && inCones(r, p, v.Solution) {
			v.Status = moi.Optimal
		} else {
			v.Message = cmp.Or(v.Message, "the last point is not within its cones") + "; the interior-point method may do better"
		}
	}
	if outcome.Ending == split.Stopped || ctx.Err() != nil && !v.Status.Definite() {
		v.Status, v.Message = r.Stopped(ctx)
	}
	return v
}
