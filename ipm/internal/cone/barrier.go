package cone

import "math"

// A shape is a three-dimensional cone with a barrier F of degree 3.
type shape interface {
	// center gives the point with u = -∇F(u).
	center() vec
	// interior and dualInterior test points of the cone and of its dual.
	interior(u vec) bool
	dualInterior(v vec) bool
	// barrier describes F at an interior point.
	barrier(u vec) barrier
	// conjugate gives -∇F*(v): the point u with -∇F(u) = v.
	conjugate(v vec) vec
}

// A barrier is F = -Σ wₖ log ψₖ near a point. Each ψₖ is concave, and either linear
// or with the Hessian -h·qqᵀ, where qᵢ depends on uᵢ alone.
type barrier struct {
	terms  [4]logTerm // unused ones have weight 0
	h      float64
	gradH  vec
	q, dqs vec // dqs holds ∂qᵢ/∂uᵢ
}

type logTerm struct {
	weight, psi float64
	grad        vec
	curved      bool
}

// shadow gives -∇F.
func (b *barrier) shadow() vec {
	var sum vec
	for _, t := range b.terms {
		if t.weight != 0 {
			sum = sum.Plus(t.weight/t.psi, t.grad)
		}
	}
	return sum
}

// hessian gives R with RᵀR = ∇²F = Σ w(∇ψ∇ψᵀ/ψ² - ∇²ψ/ψ).
func (b *barrier) hessian() upper {
	var r upper
	curvature := 0.0
	for _, t := range b.terms {
		if t.weight != 0 {
			r.Add(t.grad.Times(math.Sqrt(t.weight) / t.psi))
		}
		if t.curved {
			curvature += t.weight * b.h / t.psi
		}
	}
	r.Add(b.q.Times(math.Sqrt(curvature)))
	return r
}

// third gives the vector ∇³F[a, c].
func (b *barrier) third(a, c vec) vec {
	qa, qc := b.q.Dot(a), b.q.Dot(c)
	dq := vec{b.dqs[0] * a[0], b.dqs[1] * a[1], b.dqs[2] * a[2]}
	minusThirdPsi := b.q.Times(b.gradH.Dot(a)*qc+b.h*dq.Dot(c)).Plus(b.h*qc, dq)
	var sum vec
	for _, t := range b.terms {
		if t.weight == 0 {
			continue
		}
		w, ga, gc := t.weight/t.psi, t.grad.Dot(a)/t.psi, t.grad.Dot(c)/t.psi
		sum = sum.Plus(-2*w*ga*gc, t.grad)
		if t.curved {
			sum = sum.Plus(w, minusThirdPsi).Plus(-w*b.h*(qa*gc+qc*ga), b.q).Plus(-w*b.h*qa*qc/t.psi, t.grad)
		}
	}
	return sum
}

// newtonFromBelow finds the root of an increasing concave function by Newton's method. From
// a start below the root, the iterates rise to it.
func newtonFromBelow(x float64, f func(x float64) (value, slope float64)) float64 {
	for range 100 {
		value, slope := f(x)
		step := -value / slope
		x += step
		if math.Abs(step) <= 1e-8*x { // the error is now about the square of this
			break
		}
	}
	return x
}
