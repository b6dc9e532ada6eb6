package report

import (
	"context"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/gram"
)

// A Matrix is symmetric, with labelled rows, and zero outside some blocks.
type Matrix struct {
	Notation
	Blocks []Block
	// Sum says that blocks which overlap add up. Otherwise they agree.
	Sum bool
	// Scaled gives the blocks in the solver's coordinates, where an eigenvalue below Noise times
	// the largest is zero.
	Scaled func() []Block
	Noise  float64
}

// A Block is a symmetric matrix on some labels, or with an imaginary part a Hermitian one.
type Block struct {
	Labels            []poly.Monomial
	Matrix, Imaginary dense.Matrix
}

// outerProducts gives Σ q·qᵀ, without the entries that only cancellation leaves.
func outerProducts(labels []poly.Monomial, roots []poly.Poly) dense.Matrix {
	const cancelled = 1e-10
	var index algebra.Index
	for _, m := range labels {
		index.Add(m)
	}
	q := dense.New(len(labels), len(labels))
	for _, root := range roots {
		var at []int
		var coefs []float64
		for _, t := range root.Terms() {
			i, _ := index.Find(t.Monomial)
			at, coefs = append(at, i), append(coefs, t.Coef.Float())
		}
		for k, i := range at {
			for l, j := range at {
				q.Row(i)[j] += coefs[k] * coefs[l]
			}
		}
	}
	for i := range labels {
		for j := range labels {
			if math.Abs(q.At(i, j)) <= cancelled*math.Sqrt(q.At(i, i))*math.Sqrt(q.At(j, j)) {
				q.Set(i, j, 0)
			}
		}
	}
	return q
}

// Squares gives the Gram matrix of the squares of some roots. It has a block for each class of
// labels that the sign changes treat alike, unless a root mixes them.
func Squares(labels []poly.Monomial, roots []poly.Poly, signChanges [][]poly.Var) Matrix {
	class := func(m poly.Monomial) (parities string) {
		for _, negated := range signChanges {
			parities += strconv.FormatBool(algebra.Odd(m, negated))
		}
		return parities
	}
	rootsOf := map[string][]poly.Poly{}
	for _, root := range roots {
		own := class(root.Terms()[0].Monomial)
		if slices.ContainsFunc(root.Terms(), func(t poly.Term) bool { return class(t.Monomial) != own }) {
			return Squares(labels, roots, nil)
		}
		rootsOf[own] = append(rootsOf[own], root)
	}
	m := Matrix{Noise: Exact}
	for rest := slices.Clone(labels); len(rest) > 0; {
		own := class(rest[0])
		block := slices.DeleteFunc(slices.Clone(rest), func(m poly.Monomial) bool { return class(m) != own })
		rest = slices.DeleteFunc(rest, func(m poly.Monomial) bool { return class(m) == own })
		m.Blocks = append(m.Blocks, Block{Labels: block, Matrix: outerProducts(block, rootsOf[own])})
	}
	m.Scaled = func() []Block { return m.Blocks }
	return m
}

// Plain labels a matrix of numbers that a solver has given.
func Plain(labels []poly.Monomial, q dense.Matrix) Matrix {
	blocks := []Block{{Labels: labels, Matrix: q}}
	return Matrix{Blocks: blocks, Scaled: func() []Block { return blocks }, Noise: 1e-6}
}

// Factor writes bᵀQb as squares, for labels b, and gives their relative residual.
func Factor(labels []poly.Monomial, q dense.Matrix) (roots []poly.Poly, residual float64) {
	var m gram.Map
	elements := make([]poly.Poly, len(labels))
	for i, label := range labels {
		elements[i] = label.Poly()
	}
	_ = m.AddBlock(context.Background(), basis.Main, poly.Int(1), elements) // only a context can make it fail
	target := m.Residual(make([]float64, m.Rows.Len()), []dense.Matrix{q}, nil)
	dense.Scale(-1, target)
	team := dense.NewTeam(context.Background(), 1)
	defer team.Close()
	size := max(gram.Norm(target), math.SmallestNonzeroFloat64)
	sum, residual := gram.Cleaner{Map: &m, Team: team, Target: target}.Clean([]dense.Matrix{q}, nil, 1e-6*size)
	for _, sq := range sum.Squares {
		var root poly.Poly
		for k, i := range sq.Index {
			root = root.Add(elements[i].Scale(poly.FloatCoef(sq.Coefs[k])))
		}
		roots = append(roots, positive(root))
	}
	return roots, residual / size
}

// realForm gives a real symmetric matrix with the eigenvalues of b, and how often it has each.
func (b Block) realForm() (_ dense.Matrix, times int) {
	n := b.Matrix.Rows
	if b.Imaginary.Rows == 0 {
		return b.Matrix, 1
	}
	m := dense.New(2*n, 2*n)
	for i := range n {
		for j := range n {
			re, im := b.Matrix.At(i, j), b.Imaginary.At(i, j)
			m.Row(i)[j], m.Row(i)[n+j], m.Row(n + i)[j], m.Row(n + i)[n+j] = re, -im, im, re
		}
	}
	return m, 2
}

// Eigenvalues gives those of b, with zero for any that is only rounding, or NaNs if they cannot be found.
func (b Block) Eigenvalues() (values []float64) {
	const rounding = 1e-14
	m, times := b.realForm()
	if m.Rows == 0 {
		return nil
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(m.Rows, m.Data), false) {
		return slices.Repeat([]float64{math.NaN()}, b.Matrix.Rows)
	}
	all := eigen.Values(nil)
	for i, size := 0, gram.Norm(all); i < len(all); i += times {
		if math.Abs(all[i]) <= rounding*size {
			all[i] = 0
		}
		values = append(values, all[i])
	}
	return values
}
