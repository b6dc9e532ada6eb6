package hsd

import "github.com/gosos-lab/gosos/ipm/internal/conic"

// polishSteps is the number of centring steps that end a small solve.
const polishSteps = 2

// polish centres an accepted iterate and offers it again. On a curved boundary, a
// point far from the central path is only within √μ of the solution, so that 1 would
// print as 0.9999. A point on the path is within O(μ).
func (s *solver) polish() {
	if len(s.parts) == 0 || !s.small() {
		return
	}
	for range polishSteps {
		if !s.newton.factor() {
			return
		}
		s.newton.centrer(s.d, 1)
		s.newton.corrector(s.d, 1)
		if steps := s.stepLengths(); !s.advance(&steps) {
			return
		}
		s.updateResiduals()
	}
	if worst := s.report(0).Errors.Max(); worst <= s.Tolerance {
		s.Accept(s.candidate(s.z, conic.Point, worst))
	}
}
