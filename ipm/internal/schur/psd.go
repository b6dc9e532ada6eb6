package schur

import (
	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/ipm/internal/cone"
)

// A block is the rows of A that touch one PSD cone, each as a symmetric matrix Aᵢ.
// It adds Mᵢⱼ = ⟨Aⱼ, G⟩ to the Schur complement, where G = sym(X Aᵢ Z).
//
// Each Aᵢ is kept as a short sum of dyads uvᵀ + vuᵀ, so that
//
//	2G = Σ (Xu)(Zv)ᵀ + (Xv)(Zu)ᵀ + (Zv)(Xu)ᵀ + (Zu)(Xv)ᵀ.
//
// Row by row, the cheaper of two formulas is used: G as one matrix product, or
// only the entries of G that the Aⱼ need. These are the formulas F1 to F3 of
// Fujisawa, Kojima and Nakata, with the rank of Aᵢ in place of its side.
type block struct {
	cone *cone.PSD
	rows []int32 // ascending rows of A

	// Local row k has entries[entryEnd[k-1]:entryEnd[k]], and likewise dyads.
	entries  []entry
	entryEnd []int32
	dyads    []dyad
	dyadEnd  []int32
	elements []element
}

// An entry of the lower triangle adds weight·2G[row, col] to ⟨Aⱼ, G⟩.
type entry struct {
	weight   float64
	row, col int32
}

// A dyad has u = elements[from:mid] and v = elements[mid:to].
type dyad struct{ from, mid, to int32 }

// An element is one entry of a sparse vector.
type element struct {
	value float64
	index int32
}

func span[T any](items []T, end []int32, k int) []T {
	if k == 0 {
		return items[:end[0]]
	}
	return items[end[k-1]:end[k]]
}

// addRow adds Mᵢⱼ to out[j] for every j ≤ i, where i is local row k.
func (b *block) addRow(t *dense.Team, w *workspace, k int, out []float64) {
	dyads := span(b.dyads, b.dyadEnd, k)
	if byProduct, byEntries := b.costs(k); byProduct < byEntries {
		b.addByProduct(t, w, k, dyads, out)
	} else {
		b.addByEntries(w, k, dyads, out)
	}
}

// costs estimates the nanoseconds that each formula takes for local row k.
func (b *block) costs(k int) (byProduct, byEntries float64) {
	n, rank, needed := float64(b.cone.Side()), float64(len(span(b.dyads, b.dyadEnd, k))), float64(b.entryEnd[k])
	return 200 + rank*n*(3+0.06*n) + 0.1*n*n + 0.6*needed, rank * (1.2*needed + n)
}

// termSize estimates the size of the terms that add up to Mᵢᵢ, for local row k. It
// sets the scale of their rounding, and can be far above Mᵢᵢ.
func (b *block) termSize(k int) float64 {
	x, z := b.cone.Scaling()
	sum := 0.0
	for _, e := range span(b.entries, b.entryEnd, k) {
		p, q := int(e.row), int(e.col)
		sum += e.weight * e.weight * (x.At(p, p)*z.At(q, q) + x.At(q, q)*z.At(p, p))
	}
	return sum
}

// images sets the four rows of dst to Xu, Xv, Zv and Zu.
func (b *block) images(dst dense.Matrix, d dyad) {
	x, z := b.cone.Scaling()
	u, v := b.elements[d.from:d.mid], b.elements[d.mid:d.to]
	combine(dst.Row(0), x, u)
	combine(dst.Row(1), x, v)
	combine(dst.Row(2), z, v)
	combine(dst.Row(3), z, u)
}

// combine sets dst = Mv for a symmetric M.
func combine(dst []float64, m dense.Matrix, v []element) {
	copy(dst, m.Row(int(v[0].index)))
	if v[0].value != 1 {
		dense.Scale(v[0].value, dst)
	}
	for _, e := range v[1:] {
		dense.Axpy(e.value, m.Row(int(e.index)), dst)
	}
}

func (b *block) addByProduct(t *dense.Team, w *workspace, k int, dyads []dyad, out []float64) {
	n := b.cone.Side()
	left, right := w.matrix(&w.left, 4*len(dyads), n), w.matrix(&w.right, 4*len(dyads), n)
	for i, d := range dyads {
		b.images(left.View(4*i, 0, 4, n), d)
		copy(right.Data[4*i*n:], left.Data[(4*i+2)*n:(4*i+4)*n])
		copy(right.Data[(4*i+2)*n:], left.Data[4*i*n:(4*i+2)*n])
	}
	g := w.matrix(&w.product, n, n)
	t.GemmLower(dense.Trans, dense.NoTrans, 1, left, right, 0, g)

	data, from := g.Data, int32(0)
	for j, to := range b.entryEnd[:k+1] {
		sum := 0.0
		for _, e := range b.entries[from:to] {
			sum += e.weight * data[int(e.row)*n+int(e.col)]
		}
		out[b.rows[j]] += sum
		from = to
	}
}

func (b *block) addByEntries(w *workspace, k int, dyads []dyad, out []float64) {
	n := b.cone.Side()
	images, packed := w.matrix(&w.left, 4, n), w.packed[:n]
	for _, d := range dyads {
		b.images(images, d)
		xu, xv, zv, zu := images.Row(0), images.Row(1), images.Row(2), images.Row(3)
		for i := range packed {
			packed[i] = [4]float64{xu[i], xv[i], zv[i], zu[i]}
		}
		from := int32(0)
		for j, to := range b.entryEnd[:k+1] {
			sum := 0.0
			for _, e := range b.entries[from:to] {
				p, q := &packed[e.row], &packed[e.col]
				sum += e.weight * ((p[0]*q[2] + p[1]*q[3]) + (p[2]*q[0] + p[3]*q[1]))
			}
			out[b.rows[j]] += sum
			from = to
		}
	}
}

// A workspace is the scratch memory of one thread.
type workspace struct {
	left, right, product []float64
	packed               [][4]float64
	row                  []float64 // a row of M, zero between uses
}

// matrix views store as a matrix. It grows in the first iteration only.
func (*workspace) matrix(store *[]float64, rows, cols int) dense.Matrix {
	if len(*store) < rows*cols {
		*store = make([]float64, max(rows*cols, 2*len(*store)))
	}
	return dense.Wrap(rows, cols, *store)
}
