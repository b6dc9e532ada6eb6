package figure

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/gosos-lab/gosos/poly"
)

// Font sizes in points.
const (
	titleSize = 11.5
	textSize  = 10
	smallSize = 8.5
)

func label(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{
		Color: ink, XAlign: x, YAlign: y,
		Font:    font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		Handler: scripted{text.Plain{Fonts: font.DefaultCache}},
	}
}

// formula writes mathematics for a label.
func formula(v interface{ Text(poly.Style) string }) string {
	s := v.Text(poly.Style{Notation: poly.Unicode, Digits: 3, MaxTerms: 8})
	return strings.ReplaceAll(s, "-", "−")
}

func number(x float64, digits int) string {
	s := strconv.FormatFloat(x+0, 'g', digits, 64)
	if mantissa, exponent, scientific := strings.Cut(s, "e"); scientific {
		e, _ := strconv.Atoi(exponent)
		s = mantissa + "e" + strconv.Itoa(e)
		if 0 < e && e < 5 {
			rounded, _ := strconv.ParseFloat(s, 64)
			s = strconv.FormatFloat(rounded, 'f', 0, 64)
		}
	}
	return strings.ReplaceAll(s, "-", "−")
}

func shorten(s string, most int) string {
	if runes := []rune(s); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return s
}

// fit shortens s until it is no wider than width.
func fit(style text.Style, s string, width vg.Length) string {
	s = shorten(s, 200)
	for n := len([]rune(s)) - 1; n > 1 && style.Width(s) > width; n-- {
		s = shorten(s, n)
	}
	return s
}

var raised, lowered, level = []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁻"), []rune("₀₁₂₃₄₅₆₇₈₉"), []rune("0123456789−")

func raise(r rune) rune {
	if i := slices.Index(level, r); i >= 0 {
		return raised[i]
	}
	return r
}

// scripted sets one line of text, and makes Unicode superscripts and subscripts
// from small digits, because the font lacks most of them.
type scripted struct{ text.Plain }

type run struct {
	text string
	face font.Face
	rise vg.Length
}

func (h scripted) runs(s string, f font.Font) []run {
	plain := run{face: h.Fonts.Lookup(f, f.Size)}
	super := run{face: h.Fonts.Lookup(f, 0.72*f.Size), rise: 0.36 * f.Size}
	sub := run{face: super.face, rise: -0.18 * f.Size}
	var runs []run
	for _, r := range s {
		next := plain
		if i := slices.Index(raised, r); i >= 0 {
			next, r = super, level[i]
		} else if i := slices.Index(lowered, r); i >= 0 {
			next, r = sub, level[i]
		} else if !unicode.IsPrint(r) {
			r = ' '
		}
		if len(runs) == 0 || runs[len(runs)-1].rise != next.rise {
			runs = append(runs, next)
		}
		runs[len(runs)-1].text += string(r)
	}
	return runs
}

func (scripted) Lines(s string) []string { return []string{s} }

func (h scripted) Box(s string, f font.Font) (width, height, depth vg.Length) {
	for _, r := range h.runs(s, f) {
		width += r.face.Width(r.text)
	}
	extents := h.Extents(f)
	return width, extents.Ascent, extents.Descent
}

func (h scripted) Draw(c vg.Canvas, s string, style text.Style, at vg.Point) {
	if s == "" {
		return
	}
	width, height, depth := h.Box(s, style.Font)
	if collect(c, s, style, at, vg.Point{X: width, Y: height + depth}) {
		return
	}
	c.Push()
	defer c.Pop()
	c.Translate(at)
	if style.Rotation != 0 {
		c.Rotate(style.Rotation)
	}
	c.SetColor(style.Color)
	pen := vg.Point{X: vg.Length(style.XAlign) * width, Y: vg.Length(style.YAlign)*(height+depth) + depth}
	for _, r := range h.runs(s, style.Font) {
		c.FillString(r.face, vg.Point{X: pen.X, Y: pen.Y + r.rise}, r.text)
		pen.X += r.face.Width(r.text)
	}
}
