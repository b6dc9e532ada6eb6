package sos_test

import (
	"context"
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos"
)

var background = context.Background()

// got unwraps a call that must not fail.
func got[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// read parses a polynomial, in which vars may occur by name.
func read(text string, vars ...poly.Poly) poly.Poly { return got(poly.Parse(text, vars...)) }

var comparisons = regexp.MustCompile(`>=|<=|==`)

// holds parses a relation or a chain of them.
func holds(text string, vars ...poly.Poly) (rel poly.Relation) {
	sides := comparisons.Split(text, -1)
	for i, op := range comparisons.FindAllString(text, -1) {
		left, right := read(sides[i], vars...), read(sides[i+1], vars...)
		rel = rel.And(map[string]poly.Relation{">=": left.GE(right), "<=": left.LE(right), "==": left.EQ(right)}[op])
	}
	return rel
}

func domain(texts ...string) sos.Option {
	var rels []poly.Relation
	for _, text := range texts {
		rels = append(rels, holds(text))
	}
	return sos.On(rels...)
}

func require(rel poly.Relation, opts ...sos.Option) sos.Constraint {
	return got(sos.NewConstraint(rel, opts...))
}

func atLeastZero(p poly.Poly, opts ...sos.Option) sos.Constraint {
	return require(p.GE(poly.Poly{}), opts...)
}

func optimum(objective sos.Objective, constraints ...sos.Constraint) *sos.Result {
	return got(sos.Optimize(background, objective, constraints))
}

// lowerBound maximises t with p >= t.
func lowerBound(p poly.Poly, opts ...sos.Option) (*sos.Result, sos.Constraint) {
	t := poly.Decision("t")
	c := require(p.GE(t), opts...)
	return optimum(sos.Maximize(t), c), c
}

func monomialsIn(names string, lo, hi int) []poly.Poly {
	var vars []poly.Poly
	for _, name := range strings.Fields(names) {
		vars = append(vars, poly.Indeterminate(name))
	}
	return got(poly.Monomials(vars, lo, hi))
}

func matrixOf(rows [][]string, vars ...poly.Poly) poly.Matrix {
	m := make(poly.Matrix, len(rows))
	for i, row := range rows {
		for _, text := range row {
			m[i] = append(m[i], read(text, vars...))
		}
	}
	return m
}

func wantNear(t *testing.T, what string, value, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(value-want) <= tolerance*max(1, math.Abs(want))) {
		t.Errorf("%s is %.10g, want %.10g", what, value, want)
	}
}

func wantStatus(t *testing.T, r *sos.Result, want moi.Status) {
	t.Helper()
	if r.Status != want {
		t.Fatalf("want %s, got %s\n%s", want, r, sos.Explain(r))
	}
}

func wantOptimum(t *testing.T, r *sos.Result, want, tolerance float64) {
	t.Helper()
	wantStatus(t, r, moi.Optimal)
	wantNear(t, "the objective", r.Objective, want, tolerance)
}

func largestCoef(p poly.Poly) float64 {
	largest := 0.0
	for _, term := range p.Terms() {
		largest = max(largest, math.Abs(term.Coef.Float()))
	}
	return largest
}

func wantPoly(t *testing.T, what string, p, want poly.Poly, tolerance float64) {
	t.Helper()
	if miss := largestCoef(p.Sub(want)); !(miss <= tolerance*max(1, largestCoef(want))) {
		t.Errorf("%s misses by %.1e:\n got %.6g\nwant %.6g", what, miss, p, want)
	}
}

// wantCertificate multiplies out all that r says about c, in the user's variables.
func wantCertificate(t *testing.T, r *sos.Result, c sos.Constraint, tolerance float64) {
	t.Helper()
	d := got(r.Decomposition(c))
	wantPoly(t, "the decomposition", d.Sum(), d.Polynomial, tolerance)
	wantPoly(t, "the Gram matrix", got(r.Gram(c)).Polynomial(), sos.Decomposition{Squares: d.Squares}.Sum(), tolerance)
	for _, m := range d.Multipliers {
		if !m.Equality {
			wantPoly(t, "a multiplier", m.Value, sos.Decomposition{Squares: m.Squares}.Sum(), tolerance)
		}
	}
}

func wantError(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got the error %v, want one with %q", err, words)
	}
}
