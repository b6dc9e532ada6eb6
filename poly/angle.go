package poly

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
)

// Angle gives the angle with this name. It is for [Poly.Cos] and [Poly.Sin], and for the ends of an arc.
func Angle(name string) Poly {
	if name == "" {
		return invalid(errNoName)
	}
	return intern("a"+name, func(v Var) star { return star{sort: AngleSort, text: spell(name), degree: 1, letters: []Var{v}} }).Poly()
}

// isPhase reports whether the symbol is exp(±i·a).
func (s *star) isPhase() bool { return s.adjoint != Var{} && s.letters[0].Sort() == AngleSort }

// phase is exp(i·p), for a number plus whole multiples of angles.
func (p Poly) phase() Poly {
	p = p.Approximate()
	phase := Int(1)
	for _, t := range p.terms() {
		k := t.Coef.Float()
		switch a, err := t.Monomial.Poly().Var(); {
		case p.Err() != nil:
			return p
		case t.Monomial == Monomial{}:
			phase = phase.Mul(Complex(cis(k)))
		case err != nil || a.Sort() != AngleSort || k != math.Trunc(k) || math.Abs(k) > MaxDegree:
			return invalid(fmt.Errorf("a sine or a cosine takes whole multiples of angles, made by angle, plus a number; not %s", p.brief()))
		default:
			name := a.star().text
			u := conjugates("e"+name[Typed], []Var{a}, wrap([3]string{"exp(1i*%s)", "exp(i%s)", `e^{\mathrm{i} %s}`}, name),
				wrap([3]string{"exp(-1i*%s)", "exp(-i%s)", `e^{-\mathrm{i} %s}`}, name))
			if k < 0 {
				u = u.star().adjoint
			}
			phase = phase.Mul(u.Pow(int(math.Abs(k))).Poly())
		}
	}
	return phase
}

// cis is exp(i·x). It takes the float64 nearest to a multiple of π/2 for that multiple.
func cis(x float64) complex128 {
	if quarters := math.Round(x / (math.Pi / 2)); x == quarters*(math.Pi/2) && math.Abs(quarters) <= 64 {
		return [4]complex128{1, 1i, -1, -1i}[int(quarters)&3]
	}
	return cmplx.Rect(1, x)
}

// Cos is the cosine of a number plus whole multiples of angles.
func (p Poly) Cos() Poly { return p.phase().Re() }

// Sin is the sine of a number plus whole multiples of angles.
func (p Poly) Sin() Poly { return p.phase().Im() }

// frequency gives the k of the factor exp(i·k·a) of m.
func (m Monomial) frequency(a Var) (k int) {
	for _, f := range m.Factors() {
		if f.Var.isStar() && f.Var.star().isPhase() && f.Var.star().letters[0] == a {
			k = f.Exp
			if f.Var.Sort() == ConjugateSort {
				k = -k
			}
		}
	}
	return k
}

// diffAngle is the part of the derivative by an angle that comes from its sines and cosines.
func (p Poly) diffAngle(a Var) Poly {
	return p.mapTerms(func(t Term) Term { return t.Mul(Term{IntCoef(int64(t.Monomial.frequency(a))), imaginary().Pow(1)}) })
}

// integrateAngle is the integral from 0 to a of a trigonometric polynomial.
func (p Poly) integrateAngle(a Var) Poly {
	if p.has(func(v Var) bool { return v == a }) {
		return invalid(fmt.Errorf("cannot integrate %s, which has the angle %s outside a sine or a cosine", p.brief(), a))
	}
	primitive := p.mapTerms(func(t Term) Term {
		if k := t.Monomial.frequency(a); k != 0 {
			return t.Mul(Term{IntCoef(-1).Div(IntCoef(int64(k))), imaginary().Pow(1)})
		}
		return Term{t.Coef, t.Monomial.Mul(a.Pow(1))}
	})
	return primitive.Sub(primitive.Subs([]Poly{a.Poly()}, []Poly{{}}))
}

// withSines gives p for printing, with cosines and sines in place of exponentials if that needs no i.
func (p Poly) withSines() Poly {
	isPhase := func(v Var) bool { return v.isStar() && v.star().isPhase() }
	if !p.has(isPhase) {
		return p
	}
	angles := slices.DeleteFunc(Free(p), func(v Var) bool { return v.Sort() != AngleSort })
	var terms []Term
	for _, t := range p.terms() {
		var arg Poly
		for _, a := range angles {
			arg = arg.Add(a.Poly().Mul(Int(t.Monomial.frequency(a))))
		}
		if arg.IsZero() {
			terms = append(terms, t)
			continue
		}
		sign, degree := int64(arg.Terms()[0].Coef.Sign()), t.Monomial.Degree()
		t.Monomial = t.Monomial.mapExponents(func(f Factor) int {
			if isPhase(f.Var) {
				return 0
			}
			return f.Exp
		})
		arg, degree = arg.Scale(IntCoef(sign)), degree-t.Monomial.Degree()
		terms = append(terms, t.Mul(Term{IntCoef(1), sinusoid("cos", arg, degree)}), t.Mul(Term{IntCoef(sign), sinusoid("sin", arg, degree).Mul(imaginary().Pow(1))}))
	}
	if sines := FromTerms(terms); !sines.HasSort(ImaginarySort) {
		return sines
	}
	return p
}

func sinusoid(name string, arg Poly, degree int) Monomial {
	text := wrap([3]string{name + "(%s)", name + "(%s)", `\` + name + `(%s)`}, [3]string{arg.String(), arg.Text(Style{Notation: Unicode}), arg.LaTeX()})
	return intern("w"+text[Typed], func(Var) star { return star{sort: sinusoidSort, text: text, degree: degree} }).Pow(1)
}
