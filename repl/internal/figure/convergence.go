package figure

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gosos-lab/gosos/moi"
)

// Bounds draws the bound at each order of a hierarchy, and the value of the best
// point if that is finite.
func Bounds(orders []int, bounds []float64, best float64) Figure {
	var points []point
	var without []string
	for i, order := range orders {
		if finite(bounds[i]) {
			points = append(points, point{float64(order), bounds[i]})
		} else {
			without = append(without, strconv.Itoa(order))
		}
	}
	c := chart{xLabel: "order", yLabel: "bound", wholeX: true, layers: []layer{dots("bound", dotKey, true, points)}}
	if len(without) > 0 {
		c.layers[0].name = "bound (none at order " + strings.Join(without, ", ") + ")"
	}
	if finite(best) {
		c.layers = append(c.layers, levelLine("best point, "+number(best, 6), best))
	}
	if len(orders) > 0 {
		c.fixed.x = span{float64(slices.Min(orders)) - 0.4, float64(slices.Max(orders)) + 0.4, true}
	}
	if y := around(points).y.with(best); y.set && y.width() < 1e-5*max(1, math.Abs(y.lo)) {
		c.fixed.y = span{y.lo, y.lo, true}.padded(0)
	} else if y.set {
		c.fixed.y = y.padded(0.1)
	}
	return single(c)
}

// Convergence draws the errors of a solve against its iterations.
func Convergence(history []moi.Iteration) Figure {
	c := chart{xLabel: "iteration", yLabel: "relative error", wholeX: true, logY: true}
	add := func(name string, shape keyShape, of func(moi.Errors) float64) {
		points := make([]point, len(history))
		for i, it := range history {
			points[i] = point{float64(it.Number), math.Log10(max(math.Abs(of(it.Errors)), 1e-16))}
		}
		c.layers = append(c.layers, dots(name, shape, true, points))
	}
	add("primal residual", ringKey, func(e moi.Errors) float64 { return e.Primal })
	add("dual residual", crossKey, func(e moi.Errors) float64 { return e.Dual })
	add("gap", diamondKey, func(e moi.Errors) float64 { return e.Gap })
	return single(c)
}
