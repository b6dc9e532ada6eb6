package figure

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gosos-lab/gosos/poly"
)

// A chart is layers on one pair of axes.
type chart struct {
	title          string
	xLabel, yLabel string
	vars           []poly.Var // that the axes stand for, if any
	plane          bool       // both axes are coordinates, so a circle should look round
	wholeX, wholeY bool       // ticks at whole numbers only
	logY           bool       // y is the logarithm of what the ticks say
	narrow         bool
	fixed          window // ranges that the user chose
	layers         []layer
}

// A window of the plane that is more oblong than this is stretched to fit.
const mostAspect = 3

// A layer is one thing on a chart.
type layer struct {
	name   string
	key    keyShape
	colour color.NRGBA // zero takes the next of the series
	scale  func(window) scale
	// extent gives the window that shows the layer well. It is asked again once
	// the horizontal range x is settled.
	extent func(x span) window
	paint  func(f viewport, colour color.NRGBA) error
}

func (l layer) keyed() bool { return l.key != noKey }

// absorb adds the layers of d.
func (c *chart) absorb(d chart) error {
	if c.logY != d.logY {
		return errors.New("a logarithmic axis cannot be shared with a linear one")
	}
	for i := range min(len(c.vars), len(d.vars)) {
		if c.vars[i].String() != d.vars[i].String() {
			return fmt.Errorf("a figure in %v cannot be overlaid on one in %v", d.vars, c.vars)
		}
	}
	if len(d.vars) > len(c.vars) {
		c.vars, c.xLabel, c.yLabel = d.vars, d.xLabel, d.yLabel
	}
	c.xLabel, c.yLabel = cmp.Or(c.xLabel, d.xLabel), cmp.Or(c.yLabel, d.yLabel)
	c.plane = c.plane || d.plane
	c.fixed = window{c.fixed.x.or(d.fixed.x), c.fixed.y.or(d.fixed.y)}
	c.layers = slices.Concat(c.layers, d.layers)
	return nil
}

func (c chart) size() vg.Point {
	switch {
	case c.narrow:
		return vg.Point{X: 170, Y: 150}
	case c.plane:
		size, w := vg.Point{X: 370, Y: 320}, c.window()
		if aspect := vg.Length(w.x.width() / w.y.width()); 1.3 < aspect && aspect <= mostAspect {
			size = vg.Point{X: 420, Y: min(320, 55+370/aspect)}
		}
		return size
	}
	return vg.Point{X: 420, Y: 270}
}

func (c chart) describe() string {
	var names []string
	for _, l := range c.layers {
		if l.name != "" {
			names = append(names, l.name)
		}
	}
	return cmp.Or(c.title, strings.Join(names, ", "), "chart")
}

func (c chart) window() window {
	all := func(x span) (w window) {
		for _, l := range c.layers {
			if l.extent != nil {
				w = w.union(l.extent(x))
			}
		}
		return w
	}
	w := c.fixed
	if !w.x.set {
		w.x = all(span{}).x.or(usualSpan)
	} else if c.plane && !w.y.set {
		// Two numbers give a square window of the plane.
		w.y = w.x
	}
	if !w.y.set {
		w.y = all(w.x).y.or(usualSpan)
		if slices.ContainsFunc(c.layers, func(l layer) bool { return l.key == dashKey }) {
			w.y = w.y.padded(0.05) // a level line would be lost on the frame
		}
	}
	if w.y.width() == 0 {
		w.y = w.y.padded(0)
	}
	return w
}

func (c chart) draw(ctx context.Context, canvas draw.Canvas) error {
	w := c.window()
	layers := c.coloured()
	if c.title != "" {
		style := label(textSize, draw.XCenter, draw.YTop)
		canvas.FillText(style, vg.Point{X: canvas.Center().X, Y: canvas.Max.Y}, fit(style, c.title, canvas.Size().X))
		canvas.Max.Y -= 15
	}
	canvas.Min.Y += drawLegend(canvas, layers)
	scaled := slices.IndexFunc(layers, func(l layer) bool { return l.scale != nil })
	if scaled >= 0 {
		canvas.Max.X -= scaleWidth
	}
	axes := c.axes(w, canvas.Size().X)
	if c.plane {
		canvas = withAspect(axes, canvas, w)
	}
	axes.Draw(canvas)
	f := viewport{ctx: ctx, Canvas: axes.DataCanvas(canvas), window: w}
	if !c.plane {
		for _, tick := range axes.Y.Tick.Marker.Ticks(w.y.lo, w.y.hi) {
			f.stroke(line(faint, 0.5), []point{{w.x.lo, tick.Value}, {w.x.hi, tick.Value}})
		}
	}
	for _, l := range layers {
		if err := cmp.Or(ctx.Err(), l.paint(f, l.colour)); err != nil {
			return err
		}
	}
	strokeBox(canvas, f.Rectangle, line(muted, 0.6))
	if scaled >= 0 {
		layers[scaled].scale(w).draw(canvas, f.Rectangle)
	}
	return nil
}

// coloured gives the layers with every colour chosen.
func (c chart) coloured() []layer {
	layers := slices.Clone(c.layers)
	next := 0
	if slices.ContainsFunc(layers, func(l layer) bool { return l.scale != nil }) {
		next = 1 // blue would be lost on a filled contour map
	}
	for i := range layers {
		if layers[i].colour == (color.NRGBA{}) && layers[i].keyed() {
			layers[i].colour = series[next%len(series)]
			next++
		}
	}
	return layers
}

func (c chart) axes(w window, width vg.Length) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	setUp := func(a *plot.Axis, s span, name string, t ticks) {
		a.Min, a.Max, a.Padding = s.lo, s.hi, 0
		a.Label.Text, a.Label.Padding = shorten(name, 50), 2
		a.Label.TextStyle = label(textSize, a.Label.TextStyle.XAlign, a.Label.TextStyle.YAlign)
		a.Tick.Label = label(smallSize, a.Tick.Label.XAlign, a.Tick.Label.YAlign)
		a.LineStyle, a.Tick.LineStyle, a.Tick.Length = line(muted, 0.6), line(muted, 0.6), 4
		a.Tick.Marker = t
	}
	most := min(7, float64(width)/34)
	setUp(&p.X, w.x, c.xLabel, ticks{most: most, whole: c.wholeX})
	if !c.plane {
		most = 7
	}
	setUp(&p.Y, w.y, c.yLabel, ticks{most: most, whole: c.wholeY || c.logY, powers: c.logY})
	return p
}

// withAspect trims the canvas until a unit is as long on both axes.
func withAspect(axes *plot.Plot, canvas draw.Canvas, w window) draw.Canvas {
	want := vg.Length(w.x.width() / w.y.width())
	if want > mostAspect || want < 1.0/mostAspect {
		return canvas
	}
	data := axes.DataCanvas(canvas)
	size := data.Size()
	dx, dy := max(size.X-want*size.Y, 0)/2, max(size.Y-size.X/want, 0)/2
	return draw.Crop(canvas, dx, -dx, dy, -dy)
}

// ticks marks an axis at multiples of 1, 2 or 5 times a power of ten.
type ticks struct {
	most          float64
	whole, powers bool
}

func (t ticks) Ticks(lo, hi float64) []plot.Tick {
	step := math.Pow(10, math.Floor(math.Log10((hi-lo)/t.most)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (hi-lo)/step > t.most {
			step *= factor
		}
	}
	if t.whole {
		step = max(step, 1)
	}
	var marks []plot.Tick
	for k := math.Ceil(lo/step - 1e-9); k <= hi/step+1e-9 && len(marks) <= int(t.most); k++ {
		text := number(k*step, 12)
		if t.powers {
			text = "10" + strings.Map(raise, text)
		}
		marks = append(marks, plot.Tick{Value: min(max(k*step, lo), hi), Label: text})
	}
	return marks
}
