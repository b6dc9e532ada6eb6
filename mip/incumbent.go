package mip

import (
	"context"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/mip/internal/linear"
	"github.com/gosos-lab/gosos/moi"
)

// An incumbent is the best point known. It has been checked on the caller's model.
type incumbent struct {
	x                []float64
	value, violation float64
}

// offer makes x the incumbent if it is better, and reports whether it is feasible
// to within the tolerance.
func (s *search) offer(x []float64, tolerance float64) bool {
	violation, err := s.model.Violation(x)
	if err != nil || !(violation <= tolerance) {
		return false
	}
	if value := s.value(x); value < s.best.value {
		s.best = incumbent{x, value, violation}
	}
	return true
}

// tryRounding rounds the discrete variables of x. Unless that is feasible as it
// stands, it fixes them and solves for the others: a binary of 1e-7 times a big
// coefficient must not pass for zero.
func (s *search) tryRounding(ctx context.Context, x []float64) {
	fixings := s.rounding(x)
	rounded := func(x []float64) []float64 {
		x = slices.Clone(x)
		for j := range x {
			x[j] = min(max(x[j], s.box.Lower[j]), s.box.Upper[j]) + 0
		}
		for _, c := range fixings {
			x[c.Var] = c.Lower
		}
		return x
	}
	box := s.box.Clone()
	if !s.propagator.Apply(box, fixings...) || s.missesIntegerCone(box) || s.offer(rounded(x), exact) {
		return
	}
	tolerance := max(s.settings.Tolerance, feasibility)
	r := s.relax(ctx, box)
	if r.x != nil && s.offer(rounded(r.x), tolerance) {
		return
	}
	if r.atVertex {
		if r = s.relaxWithInner(ctx, box); r.x != nil && s.offer(rounded(r.x), tolerance) {
			return
		}
	}
	if math.IsInf(r.bound, -1) {
		s.offer(rounded(x), tolerance)
	}
}

// rounding fixes each integer variable to the nearest whole number, and each
// ordered set to zero outside its heaviest window.
func (s *search) rounding(x []float64) []linear.Change {
	var fixings []linear.Change
	for _, v := range s.integers {
		k := math.Round(x[v]) + 0
		fixings = append(fixings, linear.Change{Var: v, Lower: k, Upper: k})
	}
	for _, set := range s.sets {
		start, heaviest := 0, 0.0
		for k := 0; k+set.width <= len(set.vars); k++ {
			mass := 0.0
			for _, v := range set.vars[k : k+set.width] {
				mass += math.Abs(x[v])
			}
			if mass > heaviest {
				start, heaviest = k, mass
			}
		}
		end := min(start+set.width, len(set.vars))
		fixings = slices.Concat(fixings, zeroed(set.vars[:start]).changes, zeroed(set.vars[end:]).changes)
	}
	return fixings
}

// effort measures work in a way that is the same from run to run.
func (s *search) effort() int {
	const pivotsPerSolve = 100
	effort := pivotsPerSolve * s.innerSolves
	if s.lp != nil {
		effort += s.lp.Iterations
	}
	return effort
}

// diveIsDue allows a dive at the root, and then a small share of the work.
func (s *search) diveIsDue() bool {
	share := 20
	if s.best.x == nil {
		share = 4
	}
	return s.nodes == 1 || s.nodes%10 == 0 && s.diveEffort*share < s.effort()
}

// dive looks for a point by rounding one variable after another and solving
// again. It backs out of a rounding that fails, but no further.
func (s *search) dive(ctx context.Context, x []float64) {
	before := s.effort()
	defer func() { s.diveEffort += s.effort() - before + 10 }()
	if s.lp != nil {
		defer s.lp.SetBasis(s.lp.Basis())
	}
	box, trial := s.current.Clone(), s.current.Clone()
	for range 20 + len(s.integer) {
		parts, found := s.diveSplit(box, x)
		if !found {
			s.tryRounding(ctx, x)
			return
		}
		x = nil
		for _, part := range parts {
			if trial.Set(box); !s.propagator.Apply(trial, part.changes...) {
				continue
			}
			if r := s.relax(ctx, trial); r.x != nil && r.bound < s.cutoff() {
				x = r.x
				break
			}
		}
		if x == nil {
			return
		}
		box, trial = trial, box
	}
}

// diveSplit picks the variable that is nearest to where it is headed. Dives take
// turns to head for the incumbent, upwards, and for the nearest whole number.
func (s *search) diveSplit(box linear.Box, x []float64) (split, bool) {
	chosen, nearest, up := moi.VariableIndex(-1), math.Inf(1), false
	for _, v := range s.fractional(box, x) {
		target := math.Round(x[v])
		if turn := s.nodes / 10 % 3; turn == 1 {
			target = math.Ceil(x[v])
		} else if turn == 2 && s.best.x != nil {
			target = s.best.x[v]
		}
		if d := math.Abs(target - x[v]); d < nearest {
			chosen, nearest, up = v, d, target > x[v]
		}
	}
	if chosen < 0 {
		return s.splitSets(box, x)
	}
	parts := splitAt(chosen, math.Floor(x[chosen]), x[chosen])
	if up {
		parts[0], parts[1] = parts[1], parts[0]
	}
	return parts, true
}
