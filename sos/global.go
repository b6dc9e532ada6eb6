package sos

import (
	"context"
	"fmt"
	"slices"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
)

// GlobalMin bounds p from below, over the domain that [On] gives, and looks for its
// minimisers. It takes the options of [NewConstraint] and of [Optimize].
//
// Without [Order] it climbs Lasserre's hierarchy from the least order until a point
// meets the bound. It stops 5 orders higher, or before a relaxation with a block of
// side over 250 or with over 6,000 equations in one clique. With no domain there is
// one relaxation, as no higher order gives a better bound. If the climb fails on an
// unbounded domain, a second one adds that p is at most a little over its best value.
//
// The certificate is in floating point. Where its residual cannot be shown harmless
// at every point, the bound is tested by a search; [GlobalResult.Certify] proves it.
//
// An error means that the problem could not be attempted. Every other ending,
// cancellation included, is a status of the result.
func GlobalMin(ctx context.Context, p poly.Poly, opts ...Option) (*GlobalResult, error) {
	return globalPolynomial(ctx, moi.Minimize, p, opts)
}

// GlobalMax is [GlobalMin] for the greatest value of p. Its bound is an upper one.
func GlobalMax(ctx context.Context, p poly.Poly, opts ...Option) (*GlobalResult, error) {
	return globalPolynomial(ctx, moi.Maximize, p, opts)
}

// GlobalMinSignomial is [GlobalMin] for a signomial, by one level of the SAGE
// hierarchy. It takes [Level] and the options of a solve.
func GlobalMinSignomial(ctx context.Context, f poly.Signomial, opts ...Option) (*GlobalResult, error) {
	return globalSignomial(ctx, moi.Minimize, f, opts)
}

// GlobalMaxSignomial is [GlobalMinSignomial] for the greatest value of f.
func GlobalMaxSignomial(ctx context.Context, f poly.Signomial, opts ...Option) (*GlobalResult, error) {
	return globalSignomial(ctx, moi.Maximize, f, opts)
}

func globalPolynomial(ctx context.Context, sense moi.Sense, p poly.Poly, opts []Option) (*GlobalResult, error) {
	s, err := parseOptions(globalName(sense), certificateOptions|solveOptions, opts)
	if err != nil {
		return nil, err
	}
	if err := onlyIndeterminates(sense, p); err != nil {
		return nil, err
	}
	h := &hierarchy{settings: s, f: p}
	if sense == moi.Maximize {
		h.f = p.Neg()
	}
	r := &GlobalResult{Sense: sense, Polynomial: p, Domain: slices.Clone(s.domain)}
	return h.solve(ctx, r)
}

func globalSignomial(ctx context.Context, sense moi.Sense, f poly.Signomial, opts []Option) (*GlobalResult, error) {
	s, err := parseOptions("a signomial", optionCone|optionLevel|solveOptions, opts)
	if err != nil {
		return nil, err
	}
	for _, t := range f.Terms() {
		if err := onlyIndeterminates(sense, t.Coef); err != nil {
			return nil, err
		}
	}
	r := &GlobalResult{Sense: sense, Signomial: f}
	if sense == moi.Maximize {
		f = f.Neg()
	}
	return (&hierarchy{settings: s, signomial: &f}).solve(ctx, r)
}

func globalName(sense moi.Sense) string {
	if sense == moi.Maximize {
		return "globalmax"
	}
	return "globalmin"
}

func onlyIndeterminates(sense moi.Sense, p poly.Poly) error {
	if unknowns := p.Decisions(); len(unknowns) > 0 {
		return fmt.Errorf("%s works on indeterminates, made by polyvar, and %s is a decision variable: use optimize", globalName(sense), unknowns[0])
	}
	return p.Err()
}
