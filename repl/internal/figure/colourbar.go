package figure

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A scale is a colour bar: bands from the bottom up, and labels at shares of its height.
type scale struct {
	bands []color.NRGBA
	at    []float64
	texts []string
}

const scaleWidth = 52

// draw puts the bar in the scaleWidth to the right of beside.
func (s scale) draw(c draw.Canvas, beside vg.Rectangle) {
	bar := box(beside.Max.X+8, beside.Min.Y, 9, beside.Size().Y)
	for i, band := range s.bands {
		// Each band reaches a little into the next, which leaves no seams.
		r, height := bar, bar.Size().Y/vg.Length(len(s.bands))
		r.Min.Y += height * vg.Length(i)
		r.Max.Y = min(r.Min.Y+height+0.4, bar.Max.Y)
		fillBox(c, r, band)
	}
	strokeBox(c, bar, line(muted, 0.4))
	for i, share := range s.at {
		y := bar.Min.Y + vg.Length(share)*bar.Size().Y
		c.StrokeLine2(line(ink, 0.4), bar.Max.X, y, bar.Max.X+2, y)
		c.FillText(label(smallSize, draw.XLeft, draw.YCenter), vg.Point{X: bar.Max.X + 4, Y: y}, s.texts[i])
	}
}
