package mip

import "github.com/gosos-lab/gosos/moi"

// NewWithoutSimplex gives an optimizer that sends every relaxation to inner.
func NewWithoutSimplex(inner moi.Optimizer) *Optimizer {
	return &Optimizer{inner: inner, noSimplex: true}
}
