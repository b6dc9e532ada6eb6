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
//
// and removes the share η of the residual of bᵀy - cᵀx = κ. Solved as it stands, that
// needs cᵀHc, which grows like 1/μ and then cancels. So write θ = dτ/τ and take θ
// times the iterate out of (dx, dy, ds). Then b and c drop out, and what is left is
//
//	A dx = (η+θ) rp                dx + H ds = -(1+2θ)x + t
//	Aᵀdy + ds = (η+θ) rd           rpᵀdy - rdᵀdx + θ(xᵀs + τκ) = 0.
//
// Eliminating ds and the cones' dx leaves the Schur system in dy and the free part
// u of dx, bordered by one row and column for θ. An unknown is stored as (dy, u, θ),
// and a residual as (primal rows, free columns, last equation).
//
// With τ pinned, θ = 0, η = 1, and the last equation is dropped.
type newton struct {
	*solver
	system *schur.System

	ax       []float64 // Ax over the cones
	hrd, ahr []float64 // H rd, and A times it
	// The border: its row, the solution for its column, and the pivot of θ.
	borderRow, borderColumn []float64
	pivot                   float64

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
		ax: vector(rows), hrd: vector(dim), ahr: vector(rows),
		borderRow: vector(order), borderColumn: vector(order),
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
		n.border()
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

// border eliminates everything but θ from its row and column.
func (n *newton) border() {
	rows, x, rp, rd := len(n.b), n.z.x, n.primalResidual, n.dualResidual
	clear(n.ahr)
	n.a.AddMul(n.ahr, 1, n.hrd)
	copy(n.entries, x)
	clear(n.entries[:n.free])
	clear(n.ax)
	n.a.AddMul(n.ax, 1, n.entries)

	for i := range rows {
		n.borderRow[i] = rp[i] - n.ahr[i]
		n.borderColumn[i] = rp[i] + n.ahr[i] + 2*n.ax[i]
	}
	setScaled(n.borderRow[rows:], -1, rd)
	copy(n.borderColumn[rows:], rd)
	n.system.Solve(n.borderColumn)
	n.pivot = n.gap + 2*dot(rd, n.entries) + dot(rd, n.hrd) + dot(n.borderRow, n.borderColumn)
	// In exact arithmetic the pivot is τκ plus a sum of squares.
	n.pivot = max(n.pivot, n.z.tau*n.z.kappa)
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
	*theta = (*theta - dot(n.borderRow, head)) / n.pivot
	dense.Axpy(*theta, n.borderColumn, head)
}

// predictor sets d to the direction for σ = 0.
func (n *newton) predictor(d *point) {
	clear(n.entries)
	n.direction(d, 0, 0, false)
}

// corrector replaces the predictor d with the direction for σ.
func (n *newton) corrector(d *point, sigma float64) {
	n.cones.Aim(sigma*n.mu, d.x, d.s)
	clear(d.s)
	n.cones.Respond(n.entries, d.s, true)
	n.direction(d, sigma, sigma*n.mu-d.tau*d.kappa, true)
}

// centrer sets d to the direction for σ with no second-order term.
func (n *newton) centrer(d *point, sigma float64) {
	d.clear()
	n.corrector(d, sigma)
}

// direction needs the entries of the target t in n.entries. The target of τκ is given.
func (n *newton) direction(d *point, sigma, target float64, aimed bool) {
	z, eta := n.z, 1-sigma
	if n.pinned {
		eta = 1
	}

	// With the unknown zero, ds = η rd and dx = t - x - ηH rd.
	dx := n.entries
	for j := n.free; j < len(dx); j++ {
		dx[j] -= z.x[j] + eta*n.hrd[j]
	}
	clear(dx[:n.free])
	clear(d.y)
	n.measure(n.unknown, dx, d.y, eta, 0)
	n.solve(n.unknown)

	n.expand(d, n.unknown, eta, 1, aimed)
	n.refine(d, eta, aimed)

	theta := d.tau
	d.add(theta, z)
	d.tau = theta * z.tau
	d.kappa = target/z.tau - (1+theta)*z.kappa
	if n.pinned {
		d.kappa = 0
	}
}

// expand sets d from an unknown, with θ in place of τ. The right-hand side is η times the
// residuals, and -pull·x plus the target if aimed; zeros give the linear part alone.
func (n *newton) expand(d *point, unknown []float64, eta, pull float64, aimed bool) {
	dy, u, theta := n.split(unknown)
	copy(d.y, dy)
	setScaled(d.s, eta+*theta, n.dualResidual)
	n.a.AddMulT(d.s, -1, dy)
	clear(d.s[:n.free])
	n.cones.Respond(d.x, d.s, aimed)
	dense.Axpy(-pull-2**theta, n.z.x[n.free:len(d.x)], d.x[n.free:])
	copy(d.x, u)
	d.tau = *theta
}

// measure sets dst to the residual of the equations that expand does not enforce.
func (n *newton) measure(dst, dx, dy []float64, eta, theta float64) {
	rows, free, last := n.split(dst)
	setScaled(rows, eta+theta, n.primalResidual)
	n.a.AddMul(rows, -1, dx)
	setScaled(free, eta+theta, n.dualResidual)
	n.system.AddFreeProduct(free, -1, dy)
	*last = dot(n.dualResidual, dx) - dot(n.primalResidual, dy) - theta*n.gap
	if n.pinned {
		*last = 0
	}
}
