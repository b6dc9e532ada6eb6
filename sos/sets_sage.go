package sos

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/moi"
)

// AGECone is the coefficients c for which Σ cᵢ·exp(Exponents[i]·x) is nonnegative
// and no cᵢ but that at Index is negative. Its witness is the weights ν of the
// inequality of arithmetic and geometric means that shows it.
type AGECone struct {
	Exponents [][]float64
	Index     int
}

// SAGESignomialSet is the sums of vectors from the AGE cones of Exponents. Its
// witnesses are, for each index in turn, that cone's summand followed by its
// weights, or nil.
type SAGESignomialSet struct{ Exponents [][]float64 }

// SAGEPolynomialSet is the coefficients c for which Σ cᵢ·x^Exponents[i] has a SAGE
// certificate: with -|cᵢ| for each monomial that is not a square, they lie in the
// [SAGESignomialSet]. It has the witnesses of that set.
type SAGEPolynomialSet struct{ Exponents [][]int }

// Kind is "AGECone".
func (AGECone) Kind() moi.SetKind { return "AGECone" }

// Kind is "SAGESignomialSet".
func (SAGESignomialSet) Kind() moi.SetKind { return "SAGESignomialSet" }

// Kind is "SAGEPolynomialSet".
func (SAGEPolynomialSet) Kind() moi.SetKind { return "SAGEPolynomialSet" }

// Dimension counts the exponents.
func (s AGECone) Dimension() int { return len(s.Exponents) }

// Dimension counts the exponents.
func (s SAGESignomialSet) Dimension() int { return len(s.Exponents) }

// Dimension counts the exponents.
func (s SAGEPolynomialSet) Dimension() int { return len(s.Exponents) }

// Validate reports an index out of range, or exponents that are not finite vectors
// of one length.
func (s AGECone) Validate() error {
	if s.Index < 0 || s.Index >= len(s.Exponents) {
		return fmt.Errorf("the index %d is not that of one of the %d exponents", s.Index, len(s.Exponents))
	}
	return SAGESignomialSet{s.Exponents}.Validate()
}

// Validate reports exponents that are not finite vectors of one length.
func (s SAGESignomialSet) Validate() error {
	for _, alpha := range s.Exponents {
		if len(alpha) != len(s.Exponents[0]) {
			return errors.New("the exponents differ in length")
		}
		if slices.ContainsFunc(alpha, func(a float64) bool { return math.IsNaN(a) || math.IsInf(a, 0) }) {
			return errors.New("an exponent is not finite")
		}
	}
	return nil
}

// Validate reports exponents that are not vectors of one length.
func (s SAGEPolynomialSet) Validate() error { return s.signomial().Validate() }

func (s SAGEPolynomialSet) signomial() SAGESignomialSet {
	exponents := make([][]float64, len(s.Exponents))
	for i, alpha := range s.Exponents {
		for _, a := range alpha {
			exponents[i] = append(exponents[i], float64(a))
		}
	}
	return SAGESignomialSet{exponents}
}

// isSquare reports whether monomial i is a square.
func (s SAGEPolynomialSet) isSquare(i int) bool {
	return !slices.ContainsFunc(s.Exponents[i], func(a int) bool { return a%2 != 0 })
}
