package sos

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
)

// The statuses that only a [GlobalResult] has.
const (
	Bounded moi.Status = "bound"    // the bound is valid, and no point was found to meet it
	NoBound moi.Status = "no-bound" // no number has a certificate of this order
)

// A GlobalResult is the outcome of [GlobalMin] or [GlobalMax].
type GlobalResult struct {
	// Status is "optimal" only if a feasible point, evaluated, meets the bound: to
	// 1e-6 of the larger of 1 and the bound, or of the coefficients if they are
	// smaller. Where no solve is that accurate, its error may widen this to 1e-4.
	// Both scale with [Tolerance].
	//
	// "infeasible" says that the domain is empty. "unbounded" comes with a curve, in
	// Message, that has been checked exactly.
	Status moi.Status
	// Bound allows for the residual of its certificate. It is infinite if there is
	// none, or if the domain is empty. After "limit" or "interrupted" it is the best
	// so far.
	Bound float64
	// Order is that of the relaxation behind the bound, or the level for SAGE
	// with no domain.
	Order int
	// Vars are the indeterminates, in the natural order of their names.
	Vars []poly.Poly
	// Points are the minimisers or maximisers, each in the order of Vars. There are
	// none unless the status is "optimal". Message says if there may be others.
	Points [][]float64
	// Best is the best local solution that was found, whatever the status, and Value
	// is the function there. They are nil and NaN if there is none, or if better
	// points run off to infinity.
	Best  []float64
	Value float64
	// Orders has an entry for each order that was tried.
	Orders []OrderBound
	// Residual is the relative residual of the certificate.
	Residual float64
	Elapsed  time.Duration
	// Message says more about the ending, when there is more to say.
	Message string

	// The problem, as it was given. It has a Polynomial or a Signomial.
	Sense      moi.Sense
	Polynomial poly.Poly
	Signomial  poly.Signomial
	Domain     []poly.Condition

	hierarchy *hierarchy
	rung      *rung
}

// An OrderBound is what the relaxation of one order shows.
type OrderBound struct {
	Order  int
	Status moi.Status
	Bound  float64
	// Ranks has the numerical rank of the moment matrix of each degree from 0, as far
	// as the relaxation determines it.
	Ranks []int
	// Flat says that two ranks in turn are equal, and that their atoms meet the bound.
	Flat    bool
	Elapsed time.Duration
}

// Relaxation gives the solve behind the bound, and its one constraint: that the
// function, negated for a maximum, is at least a level.
func (g *GlobalResult) Relaxation() (*Result, Constraint, error) {
	if g == nil || g.rung == nil {
		return nil, Constraint{}, errors.New("no relaxation was solved")
	}
	return g.rung.result, g.rung.constraint, nil
}

// fromRelaxation reads one of the values of the relaxation's constraint.
func fromRelaxation[T any](g *GlobalResult, read func(*Result, Constraint) (T, error)) (none T, _ error) {
	r, c, err := g.Relaxation()
	if err != nil {
		return none, err
	}
	if status := g.hierarchy.statusOf(g.rung); r.attempt.x == nil || g.Status == moi.Unbounded {
		return none, fmt.Errorf("order %d has the status %s, so there is no certificate to read", g.Order, status)
	}
	return read(r, c)
}

// Gram gives the Gram matrix of σ₀ in the certificate of the bound.
func (g *GlobalResult) Gram() (Gram, error) { return fromRelaxation(g, (*Result).Gram) }

// Decomposition gives the certificate of the bound as an identity.
func (g *GlobalResult) Decomposition() (Decomposition, error) {
	return fromRelaxation(g, (*Result).Decomposition)
}

// Multipliers gives the multipliers of the domain in the certificate of the bound.
func (g *GlobalResult) Multipliers() (Multipliers, error) {
	return fromRelaxation(g, (*Result).Multipliers)
}

// Moments gives the dual of the relaxation. If the bound is exact, it is a mean
// over the minimisers.
func (g *GlobalResult) Moments() (Moments, error) { return fromRelaxation(g, (*Result).Moments) }

// Model gives the relaxation behind the bound, as [Result.Model] does.
func (g *GlobalResult) Model(ctx context.Context) (*moi.Model, error) {
	r, _, err := g.Relaxation()
	if err != nil {
		return nil, err
	}
	return r.Model(ctx)
}

// Explain describes the solve behind the bound.
func (g *GlobalResult) Explain() *Explanation {
	r, _, _ := g.Relaxation()
	e := Explain(r)
	if r != nil {
		e.Status = g.Status
	}
	return e
}

// sign is the factor that makes the problem a minimisation.
func (g *GlobalResult) sign() float64 {
	if g.Sense == moi.Maximize {
		return -1
	}
	return 1
}

func (h *hierarchy) orderName() string {
	if h.byLevel() {
		return "level"
	}
	return "order"
}

// message explains the status of g.
func (h *hierarchy) message(g *GlobalResult) string {
	s, r := h.settings, g.rung
	var notes []string
	switch g.Status {
	case moi.Unbounded:
		return "along " + h.escape
	case moi.Infeasible:
		return "no point meets the constraints"
	case moi.Limit:
		return "the time limit was reached"
	case moi.Optimal:
		switch {
		case slices.ContainsFunc(h.winners(r), func(c *candidate) bool { return c.inContinuum }):
			return "the solutions are not isolated, so not all are listed"
		case len(g.Points) >= maxPoints:
			return fmt.Sprintf("only %d solutions are listed", len(g.Points))
		case !r.flat && r.ranks == nil && len(g.Vars) > 0:
			return "there may be other solutions"
		case !r.flat:
			return "the moments are not flat, so there may be other solutions"
		}
		return ""
	case moi.Inaccurate:
		if r.empty == doubtedEmpty && h.pool.best() == nil {
			return "the domain looks empty, but there is no proof of that: it may only lie too far out to be seen"
		}
		notes = append(notes, "no certificate checks: the solver's answer is too inaccurate, or there is no bound of this "+h.orderName())
	case NoBound:
		if h.pool.plunges() {
			return fmt.Sprintf("feasible points run off to infinity with values as far out as %.3g, so there may be no bound at all", g.sign()*h.pool.best().Value)
		}
		notes = append(notes, "no number has a certificate of this "+h.orderName())
	case Bounded:
		notes = append(notes, "no feasible point was found that meets the bound")
		if best := h.pool.runaway(); best != nil {
			notes[0] = "the best points that were found run off to infinity, so the optimum may not be attained"
			if h.meets(r, best) {
				return notes[0]
			}
		} else if h.inaccurate(r) && h.ending == "" {
			return "the solver's own errors explain the gap; a domain that is tight around the solutions may close it"
		}
	default:
		return ""
	}
	switch {
	case h.ending != "":
		notes = append(notes, h.ending)
	case s.sparsity != Dense && len(s.domain) == 0:
		notes = append(notes, "less sparsity may do better")
	case s.sparsity != Dense:
		notes = append(notes, "less sparsity or a higher order may do better")
	case h.byLevel():
		notes = append(notes, "a higher level may do better")
	case len(s.domain) == 0:
		notes = append(notes, "with no constraints no order does better; try confining the variables to a ball")
	default:
		notes = append(notes, "a higher order may do better")
	}
	if len(s.domain) > 0 && !h.bounded && s.cone == SOS {
		notes = append(notes, "the hierarchy is sure to converge only if the constraints include a ball")
	}
	return strings.Join(notes, "; ")
}

// numberText writes a bound without the digits that are only noise.
func (g *GlobalResult) numberText(r *rung, bound float64) string {
	h := g.hierarchy
	if h.statusOf(r) == moi.Optimal {
		return g.valueText()
	}
	if math.Abs(bound) <= min(4*(h.slackOf(r)+r.gap), meetSlack*defaultTolerance*r.unit()) {
		bound = 0
	}
	return fmt.Sprintf("%.7g", bound+0)
}

// valueText writes the value at the best point, or 0 if that is only rounding.
func (g *GlobalResult) valueText() string {
	p := g.hierarchy.pool
	if math.Abs(g.Value) <= min(16*epsilon*p.objective.Magnitude(g.Best), defaultTolerance*min(1, p.size)) {
		return "0"
	}
	return fmt.Sprintf("%.7g", g.Value)
}

func pointText(x []float64) string {
	const most = 8
	var texts []string
	for _, v := range x[:min(len(x), most)] {
		texts = append(texts, fmt.Sprintf("%.7g", v))
	}
	return tuple(texts, len(x))
}

// tuple writes the first of count entries, in brackets unless there is one.
func tuple(texts []string, count int) string {
	if count > len(texts) {
		texts = append(texts, "...")
	}
	if count == 1 {
		return texts[0]
	}
	return "(" + strings.Join(texts, ", ") + ")"
}

// String gives the status and the bound, the points, and the bound of each order.
func (g *GlobalResult) String() string {
	if g == nil || g.hierarchy == nil {
		return "no result"
	}
	lines := append([]string{g.headline()}, g.pointLines()...)
	if g.Message != "" {
		lines = append(lines, g.Message)
	}
	if extra := g.hierarchy.extra; extra != nil {
		lines = append(lines, fmt.Sprintf("the domain is unbounded, so these orders add %v, which loses no solution", extra))
	}
	for k, o := range g.Orders {
		line := fmt.Sprintf("%s %d: %s", g.hierarchy.orderName(), o.Order, o.Status)
		if r := g.hierarchy.rungs[k]; !math.IsInf(o.Bound, 0) {
			line = fmt.Sprintf("%s %d: bound %s", g.hierarchy.orderName(), o.Order, g.numberText(r, o.Bound))
			if len(o.Ranks) > 1 {
				line += "; moment ranks " + strings.ReplaceAll(strings.Trim(fmt.Sprint(o.Ranks), "[]"), " ", ", ")
			}
			line += "; certificate residual " + residualText(r.residual)
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n  ")
}

func (g *GlobalResult) headline() string {
	extreme, side := "minimum", "at least"
	if g.Sense == moi.Maximize {
		extreme, side = "maximum", "at most"
	}
	switch {
	case math.IsInf(g.Bound, 0):
		return string(g.Status)
	case g.Status == moi.Optimal:
		return fmt.Sprintf("optimal, %s %s", extreme, g.numberText(g.rung, g.Bound))
	}
	return fmt.Sprintf("%s, %s %s %s", g.Status, extreme, side, g.numberText(g.rung, g.Bound))
}

func (g *GlobalResult) pointLines() (lines []string) {
	const most = 10
	if g.Best == nil || len(g.Vars) == 0 {
		return nil
	}
	names := listBriefly(g.Vars, 8)
	if len(g.Vars) > 1 {
		names = "(" + names + ")"
	}
	if g.Points == nil {
		return []string{fmt.Sprintf("best local solution %s, at %s = %s", g.valueText(), names, pointText(g.Best))}
	}
	for _, x := range g.Points[:min(len(g.Points), most)] {
		lines = append(lines, fmt.Sprintf("at %s = %s", names, pointText(x)))
	}
	if more := len(g.Points) - most; more > 0 {
		lines = append(lines, "and "+counted(more, "more point"))
	}
	return lines
}
