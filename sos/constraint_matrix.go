package sos

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/gram"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/report"
)

// PSD asks that the symmetric matrix m be positive semidefinite. If m has
// indeterminates it must be an SOS matrix: yᵀm(x)y must have a certificate. It
// takes the options of [NewConstraint].
func PSD(m poly.Matrix, opts ...Option) (Constraint, error) {
	return newMatrixConstraint(m, problem.Claim{Subject: cloneMatrix(m), Property: problem.Semidefinite}, opts)
}

// Convex asks that p be SOS-convex: its Hessian, with respect to all its
// indeterminates, must be an SOS matrix. It takes the options of [NewConstraint].
func Convex(p poly.Poly, opts ...Option) (Constraint, error) {
	p, err := polynomial(p)
	if err != nil {
		return Constraint{}, err
	}
	if !p.IsReal() {
		return Constraint{}, errors.New("convex takes real variables only: write z as x + 1i*y")
	}
	hessian, err := p.Hessian(poly.AsPolys(p.Indeterminates()))
	if err != nil {
		return Constraint{}, err
	}
	s, err := constraintSettings(opts)
	if err != nil {
		return Constraint{}, err
	}
	f := matrixForAll(hessian, problem.Claim{Subject: p, Property: "convex"}, s)
	return Constraint{[]*part{{condition: f, settings: s}}}, checkForAll(f, s)
}

// Copositive asks that the symmetric matrix m be the sum of a matrix that meets
// [PSD] and one with nonnegative entries. That implies yᵀmy ≥ 0 for all y ≥ 0, and
// for constant matrices of side up to 4 it is the same. It takes the options of
// [NewConstraint].
func Copositive(m poly.Matrix, opts ...Option) (Constraint, error) {
	c, err := newMatrixConstraint(m, problem.Claim{Subject: cloneMatrix(m), Property: "copositive"}, opts)
	if err != nil {
		return Constraint{}, err
	}
	if p := c.parts[0]; p.matrix != nil {
		p.subtractNumbers()
	} else {
		err = p.subtractPolynomials()
	}
	return c, err
}

func cloneMatrix(m poly.Matrix) poly.Matrix {
	out := make(poly.Matrix, len(m))
	for i := range m {
		out[i] = slices.Clone(m[i])
	}
	return out
}

func newMatrixConstraint(m poly.Matrix, statement problem.Claim, opts []Option) (Constraint, error) {
	if slices.ContainsFunc(slices.Concat(m...), func(p poly.Poly) bool { return p.HasSort(poly.ImaginarySort) && p.Degree() == 0 }) {
		return Constraint{}, errors.New("the matrix has complex entries: a Hermitian A + iB is semidefinite if the real [A, -B; B, A] is")
	}
	m, err := m.Map(poly.Poly.Approximate)
	if err = cmp.Or(err, problem.CheckSymmetric(m), noSymbols(slices.Concat(m...)...)); err != nil {
		return Constraint{}, err
	}
	s, err := constraintSettings(opts)
	if err != nil {
		return Constraint{}, err
	}
	var triangle []poly.Poly
	for j := range m {
		triangle = append(triangle, m[j][:j+1]...)
	}
	if s.has(optionOn) || slices.ContainsFunc(triangle, func(p poly.Poly) bool { return p.Degree() > 0 }) {
		f := matrixForAll(m, statement, s)
		if len(opts) == 0 && f.Star() { // it may yet serve as a domain, and a program checks it again
			return Constraint{[]*part{{condition: f}}}, nil
		}
		return Constraint{[]*part{{condition: f, settings: s}}}, checkForAll(f, s)
	}
	if s.cone == SAGE {
		return Constraint{}, errSAGEMatrix
	}
	c := &constantMatrix{statement: statement, side: len(m), triangle: triangle}
	p := &part{condition: &problem.Membership{Statement: statement, Exprs: triangle}, settings: s, matrix: c}
	return Constraint{[]*part{p}}, s.only("a matrix without indeterminates", optionCone)
}

var errSAGEMatrix = errors.New("cone(SAGE) does not apply to a matrix")

// matrixForAll gives the condition yᵀm(x)y ≥ 0.
func matrixForAll(m poly.Matrix, statement problem.Claim, s settings) *problem.ForAll {
	entries := slices.Concat(m...)
	f := problem.ForAll{Statement: statement, Rounded: problem.Rounded(entries...)}.On(s.domain, s.shape())
	f.Linear = problem.FreshVariables("e", len(m), poly.Vars(slices.Concat(entries, s.domain.Polys())...))
	for i, yi := range f.Linear {
		for j, yj := range f.Linear {
			f.P = f.P.Add(m[i][j].Rational().Mul(yi.Pow(1).Mul(yj.Pow(1)).Poly()))
		}
	}
	return f
}

// subtractPolynomials takes an unknown nonnegative polynomial from each entry off the diagonal.
func (p *part) subtractPolynomials() error {
	f := p.condition.(*problem.ForAll)
	degree := f.Degree()
	if len(f.Domain) > 0 {
		degree = 2 * f.RelaxationOrder()
	}
	monomials, err := poly.Monomials(poly.AsPolys(f.Indeterminates()), 0, degree)
	for j, yj := range f.Linear {
		for i := 0; i < j && err == nil; i++ {
			var n poly.Poly
			n, err = poly.Unknown("n", monomials)
			f.P, p.own = f.P.Sub(poly.Product(n, f.Linear[i].Poly(), yj.Poly())), p.own+len(monomials)
			p.helpers = append(p.helpers, &part{condition: problem.NewForAll(poly.Condition{Left: n, Op: poly.GE}, f.Domain, f.Shape), settings: p.settings})
		}
	}
	return err
}

// subtractNumbers takes a nonnegative variable from each entry off the diagonal.
func (p *part) subtractNumbers() {
	for j := range p.matrix.side {
		for i := range j {
			n := poly.Decision(fmt.Sprintf("n[%d,%d]", i, j))
			p.matrix.slack, p.own = append(p.matrix.slack, n), p.own+1
			p.helpers = append(p.helpers, &part{condition: &problem.Comparison{Condition: poly.Condition{Left: n, Op: poly.GE}}})
		}
		p.matrix.slack = append(p.matrix.slack, poly.Poly{})
	}
}

// A constantMatrix is one without indeterminates that is to lie in a cone.
type constantMatrix struct {
	statement problem.Claim
	side      int
	triangle  []poly.Poly
	// slack has a nonnegative variable for each entry off the diagonal of a
	// copositive matrix, and zeros on it. The rest of the matrix is in the cone.
	slack []poly.Poly
}

// inCone gives the triangle of the matrix that must lie in the cone.
func (m *constantMatrix) inCone() []poly.Poly {
	rest := slices.Clone(m.triangle)
	for k, n := range m.slack {
		rest[k] = rest[k].Sub(n)
	}
	return rest
}

// condition is a linear matrix inequality for SOS, and for a narrower cone a quadratic form.
func (m *constantMatrix) condition(cone Cone) (problem.Condition, error) {
	triangle := m.inCone()
	if k := slices.IndexFunc(triangle, func(p poly.Poly) bool { return p.DecisionDegree() > 1 }); k >= 0 {
		return nil, fmt.Errorf("%s: the entry %s has a product of unknowns, and a matrix inequality must be affine",
			m.statement.Text(problem.Brief), m.triangle[k].Text(problem.Brief))
	}
	if cone == SOS {
		return &problem.Membership{Statement: m.statement, Set: moi.PositiveSemidefiniteConeTriangle{Side: m.side}, Exprs: triangle}, nil
	}
	whole := make(poly.Matrix, m.side)
	for i := range whole {
		for j := range whole {
			whole[i] = append(whole[i], triangle[moi.TriangleIndex(i, j)])
		}
	}
	return matrixForAll(whole, m.statement, settings{cone: cone}), nil
}

// labels gives e0, e1 and so on.
func (m *constantMatrix) labels() (labels []poly.Monomial) {
	for _, e := range problem.FreshVariables("e", m.side, nil) {
		labels = append(labels, e.Pow(1))
	}
	return labels
}

// gram labels some values of the entries.
func (m *constantMatrix) gram(triangle []float64) Gram {
	return newGram(report.Plain(m.labels(), gram.Unpack(m.side, triangle)))
}
