package symmetry

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/basis"
)

// A Block is a Gram matrix of a reduced certificate. Its basis is exact, and spans a space that
// every matrix which commutes with the group keeps. So, if such blocks meet every irreducible
// representation, the means of their squares are all the invariant sums of squares.
type Block struct {
	// Source is the block, among those that [Reduce] gives back, whose monomials it combines.
	Source int
	Basis  []poly.Poly
	// Short has a polynomial of few terms for each element of Basis. Times any element, and
	// the weight, the two have the same mean.
	Short []poly.Poly
	// Parts has one for each irreducible representation in the block.
	Parts []Part

	module *module
	anchor int // the point about which Basis is symmetric
}

var errUnresolved = errors.New("the representations of the group could not be told apart in floating point")

// Reduce gives some blocks again, with any images that they lack, and the blocks that stand for
// them all. The group must permute the weights.
func Reduce(ctx context.Context, group Group, weights *Constraints, blocks []basis.Block) (closed []basis.Block, reduced []Block, _ error) {
	team := dense.NewTeam(ctx, 1)
	defer team.Close()
	seen := catalogue{}
	for _, b := range blocks {
		m, err := newModule(ctx, group, weights, b, seen)
		if err != nil {
			return nil, nil, err
		} else if m == nil {
			continue
		}
		found, err := m.split(ctx, team)
		if err != nil {
			return nil, nil, cmp.Or(ctx.Err(), err)
		}
		for _, block := range found {
			block.Source = len(closed)
			reduced = append(reduced, block)
		}
		closed = append(closed, m.members...)
	}
	return closed, reduced, nil
}

// A splitting is the work on one module.
type splitting struct {
	*orbitals
	// missing has the dimension of what the blocks so far do not reach, in each orbit, and samples
	// a function on the points from each irreducible that they do.
	missing []int
	samples [][]float64
}

// split takes the orbits from the smallest up, and makes blocks of the irreducibles that are new in
// each: one for each whose character is rational, and one for the others together.
func (m *module) split(ctx context.Context, team *dense.Team) (blocks []Block, err error) {
	s, order := &splitting{}, []int{}
	for k, points := range m.orbits {
		s.missing, order = append(s.missing, len(points)), append(order, k)
	}
	slices.SortStableFunc(order, func(a, b int) int { return len(m.orbits[a]) - len(m.orbits[b]) })
	for _, orbit := range order {
		if s.missing[orbit] == 0 {
			continue
		}
		if s.orbitals, err = m.orbitals(ctx, orbit); err != nil {
			return nil, err
		}
		var sets [][]component
		var irrational []component
		for _, c := range s.components(team) {
			if slices.ContainsFunc(s.samples, func(f []float64) bool { return s.holds(c, f) }) {
				continue
			} else if _, rational := s.projection(c); rational {
				sets = append(sets, []component{c})
			} else {
				irrational = append(irrational, c)
			}
		}
		if irrational != nil {
			sets = append(sets, irrational)
		}
		for _, set := range sets {
			b, err := s.block(ctx, set)
			if err != nil {
				return nil, err
			}
			blocks = append(blocks, b)
		}
	}
	if slices.ContainsFunc(s.missing, func(n int) bool { return n != 0 }) {
		return nil, errUnresolved
	}
	slices.SortStableFunc(blocks, func(a, b Block) int { return a.Parts[0].Multiplicity - b.Parts[0].Multiplicity })
	return blocks, nil
}

// projection gives a multiple of that of the anchor on some components, and reports whether it is
// rational. If so, the trace of each orbital on them is a whole number, and gives it exactly.
func (o *orbitals) projection(set ...component) (v []poly.Coef, rational bool) {
	const whole = 1e-4
	sum := make([]float64, len(o.suborbits[o.orbit]))
	for _, c := range set {
		dense.Axpy(float64(len(o.rows)), c.project(o.anchor()), sum)
	}
	for t, sub := range o.suborbits[o.orbit] {
		trace := sum[t] * math.Sqrt(float64(sub.size))
		if !(math.Abs(trace-math.Round(trace)) <= whole) {
			return nil, false
		}
		v = append(v, poly.IntCoef(int64(math.Round(trace))).Div(poly.IntCoef(int64(sub.size))))
	}
	return v, true
}

// A pivot is a suborbit on which one element of a basis has a value, and the others vanish.
type pivot struct {
	orbit, suborbit int
	value           float64
}

// block spans what the orbitals make of the anchor's projection on some components.
func (s *splitting) block(ctx context.Context, set []component) (Block, error) {
	v, rational := s.projection(set...)
	if !rational {
		return Block{}, errUnresolved
	}
	b := Block{module: s.module, anchor: s.orbits[s.orbit][0]}
	var pivots []pivot
	for orbit, subs := range s.suborbits {
		images := make([][]poly.Coef, len(subs))
		for i := range images {
			images[i] = make([]poly.Coef, len(subs))
		}
		s.each(orbit, func(i, t, u int, sign signed) { images[i][u] = images[i][u].Add(negateIf(sign < 0, v[t])) })
		rows, places := echelon(ctx, images)
		for i, row := range rows {
			long, short, value := s.element(orbit, row, rows, places)
			b.Basis, b.Short, pivots = append(b.Basis, long), append(b.Short, short), append(pivots, pivot{orbit, places[i], value})
		}
	}
	side := 0
	for _, c := range set {
		if err := ctx.Err(); err != nil {
			return Block{}, err
		}
		part, share := s.part(c, pivots)
		b.Parts, side = append(b.Parts, part), side+share
	}
	if side != len(b.Basis) {
		return Block{}, errUnresolved
	}
	if len(set) == 1 && len(b.Parts[0].Copies) == 1 {
		b.Parts[0].Copies = nil
	}
	return b, nil
}

// echelon gives a basis of the span of some rows, which it overwrites. Each is 1 at its place, and
// 0 at the places of the others.
func echelon(ctx context.Context, rows [][]poly.Coef) (basis [][]poly.Coef, places []int) {
	eliminate := func(row, by []poly.Coef, place int) {
		factor := row[place]
		for j := 0; j < len(row) && !factor.IsZero(); j++ {
			if !by[j].IsZero() {
				row[j] = row[j].Sub(factor.Mul(by[j]))
			}
		}
	}
	for _, row := range rows {
		for k, by := range basis {
			eliminate(row, by, places[k])
		}
		largest := slices.MaxFunc(row, func(a, b poly.Coef) int { return a.Abs().Cmp(b.Abs()) })
		if ctx.Err() != nil {
			break
		} else if largest.IsZero() {
			continue
		}
		place := slices.IndexFunc(row, func(a poly.Coef) bool { return a.Cmp(largest) == 0 })
		for j := range row {
			row[j] = row[j].Div(largest)
		}
		for _, earlier := range basis {
			eliminate(earlier, row, place)
		}
		basis, places = append(basis, row), append(places, place)
	}
	return basis, places
}

// element writes one row of an echelon form as a polynomial, times a value that brings its length
// near 1. The short one has the same inner product with every row, and only their places as terms.
func (o *orbitals) element(orbit int, row []poly.Coef, rows [][]poly.Coef, places []int) (long, short poly.Poly, value float64) {
	monomials, subs := o.members[0].Monomials, o.suborbits[orbit]
	inner := func(other []poly.Coef) (sum poly.Coef) {
		for u, a := range row {
			if !a.IsZero() && !other[u].IsZero() {
				sum = sum.Add(a.Mul(other[u]).Mul(poly.IntCoef(int64(subs[u].size))))
			}
		}
		return sum
	}
	factor := poly.IntCoef(1).Div(poly.IntCoef(1 << int(math.Round(math.Log2(inner(row).Float())/2))))
	var terms, few []poly.Term
	for _, y := range o.orbits[orbit] {
		if s := o.rows[0][y]; s != 0 && !row[s.index()].IsZero() {
			terms = append(terms, poly.Term{Coef: negateIf(s < 0, row[s.index()].Mul(factor)), Monomial: monomials[y]})
		}
	}
	long = poly.FromTerms(terms)
	if len(terms) <= len(rows) {
		return long, long, factor.Float()
	}
	for k, other := range rows {
		few = append(few, poly.Term{Coef: inner(other).Mul(factor), Monomial: monomials[subs[places[k]].first]})
	}
	return long, poly.FromTerms(few), factor.Float()
}

// part gives that of a component in a block with these pivots, and its share of the block's side.
func (s *splitting) part(c component, pivots []pivot) (_ Part, share int) {
	copies, sample, side := make([][]float64, c.spaces[0].Rows), make([]float64, s.side), 0
	for orbit, points := range s.orbits {
		rows, length := s.copies(c, orbit), s.lengths(orbit)
		side, s.missing[orbit] = side+len(rows), s.missing[orbit]-c.dimension*len(rows)/c.field
		for _, y := range points {
			if u := s.rows[0][y]; u != 0 && rows != nil {
				sample[y] = float64(u.sign()) * rows[0][u.index()] / length[u.index()]
			}
		}
		for _, row := range rows {
			for k := range copies {
				copies[k] = append(copies[k], make([]float64, len(pivots))...)
				for j, p := range pivots {
					if p.orbit == orbit {
						copies[k][len(copies[k])-len(pivots)+j] = row[k*len(length)+p.suborbit] / length[p.suborbit] / p.value
					}
				}
			}
		}
	}
	s.samples, share = append(s.samples, sample), side*len(c.spaces)
	if side == c.field { // a Hermitian matrix of side 1 is a real number
		side = 1
	}
	part := Part{Multiplicity: c.dimension * len(s.members), cover: float64(len(copies)*side) / float64(share)}
	for _, entries := range copies {
		part.Copies = append(part.Copies, dense.Wrap(side, len(pivots), entries[:side*len(pivots)]))
	}
	return part, share
}

// An Image is a polynomial whose square, times Share, goes with the weight of a block.
type Image struct {
	Block int
	Root  poly.Poly
	Share poly.Coef
}

// Images writes the mean of the square of a combination of the basis as a sum of squares. The
// blocks are those that [Reduce] gives back, and their weights are taken over their sizes.
func (b Block) Images(root poly.Poly) (images []Image) {
	m := b.module
	// What fixes the anchor fixes the root up to sign, so one image for each image of the anchor will do.
	queue, roots := []int{b.anchor}, map[int]poly.Poly{b.anchor: root}
	for k := 0; k < len(queue); k++ {
		for i, g := range m.group {
			to := m.images[i][queue[k]].index()
			if _, met := roots[to]; !met {
				roots[to], queue = g.Apply(roots[queue[k]]), append(queue, to)
			}
		}
	}
	share, distinct := poly.IntCoef(1).Div(poly.IntCoef(int64(len(queue)))), map[int]*table{}
	places := map[[2]int]int{}
	for _, x := range queue {
		block := b.Source + x/m.side
		if distinct[block] == nil {
			distinct[block] = &table{}
		}
		t := distinct[block]
		k := t.findSigned(roots[x]).index()
		if k < 0 {
			k, places[[2]int{block, len(t.polys)}] = len(t.polys), len(images)
			t.add(roots[x])
			images = append(images, Image{Block: block, Root: roots[x]})
		}
		image := &images[places[[2]int{block, k}]]
		image.Share = image.Share.Add(share)
	}
	return images
}
