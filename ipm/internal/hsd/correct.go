package hsd

import (
	"github.com/gosos-lab/gosos/ipm/internal/cone"
	"github.com/gosos-lab/gosos/ipm/internal/schur"
)

const (
	mostCorrections = 3
	// correctionShare is the largest share of a factorisation's cost that one
	// further corrector is worth.
	correctionShare = 0.4
	// After a step longer than longStep, the next corrector aims lower by sigmaFactor.
	longStep, sigmaFactor = 0.9, 0.3
)

func (s *solver) affordableCorrections(system *schur.System) int {
	factor, solve := system.Costs()
	direction := solve + s.cones.Cost() + 6*float64(len(s.a.Value))
	return int(min(mostCorrections, correctionShare*factor/(1+direction)))
}

// correctAgain reuses a dear factor. Each new corrector takes its second-order term
// from the last, and is kept if it gets further.
func (s *solver) correctAgain(sigma float64, steps cone.Steps) cone.Steps {
	progress := func(sigma float64, steps cone.Steps) float64 { return (1 - sigma) * (steps.Primal + steps.Dual) }
	for range s.correctors {
		next := sigma
		if steps.Min() > longStep {
			next *= sigmaFactor
		}
		s.spare.set(s.d)
		s.newton.corrector(s.d, next)
		again := s.stepLengths()
		if progress(next, again) <= progress(sigma, steps) {
			s.d, s.spare = s.spare, s.d
			break
		}
		sigma, steps = next, again
	}
	return steps
}
