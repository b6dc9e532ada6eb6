package verify

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/internal/conic"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/sos/internal/rational"
	"github.com/gosos-lab/gosos/sos/internal/standard"
)

// provePoint gives a point near x that is proved feasible, or nil, and says if the subject
// is proved to have an interior. The rows miss x by up to residual.
//
// An interior-point iterate is strictly inside the cones, so it often stays there when it is
// moved onto the equations (Löfberg; Peyrl, Parrilo). A point of the boundary is out of
// reach of that, but may be a simple one. Failing both, a bound can give way a little.
func (s *Subject) provePoint(ctx context.Context, x []*big.Rat, digits int, residual float64) (point []*big.Rat, interior bool) {
	bits := standard.Bits(digits)
	moved := rational.Complete(ctx, s.Rows, x, s.freedom(x))
	if inside, strictly := s.holds(ctx, moved, bits); inside {
		point, interior = moved, strictly
	}
	if simple := simplest(x, digits); simple != nil {
		simple = rational.Complete(ctx, s.Rows, simple, s.freedom(simple))
		if inside, _ := s.holds(ctx, simple, bits); inside && (point == nil || rational.Value(s.Objective, simple).Cmp(rational.Value(s.Objective, point)) <= 0) {
			return simple, interior
		}
	}
	if point == nil && moved != nil {
		point = s.raiseDiagonal(ctx, moved, residual, bits)
	}
	if point == nil && len(s.Envelopes) > 0 {
		point = s.absorbResidual(ctx, x, bits)
	}
	return point, interior
}

// holds reports whether x, which may be nil, is proved to lie in the cones, and strictly.
func (s *Subject) holds(ctx context.Context, x []*big.Rat, bits uint) (inside, strictly bool) {
	if x == nil {
		return false, false
	}
	strictly = true
	for _, k := range s.Cones {
		in, strict := member(ctx, k.Set, k.Of(x), bits)
		strictly = strictly && strict
		if !in {
			return false, false
		}
	}
	return true, strictly
}

// freedom says about how far each variable can move from x and stay in its cone.
func (s *Subject) freedom(x []*big.Rat) []float64 {
	const unlimited = 1e100
	freedom := slices.Repeat([]float64{unlimited}, s.Vars)
	for _, k := range s.Cones {
		for _, v := range k.Vars {
			freedom[v] = math.Abs(rational.Float(x[v]))
		}
		side, _ := k.Side()
		for j := range side {
			for i := range j {
				freedom[k.At(i, j)] = math.Sqrt(freedom[k.At(i, i)]) * math.Sqrt(freedom[k.At(j, j)])
			}
		}
	}
	return freedom
}

// simplest replaces each entry that is very near a short fraction by that fraction. It gives
// nil if none is, or if there are too many entries for an exact factorisation.
func simplest(x []*big.Rat, digits int) []*big.Rat {
	const mostEntries = 600
	if len(x) > mostEntries {
		return nil
	}
	// Chance brings about one number in a hundred this near a fraction this short.
	tolerance := max(math.Pow(10, -0.4*float64(digits)), 1e-13)
	longest := 0.1 / math.Sqrt(tolerance)
	simple, changed := slices.Clone(x), false
	for j, v := range x {
		if near := rational.Fraction(rational.Float(v), tolerance, longest); near != nil && near.Cmp(v) != 0 {
			simple[j], changed = near, true
		}
	}
	if !changed {
		return nil
	}
	return simple
}

// alone reports, for each variable, whether it occurs in one row only.
func (s *Subject) alone() []bool {
	count := make([]int, s.Vars)
	for _, row := range s.Rows {
		for _, t := range row.Terms {
			count[t.Var]++
		}
	}
	alone := make([]bool, s.Vars)
	for v, n := range count {
		alone[v] = n == 1
	}
	return alone
}

// raiseDiagonal raises the diagonal entries that a free variable can make up for, as t does for the
// constant square in p - t = σ. That makes a matrix definite if it was singular only
// along one vector, as at a bound with a single minimiser. x must meet the rows.
func (s *Subject) raiseDiagonal(ctx context.Context, x []*big.Rat, residual float64, bits uint) []*big.Rat {
	alone, free, diagonal := s.alone(), s.Free(), make([]bool, s.Vars)
	for _, k := range s.Cones {
		for _, v := range k.Diagonal() {
			diagonal[v] = true
		}
	}
	var direction []conic.Term
	for _, row := range s.Rows {
		balancing := slices.IndexFunc(row.Terms, func(t conic.Term) bool { return alone[t.Var] && free[t.Var] })
		for _, t := range row.Terms {
			if balancing >= 0 && alone[t.Var] && diagonal[t.Var] {
				ratio := new(big.Rat).Quo(t.Coef, row.Terms[balancing].Coef)
				direction = append(direction, conic.Term{Var: t.Var, Coef: big.NewRat(1, 1)}, conic.Term{Var: row.Terms[balancing].Var, Coef: ratio.Neg(ratio)})
			}
		}
	}
	for times := 4.0; times <= 1024 && direction != nil && residual > 0 && residual < coarseResidual; times *= 4 {
		raised, lift := slices.Clone(x), new(big.Rat).SetFloat64(times*residual)
		for _, t := range direction {
			step := new(big.Rat).Mul(lift, t.Coef)
			raised[t.Var] = step.Add(step, raised[t.Var])
		}
		if inside, _ := s.holds(ctx, raised, bits); inside {
			return raised
		}
	}
	return nil
}

// absorbResidual leaves the residual of each constraint on a bounded domain as it is, and takes
// a bound on it from the constant term. That proves the constraint, though not that it has
// a certificate.
func (s *Subject) absorbResidual(ctx context.Context, x []*big.Rat, bits uint) []*big.Rat {
	covered := make([]bool, len(s.Rows))
	for _, e := range s.Envelopes {
		copy(covered[e.First:], slices.Repeat([]bool{true}, len(e.Bounds)))
	}
	var others, constants []conic.Affine
	for i, row := range s.Rows {
		if !covered[i] {
			others = append(others, row)
		}
	}
	freedom := s.freedom(x)
	if x = rational.Complete(ctx, others, x, freedom); x == nil {
		return nil
	}
	for _, e := range s.Envelopes {
		worst, squares := 0.0, 0.0
		for i, miss := range rational.Values(s.Rows[e.First:][:len(e.Bounds)], x) {
			if size := max(math.Abs(rational.Float(miss)), 1e-150); e.First+i != e.Unit && miss.Sign() != 0 {
				worst, squares = worst+size*max(e.Bounds[i], 1e-150), squares+size*size
			}
		}
		if e.Norm > 0 { // by Cauchy and Schwarz
			worst = min(worst, e.Norm*math.Sqrt(squares))
		}
		row, bound := s.Rows[e.Unit], new(big.Rat).SetFloat64(-worst*(1+float64(len(e.Bounds)+4)*0x1p-52))
		if bound == nil {
			return nil
		}
		if row.Constant != nil {
			bound.Add(bound, row.Constant)
		}
		constants = append(constants, conic.Affine{Terms: row.Terms, Constant: bound})
	}
	for v, alone := range s.alone() {
		if !alone {
			freedom[v] = 0 // moving it would change the residuals that were just bounded
		}
	}
	x = rational.Complete(ctx, constants, x, freedom)
	if inside, _ := s.holds(ctx, x, bits); !inside {
		return nil
	}
	return x
}

// proveDual gives multipliers near y whose slacks are proved to lie in the dual cones, or
// nil. Of two it takes the one with the greater objective.
func (s *Subject) proveDual(ctx context.Context, slacks []conic.Affine, objective conic.Affine, y []*big.Rat, digits int) (best []*big.Rat) {
	equations, freedom := s.onFree(slacks), slices.Repeat([]float64{1}, len(y))
	for _, start := range [][]*big.Rat{y, simplest(y, digits)} {
		if start == nil {
			continue
		}
		moved := rational.Complete(ctx, equations, start, freedom)
		if moved == nil || best != nil && rational.Value(objective, moved).Cmp(rational.Value(objective, best)) <= 0 {
			continue
		}
		values := rational.Values(slacks, moved)
		if !slices.ContainsFunc(s.Cones, func(k standard.Cone) bool {
			dual, _ := moi.DualSet(k.Set) // nothing is proved to be a member of nil
			inside, _ := member(ctx, dual, k.Dual(values), standard.Bits(digits))
			return !inside
		}) {
			best = moved
		}
	}
	return best
}
