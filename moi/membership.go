package moi

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// ErrNoMembershipTest is wrapped by the errors of [Violation] for a set of another
// package that has no Violation method.
var ErrNoMembershipTest = errors.New("no membership test")

// Contains reports whether the [Violation] of s at x is at most tolerance.
func Contains(s Set, x []float64, tolerance float64) (bool, error) {
	v, err := Violation(s, x)
	return err == nil && v <= tolerance, err
}

// Violation measures how far x is from s. It is 0 in s, and infinite if an entry
// of x is not finite. For a cone it is the least ε that puts x + εe in the cone,
// for a fixed e inside it: -λmin for a semidefinite matrix, for example. For a
// combinatorial set it is the distance to whole numbers, or 1 if those fail.
//
// [Complements] is tested with the bounds x ≥ 0; [Model.Violation] uses the
// bounds of a model.
func Violation(s Set, x []float64) (float64, error) {
	if err := ValidateSet(s); err != nil {
		return 0, err
	}
	if len(x) != s.Dimension() {
		return 0, fmt.Errorf("the point has %d entries but %s needs %d", len(x), s.Kind(), s.Dimension())
	}
	if slices.ContainsFunc(x, func(v float64) bool { return !finite(v) }) {
		return math.Inf(1), nil
	}
	switch s := s.(type) {
	case Indicator:
		return indicatorViolation(s, x)
	case Reified:
		return reifiedViolation(s, x)
	case interface{ Violation([]float64) float64 }:
		return s.Violation(x), nil
	}
	for _, measure := range []func(Set, []float64) (float64, bool){
		linearViolation, coneViolation, matrixViolation, disjunctionViolation, combinatorialViolation,
	} {
		if v, ok := measure(s, x); ok {
			return max(v, 0), nil
		}
	}
	return 0, fmt.Errorf("%s has %w", s.Kind(), ErrNoMembershipTest)
}

func linearViolation(s Set, x []float64) (float64, bool) {
	box, ok := Box(s)
	worst := 0.0
	for i := range box.Lower {
		worst = max(worst, box.Lower[i]-x[i], x[i]-box.Upper[i])
	}
	return worst, ok
}

func coneViolation(s Set, x []float64) (float64, bool) {
	switch s := s.(type) {
	case SecondOrderCone:
		return norm(x[1:], 2) - x[0], true
	case NormOneCone:
		return norm(x[1:], 1) - x[0], true
	case NormInfinityCone:
		return largest(x[1:]) - x[0], true
	case NormCone:
		return norm(x[1:], s.P) - x[0], true
	case RotatedSecondOrderCone:
		return (math.Hypot(x[0]-x[1], math.Sqrt2*norm(x[2:], 2)) - x[0] - x[1]) / 2, true
	case ExponentialCone:
		return entropyViolation(-x[0], x[2:], x[1:2]), true
	case DualExponentialCone:
		return entropyViolation(x[1]-x[0], x[2:], []float64{-x[0]}), true
	case RelativeEntropyCone:
		n := s.Dim / 2
		return entropyViolation(x[0], x[1:1+n], x[1+n:]), true
	case DualRelativeEntropyCone:
		n, worst := s.Dim/2, -x[0]
		for i := 1; i <= n; i++ {
			worst = max(worst, entropyViolation(x[n+i]+x[0], x[i:i+1], x[:1]))
		}
		return worst, true
	case PowerCone:
		return powerViolation(s.Exponent, x[0], x[1], x[2]), true
	case DualPowerCone:
		return powerViolation(s.Exponent, x[0]/s.Exponent, x[1]/(1-s.Exponent), x[2]), true
	case GeometricMeanCone:
		return meanViolation(x[0], x[1:]), true
	case DualGeometricMeanCone:
		return max(x[0], meanViolation(-x[0]/float64(s.Dim-1), x[1:])), true
	}
	return 0, false
}

// entropyViolation measures u ≥ Σ wᵢ·log(wᵢ/vᵢ), moving every entry up.
func entropyViolation(u float64, v, w []float64) float64 {
	return leastShift(func(e float64) bool {
		total := 0.0
		for i := range v {
			vi, wi := v[i]+e, w[i]+e
			if vi < 0 || wi < 0 {
				return false
			}
			if wi > 0 {
				total += wi * (math.Log(wi) - math.Log(vi))
			}
		}
		return u+e >= total
	})
}

// meanViolation measures t ≤ (x₁⋯xₙ)^(1/n), moving x up.
func meanViolation(t float64, x []float64) float64 {
	return leastShift(func(e float64) bool {
		logs := 0.0
		for _, xi := range x {
			logs += math.Log(xi + e) // NaN, and so false, below zero
		}
		return t <= math.Exp(logs/float64(len(x)))
	})
}

func powerViolation(alpha, x, y, z float64) float64 {
	return leastShift(func(e float64) bool {
		return min(x, y)+e >= 0 && math.Pow(x+e, alpha)*math.Pow(y+e, 1-alpha) >= math.Abs(z)
	})
}

// leastShift finds the least ε ≥ 0 at which a monotone condition holds. The bits
// of nonnegative floats are ordered as the floats are, so it bisects those.
func leastShift(holds func(float64) bool) float64 {
	if holds(0) {
		return 0
	}
	low, high := uint64(0), math.Float64bits(math.MaxFloat64)
	for high-low > 1 {
		if mid := low + (high-low)/2; holds(math.Float64frombits(mid)) {
			high = mid
		} else {
			low = mid
		}
	}
	return math.Float64frombits(high)
}

// largest gives ‖x‖∞.
func largest(x []float64) float64 {
	most := 0.0
	for _, v := range x {
		most = max(most, math.Abs(v))
	}
	return most
}

// norm gives ‖x‖ₚ, scaled against overflow.
func norm(x []float64, p float64) float64 {
	scale := largest(x)
	if scale == 0 {
		return 0
	}
	total := 0.0
	for _, v := range x {
		total += math.Pow(math.Abs(v)/scale, p)
	}
	return scale * math.Pow(total, 1/p)
}
