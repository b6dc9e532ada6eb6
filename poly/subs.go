package poly

import (
	"context"
	"fmt"
	"math"
)

// Subs replaces each of vars by its value, all at the same time.
func (p Poly) Subs(vars, values []Poly) Poly {
	return chain(p.SubsContext(context.Background(), vars, values))
}

// SubsContext is [Poly.Subs] that can be cancelled.
func (p Poly) SubsContext(ctx context.Context, vars, values []Poly) (Poly, error) {
	position, err := positions(vars, len(values))
	if err != nil {
		return Poly{}, err
	}
	if err := firstError(append([]Poly{p}, values...)...); err != nil {
		return Poly{}, err
	}
	powers := map[Factor]Poly{}
	sum := newAccumulator(ctx)
	for _, t := range p.terms() {
		var kept []byte
		product := Int(1)
		for i := range t.Monomial.size() {
			f := t.Monomial.at(i)
			k, replaced := position[f.Var]
			if !replaced {
				kept = appendFactor(kept, f)
				continue
			}
			if _, known := powers[f]; !known {
				powers[f] = chain(values[k].PowContext(ctx, f.Exp))
			}
			if product, err = product.MulContext(ctx, powers[f]); err != nil {
				return Poly{}, err
			}
		}
		if err := sum.addProduct(Term{t.Coef, Monomial{string(kept)}}, product.terms()); err != nil {
			return Poly{}, err
		}
	}
	return sum.poly().checked()
}

func positions(vars []Poly, values int) (map[Var]int, error) {
	if len(vars) != values {
		return nil, fmt.Errorf("there are %d variables but %d values", len(vars), values)
	}
	symbols, err := AsVars(vars)
	if err != nil {
		return nil, err
	}
	position := make(map[Var]int, len(symbols))
	for i, v := range symbols {
		position[v] = i
	}
	return position, nil
}

// Eval gives the value of p where vars equal point, in floating point. For an
// exact value, substitute exact numbers with [Poly.Subs].
func (p Poly) Eval(vars []Poly, point []float64) (float64, error) {
	if len(vars) != len(point) {
		return 0, fmt.Errorf("there are %d variables but %d values", len(vars), len(point))
	}
	f, err := p.Func(vars)
	if err != nil {
		return 0, err
	}
	return f(point), nil
}

// Func prepares p for evaluation at many points, each of which gives a value
// for each of vars. A point of another length gives NaN.
func (p Poly) Func(vars []Poly) (func(point []float64) float64, error) {
	position, err := positions(vars, len(vars))
	if err != nil {
		return nil, err
	}
	if p.Err() != nil {
		return nil, p.Err()
	}
	type power struct{ position, exp int }
	type term struct {
		coef   float64
		powers []power
	}
	terms := make([]term, p.Len())
	for i, t := range p.Terms() {
		terms[i].coef = t.Coef.Float()
		for _, f := range t.Monomial.Factors() {
			k, known := position[f.Var]
			if !known {
				return nil, fmt.Errorf("no value is given for %s", f.Var)
			}
			terms[i].powers = append(terms[i].powers, power{k, f.Exp})
		}
	}
	return func(point []float64) float64 {
		if len(point) != len(position) {
			return math.NaN()
		}
		sum := 0.0
		for _, t := range terms {
			product := t.coef
			for _, f := range t.powers {
				product *= powFloat(point[f.position], f.exp)
			}
			sum += product
		}
		return sum
	}, nil
}

func powFloat(x float64, n int) float64 {
	result := 1.0
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			result *= x
		}
		x *= x
	}
	return result
}
