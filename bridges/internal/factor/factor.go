// Package factor writes a convex quadratic form as a sum of squares.
package factor

import (
	"cmp"
	"container/heap"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/moi"
)

// ErrIndefinite says that a matrix is not positive semidefinite.
var ErrIndefinite = errors.New("the matrix is not positive semidefinite")

// The tolerances apply after the matrix is scaled to a unit diagonal.
const (
	cancellation = 1e-14 // a sum this small, relative to its terms, is zero
	leastPivot   = 1e-13 // a smaller pivot is the rounding error of a zero
	leftover     = 1e-10 // what elimination may leave of a semidefinite matrix
	threshold    = 0.1   // a pivot is at least this part of every entry in its column
)

// Squares gives the rows of a sparse U with Q = UᵀU, one for each unit of rank.
//
// It is Cholesky's method with the pivot of least degree, among those large enough
// to keep the multipliers bounded. That is what keeps it stable when Q is singular,
// and in a semidefinite matrix the largest diagonal entry always qualifies.
func Squares(ctx context.Context, q []moi.QuadraticTerm) (moi.VectorAffineFunction, error) {
	m, err := newMatrix(merged(q))
	if err != nil {
		return nil, err
	}
	var queue candidates
	for i, row := range m.rows {
		heap.Push(&queue, candidate{len(row), i})
	}
	var u moi.VectorAffineFunction
	for len(queue) > 0 {
		c := heap.Pop(&queue).(candidate)
		if c.degree != len(m.rows[c.index]) || !m.stable(c.index) {
			continue // it is queued again whenever its row changes
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		column := m.rows[c.index]
		u = append(u, m.eliminate(c.index))
		for _, e := range column {
			heap.Push(&queue, candidate{len(m.rows[e.index]), e.index})
		}
	}
	for i, row := range m.rows {
		if !(max(math.Abs(m.diagonal[i]), largest(row)) <= leftover) {
			return nil, ErrIndefinite
		}
	}
	return u, nil
}

// merged gives the nonzero entries of the upper triangle, each once.
func merged(q []moi.QuadraticTerm) []moi.QuadraticTerm {
	q = slices.Clone(q)
	for i, t := range q {
		q[i].Var1, q[i].Var2 = min(t.Var1, t.Var2), max(t.Var1, t.Var2)
	}
	order := func(a, b moi.QuadraticTerm) int {
		return cmp.Or(cmp.Compare(a.Var1, b.Var1), cmp.Compare(a.Var2, b.Var2))
	}
	slices.SortStableFunc(q, order)
	out := q[:0]
	for i := 0; i < len(q); {
		t, size := q[i], math.Abs(q[i].Coef)
		for i++; i < len(q) && order(t, q[i]) == 0; i++ {
			t.Coef, size = t.Coef+q[i].Coef, size+math.Abs(q[i].Coef)
		}
		if math.Abs(t.Coef) > cancellation*size {
			out = append(out, t)
		}
	}
	return out
}

// IsZero reports whether the terms cancel.
func IsZero(q []moi.QuadraticTerm) bool { return len(merged(q)) == 0 }

type entry struct {
	index int
	value float64
}

// A matrix is what remains to be eliminated of D⁻¹QD⁻¹, where D² = diag Q.
type matrix struct {
	vars     []moi.VariableIndex
	scale    []float64 // D
	diagonal []float64
	rows     [][]entry // both triangles, without the diagonal
	place    []int     // one more than an index's position in the pivot's column, or 0
	seen     []bool    // by position in the pivot's column
}

func newMatrix(q []moi.QuadraticTerm) (*matrix, error) {
	m := &matrix{}
	index := map[moi.VariableIndex]int{}
	for _, t := range q {
		if t.Var1 == t.Var2 {
			if t.Coef < 0 {
				return nil, ErrIndefinite
			}
			index[t.Var1] = len(m.vars)
			m.vars, m.scale = append(m.vars, t.Var1), append(m.scale, math.Sqrt(t.Coef))
		}
	}
	n := len(m.vars)
	m.diagonal, m.rows = slices.Repeat([]float64{1}, n), make([][]entry, n)
	m.place, m.seen = make([]int, n), make([]bool, n)
	for _, t := range q {
		i, hasI := index[t.Var1]
		j, hasJ := index[t.Var2]
		if !hasI || !hasJ {
			return nil, ErrIndefinite
		}
		if i != j {
			value := t.Coef / m.scale[i] / m.scale[j]
			m.rows[i], m.rows[j] = append(m.rows[i], entry{j, value}), append(m.rows[j], entry{i, value})
		}
	}
	return m, nil
}

func largest(row []entry) float64 {
	most := 0.0
	for _, e := range row {
		most = max(most, math.Abs(e.value))
	}
	return most
}

func (m *matrix) stable(p int) bool {
	return m.diagonal[p] > leastPivot && m.diagonal[p] >= threshold*largest(m.rows[p])
}

// eliminate subtracts llᵀ, where l is column p over the root of its pivot, and gives
// lᵀD as a function of the variables.
func (m *matrix) eliminate(p int) moi.ScalarAffineFunction {
	root, l := math.Sqrt(m.diagonal[p]), m.rows[p]
	m.diagonal[p], m.rows[p] = 0, nil
	terms := append(make([]moi.AffineTerm, 0, 1+len(l)), moi.AffineTerm{Coef: root * m.scale[p], Var: m.vars[p]})
	for k := range l {
		l[k].value /= root
		m.place[l[k].index] = k + 1
		if e := l[k]; e.value != 0 {
			terms = append(terms, moi.AffineTerm{Coef: e.value * m.scale[e.index], Var: m.vars[e.index]})
		}
	}
	for _, e := range l {
		m.diagonal[e.index] -= e.value * e.value
		m.update(e, p, l)
	}
	for _, e := range l {
		m.place[e.index] = 0
	}
	return moi.ScalarAffineFunction{Terms: terms}
}

// update subtracts lᵢ·l from row i, and takes column p out of it.
func (m *matrix) update(li entry, p int, l []entry) {
	row := m.rows[li.index][:0]
	for _, e := range m.rows[li.index] {
		if k := m.place[e.index] - 1; k >= 0 {
			e.value -= li.value * l[k].value
			m.seen[k] = true
		}
		if e.index != p {
			row = append(row, e)
		}
	}
	for k, lj := range l {
		if !m.seen[k] && lj.index != li.index {
			row = append(row, entry{lj.index, -li.value * lj.value})
		}
		m.seen[k] = false
	}
	m.rows[li.index] = row
}

type candidate struct{ degree, index int }

// candidates is a heap with the least degree on top.
type candidates []candidate

func (c candidates) Len() int      { return len(c) }
func (c candidates) Swap(i, j int) { c[i], c[j] = c[j], c[i] }
func (c *candidates) Push(x any)   { *c = append(*c, x.(candidate)) }

func (c candidates) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(c[i].degree, c[j].degree), cmp.Compare(c[i].index, c[j].index)) < 0
}

func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}
