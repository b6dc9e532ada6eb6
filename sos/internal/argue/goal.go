package argue

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/gosos-lab/gosos/poly"
)

// A goal is that p ≥ 0, or p > 0, follows from some facts. All are polynomials in lifted variables.
type goal struct {
	p      poly.Poly
	strict bool
	facts  []fact
	// stated marks a plain claim as it was given, whose own attempts its hierarchy makes.
	stated bool
	// chosen remembers the coordinates of a goal while it goes through the table.
	chosen func() *coordinates
}

func (g goal) coordinates() *coordinates {
	if g.chosen == nil {
		return chooseCoordinates(g)
	}
	return g.chosen()
}

// expandable reports whether even a dense polynomial of a degree, in the variables of the goal, is
// short enough to work with.
func (g goal) expandable(degree int) bool { return g.denseTerms(degree) <= 5000 }

func (g goal) denseTerms(degree int) float64 {
	ps := []poly.Poly{g.p}
	for _, f := range g.facts {
		ps = append(ps, f.p)
	}
	n := len(poly.Vars(ps...))
	if n > 0 && len(gather(g.p, poly.Monomial.Degree)) == 1 {
		n--
	}
	return combin.GeneralizedBinomial(float64(n+degree), float64(degree))
}

// A fact compares p with 0.
type fact struct {
	p  poly.Poly
	op poly.Op // GE, GT, EQ or NE
	// redundant marks one that adds little to the others. It gets no multiplier.
	redundant bool
}

func (f fact) inequality() bool { return f.op == poly.GE || f.op == poly.GT }

func comparison(strict bool) poly.Op {
	if strict {
		return poly.GT
	}
	return poly.GE
}

// show gives another goal with the same facts.
func (g goal) show(p poly.Poly, strict bool) goal { return goal{p: p, strict: strict, facts: g.facts} }

// given gives the goal with more facts.
func (g goal) given(facts ...fact) goal {
	return goal{p: g.p, strict: g.strict, facts: append(slices.Clip(g.facts), facts...)}
}

func (g goal) negation() fact { return fact{p: g.p.Neg(), op: comparison(!g.strict)} }

func (g goal) String() string {
	var b strings.Builder
	fmt.Fprint(&b, g.p, g.strict)
	for _, f := range g.facts {
		fmt.Fprint(&b, ";", f.p, f.op, f.redundant)
	}
	return b.String()
}

// pruned leaves out the facts that are true of a constant.
func (g goal) pruned() goal {
	g.facts = slices.DeleteFunc(slices.Clone(g.facts), func(f fact) bool {
		holds, _ := poly.Condition{Left: f.p, Op: f.op}.Holds()
		return holds
	})
	return g
}

// nonzero reports whether a fact says that p is not zero.
func nonzero(p poly.Poly, facts []fact) bool {
	return p.IsConst() && !p.IsZero() || slices.ContainsFunc(facts, func(f fact) bool {
		if f.op != poly.GT && f.op != poly.NE {
			return false
		}
		_, multiple := ratio(p, f.p)
		return multiple
	})
}

// positive reports whether the verifier will see that a sum is positive.
func positive(terms []term, facts []fact) bool {
	return slices.ContainsFunc(terms, func(t term) bool {
		factors := []poly.Poly{t.square}
		if t.square.Len() == 1 {
			factors = poly.AsPolys(poly.Vars(t.square))
		}
		return !slices.ContainsFunc(append(factors, t.times...), func(p poly.Poly) bool { return !nonzero(p, facts) })
	})
}
