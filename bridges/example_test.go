package bridges_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gosos-lab/gosos/bridges"
	"github.com/gosos-lab/gosos/ipm"
	"github.com/gosos-lab/gosos/moi"
)

func ExampleOptimizer_Path() {
	steps, err := bridges.Full(ipm.New()).Path(bridges.AffineIn("NormInfinityCone"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(steps[0])
	// Output: VectorAffineFunction in NormInfinityCone → VectorAffineFunction in Nonnegatives (NormInfinity)
}

// Increasing is {x : x₁ ≤ x₂ ≤ ⋯}.
type Increasing struct{ Dim int }

func (Increasing) Kind() moi.SetKind { return "Increasing" }
func (s Increasing) Dimension() int  { return s.Dim }

// A new set needs only its description. The duals follow from that.
func ExampleLinear() {
	steps := bridges.Linear("Increasing", "xᵢ₊₁ - xᵢ ≥ 0", "Increasing", []moi.Node{bridges.AffineIn("GreaterThan")},
		func(t *bridges.Template, x []moi.ScalarAffineFunction, _ moi.Set) {
			for i := range x[1:] {
				step := []moi.AffineTerm{x[i+1].Terms[0], {Coef: -1, Var: x[i].Terms[0].Var}}
				t.Require(moi.GreaterThan{}, moi.ScalarAffineFunction{Terms: step})
			}
		})
	o := bridges.Full(ipm.New())
	if err := o.Add(steps); err != nil {
		log.Fatal(err)
	}

	// Minimise y subject to 3 ≤ x ≤ y.
	var m moi.Model
	x, y := m.AddVariable("x"), m.AddVariable("y")
	f := moi.VectorAffineFunction{{Constant: 3}, {Terms: []moi.AffineTerm{{Coef: 1, Var: x}}}, {Terms: []moi.AffineTerm{{Coef: 1, Var: y}}}}
	c, err := m.AddConstraint(f, Increasing{Dim: 3})
	if err == nil {
		err = m.SetObjective(moi.Minimize, y)
	}
	if err != nil {
		log.Fatal(err)
	}
	r, err := o.Optimize(context.Background(), &m, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s at %.3f; raising the 3 costs %.3f\n", r.Status, r.Objective, -r.Duals[c][0])
	// Output: optimal at 3.000; raising the 3 costs 1.000
}
