package simplex

import "math"

// iterate makes at most the given number of pivots. Each takes a basic variable
// that is out of bounds to its bound, and raises the objective.
func (lp *LP) iterate(pivots int, cutoff float64) Ending {
	for ; ; pivots-- {
		if lp.objective > cutoff {
			return CutOff
		}
		r := lp.leavingRow()
		if r < 0 {
			return Optimal
		}
		if pivots <= 0 {
			return paused
		}
		clear(lp.rho)
		lp.rho[r] = 1
		lp.factor.solveTransposed(lp.rho)
		clear(lp.alpha)
		lp.addRows(lp.alpha, lp.rho)

		excess := lp.excess(lp.head[r])
		q := lp.enteringVariable(excess)
		if q < 0 {
			return Infeasible
		}
		clear(lp.column)
		lp.addColumn(lp.column, q, 1)
		lp.factor.solve(lp.column)
		// The pivot has now been computed twice, by row and by column.
		if a := lp.column[r]; !(math.Abs(a-lp.alpha[q]) <= 1e-6*math.Abs(a)) {
			return Failed
		}
		lp.flip()
		lp.updateWeights(r, q)
		lp.exchange(r, q, excess > 0)
		lp.Iterations++
	}
}

// excess gives how far variable j is above its upper bound or, if negative, below
// its lower one.
func (lp *LP) excess(j int32) float64 {
	x := lp.x[j]
	tolerance := primalTolerance + 1e-11*math.Abs(x)
	if e := x - lp.upper[j]; e > tolerance {
		return e
	}
	if e := x - lp.lower[j]; e < -tolerance {
		return e
	}
	return 0
}

// leavingRow picks by dual steepest edge, or gives -1 if the point is feasible.
func (lp *LP) leavingRow() int {
	best, score := -1, 0.0
	for i, j := range lp.head {
		if e := lp.excess(j); e*e > score*lp.weight[j] {
			best, score = i, e*e/lp.weight[j]
		}
	}
	return best
}

// A candidate may enter: its reduced cost reaches zero at a step of room/rate.
type candidate struct {
	j          int32
	room, rate float64
}

func (lp *LP) gatherCandidates(excess float64) []candidate {
	list, sign := lp.candidates[:0], math.Copysign(1, excess)
	for j, a := range lp.alpha {
		if math.Abs(a) < pivotTolerance || lp.state[j] == basic || lp.lower[j] == lp.upper[j] {
			continue
		}
		if a *= sign; a > 0 && lp.state[j] != atUpper {
			list = append(list, candidate{int32(j), lp.d[j], a})
		} else if a < 0 && lp.state[j] != atLower {
			list = append(list, candidate{int32(j), -lp.d[j], -a})
		}
	}
	lp.candidates = list
	return list
}

// enteringVariable is the ratio test. It passes over variables that can flip to
// their other bound for as long as the leaving one stays infeasible, and takes
// the largest pivot among near ties (Harris). It gives -1 if none can enter.
func (lp *LP) enteringVariable(excess float64) int {
	list, slope := lp.gatherCandidates(excess), math.Abs(excess)
	lp.flips = lp.flips[:0]
	for len(list) > 0 {
		step := math.Inf(1)
		for _, c := range list {
			if room := max(c.room, 0) + dualTolerance/2; room < step*c.rate {
				step = room / c.rate
			}
		}
		var best candidate
		rest, flipped := list[:0], len(lp.flips)
		for _, c := range list {
			if c.room > step*c.rate {
				rest = append(rest, c)
				continue
			}
			if c.rate > best.rate {
				best = c
			}
			slope -= c.rate * (lp.upper[c.j] - lp.lower[c.j])
			lp.flips = append(lp.flips, c.j)
		}
		if !(slope > primalTolerance) || len(rest) == len(list) {
			lp.flips = lp.flips[:flipped]
			if best.room < 0 { // a step backwards is avoided by shifting the cost
				lp.cost[best.j] -= lp.d[best.j]
				lp.d[best.j], lp.priced = 0, false
			}
			return int(best.j)
		}
		list = rest
	}
	return -1
}

// flip moves the variables that the ratio test passed over to their other bounds.
func (lp *LP) flip() {
	if len(lp.flips) == 0 {
		return
	}
	change := lp.tau
	clear(change)
	for _, j := range lp.flips {
		from := lp.x[j]
		if lp.state[j] == atLower {
			lp.state[j], lp.x[j] = atUpper, lp.upper[j]
		} else {
			lp.state[j], lp.x[j] = atLower, lp.lower[j]
		}
		lp.addColumn(change, int(j), lp.x[j]-from)
		lp.objective += lp.d[j] * (lp.x[j] - from)
	}
	lp.factor.solve(change)
	for i, j := range lp.head {
		lp.x[j] -= change[i]
	}
}

// updateWeights follows row i of B⁻¹ as it becomes ρᵢ - (aᵢ/aᵣ)ρᵣ.
func (lp *LP) updateWeights(r, q int) {
	const smallest = 1e-4
	norm := 0.0
	for _, y := range lp.rho {
		norm += y * y
	}
	copy(lp.tau, lp.rho)
	lp.factor.solve(lp.tau)
	pivot := lp.column[r]
	for i, a := range lp.column {
		if a != 0 {
			k, w := a/pivot, &lp.weight[lp.head[i]]
			*w = max(*w+k*(k*norm-2*lp.tau[i]), smallest)
		}
	}
	lp.weight[q] = max(norm/(pivot*pivot), smallest)
}

// exchange brings variable q into the basis at row r.
func (lp *LP) exchange(r, q int, toUpper bool) {
	p := lp.head[r]
	state, bound := atLower, lp.lower[p]
	if toUpper {
		state, bound = atUpper, lp.upper[p]
	}
	primalStep, dualStep := (lp.x[p]-bound)/lp.column[r], lp.d[q]/lp.alpha[q]
	lp.objective += lp.d[q] * primalStep
	for i, a := range lp.column {
		lp.x[lp.head[i]] -= primalStep * a
	}
	lp.x[q] += primalStep
	if dualStep != 0 {
		for j, a := range lp.alpha {
			lp.d[j] -= dualStep * a
		}
	}
	lp.x[p], lp.d[p], lp.d[q] = bound, -dualStep, 0
	lp.state[p], lp.state[q], lp.head[r] = state, basic, int32(q)
	lp.factor.exchange(r, lp.column)
}
