package moi_test

import (
	"fmt"
	"log"

	"github.com/gosos-lab/gosos/moi"
)

func ExampleModel() {
	var m moi.Model
	t, x, y := m.AddVariable("t"), m.AddVariable("x"), m.AddVariable("y")
	sum := moi.ScalarAffineFunction{Terms: []moi.AffineTerm{{Coef: 1, Var: x}, {Coef: 2, Var: y}}}
	if _, err := m.AddConstraint(sum, moi.GreaterThan{Lower: 5}); err != nil {
		log.Fatal(err)
	}
	if _, err := m.AddConstraint(moi.VectorOfVariables{t, x, y}, moi.SecondOrderCone{Dim: 3}); err != nil {
		log.Fatal(err)
	}
	if err := m.SetObjective(moi.Minimize, t); err != nil {
		log.Fatal(err)
	}
	fmt.Println(&m)
	// Output:
	// minimize t
	// subject to
	//   x + 2*y ≥ 5
	//   [t, x, y] ∈ SecondOrderCone(3)
}

func ExampleContains() {
	// The upper triangle of [1 2; 2 3], whose determinant is negative.
	fmt.Println(moi.Contains(moi.PositiveSemidefiniteConeTriangle{Side: 2}, []float64{1, 2, 3}, 1e-9))
	// Output: false <nil>
}
