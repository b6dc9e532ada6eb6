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
	mostListed = 16 // entries of a matrix that is too wide for the page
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
		d.LaTeX = typeset(write)
	}
	return []session.Display{d}
}

// brief shortens the polynomials of a value that has many.
func brief(write writer) writer {
	return func(s poly.Style) string {
		s.MaxTerms = min(s.MaxTerms, entryTerms)
		return write(s)
	}
}

func matrixText(m poly.Matrix) writer {
	return func(s poly.Style) string {
		s.MaxTerms = min(s.MaxTerms, entryTerms)
		text := m.Text(s)
		rows, cols := m.Dims()
		switch {
		case s.Notation == poly.LaTeX && rows*cols <= mostListed && breakLines(text).widest > pageWidth:
			return entryList(m, s)
		case max(rows, cols) <= s.MaxSide:
			return text
		case s.Notation == poly.LaTeX:
			return fmt.Sprintf(`%s_{%d \times %d}`, text, rows, cols)
		}
		return fmt.Sprintf("%s\n(%d×%d)", text, rows, cols)
	}
}

// entryList gives each entry of a matrix its own lines.
func entryList(m poly.Matrix, s poly.Style) string {
	var lines []string
	for i, row := range m {
		for j, p := range row {
			lines = append(lines, fmt.Sprintf(`\text{entry %d, %d:} \quad & %s`, i, j, p.Text(s)))
		}
	}
	return `\begin{aligned} ` + strings.Join(lines, ` \\ `) + ` \end{aligned}`
}

func listText[T interface{ Text(poly.Style) string }](items []T) writer {
	return func(s poly.Style) string {
		s.MaxTerms = min(s.MaxTerms, entryTerms)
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
