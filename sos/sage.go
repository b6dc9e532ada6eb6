package sos

import (
	"context"
	"errors"

	"github.com/gosos-lab/gosos/bridges"
	"github.com/gosos-lab/gosos/poly"
)

// newSAGE gives the condition for a for-all constraint whose cone is SAGE.
func newSAGE(*forAll) (condition, error) { return nil, errors.New("cone(SAGE) is not available") }

func sageBridges() []bridges.Bridge { return nil }

// isSAGE is IsSOS for the SAGE cone.
func isSAGE(context.Context, poly.Poly, settings) (*Verdict, error) {
	return nil, errors.New("cone(SAGE) is not available")
}
