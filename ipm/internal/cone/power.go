package cone

import "math"

// power is the cone |z| ≤ φ = xᵅyᵝ, where α + β = 1, with the barrier
//
//	F = -log(φ - z) - log(φ + z) - β log x - α log y.
type power struct{ alpha, beta float64 }

// NewPower gives the power cone with an exponent in (0, 1), or its dual.
func NewPower(alpha float64, dual bool) Factored {
	return &nonsymmetric{shape: power{alpha, 1 - alpha}, dual: dual}
}

func (p power) center() vec { return vec{math.Sqrt(1 + p.alpha), math.Sqrt(1 + p.beta), 0} }

func (p power) mean(x, y float64) float64 { return y * math.Exp(p.alpha*math.Log(x/y)) }

func (p power) interior(u vec) bool {
	return u[0] > 0 && u[1] > 0 && p.mean(u[0], u[1]) > math.Abs(u[2])
}

func (p power) dualInterior(v vec) bool { return p.interior(vec{v[0] / p.alpha, v[1] / p.beta, v[2]}) }

func (p power) barrier(u vec) barrier {
	x, y, z := u[0], u[1], u[2]
	phi := p.mean(x, y)
	dx, dy := p.alpha*phi/x, p.beta*phi/y
	return barrier{
		terms: [4]logTerm{
			{weight: 1, psi: phi - z, grad: vec{dx, dy, -1}, curved: true},
			{weight: 1, psi: phi + z, grad: vec{dx, dy, 1}, curved: true},
			{weight: p.beta, psi: x, grad: vec{1, 0, 0}},
			{weight: p.alpha, psi: y, grad: vec{0, 1, 0}},
		},
		h:     p.alpha * p.beta * phi,
		gradH: vec{dx, dy, 0}.Times(p.alpha * p.beta),
		q:     vec{1 / x, -1 / y, 0},
		dqs:   vec{-1 / (x * x), 1 / (y * y), 0},
	}
}

// conjugate reduces -∇F(u) = v to one equation in r = -1/(v₂z):
//
//	2α log(1 + ar) + 2β log(1 + br) - log(1 + 2r) = 2 log((v₀/α)ᵅ(v₁/β)ᵝ/|v₂|),
//
// where a = 1 + 1/α and b = 1 + 1/β.
func (p power) conjugate(v vec) vec {
	a, b := 1+1/p.alpha, 1+1/p.beta
	ratio := p.mean(v[0]/p.alpha, v[1]/p.beta) / math.Abs(v[2])
	if ratio > 1e20 {
		return vec{p.alpha * a / v[0], p.beta * b / v[1], 0}
	}
	margin := 2 * math.Log(ratio)
	r := newtonFromBelow(margin/4, func(r float64) (float64, float64) {
		value := 2*p.alpha*math.Log1p(a*r) + 2*p.beta*math.Log1p(b*r) - math.Log1p(2*r)
		return value - margin, 2*p.alpha*a/(1+a*r) + 2*p.beta*b/(1+b*r) - 2/(1+2*r)
	})
	return vec{p.alpha * (a + 1/r) / v[0], p.beta * (b + 1/r) / v[1], -1 / (r * v[2])}
}
