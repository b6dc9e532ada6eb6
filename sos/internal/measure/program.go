package measure

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/cost"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/relax"
)

// A Program is what a problem has of unknown measures and of equations between measures. A nil
// *Program has none.
type Program struct {
	problem   *problem.Problem
	unknowns  []*Unknown
	equations []*Equation
	// integrands has, for each measure, its support and shape, and a combination with unknown
	// coefficients of all that it integrates. That is the for-all constraint of the dual program.
	integrands map[*Unknown]*problem.ForAll
	order      int // of each measure that was given none

	// The rest is set by [Program.Relax].
	relaxed map[*Unknown]*relax.Measure
	tests   map[*Equation][]test
}

// A test is the row of the program that says that both sides of an equation give a function the same integral.
type test struct {
	function poly.Poly
	row      *problem.Comparison
}

// Find collects the measures of a problem, and gives nil if there are none. shape adds the support and the
// options of a measure to the condition on its integrands. One without an order gets at least the given one.
func Find(p *problem.Problem, order int, shape func(*Unknown, *problem.ForAll) (*problem.ForAll, error)) (*Program, error) {
	m := &Program{problem: p, integrands: map[*Unknown]*problem.ForAll{}, order: max(order, 1)}
	for _, e := range p.Polys() {
		m.collect(e)
	}
	for _, c := range p.Conditions {
		if e, is := c.(*Equation); is {
			m.equations = append(m.equations, e)
			for u, raise := range e.difference.raises {
				m.integrates(u, u.vars[0].Pow(raise).Poly()) // the order must allow a constant test function
			}
		}
	}
	if len(m.integrands)+len(m.equations) == 0 {
		return nil, nil
	}
	m.unknowns = slices.SortedFunc(maps.Keys(m.integrands), func(u, v *Unknown) int { return cmp.Compare(u.number, v.number) })
	for _, u := range m.unknowns {
		f, err := shape(u, m.integrands[u])
		if err == nil {
			err = onlyIn(u.vars, f.Domain.Polys()...)
			if f.Cone == problem.SAGE {
				err = errors.New("cone(SAGE) does not apply to a measure")
			}
		}
		if err != nil {
			return nil, fmt.Errorf("the measure %s: %w", u.name, err)
		}
		m.integrands[u] = f
		if f.Order == 0 {
			m.order = max(m.order, f.RelaxationOrder())
		}
	}
	for _, f := range m.integrands {
		f.Order = cmp.Or(f.Order, m.order)
	}
	return m, nil
}

// integrates records that the measure u integrates f.
func (m *Program) integrates(u *Unknown, f poly.Poly) (poly.Poly, error) {
	if m.integrands[u] == nil {
		m.integrands[u] = &problem.ForAll{Statement: u.name, P: poly.Decision("mass")}
	}
	m.integrands[u].P = m.integrands[u].P.Add(poly.Decision("dual").Mul(f))
	return poly.Poly{}, nil
}

func (m *Program) collect(p poly.Poly) { _, _ = replaceIntegrals(p, m.integrates) } // which cannot fail

// monomials lists those whose integrals in an equation need no moments beyond the orders.
func (m *Program) monomials(e *Equation) ([]poly.Poly, error) {
	degree := math.MaxInt
	for u, raise := range e.difference.raises {
		degree = min(degree, 2*m.integrands[u].Order-raise)
	}
	if degree == math.MaxInt {
		degree = 2 * m.order
	}
	vars := e.difference.vars
	if side := basis.Count(len(vars), degree/2); side > cost.LargestSide() {
		return nil, fmt.Errorf("%w: %s needs a moment matrix of side %d or more. Try a lower order", poly.ErrTooLarge, e.Text(problem.Terse), side)
	}
	return poly.Monomials(poly.AsPolys(vars), 0, degree)
}

// Relax rewrites the problem, in place, in the moments of each measure's own coordinates, and adds the
// conditions on those. It gives what has become of each condition.
func (m *Program) Relax(ctx context.Context) (map[problem.Condition]problem.Condition, error) {
	p := m.problem
	for _, e := range m.equations {
		if err := m.eachTest(ctx, e, func(_, integral poly.Poly) { m.collect(integral) }); err != nil {
			return nil, err
		}
	}
	var integrands []*problem.ForAll
	for _, u := range m.unknowns {
		integrands = append(integrands, m.integrands[u])
	}
	relaxed, err := relax.NewMeasures(ctx, integrands)
	if err != nil {
		return nil, err
	}
	m.relaxed, m.tests = map[*Unknown]*relax.Measure{}, map[*Equation][]test{}
	for k, u := range m.unknowns {
		m.relaxed[u] = relaxed[k]
	}
	rewrite := func(e poly.Poly) poly.Poly {
		e, failure := m.InUnknowns(ctx, e)
		err = cmp.Or(err, failure)
		return e
	}
	rounded := slices.ContainsFunc(integrands, func(f *problem.ForAll) bool { return f.Rounded })
	rewritten := map[problem.Condition]problem.Condition{}
	var conditions []problem.Condition
	for _, c := range p.Conditions {
		e, isEquation := c.(*Equation)
		rewritten[c] = mapCondition(c, rewrite, rounded)
		if !isEquation {
			conditions = append(conditions, rewritten[c])
			continue
		}
		err = cmp.Or(err, m.eachTest(ctx, e, func(function, integral poly.Poly) {
			row := &problem.Comparison{Condition: poly.Condition{Left: rewrite(integral), Op: poly.EQ}, Rounded: rounded || e.difference.rounded}
			m.tests[e], conditions = append(m.tests[e], test{function, row}), append(conditions, row)
		}))
	}
	for _, r := range relaxed {
		conditions = append(conditions, r.Conditions...)
	}
	p.Objective, p.Conditions = rewrite(p.Objective), conditions
	return rewritten, err
}

// eachTest visits a basis of the test functions of an equation, with the difference of their integrals.
// Once the measures have their coordinates, it is one that suits those.
func (m *Program) eachTest(ctx context.Context, e *Equation, visit func(function, integral poly.Poly)) error {
	functions, err := m.monomials(e)
	if err != nil {
		return err
	}
	var relaxed []*relax.Measure
	for _, u := range m.unknowns {
		if _, occurs := e.difference.raises[u]; occurs && m.relaxed[u] != nil {
			relaxed = append(relaxed, m.relaxed[u])
		}
	}
	for _, f := range relax.WellScaled(functions, relaxed) {
		integral, err := e.difference.exactIntegral(f)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		visit(f, integral.Approximate())
	}
	return nil
}

// mapCondition gives c with f applied to its expressions. If rounded is set, f has rounded data.
func mapCondition(c problem.Condition, f func(poly.Poly) poly.Poly, rounded bool) problem.Condition {
	switch c := c.(type) {
	case *problem.Comparison:
		return &problem.Comparison{Condition: poly.Condition{Left: f(c.Left), Op: c.Op, Right: f(c.Right)}, Rounded: rounded || problem.Rounded(c.Polys()...)}
	case *problem.Membership:
		mapped := &problem.Membership{Statement: c.Statement, Set: c.Set}
		for _, e := range c.Exprs {
			mapped.Exprs = append(mapped.Exprs, f(e))
		}
		return mapped
	case *problem.ForAll:
		mapped := *c
		mapped.P, mapped.Rounded = f(c.P).Rational(), c.Rounded || rounded
		return &mapped
	case *problem.Signomial:
		mapped, terms := *c, c.F.Terms()
		for i := range terms {
			terms[i].Coef = f(terms[i].Coef)
		}
		mapped.F, _ = poly.NewSignomial(terms) // its exponents were valid
		return &mapped
	}
	return c
}

// InUnknowns writes the integrals of p in the decision variables of the relaxation.
func (m *Program) InUnknowns(ctx context.Context, p poly.Poly) (poly.Poly, error) {
	return replaceIntegrals(p, func(u *Unknown, f poly.Poly) (poly.Poly, error) {
		relaxed, err := m.Of(u)
		if err != nil {
			return f, err
		}
		return relaxed.Integral(ctx, f)
	})
}
