package sos

import (
	"math"

	"github.com/gosos-lab/gosos/bridges"
	"github.com/gosos-lab/gosos/internal/affine"
	"github.com/gosos-lab/gosos/moi"
)

var (
	zerosNode        = bridges.AffineIn(moi.Zeros{}.Kind())
	freeNode         = bridges.VariablesIn(moi.Reals{}.Kind())
	nonnegativesKind = moi.Nonnegatives{}.Kind()
	rotatedKind      = moi.RotatedSecondOrderCone{}.Kind()
)

// matrixBridges takes each matrix cone to linear and second-order cones. A matrix
// of new variables becomes a sum of generators, which needs no equations.
func matrixBridges() []bridges.Bridge {
	const (
		twoByTwo       = "(a, c, √2·b) ∈ RotatedSecondOrderCone"
		scaledDominant = "Q is a sum of positive semidefinite 2×2 blocks"
	)
	nodes := func(nodes ...moi.Node) []moi.Node { return nodes }
	return []bridges.Bridge{
		{
			Name: "VariablePSD2x2", Formula: twoByTwo, Variables: twoByTwoVariables,
			Rewrites: bridges.Rule(bridges.VariablesIn(psd2x2Kind), bridges.VariablesIn(rotatedKind)),
		},
		{
			Name: "VariableDiagonallyDominant", Formula: "Q is a nonnegative combination of eᵢeᵢᵀ and (eᵢ ± eⱼ)(eᵢ ± eⱼ)ᵀ",
			Variables: dominantVariables,
			Rewrites:  bridges.Rule(bridges.VariablesIn(dominantKind), bridges.VariablesIn(nonnegativesKind)),
		},
		{
			Name: "VariableScaledDiagonallyDominant", Formula: scaledDominant, Variables: scaledDominantVariables,
			Rewrites: bridges.Rule(bridges.VariablesIn(scaledDominantKind), bridges.VariablesIn(psd2x2Kind), bridges.VariablesIn(nonnegativesKind)),
		},
		bridges.Linear("Empty", "nothing", emptyKind, nil, func(*bridges.Template, []affine.Expr, moi.Set) {}),
		bridges.Linear("PSD2x2", twoByTwo, psd2x2Kind, nodes(bridges.AffineIn(rotatedKind)), twoByTwoConstraint),
		bridges.Linear("DiagonallyDominant", "zᵢⱼ ≥ ±qᵢⱼ and qᵢᵢ ≥ Σ zᵢⱼ", dominantKind,
			nodes(freeNode, bridges.AffineIn(nonnegativesKind)), dominantConstraint),
		bridges.Linear("ScaledDiagonallyDominant", scaledDominant, scaledDominantKind,
			nodes(freeNode, bridges.AffineIn(psd2x2Kind), bridges.AffineIn(nonnegativesKind)), scaledDominantConstraint),
		bridges.Linear("DualDiagonallyDominant", "qᵢᵢ ≥ 0 and qᵢᵢ + qⱼⱼ ≥ ±2qᵢⱼ", dominantDual{cone: DSOS}.Kind(),
			nodes(bridges.AffineIn(nonnegativesKind)), dominantDualConstraint),
		bridges.Linear("DualScaledDiagonallyDominant", "each principal 2×2 block is positive semidefinite", dominantDual{cone: SDSOS}.Kind(),
			nodes(bridges.AffineIn(psd2x2Kind), bridges.AffineIn(nonnegativesKind)), dominantDualConstraint),
	}
}

func addVariable(f *affine.Expr, c float64, v moi.VariableIndex) {
	f.Terms = append(f.Terms, moi.AffineTerm{Coef: c, Var: v})
}

// offDiagonal calls visit for each i < j with the places of qᵢᵢ, qᵢⱼ and qⱼⱼ.
func offDiagonal(side int, visit func(ii, ij, jj int)) {
	for j := range side {
		for i := range j {
			visit(moi.TriangleIndex(i, i), moi.TriangleIndex(i, j), moi.TriangleIndex(j, j))
		}
	}
}

func twoByTwoConstraint(t *bridges.Template, q []affine.Expr, _ moi.Set) {
	t.Require(moi.RotatedSecondOrderCone{Dim: 3}, q[0], q[2], affine.Scale(math.Sqrt2, q[1]))
}

func twoByTwoVariables(b *bridges.Builder, _ moi.VectorOfVariables, _ moi.Set) (bridges.Substitution, error) {
	y, _ := b.AddConstrainedVariables(moi.RotatedSecondOrderCone{Dim: 3})
	q := make([]affine.Expr, 3)
	addVariable(&q[0], 1, y[0])
	addVariable(&q[1], 1/math.Sqrt2, y[2])
	addVariable(&q[2], 1, y[1])
	return bridges.Substitution{Old: q}, nil
}

// requireRest asks that what is left of each diagonal entry be nonnegative.
func requireRest(t *bridges.Template, side int, q, taken []affine.Expr) {
	rest := make([]affine.Expr, side)
	for i := range rest {
		ii := moi.TriangleIndex(i, i)
		rest[i] = affine.Sub(q[ii], taken[ii])
	}
	t.Require(moi.Nonnegatives{Dim: side}, rest...)
}

func dominantConstraint(t *bridges.Template, q []affine.Expr, s moi.Set) {
	side := s.(DiagonallyDominantConeTriangle).Side
	taken := make([]affine.Expr, len(q))
	var bounds []affine.Expr
	offDiagonal(side, func(ii, ij, jj int) {
		z := t.Variables(1)[0]
		bounds = append(bounds, affine.Sum(z, q[ij]), affine.Sub(z, q[ij]))
		affine.AddScaled(&taken[ii], 1, z)
		affine.AddScaled(&taken[jj], 1, z)
	})
	t.Require(moi.Nonnegatives{Dim: len(bounds)}, bounds...)
	requireRest(t, side, q, taken)
}

func scaledDominantConstraint(t *bridges.Template, q []affine.Expr, s moi.Set) {
	side := s.(ScaledDiagonallyDominantConeTriangle).Side
	taken := make([]affine.Expr, len(q))
	offDiagonal(side, func(ii, ij, jj int) {
		corners := t.Variables(2)
		t.Require(PositiveSemidefinite2x2ConeTriangle{}, corners[0], q[ij], corners[1])
		affine.AddScaled(&taken[ii], 1, corners[0])
		affine.AddScaled(&taken[jj], 1, corners[1])
	})
	requireRest(t, side, q, taken)
}

func dominantDualConstraint(t *bridges.Template, q []affine.Expr, set moi.Set) {
	s := set.(dominantDual)
	offDiagonal(s.side, func(ii, ij, jj int) {
		if s.cone == SDSOS {
			t.Require(PositiveSemidefinite2x2ConeTriangle{}, q[ii], q[ij], q[jj])
			return
		}
		trace := affine.Sum(q[ii], q[jj])
		t.Require(moi.Nonnegatives{Dim: 2}, affine.Sum(trace, affine.Scale(2, q[ij])), affine.Sum(trace, affine.Scale(-2, q[ij])))
	})
	requireRest(t, s.side, q, make([]affine.Expr, len(q)))
}

func dominantVariables(b *bridges.Builder, x moi.VectorOfVariables, s moi.Set) (bridges.Substitution, error) {
	side := s.(DiagonallyDominantConeTriangle).Side
	weights, _ := b.AddConstrainedVariables(moi.Nonnegatives{Dim: side * side})
	q := make([]affine.Expr, len(x))
	for i := range side {
		addVariable(&q[moi.TriangleIndex(i, i)], 1, weights[i])
	}
	weights = weights[side:]
	offDiagonal(side, func(ii, ij, jj int) {
		for k, sign := range []float64{1, -1} {
			addVariable(&q[ii], 1, weights[k])
			addVariable(&q[ij], sign, weights[k])
			addVariable(&q[jj], 1, weights[k])
		}
		weights = weights[2:]
	})
	return bridges.Substitution{Old: q}, nil
}

func scaledDominantVariables(b *bridges.Builder, x moi.VectorOfVariables, s moi.Set) (bridges.Substitution, error) {
	side := s.(ScaledDiagonallyDominantConeTriangle).Side
	q := make([]affine.Expr, len(x))
	if side == 1 {
		alone, _ := b.AddConstrainedVariables(moi.Nonnegatives{Dim: 1})
		addVariable(&q[0], 1, alone[0])
	}
	offDiagonal(side, func(ii, ij, jj int) {
		block, _ := b.AddConstrainedVariables(PositiveSemidefinite2x2ConeTriangle{})
		for k, place := range []int{ii, ij, jj} {
			addVariable(&q[place], 1, block[k])
		}
	})
	return bridges.Substitution{Old: q}, nil
}
