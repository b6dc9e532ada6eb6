package report

import (
	"context"
	"math"
	"math/big"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
	"github.com/gosos-lab/gosos/sos/internal/moment"
	"github.com/gosos-lab/gosos/sos/internal/relax"
)

// A Functional is the dual of a certificate: a linear map L on polynomials in the user's units.
type Functional struct {
	*relax.Certificate
	// Measure is L with the mass 1, in the certificate's coordinates, and Mass is L(1).
	Measure moment.Functional
	Mass    float64

	moments moment.Functional
	unit    float64
}

// NewFunctional reads the multipliers y of a relaxation whose objective has this unit.
func NewFunctional(unit float64, c *relax.Certificate, y []*big.Rat) *Functional {
	l := &Functional{Certificate: c, Measure: c.Measure(y), moments: c.Moments(y), unit: math.Abs(unit) / c.Divisor}
	mass, _ := l.moments.Moment(poly.Monomial{})
	l.Mass = mass * l.unit
	return l
}

// Traced gives the Measure and the Mass, or for a matrix inequality those of the trace of its moments.
func (l *Functional) Traced() (moment.Functional, float64) {
	if l.Source.Linear == nil {
		return l.Measure, l.Mass
	}
	trace := func(m poly.Monomial) (sum float64, known bool) {
		for _, y := range l.Source.Linear {
			value, found := l.moments.Moment(m.Mul(y.Pow(2)))
			sum, known = sum+value*l.Change.Stretch(y.Pow(2)), known || found
		}
		return sum, known
	}
	mass, _ := trace(poly.Monomial{})
	return moment.Functional{Algebra: l.Algebra, Moment: func(m poly.Monomial) (float64, bool) {
		value, known := trace(m)
		return value / mass, known && mass > 0
	}}, mass * l.unit
}

// Of gives L(p), or NaN if the relaxation does not determine that.
func (l *Functional) Of(p poly.Poly) (float64, error) {
	expressed, err := l.Express(context.Background(), p)
	value, _ := l.at(expressed.Terms())
	return value, err
}

// at gives L of some terms in the certificate's coordinates, and their largest coefficient.
func (l *Functional) at(terms []poly.Term) (value, size float64) {
	for _, t := range terms {
		y, known := l.moments.Moment(t.Monomial)
		if !known {
			return math.NaN(), 0
		}
		value, size = value+t.Coef.Float()*y, max(size, math.Abs(t.Coef.Float()))
	}
	return l.unit * value, size
}

// Localizing gives the matrix L(g·bᵢ·bⱼ) of a weight g.
func (l *Functional) Localizing(weight int) Matrix {
	const solverNoise = 1e-5
	to, w := newTranslator(l.Certificate), l.Weight(weight)
	g, groups := w.Scaled.Scale(poly.FloatCoef(w.Unit)), to.groups(weight)
	m := Matrix{Notation: Notation{l.Certificate}, Noise: solverNoise}
	for _, group := range groups {
		m.Blocks = append(m.Blocks, l.localize(g, group.labels, to.fromLabel))
	}
	m.Scaled = func() (scaled []Block) {
		for _, group := range groups {
			for _, k := range group.members {
				scaled = append(scaled, l.localize(g, l.Plan.Blocks[k].Monomials, poly.Monomial.Poly))
			}
		}
		return scaled
	}
	return m
}

func (l *Functional) localize(g poly.Poly, labels []poly.Monomial, element func(poly.Monomial) poly.Poly) Block {
	const noise = 1e-8
	n := len(labels)
	block, adjoints := Block{Labels: labels, Matrix: dense.New(n, n)}, make([][]poly.Term, n)
	if l.Hermitian {
		block.Imaginary = dense.New(n, n)
	}
	var product []poly.Term
	entry := func(left, right []poly.Term) float64 {
		product = l.Algebra.AppendProduct(product[:0], left, right)
		if y, size := l.at(product); !(math.Abs(y) <= noise*math.Abs(l.Mass)*size) {
			return y
		}
		return 0
	}
	for j, label := range labels {
		b := Round(element(label))
		adjoints[j] = l.Algebra.Adjoint(b.Terms())
		weighted := l.Algebra.Mul(g, b)
		for i, right := 0, weighted.Terms(); i <= j; i++ {
			if block.Matrix.Set(j, i, entry(adjoints[i], right)); l.Hermitian { // L gives real parts, and re(i·z) = -im(z)
				im := -entry(adjoints[i], weighted.Mul(poly.I()).Terms())
				block.Imaginary.Row(i)[j], block.Imaginary.Row(j)[i] = im+0, -im+0
			}
		}
	}
	block.Matrix.MirrorLower()
	return block
}

// Vector gives L on the labels of the condition, in increasing order.
func (l *Functional) Vector() (y []float64) {
	to := newTranslator(l.Certificate)
	var labels []poly.Monomial
	for _, row := range l.Map.Rows.Monomials {
		labels = append(labels, algebra.Support(to.toLabels(l.Source.Group().Mean(row.Poly())))...)
	}
	for _, label := range sorted(labels) {
		value, _ := l.at(to.fromLabel(label).Terms())
		y = append(y, value/l.Factor(label))
	}
	return y
}
