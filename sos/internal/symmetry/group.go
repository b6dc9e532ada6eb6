// Package symmetry reduces a certificate by a finite group of signed permutations of its
// variables (Gatermann, Parrilo). It works from generators, and never lists the group.
//
// If the group fixes a polynomial and permutes its domain, a certificate need only match the
// sum of the coefficients over each orbit of monomials: its mean over the group then matches
// them all. So any squares are sound, and [Reduce] finds small bases that lose nothing.
package symmetry

import (
	"fmt"
	"hash/maphash"
	"maps"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/poly"
)

// A Literal is a variable or its negative.
type Literal struct {
	Var     poly.Var
	Negated bool
}

// A Generator is a signed permutation. It has the images of the variables that it moves.
type Generator map[poly.Var]Literal

// A Group is given by its generators.
type Group []Generator

// NewGenerator gives the substitution of images for some indeterminates.
func NewGenerator(vars, images []poly.Poly) (Generator, error) {
	g, taken := Generator{}, map[poly.Var]bool{}
	for i, p := range vars {
		x, err := p.Var()
		if err != nil {
			return nil, err
		} else if x.IsDecision() {
			return nil, fmt.Errorf("%s is a decision variable, and a symmetry moves only indeterminates", x)
		} else if _, repeated := g[x]; repeated {
			return nil, fmt.Errorf("%s is given twice", x)
		}
		y, err := images[i].Var()
		negated := err != nil
		if negated {
			if y, err = images[i].Neg().Var(); err != nil {
				return nil, fmt.Errorf("%s becomes %v, but a symmetry must take each variable to a variable or its negative", x, images[i])
			}
		}
		g[x], taken[y] = Literal{y, negated}, true
	}
	for _, p := range vars {
		if x, _ := p.Var(); !taken[x] {
			return nil, fmt.Errorf("nothing becomes %s, so this is not a permutation", x)
		}
	}
	maps.DeleteFunc(g, func(x poly.Var, y Literal) bool { return y == Literal{Var: x} })
	return g, nil
}

// String lists the first few variables that g moves, with their images.
func (g Generator) String() string {
	const most = 6
	var texts []string
	for _, x := range slices.SortedFunc(maps.Keys(g), poly.Var.Compare) {
		if len(texts) == most {
			texts = append(texts, "...")
			break
		}
		texts = append(texts, fmt.Sprintf("%s → %v", x, g.Apply(x.Poly())))
	}
	return "(" + strings.Join(texts, ", ") + ")"
}

func (g Generator) of(x poly.Var) Literal {
	if y, moves := g[x]; moves {
		return y
	}
	return Literal{Var: x}
}

// image gives that of a monomial with its factors, and reports whether it is negated.
func (g Generator) image(m poly.Monomial, factors []poly.Factor) (_ poly.Monomial, negated bool) {
	var buffer [8]poly.Factor
	images, moved := buffer[:0], false
	for _, f := range factors {
		if y, moves := g[f.Var]; moves {
			f.Var, moved, negated = y.Var, true, negated != (y.Negated && f.Exp%2 == 1)
		}
		images = append(images, f)
	}
	if !moved {
		return m, false
	}
	return poly.NewMonomial(images...), negated
}

func negateIf(negated bool, c poly.Coef) poly.Coef {
	if negated {
		return c.Neg()
	}
	return c
}

// Apply substitutes for the variables of p.
func (g Generator) Apply(p poly.Poly) poly.Poly {
	terms := p.Terms()
	for i, t := range terms {
		m, negated := g.image(t.Monomial, t.Monomial.Factors())
		terms[i] = poly.Term{Coef: negateIf(negated, t.Coef), Monomial: m}
	}
	return poly.FromTerms(terms)
}

// Move gives the image of a point, whose coordinates have these places.
func (g Generator) Move(point []float64, place map[poly.Var]int) []float64 {
	image := slices.Clone(point)
	for x, y := range g {
		if i, has := place[x]; has {
			image[i] = point[place[y.Var]]
			if y.Negated {
				image[i] = 0 - image[i]
			}
		}
	}
	return image
}

// MovesUnknowns reports whether the group moves a decision variable.
func (group Group) MovesUnknowns() bool {
	return slices.ContainsFunc(group, func(g Generator) bool { return slices.ContainsFunc(slices.Collect(maps.Keys(g)), poly.Var.IsDecision) })
}

// Unsigned gives the same permutations without their signs.
func (group Group) Unsigned() (unsigned Group) {
	for _, g := range group {
		unsigned = append(unsigned, Generator{})
		for x, y := range g {
			unsigned[len(unsigned)-1][x] = Literal{Var: y.Var}
		}
	}
	return unsigned
}

// A signed is an index with a sign, as ±(index + 1). Zero stands for neither.
type signed int32

func signedOf(index int, negated bool) signed {
	if negated {
		return signed(-index - 1)
	}
	return signed(index + 1)
}

func (s signed) index() int   { return int(max(s, -s)) - 1 }
func (s signed) sign() signed { return max(-1, min(s, 1)) }

// A table finds the first of its polynomials that equals a given one.
type table struct {
	polys  []poly.Poly
	hashed map[uint64][]int
}

var seed = maphash.MakeSeed()

func hashOf(p poly.Poly) (sum uint64) {
	type rounded struct {
		coef     float64
		monomial poly.Monomial
	}
	for _, t := range p.Terms() {
		sum += maphash.Comparable(seed, rounded{t.Coef.Float(), t.Monomial})
	}
	return sum
}

func (t *table) add(p poly.Poly) {
	if t.hashed == nil {
		t.hashed = map[uint64][]int{}
	}
	hash := hashOf(p)
	t.hashed[hash], t.polys = append(t.hashed[hash], len(t.polys)), append(t.polys, p)
}

// find gives -1 if there is none.
func (t *table) find(p poly.Poly) int {
	for _, k := range t.hashed[hashOf(p)] {
		if t.polys[k].Equal(p) {
			return k
		}
	}
	return -1
}

// findSigned finds p or its negative, and gives zero if neither is there.
func (t *table) findSigned(p poly.Poly) signed {
	same, opposite := t.find(p), t.find(p.Neg())
	if opposite >= 0 && (same < 0 || opposite < same) {
		return signedOf(opposite, true)
	}
	return signedOf(same, false)
}
