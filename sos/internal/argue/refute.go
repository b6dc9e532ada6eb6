package argue

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/falsify"
	"github.com/gosos-lab/gosos/sos/internal/lift"
)

// Refute looks for a rational point at which a statement is defined and false, and checks it exactly.
// It gives nil if it finds none.
func Refute(ctx context.Context, st certificate.Statement) (*falsify.Witness, error) {
	vars := poly.Free(st.Polys()...)
	if len(vars) == 0 && breaks(ctx, st, nil) {
		return new(falsify.Witness), nil
	}
	point, err := failingPoint(ctx, st)
	if point == nil {
		return nil, err
	}
	return &falsify.Witness{Vars: vars, Point: point}, nil
}

// failingPoint tries simple points, and then the ends of descents from random ones.
func failingPoint(ctx context.Context, st certificate.Statement) ([]*big.Rat, error) {
	const scattered, descents, mostChecks = 100, 3, 300
	r, err := newRegion(st)
	if err != nil {
		return nil, err
	}
	var equalities []poly.Poly
	for _, c := range st.Domain {
		if c.Op == poly.EQ && len(poly.Defined(c.Poly())) == 0 {
			equalities = append(equalities, c.Poly())
		}
	}
	nearby, err := falsify.Nearby(ctx, r.vars, equalities)
	if err != nil {
		return nil, err
	}
	checks := 0
	around := func(x []float64) []*big.Rat {
		var last []float64
		for point := range nearby(x) {
			y := make([]float64, len(point))
			for i, v := range point {
				y[i], _ = v.Float64()
			}
			if !slices.Equal(y, last) && r.slack(y) <= roundingError && checks < mostChecks {
				if checks++; breaks(ctx, st, point) {
					return point
				}
			}
			if last = y; slices.Equal(x, y) {
				break
			}
		}
		return nil
	}
	// Simple points come first: they read best, and a claim is often sharp at one.
	values := []float64{1, 0, -1, 2, 0.5, -2, 3, 1.0 / 3, 4, 0.25}
	for _, choices := range []int{3, 6, len(values)} {
		count, budget := math.Pow(float64(choices), float64(len(r.vars))), min(1000, 500_000/r.terms)
		for n := range int(min(count, float64(budget))) + choices {
			x := make([]float64, len(r.vars))
			for i, digits := 0, n-choices; i < len(x); i, digits = i+1, digits/choices {
				if n < choices { // the diagonal
					digits = n
				} else if count > float64(budget) {
					digits = r.rng.IntN(choices)
				}
				x[i] = values[digits%choices]
			}
			if r.slack(x) <= roundingError {
				if point := around(x); point != nil {
					return point, nil
				}
			}
		}
		checks /= 2 // a claim that is sharp on a whole curve must leave some for the rest
	}
	starts := r.scatter(ctx, scattered)
	slices.SortStableFunc(starts, func(a, b []float64) int { return cmp.Compare(r.slack(a), r.slack(b)) })
	for i, x := range starts[:min(len(starts), descents)] {
		if i == 0 && r.slack(x) < 0 {
			if point := around(x); point != nil {
				return point, nil
			}
		}
		if point := around(r.descend(ctx, x)); point != nil {
			return point, nil
		}
	}
	return nil, ctx.Err()
}

// breaks reports whether a statement is defined and false at a point, in exact arithmetic.
func breaks(ctx context.Context, st certificate.Statement, point []*big.Rat) bool {
	vars, values := poly.AsPolys(poly.Free(st.Polys()...)), make([]poly.Poly, len(point))
	for i, v := range point {
		values[i] = poly.Const(poly.RatCoef(v))
	}
	for _, c := range lift.Map(append([]poly.Condition{certificate.Negation(st.Claim)}, st.Domain...), func(p poly.Poly) poly.Poly { return p.Subs(vars, values) }) {
		if holds, _ := c.Holds(); !holds || ctx.Err() != nil {
			return false
		}
	}
	return true
}
