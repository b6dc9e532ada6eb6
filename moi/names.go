package moi

import "fmt"

// VariableName gives the name of v, which may be empty.
func (m *Model) VariableName(v VariableIndex) string {
	if !m.HasVariable(v) {
		return ""
	}
	return m.variables[v].name
}

// SetVariableName names a variable. Names need not be unique.
func (m *Model) SetVariableName(v VariableIndex, name string) error {
	if err := m.checkVariable(v); err != nil {
		return err
	}
	m.variables[v].name = name
	return nil
}

// SetConstraintName names a constraint. Names need not be unique.
func (m *Model) SetConstraintName(c ConstraintIndex, name string) error {
	if _, err := m.Constraint(c); err != nil {
		return err
	}
	m.constraints[c].Name = name
	return nil
}

// VariableByName finds the one variable with this name, by looking at them all.
func (m *Model) VariableByName(name string) (VariableIndex, error) {
	i, err := findName("variable", name, m.variables, func(v variable) string { return v.name })
	return VariableIndex(i), err
}

// ConstraintByName finds the one constraint with this name, by looking at them all.
func (m *Model) ConstraintByName(name string) (ConstraintIndex, error) {
	i, err := findName("constraint", name, m.constraints, func(c Constraint) string { return c.Name })
	return ConstraintIndex(i), err
}

func findName[T any](noun, name string, items []T, nameOf func(T) string) (int, error) {
	found, count := 0, 0
	for i, item := range items {
		if name != "" && nameOf(item) == name {
			found = i
			count++
		}
	}
	switch count {
	case 0:
		return 0, fmt.Errorf("no %s is named %q", noun, name)
	case 1:
		return found, nil
	}
	return 0, fmt.Errorf("%d %ss are named %q", count, noun, name)
}
