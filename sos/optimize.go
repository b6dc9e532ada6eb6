package sos

import (
	"context"
	"time"

	"github.com/gosos-lab/gosos/moi"
)

// Optimize solves a program. It takes [Tolerance], [TimeLimit], [Verbose],
// [WithSolver] and [WithOptimizer]. An option of [NewConstraint] goes to each
// for-all constraint that does not have its own.
//
// An error means that the program could not be attempted. Every ending of an
// attempt, cancellation included, is a status of the result.
func Optimize(ctx context.Context, objective Objective, constraints []Constraint, opts ...Option) (*Result, error) {
	s, err := parseOptions("optimize", certificateOptions|solveOptions, opts)
	if err != nil {
		return nil, err
	}
	p, err := newProgram(objective, constraints, s)
	if err == nil && p.blindInPowers() {
		p, err = newProgram(objective, constraints, s.preferringChebyshev())
	}
	if err != nil {
		return nil, err
	}
	run, err := newRunner(s)
	if err != nil {
		return nil, err
	}
	run.ifConvex = p.ifConvex
	best, err := (&search{program: p, runner: run}).solve(ctx)
	if err == nil && !best.settled() && p.highInPowers() {
		best, err = best.orInChebyshev(ctx, objective, constraints, run)
	}
	if err == nil {
		best, err = best.orTidier(ctx, run)
	}
	if err == nil {
		best, err = best.orRefuted(ctx)
	}
	if err != nil && ctx.Err() != nil {
		best, err = &attempt{program: p, solution: &moi.Result{}, status: moi.Interrupted}, nil
	}
	if err != nil {
		return nil, err
	}
	best.advise()
	return newResult(best, run.solves, time.Since(run.start)), nil
}

// orInChebyshev solves the program again in the Chebyshev basis, and gives the
// better of the two attempts.
func (a *attempt) orInChebyshev(ctx context.Context, objective Objective, constraints []Constraint, run *runner) (*attempt, error) {
	p, err := newProgram(objective, constraints, a.settings.preferringChebyshev())
	if err != nil {
		return nil, err
	}
	other, err := (&search{program: p, runner: run}).solve(ctx)
	if err != nil || !other.beats(a) {
		return a, ctx.Err()
	}
	if other.message == "" {
		other.message = "solved in the Chebyshev basis, because the degree is too high for powers"
	}
	return other, nil
}
