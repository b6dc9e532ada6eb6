package prelude

import (
	"context"
	"errors"
	"fmt"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/repl/internal/vocab"
	"github.com/gosos-lab/gosos/sos"
)

const xy = "x, y := polyvar(\"x\", \"y\")\n"

func algebraHelpers() []vocab.Helper {
	return []vocab.Helper{
		{Name: "sum", Forms: forms(sum, func(ps ...poly.Poly) (poly.Poly, error) { return sum(ps) }), Doc: vocab.Doc{
			Topic: topicAlgebra, Signature: "sum(ps []Poly) Poly\nsum(ps ...Poly) Poly",
			Text:    "The sum of polynomials.",
			Example: `sum(polyvars("x", 4))`,
		}},
		{Name: "prod", Forms: forms(prod, func(ctx context.Context, ps ...poly.Poly) (poly.Poly, error) { return prod(ctx, ps) }), Doc: vocab.Doc{
			Topic: topicAlgebra, Signature: "prod(ps []Poly) Poly\nprod(ps ...Poly) Poly",
			Text:    "The product of polynomials.",
			Example: `prod(polyvars("x", 4))`,
		}},
		{Name: "dot", Forms: forms(dot, dotMatrices), Doc: vocab.Doc{
			Topic: topicAlgebra, Signature: "dot(a, b []Poly) Poly\ndot(A, B Matrix) Poly",
			Text:    "The sum of the products of corresponding entries.",
			Example: "x := polyvars(\"x\", 3)\ndot([]Poly{1, 2, 3}, x)",
		}},
		{Name: "diff", Forms: forms(binary(poly.Poly.Diff), diffTimes, sos.Distribution.Diff), Doc: vocab.Doc{
			Topic: topicAlgebra, Signature: "diff(p, x Poly) Poly\ndiff(p, x Poly, n int) Poly\ndiff(mu Measure, x Poly) Measure",
			Text:    "The derivative with respect to x, or the n-th one. That of a measure is in the sense of distributions.",
			Example: xy + "diff(x^3*y, x)",
		}},
		{Name: "grad", Forms: overVariables(poly.Poly.Gradient, func(p poly.Poly) []poly.Poly { return []poly.Poly{p} }), Doc: vocab.Doc{
			Topic: topicAlgebra, Signature: "grad(p Poly, vars []Poly) []Poly\ngrad(p Poly, vars ...Poly) []Poly",
			Text:    "The gradient. With no variables listed, it is over all the indeterminates of p, in the order of their names.",
			Example: xy + "grad(x^2*y, x, y)",
		}},
		{Name: "hessian", Forms: overVariables(poly.Poly.Hessian, func(p poly.Poly) []poly.Poly { return []poly.Poly{p} }), Doc: vocab.Doc{
			Topic: topicAlgebra, Signature: "hessian(p Poly, vars []Poly) Matrix\nhessian(p Poly, vars ...Poly) Matrix",
			Text:    "The matrix of second derivatives, with the variables as for `grad`.",
			Example: xy + "hessian(x^4 + x*y^2)",
		}},
		{Name: "jacobian", Forms: overVariables(poly.Jacobian, func(fs []poly.Poly) []poly.Poly { return fs }), Doc: vocab.Doc{
			Topic: topicAlgebra, Signature: "jacobian(fs, vars []Poly) Matrix\njacobian(fs []Poly, vars ...Poly) Matrix",
			Text:    "The matrix whose rows are the gradients of fs, with the variables as for `grad`.",
			Example: xy + "jacobian([]Poly{y, -x + x^3/3 - y}, x, y)",
		}},
		{Name: "subs", Forms: forms(
			subs, inPairs(subs), subsVector, inPairs(subsVector), subsMatrix, inPairs(subsMatrix)), Doc: vocab.Doc{
			Topic: topicAlgebra, Signature: "subs(p, x, value Poly, more ...Poly) Poly\nsubs(p Poly, vars, values []Poly) Poly",
			Text: "Replaces variables by numbers or polynomials, all at the same time. It also takes a `[]Poly` or a `Matrix` for p. " +
				"`Float()` turns a constant result into a float64.",
			Example: xy + "subs(x^2 + x*y, x, 1/3, y, x)",
		}},
		{Name: "integrate", Forms: forms(binary(poly.Poly.Antiderivative), integrate, integrateOver, integrateOn, integrateWhere, integral), Doc: vocab.Doc{
			Topic: topicAlgebra, Signature: "integrate(p, x Poly) Poly\nintegrate(p, x, lo, hi Poly) Poly\nintegrate(p Poly, on(...)) Poly",
			Text:    "The antiderivative that vanishes at x = 0, the integral from lo to hi, or that over a box, a ball or a sphere, as for `lebesgue`.",
			Example: xy + "integrate(x^2*y, x, -1, 1)",
		}},
		{Name: "coefficient", Forms: forms(coefficient), Doc: vocab.Doc{
			Topic: topicAlgebra, Signature: `coefficient(p, monomial Poly) Poly`,
			Text:    "The coefficient of a monomial in the indeterminates: a number, or an expression in decision variables.",
			Example: xy + "coefficient((x + y)^4, x^2*y^2)",
		}},
		{Name: "det", Forms: forms(func(ctx context.Context, m poly.Matrix) (poly.Poly, error) { return m.Det(ctx) }), Doc: vocab.Doc{
			Topic: topicAlgebra, Signature: `det(M Matrix) Poly`,
			Text:    "The determinant.",
			Example: xy + "det(matrix([][]Poly{{x, 1}, {1, y}}))",
		}},
		{Name: "trace", Forms: forms(poly.Matrix.Trace, func(f poly.Poly) (poly.Poly, error) { return valid(f.Trace()) }), Doc: vocab.Doc{
			Topic: topicAlgebra, Signature: "trace(M Matrix) Poly\ntrace(f Poly) Poly",
			Text:    "The sum of the diagonal. Of a polynomial in operators it is the normalised trace, with trace(1) = 1.",
			Example: `trace(symmetric("X", 3))`,
		}},
		{Name: "transpose", Forms: forms(poly.Matrix.T, poly.Transpose, poly.Row.T), Doc: vocab.Doc{
			Topic: topicAlgebra, Signature: "transpose(M Matrix) Matrix\ntranspose(v []Poly) poly.Row",
			Text:    "The transpose, also written `M.T`. That of a vector is a row, so `v.T*M*v` is a polynomial and `v*v.T` a matrix.",
			Example: "A := Matrix{{0, 1}, {-2, -3}}\nP := symmetric(\"P\", 2)\ntranspose(A)*P + P*A",
		}},
	}
}

func sum(ps []poly.Poly) (poly.Poly, error) { return valid(poly.Sum(ps...)) }

func prod(ctx context.Context, ps []poly.Poly) (product poly.Poly, err error) {
	product = poly.Int(1)
	for _, p := range ps {
		if product, err = product.MulContext(ctx, p); err != nil {
			break
		}
	}
	return product, err
}

func dot(a, b []poly.Poly) (poly.Poly, error) { return valid(poly.Dot(a, b)) }

func dotMatrices(a, b poly.Matrix) (poly.Poly, error) {
	if _, err := a.Sub(b); err != nil {
		return poly.Poly{}, err
	}
	var total poly.Poly
	for i := range a {
		total = total.Add(poly.Dot(a[i], b[i]))
	}
	return valid(total)
}

func diffTimes(p, x poly.Poly, n int) (poly.Poly, error) {
	if n < 0 {
		return poly.Poly{}, fmt.Errorf("cannot differentiate %d times", n)
	}
	for ; n > 0 && !p.IsZero() && p.Err() == nil; n-- {
		p = p.Diff(x)
	}
	return valid(p)
}

// overVariables gives the forms of a derivative whose variables are a slice, are
// listed, or are left to be those of the operand.
func overVariables[T, R any](derive func(T, []poly.Poly) (R, error), entries func(T) []poly.Poly) []vocab.Form {
	return forms(derive, func(operand T, vars ...poly.Poly) (R, error) {
		if len(vars) == 0 {
			vars = naturalVariables(entries(operand)...)
		}
		return derive(operand, vars)
	})
}

// naturalVariables gives the indeterminates of ps or, if they have none, their
// decision variables.
func naturalVariables(ps ...poly.Poly) []poly.Poly {
	vars := poly.Free(ps...)
	n := len(vars)
	for n > 0 && vars[n-1].IsDecision() && !vars[0].IsDecision() {
		n--
	}
	return poly.AsPolys(vars[:n])
}

func subs(ctx context.Context, p poly.Poly, vars, values []poly.Poly) (poly.Poly, error) {
	return p.SubsContext(ctx, vars, values)
}

func subsVector(ctx context.Context, ps, vars, values []poly.Poly) ([]poly.Poly, error) {
	return tryEach(ps, func(p poly.Poly) (poly.Poly, error) { return subs(ctx, p, vars, values) })
}

func subsMatrix(ctx context.Context, m poly.Matrix, vars, values []poly.Poly) (poly.Matrix, error) {
	return tryEach(m, func(row []poly.Poly) ([]poly.Poly, error) { return subsVector(ctx, row, vars, values) })
}

// inPairs gives the form of a substitution that is written x, 1, y, 2.
func inPairs[T any](substitute func(context.Context, T, []poly.Poly, []poly.Poly) (T, error)) vocab.Form {
	return func(ctx context.Context, target T, x, value poly.Poly, more ...poly.Poly) (T, error) {
		vars, values, err := unzip(x, value, more)
		if err != nil {
			return target, err
		}
		return substitute(ctx, target, vars, values)
	}
}

// unzip separates variables from the values that follow them.
func unzip(x, value poly.Poly, more []poly.Poly) (vars, values []poly.Poly, err error) {
	if len(more)%2 == 1 {
		return nil, nil, errors.New("each variable to replace must be followed by its value")
	}
	vars, values = []poly.Poly{x}, []poly.Poly{value}
	for i := 0; i < len(more); i += 2 {
		vars, values = append(vars, more[i]), append(values, more[i+1])
	}
	return vars, values, nil
}

func integrate(p, x, lo, hi poly.Poly) (poly.Poly, error) { return valid(p.Integrate(x, lo, hi)) }

func coefficient(p, monomial poly.Poly) (poly.Poly, error) {
	m, err := monomial.Monomial()
	if err != nil {
		return poly.Poly{}, err
	}
	if monomial.DecisionDegree() > 0 {
		return poly.Poly{}, fmt.Errorf("%v has a decision variable; use diff to read the coefficient of one", monomial)
	}
	if _, err := p.Polynomial(); err != nil {
		return poly.Poly{}, err
	}
	var sum poly.Poly
	for _, t := range p.Terms() {
		if rest, divides := t.Monomial.Div(m); divides && rest.Poly().Degree() == 0 {
			sum = sum.Add(rest.Poly().Scale(t.Coef))
		}
	}
	return sum, nil
}
