// Package certificate holds exact proofs that a polynomial is nonnegative, and
// checks them. It imports no solver and computes only with rational numbers, so
// the whole of the trust in a proof rests on [Certificate.Verify] and on the
// arithmetic of package poly.
package certificate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/poly"
)

// A Certificate claims that Polynomial ≥ 0 wherever each of Inequalities is ≥ 0
// and each of Equalities is 0. Its proof is the identity
//
//	D·Polynomial = Σ Terms + Σ Multipliers[k]·Equalities[k],
//
// where D is the sum of Denominator. That is version 1 of the file. A proof of any
// other form has only an Argument, and is version 2.
type Certificate struct {
	Polynomial   poly.Poly
	Inequalities []poly.Poly
	Equalities   []poly.Poly
	Denominator  []Term // without Times, except in an Argument
	Terms        []Term
	Multipliers  []poly.Poly

	Argument *Argument
}

// A Term is Weight·Square², times the inequalities that Times lists by index.
type Term struct {
	Weight *big.Rat
	Square poly.Poly
	Times  []int
}

// maxWork limits the products of terms in one check, each counted by the size of
// its numbers. It is about a minute's work.
const maxWork = 500_000_000

// Verify returns nil if the certificate proves its claim, and otherwise the cause.
//
// On the set, every term on the right is nonnegative or zero, so D·Polynomial ≥ 0.
// With constraints, D has a positive constant among its squares and so is positive
// everywhere. Without, D is positive on a dense set and continuity does the rest.
func (c *Certificate) Verify(ctx context.Context) error {
	if err := c.checkForm(); err != nil {
		return err
	}
	if c.Argument != nil {
		return c.Argument.check(ctx, false)
	}
	d, err := c.checkIdentity(&multiplier{ctx: ctx})
	switch {
	case d.IsZero() && (err == nil || errors.Is(err, errIdentity)):
		return errors.New("the denominator is zero")
	case err == nil && len(c.Inequalities)+len(c.Equalities) > 0 && !slices.ContainsFunc(c.Denominator, isPositiveConstant):
		return errors.New("the denominator may vanish on the set: with constraints, one of its squares must be a positive constant")
	}
	return err
}

var errIdentity = errors.New("the identity does not hold")

// checkIdentity multiplies out both sides. It also gives the denominator.
func (c *Certificate) checkIdentity(m *multiplier) (d poly.Poly, _ error) {
	d = m.sum(c.Denominator, c.Inequalities)
	left, right := m.mul(d, c.Polynomial), m.sum(c.Terms, c.Inequalities)
	for k, h := range c.Equalities {
		right = right.Add(m.mul(c.Multipliers[k], h))
	}
	difference := left.Sub(right)
	switch {
	case m.err != nil:
		return d, m.err
	case difference.Err() != nil:
		return d, difference.Err()
	case !difference.IsZero():
		at := difference.Terms()[0].Monomial
		return d, fmt.Errorf("%w: the coefficient of %v is %.60s on the left and %.60s on the right", errIdentity, at, left.Coef(at), right.Coef(at))
	}
	return d, nil
}

func isPositiveConstant(t Term) bool {
	return t.Weight.Sign() > 0 && t.Square.IsConst() && !t.Square.IsZero()
}

// checkForm checks everything that needs no multiplication.
func (c *Certificate) checkForm() error {
	ps := c.polynomials()
	if c.Argument != nil && (len(ps) > 1 || !c.Polynomial.IsZero()) {
		return errors.New("a certificate has an identity or an argument, not both")
	}
	if defined := poly.Defined(ps...); len(defined) > 0 {
		return fmt.Errorf("%v is not a polynomial", defined[0])
	}
	return cmp.Or(c.checkIndexes(0), checkExact(ps))
}

// checkIndexes lets the denominator use so many of the inequalities.
func (c *Certificate) checkIndexes(inDenominator int) error {
	if len(c.Multipliers) != len(c.Equalities) {
		return fmt.Errorf("there are %d multipliers for %d equalities", len(c.Multipliers), len(c.Equalities))
	}
	return cmp.Or(checkTerms("denominator", c.Denominator, inDenominator), checkTerms("terms", c.Terms, len(c.Inequalities)))
}

func checkExact(ps []poly.Poly) error {
	for _, p := range ps {
		switch {
		case p.Err() != nil:
			return p.Err()
		case !p.Exact():
			return errors.New("a coefficient is a floating-point number, not a rational")
		case !p.IsReal():
			return errors.New("a polynomial has complex numbers, angles or operators")
		case p.DecisionDegree() > 0:
			return fmt.Errorf("%v is a decision variable, not an indeterminate", p.Decisions()[0])
		}
	}
	return nil
}

func checkTerms(field string, terms []Term, inequalities int) error {
	for i, t := range terms {
		switch {
		case t.Weight == nil:
			return fmt.Errorf("%s[%d] has no weight", field, i)
		case t.Weight.Sign() < 0:
			return fmt.Errorf("%s[%d] has the negative weight %.60s", field, i, t.Weight.RatString())
		}
		for _, k := range t.Times {
			if k < 0 || k >= inequalities {
				return fmt.Errorf("%s[%d] has the index %d in times, but may use only %d inequalities", field, i, k, inequalities)
			}
		}
	}
	return nil
}

func (c *Certificate) polynomials() []poly.Poly {
	ps := slices.Concat([]poly.Poly{c.Polynomial}, c.Inequalities, c.Equalities, c.Multipliers)
	for _, t := range slices.Concat(c.Denominator, c.Terms) {
		ps = append(ps, t.Square)
	}
	return ps
}

// A multiplier multiplies until it is cancelled or has done maxWork. From then on
// it gives zero, and err says why.
type multiplier struct {
	ctx  context.Context
	work int
	err  error
}

func (m *multiplier) sum(terms []Term, inequalities []poly.Poly) poly.Poly {
	var total poly.Poly
	for _, t := range terms {
		product := m.mul(m.mul(t.Square, t.Square), poly.Const(poly.RatCoef(t.Weight)))
		for _, k := range t.Times {
			product = m.mul(product, inequalities[k])
		}
		total = total.Add(product)
	}
	return total
}

func (m *multiplier) spend(products int) {
	if m.work += products; m.err == nil && m.work > maxWork {
		m.err = fmt.Errorf("%w: checking the certificate would take more than %d products", poly.ErrTooLarge, maxWork)
	}
	if m.err == nil {
		m.err = m.ctx.Err()
	}
}

func (m *multiplier) mul(p, q poly.Poly) (product poly.Poly) {
	if m.spend(size(p) * size(q)); m.err == nil {
		product, m.err = p.MulContext(m.ctx, q)
	}
	return product
}

// size counts a term once, and once more for every 256 bits of its coefficient.
func size(p poly.Poly) int {
	n := 0
	for _, t := range p.Terms() {
		n += 1 + t.Coef.BitLen()/256
	}
	return n
}
