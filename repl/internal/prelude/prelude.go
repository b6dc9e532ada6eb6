// Package prelude is the vocabulary of a cell: the helpers, operators, types and
// constants that need no import, each with its documentation. A helper is a thin
// name for a function of the library.
package prelude

import (
	"reflect"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/repl/internal/render"
	"github.com/gosos-lab/gosos/repl/internal/vocab"
	"github.com/gosos-lab/gosos/sos"
)

// The headings of the documentation, in the order in which they are listed.
const (
	topicVariables   = "Variables and polynomials"
	topicAlgebra     = "Algebra"
	topicPrograms    = "Programs"
	topicQuestions   = "Questions about one polynomial"
	topicMeasures    = "Measures"
	topicOptions     = "Options"
	topicChoices     = "Choices for options"
	topicFigures     = "Figures"
	topicInteraction = "Interaction"
	topicSession     = "Input, output and help"
	topicTypes       = "Types"
)

var topics = []string{topicVariables, topicAlgebra, topicPrograms, topicQuestions, topicMeasures, topicOptions, topicChoices, topicFigures, topicInteraction, topicSession, topicTypes}

// Vocabulary gives everything that a cell knows beyond Go.
func Vocabulary() *vocab.Vocabulary {
	return &vocab.Vocabulary{
		Helpers: slices.Concat(variableHelpers(), orthogonalHelpers(), algebraHelpers(), linearAlgebraHelpers(), numberHelpers(), programHelpers(), questionHelpers(),
			measureHelpers(), searchHelpers(), starHelpers(), optionHelpers(), symmetryHelpers(), figureHelpers(), interactionHelpers(), sessionHelpers(), exerciseHelpers()),
		Values:    append(values(), operatorKinds()...),
		Types:     types(),
		Operators: operators(),
		Methods:   methods(),
		Mathematical: []reflect.Type{
			reflect.TypeFor[poly.Poly](), reflect.TypeFor[[]poly.Poly](), reflect.TypeFor[poly.Row](), reflect.TypeFor[poly.Matrix](),
			reflect.TypeFor[poly.Signomial](), reflect.TypeFor[poly.Relation](), reflect.TypeFor[sos.Distribution](),
		},
		Render: render.Render,
	}
}

func forms(fs ...vocab.Form) []vocab.Form { return fs }

// valid turns an invalid polynomial into the failure of the cell.
func valid(p poly.Poly) (poly.Poly, error) { return p, p.Err() }

func tryEach[T, R any](items []T, f func(T) (R, error)) (results []R, err error) {
	results = make([]R, len(items))
	for i, item := range items {
		if results[i], err = f(item); err != nil {
			return nil, err
		}
	}
	return results, nil
}
