package scale

import (
	"math"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/problem"
)

// An Interval is the range of one variable. Its ends may be infinite.
type Interval struct{ Lo, Hi float64 }

// Bounded reports whether both ends are finite and in order.
func (i Interval) Bounded() bool { return i.Lo <= i.Hi && !math.IsInf(i.Hi-i.Lo, 0) }

// reach is the greatest absolute value in the interval.
func (i Interval) reach() float64 { return max(math.Abs(i.Lo), math.Abs(i.Hi)) }

// A Box holds an interval for some variables. The others are free.
type Box map[poly.Var]Interval

// Of gives the interval of v.
func (b Box) Of(v poly.Var) Interval {
	if i, known := b[v]; known {
		return i
	}
	return Interval{math.Inf(-1), math.Inf(1)}
}

// Bounds reports whether each of the variables is bounded.
func (b Box) Bounds(vars []poly.Var) bool {
	return !slices.ContainsFunc(vars, func(x poly.Var) bool { return !b.Of(x).Bounded() })
}

// Enclose gives a box that is sure to hold the domain: its arithmetic is exact, and its
// ends are rounded outwards. It propagates bounds through each condition in which a
// variable stands alone, linearly or concavely. That covers intervals, simplices, balls
// and ellipsoids along the axes, and a variable that equals a polynomial in bounded ones.
func Enclose(d problem.Domain) Box {
	const rounds = 3
	gs := d.Inequalities()
	for _, h := range d.Equalities() {
		gs = append(gs, h, h.Neg())
	}
	pieces := make([][]piece, len(gs))
	for k, g := range gs {
		pieces[k] = separate(g)
	}
	box := Box{}
	for range rounds {
		for _, sum := range pieces {
			box.tighten(sum)
		}
	}
	return box
}

// A piece is top·(x - centre)^degree, which is linear or concave, or else some other term.
// Exact numbers are finite here, and the float64 +Inf stands for no bound.
type piece struct {
	x           poly.Var
	top, centre poly.Coef
	degree      int // zero for another term, which is top·other
	other       poly.Monomial
}

// separate writes g as a sum of pieces, completing the square where it can.
func separate(g poly.Poly) (pieces []piece) {
	for _, t := range g.Terms() {
		factors, p := t.Monomial.Factors(), piece{top: t.Coef, other: t.Monomial}
		if len(factors) != 1 {
			pieces = append(pieces, p)
			continue
		}
		x, degree := factors[0].Var, factors[0].Exp
		switch {
		case degree == 1 && g.Coef(x.Pow(2)).Sign() < 0:
			continue
		case degree == 2 && t.Coef.Sign() < 0:
			p.centre = g.Coef(x.Pow(1)).Div(t.Coef).Div(poly.IntCoef(-2))
			pieces = append(pieces, piece{top: t.Coef.Neg().Mul(p.centre).Mul(p.centre)})
			fallthrough
		case degree == 1 || degree%2 == 0 && t.Coef.Sign() < 0:
			p.x, p.degree = x, degree
		}
		pieces = append(pieces, p)
	}
	return pieces
}

// peak bounds the piece from above on the box, and reports whether there is such a bound.
func (p piece) peak(b Box) (poly.Coef, bool) {
	switch {
	case p.degree > 1:
		return poly.Coef{}, true
	case p.degree == 1:
		end := b.Of(p.x).Hi
		if p.top.Sign() < 0 {
			end = b.Of(p.x).Lo
		}
		return p.top.Mul(Exactly(end)), !math.IsInf(end, 0)
	}
	factors := p.other.Factors()
	if p.top.Sign() <= 0 && !slices.ContainsFunc(factors, func(f poly.Factor) bool { return f.Exp%2 == 1 }) {
		if len(factors) == 0 {
			return p.top, true
		}
		return poly.Coef{}, true
	}
	peak := p.top.Abs()
	for _, f := range factors {
		if peak = peak.Mul(power(Exactly(b.Of(f.Var).reach()), f.Exp)); !peak.Exact() {
			return peak, false
		}
	}
	return peak, true
}

// where gives an interval outside which the piece is below -room.
func (p piece) where(room poly.Coef) Interval {
	end := room.Div(p.top).Neg()
	switch {
	case p.degree > 1:
		radius := math.Pow(max(end.Float(), 0), 1/float64(p.degree))
		for step := 0x1p-52; !math.IsInf(radius, 1) && power(Exactly(radius), p.degree).Cmp(end) < 0; step *= 2 {
			radius += max(radius*step, step*math.SmallestNonzeroFloat64, math.SmallestNonzeroFloat64)
		}
		return Interval{-Above(Exactly(radius).Sub(p.centre)), Above(Exactly(radius).Add(p.centre))}
	case p.top.Sign() > 0:
		return Interval{-Above(end.Neg()), math.Inf(1)}
	}
	return Interval{math.Inf(-1), Above(end)}
}

// tighten narrows the box by the condition that the pieces add up to at least zero.
func (b Box) tighten(pieces []piece) {
	var total poly.Coef
	peaks, open := make([]poly.Coef, len(pieces)), -1
	for k, p := range pieces {
		switch peak, bounded := p.peak(b); {
		case bounded:
			peaks[k], total = peak, total.Add(peak)
		case open >= 0:
			return
		default:
			open = k
		}
	}
	for k, p := range pieces {
		if p.degree > 0 && (open < 0 || open == k) {
			old, found := b.Of(p.x), p.where(total.Sub(peaks[k]))
			b[p.x] = Interval{max(old.Lo, found.Lo), min(old.Hi, found.Hi)}
		}
	}
}

func power(c poly.Coef, n int) poly.Coef {
	if !c.Finite() {
		return c
	}
	return poly.Const(c).Pow(n).Coef(poly.Monomial{})
}

// Above gives the least float64 that is at least c.
func Above(c poly.Coef) float64 {
	f := c.Float()
	if !math.IsInf(f, 1) && (math.IsInf(f, -1) || poly.FloatCoef(f).Cmp(c) < 0) {
		return math.Nextafter(f, math.Inf(1))
	}
	return f
}
