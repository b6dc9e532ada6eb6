package verify

import (
	"math"
	"math/big"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/falsify"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// The statuses that only a global minimum has.
const (
	Bounded moi.Status = "bound"
	NoBound moi.Status = "no-bound"
)

// lastBits is the relative difference that rounding to float64 can make between equal values.
const lastBits = 0x1p-50

// A Minimum is the evidence on the least value of a function, from one relaxation that
// maximises a lower bound.
type Minimum struct {
	// Relaxation is the verdict on it, and Unit takes its objective to the bound.
	Relaxation Verdict
	Unit       float64
	// Emptiness is the verdict on a certificate that -1 ≥ 0 on the domain, if one was sought.
	Emptiness Verdict
	// RoundedDomain says that some coefficients of the domain are rounded.
	RoundedDomain bool
	// Lowest is the least value at a point that passed [InDomain], and Attained the least at
	// one that is not on its way to infinity. Each is +Inf if there is no such point.
	Lowest, Attained float64
	Curve            *falsify.Curve
	// Size is that of the function's coefficients, against which Tolerance is taken unless
	// the larger of 1 and the value is less.
	Size, Tolerance float64
	// Constant is the function's constant term, which excuses no error.
	Constant float64
	// Noise bounds what the rounding of its coefficients does to its value at the best point.
	Noise float64
	// At the best point, the domain may be [IllConditioned], or hold only to the rounding of its coefficients.
	IllConditioned, WithinRounding bool
}

// A Bound is a verdict on a minimum.
type Bound struct {
	Status moi.Status
	Grade  Grade
	Value  float64 // no value of the function is below it
	// Reason, after "optimal", says why the grade is lower than that of the relaxation.
	Reason string
}

// Judge gives the verdict that the evidence supports.
func (m Minimum) Judge() Bound {
	r, none, empty := m.Relaxation, math.Inf(-1), math.IsInf(m.Lowest, 1)
	bound := m.bound()
	switch {
	case m.Curve != nil:
		return Bound{Status: moi.Unbounded, Grade: Proved, Value: none}
	case m.EmptyByRounding():
		return Bound{Status: moi.Inaccurate, Value: none}
	case empty && r.Status == moi.Unbounded:
		return Bound{Status: moi.Infeasible, Grade: r.Grade, Value: math.Inf(1)}
	case empty && m.Emptiness.Status == moi.Optimal:
		return Bound{Status: moi.Infeasible, Grade: m.Emptiness.Grade, Value: math.Inf(1)}
	case r.Status == moi.Infeasible:
		return Bound{Status: NoBound, Grade: r.Grade, Value: none}
	case m.LostInRounding():
		return Bound{Status: moi.Inaccurate, Value: none}
	case m.Meets(m.Attained):
		bound.Status = moi.Optimal
		if m.WithinRounding {
			bound.Grade, bound.Reason = min(bound.Grade, Confirmed), heldToRounding
		}
	case r.Status == moi.Limit || r.Status == moi.Interrupted:
		bound.Status = r.Status
	case bound.Grade != None:
		bound.Status = Bounded
	default:
		bound.Status = moi.Inaccurate
	}
	return bound
}

// EmptyByRounding reports whether the domain may have lost its last points to the rounding of its coefficients.
// A certificate that -1 ≥ 0 rules that out, unless its multipliers magnify that rounding to 1.
func (m Minimum) EmptyByRounding() bool {
	switch {
	case !m.RoundedDomain || !math.IsInf(m.Lowest, 1):
		return false
	case m.Emptiness.Status == moi.Optimal:
		return m.Emptiness.Finding.size*problem.RoundingError > 1
	}
	return m.Relaxation.Status == moi.Unbounded
}

// LostInRounding reports whether rounding has moved the least value by more than "optimal" allows.
func (m Minimum) LostInRounding() bool { return m.IllConditioned || m.Noise > m.loosely(m.Lowest) }

// bound is the value of a proved point, or else that of the optimum less its error. One that
// a feasible point contradicts is none.
func (m Minimum) bound() Bound {
	r, b := m.Relaxation, Bound{Value: math.Inf(-1)}
	below := func(value *big.Rat) float64 {
		return -scale.Above(poly.RatCoef(value).Mul(scale.Exactly(-m.Unit)))
	}
	switch {
	case r.Status == moi.Optimal && r.Grade != Proved:
		if value := below(r.Finding.value); !m.contradicted(value) {
			b.Grade, b.Value = r.Grade, min(value, m.Lowest)-r.Error*math.Abs(m.Unit)-m.Tolerance*m.scale(value)
		}
	case r.Feasible != nil:
		if value := below(r.Feasible.value); !m.contradicted(value) {
			b.Grade, b.Value = Proved, min(value, m.Lowest)
		}
	}
	return b
}

// contradicted reports whether a point lies below a bound by more than "optimal" allows. If the
// bound is proved, it is the point or its value that is wrong, and that must not pass for the minimum.
func (m Minimum) contradicted(bound float64) bool {
	return bound-m.Lowest > m.loosely(bound)+lastBits*math.Abs(bound)
}

func (m Minimum) scale(value float64) float64 { return min(m.Size, max(1, math.Abs(value))) }

func (m Minimum) loosely(value float64) float64 {
	return relativeError(m.Tolerance) * max(min(m.Size, 1), min(math.Abs(value), math.Abs(value-m.Constant)))
}

// Meets reports whether a value of the function is as good as the bound: to a hundred times
// the tolerance, or as far as the error of the relaxation's optimum explains and "optimal" allows.
func (m Minimum) Meets(value float64) bool {
	gap := value - m.bound().Value
	explained := m.Relaxation.Status == moi.Optimal && gap <= 4*m.Relaxation.Error*math.Abs(m.Unit) && gap <= m.loosely(value)
	return !math.IsInf(value, 0) && (explained || gap <= 10*targetFactor*m.Tolerance*m.scale(value)+lastBits*math.Abs(value))
}

// AsProgram gives the status of a program whose optimum is that minimum. A bound that no
// point meets ends it short of an answer.
func (b Bound) AsProgram() (moi.Status, Grade) {
	if b.Status.Definite() || b.Status == moi.Inaccurate {
		return b.Status, b.Grade
	}
	if b.Status == moi.Interrupted {
		return b.Status, None
	}
	return moi.Limit, None
}
