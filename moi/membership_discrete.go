package moi

import (
	"cmp"
	"math"
	"slices"
)

func fractionality(x float64) float64 { return math.Abs(x - math.Round(x)) }

func distanceToBinary(z float64) float64 { return min(math.Abs(z), math.Abs(z-1)) }

func indicatorViolation(s Indicator, x []float64) (float64, error) {
	v, err := Violation(s.Set, x[1:])
	if on := x[0] > 0.5; on == s.ActivateOnZero {
		v = 0
	}
	return max(v, distanceToBinary(x[0])), err
}

// reifiedMargin is how near to a set a point may be, by rounding alone, and still
// count as inside it when it is meant to be outside.
const reifiedMargin = 1e-7

func reifiedViolation(s Reified, x []float64) (float64, error) {
	v, err := Violation(s.Set, x[1:])
	switch {
	case x[0] > 0.5:
	case v > reifiedMargin:
		v = 0
	default:
		v = 1
	}
	return max(v, distanceToBinary(x[0])), err
}

// disjunctionViolation measures the sets that are unions of boxes.
func disjunctionViolation(s Set, x []float64) (float64, bool) {
	switch s := s.(type) {
	case Integer:
		return fractionality(x[0]), true
	case ZeroOne:
		return distanceToBinary(x[0]), true
	case Semicontinuous:
		return min(math.Abs(x[0]), max(s.Lower-x[0], x[0]-s.Upper)), true
	case Semiinteger:
		return min(math.Abs(x[0]), max(s.Lower-x[0], x[0]-s.Upper, fractionality(x[0]))), true
	case SOS1:
		return outsideWindow(x, s.Weights, 1), true
	case SOS2:
		return outsideWindow(x, s.Weights, 2), true
	case Complements:
		return complementarity(x, func(int) Bounds { return Bounds{Upper: math.Inf(1)} }), true
	case Table:
		best := math.Inf(1)
		for _, row := range s.Rows {
			distance, _ := linearViolation(HyperRectangle{row, row}, x)
			best = min(best, distance)
		}
		return best, true
	}
	return 0, false
}

// outsideWindow gives the largest entry that is left when the best run of width
// neighbours, in the order of the weights, is set aside.
func outsideWindow(x, weights []float64, width int) float64 {
	order := make([]int, len(x))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(weights[i], weights[j]) })
	after := make([]float64, len(x)+width) // after[k] is the largest from place k on
	for k, i := range slices.Backward(order) {
		after[k] = max(after[k+1], math.Abs(x[i]))
	}
	best, before := after[0], 0.0
	for k, i := range order {
		best = min(best, max(before, after[k+width]))
		before = max(before, math.Abs(x[i]))
	}
	return best
}

// complementarity gives the natural residual ‖x - clamp(x - F)‖∞ of (F, x).
func complementarity(point []float64, bounds func(i int) Bounds) float64 {
	n, worst := len(point)/2, 0.0
	for i, x := range point[n:] {
		b := bounds(i)
		worst = max(worst, math.Abs(max(x-b.Upper, min(x-b.Lower, point[i]))))
	}
	return worst
}

// combinatorialViolation measures the sets of integer vectors.
func combinatorialViolation(s Set, x []float64) (float64, bool) {
	holds, ok := combinatorialTest(s, mapped(x, math.Round))
	if !holds {
		return 1, ok
	}
	return largest(mapped(x, fractionality)), ok
}

func combinatorialTest(s Set, x []float64) (holds, ok bool) {
	switch s := s.(type) {
	case AllDifferent:
		return distinct(x) == len(x), true
	case CountDistinct:
		return float64(distinct(x[1:])) == x[0], true
	case CountBelongs:
		return float64(among(x[1:], s.Values)) == x[0], true
	case CountGreaterThan:
		return x[0] > float64(among(x[2:], x[1:2])), true
	case CountAtLeast:
		for _, n := range s.Partitions {
			if among(x[:n], s.Values) < s.N {
				return false, true
			}
			x = x[n:]
		}
		return true, true
	case BinPacking:
		return packs(s, x), true
	case Circuit:
		return isCircuit(x), true
	case Cumulative:
		n := s.Dim / 3
		return fitsResource(x[:n], x[n:2*n], x[2*n:3*n], x[3*n]), true
	case Path:
		return isPath(s, x[0], x[1], x[2:2+s.Nodes()], x[2+s.Nodes():]), true
	}
	return false, false
}

func distinct(x []float64) int { return len(slices.Compact(slices.Sorted(slices.Values(x)))) }

func among[T int | float64](x []float64, values []T) int {
	count := 0
	for _, xi := range x {
		if slices.ContainsFunc(values, func(v T) bool { return float64(v) == xi }) {
			count++
		}
	}
	return count
}

func packs(s BinPacking, bins []float64) bool {
	const rounding = 1e-12 // so that 0.1 and 0.2 fit in 0.3
	load := map[float64]float64{}
	for i, bin := range bins {
		if load[bin] += s.Weights[i]; load[bin] > s.Capacity*(1+rounding) {
			return false
		}
	}
	return true
}

func isCircuit(next []float64) bool {
	node := 1.0
	for step := 1; step <= len(next); step++ {
		node = next[int(node)-1]
		if node < 1 || node > float64(len(next)) || (node == 1) != (step == len(next)) {
			return false
		}
	}
	return true
}

// fitsResource looks only at start times, since the use rises nowhere else.
func fitsResource(start, duration, need []float64, limit float64) bool {
	for j, t := range start {
		use := 0.0
		for i := range start {
			if start[i] <= t && t < start[i]+duration[i] {
				use += need[i]
			}
		}
		if use > limit || duration[j] < 0 || need[j] < 0 {
			return false
		}
	}
	return limit >= 0
}

// isPath walks from the source and crosses off what it uses; nothing may be left.
func isPath(s Path, source, target float64, nodes, arcs []float64) bool {
	nodes, arcs = slices.Clone(nodes), slices.Clone(arcs)
	if source < 1 || source > float64(len(nodes)) {
		return false
	}
	for node := int(source); nodes[node-1] == 1; {
		nodes[node-1] = 0
		if float64(node) == target {
			return largest(nodes) == 0 && largest(arcs) == 0
		}
		for e, tail := range s.From {
			if tail == node && arcs[e] == 1 {
				arcs[e], node = 0, s.To[e]
				break
			}
		}
	}
	return false
}
