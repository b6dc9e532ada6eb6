package poly

import (
	"math/big"
	"strings"
)

func (v Var) isReciprocal() bool { return v.IsDefined() && v.definition().Kind == Reciprocal }

// fractions writes terms, with those that have the same denominator over one line.
func (s Style) fractions(terms []Term) []signed {
	type fraction struct {
		above []Term
		below Monomial
	}
	var list []fraction
	place := map[Monomial]int{}
	for _, t := range terms {
		below := t.Monomial.mapExponents(func(f Factor) int {
			if f.Var.isReciprocal() {
				return f.Exp
			}
			return 0
		})
		k, seen := place[below]
		if !seen || below.size() == 0 {
			k, place[below], list = len(list), len(list), append(list, fraction{below: below})
		}
		t.Monomial, _ = t.Monomial.Div(below)
		list[k].above = append(list[k].above, t)
	}
	texts := make([]signed, len(list))
	for i, f := range list {
		texts[i] = s.fraction(f.above, f.below)
	}
	return texts
}

// fraction writes the terms times a product of reciprocals.
func (s Style) fraction(above []Term, below Monomial) signed {
	if below.size() == 0 {
		return s.product(above[0])
	}
	var factors []string
	if c := above[0].Coef; len(above) == 1 && c.Exact() && !c.rat().IsInt() && s.float == "" { // 3/(2*x), not 3/2/x
		denominator := adopt(new(big.Rat).SetInt(c.rat().Denom()))
		above, factors = []Term{{c.Mul(denominator), above[0].Monomial}}, []string{denominator.String()}
	}
	top := s.product(above[0])
	if len(above) > 1 {
		top = signed{text: s.pick("(", "(", "") + FromTerms(above).Text(s) + s.pick(")", ")", "")}
	}
	for _, f := range below.Factors() {
		arg := f.Var.definition().Argument
		if s.Notation == LaTeX && f.Exp == 1 && below.size() == 1 && len(factors) == 0 {
			factors = append(factors, arg.Text(s))
		} else {
			factors = append(factors, s.operand(arg)+s.exponent(f.Exp))
		}
	}
	bottom := strings.Join(factors, s.pick("*", "·", " "))
	switch {
	case s.Notation == LaTeX:
		top.text = `\frac{` + top.text + "}{" + bottom + "}"
	case len(factors) > 1:
		top.text += "/(" + bottom + ")"
	default:
		top.text += "/" + bottom
	}
	return top
}

// operand writes p so that it can be a divisor, or the base of a power.
func (s Style) operand(p Poly) string {
	text := p.Text(s)
	if p.IsConst() && countDigits(text) == len(text) {
		return text
	}
	if terms := p.terms(); len(terms) == 1 && terms[0].Monomial.Degree() == 1 && terms[0].Coef.Cmp(IntCoef(1)) == 0 {
		d, defined := terms[0].Monomial.at(0).Var.Definition()
		if !defined {
			return text
		}
		if _, atomic := rules[d.Kind].write(s, Int(1)); atomic {
			return text
		}
	}
	return s.bracket(text)
}
