package figure

import (
	"bytes"
	"context"
	"encoding/binary"
	"image"
	"image/color"
	"image/png"
	"slices"

	"git.sr.ht/~sbinet/gg"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// A PNG has two pixels for each CSS pixel, so that it is sharp on any screen.
const (
	cssDPI = 96
	pngDPI = 2 * cssDPI
)

// PNG gives the figure as an image for a page of any colour, with the size in CSS
// pixels at which to show it.
func PNG(ctx context.Context, f Figure) (data []byte, width, height int, err error) {
	data, err = f.encodePNG(func(c vg.Canvas) error { return f.drawOn(ctx, anyTheme{outlinedText{c}}) })
	size := f.size()
	return data, int(size.X.Dots(cssDPI)), int(size.Y.Dots(cssDPI)), err
}

func (f Figure) encodePNG(paint func(vg.Canvas) error) ([]byte, error) {
	if len(f.panels) == 0 {
		return nil, errNoFigure
	}
	img, err := rasterise(f.size(), pngDPI, paint)
	if err != nil {
		return nil, err
	}
	// A palette makes the file a third of the size.
	smallest := image.Image(img)
	if reduced, faithful := withPalette(img); faithful {
		smallest = reduced
	}
	var out bytes.Buffer
	err = (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&out, smallest)
	return out.Bytes(), err
}

func rasterise(size vg.Point, dpi int, paint func(vg.Canvas) error) (*image.RGBA, error) {
	// Given no context, vgimg would make a second image and copy the first into it.
	pen := gg.NewContext(int(size.X.Dots(float64(dpi))+0.5), int(size.Y.Dots(float64(dpi))+0.5))
	pen.SetLineCapButt()
	pen.InvertY()
	img := pen.Image().(*image.RGBA)
	canvas := vgimg.NewWith(vgimg.UseImageWithContext(img, pen), vgimg.UseDPI(dpi))
	clear(img.Pix) // of the white that it has painted
	return img, paint(canvas)
}

// withPalette reduces an image to its 256 commonest colours, and gives the others the
// nearest. That is faithful if they are only the soft edges of shapes.
func withPalette(img *image.RGBA) (out *image.Paletted, faithful bool) {
	const paletteSize, visibleShare = 256, 0.0005
	type run struct{ colour, length uint32 }
	var runs []run
	for start, pix := 0, img.Pix; start < len(pix); {
		c, end := binary.LittleEndian.Uint32(pix[start:]), start+4
		for end < len(pix) && binary.LittleEndian.Uint32(pix[end:]) == c {
			end += 4
		}
		runs, start = append(runs, run{c, uint32(end-start) / 4}), end
	}
	counts := map[uint32]int{}
	for _, r := range runs {
		counts[r.colour] += int(r.length)
	}
	ranked := make([]uint64, 0, len(counts)) // a count above its colour
	for c, n := range counts {
		ranked = append(ranked, uint64(n)<<32|uint64(c))
	}
	slices.Sort(ranked)
	var colours []uint32
	for _, key := range slices.Backward(ranked) {
		colours = append(colours, uint32(key))
	}
	palette := colours[:min(len(colours), paletteSize)]
	out = image.NewPaletted(img.Rect, nil)
	for _, c := range palette {
		out.Palette = append(out.Palette, color.RGBA{uint8(c), uint8(c >> 8), uint8(c >> 16), uint8(c >> 24)})
	}
	index := make(map[uint32]uint8, len(colours))
	for i, c := range colours {
		if index[c] = uint8(i); i >= paletteSize {
			index[c] = nearestColour(palette, c)
		}
	}
	rest := out.Pix
	for _, r := range runs {
		if k := index[r.colour]; k != 0 {
			for i := range rest[:r.length] {
				rest[i] = k
			}
		}
		rest = rest[r.length:]
	}
	return out, len(colours) <= paletteSize || float64(counts[colours[paletteSize]]) <= visibleShare*float64(len(out.Pix))
}

func nearestColour(palette []uint32, c uint32) (best uint8) {
	least := 1 << 30
	for i, p := range palette {
		channel := func(shift int) int { d := int(uint8(c>>shift)) - int(uint8(p>>shift)); return d * d }
		if half := channel(0) + channel(24); half < least && half+channel(8)+channel(16) < least {
			best, least = uint8(i), half+channel(8)+channel(16)
		}
	}
	return best
}
