package hsd

import "github.com/gosos-lab/gosos/ipm/internal/conic"

const (
	// polishSteps is the number of centring steps that end a small solve.
	polishSteps = 2
	// A problem is small up to this many rows, and entries of x or of its matrices.
	polishRows, polishSize = 300, 5000
)

// polish centres an accepted iterate and offers it again. On a curved boundary, a
// point far from the central path is only within √μ of the solution, so that 1 would
// print as 0.9999. A point on the path is within O(μ).
func (s *solver) polish() {
	if len(s.parts) == 0 || len(s.b) > polishRows || s.cones.Size > polishSize {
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
		s.Accept(Candidate{Solution: s.restore(s.cones, s.z, conic.Point), Error: worst})
	}
}
