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
	c := firstVersion(ctx, a)
	if c == nil {
		a = a.Shorten(ctx)
		c = firstVersion(ctx, a)
	}
	if c != nil {
		return c, nil
	}
	if err := a.Verify(ctx); err != nil {
		return nil, fmt.Errorf("a proof was found, but did not pass the verifier: %w", err)
	}
	return &certificate.Certificate{Argument: a}, nil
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
			c.Multipliers[at] = first.Multipliers[k]
		}
	}
	if c.Verify(ctx) != nil {
		return nil
	}
	return c
}
