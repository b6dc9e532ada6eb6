package falsify

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
	"github.com/gosos-lab/gosos/sos/internal/local"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/rational"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// A Witness is a rational point of a claim's set at which P is negative.
type Witness struct {
	Vars  []poly.Var
	Point []*big.Rat
	Value *big.Rat
}

// String writes the point, as in "x = 0, y = 1/2".
func (w *Witness) String() string {
	const most = 20
	var parts []string
	for i, v := range w.Vars[:min(len(w.Vars), most)] {
		parts = append(parts, fmt.Sprintf("%v = %s", v, w.Point[i].RatString()))
	}
	if len(w.Vars) > most {
		parts = append(parts, "...")
	}
	return strings.Join(parts, ", ")
}

// Without leaves some variables out of the point.
func (w *Witness) Without(vars []poly.Var) *Witness {
	rest := &Witness{Value: w.Value}
	for i, v := range w.Vars {
		if !slices.Contains(vars, v) {
			rest.Vars, rest.Point = append(rest.Vars, v), append(rest.Point, w.Point[i])
		}
	}
	return rest
}

// Refute searches for a counterexample, and checks it exactly. If it finds none,
// it gives the lowest point that it reached, or nil.
func Refute(ctx context.Context, c Claim) (w *Witness, lowest []float64, err error) {
	s := newPointSearch(ctx, c)
	if w, err := s.start(ctx); w != nil || err != nil || len(s.vars) == 0 {
		return w, nil, err
	}
	ends := s.descend(ctx)
	for _, end := range ends {
		if end.Value <= 1e-7*(1+s.solver.Objective.Magnitude(end.X)) {
			if w := s.rationalise(ctx, end.X); w != nil {
				return w, nil, nil
			}
		}
	}
	if len(ends) > 0 && ends[0].Settled {
		lowest = ends[0].X
	}
	return nil, lowest, ctx.Err()
}

// RefuteOnGrid is the cheap start of [Refute]: it tries only points with very simple coordinates.
func RefuteOnGrid(ctx context.Context, c Claim) (*Witness, error) {
	return newPointSearch(ctx, c).start(ctx)
}

func newPointSearch(ctx context.Context, c Claim) *pointSearch {
	s := &pointSearch{Claim: c, place: map[poly.Var]int{}, rng: rand.New(rand.NewPCG(1, 1))}
	change := scale.Choose(ctx, []*problem.ForAll{c.ForAll()})[0]
	for i, v := range c.Vars() {
		s.place[v], s.vars = i, append(s.vars, v.Poly())
		s.centre, s.units = append(s.centre, change.Of(v).Centre.Float()), append(s.units, change.Of(v).Unit.Float())
	}
	return s
}

// start sets up the local solver, and tries the grid.
func (s *pointSearch) start(ctx context.Context) (_ *Witness, err error) {
	if len(s.vars) == 0 {
		return s.check(nil), nil
	}
	if s.solver, err = local.NewSolver(ctx, s.problem(0)); err != nil {
		return nil, err
	}
	return s.tryGrid(ctx), nil
}

// A pointSearch looks for a witness by a grid, local descents and rounding to fractions.
type pointSearch struct {
	Claim
	vars          []poly.Poly
	centre, units []float64 // the natural coordinates
	place         map[poly.Var]int
	solver        *local.Solver
	rng           *rand.Rand
	anchor        []*big.Rat // a point that meets the equalities, if one is known
}

// problem tightens each inequality by a share of its size.
func (s *pointSearch) problem(inset float64) local.Problem {
	place := s.place
	p := local.Problem{Variables: len(place), Objective: local.Polynomial(s.P, place)}
	for _, g := range s.Inequalities {
		p.Inequalities = append(p.Inequalities, local.Polynomial(g.Sub(poly.Float(inset*algebra.Norm(g))), place))
	}
	for _, e := range s.Equalities {
		p.Equalities = append(p.Equalities, local.Polynomial(e, place))
	}
	return p
}

// work is about the cost of evaluating the claim once.
func (s *pointSearch) work() int {
	n := len(s.vars)
	for _, p := range s.Polys() {
		n += p.Len()
	}
	return n
}

// tryGrid looks at points with very simple coordinates, which make the most
// readable counterexamples: all of them in few variables, and else a sample.
func (s *pointSearch) tryGrid(ctx context.Context) *Witness {
	values := []float64{0, 1, -1, 2, -2, 0.5, -0.5}
	x := make([]float64, len(s.vars))
	budget := min(3000, 2_000_000/s.work())
	for choices := 1; choices <= len(values); choices += 2 {
		count := math.Pow(float64(choices), float64(len(x)))
		for n := 0; n < int(min(count, float64(budget))) && ctx.Err() == nil; n++ {
			for i, digits := 0, n; i < len(x); i, digits = i+1, digits/choices {
				if count > float64(budget) {
					digits = s.rng.IntN(choices)
				}
				x[i] = s.centre[i] + s.units[i]*values[digits%choices]
			}
			if slices.ContainsFunc(s.solver.Equalities, func(e *local.Function) bool { return math.Abs(e.Value(x)) > 1e-12*e.Magnitude(x) }) {
				continue
			}
			if s.anchor == nil && len(s.Equalities) > 0 {
				s.anchor = s.simplify(x, 0)
			}
			if s.solver.Objective.Value(x) < 0 && s.solver.Feasible(x, s.units) {
				if w := s.check(s.simplify(x, 0)); w != nil {
					return w
				}
			}
		}
	}
	return nil
}

// descend gives the feasible ends of local descents, lowest first.
func (s *pointSearch) descend(ctx context.Context) []local.Point {
	const kept = 8
	var ends []local.Point
	for n := range min(40, max(3, 8000/s.work())) {
		start := make([]float64, len(s.vars))
		for i := range start {
			start[i] = s.centre[i] + s.units[i]*s.rng.NormFloat64()*[]float64{1, 0.3, 1, 4}[n%4]
		}
		end := s.solver.Refine(ctx, start, s.units)
		if end.Feasible && !math.IsNaN(end.Value) && !slices.ContainsFunc(end.X, func(v float64) bool { return !(math.Abs(v) < 1e100) }) {
			ends = append(ends, end)
		}
	}
	slices.SortStableFunc(ends, func(a, b local.Point) int { return cmp.Compare(a.Value, b.Value) })
	return ends[:min(len(ends), kept)]
}

// rationalise tries ever closer fractions for x. Rounding may leave the set, so it
// then descends again in a slightly smaller one.
func (s *pointSearch) rationalise(ctx context.Context, x []float64) *Witness {
	for _, inset := range []float64{0, 1e-3, 1e-6, 1e-9, 1e-13} {
		at := x
		if inset > 0 {
			solver, err := local.NewSolver(ctx, s.problem(inset))
			if err != nil || len(s.Inequalities) == 0 {
				return nil
			}
			at = solver.Refine(ctx, x, s.units).X
		}
		if slices.ContainsFunc(at, func(v float64) bool { return !(math.Abs(v) < 1e100) }) {
			continue
		}
		for tolerance := 0.5; tolerance > 1e-17 && ctx.Err() == nil; tolerance /= 10 {
			point := s.simplify(at, tolerance)
			if w := cmp.Or(s.check(point), s.check(s.repair(point))); w != nil {
				return w
			}
		}
	}
	return nil
}

// simplify gives the point in simple fractions, each within tolerance units.
func (s *pointSearch) simplify(x []float64, tolerance float64) []*big.Rat {
	point := rational.FromFloats(x)
	for i, v := range point {
		point[i] = rational.Near(v, max(tolerance*s.units[i], 0x1p-53*math.Abs(x[i])))
	}
	return point
}

// repair moves a point onto the equalities, where that is possible in fractions:
// along a coordinate in which an equality is linear, or along the chord from the
// anchor, on which a quadratic one has a second rational root.
func (s *pointSearch) repair(point []*big.Rat) []*big.Rat {
	if len(s.Equalities) == 0 {
		return nil
	}
	point = slices.Clone(point)
	for _, e := range s.Equalities {
		if s.valueAt(e, point).Sign() == 0 {
			continue
		}
		linear := slices.IndexFunc(s.vars, func(x poly.Poly) bool {
			return e.Diff(x).Diff(x).IsZero() && s.valueAt(e.Diff(x), point).Sign() != 0
		})
		if linear >= 0 {
			step := s.valueAt(e, point)
			point[linear] = step.Sub(point[linear], step.Quo(step, s.valueAt(e.Diff(s.vars[linear]), point)))
		} else if e.Degree() == 2 && s.anchor != nil {
			point = s.alongChord(e, point)
		}
	}
	return point
}

func (s *pointSearch) alongChord(e poly.Poly, point []*big.Rat) []*big.Rat {
	t := s.vars[0]
	chord := make([]poly.Poly, len(point))
	for i, a := range s.anchor {
		chord[i] = constant(a).Add(t.Mul(constant(point[i]).Sub(constant(a))))
	}
	terms := e.Subs(s.vars, chord).Terms() // a·t² + b·t
	if len(terms) != 2 {
		return point
	}
	root := poly.Const(terms[1].Coef.Div(terms[0].Coef).Neg())
	moved := make([]*big.Rat, len(point))
	for i, p := range chord {
		moved[i] = p.Subs(s.vars[:1], []poly.Poly{root}).Coef(poly.Monomial{}).Rat()
	}
	return moved
}

func (s *pointSearch) valueAt(p poly.Poly, point []*big.Rat) *big.Rat {
	return Evaluate(p, s.place, point)
}

// check gives a witness if the point is one, in exact arithmetic.
func (s *pointSearch) check(point []*big.Rat) *Witness {
	if len(point) != len(s.vars) ||
		slices.ContainsFunc(s.Equalities, func(e poly.Poly) bool { return s.valueAt(e, point).Sign() != 0 }) ||
		slices.ContainsFunc(s.Inequalities, func(g poly.Poly) bool { return s.valueAt(g, point).Sign() < 0 }) {
		return nil
	}
	if value := s.valueAt(s.P, point); value.Sign() < 0 {
		return &Witness{s.Vars(), point, value}
	}
	return nil
}
