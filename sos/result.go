package sos

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
)

// A Result is the outcome of [Optimize]. Its methods give an error for a value
// that its status does not offer.
type Result struct {
	// Status is "optimal" only if every certificate checks when it is multiplied
	// out. After "inaccurate" the values can be read, but prove nothing.
	Status moi.Status
	// Objective is NaN if there is no point.
	Objective float64
	// Errors are the solver's relative residuals and gap.
	Errors moi.Errors
	// Residual is the largest relative residual of a certificate, as the solver gave it.
	Residual   float64
	Iterations int
	Elapsed    time.Duration
	// Message says more about the ending, when there is more to say.
	Message string

	attempt *attempt
	solves  int
}

func newResult(a *attempt, solves int, elapsed time.Duration) *Result {
	return &Result{
		Status: a.status, Objective: a.objectiveValue(), Errors: a.solution.Errors, Residual: a.residual,
		Iterations: a.solution.Iterations, Elapsed: elapsed, Message: a.message, attempt: a, solves: solves,
	}
}

var errNoResult = errors.New("there is no result: it comes from optimize")

// hasPoint is nil if the decision variables have values.
func (r *Result) hasPoint() error {
	switch {
	case r == nil || r.attempt == nil:
		return errNoResult
	case r.attempt.x == nil:
		return fmt.Errorf("the status is %s, so there are no values to read", r.Status)
	}
	return nil
}

// valueOf gives the product of the values of some decision variables of the program.
func (a *attempt) valueOf(unknowns poly.Monomial) float64 {
	value := 1.0
	for _, f := range unknowns.Factors() {
		value *= math.Pow(a.x[a.builder.index[f.Var]]*a.builder.units.of(f.Var), float64(f.Exp))
	}
	return value
}

// Value gives p with each decision variable replaced by its value.
func (r *Result) Value(p poly.Poly) (poly.Poly, error) {
	if err := errors.Join(r.hasPoint(), p.Err()); err != nil {
		return poly.Poly{}, err
	}
	for _, v := range p.Decisions() {
		if _, known := r.attempt.builder.index[v]; !known {
			return poly.Poly{}, fmt.Errorf("the variable %s is not in the program that was solved; "+
				"if the cell that makes it has run again since, solve again", v)
		}
	}
	return r.attempt.value(r.attempt.renaming.apply(p))
}

// value substitutes the solution in p, which is in the program's own variables.
func (a *attempt) value(p poly.Poly) (poly.Poly, error) {
	const cancelled = 1e-13
	var terms []poly.Term
	for _, g := range p.Collect() {
		if g.Coef.IsConst() {
			terms = append(terms, poly.Term{Coef: g.Coef.Coef(poly.Monomial{}), Monomial: g.Monomial})
			continue
		}
		sum, size := 0.0, 0.0
		for _, t := range g.Coef.Terms() {
			part := t.Coef.Float() * a.valueOf(t.Monomial)
			sum, size = sum+part, size+math.Abs(part)
		}
		if !(math.Abs(sum) <= cancelled*size) {
			terms = append(terms, poly.Term{Coef: poly.FloatCoef(sum), Monomial: g.Monomial})
		}
	}
	value := poly.FromTerms(terms)
	return value, value.Err()
}

// Float gives the value of an expression in the decision variables.
func (r *Result) Float(p poly.Poly) (float64, error) {
	if free := p.Indeterminates(); len(free) > 0 {
		return 0, fmt.Errorf("%s has the indeterminate %s, so its value is a polynomial: use Value", p.Text(briefStyle), free[0])
	}
	value, err := r.Value(p)
	if err != nil {
		return 0, err
	}
	return value.Float()
}

// Floats is [Result.Float] for each of ps.
func (r *Result) Floats(ps []poly.Poly) ([]float64, error) {
	values := make([]float64, len(ps))
	for i, p := range ps {
		var err error
		if values[i], err = r.Float(p); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// Values is [Result.Value] for each entry of m.
func (r *Result) Values(m poly.Matrix) (poly.Matrix, error) {
	values := cloneMatrix(m)
	for _, row := range values {
		for j := range row {
			var err error
			if row[j], err = r.Value(row[j]); err != nil {
				return nil, err
			}
		}
	}
	return values, values.Err()
}

// String gives the status and the objective, and then the sizes and the residuals.
func (r *Result) String() string {
	if r == nil || r.attempt == nil {
		return "no result"
	}
	head := string(r.Status)
	if !math.IsNaN(r.Objective) && r.attempt.objective.sense != moi.Feasibility {
		head += ", objective " + r.attempt.objectiveText()
	}
	lines := []string{head}
	if r.Message != "" {
		lines = append(lines, r.Message)
	}
	if sizes := r.attempt.sizeText(); sizes != "" {
		lines = append(lines, sizes)
	}
	if r.attempt.x != nil {
		errs := fmt.Sprintf("errors: primal %.1e, dual %.1e, gap %.1e", r.Errors.Primal, r.Errors.Dual, r.Errors.Gap)
		if len(r.attempt.forAlls) > 0 {
			errs += "; certificate residual " + residualText(r.Residual)
		}
		lines = append(lines, errs)
	}
	return strings.Join(lines, "\n  ")
}

// objectiveText writes the objective without the digits that are only noise.
func (a *attempt) objectiveText() string {
	value := a.objectiveValue()
	if a.status == moi.Optimal && math.Abs(value) <= max(2*a.uncertainty, a.settings.tolerance*min(1, a.objectiveSize)) {
		value = 0
	}
	return fmt.Sprintf("%.7g", value)
}

func (a *attempt) sizeText() string {
	if a.builder == nil {
		return ""
	}
	parts := []string{counted(len(a.vars)-a.ownVariables(), "decision variable")}
	var sides []int
	for _, f := range a.forAlls {
		for _, b := range a.builder.layouts[f].linear.Blocks {
			sides = append(sides, b.Side())
		}
	}
	if len(sides) > 0 {
		parts = append(parts, "Gram blocks "+sidesText(largestFirst(sides)), counted(a.coefficients(), "coefficient"))
	}
	return strings.Join(append(parts, counted(a.solution.Iterations, "iteration")), "; ")
}
