package basis

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gosos-lab/gosos/poly"
)

func support(text string) []poly.Monomial { return WeightOf(poly.MustParse(text)).Support }

func weights(texts ...string) (ws []Weight) {
	for _, text := range texts {
		ws = append(ws, WeightOf(poly.MustParse(text)))
	}
	return ws
}

func choose(t *testing.T, p Problem) *Plan {
	t.Helper()
	plan, err := Choose(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func sides(plan *Plan, weight int) (list []int) {
	for _, b := range plan.Blocks {
		if b.Weight == weight {
			list = append(list, len(b.Monomials))
		}
	}
	slices.Sort(list)
	slices.Reverse(list)
	return list
}

func TestBlockSides(t *testing.T) {
	tssos := support("1 + x^4 + y^4 + z^4 + x*y*z + y")
	chain := support("1 + x1^4 + x2^4 + x3^4 + x4^4 + x5^4 + x6^4 + x1*x2*x3 + x3*x4*x5 + x3*x4*x6 + x3*x5*x6 + x4*x5*x6")
	y := poly.Vars(poly.MustParse("u + v"))
	for name, test := range map[string]struct {
		problem Problem
		want    []int
	}{
		"zero":          {Problem{}, nil},
		"constant":      {Problem{Support: support("3")}, []int{1}},
		"odd":           {Problem{Support: support("x^3")}, nil},
		"Newton":        {Problem{Support: support("4*x^4*y^6 + x^2 - x*y^2 + y^2")}, []int{3, 2}},
		"Motzkin":       {Problem{Support: support("x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1")}, []int{1, 1, 1, 1}},
		"homogeneous":   {Problem{Support: support("2*x^4 + 2*x^3*y - x^2*y^2 + 5*y^4")}, []int{3}},
		"inconsistent":  {Problem{Support: support("x^4*y^2 + x^2*y^4 + 1")}, []int{1, 1, 1}},
		"signs":         {Problem{Support: support("1 + x^4 + x*y + y^4 + z^2")}, []int{4, 2, 1}},
		"full":          {Problem{Support: support("x^4"), Full: true}, []int{2, 1}},
		"term":          {Problem{Support: tssos, Term: true}, []int{6, 2, 2}},
		"term closed":   {Problem{Support: tssos}, []int{6, 4}},
		"combined":      {Problem{Support: chain, Correlative: true, Term: true}, []int{10, 5, 4, 2, 2, 2}},
		"matrix":        {Problem{Support: support("(x^2 - 2*x + 2)*u^2 + 2*x*u*v + x^2*v^2"), Linear: y}, []int{3}},
		"matrix domain": {Problem{Support: support("(x + 1)*u^2 + u*v + v^2"), Linear: y, Inequalities: weights("1 - x^2")}, []int{4}},
		"quotient": {Problem{Support: support("x*y + x"), Order: 2, Leading: support("x^2 + y^2"),
			Equalities: [][]poly.Monomial{support("x^2 - 1"), support("y^2 - 1")}}, []int{4}},
		"half line": {Problem{Support: support("x + 1"), Inequalities: weights("x")}, []int{1}},
		"interval":  {Problem{Support: support("x + 1"), Inequalities: weights("1 - x^2")}, []int{2}},
		"odd domain breaks the symmetry": {
			Problem{Support: support("x^2 + 1"), Inequalities: weights("x")}, []int{2}},
	} {
		if got := sides(choose(t, test.problem), Main); !slices.Equal(got, test.want) {
			t.Errorf("%s: sides %v, want %v", name, got, test.want)
		}
	}
	plan := choose(t, Problem{Support: chain, Correlative: true})
	if got := fmt.Sprint(plan.Cliques, plan.Stages[:2]); got != "[[x1 x2 x3] [x3 x4 x5 x6]] [{full basis 28 1 28} {correlative sparsity 25 2 15}]" {
		t.Errorf("cliques and stages: %s", got)
	}
}

func TestOddEqualityGetsOddMultiplier(t *testing.T) {
	plan := choose(t, Problem{Support: support("x^4 - 2*x^2 + 1"), Equalities: [][]poly.Monomial{support("x^3 - x")}})
	if got := fmt.Sprint(plan.Multipliers, sides(plan, Main)); got != "[[x]] [2 1]" {
		t.Errorf("multipliers and sides: %s", got)
	}
}

// Every square of a sum of squares must lie in the chosen basis.
func TestNoSquareIsLost(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	vars := poly.Vars(poly.MustParse("w + x + y + z"))
	for range 200 {
		var p poly.Poly
		var used []poly.Monomial
		for range 1 + rng.IntN(3) {
			var q poly.Poly
			for range 1 + rng.IntN(4) {
				var m poly.Monomial
				for _, v := range vars {
					m = m.Mul(v.Pow(rng.IntN(6) - 2))
				}
				q = q.Add(m.Poly().Mul(poly.Int(2*rng.IntN(2) - 1)))
			}
			p, used = p.Add(q.Mul(q)), append(used, WeightOf(q).Support...)
		}
		chosen := set{}
		for _, b := range choose(t, Problem{Support: WeightOf(p).Support}).Blocks {
			for _, m := range b.Monomials {
				chosen.add(m)
			}
		}
		for _, m := range used {
			if !chosen.has(m) {
				t.Fatalf("%v is missing from the basis of %v", m, p)
			}
		}
	}
}

func TestThinPolytopeInAHugeBox(t *testing.T) {
	xs, _ := poly.Indeterminates("x", 8)
	plan := choose(t, Problem{Support: WeightOf(poly.Product(xs...).Pow(40).Add(poly.Int(1))).Support})
	if got := plan.Stages[1]; got.Monomials != 21 {
		t.Errorf("%+v, want the 21 powers of the product", got)
	}
}

func rosenbrock(n int) Problem {
	xs, _ := poly.Indeterminates("x", n)
	one := poly.Int(1)
	f := one
	for i := 1; i < n; i++ {
		f = f.Add(xs[i].Sub(xs[i-1].Pow(2)).Pow(2)).Add(one.Sub(xs[i]).Pow(2))
	}
	p := Problem{Support: WeightOf(f).Support}
	for run := range slices.Chunk(xs, 20) {
		p.Inequalities = append(p.Inequalities, WeightOf(one.Sub(poly.Dot(run, run))))
	}
	return p
}

func TestThousandVariables(t *testing.T) {
	p := rosenbrock(1000)
	var large *TooLargeError
	if _, err := Choose(t.Context(), p); !errors.As(err, &large) || large.Side != 501501 {
		t.Errorf("dense: %v, want a side of 501501", err)
	}
	p.Correlative, p.Term = true, true
	if plan := choose(t, p); len(plan.Cliques) != 99 || sides(plan, Main)[0] != 21 {
		t.Errorf("combined: %d cliques, stages %v", len(plan.Cliques), plan.Stages)
	}
	p.Inequalities, p.Term = nil, false
	if plan := choose(t, p); len(plan.Cliques) != 999 || sides(plan, Main)[0] > 6 {
		t.Errorf("correlative: %d cliques, stages %v", len(plan.Cliques), plan.Stages)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Choose(ctx, p); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func TestCliquesCoverEveryEdge(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		g := newGraph(15)
		var edges [][]int
		for range rng.IntN(40) {
			u, v := rng.IntN(15), rng.IntN(15)
			g.join(u, v)
			edges = append(edges, slices.Compact([]int{min(u, v), max(u, v)}))
		}
		var cliques [][]int
		for _, component := range g.components() {
			cliques = append(cliques, g.eliminate(component)...)
		}
		for _, e := range edges {
			if !slices.ContainsFunc(cliques, func(c []int) bool { return subset(e, c) }) {
				t.Fatalf("edge %v is in none of %v", e, cliques)
			}
		}
		for i, a := range cliques {
			for j, b := range cliques {
				if i != j && subset(a, b) {
					t.Fatalf("%v is not maximal in %v", a, cliques)
				}
			}
		}
	}
}

func TestSignChanges(t *testing.T) {
	if got := fmt.Sprint(SignChanges(Problem{Support: support("x^4 + x*y + z^2 + w")})); got != "[[x y] [z]]" {
		t.Errorf("generators %s", got)
	}
}

func BenchmarkCombined(b *testing.B) {
	p := rosenbrock(1000)
	p.Correlative, p.Term = true, true
	for b.Loop() {
		if _, err := Choose(b.Context(), p); err != nil {
			b.Fatal(err)
		}
	}
}
