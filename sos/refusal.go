package sos

import (
	"context"
	"fmt"
	"strings"

	"github.com/gosos-lab/gosos/poly"
)

// checkExactly looks for a reason to say no that can be checked by hand: a point
// where the polynomial is negative, or a term that its Newton polytope cannot
// account for. Either settles a verdict that the solver could not, and overturns a
// yes that an exact polynomial on the boundary of the cone owed to rounding.
func (v *Verdict) checkExactly(ctx context.Context) error {
	if v.OK && (!v.Polynomial.Exact() || v.Gram.Rank() == len(v.Gram.Basis)) {
		return nil
	}
	c := newConjecture(poly.Condition{Left: v.Polynomial, Op: poly.GE}, v.settings.domain)
	witness, _, err := c.refute(ctx)
	switch {
	case witness != nil:
		v.sayNo(fmt.Sprintf("%sits value is %s", witness.at(), witness.Left.RatString()))
		v.Witness = witness
	case err == nil && len(c.domain) == 0:
		var reason string
		if reason, err = newtonObstruction(ctx, c.P); reason != "" {
			v.sayNo(reason)
		}
	}
	return err
}

func (v *Verdict) sayNo(reason string) {
	v.OK, v.Decided, v.Reason = false, true, reason
	v.Gram, v.Decomposition = Gram{}, Decomposition{}
}

// newtonObstruction names a term of p that no two monomials of its Newton basis
// multiply to, or a negative term that is only the square of one.
func newtonObstruction(ctx context.Context, p poly.Poly) (string, error) {
	monomials, err := NewtonBasis(ctx, p)
	if err != nil {
		return "", err
	}
	squares, products := map[poly.Monomial]bool{}, map[poly.Monomial]bool{}
	var allowed []poly.Poly
	for i, m := range monomials {
		squares[m.Mul(m)], allowed = true, append(allowed, m.Poly())
		for _, n := range monomials[:i] {
			products[m.Mul(n)] = true
		}
	}
	premise := "its Newton polytope allows no monomial in the squares"
	if len(allowed) > 0 {
		premise = strings.Replace(premise, "no monomial", "only "+listBriefly(allowed, 10), 1)
	}
	for _, t := range p.Terms() {
		switch {
		case products[t.Monomial]:
		case !squares[t.Monomial]:
			return fmt.Sprintf("%s, so nothing can give the term in %v", premise, t.Monomial), nil
		case t.Coef.Sign() < 0:
			return fmt.Sprintf("%s. Then %v arises only as the square of one monomial, so its coefficient cannot be %v", premise, t.Monomial, t.Coef), nil
		}
	}
	return "", nil
}
