package presolve

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/internal/standard/conic"
)

// dependentRows removes the rows of Ax = b that others imply, duplicates among
// them, or finds that they contradict each other.
func dependentRows(ctx context.Context, p *conic.Problem) *step {
	implied, y := dependencies(ctx, &p.A, p.B)
	if y != nil {
		ray := p.NewSolution(conic.DualRay)
		if ray.Y = y; p.RayError(ray) <= rayTolerance {
			return &step{ray: ray}
		}
	}
	if !slices.Contains(implied, true) {
		return nil
	}
	return without(p, implied, nil).step(p.B, p.C, 0, nil)
}

// dependentColumns does the same for the equations aⱼᵀy = cⱼ of the free variables.
func dependentColumns(ctx context.Context, p *conic.Problem) *step {
	if !hasKind(p, conic.Free) {
		return nil
	}
	free := selectRows(p, nil)
	for at, c := range cones(p) {
		if c.Kind == conic.Free {
			free.addCone(at, c, nil)
		}
	}
	part := free.step(p.B, p.C, 0, nil).problem
	equations := part.A.Transpose()
	implied, x := dependencies(ctx, &equations, part.C)
	if x != nil {
		ray := p.NewSolution(conic.PrimalRay)
		for k, j := range free.cols {
			ray.X[j] = -x[k]
		}
		if p.RayError(ray) <= rayTolerance {
			return &step{ray: ray}
		}
	}
	if !slices.Contains(implied, true) {
		return nil
	}
	dropped := make([]bool, len(p.C))
	for k, j := range free.cols {
		dropped[j] = implied[k]
	}
	return without(p, nil, dropped).step(p.B, p.C, 0, nil)
}

// dependencies marks the equations of Ax = b that the unmarked ones imply. If it
// meets a contradiction it also gives y with Aᵀy ≈ 0 and bᵀy > 0. It gives up,
// marking nothing, where the search would be dear.
func dependencies(ctx context.Context, a *conic.Matrix, b []float64) (implied []bool, y []float64) {
	rows := coreRows(a)
	if len(rows) == 0 {
		return nil, nil
	}
	e := newEquations(a, b, rows)
	suspects := e.factorize(ctx)
	if len(suspects) == 0 {
		return nil, nil
	}
	// A row is in the span of the basis if it is orthogonal to random vectors of
	// the basis's null space. Its b is right if it holds at a point that solves them.
	rng := rand.New(rand.NewPCG(1, 2))
	probes := [2][]float64{e.nullVector(rng), e.nullVector(rng)}
	x := make([]float64, e.a.Cols)
	e.project(x, e.b)
	noise := roundoff / 10 * conic.MaxNorm(x)

	const inSpan = 1e-12
	implied = make([]bool, len(b))
	worst, worstMismatch := -1, 0.0
	for _, i := range suspects {
		if !(math.Abs(e.times(i, probes[0]).total)+math.Abs(e.times(i, probes[1]).total) <= inSpan) {
			continue
		}
		mismatch := e.times(i, x)
		mismatch.add(-e.b[i])
		if off := math.Abs(mismatch.total); off <= consistent*mismatch.size+noise {
			implied[rows[i]] = true
		} else if off/mismatch.size > worstMismatch {
			worst, worstMismatch = i, off/mismatch.size
		}
	}
	if worst >= 0 {
		y = make([]float64, len(b))
		for i, v := range e.combination(worst) {
			y[rows[i]] = v * e.rowScale[i]
		}
		if gain := dense.Dot(b, y); gain < 0 {
			dense.Scale(-1, y)
		}
	}
	return implied, y
}

// coreRows lists the rows that are left after peeling off, again and again,
// those that have a column to themselves. Only they can depend on each other.
func coreRows(a *conic.Matrix) []int {
	// With one row left in a column, the exclusive or of its rows names it.
	type column struct{ count, rows int32 }
	columns := make([]column, a.Cols)
	for i := range a.Rows() {
		cols, _ := a.Row(i)
		for _, j := range cols {
			columns[j].count++
			columns[j].rows ^= int32(i)
		}
	}
	var queue []int32
	peeled := make([]bool, a.Rows())
	examine := func(j int32) {
		if c := columns[j]; c.count == 1 && !peeled[c.rows] {
			peeled[c.rows], queue = true, append(queue, c.rows)
		}
	}
	for _, j := range a.Index {
		examine(j)
	}
	for next := 0; next < len(queue); next++ {
		cols, _ := a.Row(int(queue[next]))
		for _, j := range cols {
			columns[j].count--
			columns[j].rows ^= queue[next]
			examine(j)
		}
	}
	var rows []int
	for i, gone := range peeled {
		if !gone {
			rows = append(rows, i)
		}
	}
	return rows
}
