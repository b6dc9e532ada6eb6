package sos_test

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos"
)

func TestLiftedMinima(t *testing.T) {
	for _, c := range []struct {
		f, domain string
		value     float64
		point     []float64
	}{
		{"(x^2 - x)/(x^2 + 1)", "", (1 - math.Sqrt2) / 2, []float64{math.Sqrt2 - 1}},
		{"x + 4/x", "x >= 1; x <= 5", 4, []float64{2}},
		{"x - sqrt(x)", "", -0.25, []float64{0.25}},
		{"|x - 1| + x^2", "", 0.75, []float64{0.5}},
		{"x + 2y", "|x| + |y| <= 1", -2, []float64{0, -1}},
		{"x^2 - sqrt(2) x", "", -0.5, []float64{math.Sqrt2 / 2}},
	} {
		g, err := sos.GlobalMin(t.Context(), poly.MustParse(c.f), sos.On(relationsOfText(c.domain)...))
		if err != nil || g.Status != "optimal" || math.Abs(g.Bound-c.value) > 1e-6 || len(g.Points) != 1 || len(g.Vars) != len(c.point) {
			t.Errorf("%s: %v, %v", c.f, g, err)
			continue
		}
		for i, want := range c.point {
			if math.Abs(g.Points[0][i]-want) > 1e-4 {
				t.Errorf("%s is least at %v", c.f, g.Points)
			}
		}
		if proof, err := g.Certify(t.Context()); err != nil || !strings.HasPrefix(proof.Statement(poly.Style{}), g.Polynomial.String()) {
			t.Errorf("%s is certified as %v, %v", c.f, proof, err)
		}
	}
}

func TestDefinedSymbolsInAForAllConstraint(t *testing.T) {
	level := poly.Decision("t")
	for _, c := range []struct {
		f, domain string
		want      float64 // NaN for a refusal
	}{
		{"(x^2 - x)/(x^2 + 1)", "", (1 - math.Sqrt2) / 2},
		{"-x - 1/x", "x <= 0", 2},
		{"x - sqrt(x)", "", -0.25},
		{"x + 1/x", "", math.NaN()},
	} {
		constraint, _ := sos.NewConstraint(poly.MustParse(c.f).GE(level))
		r, err := sos.Optimize(t.Context(), sos.Maximize(level), []sos.Constraint{constraint}, sos.On(relationsOfText(c.domain)...))
		if refused := err != nil && strings.Contains(err.Error(), "sign of the denominator x"); refused != math.IsNaN(c.want) ||
			!refused && (err != nil || r.Status != "optimal" || math.Abs(r.Objective-c.want) > 1e-6) {
			t.Errorf("%s: %v, %v", c.f, r, err)
		}
	}
}

func TestDefinedSymbolsAreNeverFree(t *testing.T) {
	x, root := poly.Indeterminate("x"), poly.MustParse("sqrt(x)^2")
	second := func(_ any, err error) error { return err }
	for i, err := range []error{
		second(sos.IsSOS(t.Context(), root)), second(sos.PSD(poly.Matrix{{root}})), second(sos.Convex(root)),
		second(sos.NewtonBasis(t.Context(), root)), second(sos.NewPolynomialSet(t.Context(), []poly.Poly{root})),
		second(sos.Optimize(t.Context(), sos.Minimize(root), nil)), second(sos.NewConstraint(x.GT(poly.Poly{}))),
		second(sos.GlobalMin(t.Context(), x, sos.On(x.NE(poly.Poly{})))), second(sos.Prove(t.Context(), poly.I().NE(x))),
	} {
		if err == nil {
			t.Errorf("%d is accepted", i)
		}
	}
}

func TestIrrationalCounterexample(t *testing.T) {
	_, err := proveText(t.Context(), "sqrt(a + b) >= sqrt(a) + sqrt(b)")
	if !errors.As(err, new(*sos.Counterexample)) || !strings.Contains(err.Error(), "at a = 1, b = 1, the left side is sqrt(2) (about 1.41421) and the right side is 2") {
		t.Error(err)
	}
}

func TestTheTheoremIsTheClaimAsGiven(t *testing.T) {
	proof, err := proveText(t.Context(), trueClaims["sharp quartic"])
	path := filepath.Join(t.TempDir(), "claim.v")
	if err != nil || proof.Argument != nil || proof.Save(path) != nil {
		t.Fatal(proof, err)
	}
	if text, _ := os.ReadFile(path); !strings.Contains(string(text), "Theorem claim : forall (x y : R),\n  x ^ 4 + y ^ 4 + 2 >= 4 * x * y.") {
		t.Errorf("%s", text)
	}
}

func TestClearingADenominatorKeepsTheDomain(t *testing.T) {
	level := poly.Decision("t")
	for _, c := range []struct {
		relation poly.Relation
		options  []sos.Option
		want     float64
	}{
		{read("x^2 + 2x + 2").Sub(level).Div(varX.Sqrt()).GE(poly.Poly{}), nil, 2},
		{poly.Int(1).GE(level.Div(varX)), []sos.Option{domain("x^2 - x == 0"), sos.Order(2)}, 1},
		{read("2x - 1").Div(varX.Pow(2)).GE(level), []sos.Option{domain("x^2 - x == 0"), sos.Order(2)}, 1},
		{read("2x - 1").Sub(level).Div(poly.Int(1).Add(varX.Pow(-2))).GE(poly.Poly{}), []sos.Option{domain("x^2 - x == 0"), sos.Order(2)}, 1},
	} {
		wantOptimum(t, optimum(sos.Maximize(level), require(c.relation, c.options...)), c.want, 1e-6)
	}
}

func TestAFalseClaimOnNumbersIsRefuted(t *testing.T) {
	if _, err := sos.Prove(background, poly.Int(2).Sqrt().GE(poly.Int(2))); !errors.As(err, new(*sos.Counterexample)) {
		t.Error(err)
	}
}

// The quotient has no value on the domain, so every level will do. Cleared, it would be -1 ≥ 0.
func TestADenominatorMayVanishOnAllOfTheDomain(t *testing.T) {
	t.Parallel()
	level := poly.Decision("t")
	for _, c := range [][]string{{"-1/x^2", "0 <= x <= 0"}, {"-1/(x - y)", "x >= y >= z >= x"}, {"-1/x^2", "x^2 <= 0"}, {"-1/sqrt(x)", "x <= 0"}, {"-1/x^2", "y == 1", "0 <= x <= y - 1"}} {
		r := optimum(sos.Maximize(level), require(read(c[0]).GE(level), domain(c[1:]...), sos.Order(2)), require(level.LE(poly.Int(1))))
		wantOptimum(t, r, 1, 1e-6)
	}
}
