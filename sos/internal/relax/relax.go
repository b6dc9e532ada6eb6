// Package relax writes a problem as a conic program, and reads a solution back.
//
// A relaxation exists twice over. The exact program in standard form is what is verified,
// and what is solved in extended precision. The [moi.Model] is the same in float64, in the
// sets that suit the bridges and any optimizer. One builder writes both.
package relax

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/algebra"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/rational"
	"github.com/gosos-lab/gosos/sos/internal/scale"
	"github.com/gosos-lab/gosos/sos/internal/standard"
)

// Sets makes the sets of package sos, which are declared there.
type Sets struct {
	// Polynomial gives the coefficient vectors that have the certificate c.
	Polynomial func(c *Certificate) moi.Set
	// Matrix gives the positive semidefinite matrices of a side.
	Matrix func(side int) moi.Set
}

// A Relaxation is a problem as a conic program, whose objective is minimised.
type Relaxation struct {
	Problem *problem.Problem
	Program *standard.Program
	Model   *moi.Model
	// Unit takes the program's objective to the user's. It is negative for a maximum.
	Unit float64
	// Floor is the size of objective below which its errors are absolute: 1 in the user's
	// units, or the size of its coefficients if that is less.
	Floor float64
	// Certificates has one for each sum-of-squares condition, in order.
	Certificates []*Certificate

	sets         Sets
	parts        map[problem.Condition]*part
	unknowns     []poly.Var
	zeros        map[poly.Var]bool // the entries of unknown Gram matrices that must vanish
	vars         map[poly.Var]variable
	back         mapBack
	roundedTerms []poly.Term // of the quadratics
}

// A part is what became of one condition.
type part struct {
	certificate *Certificate
	sage        *SAGE
	// dual reads the dual value of any other, in the units of the program's objective.
	dual func(y []*big.Rat, ray bool) []float64
}

// A variable says that a decision variable is offset + unit·x[index].
type variable struct {
	index        int
	unit, offset poly.Coef
}

// Build relaxes p. Its error is a [*NonConvexError] if p needs the hierarchy instead.
func Build(ctx context.Context, p *problem.Problem, sets Sets) (*Relaxation, error) {
	forAlls := p.ForAlls()
	for i, f := range forAlls {
		forAlls[i] = withBasis(f)
	}
	if err := chooseGroups(ctx, p, forAlls); err != nil {
		return nil, err
	}
	return build(ctx, p, sets, forAlls, scale.Choose(ctx, forAlls))
}

// Recentred relaxes the problem again in the coordinates that the moments y suggest. It gives
// nil if they are the ones that r has.
func (r *Relaxation) Recentred(ctx context.Context, y []*big.Rat) (*Relaxation, error) {
	var forAlls []*problem.ForAll
	var changes []scale.Change
	moved := false
	for _, f := range r.Problem.ForAlls() {
		c := r.parts[f].certificate
		if c == nil {
			return nil, nil
		}
		next := scale.Recentre(c.Source, c.Change, c.Moments(y).Moment)
		forAlls, changes, moved = append(forAlls, c.Source), append(changes, next), moved || !next.Equal(c.Change)
	}
	if !moved {
		return nil, nil
	}
	return build(ctx, r.Problem, r.sets, forAlls, changes)
}

// build takes each for-all condition with its basis chosen, and its change of variables.
func build(ctx context.Context, p *problem.Problem, sets Sets, forAlls []*problem.ForAll, changes []scale.Change) (_ *Relaxation, err error) {
	r := &Relaxation{Problem: p, sets: sets, parts: map[problem.Condition]*part{}}
	for _, c := range p.Conditions {
		placed := &part{}
		switch c := c.(type) {
		case *problem.Signomial:
			placed.sage, err = newSignomial(c)
		case *problem.ForAll:
			if c.Cone == problem.SAGE {
				placed.sage, err = newSAGE(ctx, c, changes[0])
			} else if placed.certificate, err = parametriseByGroup(ctx, forAlls[0], changes[0]); err == nil {
				r.Certificates = append(r.Certificates, placed.certificate)
				err = placed.certificate.Multiply(ctx, nil, true)
			}
			forAlls, changes = forAlls[1:], changes[1:]
		}
		r.parts[c] = placed
		if err != nil {
			return nil, err
		}
	}
	if err := r.assemble(ctx, false); err != nil {
		return nil, err
	}
	if len(r.Certificates) == 0 || len(r.unknowns) < 2 && !r.Starred() { // the choice of bases has done as much
		return r, nil
	}
	return r, r.dropForcedZeros(ctx)
}

// assemble writes the program and the model. A literal model keeps the user's own objective
// and nonlinear functions, and then the program is of no use.
func (r *Relaxation) assemble(ctx context.Context, literal bool) error {
	b := newBuilder(r, literal)
	var grams []poly.UnknownGram
	r.unknowns, grams = r.Problem.Unknowns()
	for _, v := range r.unknowns {
		b.declare(v)
	}
	b.chooseUnits(grams)
	for _, g := range grams {
		b.unknownGram(g)
	}
	for _, c := range r.Problem.Conditions {
		if err := b.condition(ctx, c); err != nil {
			return err
		}
		if b.err != nil {
			return fmt.Errorf("%s: %w", c.Text(problem.Brief), b.err)
		}
	}
	if err := b.objective(ctx); err != nil {
		return err
	}
	return b.err
}

// Certificate gives that of a sum-of-squares condition, and nil for any other.
func (r *Relaxation) Certificate(c problem.Condition) *Certificate { return r.parts[c].certificate }

// SAGE gives the certificate of a SAGE condition, and nil for any other.
func (r *Relaxation) SAGE(c problem.Condition) *SAGE { return r.parts[c].sage }

// Values gives each decision variable at a point of the program.
func (r *Relaxation) Values(x []*big.Rat) map[poly.Var]poly.Coef {
	values := make(map[poly.Var]poly.Coef, len(r.vars))
	for v, at := range r.vars {
		values[v] = at.offset.Add(at.unit.Mul(poly.RatCoef(x[at.index])))
	}
	return r.meanValues(values)
}

// Noise bounds what the rounding of the coefficients of the quadratics does to their values
// at a point, in the units of the program's objective.
func (r *Relaxation) Noise(x []*big.Rat) float64 {
	if r.roundedTerms == nil {
		return 0
	}
	values := r.Values(x)
	return problem.Noise * algebra.Magnitude(r.roundedTerms, func(v poly.Var) float64 { return values[v].Float() }) / math.Abs(r.Unit)
}

// Substitute gives p with each decision variable replaced by its value.
func Substitute(p poly.Poly, values map[poly.Var]poly.Coef) poly.Poly {
	terms := p.Rational().Terms()
	for i, t := range terms {
		m, unknowns := t.Monomial.Split()
		for _, f := range unknowns.Factors() {
			for range f.Exp {
				t.Coef = t.Coef.Mul(values[f.Var])
			}
		}
		terms[i] = poly.Term{Coef: t.Coef, Monomial: m}
	}
	return poly.FromTerms(terms)
}

// Objective takes a value of the program's objective to the user's units.
func (r *Relaxation) Objective(value *big.Rat) *big.Rat {
	return new(big.Rat).Mul(value, new(big.Rat).SetFloat64(r.Unit))
}

// Iteration takes the solver's objectives to the user's units.
func (r *Relaxation) Iteration(it moi.Iteration) moi.Iteration {
	constant := rational.Float(r.Program.Objective.Constant)
	it.Objective, it.DualObjective = (it.Objective+constant)*r.Unit, (it.DualObjective+constant)*r.Unit
	return it
}

// Dual gives the dual value of a condition that is not a sum of squares, in the user's
// units, from multipliers that may be a ray.
func (r *Relaxation) Dual(c problem.Condition, y []*big.Rat, ray bool) []float64 {
	dual := r.parts[c].dual(y, ray)
	for i := range dual {
		dual[i] *= math.Abs(r.Unit)
	}
	return dual
}

// Row finds the certificate that a row of the program belongs to, or gives nil.
func (r *Relaxation) Row(row int) (_ *Certificate, own int) {
	for _, c := range slices.Backward(r.Certificates) {
		if c.firstRow <= row && row < c.firstRow+c.Map.Rows.Len() {
			return c, row - c.firstRow
		}
	}
	return nil, 0
}
