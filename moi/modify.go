package moi

import (
	"errors"
	"fmt"
	"slices"
)

// SetFunction replaces the function of constraint c.
func (m *Model) SetFunction(c ConstraintIndex, f Function) error {
	old, err := m.Constraint(c)
	if err != nil {
		return err
	}
	return m.replace(c, f, old.Set)
}

// SetSet replaces the set of constraint c.
func (m *Model) SetSet(c ConstraintIndex, s Set) error {
	old, err := m.Constraint(c)
	if err != nil {
		return err
	}
	return m.replace(c, old.Function, s)
}

func (m *Model) replace(c ConstraintIndex, f Function, s Set) error {
	if err := m.checkConstraint(f, s); err != nil {
		return err
	}
	m.constraints[c].Function, m.constraints[c].Set = f, s
	return nil
}

// SetCoefficient makes coef the coefficient of v in one row, counting from zero,
// of the affine or quadratic function of constraint c.
func (m *Model) SetCoefficient(c ConstraintIndex, row int, v VariableIndex, coef float64) error {
	return m.editConstraint(c, row, withCoefficient(v, coef))
}

// SetConstant replaces the constant in one row, counting from zero, of the affine
// or quadratic function of constraint c.
func (m *Model) SetConstant(c ConstraintIndex, row int, constant float64) error {
	return m.editConstraint(c, row, func(f *ScalarAffineFunction) { f.Constant = constant })
}

// SetObjectiveCoefficient makes coef the coefficient of v in the affine or
// quadratic objective.
func (m *Model) SetObjectiveCoefficient(v VariableIndex, coef float64) error {
	if m.sense == Feasibility {
		return errors.New("the model has no objective")
	}
	f, err := editRow(m.objective, 0, withCoefficient(v, coef))
	if err != nil {
		return err
	}
	return m.SetObjective(m.sense, f)
}

func withCoefficient(v VariableIndex, coef float64) func(*ScalarAffineFunction) {
	return func(f *ScalarAffineFunction) {
		others := without(f.Terms, func(t AffineTerm) bool { return t.Var == v })
		f.Terms = append(slices.Clip(others), AffineTerm{coef, v})
	}
}

func (m *Model) editConstraint(c ConstraintIndex, row int, edit func(*ScalarAffineFunction)) error {
	old, err := m.Constraint(c)
	if err != nil {
		return err
	}
	f, err := editRow(old.Function, row, edit)
	if err != nil {
		return err
	}
	return m.replace(c, f, old.Set)
}

// editRow gives a copy of f in which the affine part of one row is edited.
func editRow(f Function, row int, edit func(*ScalarAffineFunction)) (Function, error) {
	if row < 0 || row >= f.Dimension() {
		return nil, fmt.Errorf("the function has no row %d", row)
	}
	editQuadratic := func(q *ScalarQuadraticFunction) {
		affine := ScalarAffineFunction{q.Terms, q.Constant}
		edit(&affine)
		q.Terms, q.Constant = affine.Terms, affine.Constant
	}
	switch f := f.(type) {
	case ScalarAffineFunction:
		edit(&f)
		return f, nil
	case VectorAffineFunction:
		f = slices.Clone(f)
		edit(&f[row])
		return f, nil
	case ScalarQuadraticFunction:
		editQuadratic(&f)
		return f, nil
	case VectorQuadraticFunction:
		f = slices.Clone(f)
		editQuadratic(&f[row])
		return f, nil
	}
	return nil, fmt.Errorf("a %s has no coefficients to change: replace the function", f.Kind())
}

// DeleteConstraint removes constraint c.
func (m *Model) DeleteConstraint(c ConstraintIndex) error {
	if _, err := m.Constraint(c); err != nil {
		return err
	}
	m.constraints[c] = Constraint{}
	return nil
}

// DeleteVariables removes variables, every term that has one of them, and every
// constraint on those variables alone. A [VectorOfVariables] that loses only some
// entries shrinks; if [UpdateDimension] does not allow that, the call fails and
// m stays as it was.
func (m *Model) DeleteVariables(vars ...VariableIndex) error {
	gone := make(deletion, len(m.variables))
	for _, v := range vars {
		if err := m.checkVariable(v); err != nil {
			return err
		}
		gone[v] = true
	}
	constraints := make([]Constraint, len(m.constraints))
	for i, c := range m.Constraints() {
		f := gone.from(c.Function)
		if f == nil {
			continue
		}
		if f.Dimension() != c.Set.Dimension() {
			s, err := UpdateDimension(c.Set, f.Dimension())
			if err != nil {
				return fmt.Errorf("delete constraint %d first: %w", i, err)
			}
			c.Set = s
		}
		constraints[i] = Constraint{f, c.Set, c.Name}
	}
	m.constraints = constraints
	if m.objective = gone.from(m.objective); m.objective == nil {
		m.objective = ScalarAffineFunction{}
	}
	for _, v := range vars {
		m.variables[v] = variable{deleted: true}
	}
	return nil
}

// A deletion marks the variables that go.
type deletion []bool

func (d deletion) has(v VariableIndex) bool { return d[v] }

// from gives what is left of f: nil if f was only deleted variables.
func (d deletion) from(f Function) Function {
	switch f := f.(type) {
	case VariableIndex:
		if !d[f] {
			return f
		}
	case VectorOfVariables:
		if left := without(f, d.has); len(left) > 0 || len(f) == 0 {
			return left
		}
	case ScalarAffineFunction:
		return d.fromAffine(f)
	case VectorAffineFunction:
		return VectorAffineFunction(mapped(f, d.fromAffine))
	case ScalarQuadraticFunction:
		return d.fromQuadratic(f)
	case VectorQuadraticFunction:
		return VectorQuadraticFunction(mapped(f, d.fromQuadratic))
	case ScalarPolynomialFunction:
		f.Terms = without(f.Terms, func(t PolynomialTerm) bool { return slices.ContainsFunc(t.Vars, d.has) })
		return f
	}
	return nil
}

func (d deletion) fromAffine(f ScalarAffineFunction) ScalarAffineFunction {
	f.Terms = without(f.Terms, func(t AffineTerm) bool { return d[t.Var] })
	return f
}

func (d deletion) fromQuadratic(f ScalarQuadraticFunction) ScalarQuadraticFunction {
	f.Terms = d.fromAffine(ScalarAffineFunction{Terms: f.Terms}).Terms
	f.Quadratic = without(f.Quadratic, func(t QuadraticTerm) bool { return d[t.Var1] || d[t.Var2] })
	return f
}

// without filters s and leaves it unchanged, as other models may share it.
func without[S ~[]E, E any](s S, drop func(E) bool) S {
	if !slices.ContainsFunc(s, drop) {
		return s
	}
	return slices.DeleteFunc(slices.Clone(s), drop)
}

func mapped[A, B any](in []A, f func(A) B) []B {
	out := make([]B, len(in))
	for i, a := range in {
		out[i] = f(a)
	}
	return out
}
