package dense

// A product is cut into blocks so that a few rows of A stay in the first-level
// cache while a packed block of B streams from the second.
const (
	blockDepth = 256  // terms of the inner product in a block
	blockCols  = 192  // columns of B in a block; a multiple of every tile width
	blockRows  = 2048 // rows of C in a task, which bounds the wait for cancellation
	packRows   = 64   // rows of a transposed A that are packed at once

	// An operand that spans no more words than this is read where it lies.
	unpackedWords = 4096
	// Work of fewer multiply-adds than this is not shared between threads.
	parallelWork = 1 << 18
)

// Gemm sets C = α op(A) op(B) + βC. With β = 0, C is not read.
func (t *Team) Gemm(opA, opB Op, alpha float64, a, b Matrix, beta float64, c Matrix) {
	p := &t.product
	p.set(opA, opB, alpha, &a, &b, beta, &c)
	t.multiply(p)
}

// GemmLower is Gemm on the entries i ≥ j of C only, at half the cost.
func (t *Team) GemmLower(opA, opB Op, alpha float64, a, b Matrix, beta float64, c Matrix) {
	p := &t.product
	p.set(opA, opB, alpha, &a, &b, beta, &c)
	p.lower = true
	t.multiply(p)
}

// Syrk sets the lower triangle of C to that of α op(A) op(A)ᵀ + βC.
func (t *Team) Syrk(op Op, alpha float64, a Matrix, beta float64, c Matrix) {
	t.GemmLower(op, !op, alpha, a, a, beta, c)
}

// SignedUpdate sets the entries i ≥ j of C to those of βC - ASBᵀ, where S is
// the diagonal of signs, or the identity if that is nil.
func (t *Team) SignedUpdate(a Matrix, signs []float64, b Matrix, beta float64, c Matrix) {
	p := &t.product
	p.set(NoTrans, Trans, -1, &a, &b, beta, &c)
	p.lower, p.signs = true, signs
	t.multiply(p)
}

// product is one matrix product, as a loop over rectangles of C. An entry is
// summed in the same order however C is cut, so any cut gives the same bits.
type product struct {
	a, b, c     Matrix
	opA, opB    Op
	lower       bool
	alpha, beta float64
	signs       []float64 // scales the inner dimension; only with opB = Trans
	k           int

	taskRows, taskCols, rowTasks int
}

func (p *product) set(opA, opB Op, alpha float64, a, b *Matrix, beta float64, c *Matrix) {
	m, k := a.shape(opA)
	kb, n := b.shape(opB)
	if m != c.Rows || n != c.Cols || k != kb {
		panic(errShape)
	}
	p.a, p.b, p.c, p.k = *a, *b, *c, k
	p.opA, p.opB, p.alpha, p.beta = opA, opB, alpha, beta
	p.lower, p.signs = false, nil
}

func (t *Team) multiply(p *product) {
	m, n := p.c.Rows, p.c.Cols
	switch {
	case m == 0 || n == 0:
	case p.k == 0:
		p.rescale()
	case m*n*p.k < parallelWork && n <= blockCols && p.k <= blockDepth:
		p.block(t, 0, m, 0, n, 0, p.k)
	case m*n*p.k < parallelWork:
		t.runSerial(p.cut(1), p)
	default:
		t.run(p.cut(t.Size()), p)
	}
}

func (p *product) rescale() {
	for i := range p.c.Rows {
		row := p.c.Row(i)
		if p.lower {
			row = row[:min(i+1, len(row))]
		}
		rescale(p.beta, row)
	}
}

// cut chooses the rectangles and returns their number. Threads get several
// each, to even out their speeds. Narrow rectangles cost little, whereas every
// cut across the rows packs B once more.
func (p *product) cut(threads int) int {
	m, n := p.c.Rows, p.c.Cols
	wanted := 1
	if threads > 1 {
		wanted = 4 * threads
	}
	colTasks := max(ceilDiv(n, blockCols), min(wanted, n/(blockCols/4)))
	p.taskCols = roundUp(ceilDiv(n, colTasks), active.cols)
	colTasks = ceilDiv(n, p.taskCols)
	rowTasks := max(ceilDiv(m, blockRows), min(ceilDiv(wanted, colTasks), m/(packRows/2)))
	p.taskRows = roundUp(ceilDiv(m, rowTasks), active.rows)
	p.rowTasks = ceilDiv(m, p.taskRows)
	return p.rowTasks * colTasks
}

func (p *product) do(w *Team, task int) {
	i0, j0 := task%p.rowTasks*p.taskRows, task/p.rowTasks*p.taskCols
	i1, j1 := min(i0+p.taskRows, p.c.Rows), min(j0+p.taskCols, p.c.Cols)
	if p.lower {
		i0, j1 = max(i0, j0), min(j1, i1)
	}
	if i0 >= i1 {
		return
	}
	depth := ceilDiv(p.k, ceilDiv(p.k, blockDepth))
	for k0 := 0; k0 < p.k && !w.cancelled(); k0 += depth {
		p.block(w, i0, i1, j0, j1, k0, min(depth, p.k-k0))
	}
}

// block adds k terms, from k0 on, to rows [i0, i1) and columns [j0, j1) of C.
func (p *product) block(w *Team, i0, i1, j0, j1, k0, k int) {
	mr, nr := active.rows, active.cols
	t := tile{k: k, cRow: p.c.Stride, diag: noDiagonal, alpha: p.alpha, beta: p.beta}
	if k0 > 0 {
		t.beta = 1
	}
	_ = p.c.Data[(i1-1)*p.c.Stride+j1-1]
	b, panelStep := p.panelsOfB(w, &t, j0, j1, k0, i1-i0)
	for top := i0; top < i1; top += packRows {
		bottom := min(top+packRows, i1)
		a := p.rowsOfA(w, &t, top, bottom, k0, j1-j0)
		for i := top; i < bottom; i += mr {
			t.a, t.m = &a[(i-top)*t.aRow], min(mr, bottom-i)
			end := j1
			if p.lower {
				end = min(j1, i+t.m)
			}
			for j, panel := j0, 0; j < end; j, panel = j+nr, panel+panelStep {
				t.b, t.c, t.n = &b[panel], &p.c.Data[i*t.cRow+j], min(nr, end-j)
				if p.lower {
					t.diag = min(i-j, noDiagonal)
				}
				t.multiply()
			}
		}
	}
}

// rowsOfA returns rows [i0, i1) of op(A) from column k0 on, and sets their
// strides in t. They are about to meet the given number of columns.
func (p *product) rowsOfA(w *Team, t *tile, i0, i1, k0, cols int) []float64 {
	a := &p.a
	if p.opA == NoTrans {
		t.aRow, t.aStep = a.Stride, 1
		return a.Data[i0*a.Stride+k0 : (i1-1)*a.Stride+k0+t.k]
	}
	src := a.Data[k0*a.Stride+i0 : (k0+t.k-1)*a.Stride+i1]
	if len(src) <= 4*unpackedWords || cols <= active.cols {
		t.aRow, t.aStep = 1, a.Stride
		return src
	}
	packed := w.packedA.matrix(t.k, i1-i0)
	packed.CopyFrom(Matrix{t.k, i1 - i0, a.Stride, src})
	t.aRow, t.aStep = 1, packed.Stride
	return packed.Data
}

// panelsOfB returns columns [j0, j1) of op(B) from row k0 on, as panels of the
// width of a tile that are step apart, and sets their row stride in t. They
// are about to meet the given number of rows.
func (p *product) panelsOfB(w *Team, t *tile, j0, j1, k0, rows int) (panels []float64, step int) {
	b, k, n, nr := &p.b, t.k, j1-j0, active.cols
	if p.opB == NoTrans && (k*b.Stride <= unpackedWords || rows <= 2*active.rows) {
		t.bStep = b.Stride
		return b.Data[k0*b.Stride+j0 : (k0+k-1)*b.Stride+j1], nr
	}
	t.bStep = nr
	panels = w.packedB.take(k * (n + nr))
	if p.opB == NoTrans {
		for r := range k {
			row := b.Data[(k0+r)*b.Stride:][j0:j1]
			for j := 0; j < n; j += nr {
				copy(panels[j*k+r*nr:][:nr], row[j:])
			}
		}
		return panels, k * nr
	}
	for j := 0; j < n; j += nr {
		panel, width := panels[j*k:], min(nr, n-j)
		transpose(panel, nr, b.Data[(j0+j)*b.Stride+k0:], b.Stride, width, k)
		if p.signs != nil {
			for r, sign := range p.signs[k0 : k0+k] {
				rescale(sign, panel[r*nr:][:width])
			}
		}
	}
	return panels, k * nr
}
