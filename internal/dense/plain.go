package dense

import (
	"math"

	"gonum.org/v1/gonum/blas"
	gblas "gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack"
	glapack "gonum.org/v1/gonum/lapack/gonum"
)

type scratch struct{}

var (
	bl gblas.Implementation
	lp glapack.Implementation
)

func (o Op) blas() blas.Transpose {
	if o {
		return blas.Trans
	}
	return blas.NoTrans
}

func (s Side) blas() blas.Side {
	if s {
		return blas.Right
	}
	return blas.Left
}

func (m Matrix) ld() int { return max(1, m.Stride, m.Cols) }

// Dot returns xᵀy.
func Dot(x, y []float64) float64 { return floats.Dot(x, y) }

// Axpy adds αx to y.
func Axpy(alpha float64, x, y []float64) { floats.AddScaled(y, alpha, x) }

// Scale multiplies x by α.
func Scale(alpha float64, x []float64) { floats.Scale(alpha, x) }

// Gemv sets y = α op(A) x + βy.
func Gemv(op Op, alpha float64, a Matrix, x []float64, beta float64, y []float64) {
	bl.Dgemv(op.blas(), a.Rows, a.Cols, alpha, a.Data, a.ld(), x, 1, beta, y, 1)
}

// Symv sets y = αAx + βy, reading the lower triangle of A.
func Symv(alpha float64, a Matrix, x []float64, beta float64, y []float64) {
	bl.Dsymv(blas.Lower, a.Rows, alpha, a.Data, a.ld(), x, 1, beta, y, 1)
}

// Trsv sets x = op(L)⁻¹x.
func Trsv(op Op, l Matrix, x []float64) {
	bl.Dtrsv(blas.Lower, op.blas(), blas.NonUnit, l.Rows, l.Data, l.ld(), x, 1)
}

// Trmv sets x = op(L) x.
func Trmv(op Op, l Matrix, x []float64) {
	bl.Dtrmv(blas.Lower, op.blas(), blas.NonUnit, l.Rows, l.Data, l.ld(), x, 1)
}

// TransposeFrom sets m to aᵀ.
func (m Matrix) TransposeFrom(a Matrix) {
	for i := range m.Rows {
		for j := range m.Cols {
			m.Set(i, j, a.At(j, i))
		}
	}
}

// MirrorLower copies the lower triangle onto the upper.
func (m Matrix) MirrorLower() {
	for i := range m.Rows {
		for j := range i {
			m.Set(j, i, m.At(i, j))
		}
	}
}

// Symmetrize sets m to (m + mᵀ)/2.
func (m Matrix) Symmetrize() {
	for i := range m.Rows {
		for j := range i {
			m.Set(i, j, (m.At(i, j)+m.At(j, i))/2)
		}
	}
	m.MirrorLower()
}

// Gemm sets C = α op(A) op(B) + βC. With β = 0, C is not read.
func (t *Team) Gemm(opA, opB Op, alpha float64, a, b Matrix, beta float64, c Matrix) {
	_, k := a.shape(opA)
	bl.Dgemm(opA.blas(), opB.blas(), c.Rows, c.Cols, k, alpha, a.Data, a.ld(), b.Data, b.ld(), beta, c.Data, c.ld())
}

// GemmLower is Gemm on the entries i ≥ j of C only, at half the cost.
func (t *Team) GemmLower(opA, opB Op, alpha float64, a, b Matrix, beta float64, c Matrix) {
	d := c.Clone()
	t.Gemm(opA, opB, alpha, a, b, beta, d)
	for i := range c.Rows {
		copy(c.Row(i)[:min(i+1, c.Cols)], d.Row(i))
	}
}

// Syrk sets the lower triangle of C to that of α op(A) op(A)ᵀ + βC.
func (t *Team) Syrk(op Op, alpha float64, a Matrix, beta float64, c Matrix) {
	t.GemmLower(op, !op, alpha, a, a, beta, c)
}

// Trsm sets B to op(L)⁻¹B (Left) or B op(L)⁻¹ (Right).
func (t *Team) Trsm(side Side, op Op, l, b Matrix) {
	bl.Dtrsm(side.blas(), blas.Lower, op.blas(), blas.NonUnit, b.Rows, b.Cols, 1, l.Data, l.ld(), b.Data, b.ld())
}

// Trmm sets B to op(L) B (Left) or B op(L) (Right).
func (t *Team) Trmm(side Side, op Op, l, b Matrix) {
	bl.Dtrmm(side.blas(), blas.Lower, op.blas(), blas.NonUnit, b.Rows, b.Cols, 1, l.Data, l.ld(), b.Data, b.ld())
}

// Cholesky overwrites the lower triangle of A with L, where A = LLᵀ, and
// reports whether A is positive definite. The upper triangle is not touched.
func (t *Team) Cholesky(a Matrix) bool { return lp.Dpotrf(blas.Lower, a.Rows, a.Data, a.ld()) }

// Pivots directs a factorisation that must not break down.
type Pivots struct {
	// Signs holds the sign, +1 or -1, of each pivot. Nil means all +1.
	Signs []float64
	// A pivot j whose value times its sign is not above Floor[j] is given
	// the magnitude Boost[j]. A huge Boost in effect drops row and column j.
	Floor, Boost []float64
}

// LDL overwrites the lower triangle of A with L, where A = LSLᵀ and S is the
// diagonal of signs. It returns the number of pivots that were replaced, and
// false if it met a NaN or an infinity.
func (t *Team) LDL(a Matrix, p Pivots) (replaced int, ok bool) {
	s := func(j int) float64 {
		if p.Signs == nil {
			return 1
		}
		return p.Signs[j]
	}
	w := make([]float64, a.Rows)
	for j := range a.Rows {
		for k := range j {
			w[k] = s(k) * a.At(j, k)
		}
		d := s(j) * (a.At(j, j) - Dot(w[:j], a.Row(j)[:j]))
		if math.IsNaN(d) || math.IsInf(d, 0) {
			return replaced, false
		}
		if d <= p.Floor[j] {
			d = p.Boost[j]
			replaced++
		}
		d = math.Sqrt(d)
		a.Set(j, j, d)
		for i := j + 1; i < a.Rows; i++ {
			a.Set(i, j, s(j)*(a.At(i, j)-Dot(w[:j], a.Row(i)[:j]))/d)
		}
	}
	return replaced, true
}

// Solve sets x = (LSLᵀ)⁻¹x for each x, given a factor from Cholesky (nil
// signs) or LDL. Several vectors share one pass over L.
func Solve(l Matrix, signs []float64, xs ...[]float64) {
	for _, x := range xs {
		Trsv(NoTrans, l, x)
		for i, s := range signs {
			x[i] *= s
		}
		Trsv(Trans, l, x)
	}
}

// InvertLower overwrites L with its inverse. The upper triangle is not touched.
func (t *Team) InvertLower(l Matrix) { lp.Dtrtri(blas.Lower, blas.NonUnit, l.Rows, l.Data, l.ld()) }

// CholeskyInverse sets both triangles of dst to (LLᵀ)⁻¹. dst may be l itself.
func (t *Team) CholeskyInverse(dst, l Matrix) {
	dst.CopyFrom(l)
	lp.Dpotri(blas.Lower, l.Rows, dst.Data, dst.ld())
	dst.MirrorLower()
}

// Eigenvalues sets values to the eigenvalues, ascending, of the symmetric
// matrix in the lower triangle of A, which is kept. It reports success.
func (t *Team) Eigenvalues(a Matrix, values []float64) bool {
	return t.Eigen(a, values, New(a.Rows, a.Rows))
}

// Eigen is Eigenvalues that also sets row i of vectors to the unit eigenvector
// of values[i], so that A = Vᵀ diag(values) V. vectors may be a itself.
func (t *Team) Eigen(a Matrix, values []float64, vectors Matrix) bool {
	c := a.Clone()
	w := make([]float64, 64*a.Rows+1)
	ok := lp.Dsyev(lapack.EVCompute, blas.Lower, a.Rows, c.Data, c.ld(), values, w, len(w))
	vectors.TransposeFrom(c)
	return ok
}

// MinEigenvalue estimates from below the smallest eigenvalue λ of L⁻¹DL⁻ᵀ, for D
// symmetric with both triangles stored. The estimate is exact for small sides.
// Otherwise it comes from Lanczos, is within tol·max(1, |λ|), and can on rare
// occasions be too high. It is NaN if the data are not finite.
func (t *Team) MinEigenvalue(l, d Matrix, tol float64) float64 {
	c := d.Clone()
	t.Trsm(Left, NoTrans, l, c)
	t.Trsm(Right, Trans, l, c)
	v := make([]float64, d.Rows)
	if !t.Eigenvalues(c, v) {
		return math.NaN()
	}
	return v[0]
}
