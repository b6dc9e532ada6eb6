package figure

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/poly"
)

// A Polygon is a named convex region, given by points whose hull it is.
type Polygon struct {
	name   string
	points []point
}

// Outline traces a convex region, given its furthest point in any direction, or
// NaN if that is not known. Each side of the polygon so far is pushed outwards
// until that no longer moves it, so corners are exact and curves are smooth.
func Outline(name string, furthest func(dx, dy float64) ([2]float64, error)) (Polygon, error) {
	const flat, mostPoints = 1e-3, 150
	region := Polygon{name: name}
	probe := func(dx, dy float64) (point, error) {
		norm := math.Hypot(dx, dy)
		p, err := furthest(dx/norm, dy/norm)
		if finite(p[0]) && finite(p[1]) {
			region.points = append(region.points, point{p[0], p[1]})
		}
		return point{p[0], p[1]}, err
	}
	for _, d := range []point{{1, 0.1}, {-0.1, 1}, {-1, -0.1}, {0.1, -1}} {
		if _, err := probe(d.x, d.y); err != nil {
			return region, err
		}
	}
	var sides [][2]point
	corners, w := hull(region.points), around(region.points)
	for i, p := range corners {
		sides = append(sides, [2]point{p, corners[(i+1)%len(corners)]})
	}
	for ; len(sides) > 0 && len(region.points) < mostPoints; sides = sides[1:] {
		a, b := sides[0][0], sides[0][1]
		if a == b {
			continue
		}
		nx, ny := b.y-a.y, a.x-b.x
		p, err := probe(nx, ny)
		if err != nil {
			return region, err
		}
		if nx*(p.x-a.x)+ny*(p.y-a.y) > flat*math.Hypot(nx*w.x.width(), ny*w.y.width())+1e-6*math.Hypot(nx, ny) {
			sides = append(sides, [2]point{a, p}, [2]point{p, b})
		}
	}
	if len(region.points) == 0 {
		region.name += " (none found)"
	}
	return region, nil
}

// Polygons draws convex regions in the plane of two variables, the first underneath.
func Polygons(x, y poly.Var, regions []Polygon) Figure {
	c := axesFor([]poly.Var{x, y})
	for _, r := range regions {
		c.layers = append(c.layers, hullLayer(r.name, r.points))
	}
	return single(c)
}

func hullLayer(name string, points []point) layer {
	corners := hull(points)
	return layer{
		name: name, key: areaKey,
		extent: func(span) window { return around(corners).withMargin(0.08) },
		paint: func(f viewport, colour color.NRGBA) error {
			if len(corners) > 0 {
				f.fill(translucent(paper, 0.8), corners) // so that nested regions keep the colours of their keys
				f.fill(translucent(colour, areaOpacity), corners)
				f.stroke(line(colour, 1.3), append(slices.Clone(corners), corners[0]))
			}
			return nil
		},
	}
}

// hull gives the corners of the convex hull, anticlockwise (Andrew's monotone chain).
func hull(points []point) []point {
	sorted := slices.Clone(points)
	slices.SortFunc(sorted, func(a, b point) int { return cmp.Or(cmp.Compare(a.x, b.x), cmp.Compare(a.y, b.y)) })
	if sorted = slices.Compact(sorted); len(sorted) < 3 {
		return sorted
	}
	var corners []point
	for range 2 {
		start := len(corners)
		for _, p := range sorted {
			for n := len(corners); n >= start+2; n = len(corners) {
				a, b := corners[n-2], corners[n-1]
				if (b.x-a.x)*(p.y-a.y) > (b.y-a.y)*(p.x-a.x) {
					break
				}
				corners = corners[:n-1]
			}
			corners = append(corners, p)
		}
		corners = corners[:len(corners)-1]
		slices.Reverse(sorted)
	}
	return corners
}
