package local

import (
	"context"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
)

// A lagrangian is the function
//
//	f(x) + Σ (μₖ(x)² - λₖ²)/2ρ,  μₖ = λₖ - ρgₖ(x), clipped at 0 for an inequality,
//
// with f and each g divided by its size, together with its current point.
type lagrangian struct {
	*Solver
	team              *dense.Team
	x, start, unit    []float64
	sizes             []float64 // of the objective, then of each constraint
	multipliers       []float64 // λ
	penalty           float64   // ρ
	inertiaCorrection float64   // the last shift that made the Hessian definite
}

type ending int

const (
	converged ending = iota
	iterationLimit
	diverged
)

const (
	maxIterations = 200
	// maxDistance is the distance from the start, in units, beyond which a descent has diverged.
	maxDistance = 1e9
)

func newLagrangian(ctx context.Context, s *Solver, start, unit []float64) *lagrangian {
	l := &lagrangian{
		Solver: s, team: dense.NewTeam(ctx, 1), x: slices.Clone(start), start: start, unit: unit,
		sizes: []float64{s.Objective.variation(start, unit)}, multipliers: make([]float64, len(s.constraints)), penalty: firstPenalty,
	}
	for _, g := range s.constraints {
		l.sizes = append(l.sizes, g.variation(start, unit))
	}
	return l
}

// estimate gives μₖ for the value g of constraint k.
func (l *lagrangian) estimate(k int, g float64) float64 {
	mu := l.multipliers[k] - l.penalty*g/l.sizes[k+1]
	if k < len(l.Inequalities) {
		return max(mu, 0)
	}
	return mu
}

// updateMultipliers sets λ to μ, and gives the error in feasibility and
// complementarity that this measures.
func (l *lagrangian) updateMultipliers() (violation float64) {
	for k, g := range l.constraints {
		mu := l.estimate(k, g.Value(l.x))
		violation = max(violation, math.Abs(mu-l.multipliers[k])/l.penalty)
		l.multipliers[k] = mu
	}
	return violation
}

// length is the trust radius of variable i: how far it may move in one step.
func (l *lagrangian) length(i int) float64 { return l.unit[i] + math.Abs(l.x[i]-l.start[i]) }

// distance measures x - y in lengths, ignoring what is lost to rounding.
func (l *lagrangian) distance(x, y []float64) float64 {
	d := 0.0
	for i := range x {
		d = max(d, (math.Abs(x[i]-y[i])-2*epsilon*math.Abs(x[i]))/l.length(i))
	}
	return d
}

// minimise runs Newton's method with the multipliers and the penalty fixed.
func (l *lagrangian) minimise() ending {
	var halfway []float64
	for iteration := range maxIterations {
		if iteration == maxIterations/2 {
			halfway = slices.Clone(l.x)
		}
		gradient := l.differentiate()
		step, ok := l.direction(gradient)
		if !ok {
			return diverged
		}
		next := l.lineSearch(step, dense.Dot(gradient, step))
		moved := l.distance(next, l.x)
		l.x = next
		for i := range l.x {
			if l.length(i) > maxDistance*l.unit[i] {
				return diverged
			}
		}
		if moved <= 1e-14 {
			return converged
		}
	}
	if l.distance(l.x, halfway) <= 2e-3 { // convergence to a degenerate minimiser is slow
		return converged
	}
	return iterationLimit
}

// differentiate gives the gradient at x and leaves the Hessian in the system.
func (l *lagrangian) differentiate() []float64 {
	gradient := make([]float64, l.Variables)
	clear(l.system.values)
	add := func(f *Function, slots []int, at jet, weight float64) {
		for k, g := range at.gradient {
			gradient[f.vars[k]] += weight * g.hi
		}
		for k, h := range at.hessian {
			l.system.values[slots[k]] += weight * h.hi
		}
	}
	add(l.Objective, l.system.hessians[0], l.Objective.jet(l.x), 1/l.sizes[0])
	for k, g := range l.constraints {
		at, size := g.jet(l.x), l.sizes[k+1]
		if mu := l.estimate(k, at.value.hi); mu != 0 || k >= len(l.Inequalities) {
			add(g, l.system.hessians[k+1], at, -mu/size)
			l.system.addOuter(k, at.gradient, l.penalty/size/size)
		}
	}
	return gradient
}

// direction solves (H + δ)d = -gradient. A shift δ as large as the gradient keeps
// the step within one length and vanishes fast enough for quadratic convergence,
// even to a minimiser that is not isolated. It grows until H + δ is definite.
func (l *lagrangian) direction(gradient []float64) ([]float64, bool) {
	norm := 0.0
	for i, g := range gradient {
		norm = max(norm, math.Abs(g)*l.length(i))
	}
	step := make([]float64, len(gradient))
	if norm == 0 {
		return step, true
	}
	for extra := 0.0; extra < 1e60; extra = max(10*extra, l.inertiaCorrection/100, norm) {
		if l.factor(norm/2+extra, 1e-14) {
			l.inertiaCorrection = extra
			dense.Axpy(-1, gradient, step)
			l.system.factor.Solve(step)
			return step, true
		}
		if l.team.Err() != nil {
			break
		}
	}
	return nil, false
}

// factor tries the Cholesky factorisation of the Hessian, shifted by absolute in
// the metric of the lengths and by relative times its own diagonal.
func (l *lagrangian) factor(absolute, relative float64) bool {
	shift := make([]float64, l.Variables)
	for i := range shift {
		shift[i] = absolute/l.length(i)/l.length(i) + relative*math.Abs(l.system.diagonal(i))
	}
	return l.system.cholesky(l.team, shift)
}

// strict reports whether the Hessian at x is safely positive definite, and a full
// Newton step would go nowhere.
func (l *lagrangian) strict() bool {
	l.penalty = min(l.penalty, 1e4)
	step := l.differentiate()
	if !l.factor(-1e-9, -1e-12) {
		return false
	}
	l.system.factor.Solve(step)
	dense.Axpy(1, l.x, step)
	return l.distance(step, l.x) <= 1e-7
}

// lineSearch backtracks along step until the Armijo condition holds, to within rounding
// error. It gives x itself if no such point can be told from x.
func (l *lagrangian) lineSearch(step []float64, slope float64) []float64 {
	f, mus := l.Objective.value(l.x), make([]float64, len(l.constraints))
	for k, g := range l.constraints {
		mus[k] = l.estimate(k, g.Value(l.x))
	}
	next, rounding := make([]float64, len(step)), l.Objective.Rounding(l.x)/l.sizes[0]
	for t := 1.0; t > 1e-30; t /= 2 {
		copy(next, l.x)
		dense.Axpy(t, step, next)
		distance := l.distance(next, l.x)
		if distance > 4 {
			continue
		}
		change, noise := l.Objective.value(next).sub(f).hi/l.sizes[0], rounding
		for k, g := range l.constraints {
			mu := l.estimate(k, g.Value(next))
			change += (mu - mus[k]) * (mu + mus[k]) / (2 * l.penalty)
			noise += 4 * epsilon * mu * mu / l.penalty
		}
		if change <= 1e-4*t*slope+noise {
			return next
		}
		if distance <= 1e-15 {
			break
		}
	}
	return l.x
}
