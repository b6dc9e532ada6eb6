package gram

import (
	"context"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
)

// A Square is (Σ Coefs[k]·b[Index[k]])², for the basis b of one block.
type Square struct {
	Block int
	Index []int
	Coefs []float64
	// Rigid says that the coefficients may change only by a common factor, as in
	// the squares of a diagonally dominant matrix.
	Rigid bool
}

// A Sum is a certificate written as squares, so that nothing but its residual
// can be wrong with it.
type Sum struct {
	Squares     []Square
	Multipliers []float64 // one for each of Map.Multiples
}

// A Factoring writes a Gram matrix as squares. It leaves out those whose
// coefficients, squared, are at most floor.
type Factoring func(team *dense.Team, q dense.Matrix, floor float64) []Square

// Matrices gives the Gram matrix of each block.
func (m *Map) Matrices(s Sum) []dense.Matrix {
	grams := make([]dense.Matrix, len(m.Blocks))
	for k, b := range m.Blocks {
		grams[k] = dense.New(b.Side(), b.Side())
	}
	for _, sq := range s.Squares {
		for a, i := range sq.Index {
			row := grams[sq.Block].Row(i)
			for b, j := range sq.Index {
				row[j] += sq.Coefs[a] * sq.Coefs[b]
			}
		}
	}
	return grams
}

// Residual gives the coefficients of target less the certificate.
func (m *Map) Residual(target []float64, grams []dense.Matrix, multipliers []float64) []float64 {
	residual := slices.Clone(target)
	for k, b := range m.Blocks {
		for j := range b.Side() {
			for i, q := range grams[k].Row(j)[:j+1] {
				addTo(residual, -Count(i, j)*q, b.Product(i, j))
			}
		}
	}
	for k, multiple := range m.Multiples {
		addTo(residual, -multipliers[k], multiple.Product)
	}
	return residual
}

// Reach gives, for each row, how large the matrices' contributions to it could be
// for their diagonals. A residual far below that is absorbed by a small relative
// change of the squares, however the variables are scaled.
func (m *Map) Reach(grams []dense.Matrix, multipliers []float64) []float64 {
	reach := make([]float64, m.Rows.Len())
	add := func(size float64, product []Entry) {
		for _, e := range product {
			reach[e.Row] += math.Abs(size * e.Coef)
		}
	}
	for k, b := range m.Blocks {
		for j := range b.Side() {
			for i := range j + 1 {
				add(Count(i, j)*math.Sqrt(math.Abs(grams[k].At(i, i)*grams[k].At(j, j))), b.Product(i, j))
			}
		}
	}
	for k, multiple := range m.Multiples {
		add(multipliers[k], multiple.Product)
	}
	return reach
}

// Truncate gives q without its eigenvalues that are at most floor.
func Truncate(team *dense.Team, q dense.Matrix, floor float64) dense.Matrix {
	n := q.Rows
	shifted := q.Clone()
	for i := range n {
		shifted.Row(i)[i] -= floor
	}
	if team.Cholesky(shifted) {
		return q
	}
	values, vectors, kept := make([]float64, n), shifted, dense.New(n, n)
	if !team.Eigen(q, values, vectors) {
		return kept
	}
	for i, value := range values {
		if value <= floor {
			value = 0
		}
		dense.Scale(math.Sqrt(value), vectors.Row(i))
	}
	team.Syrk(dense.Trans, 1, vectors, 0, kept)
	kept.MirrorLower()
	return kept
}

// Semidefinite is the [Factoring] that completes the square, as one does by hand,
// taking the largest diagonal entry first.
func Semidefinite(team *dense.Team, q dense.Matrix, floor float64) []Square {
	const roundoff = 1e-14
	rest := Truncate(team, q, floor).Clone()
	n := rest.Rows
	least := roundoff * Norm(rest.Data)
	var squares []Square
	for range n {
		pivot := 0
		for i := range n {
			// Near-ties go to the earlier monomial, so that noise does not decide them.
			if rest.At(i, i) > (1+1e-3)*rest.At(pivot, pivot) {
				pivot = i
			}
		}
		if rest.At(pivot, pivot) <= least {
			break
		}
		factor := slices.Clone(rest.Row(pivot))
		dense.Scale(1/math.Sqrt(factor[pivot]), factor)
		var sq Square
		for i, c := range factor {
			dense.Axpy(-c, factor, rest.Row(i))
			rest.Set(i, pivot, 0)
			if c*c > floor*roundoff {
				sq.Index, sq.Coefs = append(sq.Index, i), append(sq.Coefs, c)
			}
		}
		clear(rest.Row(pivot))
		squares = append(squares, sq)
	}
	return squares
}

// Dominant is the [Factoring] of a diagonally dominant matrix, into multiples of
// bᵢ² and (bᵢ ± bⱼ)².
func Dominant(_ *dense.Team, q dense.Matrix, floor float64) []Square {
	squares := binomials(q, slices.Repeat([]float64{1}, q.Rows), floor)
	for i := range squares {
		squares[i].Rigid = true
	}
	return squares
}

// ScaledDominant is the [Factoring] of a scaled diagonally dominant matrix, into
// squares of binomials. Its comparison matrix C is positive semidefinite,
// and d = (C + εI)⁻¹1 > 0 makes diag(d)·Q·diag(d) dominant.
func ScaledDominant(team *dense.Team, q dense.Matrix, floor float64) []Square {
	d := slices.Repeat([]float64{1}, q.Rows)
	size := Norm(q.Data)
	for shift := 1e-14 * size; 0 < shift && shift < size; shift *= 10 {
		comparison := Comparison(q)
		for i := range q.Rows {
			comparison.Row(i)[i] += shift
		}
		if team.Cholesky(comparison) {
			dense.Solve(comparison, nil, d)
			break
		}
	}
	return binomials(q, d, floor)
}

// Comparison gives the matrix with the entries qᵢᵢ and -|qᵢⱼ|.
func Comparison(q dense.Matrix) dense.Matrix {
	c := q.Clone()
	for i := range c.Rows {
		for j, a := range c.Row(i) {
			if j != i {
				c.Set(i, j, -math.Abs(a))
			}
		}
	}
	return c
}

// LeastEigenvalue is +Inf for an empty matrix, and NaN if it cannot be found.
func LeastEigenvalue(q dense.Matrix) float64 {
	if q.Rows == 0 {
		return math.Inf(1)
	}
	team := dense.NewTeam(context.Background(), 1)
	defer team.Close()
	values := make([]float64, q.Rows)
	if !team.Eigenvalues(q, values) {
		return math.NaN()
	}
	return values[0]
}

// binomials factors q, given d > 0 with qᵢᵢdᵢ ≥ Σ |qᵢⱼ|dⱼ.
func binomials(q dense.Matrix, d []float64, floor float64) []Square {
	var squares []Square
	for i := range q.Rows {
		rest := q.At(i, i)
		for j, a := range q.Row(i) {
			if j == i || math.Abs(a) <= floor {
				continue
			}
			share := math.Abs(a) * d[j] / d[i]
			rest -= share
			if c := math.Sqrt(share); i < j {
				squares = append(squares, Square{Index: []int{i, j}, Coefs: []float64{c, a / c}})
			}
		}
		if rest > floor {
			squares = append(squares, Square{Index: []int{i}, Coefs: []float64{math.Sqrt(rest)}})
		}
	}
	return squares
}

// Norm is the largest absolute entry of x, or NaN if one is NaN.
func Norm(x []float64) float64 {
	norm := 0.0
	for _, a := range x {
		norm = max(norm, math.Abs(a))
	}
	return norm
}
