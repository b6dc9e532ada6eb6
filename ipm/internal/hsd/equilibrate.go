package hsd

import (
	"math"

	"github.com/gosos-lab/gosos/internal/balance"
	"github.com/gosos-lab/gosos/internal/standard/conic"
)

// A scaling relates a problem to its source. With D = diag(row), E = diag(column),
// the problem has the data DAE, Db/unitB and Ec/unitC. All are powers of two, so
// scaling rounds nothing.
type scaling struct {
	row, column  []float64
	unitB, unitC float64
	// congruence holds, for each PSD part, the d with column = dᵢdⱼ at entry (i, j).
	congruence [][]float64
}

// largestExponent keeps products of scale factors finite.
const largestExponent = 200

func powerOfTwo(exponent float64) float64 {
	return math.Ldexp(1, int(max(-largestExponent, min(largestExponent, math.Round(exponent)))))
}

// equilibrate scales the data in place.
func (l *problem) equilibrate() {
	first, second, factors := l.columnFactors()
	b := l.newBalancer(first, second, factors)
	b.Balance()

	l.row, l.column = make([]float64, len(l.b)), make([]float64, len(l.c))
	for j := range l.column {
		l.column[j] = powerOfTwo(2 * b.Exponents[first[j]])
	}
	l.congruence = make([][]float64, len(l.parts))
	for k, p := range l.parts {
		if p.Kind != conic.PSD {
			continue
		}
		d := make([]float64, p.Side())
		for i := range d {
			d[i] = powerOfTwo(b.Exponents[int(first[p.from])+i])
		}
		for j, e := range p.entries {
			l.column[p.from+j] = d[e.Row] * d[e.Col]
		}
		l.congruence[k] = d
	}
	for j, scale := range l.column {
		l.c[j] *= scale
	}
	for i := range l.row {
		cols, values := l.a.Row(i)
		for k, j := range cols {
			values[k] *= l.column[j]
		}
		l.row[i] = 1 / normalise(values)
		l.b[i] *= l.row[i]
	}
	l.unitB, l.unitC = normalise(l.b), normalise(l.c)
	// Data that are all zero have no unit of their own. A small one keeps the errors of
	// the source from being larger than those here.
	if conic.MaxNorm(l.c) == 0 {
		l.unitC = min(smallest(l.column), 1/l.unitB)
	} else if conic.MaxNorm(l.b) == 0 {
		l.unitB = min(smallest(l.row), 1/l.unitC)
	}
}

// smallest gives the least of 1 and the entries of v.
func smallest(v []float64) float64 {
	least := 1.0
	for _, x := range v {
		least = min(least, x)
	}
	return least
}

// normalise divides v by the power of two nearest to its norm, which it returns.
func normalise(v []float64) float64 {
	norm := conic.MaxNorm(v)
	if norm == 0 {
		return 1
	}
	unit := powerOfTwo(math.Log2(norm))
	setScaled(v, 1/unit, v)
	return unit
}

// columnFactors gives the two factors of each column, and how many there are with those
// of the rows. Only an automorphism of a cone may scale its columns. So a PSD cone
// has a factor for each row of its matrix, an orthant one for each entry, and any other
// cone just one.
func (l *problem) columnFactors() (first, second []int32, factors int32) {
	first, second = make([]int32, len(l.c)), make([]int32, len(l.c))
	factors = int32(len(l.b))
	for j := range l.free + l.orthant {
		first[j], second[j] = factors, factors
		factors++
	}
	for _, p := range l.parts {
		for j := p.from; j < p.to; j++ {
			first[j], second[j] = factors, factors
		}
		for j, e := range p.entries {
			first[p.from+j] += e.Row
			second[p.from+j] += e.Col
		}
		if p.Kind == conic.PSD {
			factors += int32(p.Side())
		} else {
			factors++
		}
	}
	return first, second, factors
}

// newBalancer treats b as one more column of A, and c as one more row.
func (l *problem) newBalancer(first, second []int32, factors int32) *balance.Balancer {
	b := &balance.Balancer{Exponents: make([]float64, factors+2), Rows: len(l.b), Matrix: make([]balance.Term, 0, len(l.a.Value))}
	b.Data = make([]balance.Term, 0, len(l.b)+len(l.c))
	for i, value := range l.b {
		cols, values := l.a.Row(i)
		for k, j := range cols {
			b.Matrix = append(b.Matrix, balance.NewTerm(int32(i), first[j], second[j], values[k], 0))
		}
		if value != 0 {
			b.Data = append(b.Data, balance.NewTerm(int32(i), factors, factors, value, 0))
		}
	}
	for j, value := range l.c {
		if value != 0 {
			b.Data = append(b.Data, balance.NewTerm(factors+1, first[j], second[j], value, 0))
		}
	}
	return b
}
