package measure

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/relax"
	"github.com/gosos-lab/gosos/sos/internal/report"
	"github.com/gosos-lab/gosos/sos/internal/scale"
	"github.com/gosos-lab/gosos/sos/internal/verify"
)

// Of gives the relaxation of a measure.
func (m *Program) Of(u *Unknown) (*relax.Measure, error) {
	if m == nil || m.relaxed[u] == nil {
		return nil, fmt.Errorf("the measure %s is not in the program that was solved; if the cell that makes it has run again since, solve again", u.name)
	}
	return m.relaxed[u], nil
}

// Relaxed lists the relaxations of the measures.
func (m *Program) Relaxed() (relaxed []*relax.Measure) {
	for i := 0; m != nil && m.relaxed != nil && i < len(m.unknowns); i++ {
		relaxed = append(relaxed, m.relaxed[m.unknowns[i]])
	}
	return relaxed
}

// Dual gives the polynomial that is the dual of an equation, from the multipliers y of the relaxed problem.
func (m *Program) Dual(e *Equation, r *relax.Relaxation, y []*big.Rat) (w poly.Poly) {
	for _, t := range m.tests[e] {
		coef := r.Dual(t.row, y, false)[0] * math.Copysign(1, r.Unit)
		w = w.Add(t.function.Mul(poly.Float(coef).Rational()))
	}
	return report.Round(w)
}

// Scope follows a status, and says what it is about.
func (m *Program) Scope() string {
	if m == nil {
		return ""
	}
	var orders []int
	for _, f := range m.integrands {
		orders = append(orders, f.Order)
	}
	if orders == nil {
		orders = []int{m.order}
	}
	if lo, hi := slices.Min(orders), slices.Max(orders); lo < hi {
		return fmt.Sprintf(" for the relaxation of orders %d to %d", lo, hi)
	}
	return fmt.Sprintf(" for the relaxation of order %d", orders[0])
}

// Meaning says what a verdict on the relaxation shows of the measures themselves, a line at a time.
func (m *Program) Meaning(o verify.Verdict) []string {
	if m == nil {
		return nil
	}
	text := ""
	switch p := m.problem; {
	case p.Quantified() && o.Status.Definite():
		text = "the measures are relaxed and the for-all constraints are tightened, so this is no bound on the problem as it was stated"
	case o.Status == moi.Infeasible:
		return []string{"so there are no such measures"}
	case o.Status == moi.Unbounded:
		text = "this order gives no bound, though the problem itself may have one"
	case o.Status == moi.Optimal && p.Sense == moi.Feasibility:
		text = "that does not show that there are such measures"
	case o.Status == moi.Optimal:
		text = "that is a lower bound on the minimum over measures, and a higher order may raise it"
		if p.Sense == moi.Maximize {
			text = "that is an upper bound on the maximum over measures, and a higher order may lower it"
		}
		if o.OneSided {
			text += "; the moments are proved feasible, but the bound rests on a numerical dual solution"
		}
	}
	for _, u := range m.unknowns {
		if !scale.Enclose(m.integrands[u].Domain).Bounds(u.vars) {
			return []string{text, fmt.Sprintf("warning: the support of %s may be unbounded, so the orders need not converge; add a ball to it if you can", u.name)}
		}
	}
	return []string{text}
}
