package sos

import (
	"fmt"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/bridges"
	"github.com/gosos-lab/gosos/internal/affine"
	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/sos/internal/hull"
)

// sageBridges lead from the SAGE sets to the relative entropy cone.
func sageBridges() []bridges.Bridge {
	nonnegative := bridges.AffineIn("Nonnegatives")
	return []bridges.Bridge{{
		Name:       "SignomialRepresentative",
		Formula:    "c is SAGE as a polynomial if c, with -|cᵢ| at each odd exponent, is SAGE as a signomial",
		Rewrites:   bridges.Rule(bridges.AffineIn("SAGEPolynomialSet"), bridges.AffineIn("SAGESignomialSet"), bridges.VariablesIn("Nonnegatives"), nonnegative),
		Constraint: signomialRepresentative,
	}, {
		Name:       "Signomials",
		Formula:    "c ≥ Σ cₖ, with each cₖ in the AGE cone of index k",
		Rewrites:   bridges.Rule(bridges.AffineIn("SAGESignomialSet"), bridges.AffineIn("AGECone"), bridges.VariablesIn("Reals"), nonnegative),
		Constraint: sumOfAGE,
	}, {
		Name:    "AGE",
		Formula: "cₖ + Σ νᵢ ≥ Σ νᵢ·log(νᵢ/cᵢ) and Σ νᵢ(αᵢ - αₖ) = 0",
		Rewrites: bridges.Rule(bridges.AffineIn("AGECone"),
			bridges.AffineIn("RelativeEntropyCone"), bridges.AffineIn("Zeros"), bridges.VariablesIn("Reals")),
		Constraint: ageToEntropy,
	}}
}

func affineRows(f moi.Function) (moi.VectorAffineFunction, error) {
	rows, ok := moi.Rows(f)
	if !ok {
		return nil, fmt.Errorf("%s is not affine", f.Kind())
	}
	return slices.Clone(rows), nil
}

// signomialRepresentative writes -|c| as -u with u ≥ ±c, unless c is a number.
func signomialRepresentative(b *bridges.Builder, f moi.Function, set moi.Set) (bridges.Back, error) {
	s := set.(SAGEPolynomialSet)
	rows, err := affineRows(f)
	if err != nil {
		return bridges.Back{}, err
	}
	signs, bounds := slices.Repeat([]float64{1}, len(rows)), map[int]bridges.Ref{}
	for i, c := range rows {
		switch {
		case s.isSquare(i):
		case len(c.Terms) == 0:
			rows[i].Constant, signs[i] = -math.Abs(c.Constant), -math.Copysign(1, c.Constant)
		default:
			u, _ := b.AddConstrainedVariables(moi.Nonnegatives{Dim: 1})
			size := affine.Var(u[0])
			bounds[i] = b.AddConstraint(moi.VectorAffineFunction{affine.Sum(c, size), affine.Sum(affine.Neg(c), size)}, moi.Nonnegatives{Dim: 2})
			rows[i] = affine.Neg(size)
		}
	}
	signomial := b.AddConstraint(rows, s.signomial())
	back := bridges.Same(signomial)
	back.Dual = func(solution *bridges.Solution) []float64 {
		y := slices.Clone(solution.Dual(signomial))
		for i := range y {
			if y[i] *= signs[i]; len(rows[i].Terms) > 0 && !s.isSquare(i) {
				y[i] = solution.Dual(bounds[i])[0] - solution.Dual(bounds[i])[1]
			}
		}
		return y
	}
	return back, nil
}

// maxEntropyTerms bounds the exponential cones of one SAGE constraint.
const maxEntropyTerms = 200_000

// An ageSummand is the variables of one AGE function: those at the indexes in
// cover, and last its own.
type ageSummand struct {
	cover []int
	coefs moi.VectorOfVariables
	ref   bridges.Ref
}

// sumOfAGE needs a summand only for each coefficient that may be negative, and in
// it only the coefficients that may be positive and lie on the least face around
// it (Murray, Chandrasekaran, Wierman). The others would be forced to zero, and
// leave the solver no interior.
func sumOfAGE(b *bridges.Builder, f moi.Function, set moi.Set) (bridges.Back, error) {
	exponents := set.(SAGESignomialSet).Exponents
	rest, err := affineRows(f)
	if err != nil {
		return bridges.Back{}, err
	}
	var positive, negative []int
	for i, c := range rest {
		bounds := b.Bounds(c)
		if bounds.Upper > 0 {
			positive = append(positive, i)
		}
		if bounds.Lower < 0 {
			negative = append(negative, i)
		}
	}
	if terms := len(positive) * len(negative); terms > maxEntropyTerms {
		return bridges.Back{}, fmt.Errorf("a SAGE certificate with %d terms needs about %d exponential cones, and the limit is %d; lower the level or the order",
			len(rest), terms, maxEntropyTerms)
	}
	summands := make([]ageSummand, len(rest))
	for _, k := range negative {
		if err := b.Context().Err(); err != nil {
			return bridges.Back{}, err
		}
		cover := hull.Cover(exponents, positive, k)
		if len(cover) == 0 {
			continue
		}
		indexes := append(slices.Clip(cover), k)
		coefs := b.AddVariables(len(indexes))
		for j, i := range indexes {
			rest[i].Terms = append(slices.Clip(rest[i].Terms), moi.AffineTerm{Coef: -1, Var: coefs[j]})
		}
		summands[k] = ageSummand{indexes, coefs, b.AddConstraint(coefs, AGECone{pick(exponents, indexes), len(cover)})}
	}
	back := bridges.Same(b.AddConstraint(rest, moi.Nonnegatives{Dim: len(rest)}))
	back.Witnesses = func(solution *bridges.Solution) [][]float64 {
		witnesses := make([][]float64, len(summands))
		for k, summand := range summands {
			if summand.cover == nil {
				continue
			}
			witnesses[k] = make([]float64, 2*len(summands))
			coefs, weights := solution.Value(summand.coefs), solution.Witnesses(summand.ref)[0]
			for j, i := range summand.cover {
				witnesses[k][i], witnesses[k][len(summands)+i] = coefs[j], weights[j]
			}
		}
		return witnesses
	}
	return back, nil
}

func pick[T any](items []T, indexes []int) []T {
	picked := make([]T, len(indexes))
	for j, i := range indexes {
		picked[j] = items[i]
	}
	return picked
}

// ageToEntropy puts (cₖ + Σν, c, ν) in the relative entropy cone (Chandrasekaran, Shah).
func ageToEntropy(b *bridges.Builder, f moi.Function, set moi.Set) (bridges.Back, error) {
	s := set.(AGECone)
	rows, err := affineRows(f)
	if err != nil {
		return bridges.Back{}, err
	}
	k, own := s.Index, s.Exponents[s.Index]
	weights := b.AddVariables(len(rows) - 1)
	entropy := slices.Concat(rows[k:k+1], rows[:k], rows[k+1:])
	balance := make(moi.VectorAffineFunction, len(own))
	for j, alpha := range slices.Concat(s.Exponents[:k], s.Exponents[k+1:]) {
		entropy[0] = affine.Sum(entropy[0], affine.Var(weights[j]))
		entropy = append(entropy, affine.Var(weights[j]))
		for d, a := range alpha {
			if a != own[d] {
				addVariable(&balance[d], a-own[d], weights[j])
			}
		}
	}
	if balance = slices.DeleteFunc(balance, func(row moi.ScalarAffineFunction) bool { return row.Terms == nil }); len(balance) > 0 {
		b.AddConstraint(balance, moi.Zeros{Dim: len(balance)})
	}
	cone := b.AddConstraint(entropy, moi.RelativeEntropyCone{Dim: len(entropy)})
	return bridges.Back{
		Dual: func(solution *bridges.Solution) []float64 {
			y := solution.Dual(cone)
			return slices.Concat(y[1:k+1], y[:1], y[k+1:len(rows)])
		},
		Witnesses: func(solution *bridges.Solution) [][]float64 {
			return [][]float64{slices.Insert(solution.Value(weights), k, 0)}
		},
	}, nil
}
