package sos

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/local"
	"github.com/gosos-lab/gosos/sos/internal/moment"
	"github.com/gosos-lab/gosos/sos/internal/ring"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

const (
	// maxPoints bounds the minimisers that are listed.
	maxPoints = 256
	// searchWork is the number of terms, over all descents, that one search beyond
	// the atoms may take on.
	searchWork = 3000
	// farUnits is how far from the centre a minimiser must be strict to be believed.
	// Beyond it, a descent that should run on for ever is stalled by rounding.
	farUnits = 1000
)

// A candidate is a feasible point at which a descent ended.
type candidate struct {
	local.Point
	unit     []float64
	attained bool // it is not on its way to infinity
	// inContinuum says that other points beside it are as good. It is found out only
	// for those that meet a bound.
	inContinuum, examined bool
	detail                []float64 // see hierarchy.detail
	surveyed              bool      // its surroundings have been searched
}

// A pool holds the feasible points that have been found, each evaluated.
type pool struct {
	solver    *local.Solver
	objective *local.Function
	// centre and unit are the natural coordinates, in which f varies by about size.
	centre, unit []float64
	size         float64
	// descents is how many of them one search can afford.
	descents int

	rng      *rand.Rand
	found    []*candidate // by value
	explored bool
}

func (h *hierarchy) newPool(ctx context.Context) (*pool, error) {
	if h.vars = h.plain().indeterminates(); h.signomial != nil {
		h.vars = h.signomial.Indeterminates()
	}
	place := map[poly.Var]int{}
	for i, v := range h.vars {
		place[v] = i
	}
	problem := local.Problem{Variables: len(h.vars), Objective: local.Polynomial(h.f, place)}
	if h.signomial != nil {
		problem.Objective = local.Signomial(*h.signomial, place)
	}
	terms := problem.Objective.Len() + 1
	for _, c := range h.settings.domain {
		g := local.Polynomial(c.Poly(), place)
		if terms += 2 * g.Len(); c.Op == poly.EQ {
			problem.Equalities = append(problem.Equalities, g)
		} else {
			problem.Inequalities = append(problem.Inequalities, g)
		}
	}
	p := &pool{objective: problem.Objective, descents: searchWork / terms, rng: rand.New(rand.NewPCG(1, 1))}
	if err := h.naturalCoordinates(ctx, p); err != nil {
		return nil, err
	}
	if !(p.size > 0) || math.IsInf(p.size, 0) {
		p.size = 1
	}
	var err error
	p.solver, err = local.NewSolver(ctx, problem)
	return p, err
}

func (h *hierarchy) naturalCoordinates(ctx context.Context, p *pool) error {
	if h.signomial != nil {
		claim := signomialClaim(*h.signomial)
		p.centre, _ = claim.balance()
		for i := range h.vars {
			steepest := 0.0
			for _, alpha := range claim.exponents {
				steepest = max(steepest, math.Abs(alpha[i]))
			}
			p.unit = append(p.unit, 1/steepest)
		}
		p.size = p.objective.Magnitude(p.centre)
		return nil
	}
	plain := h.plain()
	natural := firstFraming([]*forAll{plain})[plain]
	for _, x := range h.vars {
		p.centre, p.unit = append(p.centre, natural.of(x).centre), append(p.unit, natural.of(x).scale)
	}
	framed, err := natural.apply(ctx, h.f)
	for _, t := range framed.Terms() {
		if t.Monomial.Degree() > 0 {
			p.size = max(p.size, math.Abs(t.Coef.Float()))
		}
	}
	return err
}

func (p *pool) axes() []axis {
	axes := make([]axis, len(p.unit))
	for i := range axes {
		axes[i] = axis{p.centre[i], p.unit[i]}
	}
	return axes
}

// descend refines start, and gives the candidate that it ends at, or nil. The axes
// are the coordinates in which start was guessed.
func (p *pool) descend(ctx context.Context, start []float64, axes []axis) *candidate {
	unit := make([]float64, len(start))
	for i, x := range start {
		if math.IsNaN(x) || math.IsInf(x, 0) || ctx.Err() != nil {
			return nil
		}
		unit[i] = min(axes[i].scale, p.unit[i]+math.Abs(x-p.centre[i]))
	}
	c := &candidate{Point: p.solver.Refine(ctx, start, unit), unit: unit}
	if !c.Feasible {
		return nil
	}
	c.attained = c.Settled && (c.Strict || p.distance(c.X, p.centre, p.unit) <= farUnits && !p.solver.Recedes(ctx, c.X, p.centre, p.unit))
	return c
}

func (p *pool) distance(x, y, unit []float64) float64 {
	d := 0.0
	for i := range x {
		d = max(d, math.Abs(x[i]-y[i])/unit[i])
	}
	return d
}

// add keeps c, or the better of it and a point that is the same but for the error
// of refinement. It gives the one kept, and whether it is new.
func (p *pool) add(c *candidate) (kept *candidate, isNew bool) {
	if c == nil {
		return nil, false
	}
	same := slices.IndexFunc(p.found, func(old *candidate) bool { return p.same(old, c) })
	if same >= 0 {
		if old := p.found[same]; old.Strict || !c.Strict && c.Value >= old.Value && slices.Compare(c.unit, old.unit) >= 0 {
			return old, false
		}
		p.found = slices.Delete(p.found, same, same+1)
	}
	at, _ := slices.BinarySearchFunc(p.found, c, func(a, b *candidate) int { return cmp.Or(cmp.Compare(a.Value, b.Value), -1) })
	p.found = slices.Insert(p.found, at, c)
	return c, same < 0
}

// same reports whether two descents ended at one minimiser. They can end well apart
// if it is flat, but then there is no ridge between them.
func (p *pool) same(a, b *candidate) bool {
	d := p.distance(a.X, b.X, b.unit)
	if a.attained != b.attained || d > 2e-2 || d <= 1e-7 || a.Strict && b.Strict {
		return a.attained == b.attained && d <= 1e-7
	}
	middle := make([]float64, len(a.X))
	for i := range middle {
		middle[i] = (a.X[i] + b.X[i]) / 2
	}
	return math.Abs(p.objective.Value(middle)-a.Value)+math.Abs(a.Value-b.Value) <= 1e-9*min(p.size, max(1, math.Abs(a.Value)))
}

// anchors lists the attained points within a margin of the best, at which a
// relaxation should be accurate. A continuum may reach to infinity, so of its
// points only the central ones count.
func (p *pool) anchors(margin float64) []*candidate {
	const central = 3
	near := p.within(margin)
	reach := math.Inf(1)
	for _, c := range near {
		reach = min(reach, p.distance(c.X, p.centre, p.unit))
	}
	return slices.DeleteFunc(near, func(c *candidate) bool {
		return !c.Strict && p.distance(c.X, p.centre, p.unit) > max(central, 2*reach)
	})
}

// best gives the feasible point of least value, or nil.
func (p *pool) best() *candidate {
	if len(p.found) == 0 {
		return nil
	}
	return p.found[0]
}

// bestAttained gives the best of the points at which a descent came to rest, or nil.
func (p *pool) bestAttained() *candidate {
	if near := p.within(0); len(near) > 0 {
		return near[0]
	}
	return nil
}

// within lists the attained points whose value is within a margin of the best of them.
func (p *pool) within(margin float64) (near []*candidate) {
	for _, c := range p.found {
		if c.attained && (near == nil || c.Value <= near[0].Value+margin && !math.IsInf(margin, 0)) {
			near = append(near, c)
		}
	}
	return near
}

// hints lists the best few points.
func (p *pool) hints() (points [][]float64) {
	const most = 8
	for _, c := range p.found[:min(len(p.found), most)] {
		points = append(points, c.X)
	}
	return points
}

// findPoints refines the guesses of r. If its atoms all meet the bound, and come
// from flat moments, they are all the minimisers. Otherwise it draws points that
// resemble the moments, until they bring nothing new.
func (h *hierarchy) findPoints(ctx context.Context, r *rung) {
	const patience = 24
	if limit := h.settings.timeLimit; limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, h.start.Add(limit))
		defer cancel()
	}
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
		h.explore(ctx, r)
		h.lookCloser(ctx, r)
	}
	h.examine(ctx, r)
}

// explore descends, once, from random points near and far. It is a check on the
// relaxation that owes nothing to it, and finds what lies beyond the solver's sight.
func (h *hierarchy) explore(ctx context.Context, r *rung) {
	p, bounded := h.pool, h.signomial == nil && h.plain().bounded()
	if p.explored || bounded && h.statusOf(r) == moi.Optimal {
		return
	}
	p.explored = true
	radii := []float64{1e3, 1, 1, 30, 1e6, 1, 1, 1e3, 30, 0.1, 1e6, 1, 1e3, 3, 3, 30}
	for _, radius := range radii[:min(len(radii), max(p.descents/2, 1))] {
		if bounded || h.signomial != nil {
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
	if best := h.pool.bestAttained(); best != nil && (h.signomial != nil || !h.f.Exact()) {
		tie += 8 * epsilon * h.pool.objective.Magnitude(best.X)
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
	p := h.pool
	for k, c := range h.winners(r) {
		for try := 0; try < tries && !c.Strict && !c.examined && !c.inContinuum && k <= p.descents; try++ {
			start, axes := slices.Clone(c.X), p.axes()
			for i := range start {
				start[i] += math.Copysign(nudge*(1+p.rng.Float64()), p.rng.NormFloat64()) * c.unit[i]
				axes[i].scale = c.unit[i]
			}
			end := p.descend(ctx, start, axes)
			c.inContinuum = end != nil && end.Value <= c.Value+h.tie(r)/1e6 && p.distance(end.X, c.X, c.unit) > nudge/5
		}
		c.examined = true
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
