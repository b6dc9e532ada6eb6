package verify

import (
	"context"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/internal/conic"
	"github.com/gosos-lab/gosos/sos/internal/rational"
	"github.com/gosos-lab/gosos/sos/internal/standard"
)

// A Subject is a program that stands for the one first stated, its root, with the way
// back to it. It has the same first rows.
type Subject struct {
	*standard.Program
	root  *standard.Program
	lifts [][]conic.Affine // from each face to the one before
	// A widened subject has more points than the root, and a fixed one fewer. Any other
	// has the same.
	widened, fixed bool
}

// NewSubject gives the subject that is p itself.
func NewSubject(p *standard.Program) *Subject { return &Subject{Program: p, root: p} }

// Faces counts the facial reductions behind s.
func (s *Subject) Faces() int { return len(s.lifts) }

// Widen gives s, without its faces, with the rows allowed to miss by their rounding errors at x.
func (s *Subject) Widen(x []*big.Rat) *Subject {
	p := s.root
	if s.fixed {
		p = p.Fixed(x)
	}
	return &Subject{Program: p.Widened(x), root: s.root, widened: true, fixed: s.fixed}
}

// Fix gives the root with its integers fixed near x. Only its points mean anything.
func (s *Subject) Fix(x []*big.Rat) *Subject {
	return &Subject{Program: s.root.Fixed(x), root: s.root, fixed: true}
}

// lift gives a point of s in the variables of the root.
func (s *Subject) lift(x []*big.Rat) []*big.Rat {
	for _, lift := range slices.Backward(s.lifts) {
		x = rational.Values(lift, x)
	}
	return x[:s.root.Vars]
}

// bestGrade is the most that the checks on s can give. Branch and bound leaves nothing to show that
// no other integers are better, and beyond linear programs its word is weak.
func (s *Subject) bestGrade() Grade {
	curved := func(k standard.Cone) bool { return len(k.Vars) > 1 }
	switch {
	case s.fixed && slices.ContainsFunc(s.Cones, curved):
		return Numerical
	case s.Approximate || slices.ContainsFunc(s.Cones, func(k standard.Cone) bool { return !rigorous(k.Set) }):
		return Confirmed
	}
	return Proved
}

// Reduce checks a guess at a face, in exact arithmetic. It moves the ray of a solution
// until -Aᵀy vanishes on the face, and the gain -bᵀy too unless it is to be positive.
// If -Aᵀy is then definite across the face, ⟨-Aᵀy, x⟩ = bᵀy holds every point x of the
// program to the face, or shows that there is none (Borwein, Wolkowicz).
//
// It gives the program on the face, or the finding that it is infeasible, or neither.
func (s *Subject) Reduce(ctx context.Context, solution *standard.Solution, face standard.Face, gains bool) (*Subject, *Finding) {
	slacks, gain := s.Slacks(true), s.Gain()
	equations := s.onFree(slacks)
	if !gains {
		equations = append(equations, gain)
	}
	for n, k := range s.Cones {
		equations = append(equations, vanishing(k, slacks, face[n])...)
	}
	y := rational.Complete(ctx, equations, solution.Y, slices.Repeat([]float64{1}, len(solution.Y)))
	if y == nil {
		return nil, nil
	}
	values, proper := rational.Values(slacks, y), false
	for n, k := range s.Cones {
		m := k.Matrix(k.Dual(values))
		across := face[n].Others(len(m))
		proper = proper || len(across) > 0
		if !m.Principal(across).Definite(ctx, standard.Bits(solution.Digits)) {
			return nil, nil
		}
	}
	switch sign := rational.Value(gain, y).Sign(); {
	case sign > 0 && !s.fixed:
		return nil, &Finding{Solution: solution, Y: y[:len(s.root.Rows)], subject: s, infeasible: true, auxiliary: true}
	case sign < 0 || !proper:
		return nil, nil
	}
	reduced := *s
	restricted, lift := s.Restrict(face)
	reduced.Program, reduced.lifts = restricted, append(slices.Clip(s.lifts), lift)
	return &reduced, nil
}

// onFree picks the slacks of the free variables, which must vanish.
func (s *Subject) onFree(slacks []conic.Affine) (equations []conic.Affine) {
	for v, free := range s.Free() {
		if free {
			equations = append(equations, slacks[v])
		}
	}
	return equations
}

// vanishing gives the equations Sv = 0, for the dual matrix S of a cone and each vector v
// of a subspace, each doubled. By symmetry a later vector's place needs none.
func vanishing(k standard.Cone, slacks []conic.Affine, span standard.Subspace) (equations []conic.Affine) {
	for a, vector := range span.Vectors {
		for i := range vector {
			if slices.Contains(span.Places[a+1:], i) {
				continue
			}
			var row conic.Affine
			for j, v := range vector {
				if i == j {
					v = new(big.Rat).Add(v, v)
				}
				if v.Sign() != 0 {
					row.Terms = append(row.Terms, conic.Term{Var: k.At(i, j), Coef: v})
				}
			}
			equations = append(equations, standard.Compose(row, slacks))
		}
	}
	return equations
}
