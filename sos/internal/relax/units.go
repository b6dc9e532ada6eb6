package relax

import (
	"math"

	"github.com/gosos-lab/gosos/poly"
	"github.com/gosos-lab/gosos/sos/internal/problem"
	"github.com/gosos-lab/gosos/sos/internal/scale"
)

// A balance is one condition as far as sizes go: its largest constant, and the largest
// coefficient of each decision variable.
type balance struct {
	constant float64
	vars     []poly.Var
	coefs    map[poly.Var]float64
}

// chooseUnits sizes each decision variable of a for-all condition so that it weighs as much
// as the constants beside it. Conditions without constants pass sizes on from one variable
// to another.
func (b *builder) chooseUnits(grams []poly.UnknownGram) {
	fixed := map[poly.Var]bool{} // their sets give them a meaning as they are
	var claims [][]poly.Poly
	var comparisons []balance
	for _, c := range b.Problem.Conditions {
		m, isMembership := c.(*problem.Membership)
		comparison, isComparison := c.(*problem.Comparison)
		switch p := b.parts[c]; {
		case isMembership:
			for _, v := range poly.Vars(m.Exprs...) {
				fixed[v] = true
			}
		case isComparison && excludesOrigin(comparison):
			comparisons = append(comparisons, b.balance([]poly.Poly{comparison.Poly()}))
		case p.certificate != nil:
			claims = append(claims, p.certificate.coefs)
		case p.sage != nil:
			claims = append(claims, p.sage.given)
		}
	}
	var pending []balance
	for _, coefs := range claims {
		b.chooseOffsets(coefs, fixed)
		pending = append(pending, b.balance(coefs))
	}
	if pending != nil {
		pending = append(pending, comparisons...)
	}
	logs := map[poly.Var]float64{}
	for len(pending) > 0 {
		waiting := spreadSizes(pending, logs)
		if len(waiting) == len(pending) {
			waiting[0].constant = 1 // nothing sizes these variables, so any size will do
		}
		pending = waiting
	}
	for _, g := range grams { // one unit for a whole matrix keeps its cone
		mean := 0.0
		for _, v := range g.Entries() {
			mean += logs[v] / float64(len(g.Entries()))
		}
		for _, v := range g.Entries() {
			logs[v], fixed[v] = mean, false
		}
	}
	for v, log := range logs {
		if at, declared := b.vars[v]; declared && !fixed[v] && math.Abs(log) > 2 {
			at.unit = scale.Exactly(scale.PowerOfTwo(math.Exp2(log)))
			b.vars[v] = at
		}
	}
}

// chooseOffsets lets a variable that occurs in one coefficient alone absorb that one's
// constant, if it dwarfs the others. In p + 10⁹ >= t, the rest of p would be lost beside it.
func (b *builder) chooseOffsets(coefs []poly.Poly, fixed map[poly.Var]bool) {
	const dominant = 1024
	uses, rest := map[poly.Var]int{}, 0.0
	for _, c := range coefs {
		for _, v := range c.Decisions() {
			uses[v]++
		}
		if c.IsConst() {
			rest = max(rest, math.Abs(c.Coef(poly.Monomial{}).Float()))
		}
	}
	for _, c := range coefs {
		given := c.Coef(poly.Monomial{})
		if c.Len() != 2 || rest == 0 || math.Abs(given.Float()) <= dominant*rest {
			continue
		}
		v := c.Decisions()[0]
		if _, inGram := v.Gram(); uses[v] == 1 && !inGram && !fixed[v] && b.vars[v].offset.IsZero() {
			b.vars[v] = variable{b.vars[v].index, one, given.Div(c.Coef(v.Pow(1))).Neg()}
		}
	}
}

func (b *builder) balance(coefs []poly.Poly) balance {
	found := balance{coefs: map[poly.Var]float64{}}
	for _, c := range coefs {
		constant := c.Coef(poly.Monomial{})
		for _, t := range c.Terms() {
			if t.Monomial.Degree() == 0 {
				continue
			}
			v := t.Monomial.Factors()[0].Var
			if _, seen := found.coefs[v]; !seen {
				found.vars = append(found.vars, v)
			}
			found.coefs[v], constant = max(found.coefs[v], math.Abs(t.Coef.Float())), constant.Add(t.Coef.Mul(b.vars[v].offset))
		}
		found.constant = max(found.constant, math.Abs(constant.Float()))
	}
	return found
}

// spreadSizes gives log₂ of a size to each new variable of the balances whose own size is
// known, and returns the others.
func spreadSizes(balances []balance, logs map[poly.Var]float64) (waiting []balance) {
	votes := map[poly.Var][]float64{}
	for _, b := range balances {
		size := b.constant
		for _, v := range b.vars {
			if log, known := logs[v]; known && b.constant == 0 {
				size = max(size, b.coefs[v]*math.Exp2(log))
			}
		}
		if size == 0 {
			waiting = append(waiting, b)
			continue
		}
		for _, v := range b.vars {
			if _, known := logs[v]; !known {
				votes[v] = append(votes[v], math.Log2(size/b.coefs[v]))
			}
		}
	}
	for v, sizes := range votes {
		for _, size := range sizes {
			logs[v] += size / float64(len(sizes))
		}
	}
	return waiting
}

// excludesOrigin reports whether c is linear and forces a variable away from zero. A bound
// that does not may be as loose as the user likes, and tells no size.
func excludesOrigin(c *problem.Comparison) bool {
	g := c.Poly()
	sign := g.Coef(poly.Monomial{}).Sign()
	return g.DecisionDegree() == 1 && (sign < 0 || sign > 0 && c.Op == poly.EQ)
}
