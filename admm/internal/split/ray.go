package split

import (
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/internal/standard/conic"
)

// A rayFit has the residual of a ray, ‖Ax‖ or ‖Aᵀy + s‖, and its gain, -cᵀx or bᵀy, for ‖x‖ or ‖y‖ = 1.
// They are on the scaled data, but without the weight of the free variables, which magnifies rounding.
type rayFit struct{ residual, gain float64 }

// error gives the ε for which the ray rules out the solutions up to 1/ε. It counts a residual as no less
// than rounding: on the edge of feasibility a gain of δ comes with a residual of δ², and proves nothing.
func (f rayFit) error() float64 {
	const rounding = 0x1p-51
	if !(f.gain > 0) {
		return math.Inf(1)
	}
	return (f.residual + rounding) / f.gain
}

// proves reports whether the error is within the tolerance, or within a rough one if the residual
// is too small to be refined.
func (f rayFit) proves() bool {
	const tolerance, roughTolerance, leastResidual = 1e-12, 1e-8, 1e-14
	return f.error() < tolerance || f.error() < roughTolerance && f.residual < leastResidual
}

// rayWatch is the state of the search for a ray.
type rayWatch struct {
	nextLook int     // an iteration
	lastStep float64 // g at the last look, without the penalty
}

// findRay tries the two parts of g as rays, now and then, if g has all but stopped shrinking.
func (s *solver) findRay() bool {
	const every, steady, promising = 5 * checkEvery, 0.9, 1e-3
	if s.iterations < s.nextLook {
		return false
	}
	before, start := s.lastStep, s.iterations
	s.lastStep, s.nextLook = s.primalStep+s.dualStep/s.sigma, s.iterations+every
	if before == 0 || s.lastStep < steady*before {
		return false
	}
	for _, meaning := range []conic.Meaning{conic.DualRay, conic.PrimalRay} {
		if err := s.tryRay(meaning).error(); err < promising && s.refineRay(meaning, err) {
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
	h, pair, p := *s, *s.scaled, s.point
	h.scaled, pair.homogeneous = &pair, true
	// y goes along with v, which knows nothing of a ray that only combines equations.
	h.b, h.c, h.v, h.y, h.step = make([]float64, len(s.b)), make([]float64, len(s.c)), make([]float64, len(s.v)), slices.Clone(p.Y), 0
	difference(h.v, p.X, p.S)
	dense.Scale(1/normalise(h.v), h.y)
	s.anderson.reset()
	halvedAt := s.iterations
	found = Diverged == h.iterate(s.IterationLimit, func() Ending {
		s.iterations = h.iterations
		s.report(s.best)
		h.resolve()
		switch fit := s.fitRay(meaning); {
		case fit.proves():
			return Diverged
		case fit.error() < err/2:
			err, halvedAt = fit.error(), h.iterations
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

// tryRay sets the point to a ray from one part of g, and measures it.
func (s *solver) tryRay(meaning conic.Meaning) rayFit {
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
		return rayFit{}
	}
	return s.fitRay(meaning)
}

// fitRay makes the point a ray by clearing its other side, and measures it.
func (s *solver) fitRay(meaning conic.Meaning) rayFit {
	p, columns := s.point, s.restored.X
	if p.Meaning = meaning; meaning == conic.PrimalRay {
		clear(p.Y)
		clear(p.S)
		copy(columns, p.X)
		residual, size := make([]float64, len(s.B)), norm(s.scaleFree(freeWeight, columns))
		s.A.AddMul(residual, 1, p.X)
		return rayFit{norm(residual) / size, -dense.Dot(s.C, p.X) / size}
	}
	clear(p.X)
	copy(columns, p.S)
	s.A.AddMulT(columns, 1, p.Y)
	size := norm(p.Y)
	return rayFit{norm(s.scaleFree(1.0/freeWeight, columns)) / size, dense.Dot(s.B, p.Y) / size}
}
