package exact

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/rational"
)

// A system is a shape's identity as linear equations, one for each monomial, in
// integers and in floating point. In the latter, every polynomial is divided by a
// power of two near its size.
type system struct {
	shape
	monomials []poly.Monomial // of the rows
	columns   []column        // the multiples, and then each block's lower triangle by rows
	right     column          // the target
	scales    [][]float64     // Q[i][j]·scales[i]·scales[j] is a block in floating point

	solver *rational.System
	order  []int // of the columns, as the solver has them
}

// A column is the polynomial that one unknown multiplies.
type column struct {
	block, i, j int // block is -1 for a multiple, whose index is i
	whole       []rational.Entry
	scaled      []float64 // whole/divisor
	divisor     float64
	unit        float64 // the unknown in floating point is its exact value times this
}

// powerOfTwo gives one within a factor of two of the size of p, to the given power.
func powerOfTwo(p poly.Poly, power float64) float64 {
	norm := 0.0
	for _, t := range p.Terms() {
		norm = math.Hypot(norm, t.Coef.Float())
	}
	if norm == 0 {
		return 1
	}
	return math.Exp2(math.Round(power * math.Log2(norm)))
}

func newSystem(ctx context.Context, sh shape) (*system, error) {
	s := &system{shape: sh}
	rows := map[poly.Monomial]int{}
	root := powerOfTwo(s.target, 0.5)
	newColumn := func(p poly.Poly, unit float64) column {
		c := column{block: -1, unit: unit, divisor: root * root * unit}
		for _, t := range p.Terms() {
			row, known := rows[t.Monomial]
			if !known {
				row, rows[t.Monomial] = len(rows), len(rows)
				s.monomials = append(s.monomials, t.Monomial)
			}
			c.whole = append(c.whole, rational.Entry{Row: row, Value: t.Coef.Rat().Num()})
			c.scaled = append(c.scaled, t.Coef.Float()/c.divisor)
		}
		return c
	}
	s.right = newColumn(s.target, 1)
	for i, m := range s.multiples {
		c := newColumn(m.product, powerOfTwo(m.product, 1)/(root*root))
		c.i = i
		s.columns = append(s.columns, c)
	}
	for k, b := range s.blocks {
		scales := make([]float64, len(b.basis))
		for i, p := range b.basis {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			scales[i] = powerOfTwo(p, 1) * powerOfTwo(b.weight, 0.5) / root
			weighted := p.Mul(b.weight)
			for j, q := range b.basis[:i+1] {
				if j < i { // Q[i][j] and Q[j][i]
					q = q.Mul(poly.Int(2))
				}
				c := newColumn(weighted.Mul(q), scales[i]*scales[j])
				c.block, c.i, c.j = k, i, j
				s.columns = append(s.columns, c)
			}
		}
		s.scales = append(s.scales, scales)
	}
	return s, s.factor(ctx)
}

// factor prepares exact solves. Multiples come first, since their values are
// free, and then the shortest columns, which keeps the elimination sparse.
func (s *system) factor(ctx context.Context) (err error) {
	for j := range s.columns {
		s.order = append(s.order, j)
	}
	slices.SortStableFunc(s.order[len(s.multiples):], func(a, b int) int {
		return cmp.Compare(len(s.columns[a].whole), len(s.columns[b].whole))
	})
	columns := make([][]rational.Entry, len(s.order))
	for k, j := range s.order {
		columns[k] = s.columns[j].whole
	}
	s.solver, err = rational.NewSystem(ctx, len(s.monomials), columns)
	return err
}

// residual gives den·target - Σ nums·columns.
func (s *system) residual(nums []*big.Int, den *big.Int) []*big.Int {
	r := make([]*big.Int, len(s.monomials))
	for i := range r {
		r[i] = new(big.Int)
	}
	for _, e := range s.right.whole {
		r[e.Row].Mul(e.Value, den)
	}
	product := new(big.Int)
	for j, num := range nums {
		for _, e := range s.columns[j].whole {
			r[e.Row].Sub(r[e.Row], product.Mul(num, e.Value))
		}
	}
	return r
}

// consistent reports whether the identity can hold, whatever the signs.
func (s *system) consistent() bool { return s.solver.Consistent(s.residual(nil, big.NewInt(1))) }

// determined reports whether the identity leaves no choice.
func (s *system) determined() bool { return len(s.solver.Basis) == len(s.columns) }

// representable reports whether every coefficient survived the passage to floating point.
func (s *system) representable() bool {
	return !slices.ContainsFunc(append(slices.Clip(s.columns), s.right), func(c column) bool {
		return !(1e-290 < c.unit && c.unit < 1e290) || slices.ContainsFunc(c.scaled, func(v float64) bool { return !(math.Abs(v) < 1e290) })
	})
}

// addTo adds factor times the column to v.
func (c column) addTo(v []float64, factor float64) {
	for k, e := range c.whole {
		v[e.Row] += factor * c.scaled[k]
	}
}

func (c column) dot(y []float64) (sum float64) {
	for k, e := range c.whole {
		sum += c.scaled[k] * y[e.Row]
	}
	return sum
}
