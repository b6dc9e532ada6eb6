package symmetry

import (
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/poly"
)

// A Part is a smaller matrix that a solver in floating point can take for its share of a block.
// A block has several if the group's characters are irrational.
type Part struct {
	// Multiplicity says how often it is repeated along the diagonal of the unreduced matrices.
	Multiplicity int
	// Copies is nil if the part is the whole block. Otherwise the rows of each copy combine the
	// block's basis into orthonormal polynomials, whose products have the same means in every copy.
	Copies []dense.Matrix

	cover float64 // how many times over the copies span their space
}

// Lift adds to the matrix x of a block one that has the same mean as the matrix q of a part.
// Definite matrices of all the parts make a definite one.
func (p Part) Lift(team *dense.Team, q, x dense.Matrix) {
	if p.Copies == nil {
		x.CopyFrom(q)
	}
	for _, c := range p.Copies {
		addCongruent(team, 1/float64(len(p.Copies)), c, q, x)
	}
}

// addCongruent adds factor·cᵀqc to x.
func addCongruent(team *dense.Team, factor float64, c, q, x dense.Matrix) {
	half := dense.New(c.Rows, c.Cols)
	team.Gemm(dense.NoTrans, dense.NoTrans, 1, q, c, 0, half)
	team.Gemm(dense.Trans, dense.NoTrans, factor, c, half, 1, x)
}

// Restrict undoes [Part.Lift]. It gives a part its share of the block's matrix x.
func (b Block) Restrict(team *dense.Team, p Part, x dense.Matrix) (q dense.Matrix) {
	if p.Copies == nil {
		return x
	}
	side, n := p.Copies[0].Rows, len(b.Basis)
	elements, inner, dual := dense.New(n, b.module.side), dense.New(n, n), dense.New(n, side)
	for i, element := range b.Basis {
		for _, t := range element.Terms() {
			j, _ := slices.BinarySearchFunc(b.module.members[0].Monomials, t.Monomial, poly.Monomial.Compare)
			elements.Set(i, j, t.Coef.Float())
		}
	}
	team.Gemm(dense.NoTrans, dense.Trans, 1, elements, elements, 0, inner)
	q = dense.New(side, side)
	for _, c := range p.Copies {
		team.Gemm(dense.NoTrans, dense.Trans, 1, inner, c, 0, dual)
		addCongruent(team, 1/p.cover, dual, x, q)
	}
	return q
}

// Elements gives the basis of a part.
func (b Block) Elements(p Part) (basis []poly.Poly) {
	const rounding = 1e-12
	if p.Copies == nil {
		return slices.Clone(b.Basis)
	}
	for i := range b.Side(p) {
		basis = append(basis, b.Combine(p.Copies[0].Row(i), rounding))
	}
	return basis
}

// Combine gives Σ coefs[i]·Basis[i], without the terms that are at most floor. Coefficients that
// the group makes equal are rounded alike.
func (b Block) Combine(coefs []float64, floor float64) poly.Poly {
	sums := map[poly.Monomial]float64{}
	for i, c := range coefs {
		if c != 0 {
			for _, t := range b.Basis[i].Terms() {
				sums[t.Monomial] += c * t.Coef.Float()
			}
		}
	}
	var terms []poly.Term
	for m, c := range sums {
		if max(c, -c) > floor {
			terms = append(terms, poly.Term{Coef: poly.FloatCoef(c), Monomial: m})
		}
	}
	return poly.FromTerms(terms)
}

// Without drops some elements of the basis. What is left of a block that loses any is one part.
func (b Block) Without(drop func(i int) bool) Block {
	kept := b
	kept.Basis, kept.Short = nil, nil
	for i := range b.Basis {
		if drop(i) {
			kept.Parts = []Part{{Multiplicity: b.Parts[0].Multiplicity}}
		} else {
			kept.Basis, kept.Short = append(kept.Basis, b.Basis[i]), append(kept.Short, b.Short[i])
		}
	}
	return kept
}

// Side gives the number of rows of the matrix of a part.
func (b Block) Side(p Part) int {
	if p.Copies == nil {
		return len(b.Basis)
	}
	return p.Copies[0].Rows
}
