package simplex

import (
	"cmp"
	"math"
	"slices"
)

// An entry is one nonzero of a sparse vector.
type entry struct {
	index int32
	value float64
}

// An eta is the identity matrix with one column replaced: pivot on the diagonal
// in the given row, and entries[start:end] off it.
type eta struct {
	row        int32
	start, end int32
	pivot      float64
}

// A factor holds a basis B as a product of etas: the columns of L, those of U in
// reverse, and one more for each exchange since.
type factor struct {
	etas    []eta
	entries []entry
	fresh   int // the number of etas of L and U

	upper    []eta
	count    []int32 // of each column: its entries in rows that have no pivot yet
	rowCount []int32
	pattern  []int32
	order    []int32
	work     []float64
}

// negligible is the size below which an entry is taken for rounding error.
const negligible = 1e-14

func (f *factor) updates() int { return len(f.etas) - f.fresh }

// solve overwrites w with B⁻¹w.
func (f *factor) solve(w []float64) {
	for _, e := range f.etas {
		x := w[e.row]
		if math.Abs(x) < negligible {
			w[e.row] = 0
			continue
		}
		x /= e.pivot
		w[e.row] = x
		for _, a := range f.entries[e.start:e.end] {
			w[a.index] -= a.value * x
		}
	}
}

// solveTransposed overwrites w with B⁻ᵀw.
func (f *factor) solveTransposed(w []float64) {
	for k := len(f.etas) - 1; k >= 0; k-- {
		e := f.etas[k]
		x := w[e.row]
		for _, a := range f.entries[e.start:e.end] {
			x -= a.value * w[a.index]
		}
		if w[e.row] = 0; math.Abs(x) >= negligible {
			w[e.row] = x / e.pivot
		}
	}
}

// exchange replaces column r of B with a, given w = B⁻¹a.
func (f *factor) exchange(r int, w []float64) {
	start := len(f.entries)
	for i, x := range w {
		if i != r && math.Abs(x) >= negligible {
			f.entries = append(f.entries, entry{int32(i), x})
		}
	}
	f.etas = append(f.etas, eta{int32(r), int32(start), int32(len(f.entries)), w[r]})
}

// factorize factors the basis that state describes, and places each basic variable
// at its pivot row in head. A dependent column makes way for a logical one.
func (lp *LP) factorize() {
	f := &lp.factor
	f.etas, f.entries, f.upper = f.etas[:0], f.entries[:0], f.upper[:0]
	for i := range lp.head {
		if lp.head[i] = -1; lp.state[lp.n+i] == basic {
			lp.head[i] = int32(lp.n + i)
		}
	}
	for _, j := range lp.pivotSingletons() {
		if !lp.eliminate(j) {
			lp.state[j], lp.priced = atLower, false
		}
	}
	for i, j := range lp.head {
		if j < 0 {
			lp.head[i], lp.state[lp.n+i], lp.priced = int32(lp.n+i), basic, false
		}
	}
	slices.Reverse(f.upper)
	f.etas = append(f.etas, f.upper...)
	f.fresh = len(f.etas)
}

// pivotSingletons pivots on columns with one entry in the rows that are left,
// which causes no fill. It gives the other basic columns, shortest first.
func (lp *LP) pivotSingletons() []int32 {
	f := &lp.factor
	clear(f.rowCount)
	f.order = f.order[:0]
	for j, s := range lp.state[:lp.n] {
		if s != basic {
			continue
		}
		f.order = append(f.order, int32(j))
		for _, a := range lp.columns[j] {
			f.rowCount[a.index]++
		}
	}
	for before := -1; before != len(f.order); {
		before = len(f.order)
		f.order = slices.DeleteFunc(f.order, func(j int32) bool {
			f.count[j] = 0
			for _, a := range lp.columns[j] {
				if lp.head[a.index] < 0 {
					f.count[j]++
				}
			}
			return f.count[j] == 1 && lp.eliminate(j)
		})
	}
	slices.SortStableFunc(f.order, func(a, b int32) int { return cmp.Compare(f.count[a], f.count[b]) })
	return f.order
}

// eliminate adds column j to L and U, or reports false if it has no usable pivot.
func (lp *LP) eliminate(j int32) bool {
	f := &lp.factor
	f.scatter(lp.columns[j])
	defer func() {
		for _, i := range f.pattern {
			f.work[i] = 0
		}
	}()
	r := lp.pivotRow()
	if r < 0 {
		return false
	}
	pivot := f.work[r]
	part := func(pivoted bool, scale float64) (start, end int32) {
		start = int32(len(f.entries))
		for _, i := range f.pattern {
			if x := f.work[i]; i != r && lp.head[i] >= 0 == pivoted && math.Abs(x) >= negligible {
				f.entries = append(f.entries, entry{i, x * scale})
			}
		}
		return start, int32(len(f.entries))
	}
	start, end := part(true, 1)
	f.upper = append(f.upper, eta{r, start, end, pivot})
	if start, end = part(false, 1/pivot); end > start {
		f.etas = append(f.etas, eta{r, start, end, 1})
	}
	for _, a := range lp.columns[j] {
		f.rowCount[a.index]--
	}
	lp.head[r] = j
	return true
}

// scatter puts L⁻¹a in work, and the rows that it touches in pattern.
func (f *factor) scatter(a []entry) {
	const touched = 1e-300 // in place of an exact zero, so that no row is listed twice
	w := f.work
	f.pattern = f.pattern[:0]
	for _, e := range a {
		w[e.index] = e.value
		f.pattern = append(f.pattern, e.index)
	}
	for _, e := range f.etas {
		x := w[e.row]
		if math.Abs(x) < negligible {
			continue
		}
		for _, l := range f.entries[e.start:e.end] {
			if w[l.index] == 0 {
				f.pattern = append(f.pattern, l.index)
			}
			w[l.index] = cmp.Or(w[l.index]-l.value*x, touched)
		}
	}
}

// pivotRow picks the sparsest row among those whose entry is large enough.
func (lp *LP) pivotRow() int32 {
	const threshold, singular = 0.1, 1e-10
	f := &lp.factor
	largest := 0.0
	for _, i := range f.pattern {
		if lp.head[i] < 0 {
			largest = max(largest, math.Abs(f.work[i]))
		}
	}
	best := int32(-1)
	for _, i := range f.pattern {
		if lp.head[i] < 0 && math.Abs(f.work[i]) >= max(threshold*largest, singular) && (best < 0 || f.rowCount[i] < f.rowCount[best]) {
			best = i
		}
	}
	return best
}
