package figure

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/gosos-lab/gosos/internal/atomicfile"
)

// A PNG has two pixels for each CSS pixel, so that it is sharp on any screen.
const (
	cssDPI = 96
	pngDPI = 2 * cssDPI
)

// PNG gives the figure as an image, with the size in CSS pixels at which to show it.
func PNG(ctx context.Context, f Figure) (data []byte, width, height int, err error) {
	if len(f.panels) == 0 {
		return nil, 0, 0, errNoFigure
	}
	size := f.size()
	canvas := vgimg.NewWith(vgimg.UseWH(size.X, size.Y), vgimg.UseDPI(pngDPI))
	if err := f.drawOn(ctx, outlinedText{canvas}); err != nil {
		return nil, 0, 0, err
	}
	img := image.Image(canvas.Image())
	if rgba, ok := img.(*image.RGBA); ok {
		img = withPalette(rgba)
	}
	var out bytes.Buffer
	err = png.Encode(&out, img)
	return out.Bytes(), int(size.X.Dots(cssDPI)), int(size.Y.Dots(cssDPI)), err
}

// Save writes the figure as SVG, PNG or PDF, according to the extension.
func (f Figure) Save(ctx context.Context, path string) error {
	if len(f.panels) == 0 {
		return errNoFigure
	}
	size := f.size()
	var content io.WriterTo
	var err error
	switch strings.ToLower(filepath.Ext(path)) {
	case ".svg":
		canvas := vgsvg.New(size.X, size.Y)
		content, err = withFallbackFonts{canvas}, f.drawOn(ctx, canvas)
	case ".pdf":
		canvas := vgpdf.New(size.X, size.Y)
		content, err = canvas, f.drawOn(ctx, outlinedText{straightAlpha{canvas}})
	case ".png":
		var data []byte
		data, _, _, err = PNG(ctx, f)
		content = bytes.NewReader(data)
	default:
		err = fmt.Errorf("cannot save a figure as %q: the name must end in .svg, .png or .pdf", path)
	}
	if err != nil {
		return err
	}
	return atomicfile.Write(path, 0o666, func(w io.Writer) error {
		_, err := content.WriteTo(w)
		return err
	})
}

// withFallbackFonts names fonts of the same widths in an SVG, since text is placed
// by those widths and few machines have the font itself.
type withFallbackFonts struct{ svg io.WriterTo }

func (s withFallbackFonts) WriteTo(w io.Writer) (int64, error) {
	const font = `style="font-family:Liberation Sans`
	var text strings.Builder
	if _, err := s.svg.WriteTo(&text); err != nil {
		return 0, err
	}
	return strings.NewReader(strings.ReplaceAll(text.String(), font, font+",Arial,Helvetica,sans-serif")).WriteTo(w)
}

// straightAlpha keeps translucent colours from darkening in a PDF, whose canvas
// takes channels that Go has multiplied by the opacity as if they had not been.
type straightAlpha struct{ vg.Canvas }

func (c straightAlpha) SetColor(colour color.Color) {
	if colour != nil {
		colour = color.RGBA64(color.NRGBA64Model.Convert(colour).(color.NRGBA64))
	}
	c.Canvas.SetColor(colour)
}

// withPalette reduces an opaque image to its 256 commonest colours, which makes
// the file a third of the size. The others are the soft edges of shapes, and
// take the nearest colour. An image with larger areas of them is left alone.
func withPalette(img *image.RGBA) image.Image {
	const paletteSize, visibleShare = 256, 0.0005
	pixel := func(i int) color.RGBA { return color.RGBA{img.Pix[i], img.Pix[i+1], img.Pix[i+2], math.MaxUint8} }
	runs := func(visit func(c color.RGBA, start, end int)) {
		for start, i := 0, 4; i <= len(img.Pix); i += 4 {
			if i == len(img.Pix) || pixel(i) != pixel(start) {
				visit(pixel(start), start/4, i/4)
				start = i
			}
		}
	}
	counts := map[color.RGBA]int{}
	runs(func(c color.RGBA, start, end int) { counts[c] += end - start })
	colours := slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int {
		return cmp.Or(counts[b]-counts[a], cmp.Compare(a.R, b.R), cmp.Compare(a.G, b.G), cmp.Compare(a.B, b.B))
	})
	if len(colours) > paletteSize && float64(counts[colours[paletteSize]]) > visibleShare*float64(len(img.Pix)/4) {
		return img
	}
	out := image.NewPaletted(img.Rect, nil)
	for _, c := range colours[:min(len(colours), paletteSize)] {
		out.Palette = append(out.Palette, c)
	}
	index := make(map[color.RGBA]uint8, len(colours))
	for _, c := range colours {
		index[c] = uint8(out.Palette.Index(c))
	}
	runs(func(c color.RGBA, start, end int) {
		for i, k := start, index[c]; i < end; i++ {
			out.Pix[i] = k
		}
	})
	return out
}
