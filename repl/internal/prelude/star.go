package prelude

import (
	"fmt"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/repl/internal/vocab"
	"github.com/gosos-lab/gosos/sos"
)

const (
	oneZ    = "z := complexvar(\"z\")\n"
	oneA    = "a := angle(\"a\")\n"
	parties = "A, B := operators(\"A\", 2, Involution), operators(\"B\", 2, Involution)\n"
	chsh    = "A[0]*(B[0] + B[1]) + A[1]*(B[0] - B[1])"
)

func starHelpers() []vocab.Helper {
	function := func(name string, f func(poly.Poly) poly.Poly, text, example string) vocab.Helper {
		return vocab.Helper{Name: name, Forms: forms(unary(f)), Doc: vocab.Doc{
			Topic: topicAlgebra, Signature: name + "(p Poly) Poly", Text: text, Example: example,
		}}
	}
	return []vocab.Helper{
		{Name: "complexvar", Unpack: true, Forms: forms(each(poly.ComplexVar)), Doc: vocab.Doc{
			Topic: topicVariables, Signature: `complexvar(names ...string) (Poly, ...)`,
			Text:    "Complex indeterminates. Go's complex numbers, such as `1i`, are coefficients.",
			Example: oneZ + "globalmin(re((1 + 1i)*z), on(abs2(z) <= 2))",
		}},
		{Name: "angle", Unpack: true, Forms: forms(each(poly.Angle)), Doc: vocab.Doc{
			Topic: topicVariables, Signature: `angle(names ...string) (Poly, ...)`,
			Text:    "Angles, for `cos` and `sin`. In a domain, `lo <= a <= hi` is an arc.",
			Example: oneA + "globalmin(cos(a) + sin(2*a), on(0 <= a <= math.Pi))",
		}},
		{Name: "operators", Forms: forms(poly.Operators, func(party string, n int) ([]poly.Poly, error) { return poly.Operators(party, n, poly.FreeOperator) }), Doc: vocab.Doc{
			Topic: topicVariables, Signature: "operators(party string, n int) []Poly\noperators(party string, n int, Involution | Projector) []Poly",
			Text:    "Self-adjoint operators of any dimension. Those of one name do not commute, and those of different names do.",
			Example: parties + "globalmax(" + chsh + ")",
		}},
		{Name: "measurements", Forms: forms(poly.Measurements), Doc: vocab.Doc{
			Topic: topicVariables, Signature: `measurements(party string, settings, outcomes int) [][]Poly`,
			Text:    "Projective measurements, by setting and then by outcome. The projectors of one setting add up to 1.",
			Example: "A := measurements(\"A\", 2, 3)\nA[0][2]*A[1][0]",
		}},
		{Name: "pauli", Forms: forms(poly.Pauli), Doc: vocab.Doc{
			Topic: topicVariables, Signature: `pauli(sites int) (X, Y, Z []Poly)`,
			Text:    "The spin operators of so many sites, with XY = iZ on each.",
			Example: "X, Y, Z := pauli(2)\nglobalmin(X[0]*X[1] + Y[0]*Y[1] + Z[0]*Z[1])",
		}},
		function("conj", poly.Poly.Conj, "The complex conjugate, or the adjoint of operators.", oneZ+"conj(1i*z^2)"),
		function("re", poly.Poly.Re, "The real part, (p + conj(p))/2.", oneZ+"re(z^2)"),
		function("im", poly.Poly.Im, "The imaginary part.", oneZ+"im(z)"),
		function("abs2", poly.Poly.Abs2, "The square of the modulus, conj(p)·p.", oneZ+"abs2(z - 1i)"),
		function("cos", poly.Poly.Cos, "The cosine of whole multiples of angles, plus a number.", oneA+"cos(a)^3"),
		function("sin", poly.Poly.Sin, "The sine of whole multiples of angles, plus a number.", oneA+"sin(a)*cos(2*a)"),
		{Name: "spectralfactor", Forms: forms(sos.SpectralFactor), Doc: vocab.Doc{
			Topic: topicAlgebra, Signature: `spectralfactor(R Poly) []Poly`,
			Text:    "The taps h of the filter of minimum phase with |Σ hₖ·exp(−ika)|² = R, for a nonnegative trigonometric polynomial in one angle.",
			Example: oneA + "spectralfactor(5 + 4*cos(a))",
		}},
		{Name: "words", Forms: forms(words), Doc: vocab.Doc{
			Topic: topicOptions, Signature: `words(lists ...[]Poly) Option`,
			Text:    "Adds to the basis of operators each product of one element of each list. With `order(1)`, `words(A, B)` is the level 1+AB. A list may be measurements.",
			Example: parties + "globalmax(" + chsh + ", order(1), words(A, B))",
		}},
	}
}

func operatorKinds() (values []vocab.Value) {
	for kind, text := range [...]string{poly.Involution: "Operators whose square is 1.", poly.Projector: "Operators that are their own squares."} {
		if kind := poly.OperatorKind(kind); text != "" {
			call := fmt.Sprintf("operators(\"A\", 2, %v)", kind)
			values = append(values, vocab.Value{Name: kind.String(), Value: kind, Doc: vocab.Doc{
				Topic: topicChoices, Signature: call, Text: text, Example: "A := " + call + "\n(A[0] + A[1])^2",
			}})
		}
	}
	return values
}

func words(args ...any) (sos.Option, error) {
	lists := make([][]poly.Poly, len(args))
	for i, arg := range args {
		switch arg := arg.(type) {
		case poly.Poly:
			lists[i] = []poly.Poly{arg}
		case []poly.Poly:
			lists[i] = arg
		case [][]poly.Poly:
			lists[i] = slices.Concat(arg...)
		default:
			return sos.Option{}, fmt.Errorf("argument %d of words is not a list of operators or of their products", i+1)
		}
	}
	return sos.Words(lists...), nil
}
