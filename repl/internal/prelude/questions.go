package prelude

import (
	"context"

	"github.com/gosos-lab/gosos/repl/internal/vocab"
	"github.com/gosos-lab/gosos/sos"
)

func questionHelpers() []vocab.Helper {
	return []vocab.Helper{
		{Name: "issos", Forms: forms(question(sos.IsSOS)), Doc: vocab.Doc{
			Topic: topicQuestions, Signature: `issos(p Poly, options ...Option) Verdict`,
			Text: "Decides whether p is a sum of squares. If `OK` is true, `Gram` and `Decomposition` show why. " +
				"Otherwise `Reason` says why not, or `Decided` is false and it says why there is no answer.",
			Example: xy + "issos(2*x^4 + 2*x^3*y - x^2*y^2 + 5*y^4)",
		}},
		{Name: "decompose", Forms: forms(question(sos.Decompose)), Doc: vocab.Doc{
			Topic: topicQuestions, Signature: `decompose(p Poly, options ...Option) Decomposition`,
			Text:    "Writes p as a sum of squares, or fails if it is not one. The field `Squares` has the polynomials that are squared.",
			Example: xy + "decompose(x^4 + y^4 - 4*x*y + 2)",
		}},
		{Name: "globalmin", Forms: forms(question(sos.GlobalMin), question(sos.GlobalMinSignomial)), Doc: vocab.Doc{
			Topic: topicQuestions, Signature: "globalmin(p Poly, options ...Option) GlobalResult\nglobalmin(f Signomial, options ...Option) GlobalResult",
			Text: "Bounds p from below and looks for its minimisers. Without `order` it raises the order of Lasserre's hierarchy until a point meets the bound. " +
				"The result has the fields `Status`, `Evidence`, `Bound`, `Order`, `Vars` and `Points`, and `Certify()` proves its bound.",
			Example: xy + "globalmin(" + quartic + ")",
		}},
		{Name: "globalmax", Forms: forms(question(sos.GlobalMax), question(sos.GlobalMaxSignomial)), Doc: vocab.Doc{
			Topic: topicQuestions, Signature: "globalmax(p Poly, options ...Option) GlobalResult\nglobalmax(f Signomial, options ...Option) GlobalResult",
			Text:    "As `globalmin`, for the greatest value. Its bound is an upper one.",
			Example: xy + "globalmax(x*y, on(x^2 + y^2 <= 1))",
		}},
		{Name: "prove", Forms: forms(question(sos.Prove)), Doc: vocab.Doc{
			Topic: topicQuestions, Signature: `prove(rel Relation, options ...Option) Proof`,
			Text: "Proves an inequality by identities in rational numbers. It and its domain may have `>`, `<`, `!=`, quotients, `sqrt` and `abs`. " +
				"The proof has the methods `LaTeX()` and `Save(path)`, which writes for Coq if the name ends in `.v`. " +
				"Otherwise it fails, with a counterexample if it finds one, and else with what it tried.",
			Example: xy + "prove(x^4 + y^4 + 2 >= 4*x*y)",
		}},
	}
}

// question gives a function of package sos a live line of progress.
func question[Subject, Answer any](ask func(context.Context, Subject, ...sos.Option) (Answer, error)) vocab.Form {
	return func(ctx context.Context, subject Subject, opts ...sos.Option) (Answer, error) {
		return withProgress(ctx, func(ctx context.Context) (Answer, error) { return ask(ctx, subject, opts...) })
	}
}
