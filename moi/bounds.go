package moi

import (
	"math"
	"slices"
)

// Bounds describes the values that one variable may take.
type Bounds struct {
	Lower, Upper float64 // infinite where there is no bound
	Integer      bool
}

// Bounds gives, for each variable, what the constraints on that variable alone
// say about it. These include the rows of linear constraints that have one variable.
func (m *Model) Bounds() []Bounds {
	all := slices.Repeat([]Bounds{{Lower: math.Inf(-1), Upper: math.Inf(1)}}, len(m.variables))
	for _, c := range m.Constraints() {
		box, integer, ok := hull(c.Set)
		if !ok {
			continue
		}
		for i, row := range boundingRows(c.Function) {
			term, alone := onlyTerm(row)
			if !alone {
				continue
			}
			a, b := term.Coef, &all[term.Var]
			lower, upper := (box.Lower[i]-row.Constant)/a, (box.Upper[i]-row.Constant)/a
			if a < 0 {
				lower, upper = upper, lower
			}
			b.Lower, b.Upper = max(b.Lower, lower), min(b.Upper, upper)
			b.Integer = b.Integer || integer && math.Abs(a) == 1 && fractionality(row.Constant) == 0
		}
	}
	return all
}

// boundingRows is quadraticRows, and also takes a polynomial of degree at most 1.
func boundingRows(f Function) []ScalarQuadraticFunction {
	p, ok := f.(ScalarPolynomialFunction)
	if !ok {
		return quadraticRows(f)
	}
	var row ScalarQuadraticFunction
	for _, t := range p.Terms {
		switch {
		case len(t.Vars) == 0:
			row.Constant += t.Coef
		case len(t.Vars) == 1:
			row.Terms = append(row.Terms, AffineTerm{Coef: t.Coef, Var: t.Vars[0]})
		case t.Coef != 0:
			return nil
		}
	}
	return []ScalarQuadraticFunction{row}
}

// onlyTerm gives the sum of the terms of f, if that is a multiple of one variable.
func onlyTerm(f ScalarQuadraticFunction) (sum AffineTerm, ok bool) {
	for _, t := range f.Terms {
		if sum.Coef == 0 {
			sum = t
		} else if t.Var == sum.Var {
			sum.Coef += t.Coef
		} else if t.Coef != 0 {
			return sum, false
		}
	}
	return sum, sum.Coef != 0 && !slices.ContainsFunc(f.Quadratic, func(t QuadraticTerm) bool { return t.Coef != 0 })
}

// hull gives a box around a linear or scalar set, and whether its points are whole.
func hull(s Set) (box HyperRectangle, integer, ok bool) {
	switch t := s.(type) {
	case Integer:
		s, integer = Reals{1}, true
	case ZeroOne:
		s, integer = Interval{0, 1}, true
	case Semicontinuous:
		s = Interval{min(t.Lower, 0), max(t.Upper, 0)}
	case Semiinteger:
		s, integer = Interval{min(t.Lower, 0), max(t.Upper, 0)}, true
	}
	box, ok = Box(s)
	return box, integer, ok
}
