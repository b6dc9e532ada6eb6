package split

import (
	"math"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/internal/standard/conic"
)

// moveInside replaces each side of the solution, if it can, by a point that is strictly inside its
// cones and meets its equations. The model's own side comes first, and is given more iterations.
func (s *solver) moveInside() {
	const leastIterations = 50
	spent := s.iterations
	if !s.shrink(s.Inequalities, max(2*leastIterations, spent)) {
		s.pad()
	} else if !s.homogeneous {
		s.shrink(!s.Inequalities, max(leastIterations, spent/4))
	}
}

// shrink solves again, with the cones of one side shrunk by a margin that costs the objective a share
// of the tolerance. Once g is less than the margin, the point that meets the equations is inside the
// true cones. It reports whether that came within so many iterations. The side that is not the model's
// is not tried if g is far above its margin.
func (s *solver) shrink(dual bool, iterations int) bool {
	const share, widest, farthest = 0.3, 100, 1000
	centre, free, p := s.cones.Centre(), s.free(), s.point
	s.scale(p, s.best)
	own, other := p.X, p.S
	if dual {
		own, other = other, own
	}
	primalValue, dualValue := s.source.Objectives(s.best)
	allowed := share * s.Tolerance * max(1, min(math.Abs(primalValue), math.Abs(dualValue))) / (s.unitB * s.unitC)
	margin := min(allowed/math.Abs(dense.Dot(centre, other)), widest*s.Tolerance*max(conic.MaxNorm(own), 1/math.Sqrt(float64(len(own)))))
	needed := margin // the size that g must come down to
	if dual {
		needed *= s.sigma
	}
	if dual != s.Inequalities && s.step > farthest*needed {
		return false
	}
	if dual {
		dense.Axpy(-margin, centre, s.c)
	} else {
		s.A.AddMul(s.b, -margin, centre)
	}
	s.anderson.reset()
	return Converged == s.iterate(min(s.IterationLimit, s.iterations+iterations), func() Ending {
		s.resolve()
		if dual {
			copy(p.S, s.C)
			s.A.AddMulT(p.S, -1, p.Y)
			for j := range p.S {
				if free[j] {
					p.S[j] = 0
				}
			}
		} else {
			s.A.AddMulT(p.X, 1, s.correction)
			dense.Axpy(margin, centre, p.X)
		}
		if !s.replaceSide(dual) {
			return running
		}
		return Converged
	})
}

// replaceSide gives the best point one side of the iterate, and reports true, if that side is strictly
// inside its cones and the errors stay within the tolerance.
func (s *solver) replaceSide(dual bool) bool {
	const rounding = 1e-14
	next := s.restore(s.restored, s.point)
	alone := *next
	if zero := make([]float64, len(next.X)); dual {
		alone.X = zero
		copy(next.X, s.best.X)
	} else {
		alone.S = zero
		copy(next.Y, s.best.Y)
		copy(next.S, s.best.S)
	}
	if s.report(next) > s.Tolerance || !s.source.InCones(s.team, &alone, -rounding) {
		return false
	}
	s.best, s.restored = next, s.best
	return true
}

// pad moves the best point inside its cones, by as much as its projection and its rounding may have
// left it outside. Unlike a better projection, that can be done when the time is up.
func (s *solver) pad() {
	const rounding = 1e-12
	centre, p := s.cones.Centre(), s.point
	s.scale(p, s.best)
	dense.Axpy(3*s.slackX+rounding*norm(p.X), centre, p.X)
	dense.Axpy(3*s.slackS+rounding*norm(p.S), centre, p.S)
	p.Meaning = conic.Point
	s.restore(s.best, p)
}
