package sos_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/solver"
	"github.com/gosos-lab/gosos/sos"
)

// The greatest t for which p - t is a sum of squares is a lower bound on p.
func ExampleOptimize() {
	p, t := poly.MustParse("x^4 - 2*x^2"), poly.Decision("t")
	c, err := sos.NewConstraint(p.GE(t))
	if err != nil {
		log.Fatal(err)
	}
	r, err := sos.Optimize(context.Background(), sos.Maximize(t), []sos.Constraint{c})
	if err != nil {
		log.Fatal(err)
	}
	d, err := r.Decomposition(c)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.4f\n", r.Status, r.Objective)
	fmt.Println(d.Squares[0].Round(4))
	// Output:
	// optimal -1.0000
	// x^2 - 1
}

// A Lyapunov function for ẋ = -x + y, ẏ = -x - y³, with the least coefficients.
func ExampleOptimize_lyapunov() {
	x, y := poly.Indeterminate("x"), poly.Indeterminate("y")
	v, err := poly.Unknown("V", []poly.Poly{x.Pow(2), y.Pow(2)})
	if err != nil {
		log.Fatal(err)
	}
	rate := poly.Dot([]poly.Poly{v.Diff(x), v.Diff(y)}, []poly.Poly{poly.MustParse("-x + y"), poly.MustParse("-x - y^3")})
	positive, err := sos.NewConstraint(v.GE(poly.MustParse("x^2 + y^2")))
	if err != nil {
		log.Fatal(err)
	}
	decreasing, err := sos.NewConstraint(rate.LE(poly.Int(0)))
	if err != nil {
		log.Fatal(err)
	}
	size := poly.Sum(poly.AsPolys(v.Decisions())...)
	r, err := sos.Optimize(context.Background(), sos.Minimize(size), []sos.Constraint{positive, decreasing})
	if err != nil {
		log.Fatal(err)
	}
	found, err := r.Value(v)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Status, found.Round(4))
	// Output: optimal x^2 + y^2
}

func ExampleIsSOS() {
	for _, text := range []string{"2*x^4 + 2*x^3*y - x^2*y^2 + 5*y^4", "x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1"} {
		v, err := sos.IsSOS(context.Background(), poly.MustParse(text))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(v.Summary())
	}
	// Output:
	// 2*x^4 + 2*x^3*y - x^2*y^2 + 5*y^4 is a sum of squares
	// x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1 is not a sum of squares
}

func ExampleDecompose() {
	d, err := sos.Decompose(context.Background(), poly.MustParse("x^4 - 2*x^2*y + y^2"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d)
	// Output:
	// x^4 - 2*x^2*y + y^2
	//   = (x^2 - y)^2
	// residual below 1e-12
}

// On a domain the certificate has a multiplier for each relation. The moments are
// those of the minimiser.
func ExampleOn() {
	x, t := poly.Indeterminate("x"), poly.Decision("t")
	c, err := sos.NewConstraint(x.GE(t), sos.On(x.Pow(2).LE(poly.Int(4))))
	if err != nil {
		log.Fatal(err)
	}
	r, err := sos.Optimize(context.Background(), sos.Maximize(t), []sos.Constraint{c})
	if err != nil {
		log.Fatal(err)
	}
	multipliers, err := r.Multipliers(c)
	if err != nil {
		log.Fatal(err)
	}
	moments, err := r.Moments(c)
	if err != nil {
		log.Fatal(err)
	}
	mean, err := moments.Of(x)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("bound %.3f, multiplier %v, mean %.3f\n", r.Objective, multipliers[0].Value.Round(3), mean)
	// Output: bound -2.000, multiplier 0.25, mean -2.000
}

// The least t that makes a polynomial matrix positive semidefinite for every x.
func ExamplePSD() {
	x, t := poly.Indeterminate("x"), poly.Decision("t")
	c, err := sos.PSD(poly.Matrix{{poly.MustParse("x^2 + 1"), x}, {x, t}})
	if err != nil {
		log.Fatal(err)
	}
	r, err := sos.Optimize(context.Background(), sos.Minimize(t), []sos.Constraint{c})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.4f\n", r.Status, r.Objective)
	// Output: optimal 1.0000
}

func ExampleConvex() {
	a := poly.Decision("a")
	c, err := sos.Convex(poly.MustParse("x^4 + a*x^2*y^2 + y^4", a))
	if err != nil {
		log.Fatal(err)
	}
	r, err := sos.Optimize(context.Background(), sos.Maximize(a), []sos.Constraint{c})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.4f\n", r.Status, r.Objective)
	// Output: optimal 6.0000
}

// The smaller cones need only a second-order cone program and a linear program.
func ExampleWithCone() {
	for _, cone := range []sos.Cone{sos.SOS, sos.SDSOS, sos.DSOS} {
		v, err := sos.IsSOS(context.Background(), poly.MustParse("x^2 + 3*x*y + 4*y^2"), sos.WithCone(cone))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(cone, v.OK)
	}
	// Output:
	// SOS true
	// SDSOS true
	// DSOS false
}

func ExampleExplain() {
	t := poly.Decision("t")
	c, err := sos.NewConstraint(poly.MustParse("1 + x^4 + x*y + y^4 + z^2").GE(t))
	if err != nil {
		log.Fatal(err)
	}
	r, err := sos.Optimize(context.Background(), sos.Maximize(t), []sos.Constraint{c})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sos.Explain(r).Relaxations[0].Blocks)
	// Output: [[1 x^2 x*y y^2] [x y] [z]]
}

// A moi model of its own: the least c for which c + 2x + x² is a sum of squares.
func ExampleNewPolynomialSet() {
	ctx, x := context.Background(), poly.Indeterminate("x")
	set, err := sos.NewPolynomialSet(ctx, []poly.Poly{poly.Int(1), x, x.Pow(2)})
	if err != nil {
		log.Fatal(err)
	}
	var m moi.Model
	c := m.AddVariable("c")
	coefficients := moi.VectorAffineFunction{{Terms: []moi.AffineTerm{{Coef: 1, Var: c}}}, {Constant: 2}, {Constant: 1}}
	if _, err := m.AddConstraint(coefficients, set); err != nil {
		log.Fatal(err)
	}
	if err := m.SetObjective(moi.Minimize, c); err != nil {
		log.Fatal(err)
	}
	optimizer := solver.Default()
	if err := optimizer.Add(sos.Bridges()...); err != nil {
		log.Fatal(err)
	}
	r, err := optimizer.Optimize(ctx, &m, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.4f\n", r.Status, r.Objective)
	// Output: optimal 1.0000
}
