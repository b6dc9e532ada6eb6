package sos

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/relax"
	"github.com/gosos-lab/gosos/sos/internal/report"
)

// A Decomposition is the identity
//
//	Polynomial = Σ Squares[i]² + Σ Multipliers[k].Value · Multipliers[k].Factor,
//
// which holds up to Residual. One in rational numbers is shown with a weight before each square,
// and has exact Squares where those weights have rational roots.
//
// In complex variables or operators a square is conj(q)·q, and a multiplier's is conj(q)·Factor·q. With
// traces, the two sides have the same trace. [Decomposition.Sum] multiplies out each of these.
type Decomposition struct {
	Polynomial  poly.Poly
	Squares     []poly.Poly
	Multipliers Multipliers
	// AGE, for a SAGE certificate, has the summands that stand in place of squares.
	AGE *AGESum
	// Residual is the largest coefficient of the difference of the two sides, over
	// the largest of the polynomial, with the variables scaled to about [-1, 1].
	Residual float64

	// written has Squares in the notation, each divided by the root of its weight if there are any.
	written  []poly.Poly
	weights  []poly.Coef
	notation report.Notation
	set      bool
}

func newDecomposition(id *report.Identity, c *relax.Certificate) Decomposition {
	roots := id.Sum(basis.Main).Roots
	return Decomposition{
		Polynomial: id.Polynomial(), Squares: expandAll(id.Notation, roots), Multipliers: newMultipliers(id, c),
		Residual: id.Residual, written: roots, notation: id.Notation, set: true,
	}
}

func newMultipliers(id *report.Identity, c *relax.Certificate) (all Multipliers) {
	for w, g := range c.Weights {
		sum := id.Sum(w)
		matrix := newGram(sum.Matrix)
		m := Multiplier{
			Factor: g.Given, Value: matrix.Polynomial(), Squares: expandAll(id.Notation, sum.Roots), Gram: matrix, written: sum.Roots, notation: id.Notation,
		}
		m.Matrix = g.Matrix
		if g.Matrix != nil || id.Operators() {
			m.term = new(id.Term(w, sum.Roots))
		}
		all = append(all, m)
	}
	for k, lambda := range id.Multipliers() {
		h := c.Equalities[k].Given
		if h.Im().IsZero() {
			lambda = lambda.Re()
		}
		m := Multiplier{Factor: h, Equality: true, Value: id.Expand(lambda), written: []poly.Poly{lambda}, notation: id.Notation}
		if id.Operators() {
			m.Value, m.written = id.Multiple(k), nil
			m.term = new(m.Value)
		}
		all = append(all, m)
	}
	return inOrder(c.Source.Scalars(), all)
}

// inOrder takes the multipliers of the inequalities, their products and the equalities to the
// order of the domain.
func inOrder(domain problem.Domain, all Multipliers) (ordered Multipliers) {
	for _, c := range domain {
		k := slices.IndexFunc(all, func(m Multiplier) bool { return m.Equality == (c.Op == poly.EQ) })
		ordered = append(ordered, all[k])
		all = slices.Delete(all, k, k+1)
	}
	return append(ordered, all...)
}

func expandAll(n report.Notation, written []poly.Poly) []poly.Poly {
	ps := make([]poly.Poly, len(written))
	for i, p := range written {
		ps[i] = n.Expand(p)
	}
	return ps
}

// A Multiplier goes with one polynomial of a domain.
type Multiplier struct {
	// Factor is the g of g ≥ 0, a product of those, or the h of h = 0.
	Factor   poly.Poly
	Equality bool
	// Value is Σ Squares[i]², or bᵀQb for Gram. That of an equality is any
	// polynomial, and has neither. Among operators it is a whole sum of terms u·Factor·v.
	Value   poly.Poly
	Squares []poly.Poly
	Gram    Gram
	// Matrix, for a matrix G of a domain, takes the place of Factor. Each of Squares is then linear in
	// some new variables v0, v1 and so on, and adds vᵀGv for the vector v of their coefficients.
	Matrix poly.Matrix

	term     *poly.Poly  // what it adds to the identity, if that is not Value·Factor
	written  []poly.Poly // Squares, or Value alone for an equality, in notation
	notation report.Notation
}

// Term is what m adds to the identity. In real variables and without a Matrix, that is Value·Factor.
func (m Multiplier) Term() poly.Poly {
	if m.term != nil {
		return *m.term
	}
	return m.Value.Mul(m.Factor).Re()
}

// Multipliers has one entry for each condition of a domain, in the order in which
// they were given, then one for each product that [Products] adds, and then one for each matrix.
type Multipliers []Multiplier

// Sum multiplies out the right side of the identity.
func (d Decomposition) Sum() poly.Poly {
	var sum poly.Poly
	for _, q := range d.Squares {
		sum = sum.Add(q.Abs2())
	}
	if d.AGE != nil {
		sum = sum.Add(poly.Sum(d.AGE.Polynomials...))
	}
	for _, m := range d.Multipliers {
		sum = sum.Add(m.Term())
	}
	if d.notation.Tracial() {
		sum = sum.Trace()
	}
	return sum
}

// mostShown is how many of n squares, or multipliers, are written out.
func mostShown(n int, s poly.Style) int {
	const most = 12
	if s.MaxTerms == 0 {
		return n
	}
	return min(n, most)
}

func squaresText(n report.Notation, squares []poly.Poly, weights []poly.Coef, s poly.Style) []string {
	layout := choose(s, "(%s)^2", `\left(%s\right)^2`)
	if s.Notation == poly.Unicode {
		layout = "(%s)²"
	}
	if n.Star() {
		layout = choose(s, "abs2(%s)", `\left|%s\right|^2`)
	}
	var texts []string
	for i, q := range squares[:mostShown(len(squares), s)] {
		weight := poly.IntCoef(1)
		if size := q.Terms()[0].Coef.Abs(); weights != nil {
			weight = weights[i]
		} else if n.Dominant() && math.Abs(size.Float()-1) > 1e-9 {
			weight, q = size.Mul(size), q.Div(poly.Const(size))
		}
		switch square := fmt.Sprintf(layout, n.Text(q, s)); {
		case weights != nil && q.IsConst():
			texts = append(texts, q.Mul(q).Scale(weight).Text(s))
		case weight.Cmp(poly.IntCoef(1)) == 0:
			texts = append(texts, square)
		default:
			texts = append(texts, poly.Const(weight).Text(s)+problem.Times(s)+square)
		}
	}
	if more := len(squares) - len(texts); more > 0 {
		texts = append(texts, fmt.Sprintf(choose(s, "... (%s)", `\cdots \ (\text{%s})`), problem.Counted(more, "more square")))
	}
	return texts
}

// terms writes the summands of the right side.
func (d Decomposition) terms(s poly.Style) []string {
	texts := append(squaresText(d.notation, d.written, d.weights, s), d.AGE.texts(s)...)
	shown := 0
	for _, m := range d.Multipliers {
		if m.Value.IsZero() {
			continue
		}
		if shown++; shown > mostShown(len(d.Multipliers), s) {
			return append(texts, choose(s, "...", `\cdots`))
		}
		texts = append(texts, m.termText(s))
	}
	if len(texts) == 0 {
		return []string{"0"}
	}
	return texts
}

// termText writes what m adds to an identity.
func (m Multiplier) termText(s poly.Style) string {
	switch {
	case m.Matrix != nil:
		return fmt.Sprintf(choose(s, "<%s, %s>", `\left\langle %s,\ %s \right\rangle`), m.valueText(s), problem.Inline(m.Matrix, s))
	case m.term != nil && m.Equality:
		return fmt.Sprintf(choose(s, "[%s, from %s]", `\left[%s, \text{ from } %s\right]`), m.Value.Text(s), m.Factor.EQ(poly.Poly{}).Text(s))
	case m.term != nil:
		return fmt.Sprintf(choose(s, "[conj(q)*(%s)*q for q = %s]", `\left[q^* \left(%s\right) q \text{ for } q = %s\right]`), m.Factor.Text(s), problem.List(m.written, mostShown(len(m.written), s), s))
	case !m.Factor.Im().IsZero():
		return fmt.Sprintf(choose(s, "re([%s]"+problem.Times(s)+"(%s))", `\operatorname{Re}\left(\left[%s\right] \left(%s\right)\right)`), m.valueText(s), m.Factor.Text(s))
	}
	return fmt.Sprintf(choose(s, "[%s]"+problem.Times(s)+"(%s)", `\left[%s\right] \left(%s\right)`), m.valueText(s), m.Factor.Text(s))
}

// String gives the identity, one square to a line, and its residual.
func (d Decomposition) String() string { return d.Text(plainStyle) }

// LaTeX gives the identity and its residual for mathematics mode.
func (d Decomposition) LaTeX() string { return d.Text(latexStyle) }

// Text writes the identity in a style. If the style limits the terms of a
// polynomial, the squares are limited too.
func (d Decomposition) Text(s poly.Style) string {
	if !d.set && d.AGE == nil && len(d.Squares)+len(d.Multipliers) == 0 && d.Polynomial.IsZero() {
		return choose(s, "no decomposition", `\text{no decomposition}`)
	}
	layout := choose(s, "%s\n  = %s\nresidual %s", `\begin{aligned} & %s \\ &= %s \\ & \quad \text{residual %s} \end{aligned}`)
	right := strings.Join(d.terms(s), choose(s, "\n  + ", ` \\ &\quad + `))
	if d.notation.Tracial() {
		right = choose(s, "the trace of ", `\text{the trace of } `) + right
	}
	return fmt.Sprintf(layout, d.left().Text(s), right, residualText(d.Residual))
}

func (m Multiplier) valueText(s poly.Style) string {
	switch {
	case len(m.written) == 0:
		return m.Value.Text(s)
	case m.Equality:
		return m.notation.Text(m.written[0], s)
	case m.Value.IsConst():
		return m.Value.Text(s)
	}
	return strings.Join(squaresText(m.notation, m.written, nil, s), " + ")
}

func (m Multiplier) line(s poly.Style) string {
	var condition problem.Writable = m.Factor.GE(poly.Poly{})
	if m.Equality {
		condition = m.Factor.EQ(poly.Poly{})
	} else if m.Matrix != nil {
		condition = problem.Claim{Subject: m.Matrix, Property: problem.Semidefinite}
	}
	return condition.Text(s) + choose(s, ":  ", ` &: \quad `) + m.valueText(s)
}

// String gives the condition and its multiplier.
func (m Multiplier) String() string { return m.line(plainStyle) }

// String gives a line for each multiplier.
func (ms Multipliers) String() string { return ms.Text(plainStyle) }

// LaTeX gives a line for each multiplier, for mathematics mode.
func (ms Multipliers) LaTeX() string { return ms.Text(latexStyle) }

// Text writes a line for each multiplier in a style, limited as by [Decomposition.Text].
func (ms Multipliers) Text(s poly.Style) string {
	if len(ms) == 0 {
		return choose(s, "no multipliers", `\text{no multipliers}`)
	}
	var lines []string
	for _, m := range ms[:mostShown(len(ms), s)] {
		lines = append(lines, m.line(s))
	}
	if more := len(ms) - len(lines); more > 0 {
		lines = append(lines, fmt.Sprintf(choose(s, "... (%d more)", `\cdots &\ (%d \text{ more})`), more))
	}
	return fmt.Sprintf(choose(s, "%s", `\begin{aligned} %s \end{aligned}`), strings.Join(lines, choose(s, "\n", ` \\ `)))
}
