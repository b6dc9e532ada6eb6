package hsd

import (
	"math"

	"github.com/gosos-lab/gosos/ipm/internal/cone"
)

const (
	// shortestStep is the step below which the iteration has stalled.
	shortestStep = 1e-7
	// backtrack shortens a step that turned out too long.
	backtrack = 0.8
)

var shortStep, recentring = Tune("short", 0.1), Tune("recen", 0.7)
var expo, gam0, gam1 = Tune("expo", 2), Tune("gam0", 0.9), Tune("gam1", 0.99)

// centring chooses σ: the further the predictor could go, the less is needed.
func centring(predicted float64) float64 { return math.Pow(1-predicted, expo) }

// maxStep gives the longest step along the direction, up to limit, that stays in
// the cones.
func (s *solver) maxStep(limit float64) float64 {
	z, d := s.z, s.d
	if z.tau+limit*d.tau < 0 {
		limit = -z.tau / d.tau
	}
	if z.kappa+limit*d.kappa < 0 {
		limit = -z.kappa / d.kappa
	}
	return s.cones.MaxStep(d.x, d.s, cone.Steps{Primal: limit, Dual: limit}).Min()
}

// stepLength stops short of the boundary, by less as the steps get longer.
func (s *solver) stepLength(sigma float64) float64 {
	longest := s.maxStep(1 / gam0)
	step := min(1, longest*(gam0+(gam1-gam0)*min(1, longest)))
	if s.cones.Symmetric() {
		return step
	}
	for step > shortestStep && !s.cones.NearPath(s.d.x, s.d.s, step, s.mu*(1-step*(1-sigma))) {
		step *= backtrack
	}
	return step
}

// advance moves the iterate and scales the cones there. It backs off if rounding,
// or an estimated step length, has left a cone. It returns the step taken, or zero.
func (s *solver) advance(step float64) float64 {
	for taken := 0.0; step > shortestStep && s.team.Err() == nil; step *= backtrack * backtrack {
		s.z.add(step-taken, s.d)
		if taken = step; s.cones.Scale(s.z.x, s.z.s) {
			return step
		}
	}
	return 0
}
