package certificate

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/internal/logic"
	"github.com/gosos-lab/gosos/poly"
)

// steps proves False.
func (q *coq) steps(known facts, steps []Step) {
	for _, step := range steps {
		switch s := step.(type) {
		case Identity:
			after, _ := s.apply(&q.checker, slices.Clip(known))
			f := after[len(after)-1]
			q.line("assert (F%d : %s).", f.id, q.fact(f))
			q.block(func() { q.identity(known, s.tidy(), f.op) })
			known = after
		case Case:
			known = q.exclude(known, s)
		case Symmetry:
			known = q.order(known, s)
		}
	}
	q.line("%s.", linear(q.contradiction(known)))
}

func hypotheses(known facts) (names []string) {
	for _, f := range known {
		names = append(names, fmt.Sprintf("F%d", f.id))
	}
	return names
}

// linear gives the tactic that needs only these facts.
func linear(support facts) string {
	if len(support) == 0 {
		return "clear; lra"
	}
	return "clear - " + strings.Join(hypotheses(support), " ") + "; lra"
}

// recall gives a proof of what is known of p.
func (q *coq) recall(known facts, p poly.Poly, op poly.Op) string {
	signs, support := q.signs(known, p)
	if signs&^allowed[op] == 0 {
		return fmt.Sprintf("(ltac:(%s) : %s)", linear(support), q.compare(p, op))
	}
	// It is one term, and none of its symbols is zero.
	t := p.Terms()[0]
	product := fmt.Sprintf("(ltac:(clear; lra) : %s <> 0)", q.polynomial(poly.Const(t.Coef)))
	for _, f := range t.Monomial.Factors() {
		product = fmt.Sprintf("(Rmult_integral_contrapositive_currified _ _ %s (pow_nonzero _ %d %s))", product, f.Exp, q.recall(known, f.Var.Poly(), poly.NE))
	}
	return fmt.Sprintf("(ltac:(pose proof %s as Z; clear - Z %s; lra) : %s)", product, strings.Join(hypotheses(support), " "), q.compare(p, op))
}

func (q *coq) exclude(known facts, s Case) facts {
	inside, after := q.learn(slices.Clip(known), s.If...), s.otherwise(&q.checker, slices.Clip(known))
	supposed, f := inside[len(known):], after[len(known)]
	if len(supposed) == 1 {
		q.line("assert (F%d : %s).", f.id, q.fact(f))
		q.block(func() {
			q.line("enough (N : ~ (%s)) by (clear - N; lra). intro F%d.", q.fact(supposed[0]), supposed[0].id)
			q.steps(inside, s.Steps)
		})
		return after
	}
	var alternatives []string
	for _, p := range f.notAllZero {
		alternatives = append(alternatives, q.compare(p, poly.NE))
	}
	q.line("assert (F%d : %s).", f.id, strings.Join(alternatives, ` \/ `))
	q.block(func() {
		for _, e := range supposed {
			q.line("destruct (Req_dec (%s) 0) as [F%d|N]; [|clear - N; tauto].", q.polynomial(e.p), e.id)
		}
		q.line("exfalso.")
		q.steps(inside, s.Steps)
	})
	return after
}

// inIntegers gives a multiple of an identity in which every number is whole.
func inIntegers(c *Certificate) *Certificate {
	p, scale := primitive(c.Polynomial)
	out := &Certificate{Polynomial: p}
	var contents []*big.Rat
	for _, g := range c.Inequalities {
		g, content := primitive(g)
		out.Inequalities, contents = append(out.Inequalities, g), append(contents, content)
	}
	common := big.NewInt(1)
	include := func(r *big.Rat) {
		common.Mul(common, new(big.Int).Quo(r.Denom(), new(big.Int).GCD(nil, nil, common, r.Denom())))
	}
	convert := func(terms []Term, scale *big.Rat) (converted []Term) {
		for _, t := range terms {
			square, weight := primitive(t.Square)
			weight.Mul(weight, weight).Mul(weight, t.Weight).Mul(weight, scale)
			for _, k := range t.Times {
				weight.Mul(weight, contents[k])
			}
			if include(weight); weight.Sign() > 0 {
				converted = append(converted, Term{weight, square, t.Times})
			}
		}
		return converted
	}
	out.Denominator, out.Terms = convert(c.Denominator, scale), convert(c.Terms, big.NewRat(1, 1))
	for k, h := range c.Equalities {
		h, content := primitive(h)
		lambda := c.Multipliers[k].Scale(poly.RatCoef(content))
		_, content = primitive(lambda)
		include(content)
		out.Equalities, out.Multipliers = append(out.Equalities, h), append(out.Multipliers, lambda)
	}
	scale = new(big.Rat).SetInt(common)
	for _, t := range slices.Concat(out.Denominator, out.Terms) {
		t.Weight.Mul(t.Weight, scale)
	}
	for k, lambda := range out.Multipliers {
		out.Multipliers[k] = lambda.Scale(poly.RatCoef(scale))
	}
	return out
}

// identity proves the comparison of its polynomial with 0.
func (q *coq) identity(known facts, c *Certificate, op poly.Op) {
	c = inIntegers(c)
	q.line("enough (N : %s) by (clear - N; lra).", q.compare(c.Polynomial, op))
	for k, g := range c.Inequalities {
		q.line("pose proof %s as G%d.", q.recall(known, g, poly.GE), k)
	}
	zero := "(eq_refl 0)"
	for k, h := range c.Equalities {
		zero = fmt.Sprintf("(sum_zero _ _ %s (multiple_zero (%s) _ %s))", zero, q.polynomial(c.Multipliers[k]), q.recall(known, h, poly.EQ))
	}
	if op == poly.GT {
		q.positiveSum(known, "S", c.Terms, c.Inequalities)
		q.line("refine (divide_pos _ _ _ _ %s S %s _).", q.nonnegativeSum(c.Denominator), zero)
	} else if q.positive(known, c.Denominator, c.Inequalities) == nil {
		q.byContinuity(c)
		return
	} else if q.positiveSum(known, "D", c.Denominator, c.Inequalities); op == poly.EQ {
		q.line("refine (divide_zero _ _ _ D %s _).", zero)
	} else {
		q.line("refine (divide_nonneg _ _ _ _ D %s %s _).", q.nonnegativeSum(c.Terms), zero)
	}
	q.line("%s.", q.multiplyOut())
}

// multiplyOut gives the tactic for an identity. Of the two, lra is several times the faster.
func (q *coq) multiplyOut() string {
	if len(q.roots) > 0 {
		return fmt.Sprintf("cbv [squares]; ring [%s]", strings.Join(q.roots, " "))
	}
	return "clear; cbv [squares]; lra"
}

// nonnegativeSum gives a proof that the sum is ≥ 0, with the terms gathered by their inequalities.
func (q *coq) nonnegativeSum(terms []Term) string {
	terms = slices.Clone(terms)
	slices.SortStableFunc(terms, func(a, b Term) int { return slices.Compare(a.Times, b.Times) })
	proof := "(Rle_refl 0)"
	for len(terms) > 0 {
		times, list := terms[0].Times, []string{}
		for ; len(terms) > 0 && slices.Equal(terms[0].Times, times); terms = terms[1:] {
			list = append(list, fmt.Sprintf("(%s%%positive, %s)", terms[0].Weight.RatString(), q.polynomial(terms[0].Square)))
		}
		group := "(squares_nonneg [" + strings.Join(list, ";\n        ") + "])"
		for _, k := range times {
			group = fmt.Sprintf("(Rmult_le_pos _ _ %s G%d)", group, k)
		}
		proof = fmt.Sprintf("(Rplus_le_le_0_compat _ _ %s\n      %s)", proof, group)
	}
	return proof
}

// positiveSum adds the hypothesis of this name, that the sum is > 0.
func (q *coq) positiveSum(known facts, name string, terms []Term, inequalities []poly.Poly) {
	given := func(known facts, i int) string {
		t := terms[i]
		proof := fmt.Sprintf("(square_pos %s _ %s)", t.Weight.RatString(), q.recall(known, t.Square, poly.NE))
		for _, k := range t.Times {
			proof = fmt.Sprintf("(Rmult_lt_0_compat _ _ %s %s)", proof, q.recall(known, inequalities[k], poly.GT))
		}
		return fmt.Sprintf("(Rplus_lt_le_0_compat _ _ %s %s)", proof, q.nonnegativeSum(slices.Delete(slices.Clone(terms), i, i+1)))
	}
	r := q.positive(known, terms, inequalities)
	if r.cases == nil {
		q.line("pose proof %s as %s.", given(known, r.terms[0]), name)
		return
	}
	q.line("assert (%s : 0 < %s).", name, q.polynomial(q.sum(terms, inequalities)))
	q.block(func() {
		for i, p := range r.cases.notAllZero {
			inside := q.learn(slices.Clip(known), poly.Condition{Left: p, Op: poly.NE})
			if id := inside[len(known)].id; i+1 < len(r.terms) {
				q.line("destruct F%d as [F%d|F%[1]d].", r.cases.id, id)
			} else {
				q.line("rename F%d into F%d.", r.cases.id, id)
			}
			q.line("{ refine (Rlt_le_trans _ _ _ %s (Req_le _ _ _)). %s. }", given(inside, r.terms[i]), q.multiplyOut())
		}
	})
}

// byContinuity proves p ≥ 0 from an identity whose denominator may vanish.
func (q *coq) byContinuity(c *Certificate) {
	q.continuity = true
	d, vars := q.sum(c.Denominator, nil), poly.Vars(c.polynomials()...)
	var onLine []string
	for i, value := range nonRoot(d, poly.AsPolys(vars)) {
		onLine = append(onLine, fmt.Sprintf("(%s + t * (%v - %[1]s))", q.names[vars[i]], value))
	}
	names, point := strings.Join(q.namesOf(vars), " "), strings.Join(onLine, " ")
	q.line("pose (d := fun %s => %s). pose (f := fun %[1]s => %[3]s).", q.binder(vars), q.polynomial(d), q.polynomial(c.Polynomial))
	q.line("assert (K : %s d %s <> 0 -> 0 <= f %[2]s).", q.forall(vars), names)
	q.block(func() {
		q.line("subst d f. clear. cbv beta. intros %s N.", names)
		q.line("assert (D : 0 < %s) by (pose proof %s as D; cbv [squares] in D; lra).", q.polynomial(d), q.nonnegativeSum(c.Denominator))
		q.line("refine (divide_nonneg _ _ _ _ D %s (eq_refl 0) _). clear; cbv [squares]; lra.", q.nonnegativeSum(c.Terms))
	})
	q.line("change (0 <= f %s). replace (f %[1]s) with (let t := 0 in f %s) by (cbv zeta; f_equal; lra).", names, point)
	q.line("apply (by_continuity (fun t => d %s) (fun t => f %[1]s)).", point)
	q.line("{ unfold d; is_polynomial. } { unfold f; is_polynomial. } { clear K; unfold d; clear; lra. } { intro t; apply K. }")
}

// order names the kept facts P, shows that each generator preserves it, and goes on with the variables in order.
func (q *coq) order(known facts, s Symmetry) facts {
	kept := s.invariant(&q.checker, known)
	moved := slices.DeleteFunc(slices.Clone(q.symbols), poly.Var.IsNumber)
	all, forall, roots := strings.Join(q.namesOf(moved), " "), q.forall(moved), strings.Join(q.roots, " ")
	keptNames := strings.Join(hypotheses(kept), " ")
	var premises string
	for _, f := range kept {
		premises += q.fact(f) + " -> "
	}
	q.line("pose (P := fun %s => %sFalse).", q.binder(moved), premises)
	q.line("enough (W : %s P %s) by exact (W %[2]s %s). clear - P %s.", forall, all, keptNames, roots)
	for i, images := range logic.Group(s).Generators() {
		image := slices.Clone(moved)
		for j, v := range moved {
			if w, err := q.permute(v.Poly(), s.Vars, images).Var(); err == nil && slices.Contains(moved, w) {
				image[j] = w
			}
		}
		q.line("assert (M%d : %s P %s -> P %s).", i, forall, strings.Join(q.namesOf(image), " "), all)
		q.block(func() {
			q.line("unfold P. intros %s W %s. refine (W%s).", all, keptNames, strings.Repeat(" _", len(kept)))
			for _, f := range kept {
				_, support := q.signs(kept, q.permute(f.p, s.Vars, images))
				q.line("- %s.", linear(support))
			}
		})
	}
	x := make([]string, len(s.Vars))
	for i, v := range s.Vars {
		x[i] = q.polynomial(v)
	}
	after := q.learn(kept, logic.Group(s).Ordering()...)
	premises = ""
	for _, f := range after[len(kept):] {
		premises += q.fact(f) + " -> "
	}
	q.line("enough (W : %s %sP %s).", forall, premises, all)
	q.block(func() {
		if s.Cyclic {
			q.line("intros %s. %s.", all, leastOf(x, 0, 1))
		} else {
			q.insertionSort(x, forall, all)
		}
	})
	q.line("clear - P %s. intros %s %s. unfold P. clear P. intros %s.", roots, all, strings.Join(hypotheses(after[len(kept):]), " "), keptNames)
	return after
}

// leastOf compares the least so far with the next, and in the end rotates it into the last place.
func leastOf(x []string, least, next int) string {
	if next == len(x) {
		return fmt.Sprintf("do %d apply M0; apply W; lra", (least+1)%len(x))
	}
	return fmt.Sprintf("destruct (Rle_dec %s %s); [%s | %s]", x[least], x[next], leastOf(x, least, next+1), leastOf(x, next, next+1))
}

// insertionSort proves P from W. Lemma Ak_j has the first k + 1 variables in order but for j, which
// may still be greater than those before it.
func (q *coq) insertionSort(x []string, forall, all string) {
	sorted := "W"
	for k := len(x) - 1; k > 0; k-- {
		previous := sorted
		for j := 1; j <= k; j++ {
			rest, premises := slices.Delete(slices.Clone(x[:k+1]), j, j+1), ""
			for i := 1; i < len(rest); i++ {
				premises += rest[i] + " <= " + rest[i-1] + " -> "
			}
			if j < k {
				premises += x[j+1] + " <= " + x[j] + " -> "
			}
			q.line("assert (A%d_%d : %s %sP %s).", k, j, forall, premises, all)
			q.line("{ intros. destruct (Rle_dec %s %s); [apply %s | apply M%d; apply %s]; lra. }", x[j], x[j-1], sorted, j-1, previous)
			previous = fmt.Sprintf("A%d_%d", k, j)
		}
		sorted = previous
	}
	q.line("exact %s.", sorted)
}
