package basis

import (
	"context"
	"encoding/binary"
	"maps"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/hull"
)

// Newton lists, in order, the monomials that can occur in squares which add up to p.
func Newton(ctx context.Context, p poly.Poly) (monomials []poly.Monomial, _ error) {
	problem := Problem{MaxSide: maxMonomials}
	for _, g := range p.Collect() {
		problem.Support = append(problem.Support, g.Monomial)
	}
	plan, err := Choose(ctx, problem)
	if err != nil {
		return nil, err
	}
	for _, b := range plan.Blocks {
		monomials = append(monomials, b.Monomials...)
	}
	return sorted(monomials), nil
}

// A polytope is the convex hull of the halves of the even exponents of a
// support. The vertices of the Newton polytope of a sum of squares are even, so
// it holds every monomial of every square (Reznick).
type polytope struct {
	points   set
	byVar    map[poly.Var][]poly.Monomial
	constant bool
	axis     map[poly.Var]int // the highest power of each variable alone
	top      map[poly.Var]int // the highest exponent of each variable
}

func newPolytope(support []poly.Monomial) *polytope {
	p := &polytope{points: set{}, byVar: map[poly.Var][]poly.Monomial{}, axis: map[poly.Var]int{}, top: map[poly.Var]int{}}
	for _, m := range support {
		half, ok := squareRoot(m)
		if !ok || p.points.has(half) {
			continue
		}
		p.points.add(half)
		p.constant = p.constant || half.Degree() == 0
		for v, e := range powers(half) {
			p.byVar[v] = append(p.byVar[v], half)
			p.top[v] = max(p.top[v], e)
			if e == half.Degree() {
				p.axis[v] = max(p.axis[v], e)
			}
		}
	}
	return p
}

func squareRoot(m poly.Monomial) (root poly.Monomial, ok bool) {
	for v, e := range powers(m) {
		if e%2 != 0 {
			return root, false
		}
		root = root.Mul(v.Pow(e / 2))
	}
	return root, true
}

// A search lists the lattice points of a polytope in the variables of a clique.
// It fixes one exponent after another and leaves a branch as soon as the slice
// of the polytope is empty, so its work follows the size of the answer.
type search struct {
	*polytope
	*chooser
	clique []poly.Var
	place  map[poly.Var]int
	// free is the greatest k for which some point uses only clique[k:].
	free      int
	maxTotal  int // the highest degree of a point
	found     []poly.Monomial
	truncated bool
}

func (c *chooser) enumerateNewton(ctx context.Context) error {
	p := newPolytope(c.Support)
	for _, clique := range c.plan.Cliques {
		s := newSearch(p, c, slices.Concat(c.Linear, clique))
		if p.constant {
			s.found = append(s.found, poly.Monomial{})
		}
		if s.extend(ctx, poly.Monomial{}, 0); ctx.Err() != nil {
			return ctx.Err()
		}
		if s.truncated {
			return c.tooLarge(len(s.found), true)
		}
		c.plan.Blocks = append(c.plan.Blocks, Block{Main, sorted(s.found)})
	}
	c.record("Newton polytope")
	return nil
}

func newSearch(p *polytope, c *chooser, clique []poly.Var) *search {
	s := &search{polytope: p, chooser: c, clique: clique, place: map[poly.Var]int{}, free: -1}
	for k, v := range clique {
		s.place[v] = k
	}
	if p.constant {
		s.free = len(clique)
	}
	for _, v := range clique {
		for _, m := range p.byVar[v] {
			first := len(clique)
			for u := range powers(m) {
				if k, inside := s.place[u]; inside {
					first = min(first, k)
				} else {
					first = -1
				}
			}
			s.free, s.maxTotal = max(s.free, first), max(s.maxTotal, m.Degree())
		}
	}
	return s
}

// extend finds the lattice points that are prefix times a monomial of positive
// degree in clique[from:].
func (s *search) extend(ctx context.Context, prefix poly.Monomial, from int) {
	if prefix.Degree() >= s.maxTotal {
		return
	}
	for k := from; k < len(s.clique) && !s.truncated && ctx.Err() == nil; k++ {
		v := s.clique[k]
		for e, entered := 1, false; e <= s.top[v]; e++ {
			m := prefix.Mul(v.Pow(e))
			if m.Degree() > s.maxTotal || s.degree(m) > s.plan.Order {
				break
			}
			inside := s.points.has(m) || s.underAxes(m) || s.meets(m, len(s.clique))
			if !inside && !s.meets(m, k+1) {
				if entered { // the exponents that fit form an interval
					break
				}
				continue
			}
			entered = true
			if inside {
				s.found = append(s.found, m)
				s.truncated = len(s.found) > maxMonomials
			}
			s.extend(ctx, m, k+1)
		}
	}
}

// underAxes reports whether m is in the simplex of the pure powers and 1, which
// settles most problems with no linear program.
func (p *polytope) underAxes(m poly.Monomial) bool {
	const rounding = 1e-9
	sum := 0.0
	for v, e := range powers(m) {
		if p.axis[v] == 0 {
			return false
		}
		sum += float64(e) / float64(p.axis[v])
	}
	return sum <= 1+rounding && (p.constant || sum >= 1-rounding)
}

// meets reports whether some point of the polytope, in the clique's variables,
// has the exponents of m in clique[:fixed]. Zero exponents select a face, so the
// linear program has a row only for each variable of m.
func (s *search) meets(m poly.Monomial, fixed int) bool {
	row := map[poly.Var]int{}
	var target []float64
	var candidates []poly.Monomial
	for v, e := range powers(m) {
		row[v] = len(target)
		target = append(target, float64(e))
		candidates = append(candidates, s.byVar[v]...)
	}
	projections := map[string][]float64{}
	if s.free >= fixed {
		projections[""] = make([]float64, len(target))
	}
next:
	for _, candidate := range candidates {
		point := make([]float64, len(target))
		for v, e := range powers(candidate) {
			if i, ok := row[v]; ok {
				point[i] = float64(e)
			} else if k, inside := s.place[v]; !inside || k < fixed {
				continue next
			}
		}
		var key []byte
		for _, e := range point {
			key = binary.LittleEndian.AppendUint64(key, math.Float64bits(e))
		}
		projections[string(key)] = point
	}
	return hull.Contains(slices.SortedFunc(maps.Values(projections), slices.Compare), target)
}
