package sos

import (
	"context"
	"math"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/sos/internal/gram"
)

// orTidier looks for a plainer point of a small feasibility problem, where any point
// will do and the solver has no reason to choose a good one.
func (a *attempt) orTidier(ctx context.Context, run *runner) (*attempt, error) {
	const mostRows = 1500
	if a.x == nil || a.final() || a.objective.sense != moi.Feasibility || len(a.forAlls) == 0 || a.coefficients() > mostRows {
		return a, nil
	}
	a, err := a.orRestricted(ctx, run, a.modestBounds())
	if err != nil || a.status != moi.Optimal {
		return a, err
	}
	return a.orRestricted(ctx, run, a.forcedZeros())
}

// modestBounds holds the decision variables to moderate sizes, if some is huge.
func (a *attempt) modestBounds() map[moi.VariableIndex]moi.Set {
	const modest, huge = 1e2, 1e4
	if gram.Norm(a.x[:len(a.vars)]) < huge {
		return nil
	}
	bounds := map[moi.VariableIndex]moi.Set{}
	for i := range a.vars {
		bounds[moi.VariableIndex(i)] = moi.Interval{Lower: -modest, Upper: modest}
	}
	return bounds
}

// forcedZeros fixes the tiny decision variables at zero, unless they all are. With no
// interior, a solver leaves the ones that must vanish well above its tolerance.
func (a *attempt) forcedZeros() map[moi.VariableIndex]moi.Set {
	const tiny = 1e-4
	values, zeros := a.x[:len(a.vars)], map[moi.VariableIndex]moi.Set{}
	noise, noisy := tiny*min(1, gram.Norm(values)), false
	for i, value := range values {
		if math.Abs(value) <= noise {
			zeros[moi.VariableIndex(i)], noisy = moi.EqualTo{}, noisy || value != 0
		}
	}
	if !noisy {
		return nil
	}
	return zeros
}

// orRestricted solves again with some variables in sets, and gives that answer if it
// checks as well as a does.
func (a *attempt) orRestricted(ctx context.Context, run *runner, sets map[moi.VariableIndex]moi.Set) (*attempt, error) {
	if len(sets) == 0 {
		return a, nil
	}
	next, b := a.unsolved(), *a.builder
	next.builder, b.model = &b, b.model.Clone()
	for v := range b.model.Variables() {
		if set, restricted := sets[v]; restricted {
			if _, err := b.model.AddConstraint(moi.ScalarAffineFunction{Terms: []moi.AffineTerm{{Coef: 1, Var: v}}}, set); err != nil {
				return nil, err
			}
		}
	}
	err := next.solve(ctx, run)
	if err != nil || next.status != moi.Optimal || a.status == moi.Optimal && next.residual > max(a.residual, a.settings.tolerance) {
		return a, ctx.Err()
	}
	return next, nil
}
