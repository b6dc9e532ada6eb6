package argue

import (
	"context"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/internal/logic"
	"github.com/gosos-lab/gosos/poly"
)

// A region is the domain of a statement in floating point, in the user's variables.
type region struct {
	vars       []poly.Poly
	claim      slackFunc
	conditions []slackFunc
	symbols    []func([]float64) float64
	terms      int // about the cost of looking at a point
	rng        *rand.Rand
}

// A slackFunc is a condition, as a function that is positive where it holds, or zero for an equation.
type slackFunc struct {
	op    poly.Op
	value func([]float64) float64
	size  func([]float64) float64 // of its terms
}

func newRegion(st certificate.Statement) (*region, error) {
	r := &region{vars: poly.AsPolys(poly.Free(sides(st)...)), terms: 1, rng: rand.New(rand.NewPCG(1, 4))}
	for _, v := range poly.Defined(sides(st)...) {
		f, err := v.Poly().Func(r.vars)
		if err != nil {
			return nil, err
		}
		r.symbols, r.terms = append(r.symbols, f), r.terms+len(v.String())/4
	}
	symbols := slices.Concat(r.vars, poly.AsPolys(poly.Defined(sides(st)...)))
	for i, c := range append([]poly.Condition{st.Claim}, st.Domain...) {
		c = logic.Normal(c)
		value, err := c.Left.Func(symbols)
		if err != nil {
			return nil, err
		}
		size, _ := c.Left.MapCoefs(poly.Coef.Abs).Func(symbols)
		m := slackFunc{c.Op, value, func(x []float64) float64 {
			x = slices.Clone(x)
			for i := range x {
				x[i] = math.Abs(x[i])
			}
			return size(x)
		}}
		if r.terms += c.Left.Len(); i == 0 {
			r.claim = m
		} else {
			r.conditions = append(r.conditions, m)
		}
	}
	return r, nil
}

// extend appends the values of the defined symbols to a point.
func (r *region) extend(x []float64) []float64 {
	full := slices.Grow(slices.Clone(x), len(r.symbols))
	for _, f := range r.symbols {
		full = append(full, f(x))
	}
	return full
}

const roundingError = 1e-11 // of a value, beside the size of its terms

// slack is how far the claim is from failing at x, beside the size of its terms. It is NaN if x is
// plainly not in the region.
func (r *region) slack(x []float64) float64 {
	x = r.extend(x)
	if slices.ContainsFunc(x, func(v float64) bool { return !(math.Abs(v) < 1e30) }) {
		return math.NaN()
	}
	for _, m := range r.conditions {
		v := m.value(x)
		if m.op == poly.EQ {
			v = -math.Abs(v)
		}
		if v == 0 && m.op.Strict() || m.op != poly.NE && !(v >= 0 || v >= -roundingError*m.size(x)) {
			return math.NaN()
		}
	}
	v := r.claim.value(x)
	switch r.claim.op {
	case poly.EQ:
		v = -math.Abs(v)
	case poly.NE:
		v = math.Abs(v)
	}
	return v / max(r.claim.size(x), math.SmallestNonzeroFloat64)
}

// project moves x onto the equations, by Newton steps for one after the other.
func (r *region) project(x []float64) []float64 {
	const sweeps, step = 25, 1e-7
	for range sweeps {
		moved := false
		for _, m := range r.conditions {
			if m.op != poly.EQ {
				continue
			}
			full := r.extend(x)
			v := m.value(full)
			if !(math.Abs(v) > roundingError/100*m.size(full)) {
				continue
			}
			gradient, norm := make([]float64, len(x)), 0.0
			for i, old := range x {
				x[i] += step * (math.Abs(old) + step)
				gradient[i] = (m.value(r.extend(x)) - v) / (x[i] - old)
				x[i], norm = old, norm+math.Abs(old)*gradient[i]*gradient[i]
			}
			for i := range x { // a small coordinate moves little, and so tends to keep its sign
				x[i] -= v * math.Abs(x[i]) * gradient[i] / norm
			}
			moved = true
		}
		if !moved {
			break
		}
	}
	return x
}

// grid gives the points with these coordinates, the diagonal first: all of them if they are few, and else a sample.
func (r *region) grid(values []float64) iter.Seq[[]float64] {
	return func(yield func([]float64) bool) {
		choices := len(values)
		count, budget := math.Pow(float64(choices), float64(len(r.vars))), min(1000, 500_000/r.terms)
		for n := range int(min(count, float64(budget))) + choices {
			x := make([]float64, len(r.vars))
			for i, digits := 0, n-choices; i < len(x); i, digits = i+1, digits/choices {
				if n < choices {
					digits = n
				} else if count > float64(budget) {
					digits = r.rng.IntN(choices)
				}
				x[i] = values[digits%choices]
			}
			if !yield(x) {
				return
			}
		}
	}
}

// scatter gives random points of the region, at many scales.
func (r *region) scatter(ctx context.Context, wanted int) (points [][]float64) {
	for n := 0; n < min(20*wanted, 2_000_000/r.terms) && len(points) < wanted && ctx.Err() == nil; n++ {
		x, spread := make([]float64, len(r.vars)), []float64{0.3, 1, 3}[n%3]
		for i := range x {
			if x[i] = math.Exp(spread*r.rng.NormFloat64() - float64(n%5/3)); n%2 == 1 && r.rng.IntN(2) == 0 {
				x[i] = -x[i]
			}
		}
		if !math.IsNaN(r.slack(r.project(x))) {
			points = append(points, x)
		}
	}
	return points
}

// descend lowers the slack by random steps, whose length follows their success (Rechenberg). It
// needs no derivative, which an absolute value lacks, and never leaves the region.
func (r *region) descend(ctx context.Context, x []float64) []float64 {
	best, length := r.slack(x), 0.3
	for n := min(600, 300_000/r.terms); n > 0 && length > 1e-12 && ctx.Err() == nil; n-- {
		y := slices.Clone(x)
		for i := range y {
			if r.rng.IntN(3) > 0 {
				y[i] += length * r.rng.NormFloat64() * (math.Abs(y[i]) + float64(n%2)*1e-2)
			}
		}
		if v := r.slack(r.project(y)); v < best {
			x, best, length = y, v, min(2*length, 1)
		} else {
			length *= 0.9
		}
	}
	return x
}
