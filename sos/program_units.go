package sos

import (
	"maps"
	"math"
	"slices"

	"github.com/gosos-lab/gosos/moi"
	"github.com/gosos-lab/gosos/poly"
)

// units holds the expected size of some decision variables. The others have size 1.
type units map[poly.Var]float64

func (u units) of(v poly.Var) float64 {
	if size, known := u[v]; known {
		return size
	}
	return 1
}

// A balance is one constraint as far as sizes go: its largest constant, and the
// largest coefficient of each decision variable.
type balance struct {
	constant float64
	vars     []poly.Var
	coefs    map[poly.Var]float64
}

func (b *balance) note(v poly.Var, coef float64) {
	if _, seen := b.coefs[v]; !seen {
		b.vars = append(b.vars, v)
	}
	b.coefs[v] = max(b.coefs[v], math.Abs(coef))
}

// chooseUnits sizes each decision variable of a for-all constraint so that it
// weighs as much as the constants beside it. Constraints without constants pass
// sizes on from one variable to another.
func (p *program) chooseUnits(layouts []*layout) units {
	if len(layouts) == 0 {
		return nil
	}
	var pending []balance
	for _, l := range layouts {
		pending = append(pending, l.balance())
	}
	for _, c := range p.conditions {
		if c, plain := c.(*comparison); plain && c.excludesOrigin() {
			pending = append(pending, c.balance())
		}
	}
	all, logs := slices.Clone(pending), map[poly.Var]float64{}
	for len(pending) > 0 {
		waiting := spreadSizes(pending, logs)
		if len(waiting) == len(pending) {
			waiting[0].constant = 1 // nothing sizes these variables, so any size will do
		}
		pending = waiting
	}
	if p.cautious {
		shrinkToFit(all, logs)
	}
	u := units{}
	for v, log := range logs {
		if math.Abs(log) > 2 {
			u[v] = math.Exp2(math.Round(log))
		}
	}
	p.keepStructure(u)
	return u
}

// spreadSizes gives log₂ of a size to each new variable of the balances whose own
// size is known, and returns the others.
func spreadSizes(balances []balance, logs map[poly.Var]float64) (waiting []balance) {
	votes := map[poly.Var][]float64{}
	for _, b := range balances {
		size := b.constant
		if size == 0 {
			for _, v := range b.vars {
				if log, known := logs[v]; known {
					size = max(size, b.coefs[v]*math.Exp2(log))
				}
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

// shrinkToFit lowers the sizes until no variable outweighs the constants of any
// balance, or the lightest variable of one that has none. A polynomial that is sized
// on a tiny disc would otherwise be all leading terms everywhere else.
func shrinkToFit(balances []balance, logs map[poly.Var]float64) {
	first := maps.Clone(logs)
	for _, b := range balances {
		level := math.Log2(b.constant)
		if b.constant == 0 {
			level = math.Inf(1)
			for _, v := range b.vars {
				level = min(level, math.Log2(b.coefs[v])+first[v])
			}
		}
		for _, v := range b.vars {
			logs[v] = min(logs[v], level-math.Log2(b.coefs[v]))
		}
	}
}

// keepStructure takes back the units that would change what a constraint is.
func (p *program) keepStructure(u units) {
	for _, g := range p.grams {
		entries := g.Entries()
		diagonal := func(i int) float64 { return u.of(entries[moi.TriangleIndex(i, i)]) }
		for j := range g.Basis() {
			for i := range j {
				u[entries[moi.TriangleIndex(i, j)]] = math.Sqrt(diagonal(i)) * math.Sqrt(diagonal(j))
			}
		}
	}
	for _, c := range p.conditions {
		if m, isMembership := c.(*membership); isMembership {
			for _, v := range poly.Vars(m.exprs...) {
				delete(u, v)
				if g, inGram := v.Gram(); inGram {
					for _, w := range g.Entries() {
						delete(u, w)
					}
				}
			}
		}
	}
}

// excludesOrigin reports whether c is linear and forces a variable away from zero.
// A bound that does not may be as loose as the user likes, and tells no size.
func (c *comparison) excludesOrigin() bool {
	g := c.Poly()
	sign := g.Coef(poly.Monomial{}).Sign()
	return g.DecisionDegree() == 1 && (sign < 0 || sign > 0 && c.Op == poly.EQ)
}

func (c *comparison) balance() balance {
	b := balance{coefs: map[poly.Var]float64{}}
	for _, t := range c.Poly().Terms() {
		if factors := t.Monomial.Factors(); len(factors) > 0 {
			b.note(factors[0].Var, t.Coef.Float())
		} else {
			b.constant = math.Abs(t.Coef.Float())
		}
	}
	return b
}

func (l *layout) balance() balance {
	b := balance{coefs: map[poly.Var]float64{}}
	for _, c := range l.coefs {
		b.constant = max(b.constant, math.Abs(c.constant))
		for _, t := range c.terms {
			b.note(t.unknown, t.coef)
		}
	}
	return b
}
