package relax

import (
	"context"
	"errors"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/problem"
)

// Export gives the problem as a model with the same optimal value, whose first variables are
// the decision variables, each possibly moved and scaled. The problem need not be convex
// if r is only the result of [Literal].
func (r *Relaxation) Export(ctx context.Context) (*moi.Model, error) {
	literal := *r
	literal.parts, literal.Certificates = map[problem.Condition]*part{}, nil
	for c, p := range r.parts {
		copied := part{}
		if p.certificate != nil {
			copied.certificate = new(*p.certificate)
		}
		if p.sage != nil {
			copied.sage = new(*p.sage)
		}
		literal.parts[c] = &copied
	}
	err := literal.assemble(ctx, true)
	return literal.Model, err
}

// Literal gives a relaxation of a problem without for-all conditions that is good only for
// [Relaxation.Export].
func Literal(p *problem.Problem, sets Sets) *Relaxation {
	r := &Relaxation{Problem: p, sets: sets, parts: map[problem.Condition]*part{}}
	for _, c := range p.Conditions {
		r.parts[c] = &part{}
	}
	return r
}

// nonlinear gives p as a function of the model's variables, possibly without its constant.
func (b *builder) nonlinear(p poly.Poly, dropConstant bool) (_ moi.Function, constant float64) {
	vars := p.Decisions()
	images := poly.AsPolys(vars)
	for i, v := range vars {
		images[i] = images[i].Scale(b.vars[v].unit).Add(poly.Const(b.vars[v].offset))
	}
	p = p.Subs(poly.AsPolys(vars), images)
	constant = p.Coef(poly.Monomial{}).Float()
	if dropConstant {
		p = p.Sub(poly.Const(p.Coef(poly.Monomial{})))
	}
	var whole moi.ScalarPolynomialFunction
	var q moi.ScalarQuadraticFunction
	for _, t := range p.Terms() {
		term := moi.PolynomialTerm{Coef: t.Coef.Float()}
		for _, f := range t.Monomial.Factors() {
			for range f.Exp {
				term.Vars = append(term.Vars, b.index[b.vars[f.Var].index])
			}
		}
		switch whole.Terms = append(whole.Terms, term); {
		case len(term.Vars) == 0:
			q.Constant = term.Coef
		case len(term.Vars) == 1:
			q.Terms = append(q.Terms, moi.AffineTerm{Coef: term.Coef, Var: term.Vars[0]})
		case term.Vars[0] == term.Vars[1]: // the function is ½xᵀQx
			term.Coef *= 2
			fallthrough
		default:
			q.Quadratic = append(q.Quadratic, moi.QuadraticTerm{Coef: term.Coef, Var1: term.Vars[0], Var2: term.Vars[1]})
		}
	}
	if p.DecisionDegree() > 2 {
		return whole, constant
	}
	return q, constant
}

func (b *builder) nonlinearMembership(m *problem.Membership) error {
	if m.Set.Kind().IsScalar() {
		f, _ := b.nonlinear(m.Exprs[0], false)
		b.constrain(f, m.Set)
		return nil
	}
	var rows moi.VectorQuadraticFunction
	for _, e := range m.Exprs {
		f, _ := b.nonlinear(e, false)
		q, is := f.(moi.ScalarQuadraticFunction)
		if !is {
			return errors.New("a vector in a set may be at most quadratic")
		}
		rows = append(rows, q)
	}
	b.constrain(rows, m.Set)
	return nil
}
