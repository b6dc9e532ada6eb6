// Package dense is the dense linear algebra under the solvers.
//
// Matrices are row-major views. Triangular matrices are always lower
// triangular, and the strict upper triangle of their storage is never read.
// The level-3 routines are methods of a [Team], which owns the threads, the
// scratch memory and the cancellation signal; they sit on one micro-kernel in
// assembly (AVX-512, AVX2 or NEON, chosen at run time) with a portable fallback.
// Results do not depend on the number of threads.
//
// As in the BLAS, outputs must not overlap inputs, and operands of mismatched
// shapes are a bug in the caller, reported by a panic.
package dense

import "github.com/gosos-lab/gosos/internal/hugepage"

// Matrix is a view of a row-major matrix: entry (i, j) is Data[i*Stride+j].
type Matrix struct {
	Rows, Cols, Stride int
	Data               []float64
}

// Op says whether an operand is used as it is or transposed.
type Op bool

// The two values of Op.
const (
	NoTrans Op = false
	Trans   Op = true
)

// Side says on which side a triangular matrix is applied.
type Side bool

// The two values of Side.
const (
	Left  Side = false
	Right Side = true
)

const errShape = "dense: mismatched shapes"

// New returns a zero matrix.
func New(rows, cols int) Matrix {
	return Wrap(rows, cols, hugepage.Floats(rows*cols))
}

// Wrap views the first rows*cols entries of data as a matrix.
func Wrap(rows, cols int, data []float64) Matrix {
	return Matrix{rows, cols, cols, data[:rows*cols]}
}

// At returns entry (i, j).
func (m Matrix) At(i, j int) float64 { return m.Data[i*m.Stride+j] }

// Set sets entry (i, j).
func (m Matrix) Set(i, j int, v float64) { m.Data[i*m.Stride+j] = v }

// Row returns row i, sharing its storage.
func (m Matrix) Row(i int) []float64 { return m.Data[i*m.Stride:][:m.Cols] }

// View returns the submatrix whose first entry is (i, j), sharing its storage.
func (m Matrix) View(i, j, rows, cols int) Matrix {
	if rows == 0 || cols == 0 {
		return Matrix{Rows: rows, Cols: cols}
	}
	return Matrix{rows, cols, m.Stride, m.Data[i*m.Stride+j:][:(rows-1)*m.Stride+cols]}
}

// Zero sets every entry to zero.
func (m Matrix) Zero() {
	for i := range m.Rows {
		clear(m.Row(i))
	}
}

// ZeroUpper sets the strict upper triangle of a square matrix to zero.
func (m Matrix) ZeroUpper() {
	for i := range m.Rows {
		clear(m.Row(i)[i+1:])
	}
}

// SetIdentity sets a square matrix to the identity.
func (m Matrix) SetIdentity() {
	m.Zero()
	for i := range m.Rows {
		m.Set(i, i, 1)
	}
}

// CopyFrom sets m to a.
func (m Matrix) CopyFrom(a Matrix) {
	if m.Rows != a.Rows || m.Cols != a.Cols {
		panic(errShape)
	}
	for i := range m.Rows {
		copy(m.Row(i), a.Row(i))
	}
}

// Clone returns a copy with storage of its own.
func (m Matrix) Clone() Matrix {
	c := New(m.Rows, m.Cols)
	c.CopyFrom(m)
	return c
}

// shape returns the dimensions of op(m).
func (m Matrix) shape(op Op) (rows, cols int) {
	if op == Trans {
		return m.Cols, m.Rows
	}
	return m.Rows, m.Cols
}
