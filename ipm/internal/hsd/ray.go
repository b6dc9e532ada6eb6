package hsd

import (
	"math"

	"github.com/gosos-lab/gosos/internal/standard/conic"
)

const (
	// rayTolerance is the error at which a ray ends the solve. A ray with error ε
	// only shows that every solution is longer than 1/ε, so it is far below the
	// tolerance for a point, and does not follow it.
	rayTolerance = 1e-12
	// roughRayTolerance replaces it for an attempt that stalls. A ray within
	// firmRayTolerance is kept even if κ then falls, as rounding alone can make it.
	roughRayTolerance, firmRayTolerance = 1e-8, 1e-10
	// lastingFall is how far τ must fall, while κ holds, to show a ray.
	lastingFall = 1e-4
	// relativeGap is the share of their size by which the objectives of a ray must differ.
	relativeGap = 0.1
)

// A rayWatch is the evidence for a ray that an attempt has gathered.
type rayWatch struct {
	firstTau, peakKappa float64 // since κ last halved
	roughRay            Candidate
}

// ray gives the better reading of the iterate as a ray, and its error: ‖Ax‖∞/|cᵀx|
// or ‖Aᵀy + s‖∞/bᵀy.
func (s *solver) ray() (conic.Meaning, float64) {
	z := s.z
	rayError := func(gain float64, data, residual []float64) float64 {
		if !(gain > 0) {
			return math.Inf(1)
		}
		worst := 0.0
		for i, r := range residual {
			worst = max(worst, math.Abs(z.tau*data[i]-r))
		}
		return worst / gain
	}
	primal := rayError(-dot(s.c, z.x), s.b, s.primalResidual)
	dual := rayError(dot(s.b, z.y), s.c, s.dualResidual)
	if primal < dual {
		return conic.PrimalRay, primal
	}
	return conic.DualRay, dual
}

// provesRay takes the iterate into account, and reports whether it is a ray. A small
// error is not enough, since the approach to a huge solution has one too. But there the
// objectives grow together and κ falls with τ, while for a ray κ holds.
func (s *solver) provesRay(meaning conic.Meaning, rayError float64) bool {
	z := s.z
	primal, dual := dot(s.c, z.x), dot(s.b, z.y)
	kappa := dual - primal // what z.kappa tends to, and less disturbed by rough directions
	if s.pinned {
		return rayError <= rayTolerance && kappa > relativeGap*max(dual, -primal)
	}
	if s.firstTau == 0 || !(kappa > s.peakKappa/2) {
		s.firstTau, s.peakKappa = z.tau, 0
		if s.roughRay.Error > firmRayTolerance {
			s.roughRay = Candidate{}
		}
	}
	s.peakKappa = max(s.peakKappa, kappa)
	if z.tau > lastingFall*s.firstTau {
		return false
	}
	if rayError <= roughRayTolerance && (s.roughRay.Solution == nil || rayError < s.roughRay.Error) {
		s.roughRay = s.candidate(z, meaning, rayError)
	}
	// Once τ is negligible, the error that is left is rounding.
	return rayError <= rayTolerance || z.tau <= rayTolerance*kappa && rayError <= StallTolerance
}
