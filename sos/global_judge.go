package sos

import (
	"math"

	"github.com/gosos-lab/gosos/moi"
)

// Each is a multiple of the solver's tolerance, and applies to a rung's unit.
const (
	// meetSlack is how far above the bound a point may be and still meet it.
	meetSlack = 100
	// trustSlack is how far a certificate's residual may move its bound.
	trustSlack = 10_000
)

// unit is what errors in the objective are relative to. It is at most the larger
// of 1 and the value, so that a large coefficient cannot hide a gap, and at most
// the size of the coefficients, so that a large constant or a small factor cannot.
func (r *rung) unit() float64 { return min(r.size, max(1, math.Abs(r.value))) }

// slackOf estimates by how much the value of r may exceed a true bound: the effect
// of the certificate's residual on the moments, and at the best points.
func (h *hierarchy) slackOf(r *rung) float64 {
	slack := r.slack
	if r.slackAt != nil {
		for _, p := range h.pool.anchors(r.slack + r.gap) {
			if _, known := r.slacks[p]; !known {
				r.slacks[p] = r.slackAt(p.X)
			}
			slack = max(slack, r.slacks[p])
		}
	}
	return slack
}

// boundOf gives the lower bound that r shows. It is below every feasible value found.
func (h *hierarchy) boundOf(r *rung) float64 {
	switch h.statusOf(r) {
	case moi.Infeasible:
		return math.Inf(1)
	case moi.Optimal, Bounded:
		return h.safeValue(r)
	}
	return math.Inf(-1)
}

func (h *hierarchy) safeValue(r *rung) float64 {
	bound := r.value - h.slackOf(r)
	if p := h.pool.best(); p != nil {
		return min(bound, p.Value)
	}
	return bound
}

// statusOf says what r shows, in the light of all the points found so far.
func (h *hierarchy) statusOf(r *rung) moi.Status {
	best, tolerance := h.pool.best(), h.settings.tolerance
	switch status := r.result.Status; {
	case status == moi.Infeasible:
		return NoBound
	case status == moi.Unbounded && best == nil:
		return moi.Infeasible
	case r.stopped():
		return status
	case !r.checks || h.escape != "":
		return moi.Inaccurate
	}
	slack := h.slackOf(r)
	allowed := max(trustSlack*tolerance*r.unit(), 10*tolerance*min(r.size, h.pool.size))
	if !(slack <= allowed) || best != nil && best.Value < r.value-slack-h.tolerance(r) {
		return moi.Inaccurate
	}
	if p := h.pool.bestAttained(); p != nil && p.Value-h.safeValue(r) <= h.tolerance(r) {
		return moi.Optimal
	}
	return Bounded
}

// tolerance is how far above the bound of r a point may be and still meet it. Once
// no more accuracy is to be had, it covers what the solver's own errors explain,
// up to a limit.
func (h *hierarchy) tolerance(r *rung) float64 {
	unit := h.settings.tolerance * r.unit()
	tolerance := meetSlack*unit + 4*epsilon*math.Abs(r.value)
	if r.lenient {
		return max(tolerance, min(2*(h.slackOf(r)+r.gap), trustSlack*unit))
	}
	return tolerance
}

const epsilon = 0x1p-52
