package sos_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/internal/testkit/testenv"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos"
)

// relationsOfText reads relations that are separated by semicolons.
func relationsOfText(text string) (relations []poly.Relation) {
	for part := range strings.SplitSeq(text, ";") {
		for _, op := range []poly.Op{poly.GE, poly.LE, poly.EQ, poly.NE, poly.GT, poly.LT} {
			if left, right, found := strings.Cut(part, string(op)); found {
				relations = append(relations, poly.NewRelation(poly.Condition{Left: poly.MustParse(left), Op: op, Right: poly.MustParse(right)}))
				break
			}
		}
	}
	return relations
}

// proveText proves the first of some relations on the set of the others.
func proveText(ctx context.Context, text string, opts ...sos.Option) (*sos.Proof, error) {
	relations := relationsOfText(text)
	return sos.Prove(ctx, relations[0], append(opts, sos.On(relations[1:]...))...)
}

const (
	motzkinText  = "x^4y^2 + x^2y^4 - 3x^2y^2 + 1"
	robinsonText = "x^6 + y^6 - x^4y^2 - x^2y^4 - x^4 - y^4 - x^2 - y^2 + 3x^2y^2 + 1"
	camelText    = "4x^2 + xy - 4y^2 - 2.1x^4 + 4y^4 + x^6/3"
)

var trueClaims = map[string]string{
	"Parrilo":             "2x^4 + 2x^3y - x^2y^2 + 5y^4 >= 0",
	"sharp quartic":       "x^4 + y^4 + 2 >= 4xy",
	"three squares":       "x^2 + y^2 + z^2 >= xy + yz + zx",
	"Cauchy-Schwarz":      "(a^2 + b^2 + c^2)(x^2 + y^2 + z^2) >= (ax + by + cz)^2",
	"one square":          "(x/3 - 0.7y)^2 >= 0",
	"Motzkin":             motzkinText + " >= 0",
	"Robinson":            "x^6 + y^6 + z^6 - x^4y^2 - x^2y^4 - x^4z^2 - x^2z^4 - y^4z^2 - y^2z^4 + 3x^2y^2z^2 >= 0",
	"Robinson's bound":    robinsonText + " >= -3825/4096",
	"Robinson in a plane": robinsonText + " >= 0",
	"Motzkin's bound":     "x^4 + x^2 + z^6 - 3x^2z^2 >= -729/4096",
	"interval":            "x + 1 >= 0; x^2 <= 1",
	"camel":               camelText + " >= -1.0317",
	"camel, closely":      camelText + " >= -1.031629",
	"scaled camel":        "4(x/1000)^2 + xy - 4(1000y)^2 - 2.1(x/1000)^4 + 4(1000y)^4 + (x/1000)^6/3 >= -1.0317",
	"circle and line":     "-1 >= 0; x^2 + y^2 == 1; x + y == 2",
	"circle and cubic":    "-1 >= 0; x^2 + y^2 == 1; x + y^3 == 2",
	"zero":                "x >= x",
	"constants":           "2 >= 1",
	"identity on a set":   "x^3 == x; x^2 == 1",
	"irrational zeros":    "(x^3 - 2)^2 (x^2 + 1) + (y - x^2)^2 >= 0",
	"far zero":            "(x - 100)^4 + (x - 100)^2 (y + 50)^2 + (y + 50)^4 >= 0",
	"awkward zero":        "(7x - 3)^2 (1 + y^2) + (11y + 5)^2 (2 + x^2) >= 0",
	"Choi-Lam":            "x^2y^2 + y^2z^2 + z^2x^2 + w^4 >= 4xyzw",
	"Choi-Lam sextic":     "x^4y^2 + y^4z^2 + z^4x^2 >= 3x^2y^2z^2",
	"AM-GM in four":       "x^4 + y^4 + z^4 + w^4 >= 4xyzw",
	"AM-GM in three":      "x^3 + y^3 + z^3 >= 3xyz; x >= 0; y >= 0; z >= 0",
	"Vasile":              "(a^2 + b^2 + c^2)^2 >= 3(a^3b + b^3c + c^3a)",
	"triangle":            "xy >= 0; x >= 0; y >= 0; x + y <= 1",
	"simplex":             "xyz <= 1/27; x >= 0; y >= 0; z >= 0; x + y + z == 1",
	"circle":              "3x + 4y <= 5; x^2 + y^2 == 1",
	"far interval":        "x^3 >= 1000^3; x >= 1000; x <= 1001",
	"three minimisers":    "(x - 1)^2 + (x - y)^2 + (y - 3)^2 <= 2; (x - 1)^2 <= 1; (x - y)^2 <= 1; (y - 3)^2 <= 1",
	"five-cycle":          "ab + bc + cd + de + ea >= -3; a^2 == 1; b^2 == 1; c^2 == 1; d^2 == 1; e^2 == 1",
	"Goldstein-Price":     "(1 + (x + y + 1)^2 (19 - 14x + 3x^2 - 14y + 6xy + 3y^2))(30 + (2x - 3y)^2 (18 - 32x + 12x^2 + 48y - 36xy + 27y^2)) >= 2.9",
	"Rosenbrock":          "100(y - x^2)^2 + (1 - x)^2 >= 0",
	"Himmelblau":          "(x^2 + y - 11)^2 + (x + y^2 - 7)^2 >= 0",
}

func TestTrueClaimsAreProved(t *testing.T) {
	dir := t.TempDir()
	for name, text := range trueClaims {
		t.Run(name, func(t *testing.T) {
			proof, err := proveText(t.Context(), text)
			if err != nil {
				t.Fatal(err)
			}
			t.Log(proof)
			path := filepath.Join(dir, name+".json")
			if err := proof.Save(path); err != nil {
				t.Fatal(err)
			}
			if _, err := certificate.Load(t.Context(), path); err != nil {
				t.Error(err)
			}
		})
	}
	t.Run("SymPy agrees", func(t *testing.T) {
		files, _ := filepath.Glob(filepath.Join(dir, "*.json"))
		script := filepath.Join(testenv.Root(), "certificate", "check.py")
		out, err := exec.Command(testenv.Python(t, "sympy"), append([]string{script}, files...)...).CombinedOutput()
		if err != nil || strings.Count(string(out), ": valid") != len(files) {
			t.Errorf("%v\n%s", err, out)
		}
	})
}

func TestClassroomProofsReadLikeATextbook(t *testing.T) {
	for name, want := range map[string]string{
		"sharp quartic": "= (x^2 - y^2)^2 + 2*(x*y - 1)^2",
		"one square":    "= 1/900*(10*x - 21*y)^2",
		"interval":      "= 1/2*(x + 1)^2 + 1/2*(-x^2 + 1)",
	} {
		proof, err := proveText(t.Context(), trueClaims[name])
		if err != nil || !strings.HasSuffix(proof.String(), want) {
			t.Errorf("%s: got %v, %v; want %s", name, proof, err, want)
		}
	}
}

func TestFalseClaimsGetACounterexample(t *testing.T) {
	for _, text := range []string{
		"x^4 + y^4 + 2 - 1e-12 >= 4xy",
		"x^2 + y^2 + z^2 - 1e-12 >= xy + yz + zx",
		"x^2 + y^2 >= (2 + 1e-12) xy",
		motzkinText + " >= 1e-12",
		camelText + " >= -1.031628453488",
		"(x^2 - 2)^2 >= 1e-12",
		"x + 1 >= 1e-12; x^2 <= 1",
		"x + y <= 1.414213562372; x^2 + y^2 <= 1",
		"x + y <= 1.414213; x^2 + y^2 == 1",
		"xyz <= 1/27 - 1e-12; x >= 0; y >= 0; z >= 0; x + y + z == 1",
		"x^3 + 1000 >= 0",
		"(x - 1000)^2 + z >= 1 + z",
		"(x + y)^2 == x^2 + y^2",
		"1 >= 2",
	} {
		_, err := proveText(t.Context(), text)
		var c *sos.Counterexample
		if !errors.As(err, &c) {
			t.Errorf("%s: got %v", text, err)
			continue
		}
		if order := c.Left.Cmp(c.Right); order == 0 || order > 0 && strings.Contains(strings.Split(text, ";")[0], ">=") {
			t.Errorf("%s: %v", text, c)
		}
	}
}

func TestNoProofIsNotFalse(t *testing.T) {
	// The only real solutions are ±√2, so this false claim has no rational witness.
	_, err := proveText(t.Context(), "x >= 0; x^2 == 2")
	if !errors.As(err, new(*sos.NoProofError)) || strings.Contains(err.Error(), "false") || !strings.Contains(err.Error(), "order 4") {
		t.Errorf("got %v", err)
	}
	if _, err := proveText(t.Context(), trueClaims["Motzkin"], sos.Order(3)); !errors.As(err, new(*sos.NoProofError)) {
		t.Errorf("Motzkin's polynomial is no sum of squares, but gives %v", err)
	}
	// This is a sum of squares, but not of rational ones.
	const scheiderer = "x^4 + xy^3 + y^4 - 3x^2yz - 4xy^2z + 2x^2z^2 + xz^3 + yz^3 + z^4 >= 0"
	proof, err := proveText(t.Context(), scheiderer)
	if err != nil || len(proof.Denominator) < 2 {
		t.Errorf("Scheiderer's quartic with a denominator: %v, %v", proof, err)
	}
}

func TestInexactCoefficientsAreTakenAtTheirBinaryValue(t *testing.T) {
	x := poly.Indeterminate("x")
	proof, err := sos.Prove(t.Context(), x.Pow(2).Add(poly.Float(0.1)).GE(poly.Frac(1, 10)))
	if err != nil || !proof.Inexact || !strings.Contains(proof.String(), "binary") {
		t.Errorf("the float64 0.1 is above 1/10, but: %v, %v", proof, err)
	}
	_, err = sos.Prove(t.Context(), x.Pow(2).Add(poly.Frac(1, 10)).GE(poly.Float(0.1)))
	var c *sos.Counterexample
	if !errors.As(err, &c) || !c.Inexact || c.Left.Cmp(big.NewRat(1, 10)) != 0 {
		t.Errorf("the other way round gives %v", err)
	}
}

func TestRandomRationalSumsOfSquaresAreProved(t *testing.T) {
	names := [][]string{{"x", "y", "z", "w"}, {"x10", "x2", "<b>$_{", "a+b"}}
	rounds := 1
	if testenv.IsLong() {
		rounds = 3
	}
	for seed := range rounds {
		for n, shape := range [][2]int{{1, 4}, {2, 2}, {2, 3}, {3, 1}, {3, 2}, {4, 2}} {
			rng := rand.New(rand.NewPCG(uint64(seed), uint64(n)))
			var vars []poly.Poly
			for _, name := range names[(n+seed)%2][:shape[0]] {
				vars = append(vars, poly.Indeterminate(name))
			}
			monomials, _ := poly.Monomials(vars, 0, shape[1])
			for _, rank := range []int{1, 2, 3, 4, 5, len(monomials)} {
				var p poly.Poly
				for range rank {
					var root poly.Poly
					for _, m := range monomials {
						root = root.Add(m.Mul(poly.Frac(rng.IntN(11)-5, 1+rng.IntN(3))))
					}
					p = p.Add(root.Pow(2))
				}
				t.Run(fmt.Sprintf("seed %d, %d variables, degree %d, rank %d", seed, shape[0], 2*shape[1], rank), func(t *testing.T) {
					proof, err := sos.Prove(t.Context(), p.GE(poly.Poly{}), sos.Order(shape[1]))
					if err != nil || !proof.Polynomial.Equal(p) {
						t.Errorf("%v", err)
					}
				})
			}
		}
	}
}

func TestProveRefusals(t *testing.T) {
	x := poly.Indeterminate("x")
	second := func(_ *sos.Proof, err error) error { return err }
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for want, err := range map[string]error{
		"each on its own":   second(sos.Prove(t.Context(), poly.Int(0).LE(x).LE(poly.Int(1)))),
		"decision variable": second(sos.Prove(t.Context(), x.GE(poly.Decision("t")))),
		"does not apply":    second(proveText(t.Context(), "x^2 >= 0", sos.WithCone(sos.DSOS))),
		"too low":           second(proveText(t.Context(), "x^4 >= 0", sos.Order(1))),
		"time limit":        second(proveText(t.Context(), trueClaims["Robinson"], sos.TimeLimit(time.Nanosecond))),
		"canceled":          second(proveText(cancelled, trueClaims["Robinson"])),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// The products of so many inequalities are too many to list, and one of the first is enough.
func TestManyInequalitiesGiveTheirFirstProducts(t *testing.T) {
	text := "xy >= 0; x >= 0; y >= 0"
	for k := range 110 {
		text += fmt.Sprintf("; x + %dy + 1 >= 0", k+1)
	}
	if proof, err := proveText(t.Context(), text); err != nil || proof.Argument != nil {
		t.Errorf("got %v, %v", proof, err)
	}
}

// Programs read the fields of version 1, so a claim that has such a certificate must get it.
func TestOneIdentityIsPreferredToAnArgument(t *testing.T) {
	const productIsOne = "; a >= 0; b >= 0; c >= 0; abc == 1"
	claims := []string{"(a + b)(b + c)(c + a) >= 4(a + b + c - 1)" + productIsOne, "a >= 1; 0 >= 1", "a == b; a >= b; b >= a"}
	if testenv.IsLong() {
		claims = append(claims, "a^2b + b^2c + c^2a >= ab + bc + ca"+productIsOne,
			"(7 - 6a)(b^2 + 2)(c^2 + 2) + (7 - 6b)(a^2 + 2)(c^2 + 2) + (7 - 6c)(a^2 + 2)(b^2 + 2) >= (a^2 + 2)(b^2 + 2)(c^2 + 2)"+productIsOne,
			"a^7 + b^7 + c^7 >= a + b + c"+productIsOne) // a reformulation is far smaller
	}
	for _, text := range claims {
		proof, err := proveText(t.Context(), text)
		if err != nil || proof.Argument != nil || len(proof.Terms) == 0 || len(proof.Inequalities)+len(proof.Equalities) != strings.Count(text, ";") {
			t.Errorf("%s: got %v, %v", text, proof, err)
		}
	}
}
