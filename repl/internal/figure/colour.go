package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: math.MaxUint8}
}

var (
	paper = rgb(0xffffff)
	ink   = rgb(0x222222)
	muted = rgb(0x8a8f98)
	faint = rgb(0xe4e6ea)
	// onFill is for what lies on a light fill, and so does not depend on the page.
	onFill = rgb(0x1c1c1c)
)

// anyTheme replaces the colours that need white paper by ones that read on a light
// page and on a dark one. A kernel is not told the theme, and a stored output
// outlasts it. The grey of text has a contrast of over 4 with white and with #111.
type anyTheme struct{ vg.Canvas }

func (c anyTheme) SetColor(colour color.Color) {
	switch zero, _ := Signed(0); colour {
	case ink, series[len(series)-1]:
		colour = rgb(0x7b7b7b)
	case faint:
		colour = translucent(muted, 0.25)
	case zero:
		colour = translucent(muted, 0.1)
	}
	c.Canvas.SetColor(colour)
}

// series is the palette of Okabe and Ito, which every common kind of colour
// blindness can tell apart.
var series = []color.NRGBA{rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0xe69f00), rgb(0xcc79a7), rgb(0x56b4e9), rgb(0x555555)}

// A colourMap is evenly spaced colours, from 0 to 1.
type colourMap []color.NRGBA

var (
	diverging  = colourMap{rgb(0x14508f), rgb(0x74add6), rgb(0xf7f7f7), rgb(0xf0a070), rgb(0xa82a14)}
	sequential = colourMap{rgb(0x2a5c8f), rgb(0x5d9dc2), rgb(0xabd3da), rgb(0xfaf6e0)}
)

func (r colourMap) at(t float64) color.NRGBA {
	if math.IsNaN(t) {
		return muted
	}
	position := min(max(t, 0), 1) * float64(len(r)-1)
	i := min(int(position), len(r)-2)
	return mix(r[i], r[i+1], position-float64(i))
}

func mix(a, b color.NRGBA, t float64) color.NRGBA {
	channel := func(x, y uint8) uint8 { return uint8(math.Round(float64(x) + t*(float64(y)-float64(x)))) }
	return color.NRGBA{R: channel(a.R, b.R), G: channel(a.G, b.G), B: channel(a.B, b.B), A: math.MaxUint8}
}

func translucent(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(opacity * math.MaxUint8)
	return c
}

// Signed gives the colour of a matrix entry as a share of the largest, from -1
// to 1, and the colour of text that reads on it. The scale has few steps, so that
// rounding noise does not show.
func Signed(share float64) (fill, text color.NRGBA) {
	const steps = 40
	fill = diverging.at((1 + math.Round(share*steps)/steps) / 2)
	if math.Abs(share) > 0.65 {
		return fill, paper
	}
	if math.Round(share*steps) == 0 {
		return fill, ink
	}
	return fill, onFill
}
