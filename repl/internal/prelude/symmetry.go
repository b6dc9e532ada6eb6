package prelude

import (
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/repl/internal/vocab"
	"github.com/gosos-lab/gosos/sos"
)

func symmetryHelpers() []vocab.Helper {
	const cubic = "x := polyvars(\"x\", 3)\np := x[0]^4 + x[1]^4 + x[2]^4 - 4*x[0]*x[1]*x[2] + sum(x)\n"
	ofList := func(group func(...[]poly.Poly) (sos.Symmetry, error)) []vocab.Form {
		return forms(group, func(x poly.Poly, more ...poly.Poly) (sos.Symmetry, error) {
			return group(append([]poly.Poly{x}, more...))
		})
	}
	return []vocab.Helper{
		{Name: "symmetry", Forms: forms(sos.WithSymmetry), Doc: vocab.Doc{
			Topic: topicOptions, Signature: `symmetry(groups ...Symmetry) Option`,
			Text: "Reduces the Gram matrices by the group that these generate, or with none by the signed permutations of the variables that it finds. " +
				"The answer is the same. A generator that does not fix the problem is an error.",
			Example: cubic + "globalmin(p, symmetry()).Gram()",
		}},
		{Name: "permutations", Forms: ofList(sos.Permutations), Doc: vocab.Doc{
			Topic: topicChoices, Signature: "permutations(lists ...[]Poly) Symmetry\npermutations(vars ...Poly) Symmetry",
			Text:    "All the permutations of some indeterminates. Several lists are permuted alike.",
			Example: cubic + "globalmin(p, symmetry(permutations(x)))",
		}},
		{Name: "cyclic", Forms: ofList(sos.Cyclic), Doc: vocab.Doc{
			Topic: topicChoices, Signature: "cyclic(lists ...[]Poly) Symmetry\ncyclic(vars ...Poly) Symmetry",
			Text:    "The rotations of a list of indeterminates. Several lists rotate together.",
			Example: cubic + "globalmin(p, symmetry(cyclic(x)))",
		}},
		{Name: "substitution", Forms: forms(sos.Substitution, substitution), Doc: vocab.Doc{
			Topic: topicChoices, Signature: "substitution(x, image Poly, more ...Poly) Symmetry\nsubstitution(vars, images []Poly) Symmetry",
			Text:    "The symmetry that replaces each variable by its image, which is one of them or its negative.",
			Example: xy + "globalmin(x^4 + y^4 - x^2*y^2 - x^2 - y^2, symmetry(substitution(x, y, y, -x)))",
		}},
		{Name: "invariants", Forms: forms(sos.Invariants), Doc: vocab.Doc{
			Topic: topicVariables, Signature: `invariants(monomials []Poly, groups ...Symmetry) []Poly`,
			Text:    "The sum over the orbit of each monomial: a basis for an unknown polynomial that the group fixes.",
			Example: "x := polyvars(\"x\", 3)\npolynomial(\"V\", invariants(monomials(x, 1, 2), permutations(x)))",
		}},
	}
}

func substitution(x, image poly.Poly, more ...poly.Poly) (sos.Symmetry, error) {
	vars, images, err := unzip(x, image, more)
	if err != nil {
		return sos.Symmetry{}, err
	}
	return sos.Substitution(vars, images)
}
