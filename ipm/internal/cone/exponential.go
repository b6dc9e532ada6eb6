package cone

import "math"

// exponential is the cone y·exp(x/y) ≤ z, with the barrier
//
//	F = -log(y log(z/y) - x) - log y - log z.
type exponential struct{}

// NewExponential gives the exponential cone, or its dual.
func NewExponential(dual bool) Factored { return &nonsymmetric{shape: exponential{}, dual: dual} }

func (exponential) center() vec {
	return vec{-0.8278383990656786, 0.8051020015847954, 1.290927709856958}
}

func (exponential) interior(u vec) bool {
	return u[1] > 0 && u[2] > 0 && u[1]*math.Log(u[2]/u[1]) > u[0]
}

func (exponential) dualInterior(v vec) bool { return v[0] < 0 && v[2] > 0 && exponentialMargin(v) > 0 }

// exponentialMargin is positive inside the dual cone and zero on its boundary.
func exponentialMargin(v vec) float64 { return 1 - v[1]/v[0] - math.Log(-v[0]/v[2]) }

func (exponential) barrier(u vec) barrier {
	x, y, z := u[0], u[1], u[2]
	log := math.Log(z / y)
	return barrier{
		terms: [4]logTerm{
			{weight: 1, psi: y*log - x, grad: vec{-1, log - 1, y / z}, curved: true},
			{weight: 1, psi: y, grad: vec{0, 1, 0}},
			{weight: 1, psi: z, grad: vec{0, 0, 1}},
		},
		h:     y,
		gradH: vec{0, 1, 0},
		q:     vec{0, 1 / y, -1 / z},
		dqs:   vec{0, -1 / (y * y), 1 / (z * z)},
	}
}

// conjugate reduces -∇F(u) = v to w + log(1+w) = margin, where w = -1/(v₀y).
func (exponential) conjugate(v vec) vec {
	margin := exponentialMargin(v)
	w := newtonFromBelow(max(margin/2, margin-math.Log1p(margin)), func(w float64) (float64, float64) {
		return w + math.Log1p(w) - margin, 1 + 1/(1+w)
	})
	y := -1 / (v[0] * w)
	z := (1 + 1/w) / v[2]
	return vec{y*math.Log(z/y) + 1/v[0], y, z}
}
