package mip_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gosos-lab/gosos/bridges"
	"github.com/gosos-lab/gosos/ipm"
	"github.com/gosos-lab/gosos/mip"
	"github.com/gosos-lab/gosos/moi"
)

// The whole point in a disc of radius 5 with the largest 2x + 3y.
func Example() {
	check := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}
	var m moi.Model
	x, y := m.AddVariable("x"), m.AddVariable("y")
	for _, v := range []moi.VariableIndex{x, y} {
		_, err := m.AddConstraint(v, moi.Integer{})
		check(err)
	}
	disc := moi.VectorAffineFunction{
		{Constant: 5},
		{Terms: []moi.AffineTerm{{Coef: 1, Var: x}}},
		{Terms: []moi.AffineTerm{{Coef: 1, Var: y}}},
	}
	_, err := m.AddConstraint(disc, moi.SecondOrderCone{Dim: 3})
	check(err)
	check(m.SetObjective(moi.Maximize, moi.ScalarAffineFunction{Terms: []moi.AffineTerm{{Coef: 2, Var: x}, {Coef: 3, Var: y}}}))

	r, err := bridges.Full(mip.New(ipm.New())).Optimize(context.Background(), &m, nil)
	check(err)
	fmt.Printf("%s: %g at %v, bound %.4f\n", r.Status, r.Objective, r.X, r.DualObjective)
	// Output: optimal: 18 at [3 4], bound 18.0000
}
