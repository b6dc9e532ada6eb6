package sos

import (
	"context"
	"math"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/sos/internal/gram"
)

// orTidier solves a small feasibility problem again with its tiny unknowns fixed at
// zero, and gives that answer if it checks. With no interior, a solver leaves the
// coefficients that must vanish well above its tolerance.
func (a *attempt) orTidier(ctx context.Context, run *runner) (*attempt, error) {
	const tiny, mostRows = 1e-4, 600
	if a.status != moi.Optimal || a.objective.sense != moi.Feasibility || len(a.forAlls) == 0 {
		return a, nil
	}
	var zeros moi.VectorOfVariables
	noise, noisy := tiny*min(1, gram.Norm(a.x[:len(a.vars)])), false
	for i, value := range a.x[:len(a.vars)] {
		if math.Abs(value) <= noise {
			zeros, noisy = append(zeros, moi.VariableIndex(i)), noisy || value != 0
		}
	}
	if !noisy || a.coefficients() > mostRows {
		return a, nil
	}
	tidy, b := a.unsolved(), *a.builder
	tidy.builder, b.model = &b, b.model.Clone()
	if _, err := b.model.AddConstraint(zeros, moi.Zeros{Dim: len(zeros)}); err != nil {
		return nil, err
	}
	if err := tidy.solve(ctx, run); err != nil || tidy.status != moi.Optimal || tidy.residual > max(a.residual, a.settings.tolerance) {
		return a, ctx.Err()
	}
	return tidy, nil
}
