package problem

import (
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
)

// A MatrixDomain is the set on which a symmetric matrix is positive semidefinite. Its Conditions
// describe the same set, and are part of the domain, so whatever checks a point needs nothing else.
// A certificate takes the matrix in their place, which has a far lower degree.
type MatrixDomain struct {
	Matrix     poly.Matrix
	Conditions Domain
	rounded    bool // which the exact Matrix does not show
}

// NewMatrixDomain describes the set by the diagonal and the coefficients of the characteristic
// polynomial, which are the elementary symmetric functions of the eigenvalues.
func NewMatrixDomain(m poly.Matrix) (MatrixDomain, error) {
	const mostRows = 12
	d := MatrixDomain{rounded: Rounded(slices.Concat(m...)...)}
	if len(m) > mostRows {
		return d, fmt.Errorf("%w: the matrix of a domain may have %d rows, and this has %d", poly.ErrTooLarge, mostRows, len(m))
	}
	for i, row := range m {
		d.Matrix = append(d.Matrix, make([]poly.Poly, len(row)))
		for j := range row {
			d.Matrix[i][j] = m[min(i, j)][max(i, j)].Rational()
		}
		d.Conditions = append(d.Conditions, poly.Condition{Left: row[i], Op: poly.GE})
	}
	product := d.Matrix // Faddeev and LeVerrier: eₖ = trace(Pₖ)/k, and Pₖ₊₁ = M(eₖ - Pₖ)
	for k := 1; k <= len(m); k++ {
		var e poly.Poly
		for i := range m {
			e = e.Add(product[i][i].Div(poly.Int(k)))
		}
		if e.Err() != nil {
			return d, e.Err()
		} else if k > 1 {
			d.Conditions = append(d.Conditions, poly.Condition{Left: e, Op: poly.GE})
		}
		next := make(poly.Matrix, len(m))
		for i := 0; i < len(m) && k < len(m); i++ {
			for j := range m { // the Pₖ are symmetric
				next[i] = append(next[i], d.Matrix[i][j].Mul(e).Sub(poly.Dot(d.Matrix[i], product[j])))
			}
		}
		product = next
	}
	return d, nil
}

// NewConeDomain is the set on which t is at least the length of x. Its matrix is the arrow
// [t, xᵀ; x, tI].
func NewConeDomain(t poly.Poly, x []poly.Poly) MatrixDomain {
	d := MatrixDomain{Matrix: make(poly.Matrix, 1+len(x)), rounded: Rounded(x...)}
	for i := range d.Matrix {
		d.Matrix[i] = make([]poly.Poly, len(d.Matrix))
		d.Matrix[i][i] = t.Rational()
		if i > 0 {
			d.Matrix[0][i], d.Matrix[i][0] = x[i-1].Rational(), x[i-1].Rational()
		}
	}
	rest := d.Matrix[0][1:]
	d.Conditions = Domain{{Left: t, Op: poly.GE}, {Left: t.Rational().Pow(2), Op: poly.GE, Right: poly.Dot(rest, rest)}}
	return d
}

// Scalars gives the conditions of the domain that no matrix stands for.
func (f *ForAll) Scalars() Domain {
	if f.Matrices == nil {
		return f.Domain
	}
	return slices.DeleteFunc(slices.Clone(f.Domain), func(c poly.Condition) bool {
		return slices.ContainsFunc(f.Matrices, func(m MatrixDomain) bool {
			return slices.ContainsFunc(m.Conditions, func(d poly.Condition) bool { return d.Op == c.Op && d.Left.Equal(c.Left) && d.Right.Equal(c.Right) })
		})
	})
}

// Weights lists the polynomials that a certificate multiplies: those of the scalar conditions,
// and the entries of the matrices.
func (f *ForAll) Weights() (all []poly.Poly) {
	for _, c := range f.Scalars() {
		all = append(all, c.Poly())
	}
	for _, m := range f.Matrices {
		all = append(all, slices.Concat(m.Matrix...)...)
	}
	return all
}

// CheckSymmetric allows inexact entries to differ by rounding, as AᵀP + PA does.
func CheckSymmetric(m poly.Matrix) error {
	const rounding = 1e-12
	if err := m.Err(); err != nil {
		return err
	}
	if rows, cols := m.Dims(); rows != cols {
		return fmt.Errorf("the matrix is %d by %d, and must be square", rows, cols)
	}
	size := math.NaN()
	for i := range m {
		for j := range i {
			difference := m[i][j].Sub(m[j][i])
			if difference.IsZero() {
				continue
			}
			if math.IsNaN(size) {
				size = 0
				for _, p := range slices.Concat(m...) {
					size = max(size, algebra.Norm(p))
				}
			}
			if difference.Exact() || algebra.Norm(difference) > rounding*size {
				return fmt.Errorf("the matrix is not symmetric: entry (%d, %d) is %s but entry (%d, %d) is %s",
					j, i, m[j][i].Text(Brief), i, j, m[i][j].Text(Brief))
			}
		}
	}
	return nil
}
