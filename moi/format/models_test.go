package format_test

import (
	"bytes"
	"context"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/moi/format"
	"github.com/gosos-lab/gosos/solver"
)

var (
	conicFormats  = []format.Format{format.SDPA, format.CBF, format.MOF}
	linearFormats = []format.Format{format.MPS, format.FixedMPS, format.LP}
	allFormats    = append(linearFormats[:3:3], conicFormats...)
	inf           = math.Inf(1)
)

// samples has the optimum of each file in testdata, whose head says why.
var samples = map[string]float64{
	"mix.lp": 20, "mix.mps": 20, "bowl.qps": -2.25, "hyperbola.dat-s": 4.1, "cones.cbf": 7.5 + math.E, "mean.mof.json": 2,
}

func sample(t testing.TB, name string) (string, format.Format) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", name))
	must(t, err)
	f, err := format.ForPath(name)
	must(t, err)
	return string(text), f
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t testing.TB, text string, f format.Format) *moi.Model {
	t.Helper()
	m, err := format.Read(t.Context(), strings.NewReader(text), f)
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return m
}

func write(t testing.TB, m *moi.Model, f format.Format) (text, notes string) {
	t.Helper()
	var b bytes.Buffer
	all, err := format.Write(context.Background(), &b, f, m)
	must(t, err)
	return b.String(), strings.Join(all, "\n")
}

func solve(t testing.TB, m *moi.Model) *moi.Result {
	t.Helper()
	r, err := solver.Default().Optimize(context.Background(), m, &moi.Settings{Threads: 1})
	must(t, err)
	return r
}

func near(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= tolerance*max(1, math.Abs(want))
}

func checkOptimum(t testing.TB, m *moi.Model, want float64) {
	t.Helper()
	if r := solve(t, m); r.Status != moi.Optimal || !near(r.Objective, want, 2e-6) {
		t.Errorf("got %s at %v, want the optimum %v of\n%v", r.Status, r.Objective, want, m)
	}
}

// affine gives constant + Σ coefs[j]·x[j], with its zero terms.
func affine(constant float64, coefs ...float64) moi.ScalarAffineFunction {
	f := moi.ScalarAffineFunction{Constant: constant}
	for j, c := range coefs {
		f.Terms = append(f.Terms, moi.AffineTerm{Coef: c, Var: moi.VariableIndex(j)})
	}
	return f
}

type (
	x    = moi.VariableIndex
	vars = moi.VectorOfVariables
	rows = moi.VectorAffineFunction
)

// build makes a model from pairs of a function and a set.
func build(t testing.TB, variables int, sense moi.Sense, objective moi.Function, pairs ...any) *moi.Model {
	t.Helper()
	m := new(moi.Model)
	m.AddVariables(variables)
	must(t, m.SetObjective(sense, objective))
	for i := 0; i < len(pairs); i += 2 {
		_, err := m.AddConstraint(pairs[i].(moi.Function), pairs[i+1].(moi.Set))
		must(t, err)
	}
	return m
}

// A known model has an optimum that was worked out by hand.
type known struct {
	name    string
	model   *moi.Model
	optimum float64
	formats []format.Format
}

func knownModels(t testing.TB) []known {
	const least, most = moi.Minimize, moi.Maximize
	fromLP := func(text string) *moi.Model { return read(t, strings.ReplaceAll(text, ";", "\n")+"\nend\n", format.LP) }
	fromSample := func(name string) *moi.Model {
		text, f := sample(t, name)
		return read(t, text, f)
	}
	noSDPA := []format.Format{format.CBF, format.MOF}

	deleted := build(t, 3, least, affine(0, 1, 1, 1), x(0), moi.GreaterThan{Lower: 5}, x(1), moi.GreaterThan{Lower: 7}, x(2), moi.GreaterThan{Lower: 1})
	must(t, deleted.DeleteVariables(1))

	awkward := []string{"", "x1", "a b", "a_b", "a b", "2nd", "end", "Free", "$c", "*", "x[1,2]", "größe", "MARKER", "e1", "inf", "q\"\\\n", strings.Repeat("long", 80)}
	named := build(t, len(awkward), least, total(len(awkward)))
	named.Name = "two\nlines"
	for j, name := range awkward {
		c, err := named.AddConstraint(moi.ScalarAffineFunction{Terms: []moi.AffineTerm{{Coef: 1, Var: x(j)}}}, moi.GreaterThan{Lower: float64(j)})
		must(t, err)
		must(t, named.SetVariableName(x(j), name))
		must(t, named.SetConstraintName(c, name))
	}

	return []known{
		{"mixed integer", fromSample("mix.lp"), 20, allFormats},
		{"quadratic objective", fromSample("bowl.qps"), -2.25, allFormats},
		{"matrix inequality", fromSample("hyperbola.dat-s"), 4.1, conicFormats},
		{"matrix variable and cones", fromSample("cones.cbf"), 7.5 + math.E, noSDPA},
		{"geometric mean", fromSample("mean.mof.json"), 2, conicFormats},
		{"maximum with a constant", fromLP("max x + 2y + 3; st; x + y <= 4; x - z = 0; bounds; y <= 3; z free"), 10, allFormats},
		{"every kind of bound", fromLP("min a - b + c - d + e; st; e >= -7; bounds; -3 <= a <= -1; -inf <= b <= -2; c = 2.5; d <= 4; e free"), -9.5, allFormats},
		{"unbounded integers", fromLP("max n - m; st; 2n <= 15; 2m >= -7; bounds; m free; general; n m"), 10, allFormats},
		{"fractional bounds", fromLP("max n - m; st; bounds; 0.5 <= n <= 3.7; m >= -1.5; general; n m"), 4, allFormats},
		{"concave maximum", fromLP("max 2x + [ -2 x^2 ] / 2 + 1"), 2, allFormats},
		{"ellipse", fromLP("max x + y; st; [ x^2 + x * y + y^2 ] <= 3"), 2, allFormats},
		{"ordered sets", fromLP("max a + 2b + 4c + d + e; bounds; a <= 1; b <= 1; c <= 1; d <= 3; e <= 2; sos; s: S2:: a:1 c:3 b:2; S1:: d:1 e:2"), 9, allFormats},
		{"indicator", fromLP("max x + 3z; st; z = 1 -> x <= 2; z = 0 -> 1 <= x <= 4; bounds; x <= 10; binary; z"), 5, allFormats},
		{"semi-continuous", fromLP("min x + y + n; st; x >= 1; n >= 0.5; bounds; 2 <= x <= 5; 3 <= y <= 4; 1.5 <= n <= 9; general; n; semi-continuous; x y n"), 4, allFormats},
		{"semi-continuous with a bound", build(t, 1, least, x(0), x(0), moi.GreaterThan{Lower: 1}, x(0), moi.Semicontinuous{Lower: 2, Upper: 5}), 2, allFormats},
		{"indicator of an expression", build(t, 2, most, affine(0, -3, 1), x(1), moi.Interval{Upper: 4}, x(0), moi.ZeroOne{},
			rows{affine(1, -1), affine(1, 0, 1)}, moi.Indicator{Set: moi.LessThan{Upper: 3}}), 2, allFormats},
		{"no variables", build(t, 0, most, affine(3)), 3, allFormats},
		{"nothing at all", new(moi.Model), 0, allFormats},
		{"unused variable and empty rows", build(t, 3, least, x(1), x(1), moi.Interval{Lower: 2, Upper: inf}, affine(0), moi.EqualTo{}, affine(1), moi.LessThan{Upper: 1},
			rows{}, moi.Zeros{}, x(2), moi.Interval{Lower: -inf, Upper: inf}), 2, allFormats},
		{"deleted variable", deleted, 6, allFormats},
		{"repeats", build(t, 1, least, moi.ScalarAffineFunction{Terms: []moi.AffineTerm{{Coef: 1}, {Coef: 2}}},
			moi.ScalarAffineFunction{Terms: []moi.AffineTerm{{Coef: 3}, {Coef: -1}}, Constant: 1}, moi.GreaterThan{Lower: 4},
			x(0), moi.Integer{}, x(0), moi.Integer{}), 6, allFormats},
		{"awkward names", named, 136, allFormats},
		{"long numbers", build(t, 1, most, affine(0, 1.0/3), affine(0, math.Pi/1000), moi.Interval{Lower: -1.0 / 7, Upper: math.E}), 1000 * math.E / math.Pi / 3, allFormats},
		{"box", build(t, 2, least, affine(0, 1, -1), vars{0, 1}, moi.HyperRectangle{Lower: []float64{1, -inf}, Upper: []float64{inf, 5}}), -4, allFormats},
		{"one-norm", build(t, 1, least, x(0), rows{affine(0, 1), affine(3), affine(-4)}, moi.NormOneCone{Dim: 3}), 7, allFormats},
		{"all different", build(t, 2, least, affine(0, 1, 2), vars{0, 1}, moi.HyperRectangle{Lower: []float64{1, 1}, Upper: []float64{3, 3}},
			x(0), moi.Integer{}, x(1), moi.Integer{}, vars{0, 1}, moi.AllDifferent{Dim: 2}), 4, allFormats},
		{"polynomial", build(t, 1, least, moi.ScalarPolynomialFunction{Terms: []moi.PolynomialTerm{{Coef: 1, Vars: []x{0, 0}}, {Coef: -4, Vars: []x{0}}, {Coef: 1}}}), -3, allFormats},
		{"largest eigenvalue", build(t, 3, most, affine(0, 1, 4, 1), vars{0, 1, 2}, moi.PositiveSemidefiniteConeTriangle{Side: 2}, affine(-1, 1, 0, 1), moi.EqualTo{}), 3, conicFormats},
		{"smallest eigenvalue", build(t, 1, most, x(0), rows{affine(1, -1), affine(2), affine(1, -1)}, moi.PositiveSemidefiniteConeTriangle{Side: 2}), -1, conicFormats},
		{"variable in two matrices", build(t, 3, least, affine(0, 1, 0, 1), vars{0, 1, 2}, moi.PositiveSemidefiniteConeTriangle{Side: 2},
			rows{affine(-1, 0, 1), affine(1), affine(1)}, moi.PositiveSemidefiniteConeTriangle{Side: 2}), 4, conicFormats},
		{"scaled matrix", build(t, 1, most, x(0), rows{affine(2), affine(0, 1), affine(1)}, moi.ScaledPositiveSemidefiniteConeTriangle{Side: 2}), 2, conicFormats},
		{"rotated cone", build(t, 1, most, x(0), rows{affine(2), affine(4), affine(0, 1)}, moi.RotatedSecondOrderCone{Dim: 3}), 4, conicFormats},
		{"power cones", build(t, 2, most, affine(0, 1, 1), rows{affine(16), affine(1), affine(0, 1)}, moi.PowerCone{Exponent: 0.25},
			rows{affine(12), affine(0.25), affine(0, 0, 1)}, moi.DualPowerCone{Exponent: 0.75}), 10, noSDPA},
		{"dual exponential cone", build(t, 1, least, x(0), rows{affine(-1), affine(-3), affine(0, 1)}, moi.DualExponentialCone{}), math.Exp(2), noSDPA},
	}
}

// total is the sum of the first n variables.
func total(n int) moi.ScalarAffineFunction { return affine(0, slices.Repeat([]float64{1}, n)...) }
