package drive

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"time"

	"github.com/gosos-lab/gosos/bridges"
	"github.com/gosos-lab/gosos/internal/precise"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/sos/internal/standard"
	"github.com/gosos-lab/gosos/sos/internal/verify"
)

// progress gives the function that reports a solve, or nil. If the solve has the relaxation's
// own objective, it reports that in the user's units.
func (r *run) progress(s Solve, own bool) func(moi.Iteration) {
	if r.Progress == nil {
		return nil
	}
	report := r.Progress(s)
	if !own || r.Relaxation == nil {
		return report
	}
	return func(it moi.Iteration) { report(r.Relaxation.Iteration(it)) }
}

func (d *Driver) record(s Solve, r moi.Result, start time.Time) {
	s.Status, s.Iterations, s.Elapsed = r.Status, r.Iterations, time.Since(start)
	d.Log = append(d.Log, s)
}

// Solve solves a program of the caller's own as accurately as so many digits allow, and logs that.
func (d *Driver) Solve(ctx context.Context, p *standard.Program, why string, digits int) (*standard.Solution, error) {
	const finest = 1e-11
	r := d.newRun(p, why)
	if digits > standard.Double {
		return r.solveExtended(ctx, p, why, digits, 0)
	}
	entry, start := Solve{Why: why, Digits: digits}, time.Now()
	m, err := p.Model()
	if err != nil {
		return nil, err
	}
	result, err := cmp.Or(d.Outside, d.Own).Optimize(ctx, m, &moi.Settings{Tolerance: finest, Progress: r.progress(entry, false)})
	if err != nil {
		return nil, err
	}
	d.record(entry, *result, start)
	return p.Restore(result), nil
}

// An attempt describes a solve in float64.
type attempt struct {
	optimizer            *bridges.Optimizer
	why                  string
	interior, firstOrder bool
	iterations           int           // or zero for the optimizer's own limit
	spare                time.Duration // is left of the time limit
}

// solveDouble solves the subject in float64, by way of the relaxation's own model if it has one.
func (r *run) solveDouble(ctx context.Context, a attempt) (_ *verify.Finding, err error) {
	const finest = 1e-12
	entry, start := Solve{Why: a.why, Digits: standard.Double}, time.Now()
	var model *moi.Model
	if r.Relaxation != nil {
		model = r.Relaxation.Model
	} else if model, err = r.subject.Model(); err != nil {
		return nil, err
	}
	bridged, err := a.optimizer.Reformulate(ctx, model)
	if err != nil {
		return nil, err
	}
	if r.Route.Model == nil || r.Outside == nil {
		r.Route = Route{a.optimizer.Name(), bridged.Steps, bridged.Model}
	}
	settings := &moi.Settings{Tolerance: max(r.Tolerance, finest), Progress: r.progress(entry, true), Interior: a.interior, IterationLimit: a.iterations}
	if deadline, has := ctx.Deadline(); has && r.TimeLimit > 0 {
		settings.TimeLimit = max(time.Until(deadline)-a.spare, time.Nanosecond) + time.Millisecond
	}
	result, err := bridged.Optimize(ctx, settings)
	if err != nil {
		return nil, err
	}
	r.record(entry, *result, start)
	var solution *standard.Solution
	if r.Relaxation == nil {
		solution = r.subject.Restore(result)
	} else if solution, err = r.Relaxation.Restore(result); err != nil {
		return nil, err
	}
	solution.FirstOrder = a.firstOrder
	return r.examine(ctx, solution), nil
}

// solveExtended solves a program in so many digits, to the given accuracy or else to all that
// they give.
func (r *run) solveExtended(ctx context.Context, p *standard.Program, why string, digits, accuracy int) (*standard.Solution, error) {
	entry, start, work := Solve{Why: why, Digits: digits}, time.Now(), r.estimate(p, digits)
	r.spent, r.own = r.spent+work, r.own+work
	if digits > 64 {
		r.spentInHighPrecision += work
	}
	s, err := p.Solve(ctx, precise.Settings{Digits: digits, Accuracy: accuracy, Progress: r.progress(entry, p == r.subject.Program)})
	if err != nil {
		return nil, err
	}
	r.record(entry, s.Result, start)
	return s, nil
}

// examine shows a solution of the subject to the watch, and then to the verifier.
func (r *run) examine(ctx context.Context, s *standard.Solution) *verify.Finding {
	if r.watch != nil {
		if lowest := r.watch.Lowest(ctx, r.Relaxation, s); !math.IsInf(lowest, 0) {
			r.goal.Known = new(big.Rat).SetFloat64(lowest / r.Relaxation.Unit)
		}
	}
	return r.subject.Examine(ctx, s, r.goal)
}
