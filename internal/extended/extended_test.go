package extended

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/internal/testkit/testenv"
)

func TestFields(t *testing.T) {
	t.Run("double", func(t *testing.T) { testField(t, Doubles()) })
	t.Run("quad", func(t *testing.T) { testField(t, Quads()) })
	t.Run("short", func(t *testing.T) { testField(t, Wides[Short](ShortBits)) })
	t.Run("medium", func(t *testing.T) { testField(t, Wides[Medium](600)) })
	t.Run("long", func(t *testing.T) { newOracle(t, Wides[Long](LongBits)).scalars(20) })
}

func testField[T Number[T]](t *testing.T, f *Field[T]) {
	o := newOracle(t, f)
	o.scalars(1000)
	o.elementary()
	for _, n := range []int{0, 1, 7, 8, 9, 31, 150} {
		o.vectors(n)
	}
	for _, size := range [][3]int{{1, 1, 1}, {3, 8, 5}, {5, 3, 140}, {101, 13, 9}, {22, 9, 150}, {2, 9, 0}} {
		o.product(size[0], size[1], size[2])
	}
	for _, n := range []int{1, 5, 8, 19} {
		o.cholesky(n)
	}
	if f.Bits == DoubleBits || testenv.IsLong() {
		o.cholesky(70)
	}
}

func TestKernelsAgreeToTheLastBit(t *testing.T) {
	for set := avx2; set <= bestInstructionSet(); set++ {
		sameResults(t, newField[Double](doubles{portable}, DoubleBits), newField[Double](doubles{set}, DoubleBits))
		sameResults(t, newField[Quad](quads{portable}, QuadBits), newField[Quad](quads{set}, QuadBits))
	}
}

func TestWordProductsAgree(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	var got, want [12]column
	for range 1000 {
		x, y := make([]uint64, 1+rng.IntN(9)), make([]uint64, 1+rng.IntN(9))
		for _, words := range [][]uint64{x, y} {
			for k := range words {
				words[k] = rng.Uint64() | -uint64(rng.IntN(2))
			}
		}
		n, subtract := 1+rng.IntN(len(got)), rng.IntN(2) == 0
		accumulate(got[:n], x, y, subtract)
		if accumulateInGo(want[:n], x, y, subtract); got != want {
			t.Fatalf("%d columns of %x times %x", n, x, y)
		}
	}
}

func sameResults[T interface {
	Number[T]
	comparable
}](t *testing.T, fields ...*Field[T]) {
	var results [][]T
	for _, f := range fields {
		o, n := newOracle(t, f), 141
		g, a, u := o.matrix(n, 150, 0), NewMatrix[T](n, n), NewMatrix[T](n, n)
		f.Product(o.team, a, g, g, 0)
		if !f.Cholesky(o.team, a, nil) {
			t.Fatal("a Gram matrix has no factor")
		}
		f.InverseTranspose(o.team, u, a)
		f.Solve(a, u.Row(0))
		results = append(results, u.Data)
	}
	if !slices.Equal(results[0], results[1]) {
		t.Errorf("%#v differs from the portable kernel", fields[1].Kernels)
	}
}

func BenchmarkCholesky(b *testing.B) {
	b.Run("double", func(b *testing.B) { benchmarkCholesky(b, Doubles(), 600) })
	b.Run("quad", func(b *testing.B) { benchmarkCholesky(b, Quads(), 300) })
	b.Run("128 digits", func(b *testing.B) { benchmarkCholesky(b, Wides[Short](426), 100) })
}

func benchmarkCholesky[T Number[T]](b *testing.B, f *Field[T], n int) {
	team, a := dense.NewTeam(b.Context(), 1), NewMatrix[T](n, n)
	for k := range a.Data {
		a.Data[k] = f.InvSqrt(f.Float(float64(1 + k/n - k%n)))
	}
	l := NewMatrix[T](n, n)
	for b.Loop() {
		copy(l.Data, a.Data)
		if !f.Cholesky(team, l, nil) {
			b.Fatal("no factor")
		}
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N)/(float64(n*n*n)/6), "ns/product")
}

// An oracle compares a field with big.Float in far more bits.
type oracle[T Number[T]] struct {
	*testing.T
	f    *Field[T]
	rng  *rand.Rand
	team *dense.Team
}

func newOracle[T Number[T]](t *testing.T, f *Field[T]) oracle[T] {
	team := dense.NewTeam(t.Context(), 3)
	t.Cleanup(team.Close)
	return oracle[T]{t, f, rand.New(rand.NewPCG(1, 2)), team}
}

func (o oracle[T]) exact() *big.Float { return new(big.Float).SetPrec(uint(3*o.f.Bits + 500)) }

// random has every bit of the precision, and a size within 2^±spread.
func (o oracle[T]) random(spread int) T {
	x := o.exact()
	for shift := 0; shift < o.f.Bits+64; shift += 50 {
		x.Add(x, new(big.Float).SetMantExp(big.NewFloat(o.rng.Float64()-0.5), -shift))
	}
	return o.f.Round(x.SetMantExp(x, o.rng.IntN(2*spread+1)-spread))
}

func (o oracle[T]) matrix(rows, cols, spread int) Matrix[T] {
	m := NewMatrix[T](rows+1, cols+2)
	for k := range m.Data {
		m.Data[k] = o.random(spread)
	}
	return m.View(1, 1, rows, cols)
}

// near allows an error of a few units in the last place of 2^size.
func (o oracle[T]) near(what string, got T, want *big.Float, size float64) {
	o.Helper()
	if e := o.exact().Sub(got.Big(), want); e.Sign() != 0 && float64(e.MantExp(nil)) > size-float64(o.f.Bits)+3 {
		o.Fatalf("%s: the error is 2^%d beside terms of 2^%.0f", what, e.MantExp(nil), size)
	}
}

func (o oracle[T]) scalars(count int) {
	for k := range count {
		x, y := o.random(100), o.random(100)
		if k%2 == 0 { // so that some of the words cancel
			y = x.Add(x.Mul(o.random(0)).Ldexp(-o.rng.IntN(min(o.f.Bits+10, 600))))
		}
		a, b, size := x.Big(), y.Big(), max(Log2(x), Log2(y))
		o.near("sum", x.Add(y), o.exact().Add(a, b), size)
		d := x.Sub(y)
		o.near("difference", d, o.exact().Sub(a, b), size)
		if lead, _ := d.Big().Float64(); d.Sign() != d.Big().Sign() || math.Abs(Float64(d)-lead) > 1e-15*math.Abs(lead) {
			o.Fatalf("the leading digits of %g are given as %g", lead, Float64(d))
		}
		o.near("product", x.Mul(y), o.exact().Mul(a, b), Log2(x)+Log2(y))
		o.near("quotient", o.f.Div(x, y), o.exact().Quo(a, b), Log2(x)-Log2(y))
		square := x.Mul(x)
		o.near("root", o.f.Sqrt(square), o.exact().Sqrt(square.Big()), Log2(x))
		r := big.NewRat(o.rng.Int64()-1<<62, 1+o.rng.Int64N(1000))
		want := o.exact().SetRat(r)
		got := o.f.Rat(r, -77)
		o.near("rational", got, want.SetMantExp(want, -77), Log2(got))
	}
}

// elementary compares with Taylor's series, which a small argument makes short.
func (o oracle[T]) elementary() {
	for k := range 40 {
		x := o.random(0).Ldexp(4 - k*k/8)
		r := o.exact().SetMantExp(x.Big(), -20)
		want, term := o.exact().SetInt64(1), o.exact().SetInt64(1)
		for n := 1; n < o.f.Bits/8; n++ {
			want.Add(want, term.Quo(term.Mul(term, r), big.NewFloat(float64(n))))
		}
		for range 20 {
			want.Mul(want, want)
		}
		power := o.f.Round(o.exact().Set(want))
		o.near("exp", o.f.Exp(x), want, Log2(power)+max(0, Log2(x)))
		o.near("log", o.f.Log(power), x.Big(), max(0, Log2(x)))
		if k > 6 {
			o.near("log1p", o.f.Log1p(o.f.Round(want.Sub(want, big.NewFloat(1)))), x.Big(), Log2(x))
		}
	}
}

// dot gives start + sign·xᵀy, and log₂ of the sum of the sizes of its terms.
func (o oracle[T]) dot(start T, sign float64, x, y []T) (*big.Float, float64) {
	sum, size := o.exact().Set(start.Big()), math.Abs(Float64(start))
	for k := range x {
		term := o.exact().Mul(x[k].Big(), y[k].Big())
		sum.Add(sum, term.Mul(term, big.NewFloat(sign)))
		size += math.Abs(Float64(x[k]) * Float64(y[k]))
	}
	return sum, math.Log2(size)
}

func (o oracle[T]) vectors(n int) {
	var zero T
	m := o.matrix(2, n, 10)
	x, y := m.Row(0), m.Row(1)
	want, size := o.dot(zero, 1, x, y)
	o.near("dot", o.f.Dot(x, y), want, size)

	index, moved := make([]int32, n), make([]T, n)
	for k, j := range o.rng.Perm(n) {
		index[k], moved[j] = int32(j), y[k]
	}
	rows := NewSparseMatrix(11, func(i int) Sparse[T] { return Sparse[T]{index, x}.Slice(0, n*i/10) })
	sums := make([]T, 11)
	o.f.MulAdd(sums, &rows, moved, 0, true)
	for i, sum := range sums {
		want, size := o.dot(zero, -1, x[:n*i/10], y)
		o.near("sparse product", sum, want, size)
	}

	a := o.random(3)
	copy(moved, y)
	o.f.Axpy(a, x, moved)
	for k := range x {
		want, size := o.dot(y[k], 1, x[k:k+1], []T{a})
		o.near("axpy", moved[k], want, size)
	}
}

// The bound is the worst case that anchored.go derives. Terms of one sign take the running
// sum to its ends, and one large term makes the anchor coarse for all the others.
func TestAnchoredSumsKeepTheirBound(t *testing.T) {
	o := newOracle(t, Doubles())
	for trial := range 40 * anchoredRun {
		n := 1 + trial/40
		m := o.matrix(2, n, trial%5*5)
		x, y := m.Row(0), m.Row(1)
		for k := range x {
			if sign := trial%3 - 1; x[k].Sign()*y[k].Sign() == -sign {
				x[k] = x[k].Neg()
			}
		}
		want, size := o.dot(Double{}, 1, x, y)
		miss, _ := want.Sub(want, anchoredDot(x, y, 1, 1, n).normal().Big()).Float64()
		if bound := float64(2*n*n+16*n+4) * math.Exp2(size-106); math.Abs(miss) > bound {
			t.Fatalf("%d terms are off by %g, and the bound is %g", n, miss, bound)
		}
	}
}

// anchorBits moves the last place that near counts in from the terms to their anchor, which
// is three times as large and is where an anchored sum rounds. For both kinds of sum those
// few units are what random roundings give, and far less than the worst case.
func (o oracle[T]) anchorBits(rows, depth int) float64 {
	if o.f.Bits == DoubleBits && rows >= leastAnchoredCount && depth >= leastAnchoredDepth {
		return math.Log2(3)
	}
	return 0
}

func (o oracle[T]) product(rows, cols, depth int) {
	for shape, sign := range map[Shape]float64{0: 1, Subtract: -1} {
		a, b, before, c := o.matrix(rows, depth, 10), o.matrix(cols, depth, 10), o.matrix(rows, cols, 10), NewMatrix[T](rows, cols)
		for i := range rows {
			copy(c.Row(i), before.Row(i))
		}
		o.f.AddProduct(o.team, c, a, b, shape)
		for i := range rows {
			for j := range cols {
				want, size := o.dot(before.Row(i)[j], sign, a.Row(i), b.Row(j))
				o.near("matrix product", c.Row(i)[j], want, size+o.anchorBits(rows, depth))
			}
		}
	}
}

func (o oracle[T]) cholesky(n int) {
	var zero T
	f, g, a, l, u := o.f, o.matrix(n, 2*n, 0), NewMatrix[T](n, n), NewMatrix[T](n, n), NewMatrix[T](n, n)
	f.Product(o.team, a, g, g, LowerC)
	a.MirrorLower()
	copy(l.Data, a.Data)
	if !f.Cholesky(o.team, l, nil) {
		o.Fatal("a Gram matrix has no factor")
	}
	f.InverseTranspose(o.team, u, l)
	x := append([]T(nil), g.Row(0)[:n]...)
	f.Solve(l, x)
	for i := range n {
		want, size := o.dot(zero, 1, a.Row(i), x)
		o.near("solution", g.Row(0)[i], want, size+3)
		l.Row(i)[i] = f.Inv(l.Row(i)[i])
		clear(l.Row(i)[i+1:])
	}
	identity := NewMatrix[T](n, n)
	for i := range n {
		for j := range i + 1 {
			want, size := o.dot(zero, 1, l.Row(i), l.Row(j))
			o.near("factor", a.Row(i)[j], want, size+o.anchorBits(n-blockSide, blockSide))
		}
	}
	f.Product(o.team, identity, u, u, UpperA|LowerC)
	identity.MirrorLower()
	for i := range n {
		for j := range n {
			want, size := o.dot(zero, 1, identity.Row(i), a.Row(j))
			o.near("inverse", map[bool]T{true: f.One}[i == j], want, size+3)
		}
	}
	a.Row(n - 1)[n-1] = zero
	if f.Cholesky(o.team, a, nil) {
		o.Fatal("a matrix with a zero on its diagonal has a factor")
	}
}
