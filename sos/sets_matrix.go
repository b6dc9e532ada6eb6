package sos

import (
	"math"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/sos/internal/gram"
)

// The matrix cones hold upper triangles, as [moi.PositiveSemidefiniteConeTriangle]
// does, and have its inner product.

// EmptyCone is the matrices of side 0.
type EmptyCone struct{}

// PositiveSemidefinite2x2ConeTriangle is {(a, b, c) : ac ≥ b², a ≥ 0, c ≥ 0}.
type PositiveSemidefinite2x2ConeTriangle struct{}

// DiagonallyDominantConeTriangle is the symmetric Q with qᵢᵢ ≥ Σ |qᵢⱼ| over j ≠ i.
type DiagonallyDominantConeTriangle struct{ Side int }

// ScaledDiagonallyDominantConeTriangle is the matrices DQD, for a diagonally
// dominant Q and a diagonal D: the sums of positive semidefinite 2×2 blocks.
type ScaledDiagonallyDominantConeTriangle struct{ Side int }

const (
	emptyKind          moi.SetKind = "EmptyCone"
	psd2x2Kind         moi.SetKind = "PositiveSemidefinite2x2ConeTriangle"
	dominantKind       moi.SetKind = "DiagonallyDominantConeTriangle"
	scaledDominantKind moi.SetKind = "ScaledDiagonallyDominantConeTriangle"
)

// Kind is the name of the type.
func (EmptyCone) Kind() moi.SetKind { return emptyKind }

// Kind is the name of the type.
func (PositiveSemidefinite2x2ConeTriangle) Kind() moi.SetKind { return psd2x2Kind }

// Kind is the name of the type.
func (DiagonallyDominantConeTriangle) Kind() moi.SetKind { return dominantKind }

// Kind is the name of the type.
func (ScaledDiagonallyDominantConeTriangle) Kind() moi.SetKind { return scaledDominantKind }

// Dimension is the number of entries in the triangle.
func (EmptyCone) Dimension() int { return 0 }

// Dimension is the number of entries in the triangle.
func (PositiveSemidefinite2x2ConeTriangle) Dimension() int { return 3 }

// Dimension is the number of entries in the triangle.
func (s DiagonallyDominantConeTriangle) Dimension() int {
	return moi.PositiveSemidefiniteConeTriangle(s).Dimension()
}

// Dimension is the number of entries in the triangle.
func (s ScaledDiagonallyDominantConeTriangle) Dimension() int {
	return moi.PositiveSemidefiniteConeTriangle(s).Dimension()
}

// InnerProductWeights counts the entry off the diagonal twice.
func (PositiveSemidefinite2x2ConeTriangle) InnerProductWeights() []float64 {
	return []float64{1, 2, 1}
}

// InnerProductWeights counts the entries off the diagonal twice.
func (s DiagonallyDominantConeTriangle) InnerProductWeights() []float64 {
	return moi.InnerProductWeights(moi.PositiveSemidefiniteConeTriangle(s))
}

// InnerProductWeights counts the entries off the diagonal twice.
func (s ScaledDiagonallyDominantConeTriangle) InnerProductWeights() []float64 {
	return moi.InnerProductWeights(moi.PositiveSemidefiniteConeTriangle(s))
}

// Validate refuses a negative side.
func (s DiagonallyDominantConeTriangle) Validate() error { return within(s.Side, 0, math.MaxInt16) }

// Validate refuses a negative side.
func (s ScaledDiagonallyDominantConeTriangle) Validate() error {
	return DiagonallyDominantConeTriangle(s).Validate()
}

// DualSet gives the cone itself.
func (s PositiveSemidefinite2x2ConeTriangle) DualSet() moi.Set { return s }

// Violation is 0.
func (EmptyCone) Violation([]float64) float64 { return 0 }

// Violation is how far the least eigenvalue is below zero.
func (PositiveSemidefinite2x2ConeTriangle) Violation(x []float64) float64 {
	return max(0, math.Hypot((x[0]-x[2])/2, x[1])-(x[0]+x[2])/2)
}

// Violation is the most by which a diagonal entry falls short.
func (s DiagonallyDominantConeTriangle) Violation(x []float64) float64 {
	worst := 0.0
	for i := range s.Side {
		excess := -x[moi.TriangleIndex(i, i)]
		for j := range s.Side {
			if j != i {
				excess += math.Abs(x[moi.TriangleIndex(i, j)])
			}
		}
		worst = max(worst, excess)
	}
	return worst
}

// Violation is how far the least eigenvalue of the comparison matrix, which has
// the entries qᵢᵢ and -|qᵢⱼ|, is below zero.
func (s ScaledDiagonallyDominantConeTriangle) Violation(x []float64) float64 {
	return max(0, -gram.LeastEigenvalue(gram.Comparison(gram.Unpack(s.Side, x))))
}

// DualSet gives the matrices with qᵢᵢ ≥ 0 and qᵢᵢ + qⱼⱼ ≥ 2|qᵢⱼ|.
func (s DiagonallyDominantConeTriangle) DualSet() moi.Set { return dominantDual{s.Side, DSOS} }

// DualSet gives the matrices whose principal 2×2 blocks are positive semidefinite.
func (s ScaledDiagonallyDominantConeTriangle) DualSet() moi.Set { return dominantDual{s.Side, SDSOS} }

// A dominantDual is the dual of the matrix cone of DSOS or SDSOS.
type dominantDual struct {
	side int
	cone Cone
}

func (s dominantDual) DualSet() moi.Set {
	if s.cone == DSOS {
		return DiagonallyDominantConeTriangle{s.side}
	}
	return ScaledDiagonallyDominantConeTriangle{s.side}
}

func (s dominantDual) Kind() moi.SetKind              { return "Dual" + s.DualSet().Kind() }
func (s dominantDual) Dimension() int                 { return s.DualSet().Dimension() }
func (s dominantDual) InnerProductWeights() []float64 { return moi.InnerProductWeights(s.DualSet()) }

func (s dominantDual) Violation(x []float64) float64 {
	return max(0, -dualMargin(s.cone, gram.Unpack(s.side, x)))
}

// dualMargin is the least of ⟨m, Q⟩ over the matrices Q of DSOS or SDSOS with trace 1.
func dualMargin(cone Cone, m dense.Matrix) float64 {
	least := math.Inf(1)
	for i := range m.Rows {
		least = min(least, m.At(i, i))
		for j := range i {
			spread := math.Abs(m.At(i, j))
			if cone == SDSOS {
				spread = math.Hypot(spread, (m.At(i, i)-m.At(j, j))/2)
			}
			least = min(least, (m.At(i, i)+m.At(j, j))/2-spread)
		}
	}
	return least
}

// matrixCone gives the simplest set for a Gram matrix of this cone and side.
func matrixCone(cone Cone, side int) moi.Set {
	switch {
	case side == 0:
		return EmptyCone{}
	case side == 1:
		return moi.Nonnegatives{Dim: 1}
	case cone == DSOS:
		return DiagonallyDominantConeTriangle{side}
	case side == 2:
		return PositiveSemidefinite2x2ConeTriangle{}
	case cone == SDSOS:
		return ScaledDiagonallyDominantConeTriangle{side}
	}
	return moi.PositiveSemidefiniteConeTriangle{Side: side}
}
