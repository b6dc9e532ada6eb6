package linalg

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"math/cmplx"
	"slices"
)

var errNearlyReal = errors.New("a complex pair is too near the real line to be told from it in float64")

// nonrealRoots gives the roots that are not real, of a polynomial with simple roots whose
// real ones are known. The eigenvalues of the companion matrix are only a start, since
// rounding can make a cluster of real roots look more complex than a true pair. Aberth's
// iteration, with exact values of u, takes them to the roots.
func (u univariate) nonrealRoots(ctx context.Context, known []float64) (roots []complex128, err error) {
	all, err := u.companionRoots()
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(all, func(z, w complex128) int { return cmp.Compare(math.Abs(imag(z)), math.Abs(imag(w))) })
	var moving []int
	for k, z := range all {
		if k < len(known) {
			all[k] = complex(known[k], 0)
		} else { // a start that is real, or symmetric, would stay so
			all[k], moving = z+cmplx.Rect(1e-3*cmp.Or(cmplx.Abs(z), 1), float64(k+1)), append(moving, k)
		}
	}
	const mostSweeps, settled, nearlyReal = 1000, 0x1p-50, 0x1p-46
	for sweep := 0; len(moving) > 0; sweep++ {
		if ctx.Err() != nil || sweep == mostSweeps {
			return nil, cmp.Or(ctx.Err(), errors.New("the roots that are not real did not converge in float64"))
		}
		moving = slices.DeleteFunc(moving, func(k int) bool {
			z := onGrid(all[k])
			step := u.newtonStep(z)
			if cmplx.Abs(step) <= settled*cmplx.Abs(z) {
				all[k] = onGrid(z - step)
				return true
			}
			var repulsion complex128
			for j, w := range all {
				if j != k && w != z {
					repulsion += 1 / (z - w)
				}
			}
			if next := z - 1/(1/step-repulsion); !cmplx.IsNaN(next) && !cmplx.IsInf(next) {
				all[k] = next
			}
			return false
		})
	}
	for _, z := range all[len(known):] {
		if imag(z) > nearlyReal*cmplx.Abs(z) {
			roots = append(roots, z, cmplx.Conj(z))
		}
	}
	if len(known)+len(roots) != len(all) {
		return nil, errNearlyReal
	}
	return roots, nil
}

// gaussian rounds z to (a + bi)·2^exponent, with integers a and b of up to 62 bits.
func gaussian(z complex128) (a, b int64, exponent int) {
	_, exponent = math.Frexp(max(math.Abs(real(z)), math.Abs(imag(z))))
	exponent -= 62
	return int64(math.Ldexp(real(z), -exponent)), int64(math.Ldexp(imag(z), -exponent)), exponent
}

func onGrid(z complex128) complex128 {
	a, b, exponent := gaussian(z)
	return complex(math.Ldexp(float64(a), exponent), math.Ldexp(float64(b), exponent))
}

// newtonStep gives u(z)/u′(z), by Horner's rule in integers.
func (u univariate) newtonStep(z complex128) complex128 {
	a, b, exponent := gaussian(z)
	up, down := uint(max(exponent, 0)), uint(max(-exponent, 0))
	re, im := new(big.Int).Lsh(big.NewInt(a), up), new(big.Int).Lsh(big.NewInt(b), up)
	var value, slope [2]big.Int
	var s, t big.Int
	timesZ := func(w *[2]big.Int) {
		s.Mul(&w[0], im)
		w[0].Mul(&w[0], re).Sub(&w[0], t.Mul(&w[1], im))
		w[1].Mul(&w[1], re).Add(&w[1], &s)
	}
	for k, c := range slices.Backward(u) {
		timesZ(&slope)
		slope[0].Add(&slope[0], &value[0])
		slope[1].Add(&slope[1], &value[1])
		timesZ(&value)
		value[0].Add(&value[0], t.Lsh(c, down*uint(len(u)-1-k)))
	}
	size := max(slope[0].BitLen(), slope[1].BitLen())
	scaled := func(n *big.Int, bits int) float64 {
		f, _ := new(big.Float).SetMantExp(new(big.Float).SetInt(n), -bits).Float64()
		return f
	}
	return complex(scaled(&value[0], size+int(down)), scaled(&value[1], size+int(down))) / complex(scaled(&slope[0], size), scaled(&slope[1], size))
}
