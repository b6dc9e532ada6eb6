package figure

import (
	"errors"
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/poly"
)

// Set draws the points of the plane, or of the line, at which r holds and the matrices
// are positive semidefinite.
func Set(r poly.Relation, matrices ...poly.Matrix) (Figure, error) {
	if len(r.Conditions())+len(matrices) == 0 {
		return Figure{}, errors.New("there is no relation to draw")
	}
	var names []string
	entries := sides(r)
	for _, m := range matrices {
		if err := checkInequality(m); err != nil {
			return Figure{}, err
		}
		names, entries = append(names, inequalityName(m)), append(entries, slices.Concat(m...)...)
	}
	if len(r.Conditions()) > 0 {
		names = append(names, formula(r))
	}
	vars, err := coordinates(1, 2, entries...)
	if err != nil {
		return Figure{}, err
	}
	c, s := axesFor(vars), newSet(r, vars)
	for _, m := range matrices {
		s.inequalities = append(s.inequalities, semidefiniteConstraint(m, vars))
	}
	c.layers = []layer{s.region(strings.Join(names, ", "), len(vars))}
	return single(c), nil
}

func sides(r poly.Relation) []poly.Poly {
	var ps []poly.Poly
	for _, c := range r.Conditions() {
		ps = append(ps, c.Poly())
	}
	return ps
}

// A set is a basic semialgebraic set.
type set struct{ equalities, inequalities []constraint }

func newSet(r poly.Relation, vars []poly.Var) set {
	var s set
	for _, c := range r.Conditions() {
		if c.Op == poly.EQ {
			s.equalities = append(s.equalities, newConstraint(c.Poly(), true, vars))
		} else if c.Op != poly.NE { // that leaves out nothing that can be seen
			s.inequalities = append(s.inequalities, newConstraint(c.Poly(), false, vars))
		}
	}
	return s
}

func (s set) all() []constraint { return slices.Concat(s.equalities, s.inequalities) }

// signedDistance is positive where every inequality holds. Each is divided by its slope,
// so that corners are interpolated well whatever their scales.
func (s set) signedDistance(p point) float64 {
	least := math.MaxFloat32
	for _, r := range s.inequalities {
		g := r.g(p)
		if slope := math.Hypot(r.dx(p), r.dy(p)); g != 0 {
			g /= max(slope, 1e-9*math.Abs(g))
		}
		least = min(least, g)
	}
	return least
}

// region shades a set, and draws it as a curve or as points if it has equalities.
// In one variable it is a vertical band.
func (s set) region(name string, dimension int) layer {
	natural := s.window(dimension)
	l := layer{name: name, key: areaKey, extent: func(span) window { return natural }}
	switch {
	case len(s.equalities) == 0:
		l.paint = s.paintArea
	case len(s.equalities) == 1:
		l.key, l.paint = lineKey, s.paintCurve
	default:
		l.key, l.paint = dotKey, s.paintPoints
	}
	return l
}

func (s set) window(dimension int) window {
	rs := s.all()
	if dimension == 1 {
		// Pin the unused coordinate, so that it does not make the set unbounded.
		one, zero := func(point) float64 { return 1 }, func(point) float64 { return 0 }
		w, _ := findWindow(append(rs, constraint{func(p point) float64 { return p.y }, zero, one, true}))
		return window{x: w.x.padded(0.2)}
	}
	w, bounded := findWindow(rs)
	if !bounded {
		w = w.with(point{-1, -1}).with(point{1, 1})
	}
	return w.withMargin(0.15)
}

func (s set) paintArea(f viewport, colour color.NRGBA) error {
	g, err := sample(f.ctx, s.signedDistance, f.window, gridSide)
	if err != nil {
		return err
	}
	loops := g.contours(0)
	if len(loops) == 0 { // too thin for the grid, or empty
		return s.paintPoints(f, colour)
	}
	f.fill(translucent(colour, areaOpacity), polygons(loops)...)
	f.stroke(line(colour, 1.3), outline(loops, nil))
	return nil
}

func (s set) paintCurve(f viewport, colour color.NRGBA) error {
	g, err := sample(f.ctx, s.equalities[0].g, f.window, 2*gridSide)
	if err != nil {
		return err
	}
	curve := outline(g.contours(0), func(p point) bool { return s.signedDistance(p) >= 0 && !s.equalities[0].nearPole(p, f.window) })
	if !slices.ContainsFunc(curve, func(p point) bool { return !math.IsNaN(p.x) }) { // the sign never changes
		return s.paintPoints(f, colour)
	}
	f.stroke(line(colour, curveWidth), curve)
	return nil
}

// nearPole reports whether g, which changes sign at p, is smaller a little way off on both sides.
func (r constraint) nearPole(p point, w window) bool {
	dx, dy := r.dx(p), r.dy(p)
	step := 2 * max(w.x.width(), w.y.width()) / gridSide / math.Hypot(dx, dy)
	beside := max(math.Abs(r.g(point{p.x + step*dx, p.y + step*dy})), math.Abs(r.g(point{p.x - step*dx, p.y - step*dy})))
	return math.IsNaN(r.g(p)) || beside < math.Abs(r.g(p))
}

func (s set) paintPoints(f viewport, colour color.NRGBA) error {
	const side = 15
	starts, rs := grid{window: f.window, n: side}, s.all()
	for k := range side * side {
		if p, ok := gaussNewton(rs, starts.position(k%side, k/side)); ok {
			f.mark(dotKey, colour, p)
		}
	}
	return nil
}
