package moi

import "math"

// AddGradient adds Σ yᵢ·∇fᵢ(x) to dst, which like x is indexed by VariableIndex.
// For f = Ax + b that is Aᵀy, and x is not read.
func AddGradient(dst []float64, f Function, x, y []float64) {
	if p, ok := f.(ScalarPolynomialFunction); ok {
		for _, t := range p.Terms {
			for k, v := range t.Vars {
				dst[v] += y[0] * t.Coef * product(t.Vars[:k], x) * product(t.Vars[k+1:], x)
			}
		}
		return
	}
	for i, row := range quadraticRows(f) {
		for _, t := range row.Terms {
			dst[t.Var] += y[i] * t.Coef
		}
		for _, t := range row.Quadratic {
			dst[t.Var1] += y[i] * t.Coef * x[t.Var2]
			if t.Var1 != t.Var2 {
				dst[t.Var2] += y[i] * t.Coef * x[t.Var1]
			}
		}
	}
}

// largestTerms gives, for each output of f, the largest size of its terms at x.
func largestTerms(f Function, x []float64) []float64 {
	if p, ok := f.(ScalarPolynomialFunction); ok {
		return []float64{largest(mapped(p.Terms, func(t PolynomialTerm) float64 { return t.Coef * product(t.Vars, x) }))}
	}
	return mapped(quadraticRows(f), func(row ScalarQuadraticFunction) float64 {
		most := math.Abs(row.Constant)
		for _, t := range row.Terms {
			most = max(most, math.Abs(t.Coef*x[t.Var]))
		}
		for _, t := range row.Quadratic {
			most = max(most, math.Abs(t.Coef*x[t.Var1]*x[t.Var2]))
		}
		return most
	})
}

func product(vars []VariableIndex, x []float64) float64 {
	p := 1.0
	for _, v := range vars {
		p *= x[v]
	}
	return p
}

// quadraticRows gives the outputs of any function but a polynomial, which has none.
func quadraticRows(f Function) []ScalarQuadraticFunction {
	switch f := f.(type) {
	case ScalarQuadraticFunction:
		return []ScalarQuadraticFunction{f}
	case VectorQuadraticFunction:
		return f
	}
	rows, _ := Rows(f)
	return mapped(rows, func(row ScalarAffineFunction) ScalarQuadraticFunction {
		return ScalarQuadraticFunction{Terms: row.Terms, Constant: row.Constant}
	})
}
