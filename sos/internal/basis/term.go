package basis

import (
	"context"
	"slices"

	"github.com/gosos-lab/gosos/poly"
)

// An Extension says how a term sparsity graph is completed to blocks.
type Extension int

const (
	// Auto closes the components of at most autoClosure monomials and extends the
	// larger ones chordally.
	Auto Extension = iota
	// BlockClosure makes a block of each connected component.
	BlockClosure
	// Chordal makes a block of each maximal clique of a small chordal extension.
	Chordal
)

// autoClosure is a side up to which a whole block costs little more than the
// overlapping cliques that would replace it, and often gives a better bound.
const autoClosure = 16

// splitByTerms joins two monomials a and b of a block with weight g when a·b·g
// meets the current support (Wang, Magron, Lasserre). That starts as the terms of
// the problem and the squares of the basis; each step adds the blocks' products.
func (c *chooser) splitByTerms(ctx context.Context) error {
	whole := c.plan.Blocks
	support := setOf(slices.Concat(c.Support, slices.Concat(c.domain()...)))
	for _, b := range whole {
		if b.Weight == Main {
			for _, m := range b.Monomials {
				support.add(m.Mul(m))
			}
		}
	}
	for step := 1; ; step++ {
		list := newTermList(c, support)
		c.plan.Blocks = nil
		for _, b := range whole {
			if err := ctx.Err(); err != nil {
				return err
			}
			c.plan.Blocks = append(c.plan.Blocks, c.extend(b, c.termGraph(b, list))...)
		}
		if step >= c.Steps {
			return nil
		}
		size := len(support)
		for m := range c.products() {
			support.add(m)
		}
		if len(support) == size {
			return nil
		}
	}
}

// A termList is a support, filed under each monomial's first variable, so that
// a block need only look at the part in its own variables.
type termList struct {
	support  set
	byFirst  map[poly.Var][]poly.Monomial
	constant []poly.Monomial // those with linear variables alone
}

func newTermList(c *chooser, support set) termList {
	list := termList{support: support, byFirst: map[poly.Var][]poly.Monomial{}}
next:
	for m := range support {
		for v := range powers(m) {
			if !c.linear[v] {
				list.byFirst[v] = append(list.byFirst[v], m)
				continue next
			}
		}
		list.constant = append(list.constant, m)
	}
	return list
}

// termGraph either tests every pair or factors every term, whichever is less work.
func (c *chooser) termGraph(b Block, list termList) graph {
	g := newGraph(len(b.Monomials))
	weight := c.weight(b.Weight).Support
	groups, terms := [][]poly.Monomial{list.constant}, len(list.constant)
	for _, v := range c.variables(slices.Concat(b.Monomials, weight)) {
		groups, terms = append(groups, list.byFirst[v]), terms+len(list.byFirst[v])
	}
	const factoringCost = 8 // in products of two monomials
	if len(g)*(len(g)-1)/2 <= factoringCost*terms {
		for i, a := range b.Monomials {
			for j, other := range b.Monomials[:i] {
				product := a.Mul(other)
				if slices.ContainsFunc(weight, func(t poly.Monomial) bool { return list.support.has(product.Mul(t)) }) {
					g.join(i, j)
				}
			}
		}
		return g
	}
	members := newIndex(b.Monomials)
	for _, m := range slices.Concat(groups...) {
		for _, t := range weight {
			if rest, ok := m.Div(t); ok {
				for i, j := range members.pairs(rest) {
					g.join(i, j)
				}
			}
		}
	}
	return g
}

// extend covers the graph of b with blocks.
func (c *chooser) extend(b Block, g graph) []Block {
	var blocks []Block
	for _, component := range g.components() {
		cliques := [][]int{component}
		if c.Extension == Chordal || c.Extension == Auto && len(component) > autoClosure {
			cliques = g.eliminate(component)
		}
		for _, clique := range cliques {
			monomials := make([]poly.Monomial, len(clique))
			for i, v := range clique {
				monomials[i] = b.Monomials[v]
			}
			blocks = append(blocks, Block{b.Weight, monomials})
		}
	}
	return blocks
}

// products gives every monomial that p or one of the blocks can hold.
func (c *chooser) products() set {
	all := setOf(c.Support)
	for _, b := range c.plan.Blocks {
		for i, a := range b.Monomials {
			for _, other := range b.Monomials[:i+1] {
				product := a.Mul(other)
				for _, t := range c.weight(b.Weight).Support {
					all.add(product.Mul(t))
				}
			}
		}
	}
	return all
}
