package local

import (
	"math"

	"github.com/gosos-lab/gosos/poly"
)

// A wide is the unevaluated sum hi + lo, good to about 32 digits (Dekker). An
// expanded polynomial cancels heavily near its minimisers: T₄₀ has coefficients
// of 10¹⁴ and values of 1.
type wide struct{ hi, lo float64 }

func widen(c poly.Coef) wide {
	hi := c.Float()
	if !c.Exact() || math.IsInf(hi, 0) {
		return wide{hi: hi}
	}
	return wide{hi, c.Sub(poly.RatCoef(poly.FloatCoef(hi).Rat())).Float()}
}

func (a wide) add(b wide) wide {
	sum := a.hi + b.hi
	fromB := sum - a.hi
	return normalise(sum, (a.hi-(sum-fromB))+(b.hi-fromB)+(a.lo+b.lo))
}

func (a wide) sub(b wide) wide { return a.add(wide{-b.hi, -b.lo}) }

func (a wide) mul(b wide) wide {
	product := float64(a.hi * b.hi) // the conversion forbids fusing
	return normalise(product, math.FMA(a.hi, b.hi, -product)+(a.hi*b.lo+a.lo*b.hi))
}

func (a wide) pow(n int) wide {
	result := wide{hi: 1}
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			result = result.mul(a)
		}
		if n > 1 {
			a = a.mul(a)
		}
	}
	return result
}

func normalise(hi, lo float64) wide {
	sum := hi + lo
	return wide{sum, lo - (sum - hi)}
}
