package schur

import (
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
)

// panelColumns is the number of long columns that one rank-k update takes.
const panelColumns = 128

// denseStorage factors the system as a dense matrix, with the free columns last.
type denseStorage struct {
	*System
	matrix      dense.Matrix
	cones, free gram
	panel       dense.Matrix
}

// A gram is a set of columns of B whose outer products are added to the matrix:
// short ones entry by entry, long ones by the dense kernel.
type gram struct {
	short [][]crossing
	long  []int
}

func newDense(s *System) *denseStorage {
	s.augmented = make([]int, s.columns.free)
	for j := range s.augmented {
		s.augmented[j] = j
	}
	return &denseStorage{System: s}
}

func (d *denseStorage) plan() ([]float64, float64) {
	signs := slices.Repeat([]float64{1}, d.rows+d.columns.free)
	for i := d.rows; i < len(signs); i++ {
		signs[i] = -1
	}
	return signs, 8 * float64(len(signs)) * float64(len(signs))
}

func (d *denseStorage) costs() (factor, solve float64) {
	n := float64(d.rows + d.columns.free)
	return n*n*n/250 + n*n, n * n / 4
}

func (d *denseStorage) allocate() {
	n := d.rows + d.columns.free
	d.matrix = dense.New(n, n)
	d.cones, d.free = d.newGram(d.columns.free, d.columns.count()), d.newGram(0, d.columns.free)
	d.panel = dense.New(min(panelColumns, max(len(d.cones.long), len(d.free.long))), d.rows)
}

func (d *denseStorage) newGram(from, to int) gram {
	c := d.columns
	long := func(j int) bool { return c.signs[j] > 0 && c.length(j) > max(16, d.rows/6) }
	g := gram{short: c.crossings(func(j int) bool { return from <= j && j < to && !long(j) })}
	for j := from; j < to; j++ {
		if long(j) {
			g.long = append(g.long, j)
		}
	}
	return g
}

func (d *denseStorage) addLong(g gram) {
	for chunk := range slices.Chunk(g.long, panelColumns) {
		panel := d.panel.View(0, 0, len(chunk), d.rows)
		panel.Zero()
		for k, j := range chunk {
			rows, values := d.columns.b.Row(j)
			for p, i := range rows {
				panel.Set(k, int(i), values[p])
			}
		}
		d.team.Syrk(dense.Trans, 1, panel, 1, d.matrix.View(0, 0, d.rows, d.rows))
	}
}

func (d *denseStorage) assembleCones() {
	d.eachBand(func(t *dense.Team, w *workspace, from, to int) {
		if rows := d.matrix.View(from, 0, to-from, to); d.addBlocks(t, w, from, to) {
			rows.TransposeFrom(w.band.View(0, 0, to, to-from))
			clear(w.band.Data[:to*bandRows])
		} else {
			rows.Zero()
		}
		for i := from; i < to; i++ {
			d.columns.addRow(d.cones.short[i], d.matrix.Row(i))
		}
	})
	d.addLong(d.cones)
	if d.team.Err() != nil {
		return // reading the diagonal would bring in every page that was skipped
	}
	for i := range d.diagonal {
		d.diagonal[i] = math.Abs(d.matrix.At(i, i))
	}
}

func (d *denseStorage) assembleFree() {
	for j := range d.columns.free {
		row := d.matrix.Row(d.rows + j)[:d.rows+j+1]
		clear(row)
		rows, values := d.columns.b.Row(j)
		for p, i := range rows {
			row[i] = values[p]
		}
	}
	for i, crossings := range d.free.short {
		d.columns.addRow(crossings, d.matrix.Row(i))
	}
	d.addLong(d.free)
}

func (d *denseStorage) factor(shifts []float64, pivots dense.Pivots) (int, bool) {
	for i, shift := range shifts {
		d.matrix.Row(i)[i] += shift
	}
	return d.team.LDL(d.matrix, pivots)
}

func (d *denseStorage) solve(v []float64) { d.team.Solve(d.matrix, d.pivots.Signs, v) }
