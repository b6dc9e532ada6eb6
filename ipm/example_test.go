package ipm_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/gosos-lab/gosos/ipm"
	"github.com/gosos-lab/gosos/moi"
)

// The distance from the origin to the line 3x + 4y = 10 is the least t with t ≥ ‖(x, y)‖.
func ExampleOptimizer_Optimize() {
	var m moi.Model
	t, x, y := m.AddVariable("t"), m.AddVariable("x"), m.AddVariable("y")
	_, coneErr := m.AddConstraint(moi.VectorOfVariables{t, x, y}, moi.SecondOrderCone{Dim: 3})
	line, lineErr := m.AddConstraint(
		moi.ScalarAffineFunction{Terms: []moi.AffineTerm{{Coef: 3, Var: x}, {Coef: 4, Var: y}}},
		moi.EqualTo{Value: 10})
	if err := errors.Join(coneErr, lineErr, m.SetObjective(moi.Minimize, t)); err != nil {
		log.Fatal(err)
	}
	r, err := ipm.New().Optimize(context.Background(), &m, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %.6f at (%.6f, %.6f), dual %.6f\n", r.Status, r.Objective, r.X[x], r.X[y], r.Duals[line][0])
	// Output: optimal: 2.000000 at (1.200000, 1.600000), dual 0.200000
}
