package sos

import (
	"errors"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/spectral"
)

var errStarredProof = errors.New("a certificate file holds real polynomials only, and not complex variables, angles or operators; " +
	"the evidence \"proved\" says that the solution was checked in exact arithmetic all the same")

// SpectralFactor gives the taps h of a filter with |Σ hₖ·exp(-i·k·a)|² = p, for a trigonometric
// polynomial p in one angle a that is nowhere negative (Fejér, Riesz). It is the filter of minimum
// phase, found by Wilson's method to 1e-8 of the mean of p. The taps are real if p has only cosines.
func SpectralFactor(p poly.Poly) ([]poly.Poly, error) { return spectral.Factor(p) }
