package certificate

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gosos-lab/gosos/internal/logic"
	"github.com/gosos-lab/gosos/poly"
)

func words(s poly.Style, text string) string {
	if s.Notation == poly.LaTeX {
		return `\text{` + text + "}"
	}
	return text
}

// Text writes the claim and its domain, and says so if it is not defined everywhere.
func (st Statement) Text(s poly.Style) string {
	text := poly.NewRelation(st.Claim).Text(s)
	partial := slices.ContainsFunc(poly.Defined(st.polys()...), func(v poly.Var) bool {
		d, _ := v.Definition()
		return !v.IsNumber() && d.Kind != poly.AbsoluteValue
	})
	switch {
	case len(st.Domain) > 0 && partial:
		return text + words(s, " wherever it is defined and ") + poly.NewRelation(st.Domain...).Text(s)
	case len(st.Domain) > 0:
		return text + words(s, " wherever ") + poly.NewRelation(st.Domain...).Text(s)
	case partial:
		return text + words(s, " wherever it is defined")
	}
	return text + words(s, " everywhere")
}

// A narrator writes the steps of an argument, each with what it does.
type narrator struct {
	checker
	poly.Style
	definitions []poly.Condition
	lines       []string
}

// text writes the steps. A multiple of a definition, such as sqrt(x)² - x, is zero and is not shown.
func (a *Argument) text(s poly.Style) string {
	n := &narrator{checker: checker{multiplier: multiplier{ctx: context.Background()}, takeAsGiven: true}, Style: s, definitions: a.definitions()}
	if err := a.check(n.ctx, true); err != nil {
		return words(s, "The argument is not valid.")
	}
	known, _ := n.start(a.Statement)
	if len(a.Steps) == 0 {
		return words(s, "It follows at once from what is given.")
	}
	if last, ok := a.Steps[len(a.Steps)-1].(Identity); ok && last.Polynomial.IsConst() && !a.Claim.Poly().IsConst() {
		n.lines = []string{words(s, "Suppose, on the contrary, that ") + poly.NewRelation(logic.Negation(a.Claim)).Text(s) + words(s, ".")}
	}
	n.steps(known, a.Steps, "")
	if s.Notation == poly.LaTeX {
		return `\begin{array}{l} ` + strings.Join(n.lines, ` \\[1ex] `) + ` \end{array}`
	}
	return strings.Join(n.lines, "\n")
}

// say adds a line, indented by the depth of its label.
func (n *narrator) say(label string, indent int, text string) {
	margin := strings.Repeat("   ", strings.Count(label, ".")-1+indent)
	if n.Notation == poly.LaTeX {
		margin = strings.ReplaceAll(margin, "   ", `\quad `)
	} else {
		text = strings.ReplaceAll(text, "\n", "\n"+margin)
	}
	n.lines = append(n.lines, margin+text)
}

func (n *narrator) steps(known facts, steps []Step, prefix string) {
	count, plain := 0, []poly.Condition{} // signs that can be read off the terms share a line
	for i, step := range steps {
		label := fmt.Sprintf("%s%d.", prefix, count+1)
		heading := func(text string) string {
			count++
			return words(n.Style, label+" "+text)
		}
		after, _ := step.apply(&n.checker, slices.Clip(known))
		switch s := step.(type) {
		case Identity:
			op := after[len(after)-1].op
			if !isTermwise(s) {
				shown, used := n.withoutDefinitions(s.Certificate)
				n.say(label, 0, heading(used+conclusions(s, op)))
				n.say(label, 1, shown.Identity(n.Style))
			} else if plain = append(plain, poly.Condition{Left: s.Polynomial, Op: op}); i+1 == len(steps) || !isTermwise(steps[i+1]) {
				n.say(label, 0, heading("Term by term, ")+poly.NewRelation(plain...).Text(n.Style)+words(n.Style, "."))
				plain = nil
			}
		case Case:
			inside := n.learn(slices.Clip(known), s.If...)
			n.say(label, 0, heading("Suppose that ")+poly.NewRelation(s.If...).Text(n.Style)+words(n.Style, "."))
			if n.steps(inside, s.Steps, label); i+1 < len(steps) {
				n.say(label, 1, words(n.Style, "That case is settled, so from here on suppose the opposite."))
			}
		case Symmetry:
			if s.Cyclic {
				n.say(label, 0, heading("By cyclic symmetry, let ")+s.Vars[len(s.Vars)-1].Text(n.Style)+words(n.Style, " be the least: ")+
					poly.NewRelation(logic.Group(s).Ordering()...).Text(n.Style)+words(n.Style, "."))
			} else {
				n.say(label, 0, heading("By symmetry, let ")+poly.NewRelation(logic.Group(s).Ordering()...).Text(n.Style)+words(n.Style, "."))
			}
		}
		known = after
	}
}

// isTermwise reports whether a step only lists the terms of a polynomial.
func isTermwise(step Step) bool {
	s, isIdentity := step.(Identity)
	if !isIdentity || s.Polynomial.IsConst() {
		return false
	}
	sum, plain := termwise(s.Terms, s.Inequalities)
	return plain && sum.Equal(s.Polynomial)
}

func conclusions(s Identity, op poly.Op) string {
	switch sign := s.Polynomial.Coef(poly.Monomial{}).Sign(); {
	case s.Polynomial.IsConst() && (sign < 0 || sign == 0 && op == poly.GT):
		return "This is a contradiction:"
	case op == poly.GT:
		return "This is positive:"
	case op == poly.EQ:
		return "This is zero:"
	}
	return "This is nonnegative:"
}

// withoutDefinitions drops the multiples of definitions from an identity, and says what they did.
func (n *narrator) withoutDefinitions(c *Certificate) (_ *Certificate, used string) {
	shown := *c
	shown.Multipliers = slices.Clone(c.Multipliers)
	var quotients, roots bool
	for k, h := range c.Equalities {
		if at := slices.IndexFunc(n.definitions, func(d poly.Condition) bool { return d.Op == poly.EQ && d.Poly().Equal(h) }); at >= 0 {
			isQuotient := n.definitions[at].Right.Equal(poly.Int(1))
			shown.Multipliers[k], quotients, roots = poly.Poly{}, quotients || isQuotient, roots || !isQuotient
		}
	}
	if quotients {
		used = "Clear the denominators. "
	}
	if roots {
		used += "Square the roots and absolute values. "
	}
	return &shown, used
}
