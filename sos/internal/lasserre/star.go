package lasserre

import (
	"context"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
	"github.com/gosos-lab/gosos/sos/internal/gns"
	"github.com/gosos-lab/gosos/sos/internal/local"
	"github.com/gosos-lab/gosos/sos/internal/moment"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/relax"
	"github.com/gosos-lab/gosos/sos/internal/star"
	"github.com/gosos-lab/gosos/sos/internal/verify"
)

// The limits of a hierarchy in complex variables or operators, whose order is not given.
const starOrders, maxOperatorRows = 3, 1500

// maxRealOrder bounds the real moment matrices that are read from complex ones, which is slow.
const maxRealOrder = 3

// chooseForms sets the question whose points are sought, beside the one that is relaxed. For complex
// variables it is the real form. Operators have no points, and their candidates are matrices.
func (h *hierarchy) chooseForms() {
	given := append(h.Domain.Polys(), h.F)
	if h.relaxed = h.Question; h.Signomial != nil || !h.relaxed.claim(poly.Poly{}, 0).Star() {
		return
	}
	if h.operators = star.HasOperators(given...); h.operators {
		h.Question = Question{}
		return
	}
	h.form = star.NewRealForm(given...)
	h.F, h.Domain, h.Matrices, h.Words = h.form.Of(h.F), h.form.Domain(h.Domain), h.form.Matrices(h.Matrices), nil
	if h.Cone != problem.SOS || !h.Dense() || h.Basis != problem.AnyBasis { // these are for real certificates
		h.relaxed = h.Question
	}
}

// starred reports whether the relaxations are in complex variables or operators.
func (h *hierarchy) starred() bool { return h.relaxed.claim(poly.Poly{}, 0).Star() }

// stalled reports whether the last two orders have the same bound. The complex hierarchy converges
// only on a sphere or a torus, and stands still elsewhere (Josz, Molzahn).
func (h *hierarchy) stalled() bool {
	n := len(h.orders)
	return n > 1 && h.orders[n-1].Bound.Status == verify.Bounded && h.orders[n-2].evidence.Meets(h.orders[n-1].Bound.Value)
}

// solveRealForm goes on in the real and imaginary parts, where the complex hierarchy has not settled.
func (h *hierarchy) solveRealForm(ctx context.Context) {
	if h.form == nil || !h.starred() || h.Order > 0 || h.Quick || h.settled() || ctx.Err() != nil {
		return
	}
	other := *h
	other.relaxed, other.stopReason = h.Question, ""
	if other.solveOrders(ctx, true) == nil && len(other.orders) > len(h.orders) {
		*h = other
	}
}

// realMoments reads moments in complex variables as those of their real and imaginary parts.
func realMoments(l moment.Functional, form *star.RealForm) moment.Functional {
	type answer struct {
		value float64
		known bool
	}
	seen := map[poly.Monomial]answer{}
	return moment.Functional{Moment: func(m poly.Monomial) (float64, bool) {
		a, found := seen[m]
		if !found {
			a.known = true
			for _, t := range form.Back(m.Poly()).Terms() {
				y, known := l.Moment(t.Monomial)
				a = answer{a.value + t.Coef.Float()*y, a.known && known}
			}
			seen[m] = a
		}
		return a.value, a.known
	}}
}

// represent looks for matrices that have the moments of a solution.
func (h *hierarchy) represent(ctx context.Context, o *Order, c *relax.Certificate, y []*big.Rat) {
	var model *gns.Model
	if model, o.Ranks = gns.Find(ctx, c.Measure(y), c.Plan.Cliques[0], c.Plan.Order, c.Hermitian, h.relaxed.F, h.relaxed.Domain); model != nil {
		h.pool.add(&candidate{Point: local.Point{Value: model.Value}, attained: true, checked: true, model: model})
	}
}

// withoutPoints makes the pool one of matrices, for the objective f.
func (p *pool) withoutPoints(f poly.Poly) {
	p.explored = true
	if f.Degree() > 0 {
		p.size = algebra.Norm(poly.FromTerms(slices.DeleteFunc(f.Terms(), func(t poly.Term) bool { return t.Monomial.Degree() == 0 })))
	}
}
