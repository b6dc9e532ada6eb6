package exact

import (
	"context"
	"math/big"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/basis"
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

// newShape chooses the monomials of a certificate for target on the claim's set.
func newShape(ctx context.Context, target poly.Poly, c Claim, problem basis.Problem, products bool) (shape, error) {
	var s shape
	s.target, s.content = primitive(target)
	weights := weightBlocks(c.Inequalities, 2*problem.Order, products)
	problem.Support = support(target)
	for _, w := range weights[1:] {
		problem.Inequalities = append(problem.Inequalities, basis.WeightOf(w.weight))
	}
	var used []int // of the equalities
	for k, h := range c.Equalities {
		if !h.IsZero() && h.Degree() <= 2*problem.Order {
			used, problem.Equalities = append(used, k), append(problem.Equalities, support(h))
		}
	}
	plan, err := basis.Choose(ctx, problem)
	if err != nil {
		return s, err
	}
	for _, chosen := range plan.Blocks {
		b := weights[chosen.Weight-basis.Main]
		for _, m := range chosen.Monomials {
			b.basis = append(b.basis, m.Poly())
		}
		if len(b.basis) > 0 {
			s.blocks = append(s.blocks, b)
		}
	}
	for i, monomials := range plan.Multipliers {
		h, content := primitive(c.Equalities[used[i]])
		for _, m := range monomials {
			s.multiples = append(s.multiples, multiple{used[i], m, h.Mul(m.Poly()), content})
		}
	}
	return s, nil
}

// weightBlocks lists 1, the inequalities and, if asked, their products, as far as
// the degree allows and with the fewest factors first.
func weightBlocks(inequalities []poly.Poly, degree int, products bool) []block {
	const mostProducts = 128
	blocks := []block{{weight: poly.Int(1), content: big.NewRat(1, 1)}}
	for i := 0; i < len(blocks) && (i == 0 || products && len(blocks) < mostProducts); i++ {
		from, first := blocks[i], 0
		if n := len(from.times); n > 0 {
			first = from.times[n-1] + 1
		}
		for k := first; k < len(inequalities); k++ {
			if g, content := primitive(inequalities[k]); !g.IsZero() && from.weight.Degree()+g.Degree() <= degree {
				blocks = append(blocks, block{
					times:  append(from.times[:len(from.times):len(from.times)], k),
					weight: from.weight.Mul(g), content: content.Mul(content, from.content),
				})
			}
		}
	}
	return blocks
}

func (s shape) largestSide() int {
	side := 0
	for _, b := range s.blocks {
		side = max(side, len(b.basis))
	}
	return side
}
