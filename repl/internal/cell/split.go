package cell

import (
	"bytes"
	"fmt"
	"go/scanner"
	"go/token"
)

// MaxNesting is the limit on brackets within brackets.
const MaxNesting = 1000

// A part is a kind of top-level text.
type part int

const (
	statements part = iota
	imports
	declarations
	packageClause
)

// A chunk is one top-level item. It reaches to the start of the next.
type chunk struct {
	part  part
	start int
}

// A fault is a syntax error at a byte offset.
type fault struct {
	offset  int
	message string
}

// split finds the top-level items of a cell.
func split(text string) ([]chunk, *fault) {
	file := token.NewFileSet().AddFile("", -1, len(text))
	var s scanner.Scanner
	s.Init(file, []byte(text), nil, 0)
	var chunks []chunk
	var head []token.Token // the tokens of the current item, outside brackets
	depth := 0
	for {
		pos, tok, _ := s.Scan()
		if tok == token.EOF {
			return chunks, nil
		}
		if depth == 0 {
			if len(head) == 0 {
				chunks = append(chunks, chunk{start: file.Offset(pos)})
			}
			head = append(head, tok)
			chunks[len(chunks)-1].part = classify(head)
		}
		switch tok {
		case token.LPAREN, token.LBRACK, token.LBRACE:
			if depth++; depth > MaxNesting {
				return nil, &fault{file.Offset(pos), fmt.Sprintf("brackets are nested more than %d deep", MaxNesting)}
			}
		case token.RPAREN, token.RBRACK, token.RBRACE:
			if depth--; depth < 0 {
				return nil, &fault{file.Offset(pos), fmt.Sprintf("this '%s' closes nothing", tok)}
			}
		case token.SEMICOLON:
			if depth == 0 {
				head = head[:0]
			}
		}
	}
}

func classify(head []token.Token) part {
	switch head[0] {
	case token.PACKAGE:
		return packageClause
	case token.IMPORT:
		return imports
	case token.CONST, token.TYPE:
		return declarations
	case token.FUNC:
		function := len(head) > 1 && head[1] == token.IDENT
		method := len(head) > 3 && head[2] == token.IDENT && head[3] == token.LPAREN
		if function || method {
			return declarations
		}
	}
	return statements
}

// only gives the text with all other parts blank, and whether anything is left.
func only(kind part, chunks []chunk, text string) (source string, present bool) {
	masked := bytes.Repeat([]byte{' '}, len(text))
	for i, c := range chunks {
		end := len(text)
		if i+1 < len(chunks) {
			end = chunks[i+1].start
		}
		if c.part == kind {
			copy(masked[c.start:], text[c.start:end])
			present = true
		}
	}
	return string(masked), present
}
