package sos

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/gosos-lab/gosos/internal/dense"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/basis"
	"github.com/gosos-lab/gosos/sos/internal/gram"
	"github.com/gosos-lab/gosos/sos/internal/ring"
)

// A decomposer is a placed condition that has a decomposition of its own kind.
type decomposer interface {
	decomposition(r *Result) (Decomposition, error)
}

// find gives the place in the model of one condition of the caller's.
func (r *Result) find(c condition) (placed, error) {
	if r == nil || r.attempt == nil {
		return nil, errNoResult
	}
	resolved, known := r.attempt.resolved[c]
	if !known {
		return nil, fmt.Errorf("the constraint %s is not in the program that was solved; "+
			"if the cell that makes it has run again since, solve again", c.Text(briefStyle))
	}
	if r.attempt.placed == nil {
		return nil, fmt.Errorf("the status is %s, so there are no values to read", r.Status)
	}
	return r.attempt.placed[resolved], nil
}

// single is find for a constraint that must have one part.
func (r *Result) single(c Constraint) (placed, error) {
	switch len(c.parts) {
	case 0:
		return nil, errors.New("the constraint has not been set")
	case 1:
		return r.find(c.parts[0])
	}
	return nil, fmt.Errorf("the constraint has %d parts, each with its own certificate: ask for c.Parts()[0], c.Parts()[1] and so on", len(c.parts))
}

// certificate gives what the solve says about the for-all constraint c.
func (r *Result) certificate(c Constraint, what string) (*certificate, error) {
	p, err := r.single(c)
	if err != nil {
		return nil, err
	}
	f, isForAll := p.(placedForAll)
	if !isForAll {
		return nil, fmt.Errorf("%s has no %s: it is not a sum-of-squares constraint", c.Text(briefStyle), what)
	}
	return r.attempt.certificates[f.source], nil
}

func (r *Result) report(c Constraint, what string) (report, error) {
	cert, err := r.certificate(c, what)
	if err == nil {
		err = r.hasPoint()
	}
	if err != nil {
		return report{}, err
	}
	return cert.report(cert.squares()), nil
}

// matrix gives the place of c if it is a matrix inequality without indeterminates.
func (r *Result) matrix(c Constraint) (placedMatrix, bool) {
	p, _ := r.single(c)
	m, isMatrix := p.(placedMatrix)
	return m, isMatrix
}

// entries gives the values of the entries of a matrix inequality. One whose terms
// cancel to within the tolerance is zero.
func (r *Result) entries(triangle []poly.Poly) ([]float64, error) {
	values, err := r.Floats(triangle)
	for k := range values {
		size := 0.0
		for _, t := range r.attempt.renaming.apply(triangle[k]).Terms() {
			size += math.Abs(t.Coef.Float() * r.attempt.valueOf(t.Monomial))
		}
		if math.Abs(values[k]) <= r.attempt.settings.tolerance*size {
			values[k] = 0
		}
	}
	return values, err
}

// Gram gives the Gram matrix of σ₀ in the certificate of c. For a matrix
// inequality without indeterminates, it is the value of the matrix.
func (r *Result) Gram(c Constraint) (Gram, error) {
	if m, isMatrix := r.matrix(c); isMatrix {
		triangle, err := r.entries(m.source.triangle)
		if err != nil {
			return Gram{}, err
		}
		return plainGram(gram.Unpack(m.source.side, triangle)), nil
	}
	rep, err := r.report(c, "Gram matrix")
	if err != nil {
		return Gram{}, err
	}
	_, g := rep.sumOfSquares(basis.Main)
	return g, nil
}

// Decomposition gives the certificate of c as an identity. That of a matrix
// inequality is for the polynomial eᵀPe, in new indeterminates e0, e1 and so on.
func (r *Result) Decomposition(c Constraint) (Decomposition, error) {
	if p, _ := r.single(c); p != nil {
		if d, has := p.(decomposer); has {
			return d.decomposition(r)
		}
	}
	rep, err := r.report(c, "decomposition")
	if err != nil {
		return Decomposition{}, err
	}
	p, err := r.attempt.value(rep.source.polynomial())
	if err != nil {
		return Decomposition{}, err
	}
	return rep.decomposition(rep.withoutNoise(p), r.attempt.valueOf), nil
}

// decomposition factors the part of the matrix that lies in its cone.
func (m placedMatrix) decomposition(r *Result) (Decomposition, error) {
	triangle, err := r.entries(m.source.inCone())
	if err != nil {
		return Decomposition{}, err
	}
	q := gram.Unpack(m.source.side, triangle)
	labelled := plainGram(q)
	var linear gram.Map
	if err := linear.AddBlock(context.Background(), basis.Main, ring.One(), monomialElements(labelled.labels)); err != nil {
		return Decomposition{}, err
	}
	target := linear.Residual(make([]float64, linear.Rows.Len()), []dense.Matrix{q}, nil)
	dense.Scale(-1, target)
	team := dense.NewTeam(context.Background(), 1)
	defer team.Close()
	size := max(gram.Norm(target), math.SmallestNonzeroFloat64)
	cleaner := gram.Cleaner{Map: &linear, Team: team, Factor: factoring(m.source.cone), Target: target}
	sum, residual := cleaner.Clean([]dense.Matrix{q}, nil, checkSlack*defaultTolerance*size)
	d := Decomposition{Polynomial: labelled.Polynomial(), Residual: residual / size}
	d.notation.source = &forAll{settings: settings{cone: m.source.cone}}
	for _, sq := range sum.Squares {
		var root ring.Poly
		for k, i := range sq.Index {
			root = append(root, ring.Term{Coef: sq.Coefs[k], Monomial: labelled.labels[i]})
		}
		root = root.Scale(math.Copysign(1, firstWritten(root).Coef))
		d.Squares, d.written = append(d.Squares, root.Poly()), append(d.written, root)
	}
	return d, m.addNonnegativePart(r, &d, labelled.labels, size)
}

// addNonnegativePart completes the decomposition of a copositive matrix P + N, with a
// multiplier 2·Nᵢⱼ for each product eᵢeⱼ ≥ 0. P has entries up to size.
func (m placedMatrix) addNonnegativePart(r *Result, d *Decomposition, e []poly.Monomial, size float64) error {
	if m.source.slack == nil {
		return nil
	}
	slack, err := r.Floats(m.source.slack)
	if err != nil {
		return err
	}
	for j := range e {
		for i := range j {
			if n := slack[moi.TriangleIndex(i, j)]; n > checkSlack*defaultTolerance*size {
				term := Multiplier{Factor: e[i].Mul(e[j]).Poly(), Value: poly.Float(2 * n), Squares: []poly.Poly{poly.Float(math.Sqrt(2 * n))}}
				d.Polynomial, d.Multipliers = d.Polynomial.Add(term.Value.Mul(term.Factor)), append(d.Multipliers, term)
			}
		}
	}
	return nil
}

func monomialElements(monomials []poly.Monomial) []ring.Poly {
	elements := make([]ring.Poly, len(monomials))
	for i, m := range monomials {
		elements[i] = ring.Poly{{Coef: 1, Monomial: m}}
	}
	return elements
}

// Multipliers gives the multipliers of the domain of c.
func (r *Result) Multipliers(c Constraint) (Multipliers, error) {
	rep, err := r.report(c, "multipliers")
	if err != nil {
		return nil, err
	}
	return rep.domainMultipliers(r.attempt.valueOf), nil
}

// hasDuals is nil if there is a dual point, or a ray that proves infeasibility.
func (r *Result) hasDuals() error {
	switch a := r.attempt; {
	case a.x == nil && r.Status != moi.Infeasible:
		return fmt.Errorf("the status is %s, so there are no dual values to read", r.Status)
	case a.refuted:
		return fmt.Errorf("there are no dual values, but a counterexample: %s", a.message)
	case a.solution.Duals == nil:
		return errors.New("there are no dual values: a program with integers, or one that is not convex, has none")
	}
	return nil
}

// Moments gives the dual of the for-all constraint c. For a matrix inequality
// without indeterminates, it has the dual matrix.
func (r *Result) Moments(c Constraint) (Moments, error) {
	if m, isMatrix := r.matrix(c); isMatrix {
		triangle, err := r.Dual(c)
		if err != nil {
			return Moments{}, err
		}
		return Moments{Matrix: plainGram(gram.Unpack(m.source.side, triangle))}, nil
	}
	cert, err := r.certificate(c, "moments")
	if err == nil {
		err = r.hasDuals()
	}
	if err != nil {
		return Moments{}, err
	}
	return cert.functional(r.attempt.objectiveUnit / cert.divisor), nil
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
	return "[" + strings.Join(texts, " ") + "]"
}

// Dual gives the dual value of each part of c in turn, with the signs of
// [moi.Result]: that of a >= is nonnegative and that of a <= nonpositive. A matrix
// gives its upper triangle, column by column. A for-all constraint gives its
// moments, lowest monomial first; [Result.Moments] labels them. After "infeasible"
// the values are a ray that proves it.
func (r *Result) Dual(c Constraint) (Dual, error) {
	if len(c.parts) == 0 {
		return nil, errors.New("the constraint has not been set")
	}
	var all Dual
	for _, part := range c.parts {
		p, err := r.find(part)
		if err == nil {
			err = r.hasDuals()
		}
		if err != nil {
			return nil, err
		}
		y := p.dual(r.attempt.solution.Duals)
		if f, isForAll := p.(placedForAll); isForAll {
			y = Moments{certificate: r.attempt.certificates[f.source], unit: 1 / f.divisor}.vector()
		}
		dense.Scale(r.attempt.objectiveUnit, y)
		all = append(all, y...)
	}
	return all, nil
}
