package basis

import (
	"encoding/binary"
	"slices"

	"github.com/gosos-lab/gosos/poly"
)

// A signSymmetry is the group of sign changes that fix p and each inequality, and
// fix or negate each equality. Averaging a certificate over it cancels every
// Gram entry between monomials that some change treats differently.
//
// Over GF(2), the group is the annihilator of the span of those exponents, and
// two monomials are treated alike when they agree modulo that span.
type signSymmetry struct {
	place map[poly.Var]int
	// residue[k] is variable k modulo the span, as a sorted list of the variables
	// that are no pivot.
	residue [][]int
}

func newSignSymmetry(p Problem, vars []poly.Var) signSymmetry {
	s := signSymmetry{place: map[poly.Var]int{}, residue: make([][]int, len(vars))}
	for k, v := range vars {
		s.place[v] = k
	}
	rows := make([][]int, len(vars)) // rows[k], if any, ends with k
	span := func(m poly.Monomial) {
		for row := s.odd(m); len(row) > 0; {
			last := row[len(row)-1]
			if rows[last] == nil {
				rows[last] = row
				return
			}
			row = xor(row, rows[last])
		}
	}
	for _, m := range p.Support {
		span(m)
	}
	for _, g := range p.Inequalities {
		for _, m := range g.Support {
			span(m)
		}
	}
	for _, h := range p.Equalities {
		for _, m := range h {
			span(m.Mul(h[0]))
		}
	}
	for k, row := range rows {
		if row == nil {
			s.residue[k] = []int{k}
		} else {
			s.residue[k] = s.reduce(row[:len(row)-1])
		}
	}
	return s
}

// odd lists, in order, the variables that have an odd exponent in m.
func (s signSymmetry) odd(m poly.Monomial) []int {
	var row []int
	for v, e := range powers(m) {
		if e%2 == 1 {
			row = append(row, s.place[v])
		}
	}
	slices.Sort(row)
	return row
}

func (s signSymmetry) reduce(row []int) []int {
	var sum []int
	for _, k := range row {
		sum = xor(sum, s.residue[k])
	}
	return sum
}

// class names the way in which the group acts on m. It is empty if m is invariant.
func (s signSymmetry) class(m poly.Monomial) string {
	var name []byte
	for _, k := range s.reduce(s.odd(m)) {
		name = binary.AppendUvarint(name, uint64(k))
	}
	return string(name)
}

// xor gives the symmetric difference of two sorted lists.
func xor(a, b []int) []int {
	out := make([]int, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			out, a = append(out, a[0]), a[1:]
		case a[0] > b[0]:
			out, b = append(out, b[0]), b[1:]
		default:
			a, b = a[1:], b[1:]
		}
	}
	return append(append(out, a...), b...)
}

// largestClass is the side of the largest block that splitting by sign would leave.
func (c *chooser) largestClass(s signSymmetry) (side int) {
	for _, b := range c.plan.Blocks {
		counts := map[string]int{}
		for i := 0; i < len(b.Monomials) && len(b.Monomials) > c.MaxSide; i++ {
			class := s.class(b.Monomials[i])
			counts[class]++
			side = max(side, counts[class])
		}
	}
	return side
}

// SignChanges gives generators of the group of sign changes that fix the
// objective and the domain of p. Each lists the variables that it negates.
func SignChanges(p Problem) [][]poly.Var {
	vars := append(newChooser(p).vars, p.Linear...)
	changes := make([][]poly.Var, len(vars))
	for k, residue := range newSignSymmetry(p, vars).residue {
		for _, free := range residue {
			changes[free] = append(changes[free], vars[k])
		}
	}
	return slices.DeleteFunc(changes, func(change []poly.Var) bool { return change == nil })
}
