package repl_test

import (
	"strings"
	"testing"
)

func TestPrecedence(t *testing.T) {
	checkScripts(t, []script{
		{"2*x^4 + 2*x^3*y - x^2*y^2", "2*x^4 + 2*x^3*y - x^2*y^2"},
		{"-x^2", "-x^2"},
		{"(-x)^2", "x^2"},
		{"x^2^3", "x^8"},
		{"x - -y", "x + y"},
		{"2^3*x + (2^3)", "8*x + 8"},
		{"2^-2*x", "1/4*x"},
		{"4^0.5*x", "2*x"},
		{"d := 2; x^(2*d) + x^(2^d - 1)", "x^4 + x^3"},
		{"for i := range 2 { fmt.Print((-1)^i*x, \";\") }", "x;-x;"},
		{"6^0x3", "5"},
		{"p := x^6; p.Degree()^0x3", "5"},
		{"v := []Poly{x, y}; v[0^1]^2", "y^2"},
	})
}

func TestNumbersStayExact(t *testing.T) {
	checkScripts(t, []script{
		{"n := 5; n/2*x", "5/2*x"},
		{"n := 5; x^(n/2) + n%3*y", "x^2 + 2*y"},
		{"n := 5; n*0.5*x", "5/2*x"},
		{"(x/3).Equal(1/3*x) && (0.1*x*10).Equal(x)", "true"},
		{"const h = 0.1; (h*x).Exact()", "true"},
		{"h := 0.1; (h*x).Exact()", "false"},
		{"(math.Pi*x).Exact()", "false"},
		{"x + 100000000000000000001", "x + 100000000000000000001"},
		{"var u uint64 = 1<<64 - 1; u*x", "18446744073709551615*x"},
		{"big.NewRat(1, 3)*x", "1/3*x"},
		{"type N int; N(2)*x^N(3)", "2*x^3"},
		{"func scale[T int|float64](c T) Poly { return c*x }; scale(2).Exact() && !scale(0.5).Exact()", "true"},
	})
}

func TestNumbersAsPolynomials(t *testing.T) {
	checkScripts(t, []script{
		{"[]Poly{x, 1, 1/2}", "[x, 1, 1/2]"},
		{"func one() Poly { return 1 }; one() + x", "x + 1"},
		{"func two() (Poly, error) { return 2, nil }; two()", "2 <nil>"},
		{"func sq(p Poly) Poly { return p^2 }; sq(1/2)", "1/4"},
		{"var p Poly = 2^3; p", "8"},
		{"p := x; p = 0; p", "0"},
		{"Poly(1/3)", "1/3"},
		{"append([]Poly{x}, 1, 0.5)", "[x, 1, 1/2]"},
		{"x.Add(1).Mul(1/2)", "1/2*x + 1/2"},
		{"struct{ P Poly }{P: 3}.P", "3"},
		{"c := make(chan Poly, 1); c <- 1; <-c + x", "x + 1"},
		{"subs(x^2, x, 1/2)", "1/4"},
		{"dot([]int{1, 2}, []Poly{x, y})", "x + 2*y"},
		{"Matrix{{1, x}, {0, 1}}^2*[]int{0, 1}", "[2*x, 1]"},
	})
}

func TestOperatorsEverywhere(t *testing.T) {
	checkScripts(t, []script{
		{"var p Poly; for i := range 3 { p += x^i }; p", "x^2 + x + 1"},
		{"p := x; p -= y - 1; p *= 1 + 1; p /= 4; p++; p", "1/2*x - 1/2*y + 3/2"},
		{"p := x; p ^= 2; p", "x^2"},
		{"s := struct{ p Poly }{x}; q := &s; q.p *= x; s.p", "x^2"},
		{"m := map[string]Poly{}; m[\"a\"] += x; m[\"a\"] += 1; m", "map[a:x + 1]"},
		{"v, n := []Poly{x}, 0; at := func() int { n++; return 0 }; v[at()] += 1; fmt.Print(v, n)", "[x + 1] 1"},
		{"f := func(p Poly) Poly { return p^2 - 1 }; f(f(x))", "x^4 - 2*x^2"},
		{"a, b := Poly(1), x; for range 2 { a, b = b, 2*x*b - a }; b", "4*x^3 - 3*x"},
		{"z := polyvar(\"z\")\nfunc f() Poly { return z^2 }\nf()", "z^2"},
		{"for _, v := range polyvars(\"v\", 2) { fmt.Print(v^2, \";\") }", "v0^2;v1^2;"},
		{"var e any = x; e.(Poly)^2", "x^2"},
		{"var m Matrix; m == nil", "true"},
	})
}

func TestRelations(t *testing.T) {
	checkScripts(t, []script{
		{"x^2 >= y", "x^2 >= y"},
		{"0 <= x <= 1", "0 <= x <= 1"},
		{"n := 2; []Relation{n >= 1/2}", "[2 >= 1/2]"},
		{"constraint(1 >= 0)", "1 >= 0"},
		{"len((x == 1 && y >= 0).Conditions())", "2"},
	})
}

func TestHelpers(t *testing.T) {
	const solved = `t := variable("t"); c := constraint(x^2 - 2*x >= t); r := optimize(maximize(t), c) | `
	checkScripts(t, []script{
		{`names := []string{"a", "b"}; polyvar(names...)`, "[a, b]"},
		{`fmt.Print(polyvar("a", "b"))`, "a b"},
		{"sum(x, y) + sum([]Poly{x})", "2*x + y"},
		{"sum := 1 | sum", "1"},
		{"func sum(a, b int) int { return a + b } | sum(1, 2)", "3"},
		{"func f(prod int) int { return prod + 1 }; f(1) * prod(x, y)", "2*x*y"},
		{"type Poly int | Poly(1) ^ 0x3", "2"},
		{"apply := func(f func(Poly, Poly, int) Poly) Poly { return f(x^3, x, 2) }; apply(diff)", "6*x"},
		{`b := binary(variable("b")); binary.BigEndian.Uint16([]byte{1, 0})`, "256"},
		{solved + "v := r.Float(t); math.Round(v)", "-1"},
		{solved + "v, err := r.Float(t); fmt.Print(math.Round(v), err)", "-1 <nil>"},
		{solved + "func bound() (float64, error) { return r.Float(t) }; _, err := bound(); err == nil", "true"},
		{solved + "len(r.Gram(c).Basis)", "2"},
		{solved + "v := r.Float([]Poly{t, 2*t}); math.Round(v[1])", "-2"},
		{solved + "m, err := r.Float(t*identity(2)); fmt.Print(math.Round(m[1][1]), m[0][1], err)", "-1 0 <nil>"},
		{solved + "fmt.Print(r.Value(t*identity(2))[0][0].Round(3), r.Value([]Poly{t*x})[0].Round(3), r.Float(1/2))", "-1 -x 0.5"},
		{"x.PowContext(2)", "x^2"},
		{"p, err := x.PowContext(context.Background(), 1e9); err != nil", "true"},
		{`!poly.Parse("x +") | poly.Parse("x + 1")`, "x + 1"},
	})
}

func TestHelpTakesABareName(t *testing.T) {
	s, _ := play(t, "")
	want, _ := transcript(t.Context(), s, `help("polyvar")`)
	for _, code := range []string{"help(polyvar)", "polyvar", `name := "polyvar"; help(name)`} {
		if got, err := transcript(t.Context(), s, code); got != want || !strings.Contains(got, "Indeterminates") {
			t.Errorf("%s gives %q, %v", code, got, err)
		}
	}
}

func TestTruncationWarning(t *testing.T) {
	for cells, warned := range map[string]bool{
		"third := 1/3; third*x":                               true,
		"third := 1/3 | a := 2*third | x + a":                 true,
		"const half = 1/2 | []Poly{half}":                     true,
		"math.Sqrt(1/2)*x":                                    true,
		"math.Sqrt(1/2)":                                      true,
		"[]float64{1, -3/2}":                                  true,
		"func f(a float64) float64 { return a } | f((1+2)/2)": true,
		"r := 2.0; 4/3*math.Pi*r":                             true,
		"h := 3/2 | float64(h)":                               true,
		"1/3 + 1/6":                                           true,
		"factorial(3/2)":                                      true,
		"n := 3; factorial(n/2)":                              false,
		"7/2":                                                 true,
		"r := 2.0; r*3/2 + 1.0/2 + 4/2":                       false,
		"n := 7; float64(n/2)":                                false,
		"tolerance(1/1000)":                                   false,
		"1/3*x":                                               false,
		"third := 1.0/3; third*x":                             false,
		"two := 4/2; two*x":                                   false,
		"a := 1/3 | a = 2 | a*x":                              false,
		"d := 5/2; x^d":                                       false,
		"mid := 3/2; c := []int{1, 2}; c[mid]*x":              false,
	} {
		s, last := play(t, cells)
		if got, err := transcript(t.Context(), s, last); err != nil || strings.HasPrefix(got, "warning") != warned {
			t.Errorf("%s gives %q, %v", cells, got, err)
		}
	}
}

func TestAHelpersArgumentsAreMathematics(t *testing.T) {
	checkScripts(t, []script{
		{"tolerance(1/1000)", "tolerance(0.001)"},
		{"n := 6; tolerance(10^-n)", "tolerance(1e-06)"},
		{"n := 3; log(n/2) == math.Log(1.5) && log(n) == math.Log(3) && log(sqrt(4)) == math.Log(2)", "true"},
		{`n := 5; len(polyvars("z", 2^3)) + len(polyvars("z", n/2)) + len(polyvars("z", binomial(5, 2)))`, "20"},
		{"n := 3; plotset(x <= y, -n/2, sqrt(n))", "Figure: x ≤ y"},
		{"log(math.Inf(1)/2)", "+Inf"},
		{"fmt.Sprint(plotset(x^2 + y^2 <= 2, -1/2, 1/2), plotpoly(x).XRange(1/3, 2/3)) != ``", "true"}, // 0 to 0 is no range
	})
}

func TestVectorsAndMatrices(t *testing.T) {
	const given = "v, A := []Poly{x, y}, Matrix{{2, 1}, {0, 3}} | "
	checkScripts(t, []script{
		{given + "v += v; 2*v - v/4", "[7/2*x, 7/2*y]"},
		{given + "w := []int{1, 2}; -w + w*x", "[x - 1, 2*x - 2]"},
		{given + "transpose(v)*A*v", "2*x^2 + x*y + 3*y^2"},
		{given + "(v*v.T)[0][1] + (v.T - 2*v.T).T[1]", "x*y - y"},
		{given + "B := A.T; B[1][0] + A.T()[1][0]", "2"},
		{given + "f := A.T; B, _ := f(); B[1][0]", "1"},
		{"type V []Poly; func (V) T() int { return 7 } | fs := []any{V{}.T}; fs[0].(func() int)()", "7"},
		{given + "A*v <= 1", "2*x + y <= 1 && 3*y <= 1"},
		{given + "0 <= v <= 1", "0 <= x && 0 <= y && x <= 1 && y <= 1"},
		{given + "3 >= 2*v >= v >= []int{0, 1}", "3 >= 2*x && 3 >= 2*y && 2*x >= x && 2*y >= y && x >= 0 && y >= 1"},
		{given + "n := 0; f := func() []Poly { n++; return v }; r := 0 <= f() <= 1; fmt.Print(n, len(r.Conditions()))", "1 4"},
		{given + "func h() Poly { f := A.T; B, _ := f(); return B[1][0] } | h()", "1"},
		{given + "len((A == A.T == 2*A).Conditions())", "8"},
		{given + "w := []float64{1, 2}; w.T*v", "x + 2*y"},
		{"h := 0.1; roots((x - h)^2)", "2 roots are not real; complexroots gives them too\nthe coefficients are rounded, which can turn a repeated real root into such a pair\n[]"},
		{given + "v == nil", "false"},
		{given + "inv(A)*ones(2) + A^-2*zeros(2)", "[1/3, 1/3]"},
		{given + "fmt.Print(eigenvalues(A), rank(A), rank(ones(3, 2)), norm([]int{3, 4}), norm(ones(2, 2)))", "[2 3] 2 1 5 2"},
		{"1/factorial(3) + binomial(70, 35) - 112186277816662845432 + sqrt(4/9) + gcd(12, 18)", "41/6"},
		{"motzkin - motzkin(x, y) + motzkin.Degree() + int(factorial(4))", "30"},
		{"roots(x^3 + x)", "2 roots are not real; complexroots gives them too\n[0]"},
		// The new names may be declared, as they were before they meant anything.
		{"motzkin, rank := x, 2; func norm(n int) int { return n }; var log []int | rank = 3; log = append(log, 1); motzkin + norm(rank) + log[0]", "x + 4"},
	})
}

func TestAKeptTransposeCanStillBeCalled(t *testing.T) {
	s, last := play(t, "A := Matrix{{2, 1}, {0, 3}} | f := A.T | B, err := f(); fmt.Print(B[1][0], err)")
	if got, err := transcript(t.Context(), s, last); err != nil || !strings.HasPrefix(got, "warning") || !strings.HasSuffix(got, "\n1 <nil>") {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestAFractionIsNoExponent(t *testing.T) {
	for _, code := range []string{"prove(x^(1/2) >= 1)", "globalmin(x^2 - 2^(1/2)*x)", "x^(-3/2)", "x^(1 + 1/2)", "n := 3; x^(1/n)", "x^0.5", "tolerance(10^(1/2))"} {
		s, last := play(t, code)
		if _, err := transcript(t.Context(), s, last); err == nil || !strings.Contains(err.Message, "sqrt") {
			t.Errorf("%s gives %v", code, err)
		}
	}
}

func TestHelpListsFieldsAndMethods(t *testing.T) {
	s, _ := play(t, "")
	for code, wants := range map[string][]string{
		`help("Poly")`:        {"`Hessian(vars []Poly) Matrix`", "`IsZero() bool` reports"},
		`help(Verdict)`:       {"`OK bool`", "`Summary() string`"},
		`help("Poly.Degree")`: {"total degree"},
	} {
		got, err := transcript(t.Context(), s, code)
		for _, want := range wants {
			if !strings.Contains(got, want) {
				t.Errorf("%s lacks %s: %v", code, want, err)
			}
		}
	}
}

func TestTheObjectiveOfAFailedSolveIsExplained(t *testing.T) {
	s, last := play(t, `a := variable("a") | check("6.2", optimize(maximize(a), a >= 1, a <= 0).Objective)`)
	if _, err := transcript(t.Context(), s, last); err == nil || !strings.Contains(err.Message, "look at the status") {
		t.Errorf("got %v", err)
	}
}
