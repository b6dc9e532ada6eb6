package mip_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gosos-lab/gosos/bridges"
	"github.com/gosos-lab/gosos/ipm"
	"github.com/gosos-lab/gosos/mip"
	"github.com/gosos-lab/gosos/moi"
)

var effort = flag.Int("effort", 1, "how many times the usual number of random models to try")

// A generator draws the parts of a random model.
type generator struct {
	*rand.Rand
	*model
}

func (g generator) between(lower, upper int) float64 { return float64(lower + g.IntN(upper-lower+1)) }

// row gives an affine function with small whole coefficients, a third of them zero.
func (g generator) row() moi.ScalarAffineFunction {
	coefs := make([]float64, g.NumVariables())
	for j := range coefs {
		if g.IntN(3) > 0 {
			coefs[j] = g.between(-9, 9)
		}
	}
	return affine(g.between(-5, 5), coefs...)
}

func scaled(f moi.ScalarAffineFunction, by float64) moi.ScalarAffineFunction {
	f.Terms = slices.Clone(f.Terms)
	for k := range f.Terms {
		f.Terms[k].Coef *= by
	}
	f.Constant *= by
	return f
}

// rows adds linear constraints of every kind, in various units.
func (g generator) rows(n int) {
	for range n {
		unit := []float64{1, 1, 0.25, 1.0 / 1024, 1000}[g.IntN(5)]
		room := unit * g.between(0, 12)
		sets := []moi.Set{moi.LessThan{Upper: room}, moi.GreaterThan{Lower: -room}, moi.Interval{Lower: -room, Upper: room}, moi.EqualTo{}}
		g.add(scaled(g.row(), unit), sets[g.IntN(7)/2])
	}
}

func (g generator) sense() moi.Sense { return []moi.Sense{moi.Minimize, moi.Maximize}[g.IntN(2)] }

// A piece is a list of constraints. The feasible set is the union, over all ways
// to take one piece from each choice, of continuous sets.
type (
	piece  []moi.Constraint
	choice []piece
)

func (g generator) integers(n int) (choices []choice) {
	for _, v := range g.AddVariables(n) {
		lower := g.between(-2, 1)
		upper := lower + g.between(1, 2)
		g.add(v, moi.Interval{Lower: lower - 0.5*g.between(0, 1), Upper: upper})
		var values choice
		for k := lower; k <= upper; k++ {
			values = append(values, piece{{Function: v, Set: moi.EqualTo{Value: k}}})
		}
		choices = append(choices, values)
	}
	return choices
}

// continuous adds variables that have two bounds, one or none.
func (g generator) continuous(n int) {
	for _, v := range g.AddVariables(n) {
		g.add(v, moi.Interval{Lower: []float64{0, 0, -3, -inf}[g.IntN(4)], Upper: []float64{2.5, 7, 1000, inf}[g.IntN(4)]})
	}
}

// orderedSet draws a special ordered set on some of the variables, in any order.
func (g generator) orderedSet() (moi.Constraint, choice) {
	width, vars := 1+g.IntN(2), g.Perm(g.NumVariables())
	vars = vars[:min(len(vars), 3+g.IntN(2))]
	x, weights := make(moi.VectorOfVariables, len(vars)), make([]float64, len(vars))
	for k, place := range g.Perm(len(vars)) {
		x[place], weights[place] = moi.VariableIndex(vars[k]), float64(k)
	}
	var windows choice
	for start := 0; start+width <= len(vars); start++ {
		var outside piece
		for _, v := range slices.Concat(vars[:start], vars[start+width:]) {
			outside = append(outside, moi.Constraint{Function: moi.VariableIndex(v), Set: moi.EqualTo{}})
		}
		windows = append(windows, outside)
	}
	return moi.Constraint{Function: x, Set: []moi.Set{moi.SOS1{Weights: weights}, moi.SOS2{Weights: weights}}[width-1]}, windows
}

// leastOverPieces gives the least of sign times the objective, by solving for every
// combination of pieces. It is NaN if one of the solves is not conclusive.
func leastOverPieces(m *model, sign float64, choices []choice) float64 {
	if len(choices) == 0 {
		r, err := bridges.Full(ipm.New()).Optimize(m.t.Context(), &m.Model, nil)
		if err != nil {
			m.t.Fatal(err)
		}
		if value, ok := map[moi.Status]float64{moi.Optimal: sign * r.Objective, moi.Infeasible: inf, moi.Unbounded: -inf}[r.Status]; ok {
			return value
		}
		return math.NaN()
	}
	least := inf
	for _, p := range choices[0] {
		fixed := &model{*m.Clone(), m.t}
		for _, c := range p {
			fixed.add(c.Function, c.Set)
		}
		least = min(least, leastOverPieces(fixed, sign, choices[1:]))
	}
	return least
}

// leastOverPoints is leastOverPieces for a model that has only integer variables.
func leastOverPoints(m *model, sign float64, choices []choice, x []float64) float64 {
	if len(choices) == 0 {
		if v, err := m.Violation(x); err != nil || v > 1e-12 {
			return inf
		}
		_, f := m.Objective()
		return sign * f.Eval(x)[0]
	}
	least := inf
	for _, p := range choices[0] {
		least = min(least, leastOverPoints(m, sign, choices[1:], append(x, p[0].Set.(moi.EqualTo).Value)))
	}
	return least
}

func (g generator) sign() float64 {
	if sense, _ := g.Objective(); sense == moi.Maximize {
		return -1
	}
	return 1
}

// compare makes the first n variables integers, and expects the least value given.
func (g generator) compare(n int, least float64, optimizers ...moi.Optimizer) {
	g.t.Helper()
	if math.IsNaN(least) {
		g.t.Skip("enumeration was not conclusive")
	}
	for v := range moi.VariableIndex(n) {
		g.add(v, moi.Integer{})
	}
	want := moi.Optimal
	if least == inf {
		want = moi.Infeasible
	} else if least == -inf {
		want = moi.Unbounded
	}
	for k, o := range optimizers {
		if r := solve(g.t, o, &g.Model, nil); r.Status != want || want == moi.Optimal && !near(g.sign()*r.Objective, least) {
			g.t.Errorf("optimizer %d: got %s %v, bound %v (%s), want %s %v for\n%v", k, r.Status, r.Objective, r.DualObjective, r.Message, want, g.sign()*least, &g.Model)
		}
	}
}

func forSeeds(t *testing.T, n int, try func(g generator)) {
	for seed := range uint64(n * *effort) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { try(generator{rand.New(rand.NewPCG(seed, 1)), &model{t: t}}) })
	}
}

func withoutSimplex() moi.Optimizer { return bridges.Full(mip.NewWithoutSimplex(ipm.New())) }

func TestRandomIntegerLinearModels(t *testing.T) {
	forSeeds(t, 100, func(g generator) {
		choices := g.integers(3 + g.IntN(5))
		g.rows(1 + g.IntN(4))
		g.objective(g.sense(), scaled(g.row(), []float64{1, 0.1, math.Pi}[g.IntN(3)]))
		g.compare(len(choices), leastOverPoints(g.model, g.sign(), choices, nil), standard(), withoutSimplex())
	})
}

func TestRandomMixedLinearModels(t *testing.T) {
	forSeeds(t, 60, func(g generator) {
		choices := g.integers(g.IntN(4))
		n := len(choices)
		g.continuous(3 + g.IntN(2))
		g.rows(1 + g.IntN(5))
		g.objective(g.sense(), g.row())
		var sets []moi.Constraint
		for range g.IntN(3 - n/2) {
			set, windows := g.orderedSet()
			sets, choices = append(sets, set), append(choices, windows)
		}
		least := leastOverPieces(g.model, g.sign(), choices)
		for _, c := range sets {
			g.add(c.Function, c.Set)
		}
		g.compare(n, least, standard(), withoutSimplex())
	})
}

// cone asks that random rows lie in a cone, with the origin well inside.
func (g generator) cone() {
	cones := []struct {
		set    moi.Set
		inside []float64
	}{
		{moi.SecondOrderCone{Dim: 3}, []float64{1, 0, 0}},
		{moi.RotatedSecondOrderCone{Dim: 3}, []float64{1, 1, 0}},
		{moi.ExponentialCone{}, []float64{-1, 1, 1}},
		{moi.PowerCone{Exponent: 0.3}, []float64{1, 1, 0}},
		{moi.PositiveSemidefiniteConeTriangle{Side: 3}, []float64{1, 0, 1, 0, 0, 1}},
	}
	c := cones[g.IntN(len(cones))]
	var f moi.VectorAffineFunction
	for _, e := range c.inside {
		row := g.row()
		row.Constant += 15*e + g.Float64()
		f = append(f, row)
	}
	g.add(f, c.set)
}

func TestRandomConicModels(t *testing.T) {
	forSeeds(t, 40, func(g generator) {
		choices := g.integers(2 + g.IntN(2))
		g.continuous(g.IntN(3))
		g.rows(g.IntN(2))
		for range 1 + g.IntN(2) {
			g.cone()
		}
		g.objective(g.sense(), g.row())
		g.compare(len(choices), leastOverPieces(g.model, g.sign(), choices), standard())
	})
}

// Integer least squares, with residuals from small to large.
func TestRandomQuadraticModels(t *testing.T) {
	forSeeds(t, 20, func(g generator) {
		choices := g.integers(3 + g.IntN(3))
		g.rows(g.IntN(2))
		unit := []float64{0.1, 1, 30, 1000}[g.IntN(4)]
		var f moi.ScalarPolynomialFunction
		for range 2 + g.IntN(5) {
			r := scaled(g.row(), unit)
			f.Terms = append(f.Terms, moi.PolynomialTerm{Coef: r.Constant * r.Constant})
			for _, a := range r.Terms {
				f.Terms = append(f.Terms, moi.PolynomialTerm{Coef: 2 * r.Constant * a.Coef, Vars: []moi.VariableIndex{a.Var}})
				for _, b := range r.Terms {
					f.Terms = append(f.Terms, moi.PolynomialTerm{Coef: a.Coef * b.Coef, Vars: []moi.VariableIndex{a.Var, b.Var}})
				}
			}
		}
		g.objective(moi.Minimize, f)
		g.compare(len(choices), leastOverPoints(g.model, 1, choices, nil), standard())
	})
}
