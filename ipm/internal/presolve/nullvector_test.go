package presolve

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/gosos-lab/gosos/internal/standard/conic"
)

// With trace 1 and aᵀXa = 0, the least ⟨C, X⟩ is the least eigenvalue of C among the vectors orthogonal to a.
func TestNullVectorKeepsTheValueAndTheSparsity(t *testing.T) {
	const side = 40
	cone := conic.PSDCone(side)
	for seed := range uint64(4) {
		rng := rand.New(rand.NewPCG(seed, 1))
		a, c := mat.NewVecDense(side, nil), mat.NewSymDense(side, nil)
		objective, trace, dyad := make(vector, cone.Dim), make(vector, cone.Dim+1), make(vector, cone.Dim+1)
		for j := range side {
			a.SetVec(j, float64(rng.IntN(9)-4))
			for i := range j + 1 {
				k := conic.TriangleIndex(i, j)
				if dyad[k] = doubling(i, j) * a.AtVec(i) * a.AtVec(j); j-i <= 1 {
					c.SetSym(i, j, rng.NormFloat64())
					objective[k] = doubling(i, j) * c.At(i, j)
				}
			}
			trace[conic.TriangleIndex(j, j)] = 1
		}
		trace[cone.Dim] = 1
		p := problem([]conic.Cone{cone}, objective, trace, dyad)
		r, s := settle(t, p)

		var qr mat.QR
		var q, restricted mat.Dense
		var eigen mat.EigenSym
		qr.Factorize(a)
		qr.QTo(&q)
		basis := q.Slice(0, side, 1, side)
		restricted.Product(basis.T(), c, basis)
		eigen.Factorize(mat.NewSymDense(side-1, restricted.RawMatrix().Data), false)
		if got, _ := p.Objectives(s); math.Abs(got-eigen.Values(nil)[0]) > 1e-7 {
			t.Errorf("seed %d: the value is %g, want %g", seed, got, eigen.Values(nil)[0])
		}
		if entries := len(r.Problem.A.Index); len(r.Problem.B) != 1 || entries > 3*side {
			t.Errorf("seed %d: %d rows are left, with %d entries", seed, len(r.Problem.B), entries)
		}
	}
}

// Null vectors that leave a single direction u fix X as uuᵀ, and presolve must find them all.
func TestSeveralNullVectorsInOneBlock(t *testing.T) {
	const side = 7
	cone := conic.PSDCone(side)
	for seed := range uint64(8) {
		rng := rand.New(rand.NewPCG(seed, 2))
		vectors, objective, trace := mat.NewDense(side, side-1, nil), make(vector, cone.Dim), make(vector, cone.Dim+1)
		rows := []vector{trace}
		for k := range side - 1 {
			dyad := make(vector, cone.Dim+1)
			for j := range side {
				vectors.Set(j, k, rng.NormFloat64())
				for i := range j + 1 {
					dyad[conic.TriangleIndex(i, j)] = doubling(i, j) * vectors.At(i, k) * vectors.At(j, k)
				}
				trace[conic.TriangleIndex(j, j)] = 1
			}
			rows = append(rows, dyad)
		}
		objective[0], trace[cone.Dim] = 1, 1
		r := Reduce(t.Context(), problem([]conic.Cone{cone}, objective, rows...), PrimalFaces, NoFaces)
		if left := len(r.Problem.C); left > 0 {
			t.Errorf("seed %d: %d columns are left", seed, left)
			continue
		}
		var qr mat.QR
		var q mat.Dense
		qr.Factorize(vectors)
		qr.QTo(&q)
		if got, u := r.Restore(r.Problem.NewSolution(conic.Point)).X[0], q.At(0, side-1); math.Abs(got-u*u) > 1e-10 {
			t.Errorf("seed %d: the first entry is %g, want %g", seed, got, u*u)
		}
	}
}
