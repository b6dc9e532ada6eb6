package sparse

import (
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
)

// Factor holds the factor of one matrix at a time. One goroutine uses it at a time.
type Factor struct {
	layout
	l []float64

	values              []float64 // of A, during Factorize
	shift               []float64 // this and the next three are in the order of L
	signs, floor, boost []float64
	workers             []worker
	subtree             func(w *dense.Team, i int) // factorSubtree, bound once

	permuted, gathered []float64 // work of Solve
}

// worker is the state of one thread.
type worker struct {
	local    []int32 // the place of each row in the current panel
	columns  [maxWidth]int32
	buffer   []float64
	replaced int
	failed   bool
}

// NewFactor allocates a factor.
func (s *Symbolic) NewFactor() *Factor {
	f := &Factor{layout: newLayout(s), gathered: make([]float64, s.pattern.N)}
	f.l = make([]float64, f.offset[len(s.supernodes)])
	f.subtree = f.factorSubtree
	return f
}

// Factorize factors A + diag(shift), where values matches the Index of the
// pattern and shift may be nil. It returns the number of pivots that were
// replaced, and false if it broke down or was cancelled. Only the first call
// allocates.
func (f *Factor) Factorize(t *dense.Team, values, shift []float64, pivots dense.Pivots) (replaced int, ok bool) {
	f.values = values
	f.shift, f.signs = f.permute(f.shift, shift), f.permute(f.signs, pivots.Signs)
	f.floor, f.boost = f.permute(f.floor, pivots.Floor), f.permute(f.boost, pivots.Boost)
	for len(f.workers) < t.ID()+t.Size() {
		f.workers = append(f.workers, worker{local: make([]int32, f.pattern.N)})
	}
	for i := range f.workers {
		f.workers[i].replaced, f.workers[i].failed = 0, false
	}
	t.For(len(f.subtrees), f.subtree)
	for _, k := range f.trunk {
		f.factorPanel(t, k)
	}
	ok = t.Err() == nil
	for i := range f.workers {
		replaced, ok = replaced+f.workers[i].replaced, ok && !f.workers[i].failed
	}
	return replaced, ok
}

// permute returns v in the order of L, reusing dst. Nil stays nil.
func (f *Factor) permute(dst, v []float64) []float64 {
	if v == nil {
		return nil
	}
	dst = slices.Grow(dst[:0], len(f.order))
	for _, i := range f.order {
		dst = append(dst, v[i])
	}
	return dst
}

// of returns the part of v, which may be nil, for the columns of the supernode.
func (s supernode) of(v []float64) []float64 {
	if v == nil {
		return nil
	}
	return v[s.first : s.first+s.width]
}

func (f *Factor) panel(k int32) dense.Matrix {
	node := f.supernodes[k]
	return dense.Wrap(int(node.height), int(node.width), f.l[f.offset[k]:])
}

func (f *Factor) factorSubtree(t *dense.Team, i int) {
	for k := f.subtrees[i].first; k <= f.subtrees[i].last; k++ {
		f.factorPanel(t, k)
	}
}

// factorPanel is one step of the left-looking algorithm: load the columns of A,
// subtract the updates of the panels before in a fixed order, and factor.
func (f *Factor) factorPanel(t *dense.Team, k int32) {
	w := &f.workers[t.ID()]
	if w.failed || t.Err() != nil {
		return
	}
	node, panel := f.supernodes[k], f.panel(k)
	clear(panel.Data)
	for _, e := range f.entries.at(int(k)) {
		panel.Data[e.to] += f.values[e.from]
	}
	for j, shift := range node.of(f.shift) {
		panel.Data[j*(panel.Stride+1)] += shift
	}
	for i, row := range f.rows.at(int(k)) {
		w.local[row] = int32(i)
	}
	for _, u := range f.updates.at(int(k)) {
		if f.subtract(t, w, u, &panel); t.Err() != nil {
			return
		}
	}
	replaced, ok := t.LDL(panel, dense.Pivots{Signs: node.of(f.signs), Floor: node.of(f.floor), Boost: node.of(f.boost)})
	w.replaced, w.failed = w.replaced+replaced, !ok
}

// subtract takes ASBᵀ from the target, where A is the source panel from row lo
// down and B is its rows [lo, hi).
func (f *Factor) subtract(t *dense.Team, w *worker, u update, target *dense.Matrix) {
	const scalarWork = 96 // multiply-adds that cost less than a call of the kernels
	source, signs := f.panel(u.source), f.supernodes[u.source].of(f.signs)
	rows := f.rows.at(int(u.source))[u.lo:]
	m, n, depth := len(rows), int(u.hi-u.lo), source.Cols
	a := dense.Wrap(m, depth, source.Data[int(u.lo)*depth:])
	columns := w.columns[:n]
	for j := range columns {
		columns[j] = w.local[rows[j]]
	}
	if depth == 1 || m*n*depth <= scalarWork {
		w.subtractScalar(target, &a, signs, rows, columns)
		return
	}
	b, top := a.View(0, 0, n, depth), int(columns[0])
	if int(w.local[rows[m-1]]) == top+m-1 {
		t.SignedUpdate(a, signs, b, 1, target.View(top, top, m, n))
		return
	}
	w.buffer = slices.Grow(w.buffer[:0], m*n)
	product := dense.Wrap(m, n, w.buffer)
	t.SignedUpdate(a, signs, b, 0, product)
	contiguous := int(columns[n-1]) == top+n-1
	for i, row := range rows {
		from, to := product.Row(i)[:min(i+1, n)], target.Row(int(w.local[row]))
		if contiguous {
			dense.Axpy(1, from, to[top:])
			continue
		}
		for j, v := range from {
			to[columns[j]] += v
		}
	}
}

func (w *worker) subtractScalar(target, a *dense.Matrix, signs []float64, rows, columns []int32) {
	for p := range a.Cols {
		sign := 1.0
		if signs != nil {
			sign = signs[p]
		}
		for i, row := range rows {
			to, weight := target.Data[int(w.local[row])*target.Stride:], sign*a.Data[i*a.Stride+p]
			for j, column := range columns[:min(i+1, len(columns))] {
				to[column] -= weight * a.Data[j*a.Stride+p]
			}
		}
	}
}
