package exact

import (
	"math/big"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/relax"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// A shape is a certificate with its numbers left open:
//
//	target = Σ weight·bᵀQb + Σ λ·multiple.
//
// Every polynomial in it has whole coefficients. The claim's own polynomials are
// these times their contents.
type shape struct {
	target    poly.Poly
	content   *big.Rat
	blocks    []block
	multiples []multiple
}

// A block is one Gram matrix. Its weight is the product of the inequalities in times.
type block struct {
	times   []int
	weight  poly.Poly
	content *big.Rat
	basis   []poly.Poly
}

// A multiple is one equality times a monomial.
type multiple struct {
	equality int
	monomial poly.Monomial
	product  poly.Poly
	content  *big.Rat
}

// newShape writes the parametrisation of a certificate in whole numbers.
func newShape(c *relax.Certificate) (s shape) {
	s.target, s.content = primitive(c.Target)
	whole := func(w relax.Weight) (poly.Poly, *big.Rat) { return primitive(w.Scaled.Scale(scale.Exactly(w.Unit))) }
	for _, chosen := range c.Plan.Blocks {
		w := c.Weight(chosen.Weight)
		b := block{times: w.Factors}
		for _, m := range chosen.Monomials {
			b.basis = append(b.basis, m.Poly())
		}
		b.weight, b.content = whole(w)
		s.blocks = append(s.blocks, b)
	}
	for k, monomials := range c.Plan.Multipliers {
		h, content := whole(c.Equalities[k])
		for _, m := range monomials {
			s.multiples = append(s.multiples, multiple{k, m, h.Mul(m.Poly()), content})
		}
	}
	return s
}

func (s shape) largestSide() int {
	side := 0
	for _, b := range s.blocks {
		side = max(side, len(b.basis))
	}
	return side
}

func (s shape) unknowns() int {
	n := len(s.multiples)
	for _, b := range s.blocks {
		n += len(b.basis) * (len(b.basis) + 1) / 2
	}
	return n
}
