package exact

import (
	"fmt"
	"slices"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
	"github.com/gosos-lab/gosos/sos/internal/falsify"
)

// An Attempt is one form of certificate. Its denominator is (Σx²)^Power, with 1
// added to the sum if Positive is set, and one variable left out if Without is.
type Attempt struct {
	Order, Power       int
	Positive, Products bool
	Without            poly.Var
}

// Covers reports whether a is at least as large as b.
func (a Attempt) Covers(b Attempt) bool {
	return a.Order >= b.Order && a.Power >= b.Power && (a.Products || !b.Products) && (a.Positive || !b.Positive) && a.Without == b.Without
}

// describe names the form.
func (a Attempt) describe(c falsify.Claim) string {
	switch {
	case a.Power > 0 && a.Positive:
		return fmt.Sprintf("the denominator (1 + Σx²)^%d", a.Power)
	case a.Power > 0:
		return fmt.Sprintf("the denominator (Σx²)^%d", a.Power)
	case !constrained(c):
		return "a sum of squares"
	case a.Products:
		return fmt.Sprintf("order %d with products", a.Order)
	}
	return fmt.Sprintf("order %d", a.Order)
}

// Attempts lists the forms to try, smallest first.
func (pr *Prover) Attempts(c falsify.Claim) []Attempt {
	const extraOrders = 3 // above the least, on a domain
	const mostPower = 3   // of the sum of squared variables, in a denominator
	lowest := max(1, c.ForAll().LeastOrder())
	least, most := lowest, lowest
	if constrained(c) {
		most += extraOrders
	}
	if pr.Order > 0 {
		least, most = pr.Order, pr.Order
	}
	var list []Attempt
	for order := least; order <= most; order++ {
		list = append(list, Attempt{Order: order, Products: pr.Products})
		if !pr.Products && len(c.Inequalities) > 1 {
			list = append(list, Attempt{Order: order, Products: true})
		}
	}
	degree := c.P.Degree()
	homogeneous := !slices.ContainsFunc(algebra.Support(c.P), func(m poly.Monomial) bool { return m.Degree() != degree })
	for power := 1; power <= mostPower && !c.P.IsConst(); power++ {
		a := Attempt{Order: max(lowest, (degree+1)/2+power), Power: power, Products: pr.Products}
		if pr.Order > 0 && a.Order > pr.Order {
			break
		}
		if !constrained(c) {
			list = append(list, a)
		}
		if a.Positive = true; constrained(c) || !homogeneous {
			list = append(list, a)
		}
	}
	return list
}

// denominator gives an attempt's denominator, with the coordinates in place of the variables, and
// the same as a sum of squares.
func denominator(vars, coordinates []poly.Poly, a Attempt) (poly.Poly, []certificate.Term) {
	sum := poly.Dot(vars, vars)
	if a.Without != (poly.Var{}) {
		sum = sum.Sub(a.Without.Pow(2).Poly())
	}
	if a.Positive {
		sum = sum.Add(poly.Int(1))
	}
	d := sum.Pow(a.Power)
	var squares []certificate.Term
	for _, t := range d.Terms() {
		halves := t.Monomial.Factors()
		for i := range halves {
			halves[i].Exp /= 2
		}
		squares = append(squares, certificate.Term{Weight: t.Coef.Rat(), Square: poly.NewMonomial(halves...).Poly().Subs(vars, coordinates)})
	}
	return d.Subs(vars, coordinates), squares
}

func constrained(c falsify.Claim) bool { return len(c.Inequalities)+len(c.Equalities) > 0 }
