package figure

import (
	"context"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A viewport is the inside of a chart, where layers paint in their own coordinates.
type viewport struct {
	draw.Canvas
	window
	ctx context.Context
}

func (f viewport) locate(p point) vg.Point {
	// Far points are brought nearer, so that clipping stays accurate.
	share := func(v float64, s span) float64 { return min(max((v-s.lo)/s.width(), -1e4), 1e4) }
	return vg.Point{X: f.X(share(p.x, f.x)), Y: f.Y(share(p.y, f.y))}
}

// stroke joins the points, with a break at each one that is NaN.
func (f viewport) stroke(style draw.LineStyle, points []point) {
	var piece []vg.Point
	for i, p := range points {
		broken := math.IsNaN(p.x) || math.IsNaN(p.y)
		if !broken {
			piece = append(piece, f.locate(p))
		}
		if broken || i == len(points)-1 {
			f.StrokeLines(style, f.ClipLinesXY(piece)...)
			piece = nil
		}
	}
}

// fill paints the inside of closed loops. A hole runs the other way round.
func (f viewport) fill(colour color.Color, loops ...[]point) {
	var path vg.Path
	for _, loop := range loops {
		polygon := make([]vg.Point, len(loop))
		for i, p := range loop {
			polygon[i] = f.locate(p)
		}
		if polygon = f.ClipPolygonXY(polygon); len(polygon) < 3 {
			continue
		}
		path.Move(polygon[0])
		for _, p := range polygon[1:] {
			path.Line(p)
		}
		path.Close()
	}
	if len(path) > 0 {
		f.SetColor(colour)
		f.Fill(path)
	}
}

func (f viewport) mark(shape keyShape, colour color.NRGBA, p point) {
	if at := f.locate(p); f.Contains(at) {
		drawKey(f.Canvas, shape, colour, at)
	}
}
