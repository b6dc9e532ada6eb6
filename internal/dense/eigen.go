package dense

import (
	"cmp"
	"math"
	"slices"
)

// Eigenvalues sets values to the eigenvalues, ascending, of the symmetric
// matrix in the lower triangle of A, which is kept. It reports success.
func (t *Team) Eigenvalues(a Matrix, values []float64) bool {
	if a.Rows == 0 {
		return true
	}
	work := t.symmetric.matrix(a.Rows, a.Rows)
	work.CopyLower(a)
	scale := normalise(work)
	if math.IsNaN(scale) {
		return false
	}
	tri := t.tridiagonalise(work)
	if !tri.diagonalise(t, nil) {
		return false
	}
	slices.Sort(tri.diag)
	for i, v := range tri.diag {
		values[i] = scale * v
	}
	return !t.cancelled()
}

// Eigen is Eigenvalues that also sets row i of vectors to the unit eigenvector
// of values[i], so that A = Vᵀ diag(values) V. vectors may be a itself.
func (t *Team) Eigen(a Matrix, values []float64, vectors Matrix) bool {
	n := a.Rows
	if n == 0 {
		return true
	}
	work := t.symmetric.matrix(n, n)
	work.CopyLower(a)
	scale := normalise(work)
	if math.IsNaN(scale) {
		return false
	}
	tri := t.tridiagonalise(work)
	t.accumulate(vectors, work)
	batch := &t.rotations
	batch.load(vectors, &t.basis)
	if !tri.diagonalise(t, batch) {
		return false
	}
	batch.flush(t)

	batch.order = batch.order[:0]
	for i := range n {
		batch.order = append(batch.order, i)
	}
	slices.SortStableFunc(batch.order, func(i, j int) int { return cmp.Compare(tri.diag[i], tri.diag[j]) })
	for rank, i := range batch.order {
		values[rank] = scale * tri.diag[i]
		for j := 0; j < n; j += rotationWidth {
			copy(vectors.Row(rank)[j:], batch.strip(j/rotationWidth).Row(i))
		}
	}
	return !t.cancelled()
}

// accumulate sets V = Qᵀ = H(1)⋯H(n-1) from the reflectors of tridiagonalise.
// A group of reflectors, the rows of U, multiplies out to I - UᵀL⁻ᵀU, where L
// is the strict lower triangle of UUᵀ plus the identity.
func (t *Team) accumulate(v, reflectors Matrix) {
	const group = 32
	n := v.Rows
	v.SetIdentity()
	for first := 1; first < n; first += group {
		k := min(group, n-first)
		side := first + k - 1
		u, lead := reflectors.View(first, 0, k, side), v.View(0, 0, side, side)
		work := t.basis.matrix(k+side, k)
		l, w := work.View(0, 0, k, k), work.View(k, 0, side, k)
		for r := range k {
			clear(u.Row(r)[first+r:])
		}
		t.Syrk(NoTrans, 1, u, 0, l)
		for r := range k {
			l.Set(r, r, 1)
		}
		t.Gemm(NoTrans, Trans, 1, lead, u, 0, w)
		t.Trsm(Right, Trans, l, w)
		t.Gemm(NoTrans, NoTrans, -1, w, u, 1, lead)
	}
}

// rotation takes rows (x, y) to (cx - sy, sx + cy).
type rotation struct{ c, s float64 }

const (
	rotationWidth = 16      // columns in a strip of eigenvectors
	batchSize     = 1 << 14 // rotations applied in one pass over the strips
)

// rotationBatch defers the rotations of QL sweeps, so that many are applied to
// a narrow strip of the eigenvectors while it is in the cache.
type rotationBatch struct {
	n         int
	strips    []float64
	rotations []rotation
	sweeps    []rowSpan
	order     []int
}

type rowSpan struct{ top, end int }

func (b *rotationBatch) strip(i int) Matrix {
	return Wrap(b.n, rotationWidth, b.strips[i*b.n*rotationWidth:])
}

func (b *rotationBatch) load(v Matrix, memory *buffer) {
	b.n, b.strips = v.Rows, memory.take(v.Rows*roundUp(v.Rows, rotationWidth))
	b.rotations, b.sweeps = b.rotations[:0], b.sweeps[:0]
	clear(b.strips)
	for i := range b.n {
		for j := 0; j < b.n; j += rotationWidth {
			copy(b.strip(j/rotationWidth).Row(i), v.Row(i)[j:])
		}
	}
}

// begin returns room for the rotations of a sweep over rows top to end.
func (b *rotationBatch) begin(t *Team, top, end int) []rotation {
	if b == nil {
		return nil
	}
	if len(b.rotations) >= batchSize {
		b.flush(t)
	}
	used := len(b.rotations)
	b.sweeps = append(b.sweeps, rowSpan{top, end})
	b.rotations = slices.Grow(b.rotations, end-top)[:used+end-top]
	return b.rotations[used:]
}

func (b *rotationBatch) flush(t *Team) {
	if strips := ceilDiv(b.n, rotationWidth); b.n*len(b.rotations) < parallelWork {
		t.runSerial(strips, b)
	} else {
		t.run(strips, b)
	}
	b.rotations, b.sweeps = b.rotations[:0], b.sweeps[:0]
}

func (b *rotationBatch) do(_ *Team, i int) {
	strip, pending := b.strip(i), b.rotations
	for _, sweep := range b.sweeps {
		rotations := pending[:sweep.end-sweep.top]
		pending = pending[len(rotations):]
		if vectorised() {
			rotateAVX2(&strip.Row(sweep.end)[0], &rotations[0], len(rotations))
			continue
		}
		for k, r := range rotations {
			x, y := strip.Row(sweep.end-k-1), strip.Row(sweep.end-k)
			for j := range x {
				x[j], y[j] = r.c*x[j]-r.s*y[j], r.s*x[j]+r.c*y[j]
			}
		}
	}
}
