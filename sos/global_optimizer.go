package sos

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/bridges"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
)

// optimizePolynomial solves a model that is polynomial but not convex.
func optimizePolynomial(ctx context.Context, m *moi.Model, s settings) (*moi.Result, route, error) {
	o := bridges.Full(polynomialOptimizer{s})
	if err := o.Add(slices.Concat(toPolynomialBridges(), bridges.Optional())...); err != nil {
		return nil, route{}, err
	}
	bridged, err := o.Reformulate(ctx, m)
	if err != nil {
		return nil, route{}, fmt.Errorf("the program is not convex, so it needs polynomial constraints alone: %w", err)
	}
	result, err := bridged.Optimize(ctx, &moi.Settings{Tolerance: s.tolerance})
	return result, route{o.Name(), bridged.Steps, sizeOf(bridged.Model)}, err
}

// toPolynomialBridges read a variable, an affine or a quadratic function as a polynomial.
func toPolynomialBridges() []bridges.Bridge {
	rewrites := func(n moi.Node) ([]moi.Node, bool) {
		lower := n.Function == moi.KindVariableIndex || n.Function == moi.KindScalarAffine || n.Function == moi.KindScalarQuadratic
		n.Function = moi.KindScalarPolynomial
		return []moi.Node{n}, lower
	}
	const formula = "a scalar function is a polynomial"
	return []bridges.Bridge{{
		Name: "ToPolynomial", Formula: formula, Rewrites: rewrites,
		Constraint: func(b *bridges.Builder, f moi.Function, s moi.Set) (bridges.Back, error) {
			return bridges.Same(b.AddConstraint(toPolynomial(f), s)), nil
		},
	}, {
		Name: "ObjectiveToPolynomial", Formula: formula, Rewrites: rewrites,
		Objective: func(b *bridges.Builder, sense moi.Sense, f moi.Function) error {
			b.SetObjective(sense, toPolynomial(f))
			return nil
		},
	}}
}

// toPolynomial converts any scalar function.
func toPolynomial(f moi.Function) moi.ScalarPolynomialFunction {
	var q moi.ScalarQuadraticFunction
	switch f := f.(type) {
	case moi.ScalarPolynomialFunction:
		return f
	case moi.VariableIndex:
		q.Terms = []moi.AffineTerm{{Coef: 1, Var: f}}
	case moi.ScalarAffineFunction:
		q.Terms, q.Constant = f.Terms, f.Constant
	case moi.ScalarQuadraticFunction:
		q = f
	}
	terms := []moi.PolynomialTerm{{Coef: q.Constant}}
	for _, t := range q.Terms {
		terms = append(terms, moi.PolynomialTerm{Coef: t.Coef, Vars: []moi.VariableIndex{t.Var}})
	}
	for _, t := range q.Quadratic {
		if t.Var1 == t.Var2 {
			t.Coef /= 2 // the function is ½xᵀQx
		}
		terms = append(terms, moi.PolynomialTerm{Coef: t.Coef, Vars: []moi.VariableIndex{t.Var1, t.Var2}})
	}
	return moi.ScalarPolynomialFunction{Terms: terms}
}

// A polynomialOptimizer solves by [GlobalMin], with the options of a program.
type polynomialOptimizer struct{ settings settings }

func (polynomialOptimizer) Name() string { return "the moment hierarchy" }

func (polynomialOptimizer) Supports(n moi.Node) bool {
	switch n.Set {
	case "Reals":
		return n.Role == moi.VariableRole
	case "Integer", "ZeroOne":
		return n.Function == moi.KindVariableIndex
	case "PositiveSemidefiniteConeTriangle", "PositiveSemidefinite2x2ConeTriangle":
		return n.Function == moi.KindVectorAffine
	case "LessThan", "GreaterThan", "EqualTo", "Interval": // a bound stays one, for the integers
		return n.Function == moi.KindVariableIndex || n.Function == moi.KindScalarPolynomial
	}
	return n.Role == moi.ObjectiveRole && n.Function == moi.KindScalarPolynomial
}

func (o polynomialOptimizer) Optimize(ctx context.Context, m *moi.Model, _ *moi.Settings) (*moi.Result, error) {
	vars := indeterminatesFor(m)
	domain, err := domainOf(ctx, m, vars)
	if err != nil {
		return nil, err
	}
	opts := slices.Clip(o.settings.options)
	if len(domain) > 0 {
		opts = append(opts, On(domain...))
	}
	sense, objective := m.Objective()
	g, err := globalPolynomial(ctx, max(sense, moi.Minimize), polynomialOf(objective, vars), opts)
	if err != nil {
		return nil, err
	}
	r := &moi.Result{Status: g.Status, Objective: g.Value, DualObjective: math.NaN(), Elapsed: g.Elapsed, Message: g.Message}
	if relaxation, _, err := g.Relaxation(); err == nil {
		r.Iterations, r.History = relaxation.Iterations, Explain(relaxation).History
	}
	if g.Best != nil {
		r.X = make([]float64, len(vars))
		for i, v := range vars {
			if k := slices.IndexFunc(g.Vars, v.Equal); k >= 0 {
				r.X[i] = g.Best[k]
			}
		}
	}
	if !math.IsInf(g.Bound, 0) {
		r.DualObjective = g.Bound
	}
	if g.Best != nil { // with no bound, the gap is infinite
		r.Errors.Gap = math.Abs(g.Value-g.Bound) / (1 + math.Abs(g.Value))
	}
	switch g.Status {
	case moi.Optimal:
		if r.Message = ""; len(g.Points) > 1 && sense != moi.Feasibility {
			r.Message = fmt.Sprintf("this is one of %d global solutions that were found", len(g.Points))
		}
	case Bounded, NoBound:
		r.Status, r.Message = moi.Limit, fmt.Sprintf("the moment hierarchy ended at order %d with %s: %s", g.Order, g.headline(), g.Message)
	}
	return r, nil
}

// indeterminatesFor gives one for each variable, with its name if that can be.
func indeterminatesFor(m *moi.Model) []poly.Poly {
	vars := make([]poly.Poly, m.NumVariables())
	taken := map[string]bool{}
	for i := range vars {
		name := m.VariableName(moi.VariableIndex(i))
		for k := i; taken[name] || poly.Indeterminate(name).Err() != nil; k += len(vars) {
			name = fmt.Sprintf("v%d", k)
		}
		vars[i], taken[name] = poly.Indeterminate(name), true
	}
	return vars
}

// polynomialOf takes each coefficient at its binary value.
func polynomialOf(f moi.Function, vars []poly.Poly) (sum poly.Poly) {
	for _, t := range toPolynomial(f).Terms {
		term := poly.Float(t.Coef)
		for _, v := range t.Vars {
			term = term.Mul(vars[v])
		}
		sum = sum.Add(term)
	}
	return sum.MapCoefs(func(c poly.Coef) poly.Coef {
		if value := c.Float(); value == math.Trunc(value) {
			return exactly(value)
		}
		return c
	})
}

// domainOf writes the constraints of m as relations. An integer with a short range
// is a root of a product.
func domainOf(ctx context.Context, m *moi.Model, vars []poly.Poly) (domain []poly.Relation, err error) {
	const maxValues = 12
	for _, c := range m.Constraints() {
		if triangle, isMatrix := c.Function.(moi.VectorAffineFunction); isMatrix {
			minors, err := principalMinors(ctx, triangle, vars)
			if err != nil {
				return nil, err
			}
			domain = append(domain, minors...)
			continue
		}
		box, isBox := moi.Box(c.Set)
		if !isBox {
			continue
		}
		p, lower, upper := polynomialOf(c.Function, vars), box.Lower[0], box.Upper[0]
		if lower == upper {
			domain = append(domain, p.EQ(poly.Const(exactly(lower))))
			continue
		}
		if !math.IsInf(lower, -1) {
			domain = append(domain, p.GE(poly.Const(exactly(lower))))
		}
		if !math.IsInf(upper, 1) {
			domain = append(domain, p.LE(poly.Const(exactly(upper))))
		}
	}
	for i, b := range m.Bounds() {
		if !b.Integer {
			continue
		}
		if !(b.Upper-b.Lower < maxValues) {
			return nil, fmt.Errorf("the program is not convex, so the integer %s needs bounds that leave it at most %d values", vars[i], maxValues)
		}
		product := poly.Int(1)
		for k := range int(math.Floor(b.Upper)-math.Ceil(b.Lower)) + 1 {
			product = product.Mul(vars[i].Sub(poly.Const(exactly(math.Ceil(b.Lower) + float64(k)))))
		}
		domain = append(domain, product.EQ(poly.Poly{}))
	}
	return domain, nil
}

// principalMinors gives the relations that hold just where the symmetric matrix with
// this upper triangle is positive semidefinite.
func principalMinors(ctx context.Context, triangle moi.VectorAffineFunction, vars []poly.Poly) (minors []poly.Relation, _ error) {
	const largest = 4
	side := int(math.Sqrt(float64(2 * len(triangle))))
	if side > largest {
		return nil, fmt.Errorf("the program is not convex, so a matrix inequality may have at most %d rows, and one has %d", largest, side)
	}
	for subset := 1; subset < 1<<side; subset++ {
		var part poly.Matrix
		for i := range side {
			if subset>>i&1 == 0 {
				continue
			}
			var row []poly.Poly
			for j := range side {
				if subset>>j&1 == 1 {
					row = append(row, polynomialOf(triangle[moi.TriangleIndex(i, j)], vars))
				}
			}
			part = append(part, row)
		}
		det, err := part.Det(ctx)
		if err != nil {
			return nil, err
		}
		minors = append(minors, det.GE(poly.Poly{}))
	}
	return minors, nil
}
