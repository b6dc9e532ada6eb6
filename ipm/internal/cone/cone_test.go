package cone

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/gosos-lab/gosos/internal/dense"
)

func bandEntries(side, width int32) []Entry {
	var entries []Entry
	for i := range side {
		for j := max(0, i-width); j <= i; j++ {
			entries = append(entries, Entry{i, j})
		}
	}
	return entries
}

var everyCone = map[string]func() Cone{
	"nonnegative":        func() Cone { return NewNonnegative(5) },
	"second order":       func() Cone { return NewSecondOrder(3, false) },
	"large second order": func() Cone { return NewSecondOrder(9, false) },
	"smallest rotated":   func() Cone { return NewSecondOrder(2, true) },
	"rotated":            func() Cone { return NewSecondOrder(4, true) },
	"large rotated":      func() Cone { return NewSecondOrder(9, true) },
	"PSD":                func() Cone { return NewPSD(5, bandEntries(5, 5)) },
	"banded PSD":         func() Cone { return NewPSD(6, bandEntries(6, 2)) },
	"sparse PSD":         func() Cone { return NewPSD(40, bandEntries(40, 1)) },
	"exponential":        func() Cone { return NewExponential(false) },
	"dual exponential":   func() Cone { return NewExponential(true) },
	"power":              func() Cone { return NewPower(0.3, false) },
	"dual power":         func() Cone { return NewPower(0.9, true) },
}

// A probe is one cone at a random interior point.
type probe struct {
	*Product
	rand *rand.Rand
	x, s []float64
}

func newProbe(t *testing.T, c Cone, seed uint64) *probe {
	team := dense.NewTeam(t.Context(), 1)
	t.Cleanup(team.Close)
	p := &probe{Product: NewProduct(team, 0, []Cone{c}), rand: rand.New(rand.NewPCG(seed, 2))}
	p.x, p.s = make([]float64, p.Size), make([]float64, p.Dim)
	p.Center(p.x, p.s)
	if !p.Scale(p.x, p.s) {
		t.Fatal("the center is not interior")
	}
	return p
}

// wander takes a few random steps, each most of the way to the boundary.
func (p *probe) wander(t *testing.T) {
	for range 3 {
		dx, ds := p.response(p.random(), false), p.random()
		steps := p.MaxStep(dx, ds, Steps{1, 1})
		dense.Axpy(0.7*steps.Primal, dx, p.x)
		dense.Axpy(0.7*steps.Dual, ds, p.s)
		if !p.Scale(p.x, p.s) {
			t.Fatal("a step short of the boundary left the cone")
		}
	}
}

func (p *probe) random() []float64 {
	v := make([]float64, p.Dim)
	for i := range v {
		v[i] = p.rand.NormFloat64()
	}
	return v
}

func (p *probe) response(ds []float64, withTarget bool) []float64 {
	dx := make([]float64, p.Size)
	p.Respond(dx, ds, withTarget)
	return dx
}

func (p *probe) target(mu float64, dx, ds []float64) []float64 {
	p.SetTarget(mu, dx, ds)
	return p.response(make([]float64, p.Dim), true)
}

func (p *probe) dot(x, s []float64) float64 { return dense.Dot(x[:p.Dim], s) }

func times(k float64, v []float64) []float64 {
	v = slices.Clone(v)
	dense.Scale(k, v)
	return v
}

func plus(v []float64, k float64, dv []float64) []float64 {
	v = slices.Clone(v)
	dense.Axpy(k, dv, v)
	return v
}

func same(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if distance := norm(plus(got, -1, want)); !(distance <= tolerance*(1+norm(want))) {
		t.Errorf("%s: off by %g", what, distance)
	}
}

// TestIdentities checks what the iteration assumes of every cone.
func TestIdentities(t *testing.T) {
	for name, build := range everyCone {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(10) {
				p := newProbe(t, build(), seed)
				nu, noX, noS := []float64{float64(p.Degree)}, make([]float64, p.Size), make([]float64, p.Dim)
				same(t, "xᵀs = ν at the center", []float64{p.dot(p.x, p.s)}, nu, 1e-12)
				same(t, "x̃ = x at the center", p.target(1, noX, noS), p.x, 1e-12)

				p.SetCareful(seed%2 == 1)
				p.wander(t)
				same(t, "Hs = x", p.response(p.s, false), times(-1, p.x), 1e-9)
				same(t, "x̃ᵀs = ν", []float64{p.dot(p.target(1, noX, noS), p.s)}, nu, 1e-9)
				a, b := p.random(), p.random()
				ha, hb := p.response(a, false), p.response(b, false)
				same(t, "H = Hᵀ", []float64{p.dot(ha, b)}, []float64{p.dot(hb, a)}, 1e-9)
				if p.dot(ha, a) >= 0 {
					t.Error("H is not positive definite")
				}
				same(t, "sᵀ(second-order term) = dxᵀds", []float64{-p.dot(p.target(0, ha, b), p.s)}, []float64{p.dot(ha, b)}, 1e-8)

				p.SetTarget(0.3, ha, b)
				entries := make([]float64, p.Dim)
				p.Respond(entries, a, true)
				same(t, "entries alone", entries, p.response(a, true)[:p.Dim], 1e-10)
				checkFactor(t, p, a, ha)
				checkBoundary(t, p, ha, b)
			}
		})
	}
}

func checkFactor(t *testing.T, p *probe, v, response []float64) {
	c, ok := p.Factors[0].Cone.(Factored)
	if !ok {
		return
	}
	r, sum := make([]float64, p.Dim*(p.Dim+2)), make([]float64, p.Dim)
	c.Factor(r)
	for _, column := range c.Columns() {
		n := column.To - column.From
		along := dense.Dot(r[:n], v[column.From:column.To])
		if column.Negative {
			along = -along
		}
		dense.Axpy(-along, r[:n], sum[column.From:column.To])
		r = r[n:]
	}
	same(t, "H = Σ ±rrᵀ", sum, response, 1e-10)
}

func checkBoundary(t *testing.T, p *probe, dx, ds []float64) {
	const far = 1e3
	steps := p.MaxStep(dx, ds, Steps{far, far})
	if !p.Scale(plus(p.x, 0.98*steps.Primal, dx), plus(p.s, 0.98*steps.Dual, ds)) {
		t.Error("the longest step is too long")
	}
	if steps.Primal < far && p.Scale(plus(p.x, 1.05*steps.Primal, dx), p.s) ||
		steps.Dual < far && p.Scale(p.x, plus(p.s, 1.05*steps.Dual, ds)) {
		t.Error("the longest step is too short")
	}
}

// TestCorrectorIsSecondOrder follows the path x = x̃(s) from the center. With the
// second-order term, a step of length h misses it by O(h³).
func TestCorrectorIsSecondOrder(t *testing.T) {
	for name, build := range everyCone {
		t.Run(name, func(t *testing.T) {
			p := newProbe(t, build(), 0)
			ds := p.random()
			ds = times(1e-3/norm(ds), ds)
			dx := p.response(ds, false)
			predicted := plus(p.target(1, dx, ds), 1, dx)
			p.Scale(predicted, plus(p.s, 1, ds))
			same(t, "x̃(s + ds)", predicted, p.target(1, make([]float64, p.Size), make([]float64, p.Dim)), 2e-8)
		})
	}
}

// TestBarriers compares the derivatives with differences of a plainly written barrier.
func TestBarriers(t *testing.T) {
	const h = 1e-5
	cases := []struct {
		shape shape
		f     func(u vec) float64
	}{
		{exponential{}, func(u vec) float64 { return -math.Log((u[1]*math.Log(u[2]/u[1]) - u[0]) * u[1] * u[2]) }},
		{power{0.2, 0.8}, func(u vec) float64 {
			return -math.Log(math.Pow(u[0], 0.4)*math.Pow(u[1], 1.6)-u[2]*u[2]) - 0.8*math.Log(u[0]) - 0.2*math.Log(u[1])
		}},
	}
	for _, c := range cases {
		u, a, b := c.shape.center().Plus(1, vec{0.1, -0.2, 0.4}), vec{0.3, -1, 0.5}, vec{-0.7, 0.2, 1}
		at, ahead, behind := c.shape.barrier(u), c.shape.barrier(u.Plus(h, a)), c.shape.barrier(u.Plus(-h, a))
		curve := func(f barrier, v vec) vec { r := f.hessian(); return r.MulT(r.Mul(v)) }
		check := func(what string, got, want vec) { same(t, what, got[:], want[:], 1e-7) }
		check("gradient", vec{-at.shadow().Dot(a)}, vec{(c.f(u.Plus(h, a)) - c.f(u.Plus(-h, a))) / (2 * h)})
		check("Hessian", curve(at, a), behind.shadow().Plus(-1, ahead.shadow()).Times(0.5/h))
		check("third derivative", at.third(a, b), curve(ahead, b).Plus(-1, curve(behind, b)).Times(0.5/h))
		check("conjugate", c.shape.conjugate(at.shadow()), u)
	}
}

// graphEntries has a few random neighbours in each row, whose factor is sparse but for a dense tail.
func graphEntries(side int32) (entries []Entry) {
	r := rand.New(rand.NewPCG(1, 2))
	for i := range side {
		for j := range i + 1 {
			if i == j || r.Int32N(side) < 3 {
				entries = append(entries, Entry{i, j})
			}
		}
	}
	return entries
}

func TestPSDScalingIsHKM(t *testing.T) {
	checkHKM(t, NewPSD(40, bandEntries(40, 1)))
	c := NewPSD(140, graphEntries(140))
	if c.chordal == nil || c.chordal.inverse.Rows < 10 {
		t.Fatal("the factor is not part sparse and part dense")
	}
	checkHKM(t, c)
}

func checkHKM(t *testing.T, c *PSD) {
	p, n := newProbe(t, c, 1), c.side
	p.wander(t)
	matrix := func(v []float64) *mat.Dense {
		m := dense.New(n, n)
		c.scatter(m, v)
		return mat.NewDense(n, n, m.Data)
	}
	ds := p.random()
	var z, product, want mat.Dense
	if err := z.Inverse(matrix(p.s)); err != nil {
		t.Fatal(err)
	}
	product.Product(mat.NewDense(n, n, p.x[p.Dim:]), matrix(ds), &z)
	want.Add(&product, product.T())
	for _, careful := range []bool{false, true} {
		p.SetCareful(careful)
		same(t, "H dS", p.response(ds, false)[p.Dim:], times(-0.5, want.RawMatrix().Data), 1e-10)
	}
	checkBoundary(t, p, p.response(ds, false), ds)
}
