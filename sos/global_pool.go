package sos

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/local"
)

const (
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
	solver     *local.Solver
	objective  *local.Function
	constant   bool                      // the objective has one value, which every feasible point attains
	exactValue func(x []float64) float64 // nil for a signomial
	// centre and unit are the natural coordinates, in which f varies by about size.
	centre, unit []float64
	size         float64
	// inexact is the relative error of the coefficients of f.
	inexact      float64
	domainDegree int // the highest of the constraints
	// descents is how many of them one search can afford.
	descents int

	rng      *rand.Rand
	found    []*candidate // by value
	explored bool
	// unfathomed says that there is a well so far out that rounding hides its depth.
	unfathomed bool
	// followed is the value below which a point is worth following the valleys from.
	followed float64
}

func (h *hierarchy) newPool(ctx context.Context) (*pool, error) {
	if h.vars = h.plain().indeterminates(); h.signomial != nil {
		h.vars = h.signomial.Indeterminates()
	}
	h.box, h.bounded = h.plain().box(), h.signomial == nil && h.plain().bounded()
	place := map[poly.Var]int{}
	for i, v := range h.vars {
		place[v] = i
	}
	problem := local.Problem{Variables: len(h.vars), Objective: local.Polynomial(h.f, place)}
	if h.signomial != nil {
		problem.Objective = local.Signomial(*h.signomial, place)
	}
	terms, degree := problem.Objective.Len()+1, 0
	for _, c := range h.settings.domain {
		g := local.Polynomial(c.Poly(), place)
		degree = max(degree, c.Poly().Degree())
		if terms += 2 * g.Len(); c.Op == poly.EQ {
			problem.Equalities = append(problem.Equalities, g)
		} else {
			problem.Inequalities = append(problem.Inequalities, g)
		}
	}
	p := &pool{
		objective: problem.Objective, domainDegree: degree, descents: searchWork / terms,
		rng: rand.New(rand.NewPCG(1, 1)), followed: math.Inf(1),
	}
	if h.signomial == nil {
		p.exactValue, p.constant = h.exactValue, h.f.IsConst()
	}
	if h.signomial != nil || !h.f.Exact() {
		p.inexact = 8 * epsilon
	}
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

// exactValue evaluates f in rational numbers, and is infinite if they grow too long.
func (h *hierarchy) exactValue(x []float64) float64 {
	values := make([]poly.Poly, len(x))
	for i, v := range x {
		values[i] = poly.Const(exactly(v))
	}
	if value, err := h.f.Rational().Subs(poly.AsPolys(h.vars), values).Float(); err == nil {
		return value
	}
	return math.Inf(1)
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
	if ctx.Err() != nil || slices.ContainsFunc(start, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
		return nil
	}
	unitAt := func(x []float64) []float64 {
		unit := make([]float64, len(x))
		for i := range x {
			unit[i] = min(axes[i].scale, p.unit[i]+math.Abs(x[i]-p.centre[i]))
		}
		return unit
	}
	unit := unitAt(start)
	end := p.solver.Refine(ctx, start, unit)
	if finer := unitAt(end.X); end.Feasible && !p.solver.Feasible(end.X, finer) { // it has come in from far away
		end, unit = p.solver.Refine(ctx, end.X, finer), finer
	}
	if !end.Feasible {
		return nil
	}
	c := p.evaluated(end, unit)
	c.attained = p.constant || c.Settled && (c.Strict || p.distance(c.X, p.centre, p.unit) <= farUnits && !p.solver.Recedes(ctx, c.X, p.centre, p.unit))
	return c
}

// evaluated gives a feasible point as a candidate, with a value that can be relied on.
func (p *pool) evaluated(point local.Point, unit []float64) *candidate {
	if p.exactValue != nil && p.objective.Rounding(point.X) > 1e-14*max(math.Abs(point.Value), min(1, p.size)) {
		point.Value = p.exactValue(point.X)
	}
	return &candidate{Point: point, unit: unit}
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
	if !c.attained && c.Violation > 0 {
		c.Value += p.noise(c) // far out, being barely infeasible can be worth a lot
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

// lowestAttained gives the best of the points at which a descent came to rest, or nil.
func (p *pool) lowestAttained() *candidate {
	if near := p.within(0); len(near) > 0 {
		return near[0]
	}
	return nil
}

// runaway gives the best point if that is on its way to infinity, and better than
// every point at which a descent came to rest. Otherwise it gives nil.
func (p *pool) runaway() *candidate {
	best, rest := p.best(), p.lowestAttained()
	if best == nil || best.attained {
		return nil
	}
	if rest != nil && (p.distance(best.X, p.centre, p.unit) < 2*max(1, p.distance(rest.X, p.centre, p.unit)) ||
		rest.Value-best.Value <= p.noise(rest)+p.noise(best)) {
		return nil
	}
	return best
}

// plunges reports whether the points that run away have values far below any that
// the coefficients explain.
func (p *pool) plunges() bool {
	c := p.runaway()
	return c != nil && c.Value < p.objective.Value(p.centre)-1e6*p.size
}

// noise is the error in the value of c, with each coordinate in units of its own size.
func (p *pool) noise(c *candidate) float64 {
	own := make([]float64, len(c.X))
	for i, x := range c.X {
		own[i] = math.Abs(x)
	}
	return p.solver.Noise(c.X, own) + p.inexact*p.objective.Magnitude(c.X) + 4*epsilon*math.Abs(c.Value)
}

// bestAttained gives the best point that may be a minimiser, or nil.
func (p *pool) bestAttained() *candidate {
	if p.runaway() != nil {
		return nil
	}
	return p.lowestAttained()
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
