package sos

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
)

// A Constraint is something that a solution must meet. It is an immutable value
// with an identity: a [Result] knows the constraints that it was given, and one
// that is given twice counts once.
type Constraint struct {
	parts []condition
}

// A condition is one indivisible demand. Each is a pointer, and that is its identity.
type condition interface {
	writable
	// polys lists the expressions in which its decision variables occur.
	polys() []poly.Poly
	// add puts it in a model.
	add(ctx context.Context, b *builder) (placed, error)
}

// A placed condition knows where it is in a model.
type placed interface {
	// dual reads its dual value from the duals of the model, before the scaling
	// of the objective is undone.
	dual(duals [][]float64) []float64
}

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
	s, err := parseOptions("a constraint; give it to optimize", certificateOptions, opts)
	if err != nil {
		return Constraint{}, err
	}
	conditions := rel.Conditions()
	if len(conditions) == 0 {
		return Constraint{}, errors.New("the relation is empty")
	}
	quantified := func(c poly.Condition) bool { return c.Left.Degree()+c.Right.Degree() > 0 }
	forAll := s.has(optionOn) || slices.ContainsFunc(conditions, quantified)
	var c Constraint
	for _, part := range conditions {
		var added []condition
		if forAll {
			added, err = newForAllRelation(part, s)
		} else {
			added, err = []condition{&comparison{part}}, s.only("a constraint without indeterminates", 0)
		}
		if err != nil {
			return Constraint{}, err
		}
		c.parts = append(c.parts, added...)
	}
	return c, nil
}

// In asks that the expressions, which have no indeterminates, lie in a set. They
// may be affine or quadratic.
func In(set moi.Set, exprs ...poly.Poly) (Constraint, error) {
	if set == nil {
		return Constraint{}, errors.New("the set is nil")
	}
	if len(exprs) != set.Dimension() {
		return Constraint{}, fmt.Errorf("%s needs %s, not %d", set.Kind(), counted(set.Dimension(), "expression"), len(exprs))
	}
	for _, e := range exprs {
		if err := noIndeterminates(e, "a member of "+string(set.Kind())); err != nil {
			return Constraint{}, err
		}
	}
	return Constraint{[]condition{&membership{set, slices.Clone(exprs)}}}, nil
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

func relationOf(c poly.Condition) poly.Relation {
	switch c.Op {
	case poly.LE:
		return c.Left.LE(c.Right)
	case poly.EQ:
		return c.Left.EQ(c.Right)
	}
	return c.Left.GE(c.Right)
}

// An Objective is a function of the decision variables to minimise or maximise.
// The zero value asks only for a feasible point.
type Objective struct {
	sense moi.Sense
	f     poly.Poly
}

// Minimize asks for the least value of f.
func Minimize(f poly.Poly) Objective { return Objective{moi.Minimize, f} }

// Maximize asks for the greatest value of f.
func Maximize(f poly.Poly) Objective { return Objective{moi.Maximize, f} }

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
