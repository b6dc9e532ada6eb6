package exact

import (
	"math"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/rational"
	"github.com/gosos-lab/gosos/sos/internal/ring"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// A frame is the exact change of variables x = centre + unit·u, after which the
// claim is about points of moderate size.
type frame struct {
	vars          []poly.Poly
	centre, units []float64 // dyadic
}

// newFrame centres a box that is far from the origin, or else the point near if
// there is one, and balances the coefficients.
func newFrame(c Claim, near []float64) frame {
	vars := c.Vars()
	f := frame{poly.AsPolys(vars), make([]float64, len(vars)), slices.Repeat([]float64{1}, len(vars))}
	box, known := scale.Enclose(c.Inequalities), map[poly.Var]float64{}
	for i, v := range vars {
		if side := box.Of(v); side.Bounded() && side.Hi > side.Lo {
			radius, middle := (side.Hi-side.Lo)/2, (side.Hi+side.Lo)/2
			if known[v] = math.Log2(radius); math.Abs(middle) > 2*radius {
				f.centre[i] = dyadic(middle, radius/2)
			}
		}
		if near != nil {
			f.centre[i] = dyadic(near[i], 1.0/8)
		}
	}
	var shifted []ring.Poly
	for _, p := range f.into(c).all() {
		// A constant that nearly cancels says nothing about sizes.
		if len(shifted) == 0 && near != nil {
			p = p.Sub(poly.Const(p.Coef(poly.Monomial{})))
		}
		shifted = append(shifted, ring.FromPoly(p))
	}
	sizes := scale.Balance(shifted, known)
	for i, v := range vars {
		// Leaving a moderate size alone keeps the numbers of a certificate small.
		if size := sizes[v]; math.Abs(size) > 1.6 && math.Abs(size) < 200 {
			f.units[i] = math.Exp2(math.Round(size))
		}
	}
	return f
}

// dyadic rounds x to a multiple of a power of two that is at most step.
func dyadic(x, step float64) float64 {
	step = math.Exp2(math.Floor(math.Log2(step)))
	return math.Round(x/step) * step
}

func (f frame) equal(g frame) bool {
	return slices.Equal(f.centre, g.centre) && slices.Equal(f.units, g.units)
}

// substitution gives p with each variable that moves replaced by what image says.
func (f frame) substitution(image func(x, centre, unit poly.Poly) poly.Poly) func(poly.Poly) poly.Poly {
	var vars, values []poly.Poly
	for i, x := range f.vars {
		if f.centre[i] != 0 || f.units[i] != 1 {
			vars = append(vars, x)
			values = append(values, image(x, poly.Float(f.centre[i]).Rational(), poly.Float(f.units[i]).Rational()))
		}
	}
	return func(p poly.Poly) poly.Poly {
		if len(vars) == 0 {
			return p
		}
		return p.Subs(vars, values)
	}
}

func (f frame) into(c Claim) Claim {
	return c.Map(f.substitution(func(u, centre, unit poly.Poly) poly.Poly { return centre.Add(unit.Mul(u)) }))
}

func (f frame) back() func(poly.Poly) poly.Poly {
	return f.substitution(func(x, centre, unit poly.Poly) poly.Poly { return x.Sub(centre).Div(unit) })
}

// simplify gives the point in simple fractions, each within tolerance units.
func (f frame) simplify(x []float64, tolerance float64) []*big.Rat {
	point := make([]*big.Rat, len(x))
	for i, v := range x {
		point[i] = rational.Near(v, tolerance*f.units[i])
	}
	return point
}
