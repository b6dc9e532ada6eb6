package sos

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/report"
)

// An Alternation is the outcome of [Alternate]: a feasible point, which need not be the best one.
type Alternation struct {
	// Result is the last solve that was verified and lost no ground, or nil.
	Result *Result
	// Evidence is what the feasibility of its point rests on.
	Evidence Evidence
	// First and Second are the values of the two sets of unknowns in it, rounded to float64.
	First, Second []poly.Poly
	// Objective is its objective, or NaN, and Objectives has that of each step up to it.
	Objective  float64
	Objectives []float64
	// Message says why the steps ended.
	Message string
}

// Alternate improves a solution of a program that is convex in each of two sets of unknowns, but not
// in both together. Each unknown is an expression with decision variables, such as an unknown
// polynomial. The first step gives solve the start in the place of the first set, with the second
// set unknown. The next gives it the exact values found for the second, with the first set unknown, and so on.
//
// It ends when two steps together gain less than the [Tolerance], which is relative and is 1e-6 by
// default; after the [Steps], 30 by default; or at a step whose status is not "optimal".
func Alternate(ctx context.Context, solve func(ctx context.Context, first, second []poly.Poly) (*Result, error), first, second, start []poly.Poly, opts ...Option) (*Alternation, error) {
	tolerance, steps, err := searchSettings("alternate", optionTolerance|optionSteps, opts)
	if err != nil {
		return nil, err
	}
	if len(start) != len(first) || slices.ContainsFunc(start, func(p poly.Poly) bool { return p.DecisionDegree() > 0 }) {
		return nil, fmt.Errorf("the start must be %s without decision variables, one for each unknown of the first set", problem.Counted(len(first), "value"))
	}
	a := &Alternation{Evidence: NoEvidence, Objective: math.NaN(), Message: "it was still improving, and steps(n) would go on"}
	unknowns, values := [2][]poly.Poly{first, second}, [2][]poly.Poly{slices.Clone(start)}
	for step := 1; step <= steps; step++ {
		free := step % 2
		values[free] = slices.Clone(unknowns[free])
		r, err := solve(ctx, values[0], values[1])
		if err != nil || r == nil || r.program == nil {
			return nil, fmt.Errorf("in step %d: %w", step, cmp.Or(err, errNoResult))
		}
		if r.Status != moi.Optimal {
			a.Message = fmt.Sprintf("step %d was %s", step, problem.Join([]string{string(r.Status), r.Message}, ": "))
			break
		}
		if r.program.Sense == moi.Feasibility {
			return nil, fmt.Errorf("step %d has no objective, so there is nothing to improve", step)
		}
		if values[free], err = r.exactValues(unknowns[free]); err != nil {
			return nil, fmt.Errorf("in step %d: %w", step, err)
		}
		gain := math.Inf(1) // since these unknowns were last chosen
		if step > 2 {
			gain = a.Objectives[step-3] - r.Objective
			if r.program.Sense == moi.Maximize {
				gain = -gain
			}
		}
		if gain >= 0 {
			a.keep(r, values)
		}
		if gain <= tolerance*max(math.Abs(a.Objectives[0]), math.Abs(r.Objective)) {
			a.Message = "it has stopped improving"
			break
		}
	}
	return a, nil
}

// keep records a step. The fixed values are only as good as the step that found them.
func (a *Alternation) keep(r *Result, values [2][]poly.Poly) {
	a.Evidence = weaker(r.Evidence, cmp.Or(a.Result, r).Evidence)
	a.Result, a.Objective, a.Objectives = r, r.Objective, append(a.Objectives, r.Objective)
	a.First, a.Second = nil, nil
	for _, p := range values[0] {
		a.First = append(a.First, report.Round(p))
	}
	for _, p := range values[1] {
		a.Second = append(a.Second, report.Round(p))
	}
}

func (r *Result) exactValues(ps []poly.Poly) (values []poly.Poly, err error) {
	values = make([]poly.Poly, len(ps))
	for i := 0; i < len(ps) && err == nil; i++ {
		values[i], err = r.exactValue(ps[i])
	}
	return values, err
}

// String gives the objective and its evidence, and why the steps ended.
func (a *Alternation) String() string {
	if a.Result == nil {
		return "no feasible point was found from this start\n  " + a.Message
	}
	return fmt.Sprintf("feasible%s, objective %s%s\n  %s from %.7g; %s\n  another start may do better",
		a.Result.scope(), a.Result.objectiveText(), a.Evidence.beside(), problem.Counted(len(a.Objectives), "step"), a.Objectives[0], a.Message)
}
