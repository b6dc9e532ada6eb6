// Package gram is the linear algebra of certificates
//
//	p = Σₖ gₖ·bₖᵀQₖbₖ + Σⱼ λⱼhⱼ:
//
// the map from the matrices Q and the multipliers λ to the coefficients of p, its
// adjoint and its kernel, and the passage from matrices to squares.
package gram

import (
	"context"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/ring"
)

// An Entry is one coefficient of a polynomial, by its row in a [Map].
type Entry struct {
	Row  int
	Coef float64
}

// A Block is one term g·bᵀQb.
type Block struct {
	Source int // which weight this is, in the caller's numbering
	Weight ring.Poly
	Basis  []ring.Poly

	start   []int32 // into entries, for each place in the upper triangle
	entries []Entry
}

// Side is the side of Q.
func (b *Block) Side() int { return len(b.Basis) }

// Size is the number of entries in the upper triangle of Q.
func (b *Block) Size() int { return b.Side() * (b.Side() + 1) / 2 }

// Product gives the coefficients of g·bᵢ·bⱼ.
func (b *Block) Product(i, j int) []Entry {
	k := moi.TriangleIndex(i, j)
	return b.entries[b.start[k]:b.start[k+1]]
}

// A Multiple is a monomial m times an equality h: one coefficient of a multiplier.
type Multiple struct {
	Equality int // in the caller's numbering
	Monomial poly.Monomial
	Product  []Entry
}

// A Map takes Gram matrices and multipliers to a polynomial, which has one
// coefficient for each of Rows.
type Map struct {
	Ring      ring.Ring
	Rows      ring.Index
	Blocks    []*Block
	Multiples []Multiple
}

// AddBlock adds the term weight·bᵀQb, and any rows that it reaches.
func (m *Map) AddBlock(ctx context.Context, source int, weight ring.Poly, basis []ring.Poly) error {
	b := &Block{Source: source, Weight: weight, Basis: basis}
	b.start = make([]int32, 1, b.Size()+1)
	b.entries = make([]Entry, 0, b.Size()*len(weight))
	var product ring.Poly
	for j := range basis {
		if err := ctx.Err(); err != nil {
			return err
		}
		weighted := m.Ring.Mul(weight, basis[j])
		for i := range j + 1 {
			product = m.Ring.AppendProduct(product[:0], basis[i], weighted)
			b.entries = m.appendEntries(b.entries, product)
			b.start = append(b.start, int32(len(b.entries)))
		}
	}
	m.Blocks = append(m.Blocks, b)
	return nil
}

// AddMultiple adds a free multiple of monomial·h, unless that is zero in the ring.
func (m *Map) AddMultiple(equality int, h ring.Poly, monomial poly.Monomial) {
	product := m.appendEntries(nil, m.Ring.AppendProduct(nil, h, ring.Poly{{Coef: 1, Monomial: monomial}}))
	if len(product) > 0 {
		m.Multiples = append(m.Multiples, Multiple{equality, monomial, product})
	}
}

// appendEntries appends p with one entry for each row.
func (m *Map) appendEntries(dst []Entry, p ring.Poly) []Entry {
	first := len(dst)
	for _, t := range p {
		dst = append(dst, Entry{m.Rows.Add(t.Monomial), t.Coef})
	}
	if len(p) < 2 {
		return dst
	}
	return dst[:first+len(mergeEntries(dst[first:]))]
}

// mergeEntries sorts by row, adds up repeats and drops zeros, in place.
func mergeEntries(entries []Entry) []Entry {
	slices.SortStableFunc(entries, func(a, b Entry) int { return a.Row - b.Row })
	merged := entries[:0]
	for _, e := range entries {
		if n := len(merged); n > 0 && merged[n-1].Row == e.Row {
			merged[n-1].Coef += e.Coef
		} else {
			merged = append(merged, e)
		}
	}
	return slices.DeleteFunc(merged, func(e Entry) bool { return e.Coef == 0 })
}

// Size counts the entries in the upper triangles of all the blocks.
func (m *Map) Size() int {
	size := 0
	for _, b := range m.Blocks {
		size += b.Size()
	}
	return size
}

// Columns calls visit for each place in the upper triangles, block by block and
// column by column. The entry there adds count·product to the polynomial, where
// count is 1 on the diagonal and 2 off it.
func (m *Map) Columns(visit func(column int, count float64, product []Entry)) {
	column := 0
	for _, b := range m.Blocks {
		for j := range b.Side() {
			for i := range j + 1 {
				visit(column, Count(i, j), b.Product(i, j))
				column++
			}
		}
	}
}

// Count says how often entry (i, j) of the upper triangle occurs in the matrix.
func Count(i, j int) float64 {
	if i == j {
		return 1
	}
	return 2
}

// Localize gives the matrix L(g·bᵢ·bⱼ) of the functional L whose moments are y.
func (b *Block) Localize(y []float64) dense.Matrix {
	moments := dense.New(b.Side(), b.Side())
	for i := range b.Side() {
		for j := range i + 1 {
			moments.Set(i, j, Apply(y, b.Product(i, j)))
		}
	}
	moments.MirrorLower()
	return moments
}

// Apply gives L(p), for the functional L whose moments are y.
func Apply(y []float64, p []Entry) float64 {
	sum := 0.0
	for _, e := range p {
		sum += e.Coef * y[e.Row]
	}
	return sum
}

func addTo(dst []float64, factor float64, p []Entry) {
	for _, e := range p {
		dst[e.Row] += factor * e.Coef
	}
}

// Unpack gives the symmetric matrix with this upper triangle.
func Unpack(side int, triangle []float64) dense.Matrix {
	q := dense.New(side, side)
	for i := range side {
		copy(q.Row(i), triangle[i*(i+1)/2:][:i+1])
	}
	q.MirrorLower()
	return q
}
