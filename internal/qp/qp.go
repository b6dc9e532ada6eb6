// Package qp is the interior-point method for a convex quadratic objective under linear constraints:
//
//	minimise ½xᵀPx + cᵀx   subject to Ax = b, and x ≥ 0 but for its free entries.
//
// P stays in the Newton system, as sparse as it came. A cone would need a factor of it, whose fill
// then fills the system. The method follows the infeasible central path and finds no rays, so it either
// meets the tolerance or gives way to the conic method.
package qp

import (
	"context"
	"errors"
	"math"

	"github.com/gosos-lab/gosos/internal/standard"
	"github.com/gosos-lab/gosos/internal/standard/conic"
	"github.com/gosos-lab/gosos/moi"
)

const defaultIterations = 200

var errGivesWay = errors.New("the model is left to the conic method")

// Optimize solves m as [moi.Optimizer.Optimize] does, or gives nil: if m is not such a program, or its
// objective is not convex, or the iteration fails.
func Optimize(ctx context.Context, m *moi.Model, settings *moi.Settings) *moi.Result {
	linear, terms := split(m)
	if linear == nil {
		return nil
	}
	solve := func(ctx context.Context, r *standard.Run, p *conic.Problem) (standard.Verdict, error) {
		return solve(ctx, r, p, newHessian(len(p.C), r.Form.Hessian(terms)))
	}
	result, err := standard.Method{Side: standard.Primal, Iterations: defaultIterations, Solve: solve}.Optimize(ctx, linear, settings)
	if err != nil {
		return nil
	}
	return result
}

// split gives m without the quadratic terms of its objective, and those, or nil.
func split(m *moi.Model) (*moi.Model, []moi.QuadraticTerm) {
	if m == nil {
		return nil, nil
	}
	sense, objective := m.Objective()
	f, is := objective.(moi.ScalarQuadraticFunction)
	if !is || sense != moi.Minimize && sense != moi.Maximize {
		return nil, nil
	}
	for _, c := range m.Constraints() {
		if _, linear := moi.Box(c.Set); !linear || !standard.Supports(moi.Node{Function: c.Function.Kind(), Set: c.Set.Kind()}) {
			return nil, nil
		}
	}
	for _, t := range f.Quadratic {
		if min(t.Var1, t.Var2) < 0 || int(max(t.Var1, t.Var2)) >= m.NumVariables() || !(math.Abs(t.Coef) <= math.MaxFloat64) {
			return nil, nil
		}
	}
	linear := m.Clone()
	if linear.SetObjective(sense, moi.ScalarAffineFunction{Terms: f.Terms, Constant: f.Constant}) != nil {
		return nil, nil
	}
	return linear, f.Quadratic
}

// solve leaves p as the tangent of the program at its answer, from which the caller reads the objectives.
func solve(ctx context.Context, r *standard.Run, p *conic.Problem, h *hessian) (standard.Verdict, error) {
	const patience = 15 // iterations that may pass before the error is halved
	const further = 2   // past the tolerance, since the point is less accurate than the objective
	source := program{*p, h}
	s, err := newSolver(ctx, r.Team, source)
	if err != nil && ctx.Err() == nil {
		return standard.Verdict{}, err
	}
	var best standard.Verdict
	least, mark, markedAt := math.Inf(1), math.Inf(1), 0
	for met := 0; met <= further && ctx.Err() == nil && r.Iterations() < r.Settings.IterationLimit; {
		step := s.iterate()
		if ctx.Err() != nil || met > 0 && !(step > 0) {
			break
		}
		if met == 0 && (!(step > 0) || r.Iterations() > markedAt+patience) {
			return best, errGivesWay
		}
		point := s.restore()
		tangent := source.tangent(point.X)
		errs := tangent.Measure(point)
		primal, dual := tangent.Objectives(point)
		r.Record(1, primal, dual, errs, step)
		scaled := s.tangent(s.z.X).Measure(s.z)
		if worst := max(errs.Max(), scaled.Max()); worst < least {
			best, least, *p = standard.Verdict{Solution: point, Errors: errs}, worst, *tangent
		}
		if least <= r.Settings.Tolerance {
			met++
		}
		// Without a solution μ can fall for ever, so it counts only as far as the residuals follow.
		if progress := min(least, max(s.mu(), scaled.Primal, scaled.Dual)); progress < mark/2 {
			mark, markedAt = progress, r.Iterations()
		}
	}
	if least <= r.Settings.Tolerance {
		best.Status = moi.Optimal
		return best, nil
	}
	best.Status, best.Message = r.Stopped(ctx)
	return best, nil
}
