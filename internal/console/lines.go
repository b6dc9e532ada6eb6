package console

import (
	"bufio"
	"context"
	"io"
	"strings"
)

// Lines reads lines without editing them, in a way that can be interrupted.
type Lines struct {
	in      *bufio.Reader
	prompts io.Writer
	pending chan lineRead // set while a read is under way
}

type lineRead struct {
	text string
	err  error
}

// NewLines returns a reader of in that writes its prompts to prompts.
func NewLines(in io.Reader, prompts io.Writer) *Lines {
	return &Lines{in: bufio.NewReader(in), prompts: prompts}
}

// Ask prompts and returns the next line without its end, or io.EOF. If ctx ends
// first, that line is kept for the next call.
func (l *Lines) Ask(ctx context.Context, prompt string) (string, error) {
	io.WriteString(l.prompts, prompt)
	if l.pending == nil {
		l.pending = make(chan lineRead, 1)
		go func(done chan<- lineRead) {
			text, err := l.in.ReadString('\n')
			done <- lineRead{text, err}
		}(l.pending)
	}
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case line := <-l.pending:
		l.pending = nil
		if line.text == "" {
			return "", line.err
		}
		return strings.TrimRight(line.text, "\r\n"), nil
	}
}
