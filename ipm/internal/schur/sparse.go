package schur

import (
	"context"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/internal/sparse"
)

const (
	// denseOrder is the order up to which a system is always stored densely.
	denseOrder = 100
	// denseFill is the share of M's triangle beyond which no ordering can help.
	denseFill = 0.3
	// denseWork is the share of the dense flops beyond which the dense factor wins.
	denseWork = 0.4
)

// sparseStorage factors the system as a sparse quasi-definite matrix. A cone's column
// that is so long that it would fill M is kept out of it, as one more unknown:
//
//	[ M - σbbᵀ  b ]
//	[ bᵀ       -σ ],    σ = ±1.
type sparseStorage struct {
	*System
	kept        []int // the columns that are unknowns: the free ones, then the long ones
	cones, free [][]crossing
	// The pattern is the lower triangle by rows, each ending with its diagonal.
	pattern  sparse.Pattern
	symbolic *sparse.Symbolic
	values   []float64
	numeric  *sparse.Factor
	extended []float64 // a right-hand side, with room for the kept columns
}

// planSparse gives a sparse storage, or nil if a dense one is cheaper.
func planSparse(ctx context.Context, s *System) (*sparseStorage, error) {
	order := float64(s.rows + s.columns.free)
	budget := denseFill * order * order / 2
	tooLarge := func(b block) bool { return math.Pow(float64(len(b.rows)), 2)/2 > budget }
	if order <= denseOrder || slices.ContainsFunc(s.blocks, tooLarge) {
		return nil, nil
	}
	p := &sparseStorage{System: s}
	p.chooseKept()
	if !p.findPattern(ctx, budget) {
		return nil, ctx.Err()
	}
	// A free column has no pivot until its rows are eliminated.
	stage := make([]int8, p.pattern.N)
	for j := range s.columns.free {
		stage[s.rows+j] = 1
	}
	var err error
	if p.symbolic, err = sparse.Analyze(ctx, p.pattern, sparse.Options{Stage: stage}); err != nil {
		return nil, err
	}
	if float64(p.symbolic.Flops()) > denseWork*order*order*order/3 {
		return nil, nil
	}
	return p, nil
}

// chooseKept takes a column to be long if it is far longer than the average.
func (p *sparseStorage) chooseKept() {
	c := p.columns
	limit := max(40, 10*len(c.b.Index)/max(1, c.count()))
	for j := range c.count() {
		if j < c.free || c.length(j) > limit {
			p.kept = append(p.kept, j)
		}
		if j < c.free && c.length(j) <= limit {
			p.augmented = append(p.augmented, j)
		}
	}
	p.cones = c.crossings(func(j int) bool { return j >= c.free && c.length(j) <= limit })
	p.free = c.crossings(func(j int) bool { return j < c.free && c.length(j) <= limit })
}

// findPattern gives up if there are more entries than the budget.
func (p *sparseStorage) findPattern(ctx context.Context, budget float64) bool {
	start, index := []int{0}, []int32(nil)
	seen := make([]int32, p.rows) // the last row, counting from 1, to meet each column
	for i := range int32(p.rows) {
		add := func(rows []int32) {
			for _, j := range rows {
				if seen[j] != i+1 {
					seen[j], index = i+1, append(index, j)
				}
			}
		}
		for _, t := range p.touches[i] {
			add(p.blocks[t.block].rows[:t.local])
		}
		for _, crossings := range [2][]crossing{p.cones[i], p.free[i]} {
			for _, x := range crossings {
				add(p.columns.b.Index[p.columns.b.Start[x.column]:x.at])
			}
		}
		index = append(index, i)
		start = append(start, len(index))
		if float64(len(index)) > budget || ctx.Err() != nil {
			return false
		}
	}
	for k, j := range p.kept {
		rows, _ := p.columns.b.Row(j)
		index = append(append(index, rows...), int32(p.rows+k))
		start = append(start, len(index))
	}
	p.pattern = sparse.Pattern{N: len(start) - 1, Start: start, Index: index}
	return true
}

func (p *sparseStorage) plan() ([]float64, float64) {
	signs := slices.Repeat([]float64{1}, p.pattern.N)
	for k, j := range p.kept {
		signs[p.rows+k] = -p.columns.signs[j]
	}
	return signs, float64(p.symbolic.Bytes()) + 8*float64(len(p.pattern.Index))
}

func (p *sparseStorage) costs() (factor, solve float64) {
	n, nonzeros := float64(p.pattern.N), float64(p.symbolic.Nonzeros())
	return float64(p.symbolic.Flops())/40 + 5*nonzeros + 50*n, nonzeros + 20*n
}

func (p *sparseStorage) allocate() {
	p.values = make([]float64, len(p.pattern.Index))
	p.extended = make([]float64, p.pattern.N)
	p.numeric = p.symbolic.NewFactor()
	for k := range p.work {
		p.work[k].row = make([]float64, p.rows)
	}
}

// collect moves row i of the matrix out of a workspace.
func (p *sparseStorage) collect(i int, row []float64) {
	for at := p.pattern.Start[i]; at < p.pattern.Start[i+1]; at++ {
		j := p.pattern.Index[at]
		p.values[at] += row[j]
		row[j] = 0
	}
}

// collectBand moves the rows from:to of the matrix out of a transposed band.
func (p *sparseStorage) collectBand(from, to int, band dense.Matrix) {
	start, index := p.pattern.Start, p.pattern.Index
	for i := from; i < to; i++ {
		for at := start[i]; at < start[i+1]; at++ {
			p.values[at] = band.Data[int(index[at])*bandRows+i-from]
		}
	}
	for _, j := range index[start[from]:start[to]] {
		*(*[bandRows]float64)(band.Data[int(j)*bandRows:]) = [bandRows]float64{}
	}
}

func (p *sparseStorage) assembleCones() {
	clear(p.values)
	p.eachBand(func(t *dense.Team, w *workspace, from, to int) {
		if p.addBlocks(t, w, from, to) {
			p.collectBand(from, to, w.band)
		}
		for i := from; i < to; i++ {
			if len(p.cones[i]) > 0 {
				p.columns.addRow(p.cones[i], w.row)
				p.collect(i, w.row)
			}
			p.diagonal[i] = math.Abs(p.values[p.pattern.Start[i+1]-1])
		}
	})
	for _, j := range p.kept[p.columns.free:] {
		p.columns.addSquares(p.diagonal, j)
	}
}

func (p *sparseStorage) assembleFree() {
	if len(p.augmented) > 0 {
		p.eachBand(func(_ *dense.Team, w *workspace, from, to int) {
			for i := from; i < to; i++ {
				if len(p.free[i]) > 0 {
					p.columns.addRow(p.free[i], w.row)
					p.collect(i, w.row)
				}
			}
		})
	}
	for k, j := range p.kept {
		_, values := p.columns.b.Row(j)
		row := p.values[p.pattern.Start[p.rows+k]:]
		copy(row, values)
		if j >= p.columns.free {
			row[len(values)] = -p.columns.signs[j]
		}
	}
}

func (p *sparseStorage) factor(shifts []float64, pivots dense.Pivots) (int, bool) {
	return p.numeric.Factorize(p.team, p.values, shifts, pivots)
}

func (p *sparseStorage) solve(v []float64) {
	copy(p.extended, v)
	clear(p.extended[len(v):])
	p.numeric.Solve(p.extended)
	copy(v, p.extended)
}
