package dense

// InvertLower overwrites L with its inverse. The upper triangle is not touched.
func (t *Team) InvertLower(l Matrix) {
	n := l.Rows
	if n <= leafSide {
		l.CopyLower(t.invertLeaf(l))
		return
	}
	// The off-diagonal block of the inverse is -L22⁻¹ L21 L11⁻¹.
	l11, l21, l22 := l.split(half(n))
	t.InvertLower(l11)
	t.applyTriangle(action{side: Right, op: NoTrans, alpha: -1}, l11, l21)
	t.Trsm(Left, NoTrans, l22, l21)
	t.InvertLower(l22)
}

// invertLeaf returns L⁻¹ as a full matrix, in scratch memory.
func (t *Team) invertLeaf(l Matrix) Matrix {
	n := l.Rows
	x := t.triangle.matrix(n, n)
	clear(x.Data)
	for i := range n {
		x.Set(i, i, 1)
	}
	for j := 0; j < n; j += stripWidth {
		trailing, strip := l.View(j, j, n-j, n-j), x.View(j, j, n-j, min(stripWidth, n-j))
		solveStrip(NoTrans, &trailing, &strip)
	}
	return x
}

// CholeskyInverse sets both triangles of dst to (LLᵀ)⁻¹. dst may be l itself.
func (t *Team) CholeskyInverse(dst, l Matrix) {
	if dst.Rows != l.Rows || dst.Cols != l.Rows {
		panic(errShape)
	}
	if l.Rows <= leafSide {
		gramLeaf(dst, t.invertLeaf(l))
		dst.MirrorLower()
		return
	}
	dst.CopyLower(l)
	t.InvertLower(dst)
	t.gram(dst)
	t.mirror.Matrix = dst
	t.run(ceilDiv(l.Rows, transposeBlock), &t.mirror)
}

// mirror is MirrorLower as a loop over bands of the upper triangle.
type mirror struct{ Matrix }

func (m *mirror) do(_ *Team, band int) {
	i := band * transposeBlock
	rows := min(transposeBlock, m.Rows-i)
	m.View(i, i, rows, rows).MirrorLower()
	if below := m.Rows - i - rows; below > 0 {
		m.View(i, i+rows, rows, below).TransposeFrom(m.View(i+rows, i, below, rows))
	}
}

// gram overwrites L with the lower triangle of LᵀL.
func (t *Team) gram(l Matrix) {
	if l.Rows <= leafSide {
		gramLeaf(l, t.expand(NoTrans, l))
		return
	}
	l11, l21, l22 := l.split(half(l.Rows))
	t.gram(l11)
	t.Syrk(Trans, 1, l21, 1, l11)
	t.Trmm(Left, Trans, l22, l21)
	t.gram(l22)
}

// gramLeaf sets the lower triangle of C to that of LᵀL, for L with its zeros
// written out.
func gramLeaf(c, l Matrix) {
	n, s := l.Rows, l.Stride
	t := tile{aRow: 1, aStep: s, bStep: s, cRow: c.Stride, alpha: 1}
	for j := 0; j < n; j += active.cols {
		for i := j; i < n; i += active.rows {
			t.m, t.k, t.diag = min(active.rows, n-i), n-i, min(i-j, noDiagonal)
			t.n = min(active.cols, i+t.m-j)
			t.a, t.b, t.c = &l.Data[i*s+i], &l.Data[i*s+j], &c.Data[i*c.Stride+j]
			t.multiply()
		}
	}
}
