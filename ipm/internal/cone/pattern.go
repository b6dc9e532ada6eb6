package cone

import "github.com/gosos-lab/gosos/internal/dense"

// An Entry is a place in the lower triangle of a symmetric matrix: Row ≥ Col.
type Entry struct{ Row, Col int32 }

const (
	// A pattern is sparse if its matrices have at least sparseSide rows and fill
	// at most one part in sparseRatio. The ratio is about the speed of a dense
	// product over that of a row operation.
	sparseSide  = 32
	sparseRatio = 10
	// rowsPerTask is the share of a sparse product that a thread takes at a time.
	rowsPerTask = 32
)

// A pattern is the places where the dual matrices of a PSD cone may be nonzero.
type pattern struct {
	side    int
	entries []Entry
	// links lists the places in each row of both triangles, if the pattern is sparse.
	links [][]link
}

type link struct{ col, entry int32 }

func newPattern(side int, entries []Entry) pattern {
	p := pattern{side: side, entries: entries}
	if side < sparseSide || (2*len(entries)-side)*sparseRatio > side*side {
		return p
	}
	p.links = make([][]link, side)
	for k, e := range entries {
		p.links[e.Row] = append(p.links[e.Row], link{e.Col, int32(k)})
		if e.Row != e.Col {
			p.links[e.Col] = append(p.links[e.Col], link{e.Row, int32(k)})
		}
	}
	return p
}

func (p *pattern) sparse() bool { return p.links != nil }

// gather sets dst to the entries of the primal matrix m.
func (p *pattern) gather(dst []float64, m dense.Matrix) {
	for k, e := range p.entries {
		dst[k] = m.Data[int(e.Row)*m.Stride+int(e.Col)]
	}
}

// scatter sets m to the matrix of the dual vector v.
func (p *pattern) scatter(m dense.Matrix, v []float64) {
	if 2*len(p.entries) < p.side*(p.side+1) {
		m.Zero()
	}
	for k, e := range p.entries {
		i, j, value := int(e.Row), int(e.Col), v[k]
		if i != j {
			value /= 2
		}
		m.Data[i*m.Stride+j], m.Data[j*m.Stride+i] = value, value
	}
}

// multiply sets dst = VB + C, where V is the matrix of the dual vector v and C
// may be empty. It may overwrite work.
func (p *pattern) multiply(t *dense.Team, dst dense.Matrix, v []float64, b, c, work dense.Matrix) {
	if !p.sparse() {
		beta := 0.0
		if c.Rows > 0 {
			dst.CopyFrom(c)
			beta = 1
		}
		p.scatter(work, v)
		t.Gemm(dense.NoTrans, dense.NoTrans, 1, work, b, beta, dst)
		return
	}
	p.eachRow(t, func(i int) {
		row := dst.Row(i)
		if c.Rows > 0 {
			copy(row, c.Row(i))
		} else {
			clear(row)
		}
		for _, l := range p.links[i] {
			value := v[l.entry]
			if int(l.col) != i {
				value /= 2
			}
			dense.Axpy(value, b.Row(int(l.col)), row)
		}
	})
}

// sampleProduct sets dst to the entries of sym(ABᵀ). The pattern must be sparse.
func (p *pattern) sampleProduct(t *dense.Team, dst []float64, a, b dense.Matrix) {
	p.eachRow(t, func(i int) {
		for _, l := range p.links[i] {
			switch j := int(l.col); {
			case j == i:
				dst[l.entry] = dense.Dot(a.Row(i), b.Row(i))
			case j < i:
				dst[l.entry] = (dense.Dot(a.Row(i), b.Row(j)) + dense.Dot(a.Row(j), b.Row(i))) / 2
			}
		}
	})
}

func (p *pattern) eachRow(t *dense.Team, body func(i int)) {
	t.For((p.side+rowsPerTask-1)/rowsPerTask, func(_ *dense.Team, task int) {
		for i := task * rowsPerTask; i < min(p.side, (task+1)*rowsPerTask); i++ {
			body(i)
		}
	})
}
