package standard

import (
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/gosos-lab/gosos/internal/conic"
	"github.com/gosos-lab/gosos/internal/precise"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/sos/internal/rational"
)

// exact writes p for a solver. The constant of the objective is left out, as it would
// loosen the solver's relative gap.
func (p *Program) exact() *conic.Program {
	q := &conic.Program{Variables: p.Vars, Objective: conic.Affine{Terms: p.Objective.Terms}}
	q.Constraints = append(q.Constraints, conic.Constraint{Rows: p.Rows, Set: moi.Zeros{Dim: len(p.Rows)}})
	for _, k := range p.Cones {
		c := conic.Constraint{Set: k.Set}
		if side, _ := k.Side(); side == 1 {
			c.Set = moi.Nonnegatives{Dim: 1}
		}
		for _, v := range k.Vars {
			c.Rows = append(c.Rows, conic.Affine{Terms: []conic.Term{{Var: v, Coef: one}}})
		}
		q.Constraints = append(q.Constraints, c)
	}
	return q
}

// Export writes p for a file, with its whole objective in some unit.
func (p *Program) Export(unit float64) *conic.Program {
	q := p.exact()
	q.Objective = Compose(conic.Affine{Terms: []conic.Term{{Coef: new(big.Rat).SetFloat64(unit)}}}, []conic.Affine{p.Objective})
	return q
}

// Work estimates the seconds that [Program.Solve] takes. It depends on the sizes alone, and
// is infinite for a program that cannot be solved in extended precision.
func (p *Program) Work(digits int) float64 {
	q, _ := p.cheapest()
	return precise.Work(q, digits)
}

// cheapest writes p for a solver, and also gives the inequality form if that is what it took.
func (p *Program) cheapest() (*conic.Program, *inequalityForm) {
	if f := p.inequalities(); f != nil {
		return f.Program, f
	}
	return p.exact(), nil
}

// Solve solves p in extended precision.
func (p *Program) Solve(ctx context.Context, settings precise.Settings) (*Solution, error) {
	q, form := p.cheapest()
	found, err := precise.Solve(ctx, q, settings)
	if err != nil {
		return nil, err
	}
	s := &Solution{Digits: settings.Digits, Result: moi.Result{
		Status: found.Status, Errors: found.Errors, History: found.History, Iterations: len(found.History), Message: found.Message,
	}}
	if found.X != nil && found.Status != moi.Unbounded {
		s.X = exactly(found.X)
	}
	if found.Duals != nil {
		s.Y = exactly(found.Duals[0])
	}
	if form != nil {
		s.X = form.point(s.X)
		if found.Duals != nil {
			s.Y = form.multipliers(found.Duals, found.Status == moi.Infeasible)
		}
	}
	return s, nil
}

func exactly(x []*big.Float) []*big.Rat {
	out := make([]*big.Rat, len(x))
	for i, v := range x {
		if out[i], _ = v.Rat(nil); out[i] == nil {
			return nil
		}
	}
	return out
}

// Round gives f in float64.
func Round(f conic.Affine) moi.ScalarAffineFunction {
	rounded := moi.ScalarAffineFunction{Terms: make([]moi.AffineTerm, len(f.Terms)), Constant: rational.Float(f.Constant)}
	for k, t := range f.Terms {
		rounded.Terms[k] = moi.AffineTerm{Coef: rational.Float(t.Coef), Var: moi.VariableIndex(t.Var)}
	}
	return rounded
}

// Model gives p in float64, with the same variables and with the rows as its first constraint.
func (p *Program) Model() (*moi.Model, error) {
	m, q := &moi.Model{}, p.exact()
	m.AddVariables(p.Vars)
	rows := make(moi.VectorAffineFunction, len(p.Rows))
	for i, row := range p.Rows {
		rows[i] = Round(row)
	}
	_, err := m.AddConstraint(rows, q.Constraints[0].Set)
	for k, cone := range p.Cones {
		vars := make(moi.VectorOfVariables, len(cone.Vars))
		for i, v := range cone.Vars {
			vars[i] = moi.VariableIndex(v)
		}
		var f moi.Function = vars
		if cone.Set.Kind().IsScalar() {
			f = vars[0]
		}
		_, invalid := m.AddConstraint(f, q.Constraints[k+1].Set)
		err = errors.Join(err, invalid)
	}
	if len(q.Objective.Terms) > 0 {
		err = errors.Join(err, m.SetObjective(moi.Minimize, Round(q.Objective)))
	}
	return m, err
}

// Restore reads a result of [Program.Model].
func (p *Program) Restore(r *moi.Result) *Solution {
	s := NewSolution(r)
	if HasPoint(r, p.Vars) {
		s.X = rational.FromFloats(r.X)
	}
	if len(r.Duals) > 0 && len(r.Duals[0]) == len(p.Rows) {
		s.Y = rational.FromFloats(r.Duals[0])
	}
	return s
}

// NewSolution gives the status and the log of a result in float64, without its points.
func NewSolution(r *moi.Result) *Solution {
	return &Solution{Digits: Double, Result: moi.Result{
		Status: r.Status, Objective: r.Objective, DualObjective: math.NaN(), Errors: r.Errors,
		Iterations: r.Iterations, History: r.History, Message: r.Message,
	}}
}

// HasPoint reports whether r offers a point of so many variables, and not a ray or nothing.
func HasPoint(r *moi.Result, vars int) bool {
	return len(r.X) == vars && r.Status != moi.Infeasible && r.Status != moi.Unbounded && (vars > 0 || r.Status == moi.Optimal)
}
