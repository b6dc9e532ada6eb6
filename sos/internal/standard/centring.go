package standard

import (
	"math"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/internal/conic"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/sos/internal/rational"
)

// Centring gives the program that measures how deep inside its cones a point of the
// semidefinite program p can lie:
//
//	maximise m subject to Ax + bτ = 0, X ⪰ mI, τ ≥ m, and traces that add up to the sides.
//
// It has a bounded solution whatever p is. If m > 0 there, p has an interior. Otherwise its
// first multipliers, one for each row of p, are a ray with -Aᵀy ∈ K* and -bᵀy ≥ 0.
func (p *Program) Centring() *Program {
	q := &Program{Vars: p.Vars, Cones: slices.Clone(p.Cones), Rows: slices.Clone(p.Rows)}
	tau, margin := q.AddVars(1, Nonnegative)[0], q.AddVars(1, nil)[0] // the variables are X - mI and τ - m
	var trace conic.Affine
	identity := slices.Repeat([]*big.Rat{new(big.Rat)}, q.Vars)
	for _, k := range q.Cones {
		for _, v := range k.Diagonal() {
			identity[v], trace.Terms = one, append(trace.Terms, conic.Term{Var: v, Coef: one})
		}
	}
	for i, row := range q.Rows {
		if row.Constant != nil && row.Constant.Sign() != 0 {
			q.Rows[i] = with(conic.Affine{Terms: row.Terms}, conic.Term{Var: tau, Coef: row.Constant})
		}
	}
	trace.Constant = big.NewRat(-int64(len(trace.Terms)), 1)
	q.Rows = append(q.Rows, trace)
	for i, row := range q.Rows {
		if shift := rational.Value(conic.Affine{Terms: row.Terms}, identity); shift.Sign() != 0 {
			q.Rows[i] = with(row, conic.Term{Var: margin, Coef: shift})
		}
	}
	q.Objective = conic.Affine{Terms: []conic.Term{{Var: margin, Coef: minusOne}}}
	return q
}

// HasMargin reports whether a solution of [Program.Centring] has an m that is plainly positive.
// Where the optimum is zero, a solver's m can be as large as a small root of its accuracy.
func HasMargin(s *Solution) bool {
	return s.Status == moi.Optimal && s.X != nil && rational.Float(s.X[len(s.X)-1]) > math.Pow(10, -float64(s.Digits)/8)
}

// A Centre is a solution of [Program.Centring], in the terms of the program itself.
type Centre struct {
	// Margin is m, which cannot be told from zero within Noise.
	Margin, Noise float64
	// X is the point over τ, or nil if τ is too small for that. Depth is its least eigenvalue.
	X     []*big.Rat
	Depth float64
	// Y is the ray.
	Y      []*big.Rat
	Digits int
}

// Centre reads a solution of p's centring, or gives nil if the solver had no point to offer.
func (p *Program) Centre(s *Solution) *Centre {
	if s.X == nil || s.Y == nil {
		return nil
	}
	margin := s.X[p.Vars+1]
	c := &Centre{Margin: rational.Float(margin), Noise: math.Pow(10, -0.375*float64(s.Digits)), Y: s.Y[:len(p.Rows)], Digits: s.Digits}
	tau := new(big.Rat).Add(s.X[p.Vars], margin)
	c.Depth = c.Margin / rational.Float(tau)
	if !(rational.Float(tau) > math.Pow(c.Noise, 1.5)) {
		return c
	}
	c.X = slices.Clone(s.X[:p.Vars])
	for _, k := range p.Cones {
		for _, v := range k.Diagonal() {
			c.X[v] = new(big.Rat).Add(c.X[v], margin)
		}
	}
	for v, x := range c.X {
		c.X[v] = new(big.Rat).Quo(x, tau)
	}
	return c
}

// Saturated gives a smaller program with the same rays. A row that a free variable settles alone
// has no multiplier in any, and is emptied. A diagonal entry that is then in no row can be as
// large as need be, which frees the rest of its row of the matrix. In p + t = σ that leaves only
// the terms of highest degree. A solver would find as much, but each step would halve its digits.
func (p *Program) Saturated() *Program {
	q := &Program{Vars: p.Vars, Cones: slices.Clone(p.Cones), Rows: slices.Clone(p.Rows)}
	count := make([]int, p.Vars)
	for _, row := range q.Rows {
		for _, t := range row.Terms {
			count[t.Var]++
		}
	}
	for changed := true; changed; {
		changed = false
		free := q.Free()
		for i, row := range q.Rows {
			if slices.ContainsFunc(row.Terms, func(t conic.Term) bool { return free[t.Var] && count[t.Var] == 1 }) {
				for _, t := range row.Terms {
					count[t.Var]--
				}
				q.Rows[i], changed = conic.Affine{}, true
			}
		}
		for n, k := range q.Cones {
			var kept, vars []int
			for i, v := range k.Diagonal() {
				if count[v] > 0 {
					kept = append(kept, i)
					for _, j := range kept {
						vars = append(vars, k.At(i, j))
					}
				}
			}
			q.Cones[n], changed = Cone{moi.PositiveSemidefiniteConeTriangle{Side: len(kept)}, vars}, changed || len(vars) < len(k.Vars)
		}
	}
	q.Cones = slices.DeleteFunc(q.Cones, func(k Cone) bool { return k.Vars == nil })
	return q
}
