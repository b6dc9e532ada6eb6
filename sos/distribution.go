package sos

import (
	"cmp"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/measure"
)

// A Distribution is something against which polynomials are integrated: an unknown measure
// from [NewMeasure], a known one such as [Lebesgue] or [Dirac], or what sums, densities,
// derivatives and marginals make of those. The zero value is the zero measure.
type Distribution struct{ d measure.Distribution }

func distribution(d measure.Distribution, err error) (Distribution, error) {
	return Distribution{d}, err
}

// Lebesgue gives the volume on a box, a ball or an ellipsoid along the axes, the area on a sphere,
// or a product of those in different variables. The set is given by [On]. With no variables listed,
// they are those of the set. Integrals are exact unless the volume has π or a root in it.
func Lebesgue(vars []poly.Poly, set ...Option) (Distribution, error) {
	s, err := parseOptions("a known measure", optionOn, set)
	if err = cmp.Or(err, noSymbols(s.domain.Polys()...)); err != nil {
		return Distribution{}, err
	}
	return distribution(measure.Lebesgue(vars, s.domain))
}

// Dirac gives the unit mass at a point.
func Dirac(vars, point []poly.Poly) (Distribution, error) {
	return distribution(measure.Dirac(vars, point))
}

// Integral gives ∫p dμ. For an unknown measure that is linear in its moments, which are decision
// variables. An indeterminate that is not the measure's stays in the result.
func (d Distribution) Integral(p poly.Poly) (poly.Poly, error) { return d.d.Integral(p) }

// Add is d + e. They must have the same variables: see [Distribution.Marginal].
func (d Distribution) Add(e Distribution) (Distribution, error) { return distribution(d.d.Add(e.d)) }

// Neg is -d.
func (d Distribution) Neg() Distribution { return Distribution{d.d.Neg()} }

// Sub is d - e.
func (d Distribution) Sub(e Distribution) (Distribution, error) { return distribution(d.d.Sub(e.d)) }

// Mul gives d the density g, which may be a number or have decision variables.
func (d Distribution) Mul(g poly.Poly) (Distribution, error) { return distribution(d.d.Mul(g)) }

// Diff is the derivative in the sense of distributions: ∫p d(∂μ/∂x) = -∫∂p/∂x dμ.
func (d Distribution) Diff(x poly.Poly) (Distribution, error) { return distribution(d.d.Diff(x)) }

// Marginal keeps some of the variables, and integrates over the others.
func (d Distribution) Marginal(vars ...poly.Poly) (Distribution, error) {
	return distribution(d.d.Marginal(vars...))
}

// EQ asks that d and e give the same integral to each polynomial, up to the degree that the order
// of the relaxation allows. [Result.DualPolynomial] gives its dual.
func (d Distribution) EQ(e Distribution) (Constraint, error) {
	equation, err := d.d.EQ(e.d)
	if err != nil {
		return Constraint{}, err
	}
	return Constraint{[]*part{{condition: equation}}}, nil
}

// String gives the distribution as text, abridged if it is long.
func (d Distribution) String() string { return d.Text(plainStyle) }

// Text writes the distribution in a style.
func (d Distribution) Text(s poly.Style) string { return d.d.Text(s) }
