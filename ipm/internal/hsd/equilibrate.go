package hsd

import (
	"math"

	"github.com/gosos-lab/gosos/ipm/internal/conic"
)

// A scaling relates a layout to its source. With D = diag(row), E = diag(column),
// the layout has the data DAE, Db/unitB and Ec/unitC. All are powers of two, so
// scaling rounds nothing.
type scaling struct {
	row, column  []float64
	unitB, unitC float64
	// congruence holds, for each PSD part, the d with column = dᵢdⱼ at entry (i, j).
	congruence [][]float64
}

var (
	geometricPasses = int(Tune("geo", 6))
	ruizPasses      = int(Tune("ruiz", 6))
)

// A balancer finds the logarithms of the scale factors. Only automorphisms of a
// cone may scale its columns, so the logarithm for column j is the sum of two
// unknowns, knob[first[j]] + knob[second[j]]. They are the row's and the column's in
// a PSD cone; other cones have one unknown, and an orthant has one for each entry.
type balancer struct {
	a             *conic.Matrix
	logs          []float64 // log₂|A|
	first, second []int32
	row, knob     []float64
}

func (l *layout) equilibrate() {
	b, starts := newBalancer(l)
	for range geometricPasses {
		b.geometricPass()
	}
	for range ruizPasses {
		if b.ruizPass() < 0.25 {
			break
		}
	}
	b.round(l, starts)

	l.row, l.column = make([]float64, len(l.b)), make([]float64, len(l.c))
	for j := range l.column {
		l.column[j] = math.Ldexp(1, int(b.column(int32(j))))
		l.c[j] *= l.column[j]
	}
	for i := range l.row {
		l.row[i] = math.Ldexp(1, int(b.row[i]))
		l.b[i] *= l.row[i]
		cols, values := l.a.Row(i)
		for k, j := range cols {
			values[k] *= l.row[i] * l.column[j]
		}
	}
	l.unitB, l.unitC = normalise(l.b), normalise(l.c)
}

// normalise divides v by the power of two nearest to its norm, which it returns.
func normalise(v []float64) float64 {
	norm := conic.MaxNorm(v)
	if norm == 0 {
		return 1
	}
	unit := math.Ldexp(1, int(math.Round(math.Log2(norm))))
	for i := range v {
		v[i] /= unit
	}
	return unit
}

// newBalancer also gives the first knob of each part.
func newBalancer(l *layout) (*balancer, []int32) {
	b := &balancer{a: &l.a, logs: make([]float64, len(l.a.Value)), row: make([]float64, len(l.b))}
	for k, value := range l.a.Value {
		if value = math.Abs(value); value != 1 {
			b.logs[k] = math.Log2(value)
		}
	}
	b.first, b.second = make([]int32, len(l.c)), make([]int32, len(l.c))
	knobs := int32(l.free + l.orthant)
	for j := range knobs {
		b.first[j], b.second[j] = j, j
	}
	starts := make([]int32, len(l.parts))
	for k, p := range l.parts {
		starts[k] = knobs
		for j := p.from; j < p.to; j++ {
			b.first[j], b.second[j] = knobs, knobs
		}
		for j, e := range p.entries {
			b.first[p.from+j] += e.Row
			b.second[p.from+j] += e.Col
		}
		if p.Kind == conic.PSD {
			knobs += int32(p.Side())
		} else {
			knobs++
		}
	}
	b.knob = make([]float64, knobs)
	return b, starts
}

func (b *balancer) column(j int32) float64 { return b.knob[b.first[j]] + b.knob[b.second[j]] }

// geometricPass brings the geometric mean of each row, and then of each knob's
// entries, to 1.
func (b *balancer) geometricPass() {
	sum, count := make([]float64, len(b.knob)), make([]float64, len(b.knob))
	for i := range b.row {
		cols, logs := b.a.Index[b.a.Start[i]:b.a.Start[i+1]], b.logs[b.a.Start[i]:]
		total := 0.0
		for k, j := range cols {
			total += logs[k] + b.column(j)
		}
		b.row[i] = -total / float64(max(1, len(cols)))
		for k, j := range cols {
			size := logs[k] + b.row[i] + b.column(j)
			sum[b.first[j]] += size
			sum[b.second[j]] += size
			count[b.first[j]]++
			count[b.second[j]]++
		}
	}
	for k := range b.knob {
		b.knob[k] -= sum[k] / max(1, count[k]) / 2
	}
}

// ruizPass divides rows and columns by the square roots of their largest entries.
// It returns the largest change.
func (b *balancer) ruizPass() (change float64) {
	largest := make([]float64, len(b.knob))
	for k := range largest {
		largest[k] = math.Inf(-1)
	}
	adjust := func(log *float64, by float64) {
		if !math.IsInf(by, 0) {
			*log -= by
			change = max(change, math.Abs(by))
		}
	}
	for i := range b.row {
		cols, logs := b.a.Index[b.a.Start[i]:b.a.Start[i+1]], b.logs[b.a.Start[i]:]
		inRow := math.Inf(-1)
		for k, j := range cols {
			size := logs[k] + b.row[i] + b.column(j)
			inRow = max(inRow, size)
			largest[b.first[j]] = max(largest[b.first[j]], size)
			largest[b.second[j]] = max(largest[b.second[j]], size)
		}
		adjust(&b.row[i], inRow/2)
	}
	for k := range b.knob {
		adjust(&b.knob[k], largest[k]/4)
	}
	return change
}

// round makes every factor a power of two, and records those of the PSD cones.
func (b *balancer) round(l *layout, starts []int32) {
	for i := range b.row {
		b.row[i] = math.Round(b.row[i])
	}
	for k := range b.knob {
		b.knob[k] = math.Round(2*b.knob[k]) / 2
	}
	l.congruence = make([][]float64, len(l.parts))
	for k, p := range l.parts {
		if p.Kind != conic.PSD {
			continue
		}
		l.congruence[k] = make([]float64, p.Side())
		for i := range l.congruence[k] {
			knob := &b.knob[int(starts[k])+i]
			*knob = math.Trunc(*knob)
			l.congruence[k][i] = math.Ldexp(1, int(*knob))
		}
	}
}
