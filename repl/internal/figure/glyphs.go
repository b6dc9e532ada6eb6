package figure

import (
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// outlinedText draws letters as shapes. The PDF canvas knows only one code page,
// and the image canvas blurs text that is rotated.
type outlinedText struct{ vg.Canvas }

func (c outlinedText) FillString(face font.Face, pen vg.Point, s string) {
	em := fixed.Int26_6(face.Face.UnitsPerEm())
	unit := face.Font.Size / vg.Length(em)
	var buf sfnt.Buffer
	var path vg.Path
	point := func(p fixed.Point26_6) vg.Point {
		return vg.Point{X: pen.X + unit*vg.Length(p.X), Y: pen.Y - unit*vg.Length(p.Y)}
	}
	for _, r := range s {
		glyph, _ := face.Face.GlyphIndex(&buf, r) // 0, an empty box, if the font lacks it
		segments, _ := face.Face.LoadGlyph(&buf, glyph, em, nil)
		for _, seg := range segments {
			switch a := seg.Args; seg.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(point(a[0]))
			case sfnt.SegmentOpLineTo:
				path.Line(point(a[0]))
			case sfnt.SegmentOpQuadTo:
				// As a cubic, since not every canvas draws a quadratic faithfully.
				from, control, to := path[len(path)-1].Pos, point(a[0]).Scale(2), point(a[1])
				path.CubeTo(from.Add(control).Scale(1.0/3), to.Add(control).Scale(1.0/3), to)
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(point(a[0]), point(a[1]), point(a[2]))
			}
		}
		pen.X += face.Width(string(r))
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}
