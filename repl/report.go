package repl

import (
	"context"
	"errors"
	"fmt"
	"go/token"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gosos-lab/gosos/internal/session"
	"github.com/gosos-lab/gosos/repl/internal/cell"
	"github.com/gosos-lab/gosos/repl/internal/machine"
)

// report puts the failure of a cell in the user's terms.
func (s *Session) report(err error, current *cell.Cell) *session.Error {
	kind, message := "error", ""
	var trace []token.Pos
	switch err := err.(type) {
	case *cell.Error:
		kind, message, trace = err.Kind, err.Message, []token.Pos{err.Pos}
	case *machine.Panic:
		trace = err.Trace
		if failure, ok := err.Value.(machine.Failure); ok {
			message = failure.Error()
		} else if kind, message = "panic", s.host.summary(err.Value); err.InGoroutine {
			message += " (in a goroutine)"
		}
	case machine.Exit:
		message = fmt.Sprintf("the cell exited with status %d", int(err))
	default:
		if message = err.Error(); errors.Is(err, machine.ErrInterrupted) || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
			kind, message = "interrupted", "the cell was stopped; what was declared before is kept"
		}
	}
	lines := strings.Split(message, "\n")
	report := &session.Error{Kind: kind, Message: lines[0]}
	s.locate(report, trace, current)
	report.Detail = append(report.Detail, lines[1:]...)
	return report
}

// locate adds the lines of a trace to a report. Its position is the innermost that
// lies in the current cell.
func (s *Session) locate(report *session.Error, trace []token.Pos, current *cell.Cell) {
	const mostShown = 5
	var last place
	shown := 0
	for _, pos := range trace {
		c, offset := s.book.Locate(pos)
		if c == nil {
			continue
		}
		p := placeAt(c, offset)
		first := c == current && report.Line == 0
		if first {
			report.Line, report.Column = p.line, p.column
		}
		if p.cell == last.cell && p.line == last.line || shown >= mostShown && !first {
			continue
		}
		heading := ""
		switch {
		case shown > 0 && c == current:
			heading = "called from:"
		case shown > 0:
			heading = "called from an earlier cell:"
		case c != current:
			heading = "in an earlier cell:"
		}
		if heading != "" {
			report.Detail = append(report.Detail, heading)
		}
		report.Detail = append(report.Detail, p.excerpt()...)
		last, shown = p, shown+1
	}
}

// A place is a position in a cell, counted from 1 and in code points.
type place struct {
	cell         *cell.Cell
	line, column int
	text         string // of the line
}

func placeAt(c *cell.Cell, offset int) place {
	start := strings.LastIndexByte(c.Text[:offset], '\n') + 1
	text, _, _ := strings.Cut(c.Text[start:], "\n")
	return place{c, 1 + strings.Count(c.Text[:start], "\n"), 1 + utf8.RuneCountInString(c.Text[start:offset]), strings.TrimRight(text, "\r")}
}

// excerpt gives the line, or the part of a long one around the column, and a caret.
func (p place) excerpt() []string {
	const reach = 70
	line := []rune(p.text)
	at := min(p.column-1, len(line))
	before, after := string(line[max(0, at-reach):at]), abridge(string(line[at:]), reach)
	if at > reach {
		before = "…" + before
	}
	printable := func(text string) string {
		return strings.Map(func(r rune) rune {
			if unicode.IsControl(r) {
				return '\ufffd'
			}
			return r
		}, strings.ReplaceAll(text, "\t", "    "))
	}
	before, after = printable(before), printable(after)
	number := fmt.Sprintf("%3d", p.line)
	return []string{
		number + " | " + before + after,
		strings.Repeat(" ", len(number)) + " | " + strings.Repeat(" ", utf8.RuneCountInString(before)) + "^",
	}
}
