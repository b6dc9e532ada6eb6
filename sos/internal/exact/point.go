package exact

import (
	"context"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/falsify"
	"github.com/gosos-lab/gosos/sos/internal/relax"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// FromPoint writes out the certificate at a proved point of a relaxation, which gives the
// decision variables these values. It gives nil unless that passes the verifier of certificates:
// a constraint on a bounded domain may have been proved without an exact identity.
func FromPoint(ctx context.Context, c *relax.Certificate, x []*big.Rat, values map[poly.Var]poly.Coef) *certificate.Certificate {
	team := dense.NewTeam(ctx, 0)
	defer team.Close()
	back := func(p poly.Poly) poly.Poly { return c.Change.Undo(c.Algebra.ToPowers(p)) }
	grams, coefs := c.Exact(x)
	rest := relax.Substitute(c.Target, values).Scale(scale.Exactly(1 / c.Divisor))
	var terms []certificate.Term
	var sum poly.Poly
	for k, b := range c.Map.Blocks {
		squares, ok := factor(ctx, team, grams[k], slices.Repeat([]float64{1}, b.Side()))
		if !ok {
			return nil
		}
		for _, square := range squares {
			root := rootOf(square, b.Basis)
			if c.Algebra.Quotient != nil {
				sum = sum.Add(poly.Product(constant(square.Weight), root, root, b.Weight))
			}
			for w, image := range c.Images(k, root) {
				weight := image.Share.Mul(poly.RatCoef(square.Weight)).Mul(scale.Exactly(c.Divisor / w.Unit))
				terms = append(terms, certificate.Term{Weight: weight.Rat(), Square: image.Root, Times: w.Factors})
			}
		}
	}
	multipliers := make([]poly.Poly, len(c.Equalities))
	for k, m := range c.Map.Multiples {
		multipliers[m.Equality] = multipliers[m.Equality].Add(m.Monomial.Poly().Mul(constant(coefs[k])))
	}
	cert := &certificate.Certificate{Terms: tidy(terms, back), Denominator: certificate.One()}
	for k, lambda := range c.Divide(rest.Sub(c.Source.Group().Mean(sum)), c.MeanMultipliers(multipliers)) {
		cert.Multipliers = append(cert.Multipliers, back(lambda).Scale(scale.Exactly(c.Divisor/c.Equalities[k].Unit)))
	}
	cert, _ = finish(ctx, cert, falsify.NewClaim(relax.Substitute(c.Source.P, values), c.Source.Domain))
	return cert
}
