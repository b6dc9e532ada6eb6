package sos

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/star"
)

// A Constraint is something that a solution must meet. It is an immutable value
// with an identity: a [Result] knows the constraints that it was given, and one
// that is given twice counts once.
type Constraint struct {
	parts []*part
}

// A part is one indivisible demand, with the options that it was given. Its pointer is its
// identity.
type part struct {
	condition problem.Condition
	settings  settings
	// matrix is set for a matrix inequality without indeterminates, whose condition depends on
	// its cone.
	matrix *constantMatrix
	// helpers are demands on the decision variables that this one made itself, and own counts those.
	helpers []*part
	own     int
}

func (p *part) Text(s poly.Style) string { return p.condition.Text(s) }

// NewConstraint asks that rel hold. If it has indeterminates, it must hold for all
// their values, and must be affine in the decision variables; an equation is then
// an identity. Otherwise it is an ordinary constraint, of any degree.
//
// It takes [On], [Order], [WithCone], [Products], [WithBasis], [WithForm],
// [WithSparsity] and [Level].
func NewConstraint(rel poly.Relation, opts ...Option) (Constraint, error) {
	if err := rel.Err(); err != nil {
		return Constraint{}, err
	}
	s, err := constraintSettings(opts)
	if err != nil {
		return Constraint{}, err
	}
	if err := closed(rel.Conditions()...); err != nil {
		return Constraint{}, err
	}
	var conditions []poly.Condition
	for _, given := range rounded(rel.Conditions()...) {
		parts, err := star.Conditions(given)
		conditions = append(conditions, parts...)
		if err != nil {
			return Constraint{}, err
		}
	}
	if len(conditions) == 0 {
		return Constraint{}, errors.New("the relation is empty")
	}
	quantified := func(c poly.Condition) bool { return c.Left.Degree()+c.Right.Degree() > 0 }
	forAll := s.has(optionOn) || slices.ContainsFunc(conditions, quantified)
	var c Constraint
	for _, condition := range conditions {
		var added []*part
		if forAll {
			added, err = forAllParts(condition, s)
		} else {
			added, err = []*part{{condition: &problem.Comparison{Condition: condition}}}, s.only("a constraint without indeterminates", 0)
		}
		if err != nil {
			return Constraint{}, err
		}
		c.parts = append(c.parts, added...)
	}
	return c, nil
}

// forAllParts gives those of a relation that has indeterminates. On a domain with inequalities,
// an equation is two inequalities.
func forAllParts(c poly.Condition, s settings) (parts []*part, _ error) {
	ops := []poly.Op{c.Op}
	if c.Op == poly.EQ && len(s.domain.Inequalities()) > 0 {
		ops = []poly.Op{poly.GE, poly.LE}
	}
	for _, c.Op = range ops {
		f := problem.NewForAll(c, s.domain, s.shape())
		if err := checkForAll(f, s); err != nil {
			return nil, err
		}
		parts = append(parts, &part{condition: f, settings: s})
	}
	return parts, nil
}

// accepted gives the options that have a meaning for a for-all condition.
func accepted(identity bool, s settings) optionKind {
	switch {
	case !identity:
		return certificateOptions
	case s.has(optionOn):
		return optionOn | optionOrder | optionBasis
	}
	return optionBasis
}

// checkForAll refuses what no certificate can be sought for.
func checkForAll(f *problem.ForAll, s settings) error {
	if err := cmp.Or(affineInUnknowns(f.P), s.only("an identity", accepted(f.Identity, s)|solveOptions)); err != nil {
		return err
	}
	if least := f.LeastOrder(); s.has(optionOrder) && s.order < least {
		return fmt.Errorf("order(%d) allows degree %d, but this constraint needs at least order(%d)", s.order, 2*s.order, least)
	}
	if s.cone == SAGE && f.Linear != nil {
		return errSAGEMatrix
	}
	if f.Star() {
		return cmp.Or(s.only("complex variables, angles or operators", ^realOptions), star.Check(f))
	}
	return s.only("real variables", ^optionWords)
}

// affineInUnknowns names a product of decision variables in p, if there is one.
func affineInUnknowns(p poly.Poly) error {
	if err := p.Err(); err != nil || p.DecisionDegree() <= 1 {
		return err
	}
	terms := p.Terms()
	i := slices.IndexFunc(terms, func(t poly.Term) bool {
		_, unknowns := t.Monomial.Split()
		return unknowns.Degree() > 1
	})
	_, product := terms[i].Monomial.Split()
	return fmt.Errorf("the constraint is not affine in %s: it has the product of unknowns %s. "+
		"A constraint that holds for all values of its indeterminates must be affine in the decision variables; fix one factor and solve for the other",
		problem.List(poly.AsPolys(product.Poly().Decisions()), 4, problem.Brief), product)
}

// NewSignomialConstraint asks that rel hold for all values of its indeterminates,
// by a SAGE certificate. It must be affine in the decision variables.
//
// It takes [Level]. At level ℓ the difference of the sides is first multiplied by
// the ℓth power of the sum of 1 and its exponentials.
func NewSignomialConstraint(rel poly.SignomialRelation, opts ...Option) (Constraint, error) {
	s, err := parseOptions("a signomial", optionCone|optionLevel, opts)
	if err = cmp.Or(err, s.checkSignomial()); err != nil {
		return Constraint{}, err
	}
	f, err := rel.Left.Sub(rel.Right)
	for _, t := range f.Terms() {
		err = cmp.Or(err, affineInUnknowns(t.Coef))
	}
	if err != nil {
		return Constraint{}, err
	}
	return Constraint{[]*part{{condition: &problem.Signomial{Statement: rel, F: f, Level: s.level}, settings: s}}}, nil
}

func (s settings) checkSignomial() error {
	if s.has(optionCone) && s.cone != SAGE {
		return fmt.Errorf("cone(%s) does not apply to a signomial, whose certificate is always SAGE", s.cone)
	}
	return nil
}

// In asks that the expressions, which have no indeterminates, lie in a set. They
// may be affine or quadratic. Those of a second-order cone may have indeterminates, for [OnSet].
func In(set moi.Set, exprs ...poly.Poly) (Constraint, error) {
	if set == nil {
		return Constraint{}, errors.New("the set is nil")
	}
	if len(exprs) != set.Dimension() {
		return Constraint{}, fmt.Errorf("%s needs %s, not %d", set.Kind(), problem.Counted(set.Dimension(), "expression"), len(exprs))
	}
	_, isCone := set.(moi.SecondOrderCone)
	for _, e := range exprs {
		if err := checkMember(set, e); err != nil && (!isCone || e.Err() != nil) { // it may yet serve as a domain
			return Constraint{}, err
		}
	}
	exprs, err := polynomials(exprs)
	if err != nil {
		return Constraint{}, err
	}
	m := &problem.Membership{Set: set, Exprs: exprs}
	m.Statement = membership{m}
	return Constraint{[]*part{{condition: m}}}, nil
}

func checkMember(set moi.Set, e poly.Poly) error {
	return noIndeterminates(e, "a member of "+string(set.Kind()))
}

type membership struct{ *problem.Membership }

func (m membership) Text(s poly.Style) string {
	exprs := problem.List(m.Exprs, 8, s)
	if len(m.Exprs) != 1 {
		exprs = "(" + exprs + ")"
	}
	return fmt.Sprintf(choose(s, "%s in %s", `%s \in \texttt{%s}`), exprs, m.Set.Kind())
}

// Integer asks that each of the decision variables be a whole number.
func Integer(vars ...poly.Poly) (Constraint, error) { return eachIn(moi.Integer{}, vars) }

// Binary asks that each of the decision variables be 0 or 1.
func Binary(vars ...poly.Poly) (Constraint, error) { return eachIn(moi.ZeroOne{}, vars) }

func eachIn(set moi.Set, vars []poly.Poly) (Constraint, error) {
	if len(vars) == 0 {
		return Constraint{}, errors.New("no variable is given")
	}
	var all Constraint
	for _, v := range vars {
		c, err := In(set, v)
		if err != nil {
			return Constraint{}, err
		}
		all.parts = append(all.parts, c.parts...)
	}
	return all, nil
}

func noIndeterminates(p poly.Poly, role string) error {
	if err := p.Err(); err != nil {
		return err
	}
	if p.HasSort(poly.ImaginarySort) && p.Degree() == 0 {
		return fmt.Errorf("%s must be real, and %s is not", role, p.Text(problem.Brief))
	}
	if free := p.Indeterminates(); len(free) > 0 {
		return fmt.Errorf("%s cannot contain the indeterminate %s: only decision variables, made by variable, have values", role, free[0])
	}
	return nil
}

// Parts gives a constraint for each link of a chain such as -1 <= p <= 1, from
// left to right. A [Result] that knows c knows its parts.
func (c Constraint) Parts() []Constraint {
	parts := make([]Constraint, len(c.parts))
	for i := range parts {
		parts[i] = Constraint{c.parts[i : i+1]}
	}
	return parts
}

// String gives the constraint as text, abridged if it is long.
func (c Constraint) String() string { return c.Text(plainStyle) }

// LaTeX gives the constraint for mathematics mode, abridged if it is long.
func (c Constraint) LaTeX() string { return c.Text(latexStyle) }

// Text writes the constraint in a style.
func (c Constraint) Text(s poly.Style) string {
	const most = 6
	var texts []string
	for _, part := range c.parts[:min(len(c.parts), most)] {
		texts = append(texts, part.Text(s))
	}
	if more := len(c.parts) - most; more > 0 {
		texts = append(texts, fmt.Sprintf(choose(s, "%d more", `%d \text{ more}`), more))
	}
	return strings.Join(texts, choose(s, " and ", ` \quad\text{and}\quad `))
}

// An Objective is a function of the decision variables to minimise or maximise.
// The zero value asks only for a feasible point.
type Objective struct {
	sense moi.Sense
	f     poly.Poly
}

// Minimize asks for the least value of f.
func Minimize(f poly.Poly) Objective { return Objective{moi.Minimize, f.Approximate()} }

// Maximize asks for the greatest value of f.
func Maximize(f poly.Poly) Objective { return Objective{moi.Maximize, f.Approximate()} }

// String gives the objective as text, abridged if it is long.
func (o Objective) String() string {
	switch o.sense {
	case moi.Minimize:
		return "minimize " + o.f.Text(plainStyle)
	case moi.Maximize:
		return "maximize " + o.f.Text(plainStyle)
	}
	return "find a feasible point"
}
