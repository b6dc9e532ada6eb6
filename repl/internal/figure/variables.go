package figure

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/poly"
)

// maxTerms limits a polynomial that is drawn, since it is evaluated at every pixel or so.
const maxTerms = 5000

// coordinates gives the variables of the axes: those of ps, of which there must
// be from least to most.
func coordinates(least, most int, ps ...poly.Poly) ([]poly.Var, error) {
	for _, p := range ps {
		switch {
		case p.Err() != nil:
			return nil, p.Err()
		case slices.ContainsFunc(poly.Free(p), func(v poly.Var) bool { return v.Sort() != poly.RealSort && v.Sort() != poly.AngleSort }):
			return nil, errors.New("an axis cannot be a complex variable or an operator: draw subs(p, z, x + 1i*y)")
		case p.Len() > maxTerms:
			return nil, fmt.Errorf("a polynomial of %d terms is too large to draw; the limit is %d", p.Len(), maxTerms)
		}
	}
	vars := poly.Free(ps...)
	if n := len(vars); n > 0 && vars[n-1].IsDecision() && !vars[0].IsDecision() {
		return nil, fmt.Errorf("%v is a decision variable, so there is nothing to draw yet: solve first, and draw r.Value of the polynomial", vars[n-1])
	}
	switch {
	case len(vars) > most:
		return nil, fmt.Errorf("there are %d variables, and a figure can show %d: fix the others with subs", len(vars), most)
	case len(vars) < least:
		return nil, fmt.Errorf("this figure needs %d variables, and there are %d", least, len(vars))
	}
	return vars, nil
}

// fieldOf prepares p, whose variables are among the one or two vars.
func fieldOf(p poly.Poly, vars []poly.Var) field {
	f, err := p.Func(poly.AsPolys(vars))
	if err != nil {
		return func(point) float64 { return math.NaN() }
	}
	return func(at point) float64 { return f([]float64{at.x, at.y}[:len(vars)]) }
}

func axesFor(vars []poly.Var) chart {
	c := chart{vars: vars, plane: len(vars) == 2}
	if len(vars) > 0 {
		c.xLabel = formula(vars[0].Poly())
	}
	if c.plane {
		c.yLabel = formula(vars[1].Poly())
	}
	return c
}
