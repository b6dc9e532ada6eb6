package sos

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/drive"
	"github.com/gosos-lab/gosos/sos/internal/lasserre"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/star"
)

// GlobalMin bounds p from below, over the domain that [On] gives, and looks for its
// minimisers. It takes the options of [NewConstraint] and of [Optimize].
//
// Without [Order] it goes up Lasserre's hierarchy from the least order until a point
// meets the bound. It stops 5 orders higher, or before a relaxation with a block of
// side over 250 or with over 6,000 equations in one clique. With no domain there is
// one relaxation, as no higher order gives a better bound. If the bounds stall on an
// unbounded domain, it starts again with p at most a little over its best value.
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
	g, q := &GlobalResult{Sense: sense, Polynomial: p, Domain: slices.Clone(s.stated)}, lasserre.Question{Domain: s.domain, Shape: s.shape()}
	if q.F, err = star.SelfAdjoint(p); err != nil {
		return nil, err
	}
	if sense == moi.Maximize {
		q.F = q.F.Neg()
	}
	return g.askLifted(ctx, s, q)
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
	if err := s.checkSignomial(); err != nil {
		return nil, err
	}
	g := &GlobalResult{Sense: sense, Signomial: f}
	if sense == moi.Maximize {
		f = f.Neg()
	}
	s.cone = SAGE
	return g.ask(ctx, s, lasserre.Question{Signomial: &f, Shape: s.shape()})
}

// ask fills in g with a driver of its own.
func (g *GlobalResult) ask(ctx context.Context, s settings, q lasserre.Question) (*GlobalResult, error) {
	d, err := newDriver(ctx, s)
	if err != nil {
		return nil, err
	}
	ctx, cancel := d.Start(ctx)
	defer cancel()
	if err := g.solve(ctx, d, s, q); err != nil {
		return nil, err
	}
	return g, nil
}

// solve fills in g, in the sense that the user asked for.
func (g *GlobalResult) solve(ctx context.Context, d *drive.Driver, s settings, q lasserre.Question) error {
	start := time.Now()
	if err := cmp.Or(s.checkShape(), checkQuestion(q, s)); err != nil {
		return err
	}
	found, err := lasserre.Solver{Driver: d, Sets: sets, Verbose: s.verbose}.Minimize(ctx, q)
	if err != nil {
		return err
	}
	sign := 1.0
	if g.Sense == moi.Maximize {
		sign = -1
	}
	g.question, g.settings, g.found = q, s, found
	g.Status, g.Evidence, g.Bound, g.Message = found.Status, evidenceOf(found.Grade), sign*found.Value+0, found.Message
	g.Vars, g.Points, g.Best, g.Value = poly.AsPolys(found.Vars), found.Points, found.Best, sign*found.Lowest+0
	g.translatePoints()
	for _, o := range found.Orders {
		g.Orders = append(g.Orders, OrderBound{o.Order, o.Bound.Status, sign*o.Value + 0, o.Ranks, o.Flat, o.Elapsed})
	}
	if o := found.Kept; o != nil {
		level := &part{condition: o.Condition}
		p := &program{Problem: *o.Relaxation.Problem, resolved: map[*part]problem.Condition{level: o.Condition}}
		g.relaxation, g.constraint = newResult(p, d, o.Outcome, o.Elapsed), Constraint{[]*part{level}}
		g.Order, g.Residual = o.Order, g.relaxation.Residual
	}
	g.Elapsed = time.Since(start)
	return nil
}

// checkQuestion is checkForAll for the relaxations of a question. One in complex variables takes the
// options of real certificates too, for its real and imaginary parts.
func checkQuestion(q lasserre.Question, s settings) error {
	f := &problem.ForAll{P: q.F, Domain: q.Domain, Shape: q.Shape}
	if f.Star() && !star.HasOperators(append(q.Domain.Polys(), q.F)...) {
		s.options = s.pick(^realOptions)
	}
	return checkForAll(f, s)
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
