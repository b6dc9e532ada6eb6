package sos

import (
	"context"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/sos/internal/local"
)

// A residual of 1e-9 is nothing near the origin of the solver's coordinates, but far
// from it the residual can hide a deeper minimum, or a fall without end. So a bound
// that is not known to hold everywhere is put to a search that owes nothing to it.

// lookFurther searches where the certificate of r says nothing.
func (h *hierarchy) lookFurther(ctx context.Context, r *rung) {
	const maxOrigins = 3
	if r.empty == provedEmpty || h.holdsEverywhere(r) && h.statusOf(r) == moi.Optimal {
		return
	}
	h.explore(ctx)
	if h.holdsEverywhere(r) && h.pool.best() != nil || h.bounded && r.empty == likelyEmpty {
		return
	}
	for range maxOrigins {
		h.followValleys(ctx)
	}
	if h.pool.best() != nil {
		h.unbounded(ctx)
	}
}

// explore descends, once, from random points near and far.
func (h *hierarchy) explore(ctx context.Context) {
	p := h.pool
	if p.explored {
		return
	}
	p.explored = true
	radii := []float64{1e3, 1, 1, 30, 1e6, 1, 1, 1e3, 30, 0.1, 1e6, 1, 1e3, 3, 3, 30}
	for _, radius := range radii[:min(len(radii), max(p.descents/2, 1))] {
		if h.bounded || h.signomial != nil {
			radius = min(radius, 1) + math.Log10(max(radius, 1))
		}
		start, axes := slices.Clone(p.centre), p.axes()
		for i := range start {
			start[i] += radius * p.unit[i] * p.rng.NormFloat64() / 2
		}
		// Penalties that suit a far start are too weak for where it ends.
		if c := p.descend(ctx, start, axes); c != nil && c.Settled {
			p.add(p.descend(ctx, c.X, axes))
		} else {
			p.add(c)
		}
	}
}

// followValleys goes out from the best point along each axis in turn, unless it has
// gone from one that is as good. With no point, it goes from the centre.
func (h *hierarchy) followValleys(ctx context.Context) {
	p := h.pool
	origin, first, value := p.centre, p.unit, math.MaxFloat64
	best := p.lowestAttained()
	if best != nil {
		origin, value = best.X, best.Value
	}
	if value >= p.followed || p.descents == 0 {
		return
	}
	if p.followed = value - defaultTolerance*min(p.size, max(1, math.Abs(value))); best != nil {
		first = h.detail(ctx, best)
	}
	for k := range min(2*len(origin), p.descents) {
		h.followValley(ctx, local.Valley{Solver: p.solver, Origin: origin, Unit: p.unit, Held: k / 2}, float64(1-2*(k%2))*first[k/2]/2)
	}
}

// followValley descends from wherever the floor of a valley falls, or rises less
// steeply than it did. It turns back where the terms of highest degree have taken
// over, as nothing lies beyond.
func (h *hierarchy) followValley(ctx context.Context, v local.Valley, step float64) {
	const (
		horizon  = 1 << 32 // in units, and further while the floor dips
		steady   = 4       // the steps through which the highest terms must show
		descents = 4
	)
	p, i, limits := h.pool, v.Held, h.box.Of(h.vars[v.Held])
	base := p.objective.Value(v.Origin)
	var (
		before, last local.Point
		dips         bool    // at last
		slope        float64 // of the floor, on logarithmic scales
		steep, tried int
	)
	for point := range v.Outwards(ctx, step) {
		x, previous, degree := point.X[i], slope, h.f.Degree()
		if reach := math.Abs(x-v.Origin[i]) / p.unit[i]; reach > horizon && !dips || reach > 256*horizon {
			break
		}
		if rounding := p.objective.Rounding(point.X); math.IsInf(rounding, 0) || !(rounding <= math.Abs(point.Value-base)/16+16*epsilon*p.size) {
			break
		}
		if last.X != nil && !last.Settled && !point.Settled && !point.Below(last) {
			break // the floor is lost
		}
		switch slope = math.NaN(); {
		case last.X == nil:
			last = point
		case point.Feasible && last.Feasible:
			slope = math.Log2((point.Value - base) / (last.Value - base))
		case !point.Feasible && !last.Feasible:
			slope, degree = math.Log2(point.Violation/last.Violation), p.domainDegree
		}
		falls := point.Below(last)
		if dips && !falls && tried < descents {
			if c, _ := p.add(p.descend(ctx, last.X, p.axesAt(last.X))); c == nil || !c.Settled {
				lowest := v.Lowest(ctx, before, point)
				p.takeFrom(ctx, lowest)
				blur := p.objective.Rounding(lowest.X)
				p.unfathomed = p.unfathomed || lowest.Feasible && blur > meetSlack*defaultTolerance*max(math.Abs(base), min(p.size, 1)) &&
					lowest.Value-blur < base && min(before.Value, point.Value)-base > 100*blur
			}
			tried++
		}
		before, last, dips = last, point, falls || slope < previous-0.5
		if steep++; !(math.Abs(slope-float64(degree)) < 0.05) || degree < 2 {
			steep = 0
		}
		if steep >= steady || x < limits.Lo || x > limits.Hi {
			break
		}
	}
	if dips {
		p.takeFrom(ctx, last)
	}
}

// takeFrom keeps the end of a descent from a point of a valley, and the point itself
// if that is better: far out, a free descent may fail where a held one did not.
func (p *pool) takeFrom(ctx context.Context, point local.Point) {
	end, _ := p.add(p.descend(ctx, point.X, p.axesAt(point.X)))
	if point.Feasible && (end == nil || !end.attained && point.Value < end.Value) {
		p.add(p.evaluated(point, p.unit))
	}
}

// axesAt gives coordinates that suit a point, however far out it is.
func (p *pool) axesAt(x []float64) []axis {
	axes := p.axes()
	for i := range axes {
		axes[i].scale = max(axes[i].scale, math.Abs(x[i]-p.centre[i])/8)
	}
	return axes
}
