package poly

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Notation is a way to write mathematics.
type Notation int

// The notations.
const (
	Typed   Notation = iota // 2*x^2 - 1/3*x*y, which cells and a [Reader] read back
	Unicode                 // 2x² - (1/3)xy
	LaTeX                   // 2 x^{2} - \frac{1}{3} x y, for mathematics mode
)

// A Style says how to write a value. The zero Style writes all of it, as it is typed.
type Style struct {
	Notation Notation
	Digits   int // significant digits of an inexact coefficient; 0 for all
	MaxTerms int // terms to show of a longer polynomial; 0 for all
	MaxSide  int // rows and columns to show of a larger matrix; 0 for all

	float string // a fmt directive for every coefficient, from Format
}

var briefStyle = Style{Digits: 6, MaxTerms: 6}

// brief writes p for an error message.
func (p Poly) brief() string { return p.Text(briefStyle) }

// String gives p as it is typed, with nothing left out.
func (p Poly) String() string { return p.Text(Style{}) }

// LaTeX gives p for mathematics mode.
func (p Poly) LaTeX() string { return p.Text(Style{Notation: LaTeX}) }

// Format lets the verbs for floats, such as %.3f, apply to the coefficients.
// Other verbs apply to the String.
func (p Poly) Format(f fmt.State, verb rune) {
	directive := fmt.FormatString(f, verb)
	switch {
	case strings.ContainsRune("eEfFgG", verb):
		s := Style{float: "%" + string(verb)}
		if precision, given := f.Precision(); given {
			s.float = fmt.Sprintf("%%.%d%c", precision, verb)
		}
		width, _ := f.Width()
		if f.Flag('-') {
			width = -width
		}
		fmt.Fprintf(f, "%*s", width, p.Text(s))
	case f.Flag('#'):
		io.WriteString(f, p.String())
	default:
		fmt.Fprintf(f, directive, p.String())
	}
}

// Text writes p in a style. Unless it is abridged, the decision variables that
// multiply one monomial are gathered in brackets.
func (p Poly) Text(s Style) string {
	if err := p.Err(); err != nil {
		return s.pick("invalid("+err.Error()+")", "invalid("+err.Error()+")", `\mathrm{invalid}`)
	}
	p = p.withSines()
	terms := p.Terms()
	if s.MaxTerms > 0 && len(terms) > s.MaxTerms {
		return s.sum(abridge(terms, s.MaxTerms, signed{text: s.ellipsis()}, func(t Term) signed { return s.fractions([]Term{t})[0] })) +
			fmt.Sprintf(s.pick(" (%d terms)", " (%d terms)", ` \quad (%d \text{ terms})`), len(terms))
	}
	if p.has(Var.isReciprocal) {
		return s.sum(s.fractions(terms))
	}
	if p.HasSort(ImaginarySort) {
		return s.sum(s.complexTerms(p))
	}
	var texts []signed
	for len(terms) > 0 {
		n := groupLength(terms)
		texts, terms = append(texts, s.group(terms[:n])...), terms[n:]
	}
	return s.sum(texts)
}

func (s Style) product(t Term) signed { return s.term(t.Coef, s.factors(t.Monomial)) }

// group writes terms that have the same indeterminates.
func (s Style) group(terms []Term) []signed {
	if len(terms) == 1 { // to write its factors twice would double the work at each level of nested roots
		return []signed{s.product(terms[0])}
	}
	shared, _ := terms[0].Monomial.Split()
	factors := s.factors(shared)
	bracketed := len(factors) > 0
	texts := make([]signed, len(terms))
	for i, t := range terms {
		if bracketed {
			_, t.Monomial = t.Monomial.Split()
		}
		texts[i] = s.product(t)
	}
	if !bracketed {
		return texts
	}
	coefficient := s.pick("(", "(", `\left(`) + s.sum(texts) + s.pick(")*", ")", `\right) `)
	return []signed{{text: coefficient + s.term(IntCoef(1), factors).text}}
}

// abridge writes the items. If there are more than most, gap replaces the middle.
func abridge[Item, Text any](items []Item, most int, gap Text, write func(Item) Text) []Text {
	var out []Text
	for i := 0; i < len(items); i++ {
		if tail := most / 4; most > 0 && len(items) > most && i == most-tail {
			out = append(out, gap)
			i = len(items) - tail - 1
			continue
		}
		out = append(out, write(items[i]))
	}
	return out
}

func (s Style) pick(typed, unicode, latex string) string {
	switch s.Notation {
	case Unicode:
		return unicode
	case LaTeX:
		return latex
	}
	return typed
}

func (s Style) ellipsis() string { return s.pick("...", "…", `\cdots`) }

// A signed is the text of a term, apart from its sign.
type signed struct {
	negative bool
	text     string
}

func (s Style) sum(terms []signed) string {
	if len(terms) == 0 {
		return "0"
	}
	var b strings.Builder
	for i, t := range terms {
		switch {
		case i == 0 && t.negative:
			b.WriteString("-")
		case t.negative:
			b.WriteString(" - ")
		case i > 0:
			b.WriteString(" + ")
		}
		b.WriteString(t.text)
	}
	return b.String()
}

func (s Style) term(c Coef, factors []string) signed {
	number := s.number(c.Abs())
	t := signed{negative: c.Sign() < 0, text: number}
	if len(factors) == 0 {
		return t
	}
	// Letters run together only where they cannot be read as one longer name.
	between := s.pick("*", "", " ")
	if s.Notation == Unicode && slices.ContainsFunc(factors, isWord) {
		between = "·"
	}
	t.text = strings.Join(factors, between)
	switch {
	case number == "1":
	case s.Notation == Typed && factors[0] == "1i" && !strings.Contains(number, "/"):
		t.text = number + t.text[1:]
	case s.Notation == Unicode && strings.ContainsAny(number, "/e"):
		t.text = "(" + number + ")" + t.text
	default:
		t.text = number + between + t.text
	}
	return t
}

func isWord(factor string) bool {
	return utf8.RuneCountInString(strings.TrimRight(factor, superscripts+subscripts)) > 1
}

func (s Style) number(c Coef) string {
	text := c.String()
	switch {
	case s.float != "":
		text = fmt.Sprintf(s.float, c.Float())
	case !c.Exact() && s.Digits > 0:
		text = strconv.FormatFloat(c.Float(), 'g', s.Digits, 64)
	}
	if s.Notation != LaTeX {
		return text
	}
	if num, den, isFraction := strings.Cut(text, "/"); isFraction {
		return `\frac{` + num + "}{" + den + "}"
	}
	if mantissa, exponent, isScientific := strings.Cut(text, "e"); isScientific {
		e, _ := strconv.Atoi(exponent)
		return fmt.Sprintf(`%s \cdot 10^{%d}`, mantissa, e)
	}
	return text
}

func (s Style) bracket(text string) string {
	return s.pick("(", "(", `\left(`) + text + s.pick(")", ")", `\right)`)
}

func (s Style) exponent(n int) string {
	if n == 1 {
		return ""
	}
	e := strconv.Itoa(n)
	return s.pick("^"+e, script(e, superscripts), "^{"+e+"}")
}

// power writes one factor of a monomial.
func (s Style) power(f Factor) string {
	if f.Var.isStar() {
		return s.starPower(f)
	}
	d, defined := f.Var.Definition()
	if !defined {
		return s.name(f.Var) + s.exponent(f.Exp)
	}
	text, atomic := rules[d.Kind].write(s, d.Argument)
	if !atomic && f.Exp > 1 {
		text = s.bracket(text)
	}
	return text + s.exponent(f.Exp)
}

// factors writes numbers and decision variables first, since they are coefficients.
func (s Style) factors(m Monomial) []string {
	numbers, m := m.splitNumbers()
	indeterminates, decisions := m.Split()
	var texts []string
	rest := indeterminates.Factors()
	if len(rest) > 0 && rest[0].Var.Sort() == ImaginarySort {
		texts, rest = append(texts, s.power(rest[0])), rest[1:]
	}
	for _, f := range slices.Concat(numbers.Factors(), decisions.Factors(), rest) {
		texts = append(texts, s.power(f))
	}
	return texts
}
