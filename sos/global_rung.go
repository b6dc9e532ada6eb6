package sos

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/gram"
	"github.com/gosos-lab/gosos/sos/internal/moment"
)

// A rung is one solve of the relaxation: maximise t with f - offset - t certified.
type rung struct {
	order      int
	focus      focus
	result     *Result
	constraint Constraint
	elapsed    time.Duration // of all the solves at this order
	solves     int           // at this order
	lenient    bool          // no more solves will be tried at this order
	empty      emptiness

	// The rest is read from the solution, if there is one.
	checks   bool    // the certificate multiplies out
	residual float64 // relative
	value    float64 // offset + t
	size     float64 // of the terms of f in the solver's coordinates
	gap      float64 // between the solver's two objectives
	slack    float64 // the effect of the residual on the moments, and at a point of their size
	worst    float64 // its greatest effect in the domain, or infinity if that is not known
	// slackAt gives the effect of the residual at a point.
	slackAt func(x []float64) float64
	slacks  map[*candidate]float64

	axes  []axis        // the solver's coordinates
	atoms [][][]float64 // sets of guesses at all the minimisers, the likeliest first
	ranks []int
	flat  bool // atoms[0] comes from flat moments
	// complete says that atoms[0] has proved to be all the minimisers.
	complete bool
	draw     func(rng *rand.Rand, count int) []float64
}

// A focus says where a relaxation is to be accurate.
type focus struct {
	retry  int
	offset float64 // is taken from f, so that a large constant costs no digits
	frame  frame   // nil leaves the coordinates to the program's own search
}

func (r *rung) stopped() bool {
	return r.result.Status == moi.Limit || r.result.Status == moi.Interrupted
}

// firstFocus takes away the value of f at the natural centre, if that is far more
// than f varies there.
func (h *hierarchy) firstFocus() focus {
	if value := h.pool.objective.Value(h.pool.centre); math.Abs(value) > 16*h.pool.size && !math.IsInf(value, 0) {
		return focus{offset: value}
	}
	return focus{}
}

// refocus centres the coordinates of r on the best points, and zooms in: first to
// the detail around them, and then by as much as leaves the highest terms in sight.
func (h *hierarchy) refocus(ctx context.Context, r *rung) focus {
	points := h.pool.anchors(r.slack + r.gap)
	if points == nil {
		points = h.pool.found[:1]
	}
	next := focus{retry: r.focus.retry + 1, offset: points[0].Value}
	if h.signomial != nil || h.settings.cone == SAGE {
		next.frame = h.sageFrame(points[0].X)
		return next
	}
	forAlls := r.result.attempt.forAlls
	if !forAlls[0].mayScale() {
		return next
	}
	next.frame = frame{}
	mayShift, detail := forAlls[0].mayShift(), h.detail(ctx, points[0])
	zoom := math.Exp2(-math.Ceil(8 / float64(max(forAlls[0].degree(), 2))))
	for i, x := range h.vars {
		lo, hi := math.Inf(1), math.Inf(-1)
		for _, p := range points {
			lo, hi = min(lo, p.X[i]), max(hi, p.X[i])
		}
		least := zoom * r.axes[i].scale
		if next.retry == 1 {
			least = min(r.axes[i].scale, 4*detail[i])
		}
		if mayShift(x) {
			scale := powerOfTwo(max((hi-lo)/2, least))
			next.frame.set(x, axis{math.Round(128*(lo+hi)/scale) * scale / 256, scale})
		} else {
			next.frame.set(x, axis{0, powerOfTwo(max(-lo, hi, least))})
		}
	}
	return next
}

// sageFrame moves x to the origin of a signomial, or to ±1 for a polynomial. Those
// are the changes of variable that keep the SAGE cone.
func (h *hierarchy) sageFrame(x []float64) frame {
	fr := frame{}
	for i, v := range h.vars {
		if h.signomial != nil {
			fr.set(v, axis{x[i], 1})
		} else {
			fr.set(v, axis{0, max(math.Abs(x[i]), h.pool.unit[i]/16)})
		}
	}
	return fr
}

// relaxation gives the program of an order for the function less offset.
func (h *hierarchy) relaxation(order int, offset float64) (_ Objective, c Constraint, err error) {
	t := poly.Decision("t")
	level, opts := t.Add(poly.Const(exactly(offset))), append(h.settings.pick(certificateOptions), h.extra...)
	if h.signomial != nil {
		right, _ := level.Signomial() // it has no indeterminate
		c, err = NewSignomialConstraint(h.signomial.GE(right), opts...)
		return Maximize(t), c, err
	}
	if len(h.settings.domain) > 0 && !h.settings.has(optionOrder) {
		opts = append(opts, Order(order))
	}
	s, err := parseOptions("", certificateOptions, opts)
	if err == nil { // not by NewConstraint, for which a constant f has no certificate
		c.parts, err = newForAllRelation(poly.Condition{Left: h.f, Op: poly.GE, Right: level}, s)
	}
	return Maximize(t), c, err
}

// solveOptions gives those of one solve: with the time that is left, and for a
// retry a tighter tolerance.
func (h *hierarchy) solveOptions(at focus) []Option {
	const tighter = 100
	s, tolerance := h.settings, h.settings.tolerance
	if at.retry > 0 {
		tolerance /= tighter
	}
	opts := append(s.pick(optionVerbose|optionSolver), Tolerance(tolerance))
	if s.timeLimit > 0 {
		opts = append(opts, TimeLimit(max(s.timeLimit-time.Since(h.start), time.Nanosecond)))
	}
	return opts
}

// relax solves the relaxation of an order.
func (h *hierarchy) relax(ctx context.Context, order int, at focus) (*rung, error) {
	objective, c, err := h.relaxation(order, at.offset)
	if err != nil {
		return nil, err
	}
	if w := h.settings.verbose; w != nil {
		fmt.Fprintf(w, "%s %d\n", h.orderName(), order)
	}
	r := &rung{order: order, focus: at, constraint: c, slacks: map[*candidate]float64{}}
	if at.frame == nil {
		r.result, err = Optimize(ctx, objective, []Constraint{c}, h.solveOptions(at)...)
	} else {
		r.result, err = optimizeIn(ctx, at.frame, objective, c, h.solveOptions(at))
	}
	if err != nil {
		return nil, err
	}
	h.solves += r.result.solves
	h.read(ctx, r)
	r.empty = h.judgeEmptiness(ctx, r)
	return r, nil
}

// optimizeIn is [Optimize] for one new for-all constraint, in the given coordinates alone.
func optimizeIn(ctx context.Context, fr frame, objective Objective, c Constraint, opts []Option) (*Result, error) {
	s, err := parseOptions("", solveOptions, opts)
	if err != nil {
		return nil, err
	}
	p, err := newProgram(objective, []Constraint{c}, s)
	if err != nil {
		return nil, err
	}
	run, err := newRunner(s)
	if err != nil {
		return nil, err
	}
	g := framing{}
	if sage, isSAGE := p.conditions[0].(*sageCondition); isSAGE {
		sage.frame = fr
	} else {
		g[p.forAlls[0]] = fr
	}
	a, err := (&search{program: p, runner: run}).try(ctx, g)
	if err != nil {
		return nil, err
	}
	return newResult(a, run.solves, time.Since(run.start)), nil
}

// relaxEmptiness bounds the constant 0, which shows an empty domain even where f
// has no certificate.
func (h *hierarchy) relaxEmptiness(ctx context.Context, order int) (*rung, error) {
	if len(h.settings.domain) == 0 {
		return nil, errors.ErrUnsupported
	}
	constant := *h
	constant.f = poly.Poly{}
	return constant.relax(ctx, order, focus{})
}

// affordable reports whether the order after that of r is within the limits of a climb.
func (h *hierarchy) affordable(ctx context.Context, r *rung) bool {
	objective, c, err := h.relaxation(r.order+1, 0)
	if err != nil {
		return false
	}
	p, err := newProgram(objective, []Constraint{c}, settings{})
	if err != nil {
		return false
	}
	if len(p.forAlls) == 0 {
		terms := len(p.conditions[0].polys())
		return terms*terms <= maxClimbSize/4
	}
	l, err := layOut(ctx, p.forAlls[0], p.framing[p.forAlls[0]], nil)
	if err != nil {
		return false
	}
	kernel, image := l.unknowns()
	tooWide := func(b *gram.Block) bool { return b.Side() > maxClimbSide }
	// An order that took many solves foretells as many at the next.
	rows := float64(min(kernel, image)) * math.Cbrt(float64(r.solves))
	return l.linear.Size() <= maxClimbSize && !slices.ContainsFunc(l.linear.Blocks, tooWide) &&
		(len(l.plan.Cliques) > 1 || rows <= maxClimbRows)
}

// read fills in what the solution of r says.
func (h *hierarchy) read(ctx context.Context, r *rung) {
	a := r.result.attempt
	r.value, r.size, r.axes = math.NaN(), h.pool.size, h.pool.axes()
	r.slack, r.worst = math.Inf(1), math.Inf(1)
	if a.x == nil || a.solution.Duals == nil {
		return
	}
	r.value = r.focus.offset + a.objectiveValue()
	r.gap = math.Abs(a.solution.Objective-a.solution.DualObjective) * a.objectiveUnit
	if p, isSAGE := a.placed[a.conditions[0]].(placedSAGE); isSAGE {
		h.readSAGE(r, p)
		return
	}
	c := a.certificates[a.forAlls[0]]
	r.residual, r.checks = c.relativeResidual(), c.complaint(h.settings.tolerance) == ""
	for i, x := range h.vars {
		if c.source.mayScale() || c.source.settings.basis == Chebyshev {
			r.axes[i] = c.frame.of(x)
		}
	}
	size := 0.0
	for _, t := range c.unreduced {
		if t.Monomial.Degree() > 0 {
			size = max(size, math.Abs(t.Coef))
		}
	}
	if size > 0 {
		r.size = size
	}
	r.slackAt = func(x []float64) float64 { return c.divisor * effect(c.residual, c.rowsAt(h.vars, x)) }
	h.readMoments(ctx, r, c)
	r.worst = h.worstEffect(ctx, c)
}

// effect estimates |r·y| for a y of about these sizes, and is at least the value
// at y itself.
func effect(r, y []float64) float64 {
	sum, squares := 0.0, 0.0
	for i := range r {
		if r[i] != 0 {
			sum, squares = sum+r[i]*y[i], squares+r[i]*y[i]*r[i]*y[i]
		}
	}
	return math.Abs(sum) + math.Sqrt(squares)
}

// rowsAt evaluates the basis element of each row at the point x.
func (c *certificate) rowsAt(vars []poly.Var, x []float64) []float64 {
	u := make(map[poly.Var]float64, len(vars))
	for i, v := range vars {
		u[v] = (x[i] - c.frame.of(v).centre) / c.frame.of(v).scale
	}
	values := slices.Repeat([]float64{1}, c.linear.Rows.Len())
	for row, m := range c.linear.Rows.Monomials {
		for _, f := range m.Factors() {
			if at := u[f.Var]; c.linear.Ring.Chebyshev[f.Var] {
				previous, current := 1.0, at
				for range f.Exp - 1 {
					previous, current = current, 2*at*current-previous
				}
				values[row] *= current
			} else {
				values[row] *= math.Pow(at, float64(f.Exp))
			}
		}
	}
	return values
}

// measure gives the moments of c with mass 1, in its frame.
func (c *certificate) measure() moment.Functional {
	mass, _ := c.moment(poly.Monomial{})
	return moment.Functional{Ring: c.linear.Ring, Moment: func(m poly.Monomial) (float64, bool) {
		y, known := c.moment(m)
		return y / mass, known && mass > 0
	}}
}

// fromFrame writes the point u of a frame in the user's coordinates.
func (f frame) fromFrame(vars []poly.Var, u []float64) []float64 {
	x := make([]float64, len(u))
	for i, v := range vars {
		x[i] = f.of(v).centre + f.of(v).scale*u[i]
	}
	return x
}

// readMoments turns the moments into guesses at the minimisers.
func (h *hierarchy) readMoments(ctx context.Context, r *rung, c *certificate) {
	team := dense.NewTeam(ctx, 1)
	defer team.Close()
	l := c.measure()
	if len(c.plan.Cliques) == 1 {
		for _, level := range moment.Levels(team, l, h.vars, c.plan.Order) {
			r.ranks = append(r.ranks, level.Rank)
			var points [][]float64
			for _, atom := range level.Atoms {
				points = append(points, c.frame.fromFrame(h.vars, atom.Point))
			}
			if !r.flat && points != nil {
				r.atoms, r.flat = slices.Insert(r.atoms, 0, points), level.Flat
			}
		}
	}
	sampler := moment.NewSampler(team, l, h.vars, c.plan.Cliques, c.plan.Order)
	typical := slices.Clone(sampler.Spread)
	for i, mean := range sampler.Mean {
		typical[i] = mean + math.Copysign(typical[i], mean)
	}
	r.slack = r.result.attempt.objectiveUnit*math.Abs(dense.Dot(c.residual, c.moments)) + r.slackAt(c.frame.fromFrame(h.vars, typical))
	if r.atoms == nil {
		r.atoms = [][][]float64{{c.frame.fromFrame(h.vars, sampler.Mean)}}
	}
	r.draw = func(rng *rand.Rand, count int) []float64 {
		return c.frame.fromFrame(h.vars, sampler.Draw(rng, count%2 == 0))
	}
}

// readSAGE reads the dual, whose entry i stands for exp(αᵢ·x), or for x^αᵢ.
func (h *hierarchy) readSAGE(r *rung, p placedSAGE) {
	a, claim := r.result.attempt, p.source.claims[0]
	y := a.solution.Duals[p.index]
	_, residual, err := p.summands(a.x, a.solution.Witnesses[p.index])
	r.residual = residual
	r.checks = err == nil && residual <= trustSlack*h.settings.tolerance && a.solution.Errors.Primal <= checkSlack*h.settings.tolerance
	logs, weights := make([]float64, len(y)), make([]float64, len(y))
	squares := 0.0
	for i, v := range y {
		if squares += v * v; v != 0 {
			logs[i], weights[i] = math.Log(math.Abs(v)), min(math.Abs(v)/gram.Norm(y), 1e-3)
		}
	}
	r.slack = a.objectiveUnit * a.solution.Errors.Primal * math.Sqrt(squares)
	if math.IsNaN(r.gap) {
		r.gap = 0
	}
	fitted, _ := claim.fit(logs, weights)
	guess := slices.Clone(h.pool.centre)
	for k, v := range claim.vars {
		i := slices.Index(h.vars, v)
		if guess[i] = fitted[k] + p.shift[k]; claim.isPolynomial {
			guess[i] = math.Exp(guess[i])
		}
	}
	r.atoms = [][][]float64{{guess}}
	if claim.isPolynomial { // the dual gives only the sizes
		r.draw = func(rng *rand.Rand, _ int) []float64 {
			x := slices.Clone(guess)
			for i := range x {
				x[i] *= float64(2*rng.IntN(2) - 1)
			}
			return x
		}
	}
}
