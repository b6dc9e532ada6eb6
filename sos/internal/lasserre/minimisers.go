package lasserre

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/moment"
	"github.com/gosos-lab/gosos/sos/internal/relax"
	"github.com/gosos-lab/gosos/sos/internal/standard"
	"github.com/gosos-lab/gosos/sos/internal/symmetry"
)

// maxPoints bounds the minimisers that are listed.
const maxPoints = 256

// tie is the difference of values within which points are equally good.
func (h *hierarchy) tie() float64 {
	const relative = 1e-8
	best := h.pool.within(0)
	if best == nil {
		return 0
	}
	return relative*min(h.pool.size, max(1, math.Abs(best[0].Value))) + h.pool.inexact*h.pool.objective.Magnitude(best[0].X)
}

// minimisers lists the points that meet the bound of o, with their images under the
// symmetries, and says if there may be others. Of a continuum it lists the most central point.
func (h *hierarchy) minimisers(ctx context.Context, o *Order) (points [][]float64, note string) {
	p, best := h.pool, h.pool.minimiser(context.WithoutCancel(ctx))
	optimal := slices.DeleteFunc(p.within(h.tie()), func(c *candidate) bool { return c != best && !(p.check(ctx, c) && o.evidence.Meets(c.Value)) })
	o.Flat = o.ends != nil && !slices.ContainsFunc(o.ends, func(c *candidate) bool {
		return c == nil || !slices.ContainsFunc(optimal, func(w *candidate) bool { return w == c || p.same(w, c) })
	})
	var continuum []*candidate
	if !o.Flat {
		continuum = h.continuum(ctx, optimal)
	}
	isolated := &pool{objective: p.objective, size: p.size}
	for _, c := range optimal {
		if !slices.Contains(continuum, c) {
			isolated.add(c)
		}
	}
	orbit, changes := slices.Clone(isolated.found), h.symmetries(o)
	for k := 0; k < len(orbit); k++ {
		for i := 0; i < len(changes) && len(orbit) < maxPoints; i++ {
			image := *orbit[k]
			image.X = changes[i].Move(image.X, p.place)
			if _, isNew := isolated.add(&image); isNew {
				orbit = append(orbit, &image)
			}
		}
	}
	if continuum != nil {
		orbit = append(orbit, slices.MinFunc(continuum, func(a, b *candidate) int {
			return int(math.Copysign(1, p.distance(a.X, p.centre, p.unit)-p.distance(b.X, p.centre, p.unit)))
		}))
	}
	for _, c := range orbit[:min(len(orbit), maxPoints)] {
		points = append(points, slices.Clone(c.X))
	}
	slices.SortStableFunc(points, func(a, b []float64) int { return moment.ComparePoints(a, b, 1e-7) })
	return points, completeness(o, len(points), len(p.vars), continuum != nil)
}

// continuum picks the points that are not isolated: a descent from nearby does not come back to
// them. Rounding can make such a point look strict, so beside one that is found all are tried.
func (h *hierarchy) continuum(ctx context.Context, optimal []*candidate) (found []*candidate) {
	const nudge, tries = 0.05, 2
	p := h.pool
	for _, strict := range []bool{false, true} {
		for k, c := range optimal {
			for try := 0; try < tries && c.Strict == strict && k <= 2*p.descents && (!strict || found != nil); try++ {
				start := slices.Clone(c.X)
				for i := range start {
					start[i] += math.Copysign(nudge*(1+p.rng.Float64()), p.rng.NormFloat64()) * c.unit[i]
				}
				end := p.descend(ctx, start, c.unit)
				if end != nil && end.Value <= c.Value+h.tie()/1e6+p.solver.Noise(c.X, c.unit) && p.distance(end.X, c.X, c.unit) > nudge/5 {
					found = append(found, c)
					break
				}
			}
		}
	}
	return found
}

// symmetries lists the sign changes, and the generators of any group that reduced the relaxation of o.
func (h *hierarchy) symmetries(o *Order) (all symmetry.Group) {
	for _, negated := range h.signChanges() {
		all = append(all, symmetry.Generator{})
		for _, x := range negated {
			all[len(all)-1][x] = symmetry.Literal{Var: x, Negated: true}
		}
	}
	if c := o.Relaxation.Certificate(o.Condition); c != nil {
		all = append(all, c.Source.Group()...)
	}
	return all
}

// signChanges lists sets of variables whose negation leaves the problem as it is.
func (h *hierarchy) signChanges() [][]poly.Var {
	if h.Signomial != nil {
		return nil
	}
	supports := basis.Problem{Support: algebra.Support(h.F)}
	for _, g := range h.Domain.Inequalities() {
		supports.Inequalities = append(supports.Inequalities, basis.WeightOf(g))
	}
	for _, g := range h.Domain.Equalities() {
		supports.Equalities = append(supports.Equalities, algebra.Support(g))
	}
	return basis.SignChanges(supports)
}

// hasEveryMinimiser reports whether flat moments with so many atoms must have an atom at every minimiser. Those
// of an interior-point method do, as they have the greatest rank possible. Those of a first-order method
// do if the Gram matrix, which vanishes at each minimiser, has no room for more.
func hasEveryMinimiser(ctx context.Context, c *relax.Certificate, s *standard.Solution, atoms int) bool {
	const zero = 1e-6                        // beside the largest eigenvalue
	if !s.FirstOrder || c.Reduction != nil { // reduced blocks do not tell the rank of the whole
		return !s.FirstOrder
	}
	team := dense.NewTeam(ctx, 0)
	defer team.Close()
	grams, _ := c.Matrices(s.X)
	var values []float64
	largest := 0.0
	for k, b := range c.Map.Blocks {
		if b.Source != basis.Main {
			continue
		}
		own := make([]float64, b.Side())
		if !team.Eigenvalues(grams[k], own) {
			return false
		}
		values, largest = append(values, own...), max(largest, own[len(own)-1])
	}
	for _, value := range values {
		if value <= zero*largest {
			atoms--
		}
	}
	return atoms >= 0
}

// completeness says whether a list of so many minimisers may lack some.
func completeness(o *Order, listed, vars int, continuum bool) string {
	switch {
	case continuum:
		return "the solutions are not isolated, so not all are listed"
	case listed >= maxPoints:
		return fmt.Sprintf("only %d solutions are listed", listed)
	case o.Flat && o.partial:
		return "the first-order method may have missed other solutions"
	case o.Flat:
		return ""
	case o.Ranks == nil && vars > 0:
		return "there may be other solutions"
	}
	return "the moments are not flat, so there may be other solutions"
}
