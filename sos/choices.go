package sos

import (
	"fmt"

	"github.com/gosos-lab/gosos/sos/internal/basis"
)

// A Cone is a class of polynomials that are plainly nonnegative.
type Cone int

// The cones. DSOS lies within SDSOS, and that within SOS.
const (
	SOS   Cone = iota // sums of squares: a semidefinite program
	SDSOS             // sums of squares of binomials: a second-order cone program
	DSOS              // sums of multiples of m² and (m ± n)²: a linear program
	SAGE              // sums of AM/GM inequalities: a relative entropy program
)

// A Basis is the kind of polynomial that indexes a Gram matrix.
type Basis int

// The bases.
const (
	Monomial  Basis = iota // xᵅ
	Scaled                 // xᵅ times the square root of its multinomial coefficient
	Chebyshev              // products of Tₙ(x), on the domain's interval if it has one
)

// A Form is a way to write "p has a Gram matrix" as a conic constraint.
type Form int

// The forms. Without [WithForm], the one with fewer unknowns for the solver is taken.
const (
	Kernel Form = iota // a matrix of variables, and an equation for each coefficient
	Image              // a matrix that is affine in the coefficients and in free variables
)

// Sparsity says which structure may split a Gram matrix into blocks. Every choice
// but Dense can weaken the result.
type Sparsity int

// The kinds of sparsity.
const (
	Dense       Sparsity = iota // only the reductions that lose nothing
	Correlative                 // cliques of variables that occur together
	Term                        // monomials whose products occur
	Combined                    // term sparsity within each clique
)

// Effort says how far to go for a verdict.
type Effort int

// The efforts. Quick may answer "inaccurate" more often, and never wrongly.
const (
	Full  Effort = iota // more solves and more digits, as the problem needs
	Quick               // one solve, for loops
)

// A Method is a way to solve a relaxation in float64. Every answer is verified in the same way.
type Method int

// The methods.
const (
	Automatic     Method = iota // by estimated cost
	InteriorPoint               // few dear iterations, and memory for the square of the number of equations
	FirstOrder                  // many cheap iterations, which on a degenerate problem may not converge
)

func (m Method) String() string { return nameOf(m, "Automatic", "InteriorPoint", "FirstOrder") }
func (e Effort) String() string { return nameOf(e, "Full", "Quick") }
func (c Cone) String() string   { return nameOf(c, "SOS", "SDSOS", "DSOS", "SAGE") }
func (b Basis) String() string  { return nameOf(b, "Monomial", "Scaled", "Chebyshev") }
func (f Form) String() string   { return nameOf(f, "Kernel", "Image") }

func (s Sparsity) String() string {
	return nameOf(s, "Dense", "Correlative", "Term", "Combined")
}

func nameOf[T ~int](value T, names ...string) string {
	if value < 0 || int(value) >= len(names) {
		return fmt.Sprint(int(value))
	}
	return names[value]
}

// An Extension is a way to make the graph of term sparsity chordal. Its maximal cliques are the blocks.
type Extension int

// The extensions. Without [Chordal], a component of up to 16 monomials has the first, and a larger one the second.
const (
	BlockClosure = Extension(basis.BlockClosure) // each connected component becomes one block
	MinDegree    = Extension(basis.MinDegree)    // few edges are added, so the blocks are small and overlap
)

func (e Extension) String() string {
	return nameOf(e-BlockClosure, "BlockClosure", "MinDegree")
}
