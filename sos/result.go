package sos

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
	"sync"
	"time"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/advice"
	"github.com/gosos-lab/gosos/sos/internal/drive"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/relax"
	"github.com/gosos-lab/gosos/sos/internal/report"
)

// A Result is the outcome of [Optimize]. Its methods give an error for a value
// that its status does not offer.
type Result struct {
	// Status is "optimal", "infeasible" or "unbounded" only with the Evidence that is given.
	// After "inaccurate" the values can be read, but show nothing.
	Status   moi.Status
	Evidence Evidence
	// Objective is NaN if there is no point.
	Objective float64
	// Errors are the solver's relative residuals and gap.
	Errors moi.Errors
	// Residual is the largest relative residual of the point, as the solver gave it.
	Residual   float64
	Iterations int
	Elapsed    time.Duration
	// Message says more about the ending, when there is more to say.
	Message string

	program   *program
	outcome   *drive.Outcome
	hierarchy bool    // the outcome is that of a relaxation of a program that is not convex
	noise     float64 // an objective below this cannot be told from zero
	digits    int     // asked for
	*solution
}

// A solution is behind a pointer so that results can be compared.
type solution struct {
	log        []drive.Solve
	values     map[poly.Var]poly.Coef // nil if there is no point
	identities map[*relax.Certificate]func() *report.Identity
}

func newResult(p *program, d *drive.Driver, o *drive.Outcome, elapsed time.Duration) *Result {
	r := &Result{
		Status: o.Status, Evidence: evidenceOf(o.Grade), Objective: math.NaN(), Elapsed: elapsed,
		Message: problem.Join(append([]string{advice.Message(&p.Problem, o)}, p.measures.Meaning(o.Verdict)...), "\n  "),
		program: p, outcome: o, digits: d.Digits, solution: &solution{log: d.Log, identities: map[*relax.Certificate]func() *report.Identity{}},
	}
	f := o.Finding
	if f == nil {
		return r
	}
	r.Errors, r.Iterations = f.Errors, f.Iterations
	if f.X == nil || o.Status == moi.Infeasible || o.Status == moi.Unbounded {
		return r
	}
	r.values, r.Residual = o.Relaxation.Values(f.X), f.Residual()
	r.Objective = relax.Substitute(p.Objective, r.values).Coef(poly.Monomial{}).Float()
	if o.Status == moi.Optimal {
		r.noise = 2 * o.Error * math.Abs(o.Relaxation.Unit)
	}
	for _, c := range o.Relaxation.Certificates {
		r.identities[c] = sync.OnceValue(func() *report.Identity { return report.NewIdentity(c, f.X, r.values, report.Solved) })
	}
	return r
}

var errNoResult = errors.New("there is no result: it comes from optimize")

// hasPoint is nil if the decision variables have values.
func (r *Result) hasPoint() error {
	switch {
	case r == nil || r.program == nil:
		return errNoResult
	case r.values == nil:
		return fmt.Errorf("the status is %s, so there are no values to read", r.Status)
	}
	return nil
}

// exactValue gives p with each decision variable replaced by all the digits of its value.
func (r *Result) exactValue(p poly.Poly) (poly.Poly, error) {
	if err := errors.Join(r.hasPoint(), p.Err()); err != nil {
		return poly.Poly{}, err
	}
	p, err := r.program.measures.InUnknowns(context.Background(), p.Rational())
	if err != nil {
		return poly.Poly{}, err
	}
	for _, v := range p.Decisions() {
		if _, known := r.values[v]; !known {
			return poly.Poly{}, fmt.Errorf("the variable %s is not in the program that was solved; "+
				"if the cell that makes it has run again since, solve again", v)
		}
	}
	value := relax.Substitute(p, r.values)
	return value, value.Err()
}

// Value gives p with each decision variable replaced by its value. The coefficients that
// had one are rounded to float64.
func (r *Result) Value(p poly.Poly) (poly.Poly, error) {
	exact, err := r.exactValue(p)
	if err != nil {
		return poly.Poly{}, err
	}
	var terms []poly.Term
	for _, g := range p.Collect() {
		coef := g.Coef.Coef(poly.Monomial{})
		if !g.Coef.IsConst() {
			coef = poly.FloatCoef(exact.Coef(g.Monomial).Float())
		}
		terms = append(terms, poly.Term{Coef: coef, Monomial: g.Monomial})
	}
	value := poly.FromTerms(terms)
	return value, value.Err()
}

// Exact gives the value of an expression in the decision variables, with all the digits that
// were computed. Where the evidence is [Proved], these values meet the constraints of a convex
// program exactly.
func (r *Result) Exact(p poly.Poly) (*big.Rat, error) {
	if free := p.Indeterminates(); len(free) > 0 {
		return nil, fmt.Errorf("%s has the indeterminate %s, so its value is a polynomial: use Value", p.Text(problem.Brief), free[0])
	}
	value, err := r.exactValue(p.Approximate())
	if err != nil {
		return nil, err
	}
	return value.Coef(poly.Monomial{}).Rat(), nil
}

// Float gives the value of an expression in the decision variables.
func (r *Result) Float(p poly.Poly) (float64, error) {
	exact, err := r.Exact(p)
	if err != nil {
		return 0, err
	}
	value, _ := exact.Float64()
	return value, nil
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

// String gives the status, the objective and the evidence, and then the sizes and the residuals.
func (r *Result) String() string {
	if r == nil || r.program == nil {
		return "no result"
	}
	head := string(r.Status) + r.scope()
	if !math.IsNaN(r.Objective) && r.program.Sense != moi.Feasibility {
		head += ", objective " + r.objectiveText()
	}
	lines := []string{head + r.Evidence.beside(), r.Message, r.Evidence.note(), r.sizeText()}
	if r.values != nil {
		errs := fmt.Sprintf("errors: primal %.1e, dual %.1e, gap %.1e", r.Errors.Primal, r.Errors.Dual, r.Errors.Gap)
		if len(r.identities) > 0 {
			errs += "; certificate residual " + residualText(r.Residual)
		}
		lines = append(lines, errs)
	}
	return problem.Join(lines, "\n  ")
}

// objectiveText writes the objective without the digits that are only noise.
func (r *Result) objectiveText() string {
	switch exact, err := r.Exact(r.program.Objective); {
	case math.Abs(r.Objective) <= r.noise && !math.IsInf(r.noise, 1):
		return "0"
	case r.digits > 0 && err == nil && r.Status == moi.Optimal && !r.hierarchy:
		return new(big.Float).SetPrec(uint(4*r.digits+64)).SetRat(exact).Text('g', r.digits)
	}
	return fmt.Sprintf("%.7g", r.Objective)
}

func (r *Result) sizeText() string {
	if r.outcome.Relaxation == nil {
		return ""
	}
	vars, _ := r.program.Unknowns()
	parts := []string{problem.Counted(len(vars)-r.program.own, "decision variable")}
	var sides []int
	coefficients := 0
	for _, c := range r.outcome.Relaxation.Certificates {
		sides, coefficients = append(sides, c.Sides()...), coefficients+c.Map.Rows.Len()
	}
	if len(sides) > 0 {
		parts = append(parts, "Gram blocks "+sidesText(largestFirst(sides)), problem.Counted(coefficients, "coefficient"))
	}
	for _, m := range r.program.measures.Relaxed() {
		parts = append(parts, fmt.Sprintf("blocks %s for %s", sidesText(largestFirst(m.Sides())), m.Source.Statement.Text(problem.Brief)))
	}
	iterations := problem.Counted(r.Iterations, "iteration")
	if f := r.outcome.Finding; f != nil && len(r.log) > 1 {
		iterations += " in " + precisionText(f.Digits)
	}
	return strings.Join(append(parts, iterations), "; ")
}

func (r *Result) scope() string {
	if r == nil || r.program == nil {
		return ""
	}
	return r.program.measures.Scope()
}
