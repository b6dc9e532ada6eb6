package hsd

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/gosos-lab/gosos/internal/balance"
	"github.com/gosos-lab/gosos/internal/precise/internal/standard"
)

// A scaling holds exponents of two. With D = diag(2^row) and E = diag(2^column), the
// scaled data are DAE, Db/2^unitB and Ec/2^unitC.
type scaling struct {
	row, column  []int
	unitB, unitC int
}

// leading gives |x| as value·2^shift, to a word's accuracy and in any range.
func leading(x *big.Rat) (value float64, shift int) {
	top := func(n *big.Int) (float64, int) {
		words := n.Bits()
		last := len(words) - 1
		if last == 0 {
			return float64(words[0]), 0
		}
		return float64(words[last]) + math.Ldexp(float64(words[last-1]), -bits.UintSize), last * bits.UintSize
	}
	value, shift = top(x.Num())
	if x.IsInt() {
		return value, shift
	}
	denominator, down := top(x.Denom())
	return value / denominator, shift - down
}

// largest gives the exponent of the largest of n scaled numbers, if any is not nil.
func largest(n int, number func(k int) (x *big.Rat, scale int)) (exponent int, ok bool) {
	for k := range n {
		if x, scale := number(k); x != nil {
			value, shift := leading(x)
			if e := math.Ilogb(value*math.Sqrt2) + shift + scale; !ok || e > exponent {
				exponent, ok = e, true
			}
		}
	}
	return exponent, ok
}

func equilibrate(form *standard.Form) scaling {
	first, second, factors := columnFactors(form)
	b := &balance.Balancer{Exponents: make([]float64, factors+2), Rows: len(form.A)}
	add := func(terms *[]balance.Term, row, first, second int32, x *big.Rat) {
		if x != nil {
			value, shift := leading(x)
			*terms = append(*terms, balance.NewTerm(row, first, second, value, shift))
		}
	}
	for i, terms := range form.A {
		for _, t := range terms {
			add(&b.Matrix, int32(i), first[t.Var], second[t.Var], t.Coef)
		}
		add(&b.Data, int32(i), factors, factors, form.B[i])
	}
	for j, c := range form.C {
		add(&b.Data, factors+1, first[j], second[j], c)
	}
	b.Balance()

	s := scaling{row: make([]int, len(form.A)), column: make([]int, len(form.C))}
	for j := range s.column {
		s.column[j] = int(math.Round(b.Exponents[first[j]]) + math.Round(b.Exponents[second[j]]))
	}
	for i, terms := range form.A {
		e, ok := largest(len(terms), func(k int) (*big.Rat, int) { return terms[k].Coef, s.column[terms[k].Var] })
		if s.row[i] = -e; !ok {
			s.row[i] = int(math.Round(b.Exponents[i]))
		}
	}
	var hasB, hasC bool
	s.unitB, hasB = largest(len(form.B), func(i int) (*big.Rat, int) { return form.B[i], s.row[i] })
	s.unitC, hasC = largest(len(form.C), func(j int) (*big.Rat, int) { return form.C[j], s.column[j] })
	// Data that are all zero have no unit of their own. A small one keeps the errors of
	// the form from being larger than those of the scaled problem.
	if !hasC {
		s.unitC = slices.Min(append([]int{-s.unitB}, s.column...))
	} else if !hasB {
		s.unitB = slices.Min(append([]int{-s.unitC}, s.row...))
	}
	return s
}

// columnFactors gives the two factors of each column, and how many there are with those of
// the rows. The scaling must map each cone onto itself.
func columnFactors(form *standard.Form) (first, second []int32, factors int32) {
	factors = int32(len(form.A))
	add := func(i, j int) { first, second = append(first, factors+int32(i)), append(second, factors+int32(j)) }
	for _, c := range append([]standard.Cone{{Dim: form.Free}}, form.Cones...) {
		switch c.Kind {
		case standard.Free, standard.Nonnegative:
			for j := range c.Dim {
				add(j, j)
			}
			factors += int32(c.Dim)
		case standard.PSD:
			for i := range c.Side {
				for j := range i + 1 {
					add(i, j)
				}
			}
			factors += int32(c.Side)
		case standard.Rotated:
			add(0, 0)
			add(1, 1)
			for range c.Dim - 2 {
				add(0, 1)
			}
			factors += 2
		default:
			for range c.Dim {
				add(0, 0)
			}
			factors++
		}
	}
	return first, second, factors
}
