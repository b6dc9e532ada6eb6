package rational

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/gosos-lab/gosos/internal/conic"
)

// Float gives a float64 within one unit in the last place of r, which is 0 if it is nil.
func Float(r *big.Rat) float64 {
	if r == nil {
		return 0
	}
	if num := r.Num(); num.IsInt64() && r.IsInt() {
		return float64(num.Int64())
	} else if den := r.Denom(); num.BitLen() <= 53 && den.BitLen() < 1000 && isPowerOfTwo(den) {
		return math.Ldexp(float64(num.Int64()), 1-den.BitLen())
	}
	f, _ := r.Float64()
	return f
}

// Floats is [Float] for each entry.
func Floats(x []*big.Rat) []float64 {
	out := make([]float64, len(x))
	for i, v := range x {
		out[i] = Float(v)
	}
	return out
}

// FromFloats gives the binary value of each entry, or nil if one is not finite.
func FromFloats(x []float64) []*big.Rat {
	out, values := make([]*big.Rat, len(x)), make([]big.Rat, len(x))
	for i, v := range x {
		if out[i] = values[i].SetFloat64(v); out[i] == nil {
			return nil
		}
	}
	return out
}

func isPowerOfTwo(n *big.Int) bool { return int(n.TrailingZeroBits()) == n.BitLen()-1 }

// Value evaluates f exactly. It reduces the fraction once, and not after each term.
func Value(f conic.Affine, x []*big.Rat) *big.Rat {
	var num, den, n, d, common big.Int
	if den.SetInt64(1); f.Constant != nil {
		num.Set(f.Constant.Num())
		den.Set(f.Constant.Denom())
	}
	for _, t := range f.Terms {
		v := x[t.Var]
		if v.Sign() == 0 {
			continue
		}
		n.Mul(t.Coef.Num(), v.Num())
		if d.Set(v.Denom()); !t.Coef.IsInt() {
			d.Mul(v.Denom(), t.Coef.Denom())
		}
		if shift := d.BitLen() - den.BitLen(); !isPowerOfTwo(&d) || !isPowerOfTwo(&den) {
			common.GCD(nil, nil, &d, &den)
			d.Quo(&d, &common)
			n.Mul(&n, common.Quo(&den, &common))
			num.Mul(&num, &d)
			den.Mul(&den, &d)
		} else if shift > 0 {
			num.Lsh(&num, uint(shift))
			den.Lsh(&den, uint(shift))
		} else {
			n.Lsh(&n, uint(-shift))
		}
		num.Add(&num, &n)
	}
	return new(big.Rat).SetFrac(&num, &den)
}

// Values is [Value] for each function.
func Values(fs []conic.Affine, x []*big.Rat) []*big.Rat {
	out := make([]*big.Rat, len(fs))
	for i, f := range fs {
		out[i] = Value(f, x)
	}
	return out
}

// Merge adds up the terms that share a variable and drops zeros. It reorders its argument.
func Merge(terms []conic.Term) []conic.Term {
	slices.SortStableFunc(terms, func(a, b conic.Term) int { return a.Var - b.Var })
	merged := terms[:0]
	for _, t := range terms {
		if n := len(merged) - 1; n >= 0 && merged[n].Var == t.Var {
			merged[n].Coef = new(big.Rat).Add(merged[n].Coef, t.Coef)
		} else {
			merged = append(merged, t)
		}
	}
	return slices.DeleteFunc(merged, func(t conic.Term) bool { return t.Coef.Sign() == 0 })
}

// Complete moves x onto the equations f = 0 exactly, by changing one variable for each
// that is independent. It prefers the variables of greatest freedom, and leaves alone those
// that have none. It gives nil if that cannot be done, or would take too long. No equation
// may repeat a variable.
//
// A variable that occurs in one equation alone can settle it after all the others. In a
// Gram matrix most do, and only the equations that are left need elimination.
func Complete(ctx context.Context, equations []conic.Affine, x []*big.Rat, freedom []float64) []*big.Rat {
	x = slices.Clone(x)
	peeled, core := peel(equations, freedom)
	if !eliminate(ctx, core, x, freedom) {
		return nil
	}
	for _, p := range slices.Backward(peeled) {
		if miss := Value(p.equation, x); miss.Sign() != 0 {
			x[p.Var] = miss.Sub(x[p.Var], miss.Quo(miss, p.Coef))
		}
	}
	return x
}

// A singleton is an equation with a term whose variable is in no equation after it.
type singleton struct {
	equation conic.Affine
	conic.Term
}

func peel(equations []conic.Affine, freedom []float64) (peeled []singleton, core []conic.Affine) {
	// While a variable is in one equation, the exclusive or of its equations is that one.
	count, owner := make([]int, len(freedom)), make([]int, len(freedom))
	queue, done := make([]int, len(equations)), make([]bool, len(equations))
	for i, f := range equations {
		queue[i] = i
		for _, t := range f.Terms {
			count[t.Var]++
			owner[t.Var] ^= i
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		i := queue[0]
		best, most := conic.Term{}, 0.0
		for k := 0; k < len(equations[i].Terms) && !done[i]; k++ {
			if t := equations[i].Terms[k]; count[t.Var] == 1 {
				if reach := freedom[t.Var] * math.Abs(Float(t.Coef)); reach > most {
					best, most = t, reach
				}
			}
		}
		if most == 0 {
			continue
		}
		peeled, done[i] = append(peeled, singleton{equations[i], best}), true
		for _, t := range equations[i].Terms {
			owner[t.Var] ^= i
			if count[t.Var]--; count[t.Var] == 1 {
				queue = append(queue, owner[t.Var])
			}
		}
	}
	for i, f := range equations {
		if !done[i] {
			core = append(core, f)
		}
	}
	return peeled, core
}

// eliminate solves the equations in place, by Dixon's method.
func eliminate(ctx context.Context, equations []conic.Affine, x []*big.Rat, freedom []float64) bool {
	misses := Values(equations, x)
	if !slices.ContainsFunc(misses, func(r *big.Rat) bool { return r.Sign() != 0 }) {
		return true
	}
	columns := map[int][]Entry{}
	var vars []int
	for i, f := range equations {
		coefs := make([]*big.Rat, len(f.Terms))
		for k, t := range f.Terms {
			coefs[k] = t.Coef
		}
		content := Content(coefs)
		misses[i].Quo(misses[i], content)
		for _, t := range f.Terms {
			if freedom[t.Var] == 0 {
				continue
			}
			if columns[t.Var] == nil {
				vars = append(vars, t.Var)
			}
			columns[t.Var] = append(columns[t.Var], Entry{i, new(big.Rat).Quo(t.Coef, content).Num()})
		}
	}
	slices.SortStableFunc(vars, func(u, v int) int { return cmp.Compare(freedom[v], freedom[u]) })
	ordered := make([][]Entry, len(vars))
	for k, v := range vars {
		ordered[k] = columns[v]
	}
	system, err := NewSystem(ctx, len(equations), ordered)
	if err != nil {
		return false
	}
	content, right := Content(misses), make([]*big.Int, len(misses))
	for i, miss := range misses {
		right[i] = miss.Quo(miss, content).Num()
	}
	steps := system.Solve(ctx, right)
	for k, step := range steps {
		v := vars[system.Basis[k]]
		x[v] = step.Sub(x[v], step.Mul(step, content))
	}
	return steps != nil
}
