package figure

import (
	"context"
	"image/color"
	"math"
	"slices"
	"strconv"

	"github.com/gosos-lab/gosos/poly"
)

const gridSide = 181

func criticalWindow(p poly.Poly, vars []poly.Var) window {
	gradient, _ := p.Gradient(poly.AsPolys(vars)) // coordinates has checked p and vars
	return zerosWindow(gradient, vars)
}

func contourMap(p poly.Poly, vars []poly.Var) layer {
	return bands(fieldOf(p, vars), criticalWindow(p, vars))
}

// bands is a filled contour map, darkest where f is least.
func bands(f field, natural window) layer {
	return layer{
		extent: func(span) window { return natural },
		scale:  func(w window) scale { return bandScale(levelsOf(f, w)) },
		paint:  func(fr viewport, _ color.NRGBA) error { return paintBands(fr, f, levelsOf(f, fr.window)) },
	}
}

// levelsOf chooses round levels by the area below them, since evenly spaced ones
// would put every valley of a polynomial in the lowest band.
func levelsOf(f field, w window) []float64 {
	coarse, _ := sample(context.Background(), f, w, 61)
	values := slices.DeleteFunc(coarse.values, func(v float64) bool { return !finite(v) })
	if len(values) == 0 {
		return nil
	}
	slices.Sort(values)
	var levels []float64
	below := values[0]
	for _, share := range []float64{0.012, 0.04, 0.09, 0.17, 0.28, 0.41, 0.56, 0.72, 0.88} {
		v := values[int(share*float64(len(values)))]
		if gap := v - below; gap > 1e-12*max(math.Abs(v), values[len(values)/2]-values[0]) {
			unit := math.Pow(10, math.Floor(math.Log10(gap/2)))
			below, _ = strconv.ParseFloat(strconv.FormatFloat(math.Round(v/unit)*unit, 'g', 13, 64), 64)
			levels = append(levels, below)
		}
	}
	return levels
}

func bandColour(i int, levels []float64) color.NRGBA {
	return sequential.at(float64(i) / float64(max(len(levels), 1)))
}

func bandScale(levels []float64) scale {
	s := scale{bands: []color.NRGBA{bandColour(0, levels)}}
	for i, v := range levels {
		s.bands = append(s.bands, bandColour(i+1, levels))
		s.at = append(s.at, float64(i+1)/float64(len(levels)+1))
		s.texts = append(s.texts, number(v, 6))
	}
	return s
}

func paintBands(fr viewport, f field, levels []float64) error {
	g, err := sample(fr.ctx, f, fr.window, gridSide)
	if err != nil {
		return err
	}
	fillBox(fr.Canvas, fr.Rectangle, bandColour(0, levels))
	for i, v := range levels {
		loops := g.contours(v)
		fr.fill(bandColour(i+1, levels), polygons(loops)...)
		fr.stroke(line(translucent(onFill, 0.3), 0.35), outline(loops, nil))
	}
	return nil
}

// levelCurves draws the curves on which f takes the levels, or if none are given
// its own choice of levels.
func levelCurves(name string, f field, levels []float64) layer {
	return layer{name: name, key: lineKey, paint: func(fr viewport, colour color.NRGBA) error {
		g, err := sample(fr.ctx, f, fr.window, gridSide)
		if err != nil {
			return err
		}
		chosen, width := levels, line(colour, curveWidth)
		if len(chosen) == 0 {
			chosen, width = levelsOf(f, fr.window), line(colour, 0.9)
		}
		for _, v := range chosen {
			fr.stroke(width, outline(g.contours(v), nil))
		}
		return nil
	}}
}
