package sos

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/lasserre"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/verify"
)

// The statuses that only a [GlobalResult] has: "bound" and "no-bound".
const (
	Bounded moi.Status = verify.Bounded // the bound is valid, and no point was found to meet it
	NoBound moi.Status = verify.NoBound // no number has a certificate of this order
)

// A GlobalResult is the outcome of [GlobalMin] or [GlobalMax].
type GlobalResult struct {
	// Status is "optimal" only if a point of the domain, evaluated exactly, meets the bound:
	// to 1e-6 of the larger of 1 and the bound, or of the coefficients if they are
	// smaller. Where no solve is that accurate, its error may widen this to 1e-5.
	// Both scale with [Tolerance].
	//
	// "infeasible" says that the domain is empty. "unbounded" comes with a curve, in
	// Message, that has been checked exactly.
	Status moi.Status
	// Evidence is what the bound rests on, or the status if there is none.
	Evidence Evidence
	// Bound is infinite if there is none, or if the domain is empty. After "limit" or
	// "interrupted" it is the best that has been proved so far.
	Bound float64
	// Order is that of the relaxation behind the bound, or the level for SAGE
	// with no domain.
	Order int
	// Vars are the indeterminates, in the natural order of their names. A complex one is there as its
	// real and its imaginary part.
	Vars []poly.Poly
	// Points are the minimisers or maximisers, each in the order of Vars. There are
	// none unless the status is "optimal". Message says if there may be others.
	Points [][]float64
	// Best is the best local solution that was found, whatever the status, and Value
	// is the function there. They are nil and NaN if there is none, or if better
	// points run off to infinity.
	Best  []float64
	Value float64
	// Matrices, for operators, take the place of Best: one for each of Vars, or nil. To first order they
	// are within 1e-11 of their size, or of 1, from meeting each relation and each condition of the domain.
	Matrices []poly.Matrix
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

	question   lasserre.Question
	settings   settings
	found      *lasserre.Result
	relaxation *Result
	constraint Constraint
}

// An OrderBound is what the relaxation of one order shows.
type OrderBound struct {
	Order  int
	Status moi.Status
	Bound  float64
	// Ranks has the numerical rank of the moment matrix of each degree from 0, as far
	// as the relaxation determines the whole of it.
	Ranks []int
	// Flat says that two ranks in turn are equal, and that their atoms meet the bound.
	Flat    bool
	Elapsed time.Duration
}

// Relaxation gives the solve behind the bound, and its one constraint: that the
// function, negated for a maximum, is at least a level.
func (g *GlobalResult) Relaxation() (*Result, Constraint, error) {
	if g == nil || g.relaxation == nil {
		return nil, Constraint{}, errors.New("no relaxation was solved")
	}
	return g.relaxation, g.constraint, nil
}

// fromRelaxation reads one of the values of the relaxation's constraint.
func fromRelaxation[T any](g *GlobalResult, read func(*Result, Constraint) (T, error)) (none T, _ error) {
	r, c, err := g.Relaxation()
	if err != nil {
		return none, err
	}
	if r.values == nil || g.Status == moi.Unbounded {
		return none, fmt.Errorf("order %d has the status %s, so there is no certificate to read", g.Order, g.found.Kept.Bound.Status)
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

// numberText writes the bound of an order without the digits that are only noise.
func (g *GlobalResult) numberText(o *lasserre.Order, bound float64) string {
	if o.Bound.Status == moi.Optimal {
		return g.valueText()
	}
	if o.Outcome.Status == moi.Optimal && math.Abs(bound) <= 4*(o.Error+g.settings.tolerance*o.Relaxation.Floor)*math.Abs(o.Relaxation.Unit) {
		bound = 0
	}
	return fmt.Sprintf("%.7g", bound+0)
}

// valueText writes the value at the best point, or 0 if that is only rounding.
func (g *GlobalResult) valueText() string {
	if math.Abs(g.Value) <= g.found.Noise {
		return "0"
	}
	return fmt.Sprintf("%.7g", g.Value)
}

// String gives the status and the bound, the points, and the bound of each order.
func (g *GlobalResult) String() string {
	if g == nil || g.found == nil {
		return "no result"
	}
	lines := slices.Concat([]string{g.headline() + g.Evidence.beside()}, g.pointLines(), []string{g.Message, g.Evidence.note()})
	if cut := g.found.Cut; cut != nil {
		added := []Option{On(poly.NewRelation(*cut))}
		if g.found.Products && !g.settings.products {
			added = append(added, Products())
		}
		lines = append(lines, fmt.Sprintf("the domain is unbounded, so these orders add %v, which loses no solution", added))
	}
	for k, o := range g.Orders {
		line := fmt.Sprintf("%s %d: %s", g.found.Orders[k].Name, o.Order, o.Status)
		if solved := g.found.Orders[k]; !math.IsInf(o.Bound, 0) {
			line = fmt.Sprintf("%s %d: bound %s", g.found.Orders[k].Name, o.Order, g.numberText(solved, o.Bound))
			if len(o.Ranks) > 1 {
				line += "; moment ranks " + strings.ReplaceAll(strings.Trim(fmt.Sprint(o.Ranks), "[]"), " ", ", ")
			}
		}
		lines = append(lines, line)
	}
	return problem.Join(lines, "\n  ")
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
		return fmt.Sprintf("optimal, %s %s", extreme, g.numberText(g.found.Kept, g.Bound))
	}
	return fmt.Sprintf("%s, %s %s %s", g.Status, extreme, side, roundedBound(g.Bound, g.Sense))
}

// roundedBound writes a bound in 7 digits, away from the optimum, so that the text is a bound too.
func roundedBound(bound float64, sense moi.Sense) string {
	outward := -1.0
	if sense == moi.Maximize {
		outward = 1
	}
	shown, _ := strconv.ParseFloat(fmt.Sprintf("%.7g", bound), 64)
	if outward*shown < outward*bound {
		shown += outward * math.Pow(10, math.Floor(math.Log10(math.Abs(bound)))-6)
	}
	return fmt.Sprintf("%.7g", shown+0)
}

func (g *GlobalResult) pointLines() []string {
	const most = 10
	if g.Matrices != nil {
		return []string{g.matricesLine()}
	}
	if g.Best == nil || len(g.Vars) == 0 {
		return nil
	}
	vars, pointText := g.Vars, pointText
	if form := g.found.Form; form != nil {
		vars, pointText = poly.AsPolys(form.Vars), g.complexPointText
	}
	names := problem.List(vars, 8, problem.Brief)
	if len(vars) > 1 {
		names = "(" + names + ")"
	}
	if g.Points == nil {
		return []string{fmt.Sprintf("best local solution %s, at %s = %s", g.valueText(), names, pointText(g.Best))}
	}
	return firstFew(g.Points, most, "point", func(_ int, x []float64) string { return fmt.Sprintf("at %s = %s", names, pointText(x)) })
}

// translatePoints gives the points of complex variables and angles in the user's own terms, and the
// matrices of operators.
func (g *GlobalResult) translatePoints() {
	if model := g.found.Model; model != nil {
		g.Vars = poly.AsPolys(model.Vars)
		for _, v := range model.Vars {
			g.Matrices = append(g.Matrices, model.Matrix(v))
		}
	}
	form := g.found.Form
	if form == nil {
		return
	}
	g.Vars, g.Points = form.Coordinates(), nil
	for _, x := range g.found.Points {
		const same = 1e-5
		x = form.Point(g.found.Vars, x, g.Domain)
		if !slices.ContainsFunc(g.Points, func(y []float64) bool { return floats.Distance(x, y, 2) <= same*floats.Norm(x, 2) }) {
			g.Points = append(g.Points, x)
		}
	}
	if form.PhaseInvariant && g.Points != nil {
		g.Message = problem.Join([]string{"a common phase changes nothing", g.Message}, "; ")
	}
	if g.Best != nil {
		g.Best = form.Point(g.found.Vars, g.Best, g.Domain)
	}
}

func (g *GlobalResult) matricesLine() string {
	at := fmt.Sprintf("at %[1]d×%[1]d matrices for %s", len(g.Matrices[0]), problem.List(g.Vars, 8, problem.Brief))
	if g.Status == moi.Optimal {
		return at
	}
	return fmt.Sprintf("best value found %s, %s", g.valueText(), at)
}

// complexPointText writes the two parts of each complex variable as one number.
func (g *GlobalResult) complexPointText(x []float64) string {
	const most, negligible = 8, 1e-12
	var texts []string
	for _, v := range g.found.Form.Vars {
		value := poly.Float(x[0])
		x = x[1:]
		if v.Sort() == poly.ComplexSort {
			value, x = value.Add(poly.Complex(complex(0, x[0]))), x[1:]
		}
		z, _ := value.Complex() // it is a number
		terms := slices.DeleteFunc(value.Terms(), func(t poly.Term) bool { return math.Abs(t.Coef.Float()) <= negligible*math.Hypot(real(z), imag(z)) })
		texts = append(texts, poly.FromTerms(terms).Text(poly.Style{Digits: 7}))
	}
	return tuple(texts[:min(len(texts), most)], len(texts))
}
