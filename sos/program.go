package sos

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gosos-lab/gosos/poly"
)

// A program is the arguments of [Optimize], checked and without repeats.
type program struct {
	objective Objective
	settings  settings

	conditions []condition
	// resolved gives, for each condition of the caller's, its copy in conditions,
	// which has the options that were given to the program as a whole.
	resolved map[condition]condition
	forAlls  []*forAll
	vars     []poly.Var
	grams    []poly.UnknownGram
	// vanishing has the entries of grams that are zero in every solution.
	vanishing map[poly.Var]bool
	framing   framing // the first to try
	// cautious asks for the least of the sizes that the constraints suggest for a variable.
	cautious bool
	// ifConvex refuses the options that only the hierarchy could use.
	ifConvex error
	// renaming has been applied to the objective and the conditions.
	renaming renaming
}

func newProgram(objective Objective, constraints []Constraint, s settings) (*program, error) {
	if err := noIndeterminates(objective.f, "an objective"); err != nil {
		return nil, fmt.Errorf("%w. To minimise a polynomial over its indeterminates, use globalmin", err)
	}
	p := &program{objective: objective, settings: s, resolved: map[condition]condition{}}
	var used optionKind
	for _, c := range constraints {
		if len(c.parts) == 0 {
			return nil, errors.New("a constraint has not been set")
		}
		for _, part := range c.parts {
			taken, err := p.include(part)
			if err != nil {
				return nil, err
			}
			used |= taken
		}
	}
	if len(p.forAlls) == 0 && p.degree() > 1 {
		p.ifConvex = s.only("a convex program, which needs no relaxation", used|solveOptions)
		used |= certificateOptions &^ optionOn // for the hierarchy, should it be needed
	}
	for _, o := range s.pick(certificateOptions &^ used) {
		if slices.ContainsFunc(p.forAlls, func(f *forAll) bool { return f.settings.has(o.kind) }) {
			return nil, fmt.Errorf("%s does not apply: each constraint that could take it has its own", o)
		}
	}
	if err := s.only("any constraint of this program", used|solveOptions); err != nil {
		return nil, err
	}
	p.findVariables()
	p.framing = firstFraming(p.forAlls)
	p.rename(p.framing)
	return p, nil
}

// include adds c, unless it is there, and gives the program's options that it took.
func (p *program) include(c condition) (taken optionKind, err error) {
	if _, repeated := p.resolved[c]; repeated {
		return 0, nil
	}
	resolved := c
	switch c := c.(type) {
	case *forAll:
		if resolved, taken, err = p.resolve(c); err != nil {
			return 0, err
		}
	case *comparison:
		resolved = &comparison{c.Condition}
	case *sageCondition:
		if resolved, taken, err = c.resolve(p.settings); err != nil {
			return 0, err
		}
	case *matrixInequality:
		if p.settings.has(optionCone) && c.cone == SOS && p.settings.cone != SAGE {
			copied := *c
			copied.cone = p.settings.cone
			resolved, taken = &copied, optionCone
		}
	}
	p.resolved[c] = resolved
	p.conditions = append(p.conditions, resolved)
	return taken, nil
}

var errProductsAlone = errors.New("products() does not apply without on(...)")

// resolve fills the options that f leaves open with those of the program.
func (p *program) resolve(f *forAll) (c condition, taken optionKind, err error) {
	taken = f.accepts() &^ f.settings.given
	if f.identity {
		taken &^= optionOn
	}
	copied := *f
	if copied.settings, err = parseOptions("", certificateOptions, slices.Concat(f.settings.pick(certificateOptions), p.settings.pick(taken))); err != nil {
		return nil, 0, err
	}
	if p.settings.prefersChebyshev && copied.mayChangeBasis() {
		copied.settings = copied.settings.inChebyshev()
	}
	if err := copied.check(); err != nil {
		return nil, 0, err
	}
	if copied.settings.cone == SAGE {
		c, err = newSAGE(&copied)
		return c, taken, err
	}
	if err := copied.settings.only("cone("+copied.settings.cone.String()+")", certificateOptions&^optionLevel); err != nil {
		return nil, 0, err
	}
	if copied.settings.products && !copied.settings.has(optionOn) {
		if f.settings.products {
			return nil, 0, errProductsAlone
		}
		taken &^= optionProducts
		copied.settings.products = false
		copied.settings.options = copied.settings.pick(^optionProducts)
	}
	p.forAlls = append(p.forAlls, &copied)
	for _, helper := range f.helpers {
		if _, err := p.include(helper); err != nil {
			return nil, 0, err
		}
	}
	return &copied, taken, nil
}

// findVariables lists the decision variables, with the whole matrix of each
// unknown sum of squares that has an entry among them.
func (p *program) findVariables() {
	all := []poly.Poly{p.objective.f}
	for _, c := range p.conditions {
		all = append(all, c.polys()...)
	}
	seen := map[poly.UnknownGram]bool{}
	for _, v := range poly.Vars(all...) {
		g, inGram := v.Gram()
		switch {
		case inGram && !seen[g]:
			seen[g] = true
			p.grams, p.vars = append(p.grams, g), append(p.vars, g.Entries()...)
		case !inGram && v.IsDecision():
			p.vars = append(p.vars, v)
		}
	}
}

// ownVariables counts the decision variables that conditions made for themselves.
func (p *program) ownVariables() int {
	var own []poly.Poly
	for _, c := range p.conditions {
		switch c := c.(type) {
		case *matrixInequality:
			own = append(own, c.slack...)
		case *forAll:
			for _, helper := range c.helpers {
				own = append(own, helper.polys()...)
			}
		}
	}
	return len(poly.Sum(own...).Decisions())
}

// degree is the highest degree in the decision variables.
func (p *program) degree() int {
	degree := p.objective.f.DecisionDegree()
	for _, c := range p.conditions {
		for _, e := range c.polys() {
			degree = max(degree, e.DecisionDegree())
		}
	}
	return degree
}
