package sos

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/local"
)

// A probe evaluates a for-all constraint at the solution, along the valleys of its
// polynomial. A residual says nothing about points far from the origin, and there a
// weakly infeasible program shows itself: (x - 2y)⁴ + x + b is negative for every b.
type probe struct {
	vars         []poly.Var
	centre, unit []float64
	solver       *local.Solver // its objective is the polynomial at the solution
	unknowns     []leeway
	// A value above -(floor + rounding·magnitude) may be the solver's error or the data's.
	floor, rounding float64

	// failure is a point where the constraint fails for all values near the solution.
	// brink is the last that can be evaluated in a valley that falls ever faster.
	failure, brink *local.Point
	falling        [][]float64 // points far down the valleys
}

// A leeway is what one decision variable multiplies, and how far it could move each way.
type leeway struct {
	column   *local.Function
	down, up float64
}

// newProbe takes the sizes of things from the certificate c, which implies f.
func (a *attempt) newProbe(ctx context.Context, f *forAll, c *certificate) (*probe, error) {
	const share = 1e-2 // with no interior, a solver leaves errors nearly this large
	p := &probe{vars: slices.Concat(f.indeterminates(), f.linear)}
	place := map[poly.Var]int{}
	for i, x := range p.vars {
		place[x] = i
		p.centre, p.unit = append(p.centre, c.frame.of(x).centre), append(p.unit, c.frame.of(x).scale)
	}
	unknowns, columns := f.termsByUnknown()
	solved, limits := poly.FromTerms(columns[0]).Rational(), a.limits()
	for k, v := range unknowns {
		if a.x == nil {
			break
		}
		column, value := poly.FromTerms(columns[k+1]).Rational(), a.valueOf(v.Pow(1))
		solved = solved.Add(column.Scale(exactly(value)))
		room, i := share*max(math.Abs(value), a.builder.units.of(v)), limits.Of(v)
		p.unknowns = append(p.unknowns, leeway{local.Polynomial(column, place), min(room, value-i.Lo), min(room, i.Hi-value)})
	}
	problem := local.Problem{Variables: len(p.vars), Objective: local.Polynomial(solved, place)}
	for _, g := range f.settings.inequalities() {
		problem.Inequalities = append(problem.Inequalities, local.Polynomial(g, place))
	}
	for _, h := range f.settings.equalities() {
		problem.Equalities = append(problem.Equalities, local.Polynomial(h, place))
	}
	if p.floor = checkSlack * a.settings.tolerance * min(c.divisor, moderate); !unrounded(f.polys()...) {
		p.rounding = 0x1p-50
	}
	var err error
	p.solver, err = local.NewSolver(ctx, problem)
	return p, err
}

// run follows the valley along each axis both ways from the centre. A curved valley
// has several branches, so it also follows those that two free descents run into.
func (p *probe) run(ctx context.Context) {
	const mostAxes = 4
	axes := min(len(p.vars), mostAxes)
	for k := range 2 * axes {
		p.follow(ctx, p.centre, k/2, float64(1-2*(k%2))*p.unit[k/2])
	}
	for _, side := range []float64{1, -1} {
		start := slices.Clone(p.centre)
		for i := range start {
			start[i] += side * p.unit[i] / float64(i+2)
		}
		end := p.solver.Refine(ctx, start, p.unit)
		p.evaluate(end)
		for i := 0; i < axes && !end.Settled && p.failure == nil; i++ {
			p.follow(ctx, end.X, i, (end.X[i]-start[i])/4)
		}
	}
}

// follow doubles its distance until the floor of the valley has plainly turned up, or
// is lost in rounding.
func (p *probe) follow(ctx context.Context, origin []float64, axis int, step float64) {
	const mostSteps, mostRises, steady, faster = 32, 4, 4, 1.1
	var (
		last                local.Point
		level, drop         = math.Inf(1), math.Inf(1)
		steps, rises, falls int
	)
	valley := local.Valley{Solver: p.solver, Origin: origin, Unit: p.unit, Held: axis}
	for point := range valley.Outwards(ctx, step) {
		value, doubt := p.evaluate(point)
		if steps++; steps > mostSteps || falls > 0 && doubt > drop/4 || rises == mostRises {
			break
		}
		if falls++; !(level-value > faster*drop && level-value > p.floor+doubt) {
			falls = 0
		}
		if rises++; value < level {
			rises = 0
		}
		if falls > 0 && falls%steady == 0 {
			p.falling = append(p.falling, point.X)
		}
		last, level, drop = point, value, max(level-value, 0)
	}
	if falls >= steady {
		p.brink, p.falling = &last, append(p.falling, last.X)
	}
}

// evaluate gives the most that the leeway of the decision variables could make of the
// polynomial at a point, and the error in that. It notes a failure.
func (p *probe) evaluate(point local.Point) (value, doubt float64) {
	if !point.Feasible {
		return math.Inf(1), 0
	}
	value, doubt = point.Value, p.solver.Objective.Rounding(point.X)
	if len(p.solver.Inequalities)+len(p.solver.Equalities) > 0 {
		doubt = p.solver.Noise(point.X, p.unit)
	}
	doubt += p.rounding * p.solver.Objective.Magnitude(point.X)
	for _, u := range p.unknowns {
		slope := u.column.Value(point.X)
		value += max(slope*u.up, -slope*u.down, 0)
	}
	if p.failure == nil && value < -p.floor-doubt {
		p.failure = &point
	}
	return value, doubt
}

// complaint says what was found against the solution, if anything was.
func (p *probe) complaint() string {
	switch {
	case p.failure != nil:
		return fmt.Sprintf("misses by %.2g at %s", -p.failure.Value, p.pointText(p.failure.X))
	case p.brink != nil:
		return "comes ever closer to failing, as far out as it can be evaluated: " + p.pointText(p.brink.X)
	}
	return ""
}

func (p *probe) pointText(x []float64) string {
	coordinates := make([]string, len(x))
	for i, v := range p.vars {
		coordinates[i] = fmt.Sprintf("%s = %v", v, x[i]) // in full: the valley is narrow
	}
	return strings.Join(coordinates, ", ")
}
