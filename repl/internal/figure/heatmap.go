package figure

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gosos-lab/gosos/poly"
)

// A Matrix is what a heat map shows. Only Values is required.
type Matrix struct {
	Title          string
	Values         mat.Matrix
	Labels         []string  // of the rows, and of the columns too
	Blocks         []int     // the sides of the diagonal blocks, in order
	Multiplicities []int     // of the blocks, or nil
	Eigenvalues    []float64 // drawn beside the matrix
	Rank           int       // how many of them are not zero
}

// Label writes a polynomial as figures do.
func Label(p poly.Poly) string { return formula(p) }

// HeatMap draws a matrix on a colour scale that is centred on zero.
func HeatMap(m Matrix) Figure {
	h := heatMap{Matrix: m}
	h.rows, h.cols = m.Values.Dims()
	h.Values = mat.DenseCopyOf(m.Values)
	for i := range h.rows {
		for j := range h.cols {
			if v := math.Abs(h.Values.At(i, j)); finite(v) {
				h.largest = max(h.largest, v)
			}
		}
	}
	f := single(h).Title(m.Title)
	if len(m.Eigenvalues) > 1 {
		f.panels = append(f.panels, spectrum(m.Eigenvalues, m.Rank))
	}
	return f
}

type heatMap struct {
	Matrix
	rows, cols int
	largest    float64
}

const (
	mostNumbered = 10  // the side up to which entries are written out
	mostAsShapes = 48  // the side above which the map is an image
	longestLabel = 70  // in points
	labelPitch   = 9.5 // the least distance between labels
)

func (h heatMap) describe() string { return fmt.Sprintf("%d×%d matrix", h.rows, h.cols) }

func (h heatMap) cell() vg.Length {
	side := vg.Length(max(h.rows, h.cols))
	return min(46, max(300/side, min(340/side, labelPitch)))
}

// pitch is the length of a cell along a side that has n of them. Cells are square
// unless that would make the matrix a sliver.
func (h heatMap) pitch(n int) vg.Length {
	const leastSide = 46
	return max(h.cell(), min(leastSide/vg.Length(n), 20))
}

func (h heatMap) label(i int) string {
	if i < len(h.Labels) {
		return fit(h.labelStyle(), h.Labels[i], longestLabel)
	}
	return fmt.Sprint(i)
}

func (h heatMap) labelStyle() draw.TextStyle {
	return label(min(textSize+0.5, max(7.5, 0.7*h.cell())), draw.XRight, draw.YCenter)
}

// labelled lists the first n rows or columns that there is room to label.
func (h heatMap) labelled(n int) []int {
	step := int(math.Ceil(float64(labelPitch / h.pitch(n) * 0.999)))
	if step > 1 {
		step = int(math.Ceil(float64(1.5 * labelPitch / h.pitch(n))))
	}
	var indexes []int
	for i := 0; i < n; i += step {
		indexes = append(indexes, i)
	}
	return indexes
}

// margins gives the room for labels on the left and below, and whether those
// below must stand on end.
func (h heatMap) margins() (left, below vg.Length, upright bool) {
	for _, i := range slices.Concat(h.labelled(h.rows), h.labelled(h.cols)) {
		left = max(left, h.labelStyle().Width(h.label(i)))
	}
	if left > h.cell()-3 {
		return left + 5, left + 5, true
	}
	return left + 5, 17, false
}

func (h heatMap) size() vg.Point {
	const leastHeight, leastWidth = 60, 150
	left, below, _ := h.margins()
	return vg.Point{
		X: max(left+h.pitch(h.cols)*vg.Length(h.cols)+scaleWidth, leastWidth),
		Y: below + max(h.pitch(h.rows)*vg.Length(h.rows), leastHeight) + 6,
	}
}

func (h heatMap) numbered() bool { return max(h.rows, h.cols) <= mostNumbered }

// share places an entry on the scale from -1 to 1. Where colour is all there is to
// read it goes by the square root, so that one large entry does not bleach the rest.
func (h heatMap) share(i, j int) float64 {
	share := h.Values.At(i, j) / cmp.Or(h.largest, 1)
	if h.numbered() {
		return share
	}
	return math.Copysign(math.Sqrt(math.Abs(share)), share)
}

func (h heatMap) draw(_ context.Context, c draw.Canvas) error {
	left, _, upright := h.margins()
	wide, high := h.pitch(h.cols), h.pitch(h.rows)
	origin := vg.Point{X: c.Min.X + left, Y: c.Max.Y - 6} // the top left corner
	cells := func(i, j, rows, cols int) vg.Rectangle {
		return box(origin.X+wide*vg.Length(j), origin.Y-high*vg.Length(i+rows), wide*vg.Length(cols), high*vg.Length(rows))
	}
	whole := cells(0, 0, h.rows, h.cols)
	if max(h.rows, h.cols) > mostAsShapes {
		c.DrawImage(whole, h.image())
	} else {
		for k := range h.rows * h.cols {
			h.drawEntry(c, cells(k/h.cols, k%h.cols, 1, 1), k/h.cols, k%h.cols)
		}
	}
	strokeBox(c, whole, line(muted, 0.5))
	for start, k := 0, 0; k < len(h.Blocks) && len(h.Blocks) > 1; start, k = start+h.Blocks[k], k+1 {
		strokeBox(c, cells(start, start, h.Blocks[k], h.Blocks[k]), line(ink, min(1.1, max(wide/6, 0.3))))
	}
	h.drawMultiplicities(c, cells)
	style := h.labelStyle()
	for _, i := range h.labelled(h.rows) {
		c.FillText(style, vg.Point{X: whole.Min.X - 4, Y: origin.Y - high*(vg.Length(i)+0.5)}, h.label(i))
	}
	if style.Rotation = math.Pi / 2; !upright {
		style.Rotation, style.XAlign, style.YAlign = 0, draw.XCenter, draw.YTop
	}
	for _, j := range h.labelled(h.cols) {
		c.FillText(style, vg.Point{X: origin.X + wide*(vg.Length(j)+0.5), Y: whole.Min.Y - 4}, h.label(j))
	}
	whole.Min.Y = min(whole.Min.Y, whole.Max.Y-60)
	h.scale().draw(c, whole)
	return nil
}

// drawMultiplicities writes each beside its block, as far as there is room.
func (h heatMap) drawMultiplicities(c draw.Canvas, cells func(i, j, rows, cols int) vg.Rectangle) {
	start, above := 0, vg.Length(math.Inf(1))
	for k, times := range h.Multiplicities {
		block, text := cells(start, start, h.Blocks[k], h.Blocks[k]), fmt.Sprintf("×%d", times)
		style, at := label(textSize+1, draw.XLeft, draw.YCenter), vg.Point{X: block.Max.X + 4, Y: (block.Min.Y + block.Max.Y) / 2}
		if at.X+style.Width(text) > cells(0, 0, h.rows, h.cols).Max.X && start > 0 {
			style.XAlign, at.X = draw.XRight, block.Min.X-4
		}
		if start += h.Blocks[k]; above-at.Y >= labelPitch {
			c.FillText(style, at, text)
			above = at.Y
		}
	}
}

func (h heatMap) drawEntry(c draw.Canvas, r vg.Rectangle, i, j int) {
	fill, text := Signed(h.share(i, j))
	gap := min(0.5, h.cell()/40)
	fillBox(c, box(r.Min.X+gap, r.Min.Y+gap, r.Size().X-2*gap, r.Size().Y-2*gap), fill)
	if !h.numbered() || h.Multiplicities != nil && h.blockOf(i) != h.blockOf(j) {
		return
	}
	style := label(min(textSize, 0.27*h.cell()), draw.XCenter, draw.YCenter)
	style.Color = text
	entry := Entry(h.Values.At(i, j), h.largest)
	if entry == "0" {
		style.Color = muted
	}
	c.FillText(style, r.Min.Add(r.Max).Scale(0.5), entry)
}

func (h heatMap) blockOf(row int) (k int) {
	for ; row >= h.Blocks[k]; k++ {
		row -= h.Blocks[k]
	}
	return k
}

// Entry writes a matrix entry in a few characters. What is negligible beside both 1
// and the largest entry is 0.
func Entry(v, largest float64) string {
	switch size := math.Abs(v); {
	case size <= 1e-5*min(largest, 1):
		return "0"
	case size < 1e-3:
		return number(v, 1)
	case size < 0.1 || size >= 1e5:
		return number(v, 2)
	}
	return number(v, 3)
}

// image has about the pixels of a PNG. Where entries must share a pixel the largest
// wins, so that a sparse pattern stays visible.
func (h heatMap) image() image.Image {
	pixels := func(n int) int { return int((h.pitch(n) * vg.Length(n)).Dots(pngDPI)) }
	width, height := pixels(h.cols), pixels(h.rows)
	covered := func(pixel, pixels, n int) (lo, hi int) {
		return pixel * n / pixels, max((pixel+1)*n/pixels, pixel*n/pixels+1)
	}
	img := image.NewNRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		top, bottom := covered(y, height, h.rows)
		for x := range width {
			left, right := covered(x, width, h.cols)
			share := 0.0
			for i := top; i < bottom; i++ {
				for j := left; j < right; j++ {
					if s := h.share(i, j); math.IsNaN(s) || math.Abs(s) > math.Abs(share) {
						share = s
					}
				}
			}
			fill, text := Signed(share)
			if text == ink { // the page shows through a zero
				fill = translucent(muted, 0.1)
			}
			img.SetNRGBA(x, y, fill)
		}
	}
	return img
}

func (h heatMap) scale() scale {
	const half = 20
	top := cmp.Or(h.largest, 1)
	s := scale{at: []float64{0, 0.5, 1}, texts: []string{number(-top, 3), "0", number(top, 3)}}
	if !h.numbered() {
		s.at, s.texts = append(s.at, 0.25, 0.75), append(s.texts, number(-top/4, 3), number(top/4, 3))
	}
	for k := -half; k <= half; k++ {
		fill, _ := Signed(float64(k) / half)
		s.bands = append(s.bands, fill)
	}
	return s
}
