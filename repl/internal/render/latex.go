package render

import (
	"regexp"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/poly"
)

// The room for mathematics in a notebook: the width in digits, and the lines.
const (
	pageWidth = 76
	mostLines = 30
)

// typeset gives the fullest LaTeX of a value that fits the page.
func typeset(write writer) string {
	var p page
	for _, limit := range [][2]int{{maxTerms, maxSide}, {24, maxSide}, {12, maxSide}, {8, 10}, {6, 8}, {4, 6}, {3, 4}, {2, 4}} {
		p = breakLines(write(poly.Style{Notation: poly.LaTeX, Digits: digits, MaxTerms: limit[0], MaxSide: limit[1]}))
		if p.widest <= pageWidth && p.lines <= mostLines {
			break
		}
	}
	return p.inline()
}

var latexToken = regexp.MustCompile(`(?s)\\begin\{\w+\}(\{l\})?|\\end\{\w+\}|\\\\(\[\w+\])?|\\[a-zA-Z]+|\\.|.`)

// A page is LaTeX that has been broken into lines. MathJax does not do that inside
// brackets or alignments, and in some front ends not at all.
type page struct {
	tokens []string
	lines  int
	widest float64
	broken bool // somewhere
	loose  bool // outside any environment
}

func breakLines(latex string) page {
	const indent = 6
	p := page{lines: 1}
	var environments []string
	var width, column, before float64 // now, at the last &, and at the last place to break
	depth, place := 0, 0
	for _, token := range latexToken.FindAllString(latex, -1) {
		switch {
		case token == "{":
			depth++
		case token == "}":
			depth--
		case depth > 0:
		case strings.HasPrefix(token, `\begin`):
			environments, place = append(environments, token), 0
		case strings.HasPrefix(token, `\end`) && len(environments) > 0:
			environments, place = environments[:len(environments)-1], 0
		case strings.HasPrefix(token, `\\`):
			p.lines, p.widest = p.lines+1, max(p.widest, width)
			width, column, place = 0, 0, 0
		case token == "&":
			column, place = width, 0
		case mayBreakBefore(token, p.tokens) && width > column+indent+4 && !slices.Contains(environments, `\begin{bmatrix}`):
			place, before = len(p.tokens), width
		}
		p.tokens = append(p.tokens, token)
		if width += widthOf(token, depth); width > pageWidth && place > 0 {
			p.breakAt(place, environments)
			width, place = column+indent+width-before, 0
		}
	}
	p.widest = max(p.widest, width)
	return p
}

func mayBreakBefore(token string, earlier []string) bool {
	switch token {
	case "+", "-", "=", `\geq`, `\leq`, `\;`, `\quad`:
		return len(earlier) > 0 && (earlier[len(earlier)-1] == " " || earlier[len(earlier)-1] == ",")
	}
	return false
}

func (p *page) breakAt(place int, environments []string) {
	separator := `\\ &\qquad\quad `
	if len(environments) == 0 {
		p.loose = true
	} else if environments[len(environments)-1] != `\begin{aligned}` {
		separator = `\\ \qquad\quad `
	}
	p.tokens[place] = separator + p.tokens[place]
	p.lines, p.broken = p.lines+1, true
}

// widthOf estimates the width of a token in digits. What is in braces is mostly
// a script or half of a fraction.
func widthOf(token string, depth int) float64 {
	switch token {
	case " ", "\n", "{", "}", "^", "_", `\left`, `\right`, `\text`, `\textbf`, `\mathit`, `\frac`:
		return 0
	case "+", "-", "=", "&", `\geq`, `\leq`, `\quad`, `\cdots`:
		return 2.4
	case `\qquad`:
		return 4
	}
	if depth > 0 {
		return 0.8
	}
	return 1
}

// inline marks the page as mathematics that starts at the left, as other output does.
func (p page) inline() string {
	var b strings.Builder
	for _, token := range p.tokens {
		// Brackets that grow must close on the line where they open.
		if p.broken && token == `\left` {
			token = `\bigl`
		} else if p.broken && token == `\right` {
			token = `\bigr`
		}
		b.WriteString(token)
	}
	if p.loose {
		return `$\displaystyle \begin{aligned} & ` + b.String() + ` \end{aligned}$`
	}
	return `$\displaystyle ` + b.String() + "$"
}
