// Package poly is the algebra of sparse polynomials in indeterminates and
// decision variables. Coefficients are exact rationals until a float64 touches
// them. Values are immutable and safe to share between goroutines.
//
// A quotient, a square root or an absolute value is a symbol with a [Definition], so
// x/(y + 1) is x times the symbol 1/(y + 1). Nothing is cancelled: x/x has no value at 0.
//
// Complex indeterminates, angles and operators are symbols of another [Sort]. Products of operators
// keep their order, and [Poly.Conj] is the adjoint.
//
// So that arithmetic can be chained, an operation that fails (the root of a negative
// number, a division by zero, an expansion past the limits) gives an invalid polynomial.
// Like NaN it spreads to all that is computed from it; [Poly.Err] gives the
// cause, and every function that returns an error reports it.
package poly

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
)

// The limits on a polynomial. Work that would pass them fails with [ErrTooLarge].
const (
	MaxTerms  = 2_000_000
	MaxDegree = 1_000_000
)

// ErrTooLarge is wrapped by the errors that report a limit.
var ErrTooLarge = errors.New("too large")

// A Poly is a polynomial. The zero value is 0. Compare with [Poly.Equal].
type Poly struct {
	_    [0]func() // == would compare identities, so it is forbidden
	body *body
}

// A Term is Coef·Monomial.
type Term struct {
	Coef     Coef
	Monomial Monomial
}

type body struct {
	base    []Term  // sorted by key, without zeros or repeats
	pending *addend // still to be added to base: see Add
	err     error

	once    sync.Once
	settled []Term // base plus pending

	ordering sync.Once
	written  []int32 // see writtenOrder
}

// Int is the exact constant n.
func Int(n int) Poly { return Const(IntCoef(int64(n))) }

// Frac is the exact constant num/den.
func Frac(num, den int) Poly { return Int(num).Div(Int(den)) }

// Float is the inexact constant f.
func Float(f float64) Poly { return Const(FloatCoef(f)) }

// Const is the constant c.
func Const(c Coef) Poly { return FromTerms([]Term{{Coef: c}}) }

// FromTerms adds up the terms, which may come in any order and may repeat.
func FromTerms(terms []Term) Poly { return sortedPoly(normalise(slices.Clone(terms))) }

// sortedPoly takes ownership of terms that are already normalised.
func sortedPoly(terms []Term) Poly {
	if len(terms) == 0 {
		return Poly{}
	}
	if err := checkTerms(terms); err != nil {
		return invalid(err)
	}
	return Poly{body: &body{base: terms}}
}

var errTooManyTerms = fmt.Errorf("%w: the polynomial would have more than %d terms", ErrTooLarge, MaxTerms)

func checkTerms(terms []Term) error {
	if len(terms) > MaxTerms {
		return errTooManyTerms
	}
	for _, t := range terms {
		if !t.Coef.Finite() {
			return fmt.Errorf("a coefficient is %v", t.Coef)
		}
	}
	return nil
}

// invalid gives a polynomial that carries err. Its one term is NaN, so that a
// caller that forgets to ask cannot take it for zero.
func invalid(err error) Poly {
	return Poly{body: &body{base: []Term{{Coef: FloatCoef(math.NaN())}}, err: err}}
}

// normalise sorts in place, adds up like terms in the order given and drops zeros.
func normalise(terms []Term) []Term {
	slices.SortStableFunc(terms, compareKeys)
	out := terms[:0]
	for i := 0; i < len(terms); {
		t := terms[i]
		for i++; i < len(terms) && terms[i].Monomial == t.Monomial; i++ {
			t.Coef = t.Coef.Add(terms[i].Coef)
		}
		if !t.Coef.IsZero() {
			out = append(out, t)
		}
	}
	return out
}

func compareKeys(a, b Term) int { return strings.Compare(a.Monomial.key, b.Monomial.key) }

// Err gives the cause if p is invalid, and otherwise nil.
func (p Poly) Err() error {
	if p.body == nil {
		return nil
	}
	return p.body.err
}

func (p Poly) checked() (Poly, error) { return p, p.Err() }

func firstError(ps ...Poly) error {
	for _, p := range ps {
		if err := p.Err(); err != nil {
			return err
		}
	}
	return nil
}

// terms gives the normalised terms, which must not be changed.
func (p Poly) terms() []Term {
	b := p.body
	switch {
	case b == nil:
		return nil
	case b.pending == nil:
		return b.base
	}
	b.once.Do(func() { b.settled = b.pending.addTo(b.base) })
	return b.settled
}

// Len counts the terms.
func (p Poly) Len() int { return len(p.terms()) }

// IsZero reports whether p is the zero polynomial.
func (p Poly) IsZero() bool { return p.Len() == 0 }

// Exact reports whether every coefficient is exact, in definitions too.
func (p Poly) Exact() bool {
	return !slices.ContainsFunc(p.terms(), func(t Term) bool { return !t.Coef.Exact() }) &&
		!p.has(func(v Var) bool { return v.IsDefined() && !v.definition().exact })
}

// Equal reports whether p and q have the same coefficients, with no tolerance.
func (p Poly) Equal(q Poly) bool {
	return firstError(p, q) == nil && slices.EqualFunc(p.terms(), q.terms(), func(a, b Term) bool {
		return a.Monomial == b.Monomial && a.Coef.Cmp(b.Coef) == 0
	})
}

// Coef gives the coefficient of m.
func (p Poly) Coef(m Monomial) Coef {
	terms := p.terms()
	if i, found := slices.BinarySearchFunc(terms, Term{Monomial: m}, compareKeys); found {
		return terms[i].Coef
	}
	return Coef{}
}

// IsConst reports whether p has no symbol, and so is p.Coef(Monomial{}).
func (p Poly) IsConst() bool {
	terms := p.terms()
	return len(terms) == 0 || len(terms) == 1 && terms[0].Monomial == Monomial{}
}

// Float gives the number that p is, or an error if it has a variable.
func (p Poly) Float() (float64, error) {
	if !p.IsNumber() {
		return 0, fmt.Errorf("%s is not a number", p.brief())
	}
	p = p.rounded()
	return p.Coef(Monomial{}).Float(), p.Err()
}

// Degree is the total degree in the indeterminates. Decision variables and numbers
// count as coefficients, any other defined symbol as an indeterminate, and a product of operators
// by its length. The zero polynomial has degree 0.
func (p Poly) Degree() int { return p.highest(Monomial.indeterminateDegree) }

func (m Monomial) indeterminateDegree() (degree int) {
	for i := 0; i < m.size() && m.at(i).Var.id < firstNumber; i++ {
		if f := m.at(i); f.Var.isStar() {
			degree += f.Exp * f.Var.star().degree
		} else {
			degree += f.Exp
		}
	}
	return degree
}

// DecisionDegree is the total degree in the decision variables: at most 1 if p
// is affine in them.
func (p Poly) DecisionDegree() int {
	return p.highest(func(m Monomial) int {
		_, m = m.Split()
		return m.Degree()
	})
}

func (p Poly) highest(measure func(Monomial) int) int {
	most := 0
	for _, t := range p.terms() {
		most = max(most, measure(t.Monomial))
	}
	return most
}

// Indeterminates lists the symbols that [Poly.Degree] counts, in the order of [Var.Compare].
// [Free] looks inside the defined ones.
func (p Poly) Indeterminates() []Var {
	return slices.DeleteFunc(Vars(p), func(v Var) bool { return v.id >= firstNumber || v.Sort() == ImaginarySort })
}

// Decisions lists the decision variables of p, oldest first.
func (p Poly) Decisions() []Var {
	return slices.DeleteFunc(Vars(p), func(v Var) bool { return !v.IsDecision() })
}

// Vars lists every symbol in any of ps, in the order of [Var.Compare].
func Vars(ps ...Poly) []Var {
	var vars []Var
	seen := map[Var]bool{}
	for _, p := range ps {
		for _, t := range p.terms() {
			for i := range t.Monomial.size() {
				if v := t.Monomial.at(i).Var; !seen[v] {
					seen[v] = true
					vars = append(vars, v)
				}
			}
		}
	}
	slices.SortFunc(vars, Var.Compare)
	return vars
}

// MapCoefs gives p with f applied to each coefficient.
func (p Poly) MapCoefs(f func(Coef) Coef) Poly {
	if p.Err() != nil {
		return p
	}
	out := make([]Term, 0, p.Len())
	for _, t := range p.terms() {
		if c := f(t.Coef); !c.IsZero() {
			out = append(out, Term{c, t.Monomial})
		}
	}
	return sortedPoly(out)
}

// Rational gives p with each inexact coefficient replaced by its exact binary value.
func (p Poly) Rational() Poly {
	p = p.MapCoefs(func(c Coef) Coef {
		if c.Exact() {
			return c
		}
		return adopt(c.rat())
	})
	if p.Err() != nil || p.Exact() {
		return p
	}
	return p.mapArguments(Poly.Rational)
}

// Round rounds each inexact coefficient to so many decimal places, which removes
// the terms that become zero.
func (p Poly) Round(places int) Poly {
	scale := math.Pow10(places)
	return p.MapCoefs(func(c Coef) Coef {
		rounded := FloatCoef(math.Round(c.Float()*scale) / scale)
		if c.Exact() || !rounded.Finite() {
			return c
		}
		return rounded
	})
}
