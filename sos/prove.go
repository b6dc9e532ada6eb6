package sos

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/argue"
	"github.com/gosos-lab/gosos/sos/internal/drive"
	"github.com/gosos-lab/gosos/sos/internal/exact"
	"github.com/gosos-lab/gosos/sos/internal/falsify"
	"github.com/gosos-lab/gosos/sos/internal/lift"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/verify"
)

const proofOptions = optionOn | optionOrder | optionProducts | optionSparsity | optionTimeLimit | optionVerbose | optionSolver

// Prove gives an exact proof of one comparison, which may be strict and may have quotients, square
// roots and absolute values, as may its domain. It is about the points where all of those are
// defined. Prove takes [On], [Order], [Products], [WithSparsity], [TimeLimit], [Verbose] and [WithSolver].
//
// It looks for a sum of squares, of a higher order or with a denominator if need be, and then for
// one of a reformulation of the claim. With Order, no certificate exceeds that order, and a claim in
// polynomials with nothing strict is not reformulated. Without TimeLimit, the reformulations end after
// a minute.
//
// The error is a [*Counterexample] if the claim was shown to be false, and a
// [*NoProofError] if nothing was found.
func Prove(ctx context.Context, rel poly.Relation, opts ...Option) (*Proof, error) {
	s, err := parseOptions("prove", proofOptions, opts)
	if err != nil {
		return nil, err
	}
	if err := rel.Err(); err != nil {
		return nil, err
	}
	conditions := rel.Conditions()
	if len(conditions) != 1 {
		return nil, fmt.Errorf("a certificate proves one inequality, and this relation has %d: prove each on its own", len(conditions))
	}
	if unknowns := conditions[0].Poly().Decisions(); len(unknowns) > 0 {
		return nil, fmt.Errorf("the claim has the decision variable %s: solve for it first, and put a number in its place", unknowns[0])
	}
	if slices.ContainsFunc(append(s.stated.Polys(), conditions[0].Left, conditions[0].Right), func(p poly.Poly) bool { return !p.IsReal() }) {
		return nil, errors.New("prove takes real variables only, and not complex ones, angles or operators: globalmin bounds those")
	}
	return withinLimit(ctx, s, func(ctx context.Context, d *drive.Driver) (*Proof, error) {
		c := conjecture{conditions[0], s.stated}
		if argue.Plain(c.statement()) && !s.has(optionOrder) {
			if err := c.counterexample(falsify.RefuteOnGrid(ctx, c.claim())); err != nil {
				return nil, err
			}
			return c.outcome(argue.ProvePlain(ctx, newProver(d, s), c.statement(), c.refute))
		}
		lowest, err := c.refute(ctx)
		if err != nil {
			return nil, err
		}
		return c.prove(ctx, d, s, lowest)
	})
}

// withinLimit gives a search its driver, and applies the time limit to the whole of it.
func withinLimit(ctx context.Context, s settings, search func(context.Context, *drive.Driver) (*Proof, error)) (*Proof, error) {
	d, err := newDriver(ctx, s)
	if err != nil {
		return nil, err
	}
	ctx, cancel := d.Start(ctx)
	defer cancel()
	proof, err := search(ctx, d)
	if errors.Is(err, context.DeadlineExceeded) && drive.Ending(ctx) == verify.OutOfTime {
		err = &NoProofError{[]string{fmt.Sprintf("all that the time limit of %v allowed", s.timeLimit)}}
	}
	return proof, err
}

// A conjecture is a condition on a domain.
type conjecture struct {
	condition poly.Condition
	domain    problem.Domain
}

// claim is for a conjecture in polynomials, with nothing strict.
func (c conjecture) claim() falsify.Claim { return argue.AsClaim(c.statement()) }

func (c conjecture) inexact() bool {
	return slices.ContainsFunc(append(c.domain.Polys(), c.condition.Left, c.condition.Right), func(p poly.Poly) bool { return !p.Exact() })
}

// statement gives it with each float64 at its binary value.
func (c conjecture) statement() certificate.Statement {
	exact := lift.Map(append([]poly.Condition{c.condition}, c.domain...), poly.Poly.Rational)
	return certificate.Statement{Claim: exact[0], Domain: exact[1:]}
}

// refute gives a counterexample as an error, or else a point at which the claim is tight, or nil.
func (c conjecture) refute(ctx context.Context) (lowest []float64, _ error) {
	if st := c.statement(); !argue.Plain(st) {
		return nil, c.counterexample(argue.Refute(ctx, st))
	}
	witness, lowest, err := falsify.Refute(ctx, c.claim())
	return lowest, c.counterexample(witness, err)
}

// counterexample gives the result of a search for a witness as one error, or nil.
func (c conjecture) counterexample(w *falsify.Witness, err error) error {
	if w != nil {
		return newCounterexample(c.condition, c.domain, w)
	}
	return err
}

func newProver(d *drive.Driver, s settings) exact.Prover {
	shape := s.shape()
	return exact.Prover{Driver: d, Order: s.order, Products: s.products, Correlative: shape.Correlative, Term: shape.Term}
}

// prove looks for a certificate of the claim as it stands, if that is in polynomials.
func (c conjecture) prove(ctx context.Context, d *drive.Driver, s settings, near []float64) (*Proof, error) {
	if !argue.Plain(c.statement()) {
		return c.outcome(argue.Prove(ctx, newProver(d, s), c.statement()))
	}
	claim := c.claim()
	if err := claim.P.Err(); err != nil {
		return nil, err
	}
	if least := (claim.P.Degree() + 1) / 2; s.has(optionOrder) && s.order < least {
		return nil, fmt.Errorf("order(%d) is too low for a claim of degree %d: the least is %d", s.order, claim.P.Degree(), least)
	}
	h := new(newProver(d, s)).Hierarchy(claim)
	h.Recentre(near)
	cert, err := h.Prove(ctx)
	return c.outcome(cert, h.Tried(), err)
}

func (c conjecture) outcome(cert *certificate.Certificate, tried []string, err error) (*Proof, error) {
	if err != nil {
		return nil, err
	}
	if cert == nil {
		return nil, &NoProofError{tried}
	}
	return c.proof(cert), nil
}

func (c conjecture) proof(cert *certificate.Certificate) *Proof {
	return &Proof{Certificate: cert, Inexact: c.inexact(), statement: poly.NewRelation(c.condition), domain: poly.NewRelation(c.domain...)}
}

// newCounterexample evaluates the two sides of a condition at a witness. A variable that cancels
// between them may take any value.
func newCounterexample(c poly.Condition, domain problem.Domain, w *falsify.Witness) *Counterexample {
	vars := poly.Free(append(poly.AsPolys(w.Vars), c.Left, c.Right)...)
	found, values := &Counterexample{Vars: poly.AsPolys(vars), Inexact: conjecture{c, domain}.inexact()}, make([]poly.Poly, len(vars))
	for i, v := range vars {
		value := new(big.Rat)
		if k, used := slices.BinarySearchFunc(w.Vars, v, poly.Var.Compare); used {
			value = w.Point[k]
		}
		found.Point, values[i] = append(found.Point, value), poly.Const(poly.RatCoef(value))
	}
	left, right := c.Left.Rational().Subs(found.Vars, values), c.Right.Rational().Subs(found.Vars, values)
	found.Left, found.Right = left.Approximate().Coef(poly.Monomial{}).Rat(), right.Approximate().Coef(poly.Monomial{}).Rat()
	if !left.IsConst() || !right.IsConst() {
		found.irrational = []poly.Poly{left, right}
	}
	return found
}
