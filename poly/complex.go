package poly

import (
	"fmt"
	"strconv"
	"strings"
)

// I is the imaginary unit.
func I() Poly { return imaginary().Poly() }

func imaginary() Var {
	return intern("i", func(Var) star { return star{sort: ImaginarySort, text: [3]string{"1i", "i", `\mathrm{i}`}} })
}

// Complex is the inexact constant c.
func Complex(c complex128) Poly { return Float(real(c)).Add(I().Mul(Float(imag(c)))) }

// Complex gives the number that p is, or an error if it has a variable.
func (p Poly) Complex() (complex128, error) {
	re, err := p.Re().Float()
	im, other := p.Im().Float()
	if err != nil || other != nil {
		return 0, fmt.Errorf("%s is not a number", p.brief())
	}
	return complex(re, im), nil
}

// spell writes a name in each notation.
func spell(name string) (text [3]string) {
	for n := range text {
		text[n] = Style{Notation: Notation(n)}.spell(name, false)
	}
	return text
}

// wrap puts the text of each notation in that notation's format.
func wrap(formats, inner [3]string) (text [3]string) {
	for n := range text {
		text[n] = fmt.Sprintf(formats[n], inner[n])
	}
	return text
}

// conjugates gives the first of two symbols that are each other's conjugate, and are functions of base.
// Without a base the first is a variable itself.
func conjugates(key string, base []Var, own, other [3]string) Var {
	return intern(key, func(v Var) star {
		if base == nil {
			base = []Var{v}
		}
		return star{sort: ComplexSort, text: own, degree: 1, letters: base, adjoint: Var{v.id + 1}, twin: &star{
			sort: ConjugateSort, text: other, degree: 1, letters: base, adjoint: v,
		}}
	})
}

// ComplexVar gives the complex indeterminate with this name.
func ComplexVar(name string) Poly {
	if name == "" {
		return invalid(errNoName)
	}
	return conjugates("z"+name, nil, spell(name), wrap([3]string{"conj(%s)", "conj(%s)", `\overline{%s}`}, spell(name))).Poly()
}

// complexTerms writes the two parts of each coefficient together.
func (s Style) complexTerms(p Poly) (texts []signed) {
	i, seen := imaginary().Pow(1), map[Monomial]bool{}
	for _, t := range p.Terms() {
		m := t.Monomial
		if rest, divides := m.Div(i); divides {
			m = rest
		}
		re, im := p.Coef(m), p.Coef(m.Mul(i))
		switch parts := []signed{s.product(Term{Coef: re}), s.product(Term{im, i})}; {
		case seen[m]:
		case re.IsZero() || im.IsZero():
			texts = append(texts, s.product(t))
		case m == Monomial{}:
			texts = append(texts, parts...)
		default:
			texts = append(texts, signed{text: s.bracket(s.sum(parts)) + s.pick("*", "", " ") + s.product(Term{IntCoef(1), m}).text})
		}
		seen[m] = true
	}
	return texts
}

// starPower writes a factor that is not real.
func (s Style) starPower(f Factor) string {
	symbol := f.Var.star()
	if text := symbol.text[s.Notation]; symbol.isPhase() && f.Exp > 1 {
		k := strconv.Itoa(f.Exp)
		return strings.Replace(text, s.pick("1i", "i", `\mathrm{i}`), k+s.pick("i", "i", `\mathrm{i}`), 1)
	}
	return symbol.text[s.Notation] + s.exponent(f.Exp)
}
