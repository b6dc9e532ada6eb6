package sos

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/gosos-lab/gosos/bridges"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/solver"
	"github.com/gosos-lab/gosos/sos/internal/drive"
	"github.com/gosos-lab/gosos/sos/internal/relax"
	"github.com/gosos-lab/gosos/sos/internal/standard"
)

// Optimize solves a program. It takes [Tolerance], [Digits], [WithEffort], [WithMethod], [TimeLimit],
// [Verbose], [WithSolver] and [WithOptimizer]. An option of [NewConstraint] goes to each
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
	if err != nil {
		return nil, err
	}
	d, err := newDriver(ctx, s)
	if err != nil {
		return nil, err
	}
	ctx, cancel := d.Start(ctx)
	defer cancel()
	return p.solve(ctx, d, s)
}

// solve relaxes the program, has the driver gather evidence, and reports the verdict.
func (p *program) solve(ctx context.Context, d *drive.Driver, s settings) (*Result, error) {
	start := time.Now()
	var relaxation *relax.Relaxation
	err := p.relaxMeasures(ctx)
	if err == nil {
		relaxation, err = relax.Build(ctx, &p.Problem, sets)
	}
	switch nonConvex := errors.As(err, new(*relax.NonConvexError)); {
	case ctx.Err() != nil:
		return newResult(p, d, drive.Stopped(ctx), time.Since(start)), nil
	case nonConvex && p.measures != nil:
		return nil, fmt.Errorf("a program with measures must be convex in their integrals and its decision variables: %w", err)
	case nonConvex && p.Quantified():
		return nil, fmt.Errorf("a program with a for-all constraint must be convex in its decision variables: %w", err)
	case nonConvex:
		return p.solveNonConvex(ctx, d, s)
	case err != nil:
		return nil, err
	case p.ifConvex != nil:
		return nil, p.ifConvex
	}
	outcome, err := d.Run(ctx, relaxation, nil)
	if err != nil {
		return nil, err
	}
	return newResult(p, d, outcome, time.Since(start)), nil
}

// sets lets a relaxation use those of this package.
var sets = relax.Sets{
	Polynomial: func(c *relax.Certificate) moi.Set { return polynomialSet(c, c.Map.Rows.Len()) },
	Matrix:     func(side int) moi.Set { return matrixCone(SOS, side) },
}

// newDriver gives the driver of one question.
func newDriver(ctx context.Context, s settings) (_ *drive.Driver, err error) {
	d := &drive.Driver{
		Own: solver.With(solver.InteriorPoint), FirstOrder: solver.With(solver.FirstOrder), Method: solver.Method(s.method),
		Tolerance: s.tolerance, Digits: s.digits, Quick: s.effort == Quick, TimeLimit: s.timeLimit,
		Progress: progress(ctx, s.verbose),
	}
	if s.solver != nil {
		d.Outside = bridges.Full(s.solver)
	} else if s.has(optionSolver) {
		if d.Outside, err = solver.Named(s.solverName); err != nil {
			return nil, err
		}
		if d.Outside.Name() == d.Own.Name() {
			d.Outside = nil
		}
	}
	if d.Outside != nil && s.has(optionMethod) {
		return nil, errors.New("method chooses between the methods of gosos's own solver, and does not go with another")
	}
	if d.Outside != nil {
		err = d.Outside.Add(Bridges()...)
	}
	return d, errors.Join(err, d.Own.Add(Bridges()...), d.FirstOrder.Add(Bridges()...))
}

// progress reports each iteration to the context's function and to w, if there are such.
func progress(ctx context.Context, w io.Writer) func(drive.Solve) func(moi.Iteration) {
	report, _ := ctx.Value(progressKey{}).(func(moi.Iteration))
	if report == nil && w == nil {
		return nil
	}
	solves := 0
	return func(s drive.Solve) func(moi.Iteration) {
		if solves++; w != nil && solves > 1 {
			fmt.Fprintf(w, "%s, in %s\n", s.Why, precisionText(s.Digits))
		}
		if w != nil {
			fmt.Fprintln(w, iterationHeader)
		}
		return func(it moi.Iteration) {
			if w != nil {
				fmt.Fprintln(w, iterationText(it))
			}
			if s.Digits > standard.Double {
				it.Digits = s.Digits
			}
			if report != nil {
				report(it)
			}
		}
	}
}
