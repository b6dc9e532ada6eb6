package argue

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/internal/testkit/testenv"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/solver"
	"github.com/gosos-lab/gosos/sos/internal/drive"
	"github.com/gosos-lab/gosos/sos/internal/exact"
)

var operator = regexp.MustCompile(`[<>=!]=?`)

// statement reads a claim and then its domain, separated by semicolons.
func statement(text string) certificate.Statement {
	var conditions []poly.Condition
	for part := range strings.SplitSeq(text, ";") {
		sides := operator.Split(part, 2)
		conditions = append(conditions, poly.Condition{Left: poly.MustParse(sides[0]), Op: poly.Op(operator.FindString(part)), Right: poly.MustParse(sides[1])})
	}
	return certificate.Statement{Claim: conditions[0], Domain: conditions[1:]}
}

func newProver() exact.Prover {
	return exact.Prover{Driver: &drive.Driver{Own: solver.Default(), Tolerance: 1e-8}}
}

// quickly searches some rows, for so many passes.
func quickly(t *testing.T, st certificate.Statement, rows []row, count int) *certificate.Certificate {
	t.Helper()
	s := newSearch(newProver(), st)
	s.table = rows
	c, err := s.run(t.Context(), passes[:count]...)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

const (
	open     = "; a > 0; b > 0; c > 0"
	closed   = "; a >= 0; b >= 0; c >= 0"
	triangle = open + "; a + b > c; b + c > a; c + a > b"
	nesbitt  = "a/(b + c) + b/(c + a) + c/(a + b)"
)

var needs = map[string]string{
	"what is evident":                           "(x^2 + 2y^2 + 3z^2)^20 + 1 > x^40",
	"the claim as it stands":                    "(a*b - c)^2 + 2(d*e - f)^2 + 3(g - a)^2 + (d - 1)^2 >= 0",
	"squares in place of nonnegative variables": "a(a - 2b)(a - 3c) + 2b(2b - 3c)(2b - a) + 3c(3c - a)(3c - 2b) >= 0" + closed,
	"cases for an absolute value":               "|a| + |b| + |c| + |a + b + c| >= |a + b| + |b + c| + |c + a|",
	"squaring":                                  "sqrt(a^2 + b^2) + sqrt(c^2 + d^2) >= sqrt((a + c)^2 + (b + d)^2)",
	"homogenising":                              "1/(2a + b + c)^2 + 1/(a + 2b + c)^2 + 1/(a + b + 2c)^2 <= 3/16; 1/a + 1/b + 1/c == a + b + c" + open,
	"ordering the variables":                    "a^9 (a - b)(a - c) + b^9 (b - c)(b - a) + c^9 (c - a)(c - b) >= 0" + closed,
	"eliminating a variable":                    "x^8 + y^8 >= 2; x*y == 1; z == x + y^2; x > 0",
	"denominators in some of the variables":     "x^4y^2w^2 + y^4z^2w^2 + x^2z^4w^2 + z^8 >= 3x^2y^2z^2w^2",
	"refuting the negation":                     "x >= 2y; x^3 >= 8y^3",
}

func TestEachRowIsNeeded(t *testing.T) {
	testenv.Long(t)
	for i, r := range table() {
		t.Run(r.name, func(t *testing.T) {
			st := statement(needs[r.name])
			if quickly(t, st, table(), 1) == nil {
				t.Error("there is no proof with it")
			}
			if c := quickly(t, st, slices.Delete(table(), i, i+1), 1); c != nil {
				t.Errorf("there is a proof without it:\n%v", c)
			}
		})
	}
}

var trueClaims = map[string]string{
	"Nesbitt":              nesbitt + " >= 3/2" + open,
	"Nesbitt above":        nesbitt + " < 2" + triangle,
	"Schur":                "a(a - b)(a - c) + b(b - c)(b - a) + c(c - a)(c - b) >= 0" + closed,
	"Schur of degree 11":   needs["ordering the variables"],
	"Delzell":              needs["denominators in some of the variables"],
	"Minkowski":            needs["squaring"],
	"IMO 1983":             "a^2b(a - b) + b^2c(b - c) + c^2a(c - a) >= 0" + triangle,
	"cyclic":               "a^2b + b^2c + c^2a >= a*b*c" + closed,
	"harmonic mean":        "3/(1/a + 1/b + 1/c) <= (a + b + c)/3" + open,
	"geometric mean":       "(a + b)/2 >= sqrt(a*b); a >= 0; b >= 0",
	"roots of variables":   "sqrt(a + b) < sqrt(a) + sqrt(b); a > 0; b > 0",
	"irrational":           "a^4 + b^4 + 1 >= 2 sqrt(2) a b",
	"irrational, absolute": "|x - sqrt(2)| + |x| >= sqrt(2)",
	"numbers":              "sqrt(2) + sqrt(3) < sqrt(10)",
	"triangle inequality":  "|a + b| <= |a| + |b|",
	"sign unknown":         "(x + 1/x)^2 + y/x + x/y*(y/x)^2 >= 4 + 2y/x",
	"shared factor":        "1/(a + b) + a/(a^2 + 2a*b + b^2) < 2/(a + b); a > 0; b > 0",
	"product is one":       "a^2 + b^2 + c^2 >= a + b + c; a*b*c == 1" + open,
	"cubes":                "x >= y; x^3 >= y^3",
	"strict":               "x^3 > y^3; x > y",
	"not zero":             "x*y != 0; x != 0; y != 0",
	"off a line":           "x^2 + xy + y^2 > 0; x != y",
	"equation":             "1/x - 1/(x + 1) == 1/(x(x + 1))",
	"equation of roots":    "sqrt(x^2) == |x|",
	"equation on a set":    "x^3 == x; x^2 == 1",
	"empty":                "0 > 1; x > 1; x^2 < 1",
	"nowhere defined":      "sqrt(-1 - x^2) > 5",
	"given":                "2x > 2; x > 1",
	"names":                `"fun"^2 + "R"^2 + "sqrt"^2 + "x0"^2 + "*) \"é"^2 + "H0"^2 + sqrt(1 + "claim"^2) > "fun" "R"`,
}

// run calls a checker, and gives what it wrote.
func run(t *testing.T, dir, program string, args ...string) (string, error) {
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir = dir
	out, err := command.CombinedOutput()
	return string(out), err
}

// coqSample gives some names, and then those of the shortest exports until every tactic, lemma and
// comparison that any of them uses is in the sample.
func coqSample(t *testing.T, files map[string]string, names ...string) (sample []string) {
	proofs := map[string]string{}
	for name, path := range files {
		text, err := os.ReadFile(path + ".v")
		if err != nil {
			t.Fatal(err)
		}
		_, proofs[name], _ = strings.Cut(string(text), "Lemma refutation")
	}
	byLength := slices.SortedFunc(maps.Keys(proofs), func(a, b string) int { return cmp.Or(len(proofs[a])-len(proofs[b]), cmp.Compare(a, b)) })
	// A2_1 is a lemma in the sorting of three variables, and "do" rotates them.
	word, seen := regexp.MustCompile(`A2_1|[A-Za-z_]{2,}|[<>=]+ 0\b|\\/`), map[string]bool{}
	for _, name := range append(names, byLength...) {
		before := len(seen)
		for _, w := range word.FindAllString(proofs[name], -1) {
			seen[w] = true
		}
		if len(seen) > before {
			sample = append(sample, name)
		}
	}
	for _, w := range []string{"divide_nonneg", "divide_pos", "divide_zero", "by_continuity", "Req_dec", "rename", "A2_1", "do", "Rinv_l", "sqrt_sqrt", "abs_facts", "same_difference", "ring", "pow_nonzero"} {
		if !seen[w] {
			t.Errorf("no export uses %s", w)
		}
	}
	return sample
}

func TestProofsPassEveryChecker(t *testing.T) {
	const shortClaim = 45 // characters; the longer ones take longer too
	dir, files := t.TempDir(), map[string]string{}
	for name, text := range trueClaims {
		if len(text) > shortClaim && !testenv.IsLong() {
			continue
		}
		rows := table()
		if name == "cyclic" { // the others would prove it first
			rows = slices.DeleteFunc(rows, func(r row) bool { return r.name != "what is evident" && r.name != "ordering the variables" })
		}
		c := quickly(t, statement(text), rows, 2)
		if c == nil {
			t.Errorf("%s is not proved", name)
			continue
		}
		path := filepath.Join(dir, fmt.Sprintf("claim%d", len(files)))
		files[name] = path
		for _, extension := range []string{".json", ".v"} {
			if err := c.Save(path + extension); err != nil {
				t.Fatalf("%s: %v", name, err)
			}
		}
		if loaded, err := certificate.Load(t.Context(), path+".json"); err != nil || loaded.String() != c.String() {
			t.Errorf("%s is read back as %v, %v", name, loaded, err)
		}
	}
	t.Run("SymPy", func(t *testing.T) {
		paths, _ := filepath.Glob(filepath.Join(dir, "*.json"))
		out, err := run(t, dir, testenv.Python(t, "sympy"), append([]string{filepath.Join(testenv.Root(), "certificate", "check.py")}, paths...)...)
		if err != nil || strings.Count(out, ": valid") != len(paths) {
			t.Errorf("%v\n%s", err, out)
		}
	})
	t.Run("Coq", func(t *testing.T) {
		if os.Getenv("GOSOS_COQ") == "" || !testenv.IsLong() {
			t.Skip("set GOSOS_COQ=1 and GOSOS_LONG=1 to check the exports with coqc")
		}
		for _, name := range coqSample(t, files, "Nesbitt", "Delzell") { // and those are changed below
			path := files[name]
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				if out, err := run(t, dir, "coqc", path+".v"); err != nil {
					t.Errorf("%v\n%.2000s", err, out)
				}
			})
		}
		for i, change := range [][3]string{{"Nesbitt", ">= 3 / 2.", "> 3 / 2."}, {"Nesbitt", "  a > 0 ->\n", "  a > - 1 ->\n"}, {"Delzell", " - 3 * w", " - 4 * w"}} {
			text, _ := os.ReadFile(files[change[0]] + ".v")
			lemmas, theorem, _ := bytes.Cut(text, []byte("Theorem"))
			changed := slices.Concat(lemmas, []byte("Theorem"), bytes.Replace(theorem, []byte(change[1]), []byte(change[2]), 1))
			if bytes.Equal(changed, text) {
				t.Fatalf("the theorem of %s has no %q", change[0], change[1])
			}
			path := filepath.Join(dir, fmt.Sprintf("changed%d.v", i))
			if err := os.WriteFile(path, changed, 0o666); err != nil {
				t.Fatal(err)
			}
			if _, err := run(t, dir, "coqc", path); err == nil {
				t.Errorf("%s is accepted with %q", change[0], change[2])
			}
		}
	})
}

// Each family is sharp at a point that its random numbers choose.
func TestNothingPastSharpnessIsProved(t *testing.T) {
	testenv.Long(t)
	rng := rand.New(rand.NewPCG(1, 4))
	for _, family := range []string{
		"K*x + L^2/(K*x) ? 2L; x > 0", "K*a + L*b ? 2 sqrt(K*L*a*b); a > 0; b > 0", "|x - K| + |x + L| ? K + L",
		"x^2 + 2K^2 ? 2 sqrt(2) K*x", "K^2/a + L^2/b ? (K + L)^2; a + b == 1; a > 0; b > 0",
	} {
		text := strings.NewReplacer("K", fmt.Sprintf("(%d/3)", 1+rng.IntN(9)), "L", fmt.Sprintf("(%d/2)", 1+rng.IntN(9))).Replace(family)
		for op, provable := range map[string]bool{">=": true, ">= 1e-12 +": false, ">": false} {
			// No search for a counterexample comes first, so this rests on the prover and the verifier.
			rows := table()
			if op == ">= 1e-12 +" { // the last row takes long to fail so narrowly
				rows = rows[:len(rows)-1]
			}
			if c := quickly(t, statement(strings.Replace(text, "?", op, 1)), rows, 1); (c != nil) != provable {
				t.Errorf("%s with %s gives %v", text, op, c)
			}
		}
	}
}

func TestCounterexamples(t *testing.T) {
	for _, text := range []string{
		nesbitt + " > 3/2" + open, nesbitt + " >= 3/2 + 1e-12" + open, nesbitt + " < 1.99" + triangle, "a + 1/a >= 2; a != 0",
		"sqrt(a) + sqrt(b) <= sqrt(a + b)", "x + y <= sqrt(2) - 1e-9; x^2 + y^2 == 1", "x^2 != 9/49", "sqrt(x^2) == x",
		"a^2b + b^2c + c^2a < 4/27; a + b + c == 1" + closed, "(x - 1000)^2 + |y - 1/7| > 0", "sqrt(2) sqrt(3) > sqrt(6)",
		"sqrt(x^2 + 1) - x > 1e-9", "sqrt(x^2 + 1) + x > 1e-9",
	} {
		if point, err := Refute(t.Context(), statement(text)); point == nil {
			t.Errorf("%s: none, %v", text, err)
		}
	}
	for name, text := range trueClaims {
		if point, err := Refute(t.Context(), statement(text)); point != nil || err != nil {
			t.Errorf("%s: %v, %v", name, point, err)
		}
	}
}

func TestTheDefaultLimitEndsOnlyTheReformulations(t *testing.T) {
	defer func(old time.Duration) { defaultLimit = old }(defaultLimit)
	defaultLimit = 0
	noPoint := func(context.Context) ([]float64, error) { return nil, nil }
	if c, _, err := ProvePlain(t.Context(), newProver(), statement("x^4y^2 + x^2y^4 + 1 >= 3x^2y^2"), noPoint); c == nil {
		t.Errorf("Motzkin's polynomial gives %v", err)
	}
	c, tried, err := Prove(t.Context(), newProver(), statement(trueClaims["Nesbitt"]))
	if c != nil || err != nil || !strings.Contains(fmt.Sprint(tried), "timelimit") {
		t.Errorf("got %v, %q, %v", c, tried, err)
	}
}

func TestAFailureAtAnIrrationalPointIsReported(t *testing.T) {
	for _, text := range []string{"x > 0; x^2 == 2", "sqrt(x^2) == x; x^2 == 2"} {
		if c, tried, err := Prove(t.Context(), newProver(), statement(text)); c != nil || err != nil || !strings.Contains(fmt.Sprint(tried), "near x = -1.41421") {
			t.Errorf("%s: got %v, %q, %v", text, c, tried, err)
		}
	}
}

func TestAContradictionSaysWhatWasSupposed(t *testing.T) {
	for text, want := range map[string]string{trueClaims["not zero"]: "x*y == 0", "sqrt(2) sqrt(3) == sqrt(6)": "sqrt(2)*sqrt(3) != sqrt(6)"} {
		got := quickly(t, statement(text), table(), 1).Identity(poly.Style{})
		if !strings.HasPrefix(got, "Suppose, on the contrary, that "+want) || strings.Contains(got, "(0)") {
			t.Errorf("%s is proved by\n%s", text, got)
		}
	}
}

func TestNonnegativeTermsNeedNoSearch(t *testing.T) {
	st := statement("a*b*c*d*e*f*g*h*i + a^2 >= 0" + closed + "; d >= 0; e >= 0; f >= 0; g >= 0; h >= 0; i >= 0")
	c, _, err := ProvePlain(t.Context(), newProver(), st, func(context.Context) ([]float64, error) { return nil, errors.New("the search went on") })
	if c == nil || c.Argument != nil || len(c.Terms) != 2 {
		t.Errorf("got %v, %v", c, err)
	}
}
