package moi

import (
	"fmt"
	"math"
	"slices"
)

// SetKind names the type of a [Set], such as "SecondOrderCone". A kind may have
// parameters, as in "Reified{AllDifferent}", where they decide how it is solved.
type SetKind string

// IsScalar reports whether sets of this kind take a scalar function. All other
// sets, those of other packages included, take a vector function.
func (k SetKind) IsScalar() bool {
	switch k {
	case "LessThan", "GreaterThan", "EqualTo", "Parameter", "Interval",
		"Integer", "ZeroOne", "Semicontinuous", "Semiinteger":
		return true
	}
	return false
}

// A Set is a subset of Rⁿ. Other packages may define their own, together with
// bridges that rewrite them. Such a set may also have any of these methods:
//
//	Validate() error                // for ValidateSet
//	InnerProductWeights() []float64 // for InnerProductWeights and Dot
//	Violation(x []float64) float64  // for Violation and Contains
//	DualSet() Set                   // for DualSet
type Set interface {
	Kind() SetKind
	// Dimension is n: the number of outputs that a function in the set has.
	Dimension() int
}

// DualSet gives the cone {y : Dot(s, x, y) ≥ 0 for all x in s}. It fails if s is
// not a cone, or if its dual is not one of the sets.
func DualSet(s Set) (Set, error) {
	switch s := s.(type) {
	case Nonnegatives, Nonpositives, SecondOrderCone, RotatedSecondOrderCone,
		PositiveSemidefiniteConeTriangle, ScaledPositiveSemidefiniteConeTriangle,
		HermitianPositiveSemidefiniteConeTriangle:
		return s, nil
	case Reals:
		return Zeros(s), nil
	case Zeros:
		return Reals(s), nil
	case NormOneCone:
		return NormInfinityCone(s), nil
	case NormInfinityCone:
		return NormOneCone(s), nil
	case NormCone:
		return NormCone{P: 1 / (1 - 1/s.P), Dim: s.Dim}, nil
	case ExponentialCone:
		return DualExponentialCone{}, nil
	case DualExponentialCone:
		return ExponentialCone{}, nil
	case PowerCone:
		return DualPowerCone(s), nil
	case DualPowerCone:
		return PowerCone(s), nil
	case GeometricMeanCone:
		return DualGeometricMeanCone(s), nil
	case DualGeometricMeanCone:
		return GeometricMeanCone(s), nil
	case RelativeEntropyCone:
		return DualRelativeEntropyCone(s), nil
	case DualRelativeEntropyCone:
		return RelativeEntropyCone(s), nil
	case NormSpectralCone:
		return NormNuclearCone(s), nil
	case NormNuclearCone:
		return NormSpectralCone(s), nil
	case interface{ DualSet() Set }:
		return s.DualSet(), nil
	}
	return nil, fmt.Errorf("%s has no dual set", kindOf(s))
}

// UpdateDimension gives the set like s that has dimension dim. Only Reals, Zeros,
// Nonnegatives and Nonpositives keep their meaning when an entry is dropped, so
// it fails for the others.
func UpdateDimension(s Set, dim int) (Set, error) {
	if dim < 0 {
		return nil, fmt.Errorf("the dimension %d is negative", dim)
	}
	switch s.(type) {
	case Reals:
		return Reals{dim}, nil
	case Zeros:
		return Zeros{dim}, nil
	case Nonnegatives:
		return Nonnegatives{dim}, nil
	case Nonpositives:
		return Nonpositives{dim}, nil
	}
	return nil, fmt.Errorf("the dimension of %s cannot be changed", kindOf(s))
}

// TriangularForm gives the set that holds the upper triangles of the matrices in
// s. It fails unless s is a set of symmetric matrices in square form.
func TriangularForm(s Set) (Set, error) {
	switch s := s.(type) {
	case PositiveSemidefiniteConeSquare:
		return PositiveSemidefiniteConeTriangle(s), nil
	case LogDetConeSquare:
		return LogDetConeTriangle(s), nil
	case RootDetConeSquare:
		return RootDetConeTriangle(s), nil
	}
	return nil, fmt.Errorf("%s has no triangular form", kindOf(s))
}

// InnerProductWeights gives the w in the inner product Σ wᵢxᵢyᵢ that defines the
// duals of s, or nil if every wᵢ is 1. An entry that stands for two entries of a
// matrix has weight 2.
func InnerProductWeights(s Set) []float64 {
	switch s := s.(type) {
	case PositiveSemidefiniteConeTriangle:
		return triangleWeights(0, s.Side, s.Dimension())
	case HermitianPositiveSemidefiniteConeTriangle:
		return triangleWeights(0, s.Side, s.Dimension())
	case RootDetConeTriangle:
		return triangleWeights(1, s.Side, s.Dimension())
	case LogDetConeTriangle:
		return triangleWeights(2, s.Side, s.Dimension())
	case interface{ InnerProductWeights() []float64 }:
		return s.InnerProductWeights()
	}
	return nil
}

// triangleWeights is 1 on the leading scalars and the diagonal, and 2 elsewhere.
func triangleWeights(scalars, side, dim int) []float64 {
	w := slices.Repeat([]float64{2}, dim)
	for i := range scalars {
		w[i] = 1
	}
	for j := range side {
		w[scalars+TriangleIndex(j, j)] = 1
	}
	return w
}

// Dot gives the inner product of x and y that belongs to s. It is NaN unless both
// have the dimension of s.
func Dot(s Set, x, y []float64) float64 {
	if len(x) != s.Dimension() || len(y) != len(x) {
		return math.NaN()
	}
	total := 0.0
	for i, wy := range weighted(s, y) {
		total += x[i] * wy
	}
	return total
}

func weighted(s Set, y []float64) []float64 {
	w := InnerProductWeights(s)
	if w == nil {
		return y
	}
	out := make([]float64, len(y))
	for i := range y {
		out[i] = w[i] * y[i]
	}
	return out
}

// Box writes s as {x : Lower ≤ x ≤ Upper}, if it is one of the linear sets. The
// caller must not change the bounds.
func Box(s Set) (HyperRectangle, bool) {
	inf := math.Inf(1)
	var lower, upper float64
	switch s := s.(type) {
	case HyperRectangle:
		return s, true
	case LessThan:
		lower, upper = -inf, s.Upper
	case GreaterThan:
		lower, upper = s.Lower, inf
	case EqualTo:
		lower, upper = s.Value, s.Value
	case Parameter:
		lower, upper = s.Value, s.Value
	case Interval:
		lower, upper = s.Lower, s.Upper
	case Reals:
		lower, upper = -inf, inf
	case Nonnegatives:
		upper = inf
	case Nonpositives:
		lower = -inf
	case Zeros:
	default:
		return HyperRectangle{}, false
	}
	n := max(s.Dimension(), 0)
	return HyperRectangle{slices.Repeat([]float64{lower}, n), slices.Repeat([]float64{upper}, n)}, true
}
