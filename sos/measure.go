package sos

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/measure"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/report"
)

// measureOptions shape the relaxation of a measure.
const measureOptions = optionOn | optionOrder | optionCone | optionProducts | optionBasis | optionSparsity | termOptions

// NewMeasure gives a new unknown measure in some indeterminates. It is nonnegative, of any mass, and
// lives on the set that [On] gives. The label is only for display, and may be empty. The moment of
// x²y is shown as label[2,1].
//
// [Optimize] relaxes it to moments up to twice the [Order], whose moment and localizing matrices
// must be positive semidefinite. So a minimum is bounded from below, and a maximum from above.
//
// It also takes [WithCone], [Products], [WithBasis] and [WithSparsity].
func NewMeasure(label string, vars []poly.Poly, opts ...Option) (Distribution, error) {
	s, err := parseOptions("a measure", measureOptions, opts)
	if err != nil {
		return Distribution{}, err
	}
	d, err := measure.New(label, vars, s.domain)
	if err == nil {
		measureSettings.Lock()
		defer measureSettings.Unlock()
		measureSettings.of[d.Unknown] = s
	}
	return Distribution{d}, err
}

// measureSettings has the options of each unknown measure. A program knows a measure only by its moments.
var measureSettings = struct {
	sync.Mutex
	of map[*measure.Unknown]settings
}{of: map[*measure.Unknown]settings{}}

// findMeasures sets p.measures, unless there are none, and gives the program's options that they took.
func (p *program) findMeasures(s settings) (taken optionKind, err error) {
	if slices.ContainsFunc(p.Conditions, func(c problem.Condition) bool { _, is := c.(*measure.Equation); return is }) {
		taken = optionOrder
	}
	p.measures, err = measure.Find(&p.Problem, s.order, func(u *measure.Unknown, f *problem.ForAll) (*problem.ForAll, error) {
		measureSettings.Lock()
		own := measureSettings.of[u]
		measureSettings.Unlock()
		f, took, err := resolveForAll(f, own, s)
		taken |= took & measureOptions
		return f, err
	})
	return taken, err
}

// relaxMeasures rewrites the program in the moments of its measures, if it has any.
func (p *program) relaxMeasures(ctx context.Context) error {
	if p.measures == nil {
		return nil
	}
	rewritten, err := p.measures.Relax(ctx)
	for part, c := range p.resolved {
		p.resolved[part] = cmp.Or(rewritten[c], c)
	}
	return err
}

// MomentsOf gives the moments that the relaxation found for an unknown measure. They need not be
// those of any measure, unless [Moments.Atoms] finds one.
func (r *Result) MomentsOf(mu Distribution) (Moments, error) {
	if err := r.hasPoint(); err != nil {
		return Moments{}, err
	}
	if mu.d.Unknown == nil {
		return Moments{}, fmt.Errorf("%s is not an unknown measure, so it has no moment matrix: read its integrals with Float", mu)
	}
	m, err := r.program.measures.Of(mu.d.Unknown)
	if err != nil {
		return Moments{}, err
	}
	return newMoments(report.NewFunctional(1, m.Certificate, m.Multipliers(r.values))), nil
}

// DualPolynomial gives the dual of an equation between measures: the w for which adding a small δ to
// the right side adds ∫w dδ to the objective. After "infeasible" it is part of the proof.
func (r *Result) DualPolynomial(c Constraint) (w poly.Poly, _ error) {
	condition, err := r.single(c)
	if err != nil {
		return w, err
	}
	e, isEquation := condition.(*measure.Equation)
	if !isEquation {
		return w, fmt.Errorf("%s is not an equation between measures: use Dual or Moments", c.Text(problem.Brief))
	}
	if err := r.hasDuals(); err != nil {
		return w, err
	}
	return r.program.measures.Dual(e, r.outcome.Relaxation, r.outcome.Y), nil
}

var errDualIsPolynomial = errors.New("the dual of an equation between measures is a polynomial: use DualPolynomial")
