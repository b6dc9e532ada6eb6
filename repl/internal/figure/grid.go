package figure

import (
	"context"
	"math"
)

// A field is a function on the plane.
type field func(point) float64

// A grid holds a field's values at n×n points that cover a window.
type grid struct {
	window
	n      int
	values []float64 // row by row, from the bottom
}

func sample(ctx context.Context, f field, w window, n int) (grid, error) {
	g := grid{window: w, n: n, values: make([]float64, n*n)}
	for k := range g.values {
		if k%n == 0 && ctx.Err() != nil {
			return grid{}, ctx.Err()
		}
		g.values[k] = f(g.position(k%n, k/n))
	}
	return g, nil
}

// position is that of node (i, j). Nodes outside the grid sit on its edge.
func (g grid) position(i, j int) point {
	share := func(k int) float64 { return float64(min(max(k, 0), g.n-1)) / float64(g.n-1) }
	return point{g.x.at(share(i)), g.y.at(share(j))}
}

// value is NaN outside the grid, which no level reaches, so every contour closes.
func (g grid) value(i, j int) float64 {
	if i < 0 || j < 0 || i >= g.n || j >= g.n {
		return math.NaN()
	}
	return g.values[j*g.n+i]
}

// A crossing is a grid edge from a node inside a region to one outside it.
type crossing struct{ i, j, di, dj int }

// A vertex is a point of a contour. It is on the rim if it only closes the
// contour along the edge of the window.
type vertex struct {
	point
	rim bool
}

// contours walks round the region where the field is at least level, keeping the
// region on its left (marching squares).
func (g grid) contours(level float64) [][]vertex {
	inside := func(i, j int) bool { return g.value(i, j) >= level }
	seen := map[crossing]bool{}
	var loops [][]vertex
	for k := range g.values {
		start := crossing{k % g.n, k / g.n, 1, 0}
		if !inside(start.i, start.j) || inside(start.i+1, start.j) || seen[start] {
			continue
		}
		var loop []vertex
		for c := start; !seen[c]; {
			seen[c] = true
			loop = append(loop, g.vertex(c, level))
			switch fi, fj := -c.dj, c.di; { // the way forward
			case !inside(c.i+fi, c.j+fj):
				c.di, c.dj = fi, fj
			case !inside(c.i+fi+c.di, c.j+fj+c.dj):
				c.i, c.j = c.i+fi, c.j+fj
			default:
				c = crossing{c.i + fi + c.di, c.j + fj + c.dj, -fi, -fj}
			}
		}
		loops = append(loops, loop)
	}
	return loops
}

func (g grid) vertex(c crossing, level float64) vertex {
	from, to := g.position(c.i, c.j), g.position(c.i+c.di, c.j+c.dj)
	a, b := g.value(c.i, c.j), g.value(c.i+c.di, c.j+c.dj)
	t := (a - level) / (a - b)
	if math.IsNaN(t) {
		return vertex{from, true}
	}
	return vertex{point: point{from.x + t*(to.x-from.x), from.y + t*(to.y-from.y)}}
}

// polygons gives the contours as loops to fill.
func polygons(loops [][]vertex) [][]point {
	out := make([][]point, len(loops))
	for i, loop := range loops {
		for _, v := range loop {
			out[i] = append(out[i], v.point)
		}
	}
	return out
}

// outline gives the contours as one line to stroke, broken along the rim and
// wherever keep, if given, says no.
func outline(loops [][]vertex, keep func(point) bool) []point {
	gap := point{math.NaN(), math.NaN()}
	var points []point
	for _, loop := range loops {
		for _, v := range append(loop[:len(loop):len(loop)], loop[0]) {
			if v.rim || keep != nil && !keep(v.point) {
				v.point = gap
			}
			points = append(points, v.point)
		}
		points = append(points, gap)
	}
	return points
}
