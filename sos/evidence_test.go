package sos_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gosos-lab/gosos/internal/testkit/testenv"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos"
)

func wantEvidence(t *testing.T, r *sos.Result, status moi.Status, e sos.Evidence) {
	t.Helper()
	if wantStatus(t, r, status); r.Evidence != e || !strings.Contains(r.String(), fmt.Sprintf("(%s)", e)) {
		t.Errorf("want the evidence %s, got %s", e, r)
	}
}

// reasons joins those of the solves that were made.
func reasons(r *sos.Result) (all string) {
	for _, s := range sos.Explain(r).Log {
		all += fmt.Sprintf("%s in %d; ", s.Why, s.Digits)
	}
	return all
}

func TestEachStepSettlesItsKindOfProgram(t *testing.T) {
	a := poly.Decision("a")
	for _, c := range []struct {
		p, solves string
		status    moi.Status
	}{
		{camel, "^the relaxation in 16; $", moi.Optimal},
		{"x^3 + x^2", "^$", moi.Infeasible},                                       // a term that nothing matches
		{"(7x + 2y - 1)^6 + 6x - 5y", "^the relaxation in 16; $", moi.Infeasible}, // a curve
		{"(x + y)^4*(x - 2y)^2 + (x + y)^2*(x - 2y)^4 - 3(x + y)^2*(x - 2y)^2", "face", moi.Infeasible},
		{"x^12/1000 - x^11 + x^2", "centred on the moments", moi.Optimal},
		{"(x^2 - 1e-12)^2*(x^2 - 1e12)^2 + x^2", "doubt in", moi.Optimal},
	} {
		r := optimum(sos.Maximize(a), require(read(c.p).GE(a)))
		if wantEvidence(t, r, c.status, sos.Proved); !regexp.MustCompile(c.solves).MatchString(reasons(r)) {
			t.Errorf("%s took the solves %q, want %q", c.p, reasons(r), c.solves)
		}
	}
	r := optimum(sos.Minimize(a), require(read("x^2 + 1").GE(a)))
	if wantEvidence(t, r, moi.Unbounded, sos.Proved); !strings.Contains(reasons(r), "a ray of improvement") {
		t.Error(reasons(r))
	}
}

// Scheiderer's quartic is a sum of squares, but of none with rational coefficients.
func TestWhatCannotBeProvedIsConfirmed(t *testing.T) {
	r := optimum(sos.Objective{}, atLeastZero(read("x^4 + x*y^3 + y^4 - 3x^2*y*z - 4x*y^2*z + 2x^2*z^2 + x*z^3 + y*z^3 + z^4")))
	wantEvidence(t, r, moi.Optimal, sos.Confirmed)
}

// The least of x⁴ - x is t, with 256t³ = -27.
func TestDigits(t *testing.T) {
	a := poly.Decision("a")
	for _, digits := range []int{12, 30, 100} {
		r := got(sos.Optimize(background, sos.Maximize(a), []sos.Constraint{require(holds("x^4 - x >= a", a))}, sos.Digits(digits)))
		wantEvidence(t, r, moi.Optimal, sos.Proved)
		miss := poly.Const(poly.RatCoef(got(r.Exact(a)))).Pow(3).Add(poly.Frac(27, 256)).Coef(poly.Monomial{}).Float()
		if miss > 0 || miss < -math.Pow10(-digits) {
			t.Errorf("in %d digits the cube misses by %g", digits, miss)
		}
	}
	_, err := sos.Optimize(background, sos.Maximize(a), nil, sos.Digits(1_000_000))
	wantError(t, err, "digits(1000000)")
}

func TestExactValuesMeetTheConstraints(t *testing.T) {
	a, b := poly.Decision("a"), poly.Decision("b")
	r := optimum(sos.Maximize(a), require(holds("3a + 7b == 1", a, b)), require(holds("a^2 + b^2 <= 2", a, b)))
	wantEvidence(t, r, moi.Optimal, sos.Proved)
	if got(r.Exact(read("3a + 7b", a, b))).Cmp(big.NewRat(1, 1)) != 0 || got(r.Exact(read("2 - a^2 - b^2", a, b))).Sign() < 0 {
		t.Errorf("a = %v and b = %v", got(r.Exact(a)), got(r.Exact(b)))
	}
	_, err := r.Exact(a.Mul(varX))
	wantError(t, err, "indeterminate x")
}

func TestQuickMakesOneSolve(t *testing.T) {
	a := poly.Decision("a")
	for text, want := range map[string]moi.Status{camel: moi.Optimal, "(x^2 - 1e-12)^2*(x^2 - 1e12)^2 + x^2": moi.Inaccurate} {
		r := got(sos.Optimize(background, sos.Maximize(a), []sos.Constraint{require(read(text).GE(a))}, sos.WithEffort(sos.Quick)))
		if wantStatus(t, r, want); len(sos.Explain(r).Log) != 1 || want == moi.Inaccurate && !strings.Contains(r.Message, "effort(Quick)") {
			t.Errorf("%s after %s", r, reasons(r))
		}
	}
}

func TestEverySolveIsListed(t *testing.T) {
	var log strings.Builder
	a := poly.Decision("a")
	r := got(sos.Optimize(background, sos.Maximize(a), []sos.Constraint{require(holds("(x^2 - 2y^2)^2 + x >= a", a))}, sos.Verbose(&log)))
	if made, listed := strings.Count(log.String(), "dual objective"), len(sos.Explain(r).Log); made != listed || r.Status != moi.Infeasible {
		t.Errorf("%d solves were made and %d are listed, for %s", made, listed, r)
	}
}

func TestCertifyAConstraint(t *testing.T) {
	v := got(poly.Unknown("V", monomialsIn("x y", 2, 4)))
	rate := lieDerivative(v, "-y - 3/2*x^2 - x^3/2", "3x - y")
	positive, decreasing := require(v.GE(read("x^2 + y^2"))), atLeastZero(rate.Neg())
	r := optimum(sos.Objective{}, positive, decreasing)
	for c, p := range map[*sos.Constraint]poly.Poly{&positive: v.Sub(read("x^2 + y^2")), &decreasing: rate.Neg()} {
		proof := got(r.Certify(background, *c))
		if err := proof.Verify(background); err != nil {
			t.Error(err)
		}
		wantPoly(t, "the claim", proof.Polynomial, got(r.Value(p)), 1e-12)
	}
}

func TestCertifyInTheChebyshevBasis(t *testing.T) {
	proof := got(globalMin(poly.Chebyshev(varX, 24), sos.WithBasis(sos.Chebyshev)).Certify(background))
	if bound, _ := proof.Bound.Float64(); bound > -1 || bound < -1.001 {
		t.Errorf("the bound is %v", bound)
	}
}

func TestSizesAloneRefuse(t *testing.T) {
	_, err := sos.GlobalMin(background, read("xy + x"), domain("x^2 + y^2 <= 1"), sos.Order(200), sos.TimeLimit(time.Minute))
	_, other := sos.IsSOS(background, read("x^100000 + x + 1"), sos.TimeLimit(time.Minute))
	if !errors.Is(err, poly.ErrTooLarge) || !errors.Is(other, poly.ErrTooLarge) {
		t.Errorf("the errors are %v and %v", err, other)
	}
}

func TestAFalseConstraintIsNamed(t *testing.T) {
	a, unit := poly.Decision("a"), domain("0 <= x <= 1")
	r := optimum(sos.Minimize(a), require(varX.LE(a), unit), require(holds("x^2 >= 1/5"), unit))
	if wantEvidence(t, r, moi.Infeasible, sos.Proved); r.Message != "x^2 >= 1/5 fails at x = 0" {
		t.Error(r)
	}
}

func TestASkewChainHasItsMinimiser(t *testing.T) {
	g := globalMin(read("(x + 3000y)^2 + (y + 3000z)^2 + (z - 1)^2"))
	if wantPoints(t, g, [][]float64{{9e6, -3000, 1}}); g.Status != moi.Optimal || math.Abs(g.Bound) > 1e-6 {
		t.Error(g)
	}
}

func TestNoValueIsBelowTheMinimum(t *testing.T) {
	p := read("5*(x*y*(x^2 + y^2) + y*z*(y^2 + z^2) + z*x*(z^2 + x^2)) - 3*(x^4 + y^4 + z^4) - 7*x*y*z*(x + y + z)")
	if g := globalMin(p, domain("x <= y + z", "y <= x + z", "z <= x + y"), sos.Order(2)); g.Value < 0 {
		t.Error(g)
	}
}

func TestRanksAreOfWholeMomentMatrices(t *testing.T) {
	g := globalMin(read("x^4 + x^2 + y^6 - 3x^2*y^2"))
	if !slices.Equal(g.Orders[0].Ranks, []int{1, 2, 4}) || strings.Contains(g.Message, "higher order") && !strings.Contains(g.Message, "no higher order") {
		t.Error(g)
	}
}

func TestASquareIsOneSquare(t *testing.T) {
	if d := got(sos.Decompose(background, read("(x^2 + 1)^2"))); len(d.Squares) != 1 || !d.Squares[0].Equal(read("x^2 + 1")) {
		t.Error(d)
	}
}

func TestBlocksPrintAsMatrices(t *testing.T) {
	r, c := lowerBound(read("x^2 + 1"))
	if text := fmt.Sprint(got(r.Gram(c)).Blocks); strings.Contains(text, "0x") || !strings.Contains(text, "1") {
		t.Error(text)
	}
}

// Each program is feasible, but only at points too large for the first precisions.
func TestHugeSolutionsAreNotInfeasible(t *testing.T) {
	t.Parallel()
	testenv.Long(t)
	v := got(poly.Decisions("v", 10))
	squaring := []sos.Constraint{require(v[0].GE(poly.Int(2)))}
	for i := range 9 {
		squaring = append(squaring, require(v[i+1].GE(v[i].Pow(2))))
	}
	well, _ := lowerBound(read("x^20/1e9 - x^19/1e6 + x^2"))
	growth := optimum(sos.Objective{}, got(sos.In(moi.ExponentialCone{}, poly.Int(600), poly.Int(1), v[0])))
	for _, r := range []*sos.Result{well, growth, optimum(sos.Objective{}, squaring...)} {
		if r.Status == moi.Infeasible {
			t.Error(r)
		}
	}
}

func TestAnEmptyDomainHasNoMinimiser(t *testing.T) {
	t.Parallel()
	for _, text := range []string{"(x - 2020)^8 + 1 <= 0", "x^2 + (xy - 1)^2 == 0"} {
		if g := globalMin(varX, domain(text)); g.Status != moi.Infeasible || g.Best != nil {
			t.Error(g)
		}
	}
}

// The residuals 1, -2, 1 at three equal steps are orthogonal to every line.
func TestRoundedLeastSquaresClaimNothing(t *testing.T) {
	a, b := poly.Decision("a"), poly.Decision("b")
	var rounded, exact poly.Poly
	for i, miss := range []float64{1, -2, 1} {
		residual := a.Add(b.Mul(poly.Float(1.7e9 + float64(i)))).Sub(poly.Float(0.1*float64(i) + miss))
		rounded, exact = rounded.Add(residual.Pow(2)), exact.Add(residual.Rational().Pow(2))
	}
	wantOptimum(t, optimum(sos.Minimize(exact)), 6, 1e-7)
	if r := optimum(sos.Minimize(rounded)); r.Status != moi.Inaccurate || !strings.Contains(r.Message, "Rational()") {
		t.Error(r)
	}
}

func TestRoundingIsNoWayDown(t *testing.T) {
	line := varX.Mul(poly.Float(0.3)).Add(varY.Mul(poly.Float(math.Pi))).Sub(poly.Int(1))
	if g := globalMin(line.Pow(2)); !(math.Abs(g.Bound) < 1e-6) {
		t.Error(g)
	}
}

func TestIntegersAtTheEdgeOfARow(t *testing.T) {
	a, tenth := poly.Decision("a"), poly.Float(0.1)
	whole := got(sos.Integer(a))
	wantOptimum(t, optimum(sos.Maximize(a), whole, require(a.Mul(tenth).LE(read("0.3")))), 3, 0)
	wantOptimum(t, optimum(sos.Minimize(a), whole, require(holds("1000a >= 1000000001", a))), 1000001, 0)
	wantEvidence(t, optimum(sos.Maximize(a), whole, require(holds("a^2 <= 10", a))), moi.Optimal, sos.Numerical)
}

func TestConesWithoutAnExactTest(t *testing.T) {
	a, b := poly.Decision("a"), poly.Decision("b")
	diamond := got(sos.In(moi.NormOneCone{Dim: 3}, poly.Int(1), read("a - 1", a), read("b - 2", b)))
	wantEvidence(t, optimum(sos.Objective{}, diamond, require(holds("a + b == 0", a, b))), moi.Infeasible, sos.Confirmed)
	r := optimum(sos.Minimize(a.Add(b)), diamond)
	wantEvidence(t, r, moi.Optimal, sos.Confirmed)
	wantOptimum(t, r, 2, 1e-7)
}

// A Jordan block with a negative eigenvalue is stable, so a = 0 is feasible, with a huge P.
func TestABetterPointFarAwayIsNotMissed(t *testing.T) {
	t.Parallel()
	testenv.Long(t)
	const n = 12
	a, entries := poly.Decision("a"), got(poly.Decisions("p", n*n))
	at := func(i, j int) (entry poly.Poly) {
		if min(i, j) >= 0 {
			entry = entries[min(i, j)*n+max(i, j)]
		}
		return entry
	}
	p, decay := make(poly.Matrix, n), make(poly.Matrix, n)
	for i := range n {
		for j := range n {
			p[i], decay[i] = append(p[i], at(i, j)), append(decay[i], at(i, j).Div(poly.Int(50)).Sub(at(i-1, j)).Sub(at(i, j-1)))
		}
		p[i][i], decay[i][i] = p[i][i].Sub(read("1 - a", a)), decay[i][i].Sub(read("1 - a", a))
	}
	r := optimum(sos.Minimize(a), require(holds("0 <= a <= 1", a)), got(sos.PSD(p)), got(sos.PSD(decay)))
	if r.Status.Definite() {
		wantOptimum(t, r, 0, 1e-6)
	}
}

func TestAPowerThatIsZeroFixesItsVariable(t *testing.T) {
	g := globalMin(read("x + 3y - z"), domain("y^2 == 0", "x^2 + y^2 + z^2 == 2"), sos.Order(2))
	wantPoints(t, g, [][]float64{{-1, 0, 1}})
}

func TestADescentStaysInADomainWithAHole(t *testing.T) {
	g := globalMin(read("(3x - 2y + 5)^2 + (3x + 15)^2"), domain("-(3x - 2y + 5)(3x + 15) >= 1"))
	if wantNear(t, "the minimum", g.Value, 2, 1e-7); g.Status != moi.Optimal {
		t.Error(g)
	}
}

// The minimum is at x = y, where it is that of exp(0.6x) + 2exp(-x).
func TestComputedExponentsStayInLine(t *testing.T) {
	tenth := 0.1
	e := func(a, b float64) poly.Signomial {
		return got(poly.Exp(varX.Mul(poly.Float(a)).Add(varY.Mul(poly.Float(b)))))
	}
	f := got(e(tenth, 5*tenth).Sub(e(3*tenth, 3*tenth)))
	for _, term := range []poly.Signomial{e(5*tenth, tenth), e(-1, 0), e(0, -1)} {
		f = got(f.Add(term))
	}
	wantNear(t, "the bound", got(sos.GlobalMinSignomial(background, f)).Bound, 1.6*math.Pow(10.0/3, 0.375), 1e-6)
}

// The matrix [0 1; 1/1000 -1] has a positive irrational eigenvalue, and the only ray is made of its eigenvector.
func TestAnIrrationalRayIsConfirmed(t *testing.T) {
	k := got(poly.Decisions("k", 3))
	p := matrixOf([][]string{{"k0 - 1", "k1"}, {"k1", "k2 - 1"}}, k...)
	decay := matrixOf([][]string{{"-k1/500", "k1 - k0 - k2/1000"}, {"k1 - k0 - k2/1000", "2*k2 - 2*k1"}}, k...)
	wantEvidence(t, optimum(sos.Objective{}, got(sos.PSD(p)), got(sos.PSD(decay))), moi.Infeasible, sos.Confirmed)
}

// The largest t with 1 + x⁴ ≥ t(x² + x⁴/12) is the positive root of 3t² + t = 12.
func TestAHundredDigitsAgainstAClosedForm(t *testing.T) {
	a := poly.Decision("a")
	r := got(sos.Optimize(background, sos.Maximize(a), []sos.Constraint{require(holds("1 + x^4 >= a*(x^2 + x^4/12)", a))}, sos.Digits(100)))
	if miss, _ := got(r.Exact(read("3a^2 + a - 12", a))).Float64(); r.Evidence != sos.Proved || math.Abs(miss) > 1e-99 {
		t.Errorf("the equation misses by %g at %s", miss, r)
	}
}

func TestAPointNearEachConstraintIsNotInTheDomain(t *testing.T) {
	t.Parallel()
	tenth := poly.Float(0.1)
	for least, g := range map[float64]*sos.GlobalResult{
		0: globalMin(varY, domain("x == 0", "x == y^8", "y^2 <= 1")),
		1: globalMin(read("(x - 1000)^2"), sos.On(holds("(x - 1000)^6 >= 1"), varY.EQ(tenth))),
	} {
		if g.Value < least-1e-9 {
			t.Error(g)
		}
	}
}

func TestRoundingThatSwampsAValueIsInaccurate(t *testing.T) {
	if g := globalMin(read("(x - 1000)^6").Mul(poly.Float(0.1)).Add(read("y^2"))); g.Status != moi.Inaccurate || !strings.Contains(g.Message, "rounding") {
		t.Error(g)
	}
}

func TestARoundedDomainIsAllowedItsRounding(t *testing.T) {
	root := poly.Float(math.Sqrt2)
	if v := got(sos.IsSOS(background, read("2 - x^2"), sos.On(root.Neg().LE(varX).LE(root)))); !v.OK || !strings.Contains(v.String(), "rounding") {
		t.Error(v)
	}
	// The domain may be the program's, or that of a matrix, or be a matrix.
	root, three := poly.Int(2).Sqrt(), poly.Int(3).Sqrt() // one rounds up, and the other down
	interval, claim := sos.On(root.Neg().LE(varX).LE(root)), holds("x^2 <= 2")
	spectrahedron := sos.OnSet(got(sos.PSD(poly.Matrix{{poly.Int(3), varX.Mul(three)}, {varX.Mul(three), poly.Int(1)}})))
	wantStatus(t, got(sos.Optimize(background, sos.Objective{}, []sos.Constraint{require(claim)}, interval)), moi.Optimal)
	wantStatus(t, optimum(sos.Objective{}, got(sos.PSD(matrixOf([][]string{{"2", "x"}, {"x", "1"}}), interval))), moi.Optimal)
	wantStatus(t, optimum(sos.Objective{}, require(holds("x <= 1"), spectrahedron)), moi.Optimal)
	ball := sos.OnSet(got(sos.In(moi.SecondOrderCone{Dim: 2}, poly.Int(1), varX.Mul(three))))
	wantStatus(t, optimum(sos.Objective{}, require(holds("3x^2 <= 1"), ball, sos.Order(2))), moi.Optimal)
}
