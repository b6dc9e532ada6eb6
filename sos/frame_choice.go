package sos

import (
	"maps"
	"math"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/ring"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// A framing has a frame for each for-all constraint of a program.
type framing map[*forAll]frame

func (g framing) equal(h framing) bool {
	for _, pair := range [][2]framing{{g, h}, {h, g}} {
		for f, frame := range pair[0] {
			if !maps.Equal(frame, pair[1][f]) {
				return false
			}
		}
	}
	return true
}

// mayScale reports whether scaling the variables leaves the cone as it is. Diagonal
// dominance depends on the scale, and a Chebyshev basis belongs to its interval.
func (f *forAll) mayScale() bool { return f.settings.cone != DSOS && f.settings.basis != Chebyshev }

// mayShift reports the same of a shift of x, and that it would spoil no sparsity.
func (f *forAll) mayShift() func(x poly.Var) bool {
	s := f.settings
	allowed := s.cone == SOS && s.basis == Monomial && (s.sparsity == Dense || s.sparsity == Correlative)
	rewritten := map[poly.Var]bool{}
	for _, h := range s.equalities() {
		if h.Len() <= 2 {
			for _, x := range h.Indeterminates() {
				rewritten[x] = true
			}
		}
	}
	return func(x poly.Var) bool { return allowed && !rewritten[x] }
}

// box encloses the domain.
func (f *forAll) box() scale.Box {
	gs := f.settings.inequalities()
	for _, h := range f.settings.equalities() {
		gs = append(gs, h, h.Neg())
	}
	return scale.Enclose(gs)
}

// bounded reports whether the domain is plainly bounded.
func (f *forAll) bounded() bool {
	box := f.box()
	for _, x := range f.indeterminates() {
		if !box.Of(x).Bounded() {
			return false
		}
	}
	return true
}

// firstFraming puts each bounded variable in about [-1, 1], and gives the others
// the centres that their polynomials suggest, and the sizes that balance the
// coefficients of the whole program.
func firstFraming(all []*forAll) framing {
	g := framing{}
	known := map[poly.Var]float64{}
	loose := map[*forAll][]poly.Var{}
	for _, f := range all {
		if g[f] = f.centred(); f.settings.basis == Chebyshev {
			g[f] = f.chebyshevFrame()
		}
		box, mayShift := f.box(), f.mayShift()
		for _, x := range f.indeterminates() {
			i := box.Of(x)
			if !i.Bounded() || i.Lo == i.Hi {
				loose[f] = append(loose[f], x)
				continue
			}
			known[x] = math.Log2(max(-i.Lo, i.Hi))
			if f.mayScale() {
				g[f].set(x, axisFor(i, mayShift(x)))
			}
		}
		loose[f] = append(loose[f], f.linear...)
	}
	sizes := g.balancedSizes(all, loose, known)
	for f, vars := range loose {
		for _, x := range vars {
			// Sizes near 1 are within the error of the guess.
			if size := sizes[x]; math.Abs(size) > 1.5 && f.mayScale() {
				g[f].set(x, axis{g[f].of(x).centre, math.Exp2(math.Round(size))})
			}
		}
	}
	return g
}

func axisFor(i scale.Interval, mayShift bool) axis {
	centre, radius := (i.Lo+i.Hi)/2, (i.Hi-i.Lo)/2
	if !mayShift || math.Abs(centre) < radius/2 {
		return axis{0, powerOfTwo(max(-i.Lo, i.Hi))}
	}
	return roundAxis(centre, radius)
}

// roundAxis keeps the numbers short, so that exact substitution stays cheap.
func roundAxis(centre, radius float64) axis {
	s := powerOfTwo(radius)
	return axis{math.Round(4*centre/s) * s / 4, s}
}

// balancedSizes gives log₂ of the size of each loose variable.
func (g framing) balancedSizes(all []*forAll, loose map[*forAll][]poly.Var, known map[poly.Var]float64) map[poly.Var]float64 {
	var groups []ring.Poly
	for _, f := range all {
		if len(loose[f]) > 0 {
			groups = append(groups, f.about(g[f]).shapes()...)
		}
	}
	sizes := scale.Balance(groups, known)
	maps.Copy(sizes, known)
	return sizes
}

// shapes lists the polynomials whose coefficients tell the sizes of f's variables.
func (f *forAll) shapes() []ring.Poly {
	shapes := f.columns()
	for _, c := range f.settings.domain {
		shapes = append(shapes, ring.FromPoly(c.Poly()))
	}
	return shapes
}

// termsByUnknown gives the decision variables of f's polynomial. The groups are its
// terms that have none, and then those that each one multiplies.
func (f *forAll) termsByUnknown() (unknowns []poly.Var, groups [][]poly.Term) {
	var index ring.Index
	index.Add(poly.Monomial{})
	groups = [][]poly.Term{nil}
	for _, e := range f.entries {
		for _, t := range e.p.Terms() {
			m, unknown := t.Monomial.Split()
			k := index.Add(unknown)
			if k == len(groups) {
				unknowns, groups = append(unknowns, unknown.Factors()[0].Var), append(groups, nil)
			}
			groups[k] = append(groups[k], poly.Term{Coef: t.Coef, Monomial: m.Mul(e.times)})
		}
	}
	return unknowns, groups
}

// columns gives the constant part of f's polynomial, and then the polynomial that
// each decision variable multiplies. A term of the constant part that an unknown
// can cancel says nothing about size, and is left out.
func (f *forAll) columns() []ring.Poly {
	_, groups := f.termsByUnknown()
	columns := make([]ring.Poly, len(groups))
	for k, terms := range groups {
		for _, t := range terms {
			columns[k] = append(columns[k], ring.Term{Coef: t.Coef.Float(), Monomial: t.Monomial})
		}
	}
	adjustable := map[poly.Monomial]bool{}
	for _, column := range columns[1:] {
		adjustable[column[0].Monomial] = adjustable[column[0].Monomial] || len(column) == 1
	}
	var fixed ring.Poly
	for _, t := range columns[0] {
		if !adjustable[t.Monomial] {
			fixed = append(fixed, t)
		}
	}
	columns[0] = fixed
	return columns
}

// widened stretches each frame until the terms of highest degree outweigh the
// others, so that all that happens is within about [-1, 1].
func (g framing) widened() framing {
	wide := framing{}
	for f, narrow := range g {
		wide[f] = narrow
		if !f.mayScale() || f.bounded() {
			continue
		}
		levels := make([]float64, f.degree()+2+1) // a matrix inequality adds two degrees
		top := 0
		for _, t := range f.about(narrow).columns()[0] {
			d := t.Monomial.Degree()
			levels[d], top = max(levels[d], math.Abs(t.Coef)*narrow.stretch(t.Monomial)), max(top, d)
		}
		radius := 1.0
		for d, level := range levels[:top] {
			radius = max(radius, math.Pow(level/levels[top], 1/float64(top-d)))
		}
		if radius < 8 {
			continue
		}
		wide[f] = maps.Clone(narrow)
		box := f.box()
		for _, x := range f.indeterminates() {
			if !box.Of(x).Bounded() {
				wide[f].set(x, axis{narrow.of(x).centre, narrow.of(x).scale * powerOfTwo(radius)})
			}
		}
	}
	return wide
}

// refocused gives the frame in which the moments of c have mean 0 and variance 1,
// as far as that is allowed and does not zoom in too fast to be trusted.
func (c *certificate) refocused() frame {
	f := c.source
	mass, known := c.moment(poly.Monomial{})
	if !f.mayScale() || !known || !(mass > 0) {
		return c.frame
	}
	closest := math.Exp2(-math.Ceil(12 / float64(max(f.degree(), 3))))
	next, mayShift := frame{}, f.mayShift()
	for _, x := range f.indeterminates() {
		a := c.frame.of(x)
		mean, _ := c.moment(x.Pow(1))
		square, known := c.moment(x.Pow(2))
		mean, square = mean/mass, square/mass
		switch variance := square - mean*mean; {
		case !known || !(square >= 0) || math.IsInf(square, 1):
		case mayShift(x) && variance < mean*mean:
			a = roundAxis(a.centre+a.scale*mean, a.scale*max(math.Sqrt(max(variance, 0)), closest*max(math.Abs(mean), 1)))
		default:
			a.scale *= powerOfTwo(max(math.Sqrt(square), closest))
		}
		next.set(x, a)
	}
	return next
}

// unscaled keeps only the scales that come from the bounds of a domain.
func (g framing) unscaled() framing {
	plain := framing{}
	for f, scaled := range g {
		box := f.box()
		plain[f] = maps.Clone(scaled)
		for x, a := range scaled {
			if !box.Of(x).Bounded() {
				plain[f].set(x, axis{a.centre, 1})
			}
		}
	}
	return plain
}
