package sos

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/argue"
	"github.com/gosos-lab/gosos/sos/internal/exact"
	"github.com/gosos-lab/gosos/sos/internal/falsify"
	"github.com/gosos-lab/gosos/sos/internal/lasserre"
	"github.com/gosos-lab/gosos/sos/internal/lift"
	"github.com/gosos-lab/gosos/sos/internal/problem"
)

// Only Prove knows quotients, roots and absolute values as they are. Everything else rounds numbers
// such as sqrt(2) to float64, and either lifts the other symbols or refuses them.

// rounded gives the conditions with their irrational numbers as float64.
func rounded(conditions ...poly.Condition) []poly.Condition {
	return lift.Map(conditions, poly.Poly.Approximate)
}

// closed refuses a strict condition.
func closed(conditions ...poly.Condition) error {
	for _, c := range conditions {
		switch text := poly.NewRelation(c).Text(problem.Brief); {
		case c.Op == poly.NE:
			return fmt.Errorf("%s cannot be imposed: only prove takes !=, as optimisation is over closed sets", text)
		case c.Op.Strict():
			return fmt.Errorf("%s cannot be imposed: only prove takes a strict inequality. Write %s=, with a small margin if one is needed", text, c.Op)
		}
	}
	return nil
}

// polynomial gives p for code that knows no defined symbols.
func polynomial(p poly.Poly) (poly.Poly, error) {
	p = p.Approximate()
	return p, cmp.Or(p.Err(), noSymbols(p))
}

func polynomials(ps []poly.Poly) (_ []poly.Poly, err error) {
	ps = slices.Clone(ps)
	for i := 0; i < len(ps) && err == nil; i++ {
		ps[i], err = polynomial(ps[i])
	}
	return ps, err
}

// noSymbols refuses any defined symbol, even a number.
func noSymbols(ps ...poly.Poly) error {
	if defined := poly.Defined(ps...); len(defined) > 0 {
		return fmt.Errorf("%s cannot be used here: only polynomials can", defined[len(defined)-1].Poly().Text(problem.Brief))
	}
	return nil
}

// signOn is 1 or -1 if q is shown to have that sign on a domain, where it is not zero or if strict
// everywhere. Otherwise it is 0.
func signOn(ctx context.Context, q poly.Poly, domain problem.Domain, strict bool) int {
	d, err := newDriver(ctx, settings{tolerance: defaultTolerance})
	if err != nil {
		return 0
	}
	ctx, cancel := d.Start(ctx)
	defer cancel()
	return argue.Sign(ctx, exact.Prover{Driver: d}, q.Rational(), lift.Map(domain, poly.Poly.Rational), strict)
}

// liftForAll writes a condition in polynomials: it multiplies by its denominators, and lifts what is left.
// The domain keeps out the points where the condition was not defined.
func liftForAll(f *problem.ForAll) error {
	symbols, kept := poly.Defined(f.P), []poly.Poly(nil)
	for _, v := range slices.Backward(symbols) {
		d, _ := v.Definition()
		powers := map[int]poly.Poly{}
		top := 0
		for _, t := range f.P.Terms() {
			e := t.Monomial.Exponent(v)
			t.Monomial, _ = t.Monomial.Div(v.Pow(e))
			powers[e], top = powers[e].Add(poly.FromTerms([]poly.Term{t})), max(top, e)
		}
		if d.Kind != poly.Reciprocal {
			continue
		}
		sign := 1
		if top%2 == 1 && !f.Identity {
			if sign = signOn(context.Background(), d.Argument, f.Domain, false); sign == 0 {
				return fmt.Errorf("the sign of the denominator %s could not be shown, so it cannot be cleared: "+
					"give a domain on which it has one sign, or multiply through yourself", d.Argument.Text(problem.Brief))
			}
		}
		if !zerosAreLimits(d.Argument, f.Domain, symbols) && signOn(context.Background(), d.Argument, f.Domain, true) == 0 {
			kept = append(kept, v.Poly())
		}
		f.P = poly.Poly{}
		for e, part := range powers {
			f.P = f.P.Add(poly.Product(poly.Int(sign), part, d.Argument.Pow(top-e)))
		}
	}
	left := poly.Defined(slices.Concat(f.Domain.Polys(), kept, []poly.Poly{f.P})...)
	for _, v := range symbols {
		if d, _ := v.Definition(); d.Kind == poly.SquareRoot && !slices.Contains(left, v) {
			f.Domain = append(slices.Clip(f.Domain), poly.Condition{Left: d.Argument, Op: poly.GE})
		}
	}
	if l := lift.New(slices.Concat(f.Domain.Polys(), kept, []poly.Poly{f.P})...); len(l.Vars) > 0 {
		f.P, f.Domain = l.Up(f.P), l.Domain(f.Domain)
	}
	return f.P.Err()
}

// zerosAreLimits reports whether each zero of q in the domain is plainly a limit of other points of it, so
// that a claim on those holds there too. That is so for a polynomial, or its root, on a convex set with
// one point where it is not zero. The arguments of the roots among the symbols bound that set too.
func zerosAreLimits(q poly.Poly, domain problem.Domain, symbols []poly.Var) bool {
	concave := func(g poly.Poly) bool {
		return poly.Defined(g) == nil && g.IsReal() && !slices.ContainsFunc(g.Terms(), func(t poly.Term) bool {
			degree := t.Monomial.Degree()
			return degree > 1 && (degree%2 == 1 || len(t.Monomial.Factors()) > 1 || t.Coef.Sign() > 0)
		})
	}
	for _, v := range symbols {
		if d, _ := v.Definition(); d.Kind == poly.SquareRoot {
			domain = append(slices.Clip(domain), poly.Condition{Left: d.Argument, Op: poly.GE})
			if v.Poly().Equal(q) {
				q = d.Argument
			}
		}
	}
	sides := domain.Inequalities()
	for _, h := range domain.Equalities() {
		sides = append(sides, h, h.Neg())
	}
	if poly.Defined(q) != nil || slices.ContainsFunc(sides, func(g poly.Poly) bool { return !concave(g) }) {
		return false
	}
	nonzero, _, _ := falsify.Refute(context.Background(), falsify.NewClaim(q.Rational().Pow(2).Neg(), domain))
	return nonzero != nil
}

// askLifted is ask for a polynomial question that may have defined symbols.
func (g *GlobalResult) askLifted(ctx context.Context, s settings, q lasserre.Question) (*GlobalResult, error) {
	q.F = q.F.Approximate()
	l := lift.New(append(q.Domain.Polys(), q.F)...)
	if len(l.Vars) == 0 {
		return g.ask(ctx, s, q)
	}
	if (&problem.ForAll{P: q.F, Domain: q.Domain}).Star() {
		return nil, errors.New("quotients, roots and absolute values cannot be minimised together with complex variables, angles or operators")
	}
	lifted := l.Domain(q.Domain)
	for i, v := range l.Vars { // inequalities that follow from the relations make a relaxation tighter
		switch d := l.Definition(i); d.Kind {
		case poly.Reciprocal:
			if sign := signOn(ctx, l.Down(d.Argument), q.Domain, false); sign != 0 {
				lifted = append(lifted, poly.Condition{Left: v.Mul(poly.Int(sign)), Op: poly.GE})
			}
		case poly.AbsoluteValue:
			lifted = append(lifted, v.GE(d.Argument).And(v.GE(d.Argument.Neg())).Conditions()...)
		}
	}
	q.F, q.Domain, s.given = l.Up(q.F), lifted, s.given|optionOn
	g, err := g.ask(ctx, s, q)
	if err != nil {
		return nil, err
	}
	for i, x := range g.Points {
		g.Points[i] = lift.Project(l, g.Vars, x)
	}
	g.Vars, g.Best = lift.Project(l, g.Vars, g.Vars), lift.Project(l, g.Vars, g.Best)
	if cut := g.found.Cut; cut != nil {
		g.found.Cut = &lift.Map([]poly.Condition{*cut}, l.Down)[0]
	}
	return g, nil
}
