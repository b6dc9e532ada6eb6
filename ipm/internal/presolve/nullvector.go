package presolve

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/internal/standard/conic"
)

// nullVectorFace finds a row that says aᵀXa = 0, so that Xa = 0. Then X = VWVᵀ for a
// smaller W, where the columns of V are a basis of the vectors orthogonal to a.
func nullVectorFace(_ context.Context, p *conic.Problem) *step {
	var blocks []block
	for at, c := range cones(p) {
		if c.Kind == conic.PSD {
			blocks = append(blocks, block{at, c.Side()})
		}
	}
	for i, b := range p.B {
		cols, values := p.A.Row(i)
		if b != 0 || len(cols) == 0 {
			continue
		}
		next, _ := slices.BinarySearchFunc(blocks, int(cols[0])+1, func(b block, col int) int { return b.at - col })
		if next == 0 {
			continue
		}
		if a, weight := blocks[next-1].asDyad(cols, values); a != nil {
			if s := newFace(blocks[next-1], a, weight).step(p, i); s != nil {
				return s
			}
		}
	}
	return nil
}

// A block is a PSD cone and its first column.
type block struct{ at, side int }

func (b block) column(i, j int) int { return b.at + conic.TriangleIndex(min(i, j), max(i, j)) }

func (b block) holds(col int) bool { return b.at <= col && col < b.column(0, b.side) }

// A face holds the matrices of a block with Xa = 0.
//
// The indices at which a is not zero form a binary tree, with the larger entries nearer its root k.
// V has the column eᵢ - (aᵢ/aₚ)eₚ for an index i with the parent p, and eᵢ for one outside the tree. No row
// of V has more than three entries, so sparse data stay sparse. W is numbered as X is, but lacks k.
type face struct {
	block
	k      int
	edges  []edge            // those nearer the root first
	rows   [][]dense.Element // of V
	weight float64           // the row's entry (k, k), its largest on the diagonal
}

// An edge is the entry of V in the row of a parent and the column of its child.
type edge struct {
	parent, child int
	weight        float64
}

func newFace(b block, a []dense.Element, weight float64) *face {
	slices.SortStableFunc(a, func(p, q dense.Element) int { return cmp.Compare(math.Abs(q.Value), math.Abs(p.Value)) })
	f := &face{block: b, k: int(a[0].Index), rows: make([][]dense.Element, b.side), weight: weight}
	for i := range f.rows {
		if i != f.k {
			f.rows[i] = []dense.Element{{Value: 1, Index: int32(i)}}
		}
	}
	for n, child := range a[1:] {
		parent := a[n/2]
		e := edge{int(parent.Index), int(child.Index), -child.Value / parent.Value}
		f.edges, f.rows[e.parent] = append(f.edges, e), append(f.rows[e.parent], dense.Element{Value: e.weight, Index: child.Index})
	}
	return f
}

// asDyad writes the matrix of a row as weight·aaᵀ, where a has several entries and the largest is 1.
// If it cannot, a is nil.
func (b block) asDyad(cols []int32, values []float64) (a []dense.Element, weight float64) {
	_, count := conic.TriangleEntry(len(cols))
	if count < 2 || conic.TriangleIndex(0, count) != len(cols) || !b.holds(int(cols[0])) || !b.holds(int(cols[len(cols)-1])) {
		return nil, 0
	}
	// The entries must be a full triangle on the indices of its diagonal.
	value := func(i, j int) float64 { return values[conic.TriangleIndex(min(i, j), max(i, j))] }
	indices, k := make([]int, count), 0
	for j := range count {
		_, indices[j] = conic.TriangleEntry(int(cols[conic.TriangleIndex(j, j)]) - b.at)
		for i := range j + 1 {
			if int(cols[conic.TriangleIndex(i, j)]) != b.column(indices[i], indices[j]) {
				return nil, 0
			}
		}
		if math.Abs(value(j, j)) > math.Abs(value(k, k)) {
			k = j
		}
	}
	entry := func(i, j int) float64 { return value(i, j) / value(k, k) / doubling(i, j) }
	for j := range count {
		for i := range j + 1 {
			if want := entry(i, k) * entry(j, k); !(math.Abs(entry(i, j)-want) <= roundoff/10*math.Abs(want)) {
				return nil, 0
			}
		}
	}
	a = make([]dense.Element, count)
	for j, index := range indices {
		a[j] = dense.Element{Value: entry(j, k), Index: int32(index)}
	}
	return a, value(k, k)
}

// doubling is the factor on the entry (i, j) in a row of A, in c and in s.
func doubling(i, j int) float64 {
	if i == j {
		return 1
	}
	return 2
}

// expand calls term for each term of a column of the block, as a sum of entries of W.
func (f *face) expand(col int, term func(col int, weight float64)) {
	i, j := conic.TriangleEntry(col - f.at)
	for _, u := range f.rows[i] {
		for _, v := range f.rows[j] {
			term(f.column(int(u.Index), int(v.Index)), u.Value*v.Value)
		}
	}
}

// appendDyad appends the row of the matrix weight·uuᵀ for u = Vᵀa. Expanded term by term, it would
// be a dyad only up to the cancellation in u, and a second null vector would be missed.
func (f *face) appendDyad(out *conic.Matrix, a []dense.Element, weight float64) {
	sums := make([]sum, f.side)
	for _, e := range a {
		for _, v := range f.rows[e.Index] {
			sums[v.Index].add(e.Value * v.Value)
		}
	}
	var u []dense.Element
	for j, total := range sums {
		if value := total.value(roundoff); value != 0 {
			u = append(u, dense.Element{Value: value, Index: int32(j)})
			for _, e := range u {
				out.Append(f.column(int(e.Index), j), doubling(int(e.Index), j)*weight*e.Value*value)
			}
		}
	}
}

// substitute gives A with X expanded, and with the given row emptied. It
// fails if that would more than double the entries.
func (f *face) substitute(a *conic.Matrix, emptied int) (conic.Matrix, bool) {
	out := conic.NewMatrix(a.Cols)
	out.Index, out.Value = make([]int32, 0, len(a.Index)), make([]float64, 0, len(a.Index))
	var terms []entry
	for r := range a.Rows() {
		cols, values := a.Row(r)
		if r == emptied {
			cols = nil
		} else if dyad, weight := f.asDyad(cols, values); dyad != nil {
			f.appendDyad(&out, dyad, weight)
			cols = nil
		}
		terms = terms[:0]
		for n := range cols {
			if f.holds(int(cols[n])) {
				f.expand(int(cols[n]), func(col int, weight float64) { terms = append(terms, entry{int32(col), values[n] * weight}) })
			} else {
				terms = append(terms, entry{cols[n], values[n]})
			}
		}
		slices.SortStableFunc(terms, byColumn)
		for n := 0; n < len(terms); {
			col, total := terms[n].col, sum{}
			for ; n < len(terms) && terms[n].col == col; n++ {
				total.add(terms[n].value)
			}
			if v := total.value(roundoff); v != 0 {
				out.Append(int(col), v)
			}
		}
		if out.EndRow(); len(out.Index) > 2*len(a.Index) {
			return out, false
		}
	}
	return out, true
}

func (f *face) step(p *conic.Problem, row int) *step {
	a, ok := f.substitute(&p.A, row)
	if !ok {
		return nil
	}
	c, sizes := slices.Clone(p.C), make([]sum, conic.PSDCone(f.side).Dim)
	for j, value := range p.C[f.at:][:len(sizes)] {
		if value != 0 {
			f.expand(f.at+j, func(col int, weight float64) { sizes[col-f.at].add(value * weight) })
		}
	}
	for j, total := range sizes {
		c[f.at+j] = total.value(roundoff)
	}
	dropped, marked := make([]bool, len(p.B)), make([]bool, len(p.C))
	dropped[row], marked[f.column(f.k, f.k)] = true, true
	s := selectRows(&conic.Problem{A: a, B: p.B, C: c, Offset: p.Offset}, dropped)
	for at, cone := range cones(p) {
		if at == f.at {
			s.addMinor(at, unmarked(at, f.side, marked))
		} else {
			s.addCone(at, cone, nil)
		}
	}
	return s.step(p.B, c, 0, func(sol *conic.Solution) { f.complete(p, row, sol) }).toFace()
}

// addRow adds a multiple of one row of a symmetric matrix to another, and likewise for the columns.
// The entries off the diagonal are kept multiplied by factor.
func (f *face) addRow(m []float64, factor float64, to, from int, weight float64) {
	shared, diagonal := f.column(to, from), m[f.column(from, from)]
	m[f.column(to, to)] += weight * (2*m[shared]/factor + weight*diagonal)
	m[shared] += factor * weight * diagonal
	for j := range f.side {
		if j != to && j != from {
			m[f.column(to, j)] += weight * m[f.column(from, j)]
		}
	}
}

// complete turns W into X, and the reduced S into one that has it as VᵀSV. It then adds to S the
// multiple of aaᵀ that makes it semidefinite.
func (f *face) complete(p *conic.Problem, row int, sol *conic.Solution) {
	for _, e := range f.edges {
		f.addRow(sol.X, 1, e.parent, e.child, e.weight)
	}
	// S is c - Aᵀy, plus the residual of the reduced problem in the original basis.
	all := slack(p, sol)
	reduced := slices.Clone(all)
	for _, e := range slices.Backward(f.edges) {
		f.addRow(reduced, 2, e.child, e.parent, e.weight)
	}
	own := sol.S[f.at:f.column(0, f.side)]
	dense.Axpy(-1, reduced[f.at:][:len(own)], own)
	for j := range f.side {
		sol.S[f.column(f.k, j)] = 0
	}
	for _, e := range f.edges {
		f.addRow(sol.S, 2, e.child, e.parent, -e.weight)
	}
	dense.Axpy(1, all[f.at:][:len(own)], own)

	dyad := make([]float64, conic.PSDCone(f.side).Dim)
	cols, values := p.A.Row(row)
	for n, j := range cols {
		dyad[int(j)-f.at] = values[n] / f.weight
	}
	t := lift(serialTeam(), f.side, sol.S[f.at:][:len(dyad)], dyad, true)
	dense.Axpy(t, dyad, sol.S[f.at:])
	sol.Y[row] = -t / f.weight
}
