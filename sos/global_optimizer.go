package sos

import (
	"context"
	"errors"

	"github.com/gosos-lab/gosos/moi"
)

// optimizePolynomial solves a model that is polynomial but not convex.
func optimizePolynomial(context.Context, *moi.Model, settings) (*moi.Result, error) {
	return nil, errors.New("the program is not convex")
}
