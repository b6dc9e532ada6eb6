package split

import (
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/internal/standard/conic"
)

// The errors of a ray on the scaled data. One of ε rules out only the solutions up to 1/ε. The rough
// tolerance is for a ray whose error is all rounding.
const rayTolerance, roughRayTolerance, promisingRay = 1e-12, 1e-8, 1e-3

// rayWatch is the state of the search for a ray.
type rayWatch struct {
	nextLook int     // an iteration
	lastStep float64 // g at the last look, without the penalty
}

// findRay tries the two parts of g as rays, now and then, if g has all but stopped shrinking.
func (s *solver) findRay() bool {
	const every, steady = 5 * checkEvery, 0.9
	if s.iterations < s.nextLook {
		return false
	}
	before, start := s.lastStep, s.iterations
	s.lastStep, s.nextLook = s.primalStep+s.dualStep/s.sigma, s.iterations+every
	if before == 0 || s.lastStep < steady*before {
		return false
	}
	for _, meaning := range []conic.Meaning{conic.DualRay, conic.PrimalRay} {
		if err := s.tryRay(meaning); err < rayTolerance || err < promisingRay && s.refineRay(meaning, err) {
			s.restore(s.best, s.point)
			return true
		}
	}
	// Rays that come to nothing get a quarter of the iterations at most.
	s.nextLook += 4 * (s.iterations - start)
	return false
}

// refineRay reports whether the ray in the point, which has the given error, can be brought within the
// tolerance. A ray solves the pair whose b and c are zero, so the same iteration and factor do that.
// On the way to a huge solution there is no such ray, and the error stops falling.
func (s *solver) refineRay(meaning conic.Meaning, err float64) (found bool) {
	const patience = 10 * checkEvery // iterations that may pass before the error is halved
	const rounding = 1e-15
	h, pair, p := *s, *s.scaled, s.point
	h.scaled, pair.homogeneous = &pair, true
	h.b, h.c, h.v, h.y, h.step = make([]float64, len(s.b)), make([]float64, len(s.c)), slices.Clone(p.X), make([]float64, len(s.y)), 0
	dense.Axpy(-1, p.S, h.v)
	normalise(h.v)
	s.anderson.reset()
	halvedAt := s.iterations
	found = Diverged == h.iterate(s.IterationLimit, func() Ending {
		s.iterations = h.iterations
		s.report(s.best)
		h.resolve()
		switch now := s.rayError(meaning); {
		case now < rayTolerance, now < roughRayTolerance && h.step < rounding*norm(h.v):
			return Diverged
		case now < err/2:
			err, halvedAt = now, h.iterations
		case h.iterations > halvedAt+patience:
			return Stalled
		}
		return running
	})
	if s.iterations = h.iterations; !found {
		s.anderson.reset()
		s.evaluate()
		s.resolve()
	}
	return found
}

// tryRay sets the point to a ray from one part of g, and gives its error.
func (s *solver) tryRay(meaning conic.Meaning) float64 {
	p, v := s.point, s.restored.X
	clear(v)
	s.A.AddMulT(v, 1, s.correction)
	gain := dense.Dot(s.B, s.correction)
	if copy(p.Y, s.correction); meaning == conic.PrimalRay {
		dense.Scale(-1, v)
		dense.Axpy(1, s.g, v)
		gain = -dense.Dot(s.C, v)
	}
	if !(gain > 0) || !s.cones.Split(v, p.X, p.S, 0) {
		return math.Inf(1)
	}
	return s.rayError(meaning)
}

// rayError makes the point a ray by clearing its other side, and gives its error: ‖Ax‖/|cᵀx| or ‖Aᵀy + s‖/bᵀy.
func (s *solver) rayError(meaning conic.Meaning) float64 {
	p := s.point
	var gain float64
	var residual []float64
	if p.Meaning = meaning; meaning == conic.PrimalRay {
		clear(p.Y)
		clear(p.S)
		gain, residual = -dense.Dot(s.C, p.X), make([]float64, len(s.B))
		s.A.AddMul(residual, 1, p.X)
	} else {
		clear(p.X)
		gain, residual = dense.Dot(s.B, p.Y), s.restored.X
		copy(residual, p.S)
		s.A.AddMulT(residual, 1, p.Y)
	}
	if !(gain > 0) {
		return math.Inf(1)
	}
	return norm(residual) / gain
}
