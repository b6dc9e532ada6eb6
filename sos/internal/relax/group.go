package relax

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/scale"
	"github.com/gosos-lab/gosos/sos/internal/symmetry"
)

// unaskedSide is that of the largest Gram matrix whose symmetry is not looked for unasked.
const unaskedSide = 100

var errIrreducible = errors.New("symmetry(...) does not apply with complex numbers, angles, operators or a matrix inequality as a domain")

func reducible(f *problem.ForAll) bool {
	return f.Cone == problem.SOS && !f.Star() && f.Matrices == nil
}

func withGroup(f *problem.ForAll, s problem.Symmetry) *problem.ForAll {
	chosen := *f
	chosen.Symmetry = &s
	return &chosen
}

// statementOf says what a symmetry of some conditions must keep.
func statementOf(forAlls ...*problem.ForAll) (s symmetry.Statement) {
	for _, f := range forAlls {
		s.Fixed, s.Linear = append(s.Fixed, f.P), append(s.Linear, f.Linear...)
		s.Permuted = append(s.Permuted, constraintsOf(f.Domain)...)
	}
	return s
}

func constraintsOf(d problem.Domain) []*symmetry.Constraints {
	return []*symmetry.Constraints{symmetry.NewConstraints(d.Inequalities(), false), symmetry.NewConstraints(d.Equalities(), true)}
}

// chooseGroups checks or finds the group of each condition that asks for one, and puts it in that
// condition. A group that moves decision variables must keep the whole program, and reduces it all.
func chooseGroups(ctx context.Context, p *problem.Problem, forAlls []*problem.ForAll) error {
	var asked problem.Symmetry
	for _, f := range forAlls {
		if f.Symmetry != nil && !reducible(f) {
			return errIrreducible
		} else if f.Symmetry != nil && (f.Symmetry.Detect || asked.Group == nil) {
			asked = *f.Symmetry
		}
	}
	var ofWhole error
	if whole := wholeStatement(p, asked); whole.Free != nil {
		if asked.Group, ofWhole = groupOf(ctx, whole, asked); asked.Group.MovesUnknowns() {
			for i, f := range forAlls {
				if reducible(f) {
					forAlls[i] = withGroup(f, asked)
				}
			}
			return ctx.Err()
		}
	}
	for i, f := range forAlls {
		if f.Symmetry == nil {
			continue
		}
		own := *f.Symmetry
		group, err := groupOf(ctx, statementOf(f), own)
		if err != nil && permutesAll(own.Group, forAlls) { // f has a subgroup
			group, err = statementOf(f).Detect(ctx), nil
		}
		own.Group = group
		if err != nil {
			return cmp.Or(ofWhole, err)
		}
		forAlls[i] = withGroup(f, own)
	}
	return ctx.Err()
}

// groupOf finds the generators of a statement, or checks and extends those that were given.
func groupOf(ctx context.Context, s symmetry.Statement, asked problem.Symmetry) (group symmetry.Group, _ error) {
	if asked.Detect {
		return s.Detect(ctx), nil
	}
	check := s.Checker()
	for _, given := range asked.Group {
		g, err := check(given)
		if err != nil {
			return nil, err
		}
		group = append(group, g)
	}
	return group, nil
}

// permutesAll reports whether each generator takes each condition to another.
func permutesAll(group symmetry.Group, forAlls []*problem.ForAll) bool {
	key := func(f *problem.ForAll, g symmetry.Generator) (polys []string) {
		for _, c := range f.Domain {
			polys = append(polys, g.Apply(problem.Slack(c)).String())
		}
		return append(slices.Sorted(slices.Values(polys)), g.Apply(f.P).String())
	}
	for _, g := range group {
		for _, f := range forAlls {
			image := key(f, g)
			if !slices.ContainsFunc(forAlls, func(other *problem.ForAll) bool { return slices.Equal(image, key(other, nil)) }) {
				return false
			}
		}
	}
	return true
}

// wholeStatement says what a symmetry of a program must keep. The coefficients of its unknown
// polynomials are free to move, unless a set or a certificate of another kind holds them.
func wholeStatement(p *problem.Problem, asked problem.Symmetry) (s symmetry.Statement) {
	varying := func(f *problem.ForAll) bool {
		_, columns := scale.Columns(f.P)
		return slices.ContainsFunc(columns[1:], func(column []poly.Term) bool { return !poly.FromTerms(column).IsConst() })
	}
	if asked.Group == nil && !asked.Detect || !slices.ContainsFunc(p.ForAlls(), varying) {
		return s
	}
	s = statementOf(slices.DeleteFunc(p.ForAlls(), func(f *problem.ForAll) bool { return !reducible(f) })...)
	var comparisons problem.Domain
	for _, c := range p.Conditions {
		if comparison, is := c.(*problem.Comparison); is {
			comparisons = append(comparisons, comparison.Condition)
		} else if f, is := c.(*problem.ForAll); !is || !reducible(f) {
			s.Fixed = append(s.Fixed, poly.AsPolys(slices.DeleteFunc(poly.Vars(c.Polys()...), func(v poly.Var) bool { return !v.IsDecision() }))...)
		}
	}
	s.Fixed, s.Permuted = append(s.Fixed, p.Objective.Rational()), append(s.Permuted, constraintsOf(comparisons)...)
	s.Free, _ = p.Unknowns()
	return s
}

// parametriseByGroup is [Parametrise] with the group of f, or with one that is found for a large certificate.
func parametriseByGroup(ctx context.Context, f *problem.ForAll, change scale.Change) (*Certificate, error) {
	c, err := Parametrise(ctx, f, equivariant(change, f), true)
	if err != nil {
		return nil, err
	} else if f.Group() != nil {
		return c, c.reduceByGroup(ctx)
	}
	if f.Symmetry != nil || !reducible(f) || !f.Dense() || c.UnreducedSide() <= unaskedSide {
		return c, nil
	}
	if group := statementOf(f).Detect(ctx); group != nil {
		if reduced, err := parametriseByGroup(ctx, withGroup(f, problem.Symmetry{Group: group, Detect: true, Unasked: true}), change); err == nil {
			return reduced, nil
		}
	}
	return c, ctx.Err()
}

// UnreducedSide is that of the largest block, as it would be without a group.
func (c *Certificate) UnreducedSide() (side int) {
	for _, b := range c.Plan.Blocks {
		side = max(side, len(b.Monomials))
	}
	return side
}

// equivariant gives the variables of each orbit the axis of its first, so that the group acts on the
// new variables as on the old. One that the group can negate is not shifted.
func equivariant(change scale.Change, f *problem.ForAll) scale.Change {
	if f.Group() == nil {
		return change
	}
	orbits, shared, axes := f.Group().Orbits(), scale.Change{}, map[poly.Monomial]scale.Axis{}
	unsigned := f.Group().Unsigned().Orbits()
	for _, x := range slices.Concat(f.Indeterminates(), f.Linear) {
		term := algebra.Element(x.Pow(1))[0]
		orbit, sign := unsigned.Representative(term).Monomial, orbits.Representative(term).Coef
		if _, known := axes[orbit]; !known {
			axes[orbit] = scale.Axis{Centre: change.Of(x).Centre.Mul(sign), Unit: change.Of(x).Unit}
		}
		shared.Set(x, scale.Axis{Centre: axes[orbit].Centre.Mul(sign), Unit: axes[orbit].Unit})
	}
	return shared
}

// meanValues replaces the values of the decision variables by their mean over a group that keeps
// the program. The rows ask no more than that the mean be feasible.
func (r *Relaxation) meanValues(values map[poly.Var]poly.Coef) map[poly.Var]poly.Coef {
	k := slices.IndexFunc(r.Certificates, func(c *Certificate) bool { return c.Source.Group().MovesUnknowns() })
	if k < 0 {
		return values
	}
	var terms []poly.Term
	for _, v := range r.unknowns {
		terms, values[v] = append(terms, poly.Term{Coef: values[v], Monomial: v.Pow(1)}), poly.Coef{}
	}
	for _, t := range r.Certificates[k].Source.Group().Mean(poly.FromTerms(terms)).Terms() {
		values[t.Monomial.Factors()[0].Var] = t.Coef
	}
	return values
}
