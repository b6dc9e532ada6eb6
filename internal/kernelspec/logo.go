package kernelspec

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"iter"
	"path/filepath"

	"github.com/gosos-lab/gosos/internal/atomicfile"
)

// logoSide is the side of the logo in its own units.
const logoSide = 32

// logoTiles yields the logo, which is the heat map of a 3 by 3 Gram matrix.
func logoTiles() iter.Seq2[image.Rectangle, color.RGBA] {
	const margin, tile, pitch = 1, 9, 10
	// The colour of an entry depends on its distance from the diagonal.
	shades := [3]color.RGBA{{0xb2, 0x18, 0x2b, 0xff}, {0xf4, 0xa5, 0x82, 0xff}, {0x43, 0x93, 0xc3, 0xff}}
	return func(yield func(image.Rectangle, color.RGBA) bool) {
		for i := range 3 {
			for j := range 3 {
				at := image.Pt(margin+j*pitch, margin+i*pitch)
				if !yield(image.Rect(0, 0, tile, tile).Add(at), shades[max(i-j, j-i)]) {
					return
				}
			}
		}
	}
}

// writeLogos writes the logo under the names that Jupyter looks for.
func writeLogos(dir string) error {
	for _, side := range []int{32, 64} {
		data, err := logoPNG(side)
		if err != nil {
			return err
		}
		if err := atomicfile.WriteFile(filepath.Join(dir, fmt.Sprintf("logo-%dx%[1]d.png", side)), data); err != nil {
			return err
		}
	}
	return atomicfile.WriteFile(filepath.Join(dir, "logo-svg.svg"), logoSVG())
}

func logoPNG(side int) ([]byte, error) {
	img, scale := image.NewRGBA(image.Rect(0, 0, side, side)), side/logoSide
	for r, shade := range logoTiles() {
		draw.Draw(img, image.Rectangle{r.Min.Mul(scale), r.Max.Mul(scale)}, image.NewUniform(shade), image.Point{}, draw.Src)
	}
	var buf bytes.Buffer
	err := png.Encode(&buf, img)
	return buf.Bytes(), err
}

func logoSVG() []byte {
	svg := fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %[1]d">`, logoSide)
	for r, c := range logoTiles() {
		svg = fmt.Appendf(svg, `<rect x="%d" y="%d" width="%d" height="%d" fill="#%02x%02x%02x"/>`, r.Min.X, r.Min.Y, r.Dx(), r.Dy(), c.R, c.G, c.B)
	}
	return append(svg, "</svg>\n"...)
}
