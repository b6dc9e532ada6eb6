package verify

import (
	"math"
	"math/big"
	"testing"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/falsify"
	"github.com/gosos-lab/gosos/sos/internal/problem"
)

// provedBound is the verdict on a relaxation that proves this bound.
func provedBound(value float64) Verdict {
	f := &Finding{value: rat(-value)}
	return Verdict{Status: moi.Optimal, Grade: Proved, Finding: f, Feasible: f}
}

// Each case changes the evidence that the minimum is 2: a proved bound, and a point that meets it.
func TestEachGuardOfAMinimum(t *testing.T) {
	none := math.Inf(1)
	at := func(m *Minimum, value float64) { m.Lowest, m.Attained = value, value }
	confirm := func(m *Minimum) { m.Relaxation.Grade, m.Relaxation.Feasible = Confirmed, nil }
	empty := Verdict{Status: moi.Optimal, Grade: Confirmed}
	for what, c := range map[string]struct {
		change func(*Minimum)
		status moi.Status
		grade  Grade
		most   float64 // that the bound may be
	}{
		"a curve":                     {func(m *Minimum) { m.Curve = &falsify.Curve{} }, moi.Unbounded, Proved, -none},
		"an empty domain":             {func(m *Minimum) { at(m, none); m.Emptiness = empty }, moi.Infeasible, Confirmed, none},
		"a point of an empty domain":  {func(m *Minimum) { m.Emptiness = empty }, moi.Optimal, Proved, 2},
		"a rounded domain with a ray": {func(m *Minimum) { at(m, none); m.RoundedDomain, m.Relaxation = true, Verdict{Status: moi.Unbounded} }, moi.Inaccurate, None, -none},
		"no point yet":                {func(m *Minimum) { at(m, none) }, Bounded, Proved, 2},
		"a point within rounding":     {func(m *Minimum) { m.WithinRounding = true }, moi.Optimal, Confirmed, 2},
		"a little noise":              {func(m *Minimum) { m.Noise = 1e-6 }, moi.Optimal, Proved, 2},
		"much noise":                  {func(m *Minimum) { m.Noise = 1e-4 }, moi.Inaccurate, None, -none},
		"noise beside a constant":     {func(m *Minimum) { at(m, 1e6); m.Relaxation, m.Constant, m.Noise = provedBound(1e6), 1e6, 1e-4 }, moi.Inaccurate, None, -none},
		"noise in a small function":   {func(m *Minimum) { at(m, 0); m.Relaxation, m.Size, m.Noise = provedBound(0), 1e-6, 1e-6 }, moi.Inaccurate, None, -none},
		"a time limit":                {func(m *Minimum) { at(m, 3); m.Relaxation.Status = moi.Limit }, moi.Limit, Proved, 2},
		"an interruption":             {func(m *Minimum) { at(m, 3); m.Relaxation.Status = moi.Interrupted }, moi.Interrupted, Proved, 2},

		"a point barely below":                   {func(m *Minimum) { at(m, 2-1e-7) }, moi.Optimal, Proved, 2 - 1e-7},
		"a point well below":                     {func(m *Minimum) { at(m, 1.999) }, moi.Inaccurate, None, -none},
		"a confirmed bound":                      {func(m *Minimum) { confirm(m); m.Relaxation.Error = 1e-7 }, moi.Optimal, Confirmed, 2 - 1.05e-7},
		"a confirmed bound barely above a point": {func(m *Minimum) { confirm(m); at(m, 2-1e-6) }, moi.Optimal, Confirmed, 2 - 1e-6},

		"a gap of 50 tolerances":         {func(m *Minimum) { at(m, 2+5e-7) }, moi.Optimal, Proved, 2},
		"a gap of 200":                   {func(m *Minimum) { at(m, 2+2e-6) }, Bounded, Proved, 2},
		"a gap in a small function":      {func(m *Minimum) { at(m, 2+5e-7); m.Size = 1e-3 }, Bounded, Proved, 2},
		"a gap in a large function":      {func(m *Minimum) { at(m, 2.001); m.Size = 1e6 }, Bounded, Proved, 2},
		"a gap that the error explains":  {func(m *Minimum) { at(m, 2+3e-6); m.Relaxation.Error = 1e-6 }, moi.Optimal, Proved, 2},
		"a gap of five errors":           {func(m *Minimum) { at(m, 2+5e-6); m.Relaxation.Error = 1e-6 }, Bounded, Proved, 2},
		"a large gap with a large error": {func(m *Minimum) { at(m, 2.001); m.Relaxation.Error = 1 }, Bounded, Proved, 2},
		"the error of no optimum":        {func(m *Minimum) { at(m, 2+3e-6); m.Relaxation.Error, m.Relaxation.Status = 1e-6, moi.Inaccurate }, Bounded, Proved, 2},
		"the last bit above":             {func(m *Minimum) { at(m, 0x1p53+2); m.Relaxation = provedBound(0x1p53) }, moi.Optimal, Proved, 0x1p53},
		"the last bit below":             {func(m *Minimum) { at(m, 0x1p53-1); m.Relaxation, m.Constant = provedBound(0x1p53), 0x1p53 }, moi.Optimal, Proved, 0x1p53},
	} {
		m := Minimum{Relaxation: provedBound(2), Unit: -1, Lowest: 2, Attained: 2, Size: 1, Tolerance: 1e-8}
		c.change(&m)
		if b := m.Judge(); b.Status != c.status || b.Grade != c.grade || b.Value > c.most {
			t.Errorf("%s: got %+v, want %s with grade %d and a bound of at most %v", what, b, c.status, c.grade, c.most)
		}
	}
}

func TestABoundAloneIsNoAnswerToAProgram(t *testing.T) {
	for status, want := range map[moi.Status]Bound{
		moi.Optimal: {Status: moi.Optimal, Grade: Proved}, moi.Inaccurate: {Status: moi.Inaccurate, Grade: Proved},
		moi.Interrupted: {Status: moi.Interrupted}, Bounded: {Status: moi.Limit}, NoBound: {Status: moi.Limit},
	} {
		if got, grade := (Bound{Status: status, Grade: Proved}).AsProgram(); got != want.Status || grade != want.Grade {
			t.Errorf("%s gives %s with grade %d", status, got, grade)
		}
	}
}

func TestInDomain(t *testing.T) {
	const root2 = "1.4142135623730950488016887242096980785696" // too small by 7e-41
	place := map[poly.Var]int{}
	for i, v := range poly.MustParse("x + y").Indeterminates() {
		place[v] = i
	}
	is := func(op poly.Op, text string) poly.Condition {
		return poly.Condition{Left: poly.MustParse(text), Op: op}
	}
	tenth := poly.Condition{Left: poly.MustParse("x"), Op: poly.EQ, Right: poly.Float(0.1)}
	for what, c := range map[string]struct {
		domain problem.Domain
		x, y   string
		unit   float64
		want   bool
	}{
		"inside":                       {problem.Domain{is(poly.GE, "x")}, "1", "0", 1, true},
		"on an edge":                   {problem.Domain{is(poly.GE, "x")}, "0", "0", 1, true},
		"to one side of an equation":   {problem.Domain{is(poly.EQ, "x")}, "1", "0", 1, false},
		"next to a curve":              {problem.Domain{is(poly.EQ, "x^2 - 2"), is(poly.GE, "x")}, root2, "0", 1, true},
		"near a curve":                 {problem.Domain{is(poly.EQ, "x^2 - 2")}, root2[:28], "0", 1, false},
		"next to a curve in its units": {problem.Domain{is(poly.EQ, "x^2 - 2")}, root2[:28], "0", 1e6, true},
		"between parallel edges":       {problem.Domain{is(poly.GE, "x - 1e-40"), is(poly.GE, "-x")}, "0", "0", 1, false},
		"a step from an edge it meets": {problem.Domain{is(poly.GE, "x - 1e-35"), is(poly.GE, "1e-40 - x")}, "0", "0", 1, false},
		"between tangent curves":       {problem.Domain{is(poly.EQ, "x"), is(poly.EQ, "x - y^8")}, "0", "1e-5", 1, false},
		"without a slope":              {problem.Domain{is(poly.GE, "-x^2 - 1e-40")}, "0", "0", 1, false},
		"an empty set in huge units":   {problem.Domain{is(poly.GE, "-(x - y)^2 - 1")}, "1", "0", 1e40, false},
		"within rounding":              {problem.Domain{tenth}, "0.1", "0", 1, true},
		"beyond rounding":              {problem.Domain{tenth}, "0.1000000000001", "0", 1, false},
	} {
		x, _ := new(big.Rat).SetString(c.x)
		y, _ := new(big.Rat).SetString(c.y)
		if got, exactly := InDomain(c.domain, place, []*big.Rat{x, y}, []float64{c.unit, c.unit}); got != c.want || exactly != (got && what != "within rounding") {
			t.Errorf("%s: got %v, %v", what, got, exactly)
		}
	}
}
