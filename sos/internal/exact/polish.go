package exact

import (
	"math"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
)

// polish sharpens a centre that has no margin. An interior-point method knows the
// kernel of a Gram matrix to about half its digits, which is too few to recognise
// it. So Newton's method is applied to the conditions of optimality,
//
//	Σ x·columns = target, moments(y) = Y, Q = W₊, Y = W₋,
//
// where W₊ and W₋ are the positive and the negative part of a matrix W. If the
// ranks of Q and Y add up to the side, it converges to machine precision, and says so.
func (s *system) polish(team *dense.Team, c *centre) (x, y []float64, converged bool) {
	const steps, mostWork = 40, 2e9
	x, y = slices.Clone(c.x), slices.Clone(c.y)
	dense.Scale(1/c.tau, x)
	dense.Scale(math.Sqrt(dense.Dot(x, x)/dense.Dot(y, y)), y) // so that Q and Y are of one size
	if m := float64(len(y)); m*m*float64(len(x)) > mostWork {
		return x, y, false
	}
	p, best := s.newPolisher(team, x, y), math.Inf(1)
	for step, idle := 0, 0; step < steps && idle < 5; step++ {
		size := p.evaluate()
		if idle++; size < best {
			if size < 0.7*best {
				idle = 0
			}
			best, x, y = size, slices.Clone(p.x), slices.Clone(p.y)
		}
		if !(size > 1e-15) || !p.linearise(min(max(size, leastEpsilon), 1e-4)) {
			break
		}
		p.step()
	}
	return x, y, best < 1e-12
}

// leastEpsilon keeps the condition number of a step, which is 1/ε², within float64.
const leastEpsilon = 3e-7

func (s *system) newPolisher(team *dense.Team, x, y []float64) *polisher {
	p := &polisher{system: s, team: team, x: slices.Clone(x), y: slices.Clone(y), w: s.grams(x), free: make([]float64, len(s.multiples))}
	for k, moments := range s.moments(y) {
		dense.Axpy(-1, moments.Data, p.w[k].Data)
	}
	return p
}

type polisher struct {
	*system
	team *dense.Team
	x, y []float64
	w    []dense.Matrix

	spectra []spectrum     // of w
	primal  []float64      // target - Σ x·columns
	dual    []dense.Matrix // moments(y) - Y
	free    []float64      // y of each multiple, which should be zero

	epsilon float64
	schur   dense.Matrix
}

// evaluate sets Q from W, and gives the relative size of the residuals.
func (p *polisher) evaluate() float64 {
	var ok bool
	if p.spectra, ok = spectra(p.team, p.w); !ok {
		return math.NaN()
	}
	grams := make([]dense.Matrix, len(p.w))
	p.dual = p.moments(p.y)
	sum := 0.0
	for k, sp := range p.spectra {
		positive := dense.New(len(sp.values), len(sp.values))
		for i, v := range sp.values {
			positive.Set(i, i, max(v, 0))
		}
		grams[k] = p.rotate(dense.Trans, sp.vectors, positive)
		dense.Axpy(1, p.w[k].Data, p.dual[k].Data) // Y = Q - W
		dense.Axpy(-1, grams[k].Data, p.dual[k].Data)
		sum += dense.Dot(p.dual[k].Data, p.dual[k].Data)
	}
	for j, c := range p.columns {
		if c.block >= 0 {
			p.x[j] = grams[c.block].At(c.i, c.j)
		} else {
			p.free[j] = c.dot(p.y)
		}
	}
	p.primal = p.shortfall(p.x)
	return math.Sqrt((sum + dense.Dot(p.free, p.free) + dense.Dot(p.primal, p.primal)) / dense.Dot(p.x, p.x))
}

// rotate gives VAVᵀ, or VᵀAV.
func (p *polisher) rotate(op dense.Op, v, a dense.Matrix) dense.Matrix {
	half, out := dense.New(a.Rows, a.Rows), dense.New(a.Rows, a.Rows)
	p.team.Gemm(op, dense.NoTrans, 1, v, a, 0, half)
	p.team.Gemm(dense.NoTrans, !op, 1, half, v, 0, out)
	return out
}

// slope is the entry (i, j) of Ω, where dQ = Ω∘dW in the eigenvectors of W.
func (sp spectrum) slope(i, j int) float64 {
	a, b := sp.values[i], sp.values[j]
	if a == 0 && b == 0 {
		return 0
	}
	return (max(a, 0) + max(b, 0)) / (math.Abs(a) + math.Abs(b))
}

// The linearised conditions are A(Ω∘dW) - ε·dy = primal and A*(dy) + (1 - Ω + ε)∘dW
// = -dual. The regularisation ε picks a short step, since the solutions are not
// isolated. Eliminating dW leaves a system in dy, with the weights Θ = Ω/(1 - Ω + ε).
// A multiple counts as a block with Ω = 1.
func (p *polisher) theta(sp spectrum, i, j int) float64 {
	return sp.slope(i, j) / (1 - sp.slope(i, j) + p.epsilon)
}

// linearise factors the system in dy.
func (p *polisher) linearise(epsilon float64) bool {
	m := len(p.y)
	p.schur, p.epsilon = dense.New(m, m), epsilon
	for _, c := range p.columns[:len(p.multiples)] {
		c.addOuter(p.schur, 1/epsilon)
	}
	for k, sp := range p.spectra {
		rows, side := p.rotatedRows(k), len(sp.values)
		for n := range rows.Cols {
			weight := math.Sqrt(p.theta(sp, n/side, n%side))
			for i := range m {
				rows.Row(i)[n] *= weight
			}
		}
		p.team.Syrk(dense.NoTrans, 1, rows, 1, p.schur)
	}
	for i := range m {
		p.schur.Set(i, i, p.schur.At(i, i)+epsilon)
	}
	return p.team.Cholesky(p.schur)
}

// filter multiplies m, entry by entry in the eigenvectors of block k, by factor.
func (p *polisher) filter(k int, m dense.Matrix, factor func(sp spectrum, i, j int) float64) dense.Matrix {
	sp := p.spectra[k]
	rotated := p.rotate(dense.NoTrans, sp.vectors, m)
	for n := range rotated.Data {
		rotated.Data[n] *= factor(sp, n/m.Rows, n%m.Rows)
	}
	out := p.rotate(dense.Trans, sp.vectors, rotated)
	out.Symmetrize()
	return out
}

// direction solves the linearised conditions for the current residuals.
func (p *polisher) direction() (dy, dMultiples []float64, dw []dense.Matrix) {
	dy = slices.Clone(p.primal)
	weighted := make([]dense.Matrix, len(p.dual))
	for k, dual := range p.dual {
		weighted[k] = p.filter(k, dual, p.theta)
	}
	for j, c := range p.columns {
		if c.block >= 0 {
			c.addTo(dy, weighted[c.block].At(c.i, c.j))
		} else {
			c.addTo(dy, p.free[j]/p.epsilon)
		}
	}
	dense.Solve(p.schur, nil, dy)
	dense.Scale(-1, dy)
	for j, c := range p.columns[:len(p.multiples)] {
		dMultiples = append(dMultiples, -(p.free[j]+c.dot(dy))/p.epsilon)
	}
	for k, change := range p.moments(dy) {
		dense.Axpy(1, p.dual[k].Data, change.Data)
		dw = append(dw, p.filter(k, change, func(sp spectrum, i, j int) float64 { return -1 / (1 - sp.slope(i, j) + p.epsilon) }))
	}
	return dy, dMultiples, dw
}

func (p *polisher) step() {
	dy, dMultiples, dw := p.direction()
	dense.Axpy(1, dy, p.y)
	dense.Axpy(1, dMultiples, p.x[:len(dMultiples)])
	for k, w := range p.w {
		dense.Axpy(1, dw[k].Data, w.Data)
	}
}

// rotatedRows gives each equation's matrix in block k, in the eigenvectors of W,
// flattened into one row.
func (p *polisher) rotatedRows(k int) dense.Matrix {
	v := p.spectra[k].vectors
	n := v.Rows
	rows := dense.New(len(p.y), n*n)
	for _, c := range p.columns {
		if c.block != k {
			continue
		}
		for t, e := range c.whole {
			row := rows.Row(e.Row)
			row[c.i*n+c.j] = c.scaled[t] / c.count()
			row[c.j*n+c.i] = c.scaled[t] / c.count()
		}
	}
	for i := range rows.Rows {
		copy(rows.Row(i), p.rotate(dense.NoTrans, v, dense.Wrap(n, n, rows.Row(i))).Data)
	}
	return rows
}
