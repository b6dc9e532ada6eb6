package poly

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// A Coef is a coefficient: an exact rational until a float64 touches it. The
// zero value is 0. Compare with [Coef.Cmp], not with ==.
type Coef struct {
	// A rational that fits is num/(den+1) in lowest terms, and a larger one is
	// large. With den == inexact, num holds the bits of a float64.
	num, den int64
	large    *big.Rat
}

const inexact = -1

// IntCoef is the exact integer n.
func IntCoef(n int64) Coef {
	if n == math.MinInt64 { // its negation does not fit
		return Coef{large: new(big.Rat).SetInt64(n)}
	}
	return Coef{num: n}
}

// RatCoef is the exact value of r, which is copied.
func RatCoef(r *big.Rat) Coef { return adopt(new(big.Rat).Set(r)) }

// FloatCoef is the inexact value f.
func FloatCoef(f float64) Coef { return Coef{num: int64(math.Float64bits(f)), den: inexact} }

// adopt takes ownership of r.
func adopt(r *big.Rat) Coef {
	if r.Num().BitLen() < 64 && r.Denom().BitLen() < 64 {
		return Coef{num: r.Num().Int64(), den: r.Denom().Int64() - 1}
	}
	return Coef{large: r}
}

// Exact reports whether c is a rational that no float64 has touched.
func (c Coef) Exact() bool { return c.den != inexact }

func (c Coef) small() bool { return c.den != inexact && c.large == nil }

// Finite reports whether c is neither infinite nor NaN.
func (c Coef) Finite() bool {
	return c.Exact() || !math.IsNaN(c.Float()) && !math.IsInf(c.Float(), 0)
}

// Float gives the float64 nearest to c.
func (c Coef) Float() float64 {
	const exactlyHeld = 1 << 53
	switch {
	case !c.Exact():
		return math.Float64frombits(uint64(c.num))
	case c.large == nil && (c.den == 0 || c.den < exactlyHeld && abs(c.num) <= exactlyHeld):
		return float64(c.num) / float64(c.den+1)
	}
	f, _ := c.rat().Float64()
	return f
}

// Rat gives c as a new rational. An inexact c is taken at its binary value, and
// one that is not finite gives nil.
func (c Coef) Rat() *big.Rat {
	if c.large != nil {
		return new(big.Rat).Set(c.large)
	}
	return c.rat()
}

// rat is Rat without the copy: the result must not be changed.
func (c Coef) rat() *big.Rat {
	switch {
	case c.large != nil:
		return c.large
	case !c.Exact():
		return new(big.Rat).SetFloat64(c.Float())
	case c.den == 0:
		return new(big.Rat).SetInt64(c.num)
	}
	return big.NewRat(c.num, c.den+1)
}

// IsZero reports whether c is 0.
func (c Coef) IsZero() bool {
	if !c.Exact() {
		return c.Float() == 0
	}
	return c.large == nil && c.num == 0
}

// Sign is -1, 0 or 1. It is 0 for NaN.
func (c Coef) Sign() int {
	switch {
	case c.large != nil:
		return c.large.Sign()
	case c.Exact():
		return cmp.Compare(c.num, 0)
	case math.IsNaN(c.Float()):
		return 0
	}
	return cmp.Compare(c.Float(), 0)
}

// Cmp is -1, 0 or 1 as c is less than, equal to or greater than d. It does not
// round: the exact 1/10 differs from the float64 0.1.
func (c Coef) Cmp(d Coef) int {
	switch {
	case c.small() && d.small() && c.den == d.den:
		return cmp.Compare(c.num, d.num)
	case !c.Exact() && !d.Exact(), !c.Finite(), !d.Finite():
		return cmp.Compare(c.Float(), d.Float())
	}
	return c.rat().Cmp(d.rat())
}

// Neg is -c.
func (c Coef) Neg() Coef {
	switch {
	case c.large != nil:
		return Coef{large: new(big.Rat).Neg(c.large)}
	case !c.Exact():
		return FloatCoef(-c.Float())
	}
	return Coef{num: -c.num, den: c.den}
}

// Abs is |c|.
func (c Coef) Abs() Coef {
	if c.Sign() < 0 {
		return c.Neg()
	}
	return c
}

// Add is c + d.
func (c Coef) Add(d Coef) Coef {
	if !c.Exact() || !d.Exact() {
		return FloatCoef(c.Float() + d.Float())
	}
	if c.small() && d.small() {
		g := gcd(c.den+1, d.den+1)
		left, ok1 := mulWords(c.num, (d.den+1)/g)
		right, ok2 := mulWords(d.num, (c.den+1)/g)
		den, ok3 := mulWords(c.den+1, (d.den+1)/g)
		if ok1 && ok2 && ok3 {
			g = gcd(abs(left+right), den)
			return Coef{num: (left + right) / g, den: den/g - 1}
		}
	}
	return combine(c.rat(), d.rat(), (*big.Int).Add, (*big.Rat).Add)
}

// Sub is c - d.
func (c Coef) Sub(d Coef) Coef { return c.Add(d.Neg()) }

// Mul is c·d.
func (c Coef) Mul(d Coef) Coef {
	if !c.Exact() || !d.Exact() {
		return FloatCoef(c.Float() * d.Float())
	}
	if c.small() && d.small() {
		g, h := gcd(abs(c.num), d.den+1), gcd(abs(d.num), c.den+1)
		num, ok1 := mulWords(c.num/g, d.num/h)
		den, ok2 := mulWords((c.den+1)/h, (d.den+1)/g)
		if ok1 && ok2 {
			return Coef{num: num, den: den - 1}
		}
	}
	return combine(c.rat(), d.rat(), (*big.Int).Mul, (*big.Rat).Mul)
}

// Div is c/d, or NaN if d is 0.
func (c Coef) Div(d Coef) Coef {
	switch {
	case d.IsZero():
		return FloatCoef(math.NaN())
	case !c.Exact() || !d.Exact():
		return FloatCoef(c.Float() / d.Float())
	case d.small():
		return c.Mul(Coef{num: int64(d.Sign()) * (d.den + 1), den: abs(d.num) - 1})
	}
	return adopt(new(big.Rat).Quo(c.rat(), d.large))
}

// pow is cⁿ for n ≥ 0.
func (c Coef) pow(n int) Coef {
	if !c.Exact() {
		return FloatCoef(math.Pow(c.Float(), float64(n)))
	}
	result := IntCoef(1)
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			result = result.Mul(c)
		}
		if n > 1 {
			c = c.Mul(c)
		}
	}
	return result
}

// BitLen is about the number of bits in the numerator and the denominator of c
// together. It is 0 if c is inexact.
func (c Coef) BitLen() int {
	switch {
	case c.large != nil:
		return c.large.Num().BitLen() + c.large.Denom().BitLen()
	case !c.Exact() || c.num == 0:
		return 0
	}
	return bits.Len64(uint64(abs(c.num)-1)) + bits.Len64(uint64(c.den))
}

// String gives an integer, a fraction, or the shortest decimal that identifies
// an inexact value.
func (c Coef) String() string {
	switch {
	case !c.Exact():
		return strconv.FormatFloat(c.Float(), 'g', -1, 64)
	case c.small() && c.den == 0:
		return strconv.FormatInt(c.num, 10)
	}
	return c.rat().RatString()
}

// combine spares integers the greatest common divisor that big.Rat would take.
func combine(a, b *big.Rat, onInts func(z, x, y *big.Int) *big.Int, onRats func(z, x, y *big.Rat) *big.Rat) Coef {
	z := new(big.Rat)
	if a.IsInt() && b.IsInt() {
		onInts(z.Num(), a.Num(), b.Num())
		return adopt(z)
	}
	return adopt(onRats(z, a, b))
}

// mulWords reports whether a·b is small enough that two such products add up
// without overflow.
func mulWords(a, b int64) (int64, bool) {
	hi, lo := bits.Mul64(uint64(abs(a)), uint64(abs(b)))
	return a * b, hi == 0 && lo < 1<<62
}

// gcd takes a ≥ 0 and b > 0.
func gcd(a, b int64) int64 {
	if b == 1 {
		return 1
	}
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func abs(n int64) int64 { return max(n, -n) }
