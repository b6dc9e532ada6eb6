package format_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/gosos-lab/gosos/bridges"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/moi/format"
)

const signTurned = "the optimal value of the file is minus"

func TestWriteThenReadKeepsTheOptimum(t *testing.T) {
	for _, k := range knownModels(t) {
		for _, f := range k.formats {
			t.Run(k.name+"/"+string(f), func(t *testing.T) {
				before := k.model.String()
				text, notes := write(t, k.model, f)
				want := k.optimum
				if strings.Contains(notes, signTurned) {
					if want = -want; !strings.Contains(text, "*INTEGER") {
						t.Errorf("the sign of a small continuous model was turned")
					}
				}
				checkOptimum(t, read(t, text, f), want)
				if k.model.String() != before {
					t.Error("writing changed the model")
				}
			})
		}
	}
}

func TestWriteThenReadKeepsTheStatus(t *testing.T) {
	for name, c := range map[string]struct {
		model *moi.Model
		want  moi.Status
	}{
		"crossed bounds":  {build(t, 1, moi.Minimize, x(0), x(0), moi.Interval{Lower: 0, Upper: -1}), moi.Infeasible},
		"crossed sides":   {build(t, 1, moi.Minimize, x(0), affine(0, 2), moi.Interval{Lower: 3, Upper: 1}), moi.Infeasible},
		"no integer fits": {build(t, 1, moi.Minimize, x(0), x(0), moi.Interval{Lower: 0.2, Upper: 0.8}, x(0), moi.Integer{}), moi.Infeasible},
		"empty equation":  {build(t, 1, moi.Maximize, affine(0), affine(1), moi.EqualTo{}), moi.Infeasible},
		"unused variable": {build(t, 1, moi.Minimize, x(0)), moi.Unbounded},
		"upwards":         {build(t, 1, moi.Maximize, x(0), x(0), moi.GreaterThan{}), moi.Unbounded},
	} {
		for _, f := range allFormats {
			text, notes := write(t, c.model, f)
			got := solve(t, read(t, text, f)).Status
			if strings.Contains(notes, "change places") {
				got = map[moi.Status]moi.Status{moi.Infeasible: moi.Unbounded, moi.Unbounded: moi.Infeasible}[got]
			}
			if got != c.want {
				t.Errorf("%s in %s: got %s, want %s", name, f, got, c.want)
			}
		}
	}
}

// Random numbers of every size must come back bit for bit, in the same variables.
func TestNumbersAndOrderAreKept(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	coefs := make([]float64, 200)
	for j := range coefs {
		coefs[j] = random.NormFloat64()
		for range random.IntN(40) {
			coefs[j] *= []float64{0.1, 10}[j%2]
		}
	}
	coefs[0] = 0
	m := build(t, len(coefs), moi.Minimize, affine(0, coefs...), total(len(coefs)), moi.LessThan{Upper: 1})
	for _, f := range allFormats {
		text, notes := write(t, m, f)
		_, objective := read(t, text, f).Objective()
		got := make([]float64, len(coefs))
		moi.AddGradient(got, objective, got, []float64{1})
		tolerance := 0.0
		if f == format.FixedMPS {
			if tolerance = 1e-6; !strings.Contains(notes, "rounded") {
				t.Errorf("no note tells of the rounding: %q", notes)
			}
		}
		for j, want := range coefs {
			if got[j] != want && !near(got[j]/want, 1, tolerance) {
				t.Errorf("%s: coefficient %d is %v, want %v", f, j, got[j], want)
			}
		}
	}
}

func everySet() []moi.Set {
	return []moi.Set{
		moi.LessThan{Upper: 1}, moi.GreaterThan{Lower: 2}, moi.EqualTo{Value: 3}, moi.Interval{Lower: 1, Upper: 2}, moi.Parameter{Value: 4},
		moi.Integer{}, moi.ZeroOne{}, moi.Semicontinuous{Lower: 1, Upper: inf}, moi.Semiinteger{Lower: 2, Upper: 3},
		moi.Reals{Dim: 1}, moi.Zeros{Dim: 2}, moi.Nonnegatives{Dim: 3}, moi.Nonpositives{Dim: 4},
		moi.HyperRectangle{Lower: []float64{-inf, 0}, Upper: []float64{1, inf}},
		moi.SecondOrderCone{Dim: 3}, moi.RotatedSecondOrderCone{Dim: 3}, moi.ExponentialCone{}, moi.DualExponentialCone{},
		moi.PowerCone{Exponent: 0.3}, moi.DualPowerCone{Exponent: 0.4}, moi.NormCone{P: 1.5, Dim: 3}, moi.NormOneCone{Dim: 2}, moi.NormInfinityCone{Dim: 2},
		moi.NormSpectralCone{Rows: 2, Cols: 3}, moi.NormNuclearCone{Rows: 3, Cols: 2}, moi.GeometricMeanCone{Dim: 3}, moi.DualGeometricMeanCone{Dim: 3},
		moi.RelativeEntropyCone{Dim: 3}, moi.DualRelativeEntropyCone{Dim: 5},
		moi.PositiveSemidefiniteConeTriangle{Side: 2}, moi.PositiveSemidefiniteConeSquare{Side: 2},
		moi.ScaledPositiveSemidefiniteConeTriangle{Side: 2}, moi.HermitianPositiveSemidefiniteConeTriangle{Side: 2},
		moi.RootDetConeTriangle{Side: 2}, moi.RootDetConeSquare{Side: 2}, moi.LogDetConeTriangle{Side: 2}, moi.LogDetConeSquare{Side: 2},
		moi.SOS1{Weights: []float64{1, 2}}, moi.SOS2{Weights: []float64{3, 1, 2}}, moi.Complements{Dim: 2},
		moi.AllDifferent{Dim: 2}, moi.BinPacking{Capacity: 3, Weights: []float64{1, 2}}, moi.Circuit{Dim: 3},
		moi.CountAtLeast{N: 1, Partitions: []int{2, 1}, Values: []int{3}}, moi.CountBelongs{Dim: 3, Values: []int{-1, 2}},
		moi.CountDistinct{Dim: 3}, moi.CountGreaterThan{Dim: 3}, moi.Cumulative{Dim: 4},
		moi.Path{From: []int{1, 2}, To: []int{2, 3}}, moi.Table{Rows: [][]float64{{1, 2}, {3, 4}}},
		moi.Indicator{Set: moi.EqualTo{Value: 1}, ActivateOnZero: true}, moi.Indicator{Set: moi.Zeros{Dim: 2}}, moi.Reified{Set: moi.AllDifferent{Dim: 2}},
	}
}

func everySetModel(t *testing.T) *moi.Model {
	m := new(moi.Model)
	for _, s := range everySet() {
		_, _, err := m.AddConstrainedVariables(s)
		must(t, err)
	}
	square := moi.ScalarQuadraticFunction{Quadratic: []moi.QuadraticTerm{{Coef: 2, Var1: 0, Var2: 1}}, Terms: []moi.AffineTerm{{Coef: 3, Var: 2}}, Constant: 4}
	_, err := m.AddConstraint(moi.VectorQuadraticFunction{{}, square}, moi.Nonpositives{Dim: 2})
	must(t, err)
	must(t, m.SetObjective(moi.Maximize, moi.ScalarPolynomialFunction{Terms: []moi.PolynomialTerm{{Coef: -2, Vars: []x{0, 1, 1}}}}))
	return m
}

func TestMathOptFormatHoldsEverySet(t *testing.T) {
	m := everySetModel(t)
	text, notes := write(t, m, format.MOF)
	back := read(t, text, format.MOF)
	for i, want := range m.Constraints() {
		if got, _ := back.Constraint(i); !reflect.DeepEqual(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	_, want := m.Objective()
	if _, got := back.Objective(); !reflect.DeepEqual(got, want) || notes != "" {
		t.Errorf("got the objective %v and the notes %q, want %v and none", got, notes, want)
	}
}

// The Gram matrix of a sum of squares must be the Y of the file, whatever the sense.
func TestLargeMatrixVariableIsWrittenAsTheDual(t *testing.T) {
	const side = 40
	m := new(moi.Model)
	entries, _, err := m.AddConstrainedVariables(moi.PositiveSemidefiniteConeTriangle{Side: side})
	must(t, err)
	var trace moi.ScalarAffineFunction
	for i := range side {
		trace.Terms = append(trace.Terms, moi.AffineTerm{Coef: 1, Var: entries[moi.TriangleIndex(i, i)]})
	}
	_, err = m.AddConstraint(entries[1], moi.EqualTo{Value: 3})
	must(t, err)
	must(t, m.SetObjective(moi.Minimize, trace))
	text, notes := write(t, m, format.SDPA)
	back := read(t, text, format.SDPA)
	if back.NumVariables() != 1 || !strings.Contains(notes, signTurned) || !strings.Contains(text, signTurned) {
		t.Errorf("got %d matrices and the notes %q", back.NumVariables(), notes)
	}
	checkOptimum(t, back, -6)
}

func TestWriteFileByExtension(t *testing.T) {
	text, f := sample(t, "bowl.qps")
	m := read(t, text, f)
	for _, name := range []string{"a.dat-s", "a.CBF", "a.mps.gz", "a.qps", "a.Lp.GZ", "a.mof.json.gz"} {
		path := filepath.Join(t.TempDir(), name)
		_, err := format.WriteFile(context.Background(), path, m)
		must(t, err)
		data, err := os.ReadFile(path)
		must(t, err)
		if zipped := data[0] == 0x1f; zipped != strings.HasSuffix(strings.ToLower(name), ".gz") {
			t.Errorf("%s: gzip is %v", name, zipped)
		}
		back, err := format.ReadFile(t.Context(), path)
		must(t, err)
		checkOptimum(t, back, -2.25)
	}
}

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	cancelled, cancel := context.WithCancel(context.Background())
	cancel()
	exponential := build(t, 3, moi.Minimize, x(0), vars{0, 1, 2}, moi.ExponentialCone{})
	for _, c := range []struct {
		name  string
		ctx   context.Context
		model *moi.Model
		want  string
	}{
		{"a.lp", context.Background(), exponential, "ExponentialCone"},
		{"a.dat-s.gz", context.Background(), exponential, "ExponentialCone"},
		{"a.mps", context.Background(), build(t, 1, moi.Minimize, x(0), x(0), moi.EqualTo{Value: 1e25}), "means infinity"},
		{"a.cbf", context.Background(), build(t, 2, moi.Minimize, x(0), vars{0, 1}, moi.SOS1{Weights: []float64{1, 2}}), "needs a finite"},
		{"a.cbf", cancelled, exponential, "canceled"},
		{"a.cbf", context.Background(), nil, "no model"},
		{"a.txt", context.Background(), exponential, "unknown format"},
	} {
		dir := t.TempDir()
		path := filepath.Join(dir, c.name)
		must(t, os.WriteFile(path, []byte("old"), 0o666))
		if _, err := format.WriteFile(c.ctx, path, c.model); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want an error with %q", c.name, err, c.want)
		}
		left, _ := os.ReadDir(dir)
		if data, _ := os.ReadFile(path); string(data) != "old" || len(left) != 1 {
			t.Errorf("%s: left %q among %v", c.name, data, left)
		}
	}
}

// atLeastOne is a set that only a bridge of the caller's can write.
type atLeastOne struct{}

func (atLeastOne) Kind() moi.SetKind { return "AtLeastOne" }
func (atLeastOne) Dimension() int    { return 1 }

func TestExtraBridges(t *testing.T) {
	m := build(t, 1, moi.Minimize, x(0), rows{affine(0, 2)}, atLeastOne{})
	bridge := bridges.Bridge{
		Name: "AtLeastOne", Rewrites: bridges.Rule(bridges.AffineIn("AtLeastOne"), bridges.AffineIn("GreaterThan")),
		Constraint: func(b *bridges.Builder, f moi.Function, _ moi.Set) (bridges.Back, error) {
			return bridges.Same(b.AddConstraint(f.(rows)[0], moi.GreaterThan{Lower: 1})), nil
		},
	}
	for _, f := range allFormats {
		var text strings.Builder
		if _, err := format.Write(context.Background(), &text, f, m); !errors.As(err, new(*bridges.UnsupportedError)) {
			t.Errorf("%s without the bridge: got %v", f, err)
		}
		notes, err := format.Write(context.Background(), &text, f, m, bridge)
		must(t, err)
		if !slices.ContainsFunc(notes, func(note string) bool { return strings.Contains(note, bridge.Name) }) {
			t.Errorf("%s: the notes %q do not name the bridge", f, notes)
		}
		checkOptimum(t, read(t, text.String(), f), 0.5)
	}
}
