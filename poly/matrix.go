package poly

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// A Matrix is rows of polynomials, so m[i][j] is an entry. Its methods never
// change it. Those that can fail refuse rows of unequal length.
type Matrix [][]Poly

const maxEntries = 25_000_000

func checkEntries(rows, cols int) error {
	if rows*cols > maxEntries {
		return fmt.Errorf("%w: a %d×%d matrix has more than %d entries", ErrTooLarge, rows, cols, maxEntries)
	}
	return nil
}

// NewMatrix copies rows, which must all have one length.
func NewMatrix(rows [][]Poly) (Matrix, error) {
	return Matrix(rows).Map(func(p Poly) Poly { return p })
}

// Diagonal gives the square matrix with these entries on its diagonal.
func Diagonal(entries []Poly) (Matrix, error) {
	n := len(entries)
	if err := checkEntries(n, n); err != nil {
		return nil, err
	}
	m := zeroMatrix(n, n)
	for i, p := range entries {
		m[i][i] = p
	}
	return m, firstError(entries...)
}

// Identity gives the identity matrix.
func Identity(side int) (Matrix, error) {
	if side < 0 || side > maxEntries {
		return nil, fmt.Errorf("a matrix cannot have %d rows", side)
	}
	return Diagonal(slices.Repeat([]Poly{Int(1)}, side))
}

func zeroMatrix(rows, cols int) Matrix {
	m := make(Matrix, rows)
	for i := range m {
		m[i] = make([]Poly, cols)
	}
	return m
}

// Dims gives the numbers of rows and of columns.
func (m Matrix) Dims() (rows, cols int) {
	if len(m) == 0 {
		return 0, 0
	}
	return len(m), len(m[0])
}

// At is m[i][j].
func (m Matrix) At(i, j int) Poly {
	if i < 0 || i >= len(m) || j < 0 || j >= len(m[i]) {
		return invalid(fmt.Errorf("a %s matrix has no entry (%d, %d)", m.shape(), i, j))
	}
	return m[i][j]
}

func (m Matrix) shape() string {
	rows, cols := m.Dims()
	return fmt.Sprintf("%d×%d", rows, cols)
}

// Err reports rows of unequal length or an invalid entry.
func (m Matrix) Err() error {
	for i, row := range m {
		if len(row) != len(m[0]) {
			return fmt.Errorf("row %d of the matrix has %d entries, but row 0 has %d", i, len(row), len(m[0]))
		}
		if err := firstError(row...); err != nil {
			return err
		}
	}
	return nil
}

// build makes a matrix from the valid operands, entry by entry.
func build(rows, cols int, entry func(i, j int) Poly, operands ...Matrix) (Matrix, error) {
	for _, m := range operands {
		if err := m.Err(); err != nil {
			return nil, err
		}
	}
	out := zeroMatrix(rows, cols)
	for i, row := range out {
		for j := range row {
			if row[j] = entry(i, j); row[j].Err() != nil {
				return nil, row[j].Err()
			}
		}
	}
	return out, nil
}

// Map applies f to each entry.
func (m Matrix) Map(f func(Poly) Poly) (Matrix, error) {
	rows, cols := m.Dims()
	return build(rows, cols, func(i, j int) Poly { return f(m[i][j]) }, m)
}

// T is the transpose.
func (m Matrix) T() (Matrix, error) {
	rows, cols := m.Dims()
	return build(cols, rows, func(i, j int) Poly { return m[j][i] }, m)
}

// Add is m + n.
func (m Matrix) Add(n Matrix) (Matrix, error) { return m.zip(n, Poly.Add) }

// Sub is m - n.
func (m Matrix) Sub(n Matrix) (Matrix, error) { return m.zip(n, Poly.Sub) }

// EQ is the relation that m and n agree in every entry.
func (m Matrix) EQ(n Matrix) (Relation, error) {
	if _, err := m.Sub(n); err != nil {
		return Relation{}, err
	}
	var r Relation
	for i, row := range m {
		for j, p := range row {
			r.conditions = append(r.conditions, Condition{p, EQ, n[i][j]})
		}
	}
	return r, nil
}

func (m Matrix) zip(n Matrix, f func(p, q Poly) Poly) (Matrix, error) {
	if m.shape() != n.shape() {
		return nil, fmt.Errorf("the matrices have different shapes, %s and %s", m.shape(), n.shape())
	}
	rows, cols := m.Dims()
	return build(rows, cols, func(i, j int) Poly { return f(m[i][j], n[i][j]) }, m, n)
}

// Mul is the matrix product m·n.
func (m Matrix) Mul(ctx context.Context, n Matrix) (Matrix, error) {
	rows, inner := m.Dims()
	if inner != len(n) {
		return nil, fmt.Errorf("cannot multiply a %s matrix by a %s one", m.shape(), n.shape())
	}
	_, cols := n.Dims()
	if err := checkEntries(rows, cols); err != nil {
		return nil, err
	}
	return build(rows, cols, func(i, j int) Poly {
		var sum Poly
		for k := range inner {
			sum = sum.Add(chain(m[i][k].MulContext(ctx, n[k][j])))
		}
		return chain(sum, ctx.Err())
	}, m, n)
}

// MulVec is m·v.
func (m Matrix) MulVec(ctx context.Context, v []Poly) ([]Poly, error) {
	if _, cols := m.Dims(); cols != len(v) {
		return nil, fmt.Errorf("cannot multiply a %s matrix by a vector of length %d", m.shape(), len(v))
	}
	column, err := m.Mul(ctx, slices.Collect(slices.Chunk(v, 1)))
	return slices.Concat(column...), err
}

func (m Matrix) checkSquare() error {
	if rows, cols := m.Dims(); rows != cols {
		return fmt.Errorf("the matrix is %s, not square", m.shape())
	}
	return m.Err()
}

// Trace is the sum of the diagonal.
func (m Matrix) Trace() (Poly, error) {
	if err := m.checkSquare(); err != nil {
		return Poly{}, err
	}
	var sum Poly
	for i, row := range m {
		sum = sum.Add(row[i])
	}
	return sum.checked()
}

// String gives the rows on separate lines, with the columns aligned.
func (m Matrix) String() string { return m.Text(Style{}) }

// LaTeX gives m for mathematics mode.
func (m Matrix) LaTeX() string { return m.Text(Style{Notation: LaTeX}) }

// Text writes m in a style.
func (m Matrix) Text(s Style) string {
	if len(m) == 0 {
		return "[]"
	}
	var widths []int
	cells := abridge(m, s.MaxSide, []string{s.pick("...", "⋮", `\vdots`)}, func(row []Poly) []string {
		texts := abridge(row, s.MaxSide, s.ellipsis(), func(p Poly) string { return p.Text(s) })
		for j, text := range texts {
			if j == len(widths) {
				widths = append(widths, 0)
			}
			widths[j] = max(widths[j], utf8.RuneCountInString(text))
		}
		return texts
	})
	lines := make([]string, len(cells))
	for i, row := range cells {
		if s.Notation == LaTeX {
			lines[i] = strings.Join(row, " & ")
			continue
		}
		padded := make([]string, len(widths))
		for j, width := range widths {
			text := ""
			if j < len(row) {
				text = row[j]
			}
			padded[j] = fmt.Sprintf("%*s", width, text)
		}
		lines[i] = "[ " + strings.Join(padded, "  ") + " ]"
	}
	if s.Notation == LaTeX {
		return `\begin{bmatrix} ` + strings.Join(lines, ` \\ `) + ` \end{bmatrix}`
	}
	return strings.Join(lines, "\n")
}
