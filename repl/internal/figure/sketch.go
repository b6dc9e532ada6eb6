package figure

import (
	"context"
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gosos-lab/gosos/internal/session"
)

// Sketch gives the figure as an image without its text, and that text with its places.
// A terminal that paints with characters can then write it legibly.
func Sketch(ctx context.Context, f Figure) ([]byte, []session.Label, error) {
	canvas := &labelCollector{size: f.size(), maps: []placement{{scale: 1}}}
	data, err := f.encodePNG(func(c vg.Canvas) error {
		canvas.Canvas = anyTheme{c}
		return f.drawOn(ctx, canvas)
	})
	return data, canvas.labels, err
}

// A labelCollector follows the changes of coordinates, to know where text would go.
type labelCollector struct {
	vg.Canvas
	size   vg.Point
	maps   []placement // a stack, as the canvas has
	labels []session.Label
}

type placement struct {
	origin vg.Point
	scale  vg.Length
}

func (p placement) of(at vg.Point) vg.Point { return p.origin.Add(at.Scale(p.scale)) }

func (c *labelCollector) top() *placement { return &c.maps[len(c.maps)-1] }

func (c *labelCollector) Push() {
	c.maps = append(c.maps, *c.top())
	c.Canvas.Push()
}

func (c *labelCollector) Pop() {
	c.maps = c.maps[:len(c.maps)-1]
	c.Canvas.Pop()
}

func (c *labelCollector) Translate(by vg.Point) {
	c.top().origin = c.top().of(by)
	c.Canvas.Translate(by)
}

func (c *labelCollector) Scale(x, y float64) {
	c.top().scale *= vg.Length(x)
	c.Canvas.Scale(x, y)
}

// collect takes a line of text of some size if the canvas collects it, and reports that.
func collect(canvas vg.Canvas, s string, style text.Style, at, size vg.Point) bool {
	for {
		inner, wrapped := canvas.(draw.Canvas)
		if pointer, ok := canvas.(*draw.Canvas); ok {
			inner, wrapped = *pointer, true
		}
		if !wrapped {
			break
		}
		canvas = inner.Canvas
	}
	c, collects := canvas.(*labelCollector)
	if !collects {
		return false
	}
	toMiddle, align := (vg.Length(style.YAlign)+0.5)*size.Y, -float64(style.XAlign)
	if math.Abs(style.Rotation) > 0 { // characters do not turn
		at.X, toMiddle, align = at.X-toMiddle, 0, 0.5
	}
	at = c.top().of(vg.Point{X: at.X, Y: at.Y + toMiddle})
	c.labels = append(c.labels, session.Label{Text: s, X: float64(at.X / c.size.X), Y: 1 - float64(at.Y/c.size.Y), Align: align})
	return true
}
