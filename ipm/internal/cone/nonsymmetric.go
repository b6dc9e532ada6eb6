package cone

import (
	"math"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/internal/three"
)

// pathWidth is the least share of μ that a cone may keep, measured by 1/μ̃.
const pathWidth = 0.02

type (
	vec   = three.Vector
	upper = three.Upper
)

// nonsymmetric is an exponential or power cone, or the dual of one, with the
// primal-dual scaling and third-order corrector of Dahl and Andersen.
//
// Of x and s, u is the one in the shape and v the one in its dual. Their shadows
// are ṽ = -∇F(u) and ũ = -∇F*(v). The scaling G is the matrix nearest to μ∇²F(u), in
// the sense of BFGS, with Gu = v and Gũ = ṽ. So H is G⁻¹ if x is u, and G otherwise.
type nonsymmetric struct {
	shape shape
	dual  bool

	u, v    vec
	barrier barrier
	hessian upper
	factor  [3]vec // H = Σ rrᵀ
	target  vec
}

func (c *nonsymmetric) Dim() int    { return 3 }
func (c *nonsymmetric) Degree() int { return 3 }

func (c *nonsymmetric) Center(x Primal, s []float64) {
	center := c.shape.center()
	copy(x.Entries, center[:])
	copy(s, center[:])
}

func (c *nonsymmetric) sides(x Primal, s []float64) (u, v vec) {
	if c.dual {
		return vec(s), vec(x.Entries)
	}
	return vec(x.Entries), vec(s)
}

func (c *nonsymmetric) Scale(_ *dense.Team, x Primal, s []float64) bool {
	c.u, c.v = c.sides(x, s)
	if !c.shape.interior(c.u) || !c.shape.dualInterior(c.v) {
		return false
	}
	c.barrier = c.shape.barrier(c.u)
	c.hessian = c.barrier.hessian()
	r := &c.hessian
	g := three.SecantScaling(r.Mul(c.u), r.SolveT(c.v), r.Mul(c.shape.conjugate(c.v)))
	size := 0.0
	for k := range c.factor {
		if c.dual {
			c.factor[k] = r.MulT(g[k])
		} else {
			var unit vec
			unit[k] = 1
			c.factor[k] = r.Solve(g.Solve(unit))
		}
		size += c.factor[k].Dot(c.factor[k])
	}
	return size < math.Inf(1)
}

// scale gives Ha.
func (c *nonsymmetric) scale(a vec) vec {
	var sum vec
	for _, r := range c.factor {
		sum = sum.Plus(r.Dot(a), r)
	}
	return sum
}

// SetTarget uses dv + G du = -v + σμṽ + ½∇³F[du, (∇²F)⁻¹dv].
func (c *nonsymmetric) SetTarget(_ *dense.Team, mu float64, dx Primal, ds []float64) {
	du, dv := c.sides(dx, ds)
	third := c.barrier.third(du, c.hessian.Solve(c.hessian.SolveT(dv)))
	c.target = c.barrier.shadow().Times(mu).Plus(0.5, third)
	if !c.dual {
		c.target = c.scale(c.target)
	}
}

func (c *nonsymmetric) Respond(_ *dense.Team, dx Primal, ds []float64, withTarget bool) {
	response := c.scale(vec(ds)).Times(-1)
	if withTarget {
		response = response.Plus(1, c.target)
	}
	copy(dx.Entries, response[:])
}

func (c *nonsymmetric) MaxStep(_ *dense.Team, dx Primal, ds []float64, limit Steps) Steps {
	du, dv := c.sides(dx, ds)
	onU, onV := &limit.Primal, &limit.Dual
	if c.dual {
		onU, onV = onV, onU
	}
	*onU = bisect(*onU, func(step float64) bool { return c.shape.interior(c.u.Plus(step, du)) })
	*onV = bisect(*onV, func(step float64) bool { return c.shape.dualInterior(c.v.Plus(step, dv)) })
	return limit
}

// bisect gives a step up to limit that is inside, and within 0.1% of the longest.
func bisect(limit float64, inside func(step float64) bool) float64 {
	if inside(limit) {
		return limit
	}
	low, high := 0.0, limit
	for high-low > 1e-3*high && high > 1e-12 {
		if middle := (low + high) / 2; inside(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// nearPath tests 1/μ̃ ≥ pathWidth·μ after a step, where μ̃ = ũᵀṽ/3. On the path the
// two are equal, and 1/μ̃ vanishes as u or v nears its boundary.
func (c *nonsymmetric) nearPath(dx Primal, ds []float64, step, mu float64) bool {
	du, dv := c.sides(dx, ds)
	u, v := c.u.Plus(step, du), c.v.Plus(step, dv)
	if !c.shape.interior(u) || !c.shape.dualInterior(v) {
		return false
	}
	b := c.shape.barrier(u)
	return pathWidth*mu*b.shadow().Dot(c.shape.conjugate(v)) <= 3
}

func (c *nonsymmetric) Columns() []Column { return fullColumns(3) }

func (c *nonsymmetric) Factor(dst []float64) {
	for k, r := range c.factor {
		copy(dst[3*k:], r[:])
	}
}
