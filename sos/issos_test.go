package sos_test

import (
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos"
)

const goldsteinPrice = "(1 + (x + y + 1)^2*(19 - 14x + 3x^2 - 14y + 6xy + 3y^2))*(30 + (2x - 3y)^2*(18 - 32x + 12x^2 + 48y - 36xy + 27y^2))"

func wantYes(t *testing.T, p poly.Poly, opts ...sos.Option) *sos.Verdict {
	t.Helper()
	v := got(sos.IsSOS(background, p, opts...))
	if !v.OK || !v.Decided {
		t.Errorf("want yes, got %s", v)
	} else if miss := largestCoef(v.Decomposition.Sum().Sub(p)); miss > 1e-9*largestCoef(p) {
		t.Errorf("the squares miss by %.1e: %s", miss, v)
	}
	return v
}

func wantNo(t *testing.T, p poly.Poly, opts ...sos.Option) *sos.Verdict {
	t.Helper()
	v := got(sos.IsSOS(background, p, opts...))
	if v.OK || !v.Decided || v.Reason == "" {
		t.Errorf("want no, got %s", v)
	}
	return v
}

func TestSumsOfSquares(t *testing.T) {
	t.Parallel()
	for _, p := range []string{
		"0", "3", "x^2", "1e-30*x^2", "1e200*x^2 + 1e-200",
		"2x^4 + 2x^3y - x^2y^2 + 5y^4",
		"4x^4y^6 + x^2 - xy^2 + y^2",
		"12 + y^2 - 2x^3y + 2yz^2 + x^6 - 2x^3z^2 + z^4 + x^2y^2",
		"(x^2 + y^2)*(" + motzkin + ")",
		"(x^2 + y^2 + 1)*(" + robinson + ")",
		robinson + " + 3825/4096",
		goldsteinPrice + " - 3",
		"x^4 + y^4 - 4xy + 2", "x^4 + y^4 - 4xy + 2 + 1e-11",
		"(x - 1)^8", "(x - 1000)^4", "(x + y - 1)^6", "(x + y + z - 1)^4", "(x^2 - 2)^2*(y^2 - 3)^2",
		"((x - 1)*(x - 2)*(x - 3)*(x - 4)*(x - 5)*(x - 6))^2",
		"(1e-9*x - 1e9*y)^2 + (xy - 1)^2",
	} {
		t.Run(p, func(t *testing.T) { wantYes(t, read(p)) })
	}
}

func TestNotSumsOfSquares(t *testing.T) {
	for _, p := range []string{
		"-1", "-1e-30", "x", "x^3 + y^2", "x^2 - 1e-30", "x^4 + x^2 - 1e-20", "x^4 + x^2 + 1e-20*x", "x^2 + 1 - 1e-20*x^4",
		motzkin, motzkin + " + 1e9", "0.000000001*(" + motzkin + ")", robinson, robinson + " + 3824/4096",
		"x^6 + y^6 + z^6 - x^4y^2 - x^2y^4 - x^4z^2 - x^2z^4 - y^4z^2 - y^2z^4 + 3x^2y^2z^2",
		"w^4 + x^2y^2 + y^2z^2 + z^2x^2 - 4w*x*y*z", // Choi and Lam's
		"x^4 + y^4 - 4xy + 2 - 1e-8", "(x - 1000)^4 - 1e-3", "(x - 1)^2 - 1e-20",
	} {
		wantNo(t, read(p))
	}
}

func TestFunctionalSeparates(t *testing.T) {
	for _, text := range []string{robinson, motzkin, "x^4 + y^4 - 4xy + 1"} {
		v := wantNo(t, read(text))
		if value := got(v.Functional.Of(v.Polynomial)); !(value < 0) {
			t.Errorf("L(%s) = %g", text, value)
		}
		if values := v.Functional.Matrix.Eigenvalues(); values[len(values)-1] < -1e-9*values[0] {
			t.Errorf("the moment matrix for %s has the eigenvalues %v", text, values)
		}
	}
}

func TestJustOutsideIsNeverYes(t *testing.T) {
	p := read("x^4 + y^4 - 4xy + 2 - 1e-11")
	v := got(sos.IsSOS(background, p))
	if v.OK || !v.Decided && !strings.HasPrefix(v.String(), "cannot tell") {
		t.Error(v)
	}
	_, err := sos.Decompose(background, p)
	wantError(t, err, "sum of squares")
}

func TestSquaresAreClean(t *testing.T) {
	for p, want := range map[string]string{
		"(x - 1)^4":                     "(x^2 - 2*x + 1)^2",
		"(x^2 + y^2)*(" + motzkin + ")": "(x*y^2 - x)^2\n  + (x^2*y - y)^2\n  + (x^3*y + x*y^3 - 2*x*y)^2",
	} {
		if text := got(sos.Decompose(background, read(p))).String(); !strings.Contains(text, "= "+want+"\nresidual") {
			t.Errorf("got %s\nwant %s", text, want)
		}
	}
}

func TestVerdictsInOtherConesAndDomains(t *testing.T) {
	dsos, sdsos := sos.WithCone(sos.DSOS), sos.WithCone(sos.SDSOS)
	wantYes(t, read("x^2 + y^2 + z^2 - xy - yz - x*z"), dsos)
	wantNo(t, read("(x + 2y)^2"), dsos)
	wantYes(t, read("(x + 2y)^2 + (y - 3z)^2"), sdsos)
	wantNo(t, read("(x + y + z)^2"), sdsos)
	wantYes(t, read("x + 1"), domain("x^2 <= 1"))
	wantYes(t, read("x - 2"), domain("2 <= x <= 3"))
	wantYes(t, read("-1"), domain("x^2 + y^2 == 1", "x + y == 2"))
	wantNo(t, read("x + 0.99"), domain("x^2 <= 1"))
	wantNo(t, read("x + 1.4"), domain("x^2 + y^2 == 2"))
	wantYes(t, read(motzkin), domain("x^2 + y^2 <= 4"))
	wantYes(t, read("x^4 + 2x^2y^2 + y^4"), sos.WithBasis(sos.Scaled))
}

func TestHighDegreeFallsBackOnChebyshev(t *testing.T) {
	t40 := poly.Chebyshev(varX, 40)
	wantYes(t, t40.Add(poly.Int(1)))
	wantNo(t, t40.Add(read("0.999")))
	r, _ := lowerBound(t40)
	wantOptimum(t, r, -1, 1e-6)
}
