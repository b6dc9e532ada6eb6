package sos

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/drive"
	"github.com/gosos-lab/gosos/sos/internal/exact"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/report"
	"github.com/gosos-lab/gosos/sos/internal/verify"
)

// A Verdict is the answer of [IsSOS]: yes, no, or that it cannot tell.
type Verdict struct {
	Polynomial poly.Poly
	// OK says yes. Gram and Decomposition then show why.
	OK bool
	// Decided is false if neither yes nor no could be shown.
	Decided bool
	// Evidence is what a yes or a no rests on.
	Evidence      Evidence
	Gram          Gram
	Decomposition Decomposition
	// Reason says why the answer is not yes.
	Reason string
	// Witness, after no, is a point where the polynomial is negative, if one was found.
	Witness *Counterexample
	// Functional, after no, is negative on the polynomial and nonnegative on every
	// certificate that was allowed.
	Functional Moments

	settings settings
	result   *Result
}

// Summary gives the verdict in a sentence.
func (v *Verdict) Summary() string {
	s := v.settings
	property := "a sum of squares"
	if !v.Polynomial.IsReal() {
		property = "a sum of Hermitian squares"
	}
	if s.cone != SOS {
		property = s.cone.String()
	}
	if len(s.domain) > 0 {
		property = "certified nonnegative on the domain at this order"
	}
	if s.sparsity != Dense && !v.OK {
		property += fmt.Sprintf(" with sparsity(%s)", s.sparsity)
	}
	p := v.Polynomial.Text(problem.Brief)
	switch {
	case v.OK:
		return fmt.Sprintf("%s is %s", p, property)
	case v.Decided:
		return fmt.Sprintf("%s is not %s", p, property)
	}
	return fmt.Sprintf("cannot tell whether %s is %s", p, property)
}

// String gives the verdict, with the squares or the reason.
func (v *Verdict) String() string {
	switch {
	case v == nil:
		return "no verdict"
	case v.OK:
		return problem.Join([]string{"yes" + v.Evidence.beside() + ": " + v.Decomposition.String(), v.Reason, v.Evidence.note()}, "\n")
	case v.Decided:
		return problem.Join([]string{"no" + v.Evidence.beside() + ": " + v.Summary() + ": " + v.Reason, v.Evidence.note()}, "\n")
	}
	return v.Summary() + ": " + v.Reason
}

// Explain describes the solve behind the verdict.
func (v *Verdict) Explain() *Explanation { return Explain(v.result) }

func (v *Verdict) accept(c Constraint) (err error) {
	r := v.result
	v.OK, v.Decided, v.Reason = true, true, r.outcome.Reason
	if v.settings.cone == SAGE {
		v.Decomposition, err = r.Decomposition(c)
	} else {
		cert := r.outcome.Relaxation.Certificates[0]
		id := report.NewIdentity(cert, r.outcome.Finding.X, r.values, report.Exact)
		v.Gram, v.Decomposition = gramOf(id), newDecomposition(id, cert)
		v.Decomposition.Polynomial = v.Polynomial
	}
	return err
}

// refuse gives the plainest reason for a no: a point, a term, or the functional.
func (v *Verdict) refuse(ctx context.Context, c Constraint) (err error) {
	o, s := v.result.outcome, v.settings
	v.Decided, v.Reason = true, "a linear functional is negative on it and nonnegative on every certificate"
	if s.cone == SAGE {
		v.Reason = "its positive terms cannot outweigh the others by inequalities of arithmetic and geometric means"
	} else if o.Y != nil {
		v.Functional, err = v.result.Moments(c)
	}
	if o.Counterexample != nil {
		v.Witness = newCounterexample(poly.Condition{Left: v.Polynomial, Op: poly.GE}, s.domain, o.Counterexample)
		v.Reason = fmt.Sprintf("%sits value is %s", v.Witness.at(), v.Witness.Left.RatString())
	} else if cert, row := o.Relaxation.Row(o.Unbalanced); cert != nil {
		v.Reason = report.Unmatched(cert, row)
		if len(s.domain) == 0 && v.Polynomial.IsReal() && !cert.Source.Rounded {
			v.Reason = cmp.Or(report.NewtonObstruction(ctx, v.Polynomial), v.Reason)
		}
	}
	return err
}

// shorten replaces the squares of a small, exact polynomial by short ones in rational numbers,
// if it has such. They are a proof, whatever the verdict was before.
func (v *Verdict) shorten(ctx context.Context, d *drive.Driver) {
	const mostTerms, mostBits = 100, 24
	s := v.settings
	if !v.Polynomial.Exact() || !v.Polynomial.IsReal() || v.Polynomial.Len() > mostTerms || v.Polynomial.IsZero() || d.Quick ||
		s.cone != SOS || s.has(optionOn|optionBasis|optionSparsity|optionForm|optionSymmetry) {
		return
	}
	proof := (&exact.Prover{Driver: d}).Squares(ctx, v.Polynomial)
	verdict := verify.Certified(ctx, proof, v.Polynomial)
	v.result.log = d.Log
	if verdict.Status != moi.Optimal {
		return
	}
	short := Decomposition{Polynomial: v.Polynomial, set: true}
	labels, _ := NewtonBasis(ctx, v.Polynomial) // it was found for the proof
	longest := 0
	for _, t := range proof.Terms {
		short.written, short.weights = append(short.written, t.Square), append(short.weights, poly.RatCoef(t.Weight))
		short.Squares = append(short.Squares, t.Square.Scale(squareRoot(t.Weight)))
		longest = max(longest, poly.RatCoef(t.Weight).BitLen(), int(math.Log2(algebra.Norm(t.Square))))
	}
	given := 0
	for _, t := range v.Polynomial.Terms() {
		given = max(given, t.Coef.BitLen())
	}
	v.Evidence = evidenceOf(verdict.Grade)
	if !v.OK || longest <= mostBits+given && len(short.Squares) <= len(v.Decomposition.Squares) {
		v.OK, v.Decided, v.Reason = true, true, ""
		v.Decomposition, v.Gram = short, newGram(report.Squares(labels, short.Squares, basis.SignChanges(basis.Problem{Support: algebra.Support(v.Polynomial)})))
	}
}

// squareRoot is exact if it can be.
func squareRoot(r *big.Rat) poly.Coef {
	root := new(big.Rat).SetFrac(new(big.Int).Sqrt(r.Num()), new(big.Int).Sqrt(r.Denom()))
	if new(big.Rat).Mul(root, root).Cmp(r) == 0 {
		return poly.RatCoef(root)
	}
	return poly.FloatCoef(math.Sqrt(poly.RatCoef(r).Float()))
}

// Result gives the solve behind the verdict, so that [Bisect] can search for a sum of squares.
func (v *Verdict) Result() *Result {
	if v == nil {
		return nil
	}
	return v.result
}
