package basis

import "math"

// hullTolerance is the distance, in the 1-norm, within which a point counts as
// inside a hull. Keeping a monomial too many is harmless and losing one is not,
// so it is far above the rounding error of the simplex method on small integers.
const hullTolerance = 1e-7

// inHull reports whether target is a convex combination of the points, whose
// coordinates are all nonnegative. It runs the first phase of the simplex method
// on Σ λⱼ pointⱼ = target, Σ λⱼ = 1, λ ≥ 0, with Bland's rule against cycling.
func inHull(points [][]float64, target []float64) bool {
	const pivotTolerance = 1e-10
	n, m := len(points), len(target)+1
	tableau := make([][]float64, m+1) // the last row sums the rows still held by artificial variables
	for i := range tableau {
		tableau[i] = make([]float64, n+1)
	}
	cost := tableau[m]
	for j := range n + 1 {
		column := target
		if j < n {
			column = points[j]
		}
		tableau[m-1][j], cost[j] = 1, 1
		for i, v := range column {
			tableau[i][j] = v
			cost[j] += v
		}
	}
	basic := make([]int, m)
	for i := range basic {
		basic[i] = n + i
	}
	for range 1000 * m {
		if cost[n] <= hullTolerance {
			return true
		}
		enter := 0
		for enter < n && cost[enter] <= pivotTolerance {
			enter++
		}
		if enter == n {
			return false
		}
		leave, least := -1, math.Inf(1)
		for i, row := range tableau[:m] {
			if row[enter] <= pivotTolerance {
				continue
			}
			ratio := row[n] / row[enter]
			if ratio < least-pivotTolerance || ratio <= least+pivotTolerance && basic[i] < basic[leave] {
				leave, least = i, ratio
			}
		}
		if leave < 0 {
			break
		}
		pivot(tableau, leave, enter)
		basic[leave] = enter
	}
	return true
}

func pivot(tableau [][]float64, row, column int) {
	pivotRow := tableau[row]
	scale := 1 / pivotRow[column]
	for j := range pivotRow {
		pivotRow[j] *= scale
	}
	for i, other := range tableau {
		if factor := other[column]; i != row && factor != 0 {
			for j, v := range pivotRow {
				other[j] -= factor * v
			}
		}
	}
}
