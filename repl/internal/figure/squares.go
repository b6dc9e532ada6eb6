package figure

import (
	"fmt"
	"image/color"
	"slices"

	"github.com/gosos-lab/gosos/poly"
)

// Squares draws p = Σ sᵢ². In one variable the squares are stacked up to p. In
// two, each has a panel beside p, on p's colour scale.
func Squares(roots []poly.Poly) (Figure, error) {
	const mostShown = 5
	if len(roots) == 0 {
		return Figure{}, errNoFigure
	}
	vars, err := coordinates(1, 2, roots...)
	if err != nil {
		return Figure{}, err
	}
	var names []string
	var parts []poly.Poly
	for i, s := range roots {
		if i < mostShown {
			names, parts = append(names, "("+formula(s)+")²"), append(parts, s.Mul(s))
			continue
		}
		names[mostShown-1] = fmt.Sprintf("the other %d squares", len(roots)-mostShown+1)
		parts[mostShown-1] = parts[mostShown-1].Add(s.Mul(s))
	}
	if len(vars) == 1 {
		return single(stacked(names, parts, vars)), nil
	}
	p := poly.Sum(parts...)
	total, natural := fieldOf(p, vars), criticalWindow(p, vars)
	panels := []Figure{single(sharedBands("the sum", total, total, natural, vars))}
	for i, part := range parts {
		panels = append(panels, single(sharedBands(names[i], fieldOf(part, vars), total, natural, vars)))
	}
	return Beside(panels...)
}

func sharedBands(title string, f, total field, natural window, vars []poly.Var) chart {
	c := axesFor(vars)
	l := bands(total, natural)
	l.paint = func(fr frame, _ color.NRGBA) error { return paintBands(fr, f, levelsOf(total, fr.window)) }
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
			paint: func(f frame, colour color.NRGBA) error {
				lower, upper := trace(floor, f.x), trace(ceiling, f.x)
				slices.Reverse(lower)
				f.fill(translucent(colour, areaOpacity), slices.Concat(upper, lower))
				f.stroke(line(colour, 0.8), upper)
				return nil
			},
		})
	}
	top := graph("the sum", fieldOf(sum, vars), turningSpan(sum, vars))
	top.colour = ink
	c.layers = append(c.layers, top)
	return c
}
