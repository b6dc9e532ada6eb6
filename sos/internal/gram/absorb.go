package gram

import (
	"math"

	"github.com/gosos-lab/gosos/internal/dense"
)

// Absorb reports whether residual + lift can be moved into the blocks of weight 1
// and leave them positive definite, and gives the least such constant lift. Then
// p + lift has a certificate with no residual at all, which holds at every point
// however far away (Löfberg; Peyrl, Parrilo). Rounding errors are allowed for.
func (m *Map) Absorb(team *dense.Team, grams []dense.Matrix, multipliers, residual []float64) (lift float64, ok bool) {
	size := max(1, Norm(multipliers))
	for _, q := range grams {
		for i := range q.Rows {
			size = max(size, q.At(i, i))
		}
	}
	// Each entry takes a share of its row in proportion to the product of its two
	// diagonal entries, which is the least change relative to them.
	capacity := make([]float64, len(residual))
	for k, b := range m.Blocks {
		b.plainEntries(func(i, j int, e Entry) {
			capacity[e.Row] += Count(i, j) * e.Coef * e.Coef * grams[k].At(i, i) * grams[k].At(j, j)
		})
	}
	for row, r := range residual {
		if r != 0 && !(capacity[row] > 0) {
			return 0, false
		}
	}
	for k, b := range m.Blocks {
		if !b.unweighted() {
			continue
		}
		q := grams[k].Clone()
		b.plainEntries(func(i, j int, e Entry) {
			if r := residual[e.Row]; r != 0 {
				q.Row(i)[j] += r * e.Coef * grams[k].At(i, i) * grams[k].At(j, j) / capacity[e.Row]
			}
		})
		for i := range q.Rows {
			q.Row(i)[i] -= 0x1p-50 * size * math.Sqrt(float64(q.Rows))
		}
		needed, ok := b.liftToDefinite(team, q)
		if !ok {
			return 0, false
		}
		lift += needed
	}
	return lift, true
}

func (b *Block) unweighted() bool {
	return len(b.Weight) == 1 && b.Weight[0].Coef == 1 && b.Weight[0].Monomial.Degree() == 0
}

// plainEntries visits the places i ≥ j of a block of weight 1 that reach one row only.
func (b *Block) plainEntries(visit func(i, j int, e Entry)) {
	for i := 0; i < b.Side() && b.unweighted(); i++ {
		for j := range i + 1 {
			if product := b.Product(i, j); len(product) == 1 {
				visit(i, j, product[0])
			}
		}
	}
}

// liftToDefinite gives the least constant whose sum with bᵀQb has a definite
// matrix. It reads the lower triangle of q, and overwrites it.
func (b *Block) liftToDefinite(team *dense.Team, q dense.Matrix) (lift float64, ok bool) {
	n, first := q.Rows, b.Basis[0]
	if len(first) != 1 || first[0].Monomial.Degree() > 0 {
		return 0, team.Cholesky(q)
	}
	column := make([]float64, n-1)
	for i := range column {
		column[i] = q.At(i+1, 0)
	}
	if n > 1 {
		rest := q.View(1, 1, n-1, n-1)
		if !team.Cholesky(rest) {
			return 0, false
		}
		dense.Trsv(dense.NoTrans, rest, column)
	}
	return max(0, dense.Dot(column, column)-q.At(0, 0)) * first[0].Coef * first[0].Coef, true
}
