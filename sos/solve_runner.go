package sos

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/gosos-lab/gosos/bridges"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/solver"
)

// A runner sends the models of one program to the solver, within one time limit.
type runner struct {
	settings  settings
	optimizer *bridges.Optimizer
	start     time.Time
	solves    int
	ifConvex  error // to return for a model that does not need the hierarchy
}

func newRunner(s settings) (*runner, error) {
	r := &runner{settings: s, start: time.Now()}
	switch {
	case s.solver != nil:
		r.optimizer = bridges.Full(s.solver)
	case s.has(optionSolver):
		var err error
		if r.optimizer, err = solver.Named(s.solverName); err != nil {
			return nil, err
		}
	default:
		r.optimizer = solver.Default()
	}
	return r, r.optimizer.Add(Bridges()...)
}

// expired reports whether there is a time limit, and it has been reached.
func (r *runner) expired() bool {
	return r.settings.timeLimit > 0 && time.Since(r.start) >= r.settings.timeLimit
}

// A route says how a model reached the solver.
type route struct {
	solver string
	steps  []bridges.Step
	size   Size
}

// solve bridges and solves m, whose objective is the user's divided by unit.
func (r *runner) solve(ctx context.Context, m *moi.Model, unit float64) (*moi.Result, route, error) {
	r.solves++
	bridged, err := r.optimizer.Reformulate(ctx, m)
	if errors.As(err, new(*bridges.NonConvexError)) {
		return r.solveNonConvex(ctx, m, err)
	}
	if err = cmp.Or(err, r.ifConvex); err != nil {
		return nil, route{}, err
	}
	way := route{r.optimizer.Name(), bridged.Steps, sizeOf(bridged.Model)}
	control := &moi.Settings{Tolerance: r.settings.tolerance, Progress: r.progress(ctx, unit)}
	if limit := r.settings.timeLimit; limit > 0 {
		if control.TimeLimit = limit - time.Since(r.start); control.TimeLimit <= 0 {
			return &moi.Result{Status: moi.Limit, Objective: math.NaN(), DualObjective: math.NaN(), Message: "the time limit was reached"}, way, nil
		}
	}
	result, err := bridged.Optimize(ctx, control)
	return result, way, err
}

// solveNonConvex hands m to the moment hierarchy, which cause says that it needs.
func (r *runner) solveNonConvex(ctx context.Context, m *moi.Model, cause error) (*moi.Result, route, error) {
	for _, c := range m.Constraints() {
		if _, forAll := c.Set.(PolynomialSet); forAll {
			return nil, route{}, fmt.Errorf("a program with a for-all constraint must be convex in its decision variables: %w", cause)
		}
	}
	return optimizePolynomial(ctx, m, r.settings)
}

// progress gives the function that reports each iteration, in the user's units.
func (r *runner) progress(ctx context.Context, unit float64) func(moi.Iteration) {
	report, _ := ctx.Value(progressKey{}).(func(moi.Iteration))
	w := r.settings.verbose
	if report == nil && w == nil {
		return nil
	}
	if w != nil {
		io.WriteString(w, iterationHeader+"\n")
	}
	return func(it moi.Iteration) {
		it = inUnits(it, unit)
		if w != nil {
			io.WriteString(w, iterationText(it)+"\n")
		}
		if report != nil {
			report(it)
		}
	}
}

func inUnits(it moi.Iteration, unit float64) moi.Iteration {
	it.Objective *= unit
	it.DualObjective *= unit
	return it
}

const iterationHeader = "iter       objective  dual objective   primal     dual      gap  step"

func iterationText(it moi.Iteration) string {
	return fmt.Sprintf("%4d %15.8g %15.8g %8.1e %8.1e %8.1e %5.2f",
		it.Number, it.Objective, it.DualObjective, it.Errors.Primal, it.Errors.Dual, it.Errors.Gap, it.Step)
}
