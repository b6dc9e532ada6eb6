// Package argue proves a statement in steps. It reformulates the claim, by the rows of one table,
// until package exact finds an identity for what is left. Each reformulation writes the steps that
// lead back from there, and package certificate checks them all.
//
// The search goes through the table several times, and allows larger programs each time.
package argue

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/internal/preempt"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/drive"
	"github.com/gosos-lab/gosos/sos/internal/exact"
	"github.com/gosos-lab/gosos/sos/internal/falsify"
	"github.com/gosos-lab/gosos/sos/internal/verify"
)

// A row is one way to prove a goal. It gives nil if it does not apply or finds nothing. A
// reformulation calls next with what is left to prove.
type row struct {
	name         string
	prove        func(s *search, g goal, next func(goal) *proof) *proof
	reformulates bool
}

// table lists the ways, cheapest first. What a reformulation leaves is given to all the rows but the
// reformulations before it.
func table() []row {
	return []row{
		{"what is evident", (*search).evident, false},
		{"the claim as it stands", (*search).asStated, false},
		{"squares in place of nonnegative variables", (*search).inSquares, false},
		{"cases for an absolute value", (*search).splitAbsolute, true},
		{"squaring", (*search).squareRoot, true},
		{"homogenising", (*search).homogenise, true},
		{"ordering the variables", (*search).order, true},
		{"eliminating a variable", (*search).eliminate, true},
		{"denominators in some of the variables", (*search).partialDenominators, false},
		{"refuting the negation", (*search).refuteNegation, false},
	}
}

// A pass is one search of the table.
type pass struct {
	unknowns int // of the largest program
	// So many attempts that float64 left undecided go on for so many estimated seconds.
	resumed int
	seconds float64
	// work limits the sum of the squares of the sizes of the programs, and the algebra in the same
	// units. One is about half a microsecond.
	work float64
}

var passes = []pass{
	{unknowns: 120, work: 1e6},
	{unknowns: 700, work: 1e7},
	{unknowns: 2500, resumed: 4, seconds: exact.Brief, work: 6e7},
	{unknowns: 8000, resumed: 2, seconds: exact.Thorough, work: 2e8},
}

// defaultLimit ends the reformulations if the prover has no time limit.
var defaultLimit = time.Minute

// limit applies that.
func limit(ctx context.Context, prover exact.Prover) (context.Context, context.CancelFunc) {
	if prover.Driver.TimeLimit > 0 {
		return ctx, func() {}
	}
	ctx, cancel := context.WithTimeout(ctx, defaultLimit)
	return preempt.Context(ctx), cancel
}

// report says what was tried, and why no more was. The default limit is no error. ctx is the caller's.
func (s *search) report(ctx context.Context, c *certificate.Certificate, tried []string, err error) (*certificate.Certificate, []string, error) {
	tried = append(tried, s.tried...)
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		return nil, append(tried, fmt.Sprintf("no more, after the default of %g s, which timelimit(...) replaces", defaultLimit.Seconds())), nil
	} else if c != nil || err != nil {
		return c, nil, err
	}
	if point := s.doubt(); point != "" {
		tried = append(tried, "no reformulation, as the claim seems to fail near "+point+", where no rational point was found")
	} else if len(tried) == 0 {
		tried = append(tried, "nothing, as every form of proof would be too large")
	}
	return nil, tried, nil
}

// Prove gives a certificate that has passed the verifier, or else says what was tried. The numbers of
// the statement are exact.
func Prove(ctx context.Context, prover exact.Prover, st certificate.Statement) (_ *certificate.Certificate, tried []string, _ error) {
	limited, cancel := limit(ctx, prover)
	defer cancel()
	s := newSearch(prover, st)
	c, err := s.run(limited, passes...)
	return s.report(ctx, c, nil, err)
}

// ProvePlain is Prove for a [Plain] statement. It gives an argument only if the hierarchy for the claim
// as it stands has no certificate, since programs read the fields of version 1. So the default limit does
// not end its attempts in float64, which only their size bounds.
//
// A search for a counterexample costs more than most proofs, so it calls refute only once the smallest
// attempts have failed. That gives an error, or else a point at which the claim is tight, or nil.
func ProvePlain(ctx context.Context, prover exact.Prover, st certificate.Statement, refute func(context.Context) ([]float64, error)) (c *certificate.Certificate, tried []string, err error) {
	const small = 1500 // unknowns
	claim := AsClaim(st)
	if err := claim.P.Err(); err != nil {
		return nil, nil, err
	}
	h, s := prover.Hierarchy(claim), newSearch(prover, st)
	s.stated = true
	if terms := termwise(claim.P, s.facts); terms != nil {
		if c = firstVersion(ctx, &certificate.Argument{Statement: st, Steps: identity(claim.P, nil, terms).steps}); c != nil {
			return c, nil, nil
		}
	}
	if c, err = h.Begin(ctx, small); c != nil || err != nil {
		return c, nil, err
	}
	near, err := refute(ctx)
	if err != nil {
		return nil, nil, err
	}
	h.Recentre(near)
	if c, err = h.Extend(ctx, small, 0); c != nil || err != nil {
		return c, nil, err
	}

	limited, cancel := limit(ctx, prover)
	defer cancel()
	early, _ := s.run(limited, passes[0]) // an error must not stop the hierarchy, and the next pass meets it again
	if early != nil && early.Argument == nil {
		return early, nil, nil
	}
	if c, err = h.Extend(ctx, math.MaxInt, 0); c == nil && err == nil {
		c, err = h.Resume(limited, passes[2].resumed, passes[2].seconds)
	}
	if early != nil && c == nil && drive.Ending(ctx) != verify.Interrupted {
		return early, nil, nil
	}

	if c == nil && err == nil {
		c, err = s.run(limited, passes[1:3]...)
	}
	if c == nil && err == nil {
		c, err = h.Resume(limited, passes[3].resumed, passes[3].seconds)
	}
	if c == nil && err == nil {
		c, err = s.run(limited, passes[3])
	}
	return s.report(ctx, c, h.Tried(), err)
}

// Sign is 1 or -1 if a small certificate shows that p ≥ 0, or p ≤ 0, on a domain, or if strict that
// p > 0 or p < 0. Otherwise it is 0.
func Sign(ctx context.Context, prover exact.Prover, p poly.Poly, domain []poly.Condition, strict bool) int {
	s := newSearch(prover, certificate.Statement{Claim: poly.Condition{Left: p, Op: poly.GE}, Domain: domain})
	s.begin(ctx, passes[1])
	sign, _ := s.sign(goal{facts: s.facts}, s.lifting.Up(p), strict)
	return sign
}

// Plain reports whether a statement has only polynomials, and nothing strict.
func Plain(st certificate.Statement) bool {
	return len(poly.Defined(sides(st)...)) == 0 && !st.Claim.Op.Strict() && !slices.ContainsFunc(st.Domain, func(c poly.Condition) bool { return c.Op.Strict() })
}

// AsClaim writes a plain statement as p ≥ 0 on its domain, and an equation p = 0 as -p² ≥ 0.
func AsClaim(st certificate.Statement) falsify.Claim {
	p := st.Claim.Poly()
	if st.Claim.Op == poly.EQ {
		p = p.Pow(2).Neg()
	}
	return falsify.NewClaim(p, st.Domain)
}
