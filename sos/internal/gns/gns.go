// Package gns finds matrices that have the moments of some operators, by the construction of
// Gelfand, Naimark and Segal: each operator acts by multiplication on the words, modulo those of
// length zero in the moments' norm. That is exact if the moments are flat (Pironio, Navascués, Acín).
package gns

import (
	"context"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/moment"
	"github.com/gosos-lab/gosos/sos/internal/problem"
)

// A Model has a matrix for each operator. They meet the relations and a domain.
type Model struct {
	Vars []poly.Var
	// Value is the least eigenvalue of the objective there, or its value if it has traces.
	Value float64

	// A complex matrix A + iB is held as [A, -B; B, A], and then i has a matrix too.
	matrices  map[poly.Var]dense.Matrix
	side      int
	hermitian bool
	team      *dense.Team
}

// Find gives the model of the moments l in which f is least, or nil if no words that are short enough
// for l give one. It also gives the ranks of the moment matrices.
func Find(ctx context.Context, l moment.Functional, vars []poly.Var, order int, hermitian bool, f poly.Poly, domain problem.Domain) (best *Model, ranks []int) {
	const mostWork = 4e6 // of one evaluation of all the relations
	team := dense.NewTeam(ctx, 1)
	defer team.Close()
	var relations []relation
	for degree := 0; degree <= order && ctx.Err() == nil; degree++ {
		words, _ := poly.Monomials(poly.AsPolys(vars), 0, degree) // the relaxation has them all
		m := &Model{Vars: vars, matrices: map[poly.Var]dense.Matrix{}, hermitian: hermitian, team: team}
		for i, n := 0, len(words); i < n && hermitian; i++ {
			words = append(words, words[i].Mul(poly.I()))
		}
		moments, known := localize(l, words, poly.Int(1))
		if !known {
			break
		}
		basis := moment.Orthonormal(team, moments)
		m.side = basis.Rows
		if hermitian {
			ranks = append(ranks, m.side/2)
		} else {
			ranks = append(ranks, m.side)
		}
		if degree == order || m.side == 0 || math.Pow(float64(len(vars)), 2)*math.Pow(float64(m.side), 3) > mostWork || !m.multiply(l, words, basis) {
			continue
		}
		if relations == nil {
			relations = relationsOf(vars, domain)
		}
		if m.polish(relations) && m.inDomain(ctx, domain) && m.evaluate(f) && (best == nil || m.Value < best.Value-1e-9*math.Abs(best.Value)) {
			best = m
		}
	}
	return best, ranks
}

// localize gives the real part of L(conj(u)·g·v), for all words u and v, if that is known.
func localize(l moment.Functional, words []poly.Poly, g poly.Poly) (dense.Matrix, bool) {
	const mostWords = 600
	if len(words) > mostWords {
		return dense.Matrix{}, false
	}
	m := dense.New(len(words), len(words))
	for i, u := range words {
		left := u.Conj().Mul(g).Terms()
		for j, v := range words {
			for _, t := range l.Algebra.AppendProduct(nil, left, v.Terms()) {
				y, known := l.Moment(t.Monomial)
				if m.Row(i)[j] += t.Coef.Float() * y; !known {
					return m, false
				}
			}
		}
	}
	return m, true
}

// multiply sets the matrix of each operator, in an orthonormal basis of the words.
func (m *Model) multiply(l moment.Functional, words []poly.Poly, basis dense.Matrix) bool {
	compress := func(g poly.Poly) (dense.Matrix, bool) {
		moments, known := localize(l, words, g)
		if !known {
			return moments, false
		}
		return m.product(m.product(basis, moments), transposed(basis)), true
	}
	if m.hermitian {
		j, _ := compress(poly.I()) // it has the moments that 1 has
		if m.side%2 == 1 {
			return false
		}
		basis, j = m.product(pairedBasis(j), basis), dense.New(m.side, m.side)
		for k, half := 0, m.side/2; k < half; k++ {
			j.Row(half + k)[k], j.Row(k)[half+k] = 1, -1
		}
		m.matrices[poly.Vars(poly.I())[0]] = j
	}
	for _, v := range m.Vars {
		x, known := compress(v.Poly())
		m.matrices[v] = x
		if !known {
			return false
		}
		x.Symmetrize()
	}
	return true
}

// pairedBasis gives orthonormal rows e₁, e₂, …, Je₁, Je₂, …, for an orthogonal J with J² = -1.
func pairedBasis(j dense.Matrix) dense.Matrix {
	half, rest, basis := j.Rows/2, identity(j.Rows), dense.New(j.Rows, j.Rows)
	for k := range half {
		longest := 0
		for i := range j.Rows {
			if rest.At(i, i) > rest.At(longest, longest) {
				longest = i
			}
		}
		dense.Axpy(1/math.Sqrt(rest.At(longest, longest)), rest.Row(longest), basis.Row(k))
		dense.Gemv(dense.NoTrans, 1, j, basis.Row(k), 0, basis.Row(half+k))
		for _, e := range [][]float64{basis.Row(k), basis.Row(half + k)} {
			for i, v := range e {
				dense.Axpy(-v, e, rest.Row(i))
			}
		}
	}
	return basis
}

// evaluate sets the value of f.
func (m *Model) evaluate(f poly.Poly) bool {
	sum, _ := m.at(formal(f))
	values := make([]float64, m.side)
	sum.Symmetrize()
	if !m.team.Eigenvalues(sum, values) {
		return false
	}
	m.Value = values[0]
	if f.HasSort(poly.TraceSort) {
		m.Value = dense.Dot(values, slices.Repeat([]float64{1 / float64(m.side)}, m.side))
	}
	return true
}

// Matrix gives that of an operator, without the entries that are only rounding.
func (m *Model) Matrix(v poly.Var) poly.Matrix {
	const rounding = 1e-14
	x, n := m.matrices[v], m.side
	if m.hermitian {
		n /= 2
	}
	entry := func(i, j int) float64 {
		if i >= m.side || math.Abs(x.At(i, j)) <= rounding*m.size(v) {
			return 0
		}
		return x.At(i, j)
	}
	out := make(poly.Matrix, n)
	for i := range out {
		for j := range n {
			out[i] = append(out[i], poly.Complex(complex(entry(i, j), entry(n+i, j))))
		}
	}
	return out
}
