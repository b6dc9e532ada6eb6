package argue

import (
	"context"
	"fmt"
	"slices"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/poly"
)

// finish shortens an argument, writes it in version 1 if it can, and verifies it.
func finish(ctx context.Context, a *certificate.Argument) (*certificate.Certificate, error) {
	if c := firstVersion(ctx, a); c != nil {
		return c, nil
	}
	c := &certificate.Certificate{Argument: a.Shorten(ctx)}
	if first := firstVersion(ctx, c.Argument); first != nil {
		return first, nil
	}
	if err := c.Verify(ctx); err != nil {
		return nil, fmt.Errorf("a proof was found, but did not pass the verifier: %w", err)
	}
	return c, nil
}

// firstVersion gives the verified certificate of version 1 that the first step is, or nil.
func firstVersion(ctx context.Context, a *certificate.Argument) *certificate.Certificate {
	if !Plain(a.Statement) || len(a.Steps) == 0 {
		return nil
	}
	claim := AsClaim(a.Statement)
	c := &certificate.Certificate{
		Polynomial: claim.P, Inequalities: claim.Inequalities, Equalities: claim.Equalities, Multipliers: make([]poly.Poly, len(claim.Equalities)),
	}
	first, ok := a.Steps[0].(certificate.Identity)
	if !ok || !first.Polynomial.Equal(c.Polynomial) {
		return nil
	}
	c.Denominator, c.Terms = first.Denominator, slices.Clone(first.Terms)
	for i, t := range c.Terms {
		c.Terms[i].Times = nil
		for _, k := range t.Times {
			c.Terms[i].Times = append(c.Terms[i].Times, slices.IndexFunc(c.Inequalities, first.Inequalities[k].Equal))
		}
	}
	for k, h := range first.Equalities {
		if at := slices.IndexFunc(c.Equalities, h.Equal); at >= 0 {
			c.Multipliers[at] = c.Multipliers[at].Add(first.Multipliers[k])
		}
	}
	if c.Verify(ctx) != nil {
		return nil
	}
	return c
}

// Restate gives a certificate of version 1 for [AsClaim] of a statement as an argument for the statement itself.
func Restate(c *certificate.Certificate, st certificate.Statement) *certificate.Certificate {
	steps := newProof(certificate.Identity{Certificate: c})
	if st.Claim.Op == poly.EQ {
		steps = join(steps, zeroFromSquare(st.Claim.Poly()))
	}
	return &certificate.Certificate{Argument: &certificate.Argument{Statement: st, Steps: steps.steps}}
}

// zeroFromSquare shows that p = 0, given that -p² ≥ 0.
func zeroFromSquare(p poly.Poly) *proof {
	return suppose(fact{p: p, op: poly.NE}, identity(poly.Poly{}, nil, []term{{one, p, nil}, product(p.Pow(2).Neg())}))
}
