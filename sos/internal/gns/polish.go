package gns

import (
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/problem"
)

// A term is a number times a product of letters, to which no relation has been applied.
type term struct {
	coef    poly.Coef
	letters []poly.Var
}

// A relation says that a sum of terms is zero, or positive semidefinite.
type relation struct {
	terms    []term
	equality bool
}

// formal spells p out. A trace becomes its word.
func formal(p poly.Poly) (terms []term) {
	for _, t := range p.Terms() {
		spelt := term{coef: t.Coef}
		for _, f := range t.Monomial.Factors() {
			letters := f.Var.Letters()
			if f.Var.Sort() == poly.ImaginarySort {
				letters = []poly.Var{f.Var}
			}
			spelt.letters = append(spelt.letters, slices.Repeat(letters, f.Exp)...)
		}
		terms = append(terms, spelt)
	}
	return terms
}

// relationsOf lists the domain and the rules of the algebra, each of which rewrites a product of two letters.
func relationsOf(vars []poly.Var, domain problem.Domain) []relation {
	list := []relation{}
	for _, c := range domain {
		list = append(list, relation{formal(c.Poly()), c.Op == poly.EQ})
	}
	for _, a := range vars {
		for _, b := range vars {
			given := term{poly.IntCoef(-1), []poly.Var{a, b}}
			if normal := formal(a.Poly().Mul(b.Poly())); len(normal) != 1 || !slices.Equal(normal[0].letters, given.letters) {
				list = append(list, relation{append(normal, given), true})
			}
		}
	}
	return list
}

func identity(side int) dense.Matrix {
	m := dense.New(side, side)
	for i := range side {
		m.Set(i, i, 1)
	}
	return m
}

func transposed(a dense.Matrix) dense.Matrix {
	t := dense.New(a.Cols, a.Rows)
	for i := range a.Rows {
		for j, v := range a.Row(i) {
			t.Set(j, i, v)
		}
	}
	return t
}

func norm(a dense.Matrix) float64 { return math.Sqrt(dense.Dot(a.Data, a.Data)) }

func (m *Model) product(a, b dense.Matrix) dense.Matrix {
	c := dense.New(a.Rows, b.Cols)
	m.team.Gemm(dense.NoTrans, dense.NoTrans, 1, a, b, 0, c)
	return c
}

func (m *Model) word(letters []poly.Var) dense.Matrix {
	product := identity(m.side)
	for _, v := range letters {
		product = m.product(product, m.matrices[v])
	}
	return product
}

// size is that of the eigenvalues of an operator, or 1 if they are smaller.
func (m *Model) size(v poly.Var) float64 {
	return max(1, norm(m.matrices[v])/math.Sqrt(float64(m.side)))
}

// at gives the sum of the terms, and a size for its rounding error to be measured by.
func (m *Model) at(terms []term) (sum dense.Matrix, size float64) {
	sum = dense.New(m.side, m.side)
	for _, t := range terms {
		dense.Axpy(t.coef.Float(), m.word(t.letters).Data, sum.Data)
		own := math.Abs(t.coef.Float())
		for _, v := range t.letters {
			own *= m.size(v)
		}
		size += own
	}
	return sum, size * math.Sqrt(float64(m.side))
}

// A slope is one part Left·ΔX·Right of the derivative of a relation.
type slope struct {
	relation, letter int
	left, right      dense.Matrix
}

// polish takes Gauss-Newton steps onto the relations, and reports whether they then hold to rounding
// error. Matrices that start further away than a solver's error are not those of flat moments.
func (m *Model) polish(relations []relation) bool {
	const steps, near, rounding = 5, 1e-3, 1e-13
	for range steps {
		misses, slopes, worst := m.linearise(relations)
		if !(worst < near) || worst <= rounding {
			return worst <= rounding
		}
		for k, change := range m.leastSquares(slopes, misses) {
			dense.Axpy(-1, change.Data, m.matrices[m.Vars[k]].Data)
		}
	}
	return false
}

// linearise gives what each relation misses by, their derivatives, and the largest relative miss.
// An inequality counts on the space where it fails or nearly does.
func (m *Model) linearise(relations []relation) (misses []dense.Matrix, slopes []slope, worst float64) {
	const touching = 1e-6
	for k, r := range relations {
		miss, size := m.at(r.terms)
		active := identity(m.side)
		if values, vectors := make([]float64, m.side), dense.New(m.side, m.side); !r.equality {
			if miss.Symmetrize(); !m.team.Eigen(miss, values, vectors) {
				return nil, nil, math.NaN()
			}
			for i, v := range values {
				if v > touching*size {
					clear(vectors.Row(i))
				}
			}
			active = m.product(transposed(vectors), vectors)
			miss = m.product(active, miss)
		}
		misses = append(misses, miss)
		if norm(miss) != 0 {
			worst = max(worst, norm(miss)/size)
		}
		for _, t := range r.terms {
			for i, v := range t.letters {
				if letter := slices.Index(m.Vars, v); letter >= 0 {
					s := slope{k, letter, m.product(active, m.word(t.letters[:i])), m.product(m.word(t.letters[i+1:]), active)}
					dense.Scale(t.coef.Float(), s.left.Data)
					slopes = append(slopes, s)
				}
			}
		}
	}
	return misses, slopes, worst
}

// leastSquares gives the symmetric changes whose slopes best match the misses, by conjugate gradients
// on the normal equations. It uses the misses up.
func (m *Model) leastSquares(slopes []slope, misses []dense.Matrix) []dense.Matrix {
	const iterations, enough = 40, 1e-14
	zeros := func(n int) (ms []dense.Matrix) {
		for range n {
			ms = append(ms, dense.New(m.side, m.side))
		}
		return ms
	}
	square := func(ms []dense.Matrix) (sum float64) {
		for _, a := range ms {
			sum += dense.Dot(a.Data, a.Data)
		}
		return sum
	}
	changes, direction := zeros(len(m.Vars)), zeros(len(m.Vars))
	for k, first, last := 0, 0.0, 1.0; k < iterations && m.team.Err() == nil; k++ {
		gradient, image := zeros(len(m.Vars)), zeros(len(misses))
		for _, s := range slopes {
			dense.Axpy(1, m.product(m.product(s.right, transposed(misses[s.relation])), s.left).Data, gradient[s.letter].Data)
		}
		for _, g := range gradient {
			g.Symmetrize()
		}
		size := square(gradient)
		if first = max(first, size); size <= enough*first {
			break
		}
		for i, g := range gradient {
			dense.Axpy(size/last, direction[i].Data, g.Data)
		}
		direction, last = gradient, size
		for _, s := range slopes {
			dense.Axpy(1, m.product(m.product(s.left, direction[s.letter]), s.right).Data, image[s.relation].Data)
		}
		length := size / square(image)
		for i, d := range direction {
			dense.Axpy(length, d.Data, changes[i].Data)
		}
		for i, d := range image {
			dense.Axpy(-length, d.Data, misses[i].Data)
		}
	}
	return changes
}
