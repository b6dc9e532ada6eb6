package argue

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/lift"
)

// sample gives some points of the domain, in the lifted variables.
func sample(ctx context.Context, st certificate.Statement, l lift.Lifting) (points []map[poly.Var]float64) {
	const wanted = 120
	r, err := newRegion(st)
	if err != nil {
		return nil
	}
	for _, x := range r.scatter(ctx, wanted) {
		point, full := map[poly.Var]float64{}, r.extend(x)
		for i, v := range slices.Concat(r.vars, l.Vars) {
			point[v.Indeterminates()[0]] = full[i]
		}
		points = append(points, point)
	}
	return points
}

// refuted reports whether a goal plainly fails at one of the samples. That saves the search for a
// proof of it, and decides nothing.
func (s *search) refuted(g goal) bool { return len(s.failures(g)) > 0 }

// doubt names a sample at which the statement plainly fails, or is empty.
func (s *search) doubt() string {
	claim := s.liftedClaim()
	points := s.failures(goal{p: claim.Left, facts: s.facts})
	if claim.Op == poly.EQ {
		points = append(points, s.failures(goal{p: claim.Left.Neg(), facts: s.facts})...)
	}
	if claim.Op == poly.NE || len(points) == 0 {
		return ""
	}
	var values []string
	for _, x := range poly.Free(sides(s.statement)...) {
		values = append(values, fmt.Sprintf("%v = %.6g", x, points[0][x]))
	}
	return strings.Join(values, ", ")
}

// failures lists the samples at which the facts of a goal hold, and it plainly does not.
func (s *search) failures(g goal) []map[poly.Var]float64 {
	const plain = 1e-6
	type term struct {
		coef    float64
		factors []poly.Factor
	}
	prepare := func(p poly.Poly) func(map[poly.Var]float64) float64 {
		var terms []term
		for _, t := range p.Terms() {
			terms = append(terms, term{t.Coef.Float(), t.Monomial.Factors()})
		}
		return func(x map[poly.Var]float64) float64 {
			sum, size := 0.0, math.SmallestNonzeroFloat64
			for _, t := range terms {
				for _, f := range t.factors {
					t.coef *= math.Pow(x[f.Var], float64(f.Exp))
				}
				sum, size = sum+t.coef, size+math.Abs(t.coef)
			}
			return sum / size
		}
	}
	value := prepare(g.p)
	points := slices.DeleteFunc(slices.Clone(s.samples()), func(x map[poly.Var]float64) bool { return !(value(x) < -plain) })
	for _, f := range g.facts {
		if len(points) == 0 {
			break
		}
		value := prepare(f.p)
		points = slices.DeleteFunc(points, func(x map[poly.Var]float64) bool {
			v := value(x)
			return f.op == poly.EQ && !(math.Abs(v) < 100*roundingError) || f.inequality() && !(v > 0 || v == 0 && f.op == poly.GE)
		})
	}
	return points
}
