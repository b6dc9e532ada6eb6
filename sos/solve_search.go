package sos

import (
	"context"
	"maps"

	"github.com/gosos-lab/gosos/moi"
)

// A search solves a program in one framing after another, until the answer checks.
type search struct {
	*program
	runner *runner
	tried  []framing
}

// maxRefocus bounds the solves in frames that are taken from the moments.
const maxRefocus = 6

func (s *search) solve(ctx context.Context) (*attempt, error) {
	first := s.framing
	best, err := s.try(ctx, first)
	if err != nil || len(s.forAlls) == 0 {
		return best, err
	}
	stalled := best
	if best, err = s.refocus(ctx, best); err != nil {
		return nil, err
	}
	for _, remedy := range []struct {
		needed func(*attempt) bool
		apply  func(context.Context, *attempt) (*attempt, error)
	}{
		{(*attempt).inDoubt, s.inSmallerUnits},
		{(*attempt).mayLackInterior, s.onFaces},
		{(*attempt).inDoubt, s.inOtherForm},
	} {
		if !remedy.needed(best) {
			continue
		}
		other, err := remedy.apply(ctx, stalled)
		if err != nil {
			return nil, err
		}
		if other != nil && other.beats(best) {
			best = other
		}
	}
	if best, err = s.sharpen(ctx, best); err != nil {
		return nil, err
	}
	// The first guess at the sizes may be so wrong that the solution is out of the
	// solver's sight, and then even "infeasible" is in doubt.
	for _, g := range []framing{first.widened(), first.unscaled()} {
		if best.status == moi.Optimal || best.final() {
			break
		}
		other, err := s.try(ctx, g)
		if other != nil && err == nil {
			other, err = s.refocus(ctx, other)
		}
		if err != nil {
			return nil, err
		}
		if other != nil && other.beats(best) {
			best = other
		}
	}
	return best, nil
}

// refocus solves again around the moments, for as long as that is needed and helps.
func (s *search) refocus(ctx context.Context, best *attempt) (*attempt, error) {
	for range maxRefocus {
		if best.x == nil || best.settled() {
			break
		}
		g := framing{}
		for f, c := range best.certificates {
			g[f] = c.refocused()
		}
		next, err := s.try(ctx, g)
		if err != nil {
			return nil, err
		}
		if next == nil || !next.agrees(best) || !next.beats(best) {
			break
		}
		best = next
	}
	return best, nil
}

// sharpen asks the solver for its last digits, if it met its tolerance and that was
// not enough: the objective is then a small difference of large terms, or just small.
func (s *search) sharpen(ctx context.Context, best *attempt) (*attempt, error) {
	if best.status != moi.Inaccurate && !best.hasFewDigits() || best.solution.Status != moi.Optimal || s.settings.tolerance <= finestTolerance {
		return best, nil
	}
	again := best.unsolved()
	s.runner.settings.tolerance = finestTolerance
	err := again.solve(ctx, s.runner)
	s.runner.settings.tolerance = s.settings.tolerance
	if err != nil || again.x == nil || !again.beats(best) {
		return best, err
	}
	return again, nil
}

// inSmallerUnits solves again with cautious sizes for the decision variables. It
// gives nil if they are the same.
func (s *search) inSmallerUnits(ctx context.Context, stalled *attempt) (*attempt, error) {
	var layouts []*layout
	for _, f := range s.forAlls {
		layouts = append(layouts, stalled.builder.layouts[f])
	}
	cautious := *s.program
	cautious.cautious = true
	a, err := cautious.assemble(ctx, layouts)
	if err != nil || maps.Equal(a.builder.units, stalled.builder.units) {
		return nil, err
	}
	return a, a.solve(ctx, s.runner)
}

// inOtherForm solves again with the small constraints that name no form in the other
// one, which loses its accuracy in other places. It gives nil if there are none.
func (s *search) inOtherForm(ctx context.Context, stalled *attempt) (*attempt, error) {
	const small = 1000
	var layouts []*layout
	changed := false
	for _, f := range s.forAlls {
		l := *stalled.builder.layouts[f]
		if kernel, image := l.unknowns(); !f.settings.has(optionForm) && max(kernel, image) <= small {
			l.form, changed = Kernel+Image-l.form, true
		}
		layouts = append(layouts, &l)
	}
	if !changed {
		return nil, nil
	}
	a, err := s.assemble(ctx, layouts)
	if err != nil {
		return nil, err
	}
	return a, a.solve(ctx, s.runner)
}

// try solves in a framing. It gives nil if that one has been tried, or if it is
// not the first and cannot be used.
func (s *search) try(ctx context.Context, g framing) (*attempt, error) {
	for _, old := range s.tried {
		if old.equal(g) {
			return nil, nil
		}
	}
	s.tried = append(s.tried, g)
	a, err := s.build(ctx, g)
	if err != nil && len(s.tried) > 1 && ctx.Err() == nil {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return a, a.solve(ctx, s.runner)
}
