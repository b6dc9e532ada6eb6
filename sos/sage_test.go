package sos_test

import (
	"math"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/solver"
	"github.com/gosos-lab/gosos/sos"
)

// signomial reads terms "coefficient @ exponent".
func signomial(terms ...string) poly.Signomial {
	var parsed []poly.SignomialTerm
	for _, term := range terms {
		coef, exponent, _ := strings.Cut(term, "@")
		parsed = append(parsed, poly.SignomialTerm{Coef: read(coef), Exponent: read(exponent)})
	}
	return got(poly.NewSignomial(parsed))
}

func TestSignomialLevels(t *testing.T) {
	mixed := signomial("3 @ x", "2 @ y", "1 @ x + y", "-4 @ x/2", "-2 @ y/2")
	cubic := signomial("1 @ 3*x", "-4 @ 2*x", "7 @ x", "1 @ -x")
	square := got(signomial("1 @ x", "-1 @ y", "-1 @ z").Pow(background, 2))
	none := math.Inf(-1)
	for _, test := range []struct {
		f      poly.Signomial
		bounds []float64
	}{{mixed, []float64{-11.0 / 6, -1.7465056}}, {cubic, []float64{2 * math.Sqrt(3), 4.6025003, 4.6217973}}, {square, []float64{none, none}}} {
		for level, want := range test.bounds {
			g := got(sos.GlobalMinSignomial(background, test.f, sos.Level(level)))
			bound := poly.Decision("t")
			c := got(sos.NewSignomialConstraint(test.f.GE(got(bound.Signomial()))))
			r := got(sos.Optimize(background, sos.Maximize(bound), []sos.Constraint{c}, sos.Level(level)))
			if want == none {
				if wantStatus(t, r, moi.Infeasible); g.Status != sos.NoBound {
					t.Errorf("level %d: %v", level, g)
				}
				continue
			}
			wantNear(t, "the bound", g.Bound, want, 1e-6)
			wantOptimum(t, r, want, 1e-6)
			wantAGESignomials(t, got(r.Decomposition(c)))
		}
	}
}

func wantAGESignomials(t *testing.T, d sos.Decomposition) {
	t.Helper()
	rest := d.AGE.Signomial
	for _, f := range d.AGE.Signomials {
		rest = got(rest.Sub(f))
		negative := 0
		for _, term := range f.Terms() {
			if got(term.Coef.Float()) < 0 {
				negative++
			}
		}
		vars := poly.AsPolys(f.Indeterminates())
		for x := -2.0; x <= 2; x += 0.125 {
			if value := got(f.Eval(vars, []float64{x, x / 2}[:len(vars)])); value < -1e-5 || negative > 1 {
				t.Fatalf("%v is not AGE: it is %v at %v", f, value, x)
			}
		}
	}
	for _, term := range rest.Terms() {
		wantNear(t, "a coefficient of the residual", got(term.Coef.Float()), 0, 1e-5)
	}
}

func TestSignomialMinimisers(t *testing.T) {
	f := signomial("1 @ x", "4 @ -x", "1 @ 2*y", "-2 @ y")
	g := got(sos.GlobalMinSignomial(background, f))
	wantNear(t, "the bound", g.Bound, 3, 1e-6)
	wantPoints(t, g, [][]float64{{math.Ln2, 0}})
	wantNear(t, "the maximum", got(sos.GlobalMaxSignomial(background, f.Neg())).Bound, -3, 1e-6)
	if g = got(sos.GlobalMinSignomial(background, signomial("1 @ x", "2 @ 0"))); g.Status != sos.Bounded {
		t.Errorf("the infimum 2 is not attained: %v", g)
	}
	// With u = eˣ this is u - u² + 1e-8·u³, whose least value is near -4e16/27.
	wantNear(t, "a far minimum", got(sos.GlobalMinSignomial(background, signomial("1 @ x", "-1 @ 2*x", "1e-8 @ 3*x"))).Bound, -4e16/27, 1e-6)
	if g = got(sos.GlobalMinSignomial(background, signomial("1 @ 2*x", "1 @ 2*y", "-2.000000001 @ x + y", "1 @ x", "1 @ -x"))); g.Status != sos.NoBound {
		t.Errorf("it falls without end along x = y: %v", g)
	}
	_, err := sos.GlobalMinSignomial(background, f, sos.Order(2))
	wantError(t, err, "does not apply to a signomial")
	_, err = sos.GlobalMinSignomial(background, f, sos.WithCone(sos.DSOS))
	wantError(t, err, "always SAGE")
	_, err = sos.GlobalMinSignomial(background, signomial(strings.Fields("1@a 1@b 1@c 1@d 1@e 1@f 1@g 1@h")...), sos.Level(1000))
	wantError(t, err, "too large")
}

func TestSAGEPolynomials(t *testing.T) {
	sage := sos.WithCone(sos.SAGE)
	for text, want := range map[string]bool{
		motzkinText: true, "1e-9*(" + motzkinText + ")": true, "x^2 - 2*x*y + y^2": true, "x^4 + x + 1": true, "0": true,
		motzkinText + " - 1e-4": false, "(x + y + z)^2": false, "x": false, "-1": false,
	} {
		v := got(sos.IsSOS(background, read(text), sage))
		if !v.Decided || v.OK != want {
			t.Errorf("%s: %v", text, v)
		} else if want {
			wantPoly(t, "the decomposition", v.Decomposition.Sum(), read(text), 1e-7)
		}
	}
	a := poly.Decision("a")
	for _, objective := range []sos.Objective{sos.Maximize(a), sos.Maximize(a.Neg())} {
		c := atLeastZero(read("x^4 + a*x + 3", a), sage)
		r := optimum(objective, c)
		wantOptimum(t, r, 4, 1e-6)
		d := got(r.Decomposition(c))
		wantPoly(t, "the decomposition", d.Sum(), d.Polynomial, 1e-6)
		if y := got(r.Dual(c)); math.Abs(y[0]-1) > 1e-4 || math.Abs(y[1]*got(r.Float(a))+4) > 1e-4 || math.Abs(y[2]-1) > 1e-4 {
			t.Errorf("the dual %v is not the monomials at the zero of the polynomial", y)
		}
	}
	level0, level1 := globalMin(read(camelText), sage), globalMin(read(camelText), sage, sos.Level(1))
	if !(level0.Bound+0.1 < level1.Bound && level1.Bound <= camelLeast) {
		t.Errorf("the levels give %v and %v", level0.Bound, level1.Bound)
	}
	if level1.Order != 1 || !strings.Contains(level1.String(), "level 1") {
		t.Errorf("with no domain there is a level and no order: %v", level1)
	}
	if _, err := level1.Certify(background); err != nil {
		t.Error(err)
	}
	d := got(globalMin(read("x*y"), sage, domain("x^2 + y^2 <= 2")).Decomposition())
	wantPoly(t, "the decomposition on a disc", d.Sum(), read("x*y + 1"), 1e-6)
}

func TestAGEConeInAModel(t *testing.T) {
	var m moi.Model
	c := m.AddVariable("c")
	row := moi.ScalarAffineFunction{Terms: []moi.AffineTerm{{Coef: 1, Var: c}}}
	index := got(m.AddConstraint(moi.VectorAffineFunction{{Constant: 1}, row, {Constant: 4}}, sos.AGECone{Exponents: [][]float64{{2}, {1}, {0}}, Index: 1}))
	optimizer := solver.Default()
	if err := m.SetObjective(moi.Minimize, c); err != nil || optimizer.Add(sos.Bridges()...) != nil {
		t.Fatal(err)
	}
	r := got(optimizer.Optimize(background, &m, nil))
	wantNear(t, "the least c with e^2x + c·e^x + 4 ≥ 0", r.Objective, -4, 1e-6)
	for i, want := range []float64{2, 1, 0.5} {
		wantNear(t, "the dual", r.Duals[index][i], want, 1e-3)
	}
	_, err := m.AddConstraint(moi.VectorOfVariables{c}, sos.AGECone{Exponents: [][]float64{{1}}, Index: 1})
	wantError(t, err, "index 1")
}
