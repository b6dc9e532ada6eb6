package poly

import (
	"fmt"
	"math"
	"slices"
)

// An addend is a link in a list of short polynomials that wait to be added to a
// long one. Lists share their tails.
type addend struct {
	terms   []Term
	earlier *addend
	total   int // terms in the whole list
}

// Sums shorter than this are merged at once.
const eagerTerms = 32

// Add is p + q. Adding n short polynomials to a running sum takes O(n log n) in
// all: they wait in a list until it is as long as the sum, or until the sum is read.
func (p Poly) Add(q Poly) Poly {
	if err := firstError(p, q); err != nil {
		return invalid(err)
	}
	if p.storedTerms() < q.storedTerms() {
		p, q = q, p
	}
	short := q.terms()
	if len(short) == 0 {
		return p
	}
	long := p.body
	total := len(short) + p.storedTerms() - len(long.base)
	if len(long.base) < eagerTerms || total > len(long.base) || len(long.base)+total > MaxTerms || mayOverflow(short) {
		return sortedPoly(merge(p.terms(), short))
	}
	return Poly{body: &body{base: long.base, pending: &addend{short, long.pending, total}}}
}

func (p Poly) storedTerms() int {
	switch {
	case p.body == nil:
		return 0
	case p.body.pending == nil:
		return len(p.body.base)
	}
	return len(p.body.base) + p.body.pending.total
}

// mayOverflow reports whether adding these terms could make a float64 infinite.
// A waiting sum must not, because its validity is settled when it is made.
func mayOverflow(terms []Term) bool {
	return slices.ContainsFunc(terms, func(t Term) bool {
		if r := t.Coef.large; r != nil {
			return r.Num().BitLen()-r.Denom().BitLen() > 930
		}
		return !t.Coef.Exact() && math.Abs(t.Coef.Float()) > 1e280
	})
}

// addTo gives base plus the list, added in the order of the calls to Add.
func (a *addend) addTo(base []Term) []Term {
	waiting := make([]Term, a.total)
	for ; a != nil; a = a.earlier {
		copy(waiting[a.total-len(a.terms):], a.terms)
	}
	slices.SortStableFunc(waiting, compareKeys)
	return merge(base, waiting)
}

// merge adds two lists that are sorted by key. The second may have repeats.
func merge(a, b []Term) []Term {
	out := make([]Term, 0, len(a)+len(b))
	for len(b) > 0 {
		n := 0
		for n < len(a) && a[n].Monomial.key < b[0].Monomial.key {
			n++
		}
		out, a = append(out, a[:n]...), a[n:]
		t := Term{Monomial: b[0].Monomial}
		if len(a) > 0 && a[0].Monomial == t.Monomial {
			t, a = a[0], a[1:]
		}
		for ; len(b) > 0 && b[0].Monomial == t.Monomial; b = b[1:] {
			if t.Coef.IsZero() {
				t.Coef = b[0].Coef
			} else {
				t.Coef = t.Coef.Add(b[0].Coef)
			}
		}
		if !t.Coef.IsZero() {
			out = append(out, t)
		}
	}
	return append(out, a...)
}

// Sub is p - q.
func (p Poly) Sub(q Poly) Poly { return p.Add(q.Neg()) }

// Neg is -p.
func (p Poly) Neg() Poly { return p.MapCoefs(Coef.Neg) }

// Sum adds up ps.
func Sum(ps ...Poly) Poly {
	var sum Poly
	for _, p := range ps {
		sum = sum.Add(p)
	}
	return sum
}

// Dot is Σ a[i]·b[i].
func Dot(a, b []Poly) Poly {
	if len(a) != len(b) {
		return invalid(fmt.Errorf("the vectors have different lengths, %d and %d", len(a), len(b)))
	}
	var sum Poly
	for i := range a {
		sum = sum.Add(a[i].Mul(b[i]))
	}
	return sum
}
