package sos

import (
	"fmt"
	"math"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
)

// A builder writes conditions into a model. The model's variable for the decision
// variable v is v/unit(v).
type builder struct {
	model   *moi.Model
	index   map[poly.Var]moi.VariableIndex
	units   units
	layouts map[*forAll]*layout
}

func newBuilder(vars []poly.Var, u units) *builder {
	b := &builder{model: &moi.Model{}, index: make(map[poly.Var]moi.VariableIndex, len(vars)), units: u, layouts: map[*forAll]*layout{}}
	for _, v := range vars {
		b.index[v] = b.model.AddVariable(v.String())
	}
	return b
}

// place adds the constraint f ∈ set, which is c divided by divisor.
func (b *builder) place(c writable, f moi.Function, set moi.Set, divisor float64) (row, error) {
	index, err := b.model.AddConstraint(f, set)
	if err != nil {
		return row{}, fmt.Errorf("%s: %w", c.Text(briefStyle), err)
	}
	return row{index, divisor}, nil
}

// scaled writes a term in the variables of the model.
func (b *builder) scaled(t poly.Term) moi.PolynomialTerm {
	out := moi.PolynomialTerm{Coef: t.Coef.Float()}
	for _, f := range t.Monomial.Factors() {
		for range f.Exp {
			out.Coef *= b.units.of(f.Var)
			out.Vars = append(out.Vars, b.index[f.Var])
		}
	}
	return out
}

// rowUnit is the divisor that makes the largest coefficient of p about 1, if the
// units of the variables have changed its coefficients, and otherwise 1.
func (b *builder) rowUnit(p poly.Poly) float64 {
	largest, changed := 0.0, false
	for _, t := range p.Terms() {
		c := b.scaled(t).Coef
		largest, changed = max(largest, math.Abs(c)), changed || c != t.Coef.Float()
	}
	if !changed {
		return 1
	}
	return powerOfTwo(largest)
}

// function gives p/divisor as the simplest kind of scalar function that holds it.
func (b *builder) function(p poly.Poly, divisor float64) moi.Function {
	var terms []moi.PolynomialTerm
	for _, t := range p.Terms() {
		term := b.scaled(t)
		term.Coef /= divisor
		terms = append(terms, term)
	}
	degree := p.DecisionDegree()
	if degree > 2 {
		return moi.ScalarPolynomialFunction{Terms: terms}
	}
	if degree == 1 && len(terms) == 1 && terms[0].Coef == 1 {
		return terms[0].Vars[0]
	}
	q := quadraticOf(terms)
	if degree == 2 {
		return q
	}
	return moi.ScalarAffineFunction{Terms: q.Terms, Constant: q.Constant}
}

func quadraticOf(terms []moi.PolynomialTerm) moi.ScalarQuadraticFunction {
	var q moi.ScalarQuadraticFunction
	for _, t := range terms {
		switch len(t.Vars) {
		case 0:
			q.Constant += t.Coef
		case 1:
			q.Terms = append(q.Terms, moi.AffineTerm{Coef: t.Coef, Var: t.Vars[0]})
		default:
			if t.Vars[0] == t.Vars[1] {
				t.Coef *= 2 // the function is ½xᵀQx
			}
			q.Quadratic = append(q.Quadratic, moi.QuadraticTerm{Coef: t.Coef, Var1: t.Vars[0], Var2: t.Vars[1]})
		}
	}
	return q
}

// quadratic gives p, of degree at most 2 in the decision variables.
func (b *builder) quadratic(p poly.Poly) moi.ScalarQuadraticFunction {
	var terms []moi.PolynomialTerm
	for _, t := range p.Terms() {
		terms = append(terms, b.scaled(t))
	}
	return quadraticOf(terms)
}

// affine gives p, which must be affine in the decision variables and have no others.
func (b *builder) affine(p poly.Poly) moi.ScalarAffineFunction {
	q := b.quadratic(p)
	return moi.ScalarAffineFunction{Terms: q.Terms, Constant: q.Constant}
}

// vector gives the simplest kind of vector function that holds the expressions.
func (b *builder) vector(exprs []poly.Poly) (moi.Function, error) {
	var (
		vars      moi.VectorOfVariables
		affine    moi.VectorAffineFunction
		quadratic moi.VectorQuadraticFunction
	)
	for _, e := range exprs {
		if e.DecisionDegree() > 2 {
			return nil, fmt.Errorf("%s has degree %d, and a vector in a set may be at most quadratic", e.Text(briefStyle), e.DecisionDegree())
		}
		q := b.quadratic(e)
		quadratic = append(quadratic, q)
		if len(q.Quadratic) > 0 {
			continue
		}
		affine = append(affine, moi.ScalarAffineFunction{Terms: q.Terms, Constant: q.Constant})
		if len(q.Terms) == 1 && q.Terms[0].Coef == 1 && q.Constant == 0 {
			vars = append(vars, q.Terms[0].Var)
		}
	}
	switch len(exprs) {
	case len(vars):
		return vars, nil
	case len(affine):
		return affine, nil
	}
	return quadratic, nil
}

// addUnknownGrams asks that the matrix of each unknown sum of squares be positive
// semidefinite. Its units are those of a diagonal congruence, which keeps that. The
// rows that must vanish are kept out of the cone, which would have no interior.
func (b *builder) addUnknownGrams(grams []poly.UnknownGram, vanishing map[poly.Var]bool) error {
	for _, g := range grams {
		var kept, zeros moi.VectorOfVariables
		for _, v := range g.Entries() {
			if vanishing[v] {
				zeros = append(zeros, b.index[v])
			} else {
				kept = append(kept, b.index[v])
			}
		}
		side := int(math.Sqrt(float64(2 * len(kept)))) // n² < n(n + 1) < (n + 1)²
		if len(kept) > 0 {
			if _, err := b.model.AddConstraint(kept, moi.PositiveSemidefiniteConeTriangle{Side: side}); err != nil {
				return err
			}
		}
		if len(zeros) > 0 {
			if _, err := b.model.AddConstraint(zeros, moi.Zeros{Dim: len(zeros)}); err != nil {
				return err
			}
		}
	}
	return nil
}
