package poly_test

import (
	"fmt"

	"github.com/gosos-lab/gosos/poly"
)

func Example() {
	x, y := poly.Indeterminate("x"), poly.Indeterminate("y")
	p := x.Div(poly.Int(3)).Sub(y).Pow(2)
	fmt.Println(p)
	fmt.Println(p.Diff(x).LaTeX())
	// Output:
	// 1/9*x^2 - 2/3*x*y + y^2
	// \frac{2}{9} x - \frac{2}{3} y
}

func ExampleParse() {
	p, err := poly.Parse("2x² − xy + 0.1")
	fmt.Println(p, err)
	// Output: 2*x^2 - x*y + 1/10 <nil>
}
