package basis

import (
	"context"
	"slices"

	"github.com/gosos-lab/gosos/poly"
)

// An entry is a diagonal entry of a block.
type entry struct{ block, position int }

// contributions finds the Gram entries that contribute to a coefficient.
type contributions struct {
	*chooser
	indexes []index
	byVar   map[poly.Var][]int // the blocks whose products may hold a variable
	dropped map[entry]bool
}

// dropInconsistent removes the monomials whose diagonal entry must vanish. If a
// coefficient is zero in p, and only diagonal entries of one sign contribute to
// it, each of them is zero, and so is its row. That may expose further ones.
func (c *chooser) dropInconsistent(ctx context.Context) error {
	l := contributions{chooser: c, byVar: map[poly.Var][]int{}, dropped: map[entry]bool{}}
	for k, b := range c.plan.Blocks {
		l.indexes = append(l.indexes, newIndex(b.Monomials))
		for _, v := range c.variables(slices.Concat(b.Monomials, c.weight(b.Weight).Support)) {
			l.byVar[v] = append(l.byVar[v], k)
		}
	}
	support := setOf(c.Support)
	for before := -1; before < len(l.dropped); {
		before = len(l.dropped)
		seen := set{} // in this round: with products of inequalities, many entries reach one coefficient
		for k, b := range c.plan.Blocks {
			for i, m := range slices.Backward(b.Monomials) {
				if err := ctx.Err(); err != nil {
					return err
				}
				square := m.Mul(m)
				for _, t := range c.weight(b.Weight).Support {
					if target := square.Mul(t); !l.dropped[entry{k, i}] && !support.has(target) && !seen.has(target) {
						seen.add(target)
						for _, e := range l.forcedToZero(target) {
							l.dropped[e] = true
						}
					}
				}
			}
		}
	}
	for k, b := range c.plan.Blocks {
		var kept []poly.Monomial
		for i, m := range b.Monomials {
			if !l.dropped[entry{k, i}] {
				kept = append(kept, m)
			}
		}
		c.plan.Blocks[k].Monomials = kept
	}
	return nil
}

// forcedToZero gives the entries that contribute to the coefficient of target,
// if all of them are diagonal and have one sign.
func (l contributions) forcedToZero(target poly.Monomial) []entry {
	var entries []entry
	sign := 0
	for _, k := range l.blocksReaching(target) {
		g := l.weight(l.plan.Blocks[k].Weight)
		for term, t := range g.Support {
			rest, ok := target.Div(t)
			if !ok {
				continue
			}
			for i, j := range l.indexes[k].pairs(rest) {
				if l.dropped[entry{k, i}] || l.dropped[entry{k, j}] {
					continue
				}
				if i != j || g.Signs == nil || sign*g.Signs[term] < 0 {
					return nil
				}
				entries, sign = append(entries, entry{k, i}), g.Signs[term]
			}
		}
	}
	return entries
}

// blocksReaching lists, in order, all blocks that can contribute to m, and some more.
func (l contributions) blocksReaching(m poly.Monomial) []int {
	var fewest []int
	for v := range powers(m) {
		if blocks := l.byVar[v]; !l.linear[v] && (fewest == nil || len(blocks) < len(fewest)) {
			fewest = blocks
		}
	}
	if fewest == nil {
		for k := range l.indexes {
			fewest = append(fewest, k)
		}
	}
	return fewest
}
