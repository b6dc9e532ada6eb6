package cone

import (
	"math"

	"github.com/gosos-lab/gosos/internal/dense"
)

// denseFactorDim is the largest second-order cone whose factor is dense. Larger
// ones use a diagonal and two columns, which keep the Schur complement sparse.
const denseFactorDim = 4

// secondOrder is the Lorentz cone with the Nesterov-Todd scaling
//
//	H = W² = η²(2wwᵀ - J),    J = diag(1, -1, …, -1),
//
// and the barrier -log det x, where det x = xᵀJx.
//
// A rotated cone is the same cone in other coordinates. Its first two entries
// (t, u) become (t/β + uβ, t/β - uβ)/√2, with β chosen at each iterate to balance
// them: otherwise t = 10⁸, u = 1 would lose half the digits of the determinant.
type secondOrder struct {
	rotated bool
	beta    float64

	// These are in Lorentz coordinates.
	x, s, w, target []float64
	a, b            []float64 // scratch
	detX, detS, eta float64
}

// NewSecondOrder gives the cone {(t, x) : t ≥ ‖x‖}, or if rotated the cone
// {(t, u, x) : 2tu ≥ ‖x‖², t ≥ 0}.
func NewSecondOrder(dim int, rotated bool) Factored {
	c := &secondOrder{rotated: rotated, beta: 1}
	store := make([]float64, 6*dim)
	for k, v := range []*[]float64{&c.x, &c.s, &c.w, &c.target, &c.a, &c.b} {
		*v = store[k*dim : (k+1)*dim]
	}
	return c
}

func (c *secondOrder) Dim() int    { return len(c.x) }
func (c *secondOrder) Degree() int { return 2 }

func (c *secondOrder) Center(x Primal, s []float64) {
	clear(s)
	if c.rotated {
		s[0], s[1] = 1, 1
	} else {
		s[0] = math.Sqrt2
	}
	copy(x.Entries, s)
}

// enter copies v into Lorentz coordinates. beta is β for a primal vector and 1/β
// for a dual one.
func (c *secondOrder) enter(dst, v []float64, beta float64) {
	copy(dst, v)
	if c.rotated {
		t, u := v[0]/beta, v[1]*beta
		dst[0], dst[1] = (t+u)/math.Sqrt2, (t-u)/math.Sqrt2
	}
}

// leave takes a primal vector out of Lorentz coordinates.
func (c *secondOrder) leave(v []float64) {
	if c.rotated {
		v[0], v[1] = (v[0]+v[1])/math.Sqrt2*c.beta, (v[0]-v[1])/math.Sqrt2/c.beta
	}
}

func norm(v []float64) float64 { return math.Sqrt(dense.Dot(v, v)) }

func det(v []float64) float64 {
	r := norm(v[1:])
	return (v[0] - r) * (v[0] + r)
}

func (c *secondOrder) Scale(_ *dense.Team, x Primal, s []float64) bool {
	if c.rotated {
		c.beta = math.Sqrt(math.Sqrt(x.Entries[0] / x.Entries[1] * s[1] / s[0]))
	}
	c.enter(c.x, x.Entries, c.beta)
	c.enter(c.s, s, 1/c.beta)
	c.detX, c.detS = det(c.x), det(c.s)
	if !(c.x[0] > 0 && c.s[0] > 0 && c.detX > 0 && c.detS > 0) {
		return false
	}
	// With x and s scaled to determinant 1, w is x + Js scaled likewise.
	nx, ns := math.Sqrt(c.detX), math.Sqrt(c.detS)
	c.eta = math.Sqrt(nx / ns)
	length := math.Sqrt(2 + 2*max(1, dense.Dot(c.x, c.s)/(nx*ns)))
	for i := range c.w {
		c.w[i] = (c.x[i]/nx - c.s[i]/ns) / length
	}
	c.w[0] = math.Sqrt(1 + dense.Dot(c.w[1:], c.w[1:]))
	return true
}

// root sets v = Wv if sign is 1, and v = W⁻¹v if it is -1.
func (c *secondOrder) root(v []float64, sign float64) {
	dot := sign * dense.Dot(c.w[1:], v[1:])
	along := sign * (v[0] + dot/(1+c.w[0]))
	v[0] = c.w[0]*v[0] + dot
	dense.Axpy(along, c.w[1:], v[1:])
	if sign > 0 {
		dense.Scale(c.eta, v)
	} else {
		dense.Scale(1/c.eta, v)
	}
}

// SetTarget sets t = σμ·2Js/det s - W(λ \ (W⁻¹dx ∘ W ds)), where λ = Ws, ∘ is the Jordan
// product and \ its inverse.
func (c *secondOrder) SetTarget(_ *dense.Team, mu float64, dx Primal, ds []float64) {
	a, b, t := c.a, c.b, c.target
	c.enter(a, dx.Entries, c.beta)
	c.enter(b, ds, 1/c.beta)
	c.root(a, -1)
	c.root(b, 1)
	for i := range t {
		t[i] = a[0]*b[i] + b[0]*a[i]
	}
	t[0] = dense.Dot(a, b)

	lambda := a
	copy(lambda, c.s)
	c.root(lambda, 1)
	t[0] = (lambda[0]*t[0] - dense.Dot(lambda[1:], t[1:])) / math.Sqrt(c.detX*c.detS)
	for i := 1; i < len(t); i++ {
		t[i] = (t[i] - t[0]*lambda[i]) / lambda[0]
	}
	c.root(t, 1)

	centring := 2 * mu / c.detS
	t[0] = centring*c.s[0] - t[0]
	for i := 1; i < len(t); i++ {
		t[i] = -centring*c.s[i] - t[i]
	}
}

func (c *secondOrder) Respond(_ *dense.Team, dx Primal, ds []float64, withTarget bool) {
	v := dx.Entries
	c.enter(v, ds, 1/c.beta)
	along, scale := 2*dense.Dot(c.w, v), c.eta*c.eta
	v[0] = -v[0]
	for i, w := range c.w {
		v[i] = -scale * (along*w + v[i])
	}
	if withTarget {
		dense.Axpy(1, c.target, v)
	}
	c.leave(v)
}

func (c *secondOrder) MaxStep(_ *dense.Team, dx Primal, ds []float64, limit Steps) Steps {
	c.enter(c.a, dx.Entries, c.beta)
	c.enter(c.b, ds, 1/c.beta)
	return Steps{lorentzStep(c.x, c.a, c.detX, limit.Primal), lorentzStep(c.s, c.b, c.detS, limit.Dual)}
}

// lorentzStep maps v to (1, 0) by an automorphism of the cone. The step is then
// read from the smaller eigenvalue of the image of dv, which it overwrites.
func lorentzStep(v, dv []float64, detV, limit float64) float64 {
	n := math.Sqrt(detV)
	head := (v[0]*dv[0] - dense.Dot(v[1:], dv[1:])) / n
	dense.Axpy(-(head+dv[0])/(v[0]+n), v[1:], dv[1:])
	return eigenvalueStep((head-norm(dv[1:]))/n, limit)
}

// eigenvalueStep gives the largest α up to limit with 1 + αλ ≥ 0.
func eigenvalueStep(lambda, limit float64) float64 {
	switch {
	case math.IsNaN(lambda):
		return 0
	case 1+limit*lambda < 0:
		return -1 / lambda
	}
	return limit
}

func (c *secondOrder) Columns() []Column {
	n := c.Dim()
	if n <= denseFactorDim {
		return fullColumns(n)
	}
	return append(unitColumns(n), Column{To: n}, Column{To: n, Negative: true})
}

// Factor gives the columns of W for a small cone. For a large one it uses the
// eigenvectors p, q = (1, ±w₁/‖w₁‖)/√2 and the eigenvalue λ = (w₀ + ‖w₁‖)² in
//
//	H = η²(I + (λ-1)ppᵀ - (1-1/λ)qqᵀ),
//
// where the diagonal and the negative term together are still positive definite.
func (c *secondOrder) Factor(dst []float64) {
	n := c.Dim()
	if n <= denseFactorDim {
		clear(dst)
		for k := range n {
			column := dst[k*n : (k+1)*n]
			column[k] = 1
			c.root(column, 1)
			c.leave(column)
		}
		return
	}
	diagonal, p, q := dst[:n], dst[n:2*n], dst[2*n:]
	r := norm(c.w[1:])
	up := c.eta * math.Sqrt(r*(c.w[0]+r))
	down := up / (c.w[0] + r)
	for i, w := range c.w {
		unit := w / max(r, math.SmallestNonzeroFloat64)
		diagonal[i], p[i], q[i] = c.eta, up*unit, -down*unit
	}
	p[0], q[0] = up, down
	c.leave(p)
	c.leave(q)
	if c.rotated {
		diagonal[0] *= c.beta
		diagonal[1] /= c.beta
	}
}
