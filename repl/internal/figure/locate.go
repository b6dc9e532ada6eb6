package figure

import (
	"math"
	"slices"

	"github.com/gosos-lab/gosos/poly"
)

// A constraint is g ≥ 0, or g = 0, with the derivatives of g.
type constraint struct {
	g, dx, dy field
	equality  bool
}

func newConstraint(g poly.Poly, equality bool, vars []poly.Var) constraint {
	derivative := func(i int) field {
		if i >= len(vars) {
			return func(point) float64 { return 0 }
		}
		return fieldOf(g.Diff(vars[i].Poly()), vars)
	}
	return constraint{fieldOf(g, vars), derivative(0), derivative(1), equality}
}

// gaussNewton moves p until it meets the constraints, by Gauss-Newton steps.
func gaussNewton(rs []constraint, p point) (point, bool) {
	const steps = 200
	for range steps {
		var xx, xy, yy, bx, by, worst float64
		for _, r := range rs {
			g := r.g(p)
			if g == 0 || g > 0 && !r.equality {
				continue
			}
			dx, dy := r.dx(p), r.dy(p)
			norm := math.Hypot(dx, dy)
			g, dx, dy = g/norm, dx/norm, dy/norm // so g is about the distance left
			xx, xy, yy, bx, by = xx+dx*dx, xy+dx*dy, yy+dy*dy, bx+g*dx, by+g*dy
			worst = max(worst, math.Abs(g))
		}
		if !finite(worst) {
			return p, false
		}
		if worst <= 1e-9*(1+math.Hypot(p.x, p.y)) {
			return p, true
		}
		const damping = 1e-8
		xx, yy = xx+damping, yy+damping
		det := xx*yy - xy*xy
		p = point{p.x - (yy*bx-xy*by)/det, p.y - (xx*by-xy*bx)/det}
	}
	return p, false
}

// findWindow finds a window round the points that meet the constraints, by projecting
// points from ever wider rings. If the set is unbounded, the window covers the
// part nearest the origin.
func findWindow(rs []constraint) (w window, bounded bool) {
	const perRing, far = 24, 1e4
	var rings [][]point
	for _, radius := range []float64{0.01, 0.3, 0.8, 1.5, 4, 12, 100, 10 * far} {
		var found []point
		for k := range perRing {
			sin, cos := math.Sincos(2*math.Pi*float64(k)/perRing + radius)
			if p, ok := gaussNewton(rs, point{radius * cos, radius * sin}); ok {
				found = append(found, p)
			}
		}
		if len(found) > 0 {
			rings = append(rings, found)
		}
	}
	w = around(slices.Concat(rings...))
	if max(w.x.width(), w.y.width()) < far {
		return w, w.x.set
	}
	near := slices.DeleteFunc(slices.Concat(rings[:min(len(rings), 4)]...), func(p point) bool {
		return math.Hypot(p.x, p.y) > 4*(1+nearest(rings[0]))
	})
	return around(near), false
}

func nearest(points []point) float64 {
	least := math.Inf(1)
	for _, p := range points {
		least = min(least, math.Hypot(p.x, p.y))
	}
	return least
}

// zerosWindow is a window round the common zeros of ps, such as critical points.
func zerosWindow(ps []poly.Poly, vars []poly.Var) window {
	var rs []constraint
	for _, p := range ps {
		rs = append(rs, newConstraint(p, true, vars))
	}
	w, bounded := findWindow(rs)
	if !bounded {
		return w.withMargin(0)
	}
	return w.withMargin(0.3)
}
