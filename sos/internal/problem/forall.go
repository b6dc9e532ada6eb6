package problem

import (
	"slices"
	"strconv"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
)

// A Cone is a class of polynomials that are plainly nonnegative.
type Cone int

// The cones, in the order of package sos.
const (
	SOS Cone = iota
	SDSOS
	DSOS
	SAGE
)

// A Basis is the kind of polynomial that indexes a Gram matrix.
type Basis int

// The bases, in the order of package sos. AnyBasis leaves the choice open.
const (
	Monomial Basis = iota
	Scaled
	Chebyshev
	AnyBasis
)

// A Form is a way to send a Gram matrix to a solver.
type Form int

// The forms, in the order of package sos. AnyForm leaves the choice open.
const (
	Kernel Form = iota
	Image
	AnyForm
)

// A Shape says which certificates are allowed.
type Shape struct {
	Order             int // zero for the least that suits
	Level             int // of the SAGE hierarchy
	Cone              Cone
	Basis             Basis
	Form              Form
	Products          bool
	EnoughWeights     int  // unless zero, no more products are begun once there are so many multipliers
	Correlative, Term bool // the kinds of sparsity
	Steps, Extension  int  // of term sparsity, as package basis has them
	// Matrices stand for some conditions of the domain.
	Matrices []MatrixDomain
	// Words are added to the basis of a certificate in operators.
	Words []poly.Poly
	// Symmetry is nil unless it was asked for.
	Symmetry *Symmetry
}

// Dense reports whether only the reductions that lose nothing are allowed.
func (s Shape) Dense() bool { return !s.Correlative && !s.Term }

// A Domain is the set of the points at which some conditions all hold.
type Domain []poly.Condition

// Inequalities lists the exact g of the conditions g ≥ 0.
func (d Domain) Inequalities() []poly.Poly { return d.sides(false) }

// Equalities lists the exact h of the conditions h = 0.
func (d Domain) Equalities() []poly.Poly { return d.sides(true) }

func (d Domain) sides(equal bool) (sides []poly.Poly) {
	for _, c := range d {
		if (c.Op == poly.EQ) == equal {
			sides = append(sides, Slack(c))
		}
	}
	return sides
}

// Polys lists both sides of each condition, as they were given.
func (d Domain) Polys() (sides []poly.Poly) {
	for _, c := range d {
		sides = append(sides, c.Left, c.Right)
	}
	return sides
}

// Degree is the highest of the conditions.
func (d Domain) Degree() (degree int) {
	for _, c := range d {
		degree = max(degree, c.Poly().Degree())
	}
	return degree
}

// A ForAll says that a polynomial is nonnegative, or zero, for all values of its
// indeterminates in a domain. It is affine in the decision variables.
type ForAll struct {
	Statement Writable
	// P is exact. Rounded says that it, or the domain, was made from floating-point numbers.
	P       poly.Poly
	Rounded bool
	// Linear lists the y if P is yᵀM(x)y, for a matrix inequality.
	Linear   []poly.Var
	Identity bool // P is to be zero
	Domain   Domain
	Shape
}

// NewForAll gives the condition that c hold on a domain.
func NewForAll(c poly.Condition, domain Domain, shape Shape) *ForAll {
	return ForAll{Statement: poly.NewRelation(c), P: Slack(c), Rounded: Rounded(c.Left, c.Right), Identity: c.Op == poly.EQ}.On(domain, shape)
}

// On gives f with this domain and shape. It is rounded if they are.
func (f ForAll) On(domain Domain, shape Shape) *ForAll {
	f.Domain, f.Shape = domain, shape
	f.Rounded = f.Rounded || Rounded(domain.Polys()...) || slices.ContainsFunc(shape.Matrices, func(m MatrixDomain) bool { return m.rounded })
	return &f
}

// Polys gives P.
func (f *ForAll) Polys() []poly.Poly { return []poly.Poly{f.P} }

// IsLinear reports whether x is one of the linear variables.
func (f *ForAll) IsLinear(x poly.Var) bool { return slices.Contains(f.Linear, x) }

// Indeterminates lists those of the polynomial and its domain, without the linear ones.
func (f *ForAll) Indeterminates() []poly.Var {
	all := slices.Concat(f.Polys(), f.Domain.Inequalities(), f.Domain.Equalities())
	return slices.DeleteFunc(poly.Vars(all...), func(x poly.Var) bool { return x.IsDecision() || f.IsLinear(x) || x.Sort() == poly.ImaginarySort })
}

// Degree is that of P, without the linear variables.
func (f *ForAll) Degree() int {
	if len(f.Linear) > 0 {
		return max(f.P.Degree()-2, 0)
	}
	return f.P.Degree()
}

// Star reports whether f has complex numbers, angles or operators.
func (f *ForAll) Star() bool {
	return !f.P.IsReal() || slices.ContainsFunc(f.Domain, func(c poly.Condition) bool { return !c.Left.IsReal() || !c.Right.IsReal() })
}

// LeastOrder is the lowest that covers the polynomial and its domain. Chosen words may cover the polynomial.
func (f *ForAll) LeastOrder() int {
	own := (f.Degree() + 1) / 2
	if f.Words != nil {
		own = 1
	} else if f.Linear == nil {
		own = algebra.Order(f.P)
	}
	return max(own, algebra.Order(f.Weights()...))
}

// RelaxationOrder gives the order of the certificate. Unless it is given, it is the least
// one, except between two linear bounds on a single variable. There a polynomial of
// even degree needs the weight (x - a)(b - x), which the next order reaches.
func (f *ForAll) RelaxationOrder() int {
	if f.Order > 0 {
		return f.Order
	}
	least := f.LeastOrder()
	interval := len(f.Domain) > 1 && !f.Star() && f.Domain.Degree() <= 1 && len(f.Domain.Equalities()) == 0 && len(f.Indeterminates()) == 1
	if interval && !f.Products && f.Degree() == 2*least {
		return least + 1
	}
	return least
}

// Text writes the statement, its variables and its domain.
func (f *ForAll) Text(s poly.Style) string {
	text := f.Statement.Text(s)
	vars := f.Indeterminates()
	if f.Star() {
		vars = poly.Free(poly.AsPolys(vars)...)
	}
	if vars := poly.AsPolys(vars); len(vars) > 0 {
		text += Choose(s, " for all ", ` \quad \forall\, `) + List(vars, 6, s)
	}
	if len(f.Domain) > 0 {
		var relations []Writable
		for _, c := range f.Scalars() {
			relations = append(relations, poly.NewRelation(c))
		}
		for _, m := range f.Matrices {
			relations = append(relations, Claim{m.Matrix, Semidefinite})
		}
		text += Choose(s, " with ", ` \text{ with } `) + List(relations, 4, s)
	}
	return text
}

// FreshVariables gives n indeterminates, numbered after a prefix, which is repeated if one of those
// names is taken.
func FreshVariables(letter string, n int, taken []poly.Var) []poly.Var {
	for prefix := letter; ; prefix += letter {
		vars := make([]poly.Var, n)
		for i := range vars {
			vars[i] = poly.Indeterminate(prefix + strconv.Itoa(i)).Indeterminates()[0]
		}
		if !slices.ContainsFunc(vars, func(v poly.Var) bool { return slices.Contains(taken, v) }) {
			return vars
		}
	}
}
