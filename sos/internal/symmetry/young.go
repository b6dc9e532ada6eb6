package symmetry

import (
	"maps"
	"slices"

	"github.com/gosos-lab/gosos/poly"
)

// A young is a Young subgroup: all the permutations within some classes of variables. It gives the
// class of each variable that it moves, in order.
type young map[poly.Var][]poly.Var

// exchanged gives the two variables that g exchanges, and reports whether it does only that.
func (g Generator) exchanged() (pair [2]poly.Var, _ bool) {
	for x, y := range g {
		pair = [2]poly.Var{x, y.Var}
		if len(g) != 2 || y.Negated || x == y.Var {
			return pair, false
		}
	}
	return pair, len(g) == 2
}

// young gives the normal subgroup of the exchanges among the generators and of their conjugates, or
// nil if one of those changes signs.
func (group Group) young() young {
	var pairs [][2]poly.Var
	for _, g := range group {
		if pair, is := g.exchanged(); is {
			pairs = append(pairs, pair)
		}
	}
	classes := young{}
	for ; len(pairs) > 0; pairs = pairs[1:] {
		x, y := pairs[0][0], pairs[0][1]
		if slices.Contains(classes[x], y) {
			continue
		}
		joined := slices.Compact(slices.SortedFunc(slices.Values(slices.Concat(classes[x], classes[y], pairs[0][:])), poly.Var.Compare))
		for _, v := range joined {
			classes[v] = joined
		}
		for _, g := range group {
			u, v := g.of(x), g.of(y)
			pairs = append(pairs, [2]poly.Var{u.Var, v.Var})
			if u.Negated != v.Negated {
				return nil
			}
		}
	}
	return classes
}

// sorted gives the image of m in which the exponents fall along each class.
func (y young) sorted(m poly.Monomial) poly.Monomial {
	if len(y) == 0 {
		return m
	}
	factors := m.Factors()
	slices.SortFunc(factors, func(a, b poly.Factor) int { return b.Exp - a.Exp })
	taken := map[poly.Var]int{}
	for i, f := range factors {
		if class := y[f.Var]; class != nil {
			factors[i].Var = class[taken[class[0]]]
			taken[class[0]]++
		}
	}
	return poly.NewMonomial(factors...)
}

// shortened generates the same group, with an exchange and a rotation in place of the many exchanges
// within a class.
func (group Group) shortened() (short Group) {
	var exchanges Group
	for _, g := range group {
		if _, is := g.exchanged(); is {
			exchanges = append(exchanges, g)
		} else {
			short = append(short, g)
		}
	}
	classes := exchanges.young()
	for _, x := range slices.SortedFunc(maps.Keys(classes), poly.Var.Compare) {
		for _, length := range slices.Compact([]int{2, len(classes[x])}) {
			if cycle := classes[x][:length]; x == cycle[0] {
				short = append(short, Generator{})
				for i, v := range cycle {
					short[len(short)-1][v] = Literal{Var: cycle[(i+1)%length]}
				}
			}
		}
	}
	return short
}
