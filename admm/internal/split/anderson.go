package split

import (
	"math"

	"github.com/gosos-lab/gosos/internal/dense"
)

// memory is the number of past steps that the acceleration combines.
const memory = 20

// anderson accelerates the iteration v ← f(v) = v + g(v). It takes the combination of the last values
// of f whose values of g have the least norm (Anderson's method, of type II).
type anderson struct {
	team *dense.Team
	// The rows of dg and df are the differences of g and f from one step to the next, in a ring.
	dg, df       dense.Matrix
	lastG, lastF []float64
	steps        int // since the last reset
	gram, factor dense.Matrix
	sums         dense.Matrix // of each stretch: the products of dg with its newest row, and with g
	weights      []float64
}

// stretch is the number of entries that a thread takes at once. They stay in its cache.
const stretch = 4096

func newAnderson(team *dense.Team, n int) *anderson {
	return &anderson{
		team: team, dg: dense.New(memory, n), df: dense.New(memory, n), lastG: make([]float64, n), lastF: make([]float64, n),
		gram: dense.New(memory, memory), factor: dense.New(memory, memory), sums: dense.New((n+stretch-1)/stretch, 2*memory), weights: make([]float64, memory),
	}
}

func (a *anderson) reset() { a.steps = 0 }

// retreat sets v to the plain step that the last one replaced, and forgets the past.
func (a *anderson) retreat(v []float64) {
	copy(v, a.lastF)
	a.reset()
}

func (a *anderson) each(body func(k, from, to int)) {
	a.team.For(a.sums.Rows, func(_ *dense.Team, k int) { body(k, k*stretch, min((k+1)*stretch, a.dg.Cols)) })
}

// advance moves v to the next iterate, and reports whether that is other than the plain step. It
// overwrites g.
func (a *anderson) advance(v, g []float64) bool {
	held, newest := min(a.steps, memory), (a.steps+memory-1)%memory
	a.steps++
	step := norm(g)
	a.each(func(k, from, to int) {
		v, g, lastF, lastG := v[from:to], g[from:to], a.lastF[from:to], a.lastG[from:to]
		df, dg := a.df.Row(newest)[from:to], a.dg.Row(newest)[from:to]
		dense.Axpy(1, g, v)
		difference(df, v, lastF)
		difference(dg, g, lastG)
		copy(lastF, v)
		copy(lastG, g)
		if past := a.dg.View(0, from, held, to-from); held > 0 {
			dense.Gemv(dense.NoTrans, 1, past, dg, 0, a.sums.Row(k))
			dense.Gemv(dense.NoTrans, 1, past, g, 0, a.sums.Row(k)[memory:])
		}
	})
	if held == 0 || !a.weigh(held, newest, step*step) {
		return false
	}
	extrapolation := g
	a.each(func(_, from, to int) {
		dense.Gemv(dense.Trans, -1, a.df.View(0, from, held, to-from), a.weights, 0, extrapolation[from:to])
	})
	// Along a ray each extrapolation would build on the last, until rounding swamped g. The data have the norm 1.
	const longest = 100
	dense.Axpy(min(1, (1+longest*step)/norm(extrapolation)), extrapolation, v)
	return true
}

func difference(dst, x, y []float64) {
	copy(dst, x)
	dense.Axpy(-1, y, dst)
}

// weigh solves the least-squares problem. Where g hardly changes, as on the way along a ray, the
// ridge keeps the weights from growing without bound.
func (a *anderson) weigh(held, newest int, squares float64) bool {
	const ridge, floor = 1e-10, 1e-8
	total := a.sums.Row(0)
	for k := 1; k < a.sums.Rows; k++ {
		dense.Axpy(1, a.sums.Row(k), total)
	}
	for i := range held {
		a.gram.Set(max(i, newest), min(i, newest), total[i])
	}
	factor := a.factor.View(0, 0, held, held)
	factor.CopyLower(a.gram.View(0, 0, held, held))
	for i := range held {
		factor.Row(i)[i] += ridge*factor.At(i, i) + floor*squares
	}
	if !a.team.Cholesky(factor) {
		return false
	}
	weights := a.weights[:held]
	copy(weights, total[memory:])
	dense.Solve(factor, nil, weights)
	return !math.IsNaN(norm(weights))
}
