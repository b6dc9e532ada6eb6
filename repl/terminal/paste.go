package terminal

import (
	"bufio"
	"io"
	"strings"
)

// liner edits one line of printable characters, and takes every tab and line
// break for a key. Those that are text pass through it as these marks.
const (
	tabMark     = "\u2007\u2007\u2007\u2007" // figure spaces, which look like an indent
	newlineMark = "⏎"                        // inside a cell recalled from the history
	breakMark   = "\u2008"                   // a blank, before the Enter of a pasted line break
	foldMark    = "\u2009"                   // a blank, before an Enter that only folds a pasted line
)

// foldLength is the number of characters after which a pasted line is folded.
// liner redraws the whole line as it grows, which would take quadratic time.
const foldLength = 1000

// The terminal brackets each paste between these, once it is asked to.
const (
	bracketPastes     = "\x1b[?2004h"
	stopBracketPastes = "\x1b[?2004l"
	pasteStart        = "\x1b[200~"
	pasteEnd          = "\x1b[201~"
)

func disguise(text string) string {
	return strings.NewReplacer("\t", tabMark, "\n", newlineMark).Replace(text)
}

// reveal undoes disguise. What editing has left of a tab becomes spaces.
func reveal(line string) string {
	return strings.NewReplacer(tabMark, "\t", "\u2007", " ", newlineMark, "\n").Replace(line)
}

// revealLine returns the text of an entered line, and whether a paste entered it.
// If so, rest is what lay after the cursor, and belongs after the paste.
func revealLine(line string) (text, rest string, pasting bool) {
	if before, rest, ok := strings.Cut(line, breakMark); ok {
		return reveal(before) + "\n", rest, true
	}
	before, rest, pasting := strings.Cut(line, foldMark)
	return reveal(before), rest, pasting
}

// A pasteFilter copies keys, and marks the tabs and line breaks that were pasted.
type pasteFilter struct {
	in      *bufio.Reader
	out     *bufio.Writer
	pasting bool
	length  int // of the pasted line so far
	last    rune
}

// markPastes filters keys until either end closes.
func markPastes(dst io.Writer, src io.Reader) {
	f := &pasteFilter{in: bufio.NewReader(src), out: bufio.NewWriter(dst)}
	defer f.out.Flush()
	for {
		r, _, err := f.in.ReadRune()
		if err != nil {
			return
		}
		if strings.ContainsRune(tabMark+breakMark+foldMark, r) {
			r = ' ' // a blank from typeset text must not pass for a mark
		}
		if f.pasting {
			f.pasted(r)
		} else {
			f.typed(r)
		}
		f.last = r
		if f.in.Buffered() == 0 && f.out.Flush() != nil {
			return
		}
	}
}

func (f *pasteFilter) typed(r rune) {
	next, _ := f.in.Peek(min(f.in.Buffered(), len(pasteStart)-1))
	switch {
	case r == '\x1b' && string(next) == pasteStart[1:]:
		f.in.Discard(len(next))
		f.pasting, f.length = true, 0
	case r == '\t' && len(next) > 0 && !strings.Contains("\t\r\n(", string(next[:1])):
		// The terminal does not bracket, but nobody types this fast, and this
		// is not what follows a completed name.
		f.out.WriteString(tabMark)
	default:
		f.out.WriteRune(r)
	}
}

func (f *pasteFilter) pasted(r rune) {
	switch {
	case r == '\x1b':
		if next, _ := f.in.Peek(len(pasteEnd) - 1); string(next) == pasteEnd[1:] {
			f.in.Discard(len(next))
			f.pasting = false
		}
	case r == '\r' || r == '\n' && f.last != '\r':
		f.out.WriteString(breakMark + "\r")
		f.length = 0
	case r == '\t':
		f.out.WriteString(tabMark)
	case r >= ' ' && r != '\x7f': // other control characters would edit the line
		if f.length++; f.length > foldLength {
			f.out.WriteString(foldMark + "\r")
			f.length = 1
		}
		f.out.WriteRune(r)
	}
}
