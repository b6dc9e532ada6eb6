package local

import (
	"context"
	"iter"
	"math"
	"slices"
)

// A Valley is the floor of a problem along one variable: the points that minimise
// over the others while it is held. Where no such point is feasible, the floor is
// the one that comes nearest.
type Valley struct {
	*Solver
	Origin, Unit []float64
	Held         int
}

// Outwards gives the floor at step, 2·step, 4·step and so on from the origin, without
// end. Each point is sought from where the last two lead.
func (v Valley) Outwards(ctx context.Context, step float64) iter.Seq[Point] {
	return func(yield func(Point) bool) {
		before, last := v.Origin, v.Origin
		for ; ctx.Err() == nil; step *= 2 {
			start := v.extrapolate(before, last)
			start[v.Held] = v.Origin[v.Held] + step
			point := v.floor(ctx, start, last)
			if !yield(point) {
				return
			}
			before, last = last, point.X
		}
	}
}

// Lowest gives the lowest point of the floor between two others, by golden section.
// Newton's method alone only creeps along a valley that is narrow and curved.
func (v Valley) Lowest(ctx context.Context, a, b Point) Point {
	const steps, golden = 30, 0.381966
	between := func(from, to Point) Point {
		start := slices.Clone(from.X)
		for j, x := range to.X {
			start[j] += golden * (x - start[j])
		}
		return v.floor(ctx, start, from.X)
	}
	lowest := between(a, b)
	for step := 0; step < steps && ctx.Err() == nil; step++ {
		if next := between(lowest, b); next.Below(lowest) {
			a, lowest = lowest, next
		} else {
			a, b = next, a
		}
	}
	return lowest
}

// floor descends from start, which lies on from the point last of the floor.
func (v Valley) floor(ctx context.Context, start, last []float64) Point {
	unit := slices.Clone(v.Unit)
	for j, x := range start {
		if moved := math.Abs(x - last[j]); moved > 1e-9*min(unit[j], 1e6*math.Abs(x)) {
			unit[j] = moved // in which a valley looks the same all along
		}
	}
	point := v.descend(ctx, start, unit, v.Held)
	if !point.Feasible && ctx.Err() == nil { // the valley may have turned
		stride := max(1, unit[v.Held]/v.Unit[v.Held])
		for j := range unit {
			unit[j] = max(unit[j], stride*v.Unit[j])
		}
		point = v.descend(ctx, start, unit, v.Held)
	}
	for j, x := range point.X {
		unit[j] = min(unit[j], v.Unit[j]+math.Abs(x-v.Origin[j]))
	}
	point.Feasible = point.Feasible && v.Feasible(point.X, unit)
	return point
}

// extrapolate continues each coordinate as a power of the held one: about the origin
// if it is moving away from that, and otherwise about zero.
func (v Valley) extrapolate(before, last []float64) []float64 {
	const steepest = 1 << 8
	next := slices.Clone(last)
	for j, x := range last {
		if ratio := (x - v.Origin[j]) / (before[j] - v.Origin[j]); 1.5 < ratio && ratio <= steepest {
			next[j] = v.Origin[j] + ratio*(x-v.Origin[j])
		} else if ratio := x / before[j]; 1.0/steepest <= ratio && ratio < 1 {
			next[j] = ratio * x
		}
	}
	return next
}
