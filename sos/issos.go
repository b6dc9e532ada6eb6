package sos

import (
	"context"
	"errors"
	"fmt"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/star"
)

// IsSOS decides whether p is a sum of squares or, with [On], whether it has a
// certificate of the given order on that domain. It takes the options of
// [NewConstraint] and of [Optimize].
//
// That is the program with the one constraint p ≥ 0: yes is its "optimal" and no its
// "infeasible", with the same [Evidence]. Otherwise the verdict is not Decided.
func IsSOS(ctx context.Context, p poly.Poly, opts ...Option) (*Verdict, error) {
	s, err := parseOptions("issos", certificateOptions|solveOptions, opts)
	p, notPolynomial := polynomial(p)
	if err = errors.Join(err, notPolynomial); err != nil {
		return nil, err
	}
	if unknowns := p.Decisions(); len(unknowns) > 0 {
		return nil, fmt.Errorf("the polynomial has the decision variable %s: use optimize to look for its value", unknowns[0])
	}
	if p, err = star.SelfAdjoint(p); err != nil {
		return nil, err
	}
	parts, err := forAllParts(poly.Condition{Left: p, Op: poly.GE}, s)
	if err != nil {
		return nil, err
	}
	program, err := newProgram(Objective{}, []Constraint{{parts}}, settings{})
	if err != nil {
		return nil, err
	}
	d, err := newDriver(ctx, s)
	if err != nil {
		return nil, err
	}
	limited, cancel := d.Start(ctx)
	defer cancel()
	r, err := program.solve(limited, d, s)
	if err = errors.Join(err, ctx.Err()); err != nil {
		return nil, err
	}
	v := &Verdict{Polynomial: p, Evidence: r.Evidence, Reason: r.Message, settings: s, result: r}
	switch r.Status {
	case moi.Optimal:
		err = v.accept(Constraint{parts})
	case moi.Infeasible:
		err = v.refuse(limited, Constraint{parts})
	}
	if err == nil && r.Status != moi.Infeasible && d.Outside == nil {
		v.shorten(limited, d)
	}
	return v, errors.Join(err, ctx.Err())
}

// Decompose writes p as a sum of squares. It takes the options of [IsSOS], and any
// verdict but yes is an error.
func Decompose(ctx context.Context, p poly.Poly, opts ...Option) (Decomposition, error) {
	v, err := IsSOS(ctx, p, opts...)
	if err != nil {
		return Decomposition{}, err
	}
	if !v.OK {
		return Decomposition{}, fmt.Errorf("%s: %s", v.Summary(), v.Reason)
	}
	return v.Decomposition, nil
}

// NewtonBasis lists the monomials that can occur in the squares that add up to p:
// those in half its Newton polytope, less any whose diagonal entry in the Gram
// matrix must be zero. The coefficients of p may be unknown.
func NewtonBasis(ctx context.Context, p poly.Poly) ([]poly.Monomial, error) {
	p, err := p.Polynomial()
	if err != nil {
		return nil, err
	}
	return basis.Newton(ctx, p)
}
