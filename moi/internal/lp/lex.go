package lp

import (
	"strings"

	"github.com/gosos-lab/gosos/moi/internal/scan"
)

type kind uint8

const (
	endOfText kind = iota
	name
	number
	sign       // + or -
	comparison // spelled "<=", ">=" or "="
	symbol     // ->, or one of : [ ] * ^ /
)

type token struct {
	kind            kind
	text            string
	line            int
	first, indented bool // whether it starts its line, and after white space
}

// A lexer cuts text into tokens. A copy of it looks ahead.
type lexer struct {
	token     // the current one
	rest      string
	linesRead int
	// fortran is the latest number with an exponent such as D+00, which could also
	// be the variable D and the start of another term.
	fortran token
}

var plainSymbols = strings.NewReplacer("≤", "<=", "≥", ">=", "−", "-", scan.NoBreakSpace, " ")

func newLexer(text string) lexer {
	if strings.ContainsFunc(text, func(r rune) bool { return r > '~' }) {
		text = plainSymbols.Replace(text)
	}
	l := lexer{rest: text}
	l.next()
	return l
}

func (l *lexer) next() {
	l.first, l.indented = l.line == 0, false
	if l.skipSpace(); l.rest == "" {
		l.kind, l.text, l.first = endOfText, "", true
		return
	}
	l.line = l.linesRead + 1
	s, n := l.rest, 1
	switch c := s[0]; {
	case strings.HasPrefix(s, "->"):
		l.kind, n = symbol, 2
	case c == '+' || c == '-':
		l.kind = sign
	case c == '<' || c == '>' || c == '=':
		l.comparison()
		return
	case strings.IndexByte(":[]*^/", c) >= 0:
		l.kind = symbol
	case isDigit(c) || c == '.' && len(s) > 1 && isDigit(s[1]):
		l.kind, n = number, l.numberLength()
	default:
		l.kind, n = name, nameLength(s)
	}
	l.text, l.rest = s[:n], s[n:]
}

func (l *lexer) skipSpace() {
	for l.rest != "" {
		switch c := l.rest[0]; {
		case c == '\\':
			_, l.rest, _ = strings.Cut(l.rest, "\n")
			l.linesRead, l.first, l.indented = l.linesRead+1, true, false
		case c == '\n':
			l.rest, l.linesRead, l.first, l.indented = l.rest[1:], l.linesRead+1, true, false
		case c <= ' ':
			l.rest, l.indented = l.rest[1:], true
		default:
			return
		}
	}
}

func (l *lexer) comparison() {
	n := 1
	switch l.rest[:min(2, len(l.rest))] {
	case "<=", "=<", ">=", "=>", "==":
		n = 2
	}
	l.kind, l.text = comparison, "="
	if strings.Contains(l.rest[:n], "<") {
		l.text = "<="
	} else if strings.Contains(l.rest[:n], ">") {
		l.text = ">="
	}
	l.rest = l.rest[n:]
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func skipDigits(s string, i int) int {
	for i < len(s) && isDigit(s[i]) {
		i++
	}
	return i
}

// numberLength measures a number, which a name may follow without a space.
func (l *lexer) numberLength() int {
	s := l.rest
	n := skipDigits(s, 0)
	point := n < len(s) && s[n] == '.'
	if point {
		n = skipDigits(s, n+1)
	}
	if n+1 >= len(s) {
		return n
	}
	start := n + 1
	signed := s[start] == '+' || s[start] == '-'
	if signed {
		start++
	}
	switch end := skipDigits(s, start); {
	case (s[n] == 'e' || s[n] == 'E') && end > start:
		return end
	case (s[n] == 'd' || s[n] == 'D') && point && signed && end > start+1:
		l.fortran = token{text: s[:end], line: l.line}
		return end
	}
	return n
}

// nameLength measures a name, which may have subscripts, as x[1,2] has.
func nameLength(s string) int {
	depth := 0
	for i := range len(s) {
		switch s[i] {
		case '[':
			depth++
		case ']':
			if depth--; depth < 0 {
				return i
			}
		case '-', '+', '*', '^':
			if depth == 0 {
				return i
			}
		case ':', '<', '>', '=', '\\':
			return i
		default:
			if s[i] <= ' ' {
				return i
			}
		}
	}
	return len(s)
}

// peek gives the token after the current one.
func (l lexer) peek() token {
	l.next()
	return l.token
}

// take moves past the current token if it has this text, in any letter case.
func (l *lexer) take(text string) bool {
	if !strings.EqualFold(l.text, text) {
		return false
	}
	l.next()
	return true
}
