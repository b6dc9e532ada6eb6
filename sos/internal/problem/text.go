package problem

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/poly"
)

// The styles in which messages quote a polynomial.
var (
	Terse = poly.Style{Digits: 6, MaxTerms: 5, MaxSide: 2}
	Brief = poly.Style{Digits: 6, MaxTerms: 8, MaxSide: 4}
)

// A Writable has a text in each style, as polynomials and relations do.
type Writable interface{ Text(poly.Style) string }

// List writes the first few items, with commas between them.
func List[T Writable](items []T, most int, s poly.Style) string {
	var texts []string
	for _, item := range items[:min(len(items), most)] {
		texts = append(texts, item.Text(s))
	}
	if len(items) > most {
		texts = append(texts, Choose(s, "...", `\ldots`))
	}
	return strings.Join(texts, ", ")
}

// Join joins the texts that are not empty.
func Join(texts []string, separator string) string {
	return strings.Join(slices.DeleteFunc(texts, func(s string) bool { return s == "" }), separator)
}

// Choose gives the text that suits the notation of s.
func Choose(s poly.Style, plain, latex string) string {
	if s.Notation == poly.LaTeX {
		return latex
	}
	return plain
}

// Counted writes "1 block" or "3 blocks".
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Times goes between two factors.
func Times(s poly.Style) string {
	if s.Notation == poly.Unicode {
		return "·"
	}
	return Choose(s, "*", `\, `)
}

// Semidefinite is the property of a matrix inequality.
const Semidefinite = "positive semidefinite"

// A Claim is a statement such as "p is convex".
type Claim struct {
	Subject  Writable
	Property string
}

// Text writes the claim.
func (c Claim) Text(s poly.Style) string {
	subject := c.Subject.Text(s)
	if m, isMatrix := c.Subject.(poly.Matrix); isMatrix {
		subject = Inline(m, s)
	}
	return fmt.Sprintf(Choose(s, "%s is %s", `%s \text{ is %s}`), subject, c.Property)
}

// Inline writes a matrix within a line.
func Inline(m poly.Matrix, s poly.Style) string {
	if s.Notation == poly.LaTeX {
		return m.Text(s)
	}
	rows := make([]string, min(len(m), Brief.MaxSide))
	for i := range rows {
		rows[i] = List(m[i], len(rows), s)
	}
	if len(rows) < len(m) {
		rows = append(rows, "...")
	}
	return "[" + strings.Join(rows, "; ") + "]"
}
