package bridges_test

import (
	"math"
	"testing"

	"github.com/gosos-lab/gosos/moi"
)

var inf = math.Inf(1)

// convexSets has every convex set, with its smallest size where that is a special case.
func convexSets() []moi.Set {
	return []moi.Set{
		moi.LessThan{Upper: -1}, moi.GreaterThan{Lower: 2}, moi.EqualTo{Value: 3}, moi.Parameter{Value: -2},
		moi.Interval{Lower: 1, Upper: 2}, moi.Interval{Lower: -inf, Upper: -1}, moi.Interval{Lower: 1, Upper: inf},
		moi.Reals{Dim: 2}, moi.Zeros{Dim: 2}, moi.Nonnegatives{Dim: 3}, moi.Nonpositives{Dim: 3},
		moi.HyperRectangle{Lower: []float64{1, -inf, 0, -inf, 2}, Upper: []float64{2, -1, inf, inf, 2}},
		moi.SecondOrderCone{Dim: 1}, moi.SecondOrderCone{Dim: 2}, moi.SecondOrderCone{Dim: 4},
		moi.RotatedSecondOrderCone{Dim: 2}, moi.RotatedSecondOrderCone{Dim: 3}, moi.RotatedSecondOrderCone{Dim: 5},
		moi.ExponentialCone{}, moi.DualExponentialCone{}, moi.PowerCone{Exponent: 0.3}, moi.DualPowerCone{Exponent: 0.3},
		moi.NormOneCone{Dim: 1}, moi.NormOneCone{Dim: 4}, moi.NormInfinityCone{Dim: 1}, moi.NormInfinityCone{Dim: 4},
		moi.NormCone{P: 1, Dim: 3}, moi.NormCone{P: 2, Dim: 3}, moi.NormCone{P: 3, Dim: 4}, moi.NormCone{P: inf, Dim: 3},
		moi.GeometricMeanCone{Dim: 2}, moi.GeometricMeanCone{Dim: 3}, moi.GeometricMeanCone{Dim: 4}, moi.GeometricMeanCone{Dim: 6},
		moi.DualGeometricMeanCone{Dim: 4}, moi.RelativeEntropyCone{Dim: 1}, moi.RelativeEntropyCone{Dim: 5},
		moi.DualRelativeEntropyCone{Dim: 1}, moi.DualRelativeEntropyCone{Dim: 5},
		moi.NormSpectralCone{Rows: 2, Cols: 3}, moi.NormNuclearCone{Rows: 3, Cols: 2},
		moi.PositiveSemidefiniteConeTriangle{Side: 3}, moi.ScaledPositiveSemidefiniteConeTriangle{Side: 3},
		moi.PositiveSemidefiniteConeSquare{Side: 3}, moi.HermitianPositiveSemidefiniteConeTriangle{Side: 3},
		moi.LogDetConeTriangle{Side: 1}, moi.LogDetConeTriangle{Side: 3}, moi.LogDetConeSquare{Side: 2},
		moi.RootDetConeTriangle{Side: 1}, moi.RootDetConeTriangle{Side: 3}, moi.RootDetConeSquare{Side: 2},
	}
}

// A discreteCase is a set with the values to try for each entry. The least and the
// greatest are the bounds of its variable, which is an integer if they all are.
type discreteCase struct {
	set  moi.Set
	grid [][]float64
}

func discreteSets() []discreteCase {
	type grid = [][]float64
	bit, three, halves := []float64{0, 1}, []float64{1, 2, 3}, []float64{-1, 0, 0.5, 2}
	line := grid{{-3, -2, -1.5, 0, 0.5, 1, 2, 2.5, 3, 4}}
	box := moi.HyperRectangle{Lower: []float64{0, 2}, Upper: []float64{0.5, inf}}
	cases := []discreteCase{
		{moi.Integer{}, line}, {moi.ZeroOne{}, line},
		{moi.Semicontinuous{Lower: 2, Upper: 3}, line}, {moi.Semicontinuous{Lower: -2, Upper: -1}, line},
		{moi.Semicontinuous{Lower: 2, Upper: inf}, line}, {moi.Semiinteger{Lower: 1.5, Upper: 3}, line},
		{moi.SOS1{Weights: []float64{2, 1, 3}}, grid{{-1, 0, 0.5}, bit, {0, 2.5}}},
		{moi.SOS2{Weights: []float64{2, 1, 4, 3}}, grid{{-1, 0, 0.5}, bit, {0, 2.5}, bit}},
		{moi.Complements{Dim: 2}, grid{halves, halves}},
		{moi.Table{Rows: [][]float64{{0.5, 1}, {2, 3}, {2, 1}}}, grid{halves, three}},
		{moi.Circuit{Dim: 1}, grid{{0, 1, 2}}},
		{moi.Circuit{Dim: 4}, grid{{1, 2, 3}, {1, 3, 4}, {2, 4}, {1, 3, 5}}},
		{moi.Cumulative{Dim: 7}, grid{{0, 1, 2}, {1}, {0, 1, 2}, {1, 2}, {1, 2}, {-1, 1}, {1, 2}}},
		{moi.Path{From: []int{1, 2, 3}, To: []int{2, 3, 2}}, grid{{1, 3}, {1, 2}, bit, bit, bit, bit, bit, bit}},
		{moi.Indicator{Set: moi.Interval{Lower: 1, Upper: 0}}, grid{bit, halves}},
		{moi.Indicator{Set: moi.SecondOrderCone{Dim: 2}}, grid{bit, three, {-2.5, 0.5}}},
		{moi.Reified{Set: moi.Table{Rows: [][]float64{{1, 1}, {2, 3}}}}, grid{bit, {1, 2}, three}},
	}
	counting := []discreteCase{
		{moi.AllDifferent{Dim: 3}, grid{three, {2, 3}, {0, 1, 2}}},
		{moi.BinPacking{Capacity: 3, Weights: []float64{1, 1.5, 2}}, grid{{4, 5}, {4, 5}, {5, 6}}},
		{moi.CountAtLeast{N: 1, Partitions: []int{2, 1}, Values: []int{1, 3, 3}}, grid{three, {1, 2}, {2, 3}}},
		{moi.CountBelongs{Dim: 3, Values: []int{1, 3}}, grid{{0, 1, 2}, three, {2, 3}}},
		{moi.CountDistinct{Dim: 4}, grid{three, {1, 2}, {2, 3}, {1, 2}}},
		{moi.CountGreaterThan{Dim: 4}, grid{{0, 1, 2}, {1, 2}, {1, 2}, {2, 3}}},
	}
	linear := []discreteCase{
		{moi.LessThan{Upper: 0.5}, grid{halves}}, {moi.GreaterThan{Lower: 1.5}, grid{three}}, {moi.EqualTo{Value: 2}, grid{three}},
		{moi.Interval{Lower: 0, Upper: 1}, grid{halves}}, {moi.Zeros{Dim: 2}, grid{halves, bit}}, {box, grid{halves, three}},
	}
	for _, c := range append(linear, counting...) {
		switched := append(grid{bit}, c.grid...)
		cases = append(cases, discreteCase{moi.Reified{Set: c.set}, switched}, discreteCase{moi.Indicator{Set: c.set}, switched})
	}
	cases = append(cases, discreteCase{moi.Indicator{Set: moi.LessThan{}, ActivateOnZero: true}, grid{{0, 0.5, 1, 2}, halves}})
	return append(cases, counting...)
}

// A testModel fails its test where a model would return an error.
type testModel struct {
	*moi.Model
	t testing.TB
}

func newModel(t testing.TB) testModel { return testModel{&moi.Model{}, t} }

func (m testModel) add(f moi.Function, s moi.Set) moi.ConstraintIndex {
	m.t.Helper()
	c, err := m.AddConstraint(f, s)
	if err != nil {
		m.t.Fatal(err)
	}
	return c
}

func (m testModel) objective(sense moi.Sense, f moi.Function) {
	m.t.Helper()
	if err := m.SetObjective(sense, f); err != nil {
		m.t.Fatal(err)
	}
}

// dot gives constant + Σ coefs[i]·x[i].
func dot(constant float64, x moi.VectorOfVariables, coefs ...float64) moi.ScalarAffineFunction {
	f := moi.ScalarAffineFunction{Constant: constant}
	for i, c := range coefs {
		f.Terms = append(f.Terms, moi.AffineTerm{Coef: c, Var: x[i]})
	}
	return f
}

// variablesFor gives x as the function that s takes.
func variablesFor(s moi.Set, x moi.VectorOfVariables) moi.Function {
	if s.Kind().IsScalar() {
		return x[0]
	}
	return x
}
