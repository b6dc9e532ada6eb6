package rational

import (
	"context"
	"math"
	"math/big"

	"github.com/gosos-lab/gosos/internal/dense"
)

// A Matrix is symmetric, and held as its lower triangle: row i has i+1 entries.
type Matrix [][]*big.Rat

// NewMatrix gives a zero matrix.
func NewMatrix(side int) Matrix {
	m := make(Matrix, side)
	for i := range m {
		for range i + 1 {
			m[i] = append(m[i], new(big.Rat))
		}
	}
	return m
}

func (m Matrix) clone() Matrix {
	out := NewMatrix(len(m))
	for i, row := range m {
		for j, v := range row {
			out[i][j].Set(v)
		}
	}
	return out
}

// Float gives the entries m[i][j]·scale[i]·scale[j].
func (m Matrix) Float(scale []float64) dense.Matrix {
	out := dense.New(len(m), len(m))
	for i, row := range m {
		for j, v := range row {
			out.Set(i, j, Float(v)*scale[i]*scale[j])
		}
	}
	out.MirrorLower()
	return out
}

// A Square is Weight·vvᵀ, where v is zero but for Values at Indexes.
type Square struct {
	Weight  *big.Rat
	Indexes []int
	Values  []*big.Rat
}

func (s *Square) set(index int, value *big.Rat) {
	if value.Sign() != 0 {
		s.Indexes, s.Values = append(s.Indexes, index), append(s.Values, value)
	}
}

// subtractFrom needs the Indexes in increasing order.
func (s Square) subtractFrom(m Matrix) {
	left, product := new(big.Rat), new(big.Rat)
	for a, i := range s.Indexes {
		left.Mul(s.Weight, s.Values[a])
		for b, j := range s.Indexes[:a+1] {
			m[i][j].Sub(m[i][j], product.Mul(left, s.Values[b]))
		}
	}
}

// CompleteSquares writes m as a sum of at most len(m) squares, by elimination
// from the last row up, and reports whether m is positive semidefinite. The
// numbers grow with each row, so this suits small matrices.
func CompleteSquares(ctx context.Context, m Matrix) ([]Square, bool) {
	m = m.clone()
	var squares []Square
	for k := len(m) - 1; k >= 0; k-- {
		pivot := new(big.Rat).Set(m[k][k])
		s := Square{Weight: pivot}
		for j, v := range m[k] {
			if v.Sign() != 0 {
				if pivot.Sign() <= 0 {
					return nil, false
				}
				s.set(j, new(big.Rat).Quo(v, pivot))
			}
		}
		if ctx.Err() != nil {
			return nil, false
		}
		if pivot.Sign() > 0 {
			s.subtractFrom(m)
			squares = append(squares, s)
		}
	}
	return squares, true
}

// CholeskySquares writes m as LLᵀ + R, where L is a rounded Cholesky factor of m
// less half its margin, and R is diagonally dominant and so a sum of squares of
// binomials. The numbers stay as short as the margin allows. The scales are powers
// of two, and margin is the least eigenvalue of m.Float(scale).
func CholeskySquares(team *dense.Team, m Matrix, scale []float64, margin float64) ([]Square, bool) {
	n := len(m)
	factor := m.Float(scale)
	largest := 0.0
	for i := range n {
		largest = max(largest, factor.At(i, i))
		factor.Set(i, i, factor.At(i, i)-margin/2)
	}
	if !(margin > 0) || !team.Cholesky(factor) {
		return nil, false
	}
	// Rounding L to multiples of 2⁻ᵖ moves a row of LLᵀ by about n·√largest·2⁻ᵖ.
	first := int(math.Ceil(math.Log2(float64(n) * math.Sqrt(largest) / margin)))
	for places := first; places <= first+8 && team.Err() == nil; places += 4 {
		squares, rest := roundFactor(m, factor, scale, places)
		if binomials, ok := dominantSquares(rest, scale); ok {
			return append(squares, binomials...), true
		}
	}
	return nil, false
}

func roundFactor(m Matrix, factor dense.Matrix, scale []float64, places int) (squares []Square, rest Matrix) {
	n := len(m)
	whole, units := make([][]*big.Int, n), make([]*big.Rat, n) // L[i][k] = whole[i][k]·units[i]
	for range n {
		squares = append(squares, Square{Weight: big.NewRat(1, 1)})
	}
	for i := range n {
		units[i] = new(big.Rat).SetFloat64(math.Ldexp(1/scale[i], -places))
		for k := range i + 1 {
			whole[i] = append(whole[i], nearest(math.Ldexp(factor.At(i, k), places)))
			value := new(big.Rat).SetInt(whole[i][k])
			squares[k].set(i, value.Mul(value, units[i]))
		}
	}
	rest = NewMatrix(n)
	sum, product := new(big.Int), new(big.Int)
	for i, row := range rest {
		for j, r := range row {
			sum.SetInt64(0)
			for k, v := range whole[j] {
				sum.Add(sum, product.Mul(v, whole[i][k]))
			}
			r.Sub(m[i][j], r.SetInt(sum).Mul(r, units[i]).Mul(r, units[j]))
		}
	}
	return squares, rest
}

// dominantSquares uses up m, which must be diagonally dominant after scaling.
func dominantSquares(m Matrix, scale []float64) (squares []Square, ok bool) {
	for i, row := range m {
		for j, v := range row[:i] {
			if v.Sign() == 0 {
				continue
			}
			ratio := new(big.Rat).SetFloat64(float64(v.Sign()) * scale[j] / scale[i])
			s := Square{new(big.Rat).Quo(v, ratio), []int{j, i}, []*big.Rat{big.NewRat(1, 1), ratio}}
			s.subtractFrom(m)
			squares = append(squares, s)
		}
	}
	for i, row := range m {
		if row[i].Sign() < 0 {
			return nil, false
		}
		squares = append(squares, Square{row[i], []int{i}, []*big.Rat{big.NewRat(1, 1)}})
	}
	return squares, true
}
