package sos

import (
	"context"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/poly"
)

// An axis is the change of variable x = centre + scale·u.
type axis struct{ centre, scale float64 }

var unitAxis = axis{0, 1}

// A frame is the coordinates in which a certificate is computed. Each u keeps the
// name of its x, and a variable that is left out is not changed.
type frame map[poly.Var]axis

func (f frame) of(x poly.Var) axis {
	if a, changed := f[x]; changed {
		return a
	}
	return unitAxis
}

func (f frame) set(x poly.Var, a axis) {
	if f[x] = a; a == unitAxis {
		delete(f, x)
	}
}

// shifted reports whether any centre is away from the origin.
func (f frame) shifted() bool {
	for _, a := range f {
		if a.centre != 0 {
			return true
		}
	}
	return false
}

// logVolume is log₂ of the factor by which f changes volumes.
func (f frame) logVolume() (sum float64) {
	for _, x := range f.vars() {
		sum += math.Log2(f[x].scale)
	}
	return sum
}

// vars lists the variables that f changes.
func (f frame) vars() []poly.Var { return slices.SortedFunc(maps.Keys(f), poly.Var.Compare) }

// apply writes p in terms of u. It is exact, since a shift cancels heavily.
func (f frame) apply(ctx context.Context, p poly.Poly) (poly.Poly, error) {
	if len(f) == 0 {
		return p, nil
	}
	var vars, values []poly.Poly
	shifted := false
	for _, x := range p.Indeterminates() {
		if a, changed := f[x]; changed {
			vars = append(vars, x.Poly())
			values = append(values, x.Poly().Scale(exactly(a.scale)).Add(poly.Const(exactly(a.centre))))
			shifted = shifted || a.centre != 0
		}
	}
	if shifted {
		p = p.Rational()
	}
	return p.SubsContext(ctx, vars, values)
}

// undo writes p, a polynomial in u, in terms of x.
func (f frame) undo(p poly.Poly) poly.Poly {
	var vars, values []poly.Poly
	for _, x := range p.Indeterminates() {
		if a, changed := f[x]; changed {
			vars = append(vars, x.Poly())
			values = append(values, x.Poly().Sub(poly.Const(exactly(a.centre))).Div(poly.Const(exactly(a.scale))))
		}
	}
	return p.Subs(vars, values)
}

// stretch is the factor by which the scales alone multiply m.
func (f frame) stretch(m poly.Monomial) float64 {
	factor := 1.0
	if len(f) > 0 {
		for _, x := range m.Factors() {
			factor *= math.Pow(f.of(x.Var).scale, float64(x.Exp))
		}
	}
	return factor
}

func exactly(a float64) poly.Coef {
	if r := new(big.Rat).SetFloat64(a); r != nil {
		return poly.RatCoef(r)
	}
	return poly.FloatCoef(a)
}

// powerOfTwo rounds a positive size to a factor that costs no accuracy. Any other
// gives 1.
func powerOfTwo(size float64) float64 {
	if !(size > 0) || math.IsInf(size, 1) {
		return 1
	}
	return math.Exp2(math.Round(math.Log2(size)))
}
