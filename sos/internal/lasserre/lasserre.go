// Package lasserre minimises a function by a hierarchy of relaxations. Each bounds it from
// below, and its moments suggest points that bound it from above.
package lasserre

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
	"github.com/gosos-lab/gosos/sos/internal/drive"
	"github.com/gosos-lab/gosos/sos/internal/falsify"
	"github.com/gosos-lab/gosos/sos/internal/gram"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/rational"
	"github.com/gosos-lab/gosos/sos/internal/relax"
	"github.com/gosos-lab/gosos/sos/internal/scale"
	"github.com/gosos-lab/gosos/sos/internal/standard"
	"github.com/gosos-lab/gosos/sos/internal/star"
	"github.com/gosos-lab/gosos/sos/internal/verify"
)

// The limits of a hierarchy whose order is not given.
const (
	extraOrders = 5
	uncutOrders = 2 // above the least, before an unbounded domain is cut
	maxSide     = 250
	maxRows     = 6000    // of a relaxation in one clique
	maxSize     = 300_000 // the Gram entries of any relaxation
)

// A Question asks for the least value of a polynomial F on a domain, or of a signomial.
type Question struct {
	F         poly.Poly
	Signomial *poly.Signomial
	Domain    problem.Domain
	problem.Shape
}

// ByLevel reports whether the relaxation has a level of SAGE, and no order.
func (q Question) ByLevel() bool {
	return q.Signomial != nil || q.Cone == problem.SAGE && len(q.Domain) == 0
}

// A Solver answers questions with one driver.
type Solver struct {
	*drive.Driver
	Sets    relax.Sets
	Verbose io.Writer // or nil
}

// An Order is what the relaxation of one order shows.
type Order struct {
	Order int
	Name  string // of that number
	verify.Bound
	*drive.Outcome
	// Condition says that the function is at least a level, which is maximised.
	Condition problem.Condition
	Ranks     []int
	Flat      bool // two ranks in turn are equal, and their atoms meet the bound
	Elapsed   time.Duration

	evidence verify.Minimum
	ends     []*candidate // of the descents from the atoms of flat moments
	partial  bool         // those atoms may not be all the minimisers
}

// A hierarchy is the state of the work on one question.
type hierarchy struct {
	Solver
	Question // in real variables
	// relaxed is the same, or the question as it was asked in complex variables or operators.
	relaxed    Question
	form       *star.RealForm // of complex variables
	operators  bool
	pool       *pool
	bounded    bool // the domain lies in a box
	orders     []*Order
	cut        *poly.Condition // added to the domain
	curve      *falsify.Curve
	sought     bool   // whether such a curve has been looked for
	stopReason string // why the orders stopped short
}

// Minimize solves one order after another until a point meets the bound. An error means that
// the question could not be attempted.
func (s Solver) Minimize(ctx context.Context, q Question) (*Result, error) {
	h := &hierarchy{Solver: s, Question: q}
	h.chooseForms()
	var err error
	if h.pool, err = newPool(ctx, h.Question); err == nil {
		h.bounded = q.Signomial == nil && scale.Enclose(h.Domain).Bounds(h.pool.vars)
		if h.operators {
			h.pool.withoutPoints(q.F)
		}
		if err = h.solveOrders(ctx, false); err == nil {
			h.solveRealForm(ctx)
			h.solveWithCut(ctx)
		}
	}
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	return h.result(ctx), nil
}

// span gives the first and the last order, or the level.
func (h *hierarchy) span() (first, last int) {
	switch least := max(1, h.relaxed.claim(poly.Poly{}, 0).LeastOrder()); {
	case h.ByLevel():
		return h.Level, h.Level
	case h.relaxed.Order > 0:
		return h.relaxed.Order, h.relaxed.Order
	case len(h.Domain) == 0 && !h.operators: // no higher order gives a better bound
		return least, least
	case h.starred():
		return least, least + starOrders
	default:
		return least, least + extraOrders
	}
}

// solveOrders solves the orders in turn. If it was not asked for, even the first must be small.
func (h *hierarchy) solveOrders(ctx context.Context, unasked bool) error {
	first, last := h.span()
	for order := first; order <= last; order++ {
		start := time.Now()
		relaxation, err := h.relax(ctx, order)
		if (order > first || unasked) && (err != nil || h.tooLarge(relaxation)) && ctx.Err() == nil {
			h.stopReason = fmt.Sprintf("order(%d) is too large to be tried unasked", order)
			return nil
		}
		if err != nil {
			return err
		}
		o, err := h.solve(ctx, order, relaxation, order < last || order > first)
		if err != nil {
			return err
		}
		h.orders, o.Elapsed = append(h.orders, o), time.Since(start)
		if h.judge(); h.settled() || ctx.Err() != nil || h.Quick || h.form != nil && h.starred() && h.stalled() {
			return nil
		}
		if order == first+uncutOrders && h.mayCut(ctx) {
			h.stopReason = fmt.Sprintf("on an unbounded domain the hierarchy stops %d orders above the least", uncutOrders)
			return nil
		}
		if order > first && o.Outcome.Status == moi.Inaccurate && (h.OverHierarchyBudget() || h.best() != o) {
			h.stopReason = "the hierarchy stops where inaccuracy holds it back"
			return nil
		}
	}
	if first < last {
		h.stopReason = fmt.Sprintf("the hierarchy stops %d orders above the least", last-first)
	}
	return nil
}

func (h *hierarchy) mayCut(ctx context.Context) bool {
	return h.cut == nil && !h.starred() && !h.bounded && len(h.Domain) > 0 && h.Order == 0 && h.Cone == problem.SOS && h.Dense() && h.pool.minimiser(ctx) != nil
}

// solveWithCut starts again where an unbounded domain has kept the bounds from converging. It
// adds that f is at most a little over the best value found, which no minimiser fails and which
// often bounds the domain, and the products of the inequalities.
func (h *hierarchy) solveWithCut(ctx context.Context) {
	const mostFactors = 5
	if !h.mayCut(ctx) || h.Quick || h.settled() || ctx.Err() != nil {
		return
	}
	best := h.pool.minimiser(ctx)
	step := scale.PowerOfTwo(max(math.Abs(best.Value), min(h.pool.size, 1)) / 4)
	other := *h
	other.orders, other.stopReason = nil, ""
	other.cut = &poly.Condition{Left: h.F, Op: poly.LE, Right: poly.Const(scale.Exactly(step * math.Ceil(best.Value/step+1)))}
	other.Domain = append(slices.Clip(h.Domain), *other.cut)
	other.Products = h.Products || len(h.Domain.Inequalities()) < mostFactors
	if other.relaxed = other.Question; other.solveOrders(ctx, false) != nil || len(other.orders) == 0 { // the first orders stand if these are too large
		return
	}
	if h.judge(); other.best().Bound.Value > h.best().Bound.Value || other.curve != nil {
		*h = other
	}
}

// relax gives the relaxation of an order: maximise t with f - t certified.
func (h *hierarchy) relax(ctx context.Context, order int) (*relax.Relaxation, error) {
	t := poly.Decision("t")
	p := &problem.Problem{Sense: moi.Maximize, Objective: t}
	if h.Signomial == nil {
		p.Conditions = append(p.Conditions, h.relaxed.claim(t, order))
		return relax.Build(ctx, p, h.Sets)
	}
	level, _ := t.Signomial() // it has no indeterminate
	difference, err := h.Signomial.Sub(level)
	if err != nil {
		return nil, err
	}
	p.Conditions = append(p.Conditions, &problem.Signomial{Statement: h.Signomial.GE(level), F: difference, Level: order})
	return relax.Build(ctx, p, h.Sets)
}

// claim says that the function is at least a level, by a certificate of an order.
func (q Question) claim(level poly.Poly, order int) *problem.ForAll {
	f := problem.NewForAll(poly.Condition{Left: q.F, Op: poly.GE, Right: level}, q.Domain, q.Shape)
	if len(q.Domain) > 0 || f.Star() {
		f.Order = order
	}
	return f
}

func (h *hierarchy) tooLarge(r *relax.Relaxation) bool {
	if len(r.Certificates) == 0 {
		return r.Program.Vars > maxSize/4
	}
	c := r.Certificates[0]
	kernel, image := c.Unknowns()
	return c.Map.Size() > maxSize || h.operators && kernel > maxOperatorRows || len(c.Plan.Cliques) == 1 && min(kernel, image) > maxRows ||
		slices.ContainsFunc(c.Map.Blocks, func(b *gram.Block) bool { return b.Side() > maxSide })
}

// solve drives one relaxation, and follows its moments to points. Without a bound it looks
// for the two reasons that there may be none at any order.
func (h *hierarchy) solve(ctx context.Context, order int, relaxation *relax.Relaxation, mayRaiseOrder bool) (o *Order, err error) {
	if h.Verbose != nil {
		fmt.Fprintf(h.Verbose, "%s %d\n", h.orderName(), order)
	}
	o = &Order{Order: order, Name: h.orderName(), Condition: relaxation.Problem.Conditions[0]}
	if h.form != nil && h.starred() {
		o.Name = "complex order"
	} else if h.form != nil {
		o.Name = "real order"
	}
	o.Outcome, err = h.Run(ctx, relaxation, &drive.Watch{Escapes: h.escapes, MayRaiseOrder: mayRaiseOrder, Lowest: func(ctx context.Context, r *relax.Relaxation, s *standard.Solution) float64 {
		if s.X != nil && s.Y != nil && h.operators {
			h.represent(ctx, o, r.Certificates[0], s.Y)
		} else if s.X != nil && s.Y != nil {
			h.extractPoints(ctx, o, r, s)
		}
		return h.pool.lowest(ctx)
	}})
	if err != nil {
		return nil, err
	}
	contradiction := Question{F: poly.Int(-1), Domain: h.relaxed.Domain, Shape: h.relaxed.Shape}.claim(poly.Poly{}, order)
	o.evidence = verify.Minimum{
		Relaxation: o.Verdict, Unit: o.Relaxation.Unit, RoundedDomain: contradiction.Rounded,
		Size: h.pool.size, Tolerance: h.Tolerance, Constant: h.relaxed.F.Coef(poly.Monomial{}).Float(),
	}
	if h.judgeOrder(ctx, o); o.Bound.Status != moi.Optimal {
		h.pool.explore(ctx, h.bounded)
	}
	if !math.IsInf(o.Bound.Value, -1) || ctx.Err() != nil {
		return o, nil
	}
	if !h.escapes(ctx) && len(h.relaxed.Domain) > 0 && math.IsInf(h.pool.lowest(ctx), 1) && !h.Quick {
		emptiness, err := relax.Build(ctx, &problem.Problem{Conditions: []problem.Condition{contradiction}}, h.Sets)
		if err != nil {
			return o, nil
		}
		outcome, err := h.Run(ctx, emptiness, nil)
		if err != nil {
			return nil, err
		}
		o.evidence.Emptiness = outcome.Verdict
	}
	return o, nil
}

// escapes looks, once, for a curve in the domain along which the function falls without end.
func (h *hierarchy) escapes(ctx context.Context) bool {
	if !h.sought && h.Signomial == nil && !h.bounded {
		h.pool.explore(ctx, false)
		h.curve, h.sought = falsify.Escape(ctx, falsify.NewClaim(h.F, h.Domain), h.pool.hints()), true
	}
	return h.curve != nil
}

func (h *hierarchy) judgeOrder(ctx context.Context, o *Order) {
	o.evidence.Lowest, o.evidence.Attained, o.evidence.Curve = h.pool.lowest(ctx), math.Inf(1), h.curve
	if best := h.pool.minimiser(ctx); best != nil {
		at := func(v poly.Var) float64 { return best.X[h.pool.place[v]] }
		o.evidence.Attained, o.evidence.Noise = best.Value, problem.Noise*algebra.Magnitude(problem.RoundedTerms(h.F), at)
		o.evidence.IllConditioned, o.evidence.WithinRounding = verify.IllConditioned(h.Domain, h.pool.place, rational.FromFloats(best.X), best.unit), best.withinRounding
	}
	o.Bound = o.evidence.Judge()
}

// judge asks for the verdict on each order, in the light of all the points found so far.
func (h *hierarchy) judge() {
	for _, o := range h.orders {
		h.judgeOrder(context.Background(), o) // checking a few points is never long
	}
}

// best gives the order that says most: one that is final, or the highest bound, or else the last.
func (h *hierarchy) best() *Order {
	best := h.orders[len(h.orders)-1]
	for _, o := range h.orders {
		if o.Bound.Status.Definite() || o.evidence.EmptyByRounding() {
			return o
		}
		if o.Bound.Value > best.Bound.Value {
			best = o
		}
	}
	return best
}

// settled reports whether no higher order could change the answer.
func (h *hierarchy) settled() bool {
	o := h.best()
	return o.Bound.Status.Definite() || o.evidence.EmptyByRounding() || o.Bound.Status == verify.Bounded && o.evidence.Meets(o.evidence.Lowest)
}

// orderName is "order" or "level".
func (q Question) orderName() string {
	if q.ByLevel() {
		return "level"
	}
	return "order"
}
