package moi

import (
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
)

// printLimit is the most constraints, entries or terms that are printed in a row.
const printLimit = 40

// String writes the model as mathematics, abridged where it is long. A variable
// without a name is x[i], with i its index.
func (m *Model) String() string {
	p := printer{model: m}
	var b strings.Builder
	b.WriteString([]string{"find a point", "minimize ", "maximize "}[m.sense])
	if m.sense != Feasibility {
		b.WriteString(p.function(m.objective))
	}
	for i, line := range p.constraints() {
		if i == 0 {
			b.WriteString("\nsubject to")
		}
		b.WriteString("\n  " + line)
	}
	return b.String()
}

// LaTeX writes the model as an aligned environment for math mode, abridged where
// it is long.
func (m *Model) LaTeX() string {
	p := printer{model: m, latex: true}
	var b strings.Builder
	b.WriteString("\\begin{aligned}\n" + []string{`& \text{find a point}`, `\min\quad & `, `\max\quad & `}[m.sense])
	if m.sense != Feasibility {
		b.WriteString(p.function(m.objective))
	}
	for i, line := range p.constraints() {
		b.WriteString(" \\\\\n")
		if i == 0 {
			b.WriteString(`\text{subject to}\quad `)
		}
		b.WriteString("& " + line)
	}
	return b.String() + "\n\\end{aligned}"
}

// A printer writes the parts of a model as plain text or as LaTeX.
type printer struct {
	model *Model
	latex bool
}

func (p printer) either(text, latex string) string {
	if p.latex {
		return latex
	}
	return text
}

// abridged prints the first of n items, and counts the rest.
func (p printer) abridged(n int, item func(int) string) []string {
	var out []string
	for i := range min(n, printLimit) {
		out = append(out, item(i))
	}
	if n > printLimit {
		out = append(out, fmt.Sprintf(p.either("… (%d more)", `\dots\text{ (%d more)}`), n-printLimit))
	}
	return out
}

func (p printer) list(n int, item func(int) string) string {
	return "[" + strings.Join(p.abridged(n, item), ", ") + "]"
}

func (p printer) constraints() []string {
	var live []Constraint
	for _, c := range p.model.Constraints() {
		live = append(live, c)
	}
	return p.abridged(len(live), func(i int) string {
		c := live[i]
		if c.Name == "" {
			return p.relation(c.Function, c.Set)
		}
		return p.either(c.Name+": ", `\text{`+escape(c.Name)+`: }`) + p.relation(c.Function, c.Set)
	})
}

func (p printer) relation(f Function, s Set) string {
	left, le, in := p.function(f), p.either(" ≤ ", ` \le `), p.either(" ∈ ", ` \in `)
	switch s := s.(type) {
	case LessThan:
		return left + le + p.number(s.Upper)
	case GreaterThan:
		return left + p.either(" ≥ ", ` \ge `) + p.number(s.Lower)
	case EqualTo:
		return left + " = " + p.number(s.Value)
	case Interval:
		return p.number(s.Lower) + le + left + le + p.number(s.Upper)
	case Integer:
		return left + in + p.either("ℤ", `\mathbb{Z}`)
	case ZeroOne:
		return left + in + p.either("{0, 1}", `\{0, 1\}`)
	}
	return left + in + p.set(s)
}

// set writes the type of s and its fields in order. The sets of other packages may
// hold anything, so they print through String if they have it, or else by kind.
func (p printer) set(s Set) string {
	word := func(w string) string { return p.either(w, `\text{`+escape(w)+`}`) }
	v := reflect.ValueOf(s)
	if stringer, ok := s.(fmt.Stringer); ok {
		return word(stringer.String())
	} else if v.Type().PkgPath() != reflect.TypeFor[Model]().PkgPath() {
		return word(string(s.Kind()))
	}
	if indicator, ok := s.(Indicator); ok {
		on := map[bool]string{false: "1", true: "0"}[indicator.ActivateOnZero]
		return word("Indicator") + "(" + on + p.either(" ⟹ ", ` \implies `) + p.set(indicator.Set) + ")"
	}
	fields := p.abridged(v.NumField(), func(i int) string { return p.field(v.Field(i)) })
	if len(fields) == 0 {
		return word(v.Type().Name())
	}
	return word(v.Type().Name()) + "(" + strings.Join(fields, ", ") + ")"
}

func (p printer) field(v reflect.Value) string {
	switch v.Kind() {
	case reflect.Slice:
		return p.list(v.Len(), func(i int) string { return p.field(v.Index(i)) })
	case reflect.Float64:
		return p.number(v.Float())
	case reflect.Interface:
		return p.set(v.Interface().(Set))
	}
	return fmt.Sprint(v)
}

func (p printer) function(f Function) string {
	if polynomial, ok := f.(ScalarPolynomialFunction); ok {
		return p.sum(polynomial.Terms)
	}
	rows := quadraticRows(f)
	row := func(i int) string { return p.sum(monomials(rows[i])) }
	if f.Kind().IsScalar() {
		return row(0)
	}
	return p.list(len(rows), row)
}

// monomials lists the terms of f with the coefficients that a reader expects.
func monomials(f ScalarQuadraticFunction) []PolynomialTerm {
	var terms []PolynomialTerm
	for _, t := range f.Quadratic {
		if t.Var1 == t.Var2 {
			t.Coef /= 2
		}
		terms = append(terms, PolynomialTerm{t.Coef, []VariableIndex{t.Var1, t.Var2}})
	}
	for _, t := range f.Terms {
		terms = append(terms, PolynomialTerm{t.Coef, []VariableIndex{t.Var}})
	}
	return append(terms, PolynomialTerm{Coef: f.Constant})
}

func (p printer) sum(terms []PolynomialTerm) string {
	terms = without(terms, func(t PolynomialTerm) bool { return t.Coef == 0 })
	if len(terms) == 0 {
		return "0"
	}
	text := strings.Join(p.abridged(len(terms), func(i int) string {
		t, sign := terms[i], "+ "
		if t.Coef < 0 {
			sign = "- "
		}
		switch size := math.Abs(t.Coef); {
		case len(t.Vars) == 0:
			return sign + p.number(size)
		case size != 1:
			return sign + p.number(size) + p.either("*", " ") + p.product(t.Vars)
		}
		return sign + p.product(t.Vars)
	}), " ")
	if terms[0].Coef < 0 {
		return "-" + text[2:]
	}
	return text[2:]
}

func (p printer) product(vars []VariableIndex) string {
	var order []VariableIndex
	power := map[VariableIndex]int{}
	for _, v := range vars {
		if power[v]++; power[v] == 1 {
			order = append(order, v)
		}
	}
	return strings.Join(mapped(order, func(v VariableIndex) string {
		if power[v] == 1 {
			return p.variable(v)
		}
		return p.variable(v) + fmt.Sprintf(p.either("^%d", "^{%d}"), power[v])
	}), p.either("*", " "))
}

func (p printer) variable(v VariableIndex) string {
	switch name := p.model.VariableName(v); {
	case name == "":
		return fmt.Sprintf(p.either("x[%d]", "x_{%d}"), int(v))
	case !p.latex, len(name) == 1 && escape(name) == name:
		return name
	default:
		return `\textit{` + escape(name) + `}`
	}
}

func (p printer) number(x float64) string {
	switch {
	case math.IsInf(x, 1):
		return p.either("∞", `\infty`)
	case math.IsInf(x, -1):
		return p.either("-∞", `-\infty`)
	case x == 0:
		return "0"
	}
	text := strconv.FormatFloat(x, 'g', 12, 64)
	if mantissa, exponent, ok := strings.Cut(text, "e"); ok && p.latex {
		power, _ := strconv.Atoi(exponent)
		return fmt.Sprintf(`%s \cdot 10^{%d}`, mantissa, power)
	}
	return text
}

// escape makes text safe inside \text.
func escape(text string) string {
	return strings.NewReplacer(
		`\`, `\textbackslash{}`, `^`, `\^{}`, `~`, `\~{}`, `{`, `\{`, `}`, `\}`,
		`_`, `\_`, `$`, `\$`, `%`, `\%`, `&`, `\&`, `#`, `\#`,
	).Replace(text)
}
