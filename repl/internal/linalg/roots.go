package linalg

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/gosos-lab/gosos/poly"
)

// RealRoots gives the real roots of a polynomial in one variable, in increasing order
// and as often as each occurs. Each is the nearest float64. It also counts the others.
func RealRoots(ctx context.Context, p poly.Poly) (roots []float64, others int, err error) {
	roots = []float64{}
	err = eachSquareFree(ctx, p, func(u univariate, real []float64) error {
		roots, others = append(roots, real...), others+len(u)-1-len(real)
		return nil
	})
	slices.Sort(roots)
	return roots, others, err
}

// ComplexRoots gives all the roots, in the order of their real parts. Those that are
// not real are accurate to the rounding of their modulus.
func ComplexRoots(ctx context.Context, p poly.Poly) ([]complex128, error) {
	roots := []complex128{}
	err := eachSquareFree(ctx, p, func(u univariate, real []float64) error {
		for _, x := range real {
			roots = append(roots, complex(x, 0))
		}
		if len(real) == len(u)-1 {
			return nil
		}
		others, err := u.nonrealRoots(ctx, real)
		roots = append(roots, others...)
		return err
	})
	return sorted(roots), err
}

// eachSquareFree visits polynomials with simple roots whose product is p, each with
// its real roots: p/gcd(p, p′), and then the same for that gcd.
func eachSquareFree(ctx context.Context, p poly.Poly, visit func(u univariate, real []float64) error) error {
	list, _, err := univariates(p)
	if err != nil {
		return err
	}
	if p.IsZero() {
		return errors.New("every number is a root of 0")
	}
	for u := list[0]; len(u) > 1; {
		chain, err := remainders(ctx, u, u.derivative())
		if err != nil {
			return err
		}
		u = chain[len(chain)-1]
		for i := range chain {
			chain[i], _ = chain[i].divide(u)
		}
		real, err := sturm(chain).roots(ctx)
		if err == nil {
			err = visit(chain[0], real)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (u univariate) companionRoots() ([]complex128, error) {
	n := len(u) - 1
	companion := mat.NewDense(n, n, nil)
	for k := range n {
		c, _ := new(big.Rat).SetFrac(u[n-1-k], u[n]).Float64()
		if companion.Set(0, k, -c); math.IsInf(c, 0) {
			return nil, errOverflow
		}
		if k > 0 {
			companion.Set(k, k-1, 1)
		}
	}
	return spectrum(companion)
}

var errOverflow = errors.New("the roots are too large for a float64")

// A sturm is the Sturm chain of a polynomial with simple roots, which comes first.
type sturm []univariate

// changes counts the changes of sign along the chain. It falls by one at each root.
func (s sturm) changes(sign func(univariate) int) (count int) {
	last := 0
	for _, u := range s {
		if now := sign(u); now != 0 {
			if now == -last {
				count++
			}
			last = now
		}
	}
	return count
}

func (s sturm) changesAt(x *big.Rat) int {
	return s.changes(func(u univariate) int { return u.signAt(x) })
}

// roots bisects among the float64s, numbered in order. Number k stands for the reals
// that round to it, so 64 halvings end at the nearest one.
func (s sturm) roots(ctx context.Context) (roots []float64, err error) {
	var search func(lo, hi int64, atLo, atHi int) // between the upper ends of lo and of hi
	search = func(lo, hi int64, atLo, atHi int) {
		switch mid := lo>>1 + hi>>1 + lo&hi&1; {
		case atLo == atHi || ctx.Err() != nil:
		case mid == lo:
			roots = append(roots, slices.Repeat([]float64{numbered(hi)}, atLo-atHi)...)
		case atLo-atHi == 1: // the sign of the polynomial is enough
			if below := s[0].signAt(upperEnd(hi)); below == 0 || s[0].signAt(upperEnd(mid)) == -below {
				search(mid, hi, 1, 0)
			} else {
				search(lo, mid, 1, 0)
			}
		default:
			atMid := s.changesAt(upperEnd(mid))
			search(lo, mid, atLo, atMid)
			search(mid, hi, atMid, atHi)
		}
	}
	last := int64(math.Float64bits(math.MaxFloat64)) - 1
	atLo, atHi := s.changesAt(upperEnd(-last)), s.changesAt(upperEnd(last))
	atInfinity := s.changes(func(u univariate) int { return u[len(u)-1].Sign() })
	atMinusInfinity := s.changes(func(u univariate) int { return u[len(u)-1].Sign() * (len(u)%2*2 - 1) })
	if atLo != atMinusInfinity || atHi != atInfinity {
		return nil, errOverflow
	}
	search(-last, last, atLo, atHi)
	return roots, ctx.Err()
}

func numbered(k int64) float64 {
	return math.Copysign(math.Float64frombits(uint64(max(k, -k))), float64(k))
}

// upperEnd is halfway from float64 number k to the next.
func upperEnd(k int64) *big.Rat {
	x := new(big.Rat).SetFloat64(numbered(k))
	return x.Mul(x.Add(x, new(big.Rat).SetFloat64(numbered(k+1))), big.NewRat(1, 2))
}
