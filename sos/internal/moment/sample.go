package moment

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/poly"
)

// A Sampler draws points that resemble a measure whose moments are known only
// within cliques of variables. It fills in one clique after another, given the
// variables that earlier cliques have fixed.
type Sampler struct {
	// Mean and Spread hold the mean and the standard deviation of each variable,
	// or 0 where they are unknown.
	Mean, Spread []float64
	marginals    []marginal
}

// A marginal is the distribution of the variables of one clique.
type marginal struct {
	places []int        // of the clique's variables, the fixed ones first
	fixed  int          // how many are fixed
	factor dense.Matrix // of their covariance: lower triangular, perhaps singular
	atoms  []Atom       // if the clique's moments are flat
}

// NewSampler prepares to draw points in vars. If there are several cliques, it
// looks for the atoms of each in its moments up to the given order.
func NewSampler(team *dense.Team, l Functional, vars []poly.Var, cliques [][]poly.Var, order int) *Sampler {
	s := &Sampler{Mean: make([]float64, len(vars)), Spread: make([]float64, len(vars))}
	place := map[poly.Var]int{}
	for i, v := range vars {
		place[v] = i
		s.Mean[i], _ = l.of(v.Pow(1))
		if second, known := l.of(v.Pow(1), v.Pow(1)); known {
			s.Spread[i] = math.Sqrt(max(second-s.Mean[i]*s.Mean[i], 0))
		}
	}
	fixed := map[poly.Var]bool{}
	for _, clique := range connectedOrder(cliques) {
		ordered := slices.DeleteFunc(slices.Clone(clique), func(v poly.Var) bool { return !fixed[v] })
		p := marginal{fixed: len(ordered)}
		for _, v := range clique {
			if !fixed[v] {
				ordered, fixed[v] = append(ordered, v), true
			}
		}
		for _, v := range ordered {
			p.places = append(p.places, place[v])
		}
		p.factor = s.covarianceFactor(l, ordered, p.places)
		if len(cliques) > 1 {
			levels := Levels(team, l, ordered, order)
			if k := slices.IndexFunc(levels, func(level Level) bool { return level.Flat }); k >= 0 {
				p.atoms = levels[k].Atoms
			}
		}
		s.marginals = append(s.marginals, p)
	}
	return s
}

// connectedOrder lists the cliques breadth first, so that each meets an earlier
// one unless it starts a component.
func connectedOrder(cliques [][]poly.Var) (ordered [][]poly.Var) {
	holding := map[poly.Var][]int{}
	for k, clique := range cliques {
		for _, v := range clique {
			holding[v] = append(holding[v], k)
		}
	}
	seen := make([]bool, len(cliques))
	visit := func(k int) {
		if !seen[k] {
			ordered, seen[k] = append(ordered, cliques[k]), true
		}
	}
	for root, next := 0, 0; root < len(cliques); root++ {
		for visit(root); next < len(ordered); next++ {
			for _, v := range ordered[next] {
				for _, k := range holding[v] {
					visit(k)
				}
				delete(holding, v)
			}
		}
	}
	return ordered
}

// covarianceFactor is a Cholesky factorisation that leaves a column zero where
// the pivot is not clearly positive. An unknown covariance counts as zero.
func (s *Sampler) covarianceFactor(l Functional, vars []poly.Var, places []int) dense.Matrix {
	factor := dense.New(len(vars), len(vars))
	for i, u := range vars {
		row := factor.Row(i)
		for j, v := range vars[:i+1] {
			entry, known := l.of(u.Pow(1), v.Pow(1))
			if known {
				entry -= s.Mean[places[i]] * s.Mean[places[j]]
			}
			entry -= dense.Dot(row[:j], factor.Row(j)[:j])
			spread := s.Spread[places[i]]
			if i == j && entry > 1e-6*spread*spread {
				row[j] = math.Sqrt(entry)
			} else if pivot := factor.At(j, j); i != j && pivot > 0 {
				row[j] = max(-spread, min(entry/pivot, spread))
			}
		}
	}
	return factor
}

// Draw gives a point. In a clique with atoms it takes one that agrees with the
// fixed variables. Elsewhere it keeps the mean and the covariance, by a random
// combination of the factor's columns, as Goemans and Williamson round a cut.
// If signs is set the random coefficients are ±1, which hits a measure on two
// points exactly; otherwise they are Gaussian.
func (s *Sampler) Draw(rng *rand.Rand, signs bool) []float64 {
	x := slices.Clone(s.Mean)
	for _, p := range s.marginals {
		if p.atoms != nil {
			atom := p.nearest(rng, x)
			for k := p.fixed; k < len(p.places); k++ {
				x[p.places[k]] = atom.Point[k]
			}
			continue
		}
		noise := make([]float64, len(p.places))
		for k, i := range p.places {
			expected, pivot := s.Mean[i]+dense.Dot(p.factor.Row(k)[:k], noise[:k]), p.factor.At(k, k)
			if k >= p.fixed {
				noise[k] = rng.NormFloat64()
				if signs {
					noise[k] = math.Copysign(1, noise[k])
				}
				x[i] = expected + pivot*noise[k]
			} else if pivot > 0 {
				noise[k] = max(-3, min((x[i]-expected)/pivot, 3))
			}
		}
	}
	return x
}

// nearest gives the atom closest to x in the fixed variables, with near ties
// broken at random.
func (p marginal) nearest(rng *rand.Rand, x []float64) (best Atom) {
	least := math.Inf(1)
	for _, atom := range p.atoms {
		distance := 1e-2 * rng.Float64()
		for k, i := range p.places[:p.fixed] {
			distance += math.Abs(atom.Point[k] - x[i])
		}
		if best.Point == nil || distance < least {
			best, least = atom, distance
		}
	}
	return best
}
