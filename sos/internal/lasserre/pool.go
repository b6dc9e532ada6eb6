package lasserre

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/gns"
	"github.com/gosos-lab/gosos/sos/internal/local"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/relax"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

const (
	// searchWork is the number of terms, over all descents, that one search beyond the atoms
	// may take on.
	searchWork = 3000
	// farUnits is how far from the centre a minimiser must be strict to be believed. Beyond it,
	// a descent that should run on for ever is stalled by rounding.
	farUnits = 1000
	// nearUnits is how far apart two descents to one flat minimiser can end.
	nearUnits = 2e-2
	epsilon   = 0x1p-52
)

// A candidate is a point at which a descent ended, feasible as far as float64 can tell.
type candidate struct {
	local.Point
	unit     []float64
	attained bool       // it is not on its way to infinity
	checked  bool       // it has passed the verifier, and Value is exact
	model    *gns.Model // in place of a point, for operators
	// withinRounding says that it is in the domain only to the rounding of the domain's coefficients.
	withinRounding bool
}

// A pool holds the candidates of one question.
type pool struct {
	Question
	vars      []poly.Var
	place     map[poly.Var]int
	solver    *local.Solver
	objective *local.Function
	// centre and unit are the natural coordinates, in which f varies by about size.
	centre, unit []float64
	size         float64
	inexact      float64 // the relative error of the coefficients of f
	descents     int     // that one search can afford
	rng          *rand.Rand
	found        []*candidate // by value
	explored     bool
}

func newPool(ctx context.Context, q Question) (_ *pool, err error) {
	p := &pool{Question: q, place: map[poly.Var]int{}, rng: rand.New(rand.NewPCG(1, 1))}
	whole := problem.NewForAll(poly.Condition{Left: q.F, Op: poly.GE, Right: poly.Decision("t")}, q.Domain, problem.Shape{})
	p.vars = whole.Indeterminates()
	if q.Signomial != nil {
		p.vars = q.Signomial.Indeterminates()
	}
	for i, v := range p.vars {
		p.place[v] = i
	}
	p.objective = local.Polynomial(q.F, p.place)
	if q.Signomial != nil {
		p.objective = local.Signomial(*q.Signomial, p.place)
	}
	descent, terms := local.Problem{Variables: len(p.vars), Objective: p.objective}, p.objective.Len()+1
	p.Domain = slices.Clone(q.Domain)
	for k, c := range p.Domain {
		if h := problem.Slack(c); c.Op == poly.EQ && h.Len() == 1 && len(h.Indeterminates()) == 1 { // a power has no slope at its zero
			c = poly.Condition{Left: h.Indeterminates()[0].Poly(), Op: poly.EQ}
			p.Domain[k] = c
		}
		g := local.Polynomial(problem.Slack(c), p.place)
		if terms += 2 * g.Len(); c.Op == poly.EQ {
			descent.Equalities = append(descent.Equalities, g)
		} else {
			descent.Inequalities = append(descent.Inequalities, g)
		}
	}
	p.descents = searchWork / terms
	if q.Signomial != nil || whole.Rounded {
		p.inexact = 8 * epsilon
	}
	if err := p.naturalCoordinates(ctx, whole); err != nil {
		return nil, err
	}
	if !(p.size > 0) || math.IsInf(p.size, 0) {
		p.size = 1
	}
	p.solver, err = local.NewSolver(ctx, descent)
	return p, err
}

func (p *pool) naturalCoordinates(ctx context.Context, whole *problem.ForAll) error {
	if p.Signomial != nil {
		sum := relax.SignomialSum(*p.Signomial)
		p.centre, p.unit = sum.Balance(), make([]float64, len(p.vars))
		for i := range p.unit {
			for _, alpha := range sum.Exponents {
				p.unit[i] = max(p.unit[i], math.Abs(alpha[i].Float()))
			}
			p.unit[i] = 1 / p.unit[i]
		}
		p.size = p.objective.Magnitude(p.centre)
		return nil
	}
	natural := scale.Choose(ctx, []*problem.ForAll{whole})[0]
	for _, x := range p.vars {
		p.centre, p.unit = append(p.centre, natural.Of(x).Centre.Float()), append(p.unit, natural.Of(x).Unit.Float())
	}
	changed, err := natural.Apply(ctx, p.F.Rational())
	for _, t := range changed.Terms() {
		if t.Monomial.Degree() > 0 {
			p.size = max(p.size, math.Abs(t.Coef.Float()))
		}
	}
	return err
}

// descend refines start, which was guessed in these units, and gives the candidate that it ends
// at, or nil.
func (p *pool) descend(ctx context.Context, start, guessed []float64) *candidate {
	if ctx.Err() != nil || slices.ContainsFunc(start, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
		return nil
	}
	unitAt := func(x []float64) []float64 {
		unit := make([]float64, len(x))
		for i := range x {
			unit[i] = min(guessed[i], p.unit[i]+math.Abs(x[i]-p.centre[i]))
		}
		return unit
	}
	unit := unitAt(start)
	end := p.solver.Refine(ctx, start, unit)
	if finer := unitAt(end.X); end.Feasible && !p.solver.Feasible(end.X, finer) { // it has come in from far away
		end, unit = p.solver.Refine(ctx, end.X, finer), finer
	}
	if !end.Feasible || math.IsNaN(end.Value) {
		return nil
	}
	if noise := p.inexact * p.objective.Magnitude(end.X); noise > math.Abs(end.Value) && noise > 1e-8*p.size {
		return nil // so far out that its value is only the rounding of the coefficients
	}
	c := &candidate{Point: end, unit: unit}
	c.attained = p.Signomial == nil && p.F.IsConst() || c.Settled && (c.Strict || p.isAttained(ctx, c))
	return c
}

// isAttained reports whether a descent that has settled without a strict minimiser is not on its way
// to infinity. The test is slow, so a neighbour's answer stands for it.
func (p *pool) isAttained(ctx context.Context, c *candidate) bool {
	for _, old := range p.found {
		if old.Settled && p.distance(old.X, c.X, c.unit) <= nearUnits {
			return old.attained
		}
	}
	return p.distance(c.X, p.centre, p.unit) <= farUnits && !p.solver.Recedes(ctx, c.X, p.centre, p.unit)
}

// explore descends, once, from random points near and far. They stand in for moments where a
// relaxation has none, or where its own lead nowhere.
func (p *pool) explore(ctx context.Context, bounded bool) {
	if p.explored {
		return
	}
	p.explored = true
	radii := []float64{1e3, 1, 1, 30, 1e6, 1, 1, 1e3, 30, 0.1, 1e6, 1, 1e3, 3, 3, 30}
	for _, radius := range radii[:min(len(radii), max(p.descents/2, 1))] {
		if bounded || p.Signomial != nil {
			radius = min(radius, 1) + math.Log10(max(radius, 1))
		}
		start := slices.Clone(p.centre)
		for i := range start {
			start[i] += radius * p.unit[i] * p.rng.NormFloat64() / 2
		}
		c := p.descend(ctx, start, p.unit)
		if c != nil && c.Settled { // penalties that suit a far start are too weak for where it ends
			c = p.descend(ctx, c.X, p.unit)
		}
		p.add(c)
	}
}

func (p *pool) distance(x, y, unit []float64) (d float64) {
	for i := range x {
		d = max(d, math.Abs(x[i]-y[i])/unit[i])
	}
	return d
}

// add keeps c, or the better of it and a point that is the same but for the error of refinement.
// It gives the one kept, and whether it is new.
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
	p.found = append(p.found, c)
	p.sort()
	return c, same < 0
}

func (p *pool) sort() {
	slices.SortStableFunc(p.found, func(a, b *candidate) int { return cmp.Compare(a.Value, b.Value) })
}

// same reports whether two descents ended at one minimiser. They can end well apart if it is
// flat, but then there is no ridge between them.
func (p *pool) same(a, b *candidate) bool {
	d := p.distance(a.X, b.X, b.unit)
	if a.attained != b.attained || d > nearUnits || d <= 1e-7 || a.Strict && b.Strict {
		return a.attained == b.attained && d <= 1e-7
	}
	middle := make([]float64, len(a.X))
	for i := range middle {
		middle[i] = (a.X[i] + b.X[i]) / 2
	}
	return math.Abs(p.objective.Value(middle)-a.Value)+math.Abs(a.Value-b.Value) <= 1e-9*min(p.size, max(1, math.Abs(a.Value)))
}

// first gives the lowest of the chosen candidates that passes the verifier, or nil. Those that
// fail are dropped.
func (p *pool) first(ctx context.Context, chosen func(*candidate) bool) *candidate {
	for {
		i := slices.IndexFunc(p.found, chosen)
		if i < 0 {
			return nil
		}
		if c := p.found[i]; c.checked {
			return c
		} else if !p.check(ctx, c) {
			p.found = slices.Delete(p.found, i, i+1)
		}
		p.sort()
	}
}

// lowest is the least value at a point of the domain, or +Inf.
func (p *pool) lowest(ctx context.Context) float64 {
	if c := p.first(ctx, func(*candidate) bool { return true }); c != nil {
		return c.Value
	}
	return math.Inf(1)
}

// minimiser gives the best point at which a descent came to rest, unless better ones run off to
// infinity. It may be nil.
func (p *pool) minimiser(ctx context.Context) *candidate {
	c := p.first(ctx, func(c *candidate) bool { return c.attained })
	if p.lowest(ctx); p.diverging() != nil {
		return nil
	}
	return c
}

// diverging gives the best point if that is on its way to infinity, and better than every point
// at which a descent came to rest. Otherwise it gives nil.
func (p *pool) diverging() *candidate {
	if len(p.found) == 0 || p.found[0].attained {
		return nil
	}
	best, rest := p.found[0], p.within(0)
	if rest != nil && (p.distance(best.X, p.centre, p.unit) < 2*max(1, p.distance(rest[0].X, p.centre, p.unit)) ||
		rest[0].Value-best.Value <= p.noise(rest[0])+p.noise(best)) {
		return nil
	}
	return best
}

// noise is the error in the value of c, with each coordinate in units of its own size.
func (p *pool) noise(c *candidate) float64 {
	own := make([]float64, len(c.X))
	for i, x := range c.X {
		own[i] = math.Abs(x)
	}
	return p.solver.Noise(c.X, own) + p.inexact*p.objective.Magnitude(c.X) + 4*epsilon*math.Abs(c.Value)
}

// rounding is the size below which the value at c is only the rounding of its coordinates.
func (p *pool) rounding(c *candidate) float64 {
	return min(16*epsilon*p.objective.Magnitude(c.X), 1e-8*min(1, p.size))
}

// within lists the attained points whose value is within a margin of the best of them.
func (p *pool) within(margin float64) (near []*candidate) {
	for _, c := range p.found {
		if c.attained && (near == nil || c.Value <= near[0].Value+margin) {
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
