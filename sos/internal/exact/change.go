package exact

import (
	"context"
	"math"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/falsify"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// shortChange is a change of variables that keeps the numbers of a proof short: it moves only
// what is far from the origin, or else to the point near if there is one, and it scales only
// what is far from 1.
func shortChange(ctx context.Context, c falsify.Claim, near []float64) scale.Change {
	vars, change := c.Vars(), scale.Change{}
	box, known := scale.Enclose(c.ForAll().Domain), map[poly.Var]float64{}
	move := func(x poly.Var, centre, step float64) {
		step = math.Exp2(math.Floor(math.Log2(step)))
		change.Set(x, scale.Axis{Centre: scale.Exactly(math.Round(centre/step) * step), Unit: poly.IntCoef(1)})
	}
	for i, x := range vars {
		if side := box.Of(x); side.Bounded() && side.Hi > side.Lo {
			radius, middle := (side.Hi-side.Lo)/2, (side.Hi+side.Lo)/2
			if known[x] = math.Log2(radius); math.Abs(middle) > 2*radius {
				move(x, middle, radius/2)
			}
		}
		if near != nil {
			move(x, near[i], 1.0/8)
		}
	}
	var shapes [][]poly.Term
	for k, p := range c.Polys() {
		p, _ = change.Apply(ctx, p) // after a failure it has no terms, and the attempt reports the error
		if k == 0 && near != nil {  // a constant that nearly cancels says nothing about sizes
			p = p.Sub(poly.Const(p.Coef(poly.Monomial{})))
		}
		shapes = append(shapes, p.Terms())
	}
	for x, size := range scale.Balance(shapes, known) {
		if math.Abs(size) > 1.6 && math.Abs(size) < 200 {
			change.Set(x, scale.Axis{Centre: change.Of(x).Centre, Unit: scale.Exactly(math.Exp2(math.Round(size)))})
		}
	}
	return change
}
