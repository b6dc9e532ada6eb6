package conic

import "math"

// Errors are the relative residuals and the relative gap of a point.
type Errors struct{ Primal, Dual, Gap float64 }

// Max gives the largest error, or infinity if one is NaN.
func (e Errors) Max() float64 {
	worst := max(e.Primal, e.Dual, e.Gap)
	if math.IsNaN(worst) {
		return math.Inf(1)
	}
	return worst
}

// Objectives gives the primal and the dual objective of a point.
func (p *Problem) Objectives(s *Solution) (primal, dual float64) {
	return dot(p.C, s.X) + p.Offset, dot(p.B, s.Y) + p.Offset
}

// Measure gives the errors of a point. It does not test the cones.
//
// A residual is relative to 1 + ‖b‖∞ or 1 + ‖c‖∞, never to the point, which could
// hide any residual by being large. The gap is the larger of cᵀx - bᵀy and of the
// amounts yᵀ(b - Ax) and xᵀ(c - Aᵀy - s) by which the residuals move the objectives.
func (p *Problem) Measure(s *Solution) Errors {
	primal, dual := p.residuals(s, 1)
	pObjective, dObjective := p.Objectives(s)
	gap := max(math.Abs(pObjective-dObjective), math.Abs(dot(s.Y, primal)), math.Abs(dot(s.X, dual)))
	return Errors{
		Primal: MaxNorm(primal) / (1 + MaxNorm(p.B)),
		Dual:   MaxNorm(dual) / (1 + MaxNorm(p.C)),
		Gap:    gap / max(1, min(math.Abs(pObjective), math.Abs(dObjective))),
	}
}

// RayError gives ‖Ax‖∞/|cᵀx| for a primal ray and ‖Aᵀy + s‖∞/bᵀy for a dual one,
// times ‖c‖∞ or ‖b‖∞ and over the largest entry of A. It is infinite if the ray
// does not improve its objective by more than rounding could.
func (p *Problem) RayError(s *Solution) float64 {
	primal, dual := p.residuals(s, 0)
	residual, data, ray, sign := dual, p.B, s.Y, 1.0
	if s.Meaning == PrimalRay {
		residual, data, ray, sign = primal, p.C, s.X, -1
	}
	gain, size := 0.0, 0.0
	for i, d := range data {
		gain += sign * d * ray[i]
		size += math.Abs(d * ray[i])
	}
	switch violation := MaxNorm(residual); {
	case !(gain > 1e-14*size) || math.IsNaN(violation):
		return math.Inf(1)
	case violation == 0:
		return 0
	default:
		return violation / gain * MaxNorm(data) / MaxNorm(p.A.Value)
	}
}

// residuals gives τb - Ax and τc - Aᵀy - s.
func (p *Problem) residuals(s *Solution, tau float64) (primal, dual []float64) {
	primal, dual = make([]float64, len(p.B)), make([]float64, len(p.C))
	for i, b := range p.B {
		primal[i] = tau * b
	}
	for j, c := range p.C {
		dual[j] = tau*c - s.S[j]
	}
	p.A.AddMul(primal, -1, s.X)
	p.A.AddMulT(dual, -1, s.Y)
	return primal, dual
}

// MaxNorm gives ‖v‖∞, or NaN if an entry is NaN.
func MaxNorm(v []float64) float64 {
	norm := 0.0
	for _, x := range v {
		if x = math.Abs(x); !(x <= norm) {
			if math.IsNaN(x) {
				return x
			}
			norm = x
		}
	}
	return norm
}

func dot(a, b []float64) float64 {
	sum := 0.0
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}
