package relax

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/internal/conic"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/rational"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

var one = poly.IntCoef(1)

func (b *builder) comparison(ctx context.Context, c *problem.Comparison) error {
	read, err := b.scalar(ctx, c.Condition, c.Rounded)
	b.parts[c].dual = func(y []*big.Rat, _ bool) []float64 { return []float64{read(y)} }
	return err
}

// scalar adds a comparison, and gives the function that reads its dual value.
func (b *builder) scalar(ctx context.Context, c poly.Condition, rounded bool) (dual func(y []*big.Rat) float64, _ error) {
	g, rounded := problem.Slack(c), rounded || problem.Rounded(c.Left, c.Right)
	var f conic.Affine
	divisor, constantError := 1.0, 0.0
	switch degree := g.DecisionDegree(); {
	case degree <= 1:
		f = b.affine(g, one)
		if !b.literal && b.rescales(g) {
			divisor = scale.PowerOfTwo(norm(f))
			f = b.affine(g, scale.Exactly(divisor))
		}
	case b.literal:
		difference := c.Left.Sub(c.Right)
		function, constant := b.nonlinear(difference, true)
		b.constrain(function, scalarSet(c.Op == poly.EQ, c.Op == poly.GE, -constant))
		return nil, nil
	case degree > 2 || c.Op == poly.EQ:
		return nil, &NonConvexError{degree}
	default:
		q, err := completeSquares(ctx, g.Neg(), rounded)
		if err != nil {
			return nil, err
		}
		divisor = scale.PowerOfTwo(algebra.Norm(q.rest))
		if q.rest.IsZero() {
			divisor = q.unit()
		}
		f = negated(b.epigraph(q, divisor))
		relative := poly.FromTerms(problem.RoundedTerms(c.Left.Sub(c.Right))).Scale(poly.FloatCoef(1 / divisor))
		b.roundedTerms = slices.Concat(b.roundedTerms, relative.Terms())
		constantError = problem.Noise * algebra.Magnitude(relative.Terms(), q.centre())
		if q.illConditioned { // its least value could be anywhere below that at the origin
			constantError += math.Abs(g.Coef(poly.Monomial{}).Float()) / divisor
		}
	}
	row := b.compare(f, c.Op)
	if rounded {
		b.noteRounding(row, f)
		b.Program.ConstantErrors[row] += constantError
	}
	if c.Op == poly.LE {
		divisor = -divisor
	}
	return func(y []*big.Rat) float64 { return rational.Float(y[row]) / divisor }, nil
}

// rescales reports whether some variable of p has a unit of its own.
func (b *builder) rescales(p poly.Poly) bool {
	for _, v := range p.Decisions() {
		if b.vars[v].unit.Cmp(one) != 0 {
			return true
		}
	}
	return false
}

// norm is the largest absolute coefficient of a variable in f.
func norm(f conic.Affine) (largest float64) {
	for _, t := range f.Terms {
		largest = max(largest, math.Abs(rational.Float(t.Coef)))
	}
	return largest
}

func scaled(f conic.Affine, c *big.Rat) (g conic.Affine) {
	for _, t := range f.Terms {
		g.Terms = append(g.Terms, conic.Term{Var: t.Var, Coef: new(big.Rat).Mul(c, t.Coef)})
	}
	if f.Constant != nil {
		g.Constant = new(big.Rat).Mul(c, f.Constant)
	}
	return g
}

func negated(f conic.Affine) conic.Affine { return scaled(f, big.NewRat(-1, 1)) }

// Bounds gives the comparisons that put e between two ends, which may be infinite or equal.
func Bounds(e poly.Poly, lower, upper float64) (conditions []poly.Condition) {
	if lower == upper {
		return []poly.Condition{{Left: e, Op: poly.EQ, Right: poly.Float(lower)}}
	}
	if !math.IsInf(lower, -1) {
		conditions = append(conditions, poly.Condition{Left: e, Op: poly.GE, Right: poly.Float(lower)})
	}
	if !math.IsInf(upper, 1) {
		conditions = append(conditions, poly.Condition{Left: e, Op: poly.LE, Right: poly.Float(upper)})
	}
	return conditions
}

func (b *builder) membership(ctx context.Context, m *problem.Membership) error {
	if err := moi.ValidateSet(m.Set); err != nil {
		return fmt.Errorf("%s: %w", m.Text(problem.Brief), err)
	}
	if box, is := moi.Box(m.Set); is {
		return b.box(ctx, m, box)
	}
	fs, degree := make([]conic.Affine, len(m.Exprs)), 0
	for i, e := range m.Exprs {
		if degree = max(degree, e.DecisionDegree()); degree <= 1 {
			fs[i] = b.affine(e.Rational(), one)
		}
	}
	switch {
	case degree > 1 && !b.literal:
		return &NonConvexError{degree}
	case degree > 1:
		return b.nonlinearMembership(m)
	}
	first := len(b.Program.Rows)
	cone, program := b.require(m.Set, fs...), b.Program
	if problem.Rounded(m.Exprs...) && len(program.Rows) > first {
		b.noteRounding(first, fs...)
	}
	b.parts[m].dual = func(y []*big.Rat, ray bool) []float64 {
		return rational.Floats(cone.Dual(rational.Values(program.Slacks(ray), y)))
	}
	return nil
}

// box adds a linear set as comparisons, whose duals add up to each entry's.
func (b *builder) box(ctx context.Context, m *problem.Membership, box moi.HyperRectangle) error {
	readers := make([][]func([]*big.Rat) float64, len(m.Exprs))
	for i, e := range m.Exprs {
		for _, c := range Bounds(e, box.Lower[i], box.Upper[i]) {
			read, err := b.scalar(ctx, c, false)
			if err != nil {
				return err
			}
			readers[i] = append(readers[i], read)
		}
	}
	b.parts[m].dual = func(y []*big.Rat, _ bool) []float64 {
		dual := make([]float64, len(readers))
		for i := range readers {
			for _, read := range readers[i] {
				dual[i] += read(y)
			}
		}
		return dual
	}
	return nil
}

// unknownGram asks that the matrix of an unknown sum of squares be positive semidefinite.
// The rows that must vanish are kept out of the cone, which would have no interior.
func (b *builder) unknownGram(g poly.UnknownGram) {
	entries, side := g.Entries(), 0
	vanishes := func(i int) bool { return b.zeros[entries[moi.TriangleIndex(i, i)]] }
	var kept []conic.Affine
	for j := 0; moi.TriangleIndex(j, j) < len(entries); j++ {
		for i := range j + 1 {
			if f := b.bare(b.vars[entries[moi.TriangleIndex(i, j)]].index); vanishes(i) || vanishes(j) {
				b.compare(f, poly.EQ)
			} else {
				kept = append(kept, f)
			}
		}
		if !vanishes(j) {
			side++
		}
	}
	if side > 0 {
		b.require(moi.PositiveSemidefiniteConeTriangle{Side: side}, kept...)
	}
}

// objective minimises the user's, or its negative, divided by a unit. A moderately large
// one is left as it is, so that the solver's gap is measured in the user's units.
func (b *builder) objective(ctx context.Context) error {
	const moderate = 1024
	p, sense := b.Problem.Objective, b.Problem.Sense
	b.Unit, b.Floor = 1, 1
	if sense == moi.Feasibility {
		return nil
	}
	if b.literal && p.DecisionDegree() <= 1 {
		return b.Model.SetObjective(sense, b.rounded(b.affine(p.Rational(), one)))
	} else if b.literal {
		f, _ := b.nonlinear(p.Rational(), false)
		return b.Model.SetObjective(sense, f)
	}
	if sense == moi.Maximize {
		p, b.Unit = p.Neg(), -1
	}
	var f conic.Affine
	switch degree := p.DecisionDegree(); degree {
	case 0, 1:
		f = b.affine(p.Rational(), one)
	case 2:
		q, err := completeSquares(ctx, p, problem.Rounded(p))
		if err != nil {
			return err
		}
		f, b.roundedTerms = scaled(b.epigraph(q, q.unit()), scale.Exactly(q.unit()).Rat()), slices.Concat(b.roundedTerms, q.roundedTerms)
	default:
		return &NonConvexError{degree}
	}
	size := max(scale.PowerOfTwo(norm(f)), 0x1p-1000)
	unit := max(min(size, 1), size/moderate)
	b.Program.Objective = scaled(f, scale.Exactly(1/unit).Rat())
	b.Unit, b.Floor = b.Unit*unit, min(size, 1)/unit
	return b.Model.SetObjective(moi.Minimize, b.rounded(conic.Affine{Terms: b.Program.Objective.Terms}))
}

// epigraph gives a function that is at least q/divisor, and can equal it. Each square w²
// becomes a variable t with [t w; w 1] ⪰ 0, scaled so that its weight is near 1.
func (b *builder) epigraph(q quadratic, divisor float64) conic.Affine {
	b.Program.Approximate = b.Program.Approximate || q.approximate
	f := b.affine(q.rest.Rational(), scale.Exactly(divisor))
	for _, s := range q.squares {
		weight := poly.RatCoef(s.weight.Rat()).Div(scale.Exactly(divisor))
		root := scale.Exactly(scale.PowerOfTwo(math.Sqrt(weight.Float())))
		t := b.variable("")
		b.require(moi.PositiveSemidefiniteConeTriangle{Side: 2}, b.bare(t), b.affine(s.root.Rational(), one.Div(root)), conic.Affine{Constant: b.number(one)})
		f.Terms = append(f.Terms, conic.Term{Var: t, Coef: b.number(weight.Div(root).Div(root))})
	}
	return f
}
