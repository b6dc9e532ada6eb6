package console

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/internal/session"
)

func TestPipesGetPlainText(t *testing.T) {
	var stdout, stderr strings.Builder
	p := NewPrinter(&stdout, &stderr)
	out := p.Output()
	io.WriteString(out.Stdout, "unfinished")
	out.Display(session.Display{Text: "a\n", ANSI: "\x1b[1ma"})
	out.Result(session.Display{Text: "b"})
	io.WriteString(out.Stdout, "last")
	p.Settle()
	p.Fail(errors.New("wrong"))
	if stdout.String() != "unfinished\na\nb\nlast" || stderr.String() != "wrong\n" || out.Medium != session.Plain || out.Progress != nil {
		t.Errorf("output %q, errors %q", stdout.String(), stderr.String())
	}
}

func TestInterruptedReadLosesNoLine(t *testing.T) {
	r, w := io.Pipe()
	lines := NewLines(r, io.Discard)
	interrupted, interrupt := context.WithCancel(t.Context())
	interrupt()
	if _, err := lines.Ask(interrupted, ""); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	io.WriteString(w, "a\r\n\nb")
	w.Close()
	for _, want := range []string{"a", "", "b"} {
		if got, err := lines.Ask(t.Context(), ""); got != want || err != nil {
			t.Errorf("got %q, %v, want %q", got, err, want)
		}
	}
	if _, err := lines.Ask(t.Context(), ""); err != io.EOF {
		t.Errorf("at the end: %v", err)
	}
}
