package sos

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/ring"
)

// A notation reads polynomials in the user's basis, in which a monomial is a label:
// it stands for itself, for a multiple of itself, or for Chebyshev polynomials.
type notation struct {
	source *forAll // nil for plain monomials
	frame  frame   // gives the interval of each Chebyshev variable
}

func (l *layout) notation() notation { return notation{l.source, l.frame} }

func (n notation) basis() Basis {
	if n.source == nil {
		return Monomial
	}
	return n.source.settings.basis
}

// dominant reports whether the squares are multiples of m² and (m ± n)².
func (n notation) dominant() bool { return n.source != nil && n.source.settings.cone == DSOS }

// split separates the linear variables of a matrix inequality from the others.
func (n notation) split(m poly.Monomial) (rest, linear poly.Monomial) {
	for _, f := range m.Factors() {
		if slices.Contains(n.source.linear, f.Var) {
			linear = linear.Mul(f.Var.Pow(f.Exp))
		} else {
			rest = rest.Mul(f.Var.Pow(f.Exp))
		}
	}
	return rest, linear
}

// element gives the polynomial that a label stands for.
func (n notation) element(label poly.Monomial) poly.Poly {
	switch n.basis() {
	case Chebyshev:
		rest, linear := n.split(label)
		return n.frame.undo(rest.Poly().FromChebyshev()).Mul(linear.Poly())
	case Scaled:
		if factor := n.source.basisFactor(label); factor != 1 {
			return label.Poly().Scale(poly.FloatCoef(factor))
		}
	}
	return label.Poly()
}

// expand writes p in powers of the user's variables.
func (n notation) expand(p ring.Poly) poly.Poly {
	if n.basis() == Monomial {
		return p.Poly()
	}
	var sum poly.Poly
	for _, t := range p {
		sum = sum.Add(n.element(t.Monomial).Scale(exactly(t.Coef)))
	}
	return sum.MapCoefs(func(c poly.Coef) poly.Coef { return poly.FloatCoef(c.Float()) })
}

// label writes one element of the basis.
func (n notation) label(m poly.Monomial, s poly.Style) string {
	if n.basis() != Chebyshev {
		s.Digits = 4
		return n.element(m).Text(s)
	}
	rest, linear := n.split(m)
	var factors []string
	for _, f := range rest.Factors() {
		argument := n.frame.undo(f.Var.Poly()).Scale(poly.FloatCoef(1))
		factors = append(factors, fmt.Sprintf(choose(s, "T%d(%s)", "T_{%d}(%s)"), f.Exp, argument.Text(poly.Style{Notation: s.Notation, Digits: 4})))
	}
	if linear.Degree() > 0 || len(factors) == 0 {
		factors = append(factors, linear.Poly().Text(s))
	}
	return strings.Join(factors, times(s))
}

// text writes p. Chebyshev polynomials are not expanded, which would cancel badly.
func (n notation) text(p ring.Poly, s poly.Style) string {
	if n.basis() != Chebyshev || len(p) == 0 {
		return n.expand(p).Text(s)
	}
	p = slices.SortedFunc(slices.Values(p), func(a, b ring.Term) int { return b.Monomial.Compare(a.Monomial) })
	var b strings.Builder
	for i, t := range p {
		if i > 0 && i == s.MaxTerms {
			return b.String() + choose(s, " + ...", ` + \cdots`)
		}
		switch {
		case i > 0 && t.Coef < 0:
			b.WriteString(" - ")
		case i > 0:
			b.WriteString(" + ")
		case t.Coef < 0:
			b.WriteString("-")
		}
		b.WriteString(poly.Float(math.Abs(t.Coef)).Text(s))
		if t.Monomial.Degree() > 0 {
			b.WriteString(times(s) + n.label(t.Monomial, s))
		}
	}
	return b.String()
}

// rowText names the basis element of a row.
func (l *layout) rowText(row int) string {
	n := l.notation()
	m, linear := n.split(l.linear.Rows.Monomials[row])
	if n.basis() == Scaled {
		n = notation{}
	}
	text := n.label(m, briefStyle)
	if ys := linear.Factors(); len(ys) > 0 {
		i, j := slices.Index(l.source.linear, ys[0].Var), slices.Index(l.source.linear, ys[len(ys)-1].Var)
		text += fmt.Sprintf(" in entry (%d, %d) of the matrix", min(i, j), max(i, j))
	}
	if !l.translator().shifted {
		return text
	}
	var centre []poly.Relation
	for _, x := range l.frame.vars() {
		centre = append(centre, x.Poly().EQ(poly.Float(l.frame[x].centre)))
	}
	return fmt.Sprintf("%s (in the expansion about %s)", text, listBriefly(centre, 4))
}

// A translator rewrites polynomials between a layout's frame and the user's labels.
type translator struct {
	*layout
	shifted  bool
	expanded map[poly.Monomial]ring.Poly
}

func (l *layout) translator() translator {
	return translator{l, l.frame.shifted() && l.source.settings.basis != Chebyshev, map[poly.Monomial]ring.Poly{}}
}

// factor is how many times the basis element m of the frame goes into the label m,
// when there is no shift.
func (t translator) factor(m poly.Monomial) float64 {
	if t.source.settings.basis == Chebyshev {
		return 1
	}
	return t.frame.stretch(m) * t.source.basisFactor(m)
}

// toLabels writes p in labels, without the coefficients that only cancellation leaves.
func (t translator) toLabels(p ring.Poly) ring.Poly {
	const cancelled = 1e-9
	var out ring.Poly
	if !t.shifted {
		for _, term := range p {
			out = append(out, ring.Term{Coef: term.Coef / t.factor(term.Monomial), Monomial: term.Monomial})
		}
		return out
	}
	sizes := map[poly.Monomial]float64{}
	for _, term := range p {
		if t.expanded[term.Monomial] == nil {
			t.expanded[term.Monomial] = ring.FromPoly(t.frame.undo(term.Monomial.Poly()))
		}
		for _, part := range t.expanded[term.Monomial].Scale(term.Coef) {
			out = append(out, part)
			sizes[part.Monomial] += math.Abs(part.Coef)
		}
	}
	return slices.DeleteFunc(out.Merge(), func(term ring.Term) bool { return math.Abs(term.Coef) <= cancelled*sizes[term.Monomial] })
}

// fromLabel writes a label in the frame.
func (t translator) fromLabel(m poly.Monomial) ring.Poly {
	if !t.shifted {
		return ring.Poly{{Coef: t.factor(m), Monomial: m}}
	}
	p, _ := t.frame.apply(context.Background(), m.Poly()) // the layout did as much for a larger polynomial
	return ring.FromPoly(p)
}
