package prelude

import (
	"errors"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/repl/internal/vocab"
)

func variableHelpers() []vocab.Helper {
	return []vocab.Helper{
		{Name: "polyvar", Unpack: true, Forms: forms(each(poly.Indeterminate)), Doc: vocab.Doc{
			Topic: topicVariables, Signature: `polyvar(names ...string) (Poly, ...)`,
			Text:    "Indeterminates, one for each name. The same name is always the same indeterminate.",
			Example: "x, y := polyvar(\"x\", \"y\")\n(x + y)^2",
		}},
		{Name: "polyvars", Forms: forms(poly.Indeterminates), Doc: vocab.Doc{
			Topic: topicVariables, Signature: `polyvars(prefix string, n int) []Poly`,
			Text:    "A slice of n indeterminates, numbered from 0.",
			Example: "x := polyvars(\"x\", 3)\ndot(x, x)",
		}},
		{Name: "variable", Unpack: true, Forms: forms(each(poly.Decision)), Doc: vocab.Doc{
			Topic: topicVariables, Signature: `variable(labels ...string) (Poly, ...)`,
			Text:    "Decision variables: the unknowns that `optimize` chooses. Each call makes new ones, and the label is only for display.",
			Example: "a, b := variable(\"a\", \"b\")\n2*a + b <= 1",
		}},
		{Name: "variables", Forms: forms(poly.Decisions), Doc: vocab.Doc{
			Topic: topicVariables, Signature: `variables(label string, n int) []Poly`,
			Text:    "A slice of n new decision variables.",
			Example: "a := variables(\"a\", 3)\nsum(a) == 1",
		}},
		{Name: "symmetric", Forms: forms(poly.Symmetric), Doc: vocab.Doc{
			Topic: topicVariables, Signature: `symmetric(label string, n int) Matrix`,
			Text:    "A symmetric n×n matrix of new decision variables.",
			Example: "X := symmetric(\"X\", 2)\ntrace(X) + X[0][1]",
		}},
		{Name: "monomials", Forms: forms(poly.Monomials, monomialsInOne), Doc: vocab.Doc{
			Topic: topicVariables, Signature: "monomials(vars []Poly, lo, hi int) []Poly\nmonomials(x Poly, lo, hi int) []Poly",
			Text:    "The monomials of degree lo to hi, lowest first.",
			Example: "x, y := polyvar(\"x\", \"y\")\nmonomials([]Poly{x, y}, 0, 2)",
		}},
		{Name: "chebyshev", Forms: forms(chebyshev, chebyshevRange), Doc: vocab.Doc{
			Topic: topicVariables, Signature: "chebyshev(x Poly, n int) Poly\nchebyshev(x Poly, lo, hi int) []Poly",
			Text:    "The Chebyshev polynomial of degree n, or those of degree lo to hi.",
			Example: "x := polyvar(\"x\")\nchebyshev(x, 5)",
		}},
		{Name: "polynomial", Forms: forms(poly.Unknown), Doc: vocab.Doc{
			Topic: topicVariables, Signature: `polynomial(label string, basis []Poly) Poly`,
			Text:    "A polynomial with unknown coefficients: a new decision variable times each element of the basis.",
			Example: "x, y := polyvar(\"x\", \"y\")\npolynomial(\"V\", monomials([]Poly{x, y}, 2, 2))",
		}},
		{Name: "sospoly", Forms: forms(poly.UnknownSOS), Doc: vocab.Doc{
			Topic: topicVariables, Signature: `sospoly(label string, basis []Poly) Poly`,
			Text: "An unknown sum of squares of combinations of the basis, so of twice its degree. " +
				"Any program that uses it keeps its Gram matrix positive semidefinite.",
			Example: "x := polyvar(\"x\")\nsospoly(\"s\", monomials(x, 0, 1))",
		}},
		{Name: "parse", Forms: forms(poly.Parse), Doc: vocab.Doc{
			Topic: topicVariables, Signature: `parse(text string, vars ...Poly) Poly`,
			Text: "A polynomial from text, as it is written on paper. Short runs of letters such as `xy` are products; " +
				"list a variable after the text to keep its name whole, or to use a decision variable.",
			Example: `parse("2x² − xy + 1/3")`,
		}},
		{Name: "matrix", Forms: forms(matrix), Doc: vocab.Doc{
			Topic: topicVariables, Signature: `matrix(rows [][]Poly) Matrix`,
			Text:    "A matrix of polynomials.",
			Example: "x := polyvar(\"x\")\nmatrix([][]Poly{{1, x}, {x, x^2}})",
		}},
		{Name: "identity", Forms: forms(poly.Identity), Doc: vocab.Doc{
			Topic: topicVariables, Signature: `identity(n int) Matrix`,
			Text:    "The n×n identity matrix.",
			Example: "t := variable(\"t\")\nt*identity(2)",
		}},
		{Name: "diag", Forms: forms(poly.Diagonal, func(entries ...poly.Poly) (poly.Matrix, error) { return poly.Diagonal(entries) }), Doc: vocab.Doc{
			Topic: topicVariables, Signature: "diag(entries []Poly) Matrix\ndiag(entries ...Poly) Matrix",
			Text:    "A diagonal matrix.",
			Example: `diag(variables("d", 3))`,
		}},
		{Name: "exp", Forms: forms(poly.Exp), Doc: vocab.Doc{
			Topic: topicVariables, Signature: `exp(linear Poly) Signomial`,
			Text:    "The exponential of a linear form. Sums and products of these are signomials, which the SAGE cone bounds.",
			Example: "x, y := polyvar(\"x\", \"y\")\n3*exp(x) + exp(x + y) - 4*exp(x/2)",
		}},
	}
}

// each applies a constructor to every name.
func each(construct func(string) poly.Poly) func(...string) ([]poly.Poly, error) {
	return func(names ...string) ([]poly.Poly, error) {
		if len(names) == 0 {
			return nil, errors.New("give at least one name")
		}
		return mapValid(names, construct)
	}
}

func mapValid[T any](items []T, f func(T) poly.Poly) ([]poly.Poly, error) {
	return tryEach(items, func(item T) (poly.Poly, error) { return valid(f(item)) })
}

func monomialsInOne(x poly.Poly, lo, hi int) ([]poly.Poly, error) {
	return poly.Monomials([]poly.Poly{x}, lo, hi)
}

func chebyshev(x poly.Poly, n int) (poly.Poly, error) { return valid(poly.Chebyshev(x, n)) }

func chebyshevRange(x poly.Poly, lo, hi int) ([]poly.Poly, error) {
	const maxListed = 1000
	if hi > maxListed {
		return nil, errors.New("a list of Chebyshev polynomials goes up to degree 1000")
	}
	powers, err := monomialsInOne(x, lo, hi)
	if err != nil {
		return nil, err
	}
	return mapValid(powers, poly.Poly.FromChebyshev)
}

func matrix(rows poly.Matrix) (poly.Matrix, error) { return poly.NewMatrix(rows) }
