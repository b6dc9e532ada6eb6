package figure

import (
	"fmt"
	"math"
	"slices"
)

// spectrum draws the sizes of eigenvalues on a logarithmic axis, largest first.
func spectrum(eigenvalues []float64, rank int) chart {
	sorted := slices.Sorted(slices.Values(eigenvalues))
	slices.Reverse(sorted)
	top := math.Log10(max(sorted[0], -sorted[len(sorted)-1], 1e-290))
	var kept, zero []point
	for i, v := range sorted {
		at := point{float64(i + 1), max(math.Log10(math.Abs(v)), top-12)}
		if i < rank {
			kept = append(kept, at)
		} else {
			zero = append(zero, at)
		}
	}
	shape := dotKey
	if len(sorted) > 20 {
		shape = smallDotKey
	}
	c := chart{
		title: fmt.Sprintf("eigenvalues: rank %d of %d", rank, len(sorted)), narrow: true, wholeX: true, logY: true,
		layers: []layer{dots("", shape, false, kept)},
	}
	if len(zero) > 0 {
		c.layers = append(c.layers, dots("taken as zero", shape, false, zero))
		c.layers[1].colour = muted
	}
	heights := around(slices.Concat(kept, zero)).y
	c.fixed = window{span{1, float64(len(sorted)), true}.padded(0.1), span{math.Floor(heights.lo - 0.2), math.Ceil(heights.hi + 0.2), true}}
	return c
}
