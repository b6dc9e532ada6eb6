package dense

const (
	// Triangles are halved until their side is at most leafSide, which moves
	// most of the work into large products.
	leafSide = 128
	// A leaf acts on stripWidth rows or columns at a time. It is a multiple
	// of both sides of every tile.
	stripWidth = 24
)

// half returns where to split a side, on a multiple of the tile width.
func half(n int) int { return (n/2 + stripWidth/2) / stripWidth * stripWidth }

// split returns the blocks of a lower triangle, cut after h rows.
func (m Matrix) split(h int) (m11, m21, m22 Matrix) {
	rest := m.Rows - h
	return m.View(0, 0, h, h), m.View(h, 0, rest, h), m.View(h, h, rest, rest)
}

// Trsm sets B to op(L)⁻¹B (Left) or B op(L)⁻¹ (Right).
func (t *Team) Trsm(side Side, op Op, l, b Matrix) {
	t.applyTriangle(action{side: side, op: op, invert: true, alpha: 1}, l, b)
}

// Trmm sets B to op(L) B (Left) or B op(L) (Right).
func (t *Team) Trmm(side Side, op Op, l, b Matrix) {
	t.applyTriangle(action{side: side, op: op, alpha: 1}, l, b)
}

// action says how a triangle acts: as α op(L), or as op(L)⁻¹, on one side.
type action struct {
	side   Side
	op     Op
	invert bool
	alpha  float64
}

// downward reports whether each row (Left) or column (Right) of the result
// depends on those before it, and not on those after.
func (a action) downward() bool { return (a.side == Left) == (a.op == NoTrans) }

func (t *Team) applyTriangle(act action, l, b Matrix) {
	n, width := b.shape(Op(act.side))
	switch {
	case l.Rows != n || l.Cols != n:
		panic(errShape)
	case n == 0 || width == 0:
		return
	case n <= leafSide:
		t.applyLeaf(act, l, b, width)
		return
	case t.cancelled():
		return
	}
	h := half(n)
	lFrom, l21, lTo := l.split(h)
	var from, to Matrix
	if act.side == Left {
		from, to = b.View(0, 0, h, width), b.View(h, 0, n-h, width)
	} else {
		from, to = b.View(0, 0, width, h), b.View(0, h, width, n-h)
	}
	if !act.downward() {
		lFrom, lTo, from, to = lTo, lFrom, to, from
	}
	if act.invert {
		t.applyTriangle(act, lFrom, from)
		t.couple(act, -1, l21, from, to)
		t.applyTriangle(act, lTo, to)
	} else {
		t.applyTriangle(act, lTo, to)
		t.couple(act, act.alpha, l21, from, to)
		t.applyTriangle(act, lFrom, from)
	}
}

// couple adds the effect of an off-diagonal block on one half of B to the other.
func (t *Team) couple(act action, alpha float64, l21, from, to Matrix) {
	if act.side == Left {
		t.Gemm(act.op, NoTrans, alpha, l21, from, 1, to)
	} else {
		t.Gemm(NoTrans, act.op, alpha, from, l21, 1, to)
	}
}

// triangular is the action of a leaf, as a loop over the strips of B.
type triangular struct {
	action
	l, b Matrix // for a product, l is op(L) with its zeros written out
}

func (t *Team) applyLeaf(act action, l, b Matrix, width int) {
	n := l.Rows
	job := &t.triangular
	job.action, job.l, job.b = act, l, b
	if !act.invert {
		job.l = t.expand(act.op, l)
	}
	if strips := ceilDiv(width, stripWidth); strips == 1 {
		job.do(t, 0)
	} else if n*n*width < parallelWork {
		t.runSerial(strips, job)
	} else {
		t.run(strips, job)
	}
}

// expand returns op(L) as a full matrix, in scratch memory.
func (t *Team) expand(op Op, l Matrix) Matrix {
	full := t.triangle.matrix(l.Rows, l.Rows)
	clear(full.Data)
	if op == Trans {
		transposeLower(full, l)
	} else {
		full.CopyLower(l)
	}
	return full
}

func (job *triangular) do(w *Team, strip int) {
	n, first := job.l.Rows, strip*stripWidth
	if job.side == Left {
		b := job.b.View(0, first, n, min(stripWidth, job.b.Cols-first))
		if job.invert && len(b.Data) <= unpackedWords {
			solveStrip(job.op, &job.l, &b)
			return
		}
		x := w.strip.matrix(n, b.Cols)
		x.CopyFrom(b)
		if job.invert {
			solveStrip(job.op, &job.l, &x)
			b.CopyFrom(x)
		} else {
			job.multiplyStrip(&job.l, &x, &b)
		}
		return
	}
	b := job.b.View(first, 0, min(stripWidth, job.b.Rows-first), n)
	if job.invert {
		x := w.strip.matrix(n, b.Rows)
		transpose(x.Data, x.Stride, b.Data, b.Stride, b.Rows, n)
		solveStrip(!job.op, &job.l, &x)
		transpose(b.Data, b.Stride, x.Data, x.Stride, n, b.Rows)
	} else {
		x := w.strip.matrix(b.Rows, n)
		x.CopyFrom(b)
		job.multiplyStrip(&x, &job.l, &b)
	}
}

// multiplyStrip sets C = αAB, skipping the zeros of the triangular operand.
func (job *triangular) multiplyStrip(a, b, c *Matrix) {
	t := tile{aRow: a.Stride, aStep: 1, bStep: b.Stride, cRow: c.Stride, diag: noDiagonal, alpha: job.alpha}
	for j := 0; j < c.Cols; j += active.cols {
		t.n = min(active.cols, c.Cols-j)
		for i := 0; i < c.Rows; i += active.rows {
			t.m = min(active.rows, c.Rows-i)
			lo, hi := i, i+t.m
			if job.side == Right {
				lo, hi = j, j+t.n
			}
			if job.downward() {
				lo = 0
			} else {
				hi = a.Cols
			}
			t.a, t.b, t.c, t.k = &a.Data[i*a.Stride+lo], &b.Data[lo*b.Stride+j], &c.Data[i*c.Stride+j], hi-lo
			t.multiply()
		}
	}
}

// solveStrip sets X = op(L)⁻¹X, a tile at a time. Back substitution is forward
// substitution with the strides negated.
func solveStrip(op Op, l, x *Matrix) {
	n, ls, xs := l.Rows, l.Stride, x.Stride
	_, _ = l.Data[(n-1)*(ls+1)], x.Data[(n-1)*xs+x.Cols-1]
	t := tile{aRow: ls, aStep: 1, bStep: xs, cRow: xs, diag: noDiagonal, alpha: -1, beta: 1}
	first, direction := 0, 1
	if op == Trans {
		first, direction = n-1, -1
		t.aRow, t.aStep, t.bStep, t.cRow = -1, -ls, -xs, -xs
	}
	for j := 0; j < x.Cols; j += active.cols {
		t.b, t.n = &x.Data[first*xs+j], min(active.cols, x.Cols-j)
		for t.k = 0; t.k < n; t.k += active.rows {
			row := first*(ls+1) + t.k*t.aRow
			t.c, t.m = &x.Data[(first+direction*t.k)*xs+j], min(active.rows, n-t.k)
			if t.k > 0 {
				t.a = &l.Data[row]
				t.multiply()
			}
			t.a = &l.Data[row+t.k*t.aStep]
			t.substitute()
		}
	}
}
