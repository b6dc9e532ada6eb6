package sos

import (
	"context"
	"math"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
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

// worstEffect bounds the effect of the residual of c at every point of the domain,
// and is infinite if it cannot. Either the squares absorb the residual, or the box
// around the domain limits it.
func (h *hierarchy) worstEffect(ctx context.Context, c *certificate) float64 {
	team := dense.NewTeam(ctx, 1)
	defer team.Close()
	worst, absorbed := c.linear.Absorb(team, c.grams, c.multipliers, c.residual)
	if !absorbed {
		worst = math.Inf(1)
	}
	if worst > 0 && h.bounded {
		corner := make([]float64, len(h.vars))
		for i, x := range h.vars {
			a, limits := c.frame.of(x), h.box.Of(x)
			corner[i] = a.centre + max(limits.Hi-a.centre, a.centre-limits.Lo, a.scale)
		}
		sum, rounding := 0.0, 4*epsilon*c.size()
		for row, size := range c.rowsAt(h.vars, corner) {
			sum += (math.Abs(c.residual[row]) + rounding) * size
		}
		worst = min(worst, sum)
	}
	return worst * c.divisor
}

// holdsEverywhere reports whether r has a bound that needs no estimate, and is still
// close enough to its value for a point to meet it.
func (h *hierarchy) holdsEverywhere(r *rung) bool {
	return r.worst <= meetSlack*h.settings.tolerance*r.unit()/4
}

// slackOf estimates by how much the value of r may exceed a true bound: the effect
// of the certificate's residual on the moments, and at the best points.
func (h *hierarchy) slackOf(r *rung) float64 {
	if h.holdsEverywhere(r) {
		return r.worst
	}
	slack := r.slack
	if r.slackAt != nil {
		for _, p := range h.pool.anchors(r.slack + r.gap) {
			if _, known := r.slacks[p]; !known {
				r.slacks[p] = r.slackAt(p.X)
			}
			slack = max(slack, r.slacks[p])
		}
	}
	return min(slack, r.worst)
}

// trusted reports whether the slack of r is small, and no point has proved it wrong.
func (h *hierarchy) trusted(r *rung) bool {
	if (!r.checks || h.pool.unfathomed) && !h.holdsEverywhere(r) {
		return false
	}
	best, slack, tolerance := h.pool.best(), h.slackOf(r), h.settings.tolerance
	// Coordinates that only the moments have stretched may be chasing a bound that is not there.
	size := min(r.size, h.pool.size)
	if r.focus.frame != nil && h.pool.runaway() == nil {
		size = r.size
	}
	allowed := max(trustSlack*tolerance*r.unit(), 10*tolerance*size)
	return slack <= allowed && (best == nil || best.Value >= r.value-slack-h.tolerance(r))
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
	bound := r.value - r.worst
	if h.trusted(r) {
		bound = r.value - h.slackOf(r)
	}
	if p := h.pool.best(); p != nil {
		// A point below the bound shows an error that was not foreseen, and may show only half of it.
		return min(bound, 2*p.Value-bound)
	}
	return bound
}

// statusOf says what r shows, in the light of all the points found so far.
func (h *hierarchy) statusOf(r *rung) moi.Status {
	switch status := r.result.Status; {
	case status == moi.Infeasible:
		return NoBound
	case r.empty == provedEmpty || r.empty == likelyEmpty && h.pool.best() == nil:
		return moi.Infeasible
	case r.stopped():
		return status
	case h.escape != "":
		return NoBound
	case h.trusted(r) && h.meets(r, h.pool.bestAttained()):
		return moi.Optimal
	case h.trusted(r) || !math.IsInf(r.worst, 1):
		return Bounded
	case h.pool.plunges():
		return NoBound
	}
	return moi.Inaccurate
}

// meets reports whether p, which may be nil, is as good as the bound of r.
func (h *hierarchy) meets(r *rung, p *candidate) bool {
	return p != nil && p.Value-h.safeValue(r) <= h.tolerance(r)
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

// emptiness is what a rung says of whether the domain has any point.
type emptiness int

const (
	notEmpty     emptiness = iota // as far as the rung goes
	doubtedEmpty                  // the solver says so, but that could not be proved
	likelyEmpty                   // the solver says so, and is believed until a point is found
	provedEmpty
)

// judgeEmptiness asks for an exact proof where the solver finds the domain empty but
// no box holds it. To the solver, a domain that is only far away looks the same.
func (h *hierarchy) judgeEmptiness(ctx context.Context, r *rung) emptiness {
	const mostRows = 500 // beyond which a proof would cost far more than the relaxation
	if r.result.Status != moi.Unbounded {
		return notEmpty
	}
	for _, c := range r.result.attempt.certificates {
		if c.linear.Rows.Len() > mostRows {
			return likelyEmpty
		}
	}
	if h.bounded {
		return likelyEmpty
	}
	s := h.settings
	s.verbose, s.order = nil, r.order
	ctx, cancel := h.inTime(ctx)
	defer cancel()
	if _, err := newConjecture(poly.Condition{Left: poly.Int(-1), Op: poly.GE}, s.domain).prove(ctx, s, nil); err != nil {
		return doubtedEmpty
	}
	return provedEmpty
}

const epsilon = 0x1p-52
