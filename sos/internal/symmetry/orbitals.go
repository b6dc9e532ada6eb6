package symmetry

import (
	"context"
	"fmt"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/basis"
)

// maxEntries bounds the number of entries of the Gram matrices in one orbit of blocks.
const maxEntries = 40_000_000

// A module is a block with its images, which are its members. The group permutes their
// monomials, up to sign. Those are its points, numbered member by member.
type module struct {
	group   Group
	members []basis.Block
	side    int
	images  [][]signed // of each point, under each generator
	orbits  [][]int    // the points of the first member, orbit by orbit
}

// A catalogue numbers blocks, whatever the order of their monomials.
type catalogue map[int]*table

// number gives the index of b among the blocks of its weight, and reports whether b is new.
func (c catalogue) number(b basis.Block) (_ int, isNew bool) {
	terms := make([]poly.Term, len(b.Monomials))
	for i, m := range b.Monomials {
		terms[i] = poly.Term{Coef: poly.IntCoef(1), Monomial: m}
	}
	if c[b.Weight] == nil {
		c[b.Weight] = &table{}
	}
	t, sum := c[b.Weight], poly.FromTerms(terms)
	if k := t.find(sum); k >= 0 {
		return k, false
	}
	t.add(sum)
	return len(t.polys) - 1, true
}

// newModule finds the images of a block, and enters them in the catalogue. It gives nil if the
// block is there already.
func newModule(ctx context.Context, group Group, weights *Constraints, first basis.Block, seen catalogue) (*module, error) {
	weightUnder := func(g Generator, w int) int {
		if w == basis.Main {
			return w
		}
		return weights.image(g, w).index()
	}
	m := &module{group: group, side: len(first.Monomials), images: make([][]signed, len(group))}
	type point struct {
		weight, number int
		monomial       poly.Monomial
	}
	points := map[point]int{}
	enter := func(b basis.Block) (number int) {
		number, isNew := seen.number(b)
		if isNew {
			m.members = append(m.members, basis.Block{Weight: b.Weight, Monomials: slices.SortedFunc(slices.Values(b.Monomials), poly.Monomial.Compare)})
			for _, monomial := range m.members[len(m.members)-1].Monomials {
				points[point{b.Weight, number, monomial}] = len(points)
			}
		}
		return number
	}
	enter(basis.Block{Weight: weightUnder(nil, first.Weight), Monomials: first.Monomials})
	if m.members == nil {
		return nil, nil
	}
	for k := 0; k < len(m.members); k++ {
		if len(points)*max(m.side, 100) > maxEntries {
			return nil, fmt.Errorf("%w: a block of side %d has over %d images under the group", poly.ErrTooLarge, m.side, k)
		} else if err := ctx.Err(); err != nil {
			return nil, err
		}
		for i, g := range group {
			image, negated := basis.Block{Weight: weightUnder(g, m.members[k].Weight), Monomials: make([]poly.Monomial, m.side)}, make([]bool, m.side)
			if image.Weight == basis.Main && first.Weight != basis.Main {
				return nil, fmt.Errorf("%v does not permute the products of the inequalities", g)
			}
			for j, monomial := range m.members[k].Monomials {
				image.Monomials[j], negated[j] = g.image(monomial, monomial.Factors())
			}
			number := enter(image)
			for j, monomial := range image.Monomials {
				m.images[i] = append(m.images[i], signedOf(points[point{image.Weight, number, monomial}], negated[j]))
			}
		}
	}
	m.findOrbits()
	return m, nil
}

func (m *module) findOrbits() {
	joined, number := newClasses(m.side*len(m.members)), map[signed]int{}
	for _, images := range m.images {
		for x, y := range images {
			joined.join(signedOf(x, false), signedOf(y.index(), false))
		}
	}
	for x := range m.side {
		root := joined.find(signedOf(x, false))
		if _, known := number[root]; !known {
			number[root], m.orbits = len(m.orbits), append(m.orbits, nil)
		}
		m.orbits[number[root]] = append(m.orbits[number[root]], x)
	}
}

// classes is a union-find structure on numbers that are equal up to sign. Entry i is the parent
// of i, or zero if i equals its own negative.
type classes []signed

func newClasses(n int) classes {
	c := make(classes, n)
	for i := range c {
		c[i] = signedOf(i, false)
	}
	return c
}

func (c classes) find(s signed) signed {
	if s == 0 {
		return 0
	}
	i := s.index()
	if c[i] != signedOf(i, false) {
		c[i] = c.find(c[i])
	}
	return s.sign() * c[i]
}

func (c classes) join(s, t signed) {
	if s, t = c.find(s), c.find(t); s.index() < t.index() {
		s, t = t, s
	}
	if s == -t && s != 0 {
		c[s.index()] = 0
	} else if s != t {
		c[s.index()] = s.sign() * t
	}
}

// orbitals are the orbits of the pairs (x, y) of points in one member, with x in one orbit, whose
// first point is the anchor. Each has a matrix of 0 and ±1 that commutes with the group. The anchor's
// row of that is a suborbit, and the vectors in this package are combinations of suborbits.
type orbitals struct {
	*module
	orbit int
	// rows has a label for each pair in the first member: the number of its suborbit within the
	// orbit of y. It is zero if the group negates the pair.
	rows      [][]signed
	suborbits [][]suborbit // of each orbit
}

type suborbit struct{ first, size int }

// orbitals applies the generators to the anchor's row until every point of its orbit has a row.
// Where two paths reach one point, the labels of their rows are identified.
func (m *module) orbitals(ctx context.Context, orbit int) (*orbitals, error) {
	anchor, equal := m.orbits[orbit][0], newClasses(m.side)
	rows := map[int][]signed{anchor: newClasses(m.side)}
	for queue := []int{anchor}; len(queue) > 0; queue = queue[1:] {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, images := range m.images {
			x := queue[0]
			to, image := images[x].index(), images[x-x%m.side:]
			row, met := rows[to]
			if !met {
				row, queue = make([]signed, m.side), append(queue, to)
				rows[to] = row
			}
			first, sign := to-to%m.side, images[x].sign()
			for y, label := range rows[x] {
				if at, label := image[y].index()-first, label*sign*image[y].sign(); !met {
					row[at] = label
				} else if row[at] != label {
					equal.join(row[at], label)
				}
			}
		}
	}
	o, number := &orbitals{module: m, orbit: orbit, suborbits: make([][]suborbit, len(m.orbits))}, make([]signed, m.side)
	for k, points := range m.orbits {
		for _, y := range points { // the root of a class is its first point
			root := equal.find(signedOf(y, false))
			if root.index() == y {
				number[y], o.suborbits[k] = signedOf(len(o.suborbits[k]), false), append(o.suborbits[k], suborbit{first: y})
			}
			if root != 0 {
				number[y] = root.sign() * number[root.index()]
				o.suborbits[k][number[y].index()].size++
			}
		}
	}
	for _, x := range m.orbits[orbit] {
		for y, label := range rows[x] {
			rows[x][y] = label.sign() * number[label.index()]
		}
		o.rows = append(o.rows, rows[x])
	}
	return o, nil
}

// each visits the entries of the multiplication table: the orbital s, from the anchor's orbit to
// another, takes the suborbit t to a vector that has the sum of these signs on the suborbit u.
func (o *orbitals) each(orbit int, visit func(s, t, u int, sign signed)) {
	for i, x := range o.orbits[o.orbit] {
		t := o.rows[0][x]
		for u, sub := range o.suborbits[orbit] {
			if s := o.rows[i][sub.first]; s != 0 && t != 0 {
				visit(s.index(), t.index(), u, s.sign()*t.sign())
			}
		}
	}
}
