// Package cell parses the text of a cell: imports, declarations and statements
// in any mix. It keeps the text, so that any position can be shown in its line.
package cell

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"strings"
)

// A Cell is a parsed cell.
type Cell struct {
	Text    string
	Imports []*ast.ImportSpec
	Decls   []ast.Decl // constants, types, functions and methods
	Stmts   []ast.Stmt // the rest, with the declarations of variables
	// Draft marks a cell that is being typed, whose type errors are of no interest.
	Draft bool
}

// A Book holds the cells of a session.
type Book struct {
	Files *token.FileSet
	cells map[*token.File]*Cell
}

// NewBook gives an empty book.
func NewBook() *Book {
	return &Book{Files: token.NewFileSet(), cells: map[*token.File]*Cell{}}
}

// The kinds of Error.
const (
	SyntaxError = "syntax error"
	TypeError   = "type error"
	Unsupported = "error"
	Warning     = "warning"
)

// An Error is a fault that is found before a cell runs.
type Error struct {
	Kind    string
	Pos     token.Pos
	Message string
}

func (e *Error) Error() string { return e.Message }

// Errorf gives an Error of some kind.
func Errorf(kind string, pos token.Pos, format string, args ...any) *Error {
	return &Error{Kind: kind, Pos: pos, Message: fmt.Sprintf(format, args...)}
}

// Each part of a cell is parsed as a file in which the other parts are blank and
// the header has this length, so offsets in all of them agree with the text.
const (
	statementHeader = "package p;func _(){"
	fileHeader      = "package p;         "
)

// Parse parses a cell. It gives a Cell even with an error, which is an *Error.
func (b *Book) Parse(text string) (*Cell, error) {
	c := &Cell{Text: strings.TrimPrefix(text, "\ufeff")}
	chunks, first := split(c.Text)
	for _, kind := range []part{imports, declarations, statements} {
		source, present := only(kind, chunks, c.Text)
		if !present {
			continue
		}
		if fault := b.parsePart(c, c, kind, source); fault != nil && (first == nil || fault.offset < first.offset) {
			first = fault
		}
	}
	if first != nil {
		file := b.Files.AddFile("", -1, len(fileHeader)+len(c.Text))
		b.cells[file] = c
		return c, &Error{SyntaxError, file.Pos(len(fileHeader) + first.offset), first.message}
	}
	c.completeProgram()
	return c, nil
}

// Include adds to a cell a fresh copy of a function of an earlier one. It keeps its
// position there.
func (b *Book) Include(c *Cell, f *ast.FuncDecl) {
	home, start := b.Locate(f.Pos())
	_, end := b.Locate(f.End())
	b.parsePart(c, home, declarations, strings.Repeat(" ", start)+home.Text[start:end])
}

// parsePart parses a part of the text of home, and adds it to c.
func (b *Book) parsePart(c, home *Cell, kind part, source string) *fault {
	if kind == statements {
		source = statementHeader + source + "\n}"
	} else {
		source = fileHeader + source
	}
	file, err := parser.ParseFile(b.Files, "", source, parser.SkipObjectResolution)
	if list := (scanner.ErrorList{}); errors.As(err, &list) {
		return syntaxFault(list[0], c.Text)
	}
	b.cells[b.Files.File(file.FileStart)] = home
	switch kind {
	case imports:
		c.Imports = file.Imports
	case declarations:
		c.Decls = append(c.Decls, file.Decls...)
	case statements:
		for _, s := range file.Decls[0].(*ast.FuncDecl).Body.List {
			if _, empty := s.(*ast.EmptyStmt); !empty {
				c.Stmts = append(c.Stmts, s)
			}
		}
	}
	return nil
}

func syntaxFault(err *scanner.Error, text string) *fault {
	f := &fault{offset: max(0, err.Pos.Offset-len(fileHeader)), message: err.Msg}
	if end := len(strings.TrimRight(text, " \t\r\n")); f.offset >= len(text) {
		f.offset = end
		f.message = strings.NewReplacer("found '}'", "found the end of the cell", "found 'EOF'", "found the end of the cell").Replace(f.message)
	}
	if strings.Contains(f.message, "exceeded max nesting depth") {
		f.message = "an expression has more than 100000 operators; parse(text) reads longer polynomials"
	}
	return f
}

// Locate gives the cell in which a position lies, if any, and its byte offset there.
func (b *Book) Locate(pos token.Pos) (c *Cell, offset int) {
	file := b.Files.File(pos)
	if c = b.cells[file]; c == nil {
		return nil, 0
	}
	return c, min(max(0, file.Offset(pos)-len(fileHeader)), len(c.Text))
}

// Quote gives what the user wrote for a node, abridged to suit a message.
func (b *Book) Quote(node ast.Node) string {
	const longest = 60
	c, start := b.Locate(node.Pos())
	if c == nil {
		return ""
	}
	end := min(start+int(node.End()-node.Pos()), len(c.Text))
	text := []rune(strings.Join(strings.Fields(c.Text[start:end]), " "))
	if len(text) > longest {
		return string(text[:longest]) + "…"
	}
	return string(text)
}
