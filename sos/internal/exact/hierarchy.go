package exact

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/sos/internal/falsify"
)

// A Hierarchy is the search for one identity that proves a claim as it stands. It goes through the
// attempts, smallest first, and remembers them, so it can be left and taken up with wider limits.
// Its methods give a certificate that has passed the verifier, or nil.
type Hierarchy struct {
	prover   Prover
	claim    falsify.Claim
	attempts []Attempt
	outcomes []Outcome
}

// Hierarchy starts the search for a claim.
func (pr *Prover) Hierarchy(c falsify.Claim) *Hierarchy {
	attempts := pr.Attempts(c)
	return &Hierarchy{*pr, c, attempts, make([]Outcome, len(attempts))}
}

// Recentre gives the search a point at which the claim is tight, or nil. If that is far from the
// origin, it starts again, and makes each attempt about the point too.
func (h *Hierarchy) Recentre(near []float64) {
	const far = 2
	if slices.ContainsFunc(near, func(x float64) bool { return math.Abs(x) > far }) && !h.prover.Correlative && !h.prover.Term {
		h.prover.near = near
		clear(h.outcomes)
	}
}

// Prove is the whole search.
func (h *Hierarchy) Prove(ctx context.Context) (*certificate.Certificate, error) {
	const resumed = 2
	if c, err := h.Extend(ctx, math.MaxInt, Brief); c != nil || err != nil {
		return c, err
	}
	return h.Resume(ctx, resumed, Thorough)
}

// Begin makes the attempts for as long as each has at most so many unknowns, and float64 decides it.
func (h *Hierarchy) Begin(ctx context.Context, unknowns int) (*certificate.Certificate, error) {
	for i := range h.attempts {
		if o, err := h.try(ctx, i, unknowns, 0); o.Certificate != nil || err != nil || !o.Made || o.wanted > 0 {
			return o.Certificate, err
		}
	}
	return nil, nil
}

// Extend makes all the attempts of at most so many unknowns, with so many seconds each in more digits.
// The first gives the simplest proof, so it may have any number of unknowns, and at least Brief seconds.
func (h *Hierarchy) Extend(ctx context.Context, unknowns int, seconds float64) (*certificate.Certificate, error) {
	o, err := h.try(ctx, 0, math.MaxInt, max(seconds, Brief))
	for i := 1; i < len(h.attempts) && o.Certificate == nil && err == nil; i++ {
		o, err = h.try(ctx, i, unknowns, seconds)
	}
	return o.Certificate, err
}

// Resume gives so many seconds in more digits to each of the first few attempts that they would take further.
func (h *Hierarchy) Resume(ctx context.Context, count int, seconds float64) (*certificate.Certificate, error) {
	for i := 0; i < len(h.attempts) && count > 0; i++ {
		if h.outcomes[i].Resumable(seconds) {
			count--
			if o, err := h.try(ctx, i, math.MaxInt, seconds); o.Certificate != nil || err != nil {
				return o.Certificate, err
			}
		}
	}
	return nil, nil
}

func (h *Hierarchy) try(ctx context.Context, i, unknowns int, seconds float64) (*Outcome, error) {
	const firstSide = 250
	a, o, limits := h.attempts[i], &h.outcomes[i], Limits{MaxSide, unknowns, seconds}
	if h.prover.Order > 0 && a.Power == 0 {
		limits.Side = math.MaxInt
	} else if i == 0 {
		limits.Side = firstSide
	}
	// Even to find the size of a large attempt takes long, so it inherits that of one that it covers.
	for j, smaller := range h.outcomes[:i] {
		if !o.Made && !smaller.Made && a.Covers(h.attempts[j]) {
			o.Side, o.Unknowns = max(o.Side, smaller.Side), max(o.Unknowns, smaller.Unknowns)
		}
	}
	return o, h.prover.Try(ctx, h.claim, a, limits, o)
}

// Tried names the attempts that were made, and those that were too large.
func (h *Hierarchy) Tried() (names []string) {
	for i, o := range h.outcomes {
		if name := h.attempts[i].describe(h.claim); o.Made {
			names = append(names, name)
		} else if o.Side > MaxSide {
			names = append(names, fmt.Sprintf("not %s (a Gram matrix of side %d or more)", name, o.Side))
		}
	}
	return names
}
