package sos

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/gram"
)

// An AGESum is the summands of a SAGE certificate. Each has at most one term that
// can be negative, and is nonnegative by the inequality of arithmetic and geometric
// means.
type AGESum struct {
	// Polynomials are the summands for a polynomial, in place of squares. Above level
	// 0, the polynomial of the [Decomposition] is the given one times Modulator.
	Polynomials []poly.Poly
	Modulator   poly.Poly
	// Signomials are the summands for a signomial. They add up to Signomial, which
	// includes the factor of its level.
	Signomials []poly.Signomial
	Signomial  poly.Signomial
}

// summands reads the AGE functions at the point x of the model, in its scale. The
// residual is the most by which their sum or one of their inequalities fails.
func (p placedSAGE) summands(x []float64, witnesses [][]float64) (summands [][]float64, residual float64, err error) {
	claim, target := p.source.claims[0], p.function.Eval(x)
	m := len(target)
	if len(witnesses) != m {
		return nil, 0, errors.New("the optimizer gave a point but no AGE functions")
	}
	rest := slices.Clone(target)
	for k, witness := range witnesses {
		if witness == nil {
			continue
		}
		summand := slices.Clone(witness[:m])
		for i := range summand {
			summand[i] = max(summand[i], 0)
		}
		if summand[k] = witness[k]; !claim.isSquare(k) {
			summand[k] = -math.Abs(target[k])
		}
		residual = max(residual, claim.shortfall(k, summand, witness[m:]))
		if !claim.isSquare(k) {
			summand[k] = target[k]
		}
		dense.Axpy(-1, summand, rest)
		summands = append(summands, summand)
	}
	for i, c := range rest {
		if c < 0 || !claim.isSquare(i) {
			residual, rest[i] = max(residual, math.Abs(c)), 0
		}
	}
	return append(summands, rest), residual / max(1, gram.Norm(target)), nil
}

// shortfall says how far the weights ν are from proving that c is AGE at index k.
// It uses ν·log(ν/c) - ν ≤ the same with c + δ, for a δ at the level of rounding.
func (c sageClaim) shortfall(k int, coefs, weights []float64) float64 {
	const floor = 1e-14
	need, imbalance := 0.0, make([]float64, len(c.vars))
	for i, nu := range weights {
		if nu > 0 {
			need += nu*math.Log(nu/(coefs[i]+floor)) - nu
			dense.Axpy(nu, c.exponents[i], imbalance)
			dense.Axpy(-nu, c.exponents[k], imbalance)
		}
	}
	return max(need-coefs[k], gram.Norm(imbalance))
}

func (p placedSAGE) decomposition(r *Result) (Decomposition, error) {
	if err := r.hasPoint(); err != nil {
		return Decomposition{}, err
	}
	summands, residual, err := p.summands(r.attempt.x, r.attempt.solution.Witnesses[p.index])
	if err != nil {
		return Decomposition{}, err
	}
	c, target := p.source, p.function.Eval(r.attempt.x)
	d := Decomposition{AGE: &AGESum{Modulator: c.modulator}, Residual: residual}
	noise := 10 * max(residual, r.attempt.settings.tolerance) * max(1, gram.Norm(target))
	dropped := make([]float64, len(target))
	for _, summand := range summands {
		if !slices.ContainsFunc(summand, func(c float64) bool { return math.Abs(c) > noise }) {
			dense.Axpy(1, summand, dropped)
		} else if c.signomial == nil {
			d.AGE.Polynomials = append(d.AGE.Polynomials, p.asPolynomial(summand))
		} else if f, err := p.asSignomial(summand); err != nil {
			return d, err
		} else {
			d.AGE.Signomials = append(d.AGE.Signomials, f)
		}
	}
	d.Residual += gram.Norm(dropped) / max(1, gram.Norm(target))
	if c.signomial != nil {
		d.AGE.Signomial, err = p.asSignomial(target)
		return d, err
	}
	d.Multipliers = slices.Clone(c.multipliers)
	for k, m := range d.Multipliers {
		if d.Multipliers[k].Value, err = r.Value(m.Value); err != nil {
			return d, err
		}
	}
	d.Polynomial, err = r.Value(c.product)
	return d, err
}

// asPolynomial undoes the scale of the model.
func (p placedSAGE) asPolynomial(coefs []float64) (sum poly.Poly) {
	for i, m := range p.source.claims[0].labels {
		sum = sum.Add(m.Scale(poly.FloatCoef(coefs[i] / p.factors[i])))
	}
	return sum
}

// asSignomial undoes the scale of the model.
func (p placedSAGE) asSignomial(coefs []float64) (poly.Signomial, error) {
	var terms []poly.SignomialTerm
	for i, exponent := range p.source.claims[0].labels {
		terms = append(terms, poly.SignomialTerm{Coef: poly.Float(coefs[i] / p.factors[i]), Exponent: exponent})
	}
	return poly.NewSignomial(terms)
}

// left gives the left side of the identity.
func (d Decomposition) left() writable {
	if d.AGE != nil && len(d.AGE.Signomials) > 0 {
		return d.AGE.Signomial
	}
	return d.Polynomial
}

// texts writes the summands.
func (a *AGESum) texts(s poly.Style) []string {
	if a == nil {
		return nil
	}
	var all []writable
	for _, p := range a.Polynomials {
		all = append(all, p)
	}
	for _, f := range a.Signomials {
		all = append(all, f)
	}
	var texts []string
	for _, summand := range all[:mostShown(len(all), s)] {
		texts = append(texts, fmt.Sprintf(choose(s, "(%s)", `\left(%s\right)`), summand.Text(s)))
	}
	if more := len(all) - len(texts); more > 0 {
		texts = append(texts, fmt.Sprintf(choose(s, "... (%d more)", `\cdots \ (%d \text{ more})`), more))
	}
	return texts
}

// String gives the summands, one to a line.
func (a *AGESum) String() string { return strings.Join(a.texts(plainStyle), "\n+ ") }

// isSAGE is IsSOS for the SAGE cone. It maximises the share t of the positive
// squares of p that can be taken away.
func isSAGE(ctx context.Context, p poly.Poly, s settings) (*Verdict, error) {
	t, claim := poly.Decision("margin"), polynomialClaim(p)
	var squares poly.Poly
	largest := 0.0
	for i, coef := range claim.coefs {
		c := coef.Coef(poly.Monomial{})
		if largest = max(largest, math.Abs(c.Float())); claim.isSquare(i) && c.Sign() > 0 {
			squares = squares.Add(claim.labels[i].Scale(c))
		}
	}
	if squares.IsZero() {
		squares = poly.Float(powerOfTwo(largest))
	}
	if !s.has(optionTolerance) {
		s.tolerance = verdictTolerance
	}
	c := Constraint{[]condition{&forAll{statement: p.GE(poly.Poly{}), entries: []entry{{p: p.Sub(t.Mul(squares))}}}}}
	limit := Constraint{[]condition{&comparison{poly.Condition{Left: t, Op: poly.LE, Right: poly.Int(1)}}}}
	r, err := Optimize(ctx, Maximize(t), []Constraint{c, limit}, append(s.pick(^optionTolerance), Tolerance(s.tolerance))...)
	if err != nil || ctx.Err() != nil {
		return nil, errors.Join(err, ctx.Err())
	}
	v := &Verdict{Polynomial: p, settings: s, result: r}
	switch {
	case r.Status == moi.Infeasible || r.Status == moi.Optimal && r.Objective < -objectiveSlack*s.tolerance:
		v.Decided, v.Reason = true, "its positive terms cannot outweigh the others by inequalities of arithmetic and geometric means"
	case r.Status != moi.Optimal:
		v.Reason = fmt.Sprintf("the solver ended with the status %s", r.Status)
	case r.Objective < -10*s.tolerance:
		v.Reason = fmt.Sprintf("it is too near the boundary of the cone to tell in floating point (margin %.1e)", r.Objective)
	default:
		margin, _ := t.Var()
		r.attempt.x[r.attempt.builder.index[margin]] = 0
		v.OK, v.Decided = true, true
		v.Decomposition, err = r.Decomposition(c)
	}
	return v, err
}
