package sos

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/gram"
	"github.com/gosos-lab/gosos/sos/internal/measure"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/relax"
	"github.com/gosos-lab/gosos/sos/internal/report"
)

var errNotSet = errors.New("the constraint has not been set")

// find gives the condition that was solved for one part of the caller's.
func (r *Result) find(c *part) (problem.Condition, error) {
	if r == nil || r.program == nil {
		return nil, errNoResult
	}
	resolved, known := r.program.resolved[c]
	if !known {
		return nil, fmt.Errorf("the constraint %s is not in the program that was solved; "+
			"if the cell that makes it has run again since, solve again", c.Text(problem.Brief))
	}
	if r.outcome.Relaxation == nil {
		return nil, fmt.Errorf("the status is %s, so there are no values to read", r.Status)
	}
	return resolved, nil
}

// single is find for a constraint that must have one part.
func (r *Result) single(c Constraint) (problem.Condition, error) {
	switch len(c.parts) {
	case 0:
		return nil, errNotSet
	case 1:
		return r.find(c.parts[0])
	}
	return nil, fmt.Errorf("the constraint has %d parts, each with its own certificate: ask for c.Parts()[0], c.Parts()[1] and so on", len(c.parts))
}

// certificate gives that of the sum-of-squares constraint c, of which something is wanted.
func (r *Result) certificate(c Constraint, what string) (*relax.Certificate, error) {
	condition, err := r.single(c)
	if err != nil {
		return nil, err
	}
	if r.hierarchy || r.outcome.Relaxation.Certificate(condition) == nil {
		return nil, fmt.Errorf("%s has no %s: it is not a sum-of-squares constraint", c.Text(problem.Brief), what)
	}
	return r.outcome.Relaxation.Certificate(condition), nil
}

// identity gives the certificate of c as clean squares.
func (r *Result) identity(c Constraint, what string) (*report.Identity, *relax.Certificate, error) {
	cert, err := r.certificate(c, what)
	if err == nil {
		err = r.hasPoint()
	}
	if err != nil {
		return nil, nil, err
	}
	return r.identities[cert](), cert, nil
}

// matrix gives c if it is a matrix inequality without indeterminates in the program, or else nil.
func (r *Result) matrix(c Constraint) *constantMatrix {
	if _, err := r.single(c); err != nil {
		return nil
	}
	return c.parts[0].matrix
}

// entries gives the values of the entries of a matrix inequality. One whose terms cancel to
// within the tolerance is zero.
func (r *Result) entries(triangle []poly.Poly) ([]float64, error) {
	values, err := r.Floats(triangle)
	for k := range values {
		size := 0.0
		for _, t := range triangle[k].Terms() {
			term, _ := r.Float(poly.FromTerms([]poly.Term{t}))
			size += math.Abs(term)
		}
		if math.Abs(values[k]) <= defaultTolerance*size {
			values[k] = 0
		}
	}
	return values, err
}

// Gram gives the Gram matrix of σ₀ in the certificate of c. For a matrix
// inequality without indeterminates, it is the value of the matrix.
func (r *Result) Gram(c Constraint) (Gram, error) {
	if m := r.matrix(c); m != nil {
		triangle, err := r.entries(m.triangle)
		if err != nil {
			return Gram{}, err
		}
		return m.gram(triangle), nil
	}
	id, _, err := r.identity(c, "Gram matrix")
	if err != nil {
		return Gram{}, err
	}
	return gramOf(id), nil
}

// Decomposition gives the certificate of c as an identity. That of a matrix
// inequality is for the polynomial eᵀPe, in new indeterminates e0, e1 and so on.
func (r *Result) Decomposition(c Constraint) (Decomposition, error) {
	condition, err := r.single(c)
	if err == nil {
		err = r.hasPoint()
	}
	if err != nil {
		return Decomposition{}, err
	}
	if m := r.matrix(c); m != nil {
		return r.matrixDecomposition(c, m)
	}
	if !r.hierarchy && r.outcome.Relaxation.SAGE(condition) != nil {
		return r.sageDecomposition(condition)
	}
	id, cert, err := r.identity(c, "decomposition")
	if err != nil {
		return Decomposition{}, err
	}
	return newDecomposition(id, cert), nil
}

// matrixDecomposition factors the part P of the matrix that lies in its cone. For a copositive
// matrix P + N it adds a multiplier 2·Nᵢⱼ for each product eᵢeⱼ ≥ 0.
func (r *Result) matrixDecomposition(c Constraint, m *constantMatrix) (d Decomposition, _ error) {
	const negligible = 1e-6
	triangle, err := r.entries(m.inCone())
	if err != nil {
		return d, err
	}
	e := m.labels()
	if id, cert, err := r.identity(c, "decomposition"); err == nil {
		d = newDecomposition(id, cert)
	} else {
		d.Squares, d.Residual = report.Factor(e, gram.Unpack(m.side, triangle))
		d.Polynomial, d.written, d.set = m.gram(triangle).Polynomial(), d.Squares, true
	}
	slack, err := r.Floats(m.slack)
	for j := 0; j < m.side && len(slack) > 0; j++ {
		for i := range j {
			if n := slack[moi.TriangleIndex(i, j)]; n > negligible*gram.Norm(triangle) {
				term := Multiplier{Factor: e[i].Mul(e[j]).Poly(), Value: poly.Float(2 * n), Squares: []poly.Poly{poly.Float(math.Sqrt(2 * n))}}
				d.Polynomial, d.Multipliers = d.Polynomial.Add(term.Value.Mul(term.Factor)), append(d.Multipliers, term)
			}
		}
	}
	return d, err
}

func (r *Result) sageDecomposition(c problem.Condition) (d Decomposition, err error) {
	s := r.outcome.Relaxation.SAGE(c)
	summands, target, residual := report.Summands(&s.ExponentialSum, r.outcome.Finding.X, r.values)
	d = Decomposition{AGE: &AGESum{Modulator: s.Modulator}, Residual: residual, set: true}
	for k, coefs := range append(summands, target) {
		var p poly.Poly
		var terms []poly.SignomialTerm
		for i, label := range s.Labels {
			p, terms = p.Add(label.Scale(poly.FloatCoef(coefs[i]))), append(terms, poly.SignomialTerm{Coef: poly.Float(coefs[i]), Exponent: label})
		}
		switch isSum := k == len(summands); {
		case s.Polynomial && isSum:
			d.Polynomial, err = r.Value(s.Product)
		case s.Polynomial:
			d.AGE.Polynomials = append(d.AGE.Polynomials, p)
		default:
			d.AGE.Signomial, err = poly.NewSignomial(terms)
			if !isSum {
				d.AGE.Signomials = append(d.AGE.Signomials, d.AGE.Signomial)
			}
		}
	}
	if f, is := c.(*problem.ForAll); is {
		var all Multipliers
		for k, w := range s.Weights {
			all = append(all, Multiplier{Factor: w.Given, Equality: k >= len(s.Weights)-s.Equalities, Value: report.Round(relax.Substitute(s.Multipliers[k], r.values))})
		}
		d.Multipliers = inOrder(f.Domain, all)
	}
	return d, err
}

// Multipliers gives the multipliers of the domain of c.
func (r *Result) Multipliers(c Constraint) (Multipliers, error) {
	id, cert, err := r.identity(c, "multipliers")
	if err != nil {
		return nil, err
	}
	return newMultipliers(id, cert), nil
}

// hasDuals is nil if there is a dual point, or a ray that proves infeasibility.
func (r *Result) hasDuals() error {
	switch {
	case r.values == nil && r.Status != moi.Infeasible:
		return fmt.Errorf("the status is %s, so there are no dual values to read", r.Status)
	case r.outcome.Y == nil && r.outcome.Refuted != nil:
		return fmt.Errorf("there are no dual values, but a counterexample: %s", r.Message)
	case r.outcome.Y == nil || r.hierarchy:
		return errors.New("there are no dual values: a program with integers, or one that is not convex, has none")
	}
	return nil
}

// Moments gives the dual of the for-all constraint c. For a matrix inequality
// without indeterminates, it has the dual matrix.
func (r *Result) Moments(c Constraint) (Moments, error) {
	if m := r.matrix(c); m != nil {
		triangle, err := r.Dual(c)
		if err != nil {
			return Moments{}, err
		}
		return Moments{Matrix: m.gram(triangle)}, nil
	}
	cert, err := r.certificate(c, "moments")
	if err == nil {
		err = r.hasDuals()
	}
	if err != nil {
		return Moments{}, err
	}
	return newMoments(report.NewFunctional(r.outcome.Relaxation.Unit, cert, r.outcome.Y)), nil
}

// A Dual is the dual value of a constraint: one number for a scalar one.
type Dual []float64

// String gives the numbers, without brackets if there is one.
func (d Dual) String() string {
	const most = 24
	var texts []string
	for _, y := range d[:min(len(d), most)] {
		texts = append(texts, fmt.Sprintf("%.7g", y))
	}
	if len(d) == 1 {
		return texts[0]
	}
	if len(d) > most {
		texts = append(texts, fmt.Sprintf("... (%d in all)", len(d)))
	}
	return "[" + problem.Join(texts, " ") + "]"
}

// Dual gives the dual value of each part of c in turn, with the signs of
// [moi.Result]: that of a >= is nonnegative and that of a <= nonpositive. A matrix
// gives its upper triangle, column by column. A for-all constraint gives its
// moments, lowest monomial first; [Result.Moments] labels them. After "infeasible"
// the values are a ray that proves it, on the face that the program is confined to.
func (r *Result) Dual(c Constraint) (all Dual, _ error) {
	if len(c.parts) == 0 {
		return nil, errNotSet
	}
	for _, part := range c.parts {
		condition, err := r.find(part)
		if err == nil {
			err = r.hasDuals()
		}
		if err != nil {
			return nil, err
		}
		if _, is := condition.(*measure.Equation); is {
			return nil, errDualIsPolynomial
		}
		relaxation, y := r.outcome.Relaxation, r.outcome.Y
		cert := relaxation.Certificate(condition)
		switch {
		case cert == nil:
			all = append(all, relaxation.Dual(condition, y, r.Status == moi.Infeasible)...)
		case part.matrix == nil:
			all = append(all, report.NewFunctional(relaxation.Unit, cert, y).Vector()...)
		default:
			l, e := report.NewFunctional(relaxation.Unit, cert, y), part.matrix.labels()
			for j := range e {
				for _, other := range e[:j+1] {
					moment, _ := l.Of(other.Mul(e[j]).Poly()) // the entries were as large
					all = append(all, moment)
				}
			}
		}
	}
	return slices.Clip(all), nil
}
