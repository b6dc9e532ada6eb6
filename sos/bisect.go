package sos

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/sos/internal/problem"
)

// A Bisection is the outcome of [Bisect].
type Bisection struct {
	// Feasible is the furthest parameter at which the program was shown to be feasible, and Result is
	// that solve. They are NaN and nil if there was none.
	Feasible float64
	Result   *Result
	// Infeasible is the nearest parameter beyond that at which it was shown not to be, or NaN.
	Infeasible float64
	// Trials has every solve, in order.
	Trials []Trial
	// Message says why the two parameters are not next to each other, if they are not.
	Message string
}

// A Trial is one solve of a search.
type Trial struct {
	Parameter float64
	Status    moi.Status
	Evidence  Evidence
}

// Bisect finds the parameter nearest to the end `to` at which a program is feasible, given that it
// is feasible from the end `from` up to some point, and nowhere after. So it gives the largest one if
// from < to, and otherwise the smallest.
//
// A status that claims nothing, such as "inaccurate", is taken for neither answer: the search goes on
// at both sides of it. If ctx ends, the result has what was found so far.
//
// It takes [Tolerance], which is relative to the parameter, and is 1e-6 by default.
func Bisect(ctx context.Context, solve func(context.Context, float64) (*Result, error), from, to float64, opts ...Option) (*Bisection, error) {
	tolerance, _, err := searchSettings("bisect", optionTolerance, opts)
	if width := math.Abs(to - from); err != nil || !(width > 0) || math.IsInf(width, 1) {
		return nil, cmp.Or(err, fmt.Errorf("the ends of a bisection must be finite and differ, and they are %g and %g", from, to))
	}
	b := &Bisection{Feasible: math.NaN(), Infeasible: math.NaN()}
	near, far := from, to
	for at, more := to, true; more && ctx.Err() == nil; at, more = b.next(near, far, tolerance*max(math.Abs(near), min(math.Abs(to-from), 1))) {
		r, err := solve(ctx, at)
		if err != nil || r == nil {
			return nil, fmt.Errorf("at the parameter %g: %w", at, cmp.Or(err, errNoResult))
		}
		switch b.Trials = append(b.Trials, Trial{at, r.Status, r.Evidence}); r.Status {
		case moi.Optimal, moi.Unbounded:
			near, b.Feasible, b.Result = at, at, r
		case moi.Infeasible:
			far, b.Infeasible = at, at
		}
	}
	switch undecided := b.undecided(near, far); {
	case ctx.Err() != nil:
		b.Message = "the search was stopped"
	case b.Feasible == to:
		b.Message = "that is the end of the range, so it may be feasible further on; to search the other way, swap the ends"
	case len(undecided) > 0:
		b.Message = fmt.Sprintf("%s from %.7g to %.7g had no verdict, so nothing is known there", problem.Counted(len(undecided), "solve"), slices.Min(undecided), slices.Max(undecided))
	}
	return b, nil
}

// undecided lists the parameters from near to far whose solves had no verdict.
func (b *Bisection) undecided(near, far float64) (all []float64) {
	for _, t := range b.Trials {
		if !t.Status.Definite() && min(near, far) <= t.Parameter && t.Parameter <= max(near, far) {
			all = append(all, t.Parameter)
		}
	}
	return all
}

// next halves the wider of the two gaps beside the undecided parameters. The near end itself is
// tried last, if nothing else was feasible.
func (b *Bisection) next(near, far, accuracy float64) (at float64, more bool) {
	start, end := near, far
	if undecided := b.undecided(near, far); len(undecided) > 0 {
		lo, hi := min(near, far), max(near, far)
		if start, end = lo, slices.Min(undecided); hi-slices.Max(undecided) > end-start {
			start, end = slices.Max(undecided), hi
		}
	}
	if at = start + (end-start)/2; math.Abs(end-start) > accuracy && at != start && at != end {
		return at, true
	}
	return near, !slices.ContainsFunc(b.Trials, func(t Trial) bool { return t.Parameter == near })
}

// String gives the two parameters, each with its evidence.
func (b *Bisection) String() string {
	verdicts := []string{"no feasible parameter was found", ""}
	for _, t := range b.Trials {
		switch t.Parameter {
		case b.Feasible:
			verdicts[0] = fmt.Sprintf("feasible at %.8g%s%s", t.Parameter, b.Result.scope(), t.Evidence.beside())
		case b.Infeasible:
			verdicts[1] = fmt.Sprintf("infeasible at %.8g%s", t.Parameter, t.Evidence.beside())
		}
	}
	return problem.Join([]string{problem.Join(verdicts, ", "), b.Message, problem.Counted(len(b.Trials), "solve")}, "\n  ")
}

// searchSettings reads the options of a loop of solves.
func searchSettings(what string, allowed optionKind, opts []Option) (tolerance float64, steps int, _ error) {
	const usualTolerance, usualSteps = 1e-6, 30
	s, err := parseOptions(what, allowed, opts)
	if !s.has(optionTolerance) {
		s.tolerance = usualTolerance
	}
	return s.tolerance, cmp.Or(s.steps, usualSteps), err
}
