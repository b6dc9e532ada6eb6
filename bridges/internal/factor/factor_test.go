package factor

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/gosos-lab/gosos/moi"
)

// gram gives the terms of UᵀU, for rows that have each variable once.
func gram(u moi.VectorAffineFunction) []moi.QuadraticTerm {
	var q []moi.QuadraticTerm
	for _, row := range u {
		for k, a := range row.Terms {
			for _, b := range row.Terms[k:] {
				q = append(q, moi.QuadraticTerm{Coef: a.Coef * b.Coef, Var1: a.Var, Var2: b.Var})
			}
		}
	}
	return q
}

func TestSingularAndBadlyScaled(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		n := 2 + rng.IntN(40)
		scale := make([]float64, n)
		for i := range scale {
			scale[i] = math.Pow(10, 6*rng.NormFloat64())
		}
		b := make(moi.VectorAffineFunction, 1+rng.IntN(n))
		for i := range b {
			for _, v := range rng.Perm(n)[:1+rng.IntN(n)] {
				b[i].Terms = append(b[i].Terms, moi.AffineTerm{Coef: scale[v] * rng.NormFloat64(), Var: moi.VariableIndex(v)})
			}
		}
		q := gram(b)
		u, err := Squares(t.Context(), q)
		if err != nil {
			t.Fatalf("a Gram matrix of side %d and rank %d: %v", n, len(b), err)
		}
		for _, term := range gram(u) {
			term.Coef = -term.Coef
			q = append(q, term)
		}
		for _, e := range merged(q) {
			if math.Abs(e.Coef) > 1e-9*scale[e.Var1]*scale[e.Var2] {
				t.Fatalf("Q - UᵀU has the entry %v", e)
			}
		}
	}
}

func TestIndefinite(t *testing.T) {
	pair := func(a, b, c float64) []moi.QuadraticTerm {
		return []moi.QuadraticTerm{{Coef: a}, {Coef: b, Var2: 1}, {Coef: c, Var1: 1, Var2: 1}}
	}
	for _, q := range [][]moi.QuadraticTerm{pair(0, 1, 0), pair(1, 1e-9, 0), pair(1e9, 0, -1e-9), pair(1, 1+1e-8, 1), pair(1, 50, 1)} {
		if _, err := Squares(t.Context(), q); !errors.Is(err, ErrIndefinite) {
			t.Errorf("%v: got %v", q, err)
		}
	}
}

// An arrow matrix fills in completely if its hub is eliminated first.
func TestArrowStaysSparse(t *testing.T) {
	const n = 2000
	q := []moi.QuadraticTerm{{Coef: n}}
	for v := moi.VariableIndex(1); v < n; v++ {
		q = append(q, moi.QuadraticTerm{Coef: 1, Var2: v}, moi.QuadraticTerm{Coef: 2, Var1: v, Var2: v})
	}
	u, err := Squares(t.Context(), q)
	nonzeros := 0
	for _, row := range u {
		nonzeros += len(row.Terms)
	}
	if err != nil || nonzeros != len(q) {
		t.Errorf("U has %d nonzeros, want %d (%v)", nonzeros, len(q), err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Squares(ctx, q); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled factorisation gave %v", err)
	}
}
