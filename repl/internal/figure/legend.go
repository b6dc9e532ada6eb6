package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A keyShape is how a layer appears in the legend, and how its points are marked.
type keyShape int

const (
	noKey keyShape = iota
	lineKey
	dashKey
	areaKey
	dotKey
	smallDotKey
	ringKey
	crossKey
	diamondKey
)

const (
	curveWidth  = 1.6
	areaOpacity = 0.28
)

func dashed(colour color.Color) draw.LineStyle {
	return draw.LineStyle{Color: colour, Width: 1.1, Dashes: []vg.Length{4, 2.5}}
}

func circle(at vg.Point, radius vg.Length) vg.Path {
	var path vg.Path
	path.Move(vg.Point{X: at.X + radius, Y: at.Y})
	path.Arc(at, radius, 0, 2*math.Pi)
	path.Close()
	return path
}

func drawKey(c draw.Canvas, shape keyShape, colour color.NRGBA, at vg.Point) {
	diamond := func(r vg.Length) []vg.Point {
		return []vg.Point{{X: at.X - r, Y: at.Y}, {X: at.X, Y: at.Y - r}, {X: at.X + r, Y: at.Y}, {X: at.X, Y: at.Y + r}}
	}
	c.SetLineStyle(line(colour, 1.2))
	switch shape {
	case lineKey:
		c.StrokeLine2(line(colour, curveWidth), at.X-7, at.Y, at.X+7, at.Y)
	case dashKey:
		c.StrokeLine2(dashed(colour), at.X-7, at.Y, at.X+7, at.Y)
	case areaKey:
		swatch := box(at.X-6, at.Y-4, 12, 8)
		fillBox(c, swatch, translucent(colour, areaOpacity))
		strokeBox(c, swatch, line(colour, 1))
	case dotKey:
		c.Fill(circle(at, 3))
	case smallDotKey:
		c.Fill(circle(at, 1.8))
	case ringKey:
		c.Stroke(circle(at, 5))
	case crossKey:
		c.StrokeLine2(line(colour, 1.5), at.X-3, at.Y-3, at.X+3, at.Y+3)
		c.StrokeLine2(line(colour, 1.5), at.X-3, at.Y+3, at.X+3, at.Y-3)
	case diamondKey:
		c.FillPolygon(paper, diamond(6))
		c.FillPolygon(colour, diamond(4.4))
	}
}

// drawLegend lists the layers in rows along the bottom, where they hide no data,
// and gives the height that it took.
func drawLegend(c draw.Canvas, layers []layer) vg.Length {
	const keyWidth, gap, rowHeight, mostRows = 19, 12, 13, 4
	style := label(smallSize+0.5, draw.XLeft, draw.YCenter)
	var rows [][]layer
	var widths []vg.Length
	for _, l := range layers {
		if !l.keyed() || l.name == "" {
			continue
		}
		l.name = fit(style, l.name, c.Size().X-keyWidth)
		width := keyWidth + style.Width(l.name) + gap
		if last := len(rows) - 1; last < 0 || widths[last]+width > c.Size().X+gap {
			if len(rows) == mostRows {
				break
			}
			rows, widths = append(rows, nil), append(widths, 0)
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], l)
		widths[len(rows)-1] += width
	}
	for i, row := range rows {
		pen := vg.Point{X: c.Center().X - (widths[i]-gap)/2, Y: c.Min.Y + rowHeight*(vg.Length(len(rows)-i)-0.5)}
		for _, l := range row {
			drawKey(c, l.key, l.colour, vg.Point{X: pen.X + 7, Y: pen.Y})
			c.FillText(style, vg.Point{X: pen.X + keyWidth, Y: pen.Y}, l.name)
			pen.X += keyWidth + style.Width(l.name) + gap
		}
	}
	return vg.Length(len(rows))*rowHeight + vg.Length(min(len(rows), 1))*3
}
