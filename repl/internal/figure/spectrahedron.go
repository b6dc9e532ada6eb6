package figure

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync/atomic"

	"gonum.org/v1/gonum/mat"

	"github.com/gosos-lab/gosos/poly"
)

// checkInequality refuses a matrix of which positive semidefiniteness cannot be drawn.
func checkInequality(m poly.Matrix) error {
	const largestSide, rounding = 20, 1e-12
	rows, cols := m.Dims()
	switch {
	case m.Err() != nil:
		return m.Err()
	case rows != cols || rows == 0 || rows > largestSide:
		return fmt.Errorf("a matrix inequality needs a square matrix of side 1 to %d, and this one is %d×%d", largestSide, rows, cols)
	}
	for i := range m {
		for j := range i {
			for _, t := range m[i][j].Sub(m[j][i]).Terms() {
				if math.Abs(t.Coef.Float()) > rounding*math.Abs(m[i][j].Coef(t.Monomial).Float()) {
					return errors.New("a matrix inequality needs a symmetric matrix")
				}
			}
		}
	}
	return nil
}

func inequalityName(m poly.Matrix) string {
	rows := make([]string, len(m))
	for i, row := range m {
		var entries []string
		for _, p := range row {
			entries = append(entries, formula(p))
		}
		rows[i] = strings.Join(entries, ", ")
	}
	return shorten("["+strings.Join(rows, "; "), 60) + "] is positive semidefinite"
}

// semidefiniteConstraint asks that the least eigenvalue of m be nonnegative. If v is its
// unit eigenvector, its derivative is vᵀ·m′·v.
func semidefiniteConstraint(m poly.Matrix, vars []poly.Var) constraint {
	n := len(m)
	var entries []constraint
	for _, p := range slices.Concat(m...) {
		entries = append(entries, newConstraint(p, false, vars))
	}
	type sample struct {
		at        point
		g, dx, dy float64
	}
	var last atomic.Pointer[sample] // the three fields are asked about one point in turn
	least := func(at point) *sample {
		if s := last.Load(); s != nil && s.at == at {
			return s
		}
		s, values := &sample{at: at, g: math.NaN()}, make([]float64, n*n)
		for k, e := range entries {
			values[k] = e.g(at)
		}
		var eigen mat.EigenSym
		if slices.ContainsFunc(values, func(v float64) bool { return !finite(v) }) || !eigen.Factorize(mat.NewSymDense(n, values), true) {
			return s
		}
		const rounding = 1e-14 // so that a matrix that is singular everywhere still has an inside
		spectrum, vectors := eigen.RawValues(), eigen.RawQ()
		s.g = spectrum[0] + rounding*spectrum[n-1]
		for k, e := range entries {
			weight := vectors.At(k/n, 0) * vectors.At(k%n, 0)
			s.dx, s.dy = s.dx+weight*e.dx(at), s.dy+weight*e.dy(at)
		}
		last.Store(s)
		return s
	}
	return constraint{
		g:  func(at point) float64 { return least(at).g },
		dx: func(at point) float64 { return least(at).dx },
		dy: func(at point) float64 { return least(at).dy },
	}
}
