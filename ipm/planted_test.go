package ipm

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gosos-lab/gosos/internal/testenv"
	"github.com/gosos-lab/gosos/ipm/internal/standard"
	"github.com/gosos-lab/gosos/moi"
)

// A pair is a set with a point in it and a point in its dual.
type pair struct {
	set          moi.Set
	primal, dual []float64
}

// A family draws a pair on the boundary whose inner product is zero.
type family func(r *rand.Rand) pair

func normals(r *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = r.NormFloat64()
	}
	return v
}

func positive(r *rand.Rand) float64 { return 0.2 + r.Float64() }

func scaled(k float64, v []float64) []float64 {
	out := make([]float64, len(v))
	for i, x := range v {
		out[i] = k * x
	}
	return out
}

func zerosPair(r *rand.Rand) pair {
	n := 1 + r.IntN(3)
	return pair{moi.Zeros{Dim: n}, make([]float64, n), normals(r, n)}
}

func orthantPair(r *rand.Rand) pair {
	n := 2 + r.IntN(6)
	p := pair{moi.Nonnegatives{Dim: n}, make([]float64, n), make([]float64, n)}
	for i := range n {
		[][]float64{p.primal, p.dual}[i%2][i] = positive(r)
	}
	if r.IntN(3) == 0 {
		return pair{moi.Nonpositives{Dim: n}, scaled(-1, p.primal), scaled(-1, p.dual)}
	}
	return p
}

func lorentzPair(r *rand.Rand) pair {
	n := 3 + r.IntN(6)
	x := normals(r, n)
	x[0] = math.Sqrt(moi.Dot(moi.Reals{Dim: n - 1}, x[1:], x[1:]))
	y := scaled(-positive(r), x)
	y[0] = -y[0]
	return pair{moi.SecondOrderCone{Dim: n}, x, y}
}

func rotatedPair(r *rand.Rand) pair {
	p := lorentzPair(r)
	for _, v := range [][]float64{p.primal, p.dual} {
		v[0], v[1] = (v[0]+v[1])/math.Sqrt2, (v[0]-v[1])/math.Sqrt2
	}
	p.set = moi.RotatedSecondOrderCone{Dim: len(p.primal)}
	return p
}

// semidefinitePair shares the rows of a reflection between the two matrices.
func semidefinitePair(r *rand.Rand) pair {
	n := 2 + r.IntN(5)
	set := moi.PositiveSemidefiniteConeTriangle{Side: n}
	p := pair{set, make([]float64, set.Dimension()), make([]float64, set.Dimension())}
	w := normals(r, n)
	for k := range n {
		q := scaled(-2*w[k]/moi.Dot(moi.Reals{Dim: n}, w, w), w)
		q[k]++
		into, weight := [][]float64{p.primal, p.dual}[k%2], positive(r)
		for j := range n {
			for i := range j + 1 {
				into[moi.TriangleIndex(i, j)] += weight * q[i] * q[j]
			}
		}
	}
	return p
}

func exponentialPair(r *rand.Rand) pair {
	t := r.NormFloat64()
	return pair{
		moi.ExponentialCone{},
		scaled(positive(r), []float64{t, 1, math.Exp(t)}),
		scaled(positive(r), []float64{-1, t - 1, math.Exp(-t)}),
	}
}

func powerPair(r *rand.Rand) pair {
	alpha, x, y := 0.05+0.9*r.Float64(), positive(r), positive(r)
	z := math.Pow(x, alpha) * math.Pow(y, 1-alpha) * float64(1-2*r.IntN(2))
	return pair{
		moi.PowerCone{Exponent: alpha},
		[]float64{x, y, z},
		scaled(positive(r), []float64{alpha / x, (1 - alpha) / y, -1 / z}),
	}
}

func dualOf(f family) family {
	return func(r *rand.Rand) pair {
		p := f(r)
		set, _ := moi.DualSet(p.set)
		return pair{set, p.dual, p.primal}
	}
}

var mixes = []struct {
	name     string
	families []family
}{
	{"orthant", []family{orthantPair, orthantPair, orthantPair}},
	{"linear", []family{orthantPair, orthantPair, orthantPair, zerosPair}},
	{"second order", []family{lorentzPair, lorentzPair, lorentzPair}},
	{"rotated", []family{rotatedPair, rotatedPair, rotatedPair, zerosPair}},
	{"semidefinite", []family{semidefinitePair, semidefinitePair, semidefinitePair}},
	{"exponential", slices.Repeat([]family{exponentialPair}, 5)},
	{"dual exponential", slices.Repeat([]family{dualOf(exponentialPair)}, 5)},
	{"power", slices.Repeat([]family{powerPair}, 5)},
	{"dual power", slices.Repeat([]family{dualOf(powerPair)}, 5)},
	{"symmetric", []family{orthantPair, lorentzPair, rotatedPair, semidefinitePair, zerosPair}},
	{"all", []family{
		semidefinitePair, orthantPair, lorentzPair, rotatedPair, zerosPair,
		exponentialPair, dualOf(exponentialPair), powerPair, dualOf(powerPair),
	}},
}

// A plant is the dense problem min cᵀx subject to Aᵢx + bᵢ ∈ Sᵢ, built round a known
// optimum or ray. Its first pair's set holds the first variables themselves.
type plant struct {
	pairs     []pair
	a         [][][]float64
	b         [][]float64
	c         []float64
	objective float64
}

const bandwidth = 24

func newPlant(r *rand.Rand, families []family, want moi.Status) *plant {
	p, rows := &plant{}, 0
	for _, f := range families {
		p.pairs = append(p.pairs, f(r))
		rows += len(p.pairs[len(p.pairs)-1].primal)
	}
	own := len(p.pairs[0].primal)
	n := own + 1 + (rows-own)/3
	x := append(slices.Clone(p.pairs[0].primal), normals(r, n-own)...)
	for i, q := range p.pairs {
		block := make([][]float64, len(q.primal))
		for k := range block {
			block[k] = make([]float64, n)
			if i == 0 {
				block[k][k] = 1
				continue
			}
			// A large problem is a cyclic band, but for its last variable.
			for j, a := range normals(r, min(n, bandwidth)) {
				block[k][(n*i/len(p.pairs)+j)%n] = a
			}
			block[k][n-1] = r.NormFloat64()
		}
		p.a = append(p.a, block)
	}
	switch want {
	case moi.Optimal:
		p.passThrough(x)
		p.c = p.adjoint()
		p.objective = dot(p.c, x)
	case moi.Infeasible:
		p.plantFarkasRay(r, x)
	case moi.Unbounded:
		p.plantImprovingRay(r, x)
	}
	return p
}

func dot(a, b []float64) float64 { return moi.Dot(moi.Reals{Dim: len(a)}, a, b) }

func addTo(dst []float64, k float64, v []float64) {
	for i, x := range v {
		dst[i] += k * x
	}
}

// passThrough chooses b so that x gives the pairs' primal points.
func (p *plant) passThrough(x []float64) {
	p.b = nil
	for i, q := range p.pairs {
		b := slices.Clone(q.primal)
		for k := range b {
			b[k] -= dot(p.a[i][k], x)
		}
		p.b = append(p.b, b)
	}
}

// weighted gives the dual point of pair i as a vector for the plain dot product.
func (p *plant) weighted(i int) []float64 {
	y := slices.Clone(p.pairs[i].dual)
	for k, w := range moi.InnerProductWeights(p.pairs[i].set) {
		y[k] *= w
	}
	return y
}

// adjoint gives Σ Aᵢᵀyᵢ for the pairs' dual points.
func (p *plant) adjoint() []float64 {
	sum := make([]float64, len(p.a[0][0]))
	for i := range p.pairs {
		for k, y := range p.weighted(i) {
			addTo(sum, y, p.a[i][k])
		}
	}
	return sum
}

// plantFarkasRay changes the last block so that Σ Aᵢᵀyᵢ = 0 and Σ bᵢᵀyᵢ = -1.
func (p *plant) plantFarkasRay(r *rand.Rand, x []float64) {
	last := len(p.pairs) - 1
	y, excess := p.weighted(last), p.adjoint()
	for k := range y {
		addTo(p.a[last][k], -y[k]/dot(y, y), excess)
	}
	p.passThrough(x)
	addTo(p.b[last], -1/dot(y, y), y)
	p.c = normals(r, len(x))
}

// plantImprovingRay changes A so that Aᵢx lies in Sᵢ, and makes cᵀx = -1.
func (p *plant) plantImprovingRay(r *rand.Rand, x []float64) {
	for i, q := range p.pairs {
		for k, row := range p.a[i] {
			addTo(row, (q.primal[k]-dot(row, x))/dot(x, x), x)
		}
	}
	feasible := append(slices.Clone(interior(p.pairs[0].set)), normals(r, len(x)-len(p.a[0]))...)
	for i := range p.pairs {
		p.pairs[i].primal = interior(p.pairs[i].set)
	}
	p.passThrough(feasible)
	p.c = normals(r, len(x))
	addTo(p.c, (-1-dot(p.c, x))/dot(x, x), x)
}

func interior(set moi.Set) []float64 {
	v := make([]float64, set.Dimension())
	switch s := set.(type) {
	case moi.Nonnegatives:
		return slices.Repeat([]float64{1}, s.Dim)
	case moi.Nonpositives:
		return slices.Repeat([]float64{-1}, s.Dim)
	case moi.SecondOrderCone:
		v[0] = 1
	case moi.RotatedSecondOrderCone, moi.PowerCone, moi.DualPowerCone:
		v[0], v[1] = 1, 1
	case moi.ExponentialCone, moi.DualExponentialCone:
		return []float64{-1, 1, 1}
	case moi.PositiveSemidefiniteConeTriangle:
		for i := range s.Side {
			v[moi.TriangleIndex(i, i)] = 1
		}
	}
	return v
}

// units is a change of units, which changes no answer: variable j is measured in
// variable[j], constraint i is multiplied by constraint[i], and the objective by cost.
type units struct {
	variable, constraint []float64
	cost                 float64
}

func (p *plant) units(factor func() float64) units {
	u := units{cost: factor()}
	for range p.c {
		u.variable = append(u.variable, factor())
	}
	for range p.pairs {
		u.constraint = append(u.constraint, factor())
	}
	return u
}

func (p *plant) model(t testing.TB, u units) *moi.Model {
	m := &moi.Model{}
	m.AddVariables(len(p.c))
	affine := func(row []float64, constant, factor float64) moi.ScalarAffineFunction {
		f := moi.ScalarAffineFunction{Constant: factor * constant}
		for j, a := range row {
			if a != 0 {
				f.Terms = append(f.Terms, moi.AffineTerm{Coef: factor * a * u.variable[j], Var: moi.VariableIndex(j)})
			}
		}
		return f
	}
	for i, q := range p.pairs {
		var f moi.VectorAffineFunction
		for k, row := range p.a[i] {
			f = append(f, affine(row, p.b[i][k], u.constraint[i]))
		}
		constrain(t, m, f, q.set)
	}
	setObjective(t, m, moi.Minimize, affine(p.c, 0, u.cost))
	return m
}

// undo gives a result in the original units.
func (u units) undo(r *moi.Result) *moi.Result {
	out := *r
	out.Objective /= u.cost
	out.X, out.Duals = slices.Clone(r.X), slices.Clone(r.Duals)
	for j := range out.X {
		out.X[j] *= u.variable[j]
	}
	for i, y := range out.Duals {
		out.Duals[i] = scaled(u.constraint[i]/u.cost, y)
	}
	return &out
}

// check solves the problem as the primal and as the dual, in its own units and in
// others, and checks the answers in its own.
func (p *plant) check(t *testing.T, r *rand.Rand, factor float64, want moi.Status) {
	same := p.units(func() float64 { return 1 })
	all := []units{
		same,
		{scaled(1/factor, same.variable), scaled(factor, same.constraint), 1},
		{same.variable, same.constraint, factor},
		p.units(func() float64 { return math.Pow(10, 12*r.Float64()-6) }),
	}
	for k, u := range all {
		for _, side := range []standard.Side{standard.Primal, standard.Dual} {
			t.Run(fmt.Sprintf("units%d/side%d", k, side), func(t *testing.T) {
				result := solveWith(t, &Optimizer{side: side}, p.model(t, u), nil)
				verify(t, p.model(t, same), u.undo(result), want)
				if want == moi.Optimal {
					near(t, "objective", result.Objective/u.cost, p.objective, 1e-6)
				}
			})
		}
	}
}

func testPlanted(t *testing.T, copies int, seeds uint64, statuses ...moi.Status) {
	for _, mix := range mixes {
		for _, want := range statuses {
			for seed := range seeds {
				t.Run(fmt.Sprintf("%s/%s/seed%d", mix.name, want, seed), func(t *testing.T) {
					r := rand.New(rand.NewPCG(seed, 1))
					p := newPlant(r, slices.Repeat(mix.families, copies), want)
					p.check(t, r, []float64{1e-6, 1e6, 1e-3, 1e3}[seed%4], want)
				})
			}
		}
	}
}

func TestPlanted(t *testing.T) {
	seeds := uint64(4)
	if testenv.IsLong() {
		seeds = 20
	}
	testPlanted(t, 1, seeds, moi.Optimal, moi.Infeasible, moi.Unbounded)
}

// TestPlantedSparse has problems large enough for the sparse factorisation.
func TestPlantedSparse(t *testing.T) {
	testenv.Long(t)
	testPlanted(t, 30, 1, moi.Optimal, moi.Infeasible)
}
