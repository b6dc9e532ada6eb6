package assist_test

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/internal/session"
	"github.com/gosos-lab/gosos/repl"
)

const declarations = `import str "strings"
x, y := polyvar("x", "y")
t := variable("t")
c := constraint(x^2 + 1 >= t)
r := optimize(maximize(t), c)
αβ, count := 1, 41
type base struct{ id int }
func (b *base) rename(to string) {}
type item struct {
	base
	Name string
}
items := map[string][]item{}
const limit = 3`

var quiet = session.Output{Stdout: io.Discard, Stderr: io.Discard}

func newSession(t testing.TB) *repl.Session {
	s := repl.NewSession()
	if err := s.Execute(t.Context(), declarations, quiet); err != nil {
		t.Fatal(err)
	}
	return s
}

// atCaret takes the ‸ out of a text and gives its place, or else the end.
func atCaret(text string) (code string, cursor int) {
	before, after, _ := strings.Cut(text, "‸")
	return before + after, len(before)
}

func TestComplete(t *testing.T) {
	s := newSession(t)
	for _, c := range []struct{ code, replaced, want string }{
		{"polyv", "polyv", "polyvar polyvars"},
		{"p := x + cou‸ + 1", "cou", "count"},
		{"1 + α", "α", "αβ"},
		{"SDS", "SDS", "SDSOS"},
		{"strc", "strc", "strconv"},
		{"fallt", "fallt", "fallthrough"},
		{"appe", "appe", "append"},
		{"fmt.Sprint", "Sprint", "Sprint Sprintf Sprintln"},
		{"math.sq", "sq", "Sqrt Sqrt2 SqrtE SqrtPhi SqrtPi"},
		{"str.ToUpperS", "ToUpperS", "ToUpperSpecial"},
		{"slices.Rev", "Rev", "Reverse"},
		{"r.Obj", "Obj", "Objective"},
		{"r.Gram(c).LaT", "LaT", "LaTeX"},
		{"display((x + y^2).Deg", "Deg", "Degree"},
		{`items["a)"][0].`, "", "Name base id rename"},
		{"any(1).(item).N", "N", "Name"},
		{"r.\n\tObj", "Obj", "Objective"},
		{"item{Name: \"a\", ba", "ba", "base base64 basis"},
		{"moi.SecondOrderCone{Di", "Di", "Dim"},

		// Nothing below has run.
		{"fresh := x^2\nfre", "fre", "fresh"},
		{"fresh := issos(x^2)\nfresh.O", "O", "OK"},
		{"x := time.Now()\nx.Week", "Week", "Weekday"},
		{"nope()\nfresh := x^2\nfresh.Deg", "Deg", "Degree"},
		{"for _, each := range items[\"a\"] {\n\tif each.N", "N", "Name"},
		{"func f(argument *item) int {\n\tw := []int{1, argument.i", "i", "id"},
		{"func f(argument int) {\n\targ", "arg", "argument"},
		{"func f(argument int) {}\narg", "arg", ""},
		{"sort.Slice(v, func(left, right int) bool { return lef", "lef", "left"},
		{"import r2 \"math/rand/v2\"\nr2.IntN", "IntN", "IntN"},

		{`\alpha`, `\alpha`, "α"},
		{`x + \Gam`, `\Gam`, "Γ"},
		{`polyvar("\theta`, `\theta`, "θ"},
		{`\p`, `\p`, `\phi \pi \psi`},
		{`import "math/r`, "math/r", "math/rand math/rand/v2"},
		{"import (\n\t\"fmt\"\n\t\"container/h", "container/h", "container/heap"},
		{`help("globalm`, "globalm", "globalmax globalmin"},
		{`fmt.Println("polyv`, "", ""},
		{"// polyv", "", ""},
		{"nothing.", "", ""},
		{"1.", "", ""},
	} {
		code, cursor := atCaret(c.code)
		matches, start, end := s.Complete(code, cursor)
		if !slices.Equal(matches, strings.Fields(c.want)) || code[start:end] != c.replaced {
			t.Errorf("%q: %q in place of %q, want %q in place of %q", c.code, matches, code[start:end], c.want, c.replaced)
		}
	}
}

func TestInspect(t *testing.T) {
	s := newSession(t)
	for _, c := range [][2]string{
		{"poly‸var(\"z\")", "Example:"},
		{"‸issos", "issos(p"},
		{"issos(x^2 + ", "issos(p"},
		{"issos(x^2)", "issos(p"},
		{"optimize(maximize(t), order(2", "order("},
		{"optimize(maximize(t), unknown", "optimize(args"},
		{"Poly", "A polynomial in"},
		{"count", "count int = 41"},
		{"count := 41\nif true {\n\tcount", "count int = 41"},
		{"count := \"a\"\ncount", "count string"},
		{"x", "x Poly = x"},
		{"sum := 0.5\nsum", "sum float64"},
		{"limit", "const limit untyped int = 3"},
		{"item", "type item struct{base; Name string}"},
		{"items[\"a\"][0].rename(", "func item.rename(to string)"},
		{"strings.Repeat(\"a\", ", "func strings.Repeat(s string, count int) string"},
		{"math.Pi", "3.14159"},
		{"slices.Index", "first index of v"},
		{"x.Degree", "func Poly.Degree() int\n\nDegree "},
		{"r.Float(", "ends the cell"},
		{"sos.Optimize", "leave out the context"},
		{"moi", "Package moi"},
		{"len(", "number of elements"},
	} {
		doc, found := s.Inspect(atCaret(c[0]))
		if !found || !strings.Contains(doc.Text, c[1]) || doc.Markdown == "" {
			t.Errorf("%q: want %q in\n%s", c[0], c[1], doc.Text)
		}
	}
	for _, code := range []string{"", "unknown", "1 + 2", "x.Nothing", `"issos`, "// issos"} {
		if doc, found := s.Inspect(code, len(code)); found {
			t.Errorf("%q: found %s", code, doc.Text)
		}
	}
}

func TestInspectionIsHelp(t *testing.T) {
	s, out := newSession(t), quiet
	var help session.Display
	out.Result = func(d session.Display) { help = d }
	if err := s.Execute(t.Context(), `help("globalmin")`, out); err != nil {
		t.Fatal(err)
	}
	if doc, _ := s.Inspect("globalmin", 3); doc.Text != help.Text || help.Text == "" {
		t.Errorf("inspection says\n%s\nand help says\n%s", doc.Text, help.Text)
	}
}

func TestReadiness(t *testing.T) {
	s := repl.NewSession()
	for want, codes := range map[session.Readiness][]string{
		session.Complete:   {"", "1", "x^2 // (", "i++", "undeclared(1)", "s := \"{\"", "if true {\n}", "func f() {}\nf()", "`a\nb`", "a := 1;"},
		session.Incomplete: {"f(1,", "x +", "x + // more\n", "p :=", "r.", "for {\n\tx++", "`a\n", "/* a", "if true {\n} else", "import (", "outer:", "[]int{1,\n2,"},
		session.Invalid:    {")", "f(]", "2x", "\"a", "a b", "x²", "f(\"a\n", "for i in v:"},
	} {
		for _, code := range codes {
			if got, _ := s.Readiness(code); got != want {
				t.Errorf("%q is %s, want %s", code, got, want)
			}
		}
	}
	for code, levels := range map[string]int{"if a {": 1, "if a {\nf(func() {": 2, "if a {\nif b {\n}": 1, "x +": 1, "`raw": 0} {
		if _, indent := s.Readiness(code); indent != strings.Repeat("    ", levels) {
			t.Errorf("%q is followed by %q", code, indent)
		}
	}
}

func TestDraftsDeclareNothing(t *testing.T) {
	s := newSession(t)
	const draft = "func (b base) extra() {}\ncount := \"a\"\nfresh := 1\nfresh."
	s.Complete(draft, len(draft))
	for code, fails := range map[string]bool{"fresh": true, "base{}.extra()": true, "count + 1": false} {
		if err := s.Execute(t.Context(), code, quiet); (err != nil) != fails {
			t.Errorf("%s: %v", code, err)
		}
	}
}

// FuzzEditing asks about each place in a text.
func FuzzEditing(f *testing.F) {
	f.Add("for i := range 3 {\r\n\tr.Gram(c)[x^2].(item).Name = `a\r\n` /* \\")
	f.Add("func (b *base) g[T any](). {]\"é\xff")
	s := newSession(f)
	f.Fuzz(func(t *testing.T, code string) {
		for cursor := -1; cursor <= min(len(code), 200)+1; cursor++ {
			if _, start, end := s.Complete(code, cursor); start < 0 || start > end || end > len(code) {
				t.Fatalf("at %d the range is %d:%d", cursor, start, end)
			}
			s.Inspect(code, cursor)
		}
		s.Readiness(code)
	})
}
