package exact

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/drive"
	"github.com/gosos-lab/gosos/sos/internal/falsify"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/relax"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// The estimated seconds in more digits that an attempt has at first, and when it is resumed.
const Brief, Thorough = 0.5, 8

// MaxSide limits the Gram matrices of any attempt but the first for a claim as it was given.
const MaxSide = 85

// Limits bound one attempt.
type Limits struct {
	Side, Unknowns int
	Seconds        float64 // as estimated, in more digits
}

// An Outcome is what is known of one attempt at one claim. The zero value is nothing.
type Outcome struct {
	Certificate *certificate.Certificate
	// Made is false if the attempt was past its limits. Then Side and Unknowns are lower bounds.
	Made           bool
	Side, Unknowns int

	// wanted is the least seconds with which it would have gone further: infinite if it stopped
	// only for want of solves, and zero if it was decided.
	wanted float64
}

// Resumable reports whether so many seconds in more digits might yet find a certificate.
func (o *Outcome) Resumable(seconds float64) bool { return 0 < o.wanted && o.wanted <= seconds }

// A Prover searches for certificates.
type Prover struct {
	Driver *drive.Driver
	// Order, if set, is the only one tried, and allows Gram matrices of any size.
	Order             int
	Products          bool // of the inequalities, from the first attempt
	Correlative, Term bool

	near []float64 // a point far from the origin at which the claim is tight, or nil
}

// Squares looks for a short sum of squares of a small polynomial, and may give nil.
func (pr *Prover) Squares(ctx context.Context, p poly.Poly) *certificate.Certificate {
	c := falsify.Claim{P: p}
	var o Outcome
	_ = pr.Try(ctx, c, pr.Attempts(c)[0], Limits{textbookSide, math.MaxInt, Brief}, &o) // an error leaves no certificate
	return o.Certificate
}

// condition gives the claim times the denominator of an attempt, and that as a sum of squares.
func (pr *Prover) condition(ctx context.Context, c falsify.Claim, a Attempt, vars []poly.Poly) (_ *problem.ForAll, squares []certificate.Term, err error) {
	const enoughWeights = 128 // of the products, those with the fewest factors come first
	d, squares := denominator(poly.AsPolys(c.Vars()), vars, a)
	if c.P, err = d.MulContext(ctx, c.P); err != nil {
		return nil, nil, err
	}
	f := c.ForAll()
	f.Shape = problem.Shape{Order: a.Order, Products: a.Products, EnoughWeights: enoughWeights, Correlative: pr.Correlative, Term: pr.Term}
	return f, squares, nil
}

// Try looks for a certificate in short numbers, about the origin and then about the point near. It
// updates o, and does nothing if that shows that it would find nothing new.
func (pr *Prover) Try(ctx context.Context, c falsify.Claim, a Attempt, limits Limits, o *Outcome) error {
	const solves = 12 // in float64, over all the faces
	if o.Made && !o.Resumable(limits.Seconds) || o.Side > limits.Side || o.Unknowns > limits.Unknowns {
		return nil
	}
	*o = Outcome{}
	team := dense.NewTeam(ctx, 0)
	defer team.Close()
	changes := []scale.Change{shortChange(ctx, c, nil)}
	if pr.near != nil {
		changes = slices.CompactFunc(append(changes, shortChange(ctx, c, pr.near)), scale.Change.Equal)
	}
	wanted := 0.0
	for _, change := range changes {
		var coordinates []poly.Poly
		for _, x := range c.Vars() {
			coordinates = append(coordinates, change.Undo(x.Poly()))
		}
		f, squares, err := pr.condition(ctx, c, a, coordinates)
		if err != nil {
			return err
		}
		parametrised, err := relax.Parametrise(ctx, f, change, false)
		if tooLarge := new(basis.TooLargeError); errors.As(err, &tooLarge) {
			o.Side, o.Unknowns = tooLarge.Side, math.MaxInt
			return nil
		} else if err != nil {
			return err
		}
		sh, w := newShape(parametrised), &search{Driver: pr.Driver, team: team, solves: solves, seconds: limits.Seconds}
		if o.Side, o.Unknowns = sh.largestSide(), sh.unknowns(); o.Side > limits.Side || o.Unknowns > limits.Unknowns {
			return nil
		}
		id, err := w.find(ctx, sh)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return err
		} else if id == nil {
			wanted = leastWanted(wanted, w.wanted)
			continue
		}
		id = pr.shorten(ctx, team, id)
		cert := &certificate.Certificate{Denominator: tidy(squares, scale.Change{}.Undo), Terms: tidy(id.terms, change.Undo)}
		for k := range c.Equalities {
			cert.Multipliers = append(cert.Multipliers, change.Undo(id.multipliers[k]))
		}
		o.Made = true
		o.Certificate, err = finish(ctx, cert, c)
		return err
	}
	o.Made, o.wanted = true, wanted
	return nil
}

// finish states the claim of a certificate, and verifies it.
func finish(ctx context.Context, cert *certificate.Certificate, c falsify.Claim) (*certificate.Certificate, error) {
	cert.Polynomial, cert.Inequalities, cert.Equalities = c.P, c.Inequalities, c.Equalities
	if err := cert.Verify(ctx); err != nil {
		return nil, fmt.Errorf("a certificate was found, but did not pass the verifier: %w", err)
	}
	return cert, nil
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
