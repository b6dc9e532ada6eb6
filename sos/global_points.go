package sos

import (
	"context"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/moment"
	"github.com/gosos-lab/gosos/sos/internal/ring"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// maxPoints bounds the minimisers that are listed.
const maxPoints = 256

// findPoints refines the guesses of r. If its atoms all meet the bound, and come
// from flat moments, they are all the minimisers. Otherwise it draws points that
// resemble the moments, until they bring nothing new.
func (h *hierarchy) findPoints(ctx context.Context, r *rung) {
	const patience = 24
	ctx, cancel := h.inTime(ctx)
	defer cancel()
	p := h.pool
	for k, atoms := range r.atoms {
		if k > 0 && len(atoms) > p.descents || !r.flat && len(atoms) > max(p.descents, 2) {
			continue
		}
		var ends []*candidate
		for _, atom := range atoms {
			end, _ := p.add(p.descend(ctx, atom, r.axes))
			ends = append(ends, end)
		}
		if k == 0 && r.flat {
			winners := h.winners(r)
			r.flat = !slices.ContainsFunc(ends, func(c *candidate) bool { return !slices.Contains(winners, c) })
			r.complete = r.flat && !slices.ContainsFunc(ends, func(c *candidate) bool { return !c.Strict })
		}
		if r.complete {
			break
		}
	}
	for count, idle := 0, 0; r.draw != nil && !r.complete && count < max(p.descents, 1) && idle < patience; count++ {
		c, isNew := p.add(p.descend(ctx, r.draw(p.rng, count), r.axes))
		if idle++; isNew && c.Strict && slices.Contains(p.within(h.tie(r)), c) {
			idle = 0
		}
	}
	if !r.stopped() {
		h.lookFurther(ctx, r)
		h.lookCloser(ctx, r)
	}
	h.examine(ctx, r)
}

// detail gives the distances over which the terms of the Taylor series of f at c
// are of one size: the scale of whatever else there is near c.
func (h *hierarchy) detail(ctx context.Context, c *candidate) []float64 {
	if c.detail != nil {
		return c.detail
	}
	around := frame{}
	for i, x := range h.vars {
		around.set(x, axis{c.X[i], h.pool.unit[i]})
	}
	series, _ := around.apply(ctx, h.f) // after a failure it has no terms, and sizes nothing
	sizes := scale.Balance([]ring.Poly{slices.DeleteFunc(ring.FromPoly(series), func(t ring.Term) bool { return t.Monomial.Degree() < 2 })}, nil)
	for i, x := range h.vars {
		c.detail = append(c.detail, h.pool.unit[i]*math.Exp2(math.Round(max(-24, min(sizes[x], 0)))))
	}
	return c.detail
}

// lookCloser descends from around the best point, if there is detail there that is
// too fine for the natural coordinates. Moments in those cannot tell close points apart.
func (h *hierarchy) lookCloser(ctx context.Context, r *rung) {
	const coarse, affordable = 8, 16
	p, best := h.pool, h.pool.bestAttained()
	if best == nil || h.signomial != nil || p.descents < affordable {
		return
	}
	axes, coarseness := p.axes(), 1.0
	for i, size := range h.detail(ctx, best) {
		axes[i].scale, coarseness = size, max(coarseness, p.unit[i]/size)
		if r.axes[i].scale >= coarse*size {
			r.flat = false
		}
	}
	if coarseness < coarse || best.surveyed {
		return
	}
	for _, c := range p.within(h.tie(r)) {
		if kept, _ := p.add(p.descend(ctx, c.X, axes)); kept != nil {
			kept.surveyed = true
		}
	}
	for k := range min(p.descents, 2*affordable) {
		radius := math.Pow(coarseness, max(0, float64(k-affordable)/affordable))
		start := slices.Clone(best.X)
		for i := range start {
			start[i] += radius * axes[i].scale * p.rng.NormFloat64()
		}
		p.add(p.descend(ctx, start, axes))
	}
}

// tie is the difference of values within which points are equally good.
func (h *hierarchy) tie(r *rung) float64 {
	tie := defaultTolerance * min(r.size, max(1, math.Abs(r.value)))
	if best := h.pool.bestAttained(); best != nil {
		tie += h.pool.inexact * h.pool.objective.Magnitude(best.X)
	}
	return tie
}

// winners lists the best points, if they meet the bound of r.
func (h *hierarchy) winners(r *rung) []*candidate {
	lenient := *r
	lenient.lenient = true
	if h.statusOf(&lenient) != moi.Optimal {
		return nil
	}
	return h.pool.within(min(h.tie(r), h.safeValue(r)+h.tolerance(&lenient)-h.pool.bestAttained().Value))
}

// examine finds out which winners are isolated, by whether a descent from nearby
// comes back to them.
func (h *hierarchy) examine(ctx context.Context, r *rung) {
	const nudge, tries = 0.05, 2
	p, continuum := h.pool, false
	// Rounding can make a point of a continuum look strict, so beside one that is in doubt too.
	winners := h.winners(r)
	loose := slices.DeleteFunc(slices.Clone(winners), func(c *candidate) bool { return c.Strict })
	for k, c := range append(loose, winners...) {
		if k >= len(loose) && !continuum {
			break
		}
		for try := 0; try < tries && !c.examined && !c.inContinuum && k <= 2*p.descents; try++ {
			start, axes := slices.Clone(c.X), p.axes()
			for i := range start {
				start[i] += math.Copysign(nudge*(1+p.rng.Float64()), p.rng.NormFloat64()) * c.unit[i]
				axes[i].scale = c.unit[i]
			}
			end := p.descend(ctx, start, axes)
			c.inContinuum = end != nil && end.Value <= c.Value+h.tie(r)/1e6+p.solver.Noise(c.X, c.unit) && p.distance(end.X, c.X, c.unit) > nudge/5
		}
		c.examined, continuum = true, continuum || c.inContinuum
	}
}

// minimisers lists the points that meet the bound of r, with their images under the
// sign symmetries. Of those that lie in a continuum it lists the most central.
func (h *hierarchy) minimisers(r *rung) (points [][]float64) {
	p, winners := h.pool, h.winners(r)
	isolated := &pool{objective: p.objective, size: p.size}
	var central *candidate
	for _, c := range winners {
		if !c.inContinuum {
			isolated.add(c)
		} else if central == nil || p.distance(c.X, p.centre, p.unit) < p.distance(central.X, p.centre, p.unit) {
			central = c
		}
	}
	orbit, changes := slices.Clone(isolated.found), h.signChanges()
	for k := 0; k < len(orbit); k++ {
		for i := 0; i < len(changes) && len(orbit) < maxPoints; i++ {
			image := *orbit[k]
			image.X = slices.Clone(image.X)
			for _, j := range changes[i] {
				image.X[j] = -image.X[j] + 0
			}
			if p.objective.Value(image.X) > winners[0].Value+h.tie(r) || !p.solver.Feasible(image.X, image.unit) {
				continue
			}
			if _, isNew := isolated.add(&image); isNew {
				orbit = append(orbit, &image)
			}
		}
	}
	if central != nil {
		orbit = append(orbit, central)
	}
	for _, c := range orbit[:min(len(orbit), maxPoints)] {
		points = append(points, slices.Clone(c.X))
	}
	slices.SortStableFunc(points, func(a, b []float64) int { return moment.ComparePoints(a, b, 1e-7) })
	return points
}

// signChanges lists sets of variables whose negation leaves the problem as it is.
func (h *hierarchy) signChanges() (changes [][]int) {
	if h.signomial != nil {
		return nil
	}
	problem := basis.Problem{Support: basis.WeightOf(h.f).Support}
	for _, g := range h.settings.inequalities() {
		problem.Inequalities = append(problem.Inequalities, basis.WeightOf(g))
	}
	for _, g := range h.settings.equalities() {
		problem.Equalities = append(problem.Equalities, basis.WeightOf(g).Support)
	}
	for _, negated := range basis.SignChanges(problem) {
		var change []int
		for _, v := range negated {
			i, _ := slices.BinarySearchFunc(h.vars, v, poly.Var.Compare)
			change = append(change, i)
		}
		changes = append(changes, change)
	}
	return changes
}
