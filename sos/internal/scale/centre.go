package scale

import (
	"math"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/ring"
)

// Centre guesses the point a for which p is a plainer polynomial in x - a. Each
// variable in turn takes the shift that removes its second highest power, as in
// completing a square. It gives nil if p is too large for that to be cheap, if its
// coefficients are too even for any shift to have made them, or if they have been
// rounded, which a shift would magnify.
func Centre(p poly.Poly, vars []poly.Var) map[poly.Var]float64 {
	if !worthShifting(p, len(vars)) || !Unrounded(p) {
		return nil
	}
	p = p.Rational()
	centre := map[poly.Var]float64{}
	for _, x := range vars {
		if c := rootMean(p, x); c != 0 {
			centre[x] = c
			p = p.Subs([]poly.Poly{x.Poly()}, []poly.Poly{x.Poly().Add(poly.Float(c).Rational())})
		}
	}
	return centre
}

// Unrounded reports whether each coefficient of p is exact, or a float64 so short
// that it is unlikely to have been rounded.
func Unrounded(p poly.Poly) bool {
	const shortBits = 40
	return p.Exact() || !slices.ContainsFunc(p.Terms(), func(t poly.Term) bool {
		return !t.Coef.Exact() && toBits(t.Coef.Float(), shortBits) != t.Coef.Float()
	})
}

func worthShifting(p poly.Poly, variables int) bool {
	const mostWork, leastSpread = 1e5, 256
	work, least, greatest := 0.0, math.Inf(1), 0.0
	for _, t := range p.Terms() {
		expanded := float64(variables)
		for _, f := range t.Monomial.Factors() {
			expanded *= float64(f.Exp + 1)
		}
		size := math.Abs(t.Coef.Float())
		work, least, greatest = work+expanded, min(least, size), max(greatest, size)
	}
	return work <= mostWork && greatest >= leastSpread*least
}

// rootMean is the mean of the roots of p in x, where the other variables are large.
// Unless that is a short binary fraction it is rounded to one.
func rootMean(p poly.Poly, x poly.Var) float64 {
	const exactBits, keptBits = 40, 12
	if p.IsZero() {
		return 0
	}
	top := slices.MaxFunc(p.Terms(), func(a, b poly.Term) int {
		if d := a.Monomial.Exponent(x) - b.Monomial.Exponent(x); d != 0 {
			return d
		}
		return a.Monomial.Compare(b.Monomial)
	})
	degree := top.Monomial.Exponent(x)
	if degree < 2 {
		return 0
	}
	below, _ := top.Monomial.Div(x.Pow(1))
	mean := -p.Coef(below).Div(top.Coef).Div(poly.IntCoef(int64(degree))).Float()
	if math.IsInf(mean, 0) || toBits(mean, exactBits) != mean {
		return toBits(mean, keptBits)
	}
	return mean
}

func toBits(a float64, bits int) float64 {
	if math.IsInf(a, 0) {
		return 0
	}
	fraction, exponent := math.Frexp(a)
	return math.Ldexp(math.Round(math.Ldexp(fraction, bits)), exponent-bits)
}

// Magnitude is the sum of the absolute values of the terms of p, where each
// variable has the given size.
func Magnitude(p ring.Poly, size func(poly.Var) float64) float64 {
	sum := 0.0
	for _, t := range p {
		term := math.Abs(t.Coef)
		for _, f := range t.Monomial.Factors() {
			term *= math.Pow(size(f.Var), float64(f.Exp))
		}
		sum += term
	}
	return sum
}
