package dense

import "math"

// scalarSide is the side up to which plain loops beat the tile kernels.
const scalarSide = 12

// Pivots directs a factorisation that must not break down.
type Pivots struct {
	// Signs holds the sign, +1 or -1, of each pivot. Nil means all +1.
	Signs []float64
	// A pivot j whose value times its sign is not above Floor[j] is given
	// the magnitude Boost[j]. A huge Boost in effect drops row and column j.
	// With a nil Floor, a pivot of the wrong sign is a failure.
	Floor, Boost []float64
}

// Cholesky overwrites the lower triangle of A with L, where A = LLᵀ, and
// reports whether A is positive definite. The upper triangle is not touched.
func (t *Team) Cholesky(a Matrix) bool {
	_, ok := t.LDL(a, Pivots{})
	return ok
}

// LDL overwrites the lower triangle of A with L, where A = LSLᵀ and S is the
// diagonal of signs. It returns the number of pivots that were replaced, and
// false if it met a NaN or an infinity or was cancelled. Rows of A below its
// leading square, if any, become the matching rows of L.
func (t *Team) LDL(a Matrix, p Pivots) (replaced int, ok bool) {
	if a.Rows < a.Cols {
		panic(errShape)
	}
	f := factorisation{Pivots: p}
	ok = f.panel(t, a, 0)
	return f.replaced, ok
}

// factorisation is the state of one call of LDL. In its methods, first is the
// index of the pivot in the top left corner of the block.
type factorisation struct {
	Pivots
	replaced int
}

// signs returns the signs of n pivots, or nil if none is negative.
func (f *factorisation) signs(first, n int) []float64 {
	if f.Signs != nil {
		signs := f.Signs[first : first+n]
		for _, s := range signs {
			if s < 0 {
				return signs
			}
		}
	}
	return nil
}

// root returns the diagonal entry of L for pivot j, whose value times its sign is d.
func (f *factorisation) root(j int, d float64) (float64, bool) {
	if f.Floor != nil && d <= f.Floor[j] && !math.IsInf(d, -1) {
		d = f.Boost[j]
		f.replaced++
	}
	return math.Sqrt(d), d > 0 && d <= math.MaxFloat64
}

// panel factors the columns of a, which has at least as many rows.
func (f *factorisation) panel(t *Team, a Matrix, first int) bool {
	m, n := a.Rows, a.Cols
	if m*n*n <= scalarSide*scalarSide*scalarSide {
		return f.scalar(&a, first)
	}
	if n > leafSide {
		h := half(n)
		if t.cancelled() || !f.panel(t, a.View(0, 0, m, h), first) {
			return false
		}
		rest := a.View(h, h, m-h, n-h)
		t.SignedUpdate(a.View(h, 0, m-h, h), f.signs(first, h), a.View(h, 0, n-h, h), 1, rest)
		return f.panel(t, rest, first+h) && !t.cancelled()
	}
	top, below := a.View(0, 0, n, n), a.View(n, 0, m-n, n)
	if !f.leaf(t, top, first) {
		return false
	}
	if m > n {
		t.Trsm(Right, Trans, top, below)
		if signs := f.signs(first, n); signs != nil {
			scaleColumns(below, signs)
		}
	}
	return true
}

func scaleColumns(a Matrix, factors []float64) {
	for i := range a.Rows {
		row := a.Row(i)
		for j, s := range factors {
			row[j] *= s
		}
	}
}

// scalar is panel by the textbook's loops, for at most scalarSide columns.
func (f *factorisation) scalar(a *Matrix, first int) bool {
	var signed [scalarSide]float64 // row j of LS
	signs := f.signs(first, a.Cols)
	for j := range a.Cols {
		row := a.Data[j*a.Stride:][:j+1]
		w, sign := row[:j], 1.0
		if signs != nil {
			w, sign = signed[:j], signs[j]
			for k := range w {
				w[k] = signs[k] * row[k]
			}
		}
		d := row[j]
		for k, v := range w {
			d -= v * row[k]
		}
		root, ok := f.root(first+j, sign*d)
		if !ok {
			return false
		}
		row[j] = root
		inverse := sign / root
		for i := j + 1; i < a.Rows; i++ {
			row := a.Data[i*a.Stride:][:j+1]
			s := row[j]
			for k, v := range w {
				s -= v * row[k]
			}
			row[j] = s * inverse
		}
	}
	return true
}

// leaf factors a square of side at most leafSide. It works on U = Lᵀ, whose
// rows the tile kernels can produce a band at a time: with V = SU,
// U[band, band]ᵀ V[band, :] = A[band, :] - U[above, band]ᵀ V[above, :].
func (f *factorisation) leaf(team *Team, a Matrix, first int) bool {
	n := a.Rows
	if n <= scalarSide {
		return f.scalar(&a, first)
	}
	v := team.triangle.matrix(n, n)
	u, s, signs := v, v.Stride, f.signs(first, n)
	if signs != nil {
		u = team.strip.matrix(n, n)
	}
	clear(v.Data) // the tiles run over the lower triangle, where a stale denormal would be slow
	transposeLower(v, a)
	t := tile{aRow: 1, aStep: s, bStep: s, cRow: s, diag: noDiagonal, alpha: -1, beta: 1}
	for i := 0; i < n; i += active.rows {
		t.a, t.m, t.k = &u.Data[i], min(active.rows, n-i), i
		for j := i; j < n && i > 0; j += active.cols {
			t.b, t.c, t.n = &v.Data[j], &v.Data[i*s+j], min(active.cols, n-j)
			t.multiply()
		}
		if !f.corner(u.Data[i*s+i:], v.Data[i*s+i:], s, t.m, first+i) {
			return false
		}
		t.a = &u.Data[i*s+i]
		for j := i + t.m; j < n; j += active.cols {
			t.c, t.n = &v.Data[i*s+j], min(active.cols, n-j)
			t.substitute()
		}
		for r := i; r < i+t.m && signs != nil; r++ {
			row := u.Row(r)[i+t.m:]
			copy(row, v.Row(r)[i+t.m:])
			rescale(signs[r], row)
		}
	}
	transposeUpper(a, u)
	return true
}

// corner factors the upper triangle of side n at v[0] into that at u[0], which
// may be the same.
func (f *factorisation) corner(u, v []float64, stride, n, first int) bool {
	for i := range n {
		from, to := v[i*stride:][i:n], u[i*stride:][i:n]
		sign := 1.0
		if f.Signs != nil {
			sign = f.Signs[first+i]
		}
		root, ok := f.root(first+i, sign*from[0])
		if !ok {
			return false
		}
		to[0] = root
		inverse := sign / root
		for j := 1; j < len(from); j++ {
			to[j] = from[j] * inverse
		}
		for r := 1; r < len(to); r++ {
			row, weight := v[(i+r)*stride:][i+r:n], sign*to[r]
			for j, x := range to[r:] {
				row[j] -= weight * x
			}
		}
	}
	return true
}
