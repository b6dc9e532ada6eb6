package falsify

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/rational"
)

// A Curve gives each variable as a polynomial in a parameter and its inverse.
type Curve struct {
	vars []poly.Var
	x    map[poly.Var]laurent
}

// String writes the curve, as in "x = -t, y = 1/t as t grows".
func (c Curve) String() string {
	const shown = 8
	name := "t"
	for slices.ContainsFunc(c.vars, func(v poly.Var) bool { return v.String() == name }) {
		name += "t"
	}
	var parts []string
	for _, v := range c.vars[:min(len(c.vars), shown)] {
		parts = append(parts, v.String()+" = "+c.x[v].text(name))
	}
	if len(c.vars) > shown {
		parts = append(parts, "...")
	}
	return strings.Join(parts, ", ") + " as " + name + " grows"
}

// budget bounds the number of terms that one search evaluates.
const budget = 20_000

// A curveSearch tries curves on one claim, and counts the terms that it evaluates.
type curveSearch struct {
	vars                     []poly.Var
	objective, rounded       []poly.Term
	inequalities, equalities [][]poly.Term
	work                     int
}

// Escape looks for a curve that stays in the set of a claim for all large t, while its
// polynomial falls without end. The hints are feasible points: those at which a descent
// was running away suggest directions, and the others places to start from.
func Escape(ctx context.Context, p Claim, hints [][]float64) *Curve {
	f := curveSearch{vars: p.Vars(), objective: p.P.Terms(), rounded: p.rounded}
	for _, g := range p.Inequalities {
		f.inequalities = append(f.inequalities, g.Terms())
	}
	for _, h := range p.Equalities {
		f.equalities = append(f.equalities, h.Terms())
	}
	// The plainest curves come first, as they read best.
	rng := rand.New(rand.NewPCG(1, 1))
	if c := f.guessWithin(ctx, rng, budget/10, nil); c != nil {
		return c
	}
	if c := f.alongBranches(ctx, p); c != nil {
		return c
	}
	for _, hint := range hints {
		for _, c := range f.through(hint) {
			if ctx.Err() == nil && f.escapes(c) {
				return &c
			}
		}
	}
	return f.guessWithin(ctx, rng, budget, hints)
}

func (f *curveSearch) guessWithin(ctx context.Context, rng *rand.Rand, work int, hints [][]float64) *Curve {
	f.work = 0
	for try := 0; f.work < work && ctx.Err() == nil && len(f.vars) > 0; try++ {
		if c := f.guess(rng, try, hints); f.escapes(c) {
			return &c
		}
	}
	return nil
}

// guess gives the axes first, then random curves aᵢ + cᵢ·t^wᵢ with ever more powers and coefficients to choose from.
func (f *curveSearch) guess(rng *rand.Rand, try int, hints [][]float64) Curve {
	c := Curve{f.vars, map[poly.Var]laurent{}}
	n := len(f.vars)
	var origin []float64
	if try >= 2*n && len(hints) > 0 && try%2 == 0 {
		origin = hints[rng.IntN(len(hints))]
	}
	variety := 1 + try%5
	for i, v := range f.vars {
		x := laurent{}
		c.x[v] = x
		if try < 2*n {
			if i == try/2 {
				x.add(1, poly.IntCoef(int64(1-2*(try%2))))
			}
			continue
		}
		if origin != nil {
			x.add(0, simplest(origin[i], 1e-9))
		} else if variety > 3 {
			x.add(0, poly.IntCoef(rng.Int64N(5)-2))
		}
		power := 1
		if variety > 1 {
			power = []int{1, 1, 1, 2, 0, -1, 3, -2}[rng.IntN(3+variety)]
		}
		size := int64(1 + variety/3)
		x.add(power, poly.IntCoef(rng.Int64N(2*size+1)-size))
	}
	f.work += n
	return c
}

// through gives curves that pass near a far point. Each takes a large coordinate
// as the parameter and expands the others in its powers.
func (f *curveSearch) through(point []float64) (curves []Curve) {
	var large []float64
	for _, x := range point {
		if math.Abs(x) > 20 && !math.IsInf(x, 0) {
			large = append(large, math.Abs(x))
		}
	}
	if len(large) == 0 {
		return nil
	}
	for _, t := range slices.Compact([]float64{slices.Min(large), slices.Max(large)}) {
		for _, tolerance := range []float64{1e-1, 1e-2, 1e-4, 1e-7} {
			for _, lowest := range []int{0, -4} {
				c := Curve{f.vars, map[poly.Var]laurent{}}
				for i, v := range f.vars {
					c.x[v] = expand(point[i], t, tolerance, lowest)
				}
				curves = append(curves, c)
			}
		}
	}
	return curves
}

// expand writes x as a few powers of t, none below lowest, with simple coefficients.
func expand(x, t, tolerance float64, lowest int) laurent {
	out := laurent{}
	for noise, terms := 1e-14*math.Abs(x), 0; terms < 3 && math.Abs(x) > noise && !math.IsInf(x, 0); terms++ {
		power := int(math.Round(math.Log(math.Abs(x)) / math.Log(t)))
		if power < lowest {
			break
		}
		unit := math.Pow(t, float64(power))
		c := simplest(x/unit, tolerance)
		out.add(power, c)
		if x -= c.Float() * unit; power <= 0 {
			break
		}
	}
	return out
}

// simplest gives a short fraction within a relative tolerance of x.
func simplest(x, tolerance float64) poly.Coef {
	if exact := new(big.Rat).SetFloat64(x); exact != nil {
		return poly.RatCoef(rational.Near(exact, tolerance*math.Abs(x)))
	}
	return poly.Coef{}
}

// escapes checks c, after bending it onto the equalities where it can.
func (f *curveSearch) escapes(c Curve) bool {
	solved := map[poly.Var]bool{}
	for _, h := range f.equalities {
		if len(f.along(h, c)) > 0 && !f.solve(h, c, solved) {
			return false
		}
	}
	if f.plainlyRises(c) {
		return false
	}
	fall, lead := f.along(f.objective, c).lead()
	if fall <= 0 || lead.Sign() >= 0 {
		return false
	}
	for k := range f.rounded { // the fall must not be what rounding has left of a cancellation
		power, coef := f.along(f.rounded[k:k+1], c).lead()
		if power > fall || power == fall && problem.RoundingError*math.Abs(coef.Float()) > -lead.Float() {
			return false
		}
	}
	for _, g := range f.inequalities {
		if _, lead := f.along(g, c).lead(); lead.Sign() < 0 {
			return false
		}
	}
	return !slices.ContainsFunc(f.equalities, func(h []poly.Term) bool { return len(f.along(h, c)) > 0 })
}

// plainlyRises reports whether the leading terms of the curve alone show that the
// objective does not fall without end. That rules out most guesses, cheaply.
func (f *curveSearch) plainlyRises(c Curve) bool {
	top, sum, size := 0, 0.0, 0.0
	for _, t := range f.objective {
		power, coef := 0, t.Coef.Float()
		for _, factor := range t.Monomial.Factors() {
			p, lead := c.x[factor.Var].lead()
			power, coef = power+p*factor.Exp, coef*math.Pow(lead.Float(), float64(factor.Exp))
		}
		if coef != 0 && power > top {
			top, sum, size = power, 0, 0
		}
		if power == top {
			sum, size = sum+coef, size+math.Abs(coef)
		}
	}
	f.work += 2 * len(f.objective)
	return top == 0 || sum > 1e-9*size
}

// solve makes h vanish by changing a variable v, not yet solved for, such that
// h = a·v + b where a is one term along c.
func (f *curveSearch) solve(h []poly.Term, c Curve, solved map[poly.Var]bool) bool {
	for _, v := range slices.Backward(poly.FromTerms(h).Indeterminates()) {
		if solved[v] || slices.ContainsFunc(h, func(t poly.Term) bool { return t.Monomial.Exponent(v) > 1 }) {
			continue
		}
		var a, b []poly.Term
		for _, t := range h {
			if rest, ok := t.Monomial.Div(v.Pow(1)); ok {
				a = append(a, poly.Term{Coef: t.Coef, Monomial: rest})
			} else {
				b = append(b, t)
			}
		}
		if slope := f.along(a, c); len(slope) == 1 {
			power, lead := slope.lead()
			c.x[v], solved[v] = cleared(f.along(b, c)).mul(cleared(laurent{-power: poly.IntCoef(-1).Div(lead)})).reduced(), true
			return true
		}
	}
	return false
}

// along substitutes the curve into a polynomial.
func (f *curveSearch) along(terms []poly.Term, c Curve) laurent {
	sum, x := cleared(nil), map[poly.Var]fraction{}
	for _, t := range terms {
		product := cleared(laurent{0: t.Coef})
		for _, factor := range t.Monomial.Factors() {
			if _, known := x[factor.Var]; !known {
				x[factor.Var] = cleared(c.x[factor.Var])
			}
			for range factor.Exp {
				product = product.mul(x[factor.Var])
				f.work += len(product.num) / 2
			}
		}
		sum.add(product)
	}
	f.work += len(terms) + 1
	return sum.reduced()
}
