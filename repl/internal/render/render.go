// Package render decides how a value looks: text always, and typeset
// mathematics, colour or a figure where the medium allows.
package render

import (
	"context"

	"github.com/gosos-lab/gosos/internal/session"
	"github.com/gosos-lab/gosos/poly"
)

// Render gives what is shown for v, the main display first, or nothing if v
// should be printed as fmt would.
func Render(ctx context.Context, v any, medium session.Medium) ([]session.Display, error) {
	switch v := v.(type) {
	case session.Display:
		return []session.Display{v}, nil
	case poly.Poly:
		return mathematics(v.Text, medium), v.Err()
	case poly.Relation:
		return mathematics(v.Text, medium), v.Err()
	case poly.Signomial:
		return mathematics(v.Text, medium), nil
	case poly.SignomialRelation:
		return mathematics(v.Text, medium), nil
	case poly.Matrix:
		return mathematics(matrixText(v), medium), v.Err()
	case [][]poly.Poly:
		return mathematics(matrixText(v), medium), nil
	case []poly.Poly:
		return mathematics(listText(v), medium), nil
	case []poly.Relation:
		return mathematics(listText(v), medium), nil
	}
	return nil, nil
}
