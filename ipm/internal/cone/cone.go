// Package cone holds what the interior-point method needs to know about each
// cone.
//
// The central path of a cone K with barrier degree ν is x = μx̃, where x̃ = -∇F*(s)
// and F* is the barrier of the dual cone; for x, s ≥ 0 that is xᵢsᵢ = μ. Every cone
// linearises this equation in the same form,
//
//	dx + H ds = -x + t,    t = σμx̃ - (second-order term),
//
// where the scaling H is positive definite and Hs = x. The target t is zero for
// the predictor. The corrector takes the second-order term from the predictor.
package cone

import "github.com/gosos-lab/gosos/internal/dense"

// A Primal is one cone's part of x or dx.
//
// The data of a large semidefinite program touch few entries of X. Only those
// are coordinates of the problem, and the whole matrix travels beside them.
type Primal struct {
	Entries []float64
	// Matrix is for PSD cones alone. An output may leave it nil, to get just the
	// entries, which can be far cheaper.
	Matrix []float64
}

// Steps is a pair of step lengths.
type Steps struct{ Primal, Dual float64 }

// Min gives the shorter of the two.
func (s Steps) Min() float64 { return min(s.Primal, s.Dual) }

// Times gives both steps multiplied by k.
func (s Steps) Times(k float64) Steps { return Steps{k * s.Primal, k * s.Dual} }

// A Cone is one factor of K, together with its scaling at the current iterate.
type Cone interface {
	// Dim counts the entries of x and of s.
	Dim() int
	// Degree is ν.
	Degree() int
	// Center sets x and s to a point of the central path with μ = 1.
	Center(x Primal, s []float64)
	// Scale computes H, and reports whether x and s are interior. The methods
	// below refer to this point, which must not change while they are in use.
	Scale(t *dense.Team, x Primal, s []float64) bool
	// SetTarget sets the target from σμ and the predictor (dx, ds).
	SetTarget(t *dense.Team, mu float64, dx Primal, ds []float64)
	// Respond sets dx = -H ds, plus the target if withTarget.
	Respond(t *dense.Team, dx Primal, ds []float64, withTarget bool)
	// MaxStep shortens limit until x + α·dx and s + α·ds are in their cones.
	MaxStep(t *dense.Team, dx Primal, ds []float64, limit Steps) Steps
}

// A Factored cone gives its scaling as H = Σ ±rₖrₖᵀ. Every cone but PSD does.
type Factored interface {
	Cone
	// Columns gives the shape of each rₖ, which never changes.
	Columns() []Column
	// Factor sets dst to the entries of r₁, then those of r₂, and so on.
	Factor(dst []float64)
}

// A Column describes a vector that is zero outside the entries From:To.
type Column struct {
	From, To int
	Negative bool // its term is subtracted
}

// fullColumns describes a dense square factor.
func fullColumns(dim int) []Column {
	columns := make([]Column, dim)
	for k := range columns {
		columns[k].To = dim
	}
	return columns
}

// unitColumns describes a diagonal factor.
func unitColumns(dim int) []Column {
	columns := make([]Column, dim)
	for k := range columns {
		columns[k] = Column{From: k, To: k + 1}
	}
	return columns
}
