package ipm

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/gosos-lab/gosos/moi"
)

// powers are the exponents of a monomial.
type powers [14]uint8

func (a powers) times(b powers) powers {
	for i := range a {
		a[i] += b[i]
	}
	return a
}

type polynomial map[powers]float64

// monomials lists those of degree at most d in the variables first:n.
func monomials(first, n, d int) []powers {
	if first == n {
		return []powers{{}}
	}
	var all []powers
	for e := range d + 1 {
		for _, m := range monomials(first+1, n, d-e) {
			m[first] = uint8(e)
			all = append(all, m)
		}
	}
	return all
}

// lowerBound maximises t such that p - t is a sum of squares of degree 2d, plus a
// multiple of 1 - ‖x‖² if ball is set. Its Gram matrices are variables.
func lowerBound(t testing.TB, p polynomial, n, d int, ball bool) *moi.Model {
	m := &moi.Model{}
	bound := m.AddVariable("t")
	rows := map[powers][]moi.AffineTerm{{}: {{Coef: 1, Var: bound}}}
	addSquares := func(degree int, weights []powers) {
		basis := monomials(0, n, degree)
		set := moi.PositiveSemidefiniteConeTriangle{Side: len(basis)}
		gram := m.AddVariables(set.Dimension())
		constrain(t, m, gram, set)
		for j, b := range basis {
			for i, a := range basis[:j+1] {
				for k, w := range weights {
					term := moi.AffineTerm{Coef: float64(min(2, 1+j-i) * (1 - 2*min(k, 1))), Var: gram[moi.TriangleIndex(i, j)]}
					rows[a.times(b).times(w)] = append(rows[a.times(b).times(w)], term)
				}
			}
		}
	}
	addSquares(d, []powers{{}})
	if ball {
		weights := make([]powers, n+1)
		for i := range n {
			weights[i+1][i] = 2
		}
		addSquares(d-1, weights)
	}
	var f moi.VectorAffineFunction
	for _, monomial := range monomials(0, n, 2*d) {
		f = append(f, moi.ScalarAffineFunction{Terms: rows[monomial], Constant: -p[monomial]})
	}
	constrain(t, m, f, moi.Zeros{Dim: len(f)})
	setObjective(t, m, moi.Maximize, bound)
	return m
}

// randomPolynomial is Σ xᵢ²ᵈ plus random terms of lower degree.
func randomPolynomial(n, d int) polynomial {
	r := rand.New(rand.NewPCG(uint64(n), uint64(d)))
	p := polynomial{}
	for _, m := range monomials(0, n, 2*d-1) {
		p[m] = 2*r.Float64() - 1
	}
	for i := range n {
		var m powers
		m[i] = uint8(2 * d)
		p[m] = 1
	}
	return p
}

var (
	motzkin  = polynomial{{4, 2}: 1, {2, 4}: 1, {2, 2}: -3, {}: 1}
	robinson = polynomial{{6, 0}: 1, {0, 6}: 1, {}: 1, {4, 2}: -1, {2, 4}: -1, {4, 0}: -1, {0, 4}: -1, {2, 0}: -1, {0, 2}: -1, {2, 2}: 3}
	camel    = polynomial{{2, 0}: 4, {4, 0}: -2.1, {6, 0}: 1.0 / 3, {1, 1}: 1, {0, 2}: -4, {0, 4}: 4}
)

// stretched gives p(kx), which has the same bounds.
func stretched(p polynomial, k float64) polynomial {
	q := polynomial{}
	for m, c := range p {
		q[m] = c * math.Pow(k, float64(m[0]+m[1]))
	}
	return q
}

func TestSumsOfSquares(t *testing.T) {
	cases := map[string]struct {
		p    polynomial
		d    int
		ball bool
		want float64
	}{
		"quartic":           {polynomial{{4, 0}: 1, {0, 4}: 1, {1, 1}: -4}, 2, false, -2},
		"camel":             {camel, 3, false, -1.0316284535},
		"square":            {polynomial{{2, 2}: 1}, 2, false, 0},
		"Motzkin on a ball": {motzkin, 4, true, 0.5},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			m := lowerBound(t, c.p, 2, c.d, c.ball)
			r := solveWith(t, New(), m, nil)
			verify(t, m, r, moi.Optimal)
			near(t, "bound", r.Objective, c.want, 1e-6)
		})
	}
}

// TestNeverWrong gives programs that have no interior, are weakly infeasible or are
// badly scaled. The optimizer may give up on them, but must not mislead.
func TestNeverWrong(t *testing.T) {
	check := func(name string, p polynomial, d int, want float64) {
		r := solveWith(t, New(), lowerBound(t, p, 2, d, false), nil)
		t.Logf("%s, order %d: %s at %g after %d iterations. %s", name, d, r.Status, r.Objective, r.Iterations, r.Message)
		switch {
		case r.Status == moi.Optimal && !math.IsInf(want, 0):
			near(t, name, r.Objective, want, 1e-5)
		case r.Status == moi.Infeasible && math.IsInf(want, 0):
		case r.Status.Definite():
			t.Errorf("%s, order %d: %s at %g, want %g", name, d, r.Status, r.Objective, want)
		}
	}
	for d := 3; d <= 6; d++ {
		check("Motzkin", motzkin, d, math.Inf(-1))
		check("Robinson", robinson, d, -3825.0/4096)
	}
	for _, k := range []float64{1e-3, 1e-2, 0.1, 10, 100, 1e3} {
		check("stretched camel", stretched(camel, k), 3, -1.0316284535)
		check("stretched Robinson", stretched(robinson, k), 3, -3825.0/4096)
	}
	check("x²y² + y", polynomial{{2, 2}: 1, {0, 1}: 1}, 2, math.Inf(-1))
	check("(x - y)² + x", polynomial{{2, 0}: 1, {1, 1}: -2, {0, 2}: 1, {1, 0}: 1}, 1, math.Inf(-1))
	check("(xy - 1)² + x²", polynomial{{2, 2}: 1, {1, 1}: -2, {}: 1, {2, 0}: 1}, 2, 0)
	check("(x - 1000)⁴", polynomial{{4}: 1, {3}: -4e3, {2}: 6e6, {1}: -4e9, {}: 1e12, {0, 4}: 1}, 2, 0)
}
