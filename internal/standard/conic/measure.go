package conic

import (
	"cmp"
	"math"
)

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
// Residuals are measured by a [ResidualScale]. The gap is the largest of cᵀx - bᵀy and of
// the amounts yᵀ(b - Ax) and xᵀ(c - Aᵀy - s) by which the residuals move the objectives.
func (p *Problem) Measure(s *Solution) Errors {
	primal, dual := p.residuals(s, 1)
	pObjective, dObjective := p.Objectives(s)
	gap := max(math.Abs(pObjective-dObjective), math.Abs(dot(s.Y, primal)), math.Abs(dot(s.X, dual)))
	rows, columns := make([]float64, len(p.B)), make([]float64, len(p.C))
	p.A.TermSizes(rows, columns, s.X, s.Y)
	return Errors{
		Primal: NewResidualScale(p.B).Worst(primal, p.B, rows),
		Dual:   NewResidualScale(p.C).Worst(dual, p.C, columns),
		Gap:    gap / max(1, min(math.Abs(pObjective), math.Abs(dObjective))),
	}
}

// A ResidualScale gives the size against which the residual of an equation is measured:
// 1 plus the size of the equation's own terms, held between the least and the
// greatest of the data b or c. So neither a large point nor one large bound can
// make a residual look small.
type ResidualScale struct{ least, greatest float64 }

// dataRange is the widest ratio of greatest to least that double precision can honour.
const dataRange = 1e7

// NewResidualScale gives the scale for equations with the right-hand sides data.
func NewResidualScale(data []float64) ResidualScale {
	y := ResidualScale{greatest: MaxNorm(data)}
	y.least = y.greatest
	for _, d := range data {
		if d != 0 {
			y.least = min(y.least, math.Abs(d))
		}
	}
	y.least = max(y.least, y.greatest/dataRange)
	return y
}

// Relative measures a residual whose equation has terms of the given total size.
func (y ResidualScale) Relative(residual, terms float64) float64 {
	return math.Abs(residual) / (1 + min(y.greatest, y.least+terms))
}

// Worst gives the largest relative residual of several equations.
func (y ResidualScale) Worst(residuals, data, terms []float64) float64 {
	worst := 0.0
	for i, r := range residuals {
		if r != 0 {
			worst = max(worst, y.Relative(r, math.Abs(data[i])+terms[i]))
		}
	}
	return worst
}

// RayError gives ‖Ax‖∞/|cᵀx| for a primal ray and ‖Aᵀy + s‖∞/bᵀy for a dual one,
// times the least of c or b and over the largest entry of A. It is infinite if the ray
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
		return violation / gain * NewResidualScale(data).least / cmp.Or(MaxNorm(p.A.Value), 1)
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
