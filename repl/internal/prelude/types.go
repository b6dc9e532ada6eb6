package prelude

import (
	"reflect"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/repl/internal/vocab"
)

func types() []vocab.Type {
	return []vocab.Type{
		named[poly.Poly]("Poly",
			"A polynomial in indeterminates and decision variables. A number is accepted wherever one is wanted. "+
				"It has the methods `Equal`, `Degree`, `Terms`, `Eval`, `Float`, `Round` and `LaTeX`.",
			"x := polyvar(\"x\")\nvar p Poly = 1\nfor k := 1; k <= 3; k++ {\n\tp *= x - k\n}\np"),
		named[poly.Matrix]("Matrix",
			"Rows of polynomials, so `M[i][j]` is an entry. `+`, `-`, `*`, `^` and `==` work on matrices, and `M*v` on a `[]Poly`.",
			"x := polyvar(\"x\")\nM := Matrix{{1, x}, {0, 1}}\nM^3 - 2*identity(2)"),
		named[poly.Relation]("Relation",
			"What `>=`, `<=` and `==` give between polynomials. Relations can be chained, or joined by `&&`.",
			"x, y := polyvar(\"x\", \"y\")\n[]Relation{0 <= x <= 1, y == x^2}"),
		named[poly.Signomial]("Signomial",
			"A sum of exponentials of linear forms, made with `exp`.",
			"x := polyvar(\"x\")\nvar f Signomial = exp(x) + exp(-x)\nf^2"),
	}
}

func named[T any](name, text, example string) vocab.Type {
	return vocab.Type{Name: name, Type: reflect.TypeFor[T](), Doc: vocab.Doc{Topic: topicTypes, Signature: name, Text: text, Example: example}}
}
