package measure

import (
	"cmp"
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

// An Unknown is a nonnegative measure. Its pointer is its identity.
type Unknown struct {
	number int64 // in the order of making
	label  string
	name   poly.Poly  // a variable with that label, for display
	vars   []poly.Var // as they were listed
}

// A momentOf is the integral of a monomial against an unknown measure.
type momentOf struct {
	measure  *Unknown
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

// New gives a new unknown measure in some indeterminates, and checks its support. The label may be empty.
func New(label string, vars []poly.Poly, support problem.Domain) (Distribution, error) {
	sorted, err := measureVars(vars, support)
	if err != nil {
		return Distribution{}, err
	}
	u := &Unknown{number: measuresMade.Add(1)}
	u.label = cmp.Or(label, fmt.Sprint("mu", u.number))
	u.name = poly.Decision(u.label)
	u.vars, _ = poly.AsVars(vars) // they were checked
	return Distribution{vars: sorted, terms: []summand{{integrate: u.integrate, text: u.name.Text}}, raises: map[*Unknown]int{u: 0}, Unknown: u}, nil
}

func (u *Unknown) integrate(p poly.Poly) (sum poly.Poly, _ error) {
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

func (u *Unknown) moment(m poly.Monomial) poly.Poly {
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
func replaceIntegrals(p poly.Poly, value func(u *Unknown, f poly.Poly) (poly.Poly, error)) (poly.Poly, error) {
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
