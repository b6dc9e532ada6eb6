package report

import (
	"math"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/gram"
	"github.com/gosos-lab/gosos/sos/internal/relax"
)

// Summands gives the coefficients of the functions of a SAGE certificate, the last of them its
// left-over positive terms, and then those of their intended sum, all in the user's scale. The
// residual is relative.
func Summands(c *relax.ExponentialSum, x []*big.Rat, values map[poly.Var]poly.Coef) (summands [][]float64, target []float64, residual float64) {
	const noise = 1e-7
	all, target := c.Summands(x, values)
	rest, size := slices.Clone(target), max(1, gram.Norm(target))
	for _, summand := range all {
		for i, coef := range summand {
			if coef != 0 && !c.Even(i) {
				summand[i] = target[i]
			}
		}
		if gram.Norm(summand) > noise*size {
			dense.Axpy(-1, summand, rest)
			summands = append(summands, summand)
		}
	}
	for i, coef := range rest {
		if coef <= noise*size || !c.Even(i) {
			residual, rest[i] = max(residual, math.Abs(coef)/size), 0
		}
	}
	if gram.Norm(rest) > 0 {
		summands = append(summands, rest)
	}
	for _, coefs := range append(summands, target) {
		for i, coef := range coefs {
			coefs[i] = c.Unscale(i, coef)
		}
	}
	return summands, target, residual
}
