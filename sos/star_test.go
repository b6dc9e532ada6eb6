package sos_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos"
)

// randomHermitian gives Σ c·conj(u)·v over some pairs of elements, and its adjoint, with small whole c.
func randomHermitian(rng *rand.Rand, basis []poly.Poly, imaginary bool) (p poly.Poly) {
	for range 6 {
		c := poly.Int(rng.IntN(7) - 3)
		if imaginary {
			c = c.Add(poly.I().Mul(poly.Int(rng.IntN(5) - 2)))
		}
		p = p.Add(poly.Product(c, basis[rng.IntN(len(basis))].Conj(), basis[rng.IntN(len(basis))]))
	}
	return p.Re()
}

func wantIdentity(t *testing.T, d sos.Decomposition) {
	t.Helper()
	for _, term := range d.Sum().Sub(d.Polynomial).Terms() {
		if math.Abs(term.Coef.Float()) > 1e-5 {
			t.Fatalf("the two sides of %v differ by %v", d, d.Sum().Sub(d.Polynomial))
		}
	}
}

func TestAHermitianProblemHasTheValueOfItsRealForm(t *testing.T) {
	z, w := poly.ComplexVar("z"), poly.ComplexVar("w")
	parts := []poly.Poly{read("a").Add(poly.I().Mul(read("b"))), read("c").Add(poly.I().Mul(read("d")))}
	for seed := range uint64(2) {
		f := randomHermitian(rand.New(rand.NewPCG(seed, 15)), got(poly.Monomials([]poly.Poly{z, w}, 0, 1+int(seed%2))), true)
		options := []sos.Option{sos.On(z.Abs2().Add(w.Abs2()).EQ(poly.Int(1)))}
		if seed%2 == 0 { // by the S-lemma
			options = append(options, sos.Order(1))
		}
		hermitian := got(sos.GlobalMin(background, f, options...))
		real := got(sos.GlobalMin(background, f.Subs([]poly.Poly{z, w}, parts), domain("a^2 + b^2 + c^2 + d^2 == 1")))
		if hermitian.Status != moi.Optimal || real.Status != moi.Optimal || math.Abs(hermitian.Bound-real.Bound) > 1e-6 {
			t.Fatalf("for %v:\n%v\n%v", f, hermitian, real)
		}
		x := hermitian.Points[0] // w comes before z
		at := got(f.Subs([]poly.Poly{w, z}, []poly.Poly{poly.Complex(complex(x[0], x[1])), poly.Complex(complex(x[2], x[3]))}).Complex())
		if math.Abs(imag(at)) > 1e-12 || math.Abs(hermitian.Value-got(poly.Complex(at).Re().Float())) > 1e-9 {
			t.Errorf("%v is %v at the point of %v", f, at, hermitian)
		}
		wantIdentity(t, got(hermitian.Decomposition()))
	}
}

// atMatrices evaluates a real polynomial in the operators of one party.
func atMatrices(p poly.Poly, of map[poly.Var]*mat.Dense, side int) *mat.SymDense {
	sum := mat.NewSymDense(side, nil)
	for _, term := range p.Terms() {
		product := mat.NewDense(side, side, nil)
		for i := range side {
			product.Set(i, i, term.Coef.Float())
		}
		for _, f := range term.Monomial.Factors() {
			for _, v := range f.Var.Letters() {
				product.Mul(mat.DenseCopyOf(product), of[v])
			}
		}
		for i := range side {
			for j := range i + 1 {
				sum.SetSym(i, j, sum.At(i, j)+product.At(i, j))
			}
		}
	}
	return sum
}

func TestAnOperatorBoundHoldsForRandomMatrices(t *testing.T) {
	ops := []poly.Poly{got(poly.Operators("A", 1, poly.Involution))[0], got(poly.Operators("A", 2, poly.Projector))[1], got(poly.Operators("A", 3, poly.FreeOperator))[2]}
	contraction, attained := sos.On(ops[2].Pow(2).LE(poly.Int(1))), 0
	for seed := range uint64(4) {
		rng := rand.New(rand.NewPCG(seed, 15))
		f := randomHermitian(rng, got(poly.Monomials(ops, 0, 2)), false)
		least, traced := got(sos.GlobalMin(background, f, contraction, sos.Order(2))), got(sos.GlobalMin(background, f.Trace(), contraction, sos.Order(2)))
		wantIdentity(t, got(least.Decomposition()))
		wantIdentity(t, got(traced.Decomposition()))
		for range 400 {
			side, of := 1+rng.IntN(3), map[poly.Var]*mat.Dense{}
			for k, op := range ops {
				var qr mat.QR
				var q, m mat.Dense
				random, values := mat.NewDense(side, side, nil), make([]float64, side)
				random.Apply(func(int, int, float64) float64 { return rng.NormFloat64() }, random)
				qr.Factorize(random)
				qr.QTo(&q)
				for i := range values {
					values[i] = []float64{float64(2*rng.IntN(2) - 1), float64(rng.IntN(2)), math.Cos(math.Pi * rng.Float64())}[k]
				}
				m.Product(&q, mat.NewDiagDense(side, values), q.T())
				of[poly.Vars(op)[0]] = &m
			}
			var eigen mat.EigenSym
			value := atMatrices(f, of, side)
			eigen.Factorize(value, false)
			if eigen.Values(nil)[0] < least.Bound-1e-9 || value.Trace()/float64(side) < traced.Bound-1e-9 {
				t.Fatalf("matrices break a bound on %v:\n%v\n%v", f, least, traced)
			}
		}
		if least.Status != moi.Optimal {
			continue
		}
		side, of := len(least.Matrices[0]), map[poly.Var]*mat.Dense{}
		for k, m := range least.Matrices {
			of[poly.Vars(least.Vars[k])[0]] = mat.NewDense(side, side, nil)
			of[poly.Vars(least.Vars[k])[0]].Apply(func(i, j int, _ float64) float64 { return got(m[i][j].Float()) }, mat.NewDense(side, side, nil))
		}
		var eigen mat.EigenSym
		if eigen.Factorize(atMatrices(f, of, side), false); math.Abs(eigen.Values(nil)[0]-least.Bound) > 1e-6 {
			t.Errorf("the matrices give %v for %v", eigen.Values(nil), least)
		}
		attained++
	}
	if attained == 0 {
		t.Error("no bound was attained")
	}
}

func TestAMatrixDomainHasTheMinimumOfItsMinors(t *testing.T) {
	m := poly.Matrix{{read("1"), read("x"), read("y")}, {read("x"), read("1"), read("z")}, {read("y"), read("z"), read("1")}}
	g := got(sos.GlobalMin(background, read("x + y + z"), sos.OnSet(got(sos.PSD(m)))))
	if g.Status != moi.Optimal || g.Order != 1 || math.Abs(g.Bound+1.5) > 1e-6 || math.Abs(g.Points[0][0]+0.5) > 1e-6 {
		t.Error(g)
	}
	wantIdentity(t, got(g.Decomposition()))
	cone := sos.OnSet(got(sos.In(moi.SecondOrderCone{Dim: 3}, read("2 - x"), read("x - 100"), read("y"))))
	if g := got(sos.GlobalMin(background, read("y"), cone)); g.Status != moi.Infeasible { // |x - 100| > 2 - x
		t.Error(g)
	}
}

func TestAMinimiserLiesOnItsArc(t *testing.T) {
	a := poly.Angle("a")
	g := got(sos.GlobalMin(background, a.Sin(), sos.On(poly.Int(2).LE(a).LE(poly.Int(4)))))
	if g.Status != moi.Optimal || math.Abs(g.Bound-math.Sin(4)) > 1e-7 || math.Abs(g.Points[0][0]-4) > 1e-7 {
		t.Error(g)
	}
}

func second[T any](_ T, err error) error { return err }

func TestMatricesAttainABoundOnlyInsideTheDomain(t *testing.T) {
	x, p := got(poly.Operators("X", 1, poly.FreeOperator))[0].Sub(poly.Int(1000)), got(poly.Operators("P", 1, poly.Projector))[0]
	if g := got(sos.GlobalMin(background, x, sos.On(x.Pow(4).LE(read("1e-6")), x.GE(read("-1/10"))), sos.Order(2))); g.Value < -0.0317 {
		t.Error(g)
	}
	if g := got(sos.GlobalMin(background, p)); g.Status != moi.Optimal || math.Abs(g.Value) > 1e-12 {
		t.Error(g)
	}
	_, _, z, _ := poly.Pauli(1) // p commutes with X, which exchanges the two eigenspaces of Z
	if g := got(sos.GlobalMax(background, p, sos.On(p.Add(p).LE(z[0].Add(poly.Int(1)))))); math.Abs(g.Bound) > 1e-6 {
		t.Error(g)
	}
}

func TestClaimsWithoutAMeaningAreRefused(t *testing.T) {
	z, a, x := poly.ComplexVar("z"), poly.Angle("a"), got(poly.Operators("X", 2, poly.FreeOperator))
	minimum := func(f poly.Poly, opts ...sos.Option) error {
		_, err := sos.GlobalMin(background, f, opts...)
		return err
	}
	_, proof := sos.Prove(background, z.Abs2().GE(poly.Poly{}))
	_, constraint := sos.NewConstraint(poly.I().Mul(poly.Decision("t")).GE(poly.Int(1)))
	for _, c := range []struct {
		err   error
		cause string
	}{
		{minimum(z.Pow(2)), "not real-valued"}, {minimum(z.Abs2(), sos.On(z.GE(poly.Int(1)))), "not real-valued"}, {constraint, "not real-valued"},
		{minimum(x[0].Mul(x[1])), "not self-adjoint"}, {minimum(x[0].Trace().Pow(2)), "linear"}, {minimum(x[0].Add(z.Abs2())), "mixed"},
		{minimum(x[0].Pow(2), sos.WithSparsity(sos.Term)), "does not apply"}, {minimum(read("x^2"), sos.Words(x)), "does not apply"},
		{minimum(a.Mul(a.Cos())), "angle"}, {minimum(a.Cos(), sos.On(a.GE(poly.Int(1)))), "both its ends"}, {proof, "real variables only"},
		{second(sos.Convex(z.Pow(2).Re())), "real variables"}, {second(poly.UnknownSOS("s", []poly.Poly{z})), "self-adjoint"}, {minimum(z.Re().Add(varX.Sqrt())), "roots"},
		{minimum(varX, sos.OnSet(got(sos.Convex(read("x^4"))))), "a domain takes"},
	} {
		if c.err == nil || !strings.Contains(c.err.Error(), c.cause) {
			t.Errorf("got the error %v, want one that says %q", c.err, c.cause)
		}
	}
}

func TestSpectralFactorsWithZerosOnTheCircle(t *testing.T) {
	a := poly.Angle("a")
	flat := poly.Int(1).Add(a.Cos()).Pow(4)
	daubechies := flat.Mul(poly.MustParse("16 - 29c + 20c^2 - 5c^3").Subs([]poly.Poly{poly.Indeterminate("c")}, []poly.Poly{a.Cos()}))
	for _, p := range []poly.Poly{flat, daubechies, poly.Int(2).Add(a.Sin()).Add(a.Mul(poly.Int(2)).Cos())} {
		taps, err := sos.SpectralFactor(p)
		gain := 0i
		for k, h := range taps {
			c, _ := h.Complex()
			gain += c * cmplx.Rect(1, -0.7*float64(k))
		}
		if want, _ := p.Eval([]poly.Poly{a}, []float64{0.7}); err != nil || math.Abs(real(gain*cmplx.Conj(gain))-want) > 1e-6 {
			t.Errorf("%v has the taps %v (%v)", p, taps, err)
		}
	}
	if taps, err := sos.SpectralFactor(a.Cos().Add(poly.Frac(99, 100))); err == nil {
		t.Errorf("a negative gain has the taps %v", taps)
	}
}
