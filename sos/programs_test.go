package sos_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos"
)

const (
	motzkin  = "x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1"
	robinson = "x^6 + y^6 - x^4*y^2 - x^2*y^4 - x^4 - y^4 - x^2 - y^2 + 3*x^2*y^2 + 1"
	camel    = "4*x^2 + x*y - 4*y^2 - 2.1*x^4 + 4*y^4 + 1/3*x^6"
	camelMin = -1.0316284535
)

var (
	varX, varY, varZ = poly.Indeterminate("x"), poly.Indeterminate("y"), poly.Indeterminate("z")
	bothForms        = []sos.Form{sos.Kernel, sos.Image}
)

func TestConesOnOneQuartic(t *testing.T) {
	q := read("15x^4 + 14x^3y + 13x^3z + 12x^2y^2 + 11x^2yz + 10x^2z^2 + 9xy^3 + 8xy^2z + 7xyz^2 + 6xz^3 + 5y^4 + 4y^3z + 3y^2z^2 + 2yz^3 + z^4")
	g := poly.Decision("g")
	for cone, want := range map[sos.Cone]float64{sos.DSOS: -11.0 / 3, sos.SDSOS: -3.172412, sos.SOS: -0.184667} {
		for _, form := range bothForms {
			c := require(q.GE(read("g*(x^2 + y^2 + z^2)^2", g)), sos.WithCone(cone), sos.WithForm(form))
			r := optimum(sos.Maximize(g), c)
			wantOptimum(t, r, want, 1e-5)
			wantCertificate(t, r, c, 1e-6)
			size := sos.Explain(r).Size
			if (len(size.Semidefinite) > 0) != (cone == sos.SOS) || (len(size.Others) > 0) != (cone == sos.SDSOS) {
				t.Errorf("%s reached the solver as %s", cone, size)
			}
			for _, root := range got(r.Decomposition(c)).Squares {
				if cone != sos.SOS && root.Len() > 2 {
					t.Errorf("%s has the square of %s", cone, root)
				}
			}
		}
	}
}

func TestSOSMatrices(t *testing.T) {
	c := got(sos.PSD(matrixOf([][]string{{"x^2 - 2x + 2", "x"}, {"x", "x^2"}})))
	r := optimum(sos.Objective{}, c)
	wantStatus(t, r, moi.Optimal)
	wantCertificate(t, r, c, 1e-6)
	if basis := got(r.Gram(c)).Basis; len(basis) != 3 {
		t.Errorf("the basis is %v, want 3 monomials", basis)
	}

	g := poly.Decision("g")
	const shift = " - g*(x^2 + y^2 + z^2)"
	choi := matrixOf([][]string{{"x^2 + 2y^2" + shift, "-xy", "-xz"}, {"-xy", "y^2 + 2z^2" + shift, "-yz"}, {"-xz", "-yz", "z^2 + 2x^2" + shift}}, g)
	wantOptimum(t, optimum(sos.Maximize(g), got(sos.PSD(choi))), -0.0971675, 1e-6)
}

func TestLeastEigenvalueOnAMatrixInequality(t *testing.T) {
	g := poly.Decision("g")
	f := got(poly.Diagonal([]poly.Poly{g.Neg(), g.Neg(), g.Neg()}))
	values := []string{"(-x^2 - y^2)/2", "-((x+1)^2 + (y-1)^2)/12", "-((x-1)^2 + (y+1)^2)/24"}
	for k, v := range [][]int{{1, 0, 1}, {-1, 1, 1}, {1, 2, -1}} {
		for i := range 3 {
			for j := range 3 {
				f[i][j] = f[i][j].Add(read(values[k]).Mul(poly.Int(v[i] * v[j])))
			}
		}
	}
	minors := domain("1 - 4xy >= 0", "4 - x^2 - y^2 >= 0", "(1 - 4xy)*(4 - x^2 - y^2) >= x^2")
	c := got(sos.PSD(f, minors, sos.Order(2)))
	r := optimum(sos.Maximize(g), c)
	wantOptimum(t, r, -4, 1e-6)
	wantCertificate(t, r, c, 1e-6)
}

func TestConvexity(t *testing.T) {
	a := poly.Decision("a")
	c := got(sos.Convex(read("x^4 + a*x^2*y^2 + y^4", a)))
	wantOptimum(t, optimum(sos.Maximize(a), c), 6, 1e-6)
	wantOptimum(t, optimum(sos.Minimize(a), c), 0, 1e-6)

	p := got(poly.Unknown("p", monomialsIn("x", 0, 3)))
	constraints := []sos.Constraint{got(sos.Convex(p, domain("x >= 0"))), got(sos.Convex(p.Neg(), domain("x <= 0")))}
	for _, at := range []int{-2, -1, 1, 2} {
		constraints = append(constraints, require(p.Subs([]poly.Poly{varX}, []poly.Poly{poly.Int(at)}).EQ(poly.Int(at*at*at))))
	}
	r := optimum(sos.Objective{}, constraints...)
	wantStatus(t, r, moi.Optimal)
	wantPoly(t, "the cubic", got(r.Value(p)), read("x^3"), 1e-6)

	wantStatus(t, optimum(sos.Objective{}, got(sos.Convex(read("x^3")))), moi.Infeasible)
	wantStatus(t, optimum(sos.Objective{}, got(sos.Convex(read("2x + 1")))), moi.Optimal)
	wantStatus(t, optimum(sos.Objective{}, got(sos.Convex(read("7")))), moi.Optimal)
}

func TestHornMatrix(t *testing.T) {
	xs := got(poly.Indeterminates("x", 5))
	horn := got(poly.Identity(5))
	var h, fourth, norm poly.Poly
	for i := range 5 {
		for j := range 5 {
			if horn[i][j] = poly.Int(1); (i-j+5)%5 == 1 || (j-i+5)%5 == 1 {
				horn[i][j] = poly.Int(-1)
			}
			h = h.Add(poly.Product(horn[i][j], xs[i].Pow(2), xs[j].Pow(2)))
		}
		fourth, norm = fourth.Add(xs[i].Pow(4)), norm.Add(xs[i].Pow(2))
	}
	g := poly.Decision("g")
	wantOptimum(t, optimum(sos.Maximize(g), require(h.GE(g.Mul(fourth)))), 2-math.Sqrt(5), 1e-6)
	if v := got(sos.IsSOS(background, h.Mul(norm))); !v.OK {
		t.Error(v)
	}
	wantStatus(t, optimum(sos.Objective{}, got(sos.Copositive(horn))), moi.Infeasible)
	for i := range 5 {
		horn[i][i] = horn[i][i].Sub(g)
	}
	wantOptimum(t, optimum(sos.Maximize(g), got(sos.Copositive(horn))), 2-math.Sqrt(5), 1e-6)
}

func TestCopositiveOnADomain(t *testing.T) {
	// [[1, x + a], [x + a, 1]] is copositive when x + a ≥ -1, and semidefinite when |x + a| ≤ 1.
	a := poly.Decision("a")
	m := matrixOf([][]string{{"1", "x + a"}, {"x + a", "1"}}, a)
	wantOptimum(t, optimum(sos.Minimize(a), got(sos.Copositive(m, domain("x^2 <= 4")))), 1, 1e-6)
	wantStatus(t, optimum(sos.Minimize(a), got(sos.PSD(m, domain("x^2 <= 4")))), moi.Infeasible)
	wantOptimum(t, optimum(sos.Minimize(a), got(sos.PSD(m, domain("4x^2 <= 1")))), -0.5, 1e-6)
}

func lieDerivative(v poly.Poly, field ...string) (sum poly.Poly) {
	for i, f := range field {
		sum = sum.Add(v.Diff([]poly.Poly{varX, varY, varZ}[i]).Mul(read(f)))
	}
	return sum
}

func TestLyapunovFunction(t *testing.T) {
	k := got(poly.Decisions("k", 3))
	v := read("k0*x^2 + k1*y^2 + k2*z^2", k...)
	decrease := lieDerivative(v, "(z^2 + 1)*(-x^3 - x*z^2)", "(z^2 + 1)*(-y - x^2*y)", "(z^2 + 1)*(-z + 3x^2*z) - 3z").Neg()
	r := optimum(sos.Minimize(poly.Sum(k...)), atLeastZero(decrease),
		require(holds("k0 >= 1", k...)), require(holds("k1 >= 1", k...)), require(holds("k2 >= 1", k...)))
	wantOptimum(t, r, 5, 1e-6)
}

func TestRegionOfAttraction(t *testing.T) {
	for _, c := range []struct {
		vars, v string
		field   []string
		degree  int
		want    float64
	}{
		{"x y", "x^2 + y^2", []string{"-x + y", "0.1x - 2y - x^2 - 0.1x^3"}, 2, 7.11147},
		{"x y", "x^2 + y^2", []string{"-x + y", "0.1x - 2y - x^2 - 0.1x^3"}, 0, 6.588414},
		{"x", "x^2", []string{"-x + x^3"}, 2, 1},
	} {
		v, rho := read(c.v), poly.Decision("rho")
		lambda := got(poly.Unknown("l", monomialsIn(c.vars, 0, c.degree)))
		wantOptimum(t, optimum(sos.Maximize(rho), require(v.Mul(v.Sub(rho)).GE(lambda.Mul(lieDerivative(v, c.field...))))), c.want, 1e-5)
	}
}

func TestBarrierCertificate(t *testing.T) {
	for degree, want := range map[int]moi.Status{4: moi.Optimal, 2: moi.Infeasible} {
		b := got(poly.Unknown("B", monomialsIn("x y", 0, degree)))
		wantStatus(t, optimum(sos.Objective{},
			require(b.GE(read("0.001")), domain("(x + 1)^2 + (y + 1)^2 <= 0.16")),
			atLeastZero(b.Neg(), domain("(x - 1.5)^2 + y^2 <= 0.25")),
			atLeastZero(lieDerivative(b, "y", "-x + x^3/3 - y").Neg())), want)
	}
}

// The largest mean of y² on a Lorenz orbit is 1.1622 times its value at the equilibria.
func TestBoundOnALorenzAverage(t *testing.T) {
	for degree, want := range map[int]float64{4: 1.2585, 6: 1.1694} {
		v, u := got(poly.Unknown("V", monomialsIn("x y z", 1, degree))), poly.Decision("U")
		rate := lieDerivative(v, "10*(y - x)", "28x - y - x*z", "xy - 8/3*z")
		wantOptimum(t, optimum(sos.Minimize(u), require(u.GE(read("y^2/72").Add(rate)))), want, 1e-4)
	}
}

func TestTailBound(t *testing.T) {
	k := got(poly.Decisions("k", 3))
	p := read("k0 + k1*x + k2*x^2", k...)
	tail := require(p.GE(poly.Int(1)), domain("4 <= x <= 5"))
	r := optimum(sos.Minimize(read("k0 + k1 + 5/4*k2", k...)), atLeastZero(p, domain("0 <= x <= 5")), tail)
	wantOptimum(t, r, 1.0/37, 1e-7)
	wantPoly(t, "p", got(r.Value(p)), read("((12x - 11)/37)^2"), 1e-4)
	// The worst distribution puts the mass 1/37 at 4.
	wantNear(t, "the moment of x in the tail", got(got(r.Moments(tail)).Of(varX)), 4.0/37, 1e-4)
}

func TestChebyshevExtremalProblem(t *testing.T) {
	for _, c := range []struct {
		degree    int
		chebyshev bool // p is written in the Chebyshev basis
		opts      []sos.Option
	}{
		{8, false, []sos.Option{domain("x^2 <= 1")}},
		{8, false, []sos.Option{domain("-1 <= x <= 1")}},
		{7, false, []sos.Option{domain("-1 <= x <= 1")}},
		{12, false, []sos.Option{domain("x^2 <= 1")}},
		{16, false, []sos.Option{domain("x^2 <= 1"), sos.WithBasis(sos.Chebyshev)}},
		{28, false, []sos.Option{domain("x^2 <= 1"), sos.WithBasis(sos.Chebyshev)}},
		{40, true, []sos.Option{domain("x^2 <= 1"), sos.WithBasis(sos.Chebyshev)}},
		{16, true, []sos.Option{domain("-1 <= x <= 1"), sos.WithBasis(sos.Chebyshev)}},
	} {
		t.Run(fmt.Sprint(c.degree, c.chebyshev, c.opts), func(t *testing.T) {
			basis := monomialsIn("x", 0, c.degree)
			for n := 0; n <= c.degree && c.chebyshev; n++ {
				basis[n] = poly.Chebyshev(varX, n)
			}
			p := got(poly.Unknown("p", basis))
			r := optimum(sos.Maximize(p.Collect()[0].Coef), require(poly.Int(-1).LE(p).LE(poly.Int(1)), c.opts...))
			wantOptimum(t, r, math.Exp2(float64(c.degree-1)), 1e-6)
		})
	}
}

func TestChebyshevBasis(t *testing.T) {
	r, c := lowerBound(read("x^4 - 4x^3 - 2x^2 + 12x + 3"), sos.WithBasis(sos.Chebyshev))
	wantOptimum(t, r, -6, 1e-7)
	wantCertificate(t, r, c, 1e-6)
	g, root := got(r.Gram(c)), []float64{2.5, 2, -0.5}
	if labels := g.Labels(poly.Style{}); !slices.Equal(labels, []string{"1", "T1(x)", "T2(x)"}) {
		t.Fatalf("the labels are %q", labels)
	}
	for i := range root {
		for j := range root {
			wantNear(t, "a Gram entry", g.At(i, j), root[i]*root[j], 1e-6)
		}
	}

	t40 := poly.Chebyshev(varX, 40)
	r, _ = lowerBound(t40, sos.WithBasis(sos.Chebyshev))
	wantOptimum(t, r, -1, 1e-7)
	v := got(sos.IsSOS(background, t40.Add(poly.Int(1)), sos.WithBasis(sos.Chebyshev)))
	if !v.OK || len(v.Decomposition.Squares) != 1 {
		t.Fatal(v)
	}
	wantPoly(t, "the root", v.Decomposition.Squares[0], poly.Chebyshev(varX, 20).Mul(poly.Float(math.Sqrt2)), 1e-9)

	r, c = lowerBound(t40.Subs([]poly.Poly{varX}, []poly.Poly{read("x/5 - 3")}).Neg(), sos.WithBasis(sos.Chebyshev), domain("(x - 10)*(20 - x) >= 0"))
	wantOptimum(t, r, -1, 1e-7)
	wantNear(t, "the mean, by symmetry,", got(got(r.Moments(c)).Of(varX)), 15, 1e-6)
}

func TestPutinarAndSchmudgen(t *testing.T) {
	triangle := domain("x >= 0", "y >= 0", "x + y <= 1")
	r, c := lowerBound(read("xy"), triangle, sos.Products())
	wantOptimum(t, r, 0, 1e-7)
	wantCertificate(t, r, c, 1e-7)
	r, _ = lowerBound(read("xy"), triangle)
	wantStatus(t, r, moi.Infeasible)
	for order, want := range map[int]float64{2: -0.0052083, 3: -0.0002604} {
		r, c = lowerBound(read("xy"), triangle, sos.Order(order))
		wantOptimum(t, r, want, 1e-6)
		wantCertificate(t, r, c, 1e-5)
	}
}

func TestEqualities(t *testing.T) {
	a := poly.Decision("a")
	c := atLeastZero(read("10 - x^2 - a*y", a), domain("x^2 + y^2 == 1"))
	r := optimum(sos.Maximize(a), c)
	wantOptimum(t, r, 10, 1e-6)
	wantCertificate(t, r, c, 1e-6)

	cycle := "x1*x2 + x2*x3 + x3*x4 + x4*x5 + x5*x1"
	signs := domain("x1^2 == 1", "x2^2 == 1", "x3^2 == 1", "x4^2 == 1", "x5^2 == 1")
	stable := []sos.Option{
		domain("x1^2 == x1", "x2^2 == x2", "x3^2 == x3", "x4^2 == x4", "x5^2 == x5"),
		domain("x1*x2 == 0", "x2*x3 == 0", "x3*x4 == 0", "x4*x5 == 0", "x5*x1 == 0"),
	}
	inexact := sos.On(read("x^2 + y^2").Mul(poly.Float(0.1)).EQ(poly.Float(0.2)), read("x^2").EQ(poly.Float(1)))
	for _, e := range []struct {
		p    string
		opts []sos.Option
		want float64
		side int
	}{
		{"(x^2 - 1)^2", []sos.Option{domain("x^3 == x")}, 0, 3},
		{cycle, []sos.Option{signs}, 5 * math.Cos(4*math.Pi/5), 6},
		{cycle, []sos.Option{signs, sos.Order(2)}, -3, 16},
		{"-x1 - x2 - x3 - x4 - x5", stable, -math.Sqrt(5), 6},
		{"-x1 - x2 - x3 - x4 - x5", append(stable, sos.Order(2)), -2, 11},
		{"x + y", []sos.Option{inexact, sos.Order(2)}, -2, 4},
		{"x + y", []sos.Option{domain("x^2 == y", "x^2 == 4"), sos.Order(2)}, 2, 5}, // not a Gröbner basis
		{"x + y + z", []sos.Option{domain("x^2 == 100", "y^2 + z^2 == 2", "x >= 0"), sos.Order(2)}, 8, 8},
	} {
		r, c := lowerBound(read(e.p), e.opts...)
		wantOptimum(t, r, e.want, 1e-6)
		wantCertificate(t, r, c, 1e-6)
		if basis := got(r.Gram(c)).Basis; len(basis) != e.side {
			t.Errorf("%s has the basis %v, want %d monomials", c, basis, e.side)
		}
	}
}

func TestSparseBlocks(t *testing.T) {
	const coupled = "1 + x1^4 + x2^4 + x3^4 + x4^4 + x5^4 + x6^4 + x1*x2*x3 + x3*x4*x5 + x3*x4*x6 + x3*x5*x6 + x4*x5*x6"
	for _, c := range []struct {
		p        string
		sparsity sos.Sparsity
		want     float64
		largest  int
	}{
		{"1 + x^4 + xy + y^4 + z^2", sos.Dense, 7.0 / 8, 4},
		{"1 + x^4 + y^4 + z^4 + xyz + y", sos.Term, 0.4752748, 6},
		{coupled, sos.Correlative, 0.5042475, 15},
		{coupled, sos.Combined, 0.5042475, 10},
	} {
		r, constraint := lowerBound(read(c.p), sos.WithSparsity(c.sparsity))
		wantOptimum(t, r, c.want, 1e-6)
		wantCertificate(t, r, constraint, 1e-6)
		if sides := got(r.Gram(constraint)).Sides(); slices.Max(sides) != c.largest {
			t.Errorf("%s has the blocks %v", constraint, sides)
		}
	}
}

func TestFacialReduction(t *testing.T) {
	for _, form := range bothForms {
		r, c := lowerBound(read(robinson), sos.WithForm(form))
		wantOptimum(t, r, -3825.0/4096, 1e-7)
		wantCertificate(t, r, c, 1e-6)
	}
}

func TestTermSparsityNeverGains(t *testing.T) {
	p := read("x^2 - 2xy + 3y^2 - 2x^2y + 2x^2y^2 - 2yz + 6z^2 + 18y^2z - 54yz^2 + 142y^2z^2")
	r, _ := lowerBound(p)
	wantOptimum(t, r, 0, 1e-6)
	r, c := lowerBound(p, sos.WithSparsity(sos.Term))
	wantStatus(t, r, moi.Optimal)
	wantCertificate(t, r, c, 1e-6)
	if r.Objective > 1e-6 || r.Objective < -0.0035511-1e-5 {
		t.Errorf("the bound is %g, want one from -0.0035511 to 0", r.Objective)
	}
}

func TestCliquesOfAChain(t *testing.T) {
	xs, p := got(poly.Indeterminates("x", 30)), poly.Int(1)
	for i, x := range xs[1:] {
		p = p.Add(poly.Int(100).Mul(x.Sub(xs[i].Pow(2)).Pow(2))).Add(poly.Int(1).Sub(x).Pow(2))
	}
	r, c := lowerBound(p, sos.WithSparsity(sos.Correlative))
	wantOptimum(t, r, 1, 1e-5)
	if sides := got(r.Gram(c)).Sides(); slices.Max(sides) > 6 {
		t.Errorf("the blocks are %v", sides)
	}
}

func TestSignSymmetrySplitsAVerdict(t *testing.T) {
	v := got(sos.IsSOS(background, read("12 + y^2 - 2x^3y + 2yz^2 + x^6 - 2x^3z^2 + z^4 + x^2y^2")))
	if sides := v.Gram.Sides(); !v.OK || !slices.Equal(sides, []int{7, 2}) {
		t.Errorf("the blocks are %v: %s", sides, v)
	}
}

// Stengle's example has no Putinar certificate, and the bound of order d is -1/(d(d - 2)).
func TestStengle(t *testing.T) {
	for d := 3; d <= 7; d++ {
		r, _ := lowerBound(read("1 - x^2"), domain("(1 - x^2)^3 >= 0"), sos.Order(d))
		wantOptimum(t, r, -1/float64(d*(d-2)), 1e-6)
	}
}

// Markov's inequality: |p| ≤ 1 on [-1, 1] allows the slope n² in degree n.
func TestMarkovInequality(t *testing.T) {
	const n = 20
	p := got(poly.Unknown("p", monomialsIn("x", 0, n)))
	slope := p.Diff(varX).Subs([]poly.Poly{varX}, []poly.Poly{poly.Int(1)})
	wantOptimum(t, optimum(sos.Maximize(slope), require(poly.Int(-1).LE(p).LE(poly.Int(1)), domain("x^2 <= 1"))), n*n, 1e-5)
}
