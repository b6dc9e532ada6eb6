package moi

import (
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
)

var inf = math.Inf(1)

type point = []float64

func TestMembership(t *testing.T) {
	graph := Path{From: []int{1, 2, 3, 4}, To: []int{2, 1, 4, 3}}
	for _, c := range []struct {
		set     Set
		in, out point
	}{
		{LessThan{1}, point{1}, point{1.01}},
		{GreaterThan{1}, point{1}, point{0.99}},
		{EqualTo{1}, point{1}, point{math.NaN()}},
		{Parameter{1}, point{1}, point{2}},
		{Interval{-inf, 2}, point{-1e300}, point{3}},
		{Integer{}, point{-7}, point{0.5}},
		{ZeroOne{}, point{1}, point{2}},
		{Semicontinuous{2, 3}, point{0}, point{1}},
		{Semiinteger{2, 4}, point{3}, point{2.5}},
		{Reals{1}, point{5}, point{inf}},
		{Zeros{2}, point{0, 0}, point{0, 0.1}},
		{Nonnegatives{2}, point{0, 1}, point{1, -0.1}},
		{Nonpositives{2}, point{0, -1}, point{-1, 0.1}},
		{HyperRectangle{point{0, 1}, point{1, inf}}, point{1, 9}, point{1, 0}},
		{SecondOrderCone{3}, point{5, 3, -4}, point{4.9, 3, 4}},
		{RotatedSecondOrderCone{3}, point{1, 2, 2}, point{-1, -2, 2}},
		{NormOneCone{3}, point{7, 3, -4}, point{6.9, 3, -4}},
		{NormInfinityCone{3}, point{4, 3, -4}, point{3.9, 3, -4}},
		{NormCone{3, 4}, point{6, 3, 4, -5}, point{5.9, 3, 4, -5}},
		{ExponentialCone{}, point{2, 2, 2 * math.E}, point{2, 2, 5.4}},
		{ExponentialCone{}, point{-1, 0, 0}, point{1, 0, 5}},
		{DualExponentialCone{}, point{-1, -1, 1}, point{-1, -1, 0.99}},
		{PowerCone{0.25}, point{16, 1, -2}, point{1, 2, 2}},
		{DualPowerCone{0.25}, point{4, 0.75, 2}, point{4, 0.75, 2.1}},
		{GeometricMeanCone{4}, point{2, 1, 2, 4}, point{-9, -1, -2, 4}},
		{DualGeometricMeanCone{3}, point{-4, 1, 4}, point{0.1, 1, 4}},
		{RelativeEntropyCone{3}, point{2, 2 / math.E, 2}, point{1.9, 2 / math.E, 2}},
		{DualRelativeEntropyCone{3}, point{1, 1, -1}, point{1, 1, -1.1}},
		{NormSpectralCone{2, 3}, point{5, 3, 0, 4, 0, 0, 2}, point{4.9, 3, 0, 4, 0, 0, 2}},
		{NormNuclearCone{2, 3}, point{7, 3, 0, 4, 0, 0, 2}, point{6.9, 3, 0, 4, 0, 0, 2}},
		{PositiveSemidefiniteConeTriangle{2}, point{1, 2, 4}, point{1, 2.1, 4}},
		{ScaledPositiveSemidefiniteConeTriangle{2}, point{1, 2, 2}, point{1, 2.1, 2}},
		{PositiveSemidefiniteConeSquare{2}, point{1, 2, 2, 4}, point{9, 1, 0, 9}},
		// vv* for v = (1, i, 1 + i), then with one sign changed.
		{HermitianPositiveSemidefiniteConeTriangle{3}, point{1, 0, 1, 1, 1, 2, -1, -1, 1}, point{1, 0, 1, 1, 1, 2, -1, -1, -1}},
		{LogDetConeTriangle{2}, point{math.Log(3), 1, 2, 1, 2}, point{1.1, 1, 2, 1, 2}},
		{LogDetConeSquare{2}, point{2 * math.Log(0.75), 2, 2, 1, 1, 2}, point{-0.5, 2, 2, 1, 1, 2}},
		{RootDetConeTriangle{2}, point{3, 2, 1, 5}, point{1, -2, 1, -5}},
		{RootDetConeSquare{2}, point{3, 2, 1, 1, 5}, point{3.1, 2, 1, 1, 5}},
		{SOS1{point{1, 2}}, point{0, -3}, point{1, 1}},
		{SOS2{point{1, 3, 2}}, point{1, 0, 1}, point{1, 1, 0}},
		{Complements{4}, point{0, 2, 3, 0}, point{0, -2, 3, 0}},
		{Indicator{Set: LessThan{1}}, point{0, 5}, point{1, 5}},
		{Indicator{LessThan{1}, true}, point{1, 5}, point{0.5, 0}},
		{Reified{LessThan{1}}, point{0, 5}, point{0, 1}},
		{AllDifferent{3}, point{1, 3, 2}, point{1, 3, 1}},
		{BinPacking{0.3, point{0.1, 0.2, 0.3}}, point{4, 4, 5}, point{4, 5, 4}},
		{Circuit{4}, point{3, 4, 2, 1}, point{2, 1, 4, 3}},
		{CountAtLeast{1, []int{2, 2}, []int{3}}, point{1, 3, 3, 1}, point{3, 3, 1, 1}},
		{CountBelongs{3, []int{3, 4}}, point{1, 4, 5}, point{1, 4, 3}},
		{CountDistinct{4}, point{2, 7, 5, 7}, point{3, 7, 5, 7}},
		{CountGreaterThan{4}, point{2, 7, 7, 5}, point{2, 7, 7, 7}},
		{Cumulative{7}, point{0, 2, 2, 2, 3, 3, 3}, point{0, 1, 2, 2, 3, 3, 5}},
		{graph, point{1, 2, 1, 1, 0, 0, 1, 0, 0, 0}, point{1, 2, 1, 1, 1, 1, 1, 0, 1, 1}},
		{graph, point{3, 3, 0, 0, 1, 0, 0, 0, 0, 0}, point{1, 1, 1, 1, 0, 0, 1, 1, 0, 0}},
		{Table{[][]float64{{1, 2}, {3, 4}}}, point{3, 4}, point{1, 4}},
	} {
		if in, err := Contains(c.set, c.in, 1e-12); !in || err != nil {
			t.Errorf("%s should contain %v (%v)", c.set.Kind(), c.in, err)
		}
		if in, err := Contains(c.set, c.out, 1e-4); in || err != nil {
			t.Errorf("%s should not contain %v (%v)", c.set.Kind(), c.out, err)
		}
	}
}

// Near the boundary the defining inequality of these cones fails by far more than
// the distance to them.
func TestViolationIsADistance(t *testing.T) {
	for s, x := range map[Set]point{
		ExponentialCone{}:    {1e-10, 1e-14, 1},
		GeometricMeanCone{3}: {1e-5, 0, 1},
		PowerCone{0.1}:       {0, 1, 0.1},
	} {
		if v, _ := Violation(s, x); v == 0 || v > 2e-10 {
			t.Errorf("%s at %v: the violation is %g", s.Kind(), x, v)
		}
	}
}

// A point is outside the dual set exactly when some member has a negative inner
// product with it. Sampling shows the one direction always, and the other mostly.
func TestDualSets(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	members := func(s Set) (in, out []point) {
		for len(in) < 150 {
			x := make(point, s.Dimension())
			for i := range x {
				x[i] = rng.NormFloat64()
			}
			if v, _ := Violation(s, x); v == 0 {
				in = append(in, x)
			} else if v > 0.7 && len(out) < 20 {
				out = append(out, x)
			}
		}
		return in, out
	}
	for _, s := range []Set{
		Nonnegatives{2}, Nonpositives{2}, SecondOrderCone{3}, RotatedSecondOrderCone{3}, NormOneCone{3}, NormCone{3, 3},
		ExponentialCone{}, PowerCone{0.3}, GeometricMeanCone{3}, RelativeEntropyCone{3}, NormSpectralCone{2, 1},
		PositiveSemidefiniteConeTriangle{2}, ScaledPositiveSemidefiniteConeTriangle{2}, HermitianPositiveSemidefiniteConeTriangle{2},
	} {
		dual, err := DualSet(s)
		if err != nil {
			t.Fatal(err)
		}
		if again, _ := DualSet(dual); again.Kind() != s.Kind() {
			t.Errorf("the dual of the dual of %s is %s", s.Kind(), again.Kind())
		}
		xs, _ := members(s)
		separated := func(y point) bool { return slices.ContainsFunc(xs, func(x point) bool { return Dot(s, x, y) < 0 }) }
		in, out := members(dual)
		if slices.ContainsFunc(in, separated) || len(without(out, separated)) > len(out)/5 {
			t.Errorf("%s is not the dual of %s", dual.Kind(), s.Kind())
		}
	}
	if _, err := DualSet(Integer{}); err == nil {
		t.Error("Integer has a dual set")
	}
}

func TestSetOperations(t *testing.T) {
	if got := Dot(LogDetConeTriangle{2}, point{1, 1, 1, 1, 1}, point{1, 2, 3, 4, 5}); got != 19 {
		t.Errorf("the inner product is %v, want 19", got)
	}
	if s, err := UpdateDimension(Nonpositives{3}, 2); s != (Nonpositives{2}) {
		t.Errorf("UpdateDimension gave %v, %v", s, err)
	}
	if s, err := TriangularForm(RootDetConeSquare{3}); s != (RootDetConeTriangle{3}) {
		t.Errorf("TriangularForm gave %v, %v", s, err)
	}
	if box, _ := Box(Nonpositives{1}); !reflect.DeepEqual(box, HyperRectangle{point{-inf}, point{0}}) {
		t.Errorf("Box gave %v", box)
	}
	if _, err := Violation(opaque{}, point{1}); !errors.Is(err, ErrNoMembershipTest) {
		t.Errorf("a set without a test gave %v", err)
	}
}

type opaque struct{}

func (opaque) Kind() SetKind  { return "Opaque" }
func (opaque) Dimension() int { return 1 }

func TestInvalidSets(t *testing.T) {
	for _, c := range []struct {
		set  Set
		want string
	}{
		{nil, "missing"},
		{Zeros{-1}, "dimension is -1"},
		{RotatedSecondOrderCone{1}, "one of 2, 3, 4"},
		{RelativeEntropyCone{4}, "one of 1, 3, 5"},
		{Cumulative{5}, "one of 1, 4, 7"},
		{PositiveSemidefiniteConeSquare{-2}, "side"},
		{PositiveSemidefiniteConeTriangle{1 << 40}, "side"},
		{NormNuclearCone{-1, -1}, "side"},
		{LessThan{math.NaN()}, "upper bound is NaN"},
		{GreaterThan{inf}, "lower bound is +Inf"},
		{HyperRectangle{point{0, math.NaN()}, point{1, 1}}, "entry 2"},
		{HyperRectangle{point{0}, nil}, "1 lower bounds but 0"},
		{PowerCone{2}, "exponent is 2"},
		{NormCone{0.5, 2}, "at least 1"},
		{Indicator{}, "missing"},
		{Reified{EqualTo{inf}}, "value is +Inf"},
		{BinPacking{1, point{-1}}, "nonnegative"},
		{Path{[]int{0}, []int{1}}, "count from 1"},
		{Table{[][]float64{{1}, {1, 2}}}, "entry 2"},
	} {
		if err := ValidateSet(c.set); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%#v: got %v, want an error with %q", c.set, err, c.want)
		}
	}
}
