// Package cuts finds inequalities that every integer point of a linear program
// meets and its fractional solution does not.
//
// All are mixed-integer roundings of a sum of rows. They are valid whatever the
// multipliers of that sum, which come from the simplex tableau (Gomory's cuts) or
// from eliminating continuous variables along a path (Marchand and Wolsey).
package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/mip/internal/linear"
	"github.com/gosos-lab/gosos/moi"
)

// A Separator gathers cuts for one point. It sees row i as aᵢᵀx - sᵢ = 0, with sᵢ a
// variable that follows the n of the problem.
type Separator struct {
	n       int
	rows    []linear.Row
	rowsOf  [][]moi.AffineTerm // the coefficient and, for Var, the row
	box     linear.Box
	integer []bool
	x       []float64
	sum     accumulator
	cut     accumulator
	found   []cut
}

// A cut has a depth: the distance from the point to its half-space.
type cut struct {
	linear.Row
	norm, depth float64
}

// NewSeparator prepares to cut off x. The first original rows are those of the
// problem, and the rest are earlier cuts.
func NewSeparator(rows []linear.Row, original int, box linear.Box, integer []bool, x []float64) *Separator {
	n := len(x)
	s := &Separator{
		n: n, rows: rows, rowsOf: make([][]moi.AffineTerm, n),
		box: box.Clone(), integer: slices.Clone(integer), x: slices.Clone(x),
		sum: newAccumulator(n + len(rows)), cut: newAccumulator(n),
	}
	for i, r := range rows {
		for _, t := range r.Terms {
			if i < original {
				s.rowsOf[t.Var] = append(s.rowsOf[t.Var], moi.AffineTerm{Coef: t.Coef, Var: moi.VariableIndex(i)})
			}
		}
		s.box.Lower, s.box.Upper = append(s.box.Lower, r.Lower), append(s.box.Upper, r.Upper)
		s.integer, s.x = append(s.integer, r.IsWhole(integer)), append(s.x, r.Activity(x))
	}
	return s
}

// Gomory looks for a cut from a row of the tableau, given its multipliers.
func (s *Separator) Gomory(multipliers []float64) {
	s.sum.reset()
	for i, y := range multipliers {
		if math.Abs(y) > 1e-11 {
			s.addRow(i, y)
		}
	}
	s.round(s.sum.terms(), true)
}

// Path looks for a cut from row i, adding other rows one at a time until it finds one.
func (s *Separator) Path(i int) {
	const longest = 6
	s.sum.reset()
	s.addRow(i, 1)
	for range longest {
		terms := s.sum.terms()
		if s.round(s.withVariableBounds(terms), false) {
			return
		}
		s.sum.reset()
		for _, t := range terms {
			s.sum.add(t.Var, t.Coef)
		}
		if !s.extendPath(terms) {
			return
		}
	}
}

func (s *Separator) addRow(i int, multiple float64) {
	for _, t := range s.rows[i].Terms {
		s.sum.add(t.Var, multiple*t.Coef)
	}
	s.sum.add(moi.VariableIndex(s.n+i), -multiple)
}

// distance gives how far variable j is from its nearer bound.
func (s *Separator) distance(j moi.VariableIndex) float64 {
	return max(0, min(s.x[j]-s.box.Lower[j], s.box.Upper[j]-s.x[j]))
}

func (s *Separator) isContinuous(j moi.VariableIndex) bool {
	return int(j) < s.n && !s.integer[j] && !s.box.Fixed(j)
}

// isVariableBound reports whether row i ties one variable to an integer one.
func (s *Separator) isVariableBound(i moi.VariableIndex) bool {
	t := s.rows[i].Terms
	return len(t) == 2 && s.integer[t[0].Var] != s.integer[t[1].Var]
}

// tightest finds the row not yet in the sum that leaves variable j the least room,
// among variable bounds or among the others.
func (s *Separator) tightest(j moi.VariableIndex, variableBound bool) (row moi.AffineTerm, room float64) {
	room = math.Inf(1)
	for _, r := range s.rowsOf[j] {
		slack := moi.VariableIndex(s.n) + r.Var
		if d := s.distance(slack) / math.Abs(r.Coef); d < room && s.sum.value[slack] == 0 && s.isVariableBound(r.Var) == variableBound {
			row, room = r, d
		}
	}
	return row, room
}

// withVariableBounds trades each continuous variable for the slack of a row such
// as x ≤ u·z, if it is as near to that as to its own bounds.
func (s *Separator) withVariableBounds(terms []moi.AffineTerm) []moi.AffineTerm {
	for _, t := range terms {
		if !s.isContinuous(t.Var) {
			continue
		}
		if r, room := s.tightest(t.Var, true); room < s.distance(t.Var)+1e-9 && (s.distance(t.Var) > 1e-9 || s.x[t.Var] != 0) {
			s.addRow(int(r.Var), -t.Coef/r.Coef)
		}
	}
	return s.sum.terms()
}

// extendPath eliminates the continuous variable that is farthest from its bounds.
func (s *Separator) extendPath(terms []moi.AffineTerm) bool {
	row, multiple, farthest := -1, 0.0, 1e-6
	for _, t := range terms {
		if !s.isContinuous(t.Var) {
			continue
		}
		_, tied := s.tightest(t.Var, true)
		if d := min(s.distance(t.Var), tied); d > farthest {
			if r, room := s.tightest(t.Var, false); room < d {
				row, multiple, farthest = int(r.Var), -t.Coef/r.Coef, d
			}
		}
	}
	if row >= 0 {
		s.addRow(row, multiple)
	}
	return row >= 0
}

// Best gives the deepest cuts found, no two of them nearly parallel, with at most
// the given numbers of rows and of terms in all.
func (s *Separator) Best(rows, terms int) []linear.Row {
	const parallel = 0.9
	worth := func(c cut) float64 { return c.depth / math.Sqrt(float64(10+len(c.Terms))) }
	slices.SortStableFunc(s.found, func(a, b cut) int { return cmp.Compare(worth(b), worth(a)) })
	var best []linear.Row
	direction := make([]float64, s.n)
	for rest := s.found; len(rest) > 0 && len(best) < rows && terms > 0; {
		c := rest[0]
		best, terms = append(best, c.Row), terms-len(c.Terms)
		clear(direction)
		for _, t := range c.Terms {
			direction[t.Var] = t.Coef / c.norm
		}
		rest = slices.DeleteFunc(rest[1:], func(o cut) bool { return o.Activity(direction) > parallel*o.norm })
	}
	return best
}

// An accumulator sums sparse vectors.
type accumulator struct {
	value, size []float64 // size is the sum of the magnitudes that went into a value
	touched     []moi.VariableIndex
}

func newAccumulator(n int) accumulator {
	return accumulator{value: make([]float64, n), size: make([]float64, n)}
}

func (a *accumulator) add(j moi.VariableIndex, x float64) {
	if x == 0 {
		return
	}
	if a.size[j] == 0 {
		a.touched = append(a.touched, j)
	}
	a.value[j] += x
	a.size[j] += math.Abs(x)
}

// terms gives the sum, without the entries that cancelled down to rounding error.
func (a *accumulator) terms() []moi.AffineTerm {
	terms := make([]moi.AffineTerm, 0, len(a.touched))
	for _, j := range a.touched {
		if math.Abs(a.value[j]) > 1e-13*a.size[j] {
			terms = append(terms, moi.AffineTerm{Coef: a.value[j], Var: j})
		}
	}
	return terms
}

func (a *accumulator) reset() {
	for _, j := range a.touched {
		a.value[j], a.size[j] = 0, 0
	}
	a.touched = a.touched[:0]
}
