// Package moment reads points from the moments of a measure: the ranks of its
// moment matrices, their flatness, and the atoms.
//
// The moments of a relaxation need not come from any measure, so what is read
// here is a guess until it has been evaluated.
package moment

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
)

// A Functional is a linear map L on polynomials, known on some basis elements.
type Functional struct {
	Algebra algebra.Algebra
	Moment  func(poly.Monomial) (value float64, known bool)
}

// of gives L of the product of basis elements, if that is known.
func (l Functional) of(factors ...poly.Monomial) (float64, bool) {
	product := algebra.Element(poly.Monomial{})
	for _, m := range factors {
		product = l.Algebra.AppendProduct(nil, product, algebra.Element(m))
	}
	sum := 0.0
	for _, t := range product {
		y, known := l.Moment(t.Monomial)
		if !known {
			return 0, false
		}
		sum += t.Coef.Float() * y
	}
	return sum, true
}

// An Atom is a point with a weight.
type Atom struct {
	Point  []float64
	Weight float64
}

// A Level describes the moment matrix over the monomials up to one degree.
type Level struct {
	Rank int
	// Whole says that the matrix has a row for every monomial up to the degree, as the
	// flatness theorem assumes. A reduced relaxation may not determine them all.
	Whole bool
	// Flat says that the next matrix has the same rank, so that the atoms are a
	// measure with these moments (Curto, Fialkow).
	Flat bool
	// Atoms are the nodes of the Gaussian quadrature that the matrix defines, in
	// lexicographic order. They are nil if a moment of the next degree is unknown, or if they
	// are not flat and would be too many to be of use as guesses.
	Atoms []Atom
}

// maxSide bounds the matrices that are examined, and maxGuesses the atoms of one that is not flat.
const maxSide, maxGuesses = 300, 100

// Levels examines the moment matrices of l in vars, from degree 0 up to order or
// as far as their entries are known.
func Levels(team *dense.Team, l Functional, vars []poly.Var, order int) []Level {
	var levels []Level
	basis := []poly.Monomial{{}}
	if mass, known := l.of(); !known || !(mass > 0) {
		return nil
	}
	var atoms func() []Atom // of the last level
	for degree, complete, whole := 0, true, true; ; degree++ {
		whole = whole && complete
		matrix, _ := l.localize(basis, poly.Monomial{})
		orthonormal := Orthonormal(team, matrix)
		if degree > 0 && complete && levels[degree-1].Rank == orthonormal.Rows {
			levels[degree-1].Atoms, levels[degree-1].Flat = atoms(), atoms() != nil
		}
		rows := basis
		atoms = sync.OnceValue(func() []Atom { return l.quadrature(team, rows, orthonormal, vars) })
		levels = append(levels, Level{Rank: orthonormal.Rows, Whole: whole})
		if orthonormal.Rows <= maxGuesses {
			levels[degree].Atoms = atoms()
		}
		if degree >= order {
			return levels
		}
		before := len(basis)
		if basis, complete = l.grow(basis, vars, degree); len(basis) == before || !complete && orthonormal.Rows > maxGuesses {
			if complete {
				levels[degree].Atoms, levels[degree].Flat = atoms(), atoms() != nil
			}
			return levels
		}
	}
}

// grow adds the monomials of the next degree whose rows are known, and reports
// whether that was all of them.
func (l Functional) grow(basis []poly.Monomial, vars []poly.Var, degree int) (_ []poly.Monomial, complete bool) {
	complete = true
	seen := map[poly.Monomial]bool{}
	for _, b := range basis {
		if b.Degree() < degree {
			continue
		}
		for _, v := range vars {
			m := b.Mul(v.Pow(1))
			if normal := l.Algebra.Quotient.Normal(m); seen[m] || len(normal) != 1 || normal[0].Monomial != m {
				continue
			}
			seen[m] = true
			unknown := func(other poly.Monomial) bool {
				_, known := l.of(m, other)
				return !known
			}
			if len(basis) >= maxSide || unknown(m) || slices.ContainsFunc(basis, unknown) {
				complete = false
			} else {
				basis = append(basis, m)
			}
		}
	}
	return basis, complete
}

// localize gives the matrix L(weight·bᵢ·bⱼ), if every entry is known.
func (l Functional) localize(basis []poly.Monomial, weight poly.Monomial) (dense.Matrix, bool) {
	matrix := dense.New(len(basis), len(basis))
	for i, a := range slices.Backward(basis) { // the highest moments are the likeliest to be missing
		for j, b := range basis[:i+1] {
			y, known := l.of(weight, a, b)
			if !known {
				return matrix, false
			}
			matrix.Set(i, j, y)
		}
	}
	matrix.MirrorLower()
	return matrix, true
}

// Orthonormal gives the W with as many rows as m has rank for which W·m·Wᵀ = I. Its
// rows are an orthonormal basis of the polynomials modulo the kernel of m.
func Orthonormal(team *dense.Team, m dense.Matrix) dense.Matrix {
	n := m.Rows
	// Large monomials are shrunk to one size. Small ones may be noise, and stay.
	size, scaled := make([]float64, n), dense.New(n, n)
	for i := range n {
		size[i] = math.Sqrt(max(m.At(i, i), m.At(0, 0)))
		for j := range i + 1 {
			scaled.Set(i, j, m.At(i, j)/size[i]/size[j])
		}
	}
	values := make([]float64, n)
	if !team.Eigen(scaled, values, scaled) {
		return dense.New(0, n)
	}
	w := dense.New(Rank(values), n)
	for k := range w.Rows {
		for i, v := range scaled.Row(n - 1 - k) {
			w.Set(k, i, v/size[i]/math.Sqrt(values[n-1-k]))
		}
	}
	return w
}

// Rank gives the numerical rank for these ascending eigenvalues: it cuts at the
// widest gap below which all of them are small.
func Rank(values []float64) int {
	const small, noise = 1e-4, 1e-9
	n := len(values)
	if n == 0 || !(values[n-1] > 0) {
		return 0
	}
	floor := max(noise*values[n-1], -values[0])
	rank, widest := n, values[0]/floor
	for k := 1; k < n && values[k-1] <= small*values[n-1]; k++ {
		if gap := values[k] / max(values[k-1], floor); gap > widest {
			rank, widest = n-k, gap
		}
	}
	for rank > 0 && values[n-rank] <= 0 {
		rank--
	}
	return rank
}

// quadrature finds the atoms. In the orthonormal basis w, multiplication by a
// variable is a symmetric matrix. If the moments are flat these commute, each
// common eigenvector belongs to an atom, and the eigenvalues are its coordinates.
// A generic combination of them has just those eigenvectors.
func (l Functional) quadrature(team *dense.Team, basis []poly.Monomial, w dense.Matrix, vars []poly.Var) []Atom {
	rank := w.Rows
	if rank == 0 {
		return nil
	}
	rng := rand.New(rand.NewPCG(1, 1))
	mix, half := dense.New(rank, rank), dense.New(rank, len(basis))
	var products []dense.Matrix
	for _, v := range vars {
		shifted, known := l.localize(basis, v.Pow(1))
		if !known {
			return nil
		}
		product := dense.New(rank, rank)
		team.Gemm(dense.NoTrans, dense.NoTrans, 1, w, shifted, 0, half)
		team.Gemm(dense.NoTrans, dense.Trans, 1, half, w, 0, product)
		dense.Axpy(0.5+rng.Float64(), product.Data, mix.Data)
		products = append(products, product)
	}
	if !team.Eigen(mix, make([]float64, rank), mix) {
		return nil
	}
	moments, one, image := make([]float64, len(basis)), make([]float64, rank), make([]float64, rank)
	for i, b := range basis {
		moments[i], _ = l.of(b)
	}
	dense.Gemv(dense.NoTrans, 1, w, moments, 0, one) // the constant 1 in the basis w
	atoms := make([]Atom, rank)
	for k := range atoms {
		q := mix.Row(k)
		atoms[k] = Atom{make([]float64, len(vars)), math.Pow(dense.Dot(q, one), 2)}
		for i, product := range products {
			dense.Gemv(dense.NoTrans, 1, product, q, 0, image)
			atoms[k].Point[i] = dense.Dot(q, image)
		}
	}
	slices.SortFunc(atoms, func(a, b Atom) int { return ComparePoints(a.Point, b.Point, 1e-4) })
	return atoms
}

// ComparePoints orders points lexicographically, taking coordinates that agree
// to the relative tolerance as equal.
func ComparePoints(a, b []float64, tolerance float64) int {
	for i := range a {
		if math.Abs(a[i]-b[i]) > tolerance*max(math.Abs(a[i]), math.Abs(b[i])) {
			return int(math.Copysign(1, a[i]-b[i]))
		}
	}
	return 0
}
