// Package scan holds what the readers of model files share: lines cut into
// fields, numbers, errors that know their line, and sparse rows built from
// entries in any order.
package scan

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"
)

// An Error is a fault at one line of a file.
type Error struct {
	Line int
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

// At places err at a line, unless it is nil or already has one.
func At(line int, err error) error {
	if _, placed := errors.AsType[*Error](err); placed || err == nil {
		return err
	}
	return &Error{max(line, 1), err}
}

// CutShort is the error for a file that ends where more was due.
func CutShort(due string) error {
	return fmt.Errorf("the file ends before %s: it may be truncated", due)
}

// ReadAll gives all the text of r. An error is placed at the line reached.
func ReadAll(r io.Reader) (string, error) {
	var text strings.Builder
	if _, err := io.Copy(&text, r); err != nil {
		return "", At(1+strings.Count(text.String(), "\n"), err)
	}
	return text.String(), nil
}

// NoBreakSpace is what text copied from a web page has in place of spaces.
const NoBreakSpace = "\u00a0"

// Lines reads the lines of a file that are not blank, without allocating.
type Lines struct {
	Number int      // of the current line, from 1
	Fields [][]byte // of the current line; valid until the next is read
	// Unterminated reports that the input ended in the middle of a line of data.
	Unterminated bool

	in    *bufio.Reader
	long  []byte // holds a line that does not fit the reader's buffer
	class [256]byteClass
	err   error
}

type byteClass uint8

const (
	ordinary byteClass = iota
	separator
	comment
)

// NewLines reads r. Fields end at white space and at the given separators, and
// any of the bytes in comments hides the rest of its line.
func NewLines(r io.Reader, separators, comments string) *Lines {
	l := &Lines{in: bufio.NewReaderSize(r, 1<<15)}
	for _, b := range []byte(" \t\n\v\f\x1a" + NoBreakSpace + separators) {
		l.class[b] = separator
	}
	for _, b := range []byte(comments) {
		l.class[b] = comment
	}
	return l
}

// Next moves to the next line that has a field. It reports false at the end of
// the input, or if reading fails.
func (l *Lines) Next() bool {
	for l.err == nil {
		var line []byte
		if line, l.err = l.read(); len(line) == 0 {
			break
		}
		l.Number++
		if l.split(line); len(l.Fields) > 0 {
			l.Unterminated = l.err != nil
			return true
		}
	}
	l.Fields = nil
	return false
}

// Finish gives the outcome of a parse that ended with err: a failure to read,
// which explains any other, or else err at the current line.
func (l *Lines) Finish(err error) error {
	if l.err != nil && l.err != io.EOF {
		err = l.err
	}
	return At(l.Number, err)
}

func (l *Lines) read() ([]byte, error) {
	line, err := l.in.ReadSlice('\n')
	if err != bufio.ErrBufferFull {
		return line, err
	}
	l.long = append(l.long[:0], line...)
	for err == bufio.ErrBufferFull {
		line, err = l.in.ReadSlice('\n')
		l.long = append(l.long, line...)
	}
	return l.long, err
}

func (l *Lines) split(line []byte) {
	l.Fields = l.Fields[:0]
	for i := 0; i < len(line) && l.class[line[i]] != comment; {
		start := i
		for i < len(line) && l.class[line[i]] == ordinary {
			i++
		}
		if i > start {
			l.Fields = append(l.Fields, line[start:i])
		} else {
			i++
		}
	}
}

// Quote gives a field as it should appear in a message.
func Quote[T string | []byte](field T) string {
	const longest = 40
	if len(field) > longest {
		return fmt.Sprintf("%q...", string(field[:longest]))
	}
	return fmt.Sprintf("%q", string(field))
}
