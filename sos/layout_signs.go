package sos

import (
	"context"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/gram"
)

// signs is the set of signs that a quantity can still have. With none it is zero.
type signs uint8

const (
	positive signs = 1 << iota
	negative
	eitherSign = positive | negative
)

// times gives the signs of the quantity times c.
func (s signs) times(c float64) signs {
	if c > 0 {
		return s
	}
	return s&positive<<1 | s&negative>>1
}

// A signCount counts the terms of an equation Σ terms = 0 that can have each sign.
type signCount struct{ positive, negative int }

func (n *signCount) add(term signs) {
	n.positive += int(term & positive)
	n.negative += int(term & negative >> 1)
}

// allows gives the signs of one term that the others can balance.
func (n signCount) allows(term signs) (allowed signs) {
	if n.negative > int(term&negative>>1) {
		allowed |= positive
	}
	if n.positive > int(term&positive) {
		allowed |= negative
	}
	return allowed & term
}

// A signTable holds what is known of the signs of the decision variables and of the
// diagonal entries of the Gram matrices.
type signTable struct {
	unknowns  map[poly.Var]*signs
	diagonals map[*gram.Block][]signs
	// noise is, for each layout with inexact data, the size below which a coefficient
	// of each decision variable is only rounding.
	noise map[*layout]map[poly.Var]float64
}

// dropForcedZeros removes from the Gram bases each element whose diagonal entry the
// signs in the coefficient equations force to zero. An unknown polynomial is mostly
// given more terms than it can use, and they would leave the program no interior:
// then a solver calls it feasible when it only nearly is.
func (p *program) dropForcedZeros(ctx context.Context, layouts []*layout) error {
	if len(p.vars) < 2 {
		return nil // the choice of basis has done as much
	}
	table := p.initialSigns(layouts)
	p.vanishing = map[poly.Var]bool{}
	for changed := true; changed; {
		if err := ctx.Err(); err != nil {
			return err
		}
		changed = false
		for _, l := range layouts {
			changed = table.propagate(l) || changed
		}
		changed = table.clearRows(p.grams, p.vanishing) || changed
	}
	for i, l := range layouts {
		face, proper := make(gram.Face, len(l.linear.Blocks)), false
		for k, b := range l.linear.Blocks {
			for j, s := range table.diagonals[b] {
				if proper = proper || s == 0; s != 0 {
					face[k] = append(face[k], make([]float64, b.Side()))
					face[k][len(face[k])-1][j] = 1
				}
			}
		}
		if proper {
			var err error
			if layouts[i], err = l.restrict(ctx, face, "forced zeros"); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *program) initialSigns(layouts []*layout) signTable {
	table := signTable{map[poly.Var]*signs{}, map[*gram.Block][]signs{}, map[*layout]map[poly.Var]float64{}}
	for _, v := range p.vars {
		table.unknowns[v] = new(eitherSign)
	}
	for _, l := range layouts {
		if !l.source.exact() {
			table.noise[l] = l.balance().coefs
			for v := range table.noise[l] {
				table.noise[l][v] *= rounding
			}
		}
		for _, b := range l.linear.Blocks {
			table.diagonals[b] = slices.Repeat([]signs{positive}, b.Side())
		}
	}
	for _, g := range p.grams {
		entries := g.Entries()
		for i := range g.Basis() {
			*table.unknowns[entries[moi.TriangleIndex(i, i)]] = positive
		}
	}
	return table
}

// clearRows makes zero each row of an unknown Gram matrix whose diagonal entry is,
// notes its entries in vanishing, and reports whether any of them is new.
func (t signTable) clearRows(grams []poly.UnknownGram, vanishing map[poly.Var]bool) (changed bool) {
	before := len(vanishing)
	for _, g := range grams {
		entries, side := g.Entries(), len(g.Basis())
		for i := range side {
			for j := 0; j < side && *t.unknowns[entries[moi.TriangleIndex(i, i)]] == 0; j++ {
				v := entries[moi.TriangleIndex(i, j)]
				*t.unknowns[v], vanishing[v] = 0, true
			}
		}
	}
	return len(vanishing) > before
}

// propagate makes one pass over the equations "polynomial - certificate = 0" of l,
// and reports whether it learnt anything.
func (t signTable) propagate(l *layout) (changed bool) {
	counts := t.countFixed(l)
	t.visit(l, func(row int, coef float64, s *signs) { counts[row].add(s.times(coef)) })
	// The counts go stale as signs are lost, and stale counts only allow too much.
	t.visit(l, func(row int, coef float64, s *signs) {
		allowed := counts[row].allows(s.times(coef)).times(coef)
		*s, changed = allowed, changed || allowed != *s
	})
	return changed
}

// countFixed counts the terms about which nothing is to be learnt: the constants,
// the multipliers and the Gram entries off the diagonal.
func (t signTable) countFixed(l *layout) []signCount {
	counts := make([]signCount, l.linear.Rows.Len())
	addFree := func(product []gram.Entry) {
		for _, e := range product {
			counts[e.Row].add(eitherSign)
		}
	}
	for row, c := range l.coefs {
		if c.constant != 0 {
			counts[row].add(positive.times(c.constant))
		}
	}
	for _, m := range l.linear.Multiples {
		addFree(m.Product)
	}
	for _, b := range l.linear.Blocks {
		diagonal := t.diagonals[b]
		for j := range diagonal {
			for i := 0; i < j && diagonal[j] != 0; i++ {
				if diagonal[i] != 0 {
					addFree(b.Product(i, j))
				}
			}
		}
	}
	return counts
}

// visit calls f for each term in a decision variable or a diagonal entry. It leaves
// out the terms that are only rounding in inexact data.
func (t signTable) visit(l *layout, f func(row int, coef float64, s *signs)) {
	for row, c := range l.coefs {
		for _, term := range c.terms {
			if math.Abs(term.coef) > t.noise[l][term.unknown] {
				f(row, term.coef, t.unknowns[term.unknown])
			}
		}
	}
	for _, b := range l.linear.Blocks {
		for i := range b.Side() {
			for _, e := range b.Product(i, i) {
				f(e.Row, -e.Coef, &t.diagonals[b][i])
			}
		}
	}
}
