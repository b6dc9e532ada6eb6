package gram

import (
	"context"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/sos/internal/ring"
)

// A Face has, for each block, vectors that span the range of every Gram matrix
// that a certificate can have.
type Face [][][]float64

// Expose finds the face that a functional y exposes. The y is close to one that
// vanishes on each of the polynomials in zeros and on the ideal, and whose moment
// matrices M are positive semidefinite. Then ⟨M, Q⟩ = 0 forces M·Q = 0.
//
// An interior-point method gives the range of M to a few digits only, so it is
// guessed, with small fractions if possible. A guess is kept if some functional
// next to y has exactly that range. Expose gives nil if none is.
func (m *Map) Expose(team *dense.Team, y []float64, zeros [][]Entry) Face {
	spectra := make([]spectrum, len(m.Blocks))
	largest := 0.0
	for k, b := range m.Blocks {
		spectra[k] = spectrumOf(team, b.Localize(y))
		largest = max(largest, Norm(spectra[k].values))
	}
	for _, cut := range []float64{1e-2, 1e-1, 1e-3, 1e-5} {
		for _, snap := range []float64{1e-6, 1e-4, 3e-3, 5e-2, 0} {
			face := make(Face, len(spectra))
			for k, s := range spectra {
				face[k] = complement(s.above(cut*largest), len(s.values), snap)
			}
			if ray := vanishing(team, y, m.conditions(zeros, face)); ray != nil && m.exposes(team, ray, face, cut*largest/2) {
				return face
			}
		}
	}
	return nil
}

type spectrum struct {
	values  []float64
	vectors dense.Matrix // by rows
}

// spectrumOf gives only zeros if the eigenvalues cannot be found.
func spectrumOf(team *dense.Team, a dense.Matrix) spectrum {
	s := spectrum{make([]float64, a.Rows), dense.New(a.Rows, a.Rows)}
	if !team.Eigen(a, s.values, s.vectors) {
		clear(s.values)
	}
	return s
}

// above copies the eigenvectors whose eigenvalues are above floor.
func (s spectrum) above(floor float64) (vectors [][]float64) {
	for i, value := range s.values {
		if value > floor {
			vectors = append(vectors, slices.Clone(s.vectors.Row(i)))
		}
	}
	return vectors
}

// complement gives a basis of the vectors of length n that are orthogonal to the
// independent rows, after moving each entry of their echelon form by up to snap.
func complement(rows [][]float64, n int, snap float64) (basis [][]float64) {
	pivots := make([]int, len(rows))
	for r, row := range rows {
		for c, a := range row {
			if math.Abs(a) > math.Abs(row[pivots[r]]) {
				pivots[r] = c
			}
		}
		dense.Scale(1/row[pivots[r]], row)
		for other := range rows {
			if other != r {
				dense.Axpy(-rows[other][pivots[r]], row, rows[other])
			}
		}
	}
	for c := range n {
		if slices.Contains(pivots, c) {
			continue
		}
		v := make([]float64, n)
		v[c] = 1
		for r, row := range rows {
			v[pivots[r]] = -simplest(row[c], snap)
		}
		basis = append(basis, v)
	}
	return basis
}

// simplest gives the first convergent of a's continued fraction within tolerance.
func simplest(a, tolerance float64) float64 {
	p, q, lastP, lastQ := 1.0, 0.0, 0.0, 1.0
	for rest := a; tolerance > 0 && math.Abs(q)*tolerance < 1; {
		whole := math.Round(rest)
		p, q, lastP, lastQ = whole*p+lastP, whole*q+lastQ, p, q
		if math.Abs(p/q-a) <= tolerance {
			return p / q
		}
		rest = 1 / (rest - whole)
	}
	return a
}

// conditions lists all that a functional must vanish on to expose the face: zeros,
// the ideal, and the products that put the face in the kernel of its moment matrices.
func (m *Map) conditions(zeros [][]Entry, face Face) [][]Entry {
	all := slices.Clone(zeros)
	for _, multiple := range m.Multiples {
		all = append(all, multiple.Product)
	}
	for k, b := range m.Blocks {
		for _, v := range face[k] {
			for i := range v {
				all = append(all, b.combine(i, v))
			}
		}
	}
	return all
}

// NearlyReaches reports whether some combination of the polynomials is close to a sum
// of the products and multiples of m, whatever their signs, without being one.
func (m *Map) NearlyReaches(team *dense.Team, polynomials [][]Entry) bool {
	const exactMiss, clearMiss = 1e-12, 1e-4
	var reached [][]Entry
	for _, multiple := range m.Multiples {
		reached = append(reached, multiple.Product)
	}
	m.Columns(func(_ int, _ float64, product []Entry) { reached = append(reached, product) })
	span := orthonormalBasis(team, m.Rows.Len(), reached)
	for _, entries := range slices.Backward(polynomials) {
		p := make([]float64, m.Rows.Len())
		addTo(p, 1, entries)
		rest := orthogonalPart(orthogonalPart(p, span), span) // twice, for the digits that cancel
		if miss := Norm(rest) / Norm(p); miss >= clearMiss {
			dense.Scale(1/math.Sqrt(dense.Dot(rest, rest)), rest)
			span = append(span, rest)
		} else if miss > exactMiss {
			return true
		}
	}
	return false
}

// orthonormalBasis spans the polynomials, which have n coefficients.
func orthonormalBasis(team *dense.Team, n int, polynomials [][]Entry) [][]float64 {
	const rounding = 1e-14
	normal := dense.New(n, n)
	for _, p := range polynomials {
		for _, e := range p {
			addTo(normal.Row(e.Row), e.Coef, p)
		}
	}
	s := spectrumOf(team, normal)
	return s.above(rounding * Norm(s.values))
}

// orthogonalPart gives y less its projection on some orthonormal vectors.
func orthogonalPart(y []float64, span [][]float64) []float64 {
	rest := slices.Clone(y)
	for _, v := range span {
		dense.Axpy(-dense.Dot(v, y), v, rest)
	}
	return rest
}

// vanishing projects y onto the functionals that vanish on the conditions. It gives
// nil unless the terms of each one then cancel: a term that is merely small does not.
func vanishing(team *dense.Team, y []float64, conditions [][]Entry) []float64 {
	ray := orthogonalPart(y, orthonormalBasis(team, len(y), conditions))
	// Entries that should be zero are only as small as the solver left them.
	for _, negligible := range []float64{1e-9, 1e-6, 1e-4} {
		noise := negligible * Norm(y)
		for i, a := range ray {
			if math.Abs(a) <= noise {
				ray[i] = 0
			}
		}
		if cancels(ray, conditions) {
			return ray
		}
	}
	return nil
}

func cancels(ray []float64, conditions [][]Entry) bool {
	const cancellation = 1e-13
	for _, p := range conditions {
		size := 0.0
		for _, e := range p {
			size += math.Abs(e.Coef * ray[e.Row])
		}
		if !(math.Abs(Apply(ray, p)) <= cancellation*size) {
			return false
		}
	}
	return true
}

// combine gives the coefficients of g·bᵢ·(vᵀb).
func (b *Block) combine(i int, v []float64) (p []Entry) {
	for j, c := range v {
		for _, e := range b.Product(i, j) {
			p = append(p, Entry{e.Row, c * e.Coef})
		}
	}
	return mergeEntries(p)
}

// exposes reports whether the face is proper, and the moment matrices of y are
// definite across it.
func (m *Map) exposes(team *dense.Team, y []float64, face Face, floor float64) bool {
	proper := false
	for k, b := range m.Blocks {
		rank := b.Side() - len(face[k])
		if rank > 0 && len(spectrumOf(team, b.Localize(y)).above(floor)) != rank {
			return false
		}
		proper = proper || rank > 0
	}
	return proper
}

// Restrict gives the map whose Gram bases are the combinations in the face. It has
// the rows of m.
func (m *Map) Restrict(ctx context.Context, face Face) (*Map, error) {
	restricted := &Map{Ring: m.Ring, Multiples: m.Multiples}
	for _, row := range m.Rows.Monomials {
		restricted.Rows.Add(row)
	}
	for k, b := range m.Blocks {
		basis := make([]ring.Poly, len(face[k]))
		for n, v := range face[k] {
			for i, c := range v {
				basis[n] = append(basis[n], b.Basis[i].Scale(c)...)
			}
			basis[n] = basis[n].Merge()
		}
		if len(basis) == 0 {
			continue
		}
		if err := restricted.AddBlock(ctx, b.Source, b.Weight, basis); err != nil {
			return nil, err
		}
	}
	return restricted, nil
}
