// Package moi describes optimisation problems in function-in-set form,
//
//	minimise f₀(x) subject to fᵢ(x) ∈ Sᵢ,
//
// and the interface of the optimizers that solve them. Names and conventions
// follow MathOptInterface.
package moi

import (
	"errors"
	"fmt"
	"iter"
	"slices"
)

// Sense says what to do with the objective.
type Sense int

// The senses. A model starts as a Feasibility problem.
const (
	Feasibility Sense = iota
	Minimize
	Maximize
)

// String gives "feasibility", "minimize" or "maximize".
func (s Sense) String() string {
	if s < Feasibility || s > Maximize {
		return fmt.Sprintf("Sense(%d)", int(s))
	}
	return [...]string{"feasibility", "minimize", "maximize"}[s]
}

// ConstraintIndex identifies a constraint of one model, counting from zero.
type ConstraintIndex int

// A Constraint asks that Function lie in Set.
type Constraint struct {
	Function Function
	Set      Set
	Name     string
}

// A Model is an optimisation problem. The zero value is an empty one. Indexes
// are never reused, so they stay valid when something else is deleted.
type Model struct {
	Name        string
	variables   []variable
	constraints []Constraint // a deleted one has no Function
	sense       Sense
	objective   Function
}

type variable struct {
	name    string
	deleted bool
}

// Clone gives a model that can be changed without changing m. The two share
// their functions and sets, which never change.
func (m *Model) Clone() *Model {
	c := *m
	c.variables, c.constraints = slices.Clone(m.variables), slices.Clone(m.constraints)
	return &c
}

// Grow makes room for this many more variables and constraints, which saves copying
// while a large model is built.
func (m *Model) Grow(variables, constraints int) {
	m.variables = slices.Grow(m.variables, max(variables, 0))
	m.constraints = slices.Grow(m.constraints, max(constraints, 0))
}

// AddVariable adds a free variable. The name may be empty.
func (m *Model) AddVariable(name string) VariableIndex {
	m.variables = append(m.variables, variable{name: name})
	return VariableIndex(len(m.variables) - 1)
}

// AddVariables adds n free variables without names.
func (m *Model) AddVariables(n int) VectorOfVariables {
	vars := make(VectorOfVariables, max(n, 0))
	m.Grow(len(vars), 0)
	for i := range vars {
		vars[i] = m.AddVariable("")
	}
	return vars
}

// AddConstrainedVariables adds one variable for each entry of s, and asks that
// together they lie in s.
func (m *Model) AddConstrainedVariables(s Set) (VectorOfVariables, ConstraintIndex, error) {
	if err := ValidateSet(s); err != nil {
		return nil, 0, err
	}
	vars := m.AddVariables(s.Dimension())
	var f Function = slices.Clone(vars)
	if s.Kind().IsScalar() {
		f = vars[0]
	}
	c, err := m.AddConstraint(f, s)
	return vars, c, err
}

// AddConstraint asks that f lie in s. It fails, leaving m as it was, if the two
// do not fit each other, if a coefficient is not finite, if a variable is not in
// m, or if [ValidateSet] does. Its errors count entries from 1.
func (m *Model) AddConstraint(f Function, s Set) (ConstraintIndex, error) {
	if err := m.checkConstraint(f, s); err != nil {
		return 0, err
	}
	m.constraints = append(m.constraints, Constraint{Function: f, Set: s})
	return ConstraintIndex(len(m.constraints) - 1), nil
}

// SetObjective replaces the objective with the scalar function f, which may be
// nil if the sense is Feasibility.
func (m *Model) SetObjective(sense Sense, f Function) error {
	switch {
	case sense == Feasibility:
		m.sense, m.objective = sense, nil
		return nil
	case sense != Minimize && sense != Maximize:
		return fmt.Errorf("%d is not a sense", sense)
	case f == nil:
		return errors.New("the objective needs a function")
	case !f.Kind().IsScalar():
		return fmt.Errorf("the objective must be a scalar function, not a %s", f.Kind())
	}
	if err := m.checkFunction(f); err != nil {
		return fmt.Errorf("objective: %w", err)
	}
	m.sense, m.objective = sense, f
	return nil
}

// Objective gives the sense and the function, which is zero for Feasibility.
func (m *Model) Objective() (Sense, Function) {
	if m.sense == Feasibility {
		return m.sense, ScalarAffineFunction{}
	}
	return m.sense, m.objective
}

// NumVariables counts the variables ever added: it is the length of a point.
func (m *Model) NumVariables() int { return len(m.variables) }

// NumConstraints counts the constraints ever added: it is the length of
// [Result.Duals].
func (m *Model) NumConstraints() int { return len(m.constraints) }

// HasVariable reports whether v was added and has not been deleted.
func (m *Model) HasVariable(v VariableIndex) bool {
	return v >= 0 && int(v) < len(m.variables) && !m.variables[v].deleted
}

// Constraint gives constraint c. It fails if c was never added or is deleted.
func (m *Model) Constraint(c ConstraintIndex) (Constraint, error) {
	if c < 0 || int(c) >= len(m.constraints) || m.constraints[c].Function == nil {
		return Constraint{}, fmt.Errorf("the model has no constraint %d", c)
	}
	return m.constraints[c], nil
}

// Variables visits the variables that have not been deleted, in order.
func (m *Model) Variables() iter.Seq[VariableIndex] {
	return func(yield func(VariableIndex) bool) {
		for i, v := range m.variables {
			if !v.deleted && !yield(VariableIndex(i)) {
				return
			}
		}
	}
}

// Constraints visits the constraints that have not been deleted, in order.
func (m *Model) Constraints() iter.Seq2[ConstraintIndex, Constraint] {
	return func(yield func(ConstraintIndex, Constraint) bool) {
		for i, c := range m.constraints {
			if c.Function != nil && !yield(ConstraintIndex(i), c) {
				return
			}
		}
	}
}
