package assist

import (
	"go/scanner"
	"go/token"
	"slices"
	"strings"
)

// A lexeme is a token and the bytes that it covers.
type lexeme struct {
	token.Token
	start, end int
}

// A reading is the tokens of code that may stop anywhere.
type reading struct {
	code    string
	lexemes []lexeme // without comments
	// open indexes the brackets that are not closed, the outermost first.
	open []int
	// inText says that the code stops in a string or a comment, and multiline
	// that this may go on to another line.
	inText, multiline bool
	broken            bool // no more text could mend it
}

var openers = map[token.Token]token.Token{token.RPAREN: token.LPAREN, token.RBRACK: token.LBRACK, token.RBRACE: token.LBRACE}

func read(code string) *reading {
	r := &reading{code: code}
	file := token.NewFileSet().AddFile("", -1, len(code))
	var s scanner.Scanner
	s.Init(file, []byte(code), func(at token.Position, message string) {
		unterminated := strings.HasSuffix(message, "not terminated")
		r.multiline = unterminated && (strings.HasPrefix(message, "raw") || strings.HasPrefix(message, "comment"))
		r.inText = r.multiline || unterminated && !strings.Contains(code[at.Offset:], "\n")
		r.broken = r.broken || !r.multiline
	}, scanner.ScanComments)
	for {
		pos, tok, literal := s.Scan()
		start := file.Offset(pos)
		switch tok {
		case token.EOF:
			return r
		case token.COMMENT:
			r.inText = r.inText || strings.HasPrefix(literal, "//") && !strings.Contains(code[start:], "\n")
			continue
		case token.SEMICOLON:
			if start == len(code) {
				continue
			}
		case token.LPAREN, token.LBRACK, token.LBRACE:
			r.open = append(r.open, len(r.lexemes))
		case token.RPAREN, token.RBRACK, token.RBRACE:
			if n := len(r.open); n > 0 && r.lexemes[r.open[n-1]].Token == openers[tok] {
				r.open = r.open[:n-1]
			} else {
				r.broken = true
			}
		}
		if literal == "" {
			literal = tok.String()
		}
		r.lexemes = append(r.lexemes, lexeme{tok, start, min(start+len(literal), len(code))})
	}
}

// at gives the kind of the i-th lexeme, or ILLEGAL if there is none.
func (r *reading) at(i int) token.Token {
	if i < 0 || i >= len(r.lexemes) {
		return token.ILLEGAL
	}
	return r.lexemes[i].Token
}

func (r *reading) text(first, last int) string {
	return r.code[r.lexemes[first].start:r.lexemes[last].end]
}

// operand finds the start of the operand that ends at lexeme last, such as
// a.b(c)[d]. It gives -1 if none ends there.
func (r *reading) operand(last int) (first int) {
	first = -1
	for i := last; ; i-- {
		switch tok := r.at(i); {
		case tok == token.IDENT:
			if first = i; r.at(i-1) != token.PERIOD {
				return first
			}
			i--
		case openers[tok] != token.ILLEGAL:
			if i = r.opener(i); i < 0 {
				return -1
			}
			first = i
		case tok == token.PERIOD && first == i+1: // a type assertion
		default:
			return first
		}
	}
}

// opener finds the bracket that the i-th lexeme closes, or gives -1.
func (r *reading) opener(i int) int {
	for depth := 0; i >= 0; i-- {
		switch r.at(i) {
		case token.RPAREN, token.RBRACK, token.RBRACE:
			depth++
		case token.LPAREN, token.LBRACK, token.LBRACE:
			if depth--; depth == 0 {
				return i
			}
		}
	}
	return -1
}

// closers gives the brackets that would close all that is open.
func (r *reading) closers() string {
	closing := map[token.Token]string{token.LPAREN: ")", token.LBRACK: "]", token.LBRACE: "}"}
	var b strings.Builder
	for _, i := range slices.Backward(r.open) {
		b.WriteString(closing[r.at(i)])
	}
	return b.String()
}
