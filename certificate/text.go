package certificate

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/poly"
)

// A notation has the marks that join polynomials into an identity.
type notation struct {
	open, close, times, gap, and string
	begin, first, next, end      string
}

var notations = map[poly.Notation]notation{
	poly.Typed:   {"(", ")", "*", "... (%d more terms)", " and ", "", "\n  = ", "\n  + ", ""},
	poly.Unicode: {"(", ")", "·", "… (%d more terms)", " and ", "", "\n  = ", "\n  + ", ""},
	poly.LaTeX: {`\left(`, `\right)`, " ", `\cdots \quad (%d \text{ more terms})`, `,\; `,
		"\\begin{aligned}\n& ", " \\\\\n&\\quad = ", " \\\\\n&\\qquad + ", "\n\\end{aligned}"},
}

// Claim writes what the certificate proves.
func (c *Certificate) Claim(s poly.Style) string {
	if c.Argument != nil {
		return c.Argument.Statement.Text(s)
	}
	var zero poly.Poly
	var conditions []string
	for _, g := range c.Inequalities {
		conditions = append(conditions, g.GE(zero).Text(s))
	}
	for _, h := range c.Equalities {
		conditions = append(conditions, h.EQ(zero).Text(s))
	}
	set := strings.Join(conditions, notations[s.Notation].and)
	switch {
	case len(conditions) == 0:
		return c.Polynomial.GE(zero).Text(s) + words(s, " everywhere")
	case c.Polynomial.IsConst() && c.Polynomial.Coef(poly.Monomial{}).Sign() < 0:
		return words(s, "no real point has ") + set
	}
	return c.Polynomial.GE(zero).Text(s) + words(s, " wherever ") + set
}

// Identity writes the proof. If s.MaxTerms is set, it limits the number of
// squares as well as the length of each.
func (c *Certificate) Identity(s poly.Style) string {
	if c.Argument != nil {
		return c.Argument.text(s)
	}
	n := notations[s.Notation]
	left := c.Polynomial.Text(s)
	if d := strings.Join(n.terms(s, c.Denominator, c.Inequalities), " + "); d != "1" {
		if sum, plain := termwise(c.Denominator, c.Inequalities); plain && len(c.Inequalities) > 0 {
			d = n.factor(s, sum)
		} else if len(c.Denominator) != 1 {
			d = n.open + d + n.close
		}
		left = d + n.times + n.open + left + n.close
	}
	right := n.terms(s, c.Terms, c.Inequalities)
	for k, m := range c.Multipliers[:min(len(c.Multipliers), len(c.Equalities))] {
		if !m.IsZero() {
			right = append(right, n.factor(s, m)+n.times+n.factor(s, c.Equalities[k]))
		}
	}
	if len(right) == 0 {
		right = []string{"0"}
	}
	return n.begin + left + n.first + strings.Join(n.lines(right), n.next) + n.end
}

// termwise adds up terms, if each is only a monomial.
func termwise(terms []Term, inequalities []poly.Poly) (sum poly.Poly, ok bool) {
	for _, t := range terms {
		if t.Weight == nil || t.Square.Len() > 1 || slices.ContainsFunc(t.Times, func(k int) bool { return k < 0 || k >= len(inequalities) || inequalities[k].Len() > 1 }) {
			return sum, false
		}
	}
	return (&multiplier{ctx: context.Background()}).sum(terms, inequalities), true
}

// lines puts short terms together, so that a small identity takes one line.
func (n notation) lines(terms []string) []string {
	width := 70
	if n.begin != "" { // LaTeX is longer than what it sets
		width = 150
	}
	lines := terms[:1:1]
	for _, t := range terms[1:] {
		if last := &lines[len(lines)-1]; len(*last)+len(t) < width {
			*last += " + " + t
		} else {
			lines = append(lines, t)
		}
	}
	return lines
}

func (n notation) terms(s poly.Style, terms []Term, inequalities []poly.Poly) []string {
	terms = slices.DeleteFunc(slices.Clone(terms), func(t Term) bool { // such as a multiple of sqrt(2)² - 2
		return slices.ContainsFunc(t.Times, func(k int) bool { return 0 <= k && k < len(inequalities) && inequalities[k].IsZero() })
	})
	var texts []string
	for i, t := range terms {
		if s.MaxTerms > 0 && i == s.MaxTerms {
			return append(texts, fmt.Sprintf(n.gap, len(terms)-i))
		}
		texts = append(texts, n.term(s, t, inequalities))
	}
	return texts
}

func (n notation) term(s poly.Style, t Term, inequalities []poly.Poly) string {
	var lead poly.Poly
	if t.Weight != nil {
		lead = poly.Const(poly.RatCoef(t.Weight))
	}
	var factors []string
	if t.Square.Len() > 1 {
		factors = append(factors, n.factor(s, t.Square)+exponent(s, 2))
	} else {
		lead = lead.Mul(t.Square.Pow(2))
	}
	for times := t.Times; len(times) > 0; {
		k, power := times[0], 0
		for ; len(times) > 0 && times[0] == k; times = times[1:] {
			power++
		}
		if 0 <= k && k < len(inequalities) && isPositivePower(inequalities[k]) {
			lead = lead.Mul(inequalities[k].Pow(power))
		} else if 0 <= k && k < len(inequalities) {
			factors = append(factors, n.factor(s, inequalities[k])+exponent(s, power))
		}
	}
	if len(factors) == 0 || !lead.Equal(poly.Int(1)) {
		factors = slices.Insert(factors, 0, lead.Text(s))
	}
	return strings.Join(factors, n.times)
}

// isPositivePower reports whether p is c·xⁿ with c > 0. Such an inequality is multiplied into the
// monomial of its term. One like xy ≥ 0 stays a factor, or the reader could not see why x³y ≥ 0.
func isPositivePower(p poly.Poly) bool {
	return p.Len() == 1 && p.Terms()[0].Coef.Sign() > 0 && len(poly.Vars(p)) <= 1
}

// exponent writes what follows the base of a power.
func exponent(s poly.Style, n int) string {
	return strings.TrimPrefix(poly.Indeterminate("x").Pow(n).Text(s), "x")
}

// factor puts brackets round anything but a lone variable.
func (n notation) factor(s poly.Style, p poly.Poly) string {
	if v, err := p.Var(); err == nil && !v.IsDefined() {
		return p.Text(s)
	}
	return n.open + p.Text(s) + n.close
}

// LaTeX gives the whole identity for a paper, in mathematics mode with amsmath.
func (c *Certificate) LaTeX() string { return c.Identity(poly.Style{Notation: poly.LaTeX}) }

// String gives the claim and the identity, abridged if they are long.
func (c *Certificate) String() string {
	s := poly.Style{MaxTerms: 12}
	return c.Claim(s) + ", because\n" + c.Identity(s)
}
