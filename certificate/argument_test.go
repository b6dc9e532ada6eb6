package certificate

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/internal/logic"
	"github.com/gosos-lab/gosos/internal/testkit/testenv"
	"github.com/gosos-lab/gosos/poly"
)

// wantTrue looks for a point at which a statement is defined and false.
func wantTrue(t *testing.T, s Statement) {
	t.Helper()
	vars, rng := poly.AsPolys(poly.Free(s.polys()...)), rand.New(rand.NewPCG(1, 1))
	for range 60 {
		point := make([]poly.Poly, len(vars))
		for i := range point {
			point[i] = poly.Frac(rng.IntN(9)-4, 2)
		}
		breaks := true
		for _, c := range append([]poly.Condition{logic.Negation(s.Claim)}, s.Domain...) {
			holds, _ := poly.Condition{Left: c.Left.Subs(vars, point), Op: c.Op, Right: c.Right.Subs(vars, point)}.Holds()
			breaks = breaks && holds
		}
		if breaks {
			t.Fatalf("%s is accepted, and is false at %v", s.Text(poly.Style{}), point)
		}
	}
}

func TestBrokenStepsAreRefused(t *testing.T) {
	quotient, symmetry, cases := sample(t, "version2.json"), sample(t, "version2-symmetry.json"), sample(t, "version2-cases.json")
	for _, c := range []struct{ text, old, new, want string }{
		{quotient, `"op": ">="`, `"op": ">"`, "do not reach the claim"},
		{quotient, `"op": ">", "right": "0"`, `"op": "!=", "right": "0"`, "not known to be nonnegative"},
		{quotient, `"op": ">="`, `"op": "=>"`, "not a comparison"},
		{quotient, `["x/x - 1"]`, `["x/x - 2"]`, "not known to be zero"},
		{quotient, `"square": "x - 1"`, `"square": "x - 2"`, "steps[0]: the identity does not hold"},
		{quotient, `"square": "x - 1"`, `"square": "sqrt(x)"`, "not in the claim"},
		{quotient, `"times": [0]`, `"times": [null]`, "line 5 has a null"},
		{quotient, `{"identity"`, `{"symmetry": {}, "identity"`, "must have one of"},
		{symmetry, `"left": "y", "op": ">="`, `"left": "y", "op": "<="`, "inequalities[0] is not known"},
		{symmetry, `"right": "x^2*y + x*y^2"`, `"right": "2*x^2*y"`, "do not reach the claim"},
		{symmetry, `["x", "y"], "cyclic"`, `["y", "x"], "cyclic"`, "inequalities[2] is not known"},
		{symmetry, `["x", "y"], "cyclic"`, `["x", "x"], "cyclic"`, "listed twice"},
		{symmetry, `"left": "y", "op": "=="`, `"left": "y", "op": "<="`, "only equations"},
		{symmetry, `"right": "0"}], "steps": [`, `"right": "0"}, {"left": "x", "op": "==", "right": "1"}], "steps": [`, "may vanish"},
		{cases, `"op": "<="`, `"op": "<"`, "do not reach the claim"},
	} {
		if _, err := Read(t.Context(), strings.NewReader(strings.Replace(c.text, c.old, c.new, 1))); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s: got %v, want %q", c.new, err, c.want)
		}
	}
}

// oddClaims are left sides, and whether the definitions alone show that they are nonnegative.
var oddClaims = map[string]bool{
	`"sqrt(sqrt(2) - 1)"`: true, `"sqrt(1 - sqrt(2))"`: false, `"sqrt(1/(1 - sqrt(2)))"`: false,
	`"sqrt(1/(sqrt(2)*sqrt(3) - sqrt(6)))"`: false, `"sqrt(1/(x - sqrt(2)))"`: true,
	`"x + 0*sqrt(x)"`: false, `"x + abs(sqrt(x)) - abs(sqrt(x))"`: false, `"sqrt(x) + 0*sqrt(y)"`: true,
	`"1", "left": "2"`: false, `"1", "LEFT": "x"`: false, `"1", "note": ""`: false,
}

// A change may leave a proof valid. Then its claim must be true, and SymPy must agree either way.
func TestChangedArguments(t *testing.T) {
	token := regexp.MustCompile(`\b[0-9]\b|\b[xy]\b|[<>=!]=?| [-+] |false`)
	alike := [][]string{{"0", "1", "2", "3"}, {"x", "y"}, {">=", ">", "<=", "<", "==", "!="}, {" + ", " - "}, {"false", "true"}}
	rng, dir, accepted := rand.New(rand.NewPCG(1, 4)), t.TempDir(), map[string]bool{}
	var paths []string
	judge := func(text string) error {
		c, err := Read(t.Context(), strings.NewReader(text))
		if err == nil {
			wantTrue(t, c.Argument.Statement)
		}
		path := filepath.Join(dir, fmt.Sprint(len(paths)))
		if paths, accepted[path] = append(paths, path), err == nil; os.WriteFile(path, []byte(text), 0o666) != nil {
			t.Fatal("cannot write", path)
		}
		return err
	}
	for claim, valid := range oddClaims {
		text := `{"format": "gosos-certificate", "version": 2, "variables": ["x", "y"], "domain": [], "steps": [], "claim": {"op": ">=", "right": "0", "left": ` + claim + "}}"
		if err := judge(text); (err == nil) != valid {
			t.Errorf("%s gives %v", claim, err)
		}
	}
	for i := range 120 {
		text := sample(t, []string{"version2.json", "version2-symmetry.json", "version2-cases.json"}[i%3])
		start := strings.Index(text, `"claim"`)
		places := token.FindAllStringIndex(text[start:], -1)
		at := places[rng.IntN(len(places))]
		old := text[start+at[0] : start+at[1]]
		for _, choices := range alike {
			if strings.Contains("|"+strings.Join(choices, "|")+"|", "|"+old+"|") {
				text = text[:start+at[0]] + choices[rng.IntN(len(choices))] + text[start+at[1]:]
			}
		}
		_ = judge(text)
	}
	if !testenv.IsLong() {
		return
	}
	out, _ := exec.Command(testenv.Python(t, "sympy"), append([]string{"check.py"}, paths...)...).CombinedOutput()
	for _, path := range paths {
		if _, verdict, found := strings.Cut(string(out), path+": "); !found || strings.HasPrefix(verdict, "valid") != accepted[path] {
			text, _ := os.ReadFile(path)
			t.Fatalf("accepted is %t, and SymPy says %.300s\n%s", accepted[path], verdict+string(out), text)
		}
	}
}

func TestLimitsOfArguments(t *testing.T) {
	valid := sample(t, "version2.json")
	steps := func(text string) string { return strings.Replace(valid, `"steps": [`, `"steps": [`+text+",", 1) }
	claim := func(text string) string { return strings.Replace(valid, `"x + 1/x"`, `"`+text+`"`, 1) }
	const suppose = `{"case": {"if": [{"left": "1", "op": "<", "right": "0"}], "steps": [`
	for i, text := range []string{
		steps(strings.Repeat(suppose, 60) + strings.Repeat("]}}", 60)),
		claim(strings.Repeat("sqrt(x + ", 200) + "1" + strings.Repeat(")", 200)),
		claim("sqrt(1e9999 + 1)^999999"),
		claim("1/(x + 1)^999999"),
	} {
		if _, err := Read(t.Context(), strings.NewReader(text)); !errors.Is(err, poly.ErrTooLarge) {
			t.Errorf("%d: got %v", i, err)
		}
	}
}

func TestArgumentsAreNarrated(t *testing.T) {
	c, _ := Load(t.Context(), filepath.Join("testdata", "version2.json"))
	if got, want := c.Identity(poly.Style{}), "1. Clear the denominators. This is nonnegative:\n   x*(x + 1/x - 2)\n     = (x - 1)^2"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
