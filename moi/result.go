package moi

import "time"

// Status says how a solve ended.
type Status string

// The statuses of a solve.
const (
	Optimal     Status = "optimal"     // the errors are within the tolerance
	Infeasible  Status = "infeasible"  // no point meets the constraints
	Unbounded   Status = "unbounded"   // the objective improves along a ray
	Inaccurate  Status = "inaccurate"  // progress stopped short of the tolerance
	Limit       Status = "limit"       // time or iterations ran out
	Interrupted Status = "interrupted" // the context was cancelled
)

// Definite reports whether the status answers the question that was asked.
func (s Status) Definite() bool { return s == Optimal || s == Infeasible || s == Unbounded }

// Errors are the relative residuals and the relative duality gap of a solution.
type Errors struct {
	Primal, Dual, Gap float64
}

// A Result is the outcome of a solve.
//
// For constraints Aᵢx + bᵢ ∈ Cᵢ, the dual yᵢ lies in the dual cone of Cᵢ whatever
// the sense. With the objective a₀ᵀx + b₀, Σ Aᵢᵀyᵢ = a₀ when minimising and
// Σ Aᵢᵀyᵢ = -a₀ when maximising. So the dual of a GreaterThan is nonnegative and
// that of a LessThan nonpositive.
type Result struct {
	Status Status
	// Objective and DualObjective are NaN when there is no such value. After
	// branch and bound, DualObjective is the best bound.
	Objective, DualObjective float64
	// X is indexed by VariableIndex. It is the best point found, a ray of
	// improvement if the status is Unbounded, or nil.
	X []float64
	// Duals is indexed by ConstraintIndex. It is the best dual point found, a
	// Farkas ray (Σ Aᵢᵀyᵢ = 0, Σ ⟨bᵢ, yᵢ⟩ < 0) if the status is Infeasible, or nil.
	Duals [][]float64
	// Witnesses holds, for the constraints whose set defines one, the vectors
	// that show membership: the Gram matrices of a sum of squares, for example.
	Witnesses  map[ConstraintIndex][][]float64
	Errors     Errors
	Iterations int
	Elapsed    time.Duration
	// History has one entry for each iteration of a continuous solve.
	History []Iteration
	// Message says more about the ending, when there is more to say.
	Message string
}
