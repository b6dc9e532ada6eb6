package falsify

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/poly"
)

// A laurent is an exact polynomial in t and 1/t. It holds no zero coefficient.
type laurent map[int]poly.Coef

func (a laurent) add(power int, c poly.Coef) {
	if a[power] = a[power].Add(c); a[power].IsZero() {
		delete(a, power)
	}
}

// lead gives the term that dominates for large t. It is 0·t⁰ if a is zero.
func (a laurent) lead() (power int, c poly.Coef) {
	for p, coef := range a {
		if c.IsZero() || p > power {
			power, c = p, coef
		}
	}
	return power, c
}

// text writes a in the named parameter.
func (a laurent) text(name string) string {
	t := poly.Indeterminate(name)
	var whole poly.Poly
	var fractions strings.Builder
	for _, power := range slices.Backward(slices.Sorted(maps.Keys(a))) {
		if c := a[power]; power >= 0 {
			whole = whole.Add(t.Pow(power).Scale(c))
		} else {
			fmt.Fprintf(&fractions, " %c %v/%v", "- +"[c.Sign()+1], c.Abs(), t.Pow(-power))
		}
	}
	if text := fractions.String(); whole.IsZero() && text != "" {
		return strings.TrimPrefix(text[1:2], "+") + text[3:]
	}
	return whole.String() + fractions.String()
}

// A fraction is a laurent over a common denominator. It has no zero numerator. Reducing each
// coefficient after each operation would take most of the time of a search.
type fraction struct {
	num map[int]*big.Int
	den *big.Int
}

func cleared(a laurent) fraction {
	sum := fraction{map[int]*big.Int{}, big.NewInt(1)}
	for power, c := range a {
		r := c.Rat()
		sum.add(fraction{map[int]*big.Int{power: r.Num()}, r.Denom()})
	}
	return sum
}

// add changes a in place.
func (a fraction) add(b fraction) {
	var common, factor big.Int
	common.GCD(nil, nil, a.den, b.den)
	factor.Quo(b.den, &common)
	for _, n := range a.num {
		n.Mul(n, &factor)
	}
	common.Quo(a.den, &common)
	a.den.Mul(a.den, &factor)
	for power, n := range b.num {
		a.addTerm(power, factor.Mul(n, &common))
	}
}

func (a fraction) addTerm(power int, n *big.Int) {
	if a.num[power] == nil {
		a.num[power] = new(big.Int)
	}
	if a.num[power].Add(a.num[power], n).Sign() == 0 {
		delete(a.num, power)
	}
}

func (a fraction) mul(b fraction) fraction {
	product, term := fraction{map[int]*big.Int{}, new(big.Int).Mul(a.den, b.den)}, new(big.Int)
	for i, m := range a.num {
		for j, n := range b.num {
			product.addTerm(i+j, term.Mul(m, n))
		}
	}
	return product
}

func (a fraction) reduced() laurent {
	out := laurent{}
	for power, n := range a.num {
		out[power] = poly.RatCoef(new(big.Rat).SetFrac(n, a.den))
	}
	return out
}
