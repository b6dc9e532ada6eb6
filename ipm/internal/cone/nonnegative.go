package cone

import (
	"math"

	"github.com/gosos-lab/gosos/internal/dense"
)

// nonnegative is the orthant, with H = diag(x/s).
type nonnegative struct {
	x, s      []float64
	h, target []float64
}

// NewNonnegative gives the cone {x : x ≥ 0}.
func NewNonnegative(dim int) Factored {
	return &nonnegative{h: make([]float64, dim), target: make([]float64, dim)}
}

func (c *nonnegative) Dim() int    { return len(c.h) }
func (c *nonnegative) Degree() int { return len(c.h) }

func (c *nonnegative) Center(x Primal, s []float64) {
	for i := range s {
		x.Entries[i], s[i] = 1, 1
	}
}

func (c *nonnegative) Scale(_ *dense.Team, x Primal, s []float64) bool {
	c.x, c.s = x.Entries, s
	for i, xi := range c.x {
		if !(xi > 0 && s[i] > 0) {
			return false
		}
		c.h[i] = xi / s[i]
	}
	return true
}

func (c *nonnegative) SetTarget(_ *dense.Team, mu float64, dx Primal, ds []float64) {
	for i, si := range c.s {
		c.target[i] = (mu - dx.Entries[i]*ds[i]) / si
	}
}

func (c *nonnegative) Respond(_ *dense.Team, dx Primal, ds []float64, withTarget bool) {
	for i, h := range c.h {
		dx.Entries[i] = -h * ds[i]
	}
	if withTarget {
		dense.Axpy(1, c.target, dx.Entries)
	}
}

func (c *nonnegative) MaxStep(_ *dense.Team, dx Primal, ds []float64, limit Steps) Steps {
	return Steps{ratioTest(c.x, dx.Entries, limit.Primal), ratioTest(c.s, ds, limit.Dual)}
}

func ratioTest(v, dv []float64, step float64) float64 {
	for i, vi := range v {
		if vi+step*dv[i] < 0 {
			step = -vi / dv[i]
		}
	}
	return step
}

func (c *nonnegative) Columns() []Column { return unitColumns(len(c.h)) }

func (c *nonnegative) Factor(dst []float64) {
	for i, h := range c.h {
		dst[i] = math.Sqrt(h)
	}
}
