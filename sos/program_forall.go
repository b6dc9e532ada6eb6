package sos

import (
	"context"
	"fmt"
	"slices"

	"github.com/gosos-lab/gosos/poly"
)

// A forAll says that a polynomial is nonnegative, or zero, for all values of its
// indeterminates in a domain. A matrix inequality is the polynomial yᵀP(x)y.
type forAll struct {
	statement writable
	entries   []entry    // their sum is the polynomial
	linear    []poly.Var // the y of a matrix inequality
	identity  bool       // the polynomial is to be zero
	settings  settings

	// helpers are conditions on the decision variables that this one made itself.
	helpers []condition
	// margin, if not zero, is a decision variable t: the certificate is for the
	// polynomial less t times the sum of the squares of the basis.
	margin poly.Poly
}

// An entry is p times a monomial in the linear variables.
type entry struct {
	p     poly.Poly
	times poly.Monomial
}

// newForAllRelation gives the conditions for a relation that has indeterminates.
// On a domain with inequalities, an equation is two inequalities.
func newForAllRelation(c poly.Condition, s settings) ([]condition, error) {
	if c.Op == poly.EQ && len(s.inequalities()) > 0 {
		above, err := newForAllRelation(poly.Condition{Left: c.Left, Op: poly.GE, Right: c.Right}, s)
		if err != nil {
			return nil, err
		}
		below, err := newForAllRelation(poly.Condition{Left: c.Left, Op: poly.LE, Right: c.Right}, s)
		return append(above, below...), err
	}
	f := &forAll{statement: relationOf(c), entries: []entry{{p: c.Poly()}}, identity: c.Op == poly.EQ, settings: s}
	return []condition{f}, f.check()
}

// accepts gives the options that have a meaning for f.
func (f *forAll) accepts() optionKind {
	switch {
	case !f.identity:
		return certificateOptions
	case f.settings.has(optionOn):
		return optionOn | optionOrder | optionBasis
	}
	return optionBasis
}

// check refuses what no certificate can be sought for.
func (f *forAll) check() error {
	for _, e := range f.entries {
		if err := affineInUnknowns(e.p); err != nil {
			return err
		}
	}
	s := f.settings
	if err := s.only("an identity", f.accepts()|solveOptions); err != nil {
		return err
	}
	if least := f.leastOrder(); s.has(optionOrder) && s.order < least {
		return fmt.Errorf("order(%d) allows degree %d, but this constraint needs at least order(%d)", s.order, 2*s.order, least)
	}
	if s.cone == SAGE && f.linear != nil {
		return fmt.Errorf("cone(SAGE) does not apply to a matrix")
	}
	return nil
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
		listBriefly(poly.AsPolys(product.Poly().Decisions()), 4), product)
}

func (f *forAll) degree() int {
	degree := 0
	for _, e := range f.entries {
		degree = max(degree, e.p.Degree())
	}
	return degree
}

func (f *forAll) leastOrder() int {
	degree := f.degree()
	for _, c := range f.settings.domain {
		degree = max(degree, c.Poly().Degree())
	}
	return (degree + 1) / 2
}

// order gives the order of the certificate. Unless it is given, it is the least
// one, except between two linear bounds on a single variable. There a polynomial of
// even degree needs the weight (x - a)(b - x), which the next order reaches.
func (f *forAll) order() int {
	s := f.settings
	if s.has(optionOrder) {
		return s.order
	}
	least, gs := f.leastOrder(), s.inequalities()
	curved := slices.ContainsFunc(gs, func(g poly.Poly) bool { return g.Degree() > 1 })
	if len(gs) > 1 && len(gs) == len(s.domain) && !curved && !s.products &&
		f.degree() == 2*least && len(f.indeterminates()) == 1 {
		return least + 1
	}
	return least
}

// indeterminates lists those of the polynomial and its domain, without the linear ones.
func (f *forAll) indeterminates() []poly.Var {
	all := slices.Concat(f.polys(), f.settings.inequalities(), f.settings.equalities())
	return slices.DeleteFunc(poly.Vars(all...), poly.Var.IsDecision)
}

func (f *forAll) polys() []poly.Poly {
	ps := make([]poly.Poly, len(f.entries))
	for i, e := range f.entries {
		ps[i] = e.p
	}
	return ps
}

func (f *forAll) exact() bool {
	return !slices.ContainsFunc(f.entries, func(e entry) bool { return !e.p.Exact() })
}

// polynomial adds up the entries.
func (f *forAll) polynomial() poly.Poly {
	var sum poly.Poly
	for _, e := range f.entries {
		sum = sum.Add(e.p.Mul(e.times.Poly()))
	}
	return sum
}

func (f *forAll) add(_ context.Context, b *builder) (placed, error) { return b.layouts[f].add(b) }

func (f *forAll) Text(s poly.Style) string {
	text := f.statement.Text(s)
	if vars := poly.AsPolys(f.indeterminates()); len(vars) > 0 {
		text += choose(s, " for all ", ` \quad \forall\, `) + list(vars, 6, s)
	}
	if domain := f.settings.domain; len(domain) > 0 {
		relations := make([]poly.Relation, len(domain))
		for i, c := range domain {
			relations[i] = relationOf(c)
		}
		text += choose(s, " with ", ` \text{ with } `) + list(relations, 4, s)
	}
	return text
}
