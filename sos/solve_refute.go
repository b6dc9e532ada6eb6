package sos

import (
	"context"
	"fmt"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/escape"
	"github.com/gosos-lab/gosos/sos/internal/gram"
	"github.com/gosos-lab/gosos/sos/internal/ring"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// The limits on the polynomials in which a counterexample is looked for.
const (
	maxRefutedTerms = 200  // for an exact point
	maxProbedTerms  = 400  // for a probe
	maxReadTerms    = 2000 // before unknown sums of squares are taken out
)

// orRefuted looks for what a solver overlooks: a constraint that fails by less than
// its tolerance, or only far away. It gives "infeasible" in place of a if a point or a
// curve shows that for all values of the decision variables, and "inaccurate" if a
// point shows it for those near the solution.
func (a *attempt) orRefuted(ctx context.Context) (*attempt, error) {
	if a.x == nil && a.status != moi.Inaccurate || a.final() {
		return a, nil
	}
	for _, f := range a.forAlls {
		reason, err := a.objection(ctx, a.certificates[f])
		if err != nil {
			return nil, err
		}
		if reason != "" {
			refuted := a.unsolved()
			refuted.route, refuted.certificates = a.route, a.certificates
			refuted.solution = &moi.Result{Iterations: a.solution.Iterations, History: a.solution.History}
			refuted.refuted, refuted.status, refuted.message = true, moi.Infeasible, reason
			return refuted, nil
		}
	}
	return a, nil
}

// objection says why the constraint of c cannot hold, if it finds a reason.
func (a *attempt) objection(ctx context.Context, c *certificate) (reason string, err error) {
	reason, err = c.refute(ctx)
	if reason != "" || err != nil || len(c.unreduced) > maxReadTerms || !a.suspect() && c.definiteFrom(1) {
		return reason, err
	}
	for _, f := range c.source.implied() {
		if reason, err = a.lookFar(ctx, f, c); reason != "" || err != nil {
			break
		}
	}
	return reason, err
}

// lookFar probes f, which c implies, if its domain is unbounded, and says why it cannot
// hold if it finds a reason. It takes "optimal" away if only the solution is at fault.
func (a *attempt) lookFar(ctx context.Context, f *forAll, c *certificate) (reason string, err error) {
	if f.polynomial().Len() > maxProbedTerms || f.bounded() {
		return "", nil
	}
	p, err := a.newProbe(ctx, f, c)
	if err != nil {
		return "", err
	}
	if p.run(ctx); p.failure != nil || len(p.falling) > 0 || a.suspect() {
		reason = f.escapeRoute(ctx, p.vars, p.falling)
	}
	if reason != "" || p.complaint() == "" {
		return reason, ctx.Err()
	}
	statement := f.statement.Text(terseStyle)
	if p.failure != nil && len(f.polynomial().Decisions())+len(f.settings.domain) == 0 {
		return statement + " is false: it " + p.complaint(), ctx.Err()
	}
	if a.status == moi.Optimal {
		a.status = moi.Inaccurate
		a.message = fmt.Sprintf("%s may be impossible: with these values it %s", statement, p.complaint())
	}
	return "", ctx.Err()
}

// limits encloses the values that the plain constraints allow the decision variables.
func (p *program) limits() scale.Box {
	var gs []poly.Poly
	for _, c := range p.conditions {
		if c, plain := c.(*comparison); plain {
			if gs = append(gs, c.Poly()); c.Op == poly.EQ {
				gs = append(gs, c.Poly().Neg())
			}
		}
	}
	return scale.Enclose(gs)
}

// refute says why the constraint cannot hold, if it finds a reason. Without decision
// variables that is a point where it fails. With them, it is a direction in which the
// terms of highest degree are negative and have no unknowns.
func (c *certificate) refute(ctx context.Context) (reason string, err error) {
	f := c.source
	if f.identity || f.linear != nil {
		return "", nil
	}
	p, domain := f.entries[0].p, f.settings.domain
	fixed, lowest := p.DecisionDegree() == 0, 0
	if !fixed {
		p, lowest = leadingForm(p), p.Degree()/2
	}
	exact := unrounded(slices.Concat([]poly.Poly{p}, f.settings.inequalities(), f.settings.equalities())...)
	refutable := p.DecisionDegree() == 0 && (fixed || len(domain) == 0) && p.Len() <= maxRefutedTerms && exact
	if !refutable || plainlyNonnegative(p) || c.definiteFrom(lowest) {
		return "", nil
	}
	witness, _, err := newConjecture(poly.Condition{Left: p, Op: poly.GE}, domain).refute(ctx)
	if witness == nil {
		return "", err
	}
	statement, value := f.statement.Text(terseStyle), witness.Left.RatString()
	if fixed {
		return fmt.Sprintf("%s is false: %sit misses by %s", statement, witness.at(), value[1:]), nil
	}
	return fmt.Sprintf("%s fails far from the origin: %sits terms of highest degree add up to %s", statement, witness.at(), value), nil
}

// escapeRoute describes a curve in the domain along which f fails, by more than any
// values of the decision variables could make up for, if it finds one. The hints are
// points, in the order of vars, that may lie on one.
func (f *forAll) escapeRoute(ctx context.Context, vars []poly.Var, hints [][]float64) string {
	if !slices.ContainsFunc(f.columns()[0], func(t ring.Term) bool { return t.Monomial.Degree() > 0 }) {
		return ""
	}
	problem := escape.Problem{Vars: vars, Inequalities: f.settings.inequalities(), Equalities: f.settings.equalities()}
	if !unrounded(slices.Concat(f.polys(), problem.Inequalities, problem.Equalities)...) {
		return ""
	}
	_, columns := f.termsByUnknown()
	problem.Objective = poly.FromTerms(columns[0])
	for _, terms := range columns[1:] {
		problem.Outgrown = append(problem.Outgrown, poly.FromTerms(terms))
	}
	curve, found := escape.Find(ctx, problem, hints)
	if !found {
		return ""
	}
	return fmt.Sprintf("%s fails along %s", f.statement.Text(terseStyle), curve)
}

// unrounded reports whether an exact argument about ps is one about what the user meant.
func unrounded(ps ...poly.Poly) bool {
	return !slices.ContainsFunc(ps, func(p poly.Poly) bool { return !scale.Unrounded(p) })
}

// definiteFrom reports whether σ₀ is so definite on the basis elements of at least
// this degree that the residual cannot matter to them.
func (c *certificate) definiteFrom(degree int) bool {
	found := false
	for k, b := range c.linear.Blocks[:len(c.grams)] {
		var index []int
		for i := 0; i < b.Side() && b.Source == basis.Main; i++ {
			if leading(b.Basis[i]).Monomial.Degree() >= degree {
				index = append(index, i)
			}
		}
		part := dense.New(len(index), len(index))
		for m, i := range index {
			for n, j := range index {
				part.Set(m, n, c.grams[k].At(i, j))
			}
		}
		if len(index) > 0 && !(gram.LeastEigenvalue(part) > definite*c.size()+float64(b.Side())*gram.Norm(c.residual)) {
			return false
		}
		found = found || len(index) > 0
	}
	return found
}

// leadingForm gives the terms of p of highest degree in the indeterminates.
func leadingForm(p poly.Poly) poly.Poly {
	degree := p.Degree()
	return poly.FromTerms(slices.DeleteFunc(slices.Clone(p.Terms()), func(t poly.Term) bool {
		m, _ := t.Monomial.Split()
		return m.Degree() < degree
	}))
}

// plainlyNonnegative reports whether each term of p is a square.
func plainlyNonnegative(p poly.Poly) bool {
	return !slices.ContainsFunc(p.Terms(), func(t poly.Term) bool {
		return t.Coef.Sign() < 0 || slices.ContainsFunc(t.Monomial.Factors(), func(f poly.Factor) bool { return f.Exp%2 == 1 })
	})
}
