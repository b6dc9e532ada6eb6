package moi

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

func matrixViolation(s Set, x []float64) (float64, bool) {
	switch s := s.(type) {
	case PositiveSemidefiniteConeTriangle:
		return negativity(eigenvalues(s.Side, unpack(x, 1))), true
	case ScaledPositiveSemidefiniteConeTriangle:
		return negativity(eigenvalues(s.Side, unpack(x, 1/math.Sqrt2))), true
	case HermitianPositiveSemidefiniteConeTriangle:
		return negativity(eigenvalues(2*s.Side, realForm(s.Side, x))), true
	case RootDetConeTriangle:
		return meanViolation(x[0], eigenvalues(s.Side, unpack(x[1:], 1))), true
	case LogDetConeTriangle:
		// t ≤ Σ u·log(λᵢ/u) is a relative entropy inequality.
		u := slices.Repeat(x[1:2], s.Side)
		return max(-x[1], entropyViolation(-x[0], eigenvalues(s.Side, unpack(x[2:], 1)), u)), true
	case PositiveSemidefiniteConeSquare, LogDetConeSquare, RootDetConeSquare:
		t, upper, asymmetry := symmetricPart(s, x)
		v, _ := matrixViolation(t, upper)
		return max(v, asymmetry), true
	case NormSpectralCone:
		return largest(singularValues(s.Rows, s.Cols, x[1:])) - x[0], true
	case NormNuclearCone:
		return norm(singularValues(s.Rows, s.Cols, x[1:]), 1) - x[0], true
	}
	return 0, false
}

func negativity(eigenvalues []float64) float64 { return -slices.Min(append(eigenvalues, 0)) }

// unpack reads a triangle whose entries off the diagonal are to be scaled.
func unpack(x []float64, offDiagonal float64) func(i, j int) float64 {
	return func(i, j int) float64 {
		if i == j {
			return x[TriangleIndex(i, j)]
		}
		return offDiagonal * x[TriangleIndex(i, j)]
	}
}

// realForm reads the upper triangle of [A -B; B A], which has the eigenvalues of
// the Hermitian A + iB.
func realForm(side int, x []float64) func(i, j int) float64 {
	imaginary := x[triangle(side):]
	return func(i, j int) float64 {
		if j < side || i >= side {
			return x[TriangleIndex(i%side, j%side)]
		}
		switch j -= side; {
		case i < j:
			return -imaginary[triangle(j-1)+i]
		case i > j:
			return imaginary[triangle(i-1)+j]
		}
		return 0
	}
}

// symmetricPart splits a point of a square set into the triangle of (X + Xᵀ)/2 and
// the largest entry of X - Xᵀ.
func symmetricPart(square Set, x []float64) (t Set, upper []float64, asymmetry float64) {
	t, _ = TriangularForm(square)
	side, _ := matrixSide(t)
	scalars := len(x) - side*side
	upper, x = slices.Clone(x[:scalars]), x[scalars:]
	for j := range side {
		for i := range j + 1 {
			a, b := x[j*side+i], x[i*side+j]
			upper, asymmetry = append(upper, (a+b)/2), max(asymmetry, math.Abs(a-b))
		}
	}
	return t, upper, asymmetry
}

// eigenvalues reads a symmetric matrix for i ≤ j. If the iteration fails, every
// eigenvalue is -∞, so that the matrix belongs to no set.
func eigenvalues(side int, entry func(i, j int) float64) []float64 {
	if side == 0 {
		return nil
	}
	a := mat.NewSymDense(side, nil)
	for j := range side {
		for i := range j + 1 {
			a.SetSym(i, j, entry(i, j))
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(a, false) {
		return slices.Repeat([]float64{math.Inf(-1)}, side)
	}
	return eigen.Values(nil)
}

func singularValues(rows, cols int, x []float64) []float64 {
	var svd mat.SVD
	if !svd.Factorize(mat.NewDense(cols, rows, x), mat.SVDNone) {
		return []float64{math.MaxFloat64}
	}
	return svd.Values(nil)
}
