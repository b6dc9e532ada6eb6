package relax

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/cost"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/gram"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// A Certificate is the Gram parametrisation of a for-all condition,
//
//	Target = Σ weight·bᵀQb + Σ λ·equality,
//
// after a change of variables and in the basis of an algebra.
type Certificate struct {
	Source  *problem.ForAll
	Change  scale.Change
	Algebra algebra.Algebra
	Target  poly.Poly
	// Weights has the inequalities of the domain, and then their products.
	Weights, Equalities []Weight
	Plan                *basis.Plan
	Reduction           *Reduction // nil without a group
	// Hermitian says that each block of the map has the basis of the plan, and then i times that.
	Hermitian bool

	// The rest is set by [Certificate.Multiply]. Spans has, for each block of the plan, the
	// range of the map's blocks that stand for it.
	Map   *gram.Map
	Spans [][2]int
	Form  problem.Form
	// Divisor divides the identity in the program.
	Divisor float64

	supports           basis.Problem
	cofactors          [][]basis.Cofactors
	coefs              []poly.Poly // of the first rows
	index              moi.ConstraintIndex
	firstRow, firstVar int
}

// A Weight is a polynomial of a domain. After the change of variables it is Unit·Scaled.
type Weight struct {
	Given, Scaled poly.Poly
	Unit          float64
	Factors       []int // the inequalities whose product it is
	// A matrix has a marker for each row, and is 1 as a polynomial.
	Matrix    poly.Matrix
	Markers   []poly.Var
	expressed []poly.Poly
}

// withBasis settles an open choice of basis. On [-1, 1], xⁿ is within 2¹⁻ⁿ of a polynomial
// of lower degree, so powers of a high degree cost a solver most of its digits.
func withBasis(f *problem.ForAll) *problem.ForAll {
	const highDegree = 24
	if f.Basis != problem.AnyBasis {
		return f
	}
	chosen := *f
	chosen.Basis = problem.Monomial
	high := f.Degree() >= highDegree && slices.ContainsFunc(algebra.Support(f.P), func(m poly.Monomial) bool {
		return slices.ContainsFunc(m.Factors(), func(x poly.Factor) bool { return x.Exp >= highDegree })
	})
	if high && !f.Star() && f.Cone == problem.SOS && scale.Enclose(f.Domain).Bounds(f.Indeterminates()) {
		chosen.Basis = problem.Chebyshev
	}
	return &chosen
}

// Parametrise chooses the bases and the multipliers of a certificate for f, from the supports
// alone. If rewrite is set, equalities may reduce the monomials in place of multipliers.
func Parametrise(ctx context.Context, f *problem.ForAll, change scale.Change, rewrite bool) (_ *Certificate, err error) {
	c := &Certificate{Source: f, Change: change, Plan: &basis.Plan{}}
	if f.Basis == problem.Chebyshev {
		c.Algebra.Chebyshev = map[poly.Var]bool{}
		for _, x := range f.Indeterminates() {
			c.Algebra.Chebyshev[x] = true
		}
	}
	if c.Target, err = c.Express(ctx, f.P); err != nil {
		return nil, err
	}
	if c.Weights, c.Equalities, err = weights(f, 2*f.RelaxationOrder(), func(p poly.Poly) (poly.Poly, error) { return c.Express(ctx, p) }); err != nil {
		return nil, err
	}
	if err := c.addMatrices(ctx); err != nil {
		return nil, err
	}
	defer c.spreadOverRows()
	if f.Star() {
		c.Algebra.Star, c.Algebra.Tracial = true, f.P.HasSort(poly.TraceSort)
		return c, c.planStar(ctx)
	}
	if rewrite {
		c.chooseQuotient(ctx)
	}
	if f.Identity && len(c.Equalities) == 0 || f.Linear != nil && len(f.Linear) == 0 {
		return c, nil
	}
	c.supports = c.basisProblem()
	if c.Plan, err = basis.Choose(ctx, c.supports); errors.As(err, new(*basis.TooLargeError)) {
		return nil, tooLarge(f.Shape, err)
	} else if err != nil {
		return nil, err
	}
	if f.Identity {
		c.Plan.Blocks, c.Plan.Stages = nil, nil
	}
	if f.Cone == problem.SOS && f.Dense() && rewrite && f.Group() == nil {
		c.dropRedundant()
	}
	return c, nil
}

// Express writes p in the variables and the basis of the certificate.
func (c *Certificate) Express(ctx context.Context, p poly.Poly) (poly.Poly, error) {
	changed, err := c.Change.Apply(ctx, p.Rational())
	if err != nil {
		return poly.Poly{}, err
	}
	changed = c.Algebra.FromPowers(changed)
	return changed, errors.Join(changed.Err(), InRange(changed, p))
}

// InRange is nil if float64 can hold the coefficients of p, which stands for the given polynomial.
func InRange(p, given poly.Poly) error {
	for _, t := range p.Terms() {
		if size := math.Abs(t.Coef.Float()); !(size < math.MaxFloat64 && 1/size < math.MaxFloat64) {
			return fmt.Errorf("a coefficient of %s is beyond the range of floating point", given.Text(problem.Brief))
		}
	}
	return nil
}

// weights gives the inequalities of a domain, then any products of them up to a degree, and
// its equalities.
func weights(f *problem.ForAll, degree int, express func(poly.Poly) (poly.Poly, error)) (gs, hs []Weight, err error) {
	const mostProducts = 5000
	for _, c := range f.Scalars() {
		if w := (Weight{Given: c.Poly(), Scaled: problem.Slack(c)}); c.Op == poly.EQ {
			hs = append(hs, w)
		} else {
			w.Factors = []int{len(gs)}
			gs = append(gs, w)
		}
	}
	for k, n := 0, len(gs); k < len(gs) && f.Products && (f.EnoughWeights == 0 || 1+len(gs) < f.EnoughWeights); k++ {
		for i := slices.Max(gs[k].Factors) + 1; i < n; i++ {
			if gs[k].Scaled.Degree()+gs[i].Scaled.Degree() > degree {
				continue
			}
			if len(gs) >= n+mostProducts {
				return nil, nil, fmt.Errorf("%w: products() of %d inequalities has more than %d multipliers; lower the order or leave it out",
					poly.ErrTooLarge, n, mostProducts)
			}
			gs = append(gs, Weight{Given: gs[k].Given.Mul(gs[i].Given), Scaled: gs[k].Scaled.Mul(gs[i].Scaled), Factors: append(slices.Clip(gs[k].Factors), i)})
		}
	}
	for _, list := range [][]Weight{gs, hs} {
		for k, w := range list {
			if w.Scaled, err = express(w.Scaled); err != nil {
				return nil, nil, err
			}
			list[k].Unit = scale.PowerOfTwo(algebra.Norm(w.Scaled))
			list[k].Scaled = w.Scaled.Scale(scale.Exactly(1 / list[k].Unit))
		}
	}
	return gs, hs, nil
}

// chooseQuotient takes the binomial equalities. If that leaves others, it tries a Gröbner basis of them all.
func (c *Certificate) chooseQuotient(ctx context.Context) {
	var hs []poly.Poly
	univariate := true // a rule in several variables could rewrite a monomial out of its clique
	for _, h := range c.Equalities {
		if !c.rewrites(h.Scaled) {
			h.Scaled = poly.Poly{}
		}
		hs, univariate = append(hs, h.Scaled), univariate && (h.Scaled.Len() > 2 || len(h.Scaled.Indeterminates()) < 2)
	}
	f := c.Source
	if f.Basis == problem.Chebyshev || f.Term || f.Correlative && !univariate {
		return
	}
	c.Algebra.Quotient = algebra.NewQuotient(hs)
	left, exact := false, true
	for k, h := range c.Equalities {
		left, exact = left || !c.Algebra.Quotient.Has(k), exact && !problem.Rounded(h.Given)
	}
	if left && exact && f.Dense() && f.Group() == nil { // a group would not permute the normal monomials
		c.Algebra.Quotient = cmp.Or(algebra.NewGroebnerQuotient(ctx, hs, 2*f.RelaxationOrder()), c.Algebra.Quotient)
	}
}

func (c *Certificate) basisProblem() basis.Problem {
	f := c.Source
	p := basis.Problem{
		Order: f.RelaxationOrder(), Linear: f.Linear, Full: f.Basis == problem.Chebyshev,
		Correlative: f.Correlative, Term: f.Term, MaxSide: cost.LargestSide(),
		Steps: f.Steps, Extension: basis.Extension(f.Extension),
	}
	for _, g := range c.Target.Collect() { // before any rewriting, which could lower the degree
		p.Support = append(p.Support, g.Monomial)
	}
	for _, g := range c.Weights {
		w := g.support()
		if p.Full {
			w.Signs = nil
		}
		p.Inequalities = append(p.Inequalities, w)
	}
	for k, h := range c.Equalities {
		p.Equalities = append(p.Equalities, algebra.Support(h.Scaled))
		if c.Algebra.Quotient.Has(k) {
			p.Rules = append(p.Rules, k)
		}
	}
	if f.Cone == problem.SOS {
		p.Leading = c.Algebra.Quotient.Leads()
	}
	return p
}

// Weight gives the polynomial that multiplies the blocks of an index.
func (c *Certificate) Weight(w int) Weight {
	if w == basis.Main {
		return Weight{Given: poly.Int(1), Scaled: poly.Int(1), Unit: 1}
	}
	return c.Weights[w]
}

// tooLarge adds to cause what the user could try.
func tooLarge(s problem.Shape, cause error) error {
	advice := "a lower order"
	if s.Cone == problem.SOS {
		advice += ", or cone(SDSOS) or cone(DSOS)"
	}
	if s.Dense() {
		advice = "sparsity(Correlative), sparsity(Term) or sparsity(Combined), " + advice
	} else if s.Correlative != s.Term {
		advice = "sparsity(Combined), " + advice
	}
	return fmt.Errorf("%w: %w. Try %s", poly.ErrTooLarge, cause, advice)
}
