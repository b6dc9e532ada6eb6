package dense

const (
	// A factor of a side above cachedSide is read from beyond the cache of one core,
	// and so is worth sharing between threads, a band of leafSide rows at a time.
	cachedSide = 512
	// A task of a band takes this many of its rows, or of its columns.
	solveRows, solveCols = 32, 256
)

// Solve sets x = (LSLᵀ)⁻¹x, given a factor from Cholesky (nil signs) or LDL.
func Solve(l Matrix, signs, x []float64) {
	forward(l, x)
	applySigns(signs, x)
	backward(l, x)
}

func applySigns(signs, x []float64) {
	for i, s := range signs {
		x[i] *= s
	}
}

// Solve is [Solve] on all threads.
func (t *Team) Solve(l Matrix, signs, x []float64) {
	const height = leafSide
	n := l.Rows
	if n <= cachedSide {
		Solve(l, signs, x)
		return
	}
	job := &t.substitution
	band := func(i int) (diagonal Matrix) {
		rows := min(height, n-i)
		job.left, job.before, job.own = l.View(i, 0, rows, i), x[:i], x[i:i+rows]
		return l.View(i, i, rows, rows)
	}
	job.op = NoTrans
	for i := 0; i < n; i += height {
		diagonal := band(i)
		if i > 0 {
			t.run(ceilDiv(diagonal.Rows, solveRows), job)
		}
		forward(diagonal, job.own)
	}
	applySigns(signs, x)
	job.op = Trans
	for i := roundUp(n, height) - height; i >= 0; i -= height {
		diagonal := band(i)
		backward(diagonal, job.own)
		t.run(ceilDiv(i, solveCols), job)
	}
}

// substitution is the effect of the part of a band that is left of the diagonal: on
// the band's own unknowns, or transposed on those before them.
type substitution struct {
	op          Op
	left        Matrix
	before, own []float64
}

func (job *substitution) do(_ *Team, task int) {
	m := job.left
	if job.op == NoTrans {
		i := task * solveRows
		Gemv(NoTrans, -1, m.View(i, 0, min(solveRows, m.Rows-i), m.Cols), job.before, 1, job.own[i:])
		return
	}
	j := task * solveCols
	Gemv(Trans, -1, m.View(0, j, m.Rows, min(solveCols, m.Cols-j)), job.own, 1, job.before[j:])
}
