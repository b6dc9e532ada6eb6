package repl

import (
	"strings"
	"unicode"

	"github.com/gosos-lab/gosos/internal/session"
	"github.com/gosos-lab/gosos/repl/internal/cell"
)

func wordStart(code string, cursor int) int {
	return len(strings.TrimRightFunc(code[:cursor], func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }))
}

// Complete lists the declared names and helpers that may replace code[start:end].
func (s *Session) Complete(code string, cursor int) (matches []string, start, end int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	start = wordStart(code, cursor)
	names := s.env.Names()
	for _, h := range s.vocabulary.Helpers {
		names = append(names, h.Name)
	}
	for _, name := range names {
		if strings.HasPrefix(name, code[start:cursor]) {
			matches = append(matches, name)
		}
	}
	return matches, start, cursor
}

// Inspect documents the helper whose name ends at the cursor.
func (s *Session) Inspect(code string, cursor int) (doc session.Display, found bool) {
	for _, h := range s.vocabulary.Helpers {
		if h.Name == code[wordStart(code, cursor):cursor] {
			return h.Doc.Display(), true
		}
	}
	return doc, false
}

// Readiness says whether code is a whole cell.
func (s *Session) Readiness(code string) (state session.Readiness, indent string) {
	switch _, err := cell.NewBook().Parse(code); {
	case err == nil:
		return session.Complete, ""
	case strings.Contains(err.Error(), "the end of the cell"):
		return session.Incomplete, "\t"
	}
	return session.Invalid, ""
}
