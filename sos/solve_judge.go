package sos

import (
	"fmt"
	"math"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/sos/internal/gram"
)

const (
	// checkSlack is how many tolerances the residual of a certificate may be. The
	// solver measures its own residuals in other norms and on other data.
	checkSlack = 100
	// objectiveSlack is how many tolerances the relative uncertainty of the
	// objective may be. Beyond checkSlack, a better frame is looked for first.
	objectiveSlack = 1000
	// matched is the relative accuracy that each given coefficient needs.
	matched = 1e-3
)

// judge takes "optimal" away from a solution whose certificates do not check.
//
// A residual r changes the value of the program by about L(r), where L is the
// dual functional. So a residual that looks small is not, if the moments are large:
// that is how a solver comes to report a bound where there is none.
func (a *attempt) judge() {
	s := a.solution
	if gap := math.Abs(s.Objective - s.DualObjective); a.objective.sense != moi.Feasibility && !math.IsNaN(gap) {
		a.uncertainty = gap * a.objectiveUnit
	}
	var complaint string
	decisive := a.decisive()
	for _, f := range a.forAlls {
		c := a.certificates[f]
		a.residual = max(a.residual, c.relativeResidual())
		if c.moments != nil && a.objective.sense != moi.Feasibility {
			effect := 0.0
			for row, r := range c.residual {
				effect += r * c.moments[row]
			}
			a.uncertainty += math.Abs(effect) * a.objectiveUnit
		}
		if complaint == "" {
			complaint = c.complaint(a.settings.tolerance)
		}
		if complaint == "" && c.drowned(a.x, decisive) {
			complaint = fmt.Sprintf("at this solution %s is too small for the solver to see", f.statement.Text(terseStyle))
		}
	}
	if complaint == "" && !(a.relativeUncertainty() <= objectiveSlack*a.settings.tolerance) {
		complaint = fmt.Sprintf("the objective may be off by %.1g or more", a.uncertainty)
	}
	if a.status == moi.Optimal && a.uncertainty > objectiveSlack*a.settings.tolerance*max(1, math.Abs(a.objectiveValue())) {
		a.message = fmt.Sprintf("beside coefficients this large, the objective is known only to about %.0e", a.uncertainty)
	}
	if complaint != "" && (a.status == moi.Optimal || a.status == moi.Inaccurate) {
		a.status, a.message = moi.Inaccurate, complaint
	}
}

// doubtDual takes a definite status away where it rests on a dual point or a ray that
// a very large solution could contradict, unseen by the solver.
func (a *attempt) doubtDual() {
	if a.structural || len(a.forAlls) == 0 || !a.status.Definite() {
		return
	}
	for _, f := range a.forAlls {
		if f.settings.basis == Chebyshev || f.settings.cone != SOS || f.highestPower() < blindDegree {
			continue
		}
		if a.status != moi.Optimal || a.objective.sense != moi.Feasibility && f.unknownUpTo(blindDegree) {
			a.message = fmt.Sprintf("it looks %s, but degree %d is too high to tell in a basis of powers: try basis(Chebyshev)", a.status, f.highestPower())
			a.status = moi.Inaccurate
			return
		}
	}
	if a.status == moi.Infeasible && a.solution.Duals != nil && farkasStrength(a.builder.model, a.solution.Duals) < 10*defaultTolerance {
		a.status, a.message = moi.Inaccurate, "it looks infeasible, but so narrowly that it may have a very large solution"
	}
}

// farkasStrength is the contradiction -Σ ⟨b, y⟩ that a ray y draws from the constants b
// of a model, against the sizes of the two. It is NaN if that is not known.
func farkasStrength(m *moi.Model, ray [][]float64) float64 {
	origin := make([]float64, m.NumVariables())
	value, size := 0.0, 0.0
	for i, c := range m.Constraints() {
		if _, isAffine := moi.Rows(c.Function); !isAffine {
			return math.NaN()
		}
		b, y := c.Function.Eval(origin), ray[i]
		if box, isLinear := moi.Box(c.Set); isLinear && len(y) == len(b) {
			for k := range b {
				if y[k] > 0 && !math.IsInf(box.Lower[k], 0) {
					b[k] -= box.Lower[k]
				} else if y[k] < 0 && !math.IsInf(box.Upper[k], 0) {
					b[k] -= box.Upper[k]
				}
			}
		}
		value, size = value-moi.Dot(c.Set, b, y), size+gram.Norm(b)*gram.Norm(y)
	}
	return value / size
}

// complaint says what is wrong with the certificate, if anything is.
func (c *certificate) complaint(tolerance float64) string {
	statement := c.source.statement.Text(terseStyle)
	given := c.given()
	relative := max(matched, checkSlack*tolerance)
	if r := c.relativeResidual(); !(r <= checkSlack*tolerance) || given > 0 && gram.Norm(c.residual) > relative*given {
		return fmt.Sprintf("the certificate of %s misses by %.1e when it is multiplied out", statement, gram.Norm(c.residual))
	}
	if row, found := c.overlooked(c.grams, c.multipliers, c.residual, relative); found && !c.source.bounded() {
		return fmt.Sprintf("the term in %s of %s is too small, beside the others, for the solver to see", c.rowText(row), statement)
	}
	return ""
}

// given is the size of the constants of the constraint.
func (c *certificate) given() (size float64) {
	for _, f := range c.function {
		size = max(size, math.Abs(f.Constant))
	}
	return size
}

// decisive marks the variables of the model that do much to balance the constants
// of some for-all constraint.
func (a *attempt) decisive() map[moi.VariableIndex]bool {
	const much = 0.1
	marked := map[moi.VariableIndex]bool{}
	for _, c := range a.certificates {
		given := c.given()
		for row := 0; row < len(c.function) && given > 0; row++ {
			for _, t := range c.function[row].Terms {
				if math.Abs(t.Coef*a.x[t.Var]) >= much*given {
					marked[t.Var] = true
				}
			}
		}
	}
	return marked
}

// drowned reports whether a constraint without constants holds only because all its
// terms are as small as its residual, although some are not small elsewhere.
func (c *certificate) drowned(x []float64, decisive map[moi.VariableIndex]bool) bool {
	largest, matters := 0.0, false
	for _, f := range c.function {
		for _, t := range f.Terms {
			largest, matters = max(largest, math.Abs(t.Coef*x[t.Var])), matters || decisive[t.Var]
		}
	}
	return matters && c.given() == 0 && gram.Norm(c.residual) > matched*largest
}

// relativeUncertainty compares the uncertainty with the objective. An objective
// that may be zero is compared with the smallest coefficient that was given.
func (a *attempt) relativeUncertainty() float64 {
	if a.uncertainty == 0 || a.objectiveSize == 0 {
		return 0
	}
	value := math.Abs(a.objectiveValue())
	floor := min(1, a.objectiveSize)
	if value <= 10*a.uncertainty {
		finest := 1.0
		for _, f := range a.forAlls {
			for _, t := range f.columns()[0] {
				finest = min(finest, math.Abs(t.Coef)/a.certificates[f].divisor)
			}
		}
		floor = max(floor, finest*a.objectiveSize)
	}
	return a.uncertainty / max(value, floor)
}

// sharp reports whether the objective is as accurate as a solve can be asked to be.
func (a *attempt) sharp() bool { return a.relativeUncertainty() <= checkSlack*a.settings.tolerance }

// hasFewDigits reports whether the objective of a small program is plainly not zero,
// but so near it that an absolute tolerance leaves few of its digits.
func (a *attempt) hasFewDigits() bool {
	value := math.Abs(a.objectiveValue())
	return a.status == moi.Optimal && !a.settings.has(optionTolerance) && a.coefficients() <= fewCoefficients &&
		10*a.uncertainty < value && objectiveSlack*a.settings.tolerance*value < a.uncertainty
}

// matches reports whether the residuals of the certificates are small.
func (a *attempt) matches() bool { return a.residual <= checkSlack*a.settings.tolerance }
