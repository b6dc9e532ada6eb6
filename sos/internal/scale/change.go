// Package scale chooses the coordinates in which a certificate is computed. Every change
// of variables is exact and invertible, so it affects the conditioning and never the answer.
package scale

import (
	"context"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/poly"
)

// An Axis is the change of variable x = Centre + Unit·u.
type Axis struct{ Centre, Unit poly.Coef }

// A Change is a change of variables. Each u keeps the name of its x, and a variable that
// is left out is not changed.
type Change map[poly.Var]Axis

var one = poly.IntCoef(1)

// Of gives the axis of x.
func (c Change) Of(x poly.Var) Axis {
	if a, changed := c[x]; changed {
		return a
	}
	return Axis{Unit: one}
}

// Set replaces the axis of x.
func (c Change) Set(x poly.Var, a Axis) {
	c[x] = a
	if a.Centre.IsZero() && a.Unit.Cmp(one) == 0 {
		delete(c, x)
	}
}

// Equal reports whether the two changes are the same.
func (c Change) Equal(d Change) bool {
	return maps.EqualFunc(c, d, func(a, b Axis) bool { return a.Centre.Cmp(b.Centre) == 0 && a.Unit.Cmp(b.Unit) == 0 })
}

// Shifted reports whether any centre is away from the origin.
func (c Change) Shifted() bool {
	for _, a := range c {
		if !a.Centre.IsZero() {
			return true
		}
	}
	return false
}

// Vars lists the variables that c changes.
func (c Change) Vars() []poly.Var { return slices.SortedFunc(maps.Keys(c), poly.Var.Compare) }

// Apply writes p in terms of u.
func (c Change) Apply(ctx context.Context, p poly.Poly) (poly.Poly, error) {
	return c.substitute(ctx, p, func(u poly.Poly, a Axis) poly.Poly { return u.Scale(a.Unit).Add(poly.Const(a.Centre)) })
}

// Undo writes p, a polynomial in u, in terms of x.
func (c Change) Undo(p poly.Poly) poly.Poly {
	undone, _ := c.substitute(context.Background(), p, func(x poly.Poly, a Axis) poly.Poly {
		return x.Sub(poly.Const(a.Centre)).Div(poly.Const(a.Unit))
	}) // p is no larger than what was changed
	return undone
}

func (c Change) substitute(ctx context.Context, p poly.Poly, image func(poly.Poly, Axis) poly.Poly) (poly.Poly, error) {
	if len(c) == 0 {
		return p, p.Err()
	}
	var vars, values []poly.Poly
	for _, x := range p.Indeterminates() {
		if a, changed := c[x]; changed {
			vars, values = append(vars, x.Poly()), append(values, image(x.Poly(), a))
		}
	}
	return p.SubsContext(ctx, vars, values)
}

// Stretch is the factor by which the units alone multiply m.
func (c Change) Stretch(m poly.Monomial) float64 {
	factor := 1.0
	if len(c) > 0 {
		for _, x := range m.Factors() {
			factor *= math.Pow(c.Of(x.Var).Unit.Float(), float64(x.Exp))
		}
	}
	return factor
}

// Point gives the x of the point u, which is in the order of vars.
func (c Change) Point(vars []poly.Var, u []float64) []float64 {
	x := make([]float64, len(u))
	for i, v := range vars {
		x[i] = c.Of(v).Centre.Float() + c.Of(v).Unit.Float()*u[i]
	}
	return x
}

// Exactly gives the binary value of a, if it is finite.
func Exactly(a float64) poly.Coef {
	if r := new(big.Rat).SetFloat64(a); r != nil {
		return poly.RatCoef(r)
	}
	return poly.FloatCoef(a)
}

// PowerOfTwo rounds a positive size to a factor that costs no accuracy. Any other gives 1.
func PowerOfTwo(size float64) float64 {
	if !(size > 0) || math.IsInf(size, 1) {
		return 1
	}
	return math.Exp2(math.Round(math.Log2(size)))
}

// Unit rounds a size to a power of two, after taking a power of ten out of one that is
// far from 1. People write such sizes in decimal, and undoing them exactly keeps the
// fractions of a face or a proof short.
func Unit(size float64) poly.Coef {
	const decimal = 1.5
	tens := math.Log10(size)
	if !(decimal < math.Abs(tens) && math.Abs(tens) < 100) {
		return Exactly(PowerOfTwo(size))
	}
	tens = math.Round(tens)
	power := poly.Int(10).Pow(int(math.Abs(tens))).Coef(poly.Monomial{})
	if tens < 0 {
		power = one.Div(power)
	}
	return power.Mul(Exactly(PowerOfTwo(size / power.Float())))
}

// around gives an axis with about this centre and radius, in short numbers.
func around(centre, radius float64) Axis {
	unit := Unit(radius)
	return Axis{unit.Mul(Exactly(math.Round(4*centre/unit.Float()) / 4)), unit}
}
