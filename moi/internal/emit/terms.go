package emit

import (
	"cmp"
	"slices"

	"github.com/gosos-lab/gosos/moi"
)

// Terms gives the same sum in the order of its variables, with no term that is
// repeated or zero. It may share memory with terms, and never changes them.
func Terms(terms []moi.AffineTerm) []moi.AffineTerm {
	return merged(terms, func(a, b moi.AffineTerm) int { return cmp.Compare(a.Var, b.Var) },
		func(t *moi.AffineTerm) *float64 { return &t.Coef })
}

// Quadratic is [Terms] for quadratic terms, which it puts in the upper triangle.
func Quadratic(terms []moi.QuadraticTerm) []moi.QuadraticTerm {
	upper := slices.Clone(terms)
	for i, t := range upper {
		upper[i].Var1, upper[i].Var2 = min(t.Var1, t.Var2), max(t.Var1, t.Var2)
	}
	return merged(upper, func(a, b moi.QuadraticTerm) int {
		return cmp.Or(cmp.Compare(a.Var1, b.Var1), cmp.Compare(a.Var2, b.Var2))
	},
		func(t *moi.QuadraticTerm) *float64 { return &t.Coef })
}

func merged[T any](terms []T, order func(a, b T) int, coef func(*T) *float64) []T {
	tidy := true
	for i := range terms {
		tidy = tidy && *coef(&terms[i]) != 0 && (i == 0 || order(terms[i-1], terms[i]) < 0)
	}
	if tidy {
		return slices.Clip(terms)
	}
	sorted := slices.Clone(terms)
	slices.SortStableFunc(sorted, order)
	out := sorted[:0]
	for i := 0; i < len(sorted); {
		first := i
		for i++; i < len(sorted) && order(sorted[first], sorted[i]) == 0; i++ {
			*coef(&sorted[first]) += *coef(&sorted[i])
		}
		if *coef(&sorted[first]) != 0 {
			out = append(out, sorted[first])
		}
	}
	return out
}

// Rows gives a copy of the outputs of f, an affine function, tidied by [Terms].
func Rows(f moi.Function) moi.VectorAffineFunction {
	rows, _ := moi.Rows(f)
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i].Terms = Terms(rows[i].Terms)
	}
	return rows
}

// Scaled gives a·f.
func Scaled(a float64, f moi.ScalarAffineFunction) moi.ScalarAffineFunction {
	terms := slices.Clone(f.Terms)
	for i := range terms {
		terms[i].Coef *= a
	}
	return moi.ScalarAffineFunction{Terms: terms, Constant: a * f.Constant}
}

// Term gives the function a·v + b.
func Term(a float64, v moi.VariableIndex, b float64) moi.ScalarAffineFunction {
	return moi.ScalarAffineFunction{Terms: []moi.AffineTerm{{Coef: a, Var: v}}, Constant: b}
}

// An Entry is a coefficient in the column of a variable.
type Entry struct {
	Row   int
	Value float64
}

// Columns sorts the terms of n rows by variable.
func Columns(variables, n int, row func(i int) []moi.AffineTerm) [][]Entry {
	counts, total := make([]int, variables), 0
	for i := range n {
		for _, t := range row(i) {
			counts[t.Var]++
			total++
		}
	}
	columns, free := make([][]Entry, variables), make([]Entry, total)
	for j, count := range counts {
		columns[j], free = free[:0:count], free[count:]
	}
	for i := range n {
		for _, t := range row(i) {
			columns[t.Var] = append(columns[t.Var], Entry{i, t.Coef})
		}
	}
	return columns
}

// IsAffine reports whether n is a node of variables, or of an affine function.
func IsAffine(n moi.Node) bool {
	switch n.Function {
	case "", moi.KindVariableIndex, moi.KindVectorOfVariables, moi.KindScalarAffine, moi.KindVectorAffine:
		return true
	}
	return false
}

// OnVariables reports whether n is a node of variables alone.
func OnVariables(n moi.Node) bool {
	return n.Function == "" || n.Function == moi.KindVariableIndex || n.Function == moi.KindVectorOfVariables
}

// QuadraticRows is [Rows] for a function that is affine or quadratic.
func QuadraticRows(f moi.Function) (rows moi.VectorQuadraticFunction) {
	switch f := f.(type) {
	case moi.ScalarQuadraticFunction:
		return QuadraticRows(moi.VectorQuadraticFunction{f})
	case moi.VectorQuadraticFunction:
		for _, row := range f {
			rows = append(rows, moi.ScalarQuadraticFunction{Quadratic: Quadratic(row.Quadratic), Terms: Terms(row.Terms), Constant: row.Constant})
		}
		return rows
	}
	for _, row := range Rows(f) {
		rows = append(rows, moi.ScalarQuadraticFunction{Terms: row.Terms, Constant: row.Constant})
	}
	return rows
}
