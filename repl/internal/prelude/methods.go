package prelude

import (
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/repl/internal/vocab"
	"github.com/gosos-lab/gosos/sos"
)

// methods lets the readers of a result take vectors and matrices.
func methods() []vocab.Method {
	return []vocab.Method{
		{Name: "Value", Forms: forms((*sos.Result).Values, vectorValue)},
		{Name: "Float", Forms: forms((*sos.Result).Floats, matrixFloats)},
		{Name: "Moments", Forms: forms((*sos.Result).MomentsOf)},
	}
}

func vectorValue(r *sos.Result, ps []poly.Poly) ([]poly.Poly, error) {
	return tryEach(ps, r.Value)
}

func matrixFloats(r *sos.Result, m poly.Matrix) ([][]float64, error) {
	return tryEach(m, r.Floats)
}
