package certificate

import (
	"bytes"
	"errors"
	"go/parser"
	"go/token"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/poly"
)

// The files of testdata are stored certificates. They must never be edited:
// every release has to open them.
var claims = map[string]string{
	"version1.json":             "x + 1 >= 0 wherever -x^2 + 1 >= 0",
	"version1-empty-set.json":   "no real point has x^2 + y^2 - 1 == 0 and x + y - 2 == 0",
	"version1-denominator.json": "x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1 >= 0 everywhere",
	"version2.json":             "x + 1/x >= 2 wherever it is defined and x > 0",
	"version2-symmetry.json":    "x^3 + y^3 >= x^2*y + x*y^2 wherever x >= 0 && y >= 0",
	"version2-cases.json":       "abs(x) + abs(y) + sqrt(2) > x + 1 everywhere",
}

func sample(t testing.TB, name string) string {
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestStoredCertificatesOpenAndSaveWhole(t *testing.T) {
	for name, claim := range claims {
		c, err := Load(t.Context(), filepath.Join("testdata", name))
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		path := filepath.Join(t.TempDir(), "copy.json")
		if err := c.Save(path); err != nil {
			t.Fatal(err)
		}
		again, err := Load(t.Context(), path)
		if err != nil || again.Claim(poly.Style{}) != claim || again.LaTeX() != c.LaTeX() {
			t.Errorf("%s came back as %v, %v", name, again, err)
		}
	}
}

func TestText(t *testing.T) {
	c, _ := Read(t.Context(), strings.NewReader(sample(t, "version1.json")))
	if got, want := c.String(), "x + 1 >= 0 wherever -x^2 + 1 >= 0, because\nx + 1\n  = 1/2*(x + 1)^2 + 1/2*(-x^2 + 1)"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if got := c.LaTeX(); !strings.Contains(got, `\frac{1}{2} \left(x + 1\right)^{2}`) {
		t.Errorf("LaTeX: %s", got)
	}
}

func TestAGivenProductIsShownAsAFactor(t *testing.T) {
	c := &Certificate{
		Polynomial: poly.MustParse("x^3*y"), Inequalities: []poly.Poly{poly.MustParse("x*y")}, Denominator: One(),
		Terms: []Term{{Weight: big.NewRat(1, 1), Square: poly.MustParse("x"), Times: []int{0}}},
	}
	if got := c.Identity(poly.Style{}); !strings.HasSuffix(got, "= x^2*(x*y)") {
		t.Errorf("got %s", got)
	}
}

func TestRefusals(t *testing.T) {
	valid := sample(t, "version1.json")
	edit := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(valid) }
	// x²·(-1) = 1·(-x²) holds, but at x = 0 it says nothing: the set is not empty.
	vanishing := func(denominator string) string {
		return `{"format": "gosos-certificate", "version": 1, "variables": ["x"], "polynomial": "-1", "inequalities": ["-(x-1)^2"],
			"denominator": [` + denominator + `], "terms": [{"weight": "1", "square": "1", "times": [0]}]}`
	}
	for _, c := range []struct{ text, want string }{
		{edit(`"1/2", "square": "1"`, `"-1/2", "square": "1"`), "terms[1] has the negative weight -1/2"},
		{edit(`"weight": "1",`, `"weight": "-1",`), "denominator[0] has the negative weight"},
		{edit(`"weight": "1",`, `"weight": "x",`), "not a number"},
		{edit(`"weight": "1",`, `"weight": 1,`), "denominator.weight holds a JSON number"},
		{edit(`"weight": "1",`, `"weight": "1/0",`), "division by zero"},
		{edit(`"square": "1"}`, `"square": "1", "times": [0]}`), "denominator[0] has the index 0"},
		{edit("[0]", "[1]"), "index 1"},
		{edit("[0]", "[-1]"), "index -1"},
		{edit(`"version": 1`, `"version": 3`), `unknown version "3"`},
		{edit(`"version": 1,`, ``), "unknown version"},
		{edit(`"polynomial": "x + 1"`, `"polynomial": "x + 0.999999999999999999999"`), "the identity does not hold"},
		{edit(`"polynomial": "x + 1"`, `"polynomial": "y + 1"`), `"y" is not one of the variables`},
		{edit(`"polynomial": "x + 1"`, `"polynomial": "((x + 1)^1000)^1000"`), "too large"},
		{edit(`"multipliers": []`, `"multipliers": ["1"]`), "1 multipliers for 0 equalities"},
		{edit(`"equalities"`, `"equalties"`), "unknown field"},
		{edit(`["x"]`, `["x", "x"]`), "listed twice"},
		{`{"format": "gosos-certificate", "version": 1, "polynomial": "-1"}`, "the denominator is zero"},
		{vanishing(`{"weight": "1", "square": "x - 1"}`), "may vanish"},
		{vanishing(`{"weight": "1", "square": "x - 1"}, {"weight": "0", "square": "1"}, {"weight": "1", "square": "0"}`), "may vanish"},
		{valid + strings.Repeat(" ", maxBytes), "at most 64 MiB"},
		{strings.Replace(sample(t, "version2.json"), `"domain"`, `"claim": {}, "domain"`, 1), "repeated"},
		{strings.Replace(sample(t, "version2.json"), `"domain"`, `"CLAIM": {}, "domain"`, 1), "not in lower case"},
	} {
		if _, err := Read(t.Context(), strings.NewReader(c.text)); err == nil || !strings.Contains(err.Error(), c.want) || errors.Is(err, ErrUnreadable) {
			t.Errorf("got %v, want a refusal with %q", err, c.want)
		}
	}
	for _, text := range []string{"", valid[:100], valid + valid, "[]", `{"format": "other"}`} {
		if _, err := Read(t.Context(), strings.NewReader(text)); !errors.Is(err, ErrUnreadable) {
			t.Errorf("%.20q gives %v", text, err)
		}
	}
	inexact := Certificate{Polynomial: poly.Float(1), Denominator: One(), Terms: One()}
	if err := inexact.Verify(t.Context()); err == nil {
		t.Error("a floating-point coefficient was accepted")
	}
}

func TestEveryChangeToANumberIsCaught(t *testing.T) {
	tiny := poly.Int(10).Pow(-40)
	for name := range claims {
		c, _ := Read(t.Context(), strings.NewReader(sample(t, name)))
		places := []*poly.Poly{&c.Polynomial}
		for _, list := range [][]poly.Poly{c.Inequalities, c.Equalities, c.Multipliers} {
			for i := range list {
				places = append(places, &list[i])
			}
		}
		for _, list := range [][]Term{c.Denominator, c.Terms} {
			for i := range list {
				places = append(places, &list[i].Square)
				weight := list[i].Weight
				list[i].Weight = new(big.Rat).Add(weight, tiny.Coef(poly.Monomial{}).Rat())
				if c.Verify(t.Context()) == nil {
					t.Errorf("%s: a changed weight passed", name)
				}
				list[i].Weight = weight
			}
		}
		for _, place := range places {
			old := *place
			for _, term := range old.Terms() {
				if *place = old.Add(tiny.Mul(term.Monomial.Poly())); c.Verify(t.Context()) == nil {
					t.Errorf("%s: a change to %v passed", name, old)
				}
			}
			*place = old
		}
	}
}

func TestTheVerifierIsSelfContained(t *testing.T) {
	files, _ := filepath.Glob("*.go")
	files = append(files, filepath.Join("..", "internal", "logic", "logic.go"))
	allowed := regexp.MustCompile(`^"([a-z/]+|github.com/gosos-lab/gosos/(poly|internal/(textfile|atomicfile|logic)))"$`)
	for _, name := range files {
		if strings.HasSuffix(name, "_test.go") {
			continue
		}
		source, _ := os.ReadFile(name)
		file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.ImportsOnly)
		if err != nil {
			t.Fatal(err)
		}
		for _, imported := range file.Imports {
			if !allowed.MatchString(imported.Path.Value) {
				t.Errorf("%s imports %s", name, imported.Path.Value)
			}
		}
		if found := regexp.MustCompile(`float(32|64)|Float`).Find(source); found != nil {
			t.Errorf("%s mentions %s", name, found)
		}
	}
}

// Whatever is accepted must be true at rational points, and must survive saving.
func FuzzRead(f *testing.F) {
	for name := range claims {
		f.Add(sample(f, name))
	}
	f.Fuzz(func(t *testing.T, text string) {
		c, err := Read(t.Context(), strings.NewReader(text))
		if err != nil {
			return
		}
		var saved bytes.Buffer
		if err := c.Write(&saved); err != nil {
			t.Fatal(err)
		}
		if _, err := Read(t.Context(), &saved); err != nil {
			t.Fatalf("the saved copy is refused: %v", err)
		}
		if c.Argument != nil {
			wantTrue(t, c.Argument.Statement)
			return
		}
		vars, rng := poly.AsPolys(poly.Vars(c.polynomials()...)), rand.New(rand.NewPCG(1, 1))
		for range 20 {
			point := make([]poly.Poly, len(vars))
			for i := range point {
				point[i] = poly.Frac(rng.IntN(9)-4, 2)
			}
			sign := func(p poly.Poly) int { return p.Subs(vars, point).Coef(poly.Monomial{}).Sign() }
			inside := true
			for _, g := range c.Inequalities {
				inside = inside && sign(g) >= 0
			}
			for _, h := range c.Equalities {
				inside = inside && sign(h) == 0
			}
			if inside && sign(c.Polynomial) < 0 {
				t.Fatalf("accepted, but false at %v", point)
			}
		}
	})
}
