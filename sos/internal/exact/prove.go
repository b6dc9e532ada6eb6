package exact

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/basis"
)

// The limits of a search.
const (
	extraOrders  = 3   // above the least, on a domain
	mostPower    = 3   // of the sum of squared variables, in a denominator
	firstSide    = 250 // of a Gram matrix, in the first attempt
	laterSide    = 85  // in the others
	solvesPerTry = 12  // semidefinite programs, over all the faces of one attempt
)

// A Prover searches for certificates.
type Prover struct {
	Optimizer moi.Optimizer
	Progress  func(moi.Iteration)
	// Order, if set, is the only one tried, and allows Gram matrices of any size.
	Order             int
	Products          bool // of the inequalities, from the first attempt
	Correlative, Term bool
	// Near is a point about which the claim is tight, or nil.
	Near []float64
}

// An attempt is one form of certificate. Its denominator is (Σx²)^power, with 1
// added to the sum if positive is set.
type attempt struct {
	order, power       int
	positive, products bool
}

func (a attempt) describe(c Claim) string {
	switch {
	case a.power > 0 && a.positive:
		return fmt.Sprintf("the denominator (1 + Σx²)^%d", a.power)
	case a.power > 0:
		return fmt.Sprintf("the denominator (Σx²)^%d", a.power)
	case !c.constrained():
		return "a sum of squares"
	case a.products:
		return fmt.Sprintf("order %d with products", a.order)
	}
	return fmt.Sprintf("order %d", a.order)
}

func (pr *Prover) attempts(c Claim) []attempt {
	least, most := c.leastOrder(), c.leastOrder()
	if c.constrained() {
		most += extraOrders
	}
	if pr.Order > 0 {
		least, most = pr.Order, pr.Order
	}
	var list []attempt
	for order := least; order <= most; order++ {
		list = append(list, attempt{order: order, products: pr.Products})
		if !pr.Products && len(c.Inequalities) > 1 {
			list = append(list, attempt{order: order, products: true})
		}
	}
	homogeneous := !slices.ContainsFunc(support(c.P), func(m poly.Monomial) bool { return m.Degree() != c.P.Degree() })
	for power := 1; power <= mostPower && !c.P.IsConst(); power++ {
		a := attempt{order: max(c.leastOrder(), (c.P.Degree()+1)/2+power), power: power, products: pr.Products}
		if pr.Order > 0 && a.order > pr.Order {
			break
		}
		if !c.constrained() {
			list = append(list, a)
		}
		if a.positive = true; c.constrained() || !homogeneous {
			list = append(list, a)
		}
	}
	return list
}

// Prove gives a certificate that has passed the verifier, or else says what was tried.
func (pr *Prover) Prove(ctx context.Context, c Claim) (_ *certificate.Certificate, tried []string, _ error) {
	team := dense.NewTeam(ctx, 0)
	defer team.Close()
	frames := []frame{newFrame(c, nil)}
	if pr.Near != nil && slices.ContainsFunc(pr.Near, func(x float64) bool { return x*x > 4 }) && !pr.Correlative && !pr.Term {
		if centred := newFrame(c, pr.Near); !centred.equal(frames[0]) {
			frames = append(frames, centred)
		}
	}
	for i, a := range pr.attempts(c) {
		side := laterSide
		if pr.Order > 0 && a.power == 0 {
			side = 0
		} else if i == 0 {
			side = firstSide
		}
		note := a.describe(c)
		for _, f := range frames {
			cert, err := pr.try(ctx, team, c, f, a, side)
			var tooLarge *basis.TooLargeError
			if errors.As(err, &tooLarge) {
				note = fmt.Sprintf("not %s (a Gram matrix of side %d or more)", note, tooLarge.Side)
				break
			}
			if cert != nil || err != nil {
				return cert, nil, err
			}
		}
		tried = append(tried, note)
	}
	return nil, tried, nil
}

func (pr *Prover) try(ctx context.Context, team *dense.Team, c Claim, f frame, a attempt, side int) (*certificate.Certificate, error) {
	framed := f.into(c)
	problem := basis.Problem{Order: a.order, Correlative: pr.Correlative, Term: pr.Term, MaxSide: side}
	d, squares := denominator(f.vars, a)
	target, err := d.MulContext(ctx, framed.P)
	if err != nil {
		return nil, err
	}
	sh, err := newShape(ctx, target, framed, problem, a.products)
	if err != nil {
		return nil, err
	}
	solves := solvesPerTry
	id, err := pr.search(ctx, team, sh, &solves)
	if id == nil {
		return nil, errors.Join(err, ctx.Err())
	}
	id = pr.shorten(ctx, team, id)
	back := f.back()
	cert := &certificate.Certificate{
		Polynomial: c.P, Inequalities: c.Inequalities, Equalities: c.Equalities,
		Denominator: tidy(squares, back), Terms: tidy(id.terms, back),
	}
	for k := range c.Equalities {
		cert.Multipliers = append(cert.Multipliers, back(id.multipliers[k]))
	}
	if err := cert.Verify(ctx); err != nil {
		return nil, fmt.Errorf("a certificate was found, but did not pass the verifier: %w", err)
	}
	return cert, nil
}

// search looks for a certificate of this shape or on one of its faces.
func (pr *Prover) search(ctx context.Context, team *dense.Team, sh shape, solves *int) (*identity, error) {
	const infeasible = -1e-6 // a margin below this is not rounding error
	s, err := newSystem(ctx, sh)
	switch {
	case err != nil || !s.consistent():
		return nil, err
	case s.target.IsZero():
		return &identity{}, nil
	case s.determined():
		return s.complete(ctx, team, nil, big.NewInt(1)), nil
	case *solves == 0 || !s.representable():
		return nil, nil
	}
	// The equalities alone, or the simplest choice of squares, may be enough.
	if s.largestSide() <= textbookSide {
		if id := s.complete(ctx, team, nil, big.NewInt(1)); id != nil {
			return id, nil
		}
	}
	*solves--
	c, err := pr.findCentre(ctx, s)
	if c == nil || c.margin < infeasible || !(c.tau > 1e-9) {
		return nil, err
	}
	if id := s.round(ctx, team, c); id != nil || c.margin > -infeasible {
		return id, nil
	}
	for face := range s.faces(ctx, team, c) {
		if id, err := pr.search(ctx, team, face, solves); id != nil || err != nil {
			return id, err
		}
	}
	return nil, nil
}

// denominator gives an attempt's denominator, and the same as a sum of squares.
func denominator(vars []poly.Poly, a attempt) (poly.Poly, []certificate.Term) {
	sum := poly.Dot(vars, vars)
	if a.positive {
		sum = sum.Add(poly.Int(1))
	}
	d := sum.Pow(a.power)
	var squares []certificate.Term
	for _, t := range d.Terms() {
		halves := t.Monomial.Factors()
		for i := range halves {
			halves[i].Exp /= 2
		}
		squares = append(squares, certificate.Term{Weight: t.Coef.Rat(), Square: poly.NewMonomial(halves...).Poly()})
	}
	return d, squares
}

// tidy returns terms to the user's variables, with whole coefficients inside each
// square and the first of them positive.
func tidy(terms []certificate.Term, back func(poly.Poly) poly.Poly) []certificate.Term {
	var out []certificate.Term
	for _, t := range terms {
		if t.Weight.Sign() == 0 || t.Square.IsZero() {
			continue
		}
		root, content := primitive(back(t.Square))
		if root.Terms()[0].Coef.Sign() < 0 {
			root = root.Neg()
		}
		weight := content.Mul(content, content)
		out = append(out, certificate.Term{Weight: weight.Mul(weight, t.Weight), Square: root, Times: t.Times})
	}
	return out
}
