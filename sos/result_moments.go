package sos

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/ring"
)

// Moments is the dual of a for-all constraint: a linear functional L that is
// nonnegative on every certificate. For the constraint p >= t with t maximised,
// L(1) = 1, and if the bound is exact L is the mean over the minimisers.
//
// After "infeasible" it is part of the proof: for a single constraint p >= 0, it
// has L(p) < 0 whatever the decision variables are.
type Moments struct {
	// Matrix has the entries L(bᵢ·bⱼ), for the basis of the constraint's Gram matrix.
	Matrix Gram

	certificate *certificate
	unit        float64 // L is unit times the dual in the model
}

func (c *certificate) functional(unit float64) Moments {
	m := Moments{certificate: c, unit: unit}
	m.Matrix = m.localized(ring.One(), c.blocksByWeight()[basis.Main])
	return m
}

// Of gives L(p). It is an error if the relaxation does not determine that.
func (m Moments) Of(p poly.Poly) (float64, error) {
	c := m.certificate
	if c == nil {
		return 0, errors.New("these moments are only a matrix")
	}
	if unknowns := p.Decisions(); len(unknowns) > 0 {
		return 0, fmt.Errorf("moments are of polynomials in the indeterminates, and %s is a decision variable", unknowns[0])
	}
	if err := p.Err(); err != nil {
		return 0, err
	}
	var times ring.Index
	var parts []poly.Poly
	for _, t := range p.Terms() {
		rest, linear := c.notation().split(t.Monomial)
		if times.Add(linear) == len(parts) {
			parts = append(parts, poly.Poly{})
		}
		k, _ := times.Find(linear)
		parts[k] = parts[k].Add(rest.Poly().Scale(t.Coef))
	}
	sum := 0.0
	for k, part := range parts {
		framed, err := c.coordinates(context.Background(), part)
		if err != nil {
			return 0, err
		}
		linear := ring.Poly{{Coef: c.frame.stretch(times.Monomials[k]), Monomial: times.Monomials[k]}}
		sum += m.at(ring.Ring{}.Mul(ring.FromPoly(framed), linear))
	}
	if math.IsNaN(sum) {
		return 0, fmt.Errorf("the relaxation does not determine the moment of %s: it has a term that no certificate of this order has", p.Text(briefStyle))
	}
	return sum, nil
}

// at gives L(p) for p in the frame, or NaN if that is not known.
func (m Moments) at(p ring.Poly) float64 {
	sum := 0.0
	for _, t := range p {
		y, known := m.certificate.moment(t.Monomial)
		if !known {
			return math.NaN()
		}
		sum += t.Coef * y
	}
	return m.unit * sum
}

// Localizing gives the matrix L(g·bᵢ·bⱼ) for each inequality g ≥ 0 of the domain,
// and then for each product that [Products] adds.
func (m Moments) Localizing() (matrices []Gram) {
	if c := m.certificate; c != nil {
		blocks := c.blocksByWeight()
		for w, g := range c.weights {
			matrices = append(matrices, m.localized(g.scaled.Scale(g.unit), blocks[w]))
		}
	}
	return matrices
}

// localized gives the matrix of the weight g on some blocks of the layout.
func (m Moments) localized(g ring.Poly, blocks []int) Gram {
	c := m.certificate
	to := c.translator()
	mass, _ := c.moment(poly.Monomial{})
	noise := defaultTolerance * m.unit * math.Abs(mass)
	groups, _ := to.groups(blocks)
	var labelled []labelledBlock
	var product ring.Poly
	for _, labels := range groups {
		matrix := dense.New(len(labels), len(labels))
		elements := make([]ring.Poly, len(labels))
		for i, label := range labels {
			elements[i] = to.fromLabel(label)
			weighted := c.linear.Ring.Mul(g, elements[i])
			for j := range i + 1 {
				product = c.linear.Ring.AppendProduct(product[:0], weighted, elements[j])
				if y := m.at(product); !(math.Abs(y) <= noise*product.Norm()) {
					matrix.Set(i, j, y)
				}
			}
		}
		matrix.MirrorLower()
		labelled = append(labelled, labelledBlock{labels, matrix})
	}
	matrix := newGram(c.notation(), labelled, false)
	matrix.noise, matrix.scaled = solverNoise, func() (scaled []dense.Matrix) {
		for _, k := range blocks {
			scaled = append(scaled, c.linear.Blocks[k].Localize(c.moments))
		}
		return scaled
	}
	return matrix
}

// String gives the moment matrix.
func (m Moments) String() string { return "moment matrix\n" + m.Matrix.String() }

// LaTeX gives the moment matrix for mathematics mode.
func (m Moments) LaTeX() string { return m.Matrix.LaTeX() }

// vector gives L on the constraint's labels, in increasing order.
func (m Moments) vector() []float64 {
	c := m.certificate
	to := c.translator()
	var labels ring.Index
	for _, row := range c.linear.Rows.Monomials {
		for _, t := range to.toLabels(ring.Poly{{Coef: 1, Monomial: row}}) {
			labels.Add(t.Monomial)
		}
	}
	var y []float64
	for _, label := range sortedMonomials(labels.Monomials) {
		y = append(y, m.at(to.fromLabel(label))/c.source.basisFactor(label))
	}
	return y
}

func sortedMonomials(ms []poly.Monomial) []poly.Monomial {
	return slices.SortedFunc(slices.Values(ms), poly.Monomial.Compare)
}
