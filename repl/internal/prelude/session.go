package prelude

import (
	"context"

	"github.com/gosos-lab/gosos/repl/internal/vocab"
)

func sessionHelpers() []vocab.Helper {
	return []vocab.Helper{
		{Name: "display", Forms: forms(display), Doc: vocab.Doc{
			Topic: topicSession, Signature: `display(values ...any)`,
			Text:    "Shows each value as if it ended a cell.",
			Example: "x := polyvar(\"x\")\nfor n := 1; n <= 3; n++ {\n\tdisplay((x + 1)^n)\n}",
		}},
		{Name: "save", Forms: forms(save), Doc: vocab.Doc{
			Topic: topicSession, Signature: `save(v any, path string)`,
			Text: "Writes a figure or a heat map as `.svg`, `.png` or `.pdf`; a proof as a certificate file; " +
				"and a model, or the one behind a result, as `.dat-s`, `.cbf`, `.mps`, `.lp` or `.mof.json`.",
			Example: oneX + "save(plotpoly(x^3 - x), \"cubic.svg\")",
		}},
		{Name: "input", Forms: forms(input), Doc: vocab.Doc{
			Topic: topicSession, Signature: `input(prompt string) string`,
			Text:    "Asks the user for a line of text.",
			Example: "ask := func() Poly { return parse(input(\"p = \")) }",
		}},
		{Name: "help", Forms: forms(helpIndex, helpFor), Doc: vocab.Doc{
			Topic: topicSession, Signature: "help()\nhelp(name string)",
			Text:    "Lists the helpers, or documents one.",
			Example: `help("polyvar")`,
		}},
	}
}

func display(ctx context.Context, values ...any) error {
	for _, v := range values {
		if err := vocab.HostOf(ctx).Show(v); err != nil {
			return err
		}
	}
	return nil
}

func input(ctx context.Context, prompt string) (string, error) {
	return vocab.HostOf(ctx).Input(prompt)
}
