// Package rational turns floating-point answers into exact ones: it finds simple
// fractions and integer relations, solves linear systems without rounding, and
// writes a semidefinite matrix as a sum of squares.
package rational

import (
	"math"
	"math/big"
)

// Near gives the first convergent of the continued fraction of the finite x that
// is within tolerance of it.
func Near(x, tolerance float64) *big.Rat {
	exact := new(big.Rat).SetFloat64(x)
	num, den := new(big.Int).Set(exact.Num()), new(big.Int).Set(exact.Denom())
	p, q, lastP, lastQ := big.NewInt(1), big.NewInt(0), big.NewInt(0), big.NewInt(1)
	for den.Sign() != 0 {
		digit, rest := new(big.Int).DivMod(num, den, new(big.Int))
		num, den = den, rest
		p, lastP = lastP.Add(lastP, new(big.Int).Mul(digit, p)), p
		q, lastQ = lastQ.Add(lastQ, new(big.Int).Mul(digit, q)), q
		convergent := new(big.Rat).SetFrac(p, q)
		if f, _ := convergent.Float64(); math.Abs(f-x) <= tolerance {
			return convergent
		}
	}
	return exact
}

// Nearest gives the integer nearest to the finite x.
func Nearest(x float64) *big.Int {
	n, _ := big.NewFloat(math.Round(x)).Int(nil)
	return n
}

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
