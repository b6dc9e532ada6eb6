package scale

import (
	"math"

	"github.com/gosos-lab/gosos/poly"
)

// An Interval is the range of one variable. Its ends may be infinite.
type Interval struct{ Lo, Hi float64 }

// Bounded reports whether both ends are finite and in order.
func (i Interval) Bounded() bool { return i.Lo <= i.Hi && !math.IsInf(i.Hi-i.Lo, 0) }

// A Box holds an interval for some variables. The others are free.
type Box map[poly.Var]Interval

// Of gives the interval of v.
func (b Box) Of(v poly.Var) Interval {
	if i, known := b[v]; known {
		return i
	}
	return Interval{math.Inf(-1), math.Inf(1)}
}

// A piece is linear·x + top·x^degree, the part of a polynomial in one variable x.
type piece struct {
	x           poly.Var
	linear, top float64
	degree      int
}

// Enclose gives a box around the set where each g is nonnegative. It propagates
// bounds through the g that are sums of linear and concave terms in one variable
// each, which covers intervals, simplices, balls and ellipsoids along the axes.
func Enclose(gs []poly.Poly) Box {
	const rounds = 3
	pieces := make([][]piece, len(gs))
	for k, g := range gs {
		pieces[k] = separate(g)
	}
	box := Box{}
	for range rounds {
		for k, g := range gs {
			box.tighten(g.Coef(poly.Monomial{}).Float(), pieces[k])
		}
	}
	return box
}

// separate gives the pieces of g, or nil if g is not of the form that Enclose reads.
func separate(g poly.Poly) []piece {
	var pieces []piece
	position := map[poly.Var]int{}
	for _, t := range g.Terms() {
		factors := t.Monomial.Factors()
		if len(factors) == 0 {
			continue
		}
		f, c := factors[0], t.Coef.Float()
		if _, known := position[f.Var]; !known {
			position[f.Var] = len(pieces)
			pieces = append(pieces, piece{x: f.Var})
		}
		switch p := &pieces[position[f.Var]]; {
		case len(factors) == 1 && f.Exp == 1 && p.degree <= 2:
			p.linear = c
		case len(factors) == 1 && f.Exp%2 == 0 && c < 0 && p.degree == 0:
			p.top, p.degree = c, f.Exp
		default:
			return nil
		}
	}
	return pieces
}

// peak bounds the piece from above on i.
func (p piece) peak(i Interval) float64 {
	switch {
	case p.degree > 2:
		return 0
	case p.degree == 2:
		return -p.linear * p.linear / (4 * p.top)
	}
	return max(p.linear*i.Lo, p.linear*i.Hi)
}

// where gives the interval on which the piece is at least -room.
func (p piece) where(room float64) Interval {
	switch {
	case p.degree > 0:
		centre := -p.linear / (2 * p.top)
		radius := math.Pow(max(room+p.peak(Interval{}), 0)/-p.top, 1/float64(p.degree))
		return Interval{centre - radius, centre + radius}
	case p.linear > 0:
		return Interval{-room / p.linear, math.Inf(1)}
	}
	return Interval{math.Inf(-1), -room / p.linear}
}

func (b Box) tighten(constant float64, pieces []piece) {
	total, unbounded := constant, 0
	peaks := make([]float64, len(pieces))
	for k, p := range pieces {
		if peaks[k] = p.peak(b.Of(p.x)); math.IsInf(peaks[k], 1) {
			unbounded++
		} else {
			total += peaks[k]
		}
	}
	for k, p := range pieces {
		room := total
		if finite := !math.IsInf(peaks[k], 1); finite && unbounded == 0 {
			room -= peaks[k]
		} else if finite || unbounded > 1 {
			continue
		}
		old, found := b.Of(p.x), p.where(room)
		b[p.x] = Interval{max(old.Lo, found.Lo), min(old.Hi, found.Hi)}
	}
}
