package sos

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// maxRefutedTerms bounds the polynomials in which a counterexample is looked for.
const maxRefutedTerms = 200

// orRefuted gives "infeasible" in place of a, if a point shows in exact arithmetic
// that some constraint fails whatever the decision variables are. A solver accepts
// one that fails by less than its tolerance.
func (a *attempt) orRefuted(ctx context.Context) (*attempt, error) {
	if a.x == nil || a.final() {
		return a, nil
	}
	for _, f := range a.forAlls {
		reason, err := f.refute(ctx)
		if err != nil {
			return nil, err
		}
		if reason == "" {
			continue
		}
		refuted := &attempt{
			program: a.program, builder: a.builder, placed: a.placed, route: a.route, objectiveUnit: a.objectiveUnit,
			solution:     &moi.Result{Objective: math.NaN(), Iterations: a.solution.Iterations, History: a.solution.History},
			certificates: a.certificates, refuted: true, status: moi.Infeasible, message: reason,
		}
		return refuted, nil
	}
	return a, nil
}

// refute says why f cannot hold, if it finds a reason. Without decision variables
// that is a point where f fails. With them, it is a direction in which the terms of
// highest degree are negative and have no unknowns.
func (f *forAll) refute(ctx context.Context) (reason string, err error) {
	if f.identity || f.linear != nil {
		return "", nil
	}
	p, domain := f.entries[0].p, f.settings.domain
	fixed := p.DecisionDegree() == 0
	if !fixed {
		p = leadingForm(p)
	}
	rounded := slices.ContainsFunc(domain, func(c poly.Condition) bool { return !scale.Unrounded(c.Poly()) })
	if p.DecisionDegree() > 0 || !fixed && len(domain) > 0 || p.Len() > maxRefutedTerms || rounded || !scale.Unrounded(p) || plainlyNonnegative(p) {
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
