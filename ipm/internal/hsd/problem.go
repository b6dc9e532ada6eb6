package hsd

import (
	"cmp"
	"slices"

	"github.com/gosos-lab/gosos/internal/standard/conic"
	"github.com/gosos-lab/gosos/ipm/internal/cone"
)

// A problem is its source as the iteration sees it. Free columns come first and then
// the nonnegative ones; PSD entries that no data touch are left out; rows are
// sorted by their number of PSD entries; and the data are equilibrated.
type problem struct {
	source *conic.Problem
	a      conic.Matrix
	b, c   []float64

	rows, columns []int32 // their places in the source
	free, orthant int
	parts         []part
	scaling
}

// A part is a cone that is neither free nor an orthant.
type part struct {
	conic.Cone
	source   int          // its first column in the source
	from, to int          // its columns here
	entries  []cone.Entry // of a PSD cone
}

func newProblem(p *conic.Problem) *problem {
	l := &problem{source: p}
	l.placeColumns()
	place := make([]int32, len(p.C))
	l.c = make([]float64, len(l.columns))
	for j, from := range l.columns {
		place[from], l.c[j] = int32(j), p.C[from]
	}
	l.sortRows(place)
	l.a, l.b = conic.NewMatrix(len(l.c)), make([]float64, len(p.B))
	l.a.Index, l.a.Value = make([]int32, 0, len(p.A.Index)), make([]float64, 0, len(p.A.Index))
	for i, from := range l.rows {
		cols, values := p.A.Row(int(from))
		for k, j := range cols {
			l.a.Append(int(place[j]), values[k])
		}
		l.a.EndRow()
		l.b[i] = p.B[from]
	}
	l.equilibrate()
	return l
}

func (l *problem) placeColumns() {
	p := l.source
	var orthant []int32
	at := 0
	for _, c := range p.Cones {
		switch {
		case c.Kind == conic.Free:
			l.columns = appendRange(l.columns, at, c.Dim)
		case c.Kind == conic.Nonnegative || c.Dim == 1:
			orthant = appendRange(orthant, at, c.Dim)
		default:
			l.parts = append(l.parts, part{Cone: c, source: at})
		}
		at += c.Dim
	}
	l.free, l.orthant = len(l.columns), len(orthant)
	l.columns = append(l.columns, orthant...)

	used := make([]bool, len(p.C))
	for _, j := range p.A.Index {
		used[j] = true
	}
	for k := range l.parts {
		part := &l.parts[k]
		part.from = len(l.columns)
		if part.Kind == conic.PSD {
			l.placeEntries(part, used)
		} else {
			l.columns = appendRange(l.columns, part.source, part.Dim)
		}
		part.to = len(l.columns)
	}
}

// placeEntries keeps the diagonal of a PSD cone and the entries that A or c uses.
func (l *problem) placeEntries(p *part, used []bool) {
	most := p.Side()
	for j := p.source; j < p.source+p.Dim; j++ {
		if used[j] || l.source.C[j] != 0 {
			most++
		}
	}
	p.entries, l.columns = make([]cone.Entry, 0, most), slices.Grow(l.columns, most)
	j := p.source
	for row := range int32(p.Side()) {
		for col := range row + 1 {
			if col == row || used[j] || l.source.C[j] != 0 {
				p.entries = append(p.entries, cone.Entry{Row: row, Col: col})
				l.columns = append(l.columns, int32(j))
			}
			j++
		}
	}
}

func appendRange(list []int32, first, n int) []int32 {
	for j := range n {
		list = append(list, int32(first+j))
	}
	return list
}

func (l *problem) sortRows(place []int32) {
	semidefinite := make([]bool, len(l.columns))
	for _, p := range l.parts {
		for j := p.from; j < p.to; j++ {
			semidefinite[j] = p.Kind == conic.PSD
		}
	}
	counts := make([]int, len(l.source.B))
	for i := range counts {
		cols, _ := l.source.A.Row(i)
		for _, j := range cols {
			if semidefinite[place[j]] {
				counts[i]++
			}
		}
	}
	l.rows = appendRange(nil, 0, len(counts))
	slices.SortFunc(l.rows, func(i, j int32) int { return cmp.Or(cmp.Compare(counts[i], counts[j]), cmp.Compare(i, j)) })
}

// cones gives the orthant, if there is one, and then the parts.
func (l *problem) cones() []cone.Cone {
	var cones []cone.Cone
	if l.orthant > 0 {
		cones = append(cones, cone.NewNonnegative(l.orthant))
	}
	for _, p := range l.parts {
		var c cone.Cone
		switch p.Kind {
		case conic.SecondOrder, conic.RotatedSecondOrder:
			c = cone.NewSecondOrder(p.Dim, p.Kind == conic.RotatedSecondOrder)
		case conic.Exponential, conic.DualExponential:
			c = cone.NewExponential(p.Kind == conic.DualExponential)
		case conic.Power, conic.DualPower:
			c = cone.NewPower(p.Alpha, p.Kind == conic.DualPower)
		default:
			c = cone.NewPSD(p.Side(), p.entries)
		}
		cones = append(cones, c)
	}
	return cones
}

// restore gives the point or the ray of the source that an iterate stands for. A
// ray is scaled to improve its objective by 1.
func (l *problem) restore(k *cone.Product, z *point, meaning conic.Meaning) *conic.Solution {
	out := l.source.NewSolution(meaning)
	primal, dual := l.unitB/z.tau, l.unitC/z.tau
	switch meaning {
	case conic.PrimalRay:
		primal, dual = -1/(l.unitC*dot(l.c, z.x)), 0
	case conic.DualRay:
		primal, dual = 0, 1/(l.unitB*dot(l.b, z.y))
	}
	for i, at := range l.rows {
		out.Y[at] = dual * l.row[i] * z.y[i]
	}
	for j, at := range l.columns {
		out.X[at], out.S[at] = primal*l.column[j]*z.x[j], dual*z.s[j]/l.column[j]
	}
	factors := k.Factors[len(k.Factors)-len(l.parts):]
	for i, p := range l.parts {
		if p.Kind != conic.PSD {
			continue
		}
		side, scale := p.Side(), l.congruence[i]
		matrix, x := factors[i].Primal(z.x).Matrix, out.X[p.source:]
		for row := range side {
			for col, value := range matrix[row*side : row*side+row+1] {
				x[col] = primal * scale[row] * scale[col] * value
			}
			x = x[row+1:]
		}
	}
	return out
}
