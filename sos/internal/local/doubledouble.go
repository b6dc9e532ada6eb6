package local

import (
	"math"

	"github.com/gosos-lab/gosos/poly"
)

// A doubleDouble is the unevaluated sum hi + lo, good to about 32 digits (Dekker). An
// expanded polynomial cancels heavily near its minimisers: T₄₀ has coefficients
// of 10¹⁴ and values of 1.
type doubleDouble struct{ hi, lo float64 }

func toDoubleDouble(c poly.Coef) doubleDouble {
	hi := c.Float()
	if !c.Exact() || math.IsInf(hi, 0) {
		return doubleDouble{hi: hi}
	}
	return doubleDouble{hi, c.Sub(poly.RatCoef(poly.FloatCoef(hi).Rat())).Float()}
}

func (a doubleDouble) add(b doubleDouble) doubleDouble {
	sum := a.hi + b.hi
	fromB := sum - a.hi
	return normalise(sum, (a.hi-(sum-fromB))+(b.hi-fromB)+(a.lo+b.lo))
}

func (a doubleDouble) sub(b doubleDouble) doubleDouble { return a.add(doubleDouble{-b.hi, -b.lo}) }

func (a doubleDouble) mul(b doubleDouble) doubleDouble {
	product := float64(a.hi * b.hi) // the conversion forbids fusing
	return normalise(product, math.FMA(a.hi, b.hi, -product)+(a.hi*b.lo+a.lo*b.hi))
}

func (a doubleDouble) pow(n int) doubleDouble {
	result := doubleDouble{hi: 1}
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

func normalise(hi, lo float64) doubleDouble {
	sum := hi + lo
	return doubleDouble{sum, lo - (sum - hi)}
}
