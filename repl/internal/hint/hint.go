// Package hint explains the usual slips of people who come to a cell from
// mathematics, Python, Julia or MATLAB. It reads only text: the cell, and the
// message and place of its failure.
package hint

import (
	"strconv"
	"strings"

	"github.com/gosos-lab/gosos/internal/session"
)

// A Scope tells what the names in a cell mean.
type Scope struct {
	// Names lists what the session and the prelude declare.
	Names []string
	// Members lists what may follow an expression and a dot.
	Members func(expr string) []string
}

// A mistake is a cell that did not compile.
type mistake struct {
	Scope
	code, message string
	// The line of the failure, split at its column.
	before, after string
}

// reach is how many bytes on each side of the failure are looked at.
const reach = 200

// For gives advice on a syntax error or type error in code, or "" if it has none.
func For(code string, failure *session.Error, scope Scope) string {
	lines := strings.Split(code, "\n")
	if failure.Line < 1 || failure.Line > len(lines) {
		return ""
	}
	line := []rune(strings.TrimRight(lines[failure.Line-1], "\r"))
	at := min(max(failure.Column-1, 0), len(line))
	s := mistake{
		Scope: scope, code: code, message: failure.Message,
		before: string(line[max(0, at-reach):at]), after: string(line[at:min(len(line), at+reach)]),
	}
	readers := []func() string{s.power, s.undefined, s.member, s.mistyped}
	if failure.Kind == "syntax error" {
		readers = []func() string{s.pasted, s.foreign, s.juxtaposed, s.layout}
	}
	for _, read := range readers {
		if advice := read(); advice != "" {
			return advice
		}
	}
	return ""
}

func (s mistake) line() string { return s.before + s.after }

// bare empties the strings of a line, writes 0 for each rune, and drops its comment.
func bare(line string) string {
	var b strings.Builder
	var quote byte
	for i := 0; i < len(line); i++ {
		switch c := line[i]; {
		case quote == '"' && c == '\\':
			i++
		case quote != 0 && c != quote:
		case quote != 0:
			quote = 0
			b.WriteByte(c)
		case strings.HasPrefix(line[i:], "//"):
			return b.String()
		case c == '\'':
			if literal, err := strconv.QuotedPrefix(line[i:]); err == nil {
				c, i = '0', i+len(literal)-1
			}
			b.WriteByte(c)
		default:
			if c == '"' || c == '`' {
				quote = c
			}
			b.WriteByte(c)
		}
	}
	return b.String()
}
