package figure

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/poly"
)

// A Summand is one named term of a certificate.
type Summand struct {
	Name  string
	Value poly.Poly
	Root  poly.Poly // of a square
}

// Square gives the summand s².
func Square(s poly.Poly) Summand { return Summand{"(" + formula(s) + ")²", s.Mul(s), s} }

// zeroColours stand out from the dark blue of a valley.
var zeroColours = [...]color.NRGBA{rgb(0xffb000), rgb(0xff6f61), rgb(0x4fe0a8), rgb(0xf5a3dc), rgb(0xffffff)}

// Sum draws how the summands add up to p. In one variable they are stacked up to p.
// In two, each has a panel beside p, on p's colour scale. The curve on which a square
// vanishes is drawn there and on p, which is zero only where they all meet.
func Sum(summands []Summand) (Figure, error) {
	const mostShown = len(zeroColours)
	var names []string
	var parts []poly.Poly
	for i, s := range summands {
		if i < mostShown {
			names, parts = append(names, s.Name), append(parts, s.Value)
			continue
		}
		names[mostShown-1] = fmt.Sprintf("the other %d terms", len(summands)-mostShown+1)
		parts[mostShown-1] = parts[mostShown-1].Add(s.Value)
	}
	vars, err := coordinates(1, 2, parts...)
	if err != nil {
		return Figure{}, err
	}
	if len(vars) == 1 {
		return single(stacked(names, parts, vars)), nil
	}
	p := total(parts)
	whole, natural := fieldOf(p, vars), criticalWindow(p, vars)
	sum, panels := sharedBands("the sum", whole, whole, natural, vars), []Figure{{}}
	for i, part := range parts {
		c := sharedBands(names[i], fieldOf(part, vars), whole, natural, vars)
		if root := summands[i].Root; !root.IsConst() && names[i] == summands[i].Name {
			zeros := levelCurves("", fieldOf(root, vars), []float64{0})
			zeros.colour = zeroColours[i]
			c.layers, sum.layers = append(c.layers, zeros), append(sum.layers, zeros)
		}
		panels = append(panels, single(c))
	}
	panels[0] = single(sum)
	return Beside(panels...)
}

// total adds the parts, without the terms that cancel but for rounding, which would
// put turning points far away.
func total(parts []poly.Poly) poly.Poly {
	const cancelled = 1e-6
	sizes := map[poly.Monomial]float64{}
	for _, part := range parts {
		for _, t := range part.Terms() {
			sizes[t.Monomial] += math.Abs(t.Coef.Float())
		}
	}
	return poly.FromTerms(slices.DeleteFunc(slices.Clone(poly.Sum(parts...).Terms()), func(t poly.Term) bool {
		return math.Abs(t.Coef.Float()) <= cancelled*sizes[t.Monomial]
	}))
}

func sharedBands(title string, f, whole field, natural window, vars []poly.Var) chart {
	c := axesFor(vars)
	l := bands(whole, natural)
	l.paint = func(fr viewport, _ color.NRGBA) error { return paintBands(fr, f, levelsOf(whole, fr.window)) }
	c.title, c.layers = title, []layer{l}
	return c
}

func stacked(names []string, parts []poly.Poly, vars []poly.Var) chart {
	c := axesFor(vars)
	var sum poly.Poly
	for i, part := range parts {
		floor := fieldOf(sum, vars)
		sum = sum.Add(part)
		ceiling := fieldOf(sum, vars)
		c.layers = append(c.layers, layer{
			name: names[i], key: areaKey,
			extent: func(span) window { return window{y: span{0, 0, true}} },
			paint: func(f viewport, colour color.NRGBA) error {
				lower, upper := trace(floor, f.x), trace(ceiling, f.x)
				slices.Reverse(lower)
				f.fill(translucent(colour, areaOpacity), slices.Concat(upper, lower))
				f.stroke(line(colour, 0.8), upper)
				return nil
			},
		})
	}
	top := graph("the sum", fieldOf(sum, vars), turningSpan(total(parts), vars))
	top.colour = ink
	c.layers = append(c.layers, top)
	return c
}
