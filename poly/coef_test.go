package poly

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// randomRat favours the sizes at which machine words overflow.
func randomRat(rng *rand.Rand) *big.Rat {
	word := func() int64 {
		n := rng.Int64() >> rng.IntN(64)
		if rng.IntN(8) == 0 {
			n = math.MaxInt64 - rng.Int64N(3)
		}
		return n
	}
	r := big.NewRat(word(), 1)
	if rng.IntN(2) == 0 {
		r.Quo(r, big.NewRat(max(word(), 1), 1))
	}
	if rng.IntN(2) == 0 {
		r.Neg(r)
	}
	if rng.IntN(8) == 0 {
		r.Mul(r, r)
	}
	return r
}

func TestCoefAgreesWithBigRat(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 4000 {
		a, b := randomRat(rng), randomRat(rng)
		c, d := RatCoef(a), RatCoef(b)
		check := func(op string, got Coef, want *big.Rat) {
			nearest, _ := want.Float64()
			if got.String() != want.RatString() || got.Float() != nearest || got.Sign() != want.Sign() || got.IsZero() != (want.Sign() == 0) {
				t.Fatalf("%v %s %v = %v, want %v", a, op, b, got, want)
			}
		}
		check("+", c.Add(d), new(big.Rat).Add(a, b))
		check("-", c.Sub(d), new(big.Rat).Sub(a, b))
		check("*", c.Mul(d), new(big.Rat).Mul(a, b))
		if b.Sign() != 0 {
			check("/", c.Div(d), new(big.Rat).Quo(a, b))
		}
		if c.Cmp(d) != a.Cmp(b) {
			t.Fatalf("Cmp(%v, %v) = %d", a, b, c.Cmp(d))
		}
	}
	if got := IntCoef(math.MinInt64).Neg().String(); got != "9223372036854775808" {
		t.Errorf("-MinInt64 = %s", got)
	}
}

func TestFloatsAreContagious(t *testing.T) {
	tenth := IntCoef(1).Div(IntCoef(10))
	if !tenth.Exact() || tenth.Mul(FloatCoef(2)).Exact() || tenth.Add(FloatCoef(2)).Exact() {
		t.Error("exactness is not tracked")
	}
	if tenth.Cmp(FloatCoef(0.1)) >= 0 {
		t.Error("the float64 0.1 is above 1/10")
	}
}
