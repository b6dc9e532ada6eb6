package certificate_test

import (
	"context"
	"fmt"
	"math/big"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/poly"
)

func ExampleCertificate_Verify() {
	c := certificate.Certificate{
		Polynomial:  poly.MustParse("x^2 - 2xy + y^2"),
		Denominator: certificate.One(),
		Terms:       []certificate.Term{{Weight: big.NewRat(1, 1), Square: poly.MustParse("x + y")}},
	}
	fmt.Println(c.Verify(context.Background()))
	c.Terms[0].Square = poly.MustParse("x - y")
	fmt.Println(c.Verify(context.Background()))
	// Output:
	// the identity does not hold: the coefficient of x*y is -2 on the left and 2 on the right
	// <nil>
}
