package linear

import (
	"math"
	"slices"

	"github.com/gosos-lab/gosos/moi"
)

// largestExact bounds the whole numbers that can be added without rounding.
const largestExact = 1 << 52

func whole(x float64) bool { return x == math.Floor(x) }

// hasWholeData reports whether the coefficients and the finite sides are whole numbers.
func (r Row) hasWholeData() bool {
	return whole(r.Lower) && whole(r.Upper) && !slices.ContainsFunc(r.Terms, func(t moi.AffineTerm) bool { return !whole(t.Coef) })
}

// IsWhole reports whether the row has only whole numbers and integer variables.
func (r Row) IsWhole(integer []bool) bool {
	return r.hasWholeData() && !slices.ContainsFunc(r.Terms, func(t moi.AffineTerm) bool { return !integer[t.Var] })
}

// A system is the equations Σ aⱼxⱼ + a₀ = 0 in whole numbers, with a₀ as column 0.
type system struct {
	rows     [][]float64
	integer  []bool // of each column
	overflow bool
}

// indivisible reports whether the equations among the rows have no solution even
// without bounds, as x = 2y and x = 2z + 1 have none. Branching would never show
// that. It reports false for a system too large to reduce.
func indivisible(rows []Row, integer []bool) bool {
	s := newSystem(rows, integer)
	for ; len(s.rows) > 0 && !s.overflow; s.rows = s.rows[1:] {
		if !s.eliminateContinuous() && !s.solveFirst() {
			return !s.overflow
		}
	}
	return false
}

func newSystem(rows []Row, integer []bool) *system {
	const mostEntries = 20_000
	rows = slices.DeleteFunc(slices.Clone(rows), func(r Row) bool { return r.Lower != r.Upper || !r.hasWholeData() })
	s, column := &system{integer: []bool{true}}, map[moi.VariableIndex]int{}
	for _, r := range rows {
		for _, t := range r.Terms {
			if column[t.Var] == 0 {
				column[t.Var], s.integer = len(s.integer), append(s.integer, integer[t.Var])
			}
		}
	}
	if len(rows)*len(s.integer) > mostEntries {
		return s
	}
	for _, r := range rows {
		dense := make([]float64, len(s.integer))
		dense[0] = s.product(-1, r.Upper)
		for _, t := range r.Terms {
			dense[column[t.Var]] = s.product(1, t.Coef)
		}
		s.rows = append(s.rows, dense)
	}
	return s
}

func (s *system) product(a, b float64) float64 {
	s.overflow = s.overflow || !(math.Abs(a*b) < largestExact)
	return a * b
}

// eliminateContinuous uses the first row to take one of its continuous variables
// out of the others. It reports false if it has none.
func (s *system) eliminateContinuous() bool {
	first := s.rows[0]
	for j, a := range first {
		if a == 0 || s.integer[j] {
			continue
		}
		for _, row := range s.rows[1:] {
			if b := row[j]; b != 0 {
				for k := range row {
					row[k] = s.product(a, row[k]) - s.product(b, first[k])
				}
			}
		}
		return true
	}
	return false
}

// solveFirst runs Euclid's algorithm on the columns, which is a change of integer
// variables, until one is left in the first row. It substitutes the value of that
// variable, and reports whether that was a whole number.
func (s *system) solveFirst() bool {
	first, pivot := s.rows[0], 0
	for j := 1; j < len(first); j++ {
		for other := j; first[other] != 0 && !s.overflow; pivot, other = other, pivot {
			if pivot == 0 {
				pivot = j
				break
			}
			s.reduce(pivot, other)
		}
	}
	if pivot != 0 {
		s.reduce(0, pivot)
		for _, row := range s.rows {
			row[pivot] = 0
		}
	}
	return first[0] == 0
}

// reduce subtracts from column j the multiple of column by that leaves the
// remainder in the first row.
func (s *system) reduce(j, by int) {
	a, b := s.rows[0][j], s.rows[0][by]
	q := (a - math.Mod(a, b)) / b
	for _, row := range s.rows {
		row[j] = s.product(1, row[j]-s.product(q, row[by]))
	}
}
