package prelude_test

import (
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/internal/session"
	"github.com/gosos-lab/gosos/repl"
	"github.com/gosos-lab/gosos/repl/internal/prelude"
	"github.com/gosos-lab/gosos/repl/internal/vocab"
)

// show runs a cell in a new session, and gives the text of all that it shows.
func show(t *testing.T, code string) (string, error) { return showIn(t, repl.NewSession(), code) }

func showIn(t *testing.T, s *repl.Session, code string) (string, error) {
	var text strings.Builder
	add := func(d session.Display) { text.WriteString(d.Text + "\n") }
	err := s.Execute(t.Context(), code, session.Output{Stdout: &text, Stderr: &text, Result: add, Display: add})
	return strings.TrimSpace(text.String()), err
}

func TestEveryExampleRuns(t *testing.T) {
	t.Chdir(t.TempDir())
	v, docs := prelude.Vocabulary(), map[string]vocab.Doc{}
	for _, h := range v.Helpers {
		docs[h.Name] = h.Doc
	}
	for _, c := range v.Values {
		docs[c.Name] = c.Doc
	}
	for _, ty := range v.Types {
		docs[ty.Name] = ty.Doc
	}
	for name, doc := range docs {
		text, err := show(t, doc.Example)
		t.Logf("%s:\n%s", name, text)
		if err != nil || strings.Contains(text, "inaccurate") || strings.Contains(text, "warning") {
			t.Errorf("the example of %s gives %v\n%s", name, err, text)
		}
	}
}
