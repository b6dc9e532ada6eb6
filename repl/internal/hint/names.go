package hint

import (
	"fmt"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/repl/internal/symbols"
)

// elsewhere lists names from other languages, with what a cell says instead.
var elsewhere = []struct{ names, instead string }{
	{"True TRUE", "true"},
	{"False FALSE", "false"},
	{"None nothing null NULL", "nil"},
	{"pi π", "math.Pi"},
	{"inf Inf", "math.Inf(1)"},
	{"float double Float64", "float64"},
	{"str num2str", "fmt.Sprint(v)"},
	{"length size numel", "len(v)"},
	{"disp show", "display(v) or fmt.Println(v)"},
	{"printf fprintf", "fmt.Printf"},
	{"sprintf", "fmt.Sprintf"},
	{"eig eigvals", "eigenvalues(M)"},
	{"inverse", "inv(M)"},
	{"nchoosek comb choose", "binomial(n, k)"},
	{"tr", "trace(M)"},
	{"lcm", "a*b/gcd(a, b)"},
	{"nroots solveset fsolve fzero", "roots(p)"},
	{"eye", "identity(n)"},
	{"sorted", "slices.Sort(list)"},
	{"push", "list = append(list, v)"},
	{"enumerate", "for i, v := range list { … }"},
	{"differentiate derivative", "diff(p, x)"},
	{"gradient", "grad(p, vars)"},
	{"substitute replace", "subs(p, x, value)"},
	{"degree maxdegree", "p.Degree()"},
	{"value", "r.Value(p) or r.Float(t), where r := optimize(…)"},
	{"dual", "r.Dual(c), where r := optimize(…)"},
	{"solvesos sossolve Model SOSModel sosprogram Problem", "optimize(maximize(t), constraint(p >= t))"},
	{"findsos", "issos(p)"},
	{"findbound", "globalmin(p)"},
	{"symbols Symbol sym syms pvar", `x, y := polyvar("x", "y")`},
	{"sdpvar Variable", `t := variable("t")`},
	{"ln", "log(number)"},
}

// undefined advises on a name that nothing declares.
func (s mistake) undefined() string {
	name, ok := strings.CutPrefix(s.message, "undefined: ")
	if name, _, _ = strings.Cut(name, " "); !ok || !token.IsIdentifier(name) {
		return ""
	}
	if strings.TrimSpace(s.before) == "!" {
		return noShell
	}
	rest := strings.TrimSpace(strings.TrimPrefix(s.after, name))
	if regexp.MustCompile(`^(,\s*[\pL\d_]+\s*)*=($|[^=])`).MatchString(rest) {
		return "a new variable is declared with := in place of ="
	}
	if regexp.MustCompile(`\bfunc\s*\w*\(([^()]*,\s*)?$`).MatchString(s.before) {
		return "a parameter needs its type: func f(p Poly, n int) Poly { … }"
	}
	if regexp.MustCompile(`\b(polyvars?|variables?)\(\s*$`).MatchString(s.before) {
		return fmt.Sprintf("the name goes in double quotes: %q", name)
	}
	if name == "T" && regexp.MustCompile(`\^\s*$`).MatchString(s.before) {
		return writeTranspose
	}
	if index := regexp.QuoteMeta(name); regexp.MustCompile(`\b(sum|prod)\((\s*` + index + `\s*,.*,.*,.*\b` + index + `\b|.*\b` + index + `\b.*,\s*` + index + `\s*,.*,)`).MatchString(s.line()) {
		return writeSum
	}
	called := strings.HasPrefix(rest, "(")
	if advice := borrowed(name, called); advice != "" {
		return advice
	}
	known := s.known(name)
	if factors := factorise(name, known); len(factors) > 1 && !called {
		return fmt.Sprintf("a product needs its signs: write %s", strings.Join(factors, "*"))
	}
	if m := regexp.MustCompile(`^(\pL+)_?(\d+)$`).FindStringSubmatch(name); m != nil && slices.Contains(known, m[1]) {
		return fmt.Sprintf("if %s is a list, as polyvars gives, write %[1]s[%s]", m[1], m[2])
	}
	if near := nearest(name, known); near != "" {
		return fmt.Sprintf("did you mean %s?", near)
	}
	if regexp.MustCompile(`^\pL\d*$`).MatchString(name) && !called && !strings.HasPrefix(rest, ".") {
		return fmt.Sprintf("if no earlier cell declares it, make an indeterminate with %s := polyvar(%[1]q), "+
			"or a decision variable with %[1]s := variable(%[1]q)", name)
	}
	return ""
}

// borrowed advises on a name that means something in another language.
func borrowed(name string, called bool) string {
	switch name {
	case "np", "numpy", "sp", "sympy", "plt", "cp", "cvxpy":
		return "a cell is Go, not Python: help() lists what it offers"
	case "end":
		return "a block ends with }, and the last element of v is v[len(v)-1]"
	case "expand", "simplify":
		return "a polynomial is always kept expanded"
	case "factor", "factorize", "factorise":
		return "gosos does not factorise: roots(p) gives the linear factors in one variable, gcd(p, q) a common one, and decompose(p) squares"
	case "solve":
		return "for an equation in one variable write roots(x^2 - 2); for a linear system, inv(A)*b; " +
			"for a program, optimize(maximize(t), constraint(p >= t))"
	case "exit", "quit":
		return "Ctrl-D or :quit leaves the terminal, and a notebook is shut down from its Kernel menu"
	}
	for _, e := range elsewhere {
		if slices.Contains(strings.Fields(e.names), name) {
			return "write " + e.instead
		}
	}
	functions, _ := symbols.Lookup("math")
	for function := range functions {
		if called && len(name) > 2 && strings.EqualFold(function, name) {
			return fmt.Sprintf("write math.%s, which takes numbers and not polynomials", function)
		}
	}
	return ""
}

// known lists the names that the user may have meant: those of the session, of
// the packages and of Go, and those that this cell declares.
func (s mistake) known(except string) []string {
	names := slices.Concat(s.Names, types.Universe.Names())
	for _, path := range symbols.Paths() {
		names = append(names, symbols.Name(path))
	}
	declared := regexp.MustCompile(`((?:[\pL\d_]+\s*,\s*)*[\pL\d_]+)\s*:=|\b(?:func|var|const|type)\s+([\pL\d_]+)`)
	for _, m := range declared.FindAllStringSubmatch(s.code, -1) {
		names = append(names, strings.Fields(strings.ReplaceAll(m[1]+m[2], ",", " "))...)
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == except })
}

// factorise splits a name such as xy or x1x2 into known names of one letter.
func factorise(name string, known []string) []string {
	factors := regexp.MustCompile(`.\d*`).FindAllString(name, -1)
	if slices.ContainsFunc(factors, func(f string) bool { return !slices.Contains(known, f) }) {
		return nil
	}
	return factors
}

// member advises on a field, method or package member that does not exist.
func (s mistake) member() string {
	m := regexp.MustCompile(`^undefined: (\S+)\.([\pL\d_]+)|^(.+?)\.([\pL\d_]+) undefined |^name (\S+) not exported by package (\S+)`).FindStringSubmatch(s.message)
	if m == nil {
		return ""
	}
	owner, name := m[1]+m[3]+m[6], m[2]+m[4]+m[5]
	members := s.Members(owner)
	if near := nearest(name, members); near != "" {
		return fmt.Sprintf("did you mean %s.%s?", owner, near)
	}
	switch {
	case owner == "reflect":
		return `cells have only reflect.DeepEqual; fmt.Sprintf("%T", v) gives the type of v`
	case name == "append" || name == "push":
		return fmt.Sprintf("write %s = append(%[1]s, …)", owner)
	case name == "length" || name == "size" || name == "len":
		return fmt.Sprintf("write len(%s)", owner)
	case len(members) > 0 && len(members) <= 20:
		return fmt.Sprintf("%s has %s", owner, strings.Join(members, ", "))
	}
	return ""
}

// nearest gives the candidate that name is most likely a misspelling of, if any.
func nearest(name string, candidates []string) string {
	fold := func(s string) []rune { return []rune(strings.ToLower(strings.ReplaceAll(s, "_", ""))) }
	typed := fold(name)
	// Short names are all close to one another, so they may differ only in case.
	best, least := "", min(len(typed)/4, 2)+1
	for _, candidate := range slices.Sorted(slices.Values(candidates)) {
		meant := fold(candidate)
		if max(len(meant)-len(typed), len(typed)-len(meant)) >= least {
			continue
		}
		if d := distance(typed, meant); d < least {
			best, least = candidate, d
		}
	}
	return best
}

// distance counts the insertions, deletions, replacements and swaps of neighbours
// that turn a into b.
func distance(a, b []rune) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			if i == 0 || j == 0 {
				d[i][j] = i + j
				continue
			}
			replace := d[i-1][j-1]
			if a[i-1] != b[j-1] {
				replace++
			}
			d[i][j] = min(replace, d[i-1][j]+1, d[i][j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				d[i][j] = min(d[i][j], d[i-2][j-2]+1)
			}
		}
	}
	return d[len(a)][len(b)]
}
