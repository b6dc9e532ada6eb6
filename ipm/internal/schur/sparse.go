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

// sparseStorage factors the system as a sparse quasi-definite matrix. Columns of
// B that are free, or so long that they would fill M, are kept out of it:
//
//	[ M   B ]
//	[ Bᵀ -Σ ].
//
// For a cone's column that is exact. A free column should have a zero there, and
// so acts as a cone's column of great weight; refinement removes the difference.
type sparseStorage struct {
	*System
	kept      []int
	crossings [][]crossing
	// The pattern is the lower triangle by rows, each ending with its diagonal.
	pattern  sparse.Pattern
	symbolic *sparse.Symbolic
	values   []float64
	numeric  *sparse.Factor
	extended [][]float64 // right-hand sides, with room for the kept columns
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
	var err error
	if p.symbolic, err = sparse.Analyze(ctx, p.pattern, sparse.Options{}); err != nil {
		return nil, err
	}
	if float64(p.symbolic.Flops()) > denseWork*order*order*order/3 {
		return nil, nil
	}
	return p, nil
}

// chooseKept keeps the free columns, and those far longer than the average.
func (p *sparseStorage) chooseKept() {
	c := p.columns
	limit := max(40, 10*len(c.b.Index)/max(1, c.count()))
	keep := make([]bool, c.count())
	for j := range keep {
		keep[j] = j < c.free || c.length(j) > limit
		if keep[j] {
			p.kept = append(p.kept, j)
		}
	}
	p.crossings = c.crossings(func(j int) bool { return !keep[j] })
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
		for _, x := range p.crossings[i] {
			add(p.columns.b.Index[p.columns.b.Start[x.column]:x.at])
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
	p.numeric = p.symbolic.NewFactor()
	for k := range p.work {
		p.work[k].row = make([]float64, p.rows)
	}
}

func (p *sparseStorage) assemble() {
	start := p.pattern.Start
	p.eachRow(func(t *dense.Team, w *workspace, i int) {
		p.addBlocks(t, w, i, w.row)
		p.columns.addRow(p.crossings[i], w.row)
		p.diagonal[i] = math.Abs(w.row[i])
		for at := start[i]; at < start[i+1]; at++ {
			j := p.pattern.Index[at]
			p.values[at], w.row[j] = w.row[j], 0
		}
	})
	for _, j := range p.kept[p.columns.free:] {
		p.columns.addSquares(p.diagonal, j)
	}
	p.weighFree()
	for k, j := range p.kept {
		i := p.rows + k
		_, values := p.columns.b.Row(j)
		copy(p.values[start[i]:], values)
		p.values[start[i+1]-1], p.diagonal[i] = p.pivots.Signs[i], 1
	}
}

func (p *sparseStorage) weighFree() {
	largest := 1.0
	for _, m := range p.diagonal[:p.rows] {
		largest = max(largest, m)
	}
	for j := range p.weights {
		p.weights[j] = math.Sqrt(FreeWeight * largest)
		p.columns.setScaled(j, p.weights[j])
		p.columns.addSquares(p.diagonal, j)
	}
}

func (p *sparseStorage) factor(shifts []float64, pivots dense.Pivots) (int, bool) {
	return p.numeric.Factorize(p.team, p.values, shifts, pivots)
}

func (p *sparseStorage) solve(vs [][]float64) {
	for len(p.extended) < len(vs) {
		p.extended = append(p.extended, make([]float64, p.pattern.N))
	}
	for k, v := range vs {
		copy(p.extended[k], v)
		clear(p.extended[k][len(v):])
	}
	p.numeric.Solve(p.extended[:len(vs)]...)
	for k, v := range vs {
		copy(v, p.extended[k])
	}
}
