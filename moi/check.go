package moi

import (
	"errors"
	"fmt"
	"math"
)

// Violation gives the largest [Violation] among the constraints cs at the point
// x, or among all of them if none is listed. Each is divided by one plus the
// largest term of its function at x, which is the scale of its rounding errors:
// row by row for a linear set, and not at all for a set of whole numbers. A set
// that has no membership test is passed over.
func (m *Model) Violation(x []float64, cs ...ConstraintIndex) (float64, error) {
	if len(x) != len(m.variables) {
		return 0, fmt.Errorf("the point has %d entries but the model has %d variables", len(x), len(m.variables))
	}
	if len(cs) == 0 {
		for i := range m.Constraints() {
			cs = append(cs, i)
		}
	}
	var bounds []Bounds
	worst := 0.0
	for _, i := range cs {
		c, err := m.Constraint(i)
		if err != nil {
			return 0, err
		}
		value := c.Function.Eval(x)
		v, err := Violation(c.Set, value)
		if _, ok := c.Set.(Complements); ok {
			if bounds == nil {
				bounds = m.Bounds()
			}
			v, err = boundedComplementarity(c.Function, value, bounds)
		}
		if err != nil && !errors.Is(err, ErrNoMembershipTest) {
			return 0, fmt.Errorf("constraint %d: %w", i, err)
		}
		if v > worst {
			worst = max(worst, relative(v, c, x, value))
		}
	}
	return worst, nil
}

// relative scales the violation v of c at x, where its function has this value.
func relative(v float64, c Constraint, x, value []float64) float64 {
	switch c.Set.(type) {
	case Integer, ZeroOne, AllDifferent, BinPacking, Circuit, CountAtLeast, CountBelongs,
		CountDistinct, CountGreaterThan, Cumulative, Path:
		return v
	}
	if math.IsInf(v, 1) {
		return v
	}
	sizes := largestTerms(c.Function, x)
	box, ok := Box(c.Set)
	if !ok {
		return v / (1 + largest(sizes))
	}
	worst := 0.0
	for i, size := range sizes {
		worst = max(worst, max(box.Lower[i]-value[i], value[i]-box.Upper[i])/(1+size))
	}
	return worst
}

func boundedComplementarity(f Function, value []float64, bounds []Bounds) (float64, error) {
	rows := quadraticRows(f)
	rows = rows[len(rows)/2:]
	for i, row := range rows {
		if len(row.Quadratic) > 0 || len(row.Terms) != 1 || row.Terms[0].Coef != 1 || row.Constant != 0 {
			return 0, fmt.Errorf("entry %d must be a single variable", len(rows)+i+1)
		}
	}
	return complementarity(value, func(i int) Bounds { return bounds[rows[i].Terms[0].Var] }), nil
}

// Check measures a primal and dual solution against m, by the conventions of
// [Result], without trusting the optimizer. The primal error is [Model.Violation].
// The dual error is the worse of the relative residual of Σ ∇fᵢ(x)ᵀyᵢ = ±∇f₀(x) and
// the relative violation of the dual cones. It fails if a set has no dual cone,
// except that one with no membership test either is taken to be some cone.
func (m *Model) Check(x []float64, duals [][]float64) (Errors, error) {
	primal, err := m.Violation(x)
	if err != nil {
		return Errors{}, err
	}
	if len(duals) != len(m.constraints) {
		return Errors{}, fmt.Errorf("there are %d duals but the model has %d constraints", len(duals), len(m.constraints))
	}
	sense, objective := m.Objective()
	sign := 1.0
	if sense == Maximize {
		sign = -1
	}
	residual, costs := make([]float64, len(x)), make([]float64, len(x))
	AddGradient(costs, objective, make([]float64, len(x)), []float64{sign})
	AddGradient(residual, objective, x, []float64{sign})
	scale := 1 + max(largest(costs), largest(residual))
	dual, gap := 0.0, 0.0
	for i, c := range m.Constraints() {
		y := duals[i]
		if len(y) != c.Set.Dimension() {
			return Errors{}, fmt.Errorf("constraint %d: the dual has %d entries but %s needs %d", i, len(y), c.Set.Kind(), c.Set.Dimension())
		}
		support, v, err := supportOf(c.Set, y)
		if err != nil {
			return Errors{}, fmt.Errorf("constraint %d: %w", i, err)
		}
		dual = max(dual, v/(1+largest(y)))
		gap += Dot(c.Set, c.Function.Eval(x), y) - support
		AddGradient(residual, c.Function, x, mapped(weighted(c.Set, y), func(v float64) float64 { return -v }))
	}
	for v, r := range residual {
		gap += r * x[v]
	}
	return Errors{
		Primal: primal,
		Dual:   max(dual, largest(residual)/scale),
		Gap:    math.Abs(gap) / (1 + math.Abs(objective.Eval(x)[0])),
	}, nil
}

// supportOf gives the least ⟨z, y⟩ for z in s, which is finite only for y in a cone,
// and the violation of that cone.
func supportOf(s Set, y []float64) (support, violation float64, err error) {
	if box, ok := Box(s); ok {
		for i, yi := range y {
			bound := box.Lower[i]
			if yi < 0 {
				bound = box.Upper[i]
			}
			if finite(bound) {
				support += bound * yi
			} else {
				violation = max(violation, math.Abs(yi))
			}
		}
		return support, violation, nil
	}
	switch t := s.(type) {
	case PositiveSemidefiniteConeSquare, LogDetConeSquare, RootDetConeSquare:
		// The skew part of y is orthogonal to the set, and so is free.
		triangular, upper, _ := symmetricPart(s, y)
		return supportOf(triangular, upper)
	case RootDetConeTriangle:
		violation, err = Violation(s, append([]float64{-y[0] / float64(t.Side)}, y[1:]...))
		return 0, max(violation, y[0]), err
	case LogDetConeTriangle:
		violation, err = Violation(s, append([]float64{y[0]*float64(t.Side) - y[1], -y[0]}, y[2:]...))
		return 0, violation, err
	}
	cone, err := DualSet(s)
	if err == nil {
		violation, err = Violation(cone, y)
	} else if _, untested := Violation(s, y); errors.Is(untested, ErrNoMembershipTest) {
		err = nil
	}
	return 0, violation, err
}
