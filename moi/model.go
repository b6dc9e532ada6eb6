// Package moi describes optimisation problems in function-in-set form,
//
//	minimise f₀(x) subject to fᵢ(x) ∈ Sᵢ,
//
// and the interface of the optimizers that solve them. Names and conventions
// follow MathOptInterface.
package moi

import (
	"fmt"
	"iter"
)

// Sense says what to do with the objective.
type Sense int

// The senses. A model starts as a Feasibility problem.
const (
	Feasibility Sense = iota
	Minimize
	Maximize
)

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
	constraints []Constraint
	sense       Sense
	objective   Function
}

type variable struct {
	name string
}

// AddVariable adds a free variable. The name may be empty.
func (m *Model) AddVariable(name string) VariableIndex {
	m.variables = append(m.variables, variable{name: name})
	return VariableIndex(len(m.variables) - 1)
}

// AddVariables adds n free variables without names.
func (m *Model) AddVariables(n int) VectorOfVariables {
	vars := make(VectorOfVariables, max(n, 0))
	for i := range vars {
		vars[i] = m.AddVariable("")
	}
	return vars
}

// AddConstraint asks that f lie in s.
func (m *Model) AddConstraint(f Function, s Set) (ConstraintIndex, error) {
	if f.Dimension() != s.Dimension() {
		return 0, fmt.Errorf("the function has %d entries but %s needs %d", f.Dimension(), s.Kind(), s.Dimension())
	}
	m.constraints = append(m.constraints, Constraint{Function: f, Set: s})
	return ConstraintIndex(len(m.constraints) - 1), nil
}

// SetConstraintName names a constraint.
func (m *Model) SetConstraintName(c ConstraintIndex, name string) error {
	if c < 0 || int(c) >= len(m.constraints) {
		return fmt.Errorf("the model has no constraint %d", c)
	}
	m.constraints[c].Name = name
	return nil
}

// SetObjective replaces the objective with the scalar function f.
func (m *Model) SetObjective(sense Sense, f Function) error {
	m.sense, m.objective = sense, f
	return nil
}

// Objective gives the sense and the function, which is zero for Feasibility.
func (m *Model) Objective() (Sense, Function) {
	if m.sense == Feasibility || m.objective == nil {
		return m.sense, ScalarAffineFunction{}
	}
	return m.sense, m.objective
}

// NumVariables counts the variables ever added: it is the length of a point.
func (m *Model) NumVariables() int { return len(m.variables) }

// NumConstraints counts the constraints ever added: it is the length of
// [Result.Duals].
func (m *Model) NumConstraints() int { return len(m.constraints) }

// VariableName gives the name of v, which may be empty.
func (m *Model) VariableName(v VariableIndex) string {
	if v < 0 || int(v) >= len(m.variables) {
		return ""
	}
	return m.variables[v].name
}

// Constraints visits the constraints in the order in which they were added.
func (m *Model) Constraints() iter.Seq2[ConstraintIndex, Constraint] {
	return func(yield func(ConstraintIndex, Constraint) bool) {
		for i, c := range m.constraints {
			if !yield(ConstraintIndex(i), c) {
				return
			}
		}
	}
}
