// Package spectral factors a nonnegative trigonometric polynomial as the squared gain of a filter.
package spectral

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/problem"
)

// Factor gives the taps of minimum phase, by Wilson's method: Newton's, from a constant filter.
func Factor(p poly.Poly) ([]poly.Poly, error) {
	const mostTaps, mostSteps, accuracy = 400, 100, 1e-8
	p = p.Approximate()
	vars, n := poly.Free(p), p.Degree()+1
	switch {
	case p.Err() != nil:
		return nil, p.Err()
	case len(vars) > 1 || p.HasSort(poly.RealSort, poly.AngleSort) || len(vars) == 1 && vars[0].Sort() != poly.AngleSort:
		return nil, fmt.Errorf("%s is not a polynomial in the sines and cosines of one angle, with numbers for coefficients", p.Text(problem.Brief))
	case n > mostTaps:
		return nil, fmt.Errorf("%w: the filter would have %d taps, and the limit is %d", poly.ErrTooLarge, n, mostTaps)
	}
	r := make([]complex128, 2*n-1) // r[n-1+k] multiplies exp(-i·k·a)
	for _, t := range p.Terms() {
		c, k := complex(t.Coef.Float(), 0), 0
		for _, f := range t.Monomial.Factors() {
			switch f.Var.Sort() {
			case poly.ImaginarySort:
				c *= 1i
			case poly.ComplexSort:
				k = -f.Exp
			default:
				k = f.Exp
			}
		}
		r[n-1+k] += c
	}
	r[n-1] *= 1 + 0x1p-46 // so that rounding leaves no zero negative
	h := make([]complex128, n)
	h[0] = complex(math.Sqrt(real(r[n-1])), 0)
	best, least := h, math.Inf(1)
	for step := 0; step < mostSteps && h != nil; step++ {
		miss, worst := make([]complex128, n), 0.0
		for k := range miss {
			miss[k] = r[n-1+k]
			for j := range n - k {
				miss[k] -= h[j+k] * cmplx.Conj(h[j])
			}
			worst = max(worst, cmplx.Abs(miss[k]), cmplx.Abs(r[n-1+k]-cmplx.Conj(r[n-1-k])))
		}
		if worst < least {
			best, least = h, worst
		} else if least <= accuracy*real(r[n-1]) {
			break
		}
		h = wilsonStep(h, miss)
	}
	if !(least <= accuracy*real(r[n-1])) {
		return nil, fmt.Errorf("%s has no spectral factor to %g of its mean: it must be real, and nowhere negative", p.Text(problem.Brief), accuracy)
	}
	taps := make([]poly.Poly, n)
	for k, c := range best {
		taps[k] = poly.Complex(c)
	}
	return taps, nil
}

// wilsonStep is Newton's: h + d, where Σⱼ (dⱼ₊ₖ·conj(hⱼ) + hⱼ₊ₖ·conj(dⱼ)) = missₖ and d₀ is real. It
// gives nil if that has no solution.
func wilsonStep(h, miss []complex128) []complex128 {
	n := len(h)
	a, b := mat.NewDense(2*n, 2*n, nil), mat.NewVecDense(2*n, nil)
	add := func(k, column int, c complex128) {
		a.Set(k, column, a.At(k, column)+real(c))
		a.Set(n+k, column, a.At(n+k, column)+imag(c))
	}
	for k, m := range miss {
		b.SetVec(k, real(m))
		b.SetVec(n+k, imag(m))
		for j := range n - k {
			add(k, j+k, cmplx.Conj(h[j]))
			add(k, n+j+k, 1i*cmplx.Conj(h[j]))
			add(k, j, h[j+k])
			add(k, n+j, -1i*h[j+k])
		}
	}
	a.Set(n, n, real(h[0])) // the imaginary part of the first equation is empty
	var d mat.VecDense
	if err := d.SolveVec(a, b); err != nil && !errors.As(err, new(mat.Condition)) { // it is ill-conditioned near a zero of the gain
		return nil
	}
	next := make([]complex128, n)
	for k := range next {
		next[k] = h[k] + complex(d.AtVec(k), d.AtVec(n+k))
	}
	return next
}
