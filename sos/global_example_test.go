package sos_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos"
)

func ExampleGlobalMin() {
	g, err := sos.GlobalMin(context.Background(), poly.MustParse("x^4 + y^4 - 4*x*y"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.4f at %v = %.4f\n", g.Status, g.Bound, g.Vars, g.Points)
	// Output: optimal -2.0000 at [x y] = [[-1.0000 -1.0000] [1.0000 1.0000]]
}

// On a domain the order rises until a point meets the bound.
func ExampleGlobalMax() {
	a, b, c := poly.MustParse("(x - 1)^2"), poly.MustParse("(x - y)^2"), poly.MustParse("(y - 3)^2")
	one := poly.Int(1)
	g, err := sos.GlobalMax(context.Background(), a.Add(b).Add(c), sos.On(a.LE(one), b.LE(one), c.LE(one)))
	if err != nil {
		log.Fatal(err)
	}
	for _, o := range g.Orders {
		fmt.Printf("order %d: %s %.4f\n", o.Order, o.Status, o.Bound)
	}
	fmt.Printf("%.4f\n", g.Points)
	// Output:
	// order 1: bound 3.0000
	// order 2: optimal 2.0000
	// [[1.0000 2.0000] [2.0000 2.0000] [2.0000 3.0000]]
}

// Motzkin's polynomial has no bound by sums of squares, but it has one by SAGE.
func ExampleGlobalMin_sage() {
	motzkin := poly.MustParse("x^4*y^2 + x^2*y^4 - 3*x^2*y^2")
	for _, cone := range []sos.Cone{sos.SOS, sos.SAGE} {
		g, err := sos.GlobalMin(context.Background(), motzkin, sos.WithCone(cone))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: %s %.4f\n", cone, g.Status, g.Bound)
	}
	// Output:
	// SOS: no-bound -Inf
	// SAGE: optimal -1.0000
}

func ExampleGlobalMinSignomial() {
	x := poly.Indeterminate("x")
	f, err := poly.NewSignomial([]poly.SignomialTerm{{Coef: poly.Int(1), Exponent: x}, {Coef: poly.Int(4), Exponent: x.Neg()}})
	if err != nil {
		log.Fatal(err)
	}
	g, err := sos.GlobalMinSignomial(context.Background(), f)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.4f at %.4f\n", g.Status, g.Bound, g.Points)
	// Output: optimal 4.0000 at [[0.6931]]
}

// These are the moments of the weights 3/4 at -1 and 1/4 at 3.
func ExampleExtractAtoms() {
	x := poly.Indeterminate("x")
	moments := mat.NewSymDense(3, []float64{1, 0, 3, 0, 3, 6, 3, 6, 21})
	measure, err := sos.ExtractAtoms(context.Background(), []poly.Poly{poly.Int(1), x, x.Pow(2)}, moments)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(measure)
	// Output:
	// 2 atoms in x
	//   weight 0.75 at -1
	//   weight 0.25 at 3
}
