package hsd

import (
	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/internal/hugepage"
	"github.com/gosos-lab/gosos/ipm/internal/cone"
)

// A point is an iterate of the embedding, or a direction. Its x is a whole primal
// vector of the product of cones; its s is zero on the free entries.
type point struct {
	x, y, s    []float64
	tau, kappa float64
}

func newPoint(k *cone.Product, rows int) *point {
	return &point{x: hugepage.Floats(k.Size), y: make([]float64, rows), s: make([]float64, k.Dim)}
}

func (p *point) set(q *point) {
	copy(p.x, q.x)
	copy(p.y, q.y)
	copy(p.s, q.s)
	p.tau, p.kappa = q.tau, q.kappa
}

func (p *point) clear() {
	clear(p.x)
	clear(p.y)
	clear(p.s)
	p.tau, p.kappa = 0, 0
}

func (p *point) scale(alpha float64) {
	dense.Scale(alpha, p.x)
	dense.Scale(alpha, p.y)
	dense.Scale(alpha, p.s)
	p.tau *= alpha
	p.kappa *= alpha
}

// add moves p by alpha·d.
func (p *point) add(alpha float64, d *point) {
	dense.Axpy(alpha, d.x, p.x)
	dense.Axpy(alpha, d.y, p.y)
	dense.Axpy(alpha, d.s, p.s)
	p.tau += alpha * d.tau
	p.kappa += alpha * d.kappa
}

// dot takes the product over the entries of a. The other vector may be a whole
// primal vector, which is longer.
func dot(a, b []float64) float64 { return dense.Dot(a, b[:len(a)]) }

// setScaled sets dst = alpha·v.
func setScaled(dst []float64, alpha float64, v []float64) {
	for i, x := range v[:len(dst)] {
		dst[i] = alpha * x
	}
}
