package figure

import (
	"image/color"

	"github.com/gosos-lab/gosos/poly"
)

// An Extremum is the outcome of minimising or maximising a polynomial or a signomial.
type Extremum struct {
	Objective poly.Poly
	Signomial poly.Signomial // in place of Objective, if it has terms
	Domain    poly.Relation
	Bound     float64     // not drawn unless it is finite
	Points    [][]float64 // in the natural order of the variables
	PointName string
}

// function gives the chart of the objective on its domain.
func (e Extremum) function() (chart, field, error) {
	if len(e.Signomial.Terms()) > 0 {
		return signomialChart(e.Signomial, e.Points)
	}
	vars, err := coordinates(1, 2, append(sides(e.Domain), e.Objective)...)
	if err != nil {
		return chart{}, nil, err
	}
	c, value := axesFor(vars), fieldOf(e.Objective, vars)
	c.layers = []layer{graph(formula(e.Objective), value, span{})}
	switch {
	case len(e.Domain.Conditions()) > 0:
		if c.plane {
			c.layers[0] = bands(value, window{})
		}
		c.layers = append(c.layers, domain(e.Domain, vars))
	case c.plane:
		c.layers[0] = contourMap(e.Objective, vars)
	default:
		c.layers[0] = graph(formula(e.Objective), value, turningSpan(e.Objective, vars))
	}
	if c.plane {
		c.title = formula(e.Objective)
	}
	return c, value, nil
}

// Optimum draws a function with its domain, its bound and the points that attain it.
func Optimum(e Extremum) (Figure, error) {
	c, value, err := e.function()
	if err != nil {
		return Figure{}, err
	}
	bound := "bound " + number(e.Bound, 6)
	if finite(e.Bound) && c.plane {
		c.title += ", " + bound
	} else if finite(e.Bound) {
		c.layers = append(c.layers, levelLine(bound, e.Bound))
	}
	var points []point
	for _, p := range e.Points {
		at := point{p[0], p[len(p)-1]}
		if !c.plane {
			at.y = value(at)
		}
		points = append(points, at)
	}
	if len(points) > 0 {
		marks := dots(e.PointName, diamondKey, false, points)
		marks.colour, marks.extent = series[1], func(span) window { return around(points) }
		c.layers = append(c.layers, marks)
	}
	return single(c), nil
}

// domain outlines a set. On a contour map it dims the outside, so that the map
// keeps its colours where they matter.
func domain(r poly.Relation, vars []poly.Var) layer {
	s := newSet(r, vars)
	l := s.region(formula(r), len(vars))
	if len(vars) == 1 {
		return l
	}
	if l.colour = ink; l.key != areaKey {
		return l
	}
	l.key, l.paint = lineKey, func(f viewport, _ color.NRGBA) error {
		g, err := sample(f.ctx, func(p point) float64 { return -s.signedDistance(p) }, f.window, gridSide)
		if err != nil {
			return err
		}
		outside := g.contours(0)
		f.fill(translucent(paper, 0.62), polygons(outside)...)
		f.stroke(line(onFill, 1.3), outline(outside, nil))
		return nil
	}
	return l
}
