package render

import (
	"fmt"
	"strings"

	"github.com/gosos-lab/gosos/internal/session"
	"github.com/gosos-lab/gosos/poly"
)

// How much of a value is shown. fmt.Println prints all of it.
const (
	digits     = 6
	maxTerms   = 60
	maxSide    = 12
	maxItems   = 60
	entryTerms = 12 // in each entry of a list or a matrix
)

// A writer writes one value in any style.
type writer func(poly.Style) string

func style(n poly.Notation) poly.Style {
	return poly.Style{Notation: n, Digits: digits, MaxTerms: maxTerms, MaxSide: maxSide}
}

func (r renderer) mathematics(write writer) []session.Display {
	d := session.Display{Text: write(style(poly.Typed))}
	switch r.medium {
	case session.Terminal:
		d.ANSI = write(style(poly.Unicode))
	case session.Notebook:
		d.LaTeX = inline(write(style(poly.LaTeX)))
	}
	return []session.Display{d}
}

// inline marks LaTeX as mathematics that starts at the left, as other output does.
func inline(latex string) string { return `$\displaystyle ` + latex + "$" }

// brief shortens the polynomials of a value that has many.
func brief(write writer) writer {
	return func(s poly.Style) string {
		s.MaxTerms = entryTerms
		return write(s)
	}
}

func matrixText(m poly.Matrix) writer {
	return func(s poly.Style) string {
		s.MaxTerms = entryTerms
		text := m.Text(s)
		rows, cols := m.Dims()
		switch {
		case max(rows, cols) <= s.MaxSide:
			return text
		case s.Notation == poly.LaTeX:
			return fmt.Sprintf(`%s_{%d \times %d}`, text, rows, cols)
		}
		return fmt.Sprintf("%s\n(%d×%d)", text, rows, cols)
	}
}

func listText[T interface{ Text(poly.Style) string }](items []T) writer {
	return func(s poly.Style) string {
		s.MaxTerms = entryTerms
		var texts []string
		for _, item := range items[:min(len(items), maxItems)] {
			texts = append(texts, item.Text(s))
		}
		open, between, more, end := "[", ", ", "... (%d in all)", "]"
		if s.Notation == poly.LaTeX {
			open, between, more, end = `\left[`, `,\; `, `\ldots (%d \text{ in all})`, `\right]`
		}
		if len(items) > maxItems {
			texts = append(texts, fmt.Sprintf(more, len(items)))
		}
		return open + strings.Join(texts, between) + end
	}
}
