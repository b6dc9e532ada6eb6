package sos

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/gram"
)

// An attempt is one model of a program, and its solution.
type attempt struct {
	*program
	builder *builder
	placed  map[condition]placed
	// The objective has coefficients up to objectiveSize, and is divided by
	// objectiveUnit in the model.
	objectiveSize, objectiveUnit float64

	route        route
	solution     *moi.Result
	x            []float64 // the point in the model, if the status offers one
	certificates map[*forAll]*certificate
	structural   bool // the status follows from the supports, with no solve
	refuted      bool // the status follows from a counterexample
	outOfTime    bool

	status      moi.Status
	message     string
	residual    float64 // the largest of the certificates' relative residuals
	uncertainty float64 // of the objective, in the user's units
}

// build writes the model of p in a framing.
func (p *program) build(ctx context.Context, g framing) (*attempt, error) {
	var layouts []*layout
	for _, f := range p.forAlls {
		l, err := layOut(ctx, f, g[f], nil)
		if err != nil {
			return nil, err
		}
		layouts = append(layouts, l)
	}
	if err := p.dropForcedZeros(ctx, layouts); err != nil {
		return nil, err
	}
	return p.assemble(ctx, layouts)
}

// assemble writes the model of p, given a layout for each for-all constraint.
func (p *program) assemble(ctx context.Context, layouts []*layout) (*attempt, error) {
	b := newBuilder(p.vars, p.chooseUnits(layouts))
	for _, l := range layouts {
		b.layouts[l.source] = l
	}
	a := &attempt{program: p, builder: b, placed: map[condition]placed{}}
	for _, c := range p.conditions {
		var err error
		if a.placed[c], err = c.add(ctx, b); err != nil {
			return nil, err
		}
	}
	if err := b.addUnknownGrams(p.grams, p.vanishing); err != nil {
		return nil, err
	}
	a.chooseObjectiveUnit()
	return a, a.setObjective(b.model, a.objectiveUnit)
}

// unsolved gives a new attempt at the same model.
func (a *attempt) unsolved() *attempt {
	return &attempt{program: a.program, builder: a.builder, placed: a.placed, objectiveSize: a.objectiveSize, objectiveUnit: a.objectiveUnit}
}

// moderate is the size up to which errors are measured in the user's units.
const moderate = 1024

// chooseObjectiveUnit leaves a moderately large objective as it is, so that the
// solver's gap is measured in the user's units.
func (a *attempt) chooseObjectiveUnit() {
	a.objectiveSize, a.objectiveUnit = 0, 1
	for _, t := range a.objective.f.Terms() {
		if t.Monomial.Degree() > 0 {
			a.objectiveSize = max(a.objectiveSize, math.Abs(a.builder.scaled(t).Coef))
		}
	}
	if size := powerOfTwo(a.objectiveSize); len(a.forAlls) > 0 {
		a.objectiveUnit = max(min(size, 1), size/moderate)
	}
}

func (a *attempt) setObjective(m *moi.Model, unit float64) error {
	if a.objective.sense == moi.Feasibility {
		return nil
	}
	return m.SetObjective(a.objective.sense, a.builder.function(a.objective.f, unit))
}

// solve runs the solver, reads the certificates and judges the outcome.
func (a *attempt) solve(ctx context.Context, run *runner) (err error) {
	if a.solution = a.unmatchedTerm(); a.solution != nil {
		a.structural = true
	} else if a.solution, a.route, err = run.solve(ctx, a.builder.model, a.objectiveUnit); err != nil {
		return err
	}
	a.status, a.message = a.solution.Status, a.solution.Message
	a.outOfTime = a.status == moi.Limit && run.expired()
	if a.status == moi.Inaccurate && run.settings.tolerance < a.settings.tolerance &&
		a.solution.X != nil && a.solverError() <= a.settings.tolerance {
		a.status, a.message = moi.Optimal, "" // it fell short only of a tolerance that the user did not ask for
	}
	a.x = a.point()
	team := dense.NewTeam(context.WithoutCancel(ctx), 1)
	defer team.Close()
	a.certificates = map[*forAll]*certificate{}
	for _, f := range a.forAlls {
		if a.certificates[f], err = readCertificate(team, a.placed[f].(placedForAll), a.x, a.solution); err != nil {
			return err
		}
	}
	if a.x != nil && len(a.forAlls) > 0 {
		a.judge()
	}
	a.doubtDual()
	return nil
}

// unmatchedTerm gives the outcome "infeasible", with its ray, if some polynomial
// has a term that its certificate cannot have, however small that term is.
func (a *attempt) unmatchedTerm() *moi.Result {
	for _, f := range a.forAlls {
		p := a.placed[f].(placedForAll)
		row, reason := p.unmatched()
		if reason == "" {
			continue
		}
		if len(a.conditions) > 1 && !f.identity {
			reason = fmt.Sprintf("in %s, %s", f.Text(terseStyle), reason)
		}
		r := &moi.Result{Status: moi.Infeasible, Objective: math.NaN(), DualObjective: math.NaN(), Message: reason}
		for _, c := range a.builder.model.Constraints() {
			r.Duals = append(r.Duals, make([]float64, c.Set.Dimension()))
		}
		r.Duals[p.index][row] = -1 / p.function[row].Constant
		return r
	}
	return nil
}

// point gives the solver's point if it is worth reading. Unknown coefficients
// that are zero to within the tolerance become zero, before anything is checked.
func (a *attempt) point() []float64 {
	s := a.solution
	stopped := s.Status == moi.Limit || s.Status == moi.Interrupted
	if s.X == nil && (s.Status != moi.Optimal || len(a.vars) > 0) || s.Status == moi.Infeasible || s.Status == moi.Unbounded ||
		stopped && !(s.Errors.Primal <= checkSlack*a.settings.tolerance) {
		return nil
	}
	x := append([]float64{}, s.X...)
	elsewhere := map[poly.Var]bool{}
	for _, c := range a.conditions {
		if _, isForAll := c.(*forAll); !isForAll {
			for _, v := range poly.Vars(c.polys()...) {
				elsewhere[v] = true
			}
		}
	}
	for _, v := range a.objective.f.Decisions() {
		elsewhere[v] = true
	}
	for i, v := range a.vars {
		if !elsewhere[v] && math.Abs(x[i]) <= a.settings.tolerance/10 {
			x[i] = 0
		}
	}
	return x
}

// objectiveValue is in the user's units.
func (a *attempt) objectiveValue() float64 {
	if a.x == nil && (a.status.Definite() || slices.Contains([]moi.Status{moi.Inaccurate, moi.Limit, moi.Interrupted}, a.status)) {
		return math.NaN() // the moment hierarchy has a status of its own for a bound without a point
	}
	return a.solution.Objective * a.objectiveUnit
}

// final reports whether no other framing could change the outcome.
func (a *attempt) final() bool {
	return a.structural || a.outOfTime || a.status == moi.Interrupted
}

// settled reports whether the search can stop at a.
func (a *attempt) settled() bool { return a.final() || a.status == moi.Optimal && a.sharp() }

// inDoubt reports whether a has no ray, and no point that is good enough.
func (a *attempt) inDoubt() bool {
	return !a.settled() && a.status != moi.Infeasible && a.status != moi.Unbounded
}

// mayLackInterior reports whether a is in doubt, is fragile, or is small and stalled
// short of the tolerance. The error bars of such a solve are too narrow.
func (a *attempt) mayLackInterior() bool {
	stalled := a.status == moi.Optimal && a.coefficients() <= fewCoefficients && a.solverError() > a.settings.tolerance
	return a.inDoubt() || stalled || a.fragile()
}

// fewCoefficients bounds the programs that are solved again on mere suspicion.
const fewCoefficients = 150

// fragile reports whether a is optimal, but a residual could be what admits it: a
// weakly infeasible program has such points. Their certificates are singular, and
// either far above their constants or unchecked by any objective.
func (a *attempt) fragile() bool {
	unchecked := a.objective.sense == moi.Feasibility && a.status == moi.Optimal && a.coefficients() <= fewCoefficients
	return a.status == moi.Optimal && slices.ContainsFunc(a.forAlls, func(f *forAll) bool {
		c := a.certificates[f]
		inflated := c.given() > 0 && gram.Norm(c.target) > c.given()/math.Sqrt(checkSlack*a.settings.tolerance)
		return !f.identity && (inflated || unchecked) && !c.definiteFrom(0)
	})
}

// suspect reports whether a has a point, or claims none, on weak evidence.
func (a *attempt) suspect() bool { return a.status == moi.Inaccurate || a.fragile() }

// coefficients counts those that the certificates must match.
func (a *attempt) coefficients() (n int) {
	for _, l := range a.builder.layouts {
		n += l.linear.Rows.Len()
	}
	return n
}

// onFace reports whether facial reduction has confined some certificate.
func (a *attempt) onFace() bool {
	return slices.ContainsFunc(a.forAlls, func(f *forAll) bool { return a.builder.layouts[f].onFace })
}

// rank orders the endings. Running out of time outranks only an answer that was not
// good enough, and running out of iterations outranks none.
func (a *attempt) rank() int {
	if a.status == moi.Limit && !a.outOfTime {
		return -1
	}
	return slices.Index([]moi.Status{moi.Inaccurate, moi.Limit, moi.Unbounded, moi.Infeasible, moi.Optimal, moi.Interrupted}, a.status)
}

// beats reports whether a is a better answer than b.
func (a *attempt) beats(b *attempt) bool {
	if a.status == moi.Infeasible && a.onFace() && b.fragile() {
		return true
	}
	if b.status == moi.Infeasible && a.fragile() && b.onFace() {
		return false
	}
	if a.rank() != b.rank() {
		return a.rank() > b.rank()
	}
	if a.x == nil || b.x == nil {
		return a.x != nil && a.matches() || b.x != nil && !b.matches()
	}
	if a.matches() && b.matches() {
		return a.uncertainty < b.uncertainty
	}
	return a.residual < b.residual
}

// agrees reports whether the objective of a is within the error bars of b's.
func (a *attempt) agrees(b *attempt) bool {
	if a.outOfTime || a.status == moi.Interrupted {
		return true
	}
	return a.x != nil && (!b.matches() || math.Abs(a.objectiveValue()-b.objectiveValue()) <= 100*(a.uncertainty+b.uncertainty))
}

// solverError is the worst of the solver's own residuals and gap.
func (a *attempt) solverError() float64 {
	e := a.solution.Errors
	return max(e.Primal, e.Dual, e.Gap)
}
