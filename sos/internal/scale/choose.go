package scale

import (
	"context"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
	"github.com/gosos-lab/gosos/sos/internal/problem"
)

// mayScale reports whether scaling the variables leaves the cone of f as it is. Diagonal
// dominance depends on the scale, and a Chebyshev basis belongs to its interval.
func mayScale(f *problem.ForAll) bool { return f.Cone != problem.DSOS && f.Basis != problem.Chebyshev }

// mayShift reports the same of a shift of x, and that it would spoil no sparsity.
func mayShift(f *problem.ForAll) func(x poly.Var) bool {
	allowed := f.Cone == problem.SOS && f.Basis != problem.Chebyshev && f.Basis != problem.Scaled && !f.Term
	rewritten := map[poly.Var]bool{}
	for _, h := range f.Domain.Equalities() {
		for _, x := range h.Indeterminates() {
			rewritten[x] = rewritten[x] || h.Len() <= 2
		}
	}
	return func(x poly.Var) bool { return allowed && !rewritten[x] }
}

// Choose gives a change for each condition. It puts each bounded variable in about
// [-1, 1]. The others get the centres that their polynomials suggest, and the units that
// balance the coefficients of all the conditions together.
func Choose(ctx context.Context, all []*problem.ForAll) []Change {
	changes, loose := make([]Change, len(all)), make([][]poly.Var, len(all))
	known := map[poly.Var]float64{}
	var shapes [][]poly.Term
	for k, f := range all {
		changes[k] = (Change{})
		if f.Star() {
			continue
		}
		box, mayShift := Enclose(f.Domain), mayShift(f)
		changes[k] = centred(ctx, f, box)
		for _, x := range f.Indeterminates() {
			i := box.Of(x)
			if !i.Bounded() || i.Lo == i.Hi {
				loose[k] = append(loose[k], x)
				continue
			}
			known[x] = math.Log2(i.reach())
			switch centre, radius := (i.Lo+i.Hi)/2, (i.Hi-i.Lo)/2; {
			case f.Basis == problem.Chebyshev:
				changes[k].Set(x, Axis{Exactly(centre), Exactly(radius)})
			case mayShift(x) && math.Abs(centre) >= radius/2:
				changes[k].Set(x, around(centre, radius))
			case mayScale(f):
				changes[k].Set(x, Axis{Unit: Unit(i.reach())})
			}
		}
		if loose[k] = append(loose[k], f.Linear...); len(loose[k]) > 0 {
			shift := Change{}
			for _, x := range loose[k] {
				shift.Set(x, changes[k].Of(x))
			}
			shapes = append(shapes, shapesOf(ctx, f, shift)...)
		}
	}
	sizes := Balance(shapes, known)
	for k, vars := range loose {
		for _, x := range vars {
			size, bounded := known[x]
			if !bounded {
				size = sizes[x]
			}
			if math.Abs(size) > 1.5 && mayScale(all[k]) { // sizes near 1 are within the error of the guess
				changes[k].Set(x, Axis{changes[k].Of(x).Centre, Unit(math.Exp2(size))})
			}
		}
	}
	return changes
}

// shapesOf lists the polynomials whose coefficients tell the sizes of the variables of f,
// after a shift: its columns and its domain. A given term that one unknown can cancel
// says nothing about size, and is left out.
func shapesOf(ctx context.Context, f *problem.ForAll, shift Change) [][]poly.Term {
	p, _ := shift.Apply(ctx, f.P) // after a failure it has no terms, and the relaxation reports the error
	_, shapes := Columns(p)
	adjustable := map[poly.Monomial]bool{}
	for _, column := range shapes[1:] {
		adjustable[column[0].Monomial] = adjustable[column[0].Monomial] || len(column) == 1
	}
	shapes[0] = slices.DeleteFunc(shapes[0], func(t poly.Term) bool { return adjustable[t.Monomial] })
	for _, c := range f.Domain {
		g, _ := shift.Apply(ctx, problem.Slack(c))
		shapes = append(shapes, g.Terms())
	}
	return shapes
}

// Columns gives the decision variables in which p is affine. The columns are its terms
// that have none, and then the polynomial that each one multiplies.
func Columns(p poly.Poly) (unknowns []poly.Var, columns [][]poly.Term) {
	var index algebra.Index
	index.Add(poly.Monomial{})
	columns = [][]poly.Term{nil}
	for _, t := range p.Terms() {
		m, unknown := t.Monomial.Split()
		k := index.Add(unknown)
		if k == len(columns) {
			unknowns, columns = append(unknowns, unknown.Factors()[0].Var), append(columns, nil)
		}
		columns[k] = append(columns[k], poly.Term{Coef: t.Coef, Monomial: m})
	}
	return unknowns, columns
}

// Recentre gives the change in which some moments, taken after the change c, have mean 0
// and variance 1, as far as the cone of f allows. Moments on one point have no variance,
// so it shrinks the unit only until the terms of highest degree have lost twelve bits.
func Recentre(f *problem.ForAll, c Change, moment func(poly.Monomial) (float64, bool)) Change {
	mass, known := moment(poly.Monomial{})
	if !mayScale(f) || f.Star() || !known || !(mass > 0) {
		return c
	}
	closest := math.Exp2(-math.Ceil(12 / float64(max(f.Degree(), 3))))
	next, mayShift := Change{}, mayShift(f)
	for _, x := range f.Indeterminates() {
		a := c.Of(x)
		centre, unit := a.Centre.Float(), a.Unit.Float()
		mean, _ := moment(x.Pow(1))
		square, known := moment(x.Pow(2))
		mean, square = mean/mass, square/mass
		switch variance := square - mean*mean; {
		case !known || !(square >= 0) || math.IsInf(square, 1):
		case mayShift(x) && variance < mean*mean:
			a = around(centre+unit*mean, unit*max(math.Sqrt(max(variance, 0)), closest*max(math.Abs(mean), 1)))
		default:
			a.Unit = Unit(unit * max(math.Sqrt(square), closest))
		}
		next.Set(x, a)
	}
	return next
}
