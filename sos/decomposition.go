package sos

import (
	"fmt"
	"strings"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/ring"
)

// A Decomposition is the identity
//
//	Polynomial = Σ Squares[i]² + Σ Multipliers[k].Value · Multipliers[k].Factor,
//
// which holds up to Residual.
type Decomposition struct {
	Polynomial  poly.Poly
	Squares     []poly.Poly
	Multipliers Multipliers
	// Residual is the largest coefficient of the difference of the two sides, over
	// the largest of the polynomial, with the variables scaled to about [-1, 1].
	Residual float64

	written  []ring.Poly // Squares, in notation
	notation notation
}

// A Multiplier goes with one polynomial of a domain.
type Multiplier struct {
	// Factor is the g of g ≥ 0, a product of those, or the h of h = 0.
	Factor   poly.Poly
	Equality bool
	// Value is Σ Squares[i]², or bᵀQb for Gram. That of an equality is any
	// polynomial, and has neither.
	Value   poly.Poly
	Squares []poly.Poly
	Gram    Gram

	written  []ring.Poly // Squares, or Value alone for an equality, in notation
	notation notation
}

// Multipliers has one entry for each condition of a domain, in the order in which
// they were given, and then one for each product that [Products] adds.
type Multipliers []Multiplier

// Sum multiplies out the right side of the identity.
func (d Decomposition) Sum() poly.Poly {
	var sum poly.Poly
	for _, q := range d.Squares {
		sum = sum.Add(q.Mul(q))
	}
	for _, m := range d.Multipliers {
		sum = sum.Add(m.Value.Mul(m.Factor))
	}
	return sum
}

// mostSquares is how many squares, or multipliers, are written out.
const mostSquares = 12

func squaresText(n notation, squares []ring.Poly, s poly.Style) []string {
	var texts []string
	for _, q := range squares[:min(len(squares), mostSquares)] {
		texts = append(texts, fmt.Sprintf(choose(s, "(%s)^2", `\left(%s\right)^2`), n.text(q, s)))
	}
	if more := len(squares) - mostSquares; more > 0 {
		texts = append(texts, fmt.Sprintf(choose(s, "... (%d more squares)", `\cdots \ (%d \text{ more squares})`), more))
	}
	return texts
}

// terms writes the summands of the right side.
func (d Decomposition) terms(s poly.Style) []string {
	texts := squaresText(d.notation, d.written, s)
	shown := 0
	for _, m := range d.Multipliers {
		if m.Value.IsZero() {
			continue
		}
		if shown++; shown > mostSquares {
			return append(texts, choose(s, "...", `\cdots`))
		}
		texts = append(texts, fmt.Sprintf(choose(s, "[%s] * (%s)", `\left[%s\right] \left(%s\right)`), m.valueText(s), m.Factor.Text(s)))
	}
	if len(texts) == 0 {
		return []string{"0"}
	}
	return texts
}

// String gives the identity, one square to a line, and its residual.
func (d Decomposition) String() string {
	return fmt.Sprintf("%s\n  = %s\nresidual %s", d.Polynomial.Text(plainStyle), strings.Join(d.terms(plainStyle), "\n  + "), residualText(d.Residual))
}

// LaTeX gives the identity and its residual for mathematics mode.
func (d Decomposition) LaTeX() string {
	return fmt.Sprintf(`\begin{aligned} & %s \\ &= %s \\ & \quad \text{residual %s} \end{aligned}`,
		d.Polynomial.Text(latexStyle), strings.Join(d.terms(latexStyle), ` \\ &\quad + `), residualText(d.Residual))
}

// residualText does not spell out what is only rounding.
func residualText(r float64) string {
	if r < 1e-12 {
		return "below 1e-12"
	}
	return fmt.Sprintf("%.1e", r)
}

func (m Multiplier) valueText(s poly.Style) string {
	switch {
	case len(m.written) == 0:
		return m.Value.Text(s)
	case m.Equality:
		return m.notation.text(m.written[0], s)
	case m.Value.IsConst():
		return m.Value.Text(s)
	}
	return strings.Join(squaresText(m.notation, m.written, s), " + ")
}

// Text writes the condition and its multiplier in a style.
func (m Multiplier) Text(s poly.Style) string {
	condition := m.Factor.GE(poly.Poly{})
	if m.Equality {
		condition = m.Factor.EQ(poly.Poly{})
	}
	return condition.Text(s) + choose(s, ":  ", ` &: \quad `) + m.valueText(s)
}

// String gives the condition and its multiplier.
func (m Multiplier) String() string { return m.Text(plainStyle) }

// String gives a line for each multiplier.
func (ms Multipliers) String() string {
	if len(ms) == 0 {
		return "no multipliers"
	}
	return strings.Join(ms.lines(plainStyle), "\n")
}

// LaTeX gives a line for each multiplier, for mathematics mode.
func (ms Multipliers) LaTeX() string {
	if len(ms) == 0 {
		return `\text{no multipliers}`
	}
	return `\begin{aligned} ` + strings.Join(ms.lines(latexStyle), ` \\ `) + ` \end{aligned}`
}

func (ms Multipliers) lines(s poly.Style) []string {
	var lines []string
	for _, m := range ms[:min(len(ms), 2*mostSquares)] {
		lines = append(lines, m.Text(s))
	}
	if more := len(ms) - len(lines); more > 0 {
		lines = append(lines, fmt.Sprintf(choose(s, "... (%d more)", `\cdots &\ (%d \text{ more})`), more))
	}
	return lines
}
