package assist

import (
	"go/token"
	"strings"

	"github.com/gosos-lab/gosos/internal/session"
	"github.com/gosos-lab/gosos/repl/internal/cell"
)

// indentation is one level. A tab would ask a terminal for completions.
const indentation = "    "

// Readiness says whether code is a whole cell, and if not, how to indent the next
// line. Code with nothing left open is invalid unless it parses.
func Readiness(code string) (state session.Readiness, indent string) {
	r := read(code)
	switch {
	case r.broken:
		return session.Invalid, ""
	case r.multiline:
		return session.Incomplete, ""
	case len(r.open) > 0:
		return session.Incomplete, strings.Repeat(indentation, r.depth())
	case r.continues():
		return session.Incomplete, indentation
	}
	if _, err := cell.NewBook().Parse(code); err != nil {
		return session.Invalid, ""
	}
	return session.Complete, ""
}

// depth counts the lines on which a bracket is still open.
func (r *reading) depth() int {
	depth := 1
	for k := 1; k < len(r.open); k++ {
		if strings.Contains(r.text(r.open[k-1], r.open[k]), "\n") {
			depth++
		}
	}
	return depth
}

// continues reports whether Go reads on past the end of the code.
func (r *reading) continues() bool {
	n := len(r.lexemes)
	last := r.at(n - 1)
	switch last {
	case token.COLON: // of a label, and not of a block in Python
		return r.at(n-2) == token.IDENT && (n == 2 || r.at(n-3) == token.SEMICOLON)
	case token.RPAREN, token.RBRACK, token.RBRACE, token.INC, token.DEC, token.SEMICOLON:
		return false
	}
	return last.IsOperator() || last == token.ELSE
}
