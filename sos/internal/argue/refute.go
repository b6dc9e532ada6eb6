package argue

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/internal/logic"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/falsify"
	"github.com/gosos-lab/gosos/sos/internal/lift"
)

// Refute looks for a rational point at which a statement is defined and false, and checks it exactly.
// It gives nil if it finds none.
func Refute(ctx context.Context, st certificate.Statement) (*falsify.Witness, error) {
	vars := poly.Free(sides(st)...)
	if len(vars) == 0 && breaks(ctx, st, nil) {
		return new(falsify.Witness), nil
	}
	point, err := failingPoint(ctx, st)
	if point == nil {
		return nil, err
	}
	return &falsify.Witness{Vars: vars, Point: point}, nil
}

// failingPoint tries simple points, then the ends of descents from random ones, and then far ones.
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
	onGrid := func(values []float64) []*big.Rat {
		defer func() { checks /= 2 }() // a claim that is sharp on a whole curve must leave some for the rest
		for x := range r.grid(values) {
			if r.slack(x) <= roundingError {
				if point := around(x); point != nil {
					return point
				}
			}
		}
		return nil
	}
	// Simple points come first: they read best, and a claim is often sharp at one.
	simple := []float64{1, 0, -1, 2, 0.5, -2, 3, 1.0 / 3, 4, 0.25}
	for _, choices := range []int{3, 6, len(simple)} {
		if point := onGrid(simple[:choices]); point != nil {
			return point, nil
		}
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
	// Far out, a claim can fail by less than the rounding error of its terms, which no descent sees.
	return onGrid([]float64{1e12, -1e12, 1}), ctx.Err()
}

// breaks reports whether a statement is defined and false at a point, in exact arithmetic.
func breaks(ctx context.Context, st certificate.Statement, point []*big.Rat) bool {
	vars, values := poly.AsPolys(poly.Free(sides(st)...)), make([]poly.Poly, len(point))
	for i, v := range point {
		values[i] = poly.Const(poly.RatCoef(v))
	}
	for _, c := range lift.Map(append([]poly.Condition{logic.Negation(st.Claim)}, st.Domain...), func(p poly.Poly) poly.Poly { return p.Subs(vars, values) }) {
		if holds, _ := c.Holds(); !holds || ctx.Err() != nil {
			return false
		}
	}
	return true
}
