package figure

import (
	"fmt"
	"math"
)

type point struct{ x, y float64 }

// A span is an interval of an axis. The zero value is unset.
type span struct {
	lo, hi float64
	set    bool
}

func newSpan(lo, hi float64) (span, error) {
	if !finite(hi-lo) || hi-lo <= 1e-12*max(math.Abs(lo), math.Abs(hi)) {
		return span{}, fmt.Errorf("%v to %v is not a range that can be drawn", lo, hi)
	}
	return span{lo, hi, true}, nil
}

func finite(x float64) bool { return math.Abs(x) < 1e300 }

func (s span) width() float64 { return s.hi - s.lo }

// at is the point that is a share t of the way along.
func (s span) at(t float64) float64 { return s.lo + t*s.width() }

func (s span) with(x float64) span {
	if !finite(x) {
		return s
	}
	return s.union(span{x, x, true})
}

func (s span) union(t span) span {
	if !s.set || !t.set {
		return s.or(t)
	}
	return span{min(s.lo, t.lo), max(s.hi, t.hi), true}
}

func (s span) or(fallback span) span {
	if s.set {
		return s
	}
	return fallback
}

// padded adds a share of the width at each end, and widens a single point.
func (s span) padded(share float64) span {
	room := share * s.width()
	if s.width() <= 1e-9*max(math.Abs(s.lo), math.Abs(s.hi)) {
		room = max(1, 0.1*math.Abs(s.lo))
	}
	return span{s.lo - room, s.hi + room, s.set}
}

// A window is the part of the plane that a chart shows.
type window struct{ x, y span }

var usualSpan = span{-2, 2, true}

func (w window) with(p point) window { return window{w.x.with(p.x), w.y.with(p.y)} }

func (w window) contains(p point) bool {
	return w.x.lo <= p.x && p.x <= w.x.hi && w.y.lo <= p.y && p.y <= w.y.hi
}

func (w window) union(v window) window { return window{w.x.union(v.x), w.y.union(v.y)} }

func around(points []point) window {
	var w window
	for _, p := range points {
		w = w.with(p)
	}
	return w
}

// withMargin pads a window of the plane. A side with next to no length takes after
// the other, and one that is somewhat shorter is lengthened.
func (w window) withMargin(share float64) window {
	if !w.x.set || !w.y.set {
		return w
	}
	longest := max(w.x.width(), w.y.width())
	grow := func(s span) span {
		width := s.width()
		if width > longest/20 || width <= 1e-7*longest {
			width = max(width, 0.6*longest)
		}
		if longest < 1e-4*max(1, math.Abs(s.lo)) {
			return span{s.lo - 2, s.hi + 2, true}
		}
		return span{s.at(0.5) - width/2, s.at(0.5) + width/2, true}.padded(share)
	}
	return window{grow(w.x), grow(w.y)}
}
