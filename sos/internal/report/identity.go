package report

import (
	"context"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/gram"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/relax"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// The residuals, against the size of a polynomial, within which its squares may be made plainer:
// for an answer that is as accurate as a solver's, and for one that adds up to rounding error.
const (
	Solved = 2e-8
	Exact  = 1e-13
)

// cleaningWork bounds a step of repair that is only for looks. It needs no context.
const cleaningWork = 2e8

// A Sum is a sum of squares: their roots, in a notation, and their Gram matrix.
type Sum struct {
	Roots  []poly.Poly
	Matrix Matrix
}

// An Identity is a certificate as clean squares.
type Identity struct {
	Notation
	// Residual is relative to the polynomial, in the solver's coordinates.
	Residual float64

	to       translator
	values   map[poly.Var]poly.Coef
	sum      gram.Sum
	squares  map[int][]gram.Square // of each block
	size     float64
	unfolded func() [][]poly.Poly // the roots of each block of the plan, under a group
}

// NewIdentity reads a certificate at a point of the program, which gives the decision variables
// these values. It gives up accuracy, as far as the goal, for fewer terms.
func NewIdentity(c *relax.Certificate, x []*big.Rat, values map[poly.Var]poly.Coef, goal float64) *Identity {
	team := dense.NewTeam(context.Background(), 1)
	defer team.Close()
	grams, multipliers := c.Matrices(x)
	target := c.Coefficients(values)
	id := &Identity{Notation: Notation{c}, to: newTranslator(c), values: values, squares: map[int][]gram.Square{}, size: max(1, gram.Norm(target))}
	residual := func(s gram.Sum) float64 { return gram.Norm(c.Map.Residual(target, c.Map.Matrices(s), s.Multipliers)) }
	goal = max(2*gram.Norm(c.Map.Residual(target, grams, multipliers)), goal*id.size)
	cleaner := gram.Cleaner{Map: c.Map, Team: team, Target: target, Work: cleaningWork}
	// Undoing a shift, or a Chebyshev basis, magnifies all of the residual but its constant term.
	// So the residual is gathered there, if it can be.
	const share, mostRows = 1e-7, 300
	if row, found := c.Map.Rows.Find(poly.Monomial{}); found && id.magnified() && len(target) <= mostRows {
		gatherer := cleaner
		gatherer.Weights = slices.Repeat([]float64{1}, len(target))
		gatherer.Weights[row] = share
		id.sum, _ = gatherer.Clean(grams, multipliers, max(share*goal, 1e-15*id.size))
	}
	if id.sum.Squares == nil || residual(id.sum) > goal {
		id.sum, _ = cleaner.Clean(grams, multipliers, goal)
	}
	id.Residual = residual(id.sum) / id.size
	for _, sq := range id.sum.Squares {
		id.squares[sq.Block] = append(id.squares[sq.Block], sq)
	}
	id.unfolded = sync.OnceValue(id.unfold)
	return id
}

func (id *Identity) magnified() bool { return id.c.Change.Shifted() || id.basis() == problem.Chebyshev }

// Polynomial gives the left side, without the terms that the values of the decision variables
// leave in it but that are within the residual, such as the -1e-11 of x² - t.
func (id *Identity) Polynomial() poly.Poly {
	f := id.c.Source
	_, columns := scale.Columns(f.P)
	given, noise := poly.FromTerms(columns[0]), max(2*id.Residual, Exact)*id.size*id.c.Divisor
	var terms []poly.Term
	for _, t := range relax.Substitute(f.P, id.values).Terms() {
		decided := t.Coef.Cmp(given.Coef(t.Monomial)) != 0
		if decided && math.Abs(t.Coef.Float())*id.c.Change.Stretch(t.Monomial) <= noise && (!id.magnified() || t.Monomial.Degree() == 0) {
			continue
		}
		if decided || f.Rounded {
			t.Coef = poly.FloatCoef(t.Coef.Float())
		}
		terms = append(terms, t)
	}
	return poly.FromTerms(terms)
}

// roots gives the squares of a block of the plan, in the certificate's coordinates.
func (id *Identity) roots(block int) (roots []poly.Poly) {
	if id.c.Reduction != nil {
		return id.unfolded()[block]
	}
	for k := id.c.Spans[block][0]; k < id.c.Spans[block][1]; k++ {
		for _, sq := range id.squares[k] {
			var terms []poly.Term
			for n, i := range sq.Index {
				terms = append(terms, id.c.Map.Blocks[k].Basis[i].Scale(poly.FloatCoef(sq.Coefs[n])).Terms()...)
			}
			roots = append(roots, poly.FromTerms(terms))
		}
	}
	return roots
}

// Sum gives the multiplier of one weight, which is σ₀ for [basis.Main].
func (id *Identity) Sum(weight int) Sum {
	s := Sum{Matrix: Matrix{Notation: id.Notation, Sum: true, Noise: Exact}}
	factor := poly.FloatCoef(math.Sqrt(id.c.Divisor / id.c.Weight(weight).Unit))
	groups := id.to.groups(weight)
	for _, g := range groups {
		first := len(s.Roots)
		for _, k := range g.members {
			for _, root := range id.roots(k) {
				if root = id.to.toLabels(root.Scale(factor)); !root.IsZero() {
					s.Roots = append(s.Roots, positive(root))
				}
			}
		}
		if id.c.Reduction != nil && weight == basis.Main { // see Identity.Reduced
			continue
		}
		block, roots := id.block(g.labels, s.Roots[first:])
		s.Matrix.Blocks, s.Roots = append(s.Matrix.Blocks, block), append(s.Roots[:first], roots...)
	}
	s.Matrix.Scaled = func() (scaled []Block) {
		for _, g := range groups {
			for _, k := range g.members {
				block, _ := id.block(id.c.Plan.Blocks[k].Monomials, id.roots(k))
				scaled = append(scaled, block)
			}
		}
		return scaled
	}
	return s
}

// block gives the Gram matrix of some roots, and the roots to show for it.
func (id *Identity) block(labels []poly.Monomial, roots []poly.Poly) (Block, []poly.Poly) {
	if id.c.Hermitian {
		return hermitianBlock(labels, roots)
	}
	return Block{Labels: labels, Matrix: outerProducts(labels, roots)}, roots
}

// positive gives the root whose text begins with a plus.
func positive(root poly.Poly) poly.Poly {
	if root.Terms()[0].Coef.Sign() < 0 {
		return root.Neg()
	}
	return root
}

// Multipliers gives that of each equality, in the notation. Those that a quotient stands for are
// found by dividing what the rest of the certificate leaves.
func (id *Identity) Multipliers() []poly.Poly {
	const rounding = 1e-12
	c := id.c
	lambdas := make([]poly.Poly, len(c.Equalities))
	for k, m := range c.Map.Multiples {
		lambdas[m.Equality] = lambdas[m.Equality].Add(m.Monomial.Poly().Scale(poly.FloatCoef(id.sum.Multipliers[k])))
	}
	lambdas = c.MeanMultipliers(lambdas)
	if c.Algebra.Quotient != nil {
		rest := relax.Substitute(c.Target, id.values).Scale(poly.FloatCoef(1 / c.Divisor))
		lambdas = c.Divide(rest.Sub(id.weightedSquares()), lambdas)
	}
	for k, lambda := range lambdas {
		kept := slices.DeleteFunc(lambda.Terms(), func(t poly.Term) bool { return math.Abs(t.Coef.Float()) <= rounding*id.size })
		lambdas[k] = id.to.toLabels(poly.FromTerms(kept).Scale(poly.FloatCoef(c.Divisor / c.Equalities[k].Unit)))
	}
	return lambdas
}

// weightedSquares multiplies out all but the multiples of the equalities.
func (id *Identity) weightedSquares() (sum poly.Poly) {
	c := id.c
	if c.Reduction != nil {
		return id.meanOfSquares()
	}
	for k, b := range c.Plan.Blocks {
		for _, root := range id.roots(k) {
			sum = sum.Add(algebra.Algebra{Pairing: c.Algebra.Pairing}.Mul(root, root.Mul(c.Weight(b.Weight).Scaled)))
		}
	}
	return sum
}

// Term gives what one weight adds to the identity, multiplied out: Σ conj(q)·g·q, or Σ vᵀGv.
func (id *Identity) Term(weight int, roots []poly.Poly) (sum poly.Poly) {
	w := id.c.Weight(weight)
	for _, q := range roots {
		q = id.Expand(q)
		if w.Matrix == nil {
			sum = sum.Add(poly.Product(q.Conj(), w.Given, q))
			continue
		}
		v, _ := q.Gradient(poly.AsPolys(w.Markers)) // they are distinct variables
		for i, row := range w.Matrix {
			sum = sum.Add(v[i].Conj().Mul(poly.Dot(row, v)))
		}
	}
	return sum.Re()
}

// Multiple gives what the multiples of one equality add to an identity in complex variables or operators.
func (id *Identity) Multiple(equality int) poly.Poly {
	var terms []poly.Term
	for k, m := range id.c.Map.Multiples {
		for i := 0; m.Equality == equality && i < len(m.Product.Entries); i++ {
			e := m.Product.Entries[i]
			terms = append(terms, poly.Term{Coef: poly.FloatCoef(id.sum.Multipliers[k] * e.Coef * id.c.Divisor), Monomial: id.c.Map.Rows.Monomials[e.Row]})
		}
	}
	return poly.FromTerms(terms).Re()
}
