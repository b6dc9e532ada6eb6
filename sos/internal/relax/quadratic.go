package relax

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// A NonConvexError says that a problem has no conic form, because of a polynomial in its
// decision variables.
type NonConvexError struct{ Degree int }

func (e *NonConvexError) Error() string {
	if e.Degree > 2 {
		return fmt.Sprintf("a polynomial of degree %d has no conic form", e.Degree)
	}
	return "the quadratic is not convex"
}

// A quadratic is Σ weight·root² + rest, with positive weights and with affine roots and rest.
type quadratic struct {
	squares     []square
	rest        poly.Poly
	approximate bool
	// illConditioned says that some square is no larger than the rounding, yet has a slope beyond it.
	illConditioned bool
	// roundedTerms has the terms whose coefficients were rounded, before the factoring or for it.
	roundedTerms []poly.Term
}

type square struct {
	weight poly.Coef
	root   poly.Poly
	pivot  poly.Var // has the coefficient 1 in root, and is in no later square
}

// unit is 1, or the size of the weights if they are all smaller.
func (q quadratic) unit() float64 {
	largest := 0.0
	for _, s := range q.squares {
		largest = max(largest, s.weight.Float())
	}
	return min(1, scale.PowerOfTwo(largest))
}

// centre gives a point at which every square vanishes.
func (q quadratic) centre() func(poly.Var) float64 {
	at := map[poly.Var]float64{}
	for _, s := range slices.Backward(q.squares) {
		rest := 0.0
		for _, t := range s.root.Terms() {
			term := t.Coef.Float()
			for _, f := range t.Monomial.Factors() {
				term *= at[f.Var]
			}
			rest += term
		}
		at[s.pivot] = -rest
	}
	return func(v poly.Var) float64 { return at[v] }
}

var errTooLong = errors.New("the exact numbers grow too long")

// completeSquares factors p, if it is convex. The normal equations of a least
// squares problem square its condition number, and in years or timestamps that is past
// float64. So the factor is exact, unless its numbers grow too long. What is left of a
// rounded p may be indefinite by as much as its rounding errors.
func completeSquares(ctx context.Context, p poly.Poly, rounded bool) (quadratic, error) {
	q, err := newElimination(p.Rational(), rounded).run(ctx)
	q.roundedTerms = problem.RoundedTerms(p)
	if errors.Is(err, errTooLong) {
		q, err = newElimination(p.Scale(poly.FloatCoef(1)), true).run(ctx)
		q.approximate, q.roundedTerms = true, p.Terms()
	}
	return q, err
}

// An elimination is Lagrange's method on the symmetric matrix of a quadratic, whose last row
// stands for the constant 1 and is never a pivot.
type elimination struct {
	vars []poly.Poly
	rows []map[int]poly.Coef
	// An entry (i, j) below noise·sizes[i]·sizes[j] is only rounding.
	noise float64
	sizes []float64
	work  float64
}

func newElimination(p poly.Poly, rounded bool) *elimination {
	vars := p.Decisions()
	n, place := len(vars), map[poly.Var]int{}
	e := &elimination{vars: append(poly.AsPolys(vars), poly.Int(1)), rows: make([]map[int]poly.Coef, n+1), sizes: make([]float64, n+1)}
	for i := range e.rows {
		e.rows[i] = map[int]poly.Coef{}
		if i < n {
			place[vars[i]] = i
		}
	}
	for _, t := range p.Terms() {
		at := []int{n, n}
		for k, f := range t.Monomial.Factors() {
			at[k] = place[f.Var]
			if f.Exp == 2 {
				at[1] = at[0]
			}
		}
		if at[0] != at[1] {
			t.Coef = t.Coef.Div(poly.IntCoef(2))
		}
		e.rows[at[0]][at[1]], e.rows[at[1]][at[0]] = t.Coef, t.Coef
	}
	for i := range n {
		if e.sizes[i] = math.Sqrt(math.Abs(e.rows[i][i].Float())); e.sizes[i] > 0 {
			e.sizes[n] = max(e.sizes[n], math.Abs(e.rows[i][n].Float())/e.sizes[i])
		}
	}
	if rounded {
		e.noise = 4 * problem.RoundingError
	}
	return e
}

func (e *elimination) run(ctx context.Context) (q quadratic, _ error) {
	const mostWork = 5e7 // products, each counted by the square of its words
	n := len(e.rows) - 1
	left := make([]int, n)
	for i := range left {
		left[i] = i
	}
	slices.SortStableFunc(left, func(i, j int) int { return len(e.rows[i]) - len(e.rows[j]) })
	for before := n + 1; len(left) < before; {
		before = len(left)
		left = slices.DeleteFunc(left, func(i int) bool {
			if e.work > mostWork || ctx.Err() != nil || !e.pivots(i) {
				return false
			}
			q.illConditioned = q.illConditioned || e.isNoise(i, i) && !e.isNoise(i, n)
			q.squares = append(q.squares, e.eliminate(i))
			return true
		})
	}
	if e.work > mostWork {
		return q, errTooLong
	}
	q.rest = poly.Const(e.rows[n][n])
	for _, i := range left {
		for j, c := range e.rows[i] {
			switch {
			case c.IsZero():
			case e.isNoise(i, j):
				q.approximate = true
			case j == n:
				q.rest, q.approximate = q.rest.Add(e.vars[i].Scale(c.Add(c))), q.approximate || e.noise > 0 && e.sizes[i] > 0
				q.illConditioned = q.illConditioned || e.noise > 0 && e.sizes[i] > 0
			default:
				return q, errors.Join(ctx.Err(), &NonConvexError{2})
			}
		}
	}
	return q, ctx.Err()
}

func (e *elimination) isNoise(i, j int) bool {
	return e.noise > 0 && math.Abs(e.rows[i][j].Float()) <= e.noise*e.sizes[i]*e.sizes[j]
}

// pivots reports whether a diagonal entry is positive, and among inexact numbers large
// enough to keep the errors from growing.
func (e *elimination) pivots(i int) bool {
	const threshold = 0.1
	pivot := e.rows[i][i]
	if pivot.Sign() <= 0 || e.noise == 0 {
		return pivot.Sign() > 0
	}
	for j, c := range e.rows[i] {
		if j < len(e.rows)-1 && threshold*math.Abs(c.Float())*e.sizes[i] > pivot.Float()*e.sizes[j] && e.sizes[j] > 0 {
			return false
		}
	}
	return pivot.Float() > e.noise*e.sizes[i]*e.sizes[i] || pivot.Exact() && e.semidefiniteAt(i)
}

// semidefiniteAt reports whether no entry of a row is larger than its diagonal entries allow.
// A pivot at the level of noise is then harmless, and may well be real.
func (e *elimination) semidefiniteAt(i int) bool {
	for j, c := range e.rows[i] {
		if c.Mul(c).Cmp(e.rows[i][i].Mul(e.rows[j][j])) > 0 {
			return false
		}
	}
	return true
}

func (e *elimination) eliminate(i int) square {
	row, s := e.rows[i], square{weight: e.rows[i][i], pivot: e.vars[i].Decisions()[0]}
	var terms []poly.Term
	for j, c := range row {
		ratio := c.Div(s.weight)
		terms = append(terms, e.vars[j].Scale(ratio).Terms()...)
		if j == i {
			continue
		}
		for k, d := range row {
			if k != i && k <= j {
				entry := e.rows[j][k].Sub(ratio.Mul(d))
				e.rows[j][k], e.rows[k][j] = entry, entry
			}
		}
		delete(e.rows[j], i)
		if words := float64(ratio.BitLen()) / 64; words > 1 {
			e.work += float64(len(row)) * (words + 30) * (words + 30)
		}
	}
	s.root = poly.FromTerms(terms)
	return s
}
