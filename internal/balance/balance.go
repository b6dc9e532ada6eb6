// Package balance finds the scale factors that bring the data of a conic program near 1.
package balance

import (
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
)

const (
	// dataWeight is the weight of b and c beside A in the least-squares fit.
	dataWeight = 0.1
	fitSteps   = 40
	ruizPasses = 6
)

// A Balancer finds base-2 logarithms of scale factors that bring the data near 1.
// Each number is scaled by three factors: its row's and two for its column.
type Balancer struct {
	Exponents []float64
	Rows      int    // the first factors are those of the rows of A
	Matrix    []Term // the entries of A
	Data      []Term // the entries of b and c
}

// A Term is the size of one nonzero number, and its factors.
type Term struct {
	row, first, second int32
	log                float32
}

// NewTerm gives the term of value·2^shift.
func NewTerm(row, first, second int32, value float64, shift int) Term {
	// The mantissa is close enough to its own logarithm, plus a constant.
	mantissa, exponent := math.Frexp(math.Abs(value))
	return Term{row, first, second, float32(float64(exponent+shift) + 2*mantissa - 2)}
}

func (t Term) sum(exponents []float64) float64 {
	return exponents[t.row] + exponents[t.first] + exponents[t.second]
}

func (t Term) spread(exponents []float64, value float64) {
	exponents[t.row] += value
	exponents[t.first] += value
	exponents[t.second] += value
}

// Balance sets the exponents.
func (b *Balancer) Balance() {
	b.curtisReid()
	b.ruiz()
}

// curtisReid minimises the sum of the squared logarithms of the scaled data, by
// conjugate gradients. The result does not depend on the units in which
// the problem came. A alone often leaves a choice, such as that of x → kx in a sum
// of squares, and b and c settle it.
func (b *Balancer) curtisReid() {
	n := len(b.Exponents)
	store := make([]float64, 4*n)
	diagonal, residual, search, image := store[:n], store[n:2*n], store[2*n:3*n], store[3*n:]
	groups := [2]struct {
		terms  []Term
		weight float64
	}{{b.Matrix, 1}, {b.Data, dataWeight}}
	for _, g := range groups {
		for _, t := range g.terms {
			t.spread(diagonal, g.weight)
			t.spread(residual, -g.weight*float64(t.log))
		}
	}
	previous := math.Inf(1)
	for range fitSteps {
		size, largest := 0.0, 0.0
		for k, r := range residual {
			image[k] = r / max(diagonal[k], dataWeight)
			size, largest = size+r*image[k], max(largest, math.Abs(image[k]))
		}
		if largest < 0.01 {
			return
		}
		dense.Scale(size/previous, search)
		dense.Axpy(1, image, search)
		clear(image)
		for _, g := range groups {
			for _, t := range g.terms {
				t.spread(image, g.weight*t.sum(search))
			}
		}
		step := size / dense.Dot(search, image)
		dense.Axpy(step, search, b.Exponents)
		dense.Axpy(-step, image, residual)
		previous = size
	}
}

// ruiz brings the largest entry of each row and column of A towards 1. A few tiny
// entries mislead the least-squares fit, and this repairs it.
func (b *Balancer) ruiz() {
	for range ruizPasses {
		largest := slices.Repeat([]float64{math.Inf(-1)}, len(b.Exponents))
		for _, t := range b.Matrix {
			size := float64(t.log) + t.sum(b.Exponents)
			for _, k := range [3]int32{t.row, t.first, t.second} {
				if size > largest[k] {
					largest[k] = size
				}
			}
		}
		change := 0.0
		for k, size := range largest {
			if math.IsInf(size, 0) {
				continue
			}
			change = max(change, math.Abs(size))
			if k < b.Rows {
				b.Exponents[k] -= size / 2
			} else {
				b.Exponents[k] -= size / 4
			}
		}
		if change < 0.5 {
			return
		}
	}
}
