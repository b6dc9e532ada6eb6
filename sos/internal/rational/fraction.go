// Package rational turns floating-point answers into exact ones: it finds simple
// fractions and integer relations, solves linear systems without rounding, and
// writes a semidefinite matrix as a sum of squares.
package rational

import (
	"math"
	"math/big"

	"github.com/gosos-lab/gosos/internal/numeral"
)

// Near gives the first convergent of the continued fraction of x that is within
// tolerance of it.
func Near(x *big.Rat, tolerance float64) *big.Rat {
	return numeral.FirstConvergent(x, func(_, q, remainder *big.Int) bool {
		miss, _ := new(big.Float).Quo(new(big.Float).SetInt(remainder), new(big.Float).SetInt(new(big.Int).Mul(q, x.Denom()))).Float64()
		return miss <= tolerance && tolerance > 0
	})
}

// nearest gives the integer nearest to the finite x.
func nearest(x float64) *big.Int {
	n, _ := big.NewFloat(math.Round(x)).Int(nil)
	return n
}

// Floor gives the greatest integer that is at most x.
func Floor(x *big.Rat) *big.Int { return new(big.Int).Div(x.Num(), x.Denom()) }

// Content gives the positive c for which the values divided by c are integers
// with no common factor. It is 1 if they are all zero.
func Content(values []*big.Rat) *big.Rat {
	gcd, lcm, common := new(big.Int), big.NewInt(1), new(big.Int)
	for _, v := range values {
		gcd.GCD(nil, nil, gcd, v.Num())
		if !v.IsInt() {
			lcm.Mul(lcm, common.Quo(v.Denom(), common.GCD(nil, nil, lcm, v.Denom())))
		}
	}
	if gcd.Sign() == 0 {
		return big.NewRat(1, 1)
	}
	return new(big.Rat).SetFrac(gcd, lcm)
}

// Fraction is [Near] for a float64. It gives nil if the denominator would be above longest.
func Fraction(x, tolerance, longest float64) *big.Rat {
	if !(math.Abs(x) < 1<<53) {
		return nil
	}
	near := false
	convergent := numeral.FirstConvergent(new(big.Rat).SetFloat64(x), func(p, q, _ *big.Int) bool {
		num, _ := p.Float64()
		den, _ := q.Float64()
		near = den <= longest && math.Abs(num/den-x) <= tolerance
		return near || den > longest
	})
	if !near {
		return nil
	}
	return convergent
}
