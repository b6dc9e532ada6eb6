package split

import (
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/balance"
	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/internal/standard/conic"
)

// freeWeight is how much more readily a free variable moves than one in a cone. The projection on
// the equations then all but eliminates it.
const freeWeight = 100

// scaled is a problem with the data DAE, Db/unitB and Ec/unitC, for D = diag(row) and E = diag(column).
// Its PSD blocks are those of package project.
type scaled struct {
	conic.Problem
	row, column  []float64
	unitB, unitC float64
	// homogeneous says that b or c is zero. Then the penalty changes nothing but the units of v.
	homogeneous bool
}

func newScaled(p *conic.Problem) *scaled {
	q := &scaled{Problem: *p, row: make([]float64, len(p.B)), column: balancedColumns(p)}
	q.A.Value, q.B, q.C, q.Offset = slices.Clone(p.A.Value), slices.Clone(p.B), slices.Clone(p.C), 0
	free := q.free()
	for i := range q.row {
		cols, values := q.A.Row(i)
		for k, j := range cols {
			values[k] *= q.column[j]
		}
		q.row[i] = 1 / normalise(values)
		q.B[i] *= q.row[i]
		for k, j := range cols {
			if free[j] {
				values[k] *= freeWeight
			}
		}
	}
	for j := range q.C {
		q.C[j] *= q.column[j]
	}
	q.unitB, q.unitC = normalise(q.B), normalise(q.C)
	// Data that are all zero have no unit of their own. A small one keeps the errors of the source
	// from being larger than those here.
	switch noB, noC := conic.MaxNorm(q.B) == 0, conic.MaxNorm(q.C) == 0; {
	case noC:
		q.unitC, q.homogeneous = min(slices.Min(append(slices.Clip(q.column), 1)), 1/q.unitB), true
	case noB:
		q.unitB, q.homogeneous = min(slices.Min(append(slices.Clip(q.row), 1)), 1/q.unitC), true
	}
	q.scaleFree(freeWeight, q.C)
	q.scaleFree(freeWeight, q.column)
	return q
}

// scaleFree multiplies the entries of v that belong to free variables, and returns v.
func (q *scaled) scaleFree(factor float64, v []float64) []float64 {
	at := 0
	for _, c := range q.Cones {
		if c.Kind == conic.Free {
			dense.Scale(factor, v[at:at+c.Dim])
		}
		at += c.Dim
	}
	return v
}

func (q *scaled) free() (free []bool) {
	for _, c := range q.Cones {
		free = append(free, slices.Repeat([]bool{c.Kind == conic.Free}, c.Dim)...)
	}
	return free
}

// normalise divides v by its norm, which it returns. Zero is left alone, with the norm 1.
func normalise(v []float64) float64 {
	largest := conic.MaxNorm(v)
	if largest < 0x1p-1000 {
		return 1
	}
	dense.Scale(1/largest, v)
	rest := norm(v)
	dense.Scale(1/rest, v)
	return largest * rest
}

func norm(v []float64) float64 { return math.Sqrt(dense.Dot(v, v)) }

// balancedColumns gives the factors that bring the data near 1. Only an automorphism of a cone may
// scale its columns, so a PSD cone has a factor for each row of its matrix, an orthant one for each
// entry, and any other cone just one.
func balancedColumns(p *conic.Problem) []float64 {
	const largestExponent = 200 // keeps products of factors finite
	first, second := make([]int32, 0, len(p.C)), make([]int32, 0, len(p.C))
	factors := int32(len(p.B))
	for _, c := range p.Cones {
		switch c.Kind {
		case conic.Free, conic.Nonnegative:
			for range c.Dim {
				first, second, factors = append(first, factors), append(second, factors), factors+1
			}
		case conic.PSD:
			for j := range int32(c.Side()) {
				for i := range j + 1 {
					first, second = append(first, factors+i), append(second, factors+j)
				}
			}
			factors += int32(c.Side())
		default:
			same := slices.Repeat([]int32{factors}, c.Dim)
			first, second, factors = append(first, same...), append(second, same...), factors+1
		}
	}
	term := func(row, j int32, value float64) balance.Term {
		if first[j] != second[j] {
			value /= 2 // the entry of the matrix
		}
		return balance.NewTerm(row, first[j], second[j], value, 0)
	}
	b := &balance.Balancer{Exponents: make([]float64, factors+2), Rows: len(p.B), Matrix: make([]balance.Term, 0, len(p.A.Value))}
	for i, value := range p.B {
		cols, values := p.A.Row(i)
		for k, j := range cols {
			b.Matrix = append(b.Matrix, term(int32(i), j, values[k]))
		}
		if value != 0 {
			b.Data = append(b.Data, balance.NewTerm(int32(i), factors, factors, value, 0))
		}
	}
	for j, value := range p.C {
		if value != 0 {
			b.Data = append(b.Data, term(factors+1, int32(j), value))
		}
	}
	b.Balance()
	factor := make([]float64, factors)
	for k, exponent := range b.Exponents[:factors] {
		factor[k] = math.Exp2(max(-largestExponent, min(largestExponent, exponent)))
	}
	column := make([]float64, len(p.C))
	for j := range column {
		if column[j] = factor[first[j]] * factor[second[j]]; first[j] != second[j] {
			column[j] /= math.Sqrt2
		}
	}
	return column
}

// restore sets dst to a solution in the terms of the source.
func (q *scaled) restore(dst, s *conic.Solution) *conic.Solution {
	dst.Meaning = s.Meaning
	for j, e := range q.column {
		dst.X[j], dst.S[j] = q.unitB*e*s.X[j], q.unitC/e*s.S[j]
	}
	for i, d := range q.row {
		dst.Y[i] = q.unitC * d * s.Y[i]
	}
	return dst
}

// scale undoes restore.
func (q *scaled) scale(dst, s *conic.Solution) {
	for j, e := range q.column {
		dst.X[j], dst.S[j] = s.X[j]/(q.unitB*e), s.S[j]*e/q.unitC
	}
	for i, d := range q.row {
		dst.Y[i] = s.Y[i] / (q.unitC * d)
	}
}
