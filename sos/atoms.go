package sos

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/moment"
	"github.com/gosos-lab/gosos/sos/internal/problem"
)

// A Measure is a finite set of points with weights.
type Measure struct {
	Vars    []poly.Poly
	Points  [][]float64 // each in the order of Vars
	Weights []float64
	// Ranks has the numerical rank of the moment matrix of each degree from 0.
	Ranks []int
}

// String gives each atom on a line.
func (m Measure) String() string {
	const most = 20
	atoms := firstFew(m.Points, most, "atom", func(k int, x []float64) string { return fmt.Sprintf("weight %.4g at %s", m.Weights[k], pointText(x)) })
	head := fmt.Sprintf("%s in %s", problem.Counted(len(m.Points), "atom"), problem.List(m.Vars, 8, problem.Brief))
	return strings.Join(append([]string{head}, atoms...), "\n  ")
}

// Atoms finds the measure that has these moments. That needs two moment matrices in
// turn to have the same rank; otherwise it is an error that gives the ranks. The
// points are as the moments give them: [GlobalMin] also refines and checks them.
// The measure of a matrix inequality has matrices for weights, and this is its trace.
func (m Moments) Atoms(ctx context.Context) (Measure, error) {
	l := m.functional
	switch {
	case l == nil || len(l.Source.Indeterminates()) == 0 && l.Source.Linear != nil:
		return Measure{}, errors.New("the moments of a constant matrix inequality have no atoms")
	case l.Algebra.Star:
		return Measure{}, errors.New("atoms are read only from moments in real variables; globalmin finds complex points and matrices")
	}
	functional, mass := l.Traced()
	vars := l.Source.Indeterminates()
	measure, err := findAtoms(ctx, functional, vars, l.Plan.Order)
	for k, u := range measure.Points {
		measure.Points[k], measure.Weights[k] = l.Change.Point(vars, u), measure.Weights[k]*mass
	}
	return measure, err
}

// ExtractAtoms is [Moments.Atoms] for a given moment matrix, whose entry (i, j) is
// the moment of basis[i]·basis[j]. The basis must be monomials.
func ExtractAtoms(ctx context.Context, basis []poly.Poly, matrix mat.Matrix) (Measure, error) {
	if matrix == nil {
		return Measure{}, errors.New("the moment matrix is nil")
	}
	if rows, cols := matrix.Dims(); rows != len(basis) || cols != rows {
		return Measure{}, fmt.Errorf("the matrix is %d by %d, but the basis has %s", rows, cols, problem.Counted(len(basis), "monomial"))
	}
	if err := noSymbols(basis...); err != nil {
		return Measure{}, err
	}
	monomials, order := make([]poly.Monomial, len(basis)), 0
	for i, b := range basis {
		var err error
		if monomials[i], err = b.Monomial(); err != nil {
			return Measure{}, err
		}
		order = max(order, monomials[i].Degree())
	}
	sums, counts := map[poly.Monomial]float64{}, map[poly.Monomial]float64{}
	for i, a := range monomials {
		for j, b := range monomials {
			if y := matrix.At(i, j); math.IsNaN(y) || math.IsInf(y, 0) {
				return Measure{}, fmt.Errorf("entry (%d, %d) of the moment matrix is %v", i, j, y)
			}
			sums[a.Mul(b)] += matrix.At(i, j)
			counts[a.Mul(b)]++
		}
	}
	l := moment.Functional{Moment: func(m poly.Monomial) (float64, bool) { return sums[m] / counts[m], counts[m] > 0 }}
	return findAtoms(ctx, l, poly.Vars(basis...), order)
}

func findAtoms(ctx context.Context, l moment.Functional, vars []poly.Var, order int) (Measure, error) {
	team := dense.NewTeam(ctx, 1)
	defer team.Close()
	levels := moment.Levels(team, l, vars, order)
	m := Measure{Vars: poly.AsPolys(vars)}
	for _, level := range levels {
		if level.Whole {
			m.Ranks = append(m.Ranks, level.Rank)
		}
	}
	flat := slices.IndexFunc(levels, func(level moment.Level) bool { return level.Flat })
	switch {
	case ctx.Err() != nil:
		return Measure{}, ctx.Err()
	case levels == nil:
		return Measure{}, errors.New("the moment of 1 is not positive, so these are not the moments of a measure")
	case flat < 0 && len(m.Ranks) <= order:
		return Measure{}, fmt.Errorf("the moment matrices have the ranks %v and are not flat, and the relaxation does not determine those of higher degree", m.Ranks)
	case flat < 0:
		return Measure{}, fmt.Errorf("the moment matrices have the ranks %v and are not flat, so they determine no atoms; try a higher order", m.Ranks)
	}
	for _, atom := range levels[flat].Atoms {
		m.Points, m.Weights = append(m.Points, atom.Point), append(m.Weights, atom.Weight)
	}
	return m, nil
}
