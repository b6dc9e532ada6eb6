package cone

import (
	"math"

	"github.com/gosos-lab/gosos/internal/dense"
)

const (
	// onPath is the value of μμ̃ - 1 below which the second secant equation is noise.
	onPath = 1e-7
	// pathWidth is the least share of μ that a cone may keep, measured by 1/μ̃.
	pathWidth = 0.02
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
	g := secantScaling(r.mul(c.u), r.solveT(c.v), r.mul(c.shape.conjugate(c.v)))
	size := 0.0
	for k := range c.factor {
		if c.dual {
			c.factor[k] = r.mulT(g[k])
		} else {
			var unit vec
			unit[k] = 1
			c.factor[k] = r.solve(g.solve(unit))
		}
		size += c.factor[k].dot(c.factor[k])
	}
	return size < math.Inf(1)
}

// secantScaling gives the factor of G in coordinates where ∇²F(u) = I, so that ṽ = u
// and every vector has a moderate size. With δu = u - μũ, δv = v - μṽ and the unit
// vector z normal to u and ũ,
//
//	G = vvᵀ/uᵀv + δvδvᵀ/δuᵀδv + μzzᵀ.
func secantScaling(u, v, shadowU vec) upper {
	mu := u.dot(v) / 3
	var g upper
	g.add(v.times(1 / math.Sqrt(3*mu)))
	du, dv := u.plus(-mu, shadowU), v.plus(-mu, u)
	// Rounding spoils uᵀδv = vᵀδu = 0, on which Gu = v depends.
	dv = dv.plus(-u.dot(dv)/u.dot(u), u)
	du = du.plus(-v.dot(du)/(3*mu), u)
	if curvature := du.dot(dv); curvature > 3*mu*onPath {
		g.add(dv.times(1 / math.Sqrt(curvature)))
		g.add(u.cross(du).unit().times(math.Sqrt(mu)))
		return g
	}
	// On the path the last two terms tend to μ(I - uuᵀ/uᵀu).
	u = u.unit()
	for k := range u {
		column := u.times(-u[k])
		column[k]++
		g.add(column.times(math.Sqrt(mu)))
	}
	return g
}

// scale gives Ha.
func (c *nonsymmetric) scale(a vec) vec {
	var sum vec
	for _, r := range c.factor {
		sum = sum.plus(r.dot(a), r)
	}
	return sum
}

// Aim uses dv + G du = -v + σμṽ + ½∇³F[du, (∇²F)⁻¹dv].
func (c *nonsymmetric) Aim(_ *dense.Team, mu float64, dx Primal, ds []float64) {
	du, dv := c.sides(dx, ds)
	third := c.barrier.third(du, c.hessian.solve(c.hessian.solveT(dv)))
	c.target = c.barrier.shadow().times(mu).plus(0.5, third)
	if !c.dual {
		c.target = c.scale(c.target)
	}
}

func (c *nonsymmetric) Respond(_ *dense.Team, dx Primal, ds []float64, aimed bool) {
	response := c.scale(vec(ds)).times(-1)
	if aimed {
		response = response.plus(1, c.target)
	}
	copy(dx.Entries, response[:])
}

func (c *nonsymmetric) MaxStep(_ *dense.Team, dx Primal, ds []float64, limit Steps) Steps {
	du, dv := c.sides(dx, ds)
	onU, onV := &limit.Primal, &limit.Dual
	if c.dual {
		onU, onV = onV, onU
	}
	*onU = bisect(*onU, func(step float64) bool { return c.shape.interior(c.u.plus(step, du)) })
	*onV = bisect(*onV, func(step float64) bool { return c.shape.dualInterior(c.v.plus(step, dv)) })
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
	u, v := c.u.plus(step, du), c.v.plus(step, dv)
	if !c.shape.interior(u) || !c.shape.dualInterior(v) {
		return false
	}
	b := c.shape.barrier(u)
	return pathWidth*mu*b.shadow().dot(c.shape.conjugate(v)) <= 3
}

func (c *nonsymmetric) Columns() []Column { return fullColumns(3) }

func (c *nonsymmetric) Factor(dst []float64) {
	for k, r := range c.factor {
		copy(dst[3*k:], r[:])
	}
}
