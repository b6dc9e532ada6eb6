package sos

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/drive"
	"github.com/gosos-lab/gosos/sos/internal/lasserre"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// solveNonConvex hands a program that is polynomial in its decision variables to the hierarchy.
func (p *program) solveNonConvex(ctx context.Context, d *drive.Driver, s settings) (*Result, error) {
	const mostDigits = 15
	if s.digits > mostDigits {
		return nil, fmt.Errorf("the program is not convex, so its solution is found in float64: digits(%d) is the most", mostDigits)
	}
	start := time.Now()
	q, images, err := lasserre.Translate(ctx, &p.Problem, s.shape())
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	if len(q.Domain) > 0 {
		s.given |= optionOn
	}
	g := &GlobalResult{Sense: max(p.Sense, moi.Minimize)}
	if err := g.solve(ctx, d, s, q); err != nil {
		return nil, err
	}
	outcome := drive.Stopped(ctx)
	if g.found.Kept != nil {
		outcome = g.found.Kept.Outcome
	}
	status, grade := g.found.AsProgram()
	r := &Result{
		Status: status, Evidence: evidenceOf(grade), Objective: g.Value, Elapsed: time.Since(start), Message: g.Message,
		program: p, outcome: outcome, solution: &solution{log: d.Log}, hierarchy: true, noise: g.found.Noise,
	}
	if outcome.Finding != nil {
		r.Iterations = outcome.Finding.Iterations
	}
	if g.Best != nil {
		r.Errors.Gap, r.values = math.Abs(g.Value-g.Bound)/(1+math.Abs(g.Value)), map[poly.Var]poly.Coef{}
		for v, x := range images {
			r.values[v] = (poly.Coef{})
			if slices.Contains(g.found.Vars, x) {
				r.values[v] = scale.Exactly(g.Best[slices.Index(g.found.Vars, x)])
			}
		}
	}
	switch g.Status {
	case moi.Optimal:
		r.Message = g.found.Reason
		if len(g.Points) > 1 && p.Sense != moi.Feasibility {
			r.Message = problem.Join([]string{r.Message, fmt.Sprintf("this is one of %d global solutions that were found", len(g.Points))}, "; ")
		}
	case Bounded, NoBound:
		r.Message = fmt.Sprintf("the moment hierarchy ended at order %d with %s: %s", g.Order, g.headline(), g.Message)
	}
	return r, nil
}
