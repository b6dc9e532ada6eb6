package sos_test

import (
	"math"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/internal/testkit/testenv"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos"
)

// The minimum of (eˣ - 10⁸)² + 1 is 1, and float64 evaluates it with an error of about that.
func TestAValueBelowAProvedBoundIsNoMinimum(t *testing.T) {
	f := got(got(poly.Exp(varX)).Sub(got(read("1e8").Signomial())))
	f = got(got(f.Mul(f)).Add(got(poly.Int(1).Signomial())))
	if g := got(sos.GlobalMinSignomial(background, f)); g.Bound > 1 || g.Value < 1 || g.Status == moi.Optimal && g.Value > 1+1e-5 {
		t.Error(g)
	}
}

// The minimum is 0, and that of the rounded coefficients is 5.5.
func TestABoundOnRoundedCoefficientsClaimsNothing(t *testing.T) {
	if r, _ := lowerBound(read("(x - 1000)^6").Mul(poly.Float(0.1))); r.Status != moi.Inaccurate || !strings.Contains(r.Message, "rounding") {
		t.Error(r)
	}
	r, _ := lowerBound(read("(x - 10)^6").Mul(poly.Float(0.1)))
	wantOptimum(t, r, 0, 1e-7)
}

// The best cubic leaves 3.06563, but rounding the squares of years has moved that by more than 1.
func TestARayThatRoundingExplainsClaimsNothing(t *testing.T) {
	fit := func(first, most float64) *sos.Result {
		c, squares := got(poly.Decisions("c", 4)), poly.Poly{}
		for i := range 10 {
			u := first + float64(i)
			squares = squares.Add(poly.Dot(c, []poly.Poly{poly.Int(1), poly.Float(u), poly.Float(u * u), poly.Float(u * u * u)}).Sub(poly.Float(math.Sin(float64(i)))).Pow(2))
		}
		return got(sos.Optimize(background, sos.Objective{}, []sos.Constraint{got(sos.NewConstraint(squares.LE(poly.Float(most))))}))
	}
	for _, first := range []float64{300, 2020} {
		if r := fit(first, 3.066); r.Status != moi.Inaccurate || !strings.Contains(r.Message, "rounding") {
			t.Error(first, r)
		}
	}
	if loose, tight := fit(0, 3.1), fit(0, 3); loose.Status != moi.Optimal || tight.Status != moi.Infeasible {
		t.Error(loose, tight)
	}
}

// The minimum is 1, at distance 1 from the centre. Rounding blurs the domain's edge by more than that.
func TestABlurredDomainClaimsNothing(t *testing.T) {
	f := poly.Float(0.1)
	if g := got(sos.GlobalMin(background, read("(x - 1000)^2"), sos.On(read("(x - 1000)^6").Mul(f).GE(f)), sos.Order(3))); g.Status != moi.Inaccurate {
		t.Error(g)
	}
}

func TestARoundedBoundKeepsItsInteger(t *testing.T) {
	a, b := poly.Decision("a"), poly.Decision("b")
	tenth := 0.1
	r := got(sos.Optimize(background, sos.Minimize(a.Mul(b)), []sos.Constraint{
		got(sos.Integer(a)), got(sos.NewConstraint(poly.Int(0).LE(a.Mul(poly.Float(tenth))).LE(poly.Float(0.3)))), got(sos.NewConstraint(b.Pow(2).LE(poly.Int(1)))),
	}))
	wantOptimum(t, r, -3, 1e-6)
}

// This asks for the logarithm of zero to be finite. The bound on a hides how the solution grows.
func TestNoLogarithmOfZeroIsConfirmed(t *testing.T) {
	t.Parallel()
	testenv.Long(t)
	a, b := poly.Decision("a"), poly.Decision("b")
	r := optimum(sos.Objective{}, got(sos.In(moi.ExponentialCone{}, a, poly.Int(1), b)), atLeastZero(b.Neg()), require(a.LE(poly.Int(-1000))))
	if r.Status == moi.Optimal {
		t.Error(r)
	}
}

// Only y = 0 is feasible, but y⁴ is below the rounding of 0.1 as far as 1e-4.
func TestAPointThatNeedsTheRoundingOfItsDomainIsNotProved(t *testing.T) {
	y, tenth := read("y"), poly.Float(0.1)
	g := got(sos.GlobalMin(background, y, sos.On(varX.LE(tenth), varX.GE(tenth.Add(y.Pow(4)))), domain("y^2 <= 1"), sos.Order(2)))
	if told := g.Evidence != sos.Proved && strings.Contains(g.Message, "rounding"); g.Bound > 0 || g.Status == moi.Optimal && g.Bound < -1e-6 && !told {
		t.Error(g)
	}
}

// The line touches the disc, and misses it once √2 is rounded up.
func TestADomainThatRoundingEmptiesIsNotInfeasible(t *testing.T) {
	beyond := func(level poly.Poly) *sos.GlobalResult {
		return globalMin(varY, domain("x^2 + y^2 <= 1"), sos.On(varX.Add(varY).GE(level)))
	}
	root := poly.Int(2).Sqrt()
	if g := beyond(root); g.Status == moi.Infeasible || g.Bound > math.Sqrt2/2 || !strings.Contains(g.Message, "rounding") {
		t.Error(g)
	}
	if g := beyond(root.Add(read("1e-6"))); g.Status != moi.Infeasible {
		t.Error(g)
	}
}
