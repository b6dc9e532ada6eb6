package hsd

import (
	"math"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/ipm/internal/schur"
)

// rounding is the relative error that the steps so far may have left in an equation.
const rounding = 1e-13

// newton finds search directions. With η = 1 - σ, the residuals rp and rd, and the
// cones' scaling H and target t, a direction solves
//
//	A dx - b dτ = η rp             dx + H ds = -x + t
//	Aᵀdy + ds - c dτ = η rd        κ dτ + τ dκ = -τκ + σμ - (second-order term)
//	bᵀdy - cᵀdx - dκ = η(κ - bᵀy + cᵀx)
//
// With θ = dτ/τ, and dκ eliminated, these take the form
//
//	A dx = η rp + θB               dx + H ds = -(1+2wθ)x + t
//	Aᵀdy + ds = η rd + θC          Bᵀdy - Cᵀdx + θG = R,
//
// where w = 0, B = bτ, C = cτ and G = τκ. That suits the approach to a ray. Near an
// optimum it needs CᵀHC, which grows like 1/μ and then cancels. There, θ times the
// iterate is first taken out of (dx, dy, ds), which leaves the same form with w = 1,
// B = rp, C = rd, G = xᵀs + τκ and R = 0. That in turn would fail near a ray, where
// θ is near -1 and y is almost a null vector of the Schur complement.
//
// Eliminating ds and the cones' dx leaves the Schur system in dy and the free part
// u of dx, bordered by one row and column for θ. An unknown is stored as (dy, u, θ),
// and a residual as (primal rows, free columns, last equation).
//
// With τ pinned, θ = 0, η = 1, and the last equation is dropped.
type newton struct {
	*solver
	system *schur.System

	hrd    []float64 // H rd
	border border

	unknown  []float64
	entries  []float64 // scratch, of the cones' dimension
	residual []float64
	krylov
}

func newNewton(s *solver, system *schur.System) *newton {
	rows, dim := len(s.b), s.cones.Dim
	order := rows + s.free
	vector := func(n int) []float64 { return make([]float64, n) }
	return &newton{
		solver: s, system: system,
		hrd:     vector(dim),
		unknown: vector(order + 1), entries: vector(dim), residual: vector(order + 1),
	}
}

// split gives the three parts of an unknown or of a residual.
func (n *newton) split(v []float64) (rows, free []float64, last *float64) {
	return v[:len(n.b)], v[len(n.b) : len(n.b)+n.free], &v[len(v)-1]
}

// factor prepares for the directions at the current iterate.
func (n *newton) factor() bool {
	if !n.system.Factor() {
		return false
	}
	if n.dualFeasible() {
		clear(n.dualResidual[n.free:])
		clear(n.hrd)
	} else {
		n.cones.Respond(n.hrd, n.dualResidual, false)
		dense.Scale(-1, n.hrd)
	}
	if !n.pinned {
		n.prepareBorder()
	}
	return true
}

// dualFeasible reports whether the cones' dual residual is mere rounding. Leaving it
// alone then saves a matrix product in each PSD cone.
func (n *newton) dualFeasible() bool {
	if !n.pinned || !n.semidefinite() {
		return false
	}
	for j := n.free; j < len(n.c); j++ {
		if r := math.Abs(n.dualResidual[j]); r > rounding*(math.Abs(n.c[j])+n.columnTerms[j]) || r > 1e-11 {
			return false
		}
	}
	return true
}

// solve overwrites a residual with the unknown that removes it, as far as the
// regularised factor can.
func (n *newton) solve(v []float64) {
	head, theta := v[:len(v)-1], &v[len(v)-1]
	n.system.Solve(head)
	if n.pinned {
		*theta = 0
		return
	}
	*theta = (*theta - dot(n.border.row, head)) / n.border.pivot
	dense.Axpy(*theta, n.border.column, head)
}

// predictor sets d to the direction for σ = 0.
func (n *newton) predictor(d *point) {
	clear(n.entries)
	n.direction(d, 0, 0, false)
}

// corrector replaces the predictor d with the direction for σ.
func (n *newton) corrector(d *point, sigma float64) {
	n.cones.SetTarget(sigma*n.mu, d.x, d.s)
	clear(d.s)
	n.cones.Respond(n.entries, d.s, true)
	n.direction(d, sigma, sigma*n.mu-d.tau*d.kappa, true)
}

// firstOrderDirection sets d to the direction for σ with no second-order term.
func (n *newton) firstOrderDirection(d *point, sigma float64) {
	d.clear()
	n.corrector(d, sigma)
}

// direction needs the entries of the target t in n.entries. The target of τκ is given.
func (n *newton) direction(d *point, sigma, target float64, withTarget bool) {
	z, right := n.z, rightSide{eta: 1, xWeight: 1, withTarget: withTarget}
	if !n.pinned {
		right.eta = 1 - sigma
		right.last = n.lastRight(right.eta, target)
	}

	// With the unknown zero, ds = η rd and dx = t - x - ηH rd.
	dx := n.entries
	for j := n.free; j < len(dx); j++ {
		dx[j] -= z.x[j] + right.eta*n.hrd[j]
	}
	clear(dx[:n.free])
	clear(d.y)
	n.measure(n.unknown, dx, d.y, 0, right)
	n.solve(n.unknown)

	n.expand(d, n.unknown, right)
	n.refine(d, right)

	theta := d.tau
	d.kappa = 0
	if n.pinned {
		return
	}
	d.add(n.border.w*theta, z)
	d.tau = theta * z.tau
	d.kappa = target/z.tau - (1+theta)*z.kappa
}

// A rightSide is the part of the equations that does not depend on the direction. Its
// zero value leaves the linear part alone.
type rightSide struct {
	eta        float64
	xWeight    float64 // the multiple of -x
	withTarget bool    // whether t is added
	last       float64 // R
}

// expand sets d from an unknown, with θ in place of τ.
func (n *newton) expand(d *point, unknown []float64, right rightSide) {
	dy, u, theta := n.split(unknown)
	copy(d.y, dy)
	setScaled(d.s, right.eta, n.dualResidual)
	if !n.pinned {
		dense.Axpy(*theta, n.border.c, d.s)
	}
	n.a.AddMulT(d.s, -1, dy)
	clear(d.s[:n.free])
	n.cones.Respond(d.x, d.s, right.withTarget)
	if xWeight := right.xWeight + 2*n.border.w**theta; xWeight != 0 {
		dense.Axpy(-xWeight, n.z.x[n.free:len(d.x)], d.x[n.free:])
	}
	copy(d.x, u)
	d.tau = *theta
}

// measure sets dst to the residual of the equations that expand does not enforce.
func (n *newton) measure(dst, dx, dy []float64, theta float64, right rightSide) {
	rows, free, last := n.split(dst)
	setScaled(rows, right.eta, n.primalResidual)
	n.a.AddMul(rows, -1, dx)
	setScaled(free, right.eta, n.dualResidual)
	n.system.AddFreeProduct(free, -1, dy)
	*last = 0
	if e := &n.border; !n.pinned {
		dense.Axpy(theta, e.b, rows)
		dense.Axpy(theta, e.c[:n.free], free)
		*last = right.last + dot(e.c, dx) - dot(e.b, dy) - theta*e.g
	}
}
