package prelude

import (
	"context"
	"errors"
	"fmt"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/repl/internal/vocab"
	"github.com/gosos-lab/gosos/sos"
)

const lowerBoundExample = xy + "t := variable(\"t\")\nc := constraint(x^4 + y^4 - 4*x*y >= t)\nr := optimize(maximize(t), c)\n"

func programHelpers() []vocab.Helper {
	return []vocab.Helper{
		{Name: "constraint", Forms: forms(sos.NewConstraint, sos.NewSignomialConstraint, func(c sos.Constraint) sos.Constraint { return c }), Doc: vocab.Doc{
			Topic: topicPrograms, Signature: `constraint(rel Relation, options ...Option) Constraint`,
			Text: "A constraint. If it has indeterminates, it must hold for all their values, or for all those given by `on`, " +
				"and it is replaced by the demand for a sum-of-squares certificate. An equation is then an identity.",
			Example: xy + "t := variable(\"t\")\nc := constraint(x^3 - x*y >= t, on(x^2 + y^2 <= 1), order(2))\noptimize(maximize(t), c)",
		}},
		{Name: "psd", Forms: forms(sos.PSD), Doc: vocab.Doc{
			Topic: topicPrograms, Signature: `psd(M Matrix, options ...Option) Constraint`,
			Text:    "Asks that a symmetric matrix be positive semidefinite. With indeterminates, it must be an SOS matrix.",
			Example: "t := variable(\"t\")\noptimize(minimize(t), psd(Matrix{{t, 2}, {2, 1}}))",
		}},
		{Name: "convex", Forms: forms(sos.Convex), Doc: vocab.Doc{
			Topic: topicPrograms, Signature: `convex(p Poly, options ...Option) Constraint`,
			Text:    "Asks that p be SOS-convex: its Hessian must be an SOS matrix.",
			Example: xy + "a := variable(\"a\")\noptimize(maximize(a), convex(x^4 + a*x^2*y^2 + y^4))",
		}},
		{Name: "copositive", Forms: forms(sos.Copositive), Doc: vocab.Doc{
			Topic: topicPrograms, Signature: `copositive(M Matrix, options ...Option) Constraint`,
			Text:    "Asks that M be a semidefinite matrix plus one with nonnegative entries, which makes vᵀMv ≥ 0 for all v ≥ 0.",
			Example: "a := variable(\"a\")\noptimize(minimize(a), copositive(Matrix{{1, a}, {a, 4}}))",
		}},
		{Name: "in", Forms: forms(sos.In, inSlice), Doc: vocab.Doc{
			Topic: topicPrograms, Signature: "in(set moi.Set, exprs ...Poly) Constraint\nin(set moi.Set, exprs []Poly) Constraint",
			Text:    "Asks that expressions in the decision variables lie in any set of package `moi`.",
			Example: "t, a := variable(\"t\", \"a\")\noptimize(minimize(t), in(moi.SecondOrderCone{Dim: 3}, t, a - 3, 4))",
		}},
		{Name: "integer", Forms: listedOrSlice(sos.Integer), Doc: vocab.Doc{
			Topic: topicPrograms, Signature: "integer(vars ...Poly) Constraint\ninteger(vars []Poly) Constraint",
			Text:    "Asks that decision variables be whole numbers.",
			Example: "a := variable(\"a\")\noptimize(maximize(a), 2*a <= 7, integer(a))",
		}},
		{Name: "binary", Forms: listedOrSlice(sos.Binary), Doc: vocab.Doc{
			Topic: topicPrograms, Signature: "binary(vars ...Poly) Constraint\nbinary(vars []Poly) Constraint",
			Text:    "Asks that decision variables be 0 or 1.",
			Example: "a := variables(\"a\", 3)\noptimize(maximize(dot([]Poly{5, 4, 3}, a)), dot([]Poly{4, 3, 2}, a) <= 5, binary(a))",
		}},
		{Name: "minimize", Forms: forms(sos.Minimize), Doc: vocab.Doc{
			Topic: topicPrograms, Signature: `minimize(f Poly) Objective`,
			Text:    "An objective in the decision variables: affine, quadratic or of any degree.",
			Example: "a, b := variable(\"a\", \"b\")\noptimize(minimize(a^4 - a*b), a^2 + b^2 <= 1)",
		}},
		{Name: "maximize", Forms: forms(sos.Maximize), Doc: vocab.Doc{
			Topic: topicPrograms, Signature: `maximize(f Poly) Objective`,
			Text:    "An objective to make as large as possible.",
			Example: "a, b := variable(\"a\", \"b\")\noptimize(maximize(a + b), a^2 + b^2 <= 2)",
		}},
		{Name: "optimize", Forms: forms(optimize), Doc: vocab.Doc{
			Topic: topicPrograms, Signature: `optimize(args ...any) Result`,
			Text: "Solves a program made of at most one objective, then constraints, bare relations, slices of them, and options. " +
				"The result has the fields `Status`, `Evidence` and `Objective`, and the methods `Float`, `Value`, `Exact`, `Dual`, `Gram`, " +
				"`Decomposition`, `Multipliers`, `Moments` and `Certify`.",
			Example: lowerBoundExample + "r.Gram(c)",
		}},
		{Name: "explain", Forms: forms(sos.Explain, (*sos.Verdict).Explain, (*sos.GlobalResult).Explain), Doc: vocab.Doc{
			Topic: topicPrograms, Signature: `explain(r) Explanation`,
			Text: "What was sent to the solver and why: the basis before and after each reduction, the blocks, the bridges, the final size, and each solve with its reason. " +
				"It takes the result of `optimize`, `issos` or `globalmin`.",
			Example: lowerBoundExample + "explain(r)",
		}},
	}
}

func inSlice(set moi.Set, exprs []poly.Poly) (sos.Constraint, error) { return sos.In(set, exprs...) }

func listedOrSlice(f func(...poly.Poly) (sos.Constraint, error)) []vocab.Form {
	return forms(f, func(vars []poly.Poly) (sos.Constraint, error) { return f(vars...) })
}

func optimize(ctx context.Context, args ...any) (*sos.Result, error) {
	var p program
	for i, arg := range args {
		if err := p.add(arg); err != nil {
			return nil, fmt.Errorf("argument %d of optimize: %w", i+1, err)
		}
	}
	var objective sos.Objective
	if p.objective != nil {
		objective = *p.objective
	}
	return withProgress(ctx, func(ctx context.Context) (*sos.Result, error) {
		return sos.Optimize(ctx, objective, p.constraints, p.options...)
	})
}

// A program is the arguments of optimize, sorted by kind.
type program struct {
	objective   *sos.Objective
	constraints []sos.Constraint
	options     []sos.Option
}

func (p *program) add(arg any) error {
	switch arg := arg.(type) {
	case sos.Objective:
		if p.objective != nil {
			return errors.New("there is already an objective")
		}
		p.objective = &arg
	case sos.Constraint:
		p.constraints = append(p.constraints, arg)
	case sos.Option:
		p.options = append(p.options, arg)
	case poly.Relation:
		return p.addMade(sos.NewConstraint(arg))
	case poly.SignomialRelation:
		return p.addMade(sos.NewSignomialConstraint(arg))
	case []sos.Constraint:
		return addEach(p, arg)
	case []sos.Option:
		return addEach(p, arg)
	case []poly.Relation:
		return addEach(p, arg)
	case []any:
		return addEach(p, arg)
	case poly.Poly:
		return errors.New("a polynomial alone says nothing: write minimize(p), maximize(p) or p >= 0")
	case bool:
		return errors.New("this comparison has no variable in it, so it is just true or false")
	default:
		return fmt.Errorf("%T is not an objective, a constraint, a relation or an option", arg)
	}
	return nil
}

func (p *program) addMade(c sos.Constraint, err error) error {
	p.constraints = append(p.constraints, c)
	return err
}

func addEach[T any](p *program, args []T) error {
	for _, arg := range args {
		if err := p.add(arg); err != nil {
			return err
		}
	}
	return nil
}
