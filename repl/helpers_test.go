package repl_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/internal/session"
	"github.com/gosos-lab/gosos/repl"
)

// transcript runs a cell and gives all that it printed and showed, in order.
func transcript(ctx context.Context, s *repl.Session, code string) (string, *session.Error) {
	var text strings.Builder
	show := func(d session.Display) { text.WriteString(d.Text + "\n") }
	err := s.Execute(ctx, code, session.Output{Stdout: &text, Stderr: &text, Result: show, Display: show})
	var failure *session.Error
	errors.As(err, &failure)
	return strings.TrimSuffix(text.String(), "\n"), failure
}

// A script is cells, separated by " | ", and the transcript of the last. An earlier
// cell must fail if it starts with "!", and must not otherwise.
type script struct{ cells, want string }

// play runs all but the last cell of a script in a session that has x and y, and gives that cell.
func play(t *testing.T, cells string) (s *repl.Session, last string) {
	t.Helper()
	s = repl.NewSession()
	list := strings.Split(`x, y := polyvar("x", "y") | `+cells, " | ")
	for _, code := range list[:len(list)-1] {
		code, fails := strings.CutPrefix(code, "!")
		if _, err := transcript(t.Context(), s, code); (err != nil) != fails {
			t.Fatalf("%s\nin %s\nerror: %v", code, cells, err)
		}
	}
	return s, list[len(list)-1]
}

func checkScripts(t *testing.T, scripts []script) {
	t.Helper()
	for _, c := range scripts {
		s, last := play(t, c.cells)
		if got, err := transcript(t.Context(), s, last); err != nil || got != c.want {
			t.Errorf("%s\ngot  %q, %v\nwant %q", c.cells, got, err, c.want)
		}
	}
}
