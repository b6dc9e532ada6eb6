package cone

import (
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
)

// batchCost is the cost of the cones that a thread takes at a time.
const batchCost = 100_000

// A Product is the whole of K: free entries, and then the cones in order. Its
// methods are those of [Cone], run on every factor in parallel.
//
// A dual vector has Dim entries. A primal vector has those, followed by the
// matrices of the PSD cones, for a length of Size; an output may stop at Dim.
// The free entries are never read or written.
type Product struct {
	Free, Dim, Size, Degree int
	Factors                 []Factor

	team *dense.Team
	// The first batches hold one large cone each, and use the whole team.
	batches []batch
	large   int
}

// A Factor is a cone and its place in the vectors of a [Product].
type Factor struct {
	Cone
	From, To             int
	matrixFrom, matrixTo int
}

// A batch is some factors and what the last operation found for them. Batches do
// not depend on the number of threads, so neither do the results.
type batch struct {
	factors []Factor
	ok      bool
	steps   Steps
}

// NewProduct gives the product of Rᶠʳᵉᵉ and the cones.
func NewProduct(team *dense.Team, free int, cones []Cone) *Product {
	p := &Product{Free: free, Dim: free, team: team, Factors: make([]Factor, len(cones))}
	for k, c := range cones {
		p.Factors[k] = Factor{Cone: c, From: p.Dim, To: p.Dim + c.Dim()}
		p.Dim += c.Dim()
		p.Degree += c.Degree()
	}
	p.Size = p.Dim
	shared := &scratch{byThread: make([][]float64, team.Size()), strips: make([][]float64, team.Size())}
	var small []batch
	load := float64(batchCost)
	for k := range p.Factors {
		f := &p.Factors[k]
		side := 0
		if c, ok := f.Cone.(*PSD); ok {
			c.scratch, side = shared, c.side
			f.matrixFrom, f.matrixTo = p.Size, p.Size+side*side
			p.Size = f.matrixTo
		}
		if side >= largeSide {
			p.batches = append(p.batches, batch{factors: p.Factors[k : k+1]})
			continue
		}
		if load >= batchCost {
			small, load = append(small, batch{}), 0
		}
		last := &small[len(small)-1]
		last.factors = append(last.factors, *f)
		load += cost(f.Cone)
	}
	p.large = len(p.batches)
	p.batches = append(p.batches, small...)
	return p
}

// Primal gives the factor's part of a primal vector.
func (f *Factor) Primal(x []float64) Primal {
	part := Primal{Entries: x[f.From:f.To]}
	if f.matrixFrom < f.matrixTo && f.matrixTo <= len(x) {
		part.Matrix = x[f.matrixFrom:f.matrixTo]
	}
	return part
}

func (f *Factor) dual(s []float64) []float64 { return s[f.From:f.To] }

func (p *Product) each(body func(t *dense.Team, b *batch, f *Factor)) {
	run := func(t *dense.Team, b *batch) {
		for k := range b.factors {
			body(t, b, &b.factors[k])
		}
	}
	for k := range p.large {
		run(p.team, &p.batches[k])
	}
	small := p.batches[p.large:]
	p.team.For(len(small), func(t *dense.Team, k int) { run(t, &small[k]) })
}

// all reports whether test holds for every factor.
func (p *Product) all(test func(t *dense.Team, f *Factor) bool) bool {
	for k := range p.batches {
		p.batches[k].ok = true
	}
	p.each(func(t *dense.Team, b *batch, f *Factor) { b.ok = b.ok && test(t, f) })
	return p.team.Err() == nil && !slices.ContainsFunc(p.batches, func(b batch) bool { return !b.ok })
}

// Center is [Cone.Center].
func (p *Product) Center(x, s []float64) {
	for k := range p.Factors {
		f := &p.Factors[k]
		f.Center(f.Primal(x), f.dual(s))
	}
}

// Scale is [Cone.Scale].
func (p *Product) Scale(x, s []float64) bool {
	return p.all(func(t *dense.Team, f *Factor) bool { return f.Scale(t, f.Primal(x), f.dual(s)) })
}

// SetTarget is [Cone.SetTarget].
func (p *Product) SetTarget(mu float64, dx, ds []float64) {
	p.each(func(t *dense.Team, _ *batch, f *Factor) { f.SetTarget(t, mu, f.Primal(dx), f.dual(ds)) })
}

// Respond is [Cone.Respond].
func (p *Product) Respond(dx, ds []float64, withTarget bool) {
	p.each(func(t *dense.Team, _ *batch, f *Factor) { f.Respond(t, f.Primal(dx), f.dual(ds), withTarget) })
}

// MaxStep is [Cone.MaxStep].
func (p *Product) MaxStep(dx, ds []float64, limit Steps) Steps {
	for k := range p.batches {
		p.batches[k].steps = limit
	}
	p.each(func(t *dense.Team, b *batch, f *Factor) { b.steps = f.MaxStep(t, f.Primal(dx), f.dual(ds), b.steps) })
	for _, b := range p.batches {
		limit = Steps{min(limit.Primal, b.steps.Primal), min(limit.Dual, b.steps.Dual)}
	}
	return limit
}

// SetCareful chooses between speed and accuracy in Respond.
func (p *Product) SetCareful(careful bool) { p.eachMatrix(func(c *PSD) { c.careful = careful }) }

func (p *Product) eachMatrix(visit func(*PSD)) {
	for _, f := range p.Factors {
		if c, ok := f.Cone.(*PSD); ok {
			visit(c)
		}
	}
}

// RoughStep is MaxStep for a direction that will not be taken.
func (p *Product) RoughStep(dx, ds []float64, limit Steps) Steps {
	p.eachMatrix(func(c *PSD) { c.rough = true })
	defer p.eachMatrix(func(c *PSD) { c.rough = false })
	return p.MaxStep(dx, ds, limit)
}

// Cost estimates the nanoseconds that the cones spend on one direction and its step.
func (p *Product) Cost() float64 {
	total := 0.0
	for _, f := range p.Factors {
		total += cost(f.Cone)
	}
	return total
}

func cost(c Cone) float64 {
	switch c := c.(type) {
	case *PSD:
		n := float64(c.side)
		return 500*n + 20*n*n + n*n*n/10
	case *nonsymmetric:
		return 500
	}
	return 100 + 10*float64(c.Dim())
}

// Symmetric reports whether the product has no exponential or power cone.
func (p *Product) Symmetric() bool {
	return !slices.ContainsFunc(p.Factors, func(f Factor) bool {
		_, ok := f.Cone.(*nonsymmetric)
		return ok
	})
}

// NearPath reports whether a step leaves every exponential and power cone near
// the central path, where mu is the value of μ after the step. Their scalings,
// unlike those of the symmetric cones, are poor elsewhere.
func (p *Product) NearPath(dx, ds []float64, step, mu float64) bool {
	return p.all(func(_ *dense.Team, f *Factor) bool {
		c, ok := f.Cone.(*nonsymmetric)
		return !ok || c.nearPath(f.Primal(dx), f.dual(ds), step, mu)
	})
}
