package cone

import (
	"github.com/gosos-lab/gosos/internal/dense"
)

const (
	// largeSide is the side from which a block is worth all the threads.
	largeSide = 100
	// stepAccuracy is the relative accuracy of a step length from Lanczos, and roughAccuracy that of
	// one that only serves to choose σ.
	stepAccuracy, roughAccuracy = 1e-2, 5e-2
)

// A PSD is the cone of positive semidefinite matrices with the scaling of
// Helmberg, Kojima and Monteiro (HKM). With Z = S⁻¹ and sym M = (M + Mᵀ)/2,
//
//	H dS = sym(Z dS X),    t = σμZ - sym(Z dS dX).
//
// S and dS are zero outside a fixed pattern, and their vectors hold the entries
// of that pattern, doubled off the diagonal.
type PSD struct {
	pattern
	x, z             dense.Matrix
	s                []float64
	factorX, factorS dense.Matrix
	chordal          *chordalFactor // unless nil, it keeps its own arrangement in factorS
	mu               float64
	second           dense.Matrix // dS·dX of the predictor
	careful, rough   bool
	scratch          *scratch
}

// NewPSD gives the cone of a side, whose coordinates are the given entries. They
// must include the diagonal, and be in order of rows and then of columns.
func NewPSD(side int, entries []Entry) *PSD {
	c := &PSD{pattern: newPattern(side, entries)}
	c.chordal = newChordalFactor(&c.pattern)
	store := dense.New(4*side, side).Data
	for k, m := range []*dense.Matrix{&c.z, &c.factorX, &c.factorS, &c.second} {
		*m = dense.Wrap(side, side, store[k*side*side:])
	}
	return c
}

// Side gives the side of the matrices.
func (c *PSD) Side() int { return c.side }

// Entries gives the entry of the matrix that each coordinate stands for.
func (c *PSD) Entries() []Entry { return c.entries }

// Scaling gives X and Z.
func (c *PSD) Scaling() (x, z dense.Matrix) { return c.x, c.z }

func (c *PSD) Dim() int    { return len(c.entries) }
func (c *PSD) Degree() int { return c.side }

func (c *PSD) matrix(v Primal) dense.Matrix { return dense.Wrap(c.side, c.side, v.Matrix) }

func (c *PSD) Center(x Primal, s []float64) {
	c.matrix(x).SetIdentity()
	c.gather(x.Entries, c.matrix(x))
	copy(s, x.Entries)
}

func (c *PSD) Scale(t *dense.Team, x Primal, s []float64) bool {
	c.x, c.s = c.matrix(x), s
	var primal, dual bool
	if c.sideBySide(t) {
		primal, dual = both(t, c.factorPrimal, c.factorDual)
	} else {
		primal, dual = c.factorPrimal(t), c.factorDual(t)
	}
	if primal && dual && c.chordal != nil {
		work, _ := c.scratch.get(t, c.side)
		c.chordal.invert(t, c.scratch, c.z, work)
	} else if primal && dual {
		t.CholeskyInverse(c.z, c.factorS)
	}
	return primal && dual
}

func (c *PSD) factorPrimal(t *dense.Team) bool {
	c.factorX.CopyLower(c.x)
	return t.Cholesky(c.factorX)
}

func (c *PSD) factorDual(t *dense.Team) bool {
	if c.chordal != nil {
		return c.chordal.factorise(t, &c.pattern, c.s, c.factorS)
	}
	c.scatterLower(c.factorS, c.s)
	return t.Cholesky(c.factorS)
}

// sideBySide reports whether X and S are better factored on a thread each than in
// turn on all. The bits are the same either way.
func (c *PSD) sideBySide(t *dense.Team) bool {
	return c.side >= largeSide && c.chordal == nil && (t.Size() == 2 || c.side < 6*largeSide)
}

// both runs two tasks, each on one thread.
func both[T any](t *dense.Team, first, second func(*dense.Team) T) (T, T) {
	var results [2]T
	t.For(2, func(w *dense.Team, k int) { results[k] = [2]func(*dense.Team) T{first, second}[k](w) })
	return results[0], results[1]
}

func (c *PSD) SetTarget(t *dense.Team, mu float64, dx Primal, ds []float64) {
	work, _ := c.scratch.get(t, c.side)
	c.mu = mu
	c.multiply(t, c.second, ds, c.matrix(dx), dense.Matrix{}, work)
}

// Respond computes dX = σμZ - sym(ZG) with G = dS·X + (dS·dX of the predictor), so
// that a sparse dS costs one dense product, and none if only entries are wanted.
func (c *PSD) Respond(t *dense.Team, dx Primal, ds []float64, withTarget bool) {
	work, g := c.scratch.get(t, c.side)
	mu, second := 0.0, dense.Matrix{}
	if withTarget {
		mu, second = c.mu, c.second
	}
	c.multiply(t, g, ds, c.x, second, work)

	if dx.Matrix == nil && c.sparse() {
		t.Transpose(work, g)
		c.sampleProduct(t, dx.Entries, c.z, work)
		for k, e := range c.entries {
			dx.Entries[k] = mu*c.z.At(int(e.Row), int(e.Col)) - dx.Entries[k]
		}
		return
	}
	result := work
	if dx.Matrix != nil {
		result = c.matrix(dx)
	}
	c.subtractProduct(t, result, mu, g)
	t.Symmetrize(result)
	c.gather(dx.Entries, result)
}

// subtractProduct sets dst = μZ - ZG, and may overwrite G.
//
// A product with Z rounds by ε‖Z‖‖G‖ in every direction, which in the end swamps the
// small eigenvalues of X. Solving with the factor of S is slower, but its rounding
// falls mostly where X is large.
func (c *PSD) subtractProduct(t *dense.Team, dst dense.Matrix, mu float64, g dense.Matrix) {
	if c.chordal != nil || !c.careful {
		for i := range c.side {
			g.Data[i*(g.Stride+1)] -= mu
		}
		if c.chordal != nil {
			c.chordal.solveNegated(t, c.scratch, dst, g, c.careful)
		} else {
			t.Gemm(dense.NoTrans, dense.NoTrans, -1, c.z, g, 0, dst)
		}
		return
	}
	t.Trsm(dense.Left, dense.NoTrans, c.factorS, g)
	t.Trsm(dense.Left, dense.Trans, c.factorS, g)
	for i := range c.side {
		out, z := dst.Row(i), c.z.Row(i)
		for j, zg := range g.Row(i) {
			out[j] = mu*z[j] - zg
		}
	}
}

func (c *PSD) MaxStep(t *dense.Team, dx Primal, ds []float64, limit Steps) Steps {
	a, b := c.scratch.get(t, c.side)
	dX, spare := c.matrix(dx), c.scratch.spare(t, c.side)
	if c.side <= dense.ExactSide {
		return Steps{c.primalStep(t, dX, limit.Primal, a), c.dualStep(t, ds, limit.Dual, b, spare)}
	}
	// Lanczos keeps only one thread busy.
	primal, dual := both(t,
		func(w *dense.Team) float64 { return c.primalStep(w, dX, limit.Primal, a) },
		func(w *dense.Team) float64 { return c.dualStep(w, ds, limit.Dual, b, spare) })
	return Steps{primal, dual}
}

func (c *PSD) accuracy() float64 {
	if c.rough {
		return roughAccuracy
	}
	return stepAccuracy
}

// primalStep and dualStep first try a small matrix at the limit. Among many cones few
// shorten the step, and a factorisation shows that for a fifth of the cost of an
// eigenvalue.
func (c *PSD) primalStep(t *dense.Team, dX dense.Matrix, limit float64, work dense.Matrix) float64 {
	if c.side < largeSide {
		copy(work.Data, c.x.Data)
		if dense.Axpy(limit, dX.Data, work.Data); t.Cholesky(work) {
			return limit
		}
	}
	return eigenvalueStep(t.MinEigenvalue(c.factorX, dX, c.accuracy()), limit)
}

func (c *PSD) dualStep(t *dense.Team, ds []float64, limit float64, work dense.Matrix, spare []float64) float64 {
	if c.side < largeSide {
		spare = spare[:copy(spare, c.s)]
		dense.Axpy(limit, ds, spare)
		if c.scatterLower(work, spare); t.Cholesky(work) {
			return limit
		}
	}
	if c.sparse() && c.side > dense.ExactSide {
		c.load(ds)
		apply := t.Congruence(c.factorS, c.apply)
		if c.chordal != nil {
			apply = func(dst, v []float64) { c.chordal.congruent(&c.pattern, dst, v) }
		}
		if least, ok := t.Lanczos(c.side, apply, c.accuracy()); ok {
			return eigenvalueStep(least, limit)
		}
	}
	factor := c.factorS
	if c.chordal != nil { // seldom, so a dense factor is not kept
		factor = dense.New(c.side, c.side)
		if c.scatterLower(factor, c.s); !t.Cholesky(factor) {
			return 0
		}
	}
	c.scatter(work, ds)
	return eigenvalueStep(t.MinEigenvalue(factor, work, c.accuracy()), limit)
}

// scratch is memory for each thread, shared by the PSD cones of a product: two
// matrices and, below largeSide, a third.
type scratch struct {
	byThread, strips [][]float64
}

// strip gives a matrix of any shape, apart from the others.
func (s *scratch) strip(t *dense.Team, rows, cols int) dense.Matrix {
	store := &s.strips[t.ID()]
	if len(*store) < rows*cols {
		*store = dense.New(rows, cols).Data
	}
	return dense.Wrap(rows, cols, *store)
}

func (s *scratch) get(t *dense.Team, side int) (a, b dense.Matrix) {
	store, matrices := &s.byThread[t.ID()], 2
	if side < largeSide {
		matrices = 3
	}
	if len(*store) < matrices*side*side {
		*store = dense.New(matrices*side, side).Data
	}
	return dense.Wrap(side, side, *store), dense.Wrap(side, side, (*store)[side*side:])
}

// spare gives what follows the two matrices of get.
func (s *scratch) spare(t *dense.Team, side int) []float64 { return s.byThread[t.ID()][2*side*side:] }
