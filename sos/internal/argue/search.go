package argue

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/gosos-lab/gosos/certificate"
	"github.com/gosos-lab/gosos/internal/logic"
	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/exact"
	"github.com/gosos-lab/gosos/sos/internal/lift"
)

// A search is the work on one statement.
type search struct {
	ctx       context.Context // of this pass
	statement certificate.Statement
	stated    bool   // a hierarchy makes the attempts for the statement itself
	facts     []fact // its domain and definitions, lifted
	prover    exact.Prover
	lifting   lift.Lifting
	samples   func() []map[poly.Var]float64

	table    []row
	pass     pass // what is left of it
	proved   map[string]*proof
	failed   map[string]bool // in this pass
	attempts map[string]*exact.Outcome
	row      string
	tried    []string
}

func newSearch(prover exact.Prover, st certificate.Statement) *search {
	s := &search{
		statement: st, table: table(), prover: prover, lifting: lift.New(sides(st)...),
		proved: map[string]*proof{}, attempts: map[string]*exact.Outcome{},
	}
	s.samples = sync.OnceValue(func() []map[poly.Var]float64 { return sample(s.ctx, st, s.lifting) })
	var facts []fact
	for _, c := range lift.Map(st.Domain, s.lifting.Up) {
		c = logic.Normal(c)
		facts = append(facts, fact{p: c.Left, op: c.Op})
	}
	for i, v := range s.lifting.Vars {
		d := s.lifting.Definition(i)
		for _, c := range d.Relation(v).Conditions() {
			facts = append(facts, fact{p: c.Poly(), op: c.Op})
		}
		switch d.Kind {
		case poly.Reciprocal:
			facts = append(facts, fact{d.Argument, poly.NE, true})
		case poly.SquareRoot:
			facts = append(facts, fact{d.Argument, poly.GE, termwise(d.Argument, facts) != nil})
		case poly.AbsoluteValue:
			facts[len(facts)-1].redundant = true
			facts = append(facts, fact{p: v.Sub(d.Argument), op: poly.GE}, fact{p: v.Add(d.Argument), op: poly.GE})
		}
	}
	s.facts = facts
	return s
}

func (s *search) begin(ctx context.Context, p pass) {
	s.ctx, s.pass, s.failed = ctx, p, map[string]bool{}
}

func (s *search) liftedClaim() poly.Condition {
	return logic.Normal(lift.Map([]poly.Condition{s.statement.Claim}, s.lifting.Up)[0])
}

// run makes the passes until one gives a certificate.
func (s *search) run(ctx context.Context, passes ...pass) (*certificate.Certificate, error) {
	claim := s.liftedClaim()
	for _, p := range passes {
		s.begin(ctx, p)
		found := s.claim(goal{p: claim.Left, facts: s.facts, stated: s.stated}, claim.Op)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if found != nil {
			return finish(ctx, &certificate.Argument{Statement: s.statement, Steps: mapSteps(found.steps, s.lifting.Down)})
		}
	}
	return nil, nil
}

// claim proves any comparison of g.p with 0.
func (s *search) claim(g goal, op poly.Op) *proof {
	switch p := g.p; op {
	case poly.EQ:
		byOneSquare := func() *proof {
			g.p = p.Pow(2).Neg()
			return join(s.prove(g, 0), zeroFromSquare(p))
		}
		if g.stated { // that is the form of version 1
			if found := byOneSquare(); found != nil {
				return found
			}
		}
		if above := s.prove(g.show(p, false), 0); above != nil {
			if below := s.prove(g.show(p.Neg(), false), 0); below != nil {
				return join(above, below)
			}
		}
		return byOneSquare()
	case poly.NE:
		if _, found := s.sign(g, p, true); found != nil {
			return found
		}
		zero := fact{p: p, op: poly.EQ}
		return suppose(zero, s.prove(g.given(zero).show(poly.Int(-1), false), 0))
	}
	g.strict = op == poly.GT
	return s.prove(g, 0)
}

// prove tries the rows, without the reformulations before the given one.
func (s *search) prove(g goal, from int) (found *proof) {
	key := g.String()
	if found = s.proved[key]; found != nil || s.failed[fmt.Sprint(from, key)] || s.ctx.Err() != nil {
		return found
	}
	s.failed[fmt.Sprint(from, key)] = true // so a goal never waits for itself
	if !s.affords(g) || s.refuted(g) {
		return nil
	}
	defer func(outer string) { s.proved[key], s.row = found, outer }(s.row)
	if cleared, applies := s.clearDenominator(g, from); applies {
		return cleared
	}
	if substituted, applies := s.takeRoot(g, from); applies {
		return substituted
	}
	g.chosen = sync.OnceValue(func() *coordinates { return chooseCoordinates(g) })
	for i, r := range s.table {
		if r.reformulates && i < from || s.pass.work <= 0 {
			continue
		}
		s.row = r.name
		next := func(g goal) *proof {
			s.note(r.name)
			return s.prove(g, i)
		}
		if found = r.prove(s, g, next); found != nil {
			return found
		}
	}
	return nil
}

// affords charges the pass for the algebra on a goal, and reports whether it could.
func (s *search) affords(g goal) bool {
	const perGoal, perTerm = 2000, 100
	terms := g.p.Len()
	for _, f := range g.facts {
		terms += f.p.Len()
	}
	cost := float64(perGoal + perTerm*terms)
	s.pass.work -= min(cost, max(s.pass.work, 0)/2+perGoal) // one goal that is too long leaves some for the others
	return g.p.Err() == nil && cost <= s.pass.work
}

func (s *search) note(tried string) {
	if tried != "" && !slices.Contains(s.tried, tried) {
		s.tried = append(s.tried, tried)
	}
}

// sign shows that sign·p is nonnegative, or positive. It gives 0 and nil if it cannot.
func (s *search) sign(g goal, p poly.Poly, strict bool) (sign int, _ *proof) {
	for _, prove := range []func(goal) *proof{func(g goal) *proof { return s.evident(g, nil) }, func(g goal) *proof { return s.prove(g, 0) }} {
		for _, sign := range []int{1, -1} {
			if found := prove(s.relevant(g.show(p.Mul(poly.Int(sign)), strict))); found != nil {
				return sign, found
			}
		}
	}
	return 0, nil
}

// relevant leaves out the definitions of the symbols that nothing else mentions.
func (s *search) relevant(g goal) goal {
	for i, v := range slices.Backward(s.lifting.Vars) {
		x := v.Indeterminates()[0]
		d := s.lifting.Definition(i)
		own := []poly.Poly{v, v.Sub(d.Argument), v.Add(d.Argument), d.Relation(v).Conditions()[0].Poly()}
		rest := slices.DeleteFunc(slices.Clone(g.facts), func(f fact) bool { return slices.ContainsFunc(own, f.p.Equal) })
		if degreeIn(g.p, x) == 0 && !slices.ContainsFunc(rest, func(f fact) bool { return !f.redundant && degreeIn(f.p, x) > 0 }) {
			g.facts = rest
		}
	}
	return g
}
