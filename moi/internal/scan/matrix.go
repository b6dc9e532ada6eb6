package scan

import (
	"errors"
	"fmt"
	"iter"

	"github.com/gosos-lab/gosos/moi"
)

// MaxSize is the most variables and rows that a file may declare. Each entry in
// the triangle of a matrix counts as one.
const MaxSize = 1 << 27

// A Size adds up the variables and rows that a header declares, so that the
// claim is judged before any memory is set aside for it.
type Size struct {
	total int
	line  int // of the largest claim
	most  int
}

// Add records a claim of n more, made at the given line.
func (s *Size) Add(n, line int) error {
	if n > s.most {
		s.most, s.line = n, line
	}
	if s.total += n; s.total > MaxSize {
		return fmt.Errorf("the model is too large: it declares %d variables, rows and matrix entries, and the limit is %d", s.total, MaxSize)
	}
	return nil
}

// Check refuses a size that is out of all proportion to the entries in the file.
// The allowance fits the largest matrix that has data on its diagonal alone.
func (s *Size) Check(entries int) error {
	const free, perEntry = 1 << 21, 1 << 13
	if s.total > free+perEntry*entries {
		return At(s.line, fmt.Errorf("the model is too large for its data: it declares %d variables, rows and matrix entries, but has %d coefficients", s.total, entries))
	}
	return nil
}

// Constant stands in for the variable of an entry that is a row's constant.
const Constant = -1

// A Matrix gathers the entries of affine functions in any order.
type Matrix struct {
	chunks [][]entry // growing by chunks leaves no garbage, which keeps peak memory low
	count  int
}

type entry struct {
	row, variable, line int32
	value               float64
}

// Add records that the given line of the file sets one coefficient.
func (m *Matrix) Add(row, variable int, value float64, line int) {
	last := len(m.chunks) - 1
	if last < 0 || len(m.chunks[last]) == cap(m.chunks[last]) {
		m.chunks = append(m.chunks, make([]entry, 0, min(64+m.count, 1<<13)))
		last++
	}
	m.chunks[last] = append(m.chunks[last], entry{int32(row), int32(variable), int32(line), value})
	m.count++
}

// Len counts the entries.
func (m *Matrix) Len() int { return m.count }

func (m *Matrix) nonzeros() iter.Seq[entry] {
	return func(yield func(entry) bool) {
		for _, chunk := range m.chunks {
			for _, e := range chunk {
				if e.value != 0 && !yield(e) {
					return
				}
			}
		}
	}
}

// Rows sorts the entries into rows, all of whose terms share one array. Programs
// disagree on whether a repeated entry adds or replaces, so that is an error.
func (m *Matrix) Rows(rows, variables int) (moi.VectorAffineFunction, error) {
	counts, total := make([]int32, rows), 0
	for e := range m.nonzeros() {
		if e.variable != Constant {
			counts[e.row]++
			total++
		}
	}
	f, free := make(moi.VectorAffineFunction, rows), make([]moi.AffineTerm, total)
	for i, n := range counts {
		if n > 0 {
			f[i].Terms, free = free[:0:n], free[n:]
		}
	}
	for e := range m.nonzeros() {
		switch row := &f[e.row]; {
		case e.variable != Constant:
			row.Terms = append(row.Terms, moi.AffineTerm{Coef: e.value, Var: moi.VariableIndex(e.variable)})
		case row.Constant != 0:
			return nil, m.repeated(e.row, Constant)
		default:
			row.Constant = e.value
		}
	}
	lastRow := make([]int32, variables) // from 1
	for i, n := range counts {
		if n < 2 {
			continue
		}
		for _, t := range f[i].Terms {
			if lastRow[t.Var] == int32(i+1) {
				return nil, m.repeated(int32(i), int32(t.Var))
			}
			lastRow[t.Var] = int32(i + 1)
		}
	}
	return f, nil
}

// ErrRepeated is the error for a coefficient that is given twice.
var ErrRepeated = errors.New("a coefficient is given twice")

func (m *Matrix) repeated(row, variable int32) error {
	var lines []int32
	for e := range m.nonzeros() {
		if e.row == row && e.variable == variable {
			lines = append(lines, e.line)
		}
	}
	return At(int(lines[1]), fmt.Errorf("%w, here and at line %d", ErrRepeated, lines[0]))
}
