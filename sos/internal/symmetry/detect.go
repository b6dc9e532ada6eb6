package symmetry

import (
	"context"
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/gosos-lab/gosos/poly"
)

// searchWork bounds the factors of terms that a search visits. One that runs out has a subgroup.
const searchWork = 2e8

// A graph joins the terms of Σ eₖpₖ, over the polynomials of a statement, to their variables. Each eₖ is one.
type graph struct {
	vars   []poly.Var // the indeterminates, which are the first vertices
	vertex map[poly.Var]int
	terms  []edge
	size   int // the factors of all the terms
	work   int
	check  func() func(Generator) (Generator, error)
}

type edge struct {
	colour  uint64 // of the coefficient's size
	sign    int64
	factors []power
}

type power struct{ vertex, exp int }

// A colouring tells vertices apart. A symmetry keeps the colours, and takes each variable times
// its sign to another times its sign. A sign is zero while nothing tells x from -x.
type colouring struct {
	colours []uint64
	signs   []int64
}

// Detect finds generators of the signed permutations of the indeterminates that keep s, apart from
// those that only negate some. It refines colours and branches, as nauty does (McKay), and checks
// each generator exactly.
func (s Statement) Detect(ctx context.Context) (group Group) {
	g, start := newGraph(s)
	chain, base := []colouring{g.refine(start)}, []int{}
	for c := chain[0]; g.open(c, s.Free != nil) >= 0 && g.goesOn(ctx); chain = append(chain, c) {
		base = append(base, g.open(c, s.Free != nil))
		c = g.single(c, base[len(base)-1], 1)
	}
	orbits := newClasses(2 * len(g.vars)) // of x, -x, y, -y and so on
	literal := func(x int, sign int64) signed { return signedOf(2*x+int(1-sign)/2, false) }
	for level, x := range slices.Backward(base) { // where can x go, if base[:level] stay?
		from := chain[level+1]
		for y, sign := range g.candidates(ctx, chain[level], chain[level].colours[x]) {
			if orbits.find(literal(x, from.signs[x])) == orbits.find(literal(y, sign)) {
				continue
			}
			found := g.search(ctx, from, g.single(chain[level], y, sign))
			permutes := false
			for v, image := range found {
				permutes = permutes || v != image.Var || v.IsDecision()
				if !v.IsDecision() {
					sign := int64(signedOf(0, image.Negated))
					orbits.join(literal(g.vertex[v], 1), literal(g.vertex[image.Var], sign))
					orbits.join(literal(g.vertex[v], -1), literal(g.vertex[image.Var], -sign))
				}
			}
			if permutes {
				group = append(group, found)
			}
		}
	}
	return group.shortened()
}

func newGraph(s Statement) (*graph, colouring) {
	const indeterminate, linear, free = 1, 2, 3
	g, fresh := &graph{check: sync.OnceValue(s.Checker), vertex: map[poly.Var]int{}}, uint64(free)
	var c colouring
	add := func(colour uint64, sign int64) int {
		c.colours, c.signs = append(c.colours, colour), append(c.signs, sign)
		return len(c.colours) - 1
	}
	all := slices.Clone(s.Fixed)
	for _, list := range s.Permuted {
		all = append(all, list.known.polys...)
	}
	vars := poly.Vars(all...)
	g.vars = slices.DeleteFunc(slices.Clone(vars), poly.Var.IsDecision)
	for _, x := range g.vars {
		g.vertex[x] = add(indeterminate, 0)
		if slices.Contains(s.Linear, x) {
			c.colours[g.vertex[x]] = linear
		}
	}
	for _, x := range s.Free {
		g.vertex[x] = add(free, 0)
	}
	for _, x := range vars {
		if _, known := g.vertex[x]; !known {
			fresh++
			g.vertex[x] = add(fresh, 1)
		}
	}
	addTerms := func(p poly.Poly, marker int) {
		for _, t := range p.Terms() {
			e := edge{math.Float64bits(math.Abs(t.Coef.Float())), int64(t.Coef.Sign()), []power{{marker, 1}}}
			for _, f := range t.Monomial.Factors() {
				e.factors = append(e.factors, power{g.vertex[f.Var], f.Exp})
			}
			g.terms, g.size = append(g.terms, e), g.size+len(e.factors)
		}
	}
	for _, p := range s.Fixed {
		fresh++
		addTerms(p, add(fresh, 1))
	}
	for _, list := range s.Permuted {
		fresh++
		for k, p := range list.known.polys {
			if repeated := list.image(nil, k).index() != k; !repeated && list.equalities {
				addTerms(p, add(fresh, 0))
			} else if !repeated {
				addTerms(p, add(fresh, 1))
			}
		}
	}
	return g, c
}

func (g *graph) goesOn(ctx context.Context) bool { return g.work < searchWork && ctx.Err() == nil }

// mix hashes two numbers, by the finaliser of SplitMix64.
func mix(a, b uint64) uint64 {
	a = a*0x9e3779b97f4a7c15 + b + 1
	a = (a ^ a>>30) * 0xbf58476d1ce4e5b9
	a = (a ^ a>>27) * 0x94d049bb133111eb
	return a ^ a>>31
}

// refine colours each vertex by its terms, until that tells no more apart. A term pulls the
// sign of a variable of odd exponent if the signs of the others are known.
func (g *graph) refine(c colouring) colouring {
	for before := -1; ; {
		known := len(slices.Compact(slices.Sorted(slices.Values(c.colours))))
		for _, sign := range c.signs {
			known += int(sign * sign)
		}
		if known <= before {
			return c
		}
		before, g.work = known, g.work+g.size
		next, pull := colouring{make([]uint64, len(c.colours)), slices.Clone(c.signs)}, make([]int64, len(c.colours))
		for _, t := range g.terms {
			colour, sign, open, last := t.colour, t.sign, 0, 0
			for _, f := range t.factors {
				if colour += mix(c.colours[f.vertex], uint64(f.exp)); f.exp%2 == 1 && c.signs[f.vertex] == 0 {
					open, last = open+1, f.vertex
				} else if f.exp%2 == 1 {
					sign *= c.signs[f.vertex]
				}
			}
			if open == 0 {
				colour = mix(colour, uint64(sign))
			} else if open == 1 {
				pull[last] += sign * int64(mix(colour, 0)>>24)
			}
			for _, f := range t.factors {
				next.colours[f.vertex] += mix(colour, uint64(f.exp))
			}
		}
		for v, force := range pull {
			next.colours[v] = mix(mix(next.colours[v], c.colours[v]), uint64(max(force, -force)))
			next.signs[v] += max(-1, min(force, 1))
		}
		c = next
	}
}

// single gives x a colour of its own, and this sign if it has none.
func (g *graph) single(c colouring, x int, sign int64) colouring {
	c = colouring{slices.Clone(c.colours), slices.Clone(c.signs)}
	c.colours[x] = mix(c.colours[x], 1)
	if c.signs[x] == 0 {
		c.signs[x] = sign
	}
	return g.refine(c)
}

// open gives the first variable whose colour another has, or else, if signs matter, the first without
// one. It gives -1 if there is none.
func (g *graph) open(c colouring, signs bool) int {
	count := map[uint64]int{}
	for _, colour := range c.colours[:len(g.vars)] {
		count[colour]++
	}
	x := slices.IndexFunc(c.colours[:len(g.vars)], func(colour uint64) bool { return count[colour] > 1 })
	if x < 0 && signs {
		return slices.Index(c.signs[:len(g.vars)], 0)
	}
	return x
}

// candidates visits the variables of a colour, with each sign that they can have.
func (g *graph) candidates(ctx context.Context, c colouring, colour uint64) iter.Seq2[int, int64] {
	return func(yield func(int, int64) bool) {
		for _, sign := range []int64{1, -1} {
			for y := range g.vars {
				if c.colours[y] == colour && c.signs[y] != -sign && !(g.goesOn(ctx) && yield(y, sign)) {
					return
				}
			}
		}
	}
}

// search looks for a symmetry that takes one colouring to another, and gives nil if it finds none.
func (g *graph) search(ctx context.Context, from, to colouring) Generator {
	if !slices.Equal(slices.Sorted(slices.Values(from.colours)), slices.Sorted(slices.Values(to.colours))) {
		return nil
	}
	if guess := g.guess(from, to); guess != nil {
		if found, err := g.check()(guess); err == nil {
			return found
		}
	}
	x := g.open(from, true)
	if x < 0 {
		return nil
	}
	finer := g.single(from, x, 1)
	for y, sign := range g.candidates(ctx, to, from.colours[x]) {
		if found := g.search(ctx, finer, g.single(to, y, sign)); found != nil {
			return found
		}
	}
	return nil
}

// guess matches the variables by colour, and moves as few as it can.
func (g *graph) guess(from, to colouring) Generator {
	vacant := map[uint64][]int{}
	for y := range g.vars {
		if from.colours[y] != to.colours[y] {
			vacant[to.colours[y]] = append(vacant[to.colours[y]], y)
		}
	}
	guess := Generator{}
	for x, v := range g.vars {
		y, colour := x, from.colours[x]
		if colour != to.colours[x] {
			if len(vacant[colour]) == 0 {
				return nil
			}
			y, vacant[colour] = vacant[colour][0], vacant[colour][1:]
		}
		if negated := from.signs[x]*to.signs[y] < 0; negated || y != x {
			guess[v] = Literal{g.vars[y], negated}
		}
	}
	return guess
}
