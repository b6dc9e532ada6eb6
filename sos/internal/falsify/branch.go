package falsify

import (
	"context"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/gosos-lab/gosos/poly"
)

// alongBranches tries the branches at infinity of ∂P/∂y = 0 and of each constraint g = 0,
// in the plane of each two of the first few variables. A cut-off expansion of g = 0 may
// fall on either side of it, and one of g = 1 stays inside.
func (f *curveSearch) alongBranches(ctx context.Context, c Claim) *Curve {
	const mostVars = 4
	vars := f.vars[:min(len(f.vars), mostVars)]
	f.work = 0
	for i, y := range vars {
		curves := slices.Concat([]poly.Poly{c.P.Diff(y.Poly())}, c.Equalities, c.Inequalities)
		for _, g := range c.Inequalities {
			curves = append(curves, g.Sub(poly.Int(1)))
		}
		for _, x := range slices.Concat(vars[:i], vars[i+1:]) {
			for _, g := range curves {
				start := Curve{f.vars, map[poly.Var]laurent{x: {1: poly.IntCoef(1)}}}
				if found := f.expandBranch(ctx, g, y, start, math.Inf(1), 0); found != nil {
					return found
				}
			}
		}
	}
	return nil
}

// expandBranch adds to y the next term, of a power below last, of a solution of g = 0 along c.
// That is the method of Newton and Puiseux, with Duval's change of parameter, which keeps the
// coefficients rational.
func (f *curveSearch) expandBranch(ctx context.Context, g poly.Poly, y poly.Var, c Curve, last float64, depth int) *Curve {
	const mostTerms = 10
	// The coefficients of g in the powers of a change to y, by their leading terms.
	var powers []int
	var leads []poly.Coef
	for j, d := 1, g; !d.IsZero() && depth < mostTerms && f.work < budget && ctx.Err() == nil; j++ {
		power, lead := f.along(d.Terms(), c).lead()
		powers, leads, d = append(powers, power), append(leads, lead), d.Diff(y.Poly()).Div(poly.Int(j))
	}
	for _, e := range newtonEdges(powers, leads) {
		if float64(e.p) >= last*float64(e.q) {
			continue
		}
		for _, root := range rationalRoots(e.coefs) {
			// With bq - ap = 1, putting rootᵃ·t^q for t lets y gain rootᵇ·tᵖ.
			a, b := new(big.Int), new(big.Int)
			new(big.Int).GCD(b, a, big.NewInt(int64(e.q)), big.NewInt(int64(-e.p)))
			next := c.reparametrised(raise(root, int(a.Int64())), e.q)
			next.x[y].add(e.p, raise(root, int(b.Int64())))
			if !next.finite() {
				continue
			}
			for _, sign := range []int64{1, -1} {
				if tried := next.reparametrised(poly.IntCoef(sign), 1); f.escapes(tried) {
					return &tried
				}
			}
			if found := f.expandBranch(ctx, g, y, next, float64(e.p), depth+1); found != nil {
				return found
			}
		}
	}
	return nil
}

// reparametrised gives c with factor·t^q in place of t.
func (c Curve) reparametrised(factor poly.Coef, q int) Curve {
	next := Curve{c.vars, map[poly.Var]laurent{}}
	for _, v := range c.vars {
		next.x[v] = laurent{}
		for power, coef := range c.x[v] {
			next.x[v][q*power] = coef.Mul(raise(factor, power))
		}
	}
	return next
}

// finite is false if a power in a coefficient has passed the limits of package poly.
func (c Curve) finite() bool {
	for _, x := range c.x {
		for _, coef := range x {
			if !coef.Finite() {
				return false
			}
		}
	}
	return true
}

func raise(c poly.Coef, n int) poly.Coef {
	if n < 0 {
		c, n = poly.IntCoef(1).Div(c), -n
	}
	return poly.Const(c).Pow(n).Coef(poly.Monomial{})
}

// An edge of a Newton polygon says that Σ leads[j]·t^powers[j]·zʲ loses its leading terms when
// z^q/tᵖ is a root of the polynomial with these coefficients.
type edge struct {
	p, q  int
	coefs []poly.Coef
}

func newtonEdges(powers []int, leads []poly.Coef) (edges []edge) {
	for i := slices.IndexFunc(leads, func(c poly.Coef) bool { return !c.IsZero() }); i >= 0; {
		end := -1
		for j := i + 1; j < len(leads); j++ {
			if !leads[j].IsZero() && (end < 0 || (powers[j]-powers[i])*(end-i) >= (powers[end]-powers[i])*(j-i)) {
				end = j
			}
		}
		if end < 0 {
			break
		}
		slope := big.NewRat(int64(powers[i]-powers[end]), int64(end-i))
		e := edge{p: int(slope.Num().Int64()), q: int(slope.Denom().Int64())}
		for j := i; j <= end; j += e.q {
			e.coefs = append(e.coefs, leads[j])
			if powers[j] != powers[i]-e.p*(j-i)/e.q {
				e.coefs[len(e.coefs)-1] = poly.Coef{}
			}
		}
		edges, i = append(edges, e), end
	}
	return edges
}

// rationalRoots finds those of Σ coefs[k]·ξᵏ, whose first and last coefficients are not zero. A
// multiple root is known well only as a simple root of a derivative, so those are tried too.
func rationalRoots(coefs []poly.Coef) (roots []poly.Coef) {
	try := func(r poly.Coef) {
		var value poly.Coef
		for _, c := range slices.Backward(coefs) {
			value = value.Mul(r).Add(c)
		}
		if value.IsZero() && !slices.ContainsFunc(roots, func(s poly.Coef) bool { return s.Cmp(r) == 0 }) {
			roots = append(roots, r)
		}
	}
	d := slices.Clone(coefs)
	for n := len(d) - 1; n > 1; n-- {
		companion := mat.NewDense(n, n, nil)
		for k := range n {
			if companion.Set(k, n-1, -d[k].Div(d[n]).Float()); k > 0 {
				companion.Set(k, k-1, 1)
			}
		}
		var eigen mat.Eigen
		if !math.IsInf(companion.Norm(1), 0) && eigen.Factorize(companion, mat.EigenNone) {
			for _, root := range eigen.Values(nil) {
				try(simplest(real(root), 1e-11))
			}
		}
		for k := range n {
			d[k] = d[k+1].Mul(poly.IntCoef(int64(k + 1)))
		}
	}
	try(d[0].Div(d[1]).Neg())
	return roots
}
