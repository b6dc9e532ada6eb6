package figure

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Network draws a graph whose vertices are numbered from 0. If there are values,
// the vertices with one above 1/2 are filled, and the edges that leave them for
// the others stand out. That suits both signs and indicators.
func Network(edges [][]int, values []float64) (Figure, error) {
	const mostVertices = 100
	n := len(values)
	for i, e := range edges {
		switch {
		case len(e) != 2 || e[0] == e[1] || min(e[0], e[1]) < 0:
			return Figure{}, fmt.Errorf("edge %d is %v, and not two different vertices numbered from 0", i, e)
		case max(e[0], e[1]) >= mostVertices:
			return Figure{}, fmt.Errorf("edge %d is %v, and only vertices 0 to %d can be drawn", i, e, mostVertices-1)
		}
		n = max(n, e[0]+1, e[1]+1)
	}
	switch {
	case n == 0:
		return Figure{}, errors.New("the graph has no vertices")
	case n > mostVertices:
		return Figure{}, fmt.Errorf("%d vertices are too many to draw; the limit is %d", n, mostVertices)
	case len(values) > 0 && len(values) < n:
		return Figure{}, fmt.Errorf("there are %d values for %d vertices", len(values), n)
	}
	g := network{filled: make([]bool, n)}
	for _, e := range edges {
		g.edges = append(g.edges, [2]int(e))
	}
	for i, v := range values {
		g.filled[i] = v > 0.5
	}
	g.arrange()
	return single(g), nil
}

type network struct {
	edges  [][2]int
	filled []bool
	at     []point
}

func (g network) describe() string {
	return fmt.Sprintf("graph of %d vertices and %d edges", len(g.at), len(g.edges))
}

const vertexRadius = 8.5

// unit is the length on the page of a distance of 1.
func (g network) unit() vg.Length {
	w := around(g.at)
	return vg.Length(min(85, 420/max(w.x.width(), w.y.width())))
}

func (g network) size() vg.Point {
	const rim, leastWidth = 3 * vertexRadius, 150
	w := around(g.at)
	return vg.Point{X: max(g.unit()*vg.Length(w.x.width())+rim, leastWidth), Y: g.unit()*vg.Length(w.y.width()) + rim}
}

func (g network) draw(_ context.Context, c draw.Canvas) error {
	w, unit := around(g.at), g.unit()
	locate := func(i int) vg.Point {
		return c.Center().Add(vg.Point{X: vg.Length(g.at[i].x - w.x.at(0.5)), Y: vg.Length(g.at[i].y - w.y.at(0.5))}.Scale(unit))
	}
	for _, e := range g.edges {
		style := line(muted, 1)
		if g.filled[e[0]] != g.filled[e[1]] {
			style = line(series[1], 1.8)
		}
		c.StrokeLines(style, []vg.Point{locate(e[0]), locate(e[1])})
	}
	for i, filled := range g.filled {
		disc, name := circle(locate(i), vertexRadius), label(textSize, draw.XCenter, draw.YCenter)
		c.SetColor(paper)
		name.Color = onFill
		if filled {
			c.SetColor(series[0])
			name.Color = paper
		}
		c.Fill(disc)
		c.SetLineStyle(line(series[0], 1.2))
		c.Stroke(disc)
		c.FillText(name, locate(i), fmt.Sprint(i))
	}
	return nil
}
