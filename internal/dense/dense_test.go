package dense

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func randomOperand(rng *rand.Rand, op Op, rows, cols int) Matrix {
	if op == Trans {
		rows, cols = cols, rows
	}
	return random(rng, rows, cols)
}

func TestGemm(t *testing.T) {
	eachKernel(t, func(t *testing.T, team *Team, rng *rand.Rand) {
		shapes := [][3]int{{2100, 5, 30}, {5, 700, 9}, {70, 50, 600}, {230, 401, 259}}
		for range 60 {
			pick := func() int { return awkward[rng.IntN(len(awkward))] }
			shapes = append(shapes, [3]int{pick(), pick(), pick()})
		}
		for _, shape := range shapes {
			for variant := range 4 {
				checkGemm(t, team, rng, shape, ops[variant%2], ops[variant/2])
			}
		}
	})
}

func checkGemm(t *testing.T, team *Team, rng *rand.Rand, shape [3]int, opA, opB Op) {
	m, n, k := shape[0], shape[1], shape[2]
	a, b, c := randomOperand(rng, opA, m, k), randomOperand(rng, opB, k, n), random(rng, m, n)
	beta := []float64{0, 1, -0.5}[rng.IntN(3)]
	want := times(apply(opA, toGonum(a)), apply(opB, toGonum(b)))
	want.Apply(func(i, j int, v float64) float64 { return 0.75*v + beta*c.At(i, j) }, want)
	if beta == 0 {
		Scale(math.NaN(), c.Data)
	}
	what := fmt.Sprint("product ", shape, opA, opB, beta)
	lower := Matrix{m, n, c.Stride, slices.Clone(c.Data)}
	team.Gemm(opA, opB, 0.75, a, b, beta, c)
	expect(t, what, c, fromGonum(want))
	poisonUpper(lower)
	team.GemmLower(opA, opB, 0.75, a, b, beta, lower)
	expectLower(t, "lower "+what, lower, want)
}

func TestEmptyProductScalesC(t *testing.T) {
	c := Wrap(2, 2, []float64{1, 2, 3, 4})
	newTeam(t, 1).Syrk(NoTrans, 1, New(2, 0), 2, c)
	expect(t, "C", c, Wrap(2, 2, []float64{2, 2, 6, 8}))
}

func TestTriangularActions(t *testing.T) {
	eachKernel(t, func(t *testing.T, team *Team, rng *rand.Rand) {
		for _, n := range append(awkward, 301) {
			l, full := randomLower(rng, n)
			for variant := range 4 {
				side, op := Side(variant/2 == 1), ops[variant%2]
				b := randomOperand(rng, Op(side), n, awkward[rng.IntN(len(awkward))])
				original := b.Clone()
				factors := []mat.Matrix{apply(op, full), toGonum(b)}
				if side == Right {
					slices.Reverse(factors)
				}
				team.Trmm(side, op, l, b)
				expect(t, fmt.Sprint("Trmm ", side, op), b, fromGonum(times(factors...)))
				team.Trsm(side, op, l, b)
				expect(t, fmt.Sprint("Trsm ", side, op), b, original)
			}
		}
	})
}

func TestFactorAndInvert(t *testing.T) {
	eachKernel(t, func(t *testing.T, team *Team, rng *rand.Rand) {
		for _, n := range append(awkward, 301) {
			a, l := randomLower(rng, n)
			product := times(l, l.T())
			a.CopyLower(fromGonum(product))
			if !team.Cholesky(a) {
				t.Fatalf("side %d: not positive definite", n)
			}
			expectLower(t, "Cholesky", a, l)

			var want mat.Dense
			if err := want.Inverse(product); err != nil {
				t.Fatal(err)
			}
			inverse := random(rng, n, n)
			team.CholeskyInverse(inverse, a)
			expect(t, "CholeskyInverse", inverse, fromGonum(&want))
			team.InvertLower(a)
			expectLower(t, "InvertLower", a, times(l.T(), &want))
		}
	})
}

func TestSignedFactor(t *testing.T) {
	eachKernel(t, func(t *testing.T, team *Team, rng *rand.Rand) {
		for _, n := range append(awkward, 301) {
			signs := make([]float64, n)
			for i := range signs {
				signs[i] = float64(1 - 2*rng.IntN(2))
			}
			a, l := randomLower(rng, n)
			product := times(l, mat.NewDiagDense(n, signs), l.T())
			a.CopyLower(fromGonum(product))
			cols := 1 + rng.IntN(n)
			panel := a.View(0, 0, n, cols).Clone()
			if _, ok := team.LDL(a, Pivots{Signs: signs}); !ok {
				t.Fatalf("side %d: failed", n)
			}
			expectLower(t, "LDL", a, l)
			team.LDL(panel, Pivots{Signs: signs})
			expectLower(t, "LDL of a panel", panel, l.Slice(0, n, 0, cols))

			x := random(rng, 2, n)
			b := fromGonum(times(toGonum(x), product))
			team.Solve(a, signs, b.Row(0))
			team.Solve(a, signs, b.Row(1))
			expect(t, "Solve", b, x)
		}
	})
}

func TestSolveInBands(t *testing.T) {
	eachKernel(t, func(t *testing.T, team *Team, rng *rand.Rand) {
		for _, n := range []int{cachedSide, cachedSide + 1, 5 * leafSide, 771} {
			l, full := randomLower(rng, n)
			x := column(random(rng, 1, n).Row(0))
			b := fromGonum(times(full, times(full.T(), toGonum(x))))
			alone := b.Clone()
			team.Solve(l, nil, b.Data)
			expect(t, "Solve", b, x)
			if newTeam(t, 1).Solve(l, nil, alone.Data); !slices.Equal(alone.Data, b.Data) {
				t.Errorf("side %d: the result depends on the threads", n)
			}
		}
	})
}

func TestBadPivots(t *testing.T) {
	eachKernel(t, func(t *testing.T, team *Team, rng *rand.Rand) {
		for _, n := range []int{3, 30, 150} {
			guard := Pivots{Floor: slices.Repeat([]float64{1e-9}, n), Boost: slices.Repeat([]float64{4}, n)}
			for _, bad := range []float64{0, -1, math.NaN(), math.Inf(1), math.Inf(-1)} {
				a := New(n, n)
				a.SetIdentity()
				a.Set(n-2, n-2, bad)
				if team.Cholesky(a.Clone()) {
					t.Errorf("side %d: Cholesky accepts the pivot %g", n, bad)
				}
				replaced, ok := team.LDL(a, guard)
				if finite := bad == 0 || bad == -1; ok != finite || ok && (replaced != 1 || a.At(n-2, n-2) != 2) {
					t.Errorf("side %d, pivot %g: ok %v, %d replaced, root %g", n, bad, ok, replaced, a.At(n-2, n-2))
				}
			}
		}
	})
}

func TestMatrixTimesVector(t *testing.T) {
	eachKernel(t, func(t *testing.T, _ *Team, rng *rand.Rand) {
		for _, n := range awkward {
			x := random(rng, 1, n).Row(0)
			xs := toGonum(column(x))
			l, full := randomLower(rng, n)
			for _, op := range ops {
				a := randomOperand(rng, op, n+2, n)
				y := slices.Repeat([]float64{math.NaN()}, n+2)
				Gemv(op, 2, a, x, 0, y)
				Gemv(op, 3, a, x, -1, y)
				expect(t, "Gemv", column(y), fromGonum(times(apply(op, toGonum(a)), xs)))

				y = fromGonum(times(apply(op, full), xs)).Data
				Trsv(op, l, y)
				expect(t, "Trsv", column(y), column(x))
			}
			y := make([]float64, n)
			Symv(2, l, x, 0, y)
			Symv(3, l, x, -1, y)
			expect(t, "Symv", column(y), fromGonum(times(mat.NewSymDense(n, fromGonum(full.T()).Data), xs)))
		}
	})
}

func TestTransposes(t *testing.T) {
	eachKernel(t, func(t *testing.T, team *Team, rng *rand.Rand) {
		for _, n := range awkward {
			a, b := random(rng, n, n+5), random(rng, n+5, n)
			team.Transpose(b, a)
			expect(t, "TransposeFrom", b, fromGonum(toGonum(a).T()))

			a = random(rng, n, n)
			var mean mat.Dense
			mean.Add(toGonum(a), toGonum(a).T())
			mean.Scale(0.5, &mean)
			team.Symmetrize(a)
			expect(t, "Symmetrize", a, fromGonum(&mean))
			poisonUpper(a)
			a.MirrorLower()
			expect(t, "MirrorLower", a, fromGonum(&mean))
		}
	})
}
