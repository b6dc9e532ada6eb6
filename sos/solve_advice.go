package sos

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
)

// advise adds to the message what the user might do about the ending.
func (a *attempt) advise() {
	advice := cmp.Or(a.staleVariable(), a.misplacedDomain(), a.limitsOfRelaxation())
	a.message = strings.Join(slices.DeleteFunc([]string{a.message, advice}, func(s string) bool { return s == "" }), "; ")
}

// staleVariable notices a variable of the objective that no constraint has, while
// one has another of that name.
func (p *program) staleVariable() string {
	var all []poly.Poly
	for _, c := range p.conditions {
		all = append(all, c.polys()...)
	}
	constrained, names := map[poly.Var]bool{}, map[string]bool{}
	for _, v := range poly.Vars(all...) {
		if v.IsDecision() {
			constrained[v], names[v.String()] = true, true
		}
	}
	for _, v := range p.objective.f.Decisions() {
		if _, inGram := v.Gram(); !constrained[v] && !inGram && names[v.String()] {
			return fmt.Sprintf("two different variables are called %[1]s: if the cell that makes %[1]s has run again, run again the cells that use it", v)
		}
	}
	return ""
}

// misplacedDomain notices a constraint beside others that has nothing to decide, and
// is plainly false. It was probably meant as a domain.
func (a *attempt) misplacedDomain() string {
	if a.status != moi.Infeasible || len(a.forAlls) < 2 {
		return ""
	}
	for _, f := range a.forAlls {
		p := f.polynomial()
		if f.linear == nil && len(f.settings.domain)+p.DecisionDegree() == 0 && (f.identity && !p.IsZero() || plainlyFails(p)) {
			return fmt.Sprintf("%[1]s is asked of all values of its indeterminates: to restrict them, write on(%[1]s)", f.statement.Text(terseStyle))
		}
	}
	return ""
}

// plainlyFails reports whether p is negative at the origin, or far along some axis or ray.
func plainlyFails(p poly.Poly) bool {
	return p.Coef(poly.Monomial{}).Sign() < 0 || p.Degree()%2 == 1 || slices.ContainsFunc(leadingForm(p).Terms(), func(t poly.Term) bool {
		return len(t.Monomial.Factors()) == 1 && t.Coef.Sign() < 0
	})
}

// limitsOfRelaxation gives what "infeasible" and "unbounded" do not say about the
// statements themselves, of which the solver saw only a relaxation.
func (a *attempt) limitsOfRelaxation() string {
	onDomain := slices.ContainsFunc(a.forAlls, func(f *forAll) bool { return len(f.settings.domain) > 0 })
	narrowed := slices.ContainsFunc(a.forAlls, func(f *forAll) bool {
		return !f.identity && (f.settings.cone != SOS || f.settings.sparsity != Dense)
	})
	switch {
	case a.status == moi.Unbounded && onDomain:
		return "if that is unexpected, a domain may be empty"
	case a.status != moi.Infeasible || a.refuted:
	case narrowed:
		return "a certificate may still exist with cone(SOS) and sparsity(Dense)"
	case onDomain:
		return "a certificate may still exist at a higher order"
	}
	return ""
}
