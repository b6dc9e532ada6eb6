package local

import (
	"context"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/internal/sparse"
)

// A system is the Newton matrix: the Hessian of each function, plus the outer
// product of each constraint's gradient.
type system struct {
	values   []float64
	start    []int   // of each row's values, which begin with the diagonal
	hessians [][]int // for the objective and each constraint, the slot of each pair
	outers   [][]int // for each constraint, the slots of the lower triangle over its vars
	factor   *sparse.Factor
}

func newSystem(ctx context.Context, n int, objective *Function, constraints []*Function) (*system, error) {
	s := &system{}
	at := map[[2]int]int{}
	var entries [][2]int
	for i := range n {
		intern(at, &entries, [2]int{i, i})
	}
	for k, f := range append([]*Function{objective}, constraints...) {
		var hessian, outer []int
		for _, pair := range f.pairs {
			hessian = append(hessian, intern(at, &entries, ordered(f.vars[pair[0]], f.vars[pair[1]])))
		}
		s.hessians = append(s.hessians, hessian)
		if k == 0 {
			continue
		}
		for i, u := range f.vars {
			for _, v := range f.vars[:i+1] {
				outer = append(outer, intern(at, &entries, ordered(u, v)))
			}
		}
		s.outers = append(s.outers, outer)
	}
	symbolic, err := sparse.Analyze(ctx, s.arrange(n, entries), sparse.Options{})
	if err != nil {
		return nil, err
	}
	s.factor = symbolic.NewFactor()
	return s, nil
}

// arrange groups the entries by row, and renumbers the slots to match.
func (s *system) arrange(n int, entries [][2]int) sparse.Pattern {
	s.start, s.values = make([]int, n+1), make([]float64, len(entries))
	for _, e := range entries {
		s.start[e[0]+1]++
	}
	for i := range n {
		s.start[i+1] += s.start[i]
	}
	pattern := sparse.Pattern{N: n, Start: s.start, Index: make([]int32, len(entries))}
	slot, used := make([]int, len(entries)), make([]int, n)
	for k, e := range entries {
		slot[k] = s.start[e[0]] + used[e[0]]
		pattern.Index[slot[k]] = int32(e[1])
		used[e[0]]++
	}
	for _, lists := range [][][]int{s.hessians, s.outers} {
		for _, list := range lists {
			for i, k := range list {
				list[i] = slot[k]
			}
		}
	}
	return pattern
}

func (s *system) diagonal(i int) float64 { return s.values[s.start[i]] }

// addOuter adds weight·ggᵀ for the gradient g of constraint k.
func (s *system) addOuter(k int, gradient []doubleDouble, weight float64) {
	slots := s.outers[k]
	for i, a := range gradient {
		for j, b := range gradient[:i+1] {
			s.values[slots[j]] += weight * a.hi * b.hi
		}
		slots = slots[i+1:]
	}
}

// cholesky factors the matrix plus a diagonal shift, if that is definite.
func (s *system) cholesky(team *dense.Team, shift []float64) bool {
	replaced, ok := s.factor.Factorize(team, s.values, shift, dense.Pivots{})
	return ok && replaced == 0
}
