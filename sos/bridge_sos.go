package sos

import (
	"slices"

	"github.com/gosos-lab/gosos/bridges"
	"github.com/gosos-lab/gosos/internal/affine"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/sos/internal/gram"
)

// Bridges gives the bridges of the sets of this package. With them added, a
// [bridges.Optimizer] solves models that use those sets.
func Bridges() []bridges.Bridge {
	all := []bridges.Bridge{
		{
			Name: "SOSPolynomial", Formula: "p - Σ λⱼhⱼ ∈ WeightedSOSCone, with the weights 1 and gᵢ and free λⱼ",
			Rewrites: forEachCone(polynomialSetName, []Form{Kernel, Image}, func(c Cone, f Form) []moi.Node {
				return []moi.Node{bridges.AffineIn(kindOf(weightedConeName, c, f)), freeNode}
			}),
			Constraint: polynomialBridge,
		},
		{
			Name: "Kernel", Formula: "p = Σ wₖ·bₖᵀQₖbₖ, for new matrices Qₖ in the cone",
			Rewrites: forEachCone(weightedConeName, []Form{Kernel}, func(c Cone, _ Form) []moi.Node {
				return append(matrixNodes(c, bridges.VariablesIn), zerosNode)
			}),
			Constraint: kernelBridge,
		},
		{
			Name: "Image", Formula: "Q(p) + N(z) is in the cone, where Q(p) is one Gram matrix of p and N(z) any Gram matrix of 0",
			Rewrites: forEachCone(weightedConeName, []Form{Image}, func(c Cone, _ Form) []moi.Node {
				return append(matrixNodes(c, bridges.AffineIn), zerosNode, freeNode)
			}),
			Constraint: imageBridge,
		},
	}
	return slices.Concat(all, matrixBridges(), sageBridges())
}

// forEachCone is the rule that accepts the named set in these forms and any cone.
func forEachCone(name string, forms []Form, emits func(Cone, Form) []moi.Node) func(moi.Node) ([]moi.Node, bool) {
	rules := map[moi.Node][]moi.Node{}
	for _, c := range []Cone{SOS, SDSOS, DSOS} {
		for _, f := range forms {
			rules[bridges.AffineIn(kindOf(name, c, f))] = emits(c, f)
		}
	}
	return func(n moi.Node) ([]moi.Node, bool) {
		nodes, accepted := rules[n]
		return nodes, accepted
	}
}

// matrixNodes lists a node for each set that a block of the cone may lie in.
func matrixNodes(c Cone, node func(moi.SetKind) moi.Node) []moi.Node {
	var nodes []moi.Node
	for side := range 4 {
		nodes = append(nodes, node(matrixCone(c, side).Kind()))
	}
	return slices.Compact(nodes)
}

// allRows gives a row of its own for each coefficient that the map reaches. Those
// that f does not give are zero.
func allRows(f moi.Function, linear *gram.Map) moi.VectorAffineFunction {
	rows := make(moi.VectorAffineFunction, linear.Rows.Len())
	for i, row := range f.(moi.VectorAffineFunction) {
		rows[i] = affine.Expr{Terms: slices.Clip(row.Terms), Constant: row.Constant}
	}
	return rows
}

func subtractProduct(rows []affine.Expr, count float64, product gram.Column, v moi.VariableIndex) {
	for _, e := range product.Entries {
		addVariable(&rows[e.Row], -count*e.Coef, v)
	}
}

func polynomialBridge(b *bridges.Builder, f moi.Function, set moi.Set) (bridges.Back, error) {
	s := set.(PolynomialSet)
	rows := allRows(f, s.linear)
	lambda := b.AddVariables(len(s.linear.Multiples))
	for k, m := range s.linear.Multiples {
		subtractProduct(rows, 1, m.Product, lambda[k])
	}
	rest := b.AddConstraint(rows, WeightedCone{len(rows), s.cone, s.form, s.linear})
	return bridges.Back{
		Dual: func(sol *bridges.Solution) []float64 { return sol.Dual(rest)[:s.dim] },
		Witnesses: func(sol *bridges.Solution) [][]float64 {
			return append(slices.Clip(sol.Witnesses(rest)), sol.Value(lambda))
		},
	}, nil
}

// kernelBridge matches coefficients. The duals of the equations are the moments.
func kernelBridge(b *bridges.Builder, f moi.Function, set moi.Set) (bridges.Back, error) {
	s := set.(WeightedCone)
	var entries moi.VectorOfVariables
	blocks := make([]moi.Function, len(s.linear.Blocks))
	for k, block := range s.linear.Blocks {
		q, _ := b.AddConstrainedVariables(matrixCone(s.cone, block.Side()))
		blocks[k], entries = q, append(entries, q...)
	}
	rows := allRows(f, s.linear)
	s.linear.Columns(func(column int, count float64, product gram.Column) {
		subtractProduct(rows, count, product, entries[column])
	})
	equations := b.AddConstraint(rows, moi.Zeros{Dim: len(rows)})
	return bridges.Back{
		Dual:      func(sol *bridges.Solution) []float64 { return sol.Dual(equations)[:s.dim] },
		Witnesses: valuesOf(blocks),
	}, nil
}

func valuesOf(blocks []moi.Function) func(*bridges.Solution) [][]float64 {
	return func(sol *bridges.Solution) [][]float64 {
		values := make([][]float64, len(blocks))
		for k, q := range blocks {
			values[k] = sol.Value(q)
		}
		return values
	}
}

// imageBridge solves the equations for as many entries as it can, and makes free
// variables of the others. It is linear in p, so its map back is the adjoint.
func imageBridge(b *bridges.Builder, f moi.Function, set moi.Set) (bridges.Back, error) {
	s := set.(WeightedCone)
	echelon, err := s.linear.Eliminate(b.Context())
	if err != nil {
		return bridges.Back{}, err
	}
	rows := allRows(f, s.linear)
	entries := gramEntries(b, echelon, rows, s.linear.Size())
	blocks := make([]moi.Function, len(s.linear.Blocks))
	cones := make([]bridges.Ref, len(blocks))
	for k, block := range s.linear.Blocks {
		blocks[k], entries = entries[:block.Size()], entries[block.Size():]
		cones[k] = b.AddConstraint(blocks[k], matrixCone(s.cone, block.Side()))
	}
	conditions := make(moi.VectorAffineFunction, len(echelon.Conditions))
	for k, c := range echelon.Conditions {
		conditions[k] = combineRows(c, rows)
	}
	unreached := b.AddConstraint(conditions, moi.Zeros{Dim: len(conditions)})
	dual := func(sol *bridges.Solution) []float64 {
		var matrices []float64
		for _, cone := range cones {
			matrices = append(matrices, sol.Dual(cone)...)
		}
		s.linear.Columns(func(column int, count float64, _ gram.Column) { matrices[column] *= count })
		return echelon.Adjoint(len(rows), matrices, sol.Dual(unreached))[:s.dim]
	}
	return bridges.Back{Dual: dual, Witnesses: valuesOf(blocks)}, nil
}

// gramEntries writes every Gram entry in terms of the rows and new free variables.
func gramEntries(b *bridges.Builder, echelon *gram.Echelon, rows []affine.Expr, size int) moi.VectorAffineFunction {
	entries := make(moi.VectorAffineFunction, size)
	determined := make([]bool, size)
	for _, p := range echelon.Pivots {
		determined[p.Column] = true
	}
	free := b.AddVariables(size - len(echelon.Pivots))
	for column := range entries {
		if !determined[column] {
			addVariable(&entries[column], 1, free[0])
			free = free[1:]
		}
	}
	for _, p := range echelon.Pivots {
		entries[p.Column] = affine.Sub(combineRows(p.Rows, rows), combineRows(p.Free, entries))
	}
	return entries
}

func combineRows(coefs []gram.Entry, rows []affine.Expr) (sum affine.Expr) {
	for _, e := range coefs {
		affine.AddScaled(&sum, e.Coef, rows[e.Row])
	}
	return sum
}
