// Package advice words the reason for a verdict, and what the user might do about it. It decides nothing.
package advice

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/drive"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/report"
)

// Message gives the reason for an outcome, and the first piece of advice that applies.
func Message(p *problem.Problem, o *drive.Outcome) string {
	advice := cmp.Or(staleVariable(p), misplacedDomain(p, o), lastBit(p, o), limitsOfRelaxation(p, o), o.Advice)
	return problem.Join([]string{reason(p, o), advice}, "; ")
}

func reason(p *problem.Problem, o *drive.Outcome) string {
	if o.Status != moi.Infeasible {
		return o.Reason
	}
	if o.Curve != nil {
		return fmt.Sprintf("%s fails along %s", o.Refuted.Statement.Text(problem.Terse), o.Curve)
	}
	if o.Counterexample != nil {
		if w := o.Counterexample.Without(o.Refuted.Linear); len(w.Vars) > 0 {
			return fmt.Sprintf("%s fails at %s", o.Refuted.Statement.Text(problem.Terse), w)
		}
		return o.Refuted.Statement.Text(problem.Terse) + " is false"
	}
	c, row := o.Relaxation.Row(o.Unbalanced)
	switch {
	case c == nil:
		return o.Reason
	case len(p.Conditions) > 1 && !c.Source.Identity:
		return fmt.Sprintf("in %s, %s", c.Source.Text(problem.Terse), report.Unmatched(c, row))
	}
	return report.Unmatched(c, row)
}

// staleVariable notices a variable of the objective that no constraint has, while
// one has another of that name.
func staleVariable(p *problem.Problem) string {
	constrained, names := map[poly.Var]bool{}, map[string]bool{}
	for _, v := range poly.Vars(p.Polys()[1:]...) {
		if v.IsDecision() {
			constrained[v], names[v.String()] = true, true
		}
	}
	for _, v := range p.Objective.Decisions() {
		if _, inGram := v.Gram(); !constrained[v] && !inGram && names[v.String()] {
			return fmt.Sprintf("two different variables are called %[1]s: if the cell that makes %[1]s has run again, run again the cells that use it", v)
		}
	}
	return ""
}

// misplacedDomain notices a false constraint beside others that has nothing to decide. It was
// probably meant as a domain.
func misplacedDomain(p *problem.Problem, o *drive.Outcome) string {
	forAlls := p.ForAlls()
	for _, f := range forAlls {
		fails := f == o.Refuted && o.Curve == nil || f.Identity && f.P.DecisionDegree() == 0 && !f.P.IsZero()
		if fails && o.Status == moi.Infeasible && len(forAlls) > 1 && f.Linear == nil && len(f.Domain) == 0 {
			return fmt.Sprintf("%[1]s is asked of all values of its indeterminates: to restrict them, write on(%[1]s)", f.Statement.Text(problem.Terse))
		}
	}
	return ""
}

// lastBit warns of a verdict on rounded data that float64 did not see, such as that of two
// equations which were meant to be dependent.
func lastBit(p *problem.Problem, o *drive.Outcome) string {
	rounded := problem.Rounded(p.Polys()...) || slices.ContainsFunc(p.ForAlls(), func(f *problem.ForAll) bool { return f.Rounded })
	if !rounded || !o.Overturned {
		return ""
	}
	return "float64 gave another answer, so this one may hang on the last bit of the floating-point data: type exact numbers if you can"
}

// limitsOfRelaxation gives what "infeasible" and "unbounded" do not say about the
// statements themselves, of which the solver saw only a relaxation.
func limitsOfRelaxation(p *problem.Problem, o *drive.Outcome) string {
	forAlls := p.ForAlls()
	onDomain := slices.ContainsFunc(forAlls, func(f *problem.ForAll) bool { return len(f.Domain) > 0 })
	narrowed := slices.ContainsFunc(forAlls, func(f *problem.ForAll) bool { return !f.Identity && (f.Cone != problem.SOS || !f.Dense()) })
	switch {
	case o.Status == moi.Unbounded && onDomain:
		return "if that is unexpected, a domain may be empty"
	case o.Status != moi.Infeasible || o.Refuted != nil:
	case narrowed:
		return "a certificate may still exist with cone(SOS) and sparsity(Dense)"
	case onDomain:
		return "a certificate may still exist at a higher order"
	}
	return ""
}
