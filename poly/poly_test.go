package poly

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"
)

var x, y, z = Indeterminate("x"), Indeterminate("y"), Indeterminate("z")

func randomPoly(rng *rand.Rand, terms int) Poly {
	var p Poly
	for range terms {
		p = p.Add(Product(Frac(rng.IntN(19)-9, 1+rng.IntN(4)), x.Pow(rng.IntN(5)), y.Pow(rng.IntN(5)), z.Pow(rng.IntN(4))))
	}
	return p
}

func wantEqual(t *testing.T, what string, got, want Poly) {
	t.Helper()
	if !got.Equal(want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestRingLaws(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	vars := []Poly{x, y, z}
	for range 30 {
		p, q, r := randomPoly(rng, rng.IntN(120)), randomPoly(rng, rng.IntN(8)), randomPoly(rng, rng.IntN(5))
		wantEqual(t, "distribution", p.Mul(q.Add(r)), p.Mul(q).Add(r.Mul(p)))
		wantEqual(t, "cancellation", p.Add(q).Sub(r).Sub(p), q.Sub(r))
		wantEqual(t, "power", q.Pow(4), Product(q, q, q, q))
		wantEqual(t, "Leibniz", p.Mul(q).Diff(x), p.Diff(x).Mul(q).Add(p.Mul(q.Diff(x))))
		wantEqual(t, "antiderivative", p.Antiderivative(y).Diff(y), p)
		wantEqual(t, "Chebyshev", p.ToChebyshev().FromChebyshev(), p)
		wantEqual(t, "text", MustParse(p.String()), p)
		wantEqual(t, "Unicode", MustParse(p.Text(Style{Notation: Unicode})), p)
		at := []Poly{Frac(1, 2), Int(-2), Frac(3, 4)}
		wantEqual(t, "substitution", p.Mul(q).Subs(vars, at), p.Subs(vars, at).Mul(q.Subs(vars, at)))
		exact, _ := p.Subs(vars, at).Float()
		if got, err := p.Eval(vars, []float64{0.5, -2, 0.75}); err != nil || math.Abs(got-exact) > 1e-11 {
			t.Errorf("Eval = %v, %v; want %v", got, err, exact)
		}
	}
}

func TestSumsShareNothingVisible(t *testing.T) {
	var p Poly
	var history []Poly
	for i := range 500 {
		p = p.Add(x.Pow(i % 200))
		history = append(history, p)
	}
	var wg sync.WaitGroup
	for range 2 {
		wg.Go(func() {
			for i, q := range history {
				if got, _ := q.Add(y).Eval([]Poly{x, y}, []float64{1, 0}); got != float64(i+1) {
					t.Errorf("partial sum %d has the value %v", i, got)
				}
			}
		})
	}
	wg.Wait()
	doubled := p
	for range 80 {
		doubled = doubled.Add(doubled)
	}
	wantEqual(t, "doubling", doubled, p.Mul(Int(2).Pow(80)))
}

func TestKnownValues(t *testing.T) {
	wantEqual(t, "swap", MustParse("x - 2y").Subs([]Poly{x, y}, []Poly{y, x}), MustParse("y - 2x"))
	wantEqual(t, "integral", MustParse("x^2 y").Integrate(x, Int(-1), Int(2)), MustParse("3y"))
	wantEqual(t, "T5", Chebyshev(x, 5), MustParse("16x^5 - 20x^3 + 5x"))
	wantEqual(t, "T40", Chebyshev(x, 40).Add(Int(1)), Chebyshev(x, 20).Pow(2).Mul(Int(2)))
	wantEqual(t, "x^2 in T", x.Pow(2).ToChebyshev(), MustParse("x^2/2 + 1/2"))
	wantEqual(t, "round", Sum(Float(1.0000000004).Mul(x), Float(1e-12)).Round(6), x)
	basis, _ := Monomials([]Poly{x, y}, 0, 2)
	if got := fmt.Sprint(basis); got != "[1 x y x^2 x*y y^2]" {
		t.Errorf("Monomials = %s", got)
	}
	for i := range len(basis) - 1 {
		m, _ := basis[i].Monomial()
		if n, _ := basis[i+1].Monomial(); m.Compare(n) >= 0 {
			t.Errorf("%v does not precede %v", m, n)
		}
	}
	if got := fmt.Sprint(MustParse("x10 + x2 + w").Indeterminates()); got != "[w x2 x10]" {
		t.Errorf("natural order gives %s", got)
	}
}

func TestDecisionVariables(t *testing.T) {
	a := Decision("a")
	if a.Equal(Decision("a")) || !x.Equal(Indeterminate("x")) {
		t.Error("decision variables are new each time, and indeterminates are not")
	}
	p := Sum(a.Mul(x), x, a.Mul(a), Int(2))
	if got := fmt.Sprint(p.Collect(), p.Degree(), p.DecisionDegree()); got != "[{x a + 1} {1 a^2 + 2}] 1 2" {
		t.Errorf("got %s", got)
	}
	s, err := UnknownSOS("s", []Poly{Int(1), x})
	if err != nil || s.String() != "s[1,1]*x^2 + 2*s[0,1]*x + s[0,0]" {
		t.Fatalf("got %v, %v", s, err)
	}
	gram, ok := s.Decisions()[1].Gram()
	if got := fmt.Sprint(gram.Entries(), gram.Basis()); !ok || got != "[s[0,0] s[0,1] s[1,1]] [1 x]" {
		t.Errorf("Gram = %s", got)
	}
	if _, ok := a.Decisions()[0].Gram(); ok {
		t.Error("a plain decision variable is in no Gram matrix")
	}
}

func TestFailuresSpread(t *testing.T) {
	for want, p := range map[string]Poly{
		"no real square root":   Int(-1).Sqrt(),
		"division by zero":      x.Div(Int(0)),
		"cannot divide by t":    Int(1).Div(Decision("t")),
		"NaN":                   Float(math.NaN()),
		"+Inf":                  Float(1e308).Mul(x).Mul(Int(10)),
		"not a single variable": x.Diff(x.Mul(y)),
		"1.67e+11 terms":        MustParse("x + y + z + w").Pow(10000),
		"would fill":            MustParse("x + 1").Pow(900000),
		"the degree would be":   x.Pow(math.MaxInt),
		"a million digits":      Int(3).Pow(1 << 40),
		"needs a name":          Indeterminate(""),
		"listed twice":          x.Subs([]Poly{x, x}, []Poly{y, y}),
	} {
		err := p.Add(y).Mul(Poly{}).Diff(y).Err()
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := MustParse("x + y + z + 1").PowContext(ctx, 100); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled power gives %v", err)
	}
}

// Two short operands can have a product that fills the memory.
func TestAHugeOuterProductIsRefused(t *testing.T) {
	const n = 5001
	if _, err := zeroMatrix(n, 1).Mul(t.Context(), zeroMatrix(1, n)); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got the error %v", err)
	}
}

func TestMatrix(t *testing.T) {
	ctx := context.Background()
	vandermonde := Matrix{{Int(1), x, x.Pow(2)}, {Int(1), y, y.Pow(2)}, {Int(1), z, z.Pow(2)}}
	det, _ := vandermonde.Det(ctx)
	wantEqual(t, "Vandermonde", det, MustParse("(y - x)(z - x)(z - y)"))
	square, _ := vandermonde.Mul(ctx, vandermonde)
	detSquare, _ := square.Det(ctx)
	wantEqual(t, "product", detSquare, det.Pow(2))
	det, _ = Matrix{{Int(0), Frac(1, 2)}, {Int(3), Int(7)}}.Det(ctx)
	wantEqual(t, "numbers", det, Frac(-3, 2))
	hessian, _ := MustParse("x^3 y + y^2").Hessian([]Poly{x, y})
	if got := hessian.String(); got != "[ 6*x*y  3*x^2 ]\n[ 3*x^2      2 ]" {
		t.Errorf("Hessian:\n%s", got)
	}
	if _, err := NewMatrix([][]Poly{{x, y}, {z}}); err == nil {
		t.Error("ragged rows were accepted")
	}
	if _, err := hessian.Mul(ctx, vandermonde); err == nil {
		t.Error("2×2 times 3×3 was accepted")
	}
}

func TestSignomial(t *testing.T) {
	half, _ := Exp(x.Div(Int(2)))
	inverse, _ := half.Pow(context.Background(), -1)
	difference, _ := half.Sub(inverse)
	square, _ := difference.Pow(context.Background(), 2)
	if got := square.String(); got != "exp(-x) + exp(x) - 2" {
		t.Errorf("got %s", got)
	}
	if got, _ := square.Eval([]Poly{x}, []float64{1}); math.Abs(got-(2*math.Cosh(1)-2)) > 1e-15 {
		t.Errorf("the value at 1 is %v", got)
	}
	if _, err := Exp(x.Mul(x)); err == nil {
		t.Error("exp(x^2) was accepted")
	}
}

func BenchmarkRunningSum(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		vars, _ := Decisions("a", n)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				if Sum(vars...).Len() != n {
					b.Fatal("terms were lost")
				}
			}
		})
	}
}
