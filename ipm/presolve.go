package ipm

import (
	"context"

	"github.com/gosos-lab/gosos/ipm/internal/conic"
	"github.com/gosos-lab/gosos/ipm/internal/presolve"
	"github.com/gosos-lab/gosos/ipm/internal/standard"
	"github.com/gosos-lab/gosos/moi"
)

// solve presolves p and iterates on what is left.
//
// Undoing a reduction can magnify errors. So if the reduced problem is solved but
// its answer fails on p, there is a second try with less: without facial reduction,
// or else with no presolve.
func (r *run) solve(ctx context.Context, p *conic.Problem) (verdict, error) {
	faces := presolve.PrimalFirst
	if r.form.Side == standard.Dual {
		faces = presolve.DualFirst
	}
	reduced := presolve.Reduce(ctx, p, faces)
	first, answered, err := r.iterate(ctx, p, reduced)
	if err != nil || first.status != moi.Inaccurate || !answered || !reduced.Changed() || len(r.history) >= r.settings.IterationLimit {
		return first, err
	}
	milder := presolve.Identity(p)
	if reduced.Facial {
		milder = presolve.Reduce(ctx, p, presolve.NoFaces)
	}
	second, _, err := r.iterate(ctx, p, milder)
	if err != nil {
		return first, nil // only the smaller problem fits in memory
	}
	return better(first, second), nil
}

// better chooses between an inaccurate verdict and that of the second try.
func better(first, second verdict) verdict {
	best := first
	if second.status.Definite() || second.solution != nil && (first.solution == nil || second.errors.Max() < first.errors.Max()) {
		best = second
	}
	switch second.status {
	case moi.Interrupted:
		best.status, best.message = second.status, second.message
	case moi.Limit: // the first try ended within the limit, and stands
		return first
	}
	return best
}
