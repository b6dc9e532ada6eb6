package sos_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos"
)

func TestCertifiedBoundsAreJustWeakerThanTheOptimum(t *testing.T) {
	for _, c := range []struct {
		name, objective, domain string
		maximum                 bool
		optimum, within         float64
		options                 []sos.Option
	}{
		{name: "quartic", objective: "x^4 + y^4 - 4xy", optimum: -2, within: 1e-5},
		{name: "camel", objective: camelText, optimum: -1.0316284534898774, within: 1e-5},
		{name: "zero", objective: "(x - 1)^2 + (y - x^2)^2", optimum: 0, within: 1e-5},
		{name: "constant", objective: "7/2", optimum: 3.5, within: 1e-5},
		{name: "tiny", objective: "(x^4 - 4x)/10^9", optimum: -3e-9, within: 1e-13},
		{name: "huge", objective: "10^9 (x^4 - 4x)", optimum: -3e9, within: 1e5},
		{name: "far", objective: "(x - 100)^2 + (y + 50)^4 + 1", optimum: 1, within: 1e-3},
		{name: "no interior", objective: robinsonText, optimum: -3825.0 / 4096, within: 1e-3},
		{name: "disc", objective: "3x + 4y", domain: "x^2 + y^2 <= 1", maximum: true, optimum: 5, within: 1e-4},
		{name: "circle", objective: "xy", domain: "x^2 + y^2 == 1", optimum: -0.5, within: 1e-5},
		{name: "box", objective: "(x + y)^2", domain: "x >= 1.5; x <= 2.3; y >= 0; y <= 0.5", optimum: 2.25, within: 1e-4},
		{name: "second order", objective: "-(x-1)^2 - (x-y)^2 - (y-3)^2", domain: "(x-1)^2 <= 1; (x-y)^2 <= 1; (y-3)^2 <= 1", optimum: -2, within: 1e-4},
		{name: "another cone", objective: motzkinText, optimum: 0, within: 1e-3, options: []sos.Option{sos.WithCone(sos.SAGE)}},
	} {
		t.Run(c.name, func(t *testing.T) {
			solve, sign, p := sos.GlobalMin, 1.0, poly.MustParse(c.objective)
			if c.maximum {
				solve, sign = sos.GlobalMax, -1
			}
			g, err := solve(t.Context(), p, append(c.options, sos.On(relationsOfText(c.domain)...))...)
			if err != nil {
				t.Fatal(err)
			}
			proof, err := g.Certify(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			bound, _ := proof.Bound.Float64()
			if slack := sign * (c.optimum - bound); slack <= 0 || slack > c.within {
				t.Errorf("the bound is %v, and the optimum %v", bound, c.optimum)
			}
			claimed := p.Sub(poly.Const(poly.RatCoef(proof.Bound))).Mul(poly.Int(int(sign)))
			if err := proof.Verify(t.Context()); err != nil || !proof.Polynomial.Equal(claimed) {
				t.Errorf("the certificate claims %v (%v), want %v", proof.Polynomial, err, claimed)
			}
		})
	}
}

func TestCertifyProvesThatASetIsEmpty(t *testing.T) {
	g, err := sos.GlobalMin(t.Context(), poly.MustParse("x"), sos.On(relationsOfText("x^2 + y^2 == 1; x + y == 2")...))
	if err != nil {
		t.Fatal(err)
	}
	proof, err := g.Certify(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if !proof.Polynomial.Equal(poly.Int(-1)) || len(proof.Equalities) != 2 || proof.Bound != (*big.Rat)(nil) {
		t.Errorf("the proof is %v", proof)
	}
}

func TestCertifyNeedsABound(t *testing.T) {
	for _, text := range []string{"x^3", motzkinText} {
		g, err := sos.GlobalMin(t.Context(), poly.MustParse(text))
		if err != nil {
			t.Fatal(err)
		}
		if _, err := g.Certify(t.Context()); err == nil || !strings.Contains(err.Error(), "no bound to certify") {
			t.Errorf("%s: the error is %v", text, err)
		}
	}
}
