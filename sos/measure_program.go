package sos

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/cost"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/drive"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/relax"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// measures is what a program knows of its unknown measures and the equations between measures.
type measures struct {
	unknowns  []*unknownMeasure
	equations []*measureEquation
	// integrands has, for each measure, its support and shape, and a combination with unknown
	// coefficients of all that it integrates. That is the for-all constraint of the dual program.
	integrands map[*unknownMeasure]*problem.ForAll
	order      int // of each measure that was given none

	// The rest is set by [program.relaxMeasures].
	relaxed map[*unknownMeasure]*relax.Measure
	tests   map[*measureEquation][]test
}

// A test is the row of the program that says that both sides of an equation give a function the same integral.
type test struct {
	function poly.Poly
	row      *problem.Comparison
}

// findMeasures sets p.measures, unless there are none, and gives the program's options that they took.
func (p *program) findMeasures(s settings) (taken optionKind, _ error) {
	m := &measures{integrands: map[*unknownMeasure]*problem.ForAll{}, order: max(s.order, 1)}
	for _, e := range p.Polys() {
		m.collect(e)
	}
	for _, c := range p.Conditions {
		if e, is := c.(*measureEquation); is {
			m.equations, taken = append(m.equations, e), optionOrder
			for u, raise := range e.difference.raises {
				m.integrates(u, u.vars[0].Pow(raise).Poly()) // the order must allow a constant test function
			}
		}
	}
	if len(m.integrands)+len(m.equations) == 0 {
		return 0, nil
	}
	m.unknowns = slices.SortedFunc(maps.Keys(m.integrands), func(u, v *unknownMeasure) int { return cmp.Compare(u.number, v.number) })
	for _, u := range m.unknowns {
		f, took, err := resolveForAll(m.integrands[u], u.settings, s)
		if err == nil {
			if err = onlyIn(u.vars, f.Domain.Polys()...); f.Cone == problem.SAGE {
				err = errors.New("cone(SAGE) does not apply to a measure")
			}
		}
		if err != nil {
			return 0, fmt.Errorf("the measure %s: %w", u.name, err)
		}
		if m.integrands[u], taken = f, taken|took&measureOptions; f.Order == 0 {
			m.order = max(m.order, f.RelaxationOrder())
		}
	}
	for _, f := range m.integrands {
		f.Order = cmp.Or(f.Order, m.order)
	}
	p.measures = m
	return taken, nil
}

// integrates records that the measure u integrates f.
func (m *measures) integrates(u *unknownMeasure, f poly.Poly) (poly.Poly, error) {
	if m.integrands[u] == nil {
		m.integrands[u] = &problem.ForAll{Statement: u.name, P: poly.Decision("mass")}
	}
	m.integrands[u].P = m.integrands[u].P.Add(poly.Decision("dual").Mul(f))
	return poly.Poly{}, nil
}

func (m *measures) collect(p poly.Poly) { _, _ = replaceIntegrals(p, m.integrates) } // which cannot fail

// monomials lists those whose integrals in an equation need no moments beyond the orders.
func (m *measures) monomials(e *measureEquation) ([]poly.Poly, error) {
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

// relaxMeasures rewrites the program in the moments of each measure's own coordinates, and adds the
// conditions on those.
func (p *program) relaxMeasures(ctx context.Context) error {
	m := p.measures
	if m == nil {
		return nil
	}
	for _, e := range m.equations {
		if err := m.eachTest(ctx, e, func(_, integral poly.Poly) { m.collect(integral) }); err != nil {
			return err
		}
	}
	var integrands []*problem.ForAll
	for _, u := range m.unknowns {
		integrands = append(integrands, m.integrands[u])
	}
	relaxed, err := relax.NewMeasures(ctx, integrands)
	if err != nil {
		return err
	}
	m.relaxed, m.tests = map[*unknownMeasure]*relax.Measure{}, map[*measureEquation][]test{}
	for k, u := range m.unknowns {
		m.relaxed[u] = relaxed[k]
	}
	rewrite := func(e poly.Poly) poly.Poly {
		e, failure := m.inUnknowns(ctx, e)
		err = cmp.Or(err, failure)
		return e
	}
	rounded := slices.ContainsFunc(integrands, func(f *problem.ForAll) bool { return problem.Rounded(f.Domain.Polys()...) })
	rewritten := map[problem.Condition]problem.Condition{}
	var conditions []problem.Condition
	for _, c := range p.Conditions {
		e, isEquation := c.(*measureEquation)
		if rewritten[c] = mapCondition(c, rewrite, rounded); !isEquation {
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
	for part, c := range p.resolved {
		p.resolved[part] = rewritten[c]
	}
	p.Objective, p.Conditions = rewrite(p.Objective), conditions
	return err
}

// eachTest visits a basis of the test functions of an equation, with the difference of their integrals.
// Once the measures have their coordinates, it is one that suits those.
func (m *measures) eachTest(ctx context.Context, e *measureEquation, visit func(function, integral poly.Poly)) error {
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
		mapped.P = f(c.P).Rational()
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

// find gives the relaxation of a measure. The receiver may be nil.
func (m *measures) find(u *unknownMeasure) (*relax.Measure, error) {
	if m == nil || m.relaxed[u] == nil {
		return nil, fmt.Errorf("the measure %s is not in the program that was solved; if the cell that makes it has run again since, solve again", u.name)
	}
	return m.relaxed[u], nil
}

// inUnknowns writes the integrals of p in the decision variables of the relaxation.
func (m *measures) inUnknowns(ctx context.Context, p poly.Poly) (poly.Poly, error) {
	return replaceIntegrals(p, func(u *unknownMeasure, f poly.Poly) (poly.Poly, error) {
		relaxed, err := m.find(u)
		if err != nil {
			return f, err
		}
		return relaxed.Integral(ctx, f)
	})
}

// all lists the relaxations. The receiver may be nil.
func (m *measures) all() (relaxed []*relax.Measure) {
	for i := 0; m != nil && m.relaxed != nil && i < len(m.unknowns); i++ {
		relaxed = append(relaxed, m.relaxed[m.unknowns[i]])
	}
	return relaxed
}

// scope follows a status, and says what it is about.
func (m *measures) scope() string {
	if m == nil {
		return ""
	}
	var orders []int
	for _, f := range m.integrands {
		orders = append(orders, f.Order)
	}
	if orders == nil {
		orders = []int{m.order}
	}
	if lo, hi := slices.Min(orders), slices.Max(orders); lo < hi {
		return fmt.Sprintf(" for the relaxation of orders %d to %d", lo, hi)
	}
	return fmt.Sprintf(" for the relaxation of order %d", orders[0])
}

func (r *Result) scope() string {
	if r == nil || r.program == nil {
		return ""
	}
	return r.program.measures.scope()
}

// aboutMeasures says what the outcome of the relaxation shows of the measures themselves.
func (p *program) aboutMeasures(o *drive.Outcome) (text string) {
	switch {
	case p.measures == nil:
		return ""
	case p.quantified() && o.Status.Definite():
		text = "the measures are relaxed and the for-all constraints are tightened, so this is no bound on the problem as it was stated"
	case o.Status == moi.Infeasible:
		return "so there are no such measures"
	case o.Status == moi.Unbounded:
		text = "this order gives no bound, though the problem itself may have one"
	case o.Status == moi.Optimal && p.Sense == moi.Feasibility:
		text = "that does not show that there are such measures"
	case o.Status == moi.Optimal:
		text = "that is a lower bound on the minimum over measures, and a higher order may raise it"
		if p.Sense == moi.Maximize {
			text = "that is an upper bound on the maximum over measures, and a higher order may lower it"
		}
		if o.OneSided {
			text += "; the moments are proved feasible, but the bound rests on a numerical dual solution"
		}
	}
	for _, u := range p.measures.unknowns {
		if !scale.Enclose(p.measures.integrands[u].Domain).Bounds(u.vars) {
			return joinPresent([]string{text, fmt.Sprintf("warning: the support of %s may be unbounded, so the orders need not converge; add a ball to it if you can", u.name)}, "\n  ")
		}
	}
	return text
}
