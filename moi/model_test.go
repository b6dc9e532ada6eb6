package moi

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// sample has the variables x, y and one without a name.
func sample(t *testing.T, constraints ...Constraint) *Model {
	t.Helper()
	m := &Model{}
	for _, name := range []string{"x", "y", ""} {
		m.AddVariable(name)
	}
	for _, c := range constraints {
		i, err := m.AddConstraint(c.Function, c.Set)
		must(t, err)
		must(t, m.SetConstraintName(i, c.Name))
	}
	return m
}

func linear(constant float64, coefs ...float64) ScalarAffineFunction {
	f := ScalarAffineFunction{Constant: constant}
	for v, c := range coefs {
		if c != 0 {
			f.Terms = append(f.Terms, AffineTerm{c, VariableIndex(v)})
		}
	}
	return f
}

func wantText(t *testing.T, got string, lines ...string) {
	t.Helper()
	if want := strings.Join(lines, "\n"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestInvalidConstraints(t *testing.T) {
	m := sample(t)
	for _, c := range []Constraint{
		{nil, Zeros{1}, "needs both"},
		{VectorOfVariables{0}, Zeros{2}, "has 1 entries but Zeros needs 2"},
		{VectorOfVariables{0}, Integer{}, "needs a scalar function"},
		{VariableIndex(0), Zeros{1}, "needs a vector function"},
		{VectorOfVariables{0, 7}, Zeros{2}, "entry 2: the model has no variable 7"},
		{VectorAffineFunction{{}, linear(0, 1, math.NaN())}, Zeros{2}, "entry 2: the coefficient of y is NaN"},
		{linear(inf), EqualTo{}, "the constant is +Inf"},
		{ScalarQuadraticFunction{Quadratic: []QuadraticTerm{{inf, 0, 1}}}, EqualTo{}, "the coefficient of x*y"},
		{ScalarPolynomialFunction{[]PolynomialTerm{{1, []VariableIndex{-1}}}}, EqualTo{}, "no variable -1"},
		{&ScalarAffineFunction{}, EqualTo{}, "not one of the function types"},
	} {
		if _, err := m.AddConstraint(c.Function, c.Set); err == nil || !strings.Contains(err.Error(), c.Name) {
			t.Errorf("got %v, want an error with %q", err, c.Name)
		}
	}
	if m.NumConstraints() != 0 {
		t.Error("a refused constraint was kept")
	}
	if m.SetObjective(Minimize, VectorOfVariables{0}) == nil || m.SetObjective(Maximize, nil) == nil || m.SetObjective(9, linear(0)) == nil {
		t.Error("an invalid objective was accepted")
	}
}

func TestNames(t *testing.T) {
	m := sample(t, Constraint{VariableIndex(0), Integer{}, "whole"})
	if v, err := m.VariableByName("y"); v != 1 || err != nil {
		t.Errorf("y is %v, %v", v, err)
	}
	if c, err := m.ConstraintByName("whole"); c != 0 || err != nil {
		t.Errorf("whole is %v, %v", c, err)
	}
	must(t, m.SetVariableName(2, "y"))
	for _, name := range []string{"y", "z", ""} {
		if _, err := m.VariableByName(name); err == nil {
			t.Errorf("%q names one variable", name)
		}
	}
}

func TestDeletion(t *testing.T) {
	m := sample(t,
		Constraint{Function: VariableIndex(1), Set: Integer{}},
		Constraint{Function: VectorOfVariables{0, 1, 2}, Set: Nonnegatives{3}},
		Constraint{Function: ScalarQuadraticFunction{[]QuadraticTerm{{2, 0, 0}, {1, 0, 1}}, linear(0, 0, 1, 1).Terms, 0}, Set: LessThan{1}},
		Constraint{Function: VectorOfVariables{0, 1}, Set: SecondOrderCone{2}},
	)
	must(t, m.SetObjective(Minimize, VariableIndex(1)))
	before, shared := m.String(), m.Clone()
	if err := m.DeleteVariables(1); err == nil || m.String() != before {
		t.Fatalf("deleting from a second-order cone gave %v and\n%s", err, m)
	}
	must(t, m.DeleteConstraint(3))
	must(t, m.DeleteVariables(1))
	wantText(t, m.String(), "minimize 0", "subject to", "  [x, x[2]] ∈ Nonnegatives(2)", "  x^2 + x[2] ≤ 1")
	wantText(t, shared.String(), before)
	if !slices.Equal(slices.Collect(m.Variables()), []VariableIndex{0, 2}) || m.AddVariable("") != 3 {
		t.Error("indexes were not kept")
	}
	if _, err := m.AddConstraint(VariableIndex(1), Integer{}); err == nil || m.DeleteConstraint(0) == nil || m.DeleteVariables(1) == nil {
		t.Error("something deleted can still be used")
	}
}

func TestModification(t *testing.T) {
	m := sample(t,
		Constraint{Function: VectorAffineFunction{linear(1, 1), linear(0, 1, 1)}, Set: Zeros{2}},
		Constraint{Function: VariableIndex(0), Set: LessThan{1}},
	)
	must(t, m.SetObjective(Maximize, linear(0, 1)))
	before, shared := m.String(), m.Clone()
	must(t, m.SetCoefficient(0, 1, 0, -3))
	must(t, m.SetConstant(0, 0, 5))
	must(t, m.SetSet(1, Interval{0, 2}))
	must(t, m.SetFunction(1, VariableIndex(1)))
	must(t, m.SetObjectiveCoefficient(1, 2))
	for i, err := range []error{m.SetCoefficient(0, 2, 0, 1), m.SetCoefficient(1, 0, 0, 1), m.SetConstant(0, 0, inf), m.SetSet(0, Zeros{3})} {
		if err == nil {
			t.Errorf("invalid change %d was accepted", i)
		}
	}
	wantText(t, m.String(), "maximize x + 2*y", "subject to", "  [x + 5, y - 3*x] ∈ Zeros(2)", "  0 ≤ y ≤ 2")
	wantText(t, shared.String(), before)
}

func TestBounds(t *testing.T) {
	m := sample(t,
		Constraint{Function: VectorAffineFunction{linear(6, -2), linear(0, 1, 1)}, Set: Nonnegatives{2}},
		Constraint{Function: VariableIndex(1), Set: ZeroOne{}},
		Constraint{Function: VariableIndex(2), Set: Semicontinuous{2, 5}},
		Constraint{Function: linear(0, 0, 0, 2), Set: Integer{}},
	)
	if got, want := m.Bounds(), []Bounds{{-inf, 3, false}, {0, 1, true}, {0, 5, false}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBoundsInAnySpelling(t *testing.T) {
	for _, f := range []Function{
		ScalarAffineFunction{Terms: []AffineTerm{{0, 1}, {1, 0}, {0, 2}, {1, 0}}, Constant: -6},
		ScalarQuadraticFunction{Terms: []AffineTerm{{2, 0}}, Constant: -6},
		ScalarPolynomialFunction{Terms: []PolynomialTerm{{Coef: 2, Vars: []VariableIndex{0}}, {Coef: -6}}},
	} {
		curved := ScalarQuadraticFunction{Quadratic: []QuadraticTerm{{Coef: -1}}, Terms: []AffineTerm{{1, 0}}}
		m := sample(t, Constraint{Function: f, Set: LessThan{}}, Constraint{Function: curved, Set: LessThan{}})
		if got, want := m.Bounds()[0], (Bounds{-inf, 3, false}); got != want {
			t.Errorf("%v: got %v, want %v", f, got, want)
		}
	}
}

// The largest x with [1 -x; -x 1] ⪰ 0 is 1, and its dual is (½, ½, ½).
func TestCheck(t *testing.T) {
	m := sample(t, Constraint{Function: VectorAffineFunction{linear(1), linear(0, -1), linear(1)}, Set: PositiveSemidefiniteConeTriangle{2}})
	must(t, m.SetObjective(Maximize, VariableIndex(0)))
	for _, c := range []struct {
		x    float64
		y    point
		want Errors
	}{
		{1, point{0.5, 0.5, 0.5}, Errors{}},
		{3, point{0.5, 0.5, 0.5}, Errors{Primal: 0.5, Gap: 0.5}},
		{1, point{1, 1, 1}, Errors{Dual: 0.5, Gap: 0.5}},
		{1, point{0, 0.5, 0}, Errors{Dual: 1.0 / 3, Gap: 0.5}},
	} {
		e, err := m.Check(point{c.x, 0, 0}, [][]float64{c.y})
		must(t, err)
		if math.Abs(e.Primal-c.want.Primal)+math.Abs(e.Dual-c.want.Dual)+math.Abs(e.Gap-c.want.Gap) > 1e-12 {
			t.Errorf("at %v and %v: got %+v, want %+v", c.x, c.y, e, c.want)
		}
	}
}

func TestLargeRowHidesNoViolation(t *testing.T) {
	m := sample(t, Constraint{Function: VectorOfVariables{0, 1}, Set: Nonnegatives{2}})
	if v, err := m.Violation(point{1e12, -1, 0}); v != 0.5 {
		t.Errorf("got %v, %v, want 0.5", v, err)
	}
}

func TestPrinting(t *testing.T) {
	m := sample(t,
		Constraint{VectorOfVariables{0, 2}, Indicator{Set: Interval{1e-7, inf}}, "a_1"},
		Constraint{Function: VectorOfVariables{0, 1}, Set: SOS1{point{1, 2.5}}},
	)
	must(t, m.SetObjective(Minimize, ScalarPolynomialFunction{[]PolynomialTerm{{-1, []VariableIndex{0, 1, 0}}, {-0.5, nil}}}))
	wantText(t, m.String(), "minimize -x^2*y - 0.5", "subject to",
		"  a_1: [x, x[2]] ∈ Indicator(1 ⟹ Interval(1e-07, ∞))", "  [x, y] ∈ SOS1([1, 2.5])")
	wantText(t, m.LaTeX(), `\begin{aligned}`, `\min\quad & -x^{2} y - 0.5 \\`,
		`\text{subject to}\quad & \text{a\_1: }[x, x_{2}] \in \text{Indicator}(1 \implies \text{Interval}(1 \cdot 10^{-7}, \infty)) \\`,
		`& [x, y] \in \text{SOS1}([1, 2.5])`, `\end{aligned}`)

	_, _, err := m.AddConstrainedVariables(Zeros{1000})
	must(t, err)
	if text := m.String(); len(text) > 1000 || !strings.Contains(text, "(960 more)") {
		t.Errorf("a long function is not abridged:\n%s", text)
	}
}
