package lasserre

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/gram"
	"github.com/gosos-lab/gosos/sos/internal/local"
	"github.com/gosos-lab/gosos/sos/internal/moment"
	"github.com/gosos-lab/gosos/sos/internal/relax"
	"github.com/gosos-lab/gosos/sos/internal/scale"
	"github.com/gosos-lab/gosos/sos/internal/standard"
	"github.com/gosos-lab/gosos/sos/internal/star"
)

// guesses are the points that some moments suggest.
type guesses struct {
	atoms [][][]float64 // sets of guesses at all the minimisers, the likeliest first
	flat  bool          // atoms[0] comes from flat moments
	ranks []int
	draw  func(rng *rand.Rand, count int) []float64
	unit  []float64 // of the solver's coordinates
}

// extractPoints descends from the atoms of a solution's moments and from their mean. Unless those are
// all the minimisers, it then draws points that resemble the moments until they bring nothing new.
func (h *hierarchy) extractPoints(ctx context.Context, o *Order, r *relax.Relaxation, s *standard.Solution) {
	const patience, lost = 24, 6 // a descent that gets nowhere costs as much as several
	p, g := h.pool, guesses{unit: h.pool.unit}
	if c := r.Certificate(o.Condition); c != nil {
		g = p.readMoments(ctx, c, s.Y, h.form)
	} else {
		g.atoms, g.draw = p.readSAGE(&r.SAGE(o.Condition).ExponentialSum, s.Y)
	}
	var ends []*candidate
	complete := false
	for k, atoms := range g.atoms {
		if complete || k > 0 && len(atoms) > max(p.descents, 1) || !g.flat && len(atoms) > max(p.descents, 2) {
			continue
		}
		for _, atom := range atoms {
			end := h.refineAtom(ctx, atom, g.unit, k == 0 && g.flat)
			end, _ = p.add(end)
			if k == 0 && g.flat {
				ends = append(ends, end)
			}
		}
		best := p.within(h.tie())
		complete = k == 0 && g.flat && !slices.ContainsFunc(ends, func(c *candidate) bool { return !slices.Contains(best, c) || !c.Strict })
	}
	if g.flat || o.ends == nil {
		o.ends, o.Ranks, o.partial = ends, g.ranks, g.flat && !hasEveryMinimiser(ctx, r.Certificate(o.Condition), s, len(ends))
	}
	for count, idle := 0, 0; g.draw != nil && !complete && count < max(p.descents, 1) && idle < patience; count++ {
		c, isNew := p.add(p.descend(ctx, g.draw(p.rng, count), g.unit))
		if idle++; c == nil || !c.Settled {
			idle += lost
		} else if isNew && c.Strict && slices.Contains(p.within(h.tie()), c) {
			idle = 0
		}
	}
}

// refineAtom gives the candidate that an atom stands for, or nil. A descent can leave a narrow or a
// discrete domain, or a narrow valley, and then the point of the domain next to the atom is better.
// The atoms of flat moments are minimisers, however far out they are.
func (h *hierarchy) refineAtom(ctx context.Context, atom, unit []float64, flat bool) *candidate {
	const inPlace = 1e-6
	p := h.pool
	end := p.descend(ctx, atom, unit)
	if end == nil || moment.ComparePoints(end.X, atom, inPlace) != 0 && end.Value > p.objective.Value(atom) {
		near := &candidate{Point: local.Point{X: atom, Value: p.objective.Value(atom)}, unit: unit, attained: h.bounded}
		if h.Signomial == nil && p.check(ctx, near) && (end == nil || near.Value < end.Value-h.tie()) {
			end = near
		}
	}
	if end != nil && flat && moment.ComparePoints(end.X, atom, inPlace) == 0 {
		end.attained = end.attained || !p.solver.Recedes(ctx, end.X, p.centre, p.unit)
	}
	return end
}

func (p *pool) readMoments(ctx context.Context, c *relax.Certificate, y []*big.Rat, form *star.RealForm) (g guesses) {
	team := dense.NewTeam(ctx, 1)
	defer team.Close()
	l, vars, cliques, order := c.Measure(y), p.vars, c.Plan.Cliques, c.Plan.Order
	point := func(u []float64) []float64 { return c.Change.Point(p.vars, u) }
	if c.Algebra.Star { // it determines the real moments of half its order
		l, vars, cliques, order = realMoments(l, form), form.Reals(), [][]poly.Var{form.Reals()}, min((order+1)/2, maxRealOrder)
		point = func(u []float64) []float64 { return form.FixPhase(u, p.vars) }
	}
	for i, x := range p.vars {
		g.unit = append(g.unit, p.unit[i])
		if len(c.Change) > 0 {
			g.unit[i] = c.Change.Of(x).Unit.Float()
		}
	}
	if len(cliques) == 1 {
		for _, level := range moment.Levels(team, l, vars, order) {
			if level.Whole && !c.Algebra.Star {
				g.ranks = append(g.ranks, level.Rank)
			}
			var points [][]float64
			for _, atom := range level.Atoms {
				points = append(points, point(atom.Point))
			}
			if !g.flat && points != nil {
				g.atoms, g.flat = slices.Insert(g.atoms, 0, points), level.Flat
			}
		}
	}
	sampler := moment.NewSampler(team, l, vars, cliques, order)
	if g.atoms == nil {
		g.atoms = [][][]float64{{point(sampler.Mean)}}
	}
	g.draw = func(rng *rand.Rand, count int) []float64 {
		return point(sampler.Draw(rng, count%2 == 0))
	}
	return g
}

// readSAGE fits a point to the multipliers, which stand for exp(αᵢ·x) or for x^αᵢ.
func (p *pool) readSAGE(c *relax.ExponentialSum, y []*big.Rat) (atoms [][][]float64, draw func(*rand.Rand, int) []float64) {
	moments := c.Moments(y)
	logs, weights := make([]float64, len(moments)), make([]float64, len(moments))
	for i, v := range moments {
		weights[i] = v * c.Unscale(i, 1)
	}
	largest := gram.Norm(weights)
	for i, v := range moments {
		if v != 0 {
			logs[i], weights[i] = math.Log(math.Abs(v)), min(math.Abs(weights[i])/largest, 1e-3)
		}
	}
	guess := slices.Clone(p.centre)
	for k, x := range scale.Fit(c.Points(), logs, weights) {
		if c.Polynomial {
			x = math.Exp(x)
		}
		guess[p.place[c.Vars[k]]] = x
	}
	if c.Polynomial { // the multipliers give only the sizes
		draw = func(rng *rand.Rand, _ int) []float64 {
			x := slices.Clone(guess)
			for i := range x {
				x[i] *= float64(2*rng.IntN(2) - 1)
			}
			return x
		}
	}
	return [][][]float64{{guess}}, draw
}
