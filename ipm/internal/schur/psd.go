package schur

import (
	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/ipm/internal/cone"
)

// bandRows is the number of rows of M that are assembled together. Bands start at
// its multiples.
const bandRows = dense.Lanes

// A block is the rows of A that touch one PSD cone, each as a symmetric matrix Aᵢ.
// It adds Mᵢⱼ = ⟨Aⱼ, G⟩ to the Schur complement, where G = sym(X Aᵢ Z).
//
// Each Aᵢ is kept as a short sum of dyads uvᵀ + vuᵀ, so that
//
//	2G = Σ (Xu)(Zv)ᵀ + (Xv)(Zu)ᵀ + (Zv)(Xu)ᵀ + (Zu)(Xv)ᵀ.
//
// Row by row, the cheaper of two formulas is used: G as one matrix product, or
// only the entries of G that the Aⱼ need, for a band of rows at once. These are the
// formulas F1 to F3 of Fujisawa, Kojima and Nakata, with the rank of Aᵢ in place of
// its side.
type block struct {
	cone *cone.PSD
	rows []int32 // ascending rows of A

	// Local row k has entries[entryEnd[k-1]:entryEnd[k]], and likewise dyads. An
	// entry of the lower triangle adds its weight times 2G[row, col] to ⟨Aⱼ, G⟩.
	entries  []dense.Entry
	entryEnd []int32
	dyads    []dyad
	dyadEnd  []int32
	elements []dense.Element

	byProduct []bool  // the formula of each local row
	cost      float64 // of them all, in nanoseconds
}

// A dyad has u = elements[from:mid] and v = elements[mid:to].
type dyad struct{ from, mid, to int32 }

func span[T any](items []T, end []int32, k int) []T {
	if k == 0 {
		return items[:end[0]]
	}
	return items[end[k-1]:end[k]]
}

func (b *block) rank(k int) int { return len(span(b.dyads, b.dyadEnd, k)) }

func (b *block) samples() dense.Samples {
	return dense.Samples{Entries: b.entries, Ends: b.entryEnd, Targets: b.rows}
}

// bandEnd gives the first local row after k that is in a later band.
func (b *block) bandEnd(k int) int {
	next := (b.rows[k]/bandRows + 1) * bandRows
	for k < len(b.rows) && b.rows[k] < next {
		k++
	}
	return k
}

// chooseFormulas compares estimates of the nanoseconds that each row would take.
func (b *block) chooseFormulas() {
	b.byProduct = make([]bool, len(b.rows))
	n := float64(b.cone.Side())
	for from, to := 0, 0; from < len(b.rows); from = to {
		to = b.bandEnd(from)
		for k := from; k < to; k++ {
			sharing := 0 // the rows that would keep this one company in most rounds
			for other := from; other < to; other++ {
				if 2*b.rank(other) > b.rank(k) {
					sharing++
				}
			}
			rank, needed := float64(b.rank(k)), float64(b.entryEnd[k])
			byProduct := 200 + rank*n*(3+0.06*n) + 0.1*n*n + 0.5*needed
			byEntries := rank * (dense.SampleCost(sharing)*needed + n + 6*n/float64(sharing))
			b.byProduct[k], b.cost = byProduct < byEntries, b.cost+min(byProduct, byEntries)
		}
	}
}

// termSize estimates the size of the terms that add up to Mᵢᵢ, for local row k. It
// sets the scale of their rounding, and can be far above Mᵢᵢ.
func (b *block) termSize(k int) float64 {
	x, z := b.cone.Scaling()
	sum, step := 0.0, x.Stride+1
	for _, e := range span(b.entries, b.entryEnd, k) {
		p, q := step*int(e.Row), step*int(e.Col)
		sum += e.Weight * e.Weight * (x.Data[p]*z.Data[q] + x.Data[q]*z.Data[p])
	}
	return sum
}

// addBand adds the block's part of the band that begins with local row from to w.band.
// Each round takes one more dyad of every row that has one.
func (b *block) addBand(t *dense.Team, w *workspace, from int) {
	to, n, samples := b.bandEnd(from), b.cone.Side(), b.samples()
	for k := from; k < to && t.Err() == nil; k++ {
		if b.byProduct[k] {
			samples.AddMatrix(w.band, k+1, b.product(t, w, k), int(b.rows[k]%bandRows))
		}
	}
	images, vectors := w.matrix(&w.left, 4*bandRows, n), w.matrix(&w.right, n, 4*bandRows)
	for round := 0; ; round++ {
		lanes, count := uint8(0), 0
		for k := from; k < to; k++ {
			if dyads := span(b.dyads, b.dyadEnd, k); !b.byProduct[k] && round < len(dyads) {
				lane := int(b.rows[k] % bandRows)
				b.images(images.Data[lane*n:], bandRows*n, dyads[round])
				lanes, count = lanes|1<<lane, k+1
			}
		}
		if lanes == 0 {
			return
		}
		vectors.TransposeFrom(images)
		samples.Add(w.band, count, vectors, lanes)
	}
}

// images sets four vectors of dst, a stride apart, to Xu, Xv, Zv and Zu.
func (b *block) images(dst []float64, stride int, d dyad) {
	x, z := b.cone.Scaling()
	u, v := b.elements[d.from:d.mid], b.elements[d.mid:d.to]
	dense.Combine(dst, nil, x, u)
	dense.Combine(dst[stride:], nil, x, v)
	dense.Combine(dst[2*stride:], nil, z, v)
	dense.Combine(dst[3*stride:], nil, z, u)
}

// product gives the lower triangle of 2G for local row k.
func (b *block) product(t *dense.Team, w *workspace, k int) dense.Matrix {
	n, dyads := b.cone.Side(), span(b.dyads, b.dyadEnd, k)
	// The images under X come first, then those under Z, then the first ones again.
	rank := len(dyads)
	images := w.matrix(&w.left, 6*rank, n)
	for i, d := range dyads {
		b.images(images.Data[i*n:], rank*n, d)
	}
	copy(images.Data[4*rank*n:], images.Data)
	g := w.matrix(&w.product, n, n)
	t.GemmLower(dense.Trans, dense.NoTrans, 1, images.View(0, 0, 4*rank, n), images.View(2*rank, 0, 4*rank, n), 0, g)
	return g
}

// A workspace is the scratch memory of one thread.
type workspace struct {
	left, right, product []float64
	// band is the transpose of a band of M, right in the columns j ≤ i of each row i,
	// and row is one row. Both are zero between uses.
	band dense.Matrix
	row  []float64
}

// matrix views store as a matrix. It grows in the first iteration only.
func (*workspace) matrix(store *[]float64, rows, cols int) dense.Matrix {
	if len(*store) < rows*cols {
		*store = make([]float64, max(rows*cols, 2*len(*store)))
	}
	return dense.Wrap(rows, cols, *store)
}
