package sos

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/escape"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// The limits of a climb.
const (
	maxExtraOrders = 5
	maxClimbSide   = 250
	maxClimbRows   = 6000    // of a relaxation in one clique
	maxClimbSize   = 300_000 // the Gram entries of any relaxation
)

// A hierarchy minimises a polynomial f, or a signomial, by a sequence of relaxations.
type hierarchy struct {
	settings  settings
	f         poly.Poly
	signomial *poly.Signomial

	// extra are options of the certificate that the user did not give.
	extra []Option

	start   time.Time
	vars    []poly.Var
	box     scale.Box // around the domain
	bounded bool      // the box has an end on every side
	solves  int       // so far, at all orders
	pool    *pool
	rungs   []*rung // the one kept at each order
	escape  string  // a curve along which f falls without end
	sought  bool    // whether such a curve has been looked for
	ending  string  // why the climb stopped short
}

// solve fills in r.
func (h *hierarchy) solve(ctx context.Context, r *GlobalResult) (*GlobalResult, error) {
	h.start = time.Now()
	err := h.climb(ctx)
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	h.report(r, ctx.Err() != nil)
	return r, nil
}

func (h *hierarchy) climb(ctx context.Context) (err error) {
	if h.pool, err = h.newPool(ctx); err != nil {
		return err
	}
	if err := h.ascend(ctx); err != nil {
		return err
	}
	return h.ascendWithCut(ctx)
}

// ascendWithCut climbs again where an unbounded domain has kept the bounds from
// converging. It adds that f is at most a little over the best value found, which no
// minimiser fails and which often bounds the domain, and the products of the inequalities.
func (h *hierarchy) ascendWithCut(ctx context.Context) error {
	const mostFactors = 5
	s, best := h.settings, h.pool.bestAttained()
	if best == nil || h.bounded || len(s.domain) == 0 || s.has(optionOrder) || s.cone != SOS || s.sparsity != Dense ||
		h.settled() || h.rungs[len(h.rungs)-1].stopped() || ctx.Err() != nil {
		return nil
	}
	step := powerOfTwo(max(math.Abs(best.Value), min(h.pool.size, 1)) / 4)
	cut := *h
	cut.rungs, cut.ending = nil, ""
	cut.extra = []Option{On(h.f.LE(poly.Const(exactly(step * math.Ceil(best.Value/step+1)))))}
	if !s.products && len(s.inequalities()) < mostFactors {
		cut.extra = append(cut.extra, Products())
	}
	err := cut.ascend(ctx)
	h.escape, h.sought = cut.escape, cut.sought
	if r, old := cut.bestRung(), h.bestRung(); err == nil && r != nil && (old == nil || h.improves(r, old)) {
		*h = cut
	}
	return ctx.Err() // the first climb stands if this one is too large
}

// ascend solves one order after another, until that is no more use.
func (h *hierarchy) ascend(ctx context.Context) error {
	first, last := h.orders()
	for order := first; ; order++ {
		r, err := h.solveOrder(ctx, order)
		if err != nil {
			return err
		}
		h.rungs = append(h.rungs, r)
		switch {
		case h.settled() || r.stopped() || ctx.Err() != nil || first == last:
		case order == last:
			h.ending = fmt.Sprintf("the climb stops %d orders above the least", maxExtraOrders)
		case len(h.rungs) > 1 && h.inaccurate(r) && h.inaccurate(h.rungs[len(h.rungs)-2]):
			h.ending = "the climb stops where two orders in turn are held back by their accuracy"
		case !h.affordable(ctx, r):
			h.ending = fmt.Sprintf("order(%d) is too large to be tried unasked", order+1)
		default:
			continue
		}
		return nil
	}
}

// byLevel reports whether the relaxation has a level of SAGE, and no order.
func (h *hierarchy) byLevel() bool {
	return h.signomial != nil || h.settings.cone == SAGE && len(h.settings.domain) == 0
}

// orders gives the range of the climb, or the level.
func (h *hierarchy) orders() (first, last int) {
	s := h.settings
	switch least := max(1, h.plain().leastOrder()); {
	case h.byLevel():
		return s.level, s.level
	case s.has(optionOrder):
		return s.order, s.order
	case len(s.domain) == 0:
		return least, least
	default:
		return least, least + maxExtraOrders
	}
}

// plain gives the condition f ≥ t on the domain, with no other option.
func (h *hierarchy) plain() *forAll {
	return &forAll{entries: []entry{{p: h.f.Sub(poly.Decision("t"))}}, settings: settings{domain: h.settings.domain}}
}

// settled reports whether no higher order could change the answer.
func (h *hierarchy) settled() bool {
	r := h.bestRung()
	return h.escape != "" || h.statusOf(h.rungs[len(h.rungs)-1]) == moi.Infeasible ||
		r != nil && (h.statusOf(r) == moi.Optimal || h.meets(r, h.pool.runaway()))
}

// inTime gives a context that ends at the time limit.
func (h *hierarchy) inTime(ctx context.Context) (context.Context, context.CancelFunc) {
	if limit := h.settings.timeLimit; limit > 0 {
		return context.WithDeadline(ctx, h.start.Add(limit))
	}
	return ctx, func() {}
}

// solveOrder solves the relaxation of one order, and again in other coordinates
// for as long as only its accuracy keeps a point from meeting the bound.
func (h *hierarchy) solveOrder(ctx context.Context, order int) (*rung, error) {
	const maxRetries = 4
	start, solves := time.Now(), h.solves
	best, err := h.relax(ctx, order, h.firstFocus())
	if err != nil {
		return nil, err
	}
	h.findPoints(ctx, best)
	for latest, failures := best, 0; latest.focus.retry < maxRetries && failures < 2 && h.needsRetry(ctx, best); {
		at := h.refocus(ctx, latest)
		if at.retry > 1 && maps.Equal(at.frame, latest.focus.frame) {
			break
		}
		if latest, err = h.relax(ctx, order, at); err != nil {
			break // other coordinates may be larger, or out of range
		}
		h.findPoints(ctx, latest)
		if h.improves(latest, best) {
			best, failures = latest, 0
		} else {
			failures++
		}
	}
	best.lenient = true
	if status := h.statusOf(best); (status == NoBound || status == moi.Inaccurate) && !h.unbounded(ctx) && h.pool.bestAttained() == nil && best.empty == notEmpty {
		if empty, err := h.relaxEmptiness(ctx, order); err == nil && h.statusOf(empty) == moi.Infeasible {
			best = empty
		}
	}
	best.elapsed, best.solves = time.Since(start), h.solves-solves
	return best, nil
}

// inaccurate reports whether r says less than its relaxation does.
func (h *hierarchy) inaccurate(r *rung) bool {
	switch h.statusOf(r) {
	case NoBound:
		return r.result.Status != moi.Infeasible
	case Bounded:
		best := h.pool.best()
		return !h.trusted(r) || best != nil && best.Value-h.boundOf(r) <= 4*(h.slackOf(r)+r.gap)
	}
	return h.statusOf(r) == moi.Inaccurate
}

// needsRetry reports whether r may be held back by its accuracy alone.
func (h *hierarchy) needsRetry(ctx context.Context, r *rung) bool {
	point := h.pool.best()
	if point == nil || r.stopped() || ctx.Err() != nil {
		return false
	}
	switch status := h.statusOf(r); {
	case status == moi.Inaccurate || status == Bounded && !h.trusted(r):
		return !h.unbounded(ctx)
	case status == Bounded:
		return h.pool.bestAttained() != nil && point.Value-h.boundOf(r) <= 100*(h.slackOf(r)+r.gap)
	}
	return false
}

// improves reports whether a says more than b, at the same order.
func (h *hierarchy) improves(a, b *rung) bool {
	statusA, statusB := h.statusOf(a), h.statusOf(b)
	if statusA == Bounded && statusB == Bounded {
		return h.boundOf(a) > h.boundOf(b)
	}
	if statusA == moi.Inaccurate && statusB == moi.Inaccurate {
		return h.slackOf(a) < h.slackOf(b)
	}
	order := []moi.Status{moi.Inaccurate, NoBound, Bounded, moi.Optimal, moi.Infeasible}
	return slices.Index(order, statusA) > slices.Index(order, statusB)
}

// unbounded looks, once, for a curve in the domain along which f falls without end.
func (h *hierarchy) unbounded(ctx context.Context) bool {
	if s := h.settings; !h.sought && h.signomial == nil && !h.bounded {
		h.sought = true
		problem := escape.Problem{Vars: h.vars, Objective: h.f, Inequalities: s.inequalities(), Equalities: s.equalities()}
		if curve, found := escape.Find(ctx, problem, h.pool.hints()); found {
			h.escape = curve.String()
		}
	}
	return h.escape != ""
}

// bestRung gives the one with the highest bound that can be trusted, or nil.
func (h *hierarchy) bestRung() (best *rung) {
	for _, r := range h.rungs {
		switch status := h.statusOf(r); {
		case status == moi.Optimal:
			return r
		case status == Bounded && (best == nil || h.boundOf(r) >= h.boundOf(best)):
			best = r
		}
	}
	return best
}

// report writes the outcome into out, in the sense that the user asked for.
func (h *hierarchy) report(out *GlobalResult, interrupted bool) {
	sign := out.sign()
	out.hierarchy, out.Vars, out.Elapsed = h, poly.AsPolys(h.vars), time.Since(h.start)
	out.Status, out.Bound, out.Value = moi.Interrupted, math.Inf(-int(sign)), math.NaN()
	if len(h.rungs) == 0 {
		return
	}
	for _, r := range h.rungs {
		out.Orders = append(out.Orders, OrderBound{r.order, h.statusOf(r), sign*h.boundOf(r) + 0, r.ranks, r.flat, r.elapsed})
	}
	last := h.rungs[len(h.rungs)-1]
	if out.rung = h.bestRung(); out.rung == nil || h.statusOf(last) == moi.Infeasible {
		out.rung = last
	}
	out.Status, out.Bound, out.Order = h.statusOf(out.rung), sign*h.boundOf(out.rung)+0, out.rung.order
	out.Residual = out.rung.residual
	if point := h.pool.bestAttained(); point != nil && h.escape == "" && out.Status != moi.Infeasible {
		out.Value, out.Best = sign*point.Value+0, slices.Clone(point.X)
	}
	switch {
	case h.escape != "":
		out.Status = moi.Unbounded
	case out.Status == moi.Optimal:
		out.Points = h.minimisers(out.rung)
		out.Best = slices.Clone(out.Points[0])
	case out.Status == moi.Infeasible:
	case interrupted:
		out.Status = moi.Interrupted
	case last.stopped():
		out.Status = moi.Limit
	}
	out.Message = h.message(out)
}
