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
// say about it. These include the rows of linear constraints that have one term.
func (m *Model) Bounds() []Bounds {
	all := slices.Repeat([]Bounds{{Lower: math.Inf(-1), Upper: math.Inf(1)}}, len(m.variables))
	for _, c := range m.Constraints() {
		box, integer, ok := hull(c.Set)
		if !ok {
			continue
		}
		rows, _ := Rows(c.Function)
		for i, row := range rows {
			if len(row.Terms) != 1 || row.Terms[0].Coef == 0 {
				continue
			}
			a, b := row.Terms[0].Coef, &all[row.Terms[0].Var]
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
