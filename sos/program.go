package sos

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/gosos-lab/gosos/sos/internal/measure"
	"github.com/gosos-lab/gosos/sos/internal/problem"
)

// A program is the arguments of [Optimize] as a problem, checked and without repeats.
type program struct {
	problem.Problem
	// resolved gives the condition of each part of the caller's, with the options that
	// were given to the program as a whole.
	resolved map[*part]problem.Condition
	// own counts the decision variables that parts made for themselves.
	own int
	// ifConvex refuses the options that only the hierarchy could use.
	ifConvex error
	// measures is nil if there are none.
	measures *measure.Program
}

func newProgram(objective Objective, constraints []Constraint, s settings) (*program, error) {
	if err := noIndeterminates(objective.f, "an objective"); err != nil {
		return nil, fmt.Errorf("%w. To minimise a polynomial over its indeterminates, use globalmin", err)
	}
	p := &program{Problem: problem.Problem{Sense: objective.sense, Objective: objective.f}, resolved: map[*part]problem.Condition{}}
	var used, own optionKind
	for _, c := range constraints {
		if len(c.parts) == 0 {
			return nil, errors.New("a constraint has not been set")
		}
		for _, part := range c.parts {
			taken, err := p.include(part, s)
			if err != nil {
				return nil, err
			}
			used, own = used|taken, own|part.settings.given
		}
	}
	taken, err := p.findMeasures(s)
	if err != nil {
		return nil, err
	}
	if used |= taken; len(p.ForAlls()) == 0 && p.Degree() > 1 {
		p.ifConvex = s.only("a convex program, which needs no relaxation", used|solveOptions)
		used |= certificateOptions &^ optionOn // for the hierarchy, should it be needed
	}
	if unused := s.pick(certificateOptions &^ used & own); len(unused) > 0 {
		return nil, fmt.Errorf("%s does not apply: each constraint that could take it has its own", unused[0])
	}
	return p, s.only("any constraint of this program", used|solveOptions)
}

// include adds a part, unless it is there, and gives the program's options that it took.
func (p *program) include(c *part, s settings) (taken optionKind, err error) {
	if _, repeated := p.resolved[c]; repeated {
		return 0, nil
	}
	resolved := c.condition
	switch condition := c.condition.(type) {
	case *problem.ForAll:
		resolved, taken, err = resolveForAll(condition, c.settings, s)
	case *problem.Membership:
		for i := 0; i < len(condition.Exprs) && c.matrix == nil; i++ {
			err = cmp.Or(err, checkMember(condition.Set, condition.Exprs[i]))
		}
	case *problem.Signomial:
		if s.cone == SAGE {
			taken = optionCone
		}
		if s.has(optionLevel) && !c.settings.has(optionLevel) {
			resolved, taken = &problem.Signomial{Statement: condition.Statement, F: condition.F, Level: s.level}, taken|optionLevel
		}
	}
	if cone := c.settings.cone; c.matrix != nil {
		if cone == SOS && s.has(optionCone) && s.cone != SAGE {
			cone, taken = s.cone, optionCone
		}
		resolved, err = c.matrix.condition(cone)
	}
	if err != nil {
		return 0, err
	}
	p.resolved[c], p.Conditions, p.own = resolved, append(p.Conditions, resolved), p.own+c.own
	for _, helper := range c.helpers {
		if _, err := p.include(helper, s); err != nil {
			return 0, err
		}
	}
	return taken, nil
}

var errProductsAlone = errors.New("products() does not apply without on(...)")

// resolveForAll fills the options that f leaves open with those of the program.
func resolveForAll(f *problem.ForAll, own, program settings) (_ *problem.ForAll, taken optionKind, _ error) {
	taken = accepted(f.Identity, own) &^ own.given
	if f.Identity {
		taken &^= optionOn
	}
	if !own.products && !own.has(optionOn) && !program.has(optionOn) {
		taken &^= optionProducts
	}
	if !own.shape().Term && (own.has(optionSparsity) || !program.shape().Term) {
		taken &^= termOptions
	}
	s, err := parseOptions("", certificateOptions, slices.Concat(own.pick(certificateOptions), program.pick(taken)))
	if err != nil {
		return nil, 0, err
	}
	resolved := f.On(s.domain, s.shape())
	if err := cmp.Or(liftForAll(resolved), checkForAll(resolved, s)); err != nil {
		return nil, 0, err
	}
	return resolved, taken, s.checkShape()
}

// checkShape refuses the options of a certificate that do not go together.
func (s settings) checkShape() error {
	const always = solveOptions | optionCone | optionOn
	switch {
	case s.cone == SAGE && !s.has(optionOn):
		return s.only("cone(SAGE) without on(...)", always|optionLevel)
	case s.cone == SAGE:
		return s.only("cone(SAGE)", always|optionLevel|optionOrder|optionProducts)
	case s.products && !s.has(optionOn):
		return errProductsAlone
	case s.has(termOptions) && !s.shape().Term:
		return s.only("a certificate without sparsity(Term) or sparsity(Combined)", ^termOptions)
	case s.cone != SOS:
		return s.only("cone("+s.cone.String()+")", ^(optionLevel | optionSymmetry))
	}
	return s.only("cone("+s.cone.String()+")", ^optionLevel)
}
