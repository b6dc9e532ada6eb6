// Package logic has the rules on which the verifier of certificates and the search for them must agree:
// how a comparison is negated, and what a symmetry allows one to suppose. A proof's validity rests on it.
package logic

import (
	"slices"

	"github.com/gosos-lab/gosos/poly"
)

var opposite = map[poly.Op]poly.Op{poly.GE: poly.LT, poly.LT: poly.GE, poly.LE: poly.GT, poly.GT: poly.LE, poly.EQ: poly.NE, poly.NE: poly.EQ}

// Negation gives the condition that holds where c does not. If c is no comparison, its Op is empty.
func Negation(c poly.Condition) poly.Condition {
	c.Op = opposite[c.Op]
	return c
}

// Normal writes c as p ≥ 0, p > 0, p = 0 or p ≠ 0.
func Normal(c poly.Condition) poly.Condition {
	normal := poly.Condition{Left: c.Poly(), Op: c.Op}
	switch c.Op {
	case poly.LE:
		normal.Op = poly.GE
	case poly.LT:
		normal.Op = poly.GT
	}
	return normal
}

// Sides lists both sides of each condition.
func Sides(conditions ...poly.Condition) (ps []poly.Poly) {
	for _, c := range conditions {
		ps = append(ps, c.Left, c.Right)
	}
	return ps
}

// MaxSymmetric limits the variables of a symmetry.
const MaxSymmetric = 10

// A Group is all the permutations of Vars or, if Cyclic, their rotations.
type Group struct {
	Vars   []poly.Poly
	Cyclic bool
}

// Generators gives the images of Vars under a rotation, or under each swap of two neighbours.
func (g Group) Generators() (images [][]poly.Poly) {
	if g.Cyclic {
		return [][]poly.Poly{append(slices.Clone(g.Vars[1:]), g.Vars[0])}
	}
	for i := range len(g.Vars) - 1 {
		swapped := slices.Clone(g.Vars)
		swapped[i], swapped[i+1] = swapped[i+1], swapped[i]
		images = append(images, swapped)
	}
	return images
}

// Ordering gives inequalities that some point of every orbit satisfies: the variables decrease or,
// if the group is cyclic, the last is the least.
func (g Group) Ordering() (conditions []poly.Condition) {
	for i, x := range g.Vars[:len(g.Vars)-1] {
		below := g.Vars[i+1]
		if g.Cyclic {
			below = g.Vars[len(g.Vars)-1]
		}
		conditions = append(conditions, poly.Condition{Left: x, Op: poly.GE, Right: below})
	}
	return conditions
}
