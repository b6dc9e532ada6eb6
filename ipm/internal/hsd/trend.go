package hsd

const (
	// A stall is so many iterations without progress: while far from a solution,
	// when near one, and once the error is acceptable.
	firstPatience, patience, finalPatience = 12, 5, 2
	// fall is the factor by which a measure must drop to count as progress.
	fall = 0.6
	// An attempt with τ pinned has stalled after so many steps in a row that are
	// shorter than tinyStep. That is how it meets an infeasible problem.
	mostTinySteps = 4
	tinyStep      = 0.05
	// pinnedIterations leaves time for the second attempt.
	pinnedIterations = 70
)

// A trend tells when an attempt has stopped getting anywhere.
type trend struct {
	iterations, idle, short int
	// Each mark is the value of a measure when it last made progress.
	point, ray, residual, mu float64
}

// stalled takes the next iterate into account.
func (t *trend) stalled(r Report, rayError, mu float64, pinned bool) bool {
	first := t.iterations == 0
	fell := func(mark *float64, value float64) bool {
		if first || value < fall**mark {
			*mark = value
			return true
		}
		return false
	}
	// With τ pinned, only a ray that converges at once is worth following.
	diverging := rayError < 1e-5 && rayError > 0.2*t.ray
	point, ray := fell(&t.point, r.Errors.Max()), fell(&t.ray, max(rayError, 1e-18))
	// Far from a solution the errors may rise for a long time while these fall.
	residual, gap := fell(&t.residual, max(r.Errors.Primal, r.Errors.Dual)), fell(&t.mu, mu)
	far := t.point > 1e-4 && mu > 1e-24

	t.iterations++
	t.idle++
	if point || ray && t.point > StallTolerance || far && (residual || gap) {
		t.idle = 0
	}
	t.short++
	if first || r.Step >= tinyStep {
		t.short = 0
	}
	switch {
	case pinned && (diverging || t.short >= mostTinySteps || t.iterations > pinnedIterations):
		return true
	case t.point <= StallTolerance:
		return t.idle >= finalPatience
	case far:
		return t.idle >= firstPatience
	}
	return t.idle >= patience
}
