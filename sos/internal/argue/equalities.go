package argue

import (
	"slices"

	"github.com/gosos-lab/gosos/poly"
)

// The rows that use up an equality.

// A rewriting uses h = 0 to change each polynomial p into another: baseᵏ·p = rest + lambda·h.
type rewriting struct {
	h, base poly.Poly
	apply   func(p poly.Poly) (rest, lambda poly.Poly, k int, ok bool)
}

// rewrite proves a goal from its rewriting, without h. The base is known not to be zero.
func (s *search) rewrite(g goal, r rewriting, next func(goal) *proof) *proof {
	// The powers of the base are those of a positive polynomial: plus or minus itself, or its square.
	unit, step, lemma := r.base, 1, newProof()
	if !r.base.IsConst() {
		without := goal{facts: slices.DeleteFunc(slices.Clone(g.facts), func(f fact) bool { return f.p.Equal(r.h) })}
		sign, shown := s.sign(without, r.base, false)
		if unit, lemma = r.base.Mul(poly.Int(sign)), shown; shown == nil {
			unit, step, lemma = r.base.Pow(2), 2, identity(r.base.Pow(2), nil, []term{{one, r.base, nil}})
		}
	}
	change := func(p poly.Poly) (rest, lambda poly.Poly, power term, ok bool) {
		rest, lambda, k, ok := r.apply(p)
		adjust := poly.Int(1)
		if k%2 == 1 && step == 2 {
			adjust, k = r.base, k+1
		} else if k%2 == 1 && !unit.Equal(r.base) {
			adjust = poly.Int(-1)
		}
		return rest.Mul(adjust), lambda.Mul(adjust), product(slices.Repeat([]poly.Poly{unit}, k/step)...), ok
	}
	rest, lambda, power, ok := change(g.p)
	if !ok {
		return nil
	}
	changed, derivations := goal{p: rest, strict: g.strict}, map[int]*proof{}
	for _, f := range g.facts {
		p, lambda, power, ok := change(f.p)
		switch {
		case f.p.Equal(r.h) && f.op == poly.EQ:
			continue
		case ok && p.Equal(f.p):
		case f.op == poly.NE && ok && len(power.times) == 0 && f.p.Degree() <= 2: // p = 0 would make f.p zero
			derivations[-1-len(changed.facts)] = suppose(fact{p: p, op: poly.EQ}, identity(f.p, nil, nil, multiple{poly.Int(1), p}, multiple{lambda, r.h}))
		case f.op == poly.NE || !ok && f.redundant:
			continue
		case !ok:
			return nil
		case f.op == poly.EQ:
			derivations[len(changed.facts)] = identity(p, nil, nil, multiple{power.value(), f.p}, multiple{lambda.Neg(), r.h})
		default:
			derivations[len(changed.facts)] = identity(p, nil, []term{power.mul(product(f.p))}, multiple{lambda.Neg(), r.h})
		}
		changed.facts = append(changed.facts, fact{p, f.op, f.redundant})
	}
	derived := changed.facts
	if !r.base.IsConst() && step == 1 {
		changed = changed.given(fact{unit, poly.GT, true})
	}
	inner := next(changed)
	if inner == nil {
		return nil
	}
	for i, f := range derived {
		if d := derivations[i]; d != nil && (f.p.IsConst() || f.op == poly.GT || mayUse(inner.steps, f.p)) {
			lemma = join(lemma, d)
		} else if d := derivations[-1-i]; d != nil {
			lemma = join(lemma, d)
		}
	}
	if rest.Equal(g.p) {
		return join(lemma, inner)
	}
	return join(lemma, inner, identity(g.p, []term{power}, []term{{one, poly.Int(1), []poly.Poly{rest}}}, multiple{lambda, r.h}))
}

// solving gives the rewriting that removes x, in which h is linear.
func solving(h poly.Poly, x poly.Var) rewriting {
	return rewriting{h, coefficient(h, x, 1), func(p poly.Poly) (rest, lambda poly.Poly, k int, ok bool) {
		rest, lambda, k = pseudoDivide(p, h, x)
		return rest, lambda, k, true
	}}
}

// clearDenominator removes the outermost reciprocal, if there is one. Nothing else is tried before.
func (s *search) clearDenominator(g goal, from int) (_ *proof, applies bool) {
	for i, u := range slices.Backward(s.lifting.Vars) {
		d := s.lifting.Definition(i)
		h := u.Mul(d.Argument).Sub(poly.Int(1))
		if d.Kind == poly.Reciprocal && slices.ContainsFunc(g.facts, func(f fact) bool { return f.op == poly.EQ && f.p.Equal(h) }) {
			return s.rewrite(g, solving(h, u.Indeterminates()[0]), func(g goal) *proof { return s.cancel(g, from) }), true
		}
	}
	return nil, false
}

// radicand gives the variable x if the new indeterminate i stands for sqrt(x).
func (s *search) radicand(i int) (x poly.Poly, ok bool) {
	d := s.lifting.Definition(i)
	return d.Argument, d.Kind == poly.SquareRoot && d.Argument.Degree() == 1 && d.Argument.Len() == 1 && d.Argument.Terms()[0].Coef.Cmp(poly.IntCoef(1)) == 0
}

// takeRoot writes a variable x as the square of sqrt(x), if the claim has that.
func (s *search) takeRoot(g goal, from int) (_ *proof, applies bool) {
	for i, root := range s.lifting.Vars {
		x, ok := s.radicand(i)
		h := root.Pow(2).Sub(x)
		if !ok || !slices.ContainsFunc(g.facts, func(f fact) bool { return f.op == poly.EQ && f.p.Equal(h) }) {
			continue
		}
		positive, lemma := nonzero(x, g.facts), newProof()
		g.facts = slices.DeleteFunc(slices.Clone(g.facts), func(f fact) bool { return f.op != poly.EQ && (f.p.Equal(x) || f.p.Equal(root)) })
		if positive {
			lemma = suppose(fact{p: root, op: poly.EQ}, identity(x, nil, nil, multiple{root, root}, multiple{poly.Int(-1), h}))
		}
		g = g.given(fact{p: root, op: comparison(positive)})
		return join(lemma, s.rewrite(g, solving(h, x.Indeterminates()[0]), func(g goal) *proof { return s.prove(g, from) })), true
	}
	return nil, false
}

// cancel divides the goal by a positive factor, as often as it can. Denominators that share a factor leave one.
func (s *search) cancel(g goal, from int) *proof {
	for _, f := range g.facts {
		if f.op != poly.GT || f.p.IsConst() || g.p.IsZero() {
			continue
		}
		if quotient, divides := divide(g.p, f.p); divides {
			return join(s.cancel(g.show(quotient, g.strict), from), identity(g.p, nil, []term{product(f.p, quotient)}))
		}
	}
	return s.prove(g, from)
}

// eliminate solves an equality for a variable, whose coefficient is a number or is shown not to be zero.
func (s *search) eliminate(g goal, next func(goal) *proof) *proof {
	for _, constant := range []bool{true, false} {
		for _, f := range slices.Backward(g.facts) {
			for _, x := range slices.Backward(poly.Vars(f.p)) {
				if f.op != poly.EQ || degreeIn(f.p, x) != 1 || coefficient(f.p, x, 1).IsConst() != constant {
					continue
				}
				if f.p.Len() > 2 && !g.expandable(g.p.Degree()+degreeIn(g.p, x)*(f.p.Degree()-1)) {
					continue
				}
				r := solving(f.p, x)
				if constant {
					return s.rewrite(g, r, next)
				}
				if shown := s.notZero(g, r, x); shown != nil {
					return join(shown, s.rewrite(g.given(fact{r.base, poly.NE, true}), r, next))
				}
			}
		}
	}
	return nil
}

// notZero shows that the b of an equality b·x + a = 0 is not zero: plainly, or because a is a number.
func (s *search) notZero(g goal, r rewriting, x poly.Var) *proof {
	for _, b := range []poly.Poly{r.base, r.base.Neg()} {
		if shown := s.evident(g.show(b, true), nil); shown != nil {
			return shown
		}
	}
	if a := coefficient(r.h, x, 0); a.IsConst() && !a.IsZero() {
		return suppose(fact{p: r.base, op: poly.EQ}, identity(poly.Int(-1), nil, nil, multiple{x.Poly().Div(a), r.base}, multiple{poly.Int(-1).Div(a), r.h}))
	}
	return nil
}

// substitute proves a goal after solving its last n facts, which are linear equations.
func (s *search) substitute(g goal, n int) *proof {
	if n == 0 {
		return s.prove(g, 0)
	}
	for _, f := range slices.Backward(g.facts) {
		if f.op == poly.EQ && f.p.Degree() == 1 {
			vars := poly.Vars(f.p)
			return s.rewrite(g, solving(f.p, vars[len(vars)-1]), func(g goal) *proof { return s.substitute(g, n-1) })
		}
	}
	return s.prove(g, 0)
}

// homogenise uses an equality high = low between two forms, such as a + b + c = 3. It multiplies the
// terms of lower degree by powers of high/low, and then needs the equality no more.
func (s *search) homogenise(g goal, next func(goal) *proof) *proof {
	for _, f := range g.facts {
		forms := gather(f.p, poly.Monomial.Degree)
		degrees := sortedKeys(forms)
		if f.op != poly.EQ || len(forms) != 2 || s.lifting.Down(f.p).IsNumber() || degrees[0] > 0 && poly.Defined(s.lifting.Down(f.p)) != nil {
			continue // the definition of a root is no use here
		}
		if !g.expandable(g.p.Degree()) {
			return nil
		}
		gap := degrees[1] - degrees[0]
		sign, shown := s.sign(g, forms[degrees[0]], true)
		if shown == nil {
			continue
		}
		// With low > 0, h = unit·(high - low).
		low, high, unit := forms[degrees[0]].Mul(poly.Int(sign)), forms[degrees[1]].Mul(poly.Int(-sign)), poly.Int(-sign)
		if low.IsConst() {
			low, high, unit = poly.Int(1), high.Div(low), unit.Mul(low)
		}
		r := rewriting{f.p, low, func(p poly.Poly) (rest, lambda poly.Poly, k int, ok bool) {
			parts, top := gather(p, poly.Monomial.Degree), p.Degree()
			for d := range parts {
				if k = max(k, (top-d)/gap); (top-d)%gap != 0 {
					return rest, lambda, 0, false
				}
			}
			for d, part := range parts {
				j := (top - d) / gap
				rest = rest.Add(poly.Product(part, high.Pow(j), low.Pow(k-j)))
				for i := range j { // highʲ - lowʲ = (high - low)·Σ highⁱ·lowʲ⁻¹⁻ⁱ
					lambda = lambda.Sub(poly.Product(part, high.Pow(i), low.Pow(k-1-i)))
				}
			}
			return rest, lambda.Div(unit), k, true
		}}
		shown = join(shown, identity(high, nil, []term{product(low)}, multiple{poly.Int(1).Div(unit), f.p}))
		with := g.given(fact{high, poly.GT, termwise(high, g.facts) != nil}, fact{low, poly.GT, true})
		if _, _, _, ok := r.apply(g.p); !ok && gap == 2 { // squaring the terms of odd degree makes them even
			parts := gather(g.p, func(m poly.Monomial) int { return m.Degree() % 2 })
			return s.compareSquares(g, parts[0], parts[1], poly.Int(1), parts[0].Pow(2).Sub(parts[1].Pow(2)), nil, next)
		}
		if found := s.rewrite(with, r, next); found != nil {
			return join(shown, found)
		}
	}
	return nil
}
