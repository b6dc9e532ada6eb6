package hsd

import "github.com/gosos-lab/gosos/internal/standard/conic"

const (
	// polishSteps is the number of centring steps that end a small solve.
	polishSteps = 2
	// interiorSteps bounds those that end a solve which asks for an interior point.
	interiorSteps = 8
)

// polish centres an accepted iterate and offers it again. On a curved boundary, a
// point far from the central path is only within √μ of the solution, so that 1 would
// print as 0.9999. A point on the path is within O(μ).
func (s *solver) polish() {
	if len(s.parts) == 0 {
		return
	}
	for k := 0; k < polishSteps && s.small(); k++ {
		if _, moved := s.centre(1); !moved {
			return
		}
	}
	if s.small() {
		s.offer()
	}
	if s.Interior {
		s.enterInterior()
	}
}

// offer gives the iterate to Accept if it meets the tolerance, and reports whether it does.
func (s *solver) offer() bool {
	worst := s.report(0).Errors.Max()
	return worst <= s.Tolerance && s.Accept(s.candidate(s.z, conic.Point, worst))
}

// centre steps towards the point of the path with σμ, and reports whether the step was whole.
func (s *solver) centre(sigma float64) (whole, moved bool) {
	if !s.newton.factor() {
		return false, false
	}
	s.newton.firstOrderDirection(s.d, sigma)
	if s.small() {
		s.newton.corrector(s.d, sigma)
	}
	steps := s.stepLengths()
	if !s.advance(&steps) {
		return false, false
	}
	s.updateResiduals()
	return steps.Min() == 1, true
}

// enterInterior removes the residuals and keeps μ. In the embedding they fall only as
// fast as μ, so correcting them exactly is as likely as not to leave the cone. With τ
// pinned, one whole step takes them to rounding error, if the model has an interior.
func (s *solver) enterInterior() {
	z := s.z
	z.scale(1 / z.tau)
	s.pinned, z.tau, z.kappa = true, 1, 0
	if !s.cones.Scale(z.x, z.s) {
		return
	}
	s.updateResiduals()
	for k, sigma := 0, 1.0; k < interiorSteps; k++ {
		whole, moved := s.centre(sigma)
		if !moved || whole && s.offer() {
			return
		}
		if whole {
			sigma = recentring / 2 // the gap is now all of xᵀs, which can exceed the tolerance
		}
	}
}
