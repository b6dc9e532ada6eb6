package argue

import (
	"slices"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/internal/logic"
	"github.com/gosos-lab/gosos/poly"
)

// The rows that split a goal, or suppose that it fails.

// splitAbsolute takes the cases |q| = q and |q| = -q, for one absolute value. Those that the goal subtracts come
// first: for the others, |q| ≥ ±q is often enough.
func (s *search) splitAbsolute(g goal, next func(goal) *proof) *proof {
	var first, later []int
	for i, v := range s.lifting.Vars {
		if slices.ContainsFunc(g.p.Terms(), func(t poly.Term) bool { return t.Coef.Sign() < 0 && t.Monomial.Exponent(v.Indeterminates()[0]) > 0 }) {
			first = append(first, i)
		} else {
			later = append(later, i)
		}
	}
	for _, i := range append(first, later...) {
		v := s.lifting.Vars[i]
		d, x := s.lifting.Definition(i), v.Indeterminates()[0]
		// Earlier cases may have rewritten the argument: it is what stands beside v in two facts.
		at := slices.IndexFunc(g.facts, func(f fact) bool {
			return f.op == poly.GE && degreeIn(f.p, x) == 1 && coefficient(f.p, x, 1).Equal(poly.Int(1)) &&
				slices.ContainsFunc(g.facts, func(e fact) bool { return e.op == poly.EQ && e.p.Equal(f.p.Mul(v.Add(v).Sub(f.p))) })
		})
		if d.Kind != poly.AbsoluteValue || at < 0 {
			continue
		}
		below, above := g.facts[at].p, v.Add(v).Sub(g.facts[at].p) // v - q and v + q
		solve := func(h poly.Poly) *proof {
			return s.rewrite(g.given(fact{p: h, op: poly.EQ}), solving(h, x), func(g goal) *proof { return next(g.pruned()) })
		}
		first := solve(below)
		if first == nil {
			return nil
		}
		return suppose(g.negation(), join(
			suppose(fact{p: below, op: poly.EQ}, first),
			identity(above, []term{product(below)}, nil, multiple{poly.Int(1), below.Mul(above)}),
			solve(above)))
	}
	return nil
}

// squareRoot removes from the goal a nonnegative variable x of which an equality gives the square.
func (s *search) squareRoot(g goal, next func(goal) *proof) *proof {
	for _, f := range slices.Backward(g.facts) {
		for _, x := range poly.Vars(f.p) {
			if f.op != poly.EQ || degreeIn(f.p, x) != 2 || degreeIn(g.p, x) == 0 || !coefficient(f.p, x, 2).IsConst() || !coefficient(f.p, x, 1).IsZero() {
				continue
			}
			// An absolute value, whose sign is a redundant fact, is better split into cases.
			if !slices.ContainsFunc(g.facts, func(e fact) bool { return e.inequality() && !e.redundant && e.p.Equal(x.Poly()) }) ||
				slices.ContainsFunc(g.facts, func(e fact) bool { return e.op == poly.EQ && !e.p.Equal(f.p) && degreeIn(e.p, x) > 0 }) {
				continue
			}
			rest, lambda, _ := pseudoDivide(g.p, f.p, x)
			a, b := coefficient(rest, x, 0), coefficient(rest, x, 1)
			if products := float64(rest.Len()) * float64(rest.Len()); products > s.pass.work/10 {
				return nil
			}
			difference, mu, _ := pseudoDivide(a.Pow(2).Sub(b.Mul(x.Poly()).Pow(2)), f.p, x)
			// What the facts say of x is kept for its square.
			square := coefficient(f.p, x, 0).Div(coefficient(f.p, x, 2)).Neg()
			lemma := identity(square, nil, []term{{one, x.Poly(), nil}}, multiple{poly.Int(-1).Div(coefficient(f.p, x, 2)), f.p})
			without := func(g goal) *proof {
				g.facts = slices.DeleteFunc(slices.Clone(g.facts), func(e fact) bool { return degreeIn(e.p, x) > 0 })
				return next(g)
			}
			reduced := g.show(rest, g.strict)
			if termwise(square, g.facts) == nil {
				reduced = reduced.given(fact{p: square, op: poly.GE})
			}
			found := join(lemma, s.compareSquares(reduced, a, b, x.Poly(), difference, []multiple{{mu, f.p}}, without))
			if lambda.IsZero() {
				return found
			}
			return join(found, identity(g.p, nil, []term{product(rest)}, multiple{lambda, f.p}))
		}
	}
	return nil
}

// compareSquares proves the goal p = a + b·x, where x ≥ 0, from the sign of a² - (b·x)². That is
// difference plus the multiples.
func (s *search) compareSquares(g goal, a, b, x, difference poly.Poly, multiples []multiple, next func(goal) *proof) *proof {
	if b.IsZero() {
		return next(g)
	}
	failure := g.negation()
	contradiction := func(squares poly.Poly, larger term, sign int) *proof {
		multiples := slices.Clone(multiples)
		for i, m := range multiples {
			multiples[i].lambda = m.lambda.Mul(poly.Int(sign))
		}
		return identity(poly.Poly{}, nil, []term{product(squares), number(2).mul(larger).mul(product(failure.p)), product(failure.p, failure.p)}, multiples...)
	}
	// If a ≥ 0 is the larger in size, 0 = (a² - b²x²) + 2a·(-p) + p² refutes p < 0.
	firstIsLarger := func(g goal) *proof {
		if s.refuted(g.show(difference, false)) {
			return nil
		}
		if shown := next(g.show(a, false)); shown != nil {
			return join(shown, next(g.show(difference, g.strict)), suppose(failure, contradiction(difference, product(a), 1)))
		}
		return nil
	}
	// If b ≥ 0, the goal can fail only where a is negative. There b·x must be the larger.
	secondIsLarger := func(g goal) *proof {
		negative := fact{p: a.Neg(), op: failure.op}
		return suppose(failure, join(
			identity(negative.p, nil, []term{product(failure.p), product(b, x)}),
			next(g.given(negative).show(difference.Neg(), g.strict)),
			contradiction(difference.Neg(), product(b, x), -1)))
	}
	if s.refuted(g.show(b, false)) {
		if found := firstIsLarger(g); found != nil || !s.refuted(g.show(b.Neg(), false)) {
			return found
		}
		negative := fact{p: b.Neg(), op: poly.GT}
		if first := firstIsLarger(g.given(negative)); first != nil {
			return suppose(failure, join(suppose(negative, first), secondIsLarger(g.given(fact{p: b, op: poly.GE}))))
		}
		return nil
	}
	if shown := next(g.show(b, false)); shown != nil {
		return join(shown, secondIsLarger(g))
	}
	return firstIsLarger(g)
}

// order uses a symmetry of the goal and its facts: it sorts the largest set of variables of which
// any two may be swapped, or else takes the last of all the variables to be the least.
func (s *search) order(g goal, next func(goal) *proof) *proof {
	g.facts = slices.DeleteFunc(slices.Clone(g.facts), func(f fact) bool { return f.redundant && f.op != poly.GT })
	var vars []poly.Poly
	for _, x := range poly.AsPolys(poly.Vars(g.p)) {
		if !slices.ContainsFunc(s.lifting.Vars, x.Equal) {
			vars = append(vars, x)
		}
	}
	roots := map[poly.Var]poly.Poly{} // that have taken the place of their variables
	for i, root := range s.lifting.Vars {
		if x, ok := s.radicand(i); ok && degreeIn(g.p, root.Indeterminates()[0]) > 0 && !slices.ContainsFunc(slices.Concat(vars, s.lifting.Vars), x.Equal) {
			roots[x.Indeterminates()[0]], vars = root, append(vars, x)
		}
	}
	var best logic.Group
	for i, x := range vars {
		class := []poly.Poly{x}
		for _, y := range vars[i+1:] {
			if len(class) < logic.MaxSymmetric && s.invariant(g, logic.Group{Vars: []poly.Poly{x, y}}) != nil {
				class = append(class, y)
			}
		}
		if len(class) > max(len(best.Vars), 1) {
			best.Vars = class
		}
	}
	if cycle := (logic.Group{Vars: vars, Cyclic: true}); len(best.Vars) < len(vars) && len(vars) > 2 && len(vars) <= logic.MaxSymmetric && s.invariant(g, cycle) != nil {
		best = cycle
	}
	if best.Vars == nil {
		return nil
	}
	ordered := s.invariant(g, best)
	if ordered == nil {
		return nil
	}
	steps := newProof(certificate.Symmetry(best))
	for _, c := range best.Ordering() {
		gap := c.Poly()
		if r, t := roots[c.Left.Indeterminates()[0]], roots[c.Right.Indeterminates()[0]]; !r.IsZero() && !t.IsZero() {
			excess := t.Sub(r)
			steps = join(steps, suppose(fact{p: excess, op: poly.GT}, identity(poly.Poly{}, nil,
				[]term{product(gap), product(excess, excess), number(2).mul(product(excess, r))},
				multiple{poly.Int(1), r.Pow(2).Sub(c.Left)}, multiple{poly.Int(-1), t.Pow(2).Sub(c.Right)})))
			gap = excess.Neg()
		}
		*ordered = ordered.given(fact{p: gap, op: poly.GE})
	}
	return suppose(g.negation(), join(steps, next(*ordered)))
}

// invariant gives the goal with the facts that a symmetry keeps. It is nil if that changes the goal,
// or loses a fact that is not redundant.
func (s *search) invariant(g goal, symmetry logic.Group) *goal {
	for {
		kept := g.facts
		for _, images := range symmetry.Generators() {
			permute := func(p poly.Poly) poly.Poly { return s.lifting.Up(s.lifting.Down(p).Subs(symmetry.Vars, images)) }
			fixed := func(p poly.Poly) bool { return s.lifting.Down(p).IsNumber() }
			if !permute(g.p).Equal(s.lifting.Up(s.lifting.Down(g.p))) {
				return nil
			}
			lost := false
			kept = slices.DeleteFunc(slices.Clone(kept), func(f fact) bool {
				image := permute(f.p)
				known := fixed(f.p) || slices.ContainsFunc(g.facts, func(e fact) bool {
					r, ok := ratio(image, e.p)
					return ok && e.op == f.op && (r.Sign() > 0 || !f.inequality())
				})
				lost = lost || !known && !f.redundant
				return !known
			})
			if lost {
				return nil
			}
		}
		if len(kept) == len(g.facts) {
			return &g
		}
		g.facts = kept
	}
}
