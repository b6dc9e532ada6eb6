package sos

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/report"
)

// An unknownMeasure is nonnegative, and lives on the domain of its settings.
type unknownMeasure struct {
	number   int64 // in the order of making
	label    string
	name     poly.Poly  // a variable with that label, for display
	vars     []poly.Var // as they were listed
	settings settings
}

// A momentOf is the integral of a monomial against an unknown measure.
type momentOf struct {
	measure  *unknownMeasure
	monomial poly.Monomial
}

// momentVars has the decision variable of each moment that has been used. Like the table of symbols
// it only grows, and it lets a program find its measures from its polynomials alone.
var momentVars = struct {
	sync.RWMutex
	of      map[momentOf]poly.Poly
	meaning map[poly.Var]momentOf
}{of: map[momentOf]poly.Poly{}, meaning: map[poly.Var]momentOf{}}

var measuresMade atomic.Int64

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
	sorted, err := measureVars(vars, s.domain)
	if err != nil {
		return Distribution{}, err
	}
	u := &unknownMeasure{number: measuresMade.Add(1), settings: s}
	u.label = cmp.Or(label, fmt.Sprint("mu", u.number))
	u.name = poly.Decision(u.label)
	u.vars, _ = poly.AsVars(vars) // they were checked
	return Distribution{
		vars: sorted, terms: []summand{{integrate: u.integrate, text: u.name.Text}}, raises: map[*unknownMeasure]int{u: 0}, unknown: u,
	}, nil
}

func (u *unknownMeasure) integrate(p poly.Poly) (sum poly.Poly, _ error) {
	own := map[poly.Var]bool{}
	for _, x := range u.vars {
		own[x] = true
	}
	for _, t := range p.Terms() {
		m, rest := algebra.Split(t.Monomial, func(x poly.Var) bool { return own[x] })
		sum = sum.Add(u.moment(m).Mul(rest.Poly()).Scale(t.Coef))
	}
	return sum, nil
}

func (u *unknownMeasure) moment(m poly.Monomial) poly.Poly {
	momentVars.Lock()
	defer momentVars.Unlock()
	key := momentOf{u, m}
	if _, made := momentVars.of[key]; !made {
		exponents := make([]string, len(u.vars))
		for i, x := range u.vars {
			exponents[i] = strconv.Itoa(m.Exponent(x))
		}
		y := poly.Decision(u.label + "[" + strings.Join(exponents, ",") + "]")
		v, _ := y.Var()
		momentVars.of[key], momentVars.meaning[v] = y, key
	}
	return momentVars.of[key]
}

// firstMoment finds a moment among the factors of m, and gives the product of the others.
func firstMoment(m poly.Monomial) (y momentOf, rest poly.Monomial) {
	momentVars.RLock()
	defer momentVars.RUnlock()
	for _, f := range m.Factors() {
		if y, found := momentVars.meaning[f.Var]; found {
			rest, _ = m.Div(f.Var.Pow(1))
			return y, rest
		}
	}
	return y, m
}

// replaceIntegrals gives p with what value says for each ∫f dμ in it. Each f is as large as it can
// be, since its terms may cancel in other coordinates.
func replaceIntegrals(p poly.Poly, value func(u *unknownMeasure, f poly.Poly) (poly.Poly, error)) (poly.Poly, error) {
	var plain []poly.Term
	var products []momentOf // here the monomial is what multiplies the integral
	integrands := map[momentOf][]poly.Term{}
	for _, t := range p.Terms() {
		y, rest := firstMoment(t.Monomial)
		if y.measure == nil {
			plain = append(plain, t)
			continue
		}
		key := momentOf{y.measure, rest}
		if integrands[key] == nil {
			products = append(products, key)
		}
		integrands[key] = append(integrands[key], poly.Term{Coef: t.Coef, Monomial: y.monomial})
	}
	if products == nil {
		return p, nil
	}
	sum := poly.FromTerms(plain)
	for _, key := range products {
		f := poly.FromTerms(integrands[key])
		integral, err := value(key.measure, f.Rational())
		factor, errInFactor := replaceIntegrals(key.monomial.Poly(), value)
		if err = cmp.Or(err, errInFactor); err != nil {
			return sum, err
		}
		if problem.Rounded(f) {
			integral = report.Round(integral)
		}
		sum = sum.Add(integral.Mul(factor))
	}
	return sum, sum.Err()
}

// A measureEquation says that two distributions are equal.
type measureEquation struct{ left, right, difference Distribution }

func (e *measureEquation) Text(s poly.Style) string {
	return e.left.Text(s) + choose(s, " == ", " = ") + e.right.Text(s)
}

// Polys gives nothing: the decision variables come with the test functions.
func (*measureEquation) Polys() []poly.Poly { return nil }

// measureText states the measure that has these integrands.
func measureText(f *problem.ForAll) string {
	return "the measure " + strings.Replace(f.Text(problem.Brief), " for all ", " in ", 1)
}

// MomentsOf gives the moments that the relaxation found for an unknown measure. They need not be
// those of any measure, unless [Moments.Atoms] finds one.
func (r *Result) MomentsOf(mu Distribution) (Moments, error) {
	if err := r.hasPoint(); err != nil {
		return Moments{}, err
	}
	if mu.unknown == nil {
		return Moments{}, fmt.Errorf("%s is not an unknown measure, so it has no moment matrix: read its integrals with Float", mu)
	}
	m, err := r.program.measures.find(mu.unknown)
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
	e, isEquation := condition.(*measureEquation)
	if !isEquation {
		return w, fmt.Errorf("%s is not an equation between measures: use Dual or Moments", c.Text(problem.Brief))
	}
	if err := r.hasDuals(); err != nil {
		return w, err
	}
	relaxation := r.outcome.Relaxation
	for _, t := range r.program.measures.tests[e] {
		y := relaxation.Dual(t.row, r.outcome.Y, false)[0]
		if relaxation.Unit < 0 {
			y = -y
		}
		w = w.Add(t.function.Mul(poly.Float(y).Rational()))
	}
	return report.Round(w), nil
}

var errDualIsPolynomial = errors.New("the dual of an equation between measures is a polynomial: use DualPolynomial")
