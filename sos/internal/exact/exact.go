// Package exact finds certificates in rational numbers.
//
// A semidefinite program gives the Gram matrices whose least eigenvalue is
// largest. If that is positive, they are rounded, corrected so that the identity
// holds exactly, and factored. If it is zero, as it is for a sharp inequality,
// every certificate lies on a face of the cone: the rational part of that face is
// recovered, and the search starts again inside it.
package exact

import (
	"math/big"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/rational"
)

func constant(r *big.Rat) poly.Poly { return poly.Const(poly.RatCoef(r)) }

// primitive writes p as a positive content times a polynomial whose coefficients
// are integers with no common factor.
func primitive(p poly.Poly) (whole poly.Poly, content *big.Rat) {
	var values []*big.Rat
	for _, t := range p.Terms() {
		values = append(values, t.Coef.Rat())
	}
	content = rational.Content(values)
	return p.Div(constant(content)), content
}
