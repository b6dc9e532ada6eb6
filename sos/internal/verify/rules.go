package verify

import (
	"fmt"
	"math"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/sos/internal/rational"
	"github.com/gosos-lab/gosos/sos/internal/standard"
)

// An assessment picks out the findings that the rules need.
type assessment struct {
	Goal
	Evidence
	// first is in float64. last has the most digits, and before has the next fewer.
	first, before, last *Finding
	best                *Finding // has the lowest proved point
	farkas, widened     *Finding
}

func assess(goal Goal, e Evidence) assessment {
	a := assessment{Goal: goal, Evidence: e}
	for _, f := range e.Findings {
		if f.infeasible && a.farkas == nil {
			a.farkas = f
		}
		if f.subject.widened {
			a.widened = f
			continue
		}
		if f.feasible && (a.best == nil || f.value.Cmp(a.best.value) <= 0) {
			a.best = f
		}
		if f.lower != nil && (a.Known == nil || f.lower.Cmp(a.Known) > 0) {
			a.Known = f.lower
		}
		switch {
		case f.auxiliary:
		case a.last == nil:
			a.first, a.last = f, f
		case f.Digits > a.last.Digits:
			a.before, a.last = a.last, f
		default:
			a.last = f
		}
	}
	return a
}

// judge applies the first rule that the evidence meets.
func (a assessment) judge() Verdict {
	if a.Counterexample != nil || a.Curve != nil {
		ray := a.farkas
		if ray == nil && a.last != nil && a.last.Status == moi.Infeasible {
			ray = a.last
		}
		return Verdict{Status: moi.Infeasible, Grade: Proved, Final: true, Finding: ray}
	}
	for _, rule := range []func() Verdict{a.withinRounding, a.provedInfeasible, a.unbounded, a.provedOptimal, a.confirmed, a.numerical, a.branchAndBound} {
		if v := rule(); v.Status != "" {
			return v
		}
	}
	switch a.Ending {
	case OutOfTime:
		return Verdict{Status: moi.Limit, Final: true, Finding: a.usable(), Reason: "the time limit was reached"}
	case Interrupted:
		return Verdict{Status: moi.Interrupted, Final: true, Finding: a.usable()}
	}
	return Verdict{Status: moi.Inaccurate, Finding: a.readable(), Reason: a.doubt()}
}

// withinRounding accepts a program with rounded data that fails, if it does, by no more
// than their rounding: allowed that much, it has the solution that float64 found.
func (a assessment) withinRounding() Verdict {
	if a.widened == nil || a.best != nil || !a.agree(a.first, a.widened) {
		return Verdict{}
	}
	return Verdict{
		Status: moi.Optimal, Grade: Confirmed, Final: true, Finding: a.widened, Error: a.widened.error(1),
		Reason: heldToRounding,
	}
}

const heldToRounding = "the constraints hold to within the rounding of their floating-point coefficients"

func (a assessment) provedInfeasible() Verdict {
	switch {
	case a.farkas == nil || a.OwedToRounding():
		return Verdict{}
	case a.widened != nil && a.widened.Status != moi.Infeasible && !a.widened.infeasible:
		return Verdict{
			Status: moi.Inaccurate, Final: true, Finding: a.first,
			Reason: "the constraints fail by no more than the rounding of their floating-point coefficients; exact numbers would settle it",
		}
	}
	return Verdict{Status: moi.Infeasible, Grade: Proved, Final: true, Finding: a.farkas}
}

func (a assessment) unbounded() Verdict {
	switch {
	case a.Point.Status == moi.Infeasible:
		return a.Point
	case a.Ray.Status == moi.Optimal && a.Point.Status == moi.Optimal:
		return Verdict{Status: moi.Unbounded, Grade: min(a.Ray.Grade, a.Point.Grade), Final: true, Finding: a.last}
	}
	return Verdict{}
}

// provedOptimal needs a proved point. That nothing is better is proved too, or rests on a
// dual point whose residual could not hide a gain from a far larger solution.
func (a assessment) provedOptimal() Verdict {
	if a.best == nil {
		return Verdict{}
	}
	v := Verdict{Status: moi.Optimal, Grade: Proved, Final: true, Finding: a.best}
	if len(a.best.subject.Objective.Terms) == 0 {
		return v
	}
	v.Error = math.Inf(1)
	if a.Known != nil {
		if v.Error = distance(a.best.value, a.Known); a.accurate(a.best.value, v.Error) {
			return v
		}
	}
	if f := a.last; f != nil && f.dualValue != nil && !a.laterIterateIsBetter(f) {
		v.OneSided = v.Error > a.allowed(a.best.value)
		caution := float64(sizeMargin)
		if a.Ending == TooLarge || a.Bound {
			caution = 1
		}
		v.Error = min(v.Error, distance(a.best.value, f.dualValue)+caution*f.dualError*f.size)
	}
	v.Final = a.last != nil && a.last.Digits > standard.Double && a.accurate(a.best.value, v.Error)
	if v.Error <= a.allowed(a.best.value) {
		return v
	}
	return Verdict{}
}

// laterIterateIsBetter reports whether a solve that did not converge went on from its best point to a
// feasible one with a lower objective. Then that point's small dual residual was hiding a gain.
func (a assessment) laterIterateIsBetter(f *Finding) bool {
	if f.Status == moi.Optimal || f.Digits == standard.Double || len(f.History) == 0 || f.claimed == nil {
		return false
	}
	end := f.History[len(f.History)-1]
	return end.Errors.Primal <= fineResidual && end.Objective+rational.Float(f.subject.Objective.Constant) < rational.Float(f.claimed)-a.allowed(f.value)
}

// numerical is the last resort, for a program that is too large for a second precision.
func (a assessment) numerical() Verdict {
	switch f := a.last; {
	case a.Ending != TooLarge || f == nil || f.Digits > standard.Double || a.Violation != nil:
	case f.FirstOrder && !f.Status.Definite(): // it comes to rest near a program that is slightly infeasible, too
	case f.nearlyFeasible(max(coarseResidual, targetFactor*a.Tolerance)) && f.error(1) <= a.allowed(f.value) && a.consistent(f):
		return Verdict{Status: moi.Optimal, Grade: Numerical, Final: true, Finding: f, Error: f.error(1)}
	case a.best == nil && f.Status == moi.Infeasible && f.radius >= 1/coarseResidual:
		return Verdict{Status: moi.Infeasible, Grade: Numerical, Final: true, Finding: f}
	}
	return Verdict{}
}

// branchAndBound passes on the word of gosos's own branch and bound, which leaves no certificate
// that there is no integer point, or no best one.
func (a assessment) branchAndBound() Verdict {
	f := a.last
	if f == nil || f.subject.fixed || f.subject.Conic() || f.Status != moi.Infeasible && f.Status != moi.Unbounded {
		return Verdict{}
	}
	return Verdict{Status: f.Status, Grade: Numerical, Final: true, Finding: f, Reason: f.Message}
}

// usable gives a finding whose point is worth reading after a solve was stopped, or nil.
func (a assessment) usable() *Finding {
	if a.best == nil && a.last != nil && a.last.nearlyFeasible(coarseResidual) {
		return a.last
	}
	return a.best
}

// readable gives the finding with the most digits that has a point, or else the last.
func (a assessment) readable() *Finding {
	for _, f := range []*Finding{a.last, a.before, a.best, a.first} {
		if f != nil && f.X != nil {
			return f
		}
	}
	return a.last
}

// doubt says what keeps the findings from a verdict.
func (a assessment) doubt() string {
	switch low, high := a.before, a.last; {
	case a.Violation != nil:
		return "the solver's answer fails a constraint at " + a.Violation.String()
	case high == nil:
		return "nothing was solved"
	case high.X == nil && high.Status.Definite():
		return fmt.Sprintf("the solver says %s in %d digits, but that could not be proved or confirmed", high.Status, high.Digits)
	case low == nil || low.X == nil || high.X == nil:
		return fmt.Sprintf("the answer in %d digits could not be proved or confirmed", high.Digits)
	case high.size > maxGrowth*low.size:
		return fmt.Sprintf("the solution grows %.0e times from %d to %d digits, so there may be none", high.size/low.size, low.Digits, high.Digits)
	default:
		return fmt.Sprintf("the answers in %d and %d digits do not confirm each other", low.Digits, high.Digits)
	}
}
