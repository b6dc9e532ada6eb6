package split

import (
	"math"

	"github.com/gosos-lab/gosos/internal/dense"
)

// The limits on σ, and where it starts. The scaled b and c have the norm 1.
const leastPenalty, firstPenalty, greatestPenalty = 1e-8, 0.2, 1e8

// penalty is the state of the rule that chooses σ. A lower σ moves s faster and x more slowly, and so
// shifts g from its primal part to its dual part. The rule keeps the two parts near each other.
type penalty struct {
	primalStep, dualStep float64 // their norms at the last measurement
	imbalance            float64 // the mean logarithm of their ratio, over some measurements
	measurements         int
	reversals, changedAt int
	rising               bool // at the last change
}

// adapt changes σ if it is off by a factor of 2, and reports whether it did. Each change costs the
// acceleration its memory, and after each reversal they come more seldom, so that the iteration can converge.
func (s *solver) adapt() bool {
	const favour, widest, window = 0.7, 3, 5
	if s.iterations < checkEvery || s.primalStep == 0 && s.dualStep == 0 {
		return false
	}
	s.measurements = min(s.measurements+1, window)
	latest := max(-widest, min(widest, math.Log(favour*s.dualStep/s.primalStep)))
	s.imbalance += (latest - s.imbalance) / float64(s.measurements)
	sigma := s.sigma * min(max(math.Exp(s.imbalance), 0.1), 10)
	if math.Abs(s.imbalance) < math.Ln2 || s.iterations-s.changedAt < checkEvery*(1+s.reversals) || sigma < leastPenalty || sigma > greatestPenalty || s.homogeneous {
		return false
	}
	if s.changedAt > 0 && s.rising != (sigma > s.sigma) {
		s.reversals++
	}
	s.measurements, s.rising, s.changedAt = 0, sigma > s.sigma, s.iterations
	s.setPenalty(sigma)
	return true
}

// setPenalty changes σ, and v so that x and s stay as they are.
func (s *solver) setPenalty(sigma float64) {
	dense.Scale(sigma/s.sigma, s.s)
	dense.Scale(sigma/s.sigma, s.y)
	difference(s.v, s.x, s.s)
	s.sigma = sigma
	s.anderson.reset()
}
