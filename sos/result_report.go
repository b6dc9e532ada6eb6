package sos

import (
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/gram"
	"github.com/gosos-lab/gosos/sos/internal/ring"
)

// A report turns the squares of a certificate into the user's terms: it undoes the
// frame and the divisors.
type report struct {
	*certificate
	to       translator
	sum      gram.Sum
	residual float64
	blocks   map[int][]int         // the blocks of each weight
	squares  map[int][]gram.Square // the squares of each block
}

func (c *certificate) report(sum gram.Sum, residual float64) report {
	r := report{c, c.translator(), sum, residual, c.blocksByWeight(), map[int][]gram.Square{}}
	for _, sq := range sum.Squares {
		r.squares[sq.Block] = append(r.squares[sq.Block], sq)
	}
	return r
}

func (l *layout) blocksByWeight() map[int][]int {
	blocks := map[int][]int{}
	for k, b := range l.linear.Blocks {
		blocks[b.Source] = append(blocks[b.Source], k)
	}
	return blocks
}

// groups gives the labels of the blocks that the user sees for some blocks of the
// layout, and which of those each one holds. A shift mixes the blocks that symmetry
// made, so without sparsity they become one.
func (t translator) groups(blocks []int) (labels [][]poly.Monomial, members [][]int) {
	if t.shifted && t.source.settings.sparsity == Dense {
		members = [][]int{blocks}
	} else {
		members = slices.Collect(slices.Chunk(blocks, 1))
	}
	for _, group := range members {
		var index ring.Index
		for _, k := range group {
			for _, element := range t.linear.Blocks[k].Basis {
				for _, term := range t.toLabels(element) {
					index.Add(term.Monomial)
				}
			}
		}
		labels = append(labels, sortedMonomials(index.Monomials))
	}
	return labels, members
}

// root writes the polynomial whose square sq is, times a factor, in labels.
func (r report) root(sq gram.Square, factor float64) ring.Poly {
	var p ring.Poly
	for k, i := range sq.Index {
		p = append(p, r.linear.Blocks[sq.Block].Basis[i].Scale(factor*sq.Coefs[k])...)
	}
	if p = r.to.toLabels(p.Merge()); len(p) > 0 && firstWritten(p).Coef < 0 {
		return p.Scale(-1)
	}
	return p
}

// firstWritten gives the term with which the text of p begins.
func firstWritten(p ring.Poly) ring.Term {
	t := p.Poly().Terms()[0]
	return ring.Term{Coef: t.Coef.Float(), Monomial: t.Monomial}
}

// sumOfSquares gives the multiplier of one weight: its roots and its Gram matrix.
func (r report) sumOfSquares(weight int) (roots []ring.Poly, g Gram) {
	factor := r.divisor
	if weight != basis.Main {
		factor /= r.weights[weight].unit
	}
	var blocks []labelledBlock
	labels, members := r.to.groups(r.blocks[weight])
	for n, group := range members {
		first := len(roots)
		for _, k := range group {
			for _, sq := range r.squares[k] {
				if root := r.root(sq, math.Sqrt(factor)); len(root) > 0 {
					roots = append(roots, root)
				}
			}
		}
		blocks = append(blocks, labelledBlock{labels[n], outerProducts(labels[n], roots[first:])})
	}
	g = newGram(r.notation(), blocks, true)
	g.noise, g.scaled = squaresNoise, func() (scaled []dense.Matrix) {
		all := r.linear.Matrices(r.sum)
		for _, k := range r.blocks[weight] {
			scaled = append(scaled, all[k])
		}
		return scaled
	}
	return roots, g
}

// outerProducts gives Σ q·qᵀ, without the entries that only cancellation leaves.
func outerProducts(labels []poly.Monomial, roots []ring.Poly) dense.Matrix {
	const cancelled = 1e-10
	var index ring.Index
	for _, m := range labels {
		index.Add(m)
	}
	q := dense.New(len(labels), len(labels))
	for _, root := range roots {
		at := make([]int, len(root))
		for k, t := range root {
			at[k], _ = index.Find(t.Monomial)
		}
		for k, s := range root {
			for l, t := range root {
				q.Row(at[k])[at[l]] += s.Coef * t.Coef
			}
		}
	}
	for i := range labels {
		for j := range labels {
			if math.Abs(q.At(i, j)) <= cancelled*math.Sqrt(q.At(i, i))*math.Sqrt(q.At(j, j)) {
				q.Set(i, j, 0)
			}
		}
	}
	return q
}

func (r report) expandAll(written []ring.Poly) []poly.Poly {
	ps := make([]poly.Poly, len(written))
	for i, p := range written {
		ps[i] = r.notation().expand(p)
	}
	return ps
}

// withoutNoise drops the terms that the values of the decision variables leave in p
// but that are within the residual, such as the -1e-11 of x² - t.
func (r report) withoutNoise(p poly.Poly) poly.Poly {
	mixed := r.frame.shifted() || r.source.settings.basis == Chebyshev // then only the constant is comparable
	_, groups := r.source.termsByUnknown()
	given := poly.FromTerms(groups[0])
	noise := max(2*r.residual, rounding) * r.size() * r.divisor
	return poly.FromTerms(slices.DeleteFunc(slices.Clone(p.Terms()), func(t poly.Term) bool {
		small := math.Abs(t.Coef.Float())*r.frame.stretch(t.Monomial) <= noise
		return small && (!mixed || t.Monomial.Degree() == 0) && t.Coef.Float() != given.Coef(t.Monomial).Float()
	}))
}

// decomposition gives the whole identity. The value of each decision variable,
// as a monomial, is given by value, which takes the monomial 1 to 1.
func (r report) decomposition(p poly.Poly, value func(poly.Monomial) float64) Decomposition {
	written, _ := r.sumOfSquares(basis.Main)
	return Decomposition{
		Polynomial: p, Squares: r.expandAll(written), Multipliers: r.domainMultipliers(value),
		Residual: r.residual, written: written, notation: r.notation(),
	}
}

func (r report) domainMultipliers(value func(poly.Monomial) float64) Multipliers {
	n := r.notation()
	var inequalities, equalities, all Multipliers
	for w, g := range r.weights {
		written, matrix := r.sumOfSquares(w)
		inequalities = append(inequalities, Multiplier{
			Factor: g.given, Value: matrix.Polynomial(), Squares: r.expandAll(written), Gram: matrix, written: written, notation: n,
		})
	}
	for k, lambda := range r.idealMultipliers(value) {
		written := r.to.toLabels(lambda.Merge().Scale(r.divisor / r.equalities[k].unit))
		equalities = append(equalities, Multiplier{
			Factor: r.equalities[k].given, Equality: true, Value: n.expand(written), written: []ring.Poly{written}, notation: n,
		})
	}
	for _, c := range r.source.settings.domain {
		if c.Op == poly.EQ {
			all, equalities = append(all, equalities[0]), equalities[1:]
		} else {
			all, inequalities = append(all, inequalities[0]), inequalities[1:]
		}
	}
	return append(all, inequalities...)
}

// idealMultipliers gives the multiplier of each scaled equality. Those that the
// quotient stands for are found by dividing what the rest of the certificate leaves.
func (r report) idealMultipliers(value func(poly.Monomial) float64) []ring.Poly {
	const rounding = 1e-12
	lambdas := make([]ring.Poly, len(r.equalities))
	for k, m := range r.linear.Multiples {
		lambdas[m.Equality] = append(lambdas[m.Equality], ring.Term{Coef: r.sum.Multipliers[k], Monomial: m.Monomial})
	}
	quotient := r.linear.Ring.Quotient
	if quotient == nil {
		return lambdas
	}
	var plain ring.Ring
	var rest ring.Poly
	for _, t := range r.unreduced {
		rest = append(rest, ring.Term{Coef: t.Coef * value(t.unknown) / r.divisor, Monomial: t.Monomial})
	}
	for k, q := range r.linear.Matrices(r.sum) {
		b := r.linear.Blocks[k]
		for i, element := range b.Basis {
			var row ring.Poly
			for j, other := range b.Basis {
				row = append(row, other.Scale(-q.At(i, j))...)
			}
			rest = plain.AppendProduct(rest, plain.Mul(b.Weight, element), row)
		}
	}
	for k, lambda := range lambdas {
		rest = plain.AppendProduct(rest, lambda, r.equalities[k].scaled.Scale(-1))
	}
	for _, t := range rest.Merge() {
		quotient.Divide(t, func(k int, multiple ring.Term) {
			multiple.Coef *= r.equalities[k].unit
			lambdas[k] = append(lambdas[k], multiple)
		})
	}
	for k := range lambdas {
		lambdas[k] = slices.DeleteFunc(lambdas[k].Merge(), func(t ring.Term) bool { return math.Abs(t.Coef) <= rounding*r.size() })
	}
	return lambdas
}
