package figure

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/poly"
)

const curveSamples = 801

// Polynomials draws graphs of polynomials in one variable, or a contour map of
// one polynomial in two.
func Polynomials(ps ...poly.Poly) (Figure, error) {
	vars, err := coordinates(0, 2, ps...)
	switch {
	case err != nil:
		return Figure{}, err
	case len(ps) == 0:
		return Figure{}, errNoFigure
	}
	c := axesFor(vars)
	if c.plane {
		if len(ps) > 1 {
			return Figure{}, fmt.Errorf("several polynomials in %v and %v cannot share a figure: draw each one, and use beside", vars[0], vars[1])
		}
		c.title, c.layers = formula(ps[0]), []layer{contourMap(ps[0], vars)}
		return single(c), nil
	}
	for _, p := range ps {
		if height, err := p.Float(); err == nil && len(ps) > 1 {
			c.layers = append(c.layers, levelLine(formula(p), height))
			continue
		}
		c.layers = append(c.layers, graph(formula(p), fieldOf(p, vars), turningSpan(p, vars)))
	}
	return single(c), nil
}

// Signomial draws the graph or the contour map of f.
func Signomial(f poly.Signomial) (Figure, error) {
	c, _, err := signomialChart(f, nil)
	return single(c), err
}

// signomialChart is centred on the points, if there are any.
func signomialChart(f poly.Signomial, points [][]float64) (chart, field, error) {
	var parts []poly.Poly
	for _, t := range f.Terms() {
		parts = append(parts, t.Coef, t.Exponent)
	}
	vars, err := coordinates(1, 2, parts...)
	if err != nil {
		return chart{}, nil, err
	}
	fields := make([]field, len(parts))
	for i, p := range parts {
		fields[i] = fieldOf(p, vars)
	}
	value := func(at point) (sum float64) {
		for term := range slices.Chunk(fields, 2) {
			sum += term[0](at) * math.Exp(term[1](at))
		}
		return sum
	}
	var natural window
	for _, p := range points {
		x, y := p[0], p[len(p)-1]
		natural = natural.with(point{x - 1.5, y - 1.5}).with(point{x + 1.5, y + 1.5})
	}
	c := axesFor(vars)
	c.layers = []layer{graph(formula(f), value, natural.x)}
	if c.plane {
		c.title, c.layers = formula(f), []layer{bands(value, natural)}
	}
	return c, value, nil
}

// turningSpan covers the points where p turns or, if it has few, where it vanishes too.
func turningSpan(p poly.Poly, vars []poly.Var) span {
	if p.IsConst() {
		return span{}
	}
	s := realZeros(p.Diff(vars[0].Poly()), vars)
	if s.width() < 1e-3 {
		s = s.union(realZeros(p, vars))
	}
	if s.width() < 1e-3 {
		return span{s.lo - 2, s.hi + 2, s.set}
	}
	// Outside its turning points, a polynomial of high degree leaves at once.
	degree := float64(max(p.Degree(), p.DecisionDegree()))
	return s.padded(min(0.6, 6/(degree*degree)))
}

func realZeros(p poly.Poly, vars []poly.Var) span {
	r := []constraint{newConstraint(p, true, vars)}
	var s span
	for k := -40; k <= 40 && !p.IsConst(); k++ {
		if zero, ok := gaussNewton(r, point{x: 0.01 * math.Sinh(0.35*float64(k)+0.1)}); ok {
			s = s.with(zero.x)
		}
	}
	return s
}

func trace(f field, x span) []point {
	points := make([]point, curveSamples)
	for i := range points {
		points[i].x = x.at(float64(i) / (curveSamples - 1))
		points[i].y = f(points[i])
	}
	for i := 1; i+2 < len(points); i++ {
		if a, b, c, d := points[i-1].y, points[i].y, points[i+1].y, points[i+2].y; math.Abs(b) > math.Abs(a) && math.Abs(c) > math.Abs(d) && isPole(f, points[i].x, points[i+1].x) {
			points[i].y = math.NaN()
		}
	}
	return points
}

// isPole reports whether f grows without bound between two points. It halves the interval towards
// the greater size.
func isPole(f field, lo, hi float64) bool {
	const halvings, growth = 20, 1e3
	size := func(x float64) float64 { return math.Abs(f(point{x: x})) }
	start := min(size(lo), size(hi))
	for range halvings {
		if middle := (lo + hi) / 2; size(lo) > size(hi) {
			hi = middle
		} else {
			lo = middle
		}
	}
	return !(size((lo+hi)/2) <= growth*start)
}

func graph(name string, f field, natural span) layer {
	return layer{
		name: name, key: lineKey,
		extent: func(x span) window {
			if !x.set {
				return window{x: natural}
			}
			return window{y: heights(trace(f, x))}
		},
		paint: func(fr viewport, colour color.NRGBA) error {
			fr.stroke(line(colour, curveWidth), trace(f, fr.x))
			return nil
		},
	}
}

// heights gives a vertical range for a graph. Steep ends are cut off, so that
// they do not flatten the turning points.
func heights(points []point) span {
	var critical span
	for i := 1; i < len(points)-1; i++ {
		if y := points[i].y; (y-points[i-1].y)*(points[i+1].y-y) < 0 {
			critical = critical.with(y)
		}
	}
	all := around(points).y
	if defined := slices.DeleteFunc(slices.Clone(points), func(p point) bool { return !finite(p.y) }); len(defined) < len(points) {
		// Beside a gap there may be a pole, so the highest and the lowest twentieth count only if they are near.
		slices.SortFunc(defined, func(a, b point) int { return cmp.Compare(a.y, b.y) })
		if most := around(defined[len(defined)/20 : len(defined)-len(defined)/20]).y.padded(0.4); most.set {
			all.lo, all.hi = max(all.lo, most.lo), min(all.hi, most.hi)
			return all.padded(0.06)
		}
	}
	if critical.width() > 1e-9*all.width() {
		room := critical.padded(1.5)
		all.lo, all.hi = max(all.lo, room.lo), min(all.hi, room.hi)
	}
	return all.padded(0.06)
}

// levelLine is a dashed horizontal line.
func levelLine(name string, y float64) layer {
	return layer{
		name: name, key: dashKey,
		extent: func(span) window { return window{y: span{}.with(y)} },
		paint: func(f viewport, colour color.NRGBA) error {
			f.stroke(dashed(colour), []point{{f.x.lo, y}, {f.x.hi, y}})
			return nil
		},
	}
}

// dots marks points, and joins them if asked.
func dots(name string, shape keyShape, joined bool, points []point) layer {
	const mostMarked = 80
	return layer{
		name: name, key: shape,
		extent: func(span) window {
			w := around(points)
			return window{w.x.padded(0.08), w.y.padded(0.08)}
		},
		paint: func(f viewport, colour color.NRGBA) error {
			if joined {
				f.stroke(line(colour, curveWidth), points)
			}
			if !joined || len(points) <= mostMarked {
				for _, p := range points {
					f.mark(shape, colour, p)
				}
			}
			return nil
		},
	}
}

// Line joins the points (xs[i], ys[i]).
func Line(xs, ys []float64) (Figure, error) {
	if len(xs) != len(ys) {
		return Figure{}, fmt.Errorf("there are %d values of x but %d of y", len(xs), len(ys))
	}
	points := make([]point, len(xs))
	whole := true
	for i, x := range xs {
		points[i], whole = point{x, ys[i]}, whole && x == math.Round(x)
	}
	return single(chart{wholeX: whole, layers: []layer{dots("", smallDotKey, true, points)}}), nil
}

// Points marks points of the plane.
func Points(rows [][]float64) (Figure, error) {
	points := make([]point, len(rows))
	for i, row := range rows {
		if len(row) != 2 {
			return Figure{}, fmt.Errorf("point %d has %d coordinates, not 2", i, len(row))
		}
		points[i] = point{row[0], row[1]}
	}
	return single(chart{layers: []layer{dots("", diamondKey, false, points)}}), nil
}
