package sos

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/ring"
)

// PSD asks that the symmetric matrix m be positive semidefinite. If m has
// indeterminates it must be an SOS matrix: yᵀm(x)y must have a certificate. It
// takes the options of [NewConstraint].
func PSD(m poly.Matrix, opts ...Option) (Constraint, error) {
	return newMatrixConstraint(m, claim{cloneMatrix(m), "positive semidefinite"}, opts)
}

// Convex asks that p be SOS-convex: its Hessian, with respect to all its
// indeterminates, must be an SOS matrix. It takes the options of [NewConstraint].
func Convex(p poly.Poly, opts ...Option) (Constraint, error) {
	hessian, err := p.Hessian(poly.AsPolys(p.Indeterminates()))
	if err != nil {
		return Constraint{}, err
	}
	s, err := parseOptions("a constraint; give it to optimize", certificateOptions, opts)
	if err != nil {
		return Constraint{}, err
	}
	f := newMatrixForAll(hessian, claim{p, "convex"}, s)
	return Constraint{[]condition{f}}, f.check()
}

// Copositive asks that the symmetric matrix m be the sum of a matrix that meets
// [PSD] and one with nonnegative entries. That implies yᵀmy ≥ 0 for all y ≥ 0, and
// for constant matrices of side up to 4 it is the same. It takes the options of
// [NewConstraint].
func Copositive(m poly.Matrix, opts ...Option) (Constraint, error) {
	c, err := newMatrixConstraint(m, claim{cloneMatrix(m), "copositive"}, opts)
	if err != nil {
		return Constraint{}, err
	}
	switch part := c.parts[0].(type) {
	case *matrixInequality:
		part.subtractNonnegatives()
	case *forAll:
		err = part.subtractNonnegatives()
	}
	return c, err
}

// A claim is a statement such as "p is convex".
type claim struct {
	subject  writable
	property string
}

func (c claim) Text(s poly.Style) string {
	subject := c.subject.Text(s)
	if m, isMatrix := c.subject.(poly.Matrix); isMatrix && s.Notation != poly.LaTeX {
		rows := make([]string, min(len(m), briefStyle.MaxSide))
		for i := range rows {
			rows[i] = list(m[i], len(rows), s)
		}
		if len(rows) < len(m) {
			rows = append(rows, "...")
		}
		subject = "[" + strings.Join(rows, "; ") + "]"
	}
	return fmt.Sprintf(choose(s, "%s is %s", `%s \text{ is %s}`), subject, c.property)
}

func cloneMatrix(m poly.Matrix) poly.Matrix {
	out := make(poly.Matrix, len(m))
	for i := range m {
		out[i] = slices.Clone(m[i])
	}
	return out
}

func newMatrixConstraint(m poly.Matrix, statement claim, opts []Option) (Constraint, error) {
	if err := checkSymmetric(m); err != nil {
		return Constraint{}, err
	}
	s, err := parseOptions("a constraint; give it to optimize", certificateOptions, opts)
	if err != nil {
		return Constraint{}, err
	}
	var triangle []poly.Poly
	for j := range m {
		triangle = append(triangle, m[j][:j+1]...)
	}
	if s.has(optionOn) || slices.ContainsFunc(triangle, func(p poly.Poly) bool { return p.Degree() > 0 }) {
		f := newMatrixForAll(m, statement, s)
		return Constraint{[]condition{f}}, f.check()
	}
	if s.cone == SAGE {
		return Constraint{}, fmt.Errorf("cone(SAGE) does not apply to a matrix")
	}
	c := &matrixInequality{statement: statement, side: len(m), triangle: triangle, cone: s.cone}
	return Constraint{[]condition{c}}, s.only("a matrix without indeterminates", optionCone)
}

// checkSymmetric allows inexact entries to differ by rounding, as AᵀP + PA does.
func checkSymmetric(m poly.Matrix) error {
	const rounding = 1e-12
	if err := m.Err(); err != nil {
		return err
	}
	if rows, cols := m.Dims(); rows != cols {
		return fmt.Errorf("the matrix is %d by %d, and must be square", rows, cols)
	}
	size := math.NaN()
	for i := range m {
		for j := range i {
			difference := m[i][j].Sub(m[j][i])
			if difference.IsZero() {
				continue
			}
			if math.IsNaN(size) {
				size = 0
				for _, p := range slices.Concat(m...) {
					size = max(size, ring.FromPoly(p).Norm())
				}
			}
			if difference.Exact() || ring.FromPoly(difference).Norm() > rounding*size {
				return fmt.Errorf("the matrix is not symmetric: entry (%d, %d) is %s but entry (%d, %d) is %s",
					j, i, m[j][i].Text(briefStyle), i, j, m[i][j].Text(briefStyle))
			}
		}
	}
	return nil
}

// newMatrixForAll gives the condition yᵀm(x)y ≥ 0.
func newMatrixForAll(m poly.Matrix, statement claim, s settings) *forAll {
	taken := poly.Vars(slices.Concat(slices.Concat(m...), s.inequalities(), s.equalities())...)
	f := &forAll{statement: statement, linear: freshVariables(len(m), taken), settings: s}
	for j, yj := range f.linear {
		for i, yi := range f.linear[:j] {
			f.entries = append(f.entries, entry{m[i][j].Add(m[j][i]), yi.Pow(1).Mul(yj.Pow(1))})
		}
		f.entries = append(f.entries, entry{m[j][j], yj.Pow(2)})
	}
	return f
}

// freshVariables gives n indeterminates e0, e1 and so on, under a longer prefix
// if one of those names is taken.
func freshVariables(n int, taken []poly.Var) []poly.Var {
	for prefix := "e"; ; prefix += "e" {
		vars := make([]poly.Var, n)
		for i := range vars {
			vars[i] = poly.Indeterminate(prefix + strconv.Itoa(i)).Indeterminates()[0]
		}
		if !slices.ContainsFunc(vars, func(v poly.Var) bool { return slices.Contains(taken, v) }) {
			return vars
		}
	}
}

// subtractNonnegatives takes an unknown nonnegative polynomial from each entry off
// the diagonal.
func (f *forAll) subtractNonnegatives() error {
	degree := f.degree()
	if len(f.settings.domain) > 0 {
		degree = 2 * f.order()
	}
	monomials, err := poly.Monomials(poly.AsPolys(f.indeterminates()), 0, degree)
	if err != nil {
		return err
	}
	for k, e := range f.entries {
		if len(e.times.Factors()) == 1 {
			continue
		}
		part, err := poly.Unknown("n", monomials)
		if err != nil {
			return err
		}
		f.entries[k].p = e.p.Sub(part)
		f.helpers = append(f.helpers, &forAll{statement: part.GE(poly.Poly{}), entries: []entry{{p: part}}, settings: f.settings})
	}
	return nil
}

// A matrixInequality puts a matrix without indeterminates in a cone.
type matrixInequality struct {
	statement claim
	side      int
	triangle  []poly.Poly
	cone      Cone
	// slack has a nonnegative variable for each entry off the diagonal of a
	// copositive matrix, and zeros on it. The rest of the matrix is in the cone.
	slack []poly.Poly
}

func (m *matrixInequality) subtractNonnegatives() {
	for j := range m.side {
		for i := range j {
			m.slack = append(m.slack, poly.Decision(fmt.Sprintf("n[%d,%d]", i, j)))
		}
		m.slack = append(m.slack, poly.Poly{})
	}
}

func (m *matrixInequality) Text(s poly.Style) string { return m.statement.Text(s) }
func (m *matrixInequality) polys() []poly.Poly       { return slices.Concat(m.triangle, m.slack) }

// inCone gives the triangle of the matrix that must lie in the cone.
func (m *matrixInequality) inCone() []poly.Poly {
	rest := slices.Clone(m.triangle)
	for k, n := range m.slack {
		rest[k] = rest[k].Sub(n)
	}
	return rest
}

func (m *matrixInequality) add(_ context.Context, b *builder) (placed, error) {
	for _, n := range m.slack {
		if !n.IsZero() {
			if _, err := b.place(m, b.function(n, 1), moi.GreaterThan{}, 1); err != nil {
				return nil, err
			}
		}
	}
	for _, p := range m.triangle {
		if p.DecisionDegree() > 1 {
			return nil, fmt.Errorf("%s: the entry %s has a product of unknowns, and a matrix inequality must be affine",
				m.Text(briefStyle), p.Text(briefStyle))
		}
	}
	f, err := b.vector(m.inCone())
	if err != nil {
		return nil, err
	}
	r, err := b.place(m, f, matrixCone(m.cone, m.side), 1)
	return placedMatrix{r, m}, err
}

type placedMatrix struct {
	row
	source *matrixInequality
}
