package figure

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gosos-lab/gosos/poly"
)

// Surface draws the graph of a polynomial in two variables.
func Surface(p poly.Poly) (Figure, error) {
	vars, err := coordinates(2, 2, p)
	if err != nil {
		return Figure{}, err
	}
	c := axesFor(vars)
	s, natural := surface{height: fieldOf(p, vars)}, criticalWindow(p, vars)
	isolated := s.findCriticalPoints(p, vars, window{natural.x.or(usualSpan), natural.y.or(usualSpan)})
	if len(isolated) > 1 {
		natural = around(isolated).withMargin(0.25)
	}
	c.title, c.layers = formula(p), []layer{bands(s.height, natural)}
	s.chart = c
	return single(s), nil
}

// findCriticalPoints notes the critical points that can be reached from a window, and gives
// those at which the Hessian is regular.
func (s *surface) findCriticalPoints(p poly.Poly, vars []poly.Var, w window) (isolated []point) {
	const side = 8
	gradient := []constraint{newConstraint(p.Diff(vars[0].Poly()), true, vars), newConstraint(p.Diff(vars[1].Poly()), true, vars)}
	var determinants []float64
	largest := 0.0
	for k, starts := 0, (grid{window: w, n: side}); k < side*side; k++ {
		if at, ok := gaussNewton(gradient, starts.position(k%side, k/side)); ok && w.contains(at) {
			xx, xy, yy := gradient[0].dx(at), gradient[0].dy(at), gradient[1].dy(at)
			s.critical, determinants, largest = append(s.critical, at), append(determinants, xx*yy-xy*xy), max(largest, xx*xx+yy*yy+xy*xy)
		}
	}
	for i, at := range s.critical {
		if math.Abs(determinants[i]) > 1e-5*largest {
			isolated = append(isolated, at)
		}
	}
	return isolated
}

// A surface takes its window and its names from the chart of the same function.
type surface struct {
	chart
	height   field
	critical []point
}

// A Scene is a surface in the cube from -1 to 1, ready to be seen from any side.
type Scene struct {
	Title  string
	Facets []Facet
	// Axes are for x, y and the height.
	Axes [3]Axis
	// The view from which it is first seen, in radians, and how much the cube is flattened.
	Azimuth, Elevation, Flatten float64
	// The size of the picture in CSS pixels.
	Width, Height int
}

// A Facet is a small polygon of one colour, as x, y and z of each corner in turn.
type Facet struct {
	Colour  [3]uint8
	Corners []float64
}

// An Axis has a name, and labels at places from -1 to 1.
type Axis struct {
	Name   string
	Places []float64
	Labels []string
}

// Scene gives the figure in three dimensions, if it is one surface, and otherwise nil.
func (f Figure) Scene(ctx context.Context) (*Scene, error) {
	if len(f.panels) != 1 {
		return nil, nil
	}
	s, ok := f.panels[0].(surface)
	if !ok {
		return nil, nil
	}
	scene, err := s.scene(ctx)
	if err == nil {
		size := f.size()
		scene.Title, scene.Width, scene.Height = cmp.Or(f.title, s.title), int(size.X.Dots(cssDPI)), int(size.Y.Dots(cssDPI))
	}
	return scene, err
}

func (surface) size() vg.Point { return vg.Point{X: 400, Y: 340} }

func (s surface) scene(ctx context.Context) (*Scene, error) {
	const side = 45
	w := s.window()
	g, err := sample(ctx, s.height, w, side)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(g.values, func(v float64) bool { return !finite(v) }) {
		return nil, errors.New("the values are too large to draw in this window")
	}
	z := s.heights(g)
	scene := &Scene{Azimuth: -0.6, Elevation: 0.55, Flatten: 0.7}
	for i, a := range []struct {
		name string
		span
	}{{s.xLabel, w.x}, {s.yLabel, w.y}, {"", z}} {
		scene.Axes[i].Name = shorten(a.name, 20)
		for _, t := range (ticks{most: 5}).Ticks(a.lo, a.hi) {
			scene.Axes[i].Places, scene.Axes[i].Labels = append(scene.Axes[i].Places, 2*(t.Value-a.lo)/a.width()-1), append(scene.Axes[i].Labels, t.Label)
		}
	}
	corner := func(i, j int) [3]float64 {
		return [3]float64{2*float64(i)/(side-1) - 1, 2*float64(j)/(side-1) - 1, 2*(g.value(i, j)-z.lo)/z.width() - 1}
	}
	for k := range (side - 1) * (side - 1) {
		i, j := k%(side-1), k/(side-1)
		if polygon := clipHeight(clipHeight([][3]float64{corner(i, j), corner(i+1, j), corner(i+1, j+1), corner(i, j+1)}, 1), -1); len(polygon) >= 3 {
			scene.Facets = append(scene.Facets, facetOf(polygon))
		}
	}
	return scene, nil
}

// heights cuts off the steep walls of a polynomial, which would flatten its valleys. It
// keeps the critical values or, if they are all one, the commonest values.
func (s surface) heights(g grid) span {
	sorted := slices.Sorted(slices.Values(g.values))
	at := func(share float64) float64 { return sorted[int(share*float64(len(sorted)-1))] }
	var critical span
	for _, p := range s.critical {
		if g.contains(p) {
			critical = critical.with(s.height(p))
		}
	}
	if critical.width() > 1e-6*(at(0.7)-at(0.3)) {
		room := critical.padded(1.2)
		return span{max(min(at(0), critical.lo), room.lo), min(max(at(1), critical.hi), room.hi), true}.padded(0.01)
	}
	reach := 1.5 * (at(0.7) - at(0.3))
	return span{max(at(0), at(0.3)-2*reach), min(at(1), at(0.7)+reach), true}.padded(0.01)
}

// clipHeight keeps the part of a polygon with sign·z ≤ 1 (Sutherland and Hodgman).
func clipHeight(polygon [][3]float64, sign float64) (kept [][3]float64) {
	for i, a := range polygon {
		b := polygon[(i+1)%len(polygon)]
		if sign*a[2] <= 1 {
			kept = append(kept, a)
		}
		if (sign*a[2] <= 1) != (sign*b[2] <= 1) {
			t := (sign - a[2]) / (b[2] - a[2])
			kept = append(kept, [3]float64{a[0] + t*(b[0]-a[0]), a[1] + t*(b[1]-a[1]), sign})
		}
	}
	return kept
}

func facetOf(polygon [][3]float64) (f Facet) {
	height := 0.0
	for _, p := range polygon {
		height += p[2] / float64(len(polygon))
		for _, v := range p {
			f.Corners = append(f.Corners, math.Round(v*1000)/1000)
		}
	}
	c := sequential.at(math.Sqrt((height + 1) / 2))
	f.Colour = [3]uint8{c.R, c.G, c.B}
	return f
}

// project gives the place of a point on the page, and its distance behind the centre.
func (s *Scene) project(x, y, z float64) (at vg.Point, depth float64) {
	sinA, cosA := math.Sincos(s.Azimuth)
	sinE, cosE := math.Sincos(s.Elevation)
	away := x*sinA + y*cosA
	return vg.Point{X: vg.Length(x*cosA - y*sinA), Y: vg.Length(away*sinE + z*s.Flatten*cosE)}, away*cosE - z*s.Flatten*sinE
}

func (s surface) draw(ctx context.Context, c draw.Canvas) error {
	scene, err := s.scene(ctx)
	if err != nil {
		return err
	}
	heading := label(textSize, draw.XCenter, draw.YTop)
	c.FillText(heading, vg.Point{X: c.Center().X, Y: c.Max.Y}, fit(heading, s.title, c.Size().X))
	locate := func(x, y, z float64) vg.Point {
		at, _ := scene.project(x, y, z)
		return c.Center().Add(at.Scale(0.32 * c.Size().Y))
	}
	c.StrokeLines(line(muted, 0.6), []vg.Point{locate(-1, -1, 1), locate(-1, -1, -1), locate(1, -1, -1), locate(1, 1, -1), locate(-1, 1, -1), locate(-1, -1, -1)})
	depth := func(f Facet) float64 { _, d := scene.project(f.Corners[0], f.Corners[1], 0); return d }
	slices.SortStableFunc(scene.Facets, func(a, b Facet) int { return cmp.Compare(depth(b), depth(a)) })
	for _, f := range scene.Facets {
		var outline []vg.Point
		for p := range slices.Chunk(f.Corners, 3) {
			outline = append(outline, locate(p[0], p[1], p[2]))
		}
		colour := rgb(uint32(f.Colour[0])<<16 | uint32(f.Colour[1])<<8 | uint32(f.Colour[2]))
		c.FillPolygon(colour, outline)
		c.StrokeLines(line(mix(colour, onFill, 0.25), 0.4), append(outline, outline[0]))
	}
	for i, beside := range []func(t, out float64) vg.Point{
		func(t, out float64) vg.Point { return locate(t, -out, -1) },
		func(t, out float64) vg.Point { return locate(out, t, -1) },
		func(t, out float64) vg.Point { return locate(-out, -out, t) },
	} {
		for k, t := range scene.Axes[i].Places {
			c.FillText(label(smallSize, draw.XCenter, draw.YCenter), beside(t, 1.14), scene.Axes[i].Labels[k])
		}
		c.FillText(label(textSize, draw.XCenter, draw.YCenter), beside(0, 1.4), scene.Axes[i].Name)
	}
	return nil
}

func (s surface) describe() string { return fmt.Sprint("the surface of ", s.title) }
