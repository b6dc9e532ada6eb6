package local

import (
	"math"
	"testing"

	"github.com/gosos-lab/gosos/poly"
)

func TestValleyLeadsToAFarWell(t *testing.T) {
	f := poly.MustParse("(y - x^2)^2 + (x^2 + 1/10)*(1 - x/3000)^2")
	vars := f.Indeterminates()
	s, err := NewSolver(t.Context(), Problem{Variables: 2, Objective: Polynomial(f, map[poly.Var]int{vars[0]: 0, vars[1]: 1})})
	if err != nil {
		t.Fatal(err)
	}
	v := Valley{Solver: s, Origin: []float64{0, 0}, Unit: []float64{1, 1}, Held: 0}
	var floor []Point
	for p := range v.Outwards(t.Context(), 1) {
		if x := math.Exp2(float64(len(floor))); p.X[0] != x || math.Abs(p.X[1]-x*x) > 1e-9*x*x {
			t.Fatalf("the floor at x = %v is on the parabola, not at %v", x, p.X)
		}
		if floor = append(floor, p); len(floor) == 13 {
			break
		}
	}
	if p := v.Lowest(t.Context(), floor[11], floor[12]); math.Abs(p.X[0]-3000) > 0.01 || p.Value > 1e-4 {
		t.Errorf("the well is at x = 3000, not at %v", p)
	}
}
