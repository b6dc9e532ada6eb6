package sos

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/gram"
	"github.com/gosos-lab/gosos/sos/internal/ring"
)

const (
	// verdictTolerance is the default for a verdict, which is often on the boundary.
	verdictTolerance = 1e-9
	// finestTolerance is asked of the solver when its last digits matter.
	finestTolerance = 1e-12
	// rounding is the relative residual that counts as none.
	rounding = 1e-13
	// definite is the margin above which a polynomial is clearly inside the cone.
	definite = 1e-5
	// verdictWork bounds one step of the repair of a singular Gram matrix.
	verdictWork = 1e11
)

// IsSOS decides whether p is a sum of squares or, with [On], whether it has a
// certificate of the given order on that domain. It takes the options of
// [NewConstraint] and of [Optimize].
//
// It maximises the margin t for which p - t·Σ bᵢ² is a sum of squares in the basis
// b. It says yes only with squares that add up to p to rounding, and no only with
// a functional that is nonnegative on squares and negative on p. Otherwise the
// verdict is not Decided. Scaling p or its variables changes nothing.
func IsSOS(ctx context.Context, p poly.Poly, opts ...Option) (*Verdict, error) {
	s, err := parseOptions("issos", certificateOptions|solveOptions, opts)
	if err != nil {
		return nil, err
	}
	if err := p.Err(); err != nil {
		return nil, err
	}
	if unknowns := p.Decisions(); len(unknowns) > 0 {
		return nil, fmt.Errorf("the polynomial has the decision variable %s: use optimize to look for its value", unknowns[0])
	}
	if s.products && !s.has(optionOn) {
		return nil, errProductsAlone
	}
	if s.cone == SAGE {
		return isSAGE(ctx, p, s)
	}
	if !s.has(optionTolerance) {
		s.tolerance = verdictTolerance
	}
	run, err := newRunner(s)
	if err != nil {
		return nil, err
	}
	v := &Verdict{Polynomial: p, settings: s}
	if err := v.search(ctx, s, run); err != nil {
		return nil, err
	}
	if !v.Decided && !s.has(optionTolerance) {
		run.settings.tolerance = finestTolerance
		err = v.search(ctx, s, run)
	}
	if err == nil && !v.Decided && v.result.attempt.highInPowers() {
		err = v.search(ctx, s.inChebyshev(), run)
	}
	if err == nil {
		err = v.checkExactly(ctx)
	}
	if err == nil && v.OK && v.Gram.Rank() < len(v.Gram.Basis) {
		err = v.checkWithoutConstant(ctx)
	}
	if err != nil {
		return nil, err
	}
	return v, nil
}

// search solves the margin program in one framing after another, until one decides.
func (v *Verdict) search(ctx context.Context, s settings, run *runner) error {
	program, err := marginProgram(v.Polynomial, s)
	if err != nil {
		return err
	}
	search := &search{program: program, runner: run}
	for _, g := range []framing{program.framing, program.framing.widened(), program.framing.unscaled()} {
		if err := v.zoom(ctx, search, g); err != nil || v.Decided || v.result.attempt.final() {
			return err
		}
	}
	return nil
}

// zoom decides in one framing. On the boundary, where the moments sit at a zero of
// the polynomial, it looks again around that point: what is rounding beside the
// coefficients of (x - 1000)⁴ - 1 is not beside those of u⁴ - 1.
func (v *Verdict) zoom(ctx context.Context, s *search, g framing) error {
	const mostRows = 500
	for range maxRefocus {
		a, err := s.try(ctx, g)
		if err != nil || a == nil {
			return cmp.Or(ctx.Err(), err)
		}
		next := Verdict{Polynomial: v.Polynomial, settings: v.settings, result: newResult(a, s.runner.solves, time.Since(s.runner.start))}
		if next.decide(ctx, a); v.result == nil || next.Decided && !(v.OK && next.OK) {
			*v = next
		}
		c := a.certificates[a.forAlls[0]]
		if v.Decided && !v.OK || a.x == nil || a.objectiveValue() > definite || !v.Polynomial.Exact() || c.linear.Rows.Len() > mostRows {
			break
		}
		mass, _ := c.moment(poly.Monomial{})
		if g = (framing{c.source: c.refocused()}); !g[c.source].shifted() || mass < definite*gram.Norm(c.moments) {
			break
		}
	}
	return ctx.Err()
}

// checkWithoutConstant overturns a yes that was owed to a large constant term. Motzkin's
// polynomial plus 10⁶ is within rounding of a sum of squares, but no constant makes it one.
func (v *Verdict) checkWithoutConstant(ctx context.Context) error {
	p, s := v.Polynomial, v.settings
	constant := p.Coef(poly.Monomial{})
	if s.has(optionOn) || s.cone != SOS || !p.Exact() || p.Len() > fewCoefficients || constant.Float() <= varying(p).Norm() {
		return nil
	}
	least := poly.Decision("constant")
	c, err := NewConstraint(p.Sub(poly.Const(constant)).Add(least).GE(poly.Poly{}))
	if err != nil {
		return err
	}
	r, err := Optimize(ctx, Minimize(least), []Constraint{c}, s.pick(optionSolver|optionTimeLimit)...)
	switch {
	case err != nil:
		return err
	case r.Status == moi.Infeasible:
		v.sayNo("it is not one with any constant term")
	case r.Status == moi.Inaccurate && r.Objective < constant.Float()/2:
		v.sayNo("it is within rounding of one, but perhaps only because its constant term is so large")
		v.Decided = false
	}
	return ctx.Err()
}

// marginProgram gives the program that maximises the margin of p.
func marginProgram(p poly.Poly, s settings) (*program, error) {
	t := poly.Decision("margin")
	f := &forAll{statement: p.GE(poly.Poly{}), entries: []entry{{p: p}}, margin: t}
	constraints := []Constraint{{[]condition{f}}}
	// On an empty domain, or with an empty basis, any margin would do.
	if s.has(optionOn) || p.IsZero() {
		constraints = append(constraints, Constraint{[]condition{&comparison{poly.Condition{Left: t, Op: poly.LE, Right: poly.Int(1)}}}})
	}
	return newProgram(Maximize(t), constraints, s)
}

// decide reads a verdict from one solve of the margin program.
func (v *Verdict) decide(ctx context.Context, a *attempt) {
	c := a.certificates[a.forAlls[0]]
	target := make([]float64, len(c.function))
	for row, f := range c.function {
		target[row] = f.Constant
	}
	switch {
	case a.structural:
		v.refuse(c, a.message)
	case a.status == moi.Infeasible:
		v.refuse(c, "no certificate of this degree has its coefficients")
	case a.x == nil:
		v.Reason = fmt.Sprintf("the solver ended with the status %s", a.status)
	case c.separates(target):
		v.refuse(c, "a linear functional is negative on it and nonnegative on every certificate")
	default:
		v.findSquares(ctx, c, target, a.objectiveValue())
	}
}

func (v *Verdict) refuse(c *certificate, reason string) {
	v.Decided, v.Reason = true, reason
	if c.moments != nil {
		v.Functional = c.functional(1 / c.divisor)
	}
}

// findSquares gives the margin back to σ₀ and looks for squares that add up to target.
func (v *Verdict) findSquares(ctx context.Context, c *certificate, target []float64, margin float64) {
	grams := slices.Clone(c.grams)
	for k, b := range c.linear.Blocks {
		if b.Source == basis.Main && margin > 0 {
			grams[k] = grams[k].Clone()
			for i := range b.Side() {
				grams[k].Row(i)[i] += margin * powerOfTwo(c.balance().constant) / c.divisor
			}
		}
	}
	size := gram.Norm(target)
	goal, work := rounding*size, verdictWork
	if before := gram.Norm(c.linear.Residual(target, grams, c.multipliers)); margin > definite && before < definite*margin*size {
		// A definite matrix absorbs a residual so far below its least eigenvalue.
		goal, work = max(goal, 2*before), cleaningWork
	}
	team := dense.NewTeam(ctx, 0)
	defer team.Close()
	sum, residual := c.cleaner(team, target, work).Clean(grams, c.multipliers, goal)
	grams = c.linear.Matrices(sum)
	if !(residual <= goal) {
		v.Reason = fmt.Sprintf("it is too near the boundary of the cone to tell in floating point (margin %.1e)", margin)
		return
	}
	if row, found := c.overlooked(grams, sum.Multipliers, c.linear.Residual(target, grams, sum.Multipliers), math.Sqrt(goal/size)); found {
		v.Reason = fmt.Sprintf("its term in %s is too small, beside the others, to tell in floating point", c.rowText(row))
		return
	}
	rep := c.report(sum, residual/max(size, math.SmallestNonzeroFloat64))
	d := rep.decomposition(v.Polynomial, func(poly.Monomial) float64 { return 1 })
	// Without a domain nothing singles out the centre of a shifted frame, and the
	// squares must be right at the origin too.
	if miss := func() float64 { return ring.FromPoly(d.Sum().Sub(d.Polynomial)).Norm() }; c.frame.shifted() &&
		len(d.Multipliers) == 0 && miss() > verdictTolerance*ring.FromPoly(d.Polynomial).Norm() {
		v.Reason = "its squares are lost to rounding"
		return
	}
	v.OK, v.Decided, v.Decomposition = true, true, d
	_, v.Gram = rep.sumOfSquares(basis.Main)
}

// separates reports whether the moments prove that target has no certificate. For
// any certificate, L(target) is at least -violation times the certificate's size.
func (c *certificate) separates(target []float64) bool {
	const growth = 100 // how much larger than the solver's a certificate might be
	if c.moments == nil {
		return false
	}
	value, doubt := 0.0, 0.0
	for row, y := range c.moments {
		value += target[row] * y
		doubt += rounding * math.Abs(target[row]*y)
	}
	for k := 0; k < len(c.grams) && value < -doubt; k++ {
		moments := c.linear.Blocks[k].Localize(c.moments)
		violation := max(0, -dualMargin(c.source.settings.cone, moments))
		trace := 1.0
		for i := range moments.Rows {
			trace += c.grams[k].At(i, i)
		}
		doubt += (growth*violation + rounding*gram.Norm(moments.Data)) * trace
	}
	for k, m := range c.linear.Multiples {
		doubt += growth * math.Abs(gram.Apply(c.moments, m.Product)) * (1 + math.Abs(c.multipliers[k]))
	}
	return value < -doubt
}

// Decompose writes p as a sum of squares. It takes the options of [IsSOS], and any
// verdict but yes is an error.
func Decompose(ctx context.Context, p poly.Poly, opts ...Option) (Decomposition, error) {
	v, err := IsSOS(ctx, p, opts...)
	if err != nil {
		return Decomposition{}, err
	}
	if !v.OK {
		return Decomposition{}, fmt.Errorf("%s: %s", v.Summary(), v.Reason)
	}
	return v.Decomposition, nil
}
