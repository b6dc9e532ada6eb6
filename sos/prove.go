package sos

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/exact"
)

const proofOptions = optionOn | optionOrder | optionProducts | optionSparsity | optionTimeLimit | optionVerbose | optionSolver

// Prove gives an exact proof of one inequality or equation. It takes [On], [Order],
// [Products], [WithSparsity], [TimeLimit], [Verbose] and [WithSolver].
//
// It looks for a sum of squares. On a domain it then raises the order by up to 3,
// with and without products of the inequalities. Last it tries the denominators
// (Σx²)ᵏ and (1 + Σx²)ᵏ, for k up to 3. With Order, no certificate exceeds that order.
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
	return withinLimit(ctx, s, func(ctx context.Context) (*Proof, error) {
		c := newConjecture(conditions[0], s.domain)
		counterexample, lowest, err := c.refute(ctx)
		if err != nil {
			return nil, err
		}
		if counterexample != nil {
			return nil, counterexample
		}
		return c.prove(ctx, s, lowest)
	})
}

// withinLimit applies the time limit to the whole of a search.
func withinLimit(ctx context.Context, s settings, search func(context.Context) (*Proof, error)) (*Proof, error) {
	if s.timeLimit == 0 {
		return search(ctx)
	}
	limited, cancel := context.WithTimeout(ctx, s.timeLimit)
	defer cancel()
	proof, err := search(limited)
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		err = &NoProofError{[]string{fmt.Sprintf("all that the time limit of %v allowed", s.timeLimit)}}
	}
	return proof, err
}

// A conjecture is a condition on a domain, in exact numbers.
type conjecture struct {
	exact.Claim
	condition poly.Condition
	domain    []poly.Condition
	inexact   bool
}

func newConjecture(condition poly.Condition, domain []poly.Condition) conjecture {
	c := conjecture{condition: condition, domain: domain}
	// Each side is made exact first, so that their difference is not rounded.
	difference := func(d poly.Condition) poly.Poly {
		c.inexact = c.inexact || !d.Left.Exact() || !d.Right.Exact()
		return poly.Condition{Left: d.Left.Rational(), Op: d.Op, Right: d.Right.Rational()}.Poly()
	}
	if c.P = difference(condition); condition.Op == poly.EQ {
		c.P = c.P.Pow(2).Neg()
	}
	for _, d := range domain {
		if d.Op == poly.EQ {
			c.Equalities = append(c.Equalities, difference(d))
		} else {
			c.Inequalities = append(c.Inequalities, difference(d))
		}
	}
	return c
}

// refute gives a counterexample or else, if it can, a point where the claim is tightest.
func (c conjecture) refute(ctx context.Context) (*Counterexample, []float64, error) {
	w, lowest, err := exact.Refute(ctx, c.Claim)
	if w == nil {
		return nil, lowest, err
	}
	// A variable that cancels between the two sides may take any value.
	used := c.Vars()
	vars := poly.Vars(append(poly.AsPolys(used), c.condition.Left, c.condition.Right)...)
	found := &Counterexample{Vars: poly.AsPolys(vars), Inexact: c.inexact}
	var values []poly.Poly
	for _, v := range vars {
		value := new(big.Rat)
		if i, ok := slices.BinarySearchFunc(used, v, poly.Var.Compare); ok {
			value = w.Point[i]
		}
		found.Point, values = append(found.Point, value), append(values, poly.Const(poly.RatCoef(value)))
	}
	at := func(p poly.Poly) *big.Rat { return p.Rational().Subs(found.Vars, values).Coef(poly.Monomial{}).Rat() }
	if found.Left, found.Right = at(c.condition.Left), at(c.condition.Right); found.Left == nil || found.Right == nil {
		return nil, nil, nil // the values are too large to write down
	}
	return found, nil, nil
}

func (c conjecture) prove(ctx context.Context, s settings, near []float64) (*Proof, error) {
	if err := c.P.Err(); err != nil {
		return nil, err
	}
	if least := (c.P.Degree() + 1) / 2; s.has(optionOrder) && s.order < least {
		return nil, fmt.Errorf("order(%d) is too low for a claim of degree %d: the least is %d", s.order, c.P.Degree(), least)
	}
	run, err := newRunner(s)
	if err != nil {
		return nil, err
	}
	prover := exact.Prover{
		Optimizer: run.optimizer, Progress: run.progress(ctx, 1), Order: s.order, Products: s.products, Near: near,
		Correlative: s.sparsity == Correlative || s.sparsity == Combined, Term: s.sparsity == Term || s.sparsity == Combined,
	}
	cert, tried, err := prover.Prove(ctx, c.Claim)
	if err != nil {
		return nil, err
	}
	if cert == nil {
		return nil, &NoProofError{tried}
	}
	return &Proof{Certificate: cert, Inexact: c.inexact, statement: poly.NewRelation(c.condition), domain: poly.NewRelation(c.domain...)}, nil
}
