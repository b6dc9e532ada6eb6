package report

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/relax"
)

// Unmatched says why no certificate has the coefficient of a row.
func Unmatched(c *relax.Certificate, row int) string {
	f, n, m := c.Source, Notation{c}, c.Map.Rows.Monomials[row]
	linear, rest := algebra.Split(m, f.IsLinear)
	if n.basis() == problem.Scaled {
		n = Notation{}
	}
	term := n.Label(rest, problem.Brief)
	if ys := linear.Factors(); len(ys) > 0 {
		i, j := slices.Index(f.Linear, ys[0].Var), slices.Index(f.Linear, ys[len(ys)-1].Var)
		term += fmt.Sprintf(" in entry (%d, %d) of the matrix", min(i, j), max(i, j))
	}
	if newTranslator(c).shifted {
		var centre []poly.Relation
		for _, x := range c.Change.Vars() {
			centre = append(centre, x.Poly().EQ(poly.Float(c.Change[x].Centre.Float())))
		}
		term += fmt.Sprintf(" (in the expansion about %s)", problem.List(centre, 4, problem.Brief))
	}
	reason := "no certificate of this degree has a term in " + term
	if f.Identity {
		reason = fmt.Sprintf("the two sides of %s differ in the coefficient of %s", f.Statement.Text(problem.Terse), term)
	} else if c.Map.Reaches(row) || c.Algebra.Star && algebra.Element(m)[0].Conj().Monomial == m {
		reason = fmt.Sprintf("the coefficient of %s has the wrong sign for any certificate of this degree", term)
	}
	if f.Rounded && math.Abs(c.Target.Coef(m).Float())/c.Change.Stretch(m) <= problem.RoundingError*algebra.Norm(f.P) {
		reason += "; that coefficient may be only rounding, which exact numbers would avoid"
	}
	return reason
}

// NewtonObstruction names a term of p that no two monomials of its Newton basis
// multiply to, or a negative term that is only the square of one. It is empty if it finds neither.
func NewtonObstruction(ctx context.Context, p poly.Poly) string {
	monomials, err := basis.Newton(ctx, p)
	if err != nil {
		return ""
	}
	squares, products := map[poly.Monomial]bool{}, map[poly.Monomial]bool{}
	var allowed []poly.Poly
	for i, m := range monomials {
		squares[m.Mul(m)], allowed = true, append(allowed, m.Poly())
		for _, n := range monomials[:i] {
			products[m.Mul(n)] = true
		}
	}
	premise := "its Newton polytope allows no monomial in the squares"
	if len(allowed) > 0 {
		premise = strings.Replace(premise, "no monomial", "only "+problem.List(allowed, 10, problem.Brief), 1)
	}
	for _, t := range p.Terms() {
		switch {
		case products[t.Monomial]:
		case !squares[t.Monomial]:
			return fmt.Sprintf("%s, so nothing can give the term in %v", premise, t.Monomial)
		case t.Coef.Sign() < 0:
			return fmt.Sprintf("%s. Then %v arises only as the square of one monomial, so its coefficient cannot be %v", premise, t.Monomial, t.Coef)
		}
	}
	return ""
}
